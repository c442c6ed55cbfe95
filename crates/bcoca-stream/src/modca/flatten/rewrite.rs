//! Walks the structured fields, and tells the splicer what changes.

use std::io::{Read, Seek, Write};

use bcoca_core::Point;
use byteorder::{BigEndian, ByteOrder};

use super::artist::Artist;
use super::cursor::Cursor;
use super::notice::{self, Notify};
use super::pages::Pages;
use super::resources::{Resources, Typed};
use super::splice::{POSITION_AND_TRIM, Replacement, Splicer};
use super::{Error, Notice, Reason};
use crate::fault::Faults;
use crate::modca::area::Position;
use crate::modca::bar_code::BarCode;
use crate::modca::fields::Fields;
use crate::modca::id::Id;
use crate::modca::measure::Pair;

pub(super) struct Rewriter<'a, R, W> {
    pub(super) fields: Fields<Cursor<'a, R>>,
    pub(super) pages: Pages<Cursor<'a, R>>,
    pub(super) splicer: Splicer<'a, R, W>,
    pub(super) resources: Resources,
    pub(super) artist: Artist,
    pub(super) notify: &'a mut Notify<'a>,
}

impl<R: Read + Seek, W: Write> Rewriter<'_, R, W> {
    /// Returns how many objects were replaced.
    pub(super) fn run(mut self) -> Result<u64, Error> {
        // The reader of the pages reports the same faults.
        let (mut bar_code, faults) = (BarCode::default(), &mut Faults::default());
        let (mut print_file, mut replaced) = (0, 0);
        while let Some(id) = self.fields.advance(faults) {
            match id {
                Id::EPF => print_file += 1,
                Id::BRS | Id::IOB if !self.resources.is_empty() => self.retype(print_file)?,
                Id::BBC => {
                    bar_code.read(&mut self.fields, faults);
                    replaced += u64::from(if self.resources.holds(bar_code.offset) {
                        self.resource_object(&bar_code)?
                    } else {
                        self.page_object(&bar_code)?
                    });
                }
                _ => {}
            }
        }
        self.fields.take_error().map_or(Ok(()), Err)?;
        self.pages.reach(u64::MAX, &self.resources, &mut self.artist, self.notify)?;
        self.splicer.finish()?;
        Ok(replaced)
    }

    /// Gives a Begin Resource or an Include Object the new type of its resource. The mapping
    /// "position" is for bar codes alone.
    fn retype(&mut self, print_file: u64) -> Result<(), Error> {
        let field = self.fields.current();
        let typed = Typed::of(&field, print_file);
        if typed.is_bar_code() && self.resources.is_retyped(&typed.key) {
            let code = typed.code_of(self.artist.form);
            for (index, byte) in
                [(typed.type_index, code), (typed.mapping_index, POSITION_AND_TRIM)]
            {
                if let Some(index) = index {
                    self.splicer.patch(field.data_offset + index as u64, byte)?;
                }
            }
        }
        Ok(())
    }

    fn resource_object(&mut self, bar_code: &BarCode) -> Result<bool, Error> {
        let Some(picture) = self.resources.picture(bar_code.offset) else { return Ok(false) };
        let replacement = Replacement { form: self.artist.form, picture, position: None };
        self.splicer.replace(bar_code.offset, &replacement)?;
        Ok(true)
    }

    fn page_object(&mut self, bar_code: &BarCode) -> Result<bool, Error> {
        let Self { fields, pages, splicer, resources, artist, notify } = self;
        let Some((page, placed)) = pages.reach(bar_code.offset, resources, artist, notify)? else {
            return Ok(false);
        };
        notice::exceptions(Some(page), placed, notify);
        if !artist.is_wanted(placed) {
            return Ok(false);
        }
        let moved = artist.blank(&placed.object, bar_code).and_then(|(content, corner)| {
            Some((with_content(bar_code.position.sound()?, content)?, corner))
        });
        let (position, corner) = moved.unzip();
        let picture = if fields.has_reached(Id::EBC) {
            artist.draw(placed, corner.unwrap_or(Point::default()))
        } else {
            Err(Reason::Damaged)
        };
        match &picture {
            Ok(picture) => splicer
                .replace(bar_code.offset, &Replacement { form: artist.form, picture, position })?,
            Err(reason) => notify(Notice::left(Some(page), bar_code.offset, *reason)),
        }
        Ok(picture.is_ok())
    }
}

/// The data of an Object Area Position, with another content offset.
fn with_content(position: &Position, [x, y]: Pair) -> Option<[u8; Position::LENGTH]> {
    let mut data = position.data?;
    BigEndian::write_i24(&mut data[13..], x);
    BigEndian::write_i24(&mut data[16..], y);
    Some(data)
}
