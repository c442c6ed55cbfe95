//! The development of one symbol: the steps that all types share, around the type's own.

mod bounds;
mod data;
mod header;
mod lenient;

use alloc::vec::Vec;

pub(crate) use header::{HEADER_LENGTH, Header};
use lenient::Repair;

use crate::descriptor::Descriptor;
use crate::exception::{Field, Step};
use crate::types::Encoders;
use crate::{Condition, Device, Environment, Exception, Symbol};

/// All that a type needs to turn one BSA into a symbol.
pub(crate) struct Job<'a> {
    pub(crate) device: &'a Device,
    pub(crate) encoders: &'a mut Encoders,
    pub(crate) descriptor: &'a Descriptor,
    environment: &'a Environment,
    pub(crate) bsa: &'a [u8],
    pub(crate) header: Header,
    /// Where the next special-function parameter is, and after the last of them the data.
    pub(crate) cursor: usize,
    /// Whether the data has lost backslash escapes, so that its positions differ from the BSA's.
    pub(crate) escapes: Option<u8>,
    repair: Repair,
    pub(crate) symbol: &'a mut Symbol,
    exceptions: &'a mut Vec<Exception>,
}

impl<'a> Job<'a> {
    #[inline]
    pub(crate) fn new(
        (device, encoders): (&'a Device, &'a mut Encoders),
        (descriptor, environment): (&'a Descriptor, &'a Environment),
        bsa: &'a [u8],
        symbol: &'a mut Symbol,
        exceptions: &'a mut Vec<Exception>,
    ) -> Self {
        Self {
            device,
            encoders,
            descriptor,
            environment,
            bsa,
            header: Header::default(),
            cursor: 0,
            escapes: None,
            repair: Repair::default(),
            symbol,
            exceptions,
        }
    }

    #[inline]
    pub(crate) fn run(&mut self) -> Step {
        self.read_header()?;
        self.symbol.units_per_inch = self.descriptor.scale.units_per_inch;
        self.symbol.color = self.descriptor.color;
        self.encode_and_lay_out().or_else(|exception| self.try_repairs(exception))?;
        if self.header.suppress_symbol {
            self.leave_only_hri();
        }
        self.check_bounds()
    }

    #[inline]
    fn encode_and_lay_out(&mut self) -> Step {
        self.symbol.clear();
        self.cursor = HEADER_LENGTH;
        (self.descriptor.symbology.develop)(self)
    }

    pub(crate) fn modifier(&self) -> u8 {
        self.descriptor.modifier
    }

    /// Records an exception of this BSA.
    pub(crate) fn report(&mut self, exception: Exception) {
        self.exceptions.push(exception.in_symbol(self.symbol.index));
    }

    /// Records a fault of the BSD that only this BSA's data has brought to light.
    pub(crate) fn report_of_descriptor(&mut self, exception: Exception) {
        self.exceptions.push(exception);
    }

    /// The value of a step, or `None` once its exception, which carries on, is recorded.
    pub(crate) fn recover<T>(&mut self, step: Step<T>) -> Option<T> {
        step.map_err(|exception| self.report(exception)).ok()
    }

    /// The next `length` bytes of parameters, if the BSA has them.
    #[inline]
    pub(crate) fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        let bytes = self.bsa.get(self.cursor..self.cursor + length)?;
        self.cursor += length;
        Some(bytes)
    }

    /// The next parameter, of `length` bytes.
    #[inline]
    pub(crate) fn bytes(&mut self, name: &'static str, length: usize) -> Step<&'a [u8]> {
        self.take(length).ok_or_else(|| {
            Exception::new(
                Condition::DataLength,
                (self.cursor, name),
                format_args!("the end of the BSA after {} bytes", self.bsa.len()),
                "a BSA with all of the parameters of its type",
            )
        })
    }

    /// The next parameter, of one byte.
    #[inline]
    pub(crate) fn byte(&mut self, name: &'static str) -> Step<Field<u8>> {
        Ok(Field::new(self.cursor, name, self.bytes(name, 1)?[0]))
    }

    /// The next parameter, of two bytes.
    #[inline]
    pub(crate) fn word(&mut self, name: &'static str) -> Step<Field<u16>> {
        let (offset, bytes) = (self.cursor, self.bytes(name, 2)?);
        Ok(Field::new(offset, name, u16::from_be_bytes([bytes[0], bytes[1]])))
    }
}
