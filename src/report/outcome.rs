//! The three answers, as words.

use crate::Outcome;

pub(crate) fn outcome_word(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Certified => "certified",
        Outcome::Refuted => "refuted",
        Outcome::Undecided => "undecided",
    }
}

/// The word in bold green, red or yellow.
pub(crate) fn coloured(word: &str, outcome: Outcome) -> String {
    let colour = match outcome {
        Outcome::Certified => 32,
        Outcome::Refuted => 31,
        Outcome::Undecided => 33,
    };
    format!("\x1b[1;{colour}m{word}\x1b[0m")
}
