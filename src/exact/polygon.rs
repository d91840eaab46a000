//! Whether a real polynomial has a zero in a polygon, by the argument principle.
//!
//! By symmetry, the number of zeros is the turn of p along the upper edges, in units of π.

use super::sturm::SturmSequence;
use super::{Poly, Real};

impl Poly {
    /// The real and the imaginary part of p(x(t) + i·y(t)).
    pub fn on_curve(&self, x: &Self, y: &Self) -> (Self, Self) {
        let step = |(re, im): (Self, Self), c: &Real| {
            (
                &re * x - &im * y + Self::constant(c.clone()),
                re * y + im * x,
            )
        };
        self.coefficients()
            .iter()
            .rfold((Self::zero(), Self::zero()), step)
    }

    /// Whether p vanishes in the closed polygon that is symmetric to the real axis. The `corners`
    /// of its upper half start and end on that axis.
    pub fn has_zero_in_polygon(&self, corners: &[[Real; 2]]) -> bool {
        let edge = |[from, to]: &[[Real; 2]; 2]| {
            let [x, y] = [0, 1].map(|k| Self::new(vec![from[k].clone(), &to[k] - &from[k]]));
            self.on_curve(&x, &y)
        };
        let edges: Vec<_> = corners.array_windows().map(edge).collect();
        let (zero, one) = (Real::zero(), Real::one());
        let at_corners: Vec<[Real; 2]> = (edges.iter())
            .flat_map(|(re, im)| [&zero, &one].map(|t| [re.at(t), im.at(t)]))
            .collect();
        if at_corners.iter().any(|it| it.iter().all(Real::is_zero)) {
            return true;
        }
        // The Cauchy index needs a real part that vanishes at no corner. (1 − ik)·p has one for some k.
        let is_clear = |k: &Real| at_corners.iter().all(|[re, im]| !(re + k * im).is_zero());
        let k = (0..=at_corners.len()).map(Real::from).find(is_clear);
        let k = k.expect("each corner rules out one k at most");
        let mut turn = 0;
        for (re, im) in edges {
            let sequence = SturmSequence::new(&(&re + im.scaled(&k)), &(im - re.scaled(&k)));
            if sequence.common_factor().has_positive_root(Some(&one)) {
                return true;
            }
            turn += sequence.index(Some(&one));
        }
        turn != 0
    }

    /// Whether p vanishes at some ±iy with 0 ≤ y ≤ `end`.
    pub fn has_zero_on_imaginary_axis(&self, end: Option<&Real>) -> bool {
        let (re, im) = self.along(&Real::zero(), &Real::one());
        self.coefficient(0).is_zero()
            || SturmSequence::new(&re, &im)
                .common_factor()
                .has_positive_root(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_of_zeros_is_found_inside_a_diamond_and_on_its_edge() {
        let diamond = [[3, 0], [1, 2], [-1, 0]].map(|corner| corner.map(Real::from));
        for (re, im) in (-3..6_i32).flat_map(|re| (0..4).map(move |im| (re, im))) {
            let pair = Poly::new([re * re + im * im, -2 * re, 1].map(Real::from).to_vec());
            let polynomial = pair * Poly::new([7, 1].map(Real::from).to_vec());
            assert_eq!(
                polynomial.has_zero_in_polygon(&diamond),
                (re - 1).abs() + im <= 2,
                "{re} {im}"
            );
        }
    }
}
