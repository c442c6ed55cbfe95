//! Strings that C reads and the library frees.

use std::ffi::{CString, c_char};
use std::fmt::Display;

/// A NUL-terminated UTF-8 string, which is freed with the struct that holds it.
#[derive(Debug)]
#[repr(transparent)]
pub struct OwnedString(*const c_char);

impl OwnedString {
    pub(crate) fn new(text: impl Display) -> Self {
        // A NUL would hide the rest from C.
        let text = CString::new(text.to_string().replace('\0', "\\0")).unwrap_or_default();
        Self(text.into_raw())
    }

    #[cfg(test)]
    pub(crate) fn as_ptr(&self) -> *const c_char {
        self.0
    }
}

impl Default for OwnedString {
    fn default() -> Self {
        Self::new("")
    }
}

impl Drop for OwnedString {
    fn drop(&mut self) {
        // SAFETY: the pointer is from `into_raw`, and the header forbids the caller to change it.
        drop(unsafe { CString::from_raw(self.0.cast_mut()) });
    }
}
