//! The triplets of an LND, RCD or XMD that bear on its bar code.

use bcoca_core::Bsd;

use super::Error;
use crate::triplet::{COLOR_SPECIFICATION, Triplet, triplets};

const SYMBOL_DESCRIPTOR: u8 = 0x69;
const ADDITIONAL_PARAMETERS: u8 = 0x7B;

/// What a descriptor ID stands for. The BSD has no units or extents yet.
#[derive(Debug, Clone, Copy)]
pub(super) struct Definition {
    pub(super) flags: u8,
    pub(super) bsd: Bsd,
}

#[derive(Debug)]
pub(super) struct Triplets<'a> {
    pub(super) id: u16,
    pub(super) definition: Option<Definition>,
    /// Those of all X'7B' triplets, joined.
    pub(super) parameters: Vec<u8>,
    /// The whole triplet, or nothing.
    pub(super) color: &'a [u8],
}

impl<'a> Triplets<'a> {
    /// Of X'69' and of X'4E', only the first counts.
    pub(super) fn parse(list: &'a [u8]) -> Result<Self, Error> {
        let (mut descriptor, mut color, mut parameters) = (None, None, Vec::new());
        let mut triplets = triplets(list);
        while !triplets.rest().is_empty() {
            let invalid = Error::TripletLength { offset: list.len() - triplets.rest().len() };
            let Triplet(triplet) = triplets.next().ok_or(invalid)?;
            match *triplet {
                [_, SYMBOL_DESCRIPTOR, ..] if descriptor.is_some() => {}
                [4 | 18, SYMBOL_DESCRIPTOR, high, low, ref rest @ ..] => {
                    descriptor = Some((u16::from_be_bytes([high, low]), definition(rest)));
                }
                [4..=254, ADDITIONAL_PARAMETERS, _, ref more @ ..] => {
                    parameters.extend_from_slice(more)
                }
                [_, COLOR_SPECIFICATION, ..] => color = color.or(Some(triplet)),
                [_, SYMBOL_DESCRIPTOR | ADDITIONAL_PARAMETERS, ..] => {
                    return Err(invalid);
                }
                _ => {}
            }
        }
        let (id, definition) = descriptor.ok_or(Error::NoDescriptor)?;
        Ok(Self { id, definition, parameters, color: color.unwrap_or_default() })
    }
}

/// Bytes 4-17 of X'69': the flags of the BSA, then bytes 10-22 of the BSD.
fn definition(bytes: &[u8]) -> Option<Definition> {
    let (&flags, fields) = bytes.split_first()?;
    Some(Definition { flags, bsd: Bsd::parse(&[&[0; 10], fields].concat()).ok()? })
}
