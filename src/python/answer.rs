//! What a command returns: the keys that are known at once, and parts that are made when asked for.

use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use serde_json::Value;

use super::options::Subjects;
use super::scheme::Loaded;
use super::wait::wait_for;
use crate::Result;
use crate::report::crew::Crew;
use crate::report::figure::Figure;
use crate::report::{Report, document};

/// What is left of a call once its keywords are read. It needs no Python.
pub(super) type Work = Box<dyn FnOnce(Subjects) -> Result<Answer> + Send>;

type Part = Arc<dyn Fn() -> Result<Vec<u8>> + Send + Sync>;

type Text = Box<dyn Fn() -> Result<String> + Send + Sync>;

/// Gives the parts for forms of a report, which is finished when the first of them is asked for.
/// If Ctrl-C stops that, `finish` runs again the next time.
pub(super) fn finished_later<R: Send + 'static>(
    report: R,
    finish: fn(&mut R),
) -> impl Fn(fn(&R) -> String) -> Text {
    let shared = Arc::new(Mutex::new((report, false)));
    move |form| {
        let shared = shared.clone();
        Box::new(move || {
            let (report, is_finished) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            if !*is_finished {
                finish(report);
                *is_finished = true;
            }
            Ok(form(report))
        })
    }
}

#[pyclass(frozen, module = "rkcheck._native")]
pub(super) struct Answer {
    /// A JSON object. Where there is a part `json`, that has more keys.
    #[pyo3(get)]
    head: String,
    /// A scheme that the command has made.
    #[pyo3(get)]
    pub scheme: Option<Loaded>,
    parts: Vec<(&'static str, Part)>,
}

impl Answer {
    pub fn new(head: Value) -> Self {
        Self {
            head: document(head).to_string(),
            scheme: None,
            parts: Vec::new(),
        }
    }

    pub fn of(report: impl Report + Send + Sync + 'static) -> Self {
        Self::new(report.json()).with_text(move || Ok(report.text()))
    }

    pub fn with<T: Into<Vec<u8>>>(
        mut self,
        name: &'static str,
        make: impl Fn() -> Result<T> + Send + Sync + 'static,
    ) -> Self {
        self.parts
            .push((name, Arc::new(move || Ok(make()?.into()))));
        self
    }

    /// Without its colours.
    pub fn with_text(self, make: impl Fn() -> Result<String> + Send + Sync + 'static) -> Self {
        self.with("text", move || {
            Ok(anstream::adapter::strip_str(&make()?).to_string())
        })
    }

    pub fn with_json(self, make: impl Fn() -> Result<Value> + Send + Sync + 'static) -> Self {
        self.with("json", move || Ok(document(make()?).to_string()))
    }

    pub fn with_figure(self, figure: Figure) -> Self {
        let svg = Arc::new(figure);
        let figure = svg.clone();
        self.with("svg", move || svg.svg())
            .with("png", move || figure.png())
    }
}

#[pymethods]
impl Answer {
    #[getter]
    fn names(&self) -> Vec<&'static str> {
        self.parts.iter().map(|(name, _)| *name).collect()
    }

    fn part<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyBytes>> {
        let found = self.parts.iter().find(|it| it.0 == name).cloned();
        let (_, make) =
            found.ok_or_else(|| pyo3::exceptions::PyKeyError::new_err(name.to_owned()))?;
        let bytes = wait_for(py, Crew::for_proofs()?, move || make())?;
        Ok(PyBytes::new(py, &bytes))
    }
}
