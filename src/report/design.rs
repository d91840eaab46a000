//! `rkcheck design`: a coarse step, and its proved factors.

use std::path::Path;

use serde_json::{Value, json};

use super::Report;
use super::check::DIGITS;
use super::enclosures::{enclosure_json, factor_json, factor_row, factor_table, joined};
use super::figure::extension;
use super::heading::{heading, heading_json, typos, warning_lines};
use super::typed::{LARGER, factor_warning};
use crate::advice::design::{Design, design};
use crate::convergence::Ratios;
use crate::warning::Warning;
use crate::{Analysis, Enclosure, Error, Result};

pub(crate) struct DesignReport {
    pub design: Design,
    /// Where the coarse step was written.
    pub file: Option<String>,
    designed: Analysis,
    ratios: Ratios,
}

impl DesignReport {
    pub fn new(analysis: &Analysis, ratios: Ratios, degree: usize) -> Result<Self> {
        let design = design(analysis, &ratios, degree)?;
        let setting = analysis.setting.clone().coarse(design.coarse.clone());
        Ok(Self {
            designed: Analysis::new(&analysis.scheme, &setting),
            design,
            file: None,
            ratios,
        })
    }

    /// Refuses a file that would not be read as the TOML that it holds.
    pub fn check_name(path: &Path) -> Result<()> {
        if extension(path) != "toml" {
            return Err(Error::new("the design is written as TOML")
                .in_file(path.display())
                .with_fix("end the name in .toml"));
        }
        Ok(())
    }

    fn worst(&self) -> Option<&Enclosure> {
        self.design.worst().map(|factor| &factor.maximum.enclosure)
    }

    fn findings(&self) -> Vec<Warning> {
        Vec::from_iter(factor_warning(&self.design.factors, LARGER))
    }
}

impl Report for DesignReport {
    fn text(&self) -> String {
        let head = heading(&self.designed) + &warning_lines(&self.findings());
        let table = factor_table(self.design.factors.iter().map(factor_row).collect());
        let bound = self.worst().map_or(String::new(), |it| it.decimals().1);
        let wrote = |file| format!("wrote {file}; use it with --coarse {file}\n");
        format!(
            "{head}\n{table}\nproved: Φ(J) ≤ {bound} for J = {}\n",
            self.ratios
        ) + &self.file.as_ref().map_or(String::new(), wrote)
    }

    fn json(&self) -> Value {
        let factors = self.design.factors.iter().map(|it| factor_json(it, DIGITS));
        let warnings = [typos(&self.designed), self.findings()].concat();
        let result = json!({
            "factors": factors.collect::<Value>(),
            "worst": self.worst().map(enclosure_json),
            "file": self.file,
        });
        joined(heading_json(&self.designed, &warnings), result)
    }
}
