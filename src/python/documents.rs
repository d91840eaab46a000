//! The commands whose result is a figure or a file.

use std::path::PathBuf;

use pyo3::PyResult;
use serde_json::json;

use super::answer::{Answer, Work};
use super::options::Keywords;
use crate::convergence::parse_gamma;
use crate::report::check::CheckReport;
use crate::report::destination::Destination;
use crate::report::figure::Format;
use crate::report::heading::typos;
use crate::report::html::{self, Trial};
use crate::report::plots::{self, Kind, Subject};
use crate::report::{convert, enclosures, paper};
use crate::{Analysis, Result};

fn write(file: Option<Destination>, text: &str) -> Result<()> {
    file.map_or(Ok(()), |file| file.write(text.as_bytes()))
}

pub(super) fn plot(keywords: &Keywords) -> PyResult<Work> {
    keywords.required::<String>("kind")?;
    let kind = keywords.choice("kind")?.unwrap_or(Kind::Factor);
    let gamma = parse_gamma(&keywords.required::<String>("gamma")?)?;
    let (ratios, title) = (keywords.ratios()?, keywords.get::<String>("title")?);
    let (run, cycle) = super::predict::options(keywords)?;
    run.check_for(kind)?;
    let [picture, table] = keywords.files(["output", "csv"])?;
    let format = picture.as_ref().map(|it| Format::of(&it.name_or("svg")));
    let format = format.transpose()?;
    Ok(Box::new(move |given| {
        kind.check(given.schemes.len(), ratios.as_ref())?;
        let (mut figure, warnings) = if kind == Kind::Map {
            let report = run.prove(given.analysis()?, ratios.as_ref(), |it| cycle.apply(it))?;
            (
                plots::map(&report),
                [typos(&report.analysis), report.findings].concat(),
            )
        } else {
            let setting = given.setting()?;
            let mut subjects = Vec::new();
            for source in &given.schemes {
                let analysis =
                    Analysis::new(&source.load(given.exact, given.pick.as_deref())?, &setting);
                subjects.push(Subject::new(analysis, &gamma));
            }
            let figure = kind.draw(&subjects, &setting, &gamma, ratios.as_ref())?;
            (figure, plots::warnings(&subjects, &setting))
        };
        if let Some(title) = title {
            figure.retitle(&title);
        }
        let numbers = figure.csv();
        if let Some((file, format)) = picture.zip(format) {
            file.write(&format.render(&figure)?)?;
        }
        write(table, &numbers)?;
        let answer = Answer::new(json!({ "title": figure.title.text, "warnings": warnings }));
        Ok(answer
            .with("csv", move || Ok(numbers.clone()))
            .with_figure(figure))
    }))
}

pub(super) fn report(keywords: &Keywords) -> PyResult<Work> {
    let gamma = parse_gamma(&keywords.required::<String>("gamma")?)?;
    let ratios = keywords.ratios()?;
    let [file] = keywords.files(["output"])?;
    if let Some(file) = &file {
        html::check_name(&file.name_or("html"))?;
    }
    Ok(Box::new(move |given| {
        let subject = Subject::new(given.analysis()?, &gamma);
        let mut check = CheckReport::settle(subject.analysis.clone(), &gamma, ratios.as_ref());
        check.complete();
        check.illustrate(None);
        let trial = Trial::perform(&subject.analysis, &check.verdict);
        let page = html::page(&check, &subject, &trial)?;
        write(file, &page)?;
        let run = json!({ "run": trial.ok().map(|it| it.report().verdict_word()) });
        let answer = Answer::new(enclosures::joined(check.json(), run));
        Ok(answer.with("html", move || Ok(page.clone())))
    }))
}

pub(super) fn paper(keywords: &Keywords) -> PyResult<Work> {
    let folder: PathBuf = keywords.required("output")?;
    Ok(Box::new(move |_| {
        let files = paper::write(&folder)?;
        let names = files.iter().flat_map(|it| it.file_name()?.to_str());
        Ok(Answer::new(json!({ "files": Vec::from_iter(names) })))
    }))
}

pub(super) fn convert(keywords: &Keywords) -> PyResult<Work> {
    let [file] = keywords.files(["output"])?;
    let format = convert::Format::choose(keywords.choice("to")?, file.as_ref())?;
    Ok(Box::new(move |given| {
        let scheme = given.scheme()?;
        let text = format.write(&scheme);
        write(file, &text)?;
        Ok(Answer::new(
            json!({ "text": text, "warnings": scheme.warnings() }),
        ))
    }))
}
