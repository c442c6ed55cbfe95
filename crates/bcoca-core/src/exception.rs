//! One occurrence of an exception condition.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use crate::Condition;

/// The result of a step that an exception can terminate.
pub(crate) type Step<T = ()> = Result<T, Exception>;

/// An exception: what was wrong, where, and what was done about it.
///
/// `Display` gives the field, the value found and what is allowed. The wording is for people and
/// may change; programs should look at [`condition`](Self::condition).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Exception(Box<Details>);

/// Boxed, so that a step that succeeds returns in a register.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    condition: Condition,
    symbol: Option<usize>,
    field: &'static str,
    offset: usize,
    found: String,
    allowed: String,
    action: Option<String>,
    terminates: bool,
    sense: u16,
}

impl Exception {
    #[cold]
    pub(crate) fn new(
        condition: Condition,
        (offset, field): (usize, &'static str),
        found: impl Display,
        allowed: impl Display,
    ) -> Self {
        Self(Box::new(Details {
            condition,
            symbol: None,
            field,
            offset,
            found: found.to_string(),
            allowed: allowed.to_string(),
            action: None,
            terminates: condition.terminates(),
            sense: 0,
        }))
    }

    /// Which condition it is.
    pub fn condition(&self) -> Condition {
        self.0.condition
    }

    /// Which BSA of the object is at fault, from 0; `None` for the BSD.
    pub fn symbol(&self) -> Option<usize> {
        self.0.symbol
    }

    /// The name of the faulty field.
    pub fn field(&self) -> &'static str {
        self.0.field
    }

    /// Where the fault is, in bytes from the start of that BSA or of the BSD.
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// The value that was found, in words.
    pub fn found(&self) -> &str {
        &self.0.found
    }

    /// What the field may hold, in words.
    pub fn allowed(&self) -> &str {
        &self.0.allowed
    }

    /// What the processor did: the standard action, with the substitute where there is one.
    pub fn action(&self) -> &str {
        self.0.action.as_deref().unwrap_or(self.0.condition.standard_action())
    }

    /// Whether it ended the object. On a lenient device, fewer do than their conditions say.
    pub fn terminates(&self) -> bool {
        self.0.terminates
    }

    /// Bytes 16-17 of the IPDS sense data: the cause number, or the faulty code point (EC-2100),
    /// the application identifier in BCD (EC-1200) or the least width in 1440ths (EC-0611).
    pub fn ipds_detail(&self) -> u16 {
        self.0.sense
    }

    pub(crate) fn with_ipds_detail(mut self, sense: u16) -> Self {
        self.0.sense = sense;
        self
    }

    pub(crate) fn in_symbol(mut self, index: usize) -> Self {
        self.0.symbol = Some(index);
        self
    }

    /// Records that processing carried on, and how.
    pub(crate) fn carrying_on(mut self, action: impl Display) -> Self {
        self.0.action = Some(action.to_string());
        self.0.terminates = false;
        self
    }

    pub(crate) fn with_hint(mut self, hint: &str) -> Self {
        self.0.allowed.extend([" (", hint, ")"]);
        self
    }
}

impl Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { field, found, allowed, .. } = &*self.0;
        write!(f, "{field}: found {found}; allowed: {allowed}")
    }
}

/// A one- or two-byte field of a BSD or BSA, which knows enough of itself to be reported.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Field<T> {
    pub(crate) offset: usize,
    pub(crate) name: &'static str,
    pub(crate) value: T,
}

impl<T: Copy + Into<u16>> Field<T> {
    pub(crate) const fn new(offset: usize, name: &'static str, value: T) -> Self {
        Self { offset, name, value }
    }

    #[cold]
    pub(crate) fn raise(self, condition: Condition, allowed: impl Display) -> Exception {
        let (value, digits) = (self.value.into(), 2 * size_of::<T>());
        let found = format_args!("X'{value:0digits$X}' ({value})");
        Exception::new(condition, (self.offset, self.name), found, allowed)
    }

    /// The value, if it lies in the range.
    #[inline]
    pub(crate) fn within(self, (least, most): (u16, u16), condition: Condition) -> Step<T> {
        if (least..=most).contains(&self.value.into()) {
            Ok(self.value)
        } else {
            Err(self.raise(condition, format_args!("{least} to {most}")))
        }
    }
}

impl Field<u8> {
    /// A flag, numbered as the Reference does: bit 0 is the most significant.
    pub(crate) const fn bit(self, number: u8) -> bool {
        self.value & (0x80 >> number) != 0
    }
}
