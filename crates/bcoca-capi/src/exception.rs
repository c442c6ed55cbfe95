//! Exceptions and faults, as records that the caller owns.

use bcoca::stream::{Fault, Report};
use bcoca::{IpdsId, Object};

use crate::status::get;
use crate::string::OwnedString;

/// What was wrong, where, and what was done about it. The strings are for people, and their wording
/// may change. May grow.
#[derive(Debug, Default)]
#[repr(C)]
pub struct Exception {
    /// The two bytes after "EC-", such as 0x2100; 0 for a fault of the IPDS around the bar codes,
    /// which has only an `ipds_id`, an `offset` and a `message`.
    pub code: u32,
    /// The IPDS exception ID, such as 0x082100; 0 if there is none.
    pub ipds_id: u32,
    /// Bytes 16-17 of the IPDS sense data.
    pub ipds_detail: u32,
    /// Whether it ended the object.
    pub terminates: bool,
    /// Which BSA of the object is at fault, from 0; -1 if none is.
    pub symbol: i64,
    /// Where the fault is, in bytes from the start of that BSA or the BSD. For a placed object or a
    /// page, in bytes from the start of the receiver's input.
    pub offset: u64,
    /// The field, the value found and what is allowed, in one line.
    pub message: OwnedString,
    /// The name of the faulty field.
    pub field: OwnedString,
    /// The value that was found.
    pub found: OwnedString,
    /// What the field may hold.
    pub allowed: OwnedString,
    /// What was done.
    pub action: OwnedString,
}

/// How many exceptions an object has raised.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_exception_count(object: Option<&Object>) -> usize {
    get(object, |object| object.exceptions().len())
}

/// A copy of an exception, from 0 in the order in which they were raised; NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_exception(
    object: Option<&Object>,
    index: usize,
) -> Option<Box<Exception>> {
    get(object, |object| object.exceptions().get(index).map(|raised| Box::new(raised.into())))
}

/// Frees an exception, with its strings. None of its fields may have been changed.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_exception_free(exception: Option<Box<Exception>>) {
    drop(exception);
}

impl From<&bcoca::Exception> for Exception {
    fn from(exception: &bcoca::Exception) -> Self {
        Self {
            code: exception.condition().code().into(),
            ipds_id: number(exception.condition().ipds_id()),
            ipds_detail: exception.ipds_detail().into(),
            terminates: exception.terminates(),
            symbol: exception.symbol().map_or(-1, |index| index as i64),
            offset: exception.offset() as u64,
            message: OwnedString::new(exception),
            field: OwnedString::new(exception.field()),
            found: OwnedString::new(exception.found()),
            allowed: OwnedString::new(exception.allowed()),
            action: OwnedString::new(exception.action()),
        }
    }
}

impl From<Report<'_>> for Exception {
    fn from(Report { exception, offset, terminates, action, .. }: Report<'_>) -> Self {
        Self { offset, terminates, action: OwnedString::new(action), ..exception.into() }
    }
}

impl From<&Fault> for Exception {
    fn from(fault: &Fault) -> Self {
        Self {
            ipds_id: fault.ipds_id().map_or(0, number),
            symbol: -1,
            offset: fault.offset(),
            message: OwnedString::new(fault),
            ..Self::default()
        }
    }
}

fn number(IpdsId([first, second, last]): IpdsId) -> u32 {
    u32::from_be_bytes([0, first, second, last])
}
