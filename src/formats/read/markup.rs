//! The markup around a table in a manual or on a web page, turned into plain LaTeX.
//! Lines keep their numbers.

/// What reStructuredText, Doxygen, MediaWiki and HTML write, and what it stands for.
const SPELLINGS: [(&str, &str); 17] = [
    (":math:`", "$"),
    (".. math::", "$"),
    ("`", "$"),
    ("\\f[", "$"),
    ("\\f]", "$"),
    ("\\f$", "$"),
    ("&minus;", "-"),
    ("&#8722;", "-"),
    ("&ndash;", "-"),
    ("&radic;", "√"),
    ("&gamma;", "γ"),
    ("&frasl;", "/"),
    ("&nbsp;", " "),
    ("&#160;", " "),
    ("&amp;", "&"),
    ("{{sqrt|", "\\sqrt{{"),
    ("{{radic|", "\\sqrt{{"),
];

pub(super) fn has_table(text: &str) -> bool {
    text.contains("<table")
        || text
            .lines()
            .any(|line| line.trim_start_matches([':', ' ']).starts_with("{|"))
}

pub(super) fn as_latex(text: &str) -> String {
    let is_page = has_table(text) || text.contains("<math");
    let spellings = SPELLINGS
        .iter()
        .filter(|it| it.0 != "`" || text.contains(":math:"));
    let text = spellings.fold(text.to_owned(), |text, (markup, plain)| {
        text.replace(markup, plain)
    });
    if !is_page {
        return text;
    }
    let (mut latex, mut in_table, mut has_cell) = (String::new(), false, false);
    for line in without_tags(&text).lines() {
        let content = line.trim_start_matches([':', ' ']);
        match content.get(..2).unwrap_or(content) {
            "{|" => (in_table, has_cell, latex) = (true, false, latex + "\\begin{array}{}"),
            _ if !in_table => latex += line,
            "|}" => (in_table, latex) = (false, latex + "\\end{array}"),
            "|-" => (has_cell, latex) = (false, latex + "\\\\"),
            "|+" => {}
            _ if let Some(cells) = content.strip_prefix(['|', '!']) => {
                for cell in with_fractions(cells).replace("!!", "||").split("||") {
                    latex += if std::mem::replace(&mut has_cell, true) {
                        "&"
                    } else {
                        ""
                    };
                    // A cell's style stands before a single bar.
                    latex += cell.rsplit('|').next().unwrap_or(cell);
                }
            }
            _ => latex += line,
        }
        latex.push('\n');
    }
    latex
}

/// `{{sfrac|1|2}}` becomes `\frac{1}{2}`.
fn with_fractions(text: &str) -> String {
    let text = text.replace("{{sfrac|", "{{frac|");
    let mut pieces = text.split("{{frac|");
    let first = pieces.next().unwrap_or("").to_owned();
    pieces.fold(first, |text, piece| {
        text + "\\frac{{" + &piece.replacen('|', "}}{{", 1)
    })
}

fn without_tags(text: &str) -> String {
    let mut pieces = text.split('<');
    let (mut plain, mut has_cell) = (pieces.next().unwrap_or("").to_owned(), false);
    for piece in pieces {
        let (tag, after) = piece.split_once('>').unwrap_or(("", piece));
        plain += match tag.split_whitespace().next().unwrap_or("") {
            "table" => "\\begin{array}{}",
            "/table" => "\\end{array}",
            "tr" => {
                has_cell = false;
                "\\\\"
            }
            "td" | "th" if std::mem::replace(&mut has_cell, true) => "&",
            "math" | "/math" => "$",
            "sup" => "^{",
            "/sup" => "}",
            _ => "",
        };
        plain.extend(tag.matches('\n').chain([after]));
    }
    plain
}
