//! The files that a figure can become.

use std::path::Path;

use super::Figure;
use crate::{Error, Result};

/// The form of a figure that a file's name asks for.
#[derive(Clone, Copy)]
pub(crate) enum Format {
    Svg,
    Png,
    Csv,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match extension(path).as_str() {
            "svg" => Ok(Self::Svg),
            "png" => Ok(Self::Png),
            "csv" => Ok(Self::Csv),
            _ => Err(Error::new("the name does not tell which format to write")
                .in_file(path.display())
                .with_fix("end it in .svg or .png, or in .csv for the numbers")),
        }
    }

    pub fn render(self, figure: &Figure) -> Result<Vec<u8>> {
        match self {
            Self::Svg => figure.svg().map(String::into_bytes),
            Self::Png => figure.png(),
            Self::Csv => Ok(figure.csv().into_bytes()),
        }
    }
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
