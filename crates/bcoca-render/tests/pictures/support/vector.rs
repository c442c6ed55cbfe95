//! Paints the paths of an SVG file or a PDF page with tiny-skia.

use bcoca_render::tiny_skia::{self, FillRule, Paint, PathBuilder, Pixmap, Rect, Transform};
use bcoca_render::{PdfPage, PdfWriter, Scene, write_svg};

use super::Picture;

pub(crate) fn svg(scene: &Scene<'_>) -> String {
    let mut file = Vec::new();
    write_svg(scene, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

pub(crate) fn pdf(scenes: &[&Scene<'_>]) -> Vec<u8> {
    let mut writer = PdfWriter::new(Vec::new());
    scenes.iter().for_each(|scene| writer.add_page(PdfPage::new(scene).unwrap()).unwrap());
    writer.finish().unwrap()
}

impl Picture {
    /// Anti-aliased, as viewers do it, and without images.
    pub(crate) fn via_svg(scene: &Scene<'_>, dpi: u16) -> Self {
        let (file, scale) = (svg(scene), f32::from(dpi) / 72.0);
        let document = roxmltree::Document::parse(&file).unwrap();
        let root = document.root_element();
        let view: svgtypes::ViewBox = root.attribute("viewBox").unwrap().parse().unwrap();
        let mut pixmap = white_pixmap(view.w as f32 * scale, view.h as f32 * scale);
        paint_svg(root, Transform::from_scale(scale, scale), Paint::default(), &mut pixmap);
        Self::from_pixmap(&pixmap)
    }

    /// Without text and images, and with only the K of CMYK.
    pub(crate) fn via_pdf(scene: &Scene<'_>, dpi: u16) -> Self {
        let (objects, scale) = (pdf_objects(&pdf(&[scene])), f32::from(dpi) / 72.0);
        let page = objects.iter().find(|object| object.head.contains("/MediaBox")).unwrap();
        let media_box = page.head.split(['[', ']']).nth(1).unwrap().split(' ');
        let sides: Vec<f32> =
            media_box.skip(2).map(|it| it.parse::<f32>().unwrap() * scale).collect();
        let mut pixmap = white_pixmap(sides[0], sides[1]);
        let device = Transform::from_row(scale, 0.0, 0.0, -scale, 0.0, sides[1]);
        paint_pdf(&objects[page.reference("/Contents")].text(), device, &mut pixmap);
        Self::from_pixmap(&pixmap)
    }

    /// Each channel to its nearer end.
    pub(crate) fn saturated(mut self) -> Self {
        self.pels
            .as_flattened_mut()
            .iter_mut()
            .for_each(|it| *it = if *it < 128 { 0 } else { 255 });
        self
    }
}

fn white_pixmap(width: f32, height: f32) -> Pixmap {
    let mut pixmap = Pixmap::new(width.round() as u32, height.round() as u32).unwrap();
    pixmap.fill(tiny_skia::Color::WHITE);
    pixmap
}

fn paint_svg(node: roxmltree::Node, mut place: Transform, mut paint: Paint, pixmap: &mut Pixmap) {
    if let Some(Ok(svgtypes::Transform { a, b, c, d, e, f })) =
        node.attribute("transform").map(str::parse)
    {
        let [a, b, c, d, e, f] = [a, b, c, d, e, f].map(|it| it as f32);
        place = place.pre_concat(Transform::from_row(a, b, c, d, e, f));
    }
    if let Some(Ok(svgtypes::Color { red, green, blue, alpha })) =
        node.attribute("fill").map(str::parse)
    {
        paint.set_color_rgba8(red, green, blue, alpha);
    }
    match node.tag_name().name() {
        "svg" | "g" => node.children().for_each(|it| paint_svg(it, place, paint.clone(), pixmap)),
        "use" => {
            let id =
                node.attribute(("http://www.w3.org/1999/xlink", "href")).unwrap().strip_prefix('#');
            let glyph = node.document().descendants().find(|it| it.attribute("id") == id).unwrap();
            let x = node.attribute("x").unwrap().parse().unwrap();
            paint_svg(glyph, place.pre_translate(x, 0.0), paint, pixmap);
        }
        "path" => {
            let path = svg_path(node.attribute("d").unwrap());
            pixmap.fill_path(&path, &paint, FillRule::Winding, place, None);
        }
        _ => {}
    }
}

fn svg_path(data: &str) -> tiny_skia::Path {
    use svgtypes::SimplePathSegment::{ClosePath, CurveTo, LineTo, MoveTo, Quadratic};
    let mut path = PathBuilder::new();
    for segment in svgtypes::SimplifyingPathParser::from(data) {
        match segment.unwrap() {
            MoveTo { x, y } => path.move_to(x as f32, y as f32),
            LineTo { x, y } => path.line_to(x as f32, y as f32),
            Quadratic { x1, y1, x, y } => path.quad_to(x1 as f32, y1 as f32, x as f32, y as f32),
            CurveTo { x1, y1, x2, y2, x, y } => {
                path.cubic_to(x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32);
            }
            ClosePath => path.close(),
        }
    }
    path.finish().unwrap()
}

fn paint_pdf(content: &str, device: Transform, pixmap: &mut Pixmap) {
    let mut state = (device, Paint { anti_alias: false, ..Paint::default() });
    let (mut saved, mut operands, mut path) = (Vec::new(), Vec::new(), PathBuilder::new());
    let color = |r, g, b| tiny_skia::Color::from_rgba(r, g, b, 1.0).unwrap();
    for token in content.split_whitespace() {
        if let Ok(number) = token.parse::<f32>() {
            operands.push(number);
            continue;
        }
        match (token, &std::mem::take(&mut operands)[..]) {
            ("q", _) => saved.push(state.clone()),
            ("Q", _) => state = saved.pop().unwrap(),
            ("cm", &[a, b, c, d, e, f]) => {
                state.0 = state.0.pre_concat(Transform::from_row(a, b, c, d, e, f))
            }
            ("k", &[_, _, _, k]) => state.1.set_color(color(1.0 - k, 1.0 - k, 1.0 - k)),
            ("rg", &[r, g, b]) => state.1.set_color(color(r, g, b)),
            ("re", &[x, y, width, height]) => {
                path.push_rect(Rect::from_xywh(x, y, width, height).unwrap())
            }
            ("m", &[x, y]) => path.move_to(x, y),
            ("l", &[x, y]) => path.line_to(x, y),
            ("c", &[x1, y1, x2, y2, x, y]) => path.cubic_to(x1, y1, x2, y2, x, y),
            ("h", _) => path.close(),
            ("f", _) => {
                let path = std::mem::take(&mut path).finish().unwrap();
                pixmap.fill_path(&path, &state.1, FillRule::Winding, state.0, None);
            }
            _ => {}
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct PdfObject {
    /// All but its stream.
    pub(crate) head: String,
    /// Inflated.
    pub(crate) stream: Vec<u8>,
}

impl PdfObject {
    /// The number that follows a key.
    pub(crate) fn reference(&self, key: &str) -> usize {
        let rest = self.head.split(&format!("{key} ")).nth(1).unwrap();
        rest.split(|it: char| !it.is_ascii_digit()).next().unwrap().parse().unwrap()
    }

    pub(crate) fn text(&self) -> String {
        self.stream.iter().copied().map(char::from).collect()
    }
}

/// The objects by number, found through the cross-reference table (ISO 32000-1, 7.5.4).
pub(crate) fn pdf_objects(file: &[u8]) -> Vec<PdfObject> {
    let find = |bytes: &[u8], word: &[u8]| bytes.windows(word.len()).position(|it| it == word);
    let tail = String::from_utf8_lossy(&file[file.len() - 30..]);
    let table: usize = tail.lines().nth_back(1).unwrap().parse().unwrap();
    let mut lines = str::from_utf8(&file[table..]).unwrap().lines();
    assert_eq!(lines.next(), Some("xref"));
    let count = lines.next().unwrap().strip_prefix("0 ").unwrap().parse().unwrap();
    let objects = lines.take(count).enumerate().skip(1).map(|(number, entry)| {
        assert_eq!(&entry[10..], " 00000 n ");
        let rest = &file[entry[..10].parse().unwrap()..];
        let rest = rest.strip_prefix(format!("{number} 0 obj").as_bytes()).unwrap();
        let end = find(rest, b"endobj").unwrap();
        let start = find(&rest[..end], b"stream\n");
        let head = String::from_utf8(rest[..start.unwrap_or(end)].to_vec()).unwrap();
        let mut object = PdfObject { head, stream: Vec::new() };
        if let Some(start) = start {
            object.stream = rest[start + 7..][..object.reference("/Length")].to_vec();
        }
        if object.head.contains("/FlateDecode") {
            object.stream = miniz_oxide::inflate::decompress_to_vec_zlib(&object.stream).unwrap();
        }
        object
    });
    [PdfObject::default()].into_iter().chain(objects).collect()
}
