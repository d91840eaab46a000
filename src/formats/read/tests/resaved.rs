//! The same file as other programs and systems save it.

use super::{FIXTURES, SDIRK, parse, summary};

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut copies = vec![marked.clone().into_bytes()];
    for text in [text, &marked] {
        copies.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        copies.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        copies.push(
            text.chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        );
    }
    copies
}

#[test]
fn every_format_gives_the_same_scheme_however_it_is_saved() {
    for (name, text) in FIXTURES {
        let retyped = [
            text.to_string(),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', "  \n"),
            text.replace(" -", " −").replace("\"-", "\"−"),
            text.replace(' ', "\u{a0}"),
            text.trim_end().to_owned(),
            format!("\n\n{text}\n\n"),
        ];
        for copy in retyped
            .map(String::into_bytes)
            .into_iter()
            .chain(encodings(text))
        {
            let shown = String::from_utf8_lossy(&copy);
            assert_eq!(summary(name, &copy), SDIRK, "{name}:\n{shown}");
            assert_eq!(
                summary("pasted", &copy),
                SDIRK,
                "{name} without its name:\n{shown}"
            );
        }
    }
}

#[test]
fn latin_1_keeps_its_letters() {
    let definition = parse(
        b"name = \"N\xf8rsett\"\nA = [[\"\xbd\"]]\nb = [1]",
        "old.toml",
    )
    .unwrap();
    assert_eq!(definition.name.unwrap(), "Nørsett");
}

#[test]
fn bare_numbers_keep_all_their_digits() {
    let expected = "100000000000000000000001/1000000000000000000000000; b 1";
    assert_eq!(
        summary("a.toml", "A = [[0.100000000000000000000001]]\nb = [1]"),
        expected
    );
    assert_eq!(
        summary(
            "a.json",
            r#"{"A": [[1.00000000000000000000001e-1]], "b": [1]}"#
        ),
        expected
    );
}

#[test]
fn an_unknown_encoding_is_named() {
    // Russian in Windows-1251, and Japanese in Shift JIS, whose second byte here is a backslash.
    let definition = parse(b"name = \"\xd0\xe0\xe4\xee\"\nA = [[1]]\nb = [1]", "a.toml").unwrap();
    assert_eq!(definition.warnings[0].code, "encoding");
    let refusal = summary(
        "a.toml",
        b"name = \"\x83\x89\x95\x5c\"\nA = [[1,]]\nb = [1]",
    );
    assert!(
        refusal.contains("line 1 is in an encoding")
            && refusal.contains("fix: save the file as UTF-8"),
        "{refusal}"
    );
    assert!(
        parse(b"name = \"Kv\xe6rn\xf8\"\nA = [[1]]\nb = [1]", "a.toml")
            .unwrap()
            .warnings
            .is_empty()
    );
}
