//! A proof as data, and its checker. `docs/certificates.md` specifies both.
//!
//! The checker uses integers only, searches for nothing, and shares no code with `interval` or
//! `convergence`. Each file imports only those in its row and below it:
//!
//! | File | Job |
//! |---|---|
//! | `logic` | which inequalities prove a claim, or which facts refute it |
//! | `cover` | that the pieces of each inequality leave no gap |
//! | `point`, `polynomial`, `inequality` | one inequality at a point, as a polynomial, and on one piece |
//! | `statement`, `stored` | the claim, and the functions that a proof is about |
//! | `reach`, `radius` | which functions the rounding of the digits explains |
//! | `limits`, `data`, `rejection` | the file |
//! | `series`, `ball` | the arithmetic |
//!
//! `write` and `subdivide` make a certificate. The checker never calls them.

mod ball;
mod cover;
pub(crate) mod data;
mod inequality;
mod limits;
mod logic;
mod point;
mod polynomial;
mod radius;
mod reach;
mod rejection;
mod series;
mod statement;
mod stored;
mod subdivide;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use data::MOST_BYTES;
pub(crate) use statement::Statement;
pub(crate) use stored::{Reading, Subject};
pub(crate) use write::{Evidence, Outline, complete};

use self::data::Key;
use self::rejection::{Checked, Rejection};
use crate::Result;

/// What [`verify`] found.
pub struct Verification {
    pub(crate) certificate: data::Certificate,
    /// The claim that holds, for each of the proofs, or the step that fails.
    pub(crate) finding: std::result::Result<Vec<Statement>, String>,
}

impl Verification {
    /// The step that does not hold; `None` for a valid certificate.
    pub fn failure(&self) -> Option<&str> {
        self.finding.as_ref().err().map(String::as_str)
    }

    /// Whether the certificate is valid and proves its bound, as opposed to refuting it.
    pub fn is_certified(&self) -> bool {
        self.finding.is_ok() && self.certificate.verdict == data::Stance::Certified
    }

    /// Whether a valid certificate is only about a function near the r of its digits taken literally:
    /// one with identities restored, or with the noise of doubles taken out.
    pub fn is_restored(&self) -> bool {
        let is_near = |statement: &Statement| statement.reading() != Reading::Literal;
        self.finding
            .as_ref()
            .is_ok_and(|all| all.iter().all(is_near))
    }

    /// The J_* that a valid certificate proves.
    pub fn threshold(&self) -> Option<u64> {
        self.certificate.threshold.filter(|_| self.finding.is_ok())
    }
}

/// Checks a certificate, in exact arithmetic and with none of the code that found the proof.
///
/// An `Err` is a text that is no certificate, has a newer format, or is past the checker's limits.
pub fn verify(json: &str) -> Result<Verification> {
    let certificate = data::Certificate::parse(json)?;
    let finding = match check(&certificate) {
        Ok(statements) => Ok(statements),
        Err(Rejection::Invalid(step)) => Err(step),
        Err(Rejection::Refused(error)) => return Err(error),
    };
    Ok(Verification {
        certificate,
        finding,
    })
}

fn check(certificate: &data::Certificate) -> Checked<Vec<Statement>> {
    let read = |(key, proof)| under(key, Statement::new(certificate, key, proof));
    let statements: Vec<_> = certificate.parts().map(read).collect::<Checked<_>>()?;
    logic::check_threshold(certificate)?;
    for ((key, proof), statement) in certificate.parts().zip(&statements) {
        under(key, statement.check(certificate, proof))?;
    }
    Ok(statements)
}

/// Names the proof that fails, where the format has two.
fn under<T>(key: Key, checked: Checked<T>) -> Checked<T> {
    checked.map_err(|rejection| match (rejection, key) {
        (Rejection::Invalid(step), Key::Typed) => Rejection::Invalid(format!("typed: {step}")),
        (Rejection::Invalid(step), Key::Restored) => {
            Rejection::Invalid(format!("restored: {step}"))
        }
        (other, _) => other,
    })
}
