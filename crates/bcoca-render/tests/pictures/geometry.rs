//! Every output shows the same marks in the same places.

use crate::support::vector::{pdf, pdf_objects};
use crate::support::*;
use bcoca_core::{Angle, Color, Point, Transform};
use bcoca_render::tiny_skia::{self, Pixmap};
use bcoca_render::{Bitmap, Scene, draw_bitmap, draw_pixmap};

fn via_bitmap(scene: &Scene<'_>, dpi: u16, (width, height): (usize, usize)) -> Picture {
    let stride = width.div_ceil(8) + 3;
    let mut bytes = vec![0; stride * height];
    let mut bitmap = Bitmap::new(&mut bytes, width as u32, height as u32, stride).unwrap();
    draw_bitmap(scene, dpi, &mut bitmap).unwrap();
    Picture::from_bits(&bytes, width, stride)
}

fn via_pixmap(scene: &Scene<'_>, dpi: u16, (width, height): (usize, usize)) -> Picture {
    let mut pixmap = Pixmap::new(width as u32, height as u32).unwrap();
    pixmap.fill(tiny_skia::Color::WHITE);
    draw_pixmap(scene, dpi, &mut pixmap.as_mut()).unwrap();
    Picture::from_pixmap(&pixmap)
}

#[test]
fn modules_are_whole_pels_where_the_descriptor_puts_them() {
    // 20 mils are 6 pels at 300 dpi, and the data needs version 1: 21 modules.
    let object = QR.object(Setting { dpi: 300, mils: 20, origin: (0.5, 0.2), ..UPRIGHT });
    let scene = scene(1.5, 1.0, [&object]);
    let pattern = object.symbols()[0].pattern().to_string();
    let mut expected = Picture { width: 450, pels: vec![WHITE; 450 * 300] };
    for (y, row) in pattern.lines().flat_map(|row| [row; 6]).enumerate() {
        for (x, module) in row.bytes().flat_map(|module| [module; 6]).enumerate() {
            expected.pels[(60 + y) * 450 + 150 + x] = if module == b'1' { BLACK } else { WHITE };
        }
    }
    assert_eq!(expected.ink(), [150, 60, 276, 186]);
    for via in [Picture::via_png, Picture::via_tiff, Picture::via_svg, Picture::via_pdf] {
        assert_eq!(via(&scene, 300).differences(&expected, 0), 0);
    }
}

#[test]
fn all_outputs_agree() {
    for (sample, has_text) in [(EAN_13, true), (DATA_MATRIX, false), (MAXICODE, false)] {
        for degrees in [0, 90, 180, 270, 45, 200] {
            let object =
                sample.object(Setting { dpi: 240, degrees, origin: (2.0, 2.0), ..UPRIGHT });
            let mut scene = scene(4.0, 4.0, [&object]);
            scene.crop();
            let png = Picture::via_png(&scene, 240);
            let case = format!("type {:02X} at {degrees} degrees", sample.0);
            assert!(Picture::via_tiff(&scene, 240) == png, "{case}");
            assert!(via_bitmap(&scene, 240, png.size()) == png, "{case}");
            assert!(via_pixmap(&scene, 240, png.size()) == png, "{case}");
            // Slanted and curved edges may fall either way.
            let svg = Picture::via_svg(&scene, 240).saturated();
            assert_eq!(svg.differences(&png, 2) + png.differences(&svg, 2), 0, "{case}");
            let pdf = Picture::via_pdf(&scene, 240);
            assert!(has_text || pdf.differences(&png, 1) + png.differences(&pdf, 1) == 0, "{case}");
        }
    }
}

/// Random areas give the two compressors every kind of row. `draw_pixmap` uses neither.
#[test]
fn files_hold_the_pels_that_were_drawn() {
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..240 {
        let (width, height) = match round % 8 {
            0 => (random.usize(2500..7000), random.usize(1..40)),
            1 => (random.usize(1..12), random.usize(500..900)),
            _ => (random.usize(1..300), random.usize(1..300)),
        };
        let inches = |pels: usize| pels as f64 / 100.0;
        let mut scene = Scene::new(inches(width), inches(height));
        let is_colored = round % 3 == 0;
        for _ in 0..random.usize(..30) {
            let [x, y] = [width, height].map(|side| inches(random.usize(..side + 9)) - 0.09);
            let longest = [3, 20, 2 * width.max(height)][random.usize(..3)];
            let [across, down] = [(); 2].map(|()| inches(random.usize(1..=longest)));
            let angle =
                Angle::from_degrees(if random.u8(..4) == 0 { random.u16(..360) } else { 0 });
            let color = match random.u8(..3) {
                0 => Color::Medium,
                _ if is_colored => Color::Rgb([(); 3].map(|()| random.u8(..))),
                _ => Color::Default,
            };
            let transform = Transform::rotation(angle).then(&Transform::translation(x, y));
            scene.add_area(transform, across, down, color);
        }
        let drawn = via_pixmap(&scene, 100, (width, height));
        assert!(Picture::via_png(&scene, 100) == drawn, "round {round}");
        assert!(is_colored || Picture::via_tiff(&scene, 100) == drawn, "round {round}");
    }
}

#[test]
fn modules_meet_without_hairlines_at_any_scale() {
    // The middle of QR Code's finder is three rows of dark modules: here 0.7 to 1.0 inch.
    let object = QR.object(Setting { mils: 100, ..UPRIGHT });
    let picture = Picture::via_svg(&scene(3.0, 3.0, [&object]), 97);
    assert!((69..96).all(|y| picture.at(82, y) == BLACK));

    // Tiles in different colors cannot share a path. No white shows between blue and yellow.
    let object = TILES.object(UPRIGHT);
    let picture = Picture::via_svg(&scene(1.0, 1.0, [&object]), 97);
    assert!((50..66).map(|y| picture.at(73, y)).all(|[r, _, b]| u16::from(r) + u16::from(b) < 260));
}

/// Poppler paints each pel that a rectangle touches, even with only its edge.
#[test]
fn pdf_bars_touch_only_their_own_pels_and_still_meet() {
    let object = QR.object(Setting { mils: 20, ..UPRIGHT });
    let scene = scene(1.0, 1.0, [&object]);
    let content: String = pdf_objects(&pdf(&[&scene])).iter().map(|it| it.text()).collect();
    let words: Vec<_> = content.split_whitespace().collect();
    let operands = |operator: &'static str, count: usize| {
        let uses = words.windows(count + 1).filter(move |words| words[count] == operator);
        uses.map(move |words| {
            Vec::from_iter(words[..count].iter().map(|it| it.parse::<f64>().unwrap()))
        })
    };
    let matrix = operands("cm", 6).next_back().unwrap();
    let pels = |steps: f64, axis: usize| (steps * matrix[0] + matrix[4 + axis]) * 600.0 / 72.0;
    let spans =
        |it: Vec<f64>| [0, 1].map(|axis| pels(it[axis], axis)..pels(it[axis] + it[axis + 2], axis));
    let rectangles: Vec<_> = operands("re", 4).map(spans).collect();

    let mut touched = Picture { width: 600, pels: vec![WHITE; 600 * 600] };
    for spans in &rectangles {
        let [columns, rows] =
            spans.clone().map(|it| (it.start - 1e-3) as usize..(it.end + 1.001) as usize);
        rows.for_each(|y| touched.pels[y * 600..][columns.clone()].fill(BLACK));
    }
    assert_eq!(touched.differences(&Picture::via_png(&scene, 600), 0), 0);
    // The finder's left side is seven modules of 12 pels, with a seam under each but the last.
    for seam in (1..7).map(|row| f64::from(300 + 12 * row)) {
        assert!(rectangles.iter().any(|[x, y]| x.contains(&306.0) && y.contains(&seam)));
    }
}

#[test]
fn slanted_modules_meet_without_pinholes() {
    for degrees in [30, 45, 135, 301] {
        let object = QR.object(Setting { mils: 50, degrees, origin: (1.6, 1.6), ..UPRIGHT });
        let picture = Picture::via_png(&scene(3.2, 3.2, [&object]), 300);
        let is_hole = |x: usize, y: usize| {
            let around = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)];
            let corners = [(x - 1, y - 1), (x + 1, y - 1), (x - 1, y + 1), (x + 1, y + 1)];
            let dark = |pels: [(usize, usize); 4]| {
                pels.iter().filter(|it| picture.at(it.0, it.1) == BLACK).count()
            };
            picture.at(x, y) == WHITE && dark(around) == 4 && dark(corners) >= 2
        };
        assert!(!(1..959).any(|y| (1..959).any(|x| is_hole(x, y))), "{degrees} degrees");
    }
}

#[test]
fn tiles_keep_their_colors() {
    let object = TILES.object(UPRIGHT);
    let scene = scene(1.0, 1.0, [&object]);
    let mut expected = Picture { width: 100, pels: vec![WHITE; 100 * 100] };
    for (x, y) in (0..30).flat_map(|x| (0..20).map(move |y| (x, y))) {
        expected.pels[(50 + y) * 100 + 50 + x] = TILE_COLORS[y / 10][x / 10];
    }
    for via in [Picture::via_png, Picture::via_svg, Picture::via_pdf] {
        assert_eq!(via(&scene, 100).differences(&expected, 0), 0);
    }
}

#[test]
fn the_color_of_the_medium_erases_what_was_painted_before() {
    let object = QR.object(Setting { color: Color::Medium, mils: 20, ..UPRIGHT });
    let mut scene = Scene::new(1.0, 1.0);
    scene.add_area(Transform::translation(0.4, 0.4), 9.0, 9.0, Color::Default);
    scene.add_object(&object, |_| None);
    for via in [Picture::via_png, Picture::via_tiff, Picture::via_svg, Picture::via_pdf] {
        let picture = via(&scene, 100);
        // The page, the area, the finder's outer ring and the gap inside that.
        assert_eq!([39, 49, 50, 52].map(|at| picture.at(at, at)), [WHITE, BLACK, WHITE, BLACK]);
    }
}

#[test]
fn black_and_white_outputs_make_dark_colors_black() {
    // Table 11: only white is no darker than the page.
    for value in 1..=16 {
        let object = QR.object(Setting { color: Color::Named(value), ..UPRIGHT });
        let corner = Picture::via_tiff(&scene(0.6, 0.6, [&object]), 100).at(50, 50);
        assert_eq!(corner, if value == 7 { WHITE } else { BLACK }, "color {value}");
    }
    for (gray, expected) in [(127, BLACK), (128, WHITE)] {
        let mut scene = Scene::new(1.0, 1.0);
        scene.add_area(Transform::IDENTITY, 1.0, 1.0, Color::Rgb([gray; 3]));
        assert_eq!(Picture::via_tiff(&scene, 1).pels, [expected]);
    }
}

#[test]
fn black_and_white_outputs_keep_a_symbol_apart_from_its_area() {
    let [red, green, yellow, white, black] = [2, 4, 6, 7, 8].map(Color::Named);
    for (bars, area, expected) in [
        (black, red, [BLACK, WHITE]),
        (yellow, white, [BLACK, WHITE]),
        (white, green, [WHITE, BLACK]),
    ] {
        let (object, mut scene) =
            (QR.object(Setting { color: bars, ..UPRIGHT }), Scene::new(1.0, 1.0));
        scene.add_area(Transform::IDENTITY, 2.0, 2.0, area);
        scene.add_object(&object, |_| None);
        let picture = Picture::via_tiff(&scene, 100);
        assert_eq!([picture.at(50, 50), picture.at(49, 49)], expected, "{bars:?} on {area:?}");
    }
}

#[test]
fn a_cropped_picture_has_the_quiet_zones() {
    // ISO/IEC 18004 asks for four modules, which are 48 pels here.
    let object = QR.object(Setting { mils: 20, origin: (3.205, 7.11), ..UPRIGHT });
    let mut scene = scene(8.5, 11.0, [&object]);
    scene.crop();
    let picture = Picture::via_png(&scene, 600);
    let ([left, top, right, bottom], (width, height)) = (picture.ink(), picture.size());
    assert_eq!([right - left, bottom - top], [21 * 12; 2]);
    assert!([left, top, width - right, height - bottom].iter().all(|it| (48..58).contains(it)));
    assert_eq!(Picture::via_svg(&scene, 600).differences(&picture, 0), 0);
}

#[test]
fn a_label_stands_on_its_base_line() {
    // Liberation Sans has capitals 0.688 em high. The larger size is too large to be kept.
    for (points, cap_height) in [(7.2, 34), (144.0, 688)] {
        let mut scene = Scene::new(4.0, 2.0);
        scene.add_label("H\nE", Point::new(0.1, 1.5), points);
        for picture in [Picture::via_png(&scene, 500), Picture::via_svg(&scene, 500).saturated()] {
            let [_, top, _, bottom] = picture.ink();
            assert_eq!([top, bottom], [750 - cap_height, 750]);
        }
    }
}

#[test]
fn the_callers_bitmap_changes_only_under_the_marks() {
    let mut scene = Scene::new(9.0, 9.0);
    scene.add_area(Transform::translation(3.0, 0.0), 99.0, 1.0, Color::Default);
    scene.add_area(Transform::translation(-1.0, 1.0), 4.0, 99.0, Color::Medium);
    let mut bytes = [0b1010_1010; 5];
    draw_bitmap(&scene, 1, &mut Bitmap::new(&mut bytes, 6, 2, 2).unwrap()).unwrap();
    assert_eq!(bytes, [0b1011_1110, 0b1010_1010, 0b0000_1010, 0b1010_1010, 0b1010_1010]);
}
