use super::{json, latex, latex_math, latex_text, toml};
use crate::exact::Real;
use crate::formats::catalogue;
use crate::formats::read::parse;
use crate::scheme::definition::{Definition, Entry, Form};

/// Everything that a definition says, but not how its entries are spelt.
fn content(definition: &Definition) -> String {
    fn list<T: std::fmt::Debug>(entries: &[Entry<T>]) -> Vec<String> {
        entries
            .iter()
            .map(|it| format!("{:?} ± {:.6e}", it.value, it.rounding))
            .collect()
    }
    let form = match &definition.form {
        Form::Tableau(tableau) => {
            let is_sum = |(row, c): (&Vec<Entry>, &Entry)| {
                c.rounding == 0.0 && c.value == row.iter().map(|it| &it.value).sum::<Real>()
            };
            let c = tableau
                .c
                .as_deref()
                .filter(|c| !tableau.a.iter().zip(*c).all(is_sum));
            let a: Vec<_> = tableau.a.iter().map(|row| list(row)).collect();
            format!(
                "{a:?} {:?} {:?} {:?}",
                list(&tableau.b),
                tableau.b_embedded.as_deref().map(list),
                c.map(list)
            )
        }
        Form::Function(form) => format!(
            "{:?} {:?} {:?}",
            list(std::slice::from_ref(&form.r)),
            list(&form.p),
            list(&form.c)
        ),
    };
    format!(
        "{:?} {:?} {:?} {form}",
        definition.name, definition.source, definition.order
    )
}

#[test]
fn nothing_is_lost_in_any_format() {
    let awkward = [
        r#"name = "a \"b\" \\end{array} 50% & $r = 2$ {\n\u2028\u007f θ"
           source = "% order = 9"
           A = [["1.2345e-20", "-(1 + 2)*3/4/5"], ["12345e-5", "2*1234567890123/9876543210987 - -1"]]
           b = ["1234.50", "2*cos(pi/7)^2/(1 + 3^(1/2))^-2"]
           b_embedded = [45000, "1.0000e4"]"#,
        r#"name = "r = 5"
           order = 2
           r = "(1 + 0.20967*z + z*z/1000)/(1 - 1234567890123*z^2/9876543210987)"
           p = ["1/(2*(1 - sqrt(2)*z)^2)", "-z"]
           c = ["1/3", 0.66667]"#,
        "r = '1/(1 - z)'",
        "A = [[0, 0], [0, 0]]\nb = [0, 0]",
    ];
    for text in catalogue::names()
        .filter_map(catalogue::text)
        .chain(awkward)
    {
        let original = parse(text.as_bytes(), "a.toml").unwrap();
        for (name, written) in [
            ("a.toml", toml(&original)),
            ("a.json", json(&original)),
            ("a.tex", latex(&original)),
        ] {
            let again = parse(written.as_bytes(), name)
                .unwrap_or_else(|error| panic!("{error}\n{written}"));
            assert_eq!(content(&again), content(&original), "{written}");
        }
    }
}

#[test]
fn a_small_decimal_stays_one_number_through_latex() {
    let original = parse(b"A = [['-1.2345e-20']]\nb = ['1/2*1e3']\nc = [0]", "a.toml").unwrap();
    let again = parse(latex(&original).as_bytes(), "a.tex").unwrap();
    assert_eq!(toml(&again), toml(&original));
}

#[test]
fn entries_are_typeset_as_in_a_paper() {
    assert_eq!(
        latex_math("(10 - 7*sqrt(5))/60"),
        r"\frac{10 - 7\sqrt{5}}{60}"
    );
    assert_eq!(
        latex_math("1 - 3*z/4 + z^2/4"),
        r"1 - \frac{3z}{4} + \frac{z^{2}}{4}"
    );
    assert_eq!(
        latex_math("-cos(pi/18)"),
        r"-\cos\left(\frac{\pi}{18}\right)"
    );
}

#[test]
fn text_stays_text() {
    assert_eq!(
        latex_text("\\input{x} & 5%\n$θ"),
        r"\textbackslash{}input\textbraceleft{}x\textbraceright{} \& 5\% \$\ensuremath{\theta}"
    );
}

#[test]
fn greek_and_accented_letters_stay_letters() {
    assert_eq!(
        super::latex_text("Ωπ Dvořák Erdős ş"),
        r"\ensuremath{\Omega}\ensuremath{\pi} Dvo\v{r}ák Erd\H{o}s \c{s}"
    );
}
