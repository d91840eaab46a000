//! Columns in text that only spaces lay out, where a zero may be left blank.

use std::ops::Range;

/// One row's cells, and where each stands.
pub(super) type Spaced<'a> = (&'a [String], &'a [Range<usize>]);

/// The rows with an empty cell for each gap. `None` unless the cells plainly stand in columns.
pub(super) fn in_columns(rows: &[Spaced<'_>], spare_columns: usize) -> Option<Vec<Vec<String>>> {
    // Where runs of spaces have been squeezed, cells can line up by chance.
    let gaps = rows.iter().flat_map(|(_, spans)| {
        spans
            .windows(2)
            .map(|pair| pair[1].start.saturating_sub(pair[0].end))
    });
    let indents = rows
        .iter()
        .filter_map(|(_, spans)| Some(spans.first()?.start));
    if !gaps.chain(indents).any(|gap| gap > 1) {
        return None;
    }
    let mut cells: Vec<(usize, &String, &Range<usize>)> = Vec::new();
    for (row, (texts, spans)) in rows.iter().enumerate() {
        cells.extend(
            texts
                .iter()
                .zip(*spans)
                .map(|(text, span)| (row, text, span)),
        );
    }
    cells.sort_by_key(|(_, _, span)| span.start);
    let mut end = 0;
    let columns: Vec<_> = cells
        .chunk_by_mut(|(_, _, last), (_, _, next)| {
            end = end.max(last.end);
            // Two columns are never just one character apart.
            next.start < end.max(last.start + 2)
        })
        .collect();
    let widest = rows.iter().map(|(texts, _)| texts.len()).max()?;
    if columns.len() > widest + spare_columns {
        return None;
    }
    // In wide columns, a long entry may push the next one a little without leaving any doubt.
    let pitch = columns
        .windows(2)
        .map(|pair| pair[1][0].2.start - pair[0][0].2.start)
        .min();
    let slack = pitch.unwrap_or(0) / 6;
    let mut grid = vec![vec![String::new(); columns.len()]; rows.len()];
    for (j, column) in columns.iter().enumerate() {
        if !is_straight(
            column.iter().map(|(_, text, span)| (text.as_str(), *span)),
            slack,
        ) {
            return None;
        }
        for (row, text, _) in column.iter() {
            if !std::mem::replace(&mut grid[*row][j], (*text).clone()).is_empty() {
                return None;
            }
        }
    }
    Some(grid)
}

/// Flush left (the signs may hang), flush right, centred, or with the points in line.
fn is_straight<'a>(
    column: impl Iterator<Item = (&'a str, &'a Range<usize>)> + Clone,
    slack: usize,
) -> bool {
    let spread = |mark: fn(&str, &Range<usize>) -> usize| {
        let marks = column.clone().map(|(text, span)| mark(text, span));
        marks.clone().max().unwrap_or(0) - marks.min().unwrap_or(0)
    };
    spread(|_, span| span.start) <= slack
        || spread(|text, span| span.start + usize::from(text.starts_with('-'))) == 0
        || spread(|_, span| span.end) == 0
        || spread(|_, span| span.start + span.end) <= 1
        || spread(|text, span| text.find('.').map_or(span.end, |point| span.start + point)) == 0
}
