//! Bytes and text, on their way in and out.

use std::ffi::c_char;
use std::ptr::{self, NonNull};

use crate::status::{Error, Result};

/// Borrowed bytes.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Bytes {
    /// The first of them. The library never gives NULL.
    pub data: *const u8,
    /// How many there are.
    pub length: usize,
}

/// Borrowed UTF-8 with no NUL at its end. Print it with "%.*s".
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Chars {
    /// The first byte; never NULL.
    pub data: *const c_char,
    /// How many bytes there are.
    pub length: usize,
}

impl Bytes {
    /// # Safety
    /// As for [`items`].
    pub(crate) unsafe fn read<'a>(self, name: &str) -> Result<&'a [u8]> {
        // SAFETY: this function's own condition.
        unsafe { items(self.data, self.length, name) }
    }
}

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        // An empty slice may dangle, and C wants a valid pointer even for no bytes.
        let data = if bytes.is_empty() { c"".as_ptr().cast() } else { bytes.as_ptr() };
        Self { data, length: bytes.len() }
    }
}

impl From<&str> for Chars {
    fn from(text: &str) -> Self {
        let Bytes { data, length } = text.as_bytes().into();
        Self { data: data.cast(), length }
    }
}

impl Default for Bytes {
    fn default() -> Self {
        b"".as_slice().into()
    }
}

impl Default for Chars {
    fn default() -> Self {
        "".into()
    }
}

/// The caller's array, once it is known not to be NULL or of an impossible length.
pub(crate) fn array<T>(first: *mut T, count: usize, name: &str) -> Result<NonNull<[T]>> {
    let most = isize::MAX.unsigned_abs() / size_of::<T>();
    match NonNull::new(first) {
        _ if count == 0 => Ok(NonNull::slice_from_raw_parts(NonNull::dangling(), 0)),
        None => Err(Error::null(name)),
        Some(first) if count <= most => Ok(NonNull::slice_from_raw_parts(first, count)),
        Some(_) => {
            Err(Error::invalid(&format!("the length of {name}"), count, format!("0 to {most}")))
        }
    }
}

/// # Safety
/// `first` is NULL, or points to `count` items that nothing changes during `'a`.
pub(crate) unsafe fn items<'a, T>(first: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    let array = array(first.cast_mut(), count, name)?;
    // SAFETY: it is empty, or is not NULL and so holds the items that the caller vouches for.
    Ok(unsafe { array.as_ref() })
}

/// Copies all of `bytes` to the caller's buffer, or none if they do not fit. Returns their number.
///
/// # Safety
/// `buffer` is NULL, or has room for `size` bytes.
pub(crate) unsafe fn copy_out(bytes: &[u8], buffer: *mut u8, size: usize) -> Result<usize> {
    let buffer = array(buffer, size, "buffer")?;
    if bytes.len() <= size {
        // SAFETY: there is room, and the caller has no pointer into `bytes` to write through.
        unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), buffer.cast().as_ptr(), bytes.len()) };
    }
    Ok(bytes.len())
}

/// Copies the whole characters that fit in zeroed `buffer`, and leaves a NUL after them.
pub(crate) fn copy_text(text: &str, buffer: &mut [u8]) {
    let length = text.floor_char_boundary(buffer.len() - 1);
    buffer[..length].copy_from_slice(&text.as_bytes()[..length]);
}
