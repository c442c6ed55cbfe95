//! SVG 1.1: a path for each symbol, and each glyph and image defined once.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter, Write as _};
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use base64::display::Base64Display;
use base64::prelude::BASE64_STANDARD;
use bcoca_core::{Color, PathSegment, Point, Rect, Text, Transform};

use crate::image::{Image, PlacedImage};
use crate::scene::{Content, Item, POINTS_PER_INCH};
use crate::vector::{Edges, Figure, Fill, WholeRect, figures, tidy};
use crate::{Error, Scene, glyph, png};

/// Writes a scene as SVG, at its physical size.
///
/// Text is drawn as outlines. Each symbol also has its data as a `title` and its HRI as a `desc`,
/// with control characters and bytes that are not UTF-8 written as `\x1D`.
///
/// # Errors
/// If the scene is over a [limit](crate::limits), or `out` fails.
pub fn write_svg(scene: &Scene<'_>, out: impl Write) -> Result<(), Error> {
    let view = scene.checked_view()?;
    let mut svg = Svg { out: BufWriter::new(out), glyphs: HashSet::new(), images: Vec::new() };
    svg.begin(&view)?;
    for item in scene.items() {
        svg.item(item, &view)?;
    }
    writeln!(svg.out, "</svg>")?;
    Ok(svg.out.flush()?)
}

struct Svg<W> {
    out: W,
    /// Those that are defined so far.
    glyphs: HashSet<(glyph::TypefaceId, char)>,
    images: Vec<Arc<Image>>,
}

impl<W: Write> Svg<W> {
    fn begin(&mut self, view: &Rect) -> io::Result<()> {
        let [width, height] = [view.width, view.height].map(tidy);
        let [right, bottom] = [view.width, view.height].map(|side| tidy(side * POINTS_PER_INCH));
        let out = &mut self.out;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg""#)?;
        write!(out, r#" xmlns:xlink="http://www.w3.org/1999/xlink""#)?;
        writeln!(out, r#" width="{width}in" height="{height}in" viewBox="0 0 {right} {bottom}">"#)?;
        writeln!(out, r##"<rect width="{right}" height="{bottom}" fill="#ffffff"/>"##)
    }

    fn item(&mut self, item: &Item<'_>, view: &Rect) -> io::Result<()> {
        write!(self.out, "<g{}>", fill_attribute(Some(item.color)))?;
        let (title, hri) = match &item.content {
            Content::Symbol(symbol, _) => (Some(symbol.data()), symbol.hri()),
            Content::Label { text, .. } => (Some(text.as_bytes()), None),
            Content::Area => (None, None),
        };
        for (element, bytes) in [("title", title), ("desc", hri.map(str::as_bytes))] {
            if let Some(bytes) = bytes {
                write!(self.out, "<{element}>{}</{element}>", Escaped(bytes))?;
            }
        }
        for figure in figures(item, view, Edges::Exact) {
            let (Figure::Fills(transform, _)
            | Figure::Text(transform, _)
            | Figure::Image(transform, _)) = figure;
            write!(self.out, "\n<g{}>", transform_attribute(&transform))?;
            match figure {
                Figure::Fills(_, fills) => fills.iter().try_for_each(|fill| self.fill(fill)),
                Figure::Text(_, text) => self.text(&text),
                Figure::Image(_, image) => self.image(&image),
            }?;
            write!(self.out, "</g>")?;
        }
        writeln!(self.out, "</g>")
    }

    fn fill(&mut self, fill: &Fill) -> io::Result<()> {
        let data = PathData(&fill.rectangles, &fill.outlines);
        write!(self.out, r#"<path{} d="{data}"/>"#, fill_attribute(fill.color))
    }

    fn text(&mut self, text: &Text<'_>) -> io::Result<()> {
        let typeface = text.typeface().id();
        let font = glyph::font_name(typeface);
        for (character, glyph, x) in glyph::set(text) {
            let (out, code) = (&mut self.out, u32::from(character));
            if self.glyphs.insert((typeface, character)) {
                let data = PathData(&[], &glyph.outline);
                write!(out, r#"<defs><path id="{font}{code:x}" d="{data}"/></defs>"#)?;
            }
            write!(out, r##"<use xlink:href="#{font}{code:x}" x="{}"/>"##, x.round() as i64)?;
        }
        Ok(())
    }

    fn image(&mut self, placed: &PlacedImage<'_>) -> io::Result<()> {
        let known = self.images.iter().position(|known| Arc::ptr_eq(known, placed.image));
        let (out, id) = (&mut self.out, known.unwrap_or(self.images.len()));
        let [columns, rows] = [placed.image.width, placed.image.height];
        if known.is_none() {
            self.images.push(Arc::clone(placed.image));
            let file = png::image_file(placed.image)?;
            let file = Base64Display::new(&file, &BASE64_STANDARD);
            write!(out, r#"<defs><image id="image{id}" width="{columns}" height="{rows}""#)?;
            write!(out, r#" image-rendering="optimizeSpeed""#)?;
            write!(out, r#" xlink:href="data:image/png;base64,{file}"/></defs>"#)?;
        }
        // An inner `svg` stretches its view box to its own edges, and trims there.
        let numbers = |it: Rect| [it.x, it.y, it.width, it.height].map(tidy);
        let [x, y, width, height] = numbers(placed.shown);
        write!(out, r#"<svg x="{x}" y="{y}" width="{width}" height="{height}""#)?;
        let [x, y, width, height] = numbers(placed.shown_pixels());
        write!(out, r#" viewBox="{x} {y} {width} {height}" preserveAspectRatio="none">"#)?;
        write!(out, r##"<use xlink:href="#image{id}"/></svg>"##)
    }
}

fn fill_attribute(color: Option<Color>) -> impl Display {
    fmt::from_fn(move |f| match color.map(Color::to_rgb) {
        Some([r, g, b]) => write!(f, r##" fill="#{r:02x}{g:02x}{b:02x}""##),
        None => Ok(()),
    })
}

fn transform_attribute(transform: &Transform) -> impl Display {
    let [a, b, c, d, x, y] = transform.matrix().map(tidy);
    fmt::from_fn(move |f| write!(f, r#" transform="matrix({a} {b} {c} {d} {x} {y})""#))
}

/// Rectangles and outlines in whole numbers, as relative path commands.
struct PathData<'a>(&'a [WholeRect], &'a [PathSegment]);

impl Display for PathData<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut last_x, mut last_y) = (0, 0);
        for &WholeRect { x, y, width, height } in self.0 {
            write!(f, "m{} {}h{width}v{height}h-{width}z", x - last_x, y - last_y)?;
            (last_x, last_y) = (x, y);
        }
        let mut pen = Point::new(last_x as f64, last_y as f64);
        let mut start = pen;
        for segment in self.1 {
            let (command, points) = match *segment {
                PathSegment::MoveTo(end) => {
                    start = end;
                    ('m', &[end][..])
                }
                PathSegment::LineTo(end) => ('l', &[end][..]),
                PathSegment::QuadTo(control, end) => ('q', &[control, end][..]),
                PathSegment::CubicTo(first, second, end) => ('c', &[first, second, end][..]),
                PathSegment::Close => ('z', &[][..]),
            };
            f.write_char(command)?;
            for (index, point) in points.iter().enumerate() {
                let space = if index == 0 { "" } else { " " };
                write!(f, "{space}{} {}", (point.x - pen.x) as i64, (point.y - pen.y) as i64)?;
            }
            pen = points.last().copied().unwrap_or(start);
        }
        Ok(())
    }
}

/// Any bytes as the text of an XML element.
struct Escaped<'a>(&'a [u8]);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let hex = |f: &mut Formatter<'_>, bytes: &[u8]| {
            bytes.iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))
        };
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '&' => f.write_str("&amp;"),
                    '<' => f.write_str("&lt;"),
                    '>' => f.write_str("&gt;"),
                    // XML 1.0 cannot hold most of these, even as character references.
                    ..' ' | '\x7F'..='\u{9F}' | '\u{FFFE}' | '\u{FFFF}' => {
                        hex(f, character.encode_utf8(&mut [0; 4]).as_bytes())
                    }
                    _ => f.write_char(character),
                }?;
            }
            hex(f, chunk.invalid())?;
        }
        Ok(())
    }
}
