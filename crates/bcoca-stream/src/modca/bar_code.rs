//! A bar code object as the data stream has it [Bar Code Objects].

use std::io::Read;

use bcoca_core::Bsd;

use super::area::{Descriptor, Position};
use super::environment::Mandatory;
use super::fields::{Field, Fields};
use super::fonts::Fonts;
use super::id::Id;
use super::images::ImageMapping;
use super::{limits, triplet};
use crate::fault::{Fault, FaultKind, Faults};
use crate::parts::Parts;

pub(super) const NOT_DRAWN: &str = "the bar code object is not drawn";

/// An object that is yet to be placed. One that stands on a page is read into a reused buffer.
#[derive(Debug, Clone, Default)]
pub(super) struct BarCode {
    pub(super) offset: u64,
    pub(super) descriptor: Mandatory<Descriptor>,
    pub(super) position: Mandatory<Position>,
    pub(super) bsd: Mandatory<Bsd>,
    pub(super) fonts: Fonts,
    pub(super) parts: Parts,
    /// Whether it reached its End field without damage.
    pub(super) is_whole: bool,
    /// The repeating groups of its Map Data Resource fields.
    data_resources: Vec<u8>,
}

impl BarCode {
    /// Reads from the current field, a BBC, to the end of the object.
    ///
    /// Damage ends it: the BDAs after that could be another object's, of another symbology.
    #[inline]
    pub(super) fn read<R: Read>(&mut self, fields: &mut Fields<R>, faults: &mut Faults) {
        self.clear(fields.current().offset);
        let mut in_environment = true;
        if triplet::is_encrypted(fields.current().data) {
            return self.skip_encrypted(fields, faults);
        }
        while let Some(id) = fields.advance(faults) {
            match id {
                _ if fields.follows_damage() => return fields.put_back(),
                Id::EBC => {
                    self.is_whole = true;
                    return;
                }
                Id::BDA => {
                    in_environment = false;
                    self.add_symbol(&fields.current(), faults);
                }
                // Metadata.
                Id::BOC => in_environment = false,
                Id::BOG | Id::EOG | Id::EOC => {}
                _ if self.is_ended_by(id) => {
                    fields.put_back();
                    break;
                }
                _ if in_environment => self.read_environment(&fields.current(), faults),
                _ => {}
            }
        }
        if !fields.follows_damage() {
            faults.push(Fault::unended(Id::BBC, self.offset, fields.position()));
        }
    }

    /// Its data would make a symbol of the ciphertext.
    #[cold]
    fn skip_encrypted<R: Read>(&mut self, fields: &mut Fields<R>, faults: &mut Faults) {
        let fault = fields.current().fault("begins an encrypted object");
        faults.push(fault.so("it is neither checked nor drawn").of_kind(FaultKind::Unchecked));
        (self.descriptor, self.position, self.bsd) =
            (Mandatory::Faulty, Mandatory::Faulty, Mandatory::Faulty);
        while let Some(id) = fields.advance(faults).filter(|&id| id != Id::EBC) {
            let is_inside = matches!(id, Id::BOG | Id::EOG | Id::BOC | Id::EOC | Id::BDD);
            if !is_inside && self.is_ended_by(id) {
                return fields.put_back();
            }
        }
    }

    fn clear(&mut self, offset: u64) {
        (self.offset, self.is_whole) = (offset, false);
        (self.descriptor, self.position, self.bsd) = Default::default();
        self.fonts.clear();
        self.parts.clear();
        self.data_resources.clear();
    }

    fn is_ended_by(&self, id: Id) -> bool {
        match id {
            Id::IOB | Id::IPO | Id::IPS => true,
            Id::BDD => !self.bsd.is_missing(),
            _ => id.is_begin_or_end(),
        }
    }

    #[inline]
    fn read_environment(&mut self, field: &Field<'_>, faults: &mut Faults) {
        match field.id {
            Id::OBD => {
                self.descriptor =
                    Mandatory::new(Descriptor::parse(field, faults), NOT_DRAWN, faults)
            }
            Id::OBP => {
                self.position = Mandatory::new(Position::parse(field, faults), NOT_DRAWN, faults)
            }
            Id::MBC => check_mapping(field, faults),
            Id::BDD => {
                let bsd = Bsd::parse(field.data).map_err(|short| {
                    let (length, needed) = (short.length, Bsd::LENGTH);
                    field.fault(format_args!("has {length} bytes of data, but needs {needed}"))
                });
                self.bsd = Mandatory::new(bsd, NOT_DRAWN, faults);
                self.parts.push(field.data_offset, field.data);
            }
            Id::MDR if self.data_resources.len() <= limits::PAGE_BYTES => {
                self.fonts.read(field);
                self.data_resources.extend_from_slice(field.data);
            }
            _ => self.fonts.read(field),
        }
    }

    #[inline]
    fn add_symbol(&mut self, field: &Field<'_>, faults: &mut Faults) {
        if self.bsd.is_missing() {
            let fault = field.fault(format_args!("comes before any {}", Id::BDD));
            self.bsd = Mandatory::new(Err(fault), NOT_DRAWN, faults);
        }
        // One that is over a page's limit is refused when it is placed, so the rest is of no use.
        if self.symbols() <= limits::SYMBOLS && self.data_bytes() <= limits::PAGE_BYTES {
            self.parts.push(field.data_offset, field.data);
        }
    }

    pub(super) fn symbols(&self) -> usize {
        self.parts.count().saturating_sub(1)
    }

    pub(super) fn data_bytes(&self) -> usize {
        self.parts.data_bytes() + self.data_resources.len()
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.parts.heap_bytes() + self.data_resources.capacity() + self.fonts.heap_bytes()
    }

    pub(super) fn images(&self) -> impl Iterator<Item = ImageMapping<'_>> {
        ImageMapping::in_groups(&self.data_resources)
    }
}

/// [Map Bar Code Object (MBC)]: a bar code is never scaled or trimmed.
#[inline]
fn check_mapping(field: &Field<'_>, faults: &mut Faults) {
    let group = triplet::groups(field.data).next().unwrap_or_default();
    if let Some(&[option @ 1..=u8::MAX, ..]) = triplet::find(group, triplet::MAPPING_OPTION) {
        let predicate =
            format_args!("has the mapping option X'{option:02X}', not X'00' (position)");
        faults.push(field.fault(predicate).so("position is used"));
    }
}
