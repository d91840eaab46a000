//! Where a costly test turns from true to false, in two tests if a guess is good.

/// The last n below `top` for which `holds`, if it does at 0, does not at `top`, and changes once.
/// `None` as soon as a test is undecided.
pub(super) fn last_true(
    guess: u64,
    top: u64,
    mut holds: impl FnMut(u64) -> Option<bool>,
) -> Option<u64> {
    let (mut yes, mut no) = (0, top);
    let (mut next, mut stride) = (guess.clamp(1, top - 1), 1u64);
    while no - yes > 1 {
        if holds(next)? {
            yes = next;
            next = next.saturating_add(stride);
        } else {
            no = next;
            next = next.saturating_sub(stride);
        }
        stride = stride.saturating_mul(8);
        if next <= yes || next >= no {
            next = yes.midpoint(no);
        }
    }
    Some(yes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_guess_finds_the_boundary_and_the_right_one_takes_two_tests() {
        for (guess, truth) in (0..40).flat_map(|guess| (0..33).map(move |truth| (guess, truth))) {
            let mut tests = 0;
            let found = last_true(guess, 33, |n| {
                tests += 1;
                Some(n <= truth)
            });
            assert_eq!(found, Some(truth));
            assert!(guess != truth || tests <= 2);
        }
    }
}
