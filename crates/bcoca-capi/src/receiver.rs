//! The bar code side of an IPDS printer.

pub mod controls;

use std::mem::MaybeUninit;
use std::ptr;

use bcoca::stream::{Page, ipds};
use bcoca::{Device, IpdsId};

use crate::buffer::{Bytes, copy_out, items};
use crate::geometry::size;
use crate::number::{finite, within};
use crate::status::{Result, Status, act, get, required, value};

/// The bar code side of an IPDS printer, without I/O.
#[derive(Debug)]
pub struct Receiver {
    inner: ipds::Receiver,
    /// The last event, which the caller borrows.
    event: Option<Event>,
    /// The bytes of that event, if it is about a broken connection.
    reason: String,
}

/// What an event is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum EventKind {
    /// A command that the receiver has accepted, unless it is part of a bar code object. Carry out
    /// your own share of it: text, images, fonts, paper handling.
    Command = 1,
    /// A command replayed from a page segment or an overlay, so that you can supply the text
    /// position.
    Included = 2,
    /// A page to print.
    Page = 3,
    /// A page that is not to be printed. It has its exceptions and faults, but no symbols.
    Discarded = 4,
    /// A positive Acknowledge Reply to send to the host. Over TCP it may be in its record, or be an
    /// answer of the opening exchange.
    Ack = 5,
    /// A negative one. See bcoca_receiver_discard_input().
    Nack = 6,
    /// The host has broken the framing of a TCP connection. Close it. The bytes say why, in UTF-8.
    Broken = 7,
}

/// What a receiver has for its emulator. Fields that its kind does not use are empty. May grow.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Event {
    /// What it is.
    pub kind: EventKind,
    /// A command's code, such as 0xD62D for Write Text.
    pub code: u32,
    /// Where a command begins, in bytes from the start of the input.
    pub offset: u64,
    /// A whole reply; or what follows a command's flags and correlation ID.
    pub bytes: Bytes,
    /// Whether a command's acknowledgment-required flag is set.
    pub wants_reply: bool,
    /// The overlay whose logical page and fonts apply to an included command; 0 for the page's.
    pub overlay: u32,
    /// A printed or discarded page.
    pub page: *const Page,
}

/// A printer in home state, for a copy of `device`. The host is told of a letter-size medium.
/// Unless it sets the medium's size, each page reaches from the medium's origin to the far corner
/// of its logical page, or further if the bar code of an overlay lies there.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_new(device: Option<&Device>) -> Option<Box<Receiver>> {
    get(device, |device| Some(Receiver::boxed(ipds::Receiver::new(device.clone()))))
}

/// A printer whose medium, and so every page, has this size in inches.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_new_with_medium(
    device: Option<&Device>,
    width: f64,
    height: f64,
) -> Option<Box<Receiver>> {
    value(|| {
        let (device, (width, height)) = (required(device, "device")?, size(width, height)?);
        Ok(Some(Receiver::boxed(ipds::Receiver::with_medium(device.clone(), width, height))))
    })
}

/// Frees a receiver, with its event.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_free(receiver: Option<Box<Receiver>>) {
    drop(receiver);
}

/// Adds bytes from the host, cut anywhere. Then take events until there is none.
///
/// # Safety
/// `bytes` holds `length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_receiver_feed(
    receiver: Option<&mut Receiver>,
    bytes: *const u8,
    length: usize,
) -> Status {
    act(receiver, |receiver| {
        // SAFETY: the caller vouches for the bytes.
        receiver.inner.feed(unsafe { items(bytes, length, "bytes") }?);
        Ok(())
    })
}

/// Sets `*event` to the next event, or to NULL if more bytes are needed. The event and all that it
/// points to are borrowed until the next call that takes the receiver.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_next_event<'a>(
    receiver: Option<&'a mut Receiver>,
    event: Option<&mut MaybeUninit<Option<&'a Event>>>,
) -> Status {
    let event = event.map(|event| event.write(None));
    act(receiver, |receiver| {
        let event = required(event, "event")?;
        receiver.event = receiver.next_event();
        *event = receiver.event.as_ref();
        Ok(())
    })
}

/// Sets the current text position, in L-units along I and B. Call it after the event of a Write
/// Text: the receiver follows moves but has no fonts, so it cannot follow characters. An object
/// that needs an unknown coordinate raises X'0860..00'.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_set_text_position(
    receiver: Option<&mut Receiver>,
    i: f64,
    b: f64,
) -> Status {
    act(receiver, |receiver| {
        receiver.inner.set_text_position(finite(i, "i")?, finite(b, "b")?);
        Ok(())
    })
}

/// After a command that wants a reply, sets that reply in place of the receiver's own: its
/// acknowledge type, such as 0x41 for Sense Type and Model, and its special data. At any other time
/// it does nothing.
///
/// # Safety
/// `data` holds `length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_receiver_answer(
    receiver: Option<&mut Receiver>,
    acknowledge_type: i32,
    data: *const u8,
    length: usize,
) -> Status {
    act(receiver, |receiver| {
        // SAFETY: the caller vouches for the data.
        let data = unsafe { items(data, length, "data") }?;
        receiver.inner.answer(within(acknowledge_type, "acknowledge_type", 0..=u8::MAX)?, data);
        Ok(())
    })
}

/// After a command or an included one, reports an exception that you have found in it, such as
/// 0x020001, as bcoca_receiver_report() does. At any other time it does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_reject(receiver: Option<&mut Receiver>, ipds_id: i32) -> Status {
    act(receiver, |receiver| {
        receiver.inner.reject(exception_id(ipds_id)?);
        Ok(())
    })
}

/// Drops the bytes that were fed but not yet taken; the next ones begin a command. IPDS has the
/// printer drop all that the host sent before it saw a NACK: call this where your transport says
/// that ends, unless the receiver is over TCP.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_receiver_discard_input(receiver: Option<&mut Receiver>) -> Status {
    act(receiver, |receiver| {
        receiver.inner.discard_input();
        Ok(())
    })
}

/// The Bar Code command-set vectors, for your own reply to Sense Type and Model. Returns their
/// length, and writes them only if that is at most `size`.
///
/// # Safety
/// `buffer` has room for `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_device_stm_vectors(
    device: Option<&Device>,
    buffer: *mut u8,
    size: usize,
) -> usize {
    // SAFETY: the caller vouches for the buffer.
    value(|| unsafe { copy_out(&ipds::stm_vectors(required(device, "device")?), buffer, size) })
}

/// The bar code fields, for your own reply to Obtain Printer Characteristics. Returns their length,
/// and writes them only if that is at most `size`.
///
/// # Safety
/// `buffer` has room for `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_device_opc_fields(
    device: Option<&Device>,
    buffer: *mut u8,
    size: usize,
) -> usize {
    // SAFETY: the caller vouches for the buffer.
    value(|| unsafe { copy_out(&ipds::opc_fields(required(device, "device")?), buffer, size) })
}

fn exception_id(number: i32) -> Result<IpdsId> {
    let [_, id @ ..] = within(number, "ipds_id", 1..=0xFF_FFFF_u32)?.to_be_bytes();
    Ok(IpdsId(id))
}

impl Receiver {
    fn boxed(inner: ipds::Receiver) -> Box<Self> {
        Box::new(Self { inner, event: None, reason: String::new() })
    }

    fn next_event(&mut self) -> Option<Event> {
        loop {
            return Some(match self.inner.next_event()? {
                ipds::Event::Command(command) => Event::command(EventKind::Command, command),
                ipds::Event::Included { command, overlay, .. } => Event {
                    overlay: overlay.map_or(0, u32::from),
                    ..Event::command(EventKind::Included, command)
                },
                ipds::Event::Page(page) => Event { page, ..Event::bare(EventKind::Page) },
                ipds::Event::Discarded(page) => Event { page, ..Event::bare(EventKind::Discarded) },
                ipds::Event::Ack(reply) => {
                    Event { bytes: reply.into(), ..Event::bare(EventKind::Ack) }
                }
                ipds::Event::Nack(reply) => {
                    Event { bytes: reply.into(), ..Event::bare(EventKind::Nack) }
                }
                ipds::Event::Broken(error) => {
                    self.reason = error.to_string();
                    Event { bytes: self.reason.as_bytes().into(), ..Event::bare(EventKind::Broken) }
                }
                _ => continue,
            });
        }
    }
}

impl Event {
    fn bare(kind: EventKind) -> Self {
        let (bytes, page) = (Bytes::default(), ptr::null());
        Self { kind, code: 0, offset: 0, bytes, wants_reply: false, overlay: 0, page }
    }

    fn command(kind: EventKind, command: ipds::Command<'_>) -> Self {
        Self {
            code: command.code().into(),
            offset: command.offset(),
            bytes: command.data().into(),
            wants_reply: command.wants_reply(),
            ..Self::bare(kind)
        }
    }
}
