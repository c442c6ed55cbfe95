//! The 75 exception conditions of chapter 5 and Table 40.

use super::{IpdsResponse, Row};

macro_rules! conditions {
    ($($code:literal $name:ident, $response:ident, $substitute:expr, $meaning:literal;)*) => {
        /// An exception condition of the Reference. `Display` writes its code, such as `EC-0F07`.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Condition {
            $(#[doc = concat!("`", stringify!($code), "`. ", $meaning)] $name,)*
        }

        /// In the order of the variants.
        pub(super) const ROWS: &[Row] = &[$(Row {
            condition: Condition::$name,
            code: $code,
            meaning: $meaning,
            substitute: $substitute,
            response: IpdsResponse::$response,
        },)*];
    };
}

// Code, name, IPDS response, the standard action unless it is to terminate, meaning.
conditions! {
    0x0300 Type, SkipObject, None,
        "The bar code type is not assigned, is retired, or is not on this device.";
    0x0400 Font, Font, Some("use the resident font"),
        "The HRI font's local ID is not supported, or no font is mapped to it.";
    0x0500 Color, Substitute, Some("use the default color"),
        "The color is not a valid one, or the device lacks it.";
    0x0505 UnitBase, SkipObject, None,
        "The unit base is neither ten inches nor ten centimeters, or the device lacks it.";
    0x0600 ModuleWidth, Substitute, Some("use the nearest supported width"),
        "The module width is zero, or outside what the device or the symbology allows.";
    0x0605 UnitsPerBase, SkipObject, None,
        "The units per unit base are out of range, differ between X and Y, or are not supported.";
    0x0610 DesiredWidth, Substitute, Some("use the module width instead"),
        "The desired symbol width is above X'7FFF'.";
    0x0611 DesiredWidthTooSmall, Substitute, Some("use the module width instead"),
        "Even the smallest symbol is wider than the desired symbol width.";
    0x0700 ElementHeight, Substitute, Some("use the nearest supported height"),
        "The element height is out of range, or outside what the device or the symbology allows.";
    0x0705 Extent, SkipObject, None,
        "An extent of the presentation space is out of range.";
    0x0800 HeightMultiplier, Substitute, Some("use a multiplier of 1"),
        "The height multiplier is zero.";
    0x0805 DataBarHeight, Substitute, Some("use the least height of the form"),
        "A GS1 DataBar symbol is lower than its form allows for the module width.";
    0x0900 WideToNarrow, Substitute, Some("use the default ratio"),
        "The wide-to-narrow ratio is out of range, or the device lacks it.";
    0x0A00 Origin, SkipSymbol, None,
        "The symbol's X or Y offset is out of range.";
    0x0B00 Modifier, SkipObject, None,
        "The modifier does not exist for this type, is retired, or is not on this device.";
    0x0C00 DataLength, SkipSymbol, None,
        "The data is too long or too short for the symbology or the device.";
    0x0E00 CheckDigit, SkipSymbol, None,
        "An MSI modulo 11 check digit comes out as 10, which this modifier cannot show.";
    0x0F00 MatrixSize, Substitute, Some("choose that dimension to suit the data"),
        "The Data Matrix row size or number of rows is not that of a supported symbol.";
    0x0F01 SequenceIndicator, Substitute, Some("present the symbol without structured append"),
        "The structured append sequence indicator is above the symbology's limit.";
    0x0F02 SequenceBeyondTotal, Substitute, Some("present the symbol without structured append"),
        "The structured append sequence indicator is above the total number of symbols.";
    0x0F03 SequenceMismatch, Substitute, Some("present the symbol without structured append"),
        "Only one of the structured append sequence indicator and total is zero.";
    0x0F04 TotalSymbols, Substitute, Some("present the symbol without structured append"),
        "The structured append total is 1, or above the symbology's limit.";
    0x0F05 MaxiCodeMode, SkipSymbol, None,
        "The MaxiCode mode is not 2 to 6.";
    0x0F06 Pdf417Columns, SkipSymbol, None,
        "The PDF417 data symbol characters per row are not 1 to 30.";
    0x0F07 Pdf417Rows, Substitute, Some("use as few rows as possible"),
        "The PDF417 rows are not 3 to 90, or rows times characters per row is above 928.";
    0x0F08 Pdf417TooMuchData, SkipSymbol, None,
        "The data does not fit a PDF417 symbol of this width and security level.";
    0x0F09 Pdf417Security, Substitute, Some("use security level 8"),
        "The PDF417 security level is above 8.";
    0x0F0A DataMatrixFunctions, SkipSymbol, None,
        "Data Matrix special functions that exclude each other are set together.";
    0x0F0B FileId, Substitute, Some("present the symbol without structured append"),
        "A byte of the Data Matrix structured append file ID is X'00' or X'FF'.";
    0x0F0C MacroLength, SkipSymbol, None,
        "The length of the Macro PDF417 Control Block is out of range, or overruns the BSA.";
    0x0F0D MacroData, Substitute, Some("present the symbol without the control block"),
        "The Macro PDF417 Control Block is malformed.";
    0x0F0E QrConversion, SkipSymbol, None,
        "The QR Code conversion is unknown, or is one for line data only.";
    0x0F0F QrVersion, Substitute, Some("use the smallest version that fits"),
        "The QR Code version is above 40.";
    0x0F10 QrLevel, Substitute, Some("use level H"),
        "The QR Code error correction level is above X'03'.";
    0x0F11 QrFlags, SkipSymbol, None,
        "Both QR Code FNC1 flags are set.";
    0x0F12 QrApplicationIndicator, SkipSymbol, None,
        "The QR Code application indicator is neither 0 to 99 nor a letter plus 100.";
    0x0F13 Banner, SkipSymbol, None,
        "The USPS Service Banner has invalid characters, or is too wide for the symbol.";
    0x0F14 BannerEmpty, SkipSymbol, None,
        "The USPS Service Banner is empty although it is not suppressed.";
    0x0F15 BannerLength, SkipSymbol, None,
        "The USPS Service Banner has an odd number of bytes.";
    0x0F16 QrTooMuchData, SkipSymbol, None,
        "The data does not fit the QR Code version, and the symbol may not grow.";
    0x0F17 AztecTooMuchData, SkipSymbol, None,
        "The data does not fit the Aztec Code layers, and the symbol may not grow.";
    0x0F18 AztecLayers, SkipSymbol, None,
        "The number of Aztec Code layers is not one that the format has.";
    0x0F19 AztecLevel, SkipSymbol, None,
        "The Aztec Code error correction level is not 5 to 95 percent.";
    0x0F1A AztecFlags, SkipSymbol, None,
        "Both Aztec Code FNC1 flags are set.";
    0x0F1B AztecApplicationIndicator, SkipSymbol, None,
        "The Aztec Code application indicator is neither 0 to 99 nor a letter plus 100.";
    0x0F1C AztecIdLength, SkipSymbol, None,
        "An Aztec Code symbol has a structured append ID but is not part of a structured append.";
    0x0F1D AztecId, SkipSymbol, None,
        "The Aztec Code structured append ID holds a space.";
    0x0F1E AztecReaderInitialization, SkipSymbol, None,
        "The data needs more layers than an Aztec Code reader initialization symbol can have.";
    0x0F20 DataMatrixTooMuchData, SkipSymbol, None,
        "The data does not fit the Data Matrix size, and the symbol may not grow.";
    0x0F21 HanXinTooMuchData, SkipSymbol, None,
        "The data does not fit the Han Xin Code version, and the symbol may not grow.";
    0x0F22 HanXinVersion, SkipSymbol, None,
        "The Han Xin Code version is above 84.";
    0x0F23 HanXinLevel, SkipSymbol, None,
        "The Han Xin Code error correction level is not 1 to 4.";
    0x0F24 HanXinFlags, SkipSymbol, None,
        "Both Han Xin Code FNC1 flags are set, or the industry flag, which is not supported.";
    0x0F25 HanXinApplicationIndicator, SkipSymbol, None,
        "The Han Xin Code application indicator is neither 0 to 99 nor a letter plus 100.";
    0x0F30 ImageBlockLength, SkipSymbol, None,
        "An Image Information Block is too short, or overruns the repeating groups.";
    0x0F31 ImageId, SkipSymbol, None,
        "An image's local ID is above X'7FFF'.";
    0x0F32 ImageOffsetBase, SkipSymbol, None,
        "The unit base of an image's offset is unknown.";
    0x0F33 ImageOffsetUnits, SkipSymbol, None,
        "The units per unit base of an image's offset are out of range.";
    0x0F34 ImageOffset, SkipSymbol, None,
        "An image's offset is one that the device does not support.";
    0x0F35 ImageOrientation, SkipSymbol, None,
        "An image's orientation is not an angle, or the device lacks it.";
    0x0F36 ImageCoordinateSystem, SkipSymbol, None,
        "An image's reference coordinate system is not X'F0'.";
    0x0F37 ImageExtentBase, SkipSymbol, None,
        "The unit base of an image's extent is unknown.";
    0x0F38 ImageExtentUnits, SkipSymbol, None,
        "The units per unit base of an image's extent are out of range.";
    0x0F39 ImageExtent, SkipSymbol, None,
        "An image's extent is out of range.";
    0x0F3A ImageMapping, SkipSymbol, None,
        "An image's mapping option is unknown.";
    0x0F3B ImageGroupsLength, SkipSymbol, None,
        "The total length of the Image Information Blocks is out of range, or overruns the BSA.";
    0x1000 HriPosition, EndPage, None,
        "The HRI position flags name no valid position.";
    0x1100 OutOfBounds, OutOfBounds, None,
        "Part of the symbol, its HRI or its other marks lies outside the presentation space, the object area or the page.";
    0x1200 Gs1Data, SkipSymbol, None,
        "GS1 data breaks the rules of its application identifiers or of FNC1.";
    0x1201 EncodationScheme, Substitute, Some("choose the encodation automatically"),
        "The Data Matrix encodation scheme that was asked for lacks a character of the data.";
    0x1202 RedTagData, SkipSymbol, None,
        "RED TAG data is not 21 digits within the ranges of its fields.";
    0x1203 ContainerData, SkipSymbol, None,
        "Intelligent Mail Container Barcode data is not 22 characters within the ranges of its fields.";
    0x1204 MailmarkData, SkipSymbol, None,
        "Mailmark data has the wrong length or an invalid field.";
    0x1205 PackageData, SkipSymbol, None,
        "Intelligent Mail Package Barcode data is not 22, 26, 30 or 34 digits in a valid form.";
    0x2100 Character, SkipSymbol, None,
        "The data holds a character that the symbology does not allow there.";
}
