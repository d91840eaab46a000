//! The proofs. `docs/method.md` gives the argument; these are its parts, in reading order.
//!
//! | File | Part |
//! |---|---|
//! | `phi` | φ(s) = \|F − G\| / (1 − \|G\|), for every kind of F |
//! | `region` | the boundary of the spectrum, where φ has its supremum |
//! | `singular` | where φ is 0/0 or infinite, decided exactly |
//! | `factor`, `witness`, `tie` | Φ(J) for one ratio: its value, a counterexample, an exact tie |
//! | `sandwich`, `tail` | every ratio from J₀ on |
//! | `threshold` | the descent from J₀ to J_*, or the reason that there is none |

mod analysis;
mod best;
mod design;
mod doubt;
mod drawing;
mod estimate;
mod evidence;
mod factor;
mod frame;
mod given;
mod pair;
mod phi;
mod quotient;
mod ratios;
mod region;
mod remedy;
mod sandwich;
mod setting;
mod singular;
mod slices;
mod tail;
#[cfg(test)]
mod tests;
mod threshold;
mod tie;
mod verdict;
mod witness;

pub use analysis::{Analysis, kappa};
pub(crate) use doubt::Doubt;
pub(crate) use drawing::Kappa;
pub(crate) use factor::{Factor, Maximum};
pub(crate) use frame::{kappa_bound, kappa_maximum};
pub(crate) use pair::{Pair, Reading};
pub use ratios::Ratio;
pub(crate) use ratios::{Ratios, Selection};
pub(crate) use region::Point;
pub(crate) use remedy::{Diagnosis, Remedy};
pub(crate) use sandwich::Band;
pub use setting::Setting;
pub(crate) use setting::{parse_gamma, parse_rational};
pub(crate) use slices::Guarantee;
pub(crate) use tail::Uniform;
pub(crate) use verdict::{Conclusion, Obstacle};
pub use verdict::{Outcome, Verdict};
pub use witness::Witness;
