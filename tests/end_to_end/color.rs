//! Colors, from the BSD or its triplet to the pels.

use std::collections::BTreeSet;

use bcoca::render::tiny_skia::Pixmap;
use bcoca::render::{Scene, draw_pixmap};
use bcoca::{Color, Device, Transform};
use bcoca_tests::{Case, Drawn};

/// The colors of the pels that a scene paints.
fn paint(scene: &Scene<'_>) -> BTreeSet<[u8; 3]> {
    let mut pixmap = Pixmap::new(480, 480).unwrap();
    draw_pixmap(scene, 240, &mut pixmap.as_mut()).unwrap();
    let painted = pixmap.pixels().iter().filter(|pel| pel.alpha() > 0);
    painted.map(|pel| [pel.red(), pel.green(), pel.blue()]).collect()
}

/// The colors of the bars and the HRI together.
pub(crate) fn inks(drawn: &Drawn) -> Vec<[u8; 3]> {
    paint(&drawn.scene().0).into_iter().collect()
}

fn case(color: u16) -> Case {
    Case::text(0x01, 1, "A").at(360, 360).with(|bsd| bsd.color = color)
}

/// A Color Specification triplet, on a BSD that asks for red.
fn with_triplet(space: u8, sizes: [u8; 4], values: &[u8]) -> Case {
    let triplets =
        [&[12 + values.len() as u8, 0x4E, 0, space, 0, 0, 0, 0], &sizes[..], values].concat();
    Case { triplets, ..case(0x0002) }
}

#[test]
fn standard_oca_colors_are_those_of_table_11() {
    #[rustfmt::skip]
    let table = [
        [0, 0, 0], [0, 0, 255], [255, 0, 0], [255, 0, 255], [0, 255, 0], [0, 255, 255],
        [255, 255, 0], [255, 255, 255], [0, 0, 0], [0, 0, 170], [255, 128, 0], [170, 0, 170],
        [0, 146, 0], [0, 146, 170], [196, 160, 32], [131, 131, 131], [144, 48, 0],
    ];
    let defaults = [0xFF07, 0xFFFF].map(|value| (value, [0; 3]));
    for (value, rgb) in (0x0000..).zip(table).chain((0xFF00..=0xFF06).zip(table)).chain(defaults) {
        assert_eq!(inks(&case(value).draw(240)), [rgb], "{value:04X}");
    }
}

#[test]
fn a_triplet_in_any_space_overrides_the_bsd() {
    let spot = Color::Highlight { number: 1, coverage: 100, shading: 0 };
    let triplets = [
        (with_triplet(0x01, [8, 8, 8, 0], &[1, 2, 3]), Color::Rgb([1, 2, 3]), [1, 2, 3]),
        (with_triplet(0x01, [4, 4, 1, 0], &[15, 5, 1]), Color::Rgb([255, 85, 255]), [255, 85, 255]),
        (with_triplet(0x04, [8; 4], &[255, 0, 255, 0]), Color::Cmyk([255, 0, 255, 0]), [0, 255, 0]),
        (with_triplet(0x06, [16, 0, 0, 0], &[0, 1]), spot, [0, 0, 0]),
        // L* of 50.2 is a luminance of 18.6 percent.
        (
            with_triplet(0x08, [8, 8, 8, 0], &[128, 0, 0]),
            Color::Cielab { l: 128, a: 0, b: 0 },
            [119; 3],
        ),
        (with_triplet(0x40, [16, 0, 0, 0], &[0, 9]), Color::Named(9), [0, 0, 170]),
    ];
    for (case, color, rgb) in triplets {
        let drawn = case.draw(240);
        assert_eq!((drawn.symbol().color(), inks(&drawn)), (color, vec![rgb]));
    }
}

#[test]
fn the_last_triplet_counts() {
    let [first, last] = [1, 2].map(|red| with_triplet(0x01, [8, 8, 8, 0], &[red, 0, 0]).triplets);
    assert_eq!(inks(&Case { triplets: [first, last].concat(), ..case(0) }.draw(240)), [[2, 0, 0]]);
}

#[test]
fn a_color_that_the_device_lacks_is_drawn_in_the_default() {
    let drawn = case(0x0002).on(Device::default().with_colors([Color::Named(1)]));
    assert_eq!((drawn.codes(), inks(&drawn)), (vec![0x0500], vec![[0; 3]]));
}

/// Note 3 to Table 11.
#[test]
fn the_color_of_the_medium_shows_on_a_dark_area() {
    let (drawn, mut scene) = (case(0xFF08).draw(240), Scene::new(2.0, 2.0));
    scene.add_area(Transform::IDENTITY, 2.0, 2.0, Color::Named(9));
    scene.add_object(&drawn.object, |_| None);
    assert_eq!(paint(&scene), [[0, 0, 170], [255; 3]].into());
}
