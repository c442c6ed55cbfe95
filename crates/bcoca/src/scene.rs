//! From a page or a side of a print stream to something that can be drawn.

use bcoca_core::Transform;
use bcoca_render::{ImageWarning, Scene};
use bcoca_stream::{Page, PlacedObject, WholeSide};

/// The scene of a [developed](Page::develop) page: each object's area, symbols and images.
///
/// `warn` hears of each image that cannot be drawn. The rest of its object still is.
pub fn scene<'a>(page: &'a Page, mut warn: impl FnMut(&PlacedObject, ImageWarning)) -> Scene<'a> {
    let mut scene = Scene::new(page.width(), page.height());
    for placed in page.objects() {
        add(&mut scene, placed, &Transform::IDENTITY, &mut warn);
    }
    scene
}

/// Like [`scene`], for a whole side of a sheet, with its pages and its medium overlays.
///
/// Each page moves to the nearest pel at `dpi`, as on a printer, so that its bars stay on theirs.
pub fn side_scene<'a>(
    whole: &'a WholeSide,
    dpi: u16,
    mut warn: impl FnMut(&PlacedObject, ImageWarning),
) -> Scene<'a> {
    let mut scene = Scene::new(whole.side().width(), whole.side().height());
    let dpi = f64::from(dpi.max(1));
    let to_pel = |inches: f64| (inches * dpi).round() / dpi - inches;
    for placed in whole.objects() {
        let [.., x, y] = placed.to_side().matrix();
        let to_side = placed.to_side().then(&Transform::translation(to_pel(x), to_pel(y)));
        add(&mut scene, placed, &to_side, &mut warn);
    }
    scene
}

fn add<'a>(
    scene: &mut Scene<'a>,
    placed: &'a PlacedObject,
    from_page: &Transform,
    warn: &mut impl FnMut(&PlacedObject, ImageWarning),
) {
    if let Some(area) = placed.area() {
        scene.add_area(area.transform.then(from_page), area.width, area.height, area.color);
    }
    if let Some(object) = placed.object() {
        let transform = object.page_transform().then(from_page);
        for warning in scene.add_object_at(object, transform, |local_id| placed.image(local_id)) {
            warn(placed, warning);
        }
    }
}
