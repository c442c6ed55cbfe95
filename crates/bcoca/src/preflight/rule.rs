//! The table of rules. `bcoca explain`, the manual and the HTML report all read it.

use std::fmt;

/// Declares [`Rule`] from rows of its name, what it finds, its limits and its remedy.
macro_rules! rules {
    ($($rule:ident = $name:literal, $meaning:literal, $limits:literal, $remedy:literal;)*) => {
        /// What a [`Finding`](super::Finding) is about. `Display` writes its name.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = $meaning] $rule,)*
        }

        static TABLE: &[Row] = &[$(
            Row { rule: Rule::$rule, name: $name, meaning: $meaning, limits: $limits, remedy: $remedy },
        )*];
    };
}

struct Row {
    rule: Rule,
    name: &'static str,
    meaning: &'static str,
    limits: &'static str,
    remedy: &'static str,
}

rules! {
    Exception = "exception",
    "The object raises a BCOCA exception, as `bcoca check` reports it.",
    "Every exception is an error, because a printer may stop the job at any of them.",
    "Correct the field that the message names. `bcoca explain` tells more about each code.";

    ModuleWidth = "module-width",
    "The module, which is the narrowest bar or the smallest square, is too narrow or too wide.",
    "Code 39 under 7.5 mils is an error, and so is any symbol under 5 mils. Other symbols under \
     7.5 mils get a warning. So do UPC and EAN outside 0.264 to 0.660 mm, and ITF-14 and a GS1-128 \
     shipping label outside 0.495 to 1.016 mm. A GS1-128 symbol that is over 165.1 mm long with \
     its quiet zones is an error.",
    "Change the module width, or the desired symbol width if the descriptor has one.";

    Height = "height",
    "The bars are too short for a scanner that crosses them at a slant.",
    "All are warnings. Code 128 should be 0.25 in high, Code 93 0.2 in, and the codes with wide \
     and narrow bars 5 mm, or 15 percent of the symbol's width if that is more. UPC and EAN should \
     be 18.28 mm (EAN-8 14.58 mm), ITF-14 and a GS1-128 shipping label 31.75 mm, and a row of \
     PDF417 three modules.",
    "Raise the element height. A mark that only a fixed camera reads can be lower: turn the rule off.";

    Ratio = "ratio",
    "The wide bars are too like or too unlike the narrow ones, once both are whole pels.",
    "Outside 2.0 to 3.0 is an error for Code 39 and Interleaved 2-of-5, and a warning for the other \
     codes. Those two get a warning under 2.2 if the module is under 20 mils, and ITF-14 gets one \
     under 2.25.",
    "Choose a ratio and a module width that both come to whole pels, such as 2.5 with an even number.";

    PostalSize = "postal-size",
    "The bars of a postal code are outside the post's tolerances.",
    "The width, pitch, spacing and heights of the bars are measured as drawn. A tolerance that two \
     sources give is an error, and any other is a warning.",
    "Use the optimal size, a finer resolution, or less bar reduction.";

    QuietZone = "quiet-zone",
    "The blank margin around the bars is cut by the paper's edge, another bar code or a dark area.",
    "Less than the margin that two sources give is an error, and less than what one source asks \
     for is a warning. Half a pel is forgiven. The margin may reach past the symbol's own object \
     area.",
    "Move the symbol, or what stands beside it.";

    Overlap = "overlap",
    "The bars meet another bar code or its text, or a later object area paints over them.",
    "Any overlap is an error. Each symbol that is touched gets its own finding.",
    "Move one of the two.";

    Contrast = "contrast",
    "The bars do not stand out from what lies beneath them in a scanner's red light.",
    "A contrast under 20 percent is an error, and one under 40 percent is a warning. For a linear \
     or postal code it is also an error if the bars reflect more than half as much as their ground. \
     A two-dimensional code that is light on dark gets a warning. So do all other red, orange and \
     light brown bars, and a highlight color, whose hue only the printer knows.",
    "Print black, blue or green bars on a white, yellow or red ground.";

    ImageCover = "image-cover",
    "The image of a QR Code with Image hides more than the error correction restores.",
    "It is an error if the image hides part of a finder pattern, both copies of the format \
     information, or more codewords of one block than that block can correct. It is a warning if it \
     leaves under a quarter of a block's correction unused, hides another pattern that readers \
     steer by, or reaches into the quiet zone. An image beneath the symbol gets only warnings.",
    "Make the image smaller, keep it in the middle, or raise the error correction level.";

    Resolution = "resolution",
    "The symbol fits on this device, but not at 240, 300 or 600 dpi.",
    "It is a warning if rounding to those pels raises EC-1100 or EC-0611.",
    "Leave more room in the presentation space and the object area, or allow a greater width.";

    Gs1 = "gs1",
    "GS1 data breaks a rule of today's GS1 Barcode Syntax Dictionary.",
    "A wrong length, character, check digit, date or code is an error, and so are data without an \
     identifier and two identifiers in one symbol that exclude each other. It is a warning if an \
     identifier is withdrawn or unknown, if the identifier that it requires is nowhere on the page, \
     or if a value lacks the FNC1 that GS1 now wants after it.",
    "Correct the data where it is composed.";

    Duplicate = "duplicate",
    "A postal identifier is on more than one piece, in any of the inputs.",
    "It is an error for the Mailer ID and serial number of an Intelligent Mail Barcode, and for the \
     supply chain ID and item ID of a Mailmark. It is a warning if the two Intelligent Mail Barcodes \
     differ in their Service Type ID or have 700 (basic service), and for a Package or Container \
     Barcode. It is a warning too if one piece has an identifier with two destinations, or if two \
     sheets of an IPDS job have the same. Reply mail, with 703 or 708, may repeat.",
    "Give each piece its own serial number.";

    Mailmark2d = "mailmark-2d",
    "A Data Matrix symbol whose data begins with `JGB` and a space is no valid 2D Mailmark.",
    "A size other than 24 x 24, 32 x 32 or 16 x 48 is an error, and so are wrong characters and IDs. \
     The values of the other fields, and a module outside 0.5 to 0.7 mm, get warnings.",
    "Correct the field that the message names, or fix the size in the symbol's parameters.";

    SwissQr = "swiss-qr",
    "A QR Code whose first line is `SPC` is no valid Swiss QR-bill.",
    "A wrong line, IBAN, amount, address or reference is an error, and so is a level other than M. \
     A withdrawn address type or character, and a size further from 46 mm than whole pels explain, \
     get warnings.",
    "Correct the line that the message names.";

    EpcQr = "epc-qr",
    "A QR Code whose first line is `BCD` is no valid SEPA credit transfer (EPC069-12).",
    "A wrong line, BIC, IBAN, amount or reference is an error, and so is a level other than M. Over \
     331 bytes, or both a reference and a text, is a warning.",
    "Correct the line that the message names.";

    Missing = "missing",
    "A page lacks a symbol that the rules file expects on it.",
    "It is an error if no symbol of the symbology is drawn there with data that matches the pattern.",
    "Add the symbol, or correct its data.";

    Sequence = "sequence",
    "The counters in the expected symbols skip or repeat a sheet or a piece.",
    "It is an error unless `piece` goes up by one from piece to piece, and `sheet` runs from 1 to \
     `sheets` within each.",
    "Find the sheet that was lost or doubled, or correct the counters.";
}

impl Rule {
    /// Every rule, in the order of the manual.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.rule)
    }

    /// The rule with this name, in either case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|rule| rule.name().eq_ignore_ascii_case(name.trim()))
    }

    /// Its name in JSON and in a rules file, such as `quiet-zone`.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// What it finds, in a sentence.
    pub fn meaning(self) -> &'static str {
        self.row().meaning
    }

    /// What is an error, and what is a warning.
    pub fn limits(self) -> &'static str {
        self.row().limits
    }

    /// What to change.
    pub fn remedy(self) -> &'static str {
        self.row().remedy
    }

    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
