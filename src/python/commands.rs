//! The commands that prove. Each reads its keywords, and returns the work that needs no Python.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::json;

use super::answer::{Answer, Work, finished_later};
use super::options::{Keywords, Subjects};
use super::wait::wait_for;
use super::{documents, predict, solver};
use crate::convergence::{Ratios, parse_gamma};
use crate::report::catalogue::CatalogueReport;
use crate::report::check::CheckReport;
use crate::report::convert::Format;
use crate::report::crew::Crew;
use crate::report::design::DesignReport;
use crate::report::enclosures::joined;
use crate::report::factor::FactorReport;
use crate::report::heading::heading;
use crate::report::kappa::KappaReport;
use crate::report::scheme::properties_json;
use crate::report::{document, info, verification};
use crate::{Error, Result};

/// Runs the command of that name.
#[pyfunction]
pub(super) fn run(command: &str, keywords: Bound<'_, PyDict>) -> PyResult<Answer> {
    let (py, keywords) = (keywords.py(), &Keywords(keywords));
    let work = match command {
        "check" => check(keywords),
        "factor" => factor(keywords),
        "kappa" => kappa(keywords),
        "info" => Ok(Box::new(info) as Work),
        "list" => list(keywords),
        "design" => design(keywords),
        "verify" => verify(keywords),
        "predict" => predict::predict(keywords),
        "parareal" => solver::parareal(keywords),
        "plot" => documents::plot(keywords),
        "report" => documents::report(keywords),
        "paper" => documents::paper(keywords),
        "convert" => documents::convert(keywords),
        _ => Err(Error::new(format!("there is no command `{command}`")).into()),
    }?;
    let subjects = Subjects::new(keywords)?;
    let crew = match command {
        "parareal" => Crew::new(keywords.get("threads")?.unwrap_or(0)),
        _ => Crew::for_proofs(),
    };
    wait_for(py, crew?, move || work(subjects))
}

fn check(keywords: &Keywords) -> PyResult<Work> {
    let gamma = parse_gamma(&keywords.required::<String>("gamma")?)?;
    let (ratios, slices) = (keywords.ratios()?, keywords.slices()?);
    let [file] = keywords.files(["certificate"])?;
    Ok(Box::new(move |subjects| {
        let mut report = CheckReport::settle(subjects.analysis()?.into(), &gamma, ratios.as_ref());
        report.complete();
        // The table of factors can wait, unless it may show that two readings differ.
        let is_illustrated = slices.is_some() || report.analysis.pairs().count() > 1;
        if is_illustrated {
            report.illustrate(slices);
        }
        if let Some(file) = file
            && let Ok(text) = report.certificate()
        {
            file.write(text.as_bytes())?;
        }
        let about =
            json!({ "scheme": report.analysis.scheme.name(), "warnings": report.warnings() });
        let answer = Answer::new(joined(about, report.verdict_json()));

        let part = finished_later(
            report,
            if is_illustrated {
                |_| ()
            } else {
                |it| it.illustrate(None)
            },
        );
        Ok(answer
            .with("json", part(|it| document(it.json()).to_string()))
            .with("latex", part(CheckReport::latex))
            .with_text(part(|it| {
                format!(
                    "{}\n{}{}",
                    heading(&it.analysis),
                    it.verdict_line(),
                    it.body()
                )
            })))
    }))
}

fn factor(keywords: &Keywords) -> PyResult<Work> {
    let ratios: Ratios = keywords.required::<String>("J")?.parse()?;
    let (digits, slices) = (keywords.required("digits")?, keywords.slices()?);
    Ok(Box::new(move |subjects| {
        let mut report = FactorReport::new(subjects.analysis()?, &ratios, digits)?;
        if let Some(slices) = slices {
            report.add_iterations(slices);
        }
        Ok(Answer::of(report))
    }))
}

fn kappa(keywords: &Keywords) -> PyResult<Work> {
    let rates: Vec<String> = keywords.required("alpha")?;
    let digits = keywords.required("digits")?;
    Ok(Box::new(move |subjects| {
        KappaReport::new(&rates, subjects.setting()?, digits).map(Answer::of)
    }))
}

/// The p_i of a large tableau are long, so they can wait.
fn info(subjects: Subjects) -> Result<Answer> {
    let scheme = subjects.scheme()?;
    let same = scheme.clone();
    let head = json!({
        "scheme": scheme.name(),
        "properties": properties_json(&scheme),
        "warnings": scheme.warnings(),
    });
    Ok(Answer::new(head)
        .with_json(move || info::json(&scheme))
        .with_text(move || info::text(&same)))
}

fn list(keywords: &Keywords) -> PyResult<Work> {
    let gamma = parse_gamma(&keywords.required::<String>("gamma")?)?;
    Ok(Box::new(move |subjects| {
        CatalogueReport::new(&gamma, subjects.setting()?, subjects.exact).map(Answer::of)
    }))
}

fn design(keywords: &Keywords) -> PyResult<Work> {
    let ratios: Ratios = keywords.required::<String>("J")?.parse()?;
    let (degree, (run, _)) = (keywords.required("degree")?, predict::options(keywords)?);
    let (name, [file]) = (keywords.get("output")?, keywords.files(["output"])?);
    if let Some(file) = &file {
        DesignReport::check_name(&file.name_or("toml"))?;
    }
    Ok(Box::new(move |subjects| {
        let (analysis, plan) = (subjects.analysis()?, run.plan(Some(&ratios), Ok)?);
        let mut report = DesignReport::new(&analysis, ratios, degree, plan)?;
        let coarse = report.design.coarse.clone();
        if let Some(file) = file {
            file.write(Format::Toml.write(&coarse).as_bytes())?;
        }
        report.file = name;
        let mut answer = Answer::of(report);
        answer.scheme = Some(coarse.into());
        Ok(answer)
    }))
}

fn verify(keywords: &Keywords) -> PyResult<Work> {
    let (path, text): (Option<String>, Option<String>) =
        (keywords.get("file")?, keywords.get("text")?);
    Ok(Box::new(move |_| {
        let verified = match path {
            Some(path) => verification::read(&path)
                .and_then(|text| crate::verify(&text))
                .map_err(|error| error.in_file(path))?,
            None => crate::verify(&text.unwrap_or_default())?,
        };
        let answer = Answer::new(verification::json(&verified));
        Ok(answer.with_text(move || Ok(verification::text(&verified))))
    }))
}
