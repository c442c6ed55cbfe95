//! Rendered pels, and what rxing reads in them.

use bcoca::render::{Bitmap, Scene, draw_bitmap};
use bcoca::{Point, Rect};
use rxing::common::GlobalHistogramBinarizer;
use rxing::{BarcodeFormat, BinaryBitmap, DecodeHints, Luma8LuminanceSource, MultiFormatReader};
use rxing::{
    RXingResult, RXingResultMetadataType as Key, RXingResultMetadataValue as Value, Reader,
};

const DARK: u8 = 0;
const LIGHT: u8 = 255;

/// Part of a page, a byte to the pel.
#[derive(PartialEq, Eq)]
pub struct Picture {
    width: usize,
    luma: Vec<u8>,
    /// Where the symbol's origin is.
    origin: (isize, isize),
}

impl Picture {
    /// Draws `part` of a scene; both that and the origin are in inches.
    pub fn new(scene: &Scene<'_>, dpi: u16, part: Rect, origin: Point) -> Self {
        let [left, top, right, bottom, x, y] =
            [part.x, part.y, part.right(), part.bottom(), origin.x, origin.y]
                .map(|inches| (inches * f64::from(dpi)).round() as usize);
        let stride = right.div_ceil(8);
        let mut bits = vec![0; stride * bottom];
        let mut bitmap = Bitmap::new(&mut bits, right as u32, bottom as u32, stride).unwrap();
        draw_bitmap(scene, dpi, &mut bitmap).unwrap();

        let (width, mut luma) = (right - left, Vec::new());
        for y in top..bottom {
            let row = &bits[y * stride..][..stride];
            if y > top && *row == bits[(y - 1) * stride..][..stride] {
                luma.extend_from_within(luma.len() - width..);
            } else {
                let pel = |x: usize| if row[x / 8] & 0x80 >> (x % 8) == 0 { LIGHT } else { DARK };
                luma.extend((left..right).map(pel));
            }
        }
        Self { width, luma, origin: (x as isize - left as isize, y as isize - top as isize) }
    }

    /// Whether a pel has ink, counting from the symbol's origin.
    pub fn is_dark(&self, x: isize, y: isize) -> bool {
        self.luma[(y + self.origin.1) as usize * self.width + (x + self.origin.0) as usize] == DARK
    }

    /// How many pels have ink.
    pub fn dark_pels(&self) -> usize {
        self.luma.iter().filter(|&&pel| pel == DARK).count()
    }

    /// As it is once each run of ink has grown by so many pels across and down. The right and the
    /// lower edge gain an odd pel.
    #[must_use]
    pub fn spread(&self, pels: [u8; 2]) -> Self {
        let mut luma = self.luma.clone();
        for (pels, step) in pels.map(usize::from).into_iter().zip([1, self.width]) {
            let before = luma.clone();
            for (index, _) in before.iter().enumerate().filter(|(_, pel)| **pel == DARK) {
                (0..=pels).for_each(|reach| luma[index + reach * step - pels / 2 * step] = DARK);
            }
        }
        Self { luma, ..*self }
    }

    /// What rxing reads, if it finds a symbol. Bytes under no ECI are taken as ISO 8859-1.
    pub fn try_scan(&self, format: BarcodeFormat) -> Option<Scan> {
        self.try_scan_as(format, "ISO-8859-1")
    }

    /// The same, with bytes under no ECI taken in another character set.
    pub fn try_scan_as(&self, format: BarcodeFormat, character_set: &str) -> Option<Scan> {
        use BarcodeFormat::{DATA_MATRIX, QR_CODE};
        self.read(format, character_set, matches!(format, DATA_MATRIX | QR_CODE))
    }

    /// What rxing reads if it does not take the first module's size for that of all.
    #[track_caller]
    pub fn search(&self, format: BarcodeFormat) -> Scan {
        self.read(format, "ISO-8859-1", false).unwrap_or_else(|| panic!("no {format} in {self:?}"))
    }

    fn read(&self, format: BarcodeFormat, character_set: &str, is_pure: bool) -> Option<Scan> {
        use BarcodeFormat::MAXICODE;
        let hints = DecodeHints {
            PossibleFormats: Some([format].into()),
            CharacterSet: Some(character_set.into()),
            TryHarder: Some(format != MAXICODE),
            PureBarcode: Some(is_pure),
            AssumeGs1: Some(true),
            ..DecodeHints::default()
        };
        let mut luma = self.luma.clone();
        if format == MAXICODE {
            // rxing 0.9 samples the wrong rows of a MaxiCode symbol that has a margin above it.
            luma.drain(..self.origin.1 as usize * self.width);
        }
        let (width, height) = (self.width as u32, (luma.len() / self.width) as u32);
        let source = Luma8LuminanceSource::new(luma, width, height).unwrap();
        let mut bitmap = BinaryBitmap::new(GlobalHistogramBinarizer::new(source));
        MultiFormatReader::default().decode_with_hints(&mut bitmap, &hints).ok().map(Scan)
    }

    /// What rxing reads. It must find a symbol.
    #[track_caller]
    pub fn scan(&self, format: BarcodeFormat) -> Scan {
        self.try_scan(format).unwrap_or_else(|| panic!("no {format} in {self:?}"))
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a picture of {} by {} pels", self.width, self.luma.len() / self.width)
    }
}

/// What rxing read.
#[derive(Debug)]
pub struct Scan(pub RXingResult);

impl Scan {
    /// The data.
    pub fn text(&self) -> &str {
        const FNC1: u8 = 102;
        // rxing 0.9 takes a Code 128 check character with the value of FNC1 for a separator.
        match (self.0.getBarcodeFormat(), self.0.getRawBytes()) {
            (BarcodeFormat::CODE_128, [.., FNC1, _stop]) => {
                self.0.getText().strip_suffix('\x1D').expect("a separator too many")
            }
            _ => self.0.getText(),
        }
    }

    /// One item of the metadata.
    pub fn metadata(&self, key: Key) -> Option<&Value> {
        self.0.getRXingResultMetadata().get(&key)
    }

    /// The symbology identifier of ISO/IEC 15424, such as `]d2`.
    pub fn identifier(&self) -> &str {
        match self.metadata(Key::SYMBOLOGY_IDENTIFIER) {
            Some(Value::SymbologyIdentifier(identifier)) => identifier,
            _ => "",
        }
    }
}
