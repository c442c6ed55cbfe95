//! The page and copy counters ("Acknowledge Reply", "Page and Copy Counter Adjustments").

use nom::number::complete::be_u16;
use nom::{IResult, Parser};

/// How many pages have passed each station on a printer's paper path, modulo 65,536.
///
/// After a NACK, a host goes on with the first page that `received` does not count.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// The pages that were received and accepted.
    pub received: u16,
    /// Those that the host can no longer discard.
    pub committed: Station,
    /// Those that have passed the operator's view.
    pub operator_viewing: Station,
    /// Those that a paper jam can no longer spoil.
    pub jam_recovery: Station,
    /// Those in the stacker.
    pub stacked: Station,
}

/// The two counters of one station.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Station {
    /// The pages whose last copy has passed.
    pub pages: u16,
    /// The copies of pages that have passed, and that `pages` does not count yet.
    pub copies: u16,
}

impl Counters {
    /// The counters of a paper path on which every page has reached this one station.
    pub(super) fn all(station: Station) -> Self {
        Self {
            received: station.pages,
            committed: station,
            operator_viewing: station,
            jam_recovery: station,
            stacked: station,
        }
    }

    /// The form of four bytes, which has the stacker alone.
    pub(super) fn short(input: &[u8]) -> IResult<&[u8], Self, ()> {
        station.map(Self::all).parse(input)
    }

    /// The form of eighteen bytes.
    pub(super) fn long(input: &[u8]) -> IResult<&[u8], Self, ()> {
        let (rest, (received, committed, operator_viewing, jam_recovery, stacked)) =
            (be_u16, station, station, station, station).parse(input)?;
        Ok((rest, Self { received, committed, operator_viewing, jam_recovery, stacked }))
    }

    /// Appends the form of eighteen bytes.
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.extend(self.received.to_be_bytes());
        for station in [self.committed, self.operator_viewing, self.jam_recovery, self.stacked] {
            out.extend([station.pages, station.copies].map(u16::to_be_bytes).as_flattened());
        }
    }
}

fn station(input: &[u8]) -> IResult<&[u8], Station, ()> {
    (be_u16, be_u16).map(|(pages, copies)| Station { pages, copies }).parse(input)
}
