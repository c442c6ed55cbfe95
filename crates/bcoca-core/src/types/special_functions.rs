//! The special-function parameters that several 2D types share.

use bcoca_symbology::{Eci, Error, Fnc1, Message, StructuredAppend};

use super::Encoders;
use crate::code_page::{CP500, CodePage};
use crate::exception::{Field, Step};
use crate::job::Job;
use crate::{Condition, Exception, Modules};

const BACKSLASH: u8 = b'\\';
/// A backslash and six digits.
pub(crate) const ECI_ESCAPE_LENGTH: usize = 7;

/// The control flags of BSA byte 5.
#[derive(Debug, Clone, Copy)]
pub(super) struct Control {
    /// What the data is translated by, if it is EBCDIC.
    pub(super) code_page: Option<&'static CodePage>,
    pub(super) escapes: bool,
    /// The too-much-data flag.
    pub(super) fixed_size: bool,
}

impl Control {
    #[inline]
    pub(super) fn read(job: &mut Job<'_>) -> Step<Self> {
        let flags = job.byte("control flags")?;
        Ok(Self {
            code_page: flags.bit(0).then_some(&CP500),
            escapes: !flags.bit(1),
            fixed_size: flags.bit(2),
        })
    }

    /// Makes `out` the translation of `bytes`.
    #[inline]
    pub(super) fn translate(&self, bytes: &[u8], out: &mut alloc::vec::Vec<u8>) {
        out.clear();
        match self.code_page {
            Some(code_page) => code_page.translate(bytes, out),
            None => out.extend_from_slice(bytes),
        }
    }
}

/// The sequence indicator and the total, which follow each other in every type that has them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sequence {
    pub(super) index: Field<u8>,
    pub(super) total: Field<u8>,
}

impl Sequence {
    #[inline]
    pub(super) fn read(job: &mut Job<'_>) -> Step<Self> {
        Ok(Self { index: job.byte("sequence indicator")?, total: job.byte("total symbols")? })
    }

    pub(super) fn is_absent(&self) -> bool {
        self.index.value == 0 && self.total.value == 0
    }

    /// `None` also after EC-0F01 to EC-0F04, which are reported.
    #[inline]
    pub(super) fn validate(&self, job: &mut Job<'_>, most: u8) -> Option<StructuredAppend> {
        if self.is_absent() { None } else { job.recover(self.check(most)) }
    }

    fn check(&self, most: u8) -> Step<StructuredAppend> {
        let index = self.index.within((0, most.into()), Condition::SequenceIndicator)?;
        let total = self.total.value;
        if total == 1 || total > most {
            Err(self.total.raise(Condition::TotalSymbols, format_args!("0, or 2 to {most}")))
        } else if index == 0 || total == 0 {
            let zero = if index == 0 { self.index } else { self.total };
            Err(zero.raise(
                Condition::SequenceMismatch,
                "0 for both the sequence indicator and the total, or for neither",
            ))
        } else {
            self.index.within((1, total.into()), Condition::SequenceBeyondTotal)?;
            Ok(StructuredAppend { index, total })
        }
    }
}

/// Flag bits 0 and 1 with the application indicator, and the type's conditions for each.
#[inline]
pub(super) fn fnc1(
    (flags, both_set): (Field<u8>, Condition),
    (indicator, invalid): (Field<u8>, Condition),
) -> Step<Option<Fnc1>> {
    match (flags.bit(0), flags.bit(1), indicator.value) {
        (false, false, _) => Ok(None),
        (true, false, _) => Ok(Some(Fnc1::Gs1)),
        (true, true, _) => {
            Err(flags.raise(both_set, "the GS1 or the industry FNC1 flag, not both"))
        }
        (false, true, value) if value <= 99 || (value - 100).is_ascii_alphabetic() => {
            Ok(Some(Fnc1::Industry(value)))
        }
        (false, true, _) => Err(indicator.raise(invalid, "0 to 99, or an ASCII letter plus 100")),
    }
}

impl Job<'_> {
    /// Passes over a length byte and the parameters without a definition that it counts.
    pub(super) fn skip_additional_parameters(&mut self) -> Step {
        let length = self.byte("additional parameters length")?;
        self.bytes("additional parameters", length.value.into()).map(drop)
    }

    /// Makes the symbol's data from the rest of the BSA, and the ECIs from its escapes.
    #[inline]
    pub(super) fn read_message(&mut self, control: &Control) -> Step {
        control.translate(self.raw_data(), &mut self.symbol.data);
        self.resolve_escapes(control)
    }

    #[inline]
    pub(super) fn resolve_escapes(&mut self, control: &Control) -> Step {
        self.encoders.ecis.clear();
        if !control.escapes || !self.symbol.data.contains(&BACKSLASH) {
            return Ok(());
        }
        let raw = self.raw_data();
        let (data, mut from, mut to, mut backslash) = (&mut self.symbol.data, 0, 0, BACKSLASH);
        while let Some(&byte) = data.get(from) {
            if byte == BACKSLASH {
                backslash = raw[from];
                if let Some(number) = eci_number(&data[from + 1..]) {
                    self.encoders.ecis.push(Eci { position: to, number });
                    from += ECI_ESCAPE_LENGTH;
                    continue;
                }
                if data.get(from + 1) != Some(&BACKSLASH) {
                    let allowed = "six digits or a second backslash after a backslash, unless escapes are ignored";
                    return Err(self.character_fault(Condition::Character, from, allowed));
                }
                from += 1;
            }
            data[to] = byte;
            (from, to) = (from + 1, to + 1);
        }
        data.truncate(to);
        self.escapes = Some(backslash);
        Ok(())
    }

    /// Hands the message to one of the encoders.
    #[inline]
    pub(super) fn encode_message(
        &mut self,
        encode: impl FnOnce(&mut Encoders, Message<'_>, &mut Modules) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let ecis = core::mem::take(&mut self.encoders.ecis);
        let result = Message::with_ecis(&self.symbol.data, &ecis)
            .and_then(|message| encode(self.encoders, message, &mut self.symbol.modules));
        self.encoders.ecis = ecis;
        result
    }

    /// The exception for an encoder's error. `fixed` is the type's condition for too much data,
    /// if a size was asked for and the symbol may not grow.
    #[cold]
    pub(super) fn matrix_fault(&self, error: Error, fixed: Option<Condition>) -> Exception {
        match (error, fixed) {
            (Error::ExceedsSize | Error::TooMuchData, Some(condition)) => self.length_fault(
                condition,
                "what the size holds, since the too-much-data flag is set",
            ),
            _ => self.data_fault(error),
        }
    }
}

fn eci_number(after_backslash: &[u8]) -> Option<u32> {
    let digits = after_backslash.get(..ECI_ESCAPE_LENGTH - 1)?;
    digits.iter().try_fold(0, |number, &digit| Some(number * 10 + char::from(digit).to_digit(10)?))
}
