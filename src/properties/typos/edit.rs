//! A change to one entry of a table, and how plausible it is as the undoing of a slip.

use std::fmt;

use crate::exact::{Real, Rounding};
use crate::scheme::definition::{Entry, Tableau};
use crate::scheme::table::{Coefficient, Table};

/// Counted from 0, and shown from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    A(usize, usize),
    B(usize),
    C(usize),
    Embedded(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::A(i, j) => write!(f, "A[{},{}]", i + 1, j + 1),
            Self::B(i) => write!(f, "b[{}]", i + 1),
            Self::C(i) => write!(f, "c[{}]", i + 1),
            Self::Embedded(i) => write!(f, "b_embedded[{}]", i + 1),
        }
    }
}

impl Place {
    /// The table must have the place.
    pub fn of(self, table: &mut Table) -> &mut Coefficient {
        match self {
            Self::A(i, j) => &mut table.a[i][j],
            Self::B(i) => &mut table.b[i],
            Self::C(i) => &mut table.c.get_or_insert_default()[i],
            Self::Embedded(i) => &mut table.b_embedded.get_or_insert_default()[i],
        }
    }

    fn entry(self, tableau: &Tableau) -> &Entry {
        match self {
            Self::A(i, j) => &tableau.a[i][j],
            Self::B(i) => &tableau.b[i],
            Self::C(i) => &tableau.c.as_deref().unwrap_or_default()[i],
            Self::Embedded(i) => &tableau.b_embedded.as_deref().unwrap_or_default()[i],
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub place: Place,
    pub new: Coefficient,
}

/// The table with the edits made.
pub(super) fn apply(edits: &[Edit], table: &Table) -> Table {
    let mut table = table.clone();
    for edit in edits {
        *edit.place.of(&mut table) = edit.new.clone();
    }
    table
}

fn places(text: &str) -> Option<u32> {
    let (_, digits) = text.split_once('.')?;
    digits
        .bytes()
        .all(|it| it.is_ascii_digit())
        .then_some(digits.len() as u32)
}

impl Edit {
    /// The places after the point that rounding leaves certain.
    fn sure_places(&self) -> u32 {
        (-self.new.radius.log10()).clamp(1.0, 80.0) as u32
    }

    /// The new value in the style of the old one.
    fn text(&self, tableau: &Tableau) -> String {
        let (value, old) = (&self.new.value, &self.place.entry(tableau).text);
        if self.new.is_negligible() {
            return "0".to_owned();
        }
        if self.new.radius == 0.0 {
            return if places(old).is_some() {
                value.to_plain()
            } else {
                value.to_string()
            };
        }
        let sure = self.sure_places();
        let wanted = places(old).filter(|it| *it >= sure).unwrap_or(sure + 3);
        value.to_decimal(wanted, Rounding::Nearest)
    }

    /// About the number of wrong keystrokes that would turn the new value into the old.
    pub fn slips(&self, tableau: &Tableau) -> usize {
        const MOST_CHARACTERS: usize = 200;
        let old = self.place.entry(tableau);
        let (written, meant) = if self.new.radius > 0.0 {
            let digits = |value: &Real| value.to_decimal(self.sure_places(), Rounding::Nearest);
            (digits(&old.value), digits(&self.new.value))
        } else if places(&old.text).is_some() {
            (old.value.to_plain(), self.new.value.to_plain())
        } else {
            (old.value.to_string(), self.new.value.to_string())
        };
        let cut = |text: &str| text.chars().take(MOST_CHARACTERS).collect::<String>();
        let keystrokes = strsim::osa_distance(&cut(&written), &cut(&meant));
        // A zero above the diagonal is hardly ever a lost coefficient.
        let fills_a_zero = matches!(self.place, Place::A(i, j) if i <= j) && old.value.is_zero();
        // A diagonal is often one number repeated.
        let is_on_diagonal = |value: &Real, i: usize| {
            let mut others = (0..tableau.b.len())
                .filter(|&k| k != i)
                .map(|k| &tableau.a[k][k].value);
            !value.is_zero() && others.any(|it| (it - value).to_f64().abs() <= self.new.radius)
        };
        match self.place {
            Place::A(i, j) if i == j && is_on_diagonal(&old.value, i) => 2 * keystrokes + 5,
            Place::A(i, j) if i == j && is_on_diagonal(&self.new.value, i) => 1,
            _ => 2 * keystrokes + if fills_a_zero { 5 } else { 0 },
        }
    }

    /// For example `A[6,3] should be -3544/2565, not -3554/2565`.
    pub fn advice(&self, tableau: &Tableau) -> String {
        let about = if self.new.radius > 0.0 && !self.new.is_negligible() {
            "about "
        } else {
            ""
        };
        format!(
            "{} should be {about}{}, not {}",
            self.place,
            self.text(tableau),
            self.place.entry(tableau).text
        )
    }
}
