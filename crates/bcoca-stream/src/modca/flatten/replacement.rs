//! Puts a picture in the place of a bar code object, field by field.

use std::io::{Read, Seek, Write};

use super::Form;
use super::canvas::Picture;
use crate::modca::area::Position;
use crate::modca::id::Id;
use crate::modca::rewrite::{Error, Splicer};
use crate::modca::triplet::MAPPING_OPTION;

/// The mapping option that neither moves nor scales an image or graphics.
pub(super) const POSITION_AND_TRIM: u8 = 0x10;

/// The data of a Map Image Object or a Map Graphics Object: one repeating group of one triplet.
pub(super) const MAPPING: [u8; 5] = [0, 5, 3, MAPPING_OPTION, POSITION_AND_TRIM];

#[derive(Debug)]
pub(super) struct Replacement {
    pub(super) form: Form,
    pub(super) picture: Picture,
    /// The data of a new Object Area Position.
    pub(super) position: Option<[u8; Position::LENGTH]>,
}

impl Replacement {
    /// Replaces the sound bar code object at `offset`. Its name, its area, its comments and its
    /// metadata stay.
    pub(super) fn splice(
        &self,
        offset: u64,
        splicer: &mut Splicer<'_, impl Read + Seek, impl Write>,
    ) -> Result<(), Error> {
        let Self { form, picture, position } = self;
        splicer.go_to(offset, Id::BBC)?;
        let (mut in_metadata, mut data) = (false, Some(&picture.data));
        while let Some(span) = splicer.next() {
            let (id, is_last_segment) = (span.id(), span.is_last_segment());
            in_metadata = id == Id::BOC || in_metadata && id != Id::EOC;
            match (id, position) {
                (Id::BBC, _) => splicer.keep_as(form.counterpart(id))?,
                (Id::OBP, Some(position)) if !in_metadata => {
                    if is_last_segment {
                        splicer.add(id, position)?;
                    }
                    splicer.discard()?;
                }
                (Id::BDD, _) if is_last_segment => {
                    splicer.add(form.counterpart(Id::MBC), &MAPPING)?;
                    splicer.add(form.counterpart(id), &picture.descriptor)?;
                    splicer.discard()?;
                }
                (Id::MCF | Id::MCF1 | Id::MDR, _) if !in_metadata => splicer.discard()?,
                (Id::MBC | Id::BDD | Id::BDA, _) => splicer.discard()?,
                (Id::EBC, _) => {
                    if let Some(data) = data.take().filter(|data| !data.is_empty()) {
                        splicer.add(form.counterpart(Id::BDA), data)?;
                    }
                    splicer.keep_as(form.counterpart(id))?;
                    if is_last_segment {
                        break;
                    }
                }
                _ => splicer.keep()?,
            }
        }
        Ok(())
    }
}
