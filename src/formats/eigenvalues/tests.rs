use num_complex::Complex64;
use proptest::prelude::*;

use super::parse;

fn read(text: impl AsRef<[u8]>) -> Vec<(f64, f64)> {
    let list = parse(text.as_ref())
        .unwrap_or_else(|error| panic!("{error}\n{}", text.as_ref().escape_ascii()));
    list.iter().map(|it| (it.re, it.im)).collect()
}

fn numpy(header: &str, parts: &[f64]) -> Vec<u8> {
    let start = [
        super::saved::NUMPY,
        &[1, 0, header.len() as u8, 0],
        header.as_bytes(),
    ]
    .concat();
    start
        .into_iter()
        .chain(parts.iter().flat_map(|it| it.to_le_bytes()))
        .collect()
}

#[test]
fn one_complex_list_in_every_layout() {
    let wanted = [(0.5, -7.0), (2.25, 30.0), (12.0, 0.0)];
    for text in [
        "0.5 -7\n2.25 30\n12 0\n",
        "# real imag\n5e-1\t-7.0\n2.25\t3.0D+01\n\n12\t0",
        " (5.0e-01-7.0e+00j)\n (2.25e+00+3.0e+01j)\n (1.2e+01+0.0e+00j)\n",
        "(0.5+-7j)\n(2.25+30j)\n(12+0j)",
        "[ 0.5  -7.j  2.25+30.j\n 12.   +0.j]",
        "array([ 0.5 -7.j,  2.25+30.j, 12.  +0.j], dtype=complex64)",
        "0.5-7i,2.25+30i,12\r\n",
        "lambda =\n\n   0.5000 - 7.0000i\n   2.2500 +30.0000i\n  12.0000 + 0.0000i\n",
        "lambda = [0.5-7i;2.25+30i;12];",
        "3-element Vector{ComplexF64}:\n  0.5 - 7.0im\n 2.25 + 30.0im\n 12.0 + 0.0im\n",
        "ComplexF64[0.5 - 7.0im, 2.25 + 30.0im, 12.0 + 0.0im]",
        "\u{feff}Re;Im\n0,5;−7\n2,25;30\n12;0\n;\n",
        "Spectrum of the duct\n\"imag\",\"real\"\n\"-7\",\"0,5\"\n\"30\",\"2,25\"\n\"0\",\"12\"",
        "k,Re(λ),Im(λ),abs\n1,0.5,-7,7.02\n2,2.25,30,30.08\n3,12,0,12",
        ",0\n0,(0.5-7j)\n1,(2.25+30j)\n2,(12+0j)",
        "im,re\n[1/s],-\n-7,0.5\n30,2.25\n0,12",
        "1 0.5 -7\n2 2.25 30\n3 12 0",
        "[[0.5, -7], [2.25, 30], [12, 0]]",
        "(0.5,-7)\n(2.25,30)\n(12,0)",
        "%%MatrixMarket matrix array complex general\n%\n3 1\n0.5 -7\n2.25 30\n12 0",
        "%%MatrixMarket matrix array real general\n3 2\n0.5\n2.25\n12\n-7\n30\n0",
        "%%MatrixMarket matrix coordinate complex general\n3 3 3\n1 1 0.5 -7\n2 2 2.25 30\n3 3 12 0",
    ] {
        assert_eq!(read(text), wanted, "{text}");
    }
    let parts = [0.5, -7.0, 2.25, 30.0, 12.0, 0.0];
    for header in [
        "{'descr': '<c16', 'fortran_order': False, 'shape': (3,), }",
        "{'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }",
    ] {
        assert_eq!(read(numpy(header, &parts)), wanted);
    }
}

#[test]
fn one_real_list_in_every_layout() {
    for text in [
        "0.5\n2.25\n12",
        "0.5,2.25,12",
        "[ 0.5   2.25\n 12.  ]",
        "0,5\n2,25\n12",
        "lambda\n0,5\n2,25\n12,0",
        "mode,eigenvalue\n1,0.5\n2,2.25\n3,12",
        "%%MatrixMarket matrix coordinate real general\n3 1 3\n1 1 0.5\n2 1 2.25\n3 1 12",
    ] {
        assert_eq!(read(text), [(0.5, 0.0), (2.25, 0.0), (12.0, 0.0)], "{text}");
    }
    assert_eq!(read("real,imag\n1,5\n2,25"), [(1.0, 5.0), (2.0, 25.0)]);
    assert_eq!(read("-1e-17+3j\n-2e-16-3j")[0], (-1e-17, 3.0));
}

#[test]
fn a_doubtful_list_gets_its_cause() {
    for (text, cause) in [
        ("", "no eigenvalue"),
        ("1\nnan\n", "line 2: this value is NaN"),
        ("NaN+NaNi\n1", "line 1: this value is NaN"),
        ("re;im\n1;2\n#NUM!;3", "line 3: this value is NaN"),
        ("1\nInf", "infinite"),
        ("1.5,2\n-,3", "line 2: `-` is not a number"),
        ("re,im\nn/a,2\n1.5,3", "line 2: this value is NaN"),
        ("re,im\nabout 1,2\n1.5,3", "line 2: `about` is not a number"),
        ("re,im\n0.5,\n1.5,", "imaginary parts is empty"),
        ("-1\n-4+2i\n0", "left half-plane"),
        ("0,5\n2,25", "decimal comma"),
        ("1 0.5\n2 2.25", "may count the rows"),
        ("0.5 2", "two real eigenvalues"),
        ("0.5 2\n3", "line 2: this line has 1 numbers"),
        ("0.5 2 3\n4 5 6", "3 columns"),
        ("abs,phase\n2.5,0.1\n3.5,0.2", "a modulus and an angle"),
        ("[1. 2. ... 9.]", "leaves values out"),
        ("   1.0e+03 *\n 0.0012\n 1.2000", "common factor"),
        ("1.2.3\n4", "line 1: `1.2.3` is not a number"),
        (
            "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4",
            "--matrix",
        ),
        (
            "%%MatrixMarket matrix array real general\n3 1\n1\n2",
            "its header says 3 × 1",
        ),
    ] {
        let error = parse(text.as_bytes()).expect_err(text).to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn a_printed_list_reads_back(list in prop::collection::vec((1e-9..1e9, -1e9..1e9_f64), 3..9), layout in 0..4) {
        let line = |&(re, im): &(f64, f64)| match layout {
            0 => format!("{re:e} {im:e}\n"),
            1 => format!(" ({re:e}{im:+e}j)\n"),
            2 => format!("{re};{im}\n").replace('.', ","),
            _ => format!("{re} {} {}im\n", if im < 0.0 { '-' } else { '+' }, im.abs()),
        };
        prop_assert_eq!(read(list.iter().map(line).collect::<String>()), list);
    }

    #[test]
    fn any_text_gives_finite_numbers_or_an_error(text in "(%%MatrixMarket coordinate\n)?[-+0-9.,;eij\\[\\]() \n#λ=]{0,40}") {
        prop_assert!(parse(text.as_bytes()).iter().flatten().all(|it: &Complex64| it.is_finite()));
    }
}
