//! The imaginary axis from −iS to iS: the edge of a half-plane, without what lies behind it.

use super::function::{Cuts, Place};
use super::point::Point;
use super::sector::{Path, Sector};
use super::set::Set;
use crate::exact::Real;
use crate::interval::{Complex, Interval, Model, Span, Terms};

/// The sector has an angle of 90°.
#[derive(Clone)]
pub(crate) struct Segment(pub Sector);

impl Set for Segment {
    type Path = Path;

    fn spans<I: Interval>(&self, cuts: &Cuts, bits: u32) -> Vec<Span<I, Path>> {
        let mut spans = self.0.spans(cuts, bits);
        spans.retain(|span| span.path != Path::OuterArc);
        spans
    }

    fn is_real(&self) -> bool {
        false
    }

    fn on_axis<T: Terms>(&self, bits: u32) -> impl Fn(Path, &Model<T>) -> Place<Model<T>> {
        self.0.on_axis(bits)
    }

    fn in_plane<T: Terms>(&self, bits: u32) -> impl Fn(Path, &Model<T>) -> Place<Complex<T>> {
        self.0.in_plane(bits)
    }

    fn point(&self, path: Path, position: Real) -> Point {
        self.0.point(path, position)
    }
}
