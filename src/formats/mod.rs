//! Text to values and back: schemes and matrices.

pub(crate) mod catalogue;
pub(crate) mod decode;
pub(crate) mod eigenvalues;
mod load;
#[cfg(feature = "cli")]
pub(crate) mod market;
pub(crate) mod read;
pub(crate) mod write;
