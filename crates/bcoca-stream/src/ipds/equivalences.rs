//! What local IDs stand for ("Load Font Equivalence", "Data Object Resource Equivalence").

use std::collections::BTreeMap;
use std::sync::Arc;

use nom::bytes::complete::take;
use nom::number::complete::{be_u16, u8};

use super::check::{Check, Problem};
use super::command::{Code, HOST_IDS, leading, word, wrong_length};

/// The size in points, where it is known, of the font that each local ID is mapped to.
#[derive(Debug, Clone, Default)]
pub(super) struct Fonts(Arc<BTreeMap<u8, Option<f64>>>);

impl Fonts {
    /// Adds the entries of a Load Font Equivalence.
    pub(super) fn load(&mut self, data: &[u8]) -> Result<(), Problem> {
        let (entries, []) = data.as_chunks::<16>() else {
            return Err(wrong_length(data, "a multiple of 16"));
        };
        for entry in entries {
            let (_, (local_id, host_id, _sequence_and_sets, typeface, width)) =
                leading(entry, (u8, be_u16, take(6_u8), be_u16, be_u16))?;
            if local_id == u8::MAX {
                return Err(Check::FontId.reject("a font local ID", local_id, "X'00' to X'FE'"));
            }
            host_assigned(host_id, Check::FontId)?;
            Arc::make_mut(&mut self.0).insert(local_id, points(typeface, width));
        }
        Ok(())
    }

    pub(super) fn get(&self, local_id: u8) -> Option<Option<f64>> {
        self.0.get(&local_id).copied()
    }
}

/// The size that a typeface ID (FGID) and a font width in 1440ths imply.
fn points(typeface: u16, width: u16) -> Option<f64> {
    /// The space of a fixed-pitch font, in thousandths of its em, is taken to be Courier's.
    const SPACE: u32 = 600;
    let width = u32::from(width);
    let em = match typeface {
        _ if width == 0 || width == 0xFFFF => return None,
        1..=749 | 3840..=4095 => 1000 * width / SPACE,
        2304..=3839 | 4096..=53247 | 61440..=65534 => 3 * width,
        53248..=61439 => width,
        _ => return None,
    };
    Some((f64::from(em) / 20.0).round().max(1.0))
}

/// The host-assigned ID of the resource that each image local ID is mapped to.
#[derive(Debug, Clone, Default)]
pub(super) struct Images(BTreeMap<u16, u16>);

impl Images {
    /// Replaces the entries by those of a DORE or DORE2, up to the first that is faulty.
    pub(super) fn load(&mut self, code: Code, mut data: &[u8]) -> Result<(), Problem> {
        /// In place of a host-assigned ID, it lengthens the internal ID of the entry before.
        const EXTENDER: u16 = 0xE47D;
        self.0.clear();
        let mut last_added = None;
        while !data.is_empty() {
            let (host_id, internal_id) = next_entry(code, &mut data)?;
            let extended = last_added.take();
            if host_id == EXTENDER && code == Code::DataObjectResourceEquivalence {
                self.0.retain(|&local_id, _| Some(local_id) != extended);
                continue;
            }
            host_assigned(host_id, Check::DataObjectId)
                .map_err(|it| it.with_cause(1).with_resource(host_id))?;
            let local_id = internal_id.try_into().ok().map(u16::from_be_bytes);
            last_added = local_id.filter(|local_id| !self.0.contains_key(local_id));
            self.0.extend(last_added.map(|local_id| (local_id, host_id)));
        }
        Ok(())
    }

    pub(super) fn get(&self, local_id: u16) -> Option<u16> {
        self.0.get(&local_id).copied()
    }
}

/// Takes one entry: its host-assigned ID, and its internal ID unless it is a font's.
fn next_entry<'a>(code: Code, data: &mut &'a [u8]) -> Result<(u16, &'a [u8]), Problem> {
    const DATA_OBJECT_POOL: u8 = 0x01;
    let short = code == Code::DataObjectResourceEquivalence;
    let (length, lengths) = if short {
        (data[0].into(), 0x03..=0xFD)
    } else {
        (word(data, 0).unwrap_or(0), 0x07..=0x7FFA)
    };
    let invalid = |cause| {
        let allowed = format_args!("{} to {}, within the command", lengths.start(), lengths.end());
        Check::EntryLength.reject("an entry's length", length, allowed).with_cause(cause)
    };
    if !lengths.contains(&length) {
        return Err(invalid(1));
    }
    let entry = data.split_off(..usize::from(length)).ok_or_else(|| invalid(2))?;
    if short {
        let (internal_id, (_length, host_id)) = leading(entry, (u8, be_u16))?;
        return Ok((host_id, internal_id));
    }
    let (internal_id, (_length, host_id, pool, _)) = leading(entry, (be_u16, be_u16, u8, be_u16))?;
    Ok((host_id, if pool == DATA_OBJECT_POOL { internal_id } else { &[] }))
}

/// The ID, if it is a valid host-assigned one.
pub(super) fn host_assigned(id: u16, check: Check) -> Result<u16, Problem> {
    if HOST_IDS.contains(&id) {
        Ok(id)
    } else {
        Err(check.reject("the host-assigned ID", id, "X'0001' to X'7EFF'"))
    }
}
