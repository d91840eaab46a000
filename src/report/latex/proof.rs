//! The argument behind a verdict, paragraph by paragraph.

use super::function::exact;
use super::statement::{grouped, listed_ratios};
use super::{number, ratio};
use crate::convergence::{Band, Conclusion, Obstacle, Pair, Uniform};
use crate::exact::{Real, Rounding};
use crate::spectrum::Point;
use crate::{Relaxation, Setting, Verdict, Witness};

pub(super) fn proof(pair: &Pair, verdict: &Verdict) -> String {
    let setting = &pair.setting;
    let mut paragraphs = Vec::new();
    match &verdict.conclusion {
        Conclusion::Certified { uniform, witness } => {
            if let Some((uniform, start)) = uniform.as_ref().zip(verdict.open_from()) {
                let gamma = number(&verdict.gamma);
                paragraphs.push(format!(
                    "Put $\\gamma = {gamma}$ and $x = s/J$.\n{}",
                    band(&uniform.band, setting)
                ));
                paragraphs.extend([sandwich(uniform), tail(uniform, setting)]);
                paragraphs.extend(descent(start, uniform.from));
            }
            paragraphs.extend(listed_ratios(verdict).map(|ratios| {
                format!("For {ratios}, the inequality $\\varphi_J(s) \\le {}$ is verified on all of $\\Sigma$.", number(&verdict.gamma))
            }));
            paragraphs.extend(
                witness
                    .iter()
                    .map(|it| format!("Finally, {}.", failure(it, &verdict.gamma))),
            );
        }
        Conclusion::Refuted { obstacle, witness } => {
            paragraphs.extend(
                obstacle
                    .iter()
                    .map(|it| no_threshold(it, pair, &verdict.gamma)),
            );
            paragraphs.extend(
                witness
                    .iter()
                    .map(|it| format!("Evaluation gives {}.", failure(it, &verdict.gamma))),
            );
        }
        Conclusion::Undecided(_) => {}
    }
    let in_sector =
        !setting.sector.is_zero() && matches!(verdict.conclusion, Conclusion::Certified { .. });
    paragraphs.push(format!(
        "The numerical steps were proved by \\texttt{{rkcheck}}~{}, in exact arithmetic or in interval\narithmetic with outward rounding.{}",
        env!("CARGO_PKG_VERSION"),
        if in_sector { "\nEach function that is bounded in the sector is subharmonic there, so it is enclosed on the boundary." } else { "" }
    ));
    paragraphs.join("\n\n") + "\n"
}

fn band(band: &Band, setting: &Setting) -> String {
    match band {
        Band::Rates { alpha, beta } => {
            let extremes = match setting.relaxation {
                Relaxation::F => "$|F - G|$ is convex in $F$, and the bound holds at both ends",
                Relaxation::Fcf => {
                    "$|F|\\,|F - G|$ is largest at an end or at $F = G/2$, and the bound holds there"
                }
            };
            format!(
                "With $\\alpha = {}$ and $\\beta = {}$, we have $\\varphi_J(s) \\le \\gamma$ for $s \\in \\Sigma$ whenever\n\
                 \\[\n  e^{{-\\beta s}} \\le F \\le e^{{-\\alpha s}},\n\\]\nbecause {extremes}.",
                number(alpha),
                number(beta),
            )
        }
        Band::Disc { rate, epsilon } => format!(
            "With $\\varepsilon = {}$, we have $\\varphi_J(s) \\le \\gamma$ for $s \\in \\Sigma$ whenever\n\
             \\[\n  |F e^{{{}s}} - 1| \\le e^{{\\varepsilon |s|}} - 1.\n\\]",
            number(epsilon),
            multiple(rate)
        ),
    }
}

/// A factor before a letter, which is left out where it is 1.
fn multiple(rate: &Real) -> String {
    if rate.is_one() {
        String::new()
    } else {
        format!("{}\\,", number(rate))
    }
}

fn sandwich(uniform: &Uniform) -> String {
    let reach = number(&uniform.reach);
    match &uniform.band {
        Band::Rates { .. } => format!(
            "\\emph{{Smooth modes.}} For $0 < x \\le x_* = {reach}$,\n\
             \\[\n  e^{{-\\beta x}} \\le r(-x) \\le e^{{-\\alpha x}}.\n\\]\n\
             Taking the $J$th power gives $\\varphi_J(s) \\le \\gamma$ for every $J$ and $s \\le J x_*$."
        ),
        Band::Disc { rate, .. } => format!(
            "\\emph{{Smooth modes.}} For $x$ in the sector with $|x| \\le x_* = {reach}$,\n\
             \\[\n  |r(-x)\\,e^{{{c}x}} - 1| \\le \\varepsilon |x|.\n\\]\n\
             Hence $|F e^{{{c}s}} - 1| \\le (1 + \\varepsilon |x|)^J - 1 \\le e^{{\\varepsilon |s|}} - 1$, and\n\
             $\\varphi_J(s) \\le \\gamma$ for every $J$ and $|s| \\le J x_*$.",
            c = multiple(rate)
        ),
    }
}

fn tail(uniform: &Uniform, setting: &Setting) -> String {
    let start = format!(
        "\\emph{{Stiff modes.}} Let $J \\ge J_0 = {}$.",
        uniform.from
    );
    let Some(rho) = uniform.rho.as_ref().map(number) else {
        return format!("{start} Then $S \\le J x_*$, so no other modes remain.");
    };
    let (x, s, place) = if setting.sector.is_zero() {
        ("x", "s", "")
    } else {
        ("|x|", "|s|", " in the sector")
    };
    let range = match setting.spectrum_max {
        Some(_) => format!("x_* \\le {x} \\le S/J_0"),
        None => format!("{x} \\ge x_*"),
    };
    let weight = if setting.relaxation == Relaxation::Fcf {
        "\\rho^{J_0}\\,"
    } else {
        ""
    };
    format!(
        "{start} For ${range}${place}, we have $|r(-x)| \\le \\rho = {rho}$.\n\
         So for $s \\in \\Sigma$ with ${s} \\ge J x_* \\ge J_0 x_*$, we have $|F| \\le \\rho^{{J_0}}$ and\n\
         \\[\n  \\varphi_J(s) \\le {weight}\\frac{{\\rho^{{J_0}} + |G|}}{{1 - |G|}} \\le \\gamma.\n\\]"
    )
}

fn descent(start: u64, from: u64) -> Option<String> {
    let ratios = match from.saturating_sub(start) {
        0 => return None,
        1 => format!("$J = {start}$"),
        _ => format!("each $J$ with ${start} \\le J < J_0$"),
    };
    Some(format!(
        "\\emph{{Small ratios.}} For {ratios}, the inequality $\\varphi_J(s) \\le \\gamma$ is verified on all of $\\Sigma$."
    ))
}

fn complex(modulus: &Real, degrees: &Real) -> String {
    if degrees.is_zero() {
        number(modulus)
    } else {
        format!("{}\\,e^{{{}^\\circ i}}", number(modulus), grouped(degrees))
    }
}

fn near(point: &Point) -> String {
    let short = |value: &Real| value.rounded(4, Rounding::Nearest);
    point
        .modulus
        .as_ref()
        .map_or("\\infty".to_owned(), |modulus| {
            complex(&short(modulus), &short(&point.degrees))
        })
}

fn failure(witness: &Witness, gamma: &Real) -> String {
    let value = match witness.phi.lower() {
        None => "= \\infty".to_owned(),
        Some(lo) if *lo >= 10.into() => format!("\\ge {}", huge(&lo.rounded(6, Rounding::Down))),
        Some(_) => format!("\\ge {}", witness.phi.decimals().0),
    };
    format!(
        "$\\varphi_{{{}}}({}) {value} > {}$",
        ratio(witness.ratio),
        complex(&witness.modulus, &witness.degrees),
        number(gamma)
    )
}

/// Its exponent can be past what an entry of a file may have.
fn huge(value: &Real) -> String {
    let text = value.to_compact();
    text.split_once('e')
        .map_or(text.clone(), |(mantissa, exponent)| {
            format!("{mantissa} \\times 10^{{{exponent}}}")
        })
}

fn no_threshold(obstacle: &Obstacle, pair: &Pair, gamma: &Real) -> String {
    const THEN: &str = "$|F - G| \\ge |F| - |G|$ gives $\\Phi(J) \\ge 1$.";
    match obstacle {
        Obstacle::Inconsistent => {
            let series = pair.scheme.r().series(2).unwrap_or_default();
            let values = ["r(0)", "r'(0)"].iter().zip(&series).map(|(name, value)| format!("${name} = {}$", exact(value)));
            format!("Consistency needs $r(0) = r'(0) = 1$, but {}.", values.collect::<Vec<_>>().join(" and "))
        }
        Obstacle::Coarse(s) => format!("There is an $s \\in \\Sigma$, near ${}$, with $|G| > 1$.", near(s)),
        Obstacle::CoarseTouches(s) => format!(
            "There is an $s \\in \\Sigma$, near ${}$, with $|G| = 1$. There the limit of $F$ for $J \\to \\infty$ is neither $G$ nor $0$.",
            near(s)
        ),
        Obstacle::UndampedOnBothLevels => "Both $|r(-x)|$ and $|G|$ tend to $1$ along the positive axis. Compare their leading terms in $1/s$:\n\
             for large $J$, either $|F| \\ge 1$ for large $s$, or $(1 - |F|)/(1 - |G|)$ tends to $0$ or to a limit\n\
             of at least $2$. In each case $|F - G| \\ge \\bigl||F| - |G|\\bigr|$ gives $\\Phi(J) \\ge 1$."
            .to_owned(),
        Obstacle::Undamped(limit) => {
            let limit = limit.as_ref().map_or("\\infty".to_owned(), |it| exact(&it.abs()));
            format!("As $x \\to \\infty$, $|r(-x)|$ tends to ${limit}$. So the limit of $|F|$ for $s \\to \\infty$ is at least $1$, and\n{THEN}")
        }
        Obstacle::Unstable(x) => format!("There is an $x \\in \\Sigma$, near ${}$, with $|r(-x)| \\ge 1$. At $s = Jx$ we have $|F| \\ge 1$, and\n{THEN}", near(x)),
        Obstacle::Limit { rate, witness } => format!(
            "We have {}. At this $s$, $F$ tends to $e^{{-{c}s}}$ as $J \\to \\infty$, since\n$r(z) = 1 + {c}z + O(z^2)$. So $\\varphi_J(s) > {}$ for all large $J$.",
            failure(witness, gamma),
            number(gamma),
            c = if rate.is_one() { "" } else { "r'(0)" }
        ),
    }
}
