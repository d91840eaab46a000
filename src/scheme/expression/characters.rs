//! The characters that word processors and PDF files put in place of plain ones.

/// The plain character that this one stands for; `None` if it is invisible.
fn ascii_form(character: char) -> Option<char> {
    Some(match character {
        '\0'..='\x7f' => character,
        '−' | '‐' | '‑' | '‒' | '–' | '—' | '﹣' => '-',
        '×' | '·' | '⋅' | '∗' | '∙' => '*',
        '÷' | '⁄' | '∕' => '/',
        '‘' | '’' | '′' => '\'',
        '“' | '”' | '„' => '"',
        '│' | '┃' | '║' | '∣' | '¦' => '|',
        '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{2062}'
        | '\u{feff}' => return None,
        // The full-width forms.
        '！'..='～' => char::from_u32(character as u32 - 0xfee0)?,
        _ if character.is_whitespace() => ' ',
        _ => character,
    })
}

pub(crate) fn superscript(character: char) -> Option<char> {
    let mut pairs = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().zip("0123456789-+".chars());
    pairs.find_map(|(raised, plain)| (raised == character).then_some(plain))
}

pub(crate) fn vulgar_fraction(character: char) -> Option<&'static str> {
    let fractions = "1/2 1/3 2/3 1/4 3/4 1/5 2/5 3/5 4/5 1/6 5/6 1/7 1/8 3/8 5/8 7/8 1/9 1/10";
    let mut pairs = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒".chars().zip(fractions.split(' '));
    pairs.find_map(|(glyph, fraction)| (glyph == character).then_some(fraction))
}

/// The user's text for a message: short, and with nothing that a terminal would obey.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let shown = text.trim().chars().take(SHOWN);
    let shown: String = shown
        .map(|c| if c.is_control() { '\u{fffd}' } else { c })
        .collect();
    let more = if text.trim().chars().nth(SHOWN).is_some() {
        "…"
    } else {
        ""
    };
    format!("`{shown}{more}`")
}

pub(crate) fn in_ascii_forms(text: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    text.chars().filter_map(ascii_form).collect()
}
