//! The subsets of the architecture.

/// A level of BCOCA support (chapter 4). Each includes those before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Subset {
    /// What every receiver supports.
    Bcd1,
    /// What the MO:DCA IS/3 interchange set needs.
    Bcd2,
    /// All of the architecture.
    #[default]
    Full,
}
