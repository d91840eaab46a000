//! Writing a vector, with the fewest digits that give each number back.

/// One number on each line.
pub(crate) fn column_text(vector: &[f64]) -> String {
    vector.iter().map(|it| format!("{it:e}\n")).collect()
}

pub(crate) fn vector_text(vector: &[f64]) -> String {
    let header = "%%MatrixMarket matrix array real general";
    format!("{header}\n{} 1\n{}", vector.len(), column_text(vector))
}
