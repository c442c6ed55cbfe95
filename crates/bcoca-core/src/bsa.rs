//! Reads one BSA: its header, then its type's parameters, then its data.

mod header;

pub(crate) use header::Header;

use crate::code_page::CodePage;
use crate::descriptor::Descriptor;
use crate::exception::{Field, Step};
use crate::report::{DataFaults, Report};
use crate::{Condition, Device, Exception, Feature, Symbol};

/// The rules that a lenient device sets aside for one BSA. The default keeps them all.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Waivers {
    /// The range of the X offset, and of the Y offset.
    pub(crate) origin: [bool; 2],
    /// The data of a linear or postal type is not translated from EBCDIC.
    pub(crate) translation: bool,
    /// The limits on the data's length that the bars themselves do not have.
    pub(crate) length: bool,
    /// The rules of GS1 and USPS on what the data may say.
    pub(crate) data_rules: bool,
    /// The text, images and other marks around the bars are left out.
    pub(crate) surroundings: bool,
}

/// A reader of one BSA, as a device reads it under a descriptor.
pub(crate) struct Bsa<'a> {
    bytes: &'a [u8],
    /// Where the next parameter is, and after the last of them the data.
    pub(crate) cursor: usize,
    pub(crate) waivers: Waivers,
    /// The byte that stands for a backslash, once the symbol's data has lost its escapes.
    pub(crate) backslash: Option<u8>,
    pub(crate) descriptor: &'a Descriptor,
    pub(crate) device: &'a Device,
    pub(crate) report: &'a Report,
}

impl<'a> Bsa<'a> {
    #[inline]
    pub(crate) fn new(
        bytes: &'a [u8],
        descriptor: &'a Descriptor,
        device: &'a Device,
        report: &'a Report,
    ) -> Self {
        let waivers = Waivers::default();
        Self { bytes, cursor: 0, waivers, backslash: None, descriptor, device, report }
    }

    pub(crate) fn modifier(&self) -> u8 {
        self.descriptor.modifier
    }

    /// Whether the device heeds an optional parameter.
    pub(crate) fn supports(&self, feature: Feature) -> bool {
        self.device.supports(feature)
    }

    /// The next `length` bytes of parameters, if the BSA has them.
    #[inline]
    pub(crate) fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        let bytes = self.bytes.get(self.cursor..self.cursor + length)?;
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
                format_args!("the end of the BSA after {} bytes", self.bytes.len()),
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

    /// All of its bytes.
    pub(crate) fn whole(&self) -> &'a [u8] {
        self.bytes
    }

    /// What follows the parameters that have been read.
    #[inline]
    pub(crate) fn raw_data(&self) -> &'a [u8] {
        &self.bytes[self.cursor..]
    }

    /// Translates the data of a linear or postal type into the symbol, whatever its length.
    #[inline]
    pub(crate) fn translate(&self, symbol: &mut Symbol) {
        let raw = self.raw_data();
        match self.code_page() {
            Some(code_page) if !self.waivers.translation => {
                code_page.translate(raw, &mut symbol.data)
            }
            _ => symbol.data.extend_from_slice(raw),
        }
    }

    /// [`translate`](Self::translate), for a type whose length only the device limits.
    #[inline]
    pub(crate) fn translate_limited(&self, symbol: &mut Symbol) -> Step {
        self.translate(symbol);
        let most = self.device.max_linear_length;
        if symbol.data.len() > most && !self.waivers.length {
            let allowed = format_args!("at most {most} on this device");
            return Err(self.faults(symbol).length(Condition::DataLength, allowed));
        }
        Ok(())
    }

    /// [`translate`](Self::translate), with EC-0C00 unless there are exactly this many digits.
    #[inline]
    pub(crate) fn translate_digits(&self, symbol: &mut Symbol, count: usize) -> Step {
        self.translate(symbol);
        if symbol.data.len() != count {
            let allowed = format_args!("{count} digits");
            return Err(self.faults(symbol).length(Condition::DataLength, allowed));
        }
        Ok(())
    }

    /// The wording of faults in the data, which `symbol` holds in translation.
    #[cold]
    pub(crate) fn faults<'s>(&'s self, symbol: &'s Symbol) -> DataFaults<'s> {
        DataFaults {
            raw: self.raw_data(),
            offset: self.cursor,
            translated: &symbol.data,
            code_page: self.code_page(),
            backslash: self.backslash,
        }
    }

    /// `None` where the BSA's own flags choose the translation.
    pub(crate) fn code_page(&self) -> Option<&'static CodePage> {
        self.descriptor.symbology.code_page
    }
}
