//! Finitely many s. Each is a span of no length.

use std::sync::Arc;

use num_complex::Complex64;

use super::function::{Cuts, Place};
use super::point::Point;
use super::set::Set;
use crate::exact::Real;
use crate::interval::{Complex, Interval, Model, Span, Terms};

/// s = `scale`·λ. A part of λ stands for every number that rounds to it, and so for its typed digits.
#[derive(Clone)]
pub(crate) struct Points {
    pub eigenvalues: Arc<[Complex64]>,
    pub scale: Real,
}

impl Points {
    /// The real and the imaginary part of one s.
    fn parts<T: Terms>(&self, bits: u32) -> impl Fn(usize, &Model<T>) -> [Model<T>; 2] {
        let (exactly, scale) = (
            T::Interval::exactly,
            T::Interval::enclose(&self.scale, bits),
        );
        move |index, variable| {
            let Complex64 { re, im } = self.eigenvalues[index];
            [re, im].map(|part| {
                let around = exactly(part.next_down()).hull(&exactly(part.next_up()));
                variable.constant(&around.mul(&scale))
            })
        }
    }
}

impl Set for Points {
    type Path = usize;

    fn spans<I: Interval>(&self, _: &Cuts, _bits: u32) -> Vec<Span<I, usize>> {
        let span = |path| Span {
            path,
            from: I::exactly(0.0),
            to: I::exactly(0.0),
            guess: None,
        };
        // Lists are often sorted. In this order a large value comes early, and spares work on the rest.
        let mut order: Vec<usize> = (0..self.eigenvalues.len()).collect();
        order.sort_by_key(|index| index.reverse_bits());
        order.into_iter().map(span).collect()
    }

    fn is_real(&self) -> bool {
        self.eigenvalues.iter().all(|it| it.im == 0.0)
    }

    fn on_axis<T: Terms>(&self, bits: u32) -> impl Fn(usize, &Model<T>) -> Place<Model<T>> {
        let parts = self.parts(bits);
        move |index, variable| {
            let [re, _] = parts(index, variable);
            Place::of(re)
        }
    }

    fn in_plane<T: Terms>(&self, bits: u32) -> impl Fn(usize, &Model<T>) -> Place<Complex<T>> {
        let parts = self.parts(bits);
        move |index, variable| {
            let [re, im] = parts(index, variable);
            Place::of(Complex { re, im })
        }
    }

    fn point(&self, index: usize, _: Real) -> Point {
        Point::near(self.eigenvalues[index] * self.scale.to_f64())
    }
}
