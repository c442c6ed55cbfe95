//! What keeps a field from becoming a bar code object.

/// Why no BSD and BSA can be built.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The page's units or extents are out of range.
    #[error("the page's units per unit base and its extents must each be 1 to 32767")]
    Page,
    /// The field's orientation is not a multiple of 90 degrees.
    #[error("the text orientation must be 0, 90, 180 or 270 degrees")]
    Orientation,
    /// A triplet has a length that its ID does not allow, or that overruns the list.
    #[error("the triplet at offset {offset} has an invalid length")]
    #[non_exhaustive]
    TripletLength {
        /// Where it begins in the list.
        offset: usize,
    },
    /// There is no X'69' triplet, so the field is not a bar code.
    #[error("there is no Bar Code Symbol Descriptor (X'69') triplet")]
    NoDescriptor,
    /// The X'69' triplet has only an ID, and no field before it on the page has defined that.
    #[error("bar code descriptor X'{id:04X}' is not defined on this page")]
    #[non_exhaustive]
    UndefinedDescriptor {
        /// The descriptor ID.
        id: u16,
    },
    /// The X'7B' triplets hold more or less than the type's special-function parameters, so that
    /// data would be taken for parameters or parameters for data.
    #[error("the X'7B' triplets hold {found} bytes, but this type's parameters take {needed}")]
    #[non_exhaustive]
    ParameterLength {
        /// How many bytes they hold.
        found: usize,
        /// How many the type takes, as far as those bytes tell.
        needed: usize,
    },
    /// Without its trailing blanks, the data has a length that no type of its family has.
    #[error("the data has {length} characters without its trailing blanks; allowed: {allowed}")]
    #[non_exhaustive]
    DataLength {
        /// The length that is left.
        length: usize,
        /// The lengths of the family, in words.
        allowed: &'static str,
    },
    /// A QR Code asks for one of the conversions X'04' to X'09', and the tables are not built in.
    #[error("QR Code conversions X'04' to X'09' need the `japanese` feature")]
    JapaneseFeature,
    /// The data of such a QR Code has a character that is undefined, cut short, or not in the
    /// character set that it is converted to.
    #[error(
        "the character at position {position} cannot be converted from CCSID {from} to CCSID {to}"
    )]
    #[non_exhaustive]
    Character {
        /// Where it begins in the field, from 0.
        position: usize,
        /// 1390 or 1399.
        from: u16,
        /// 943, 932 or 942.
        to: u16,
    },
}
