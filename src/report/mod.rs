//! Results as text, JSON, plots and HTML.

pub(crate) mod catalogue;
pub(crate) mod check;
pub(crate) mod columns;
pub(crate) mod extra;
pub(crate) mod factors;
pub(crate) mod figure;
pub(crate) mod heading;
pub(crate) mod html;
pub(crate) mod info;
pub(crate) mod iterations;
mod latex;
pub(crate) mod paper;
pub(crate) mod parareal;
pub(crate) mod plots;
pub(crate) mod prediction;
pub(crate) mod proof;
pub(crate) mod scheme;
pub(crate) mod setting;
pub(crate) mod typed;
pub(crate) mod verification;

use scheme::{
    headline, printable, properties_json, stability_function_json, stability_function_text,
};
