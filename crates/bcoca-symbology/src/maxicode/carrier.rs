//! The Structured Carrier Message of modes 2 and 3 (Annexe B; Table 29 of the BCOCA Reference).

use alloc::vec::Vec;
use core::array;

use super::code_set::CodeSet;
use super::encodation::MAX_CHARACTERS;
use super::{Mode, PRIMARY_DATA};
use crate::{Eci, Error, Message, decimal};

const GS: u8 = 0x1D;

/// With a two-digit year, this may stand before the postal code (B.2).
const FORMAT_HEADER: &[u8] = b"[)>\x1E01\x1D";

const UNITED_STATES: u64 = 840;

/// One of the data elements that go into the primary message.
struct Element {
    accepts: fn(&u8) -> bool,
    max_len: usize,
    allowed: &'static str,
}

const NUMERIC_POSTAL_CODE: Element = Element {
    accepts: u8::is_ascii_digit,
    max_len: 9,
    allowed: "a postal code of 1 to 9 digits, then GS",
};
const ALPHANUMERIC_POSTAL_CODE: Element = Element {
    accepts: |&byte| byte >= b' ' && CodeSet::A.value(byte).is_some(),
    max_len: usize::MAX,
    allowed: "a postal code of A-Z, 0-9, space and \"#$%&'()*+,-./:, then GS",
};
const COUNTRY_CODE: Element = Element {
    accepts: u8::is_ascii_digit,
    max_len: 3,
    allowed: "a country code of 1 to 3 digits, then GS",
};
const SERVICE_CLASS: Element = Element {
    accepts: u8::is_ascii_digit,
    max_len: 3,
    allowed: "a service class of 1 to 3 digits, then GS",
};

pub(super) struct CarrierMessage<'a> {
    /// The data codewords of the primary message.
    pub(super) primary: [u8; PRIMARY_DATA],
    /// The secondary message is the data before and after the three elements.
    header: &'a [u8],
    rest: &'a [u8],
    message: Message<'a>,
}

impl<'a> CarrierMessage<'a> {
    pub(super) fn parse(message: Message<'a>, mode: Mode) -> Result<Self, Error> {
        let mut parser = Parser { bytes: message.bytes(), position: 0 };
        let parsed = parser.header().and_then(|header| Ok((header, parser.primary(mode)?)));
        // The parser stops at a fault, so this is the first of the two.
        if let Some(eci) = message.ecis().first().filter(|eci| eci.position < parser.position) {
            let allowed = "no ECI before the end of the service class";
            return Err(Error::Character { position: eci.position, allowed });
        }
        let (header, primary) = parsed?;
        Ok(Self { primary, header, rest: parser.rest(), message })
    }

    /// Joins the secondary message in the buffers given.
    pub(super) fn secondary<'b>(
        &self,
        bytes: &'b mut Vec<u8>,
        ecis: &'b mut Vec<Eci>,
    ) -> Result<Message<'b>, Error> {
        if self.rest.len().max(self.message.ecis().len()) > MAX_CHARACTERS {
            return Err(Error::TooMuchData);
        }
        bytes.clear();
        bytes.extend_from_slice(self.header);
        bytes.extend_from_slice(self.rest);
        let removed = self.message.bytes().len() - bytes.len();
        ecis.clear();
        ecis.extend(
            self.message.ecis().iter().map(|&eci| Eci { position: eci.position - removed, ..eci }),
        );
        Message::with_ecis(bytes, ecis)
    }
}

struct Parser<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    fn take(&mut self, max_len: usize, accepts: fn(&u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let len = rest.iter().take(max_len).take_while(|byte| accepts(byte)).count();
        self.position += len;
        &rest[..len]
    }

    fn fault(&self, allowed: &'static str) -> Error {
        Error::Character { position: self.position, allowed }
    }

    fn header(&mut self) -> Result<&'a [u8], Error> {
        if self.bytes.starts_with(FORMAT_HEADER) {
            self.position = FORMAT_HEADER.len();
            if self.take(2, u8::is_ascii_digit).len() < 2 {
                return Err(self.fault("a year of 2 digits"));
            }
        }
        Ok(&self.bytes[..self.position])
    }

    /// The end of the data also ends an element, so the last needs no GS.
    fn element(&mut self, element: &Element) -> Result<&'a [u8], Error> {
        let content = self.take(element.max_len, element.accepts);
        match (content, self.rest()) {
            ([_, ..], [GS, ..]) => self.position += 1,
            ([_, ..], []) => {}
            _ => return Err(self.fault(element.allowed)),
        }
        Ok(content)
    }

    /// Figure B1: sixty bits, of which the first codeword takes the lowest six.
    fn primary(&mut self, mode: Mode) -> Result<[u8; PRIMARY_DATA], Error> {
        let numeric = mode == Mode::NumericPostalCode;
        let code =
            self.element(if numeric { &NUMERIC_POSTAL_CODE } else { &ALPHANUMERIC_POSTAL_CODE })?;
        let country = decimal::number(self.element(&COUNTRY_CODE)?);
        let service = decimal::number(self.element(&SERVICE_CLASS)?);
        let code = if numeric { numeric_bits(code, country) } else { alphanumeric_bits(code) };
        let bits = service << 50 | country << 40 | code << 4 | mode as u64;
        Ok(array::from_fn(|i| (bits >> (6 * i) & 63) as u8))
    }
}

/// The length in six bits and the value in thirty. An unknown "+4" is filled with zeros (B.1 4a).
fn numeric_bits(digits: &[u8], country: u64) -> u64 {
    let (len, value) = match (digits.len(), country) {
        (5, UNITED_STATES) => (9, decimal::number(digits) * 10_000),
        (len, _) => (len as u64, decimal::number(digits)),
    };
    len << 30 | value
}

fn alphanumeric_bits(code: &[u8]) -> u64 {
    let six = code.iter().chain(b"      ").take(6);
    six.filter_map(|&byte| CodeSet::A.value(byte))
        .fold(0, |bits, value| bits << 6 | u64::from(value))
}
