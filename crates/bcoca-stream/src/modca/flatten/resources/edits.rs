//! Changes the resources, and the fields that give their types, as the copy reaches them.

use std::io::{Read, Seek, Write};

use super::Resources;
use super::typed::Typed;
use crate::fault::Faults;
use crate::modca::fields::Fields;
use crate::modca::flatten::replacement::POSITION_AND_TRIM;
use crate::modca::flatten::{Artist, Error};
use crate::modca::id::Id;
use crate::modca::rewrite::{Cursor, Source, Splicer};

pub(in crate::modca::flatten) struct Edits<'a, R> {
    resources: &'a Resources,
    fields: Fields<Cursor<'a, R>>,
    print_file: u64,
}

impl<'a, R: Read + Seek> Edits<'a, R> {
    pub(in crate::modca::flatten) fn new(source: &'a Source<R>, resources: &'a Resources) -> Self {
        Self { resources, fields: source.fields(), print_file: 0 }
    }

    /// Makes the changes that lie before `offset`, and returns how many objects it replaced.
    pub(in crate::modca::flatten) fn make_before(
        &mut self,
        offset: u64,
        artist: &mut Artist,
        splicer: &mut Splicer<'_, R, impl Write>,
    ) -> Result<u64, Error> {
        if self.resources.is_empty() {
            return Ok(0);
        }
        // The reader of the pages reports the same faults.
        let (mut replaced, faults) = (0, &mut Faults::default());
        while let Some(id) = self.fields.advance(faults) {
            let here = self.fields.current().offset;
            match id {
                _ if here >= offset => {
                    self.fields.put_back();
                    break;
                }
                Id::EPF => self.print_file += 1,
                // Pages that were written before the resources came could not use them.
                _ if splicer.next().is_none_or(|next| here < next.offset()) => {}
                Id::BRS | Id::IOB => self.retype(artist, splicer)?,
                Id::BBC => {
                    if let Some(replacement) = self.resources.replacement(here, artist) {
                        replacement.splice(here, splicer)?;
                        replaced += 1;
                    }
                }
                _ => {}
            }
        }
        self.fields.take_error().map_or(Ok(replaced), |error| Err(error.into()))
    }

    /// Gives a Begin Resource or an Include Object the new type of its resource. The mapping
    /// "position" is for bar codes alone.
    fn retype(
        &self,
        artist: &Artist,
        splicer: &mut Splicer<'_, R, impl Write>,
    ) -> Result<(), Error> {
        let field = self.fields.current();
        let typed = Typed::of(&field, self.print_file);
        if typed.is_bar_code() && self.resources.retyped.contains(&typed.key) {
            let code = typed.code_of(artist.form);
            let changes = [(typed.type_index, code), (typed.mapping_index, POSITION_AND_TRIM)];
            let changes = changes.into_iter().filter_map(|(index, byte)| Some((index?, byte)));
            splicer.go_to(field.offset, field.id)?;
            splicer.set_bytes(changes.map(|(at, byte)| (field.data_offset + at as u64, byte)))?;
        }
        Ok(())
    }
}
