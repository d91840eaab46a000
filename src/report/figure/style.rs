//! Colours, dashes and markers. Series differ in form as well as in colour.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour(pub [u8; 3]);

impl Colour {
    pub const BLACK: Self = Self([0x1a, 0x1a, 0x1a]);
    pub const GREY: Self = Self([0x66, 0x66, 0x66]);
    pub const WHITE: Self = Self([0xff, 0xff, 0xff]);

    // Okabe and Ito's colours, which readers with any kind of colour vision can tell apart.
    pub const BLUE: Self = Self([0x00, 0x72, 0xb2]);
    pub const RED: Self = Self([0xd5, 0x5e, 0x00]);
    pub const GREEN: Self = Self([0x00, 0x9e, 0x73]);
    const PURPLE: Self = Self([0xcc, 0x79, 0xa7]);
    pub const ORANGE: Self = Self([0xe6, 0x9f, 0x00]);
    const SKY: Self = Self([0x56, 0xb4, 0xe9]);
    const CYCLE: [Self; 6] = [
        Self::BLUE,
        Self::RED,
        Self::GREEN,
        Self::PURPLE,
        Self::ORANGE,
        Self::SKY,
    ];

    /// For one of `count` things in order. Too many for the cycle run from dark to light.
    pub fn ordered(index: usize, count: usize) -> Self {
        if count <= Self::CYCLE.len() {
            return Self::CYCLE[index];
        }
        let part = 2.0 * index as f64 / (count - 1) as f64;
        if part < 1.0 {
            Self([0x1b, 0x1b, 0x78]).mixed(Self::GREEN, part)
        } else {
            Self::GREEN.mixed(Self([0xf0, 0xb8, 0x30]), part - 1.0)
        }
    }

    /// Shading is opaque, since some journals take no transparency.
    pub fn pale(self) -> Self {
        self.mixed(Self::WHITE, 0.84)
    }

    pub fn mixed(self, other: Self, part: f64) -> Self {
        Self(std::array::from_fn(|i| {
            (f64::from(self.0[i]) * (1.0 - part) + f64::from(other.0[i]) * part).round() as u8
        }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dash {
    Solid,
    Dashed,
    Dotted,
    Mixed,
}

impl Dash {
    /// The lengths of strokes and gaps in turn.
    pub(super) fn pattern(self) -> &'static [f64] {
        match self {
            Self::Solid => &[],
            Self::Dashed => &[8.0, 5.0],
            Self::Dotted => &[2.0, 4.0],
            Self::Mixed => &[10.0, 4.0, 2.0, 4.0],
        }
    }

    pub fn nth(index: usize) -> Self {
        [Self::Solid, Self::Dashed, Self::Mixed, Self::Dotted][index % 4]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    Disc,
    Square,
    Diamond,
    Triangle,
    Plus,
    Cross,
    Circle,
    /// Wide enough to go round another marker.
    Ring,
    /// For a value above the axis.
    Arrow,
}

impl Marker {
    pub fn nth(index: usize) -> Self {
        use Marker::*;
        [Disc, Square, Diamond, Triangle, Plus, Circle, Cross][index % 7]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Style {
    pub colour: Colour,
    pub line: Option<Dash>,
    pub width: f64,
    pub marker: Option<Marker>,
}

impl Style {
    pub fn line(colour: Colour, dash: Dash) -> Self {
        Self {
            colour,
            line: Some(dash),
            width: 1.9,
            marker: None,
        }
    }

    /// A thinner line, to hold the data against.
    pub fn guide(colour: Colour, dash: Dash) -> Self {
        Self {
            width: 1.2,
            ..Self::line(colour, dash)
        }
    }

    pub fn marks(colour: Colour, marker: Marker) -> Self {
        Self {
            marker: Some(marker),
            line: None,
            ..Self::line(colour, Dash::Solid)
        }
    }

    pub fn shading(colour: Colour) -> Self {
        Self {
            line: None,
            ..Self::line(colour.pale(), Dash::Solid)
        }
    }

    /// Joined markers. Six colours and seven markers give 42 styles before one repeats.
    pub fn nth(index: usize) -> Self {
        let colour = Colour::CYCLE[index % Colour::CYCLE.len()];
        Self {
            marker: Some(Marker::nth(index)),
            width: 1.5,
            ..Self::line(colour, Dash::Solid)
        }
    }
}
