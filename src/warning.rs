//! What a result should be read with.

/// Something that its author probably did not mean, or that a result leaves out.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Warning {
    pub code: &'static str,
    pub message: String,
}
