//! A random tableau, written in each layout, reads back equal.

use num_rational::Rational32 as Fraction;
use proptest::prelude::*;

use super::summary;

type Row = Vec<Fraction>;

/// `{n}` and `{d}` are a numerator and a denominator.
fn list(row: &[Fraction], number: &str, between: &str) -> String {
    let entry = |it: &Fraction| {
        number
            .replace("{n}", &it.numer().to_string())
            .replace("{d}", &it.denom().to_string())
    };
    row.iter().map(entry).collect::<Vec<_>>().join(between)
}

/// The file's name, its text around `{A}` and `{b}`, a number, and what separates entries and rows.
const LISTS: [(&str, &str, &str, &str, &str); 12] = [
    ("a.m", "rk.A = [{A}];\nrk.b = [{b}]';", "{n}/{d}", " ", "\n"),
    (
        "a.py",
        "m = RK(a_mat=np.array([[{A}]]), b_vec=({b}))",
        "F({n}, {d})",
        ", ",
        "],\n [",
    ),
    (
        "a.jl",
        "function f(T)\n  a = @big [[{A}]]\n  b = T[{b}]\nend",
        "{n}//{d}",
        " ",
        "]\n [",
    ),
    (
        "a.c",
        "const real A[][9] = {{{A}}},\n b[] = {{b}};",
        "RC({n}.0) / RC({d}.0)",
        ", ",
        "},\n {",
    ),
    (
        "a.R",
        "m <- list(A = matrix(c({A}), {s}, byrow = TRUE), b = c({b}))",
        "{n}/{d}",
        ", ",
        ",\n",
    ),
    (
        "a.f90",
        "a = transpose(reshape([{A}], [{s}, {s}]))\nb = (/ {b} /)",
        "{n}._wp/{d}",
        ", ",
        ", &\n",
    ),
    (
        "a.wl",
        "A = {{{A}}};\nb = {{b}};",
        "{n}/{d}",
        ", ",
        "},\n {",
    ),
    (
        "a.mpl",
        "A := Matrix([[{A}]]):\nb := Vector([{b}]):",
        "{n}/{d}",
        ", ",
        "], [",
    ),
    (
        "a.json",
        "{\"a_im\": [[{A}]], \"b_im\": [{b},],}",
        "\"{n}/{d}\"",
        ", ",
        "], [",
    ),
    (
        "a.txt",
        "A\n{A}\n\nb\n{b}\n\nerror\n0.1\n",
        "{n}/{d}",
        "\t",
        "\n",
    ),
    (
        "a.rst",
        ".. math:: A = \\begin{pmatrix} {A} \\end{pmatrix}\n\nand :math:`b = \\begin{pmatrix} {b} \\end{pmatrix}`",
        "\\frac{{n}}{{d}}",
        " & ",
        " \\\\ ",
    ),
    (
        "a.txt",
        "% | {A}\n% --+--\n% | {b}",
        "{n}/{d}",
        "  ",
        "\n% | ",
    ),
];

/// The file's name, an entry of A and of b, a number, and the first index.
const ENTRIES: [(&str, &str, &str, &str, usize); 7] = [
    (
        "a.c",
        "t->A[{i}][{j}] = {x};\n",
        "t->b[{j}] = {x};\n",
        "RCONST({n}.0)/RCONST({d}.0)",
        0,
    ),
    (
        "a.hpp",
        "A({i},{j}) = {x}; ",
        "b({j}) = {x};\n",
        "as<Scalar>({n}*one/{d})",
        0,
    ),
    (
        "a.f",
        "      A{i}{j}={x}\n",
        "      B{j}={x}\n",
        "{n}.D0/\n     &  {d}.D0",
        1,
    ),
    (
        "a.jl",
        "a{i}{j} = {x}\n",
        "b{j} = {x}\n",
        "convert(T, {n} //\n {d})",
        1,
    ),
    ("a.txt", "a[{i},{j}]={x},\n", "b[{j}]={x},\n", "{n}/{d}", 1),
    (
        "a.txt",
        "a[{i},{j}] = {x}\n",
        "b[{j}] = {x}\n",
        "{n}/{d}",
        0,
    ),
    (
        "a.txt",
        "k j a[k,j]\n{i} {j} {x}\n",
        "k b[k]\n{j} {x}\n",
        "{n}/{d}",
        0,
    ),
];

fn layouts(a: &[Row], b: &Row) -> Vec<(&'static str, String)> {
    let lists = LISTS.map(|(name, text, number, between, rows)| {
        let a: Vec<String> = a.iter().map(|row| list(row, number, between)).collect();
        let text = text
            .replace("{s}", &b.len().to_string())
            .replace("{A}", &a.join(rows));
        (name, text.replace("{b}", &list(b, number, between)))
    });
    let entries = ENTRIES.map(|(name, in_a, in_b, number, first)| {
        let rows = a
            .iter()
            .map(|row| (in_a, row))
            .chain([(in_b, b)])
            .zip(first..);
        let written = rows.flat_map(|((text, row), i)| {
            row.iter().zip(first..).map(move |(x, j)| {
                let text = text
                    .replace("{i}", &i.to_string())
                    .replace("{j}", &j.to_string());
                text.replace("{x}", &list(&[*x], number, ""))
            })
        });
        (name, written.collect())
    });
    lists.into_iter().chain(entries).collect()
}

proptest! {
    #![proptest_config(crate::testing::seeded(64))]

    #[test]
    fn a_random_tableau_reads_back_equal(
        stages in 2..7usize,
        // Explicit, diagonally implicit, or full.
        reach in prop::sample::select(vec![0, 1, 9]),
        numbers in prop::collection::vec((1..40i32, any::<bool>(), 1..40i32), 42),
    ) {
        let mut numbers = numbers.iter().map(|&(n, is_negative, d)| Fraction::new(if is_negative { -n } else { n }, d));
        let mut row = |length: usize| -> Row {
            (0..stages).map(|j| numbers.next().filter(|_| j < length).unwrap_or_default()).collect()
        };
        let a: Vec<Row> = (0..stages).map(|i| row(i + reach)).collect();
        let mut b: Row = row(stages).iter().map(|it| Fraction::new(*it.numer(), 60)).collect();
        b[0] = Fraction::from(1) - b[1..].iter().sum::<Fraction>();
        let plain = |row: &Row| row.iter().map(Fraction::to_string).collect::<Vec<_>>().join(",");
        let expected = format!("{}; b {}", a.iter().map(plain).collect::<Vec<_>>().join("; "), plain(&b));
        for (name, text) in layouts(&a, &b) {
            prop_assert_eq!(&summary(name, &text), &expected, "{}", text);
        }
    }
}
