//! The content stream of one page.

use std::sync::Arc;

use bcoca_core::{Color, PathSegment, Point, Rect, Text, Transform};
use pdf_writer::{Content, Name};

use super::file::{COMPACT, USUAL_BYTES};
use super::fonts::Fonts;
use super::stream::Stream;
use crate::glyph::EM;
use crate::image::{PlacedImage, Planes};
use crate::scene::POINTS_PER_INCH;
use crate::vector::{Edges, Figure, Fill, figures, tidy};
use crate::{Error, Scene};

/// One page of vector graphics. Making it is the costly step, and any thread can do that.
#[derive(Debug, Clone)]
pub struct PdfPage {
    /// In points.
    pub(super) width: f32,
    pub(super) height: f32,
    /// Compressed.
    pub(super) content: Vec<u8>,
    pub(super) fonts: Fonts,
    pub(super) images: Vec<Arc<Planes>>,
}

impl PdfPage {
    /// Draws a scene. The page itself is not painted, so it can be laid over another.
    ///
    /// CMYK stays CMYK. Black, white and highlight colors use only K, and the rest are RGB. Text
    /// is drawn from outlines, and can be searched and copied.
    ///
    /// # Errors
    /// If the scene is over a [limit](crate::limits).
    pub fn new(scene: &Scene<'_>) -> Result<Self, Error> {
        let view = scene.checked_view()?;
        let [width, height] = [view.width, view.height].map(|side| number(side * POINTS_PER_INCH));
        let content = new_content();
        let mut drawing = Drawing {
            stream: Stream::default(),
            content,
            fonts: Fonts::default(),
            images: Vec::new(),
        };
        // PDF's Y runs up from the bottom.
        drawing.content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]);
        for item in scene.items() {
            drawing.set_color(item.color);
            figures(item, &view, Edges::Inset).iter().for_each(|figure| drawing.figure(figure));
        }
        drawing.flush();
        let Drawing { stream, fonts, images, .. } = drawing;
        Ok(Self { width, height, content: stream.finish(), fonts, images })
    }
}

struct Drawing {
    stream: Stream,
    /// The operators that are not yet in the stream.
    content: Content,
    fonts: Fonts,
    images: Vec<Arc<Planes>>,
}

impl Drawing {
    fn figure(&mut self, figure: &Figure<'_>) {
        self.content.save_state();
        match figure {
            Figure::Fills(transform, fills) => {
                self.content.transform(transform.matrix().map(number));
                fills.iter().for_each(|fill| self.fill(fill));
            }
            Figure::Text(transform, text) => self.text(transform, text),
            Figure::Image(transform, image) => self.image(transform, image),
        }
        self.content.restore_state();
    }

    fn set_color(&mut self, color: Color) {
        let level = |value: u8| (f32::from(value) / 255.0 * 1e4).round() / 1e4;
        match (color, color.to_rgb()) {
            (Color::Cmyk(inks), _) => {
                let [c, m, y, k] = inks.map(level);
                self.content.set_fill_cmyk(c, m, y, k)
            }
            (Color::Highlight { .. }, [gray, ..])
            | (_, [gray @ 0, 0, 0] | [gray @ 255, 255, 255]) => {
                self.content.set_fill_cmyk(0.0, 0.0, 0.0, level(!gray))
            }
            (_, [r, g, b]) => self.content.set_fill_rgb(level(r), level(g), level(b)),
        };
    }

    fn fill(&mut self, fill: &Fill) {
        if let Some(color) = fill.color {
            self.set_color(color);
        }
        self.flush();
        self.stream.rectangles(fill);
        trace(&mut self.content, &fill.outlines);
        self.content.fill_nonzero();
    }

    fn flush(&mut self) {
        let content = std::mem::replace(&mut self.content, new_content());
        self.stream.operators(&content.finish());
    }

    fn text(&mut self, transform: &Transform, text: &Text<'_>) {
        let [a, b, c, d, x, y] = Transform::scaling(EM).then(transform).matrix();
        self.content.begin_text().set_text_matrix([a, b, -c, -d, x, y].map(number));
        self.fonts.encode(text.typeface(), text.text, |font, codes| {
            self.content.set_font(font, 1.0).show(codes);
        });
        self.content.end_text();
    }

    fn image(&mut self, transform: &Transform, placed: &PlacedImage<'_>) {
        let planes = placed.image.planes();
        let index = self.images.iter().position(|known| Arc::ptr_eq(known, planes));
        let index = index.unwrap_or_else(|| {
            self.images.push(Arc::clone(planes));
            self.images.len() - 1
        });
        self.content.transform(transform.matrix().map(number));
        let Rect { x, y, width, height } = placed.shown;
        self.content.rect(x as f32, y as f32, width as f32, height as f32);
        self.content.clip_nonzero().end_path();
        // An image fills the unit square, with its first row at Y = 1.
        let whole = placed.whole;
        let square = [whole.width, 0.0, 0.0, -whole.height, whole.x, whole.bottom()];
        self.content.transform(square.map(number)).x_object(Name(image_name(index).as_bytes()));
    }
}

fn new_content() -> Content {
    Content::with_settings_and_capacity(COMPACT, USUAL_BYTES)
}

/// The resource name of one of a page's images.
pub(super) fn image_name(index: usize) -> String {
    format!("I{index}")
}

/// Adds an outline to the current path.
pub(super) fn trace(content: &mut Content, outline: &[PathSegment]) {
    let mut pen = Point::default();
    for &segment in outline {
        let mut curve = |first: Point, second: Point, end: Point| {
            let [x1, y1, x2, y2] = [first.x, first.y, second.x, second.y].map(number);
            content.cubic_to(x1, y1, x2, y2, number(end.x), number(end.y));
            end
        };
        pen = match segment {
            PathSegment::CubicTo(first, second, end) => curve(first, second, end),
            // PDF has only cubic curves.
            PathSegment::QuadTo(control, end) => {
                let third = |from: f64, to: f64| ((from + 2.0 * to) / 3.0).round();
                let handle =
                    |from: Point| Point::new(third(from.x, control.x), third(from.y, control.y));
                curve(handle(pen), handle(end), end)
            }
            PathSegment::MoveTo(end) => {
                content.move_to(number(end.x), number(end.y));
                end
            }
            PathSegment::LineTo(end) => {
                content.line_to(number(end.x), number(end.y));
                end
            }
            PathSegment::Close => {
                content.close_path();
                pen
            }
        };
    }
}

fn number(value: f64) -> f32 {
    tidy(value) as f32
}
