//! Why a certificate was not accepted.

use crate::Error;

pub(super) enum Rejection {
    /// It is well formed, and this step of it is false.
    Invalid(String),
    /// It is malformed, or past a limit.
    Refused(Error),
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

pub(super) type Checked<T = ()> = Result<T, Rejection>;

pub(super) fn require(condition: bool, otherwise: impl FnOnce() -> String) -> Checked {
    if condition {
        Ok(())
    } else {
        Err(Rejection::Invalid(otherwise()))
    }
}

pub(super) fn past_limit(limit: &str) -> Error {
    Error::new(format!(
        "the certificate is past the checker's limit of {limit}"
    ))
    .with_fix("certify fewer ratios, or a γ with more room")
}
