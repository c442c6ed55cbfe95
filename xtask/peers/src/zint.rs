//! Zint 2.16 through its C interface. Layouts and numbers are those of `zint.h`.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use anyhow::{Result, bail};
use bcoca_symbology::Modules;

/// Zint's `BARCODE_` numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symbology {
    Matrix2Of5 = 2,
    Interleaved2Of5 = 3,
    Industrial2Of5 = 7,
    Code39 = 8,
    Ean8 = 10,
    Ean2 = 11,
    Ean5 = 12,
    Ean13 = 15,
    Gs1_128 = 16,
    Codabar = 18,
    Code128 = 20,
    Code93 = 25,
    DataBar = 29,
    DataBarLimited = 30,
    DataBarExpanded = 31,
    UpcA = 34,
    UpcE = 37,
    Postnet = 40,
    Msi = 47,
    Pdf417 = 55,
    Pdf417Truncated = 56,
    MaxiCode = 57,
    QrCode = 58,
    AustraliaPost = 63,
    AustraliaReplyPaid = 66,
    Rm4scc = 70,
    DataMatrix = 71,
    JapanPost = 76,
    DataBarStacked = 79,
    DataBarStackedOmnidirectional = 80,
    DataBarExpandedStacked = 81,
    Planet = 82,
    IntelligentMail = 85,
    Kix = 90,
    Aztec = 92,
    HanXin = 116,
    Mailmark = 121,
    AztecRune = 128,
    Ultracode = 144,
}

/// Values of [`Symbol::input_mode`].
pub const UNICODE_MODE: c_int = 1;
pub const GS1_MODE: c_int = 2;
pub const ESCAPE_MODE: c_int = 0x08;
pub const GS1_NO_CHECK_MODE: c_int = 0x20;
pub const FAST_MODE: c_int = 0x80;
pub const EXTRA_ESCAPE_MODE: c_int = 0x100;
/// Bits of [`Symbol::output_options`].
pub const READER_INIT: c_int = 0x10;
pub const OUT_BUFFER_INTERMEDIATE: c_int = 0x400;

/// Results from this one up are errors; those below are warnings.
const FIRST_ERROR: c_int = 5;

#[repr(C)]
pub struct StructuredAppend {
    pub index: c_int,
    pub count: c_int,
    pub id: [u8; 32],
}

/// `struct zint_symbol`.
#[repr(C)]
pub struct Symbol {
    symbology: c_int,
    _height: f32,
    /// Half the pixels in a module.
    pub scale: f32,
    _margins: [c_int; 3],
    pub output_options: c_int,
    _colors: [[c_char; 16]; 2],
    _color_pointers: [*mut c_char; 2],
    _outfile: [c_char; 256],
    pub primary: [u8; 128],
    pub option_1: c_int,
    pub option_2: c_int,
    pub option_3: c_int,
    pub show_hrt: c_int,
    pub input_mode: c_int,
    pub eci: c_int,
    _dpmm_to_descent: [f32; 4],
    pub structapp: StructuredAppend,
    _warn_level: c_int,
    pub debug: c_int,
    text: [u8; 256],
    text_length: c_int,
    rows: c_int,
    width: c_int,
    errtxt: [u8; 160],
    _bitmap: *mut u8,
    _bitmap_size: [c_int; 2],
    _alphamap_to_memfile: [*mut c_void; 3],
    _memfile_size: c_int,
    _content_segs: *mut c_void,
    _content_seg_count: c_int,
    /// A bit for each module, but for Ultracode a byte.
    pub encoded_data: [[u8; 144]; 200],
    _row_height: [f32; 200],
}

#[repr(C)]
struct Segment(*const u8, c_int, c_int);

unsafe extern "C" {
    safe fn ZBarcode_Create() -> *mut Symbol;
    fn ZBarcode_Clear(symbol: *mut Symbol);
    fn ZBarcode_Delete(symbol: *mut Symbol);
    fn ZBarcode_Encode(symbol: *mut Symbol, data: *const u8, length: c_int) -> c_int;
    fn ZBarcode_Encode_Segs(symbol: *mut Symbol, segments: *const Segment, count: c_int) -> c_int;
    fn ZBarcode_Buffer(symbol: *mut Symbol, rotation: c_int) -> c_int;
    fn ZBarcode_Buffer_Vector(symbol: *mut Symbol, rotation: c_int) -> c_int;
}

/// A Zint symbol. Encoding overwrites the three options with the values that were used.
pub struct Zint(NonNull<Symbol>);

// SAFETY, for every call below: the pointer came from ZBarcode_Create and lives until the drop,
// and each slice outlives the call that reads it.
impl Zint {
    pub fn new(symbology: Symbology) -> Self {
        let mut zint = Self(NonNull::new(ZBarcode_Create()).expect("memory for a symbol"));
        zint.symbology = symbology as c_int;
        zint
    }

    /// Encodes data, which must not be empty.
    pub fn encode(&mut self, data: &[u8]) -> Result<()> {
        assert!(!data.is_empty(), "Zint takes length 0 to mean a C string");
        unsafe { ZBarcode_Clear(self.0.as_ptr()) };
        self.check(unsafe { ZBarcode_Encode(self.0.as_ptr(), data.as_ptr(), data.len() as c_int) })
    }

    /// Encodes pieces of data, each with its ECI (0 for none).
    pub fn encode_segments(&mut self, pieces: &[(&[u8], u32)]) -> Result<()> {
        assert!(pieces.iter().all(|(data, _)| !data.is_empty()));
        let segments: Vec<_> = pieces
            .iter()
            .map(|&(data, eci)| Segment(data.as_ptr(), data.len() as c_int, eci as c_int))
            .collect();
        unsafe { ZBarcode_Clear(self.0.as_ptr()) };
        let count = segments.len() as c_int;
        self.check(unsafe { ZBarcode_Encode_Segs(self.0.as_ptr(), segments.as_ptr(), count) })
    }

    /// Draws the encoded symbol into a bitmap of its own size.
    pub fn buffer(&mut self) -> Result<()> {
        self.check(unsafe { ZBarcode_Buffer(self.0.as_ptr(), 0) })
    }

    /// Lays the encoded symbol out as rectangles and text.
    pub fn buffer_vector(&mut self) -> Result<()> {
        self.check(unsafe { ZBarcode_Buffer_Vector(self.0.as_ptr(), 0) })
    }

    fn check(&self, result: c_int) -> Result<()> {
        if result >= FIRST_ERROR {
            bail!("Zint: {}", CStr::from_bytes_until_nul(&self.errtxt)?.to_string_lossy());
        }
        Ok(())
    }

    /// Columns and rows.
    pub fn size(&self) -> (usize, usize) {
        (self.width as usize, self.rows as usize)
    }

    /// The human-readable text.
    pub fn text(&self) -> &[u8] {
        &self.text[..self.text_length as usize]
    }

    pub fn modules(&self) -> Modules {
        let (width, height) = self.size();
        let mut modules = Modules::new();
        modules.reset(width, height);
        for (y, row) in self.encoded_data[..height].iter().enumerate() {
            (0..width).filter(|x| row[x / 8] >> (x % 8) & 1 == 1).for_each(|x| modules.set(x, y));
        }
        modules
    }
}

impl Deref for Zint {
    type Target = Symbol;

    fn deref(&self) -> &Symbol {
        unsafe { self.0.as_ref() }
    }
}

impl DerefMut for Zint {
    fn deref_mut(&mut self) -> &mut Symbol {
        unsafe { self.0.as_mut() }
    }
}

impl Drop for Zint {
    fn drop(&mut self) {
        unsafe { ZBarcode_Delete(self.0.as_ptr()) };
    }
}
