//! The keywords of a call, as the package has converted them. Numbers that must be exact are text.

use std::path::PathBuf;

use clap::ValueEnum;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use super::scheme::Source;
use crate::convergence::{Ratios, parse_tolerance};
use crate::operator::Input;
use crate::report::destination::{Destination, Outputs};
use crate::report::iterations::Slices;
use crate::report::setting::RelaxationName;
use crate::{Analysis, Error, Result, Scheme, Setting};

#[derive(FromPyObject)]
enum Matrix {
    /// The numbers of rows and columns, and 24 bytes for each entry: its row, column and value.
    Given(usize, usize, PyBackedBytes),
    File(PathBuf),
}

/// Those that are `None` are left out.
pub(super) struct Keywords<'py>(pub Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let value = self.0.get_item(name)?;
        value.map(|it| it.extract().map_err(Into::into)).transpose()
    }

    pub fn required<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        let missing = || {
            let error = Error::new("it cannot be None").at_entry(name);
            error.with_fix("give a value, or leave the keyword out")
        };
        Ok(self.get(name)?.ok_or_else(missing)?)
    }

    /// One of the words that the command line takes for it.
    pub fn choice<T: ValueEnum>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(word) = self.get::<String>(name)? else {
            return Ok(None);
        };
        let refuse = |_| {
            let values = T::value_variants().iter().flat_map(T::to_possible_value);
            let words: Vec<String> = values.map(|it| format!("{:?}", it.get_name())).collect();
            Error::new(format!("{word:?} is not known"))
                .at_entry(name)
                .with_fix(format!("write one of {}", words.join(", ")))
        };
        Ok(Some(
            T::from_str(&word.replace('_', "-"), true).map_err(refuse)?,
        ))
    }

    /// A matrix or a vector.
    pub fn input(&self, name: &str) -> PyResult<Option<Input>> {
        let (rows, columns, records) = match self.get(name)? {
            None => return Ok(None),
            Some(Matrix::File(path)) => return Ok(Some(Input::File(path))),
            Some(Matrix::Given(rows, columns, records)) => (rows, columns, records),
        };
        let entry = |[i, j, value]: &[[u8; 8]; 3]| {
            let index = |bytes: &[u8; 8]| u64::from_ne_bytes(*bytes) as usize;
            (index(i), index(j), f64::from_ne_bytes(*value))
        };
        let entries = records.as_chunks().0.as_chunks().0.iter().map(entry);
        Ok(Some(Input::given(name, rows, columns, entries.collect())?))
    }

    /// It knows the call's inputs, which no output may replace.
    pub fn outputs(&self) -> PyResult<Outputs> {
        let inputs: Option<Vec<PathBuf>> = self.get("inputs")?;
        Ok(Outputs::new(inputs.unwrap_or_default(), false))
    }

    pub fn files<const N: usize>(
        &self,
        names: [&'static str; N],
    ) -> PyResult<[Option<Destination>; N]> {
        let (mut outputs, mut files) = (self.outputs()?, [const { None }; N]);
        for (file, name) in files.iter_mut().zip(names) {
            *file = outputs.add_if_given(name, self.get::<PathBuf>(name)?.as_deref())?;
        }
        Ok(files)
    }

    pub fn ratios(&self) -> PyResult<Option<Ratios>> {
        Ok(self.get::<String>("J")?.map(|it| it.parse()).transpose()?)
    }

    pub fn slices(&self) -> PyResult<Option<Slices>> {
        let (count, tolerance) = (self.get("slices")?, self.get::<String>("tolerance")?);
        if count.is_none() && tolerance.is_some() {
            let error = Error::new("it needs a number of slices").at_entry("tolerance");
            return Err(error.with_fix("add slices=N").into());
        }
        let tolerance = parse_tolerance(tolerance.as_deref())?;
        Ok(count.map(|count| Slices { count, tolerance }))
    }
}

/// The schemes of a call, which are not read yet, and their setting.
pub(super) struct Subjects {
    pub schemes: Vec<Source>,
    pub exact: bool,
    pub pick: Option<String>,
    coarse: Option<Source>,
    coarse_pick: Option<String>,
    setting: Setting,
}

impl Subjects {
    pub fn new(keywords: &Keywords) -> PyResult<Self> {
        let mut setting = Setting::default().budget(keywords.get("budget")?.unwrap_or(1));
        if let Some(relaxation) = keywords.choice::<RelaxationName>("relaxation")? {
            setting = setting.relaxation(relaxation.into());
        }
        if let Some(bound) = keywords.get::<String>("spectrum_max")? {
            setting = setting.spectrum_max(&bound)?;
        }
        if let Some(degrees) = keywords.get::<String>("sector")? {
            setting = setting.sector(&degrees)?;
        }
        let mut schemes: Vec<Source> = keywords.get("schemes")?.unwrap_or_default();
        schemes.extend(keywords.get("scheme")?);
        Ok(Self {
            exact: keywords.get("exact")?.unwrap_or(false),
            schemes,
            pick: keywords.get("pick")?,
            coarse: keywords.get("coarse")?,
            coarse_pick: keywords.get("coarse_pick")?,
            setting,
        })
    }

    pub fn scheme(&self) -> Result<Scheme> {
        let first = self.schemes.first();
        (first.ok_or_else(|| Error::new("no scheme is given"))?)
            .load(self.exact, self.pick.as_deref())
    }

    pub fn setting(&self) -> Result<Setting> {
        let setting = self.setting.clone();
        Ok(match &self.coarse {
            Some(coarse) => setting.coarse(
                coarse
                    .load(self.exact, self.coarse_pick.as_deref())
                    .map_err(|it| it.in_file("coarse"))?,
            ),
            None => setting,
        })
    }

    pub fn analysis(&self) -> Result<Analysis> {
        Ok(Analysis::new(&self.scheme()?, &self.setting()?))
    }
}
