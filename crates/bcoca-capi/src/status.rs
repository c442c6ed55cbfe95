//! The boundary: turns errors and panics into a status and a message.

use std::any::Any;
use std::cell::Cell;
use std::ffi::c_char;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::buffer::copy_text;

/// How a call ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum Status {
    /// It succeeded.
    Ok = 0,
    /// A pointer that it needs is NULL.
    NullPointer = 1,
    /// A number is out of its range, or is none of its constants.
    InvalidArgument = 2,
    /// The BSD has fewer than 23 bytes.
    ShortBsd = 3,
    /// Your callback returned other than 0.
    Stopped = 4,
    /// Nothing was drawn: the page is over a limit, or a symbol needs color.
    NotDrawn = 5,
    /// An image is missing or cannot be decoded. All else was drawn.
    ImageLeftOut = 6,
    /// A bug in the library. Free the handles that the call could change.
    Internal = 7,
}

/// Why a call failed.
#[derive(Debug)]
pub(crate) struct Error {
    status: Status,
    message: String,
}

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

const MESSAGE_SIZE: usize = 512;

thread_local! {
    // An array has no destructor, which would keep the shared library from being unloaded.
    static MESSAGE: Cell<[u8; MESSAGE_SIZE]> = const { Cell::new([0; MESSAGE_SIZE]) };
}

/// The library's version, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Why this thread's last failed call failed, in words for people; "" if none has. The string is
/// borrowed until the thread ends, and its next failure overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}

impl Error {
    #[cold]
    pub(crate) fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    pub(crate) fn null(name: &str) -> Self {
        Self::new(Status::NullPointer, format_args!("{name} is NULL"))
    }

    pub(crate) fn invalid(name: &str, found: impl Display, allowed: impl Display) -> Self {
        Self::new(Status::InvalidArgument, format_args!("{name} is {found}; allowed: {allowed}"))
    }

    fn from_panic(payload: &(dyn Any + Send)) -> Self {
        let formatted = || payload.downcast_ref().map(String::as_str);
        let reason = payload.downcast_ref().copied().or_else(formatted).unwrap_or("a panic");
        Self::new(Status::Internal, format_args!("internal error: {reason}"))
    }

    fn record(self) -> Status {
        let mut message = [0; MESSAGE_SIZE];
        copy_text(&self.message, &mut message);
        MESSAGE.set(message);
        self.status
    }
}

impl From<bcoca::ShortBsd> for Error {
    fn from(error: bcoca::ShortBsd) -> Self {
        Self::new(Status::ShortBsd, error)
    }
}

fn guard<T>(body: impl FnOnce() -> Result<T>) -> std::result::Result<T, Status> {
    // A panic can leave a handle half changed; `Status::Internal` tells the caller to free it.
    let outcome = catch_unwind(AssertUnwindSafe(body));
    outcome.unwrap_or_else(|payload| Err(Error::from_panic(&*payload))).map_err(Error::record)
}

/// Runs the body of a function that returns a value, which after a failure is NULL or zeros.
pub(crate) fn value<T: Default>(body: impl FnOnce() -> Result<T>) -> T {
    guard(body).unwrap_or_default()
}

/// Runs the body of a function that reads a value from its handle.
pub(crate) fn get<H, T: Default>(handle: Option<H>, body: impl FnOnce(H) -> T) -> T {
    value(|| required(handle, "the handle").map(body))
}

/// Runs the body of a function that acts on its handle and returns a status.
pub(crate) fn act<H>(handle: Option<H>, body: impl FnOnce(H) -> Result) -> Status {
    guard(|| body(required(handle, "the handle")?)).err().unwrap_or(Status::Ok)
}

/// Runs the body of a setter on a copy, so that a failure leaves the handle as it was.
pub(crate) fn amend<H: Clone>(
    handle: Option<&mut H>,
    change: impl FnOnce(H) -> Result<H>,
) -> Status {
    act(handle, |handle| change(handle.clone()).map(|changed| *handle = changed))
}

pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Error::null(name))
}

/// Whether a callback has asked to stop.
pub(crate) fn unless_stopped(verdict: i32) -> Result {
    match verdict {
        0 => Ok(()),
        _ => Err(Error::new(Status::Stopped, format_args!("the callback returned {verdict}"))),
    }
}
