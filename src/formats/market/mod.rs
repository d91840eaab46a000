//! The Matrix Market format.

mod file;
mod parse;
#[cfg(test)]
mod tests;

pub(crate) use file::{read, read_vector};
pub(crate) use parse::{Market, not_square};
