//! Where φ is infinite or 0/0. Intervals can show neither, so exact arithmetic decides.

use super::frame::Frame;
use super::phi::{Fine, Phi};
use super::quotient::Quotient;
use super::region::{Point, Region};
use crate::Relaxation;
use crate::exact::{Poly, Real};
use crate::interval::{Interval, Multi};

/// Why φ has no finite supremum.
#[derive(Clone, Debug)]
pub(super) enum Singular {
    /// At or very near this point, φ grows without bound or |G| ≥ 1.
    Near(Box<Point>),
    /// A pole is too near the sector's edge to tell on which side it lies.
    Unknown,
    /// φ may be 0/0 at a point where |G| = 1.
    Indeterminate,
}

/// How |G| < 1 fails on the spectrum.
#[derive(Clone, Debug)]
pub(super) enum CoarseFault {
    /// |G| > 1 somewhere, or G may have a pole. Then no F has a finite factor.
    Exceeds(Singular),
    /// |G| ≤ 1 on the axes, with equality within a relative 2^-`ROOT_BITS` above this modulus.
    Touches(Box<Point>),
}

impl Singular {
    pub fn near(point: Point) -> Self {
        Self::Near(Box::new(point))
    }
}

/// The powers of the variable that divide both |F − G|·|F|^f and 1 − |G| at each end.
#[derive(Clone, Copy, Default)]
pub(super) struct Ends {
    pub origin: usize,
    pub far: FarEnd,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum FarEnd {
    #[default]
    Regular,
    DifferenceVanishes,
    WeightVanishes,
}

/// The precision of a point that stands for an irrational root.
const ROOT_BITS: i64 = 200;

fn first_root(polynomial: &Poly, limit: Option<&Real>) -> Option<Real> {
    let root = polynomial.positive_roots().into_iter().next()?;
    limit
        .is_none_or(|limit| root.is_at_most(limit))
        .then(|| root.refined(ROOT_BITS).lo)
}

/// A point of (0, limit] where the polynomial is negative or, failing that, zero.
fn not_positive(polynomial: &Poly, limit: Option<&Real>) -> Option<Real> {
    if polynomial.is_zero() {
        return Some(limit.cloned().unwrap_or_else(Real::one));
    }
    polynomial
        .negative_point(limit)
        .or_else(|| first_root(polynomial, limit))
}

impl Quotient {
    /// The c > 0 with r(−x) = 1 − cx + O(x²). It is 1 for a consistent scheme.
    pub fn rate(&self) -> Option<Real> {
        let series = self.exact.series(2)?;
        (series[0].is_one() && series[1].is_negative()).then(|| -&series[1])
    }

    /// A point of (0, limit] with |r(−x)| ≥ 1. A pole has such points around it.
    pub fn unstable_point(&self, limit: Option<&Real>) -> Option<Point> {
        let (p, q) = (self.exact.numerator(), self.exact.denominator());
        let margins = [q - p, q + p];
        // The two factors are cheaper to clear. Past a pole both are negative, so only their
        // product tells where |r| ≥ 1.
        margins
            .iter()
            .find_map(|margin| not_positive(margin, limit))?;
        let modulus = not_positive(&(&margins[0] * &margins[1]), limit)?;
        Some(Point {
            modulus: Some(modulus),
            degrees: Real::zero(),
        })
    }

    /// `Err` with a pole in the region, taken from 0 on.
    pub fn free_of_poles(&self, region: &Region) -> Result<(), Singular> {
        let (poles, limit) = (self.exact.denominator(), region.outer.as_ref());
        let on_axis = if self.at_zero.is_none() {
            Some(Real::zero())
        } else {
            first_root(poles, limit)
        };
        if on_axis.is_some() {
            return Err(Singular::near(Point {
                modulus: on_axis,
                degrees: Real::zero(),
            }));
        }
        if region.is_real()
            || !poles
                .has_zero_in_sector(&region.degrees, limit)
                .ok_or(Singular::Unknown)?
        {
            return Ok(());
        }
        // That a pole exists is proved. Floating point only suggests where to look for a witness.
        let widest = region.degrees.to_f64() + 1e-9;
        let polar = poles
            .approximate_roots()
            .into_iter()
            .map(|(root, _)| (root.norm(), root.arg().abs().to_degrees()));
        let nearest = polar
            .filter(|(_, degrees)| *degrees <= widest)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let point = nearest.and_then(|(modulus, degrees)| {
            Some(Point {
                modulus: Some(Real::from_f64(modulus)?),
                degrees: Real::from_f64(degrees)?,
            })
        });
        Err(point.map_or(Singular::Unknown, Singular::near))
    }
}

/// Off the two axes, it is the search along the boundary that finds |G| ≥ 1.
pub(super) fn coarse_fault(coarse: &Quotient, spectrum: &Region) -> Option<CoarseFault> {
    let limit = spectrum.outer.as_ref();
    let (p, q) = (coarse.exact.numerator(), coarse.exact.denominator());
    // Each margin is positive where |G| < 1 on its axis.
    let real = (coarse.unstable_point(limit)).map(|_| (q * q - p * p, Real::zero()));
    let imaginary =
        (spectrum.is_half_plane()).then(|| (coarse.exact.margin_on_imaginary_axis(), 90.into()));
    let on_an_axis = |find: fn(&Poly, Option<&Real>) -> Option<Real>| {
        real.iter().chain(&imaginary).find_map(|(margin, degrees)| {
            Some(Box::new(Point {
                modulus: Some(find(margin, limit)?),
                degrees: degrees.clone(),
            }))
        })
    };
    let exceeds = on_an_axis(Poly::negative_point).map(Singular::Near);
    match exceeds.or_else(|| coarse.free_of_poles(spectrum).err()) {
        Some(singular) => Some(CoarseFault::Exceeds(singular)),
        None => on_an_axis(not_positive).map(CoarseFault::Touches),
    }
}

/// The value if it is −1, 0 or 1. No other base has a power among those.
fn unit_or_zero(value: Option<&Real>) -> Option<i64> {
    (-1..=1).find(|candidate| value.is_some_and(|value| *value == Real::from(*candidate)))
}

impl Frame {
    /// The poles of a fine scheme are the caller's to rule out.
    pub fn ends(&self, fine: Fine) -> Result<Ends, Singular> {
        match &self.coarse_fault {
            Some(CoarseFault::Exceeds(singular)) => return Err(singular.clone()),
            Some(CoarseFault::Touches(point)) => return Err(self.where_coarse_touches(fine, point)),
            None => {}
        }
        let unbounded = |modulus| Singular::near(self.spectrum.on_ray(modulus));
        let power = |base: &Option<Real>, steps: u64| {
            unit_or_zero(base.as_ref()).map(|base| base.pow(2 - (steps % 2) as u32))
        };
        let (f_at_zero, f_at_infinity) = match fine {
            Fine::Steps(r, steps) => (power(&r.at_zero, steps), power(&r.at_infinity, steps)),
            Fine::Decay(rate) if rate.is_zero() => (Some(1), Some(1)),
            Fine::Decay(_) => (Some(1), (!self.spectrum.is_half_plane()).then_some(0)),
            Fine::Near(..) if !self.spectrum.is_half_plane() => (Some(1), None),
            Fine::Near(..) | Fine::Vertex(..) | Fine::Small(..) => return Ok(Ends::default()),
        };
        let is_weighted = self.relaxation == Relaxation::Fcf;
        let mut ends = Ends::default();
        if let Some(g @ (-1 | 1)) = unit_or_zero(self.coarse.at_zero.as_ref()) {
            match f_at_zero {
                Some(f) if f == g => {
                    ends.origin = self
                        .order_at_origin(fine)
                        .ok_or_else(|| unbounded(Some(Real::zero())))?
                }
                Some(0) if is_weighted => {}
                _ => return Err(unbounded(Some(Real::zero()))),
            }
        }
        if self.spectrum.outer.is_none() {
            if matches!(fine, Fine::Steps(r, _) if r.at_infinity.is_none()) {
                return Err(unbounded(None));
            }
            if let Some(g @ (-1 | 1)) = unit_or_zero(self.coarse.at_infinity.as_ref()) {
                ends.far = match f_at_infinity {
                    Some(f) if f == g => FarEnd::DifferenceVanishes,
                    Some(0) if is_weighted => FarEnd::WeightVanishes,
                    _ => return Err(unbounded(None)),
                };
            }
        }
        Ok(ends)
    }

    /// Where 1 − |G| vanishes, φ is unbounded unless its numerator vanishes too.
    fn where_coarse_touches(&self, fine: Fine, point: &Point) -> Singular {
        const BITS: u32 = ROOT_BITS as u32 + 64;
        let numerator = Phi {
            series_terms: Some(1),
            ..self.phi_between_ends(fine)
        };
        let axis = Region {
            degrees: point.degrees.clone(),
            ..self.spectrum.clone()
        };
        let value = point.modulus.as_ref().and_then(|lo| {
            let hi = lo + lo * Real::dyadic(1, -ROOT_BITS);
            let root = Multi::enclose(lo, BITS).hull(&Multi::enclose(&hi, BITS));
            axis.pointwise(&numerator, BITS)(root)
        });
        match value {
            Some(value) if value.is_positive() => Singular::near(point.clone()),
            _ => Singular::Indeterminate,
        }
    }

    /// On the imaginary axis 1 − |G| vanishes to a higher order, and F − G must keep up with it.
    fn order_at_origin(&self, fine: Fine) -> Option<usize> {
        if !self.spectrum.is_half_plane() {
            return Some(1);
        }
        let order = self
            .coarse
            .exact
            .margin_on_imaginary_axis()
            .order_at_zero()?;
        let f = match fine {
            Fine::Steps(r, steps) => Poly::new(r.exact.series(order)?)
                .stretched(&Real::ratio(1, steps))
                .series_power(steps, order),
            Fine::Decay(rate) => Poly::exponential_series(order).stretched(&-rate),
            _ => return None,
        };
        (f == Poly::new(self.coarse.exact.series(order)?)).then_some(order)
    }
}
