//! An image in its object area (Table 33, the mapping option), and the pixels under each pel.

use std::sync::Arc;

use bcoca_core::{ImageMapping, ImagePlacement, Point, Rect, Transform};

use super::{Image, Pixel, scale};

/// The most pixels along each side of a pel that are averaged where an image is reduced.
const MAX_SAMPLES: f64 = 8.0;

/// Where an image lies, in the L-units of its object area.
#[derive(Debug)]
pub(crate) struct PlacedImage<'a> {
    pub(crate) image: &'a Arc<Image>,
    pub(crate) whole: Rect,
    /// What the area leaves of it.
    pub(crate) shown: Rect,
}

impl<'a> PlacedImage<'a> {
    /// `None` if the area has no size.
    pub(crate) fn new(
        image: &'a Arc<Image>,
        area: &ImagePlacement,
        units_per_inch: f64,
    ) -> Option<Self> {
        let width = f64::from(image.width) / image.resolution[0] * units_per_inch;
        let height = f64::from(image.height) / image.resolution[1] * units_per_inch;
        let centered = |width: f64, height: f64| {
            Rect::new((area.width - width) / 2.0, (area.height - height) / 2.0, width, height)
        };
        let whole = match area.mapping {
            ImageMapping::PositionAndTrim => Rect::new(0.0, 0.0, width, height),
            ImageMapping::CenterAndTrim => centered(width, height),
            ImageMapping::ScaleToFill => centered(area.width, area.height),
            _ => {
                let factor = (area.width / width).min(area.height / height);
                centered(width * factor, height * factor)
            }
        };
        let (width, height) = (whole.width.min(area.width), whole.height.min(area.height));
        let shown = Rect::new(whole.x.max(0.0), whole.y.max(0.0), width, height);
        (width > 0.0 && height > 0.0).then_some(Self { image, whole, shown })
    }

    /// The part that is shown, in pixels.
    pub(crate) fn shown_pixels(&self) -> Rect {
        let [near, _, far, _] = self.shown.corners().map(|corner| self.to_pixels(corner));
        Rect::new(near.x, near.y, far.x - near.x, far.y - near.y)
    }

    /// `to_pels` takes the object area to a surface.
    pub(crate) fn sampler(&self, to_pels: &Transform) -> Sampler<'_> {
        let [a, b, _, _, left, top] = to_pels.matrix();
        let pixel_at = |x: f64, y: f64| {
            let (x, y, square) = (x - left, y - top, a * a + b * b);
            self.to_pixels(Point::new((a * x + b * y) / square, (a * y - b * x) / square))
        };
        let origin = pixel_at(0.0, 0.0);
        let [across, down] = [pixel_at(1.0, 0.0), pixel_at(0.0, 1.0)]
            .map(|point| Point::new(point.x - origin.x, point.y - origin.y));
        let pixels_in_a_pel = across.x.hypot(across.y).max(down.x.hypot(down.y));
        let samples = (pixels_in_a_pel - 1e-3).ceil().clamp(1.0, MAX_SAMPLES) as u32;
        Sampler { image: self.image, origin, across, down, samples: samples.max(1) }
    }

    fn to_pixels(&self, point: Point) -> Point {
        Point::new(
            (point.x - self.whole.x) / self.whole.width * f64::from(self.image.width),
            (point.y - self.whole.y) / self.whole.height * f64::from(self.image.height),
        )
    }
}

/// Finds the pixels under a surface's pels.
pub(crate) struct Sampler<'a> {
    image: &'a Image,
    /// In pixels: the surface's corner, and the steps to the next column and the next row.
    origin: Point,
    across: Point,
    down: Point,
    /// Along each side of a pel.
    samples: u32,
}

impl Sampler<'_> {
    /// The mean of the pixels under a pel, with its colors multiplied by its alpha.
    pub(crate) fn pel(&self, x: usize, y: usize) -> Pixel {
        // Off the centres, so that no sample lies on the edge between two pixels.
        let step = f64::from(self.samples).recip();
        let offsets = (0..self.samples).map(|index| (f64::from(index) + 0.500_1) * step);
        let mut sums = [0; 4];
        for down in offsets.clone() {
            for across in offsets.clone() {
                let [r, g, b, alpha] = self.pixel(x as f64 + across, y as f64 + down);
                let sample = [scale(r, alpha), scale(g, alpha), scale(b, alpha), alpha];
                sums = std::array::from_fn(|channel| sums[channel] + u32::from(sample[channel]));
            }
        }
        let count = self.samples.pow(2);
        sums.map(|sum| ((sum + count / 2) / count) as u8)
    }

    fn pixel(&self, x: f64, y: f64) -> Pixel {
        let Self { image, origin, across, down, .. } = self;
        let column = ((origin.x + x * across.x + y * down.x) as u32).min(image.width - 1);
        let row = ((origin.y + x * across.y + y * down.y) as u32).min(image.height - 1);
        image.pixels[(row * image.width + column) as usize]
    }
}
