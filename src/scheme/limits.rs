//! The limits on input. `docs/schemes.md` states them.

use crate::Error;

pub(crate) const FILE_BYTES: usize = 4 << 20;
/// Up to this size, a file that one reader refuses is offered to the others.
pub(crate) const RETRIED_BYTES: usize = 512 << 10;
pub(crate) const STAGES: usize = 128;
/// Lines and the marks between entries. A tableau at the limit of stages has about 35,000.
pub(crate) const SEPARATORS: usize = 200_000;
/// Of brackets, signs, powers and calls inside each other.
pub(crate) const NESTING: usize = 64;
/// Numbers, names and operations in one entry, with its named constants written out.
pub(crate) const TERMS: usize = 10_000;
/// The same for a whole file.
pub(crate) const FILE_TERMS: usize = 2_000_000;
/// Operations in a row, in one entry of source code.
pub(crate) const CHAIN: usize = 512;
/// An index in source code. A flat array may hold the whole of A.
pub(crate) const INDEX: usize = STAGES * STAGES;
/// Statements, operands and copied entries, in the passes over source code.
pub(crate) const SOURCE_WORK: usize = 1_500_000;
/// For giving arrays their roles, roughly in operations on floats.
pub(crate) const ROLE_WORK: usize = 400_000_000;
/// How many things a message names.
pub(crate) const LISTED: usize = 12;
/// In one number as it is written.
pub(crate) const DIGITS: usize = 1000;
/// After `^`, and after the `e` of a decimal.
pub(crate) const EXPONENT: u32 = 1000;
/// In the numerator or denominator of any value met on the way.
pub(crate) const VALUE_DIGITS: u64 = 5000;
/// Of a function of z.
pub(crate) const DEGREE: usize = 256;
/// Exact arithmetic for a whole file, roughly in products of machine words.
pub(crate) const WORK: u64 = 4_000_000_000;

/// For example `past("the number of stages", 128)`.
pub(crate) fn past(what: &str, limit: impl std::fmt::Display) -> Error {
    Error::new(format!("{what} is too large: the limit is {limit}"))
}
