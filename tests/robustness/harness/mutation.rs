//! Mutates one part of an input and mends its length, so that the change gets past the framing.

use fastrand::Rng;

use super::{Setting, Target, jobs, object_input, object_parts, transport};

impl Target {
    /// A variant of `input`. `vary` makes the changes to single bytes.
    pub(crate) fn mutated(
        self,
        input: &[u8],
        rng: &mut Rng,
        vary: impl FnOnce(&mut Vec<u8>),
    ) -> Vec<u8> {
        let (&setting, bytes) = input.split_first().unwrap_or((&0, &[]));
        let setting = Setting(if rng.u8(..8) == 0 { rng.u8(..) } else { setting });
        let (bsd, bsa) = object_parts(bytes);
        let stream = match self {
            Self::Bsd => return object_input(setting, &varied(bsd, vary), bsa),
            Self::Bsa => return object_input(setting, bsd, &varied(bsa, vary)),
            // The framing is under test too.
            _ if rng.u8(..8) == 0 => varied(bytes, vary),
            Self::Modca => with_changed_record(bytes, CARRIAGE_CONTROL, rng, vary),
            Self::Ipds => with_changed_record(bytes, &[], rng, vary),
            Self::Ppd => with_changed_transport(bytes, rng, vary),
        };
        [vec![setting.0], stream].concat()
    }
}

pub(crate) const CARRIAGE_CONTROL: &[u8] = &[0x5A];

fn varied(bytes: &[u8], vary: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    vary(&mut bytes);
    bytes
}

/// Varies, drops, repeats or moves one structured field or command.
fn with_changed_record(
    stream: &[u8],
    prefix: &[u8],
    rng: &mut Rng,
    vary: impl FnOnce(&mut Vec<u8>),
) -> Vec<u8> {
    let (mut records, rest) = records(stream, prefix);
    if records.is_empty() {
        return varied(stream, vary);
    }
    let (chosen, other) = (rng.usize(..records.len()), rng.usize(..records.len()));
    let changed;
    match rng.u8(..10) {
        0 => drop(records.remove(chosen)),
        1 => records.insert(other, records[chosen]),
        2 => records.swap(chosen, other),
        _ => {
            changed = varied(records[chosen], vary);
            records[chosen] = &changed;
        }
    }
    let mut stream = Vec::with_capacity(stream.len());
    for record in records {
        let length = (record.len() as u16).wrapping_add(2).to_be_bytes();
        [prefix, &length, record].iter().for_each(|part| stream.extend_from_slice(part));
    }
    stream.extend_from_slice(rest);
    stream
}

/// Changes the commands in one PPD/PPR record, or moves or varies a record that has none.
fn with_changed_transport(
    stream: &[u8],
    rng: &mut Rng,
    vary: impl FnOnce(&mut Vec<u8>),
) -> Vec<u8> {
    let (mut records, rest) = transport::records(stream);
    if records.is_empty() {
        return varied(stream, vary);
    }
    let chosen = rng.usize(..records.len());
    let record = records.remove(chosen);
    let (changed, at) = match transport::ipds(record) {
        Some(ipds) => (jobs::record(&with_changed_record(ipds, &[], rng, vary)), chosen),
        None if rng.bool() => (varied(record, vary), chosen),
        None => (record.to_vec(), rng.usize(..=records.len())),
    };
    records.insert(at, &changed);
    [&records.concat(), rest].concat()
}

/// What follows the prefix and the length in each record, and the bytes that are no record.
pub(crate) fn records<'a>(mut stream: &'a [u8], prefix: &[u8]) -> (Vec<&'a [u8]>, &'a [u8]) {
    let mut records = Vec::new();
    while let Some([high, low, rest @ ..]) = stream.strip_prefix(prefix)
        && let Some(length) = u16::from_be_bytes([*high, *low]).checked_sub(2)
        && let Some((record, rest)) = rest.split_at_checked(length.into())
    {
        records.push(record);
        stream = rest;
    }
    (records, stream)
}
