//! The names of the settings, with their help.

/// One setting.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Key {
    /// The key in a TOML table. The flag has `-` for each `_`.
    pub name: &'static str,
    /// What its value is called; `None` for a switch.
    pub value: Option<&'static str>,
    /// The group that it is listed in.
    pub heading: &'static str,
    /// What it does, in a line.
    pub help: &'static str,
}

const fn key(
    heading: &'static str,
    name: &'static str,
    value: &'static str,
    help: &'static str,
) -> Key {
    Key { name, value: if value.is_empty() { None } else { Some(value) }, heading, help }
}

const DATA: &str = "Data";
const APPEARANCE: &str = "Appearance";
const FUNCTIONS: &str = "Special functions";

/// Every setting, in the order of `bcoca make --help`.
#[rustfmt::skip]
pub const KEYS: &[Key] = &[
    key(DATA, "gs1", "", "The data is GS1's, written (01)...(10)... or [01]...[10]...; GS1-128, DataBar and the USPS forms of Code 128 need no flag for that"),
    key(DATA, "eci", "N", "The character set of a 2D symbol, such as 3 for ISO 8859-1, 17 for ISO 8859-15 or 26 for UTF-8; text is converted to it"),
    key(DATA, "modifier", "HEX", "The BCOCA modifier, such as 02"),

    key(APPEARANCE, "module_width", "MILS", "The narrowest element in thousandths of an inch; any value gives a postal code its small size"),
    key(APPEARANCE, "height", "LENGTH", "The height of the bars, or of a PDF417 row, in inches or as 12mm"),
    key(APPEARANCE, "width", "LENGTH", "The width that the symbol should fill, in inches or as 50mm"),
    key(APPEARANCE, "ratio", "RATIO", "The wide-to-narrow ratio of a two-level code, 2 to 3"),
    key(APPEARANCE, "hri", "PLACE", "Where the human-readable text goes"),
    key(APPEARANCE, "asterisks", "", "Show Code 39's start and stop characters in the text"),
    key(APPEARANCE, "color", "COLOR", "A name such as dark-blue, #RRGGBB, or cmyk:C,M,Y,K in percent"),
    key(APPEARANCE, "background", "COLOR", "The color of the object area"),
    key(APPEARANCE, "rotation", "DEGREES", "Degrees clockwise"),

    key(FUNCTIONS, "error_correction", "LEVEL", "qr: L, M, Q or H; han-xin: 1-4; pdf417: 0-8; aztec: 5-95 percent; ultracode: 0-5"),
    key(FUNCTIONS, "size", "SIZE", "qr, han-xin: the version; aztec: the layers; data-matrix, pdf417: ROWSxCOLUMNS, with 0 for any"),
    key(FUNCTIONS, "structured_append", "N/TOTAL", "aztec, data-matrix, maxicode, pdf417, qr: the symbol's place among those that hold one message, such as 2/3"),
    key(FUNCTIONS, "file_id", "ID", "What those symbols share. aztec: a word; data-matrix: two numbers of 1-254, such as 1,15; pdf417: numbers of 0-899"),
    key(FUNCTIONS, "parity", "HEX", "What linked qr symbols share: all bytes of the whole message, combined by exclusive or"),
    key(FUNCTIONS, "control_block", "TEXT", r"pdf417: a whole Macro PDF417 Control Block as the BCOCA Reference writes it, such as \9281\017\053"),
    key(FUNCTIONS, "macro", "05|06", "data-matrix: the reader puts the data in this ISO/IEC 15434 envelope"),
    key(FUNCTIONS, "industry", "INDICATOR", "aztec, data-matrix, qr: the industry FNC1, with an application indicator of two digits or a letter"),
    key(FUNCTIONS, "reader_programming", "", "aztec, code128, data-matrix, maxicode, pdf417: the data programs the reader"),
    key(FUNCTIONS, "scheme", "SCHEME", "data-matrix: ascii, c40, text, x12, edifact or base256"),
    key(FUNCTIONS, "mode", "MODE", "maxicode: 2 to 6"),
    key(FUNCTIONS, "zipper", "", "maxicode: add the zipper and contrast block"),
    key(FUNCTIONS, "banner", "TEXT", "usps-package: the service banner; empty for none"),
    key(FUNCTIONS, "no_identification_bars", "", "usps-package: leave out the bars above and below"),
    key(FUNCTIONS, "image", "FILE", "qr-with-image: a PNG, JPEG or TIFF file for the middle of the symbol"),
];
