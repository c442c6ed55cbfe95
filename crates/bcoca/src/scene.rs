//! From a page of a print stream to something that can be drawn.

use bcoca_render::{ImageWarning, Scene};
use bcoca_stream::{Page, PlacedObject};

/// The scene of a [developed](Page::develop) page: each object's area, symbols and images.
///
/// `warn` hears of each image that cannot be drawn. The rest of its object still is.
pub fn scene<'a>(page: &'a Page, mut warn: impl FnMut(&PlacedObject, ImageWarning)) -> Scene<'a> {
    let mut scene = Scene::new(page.width(), page.height());
    for placed in page.objects() {
        if let Some(area) = placed.area() {
            scene.add_area(area.transform, area.width, area.height, area.color);
        }
        if let Some(object) = placed.object() {
            for warning in scene.add_object(object, |local_id| placed.image(local_id)) {
                warn(placed, warning);
            }
        }
    }
    scene
}
