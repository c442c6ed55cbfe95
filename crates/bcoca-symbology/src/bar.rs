//! The bars of the postal codes.

/// One bar of a height-modulated symbol.
///
/// POSTNET and PLANET have two states: [`Full`](Self::Full), and [`Descender`](Self::Descender) for
/// the short bar, which stands on the base line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bar {
    /// The middle part alone.
    Tracker = 0,
    /// The middle and upper parts.
    Ascender = 1,
    /// The middle and lower parts.
    Descender = 2,
    /// The whole height.
    Full = 3,
}

impl Bar {
    /// The letter that postal specifications use: `T`, `A`, `D` or `F`.
    pub const fn letter(self) -> char {
        match self {
            Self::Tracker => 'T',
            Self::Ascender => 'A',
            Self::Descender => 'D',
            Self::Full => 'F',
        }
    }
}
