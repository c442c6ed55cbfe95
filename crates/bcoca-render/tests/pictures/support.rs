//! Makes objects, and reads pictures back with outside decoders.

pub(crate) mod vector;

use std::io::Cursor;

use bcoca_core::{
    Angle, Bsd, Color, Device, Environment, Object, PrivateType, Processor, Transform,
};
use bcoca_render::tiny_skia::Pixmap;
use bcoca_render::{Scene, TiffPage, TiffWriter, write_png};

pub(crate) type Rgb = [u8; 3];
pub(crate) const BLACK: Rgb = [0; 3];
pub(crate) const WHITE: Rgb = [255; 3];

/// A type, a modifier, and what follows the BSA's origin.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sample<'a>(pub(crate) u8, pub(crate) u8, pub(crate) &'a [u8]);

pub(crate) const CODE_39: Sample = Sample(0x01, 0x01, b"\xC1\xC6\xD7\xF4\xF2");
pub(crate) const CODE_128: Sample = Sample(0x11, 0x02, b"\xC1\x86\x97\xF1\xF2\xF3\xF4");
pub(crate) const EAN_13: Sample =
    Sample(0x09, 0x00, b"\xF5\xF9\xF0\xF1\xF2\xF3\xF4\xF1\xF2\xF3\xF4\xF5");
pub(crate) const DATA_MATRIX: Sample = Sample(0x1C, 0x00, b"\0\0\0\0\0\0\0\0\0\0Data Matrix 42");
pub(crate) const MAXICODE: Sample = Sample(0x1D, 0x00, b"\0\x04\0\0\0MAXICODE 42");
pub(crate) const PDF417: Sample = Sample(0x1E, 0x00, b"\0\x02\xFF\x02\0\0PDF417 test");
pub(crate) const QR: Sample = Sample(0x20, 0x02, b"\0\0\0\x01\0\0\0\0\0QR Code 42");
/// Three by two tiles of [`TILE_COLORS`], each 100 mils wide.
pub(crate) const TILES: Sample = Sample(0xEC, 0x00, b"x");
pub(crate) const TILE_COLORS: [[Rgb; 3]; 2] =
    [[[255, 0, 0], [0, 255, 0], [0, 0, 255]], [[0, 255, 255], BLACK, [255, 255, 0]]];

/// How a sample is made: on what device, and where on the page its origin is.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Setting {
    pub(crate) dpi: u16,
    pub(crate) origin: (f64, f64),
    pub(crate) degrees: u16,
    pub(crate) color: Color,
    pub(crate) mils: u8,
}

pub(crate) const UPRIGHT: Setting =
    Setting { dpi: 600, origin: (0.5, 0.5), degrees: 0, color: Color::Default, mils: 0xFF };

impl Sample<'_> {
    pub(crate) fn object(self, setting: Setting) -> Object {
        let Self(type_code, modifier, data) = self;
        let tiles = PrivateType::tiles("tiles", |_, _, tiles| {
            tiles.fill(3, 2, |x, y| TILE_COLORS[y][x]);
            Ok(())
        });
        let device = Device::default().with_resolution(Some(setting.dpi));
        let device = device.with_private_type(TILES.0, tiles.with_module_width(100)).unwrap();
        // The symbol stands an inch into its presentation space.
        let transform = Transform::translation(-1.0, -1.0)
            .then(&Transform::rotation(Angle::from_degrees(setting.degrees)))
            .then(&Transform::translation(setting.origin.0, setting.origin.1));
        let environment = Environment::default().with_page(transform, 99.0, 99.0);
        let environment = environment.with_color(setting.color);
        let mut bsd = Bsd::new(type_code, modifier);
        bsd.module_width = setting.mils;
        let (bsa, mut object) = ([b"\0\x05\xA0\x05\xA0", data].concat(), Object::new());
        Processor::new(device).process(&bsd.to_bytes(), [bsa], &environment, &mut object).unwrap();
        assert!(object.exceptions().is_empty(), "{self:?}: {:?}", object.exceptions());
        object
    }
}

pub(crate) fn scene<'a>(
    width: f64,
    height: f64,
    objects: impl IntoIterator<Item = &'a Object>,
) -> Scene<'a> {
    let mut scene = Scene::new(width, height);
    objects.into_iter().for_each(|object| assert_eq!(scene.add_object(object, |_| None), []));
    scene
}

/// A decoded picture.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Picture {
    pub(crate) width: usize,
    pub(crate) pels: Vec<Rgb>,
}

impl Picture {
    /// The scene as the png crate reads it from `write_png`.
    pub(crate) fn via_png(scene: &Scene<'_>, dpi: u16) -> Self {
        Self::from_png(&png(scene, dpi))
    }

    pub(crate) fn from_png(file: &[u8]) -> Self {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.ignore_checksums(false);
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().unwrap();
        let mut data = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut data).unwrap();
        reader.finish().unwrap();
        let pels = match frame.color_type.samples() {
            1 => data.iter().map(|&gray| [gray; 3]).collect(),
            samples => data.chunks(samples).map(|it| [it[0], it[1], it[2]]).collect(),
        };
        Self { width: frame.width as usize, pels }
    }

    /// The scene as the tiff crate reads it from a `TiffWriter`.
    pub(crate) fn via_tiff(scene: &Scene<'_>, dpi: u16) -> Self {
        let mut writer = TiffWriter::new(Vec::new());
        writer.add_page(TiffPage::new(scene, dpi).unwrap()).unwrap();
        Self::from_tiff(
            &mut tiff::decoder::Decoder::new(Cursor::new(writer.finish().unwrap())).unwrap(),
        )
    }

    pub(crate) fn from_tiff(decoder: &mut tiff::decoder::Decoder<Cursor<Vec<u8>>>) -> Self {
        let width = decoder.dimensions().unwrap().0 as usize;
        let tiff::decoder::DecodingResult::U8(data) = decoder.read_image().unwrap() else {
            panic!("the page is not bilevel");
        };
        // The decoder gives 1 for white.
        let inverted: Vec<u8> = data.iter().map(|byte| !byte).collect();
        Self::from_bits(&inverted, width, width.div_ceil(8))
    }

    /// From rows in which 1 is black.
    pub(crate) fn from_bits(bytes: &[u8], width: usize, stride: usize) -> Self {
        let pel =
            |row: &[u8], x: usize| if row[x / 8] << (x % 8) & 0x80 == 0 { WHITE } else { BLACK };
        let pels = bytes.chunks(stride).flat_map(|row| (0..width).map(move |x| pel(row, x)));
        Self { width, pels: pels.collect() }
    }

    pub(crate) fn from_pixmap(pixmap: &Pixmap) -> Self {
        let pels = pixmap.pixels().iter().map(|it| [it.red(), it.green(), it.blue()]);
        Self { width: pixmap.width() as usize, pels: pels.collect() }
    }

    pub(crate) fn size(&self) -> (usize, usize) {
        (self.width, self.pels.len() / self.width)
    }

    pub(crate) fn at(&self, x: usize, y: usize) -> Rgb {
        self.pels[y * self.width + x]
    }

    /// The left, top, right and bottom edges of all that is not white.
    pub(crate) fn ink(&self) -> [usize; 4] {
        let inked = (0..self.pels.len()).filter(|&index| self.pels[index] != WHITE);
        inked.fold([usize::MAX, usize::MAX, 0, 0], |[left, top, right, bottom], index| {
            let (x, y) = (index % self.width, index / self.width);
            [left.min(x), top.min(y), right.max(x + 1), bottom.max(y + 1)]
        })
    }

    /// The pels whose color `other` has nowhere within `reach` pels.
    pub(crate) fn differences(&self, other: &Self, reach: usize) -> usize {
        assert_eq!(self.size(), other.size());
        let near = |at: usize, end: usize| at.saturating_sub(reach)..end.min(at + reach + 1);
        let (width, height) = self.size();
        let unequal = (0..self.pels.len()).filter(|&index| self.pels[index] != other.pels[index]);
        let is_far = |&index: &usize| {
            let has = |y| near(index % width, width).any(|x| other.at(x, y) == self.pels[index]);
            !near(index / width, height).any(has)
        };
        unequal.filter(is_far).count()
    }

    /// What rxing reads.
    pub(crate) fn scan(&self, format: rxing::BarcodeFormat) -> Result<String, rxing::Exceptions> {
        use rxing::Reader;
        let (width, height) = self.size();
        let luma = self.pels.iter().map(|pel| pel[1]).collect();
        let source = rxing::Luma8LuminanceSource::new(luma, width as u32, height as u32)?;
        let mut bitmap =
            rxing::BinaryBitmap::new(rxing::common::GlobalHistogramBinarizer::new(source));
        let hints = rxing::DecodeHints {
            PossibleFormats: Some([format].into()),
            // rxing samples an upright MaxiCode well, but its search for one often fails.
            TryHarder: Some(format != rxing::BarcodeFormat::MAXICODE),
            ..Default::default()
        };
        let result = rxing::MultiFormatReader::default().decode_with_hints(&mut bitmap, &hints)?;
        Ok(result.getText().to_owned())
    }

    /// The picture turned anticlockwise by a right angle.
    pub(crate) fn turned_back(&self) -> Self {
        let (width, height) = self.size();
        let pels = (0..width).rev().flat_map(|x| (0..height).map(move |y| self.at(x, y)));
        Self { width: height, pels: pels.collect() }
    }
}

pub(crate) fn png(scene: &Scene<'_>, dpi: u16) -> Vec<u8> {
    let mut file = Vec::new();
    write_png(scene, dpi, &mut file).unwrap();
    file
}
