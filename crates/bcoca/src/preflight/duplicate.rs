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
    pieces: Pieces,
}

impl Duplicates {
    pub(super) fn check(
        &mut self,
        subject: &Subject<'_>,
        payload: Option<Payload>,
        inputs: &Inputs,
    ) -> Option<Note> {
        let data = subject.data();
        let (ids, destination) = match (subject.bsd.type_code, subject.bsd.modifier, payload) {
            (INTELLIGENT_MAIL, ..) => return self.check_serial(data, inputs),
            (CODE_128, 5 | 6, _) => return self.check_parcel(data, inputs),
            // Three characters come before the IDs, and the nine of the destination after them.
            (MAILMARK, ..) => data.get(3..)?.split_last_chunk::<9>().map(|it| (it.0, &it.1[..]))?,
            (.., Some(Payload::Mailmark)) => (data.get(7..22)?, data.get(22..31).unwrap_or(&[])),
            _ => return None,
        };
        let (chain, item) = ids.split_last_chunk::<8>()?;
        let identifier = number(chain)? * 100_000_000 + number(item)?;
        let Repeat { first, doubt } =
            self.pieces.look_up(&mut self.mailmark, identifier, destination, inputs)?;
        let [chain, item] = [chain, item].map(|digits| Escaped(digits, digits.len()));
        let found = format_args!(
            "item {item} of supply chain {chain} is also on {}{}",
            inputs.name(first),
            doubt.unwrap_or_default()
        );
        let severity = if doubt.is_some() { Severity::Warning } else { Severity::Error };
        Some(ITEM.note(severity, &found, &"an item ID for each piece"))
    }

    /// Whether an identifier has repeated within a piece without a finding, since the last call.
    pub(super) fn take_passed_repeat(&mut self) -> bool {
        std::mem::take(&mut self.pieces.has_passed_a_repeat)
    }

    fn check_serial(&mut self, data: &[u8], inputs: &Inputs) -> Option<Note> {
        let (service, digits) = (number(data.get(2..5)?)?, data.get(5..20)?);
        if REPLY_MAIL.contains(&service) {
            return None;
        }
        self.has_several_services |= *self.first_service.get_or_insert(service) != service;
        let (base, routing) = (number(digits)? * SERVICES, &data[20..]);
        let Repeat { first, doubt } = match self.pieces.look_up(
            &mut self.intelligent_mail,
            base + service,
            routing,
            inputs,
        ) {
            Some(repeat) => repeat,
            // Each class of mail has its own serial numbers, and many IDs stand for the same class.
            None if self.has_several_services => {
                let mut others = self.intelligent_mail.range(base..base + SERVICES);
                let (_, &first) =
                    others.find(|(_, page)| inputs.may_be_in_an_earlier_piece(**page))?;
                Repeat { first, doubt: Some(", with another Service Type ID") }
            }
            None => return None,
        };
        // A Mailer ID that starts with 9 has nine digits.
        let (mailer, serial) = digits.split_at(if digits[0] == b'9' { 9 } else { 6 });
        let [mailer, serial] = [mailer, serial].map(|it| str::from_utf8(it).unwrap_or_default());
        let found = format_args!(
            "serial number {serial} of Mailer ID {mailer} is also on {}{}",
            inputs.name(first),
            doubt.unwrap_or_default()
        );
        let is_error = doubt.is_none() && service != BASIC_SERVICE;
        let severity = if is_error { Severity::Error } else { Severity::Warning };
        Some(SERIAL.note(severity, &found, &"a serial number for each piece"))
    }

    fn check_parcel(&mut self, data: &[u8], inputs: &Inputs) -> Option<Note> {
        // Any routing code comes before the last FNC1.
        let identifier = data.rsplit(|&byte| byte == FNC1).next()?;
        let routing = &data[..data.len() - identifier.len()];
        let routing = routing.split(|&byte| byte == FNC1).find(|it| !it.is_empty());
        let mut hasher = DefaultHasher::new();
        hasher.write(identifier);
        let Repeat { first, doubt } = self.pieces.look_up(
            &mut self.parcels,
            hasher.finish(),
            routing.unwrap_or_default(),
            inputs,
        )?;
        let found = format_args!(
            "{} is also on {}{}",
            Escaped(identifier, identifier.len()),
            inputs.name(first),
            doubt.unwrap_or_default()
        );
        Some(PARCEL.warning(found, "an identifier for each piece"))
    }
}

/// An identifier that has been seen before.
struct Repeat {
    first: RunPage,
    /// Why it may do no harm, as the end of a sentence.
    doubt: Option<&'static str>,
}

/// Tells whether two symbols with one identifier are on different pieces.
#[derive(Debug, Default)]
struct Pieces {
    /// The latest identifiers and their destinations, which are filled up with spaces. A job without
    /// page groups is one piece, and only these show that it goes to several people.
    latest: [(u64, [u8; 12]); 4],
    has_passed_a_repeat: bool,
}

impl Pieces {
    /// A new identifier is remembered in `seen`.
    fn look_up(
        &mut self,
        seen: &mut BTreeMap<u64, RunPage>,
        identifier: u64,
        destination: &[u8],
        inputs: &Inputs,
    ) -> Option<Repeat> {
        let (mut own, [second, third, fourth, _]) = ([b' '; 12], self.latest);
        let length = destination.len().min(own.len());
        own[..length].copy_from_slice(&destination[..length]);
        let latest =
            std::mem::replace(&mut self.latest, [(identifier, own), second, third, fourth]);
        let first = match seen.entry(identifier) {
            Entry::Occupied(first) => *first.get(),
            Entry::Vacant(slot) => {
                slot.insert(inputs.page());
                return None;
            }
        };
        // A ZIP Code and the delivery point within it are one destination.
        let differs = |other: &[u8; 12]| {
            own.iter().zip(other).any(|(&own, &other)| own != other && own.min(other) > b' ')
        };
        let doubt = if inputs.is_in_an_earlier_piece(first) {
            None
        } else if latest.iter().any(|(other, to)| *other == identifier && differs(to)) {
            Some(", and it has several destinations in what the job calls one piece")
        } else if inputs.may_be_in_an_earlier_piece(first) {
            Some(", on another sheet of a job that does not say where its pieces end")
        } else {
            self.has_passed_a_repeat = true;
            return None;
        };
        Some(Repeat { first, doubt })
    }
}
