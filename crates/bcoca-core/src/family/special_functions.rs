//! The special-function parameters that several 2D types share.

use bcoca_symbology::{Eci, Fnc1, StructuredAppend};

use crate::bsa::Bsa;
use crate::code_page::{CP500, CodePage};
use crate::exception::{Field, Step};
use crate::report::ECI_ESCAPE_LENGTH;
use crate::{Condition, Symbol};

const BACKSLASH: u8 = b'\\';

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
    pub(super) fn read(bsa: &mut Bsa<'_>) -> Step<Self> {
        let flags = bsa.byte("control flags")?;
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
    pub(super) fn read(bsa: &mut Bsa<'_>) -> Step<Self> {
        Ok(Self { index: bsa.byte("sequence indicator")?, total: bsa.byte("total symbols")? })
    }

    pub(super) fn is_absent(&self) -> bool {
        self.index.value == 0 && self.total.value == 0
    }

    /// `None` also after EC-0F01 to EC-0F04, which are reported.
    #[inline]
    pub(super) fn validate(&self, bsa: &Bsa<'_>, most: u8) -> Option<StructuredAppend> {
        if self.is_absent() { None } else { bsa.report.recover(self.check(most)) }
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

/// Passes over a length byte and the parameters without a definition that it counts.
pub(super) fn skip_additional_parameters(bsa: &mut Bsa<'_>) -> Step {
    let length = bsa.byte("additional parameters length")?;
    bsa.bytes("additional parameters", length.value.into()).map(drop)
}

/// Makes the symbol's data from the rest of the BSA, and the ECIs from its escapes.
#[inline]
pub(super) fn read_message(bsa: &mut Bsa<'_>, control: &Control, symbol: &mut Symbol) -> Step {
    control.translate(bsa.raw_data(), &mut symbol.data);
    resolve_escapes(bsa, control, symbol)
}

#[inline]
pub(super) fn resolve_escapes(bsa: &mut Bsa<'_>, control: &Control, symbol: &mut Symbol) -> Step {
    if !control.escapes || !symbol.data.contains(&BACKSLASH) {
        return Ok(());
    }
    let raw = bsa.raw_data();
    let (data, mut from, mut to, mut backslash) = (&mut symbol.data, 0, 0, BACKSLASH);
    while let Some(&byte) = data.get(from) {
        if byte == BACKSLASH {
            backslash = raw[from];
            if let Some(number) = eci_number(&data[from + 1..]) {
                symbol.ecis.push(Eci { position: to, number });
                from += ECI_ESCAPE_LENGTH;
                continue;
            }
            if data.get(from + 1) != Some(&BACKSLASH) {
                let allowed = "six digits or a second backslash after a backslash, unless escapes are ignored";
                return Err(bsa.faults(symbol).character(Condition::Character, from, allowed));
            }
            from += 1;
        }
        data[to] = byte;
        (from, to) = (from + 1, to + 1);
    }
    data.truncate(to);
    bsa.backslash = Some(backslash);
    Ok(())
}

fn eci_number(after_backslash: &[u8]) -> Option<u32> {
    let digits = after_backslash.get(..ECI_ESCAPE_LENGTH - 1)?;
    digits.iter().try_fold(0, |number, &digit| Some(number * 10 + char::from(digit).to_digit(10)?))
}
