//! The exception conditions, with their standard actions and their place in IPDS.

mod table;

use core::fmt;

pub use table::Condition;
use table::ROWS;

struct Row {
    condition: Condition,
    code: u16,
    meaning: &'static str,
    substitute: Option<&'static str>,
    response: IpdsResponse,
}

impl Condition {
    /// All of them, by rising code.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        ROWS.iter().map(|row| row.condition)
    }

    /// The condition with this code: `0x0F07` for EC-0F07.
    pub fn from_code(code: u16) -> Option<Self> {
        Self::all().find(|condition| condition.code() == code)
    }

    /// The two bytes after `EC-`.
    pub const fn code(self) -> u16 {
        self.row().code
    }

    /// What raises it, in a sentence.
    pub const fn meaning(self) -> &'static str {
        self.row().meaning
    }

    /// What a receiver does about it, in a phrase.
    pub const fn standard_action(self) -> &'static str {
        match self.row().substitute {
            Some(substitute) => substitute,
            None => "terminate the bar code object",
        }
    }

    /// Whether the standard action ends the object rather than carrying on with a substitute.
    pub const fn terminates(self) -> bool {
        self.row().substitute.is_none()
    }

    /// The IPDS exception ID of Table 40.
    pub const fn ipds_id(self) -> IpdsId {
        let [high, low] = self.code().to_be_bytes();
        IpdsId(match self {
            Self::UnitBase | Self::UnitsPerBase | Self::Extent => [0x02, high, low],
            Self::Character => [0x08, high, low],
            _ => [0x04, high, low],
        })
    }

    /// What an IPDS printer does in place of the standard action.
    pub const fn ipds_response(self) -> IpdsResponse {
        self.row().response
    }

    const fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "EC-{:04X}", self.code())
    }
}

/// An IPDS exception ID: sense bytes 0, 1 and 19. `Display` writes six hex digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct IpdsId(pub [u8; 3]);

impl fmt::Display for IpdsId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02X}"))
    }
}

/// The alternate exception action (AEA) and page continuation action (PCA) of a condition, from
/// chapter 16 of the IPDS Reference. `Display` describes them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum IpdsResponse {
    /// Both actions substitute a value, as the standard action does.
    Substitute,
    /// No AEA; the PCA skips to the End command.
    SkipObject,
    /// No AEA; the PCA drops this Write Bar Code command and takes the next.
    SkipSymbol,
    /// No AEA; the PCA makes the symbol unscannable and takes the next command.
    OutOfBounds,
    /// A font that is mapped but not activated is substituted; otherwise the page ends.
    Font,
    /// Neither action exists, so the page ends.
    EndPage,
}

impl fmt::Display for IpdsResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Substitute => "the AEA and the PCA both substitute as the standard action does",
            Self::SkipObject => "no AEA; the PCA skips to the End command",
            Self::SkipSymbol => "no AEA; the PCA drops this symbol and goes on with the next",
            Self::OutOfBounds => {
                "no AEA; the PCA leaves the symbol unscannable and goes on with the next"
            }
            Self::Font => "a mapped font that is not activated is substituted; else the page ends",
            Self::EndPage => "no AEA and no PCA; the page ends",
        })
    }
}
