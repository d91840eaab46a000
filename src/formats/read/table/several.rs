//! Text with several tables, or with one amid prose: each run of lines with a bar is read alone.

use std::ops::Range;

use super::text::{is_rule, read_from};
use crate::formats::read::method::Table;
use crate::scheme::limits;

/// Each table has the constants that stand between its two neighbours.
pub(in crate::formats::read) fn read_several(text: &str) -> Vec<Table> {
    const MOST: usize = 1000;
    let lines: Vec<&str> = text.lines().collect();
    let is_part = |at: &usize| lines[*at].contains(['|', '│']) || is_rule(lines[*at]);
    let parts: Vec<usize> = (0..lines.len()).filter(is_part).collect();
    let runs = parts.chunk_by(|above, below| above + 1 == *below);
    let runs: Vec<_> = runs
        .filter(|it| it.len() > 1)
        .map(|it| it[0]..it[it.len() - 1] + 1)
        .take(MOST)
        .collect();
    let table = |(i, run): (usize, &Range<usize>)| {
        let start = i.checked_sub(1).map_or(0, |it| runs[it].end);
        let end = runs.get(i + 1).map_or(lines.len(), |it| it.start);
        let title = lines[start..run.start]
            .iter()
            .rfind(|it| it.contains(char::is_alphabetic));
        let title = title.map(|it| it.trim_matches(|c: char| !c.is_alphanumeric() && c != ')'));
        let read = |columns: Range<usize>| {
            let line = |at: usize| match lines[at] {
                line if run.contains(&at) => {
                    line.chars().take(columns.end).skip(columns.start).collect()
                }
                line if line.contains('=') && !line.contains('|') => line.to_owned(),
                _ => String::new(),
            };
            let own: Vec<String> = (start..end).map(line).collect();
            (
                Vec::from_iter(title.map(str::to_owned)),
                run.start + 1,
                read_from(&own.join("\n"), start),
            )
        };
        match gap(&lines[run.clone()]) {
            Some(gap) => vec![read(0..gap), read(gap..usize::MAX)],
            None => vec![read(0..usize::MAX)],
        }
    };
    runs.iter().enumerate().flat_map(table).collect()
}

/// The empty column between two tableaux that stand side by side: the last before the second c.
fn gap(lines: &[&str]) -> Option<usize> {
    let rows: Vec<Vec<char>> = lines
        .iter()
        .take(limits::STAGES)
        .map(|it| it.chars().take(1000).collect())
        .collect();
    let bars: Vec<usize> = (0..rows[0].len())
        .filter(|at| rows[0][*at] == '|')
        .collect();
    let [first, second] = bars[..] else {
        return None;
    };
    let is_empty = |at: &usize| {
        rows.iter()
            .filter(|row| row.contains(&'|'))
            .all(|row| row.get(*at).is_none_or(|it| *it == ' '))
    };
    (first..second)
        .rev()
        .skip_while(is_empty)
        .find(is_empty)
        .filter(|it| *it > first + 1)
}
