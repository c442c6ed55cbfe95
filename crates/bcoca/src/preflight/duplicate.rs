//! `duplicate`: postal identifiers that are on more than one piece.
//!
//! This is all that grows with a job. An identifier is one number, kept with the page that first
//! had it. A B-tree holds those 12 bytes in under 32, and unlike a hash table it never needs room
//! for a second copy of itself.

use std::collections::btree_map::{BTreeMap, Entry};
use std::hash::{DefaultHasher, Hasher};

use bcoca_symbology::code128::FNC1;

use super::finding::{Check, Note};
use super::inputs::{Inputs, RunPage};
use super::payload::Payload;
use super::subject::{CODE_128, INTELLIGENT_MAIL, MAILMARK, Subject};
use super::words::{Escaped, number};
use super::{Rule, Severity};

const SERIAL: Check = Check {
    rule: Rule::Duplicate,
    subject: "an identifier is on more than one piece",
    source: "USPS Kit 600: unique for 45 days in Full-Service mail",
    advice: "Give each piece its own number.",
};
const ITEM: Check = SERIAL.citing("Royal Mail's Mailmark: unique for 90 days");
const PARCEL: Check = SERIAL.citing("USPS tracks a package or container by it");

/// The Service Type IDs of Courtesy and Business Reply Mail, which are the same on every piece
/// (USPS DMM Advisory of February 18, 2011; USPS's instructions for Business Reply Mail).
const REPLY_MAIL: [u64; 2] = [703, 708];
/// First-Class Mail without Full-Service, and once Courtesy Reply Mail too.
const BASIC_SERVICE: u64 = 700;
/// How many Service Type IDs there can be.
const SERVICES: u64 = 1000;

#[derive(Debug, Default)]
pub(super) struct Duplicates {
    /// The Mailer ID and the serial number, and in the last three digits the Service Type ID.
    intelligent_mail: BTreeMap<u64, RunPage>,
    /// The supply chain ID, and in the last eight digits the item ID.
    mailmark: BTreeMap<u64, RunPage>,
    /// These are too long for one number, so they are hashed. Among ten million, the chance that
    /// any two are taken for the same is 1 in 370,000.
    parcels: BTreeMap<u64, RunPage>,
    first_service: Option<u64>,
    has_several_services: bool,
    /// How many identifiers were looked up.
    pub(super) count: u64,
}

impl Duplicates {
    pub(super) fn check(
        &mut self,
        subject: &Subject<'_>,
        payload: Option<Payload>,
        inputs: &Inputs,
    ) -> Option<Note> {
        let data = subject.data();
        let (chain, item) = match (subject.bsd.type_code, subject.bsd.modifier, payload) {
            (INTELLIGENT_MAIL, ..) => return self.check_serial(data, inputs),
            (CODE_128, 5 | 6, _) => return self.check_parcel(data, inputs),
            // Three characters come before the IDs, and nine after them.
            (MAILMARK, ..) => data.get(3..data.len().checked_sub(9)?)?.split_last_chunk::<8>()?,
            (.., Some(Payload::Mailmark)) => data.get(7..22)?.split_last_chunk::<8>()?,
            _ => return None,
        };
        self.count += 1;
        let first =
            first_page(&mut self.mailmark, number(chain)? * 100_000_000 + number(item)?, inputs)?;
        let [chain, item] = [chain, item].map(|digits| Escaped(digits, digits.len()));
        let found =
            format_args!("item {item} of supply chain {chain} is also on {}", inputs.name(first));
        Some(ITEM.error(found, "an item ID for each piece"))
    }

    fn check_serial(&mut self, data: &[u8], inputs: &Inputs) -> Option<Note> {
        let (service, digits) = (number(data.get(2..5)?)?, data.get(5..20)?);
        if REPLY_MAIL.contains(&service) {
            return None;
        }
        self.count += 1;
        self.has_several_services |= *self.first_service.get_or_insert(service) != service;
        let base = number(digits)? * SERVICES;
        let (first, severity, remark) =
            match first_page(&mut self.intelligent_mail, base + service, inputs) {
                Some(first) if service == BASIC_SERVICE => (first, Severity::Warning, ""),
                Some(first) => (first, Severity::Error, ""),
                // Each class of mail has its own serial numbers, and many IDs stand for the same class.
                None if self.has_several_services => {
                    let mut others = self.intelligent_mail.range(base..base + SERVICES);
                    let (_, &first) =
                        others.find(|(_, page)| inputs.is_in_an_earlier_piece(**page))?;
                    (first, Severity::Warning, ", with another Service Type ID")
                }
                None => return None,
            };
        // A Mailer ID that starts with 9 has nine digits.
        let (mailer, serial) = digits.split_at(if digits[0] == b'9' { 9 } else { 6 });
        let [mailer, serial] = [mailer, serial].map(|it| str::from_utf8(it).unwrap_or_default());
        let found = format_args!(
            "serial number {serial} of Mailer ID {mailer} is also on {}{remark}",
            inputs.name(first)
        );
        Some(SERIAL.note(severity, &found, &"a serial number for each piece"))
    }

    fn check_parcel(&mut self, data: &[u8], inputs: &Inputs) -> Option<Note> {
        // Any routing code comes before the last FNC1.
        let identifier = data.rsplit(|&byte| byte == FNC1).next()?;
        let mut hasher = DefaultHasher::new();
        hasher.write(identifier);
        self.count += 1;
        let first = first_page(&mut self.parcels, hasher.finish(), inputs)?;
        let found = format_args!(
            "{} is also on {}",
            Escaped(identifier, identifier.len()),
            inputs.name(first)
        );
        Some(PARCEL.warning(found, "an identifier for each piece"))
    }
}

/// The page of an earlier piece that has this identifier. A new one is remembered.
fn first_page(
    seen: &mut BTreeMap<u64, RunPage>,
    identifier: u64,
    inputs: &Inputs,
) -> Option<RunPage> {
    match seen.entry(identifier) {
        Entry::Occupied(first) => {
            Some(*first.get()).filter(|&it| inputs.is_in_an_earlier_piece(it))
        }
        Entry::Vacant(slot) => {
            slot.insert(inputs.page());
            None
        }
    }
}
