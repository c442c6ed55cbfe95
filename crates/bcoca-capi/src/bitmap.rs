//! Drawing into the caller's page buffer of one bit a pel.

use std::ptr::NonNull;

use bcoca::render::{self, ImageWarning, Scene};
use bcoca::stream::Page;
use bcoca::{Device, Object};

use crate::buffer::{Bytes, array, items};
use crate::number::within;
use crate::status::{Error, Result, Status, act, required, value};

/// A view of your own page buffer of one bit a pel: rows from the top, the high bit leftmost, 1 for
/// ink.
#[derive(Debug)]
pub struct Bitmap {
    buffer: NonNull<[u8]>,
    width: u32,
    height: u32,
    stride: usize,
    dpi: u16,
}

/// An image for QR Code with Image.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct ImageFile {
    /// The ID by which a symbol asks for it.
    pub local_id: i32,
    /// A PNG, JPEG or TIFF file, or an IOCA image segment.
    pub bytes: Bytes,
}

/// A view of `height` rows of `width` pels, each `stride` bytes after the one before. The pels are
/// those of `device`: give the one that makes the objects, so that every bar is whole pels wide.
///
/// # Safety
/// `buffer` holds `size` initialized bytes, and nothing else uses them, whenever a call draws on
/// the bitmap. Between such calls they are yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_bitmap_new(
    device: Option<&Device>,
    buffer: *mut u8,
    size: usize,
    width: i32,
    height: i32,
    stride: usize,
) -> Option<Box<Bitmap>> {
    value(|| {
        let dpi = required(device, "device")?.resolution();
        let dpi = dpi.ok_or_else(|| Error::invalid("the device's resolution", 0, "1 or more"))?;
        let pels = 1..=i32::MAX.unsigned_abs();
        let (width, height) =
            (within(width, "width", pels.clone())?, within(height, "height", pels)?);
        let least = width.div_ceil(u8::BITS) as usize;
        if stride < least {
            return Err(Error::invalid("stride", stride, format_args!("{least} or more")));
        }
        let needed = stride.saturating_mul(height as usize);
        if size < needed {
            return Err(Error::invalid("size", size, format_args!("{needed} or more")));
        }
        let buffer = array(buffer, size, "buffer")?;
        Ok(Some(Box::new(Bitmap { buffer, width, height, stride, dpi })))
    })
}

/// Frees a bitmap, but not its buffer.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_bitmap_free(bitmap: Option<Box<Bitmap>>) {
    drop(bitmap);
}

/// Draws an object's symbols at their place on the page, whose top left corner is the bitmap's.
/// Dark marks set bits and light ones clear them; all other bits stay as they are.
///
/// # Safety
/// `images` holds `image_count` items, each of its own length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_bitmap_draw_object(
    bitmap: Option<&mut Bitmap>,
    object: Option<&Object>,
    images: *const ImageFile,
    image_count: usize,
) -> Status {
    act(bitmap, |bitmap| {
        let object = required(object, "object")?;
        let mut files = Vec::new();
        // SAFETY: the caller vouches for the array.
        for image in unsafe { items(images, image_count, "images") }? {
            // SAFETY: the caller vouches for each image.
            let bytes = unsafe { image.bytes.read("the data of an image") }?;
            files.push((within(image.local_id, "local_id", 0..=u16::MAX)?, bytes));
        }
        let file = |wanted| files.iter().find(|(id, _)| *id == wanted).map(|&(_, bytes)| bytes);
        let inches = |pels| f64::from(pels) / f64::from(bitmap.dpi);
        let mut scene = Scene::new(inches(bitmap.width), inches(bitmap.height));
        let warnings = scene.add_object(object, file);
        bitmap.draw(&scene, &warnings)
    })
}

/// Draws all of a page's object areas, symbols and images in the same way.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_bitmap_draw_page(
    bitmap: Option<&mut Bitmap>,
    page: Option<&Page>,
) -> Status {
    act(bitmap, |bitmap| {
        let mut warnings = Vec::new();
        let scene = bcoca::scene(required(page, "page")?, |_, warning| warnings.push(warning));
        bitmap.draw(&scene, &warnings)
    })
}

impl Bitmap {
    fn draw(&mut self, scene: &Scene<'_>, warnings: &[ImageWarning]) -> Result {
        // SAFETY: the caller of `bcoca_bitmap_new` lends the buffer to each call that draws.
        let buffer = unsafe { self.buffer.as_mut() };
        render::Bitmap::new(buffer, self.width, self.height, self.stride)
            .and_then(|mut bitmap| render::draw_bitmap(scene, self.dpi, &mut bitmap))
            .map_err(|error| Error::new(Status::NotDrawn, error))?;
        warnings.first().map_or(Ok(()), |warning| Err(Error::new(Status::ImageLeftOut, warning)))
    }
}
