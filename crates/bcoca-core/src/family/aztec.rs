//! Aztec Code and its special-function parameters (Tables 21 and 22).

use alloc::vec::Vec;

use bcoca_symbology::Error;
use bcoca_symbology::aztec::{Encoder, Format, Options, rune};

use super::special_functions::{Control, Sequence, fnc1, read_message, skip_additional_parameters};
use crate::bsa::Bsa;
use crate::exception::{Field, Step};
use crate::layout::Layout;
use crate::{Condition, Exception, Symbol};

const MAX_SYMBOLS: u8 = 26;
/// For the layers, the smallest symbol; for the error correction, the recommended level.
const DEFAULT: u8 = 0xFF;

struct Parameters<'a> {
    control: Control,
    layers: Field<u8>,
    level: Field<u8>,
    flags: Field<u8>,
    indicator: Field<u8>,
    sequence: Sequence,
    id_length: Field<u8>,
    id: &'a [u8],
}

pub(super) fn develop(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    id: &mut Vec<u8>,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let parameters = Parameters::read(bsa)?;
    match bsa.modifier() {
        0 => encode(bsa, encoder, id, symbol, &parameters, Format::FullRange),
        1 => encode(bsa, encoder, id, symbol, &parameters, Format::Compact),
        2 => encode_rune(bsa, symbol, &parameters),
        _ => encode(bsa, encoder, id, symbol, &parameters, Format::Smallest),
    }?;
    layout.place_modules(symbol);
    Ok(())
}

impl<'a> Parameters<'a> {
    #[inline]
    fn read(bsa: &mut Bsa<'a>) -> Step<Self> {
        let control = Control::read(bsa)?;
        bsa.byte("reserved byte")?;
        let (layers, level) = (bsa.byte("number of layers")?, bsa.byte("error correction level")?);
        let (flags, indicator) =
            (bsa.byte("special-function flags")?, bsa.byte("application indicator")?);
        let (sequence, id_length) =
            (Sequence::read(bsa)?, bsa.byte("structured append ID length")?);
        let id = bsa.bytes("structured append ID", id_length.value.into())?;
        skip_additional_parameters(bsa)?;
        Ok(Self { control, layers, level, flags, indicator, sequence, id_length, id })
    }

    fn forbid_id(&self) -> Step {
        if self.id.is_empty() {
            Ok(())
        } else {
            Err(self.id_length.raise(Condition::AztecIdLength, "0 without structured append"))
        }
    }

    fn layers(&self, format: Format, reader_initialization: bool) -> Step<Option<u8>> {
        let (most, allowed) = match (format, reader_initialization) {
            (Format::FullRange, false) => (32, "1 to 32, or X'FF'"),
            (Format::FullRange, true) => (22, "1 to 22 for reader initialization, or X'FF'"),
            (Format::Compact, false) => (4, "1 to 4, or X'FF'"),
            (Format::Compact, true) => (1, "1 for reader initialization, or X'FF'"),
            _ => (0, "X'FF' for the smallest symbol"),
        };
        match self.layers.value {
            DEFAULT => Ok(None),
            layers if (1..=most).contains(&layers) => Ok(Some(layers)),
            _ => Err(self.layers.raise(Condition::AztecLayers, allowed)),
        }
    }
}

/// A rune is one byte and has no ECI, so a backslash is data whether it is doubled or not.
fn encode_rune(bsa: &Bsa<'_>, symbol: &mut Symbol, parameters: &Parameters<'_>) -> Step {
    if parameters.layers.value != 0 {
        return Err(parameters.layers.raise(Condition::AztecLayers, "0 for a rune"));
    }
    parameters.forbid_id()?;
    parameters.control.translate(bsa.raw_data(), &mut symbol.data);
    if parameters.control.escapes && symbol.data == br"\\" {
        symbol.data.pop();
    }
    let &[value] = &symbol.data[..] else {
        return Err(bsa.faults(symbol).length(Condition::DataLength, "one byte in a rune"));
    };
    rune(value, &mut symbol.modules);
    Ok(())
}

fn encode(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    id: &mut Vec<u8>,
    symbol: &mut Symbol,
    parameters: &Parameters<'_>,
    format: Format,
) -> Step {
    let Parameters { control, level, flags, indicator, sequence, .. } = *parameters;
    let mut options = Options::default();
    options.format = format;
    options.reader_initialization = flags.bit(2);
    options.layers = parameters.layers(format, options.reader_initialization)?;
    options.fixed_size = control.fixed_size && options.layers.is_some();
    options.error_correction = match level.value {
        DEFAULT => None,
        percent @ 5..=95 => Some(percent),
        _ => return Err(level.raise(Condition::AztecLevel, "5 to 95, or X'FF'")),
    };
    options.fnc1 =
        fnc1((flags, Condition::AztecFlags), (indicator, Condition::AztecApplicationIndicator))?;
    let append = sequence.validate(bsa, MAX_SYMBOLS);
    if sequence.is_absent() {
        parameters.forbid_id()?;
    }
    control.translate(parameters.id, id);
    if let Some(position) = id.iter().position(|&byte| byte == b' ').filter(|_| append.is_some()) {
        let place = (parameters.id_length.offset + 1 + position, "structured append ID");
        return Err(Exception::new(Condition::AztecId, place, "a space", "any other character"));
    }
    options.structured_append = append.map(|append| (append, &id[..]));

    read_message(bsa, &control, symbol)?;
    let encoded = symbol.encode_message(|message, out| encoder.encode(message, &options, out));
    encoded.map_err(|error| match error {
        Error::TooMuchData if options.reader_initialization && !options.fixed_size => {
            bsa.faults(symbol).length(
                Condition::AztecReaderInitialization,
                "what a reader initialization symbol holds",
            )
        }
        other => bsa
            .faults(symbol)
            .of_matrix_encoder(other, options.fixed_size.then_some(Condition::AztecTooMuchData)),
    })
}
