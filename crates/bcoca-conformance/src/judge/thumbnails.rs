//! The same part of the expected page and of the receiver's, for the HTML scorecard.

use anyhow::{Context, Result};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use bcoca_core::Rect;
use bcoca_render::draw_pixmap;
use bcoca_render::tiny_skia::Pixmap;
use bcoca_stream::Page;

use crate::locate::widened;
use crate::pages::ReceivedPage;
use crate::picture::{Picture, Samples};
use crate::verify::Verdict;

/// Around the symbols, in inches.
const MARGIN: f64 = 0.5;
/// The expected page is drawn at twice this, which is the default device's resolution.
const RESOLUTION: f64 = 300.0;
/// A page larger than this from its corner to its symbols' far edge is shown coarser, in inches.
const LARGEST: f64 = 6.0;

/// PNG files in Base64.
pub(crate) struct Thumbnails {
    pub(crate) expected: String,
    pub(crate) found: Option<String>,
}

impl Thumbnails {
    pub(super) fn new(
        page: &Page,
        verdicts: &[Verdict],
        received: Option<&ReceivedPage<'_>>,
    ) -> Result<Self> {
        let places = verdicts.iter().map(|verdict| verdict.place);
        let all =
            widened(places.reduce(|all, it| all.union(&it)).unwrap_or_default(), MARGIN, MARGIN);
        let (x, y) = (all.x.clamp(0.0, page.width()), all.y.clamp(0.0, page.height()));
        let [width, height] =
            [all.right().min(page.width()) - x, all.bottom().min(page.height()) - y];
        let part = Rect::new(x, y, width.max(MARGIN), height.max(MARGIN));
        let dpi = (RESOLUTION * (LARGEST / part.right().max(part.bottom())).min(1.0)).ceil();

        let size = [part.right(), part.bottom()].map(|edge| (2.0 * dpi * edge).ceil() as usize);
        let mut pixmap =
            Pixmap::new(size[0] as u32, size[1] as u32).context("the page is too large")?;
        draw_pixmap(&bcoca::scene(page, |_, _| {}), 2 * dpi as u16, &mut pixmap.as_mut())?;
        let mut expected = Picture::new(size, Samples::Rgba, pixmap.take())?;
        expected.resolution = [2.0 * dpi; 2];

        let received = received.filter(|it| !matches!(it, ReceivedPage::TooLarge(_)));
        let found = received.map(|it| it.show(part, 1.0, |picture| png(picture, part, dpi))?);
        Ok(Self { expected: png(&expected, part, dpi)?, found: found.transpose()? })
    }
}

/// Each pixel is the mean of four points of the picture.
fn png(picture: &Picture, part: Rect, dpi: f64) -> Result<String> {
    let [width, height] = [part.width, part.height].map(|side| (side * dpi).ceil() as u32);
    let pels = |axis: usize, start: f64, pixel: u32| {
        [0.25, 0.75].map(|offset| {
            let inches = start + (f64::from(pixel) + offset) / dpi;
            (inches * picture.resolution[axis] - picture.corner[axis]) as i64
        })
    };
    let mut rgb = Vec::new();
    for (column, row) in (0..height).flat_map(|row| (0..width).map(move |column| (column, row))) {
        let ([left, right], [top, bottom]) = (pels(0, part.x, column), pels(1, part.y, row));
        let points = [(left, top), (right, top), (left, bottom), (right, bottom)];
        let colors = points.map(|(x, y)| picture.pel(x, y).unwrap_or([u8::MAX; 3]));
        rgb.extend(
            (0..3)
                .map(|it| (colors.iter().map(|color| u16::from(color[it])).sum::<u16>() / 4) as u8),
        );
    }
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(&rgb)?;
    Ok(BASE64_STANDARD.encode(file))
}
