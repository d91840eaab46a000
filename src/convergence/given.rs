//! Steps 2 and 3 for constants that someone else has chosen.

use super::{Band, Pair};
use crate::exact::Real;
use crate::interval::{Enclosure, Goal};

impl Pair {
    /// If r(−x) is proved to stay in the band up to `reach`, the supremum of its modulus from there on.
    pub(crate) fn tail_after(&self, band: &Band, reach: &Real) -> Option<Enclosure> {
        if self.exact_obstacles().is_err() || !self.stays_in(band, reach) {
            return None;
        }
        let found = self.largest_modulus(reach, None, Goal::Width(&Real::power_of_ten(-8)));
        found.reached_goal.then(|| found.enclosure.shown_to(6))
    }
}
