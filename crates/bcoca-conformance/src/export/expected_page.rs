//! Draws what a case should print, with a caption at the foot of the page.

use bcoca_core::{Color, Object, Point, Transform};
use bcoca_render::{Error, PdfPage, Scene, write_png};

use super::Entry;
use crate::suite::Case;

const POINTS: f64 = 8.0;
/// Characters that fit across a letter-size page at that size.
const LINE_LENGTH: usize = 120;
// In inches.
const LEADING: f64 = 0.16;
const MARGIN: f64 = 0.4;

pub(super) fn draw(
    case: &Case,
    object: &Object,
    entry: &Entry,
    image: &[u8],
) -> Result<PdfPage, Error> {
    let page = case.environment.page;
    let mut scene = Scene::new(page.width, page.height);
    scene.add_object(object, |_| Some(image));
    let caption = caption(case, entry);
    for (height, line) in (0..).zip(caption.iter().flat_map(|line| wrap(line)).rev()) {
        let origin = Point::new(MARGIN, page.height - MARGIN - f64::from(height) * LEADING);
        scene.add_label(&line, origin, POINTS);
    }
    PdfPage::new(&scene)
}

fn caption(case: &Case, entry: &Entry) -> Vec<String> {
    let mut lines = vec![
        format!("Page {}: {case}", entry.page),
        format!("{}. Source: {}. Device: {}.", case.section, case.source, case.device),
    ];
    lines.extend(case.exceptions.iter().map(|expected| format!("Expect {expected}.")));
    lines.extend(case.exceptions.is_empty().then(|| "Expect no exception.".into()));
    for (file, reason) in [("AFP", &entry.not_in_afp), ("IPDS", &entry.not_in_ipds)] {
        lines.extend(reason.as_ref().map(|reason| format!("Blank in the {file} file: {reason}.")));
    }
    lines.extend((!entry.passes).then(|| "THIS PICTURE DOES NOT MEET THE VECTOR.".into()));
    lines
}

fn wrap(line: &str) -> Vec<String> {
    line.chars().collect::<Vec<_>>().chunks(LINE_LENGTH).map(String::from_iter).collect()
}

/// The PNG that every image local ID stands for: an orange square with a blue top left corner,
/// which shows how it is turned.
pub(super) fn test_image() -> Result<Vec<u8>, Error> {
    const SIDE: f64 = 0.2;
    let (mut scene, mut png) = (Scene::new(SIDE, SIDE), Vec::new());
    scene.add_area(Transform::IDENTITY, SIDE, SIDE, Color::Rgb([255, 200, 120]));
    scene.add_area(Transform::IDENTITY, SIDE / 2.0, SIDE / 4.0, Color::Rgb([0, 0, 170]));
    write_png(&scene, 300, &mut png)?;
    Ok(png)
}
