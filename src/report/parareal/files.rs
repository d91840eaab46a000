//! The files that a run writes.

use std::path::Path;

use super::RunReport;
use crate::formats::market::{column_text, vector_text};
use crate::report::destination::{Destination, Outputs};
use crate::report::figure::{Format, extension};
use crate::report::plots;
use crate::{Error, Result};

/// Makes the contents of one file.
type Render = Box<dyn Fn(&RunReport<'_>) -> Result<Vec<u8>> + Send>;

#[derive(Default)]
pub(crate) struct Files(Vec<(Destination, Render)>);

impl Files {
    pub fn new(mut outputs: Outputs, [csv, plot, solution]: [Option<&Path>; 3]) -> Result<Self> {
        let mut files = Vec::<(_, Render)>::new();
        if let Some(file) = outputs.add_if_given("--csv", csv)? {
            files.push((file, Box::new(|report| Ok(report.csv().into()))));
        }
        if let Some(file) = outputs.add_if_given("--plot", plot)? {
            let format = Format::of(&file.name_or("svg"))?;
            files.push((file, Box::new(move |it| format.render(&plots::errors(it)))));
        }
        if let Some(file) = outputs.add_if_given("--solution", solution)? {
            let name = file.name_or("mtx");
            let text = match extension(&name).as_str() {
                "mtx" => vector_text,
                "csv" | "txt" | "dat" => column_text,
                _ => {
                    return Err(Error::new("its extension names no format for a vector")
                        .in_file(name.display())
                        .with_fix("end the name in .mtx or .csv"));
                }
            };
            let render = move |it: &RunReport<'_>| Ok(text(&it.run.solution(it.history)).into());
            files.push((file, Box::new(render)));
        }
        Ok(Self(files))
    }

    /// A file that fails after all, on a full disk, must not take the others with it.
    pub fn write(&self, report: &RunReport<'_>) -> Result<()> {
        let written = self
            .0
            .iter()
            .map(|(file, render)| file.write(&render(report)?));
        written.fold(Ok(()), Result::and)
    }
}
