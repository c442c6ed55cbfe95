//! The postal codes and MaxiCode: their bars as printed, Table 12's sizes, and the postal tolerances.

use std::ops::RangeInclusive;

use bcoca::{Device, Feature, Mark, Rect};
use bcoca_tests::{Case, Drawn, RESOLUTIONS, assert_near, flag, functions};

const OPTIMAL: u8 = 0xFF;
const SMALL: u8 = 1;
/// In millimetres.
const INCH: f64 = 25.4;
const MM: f64 = 1.0;

/// Reads the bars from the pels, by whether each has ink in the top and in the bottom row.
pub(crate) fn read_bars(drawn: &Drawn) -> String {
    let (picture, (width, height)) = (drawn.picture(), drawn.size());
    let bottom = height as isize - 1;
    let has_ink = |x| (0..=bottom).any(|y| picture.is_dark(x, y));
    let letter = |x| match (picture.is_dark(x, 0), picture.is_dark(x, bottom)) {
        (true, true) => 'F',
        (true, false) => 'A',
        (false, true) => 'D',
        (false, false) => 'T',
    };
    (0..width as isize).filter(|&x| has_ink(x) && !has_ink(x - 1)).map(letter).collect()
}

/// Type, modifier, data and bars of the Reference's figures.
#[rustfmt::skip]
const FIGURES: [(u8, u8, &str, &str); 8] = [
    (0x18, 1, "123456789", "FDDDFFDDFDFDDFFDDFDDFDFDFDDFFDDFDDDFFDDFDFDFDDDFDFDF"),
    (0x18, 4, "00123456789", "FDDFFFDDFFFFFFDDFFDFDFFDDFFDFFDFDFDFFDDFFDFFFDDFFDFDFDFFFDFDFF"),
    (0x1A, 0, "SN34RD1A", "AFTFTFDTADTAFDTFAFTADTFADTDAFDADAADDAF"),
    (0x1A, 1, "2500GG30250", "TDFADDAATTFFTTFFDAFTDAFTDTAFTTFFTDFADDAATTFF"),
    (0x1B, 0, "15400233-16-4", "FDFFTFTFFADFTTFTTFDADFADFATFTFFTDAFTFTFADTDATDATDATDATDATDATDAFTFDF"),
    (0x1F, 3, "56439111ABA 9", "ATADTFADDFAAAFTFFAFAFAFFFFFAFFFFFTTDDTTAFADAFFFTTAAT"),
    (0x22, 3, "0123456709498765432101234567891", "AADTFFDFTDADTAADAATFDTDDAAADDTDTTDAFADADDDTFFFDDTTTADFAAADFTDAADA"),
    (0x25, 0, "21B2254800659JW5O9QA6Y", "DAATATTTADTAATTFADDDDTTFTFDDDDFFDFDAFTADDTFFTDDATADTTFATTDAFDTFDDA"),
];

#[test]
fn the_pels_show_the_bars_of_the_figures() {
    for (code, modifier, data, bars) in FIGURES {
        for dpi in RESOLUTIONS {
            assert_eq!(read_bars(&Case::text(code, modifier, data).draw(dpi)), bars);
        }
    }
}

/// A postal service's limits, in `unit`s. Bar widths and most heights are as Zint 2.16 quotes them
/// from the specifications, and Japan Post's are from its manual. The other limits were not checked
/// against a source.
struct Tolerance {
    unit: f64,
    bar: RangeInclusive<f64>,
    space: RangeInclusive<f64>,
    full_height: RangeInclusive<f64>,
    short_height: RangeInclusive<f64>,
    bars_per_inch: RangeInclusive<f64>,
}

const POSTNET: Tolerance = Tolerance {
    unit: INCH,
    bar: 0.015..=0.025,
    space: 0.012..=0.040,
    full_height: 0.115..=0.135,
    short_height: 0.040..=0.060,
    bars_per_inch: 20.0..=24.0,
};
const INTELLIGENT_MAIL: Tolerance =
    Tolerance { full_height: 0.125..=0.165, short_height: 0.039..=0.057, ..POSTNET };
/// Royal Mail limits the space only through the bar and the pitch.
const ROYAL_MAIL: Tolerance = Tolerance {
    unit: MM,
    bar: 0.38..=0.63,
    space: INCH / 24.0 - 0.63..=INCH / 20.0 - 0.38,
    full_height: 4.22..=5.84,
    short_height: 1.02..=1.52,
    bars_per_inch: 20.0..=24.0,
};
const AUSTRALIA_POST: Tolerance = Tolerance {
    unit: MM,
    bar: 0.4..=0.6,
    space: 0.4..=0.7,
    full_height: 4.2..=5.6,
    short_height: 1.0..=1.6,
    bars_per_inch: 22.0..=25.0,
};
const JAPAN_POST: Tolerance = Tolerance {
    unit: MM,
    bar: 0.50..=0.70,
    space: 0.45..=0.60,
    full_height: 3.40..=3.60,
    short_height: 1.05..=1.35,
    bars_per_inch: INCH / 1.30..=INCH / 0.95,
};

/// Type, modifier and data; the optimal and the small width and height in the tolerance's unit.
#[rustfmt::skip]
const TABLE_12: [(u8, u8, &str, &Tolerance, [f64; 4]); 12] = [
    (0x1F, 1, "56439111", &AUSTRALIA_POST, [39.60, 5.00, 37.0, 4.2]),
    (0x1F, 2, "56439111", &AUSTRALIA_POST, [55.85, 5.00, 52.2, 4.2]),
    (0x1F, 5, "56439111", &AUSTRALIA_POST, [72.15, 5.00, 67.5, 4.2]),
    (0x18, 0, "12345", &POSTNET, [1.429, 0.125, 1.307, 0.115]),
    (0x18, 1, "123456789", &POSTNET, [2.338, 0.125, 2.140, 0.115]),
    (0x18, 2, "12345678901", &POSTNET, [2.793, 0.125, 2.557, 0.115]),
    (0x18, 4, "12345678901", &POSTNET, [2.793, 0.125, 2.557, 0.115]),
    (0x1A, 0, "B11AA1A", &ROYAL_MAIL, [38.61, 5.03, 35.31, 4.22]),
    (0x1A, 1, "1234AB12", &ROYAL_MAIL, [36.30, 5.03, 33.19, 4.22]),
    (0x22, 0, "01234567094987654321", &INTELLIGENT_MAIL, [2.95, 0.145, 2.68, 0.125]),
    (0x25, 0, "21B2254800659JW5O9QA6Y", &ROYAL_MAIL, [79.08, 5.10, 69.85, 4.22]),
    (0x25, 1, "11000000000000000XY11     ", &ROYAL_MAIL, [93.45, 5.10, 82.55, 4.22]),
];

/// Each row of the table in each size, with its width and height in inches.
fn table_12() -> impl Iterator<Item = (Case, &'static Tolerance, [f64; 2])> {
    TABLE_12.into_iter().flat_map(|(code, modifier, data, tolerance, sizes)| {
        let [a, b, c, d] = sizes.map(|length| length * tolerance.unit / INCH);
        let case = Case::text(code, modifier, data).flags(flag::NO_HRI);
        [(case.clone().module(OPTIMAL), tolerance, [a, b]), (case.module(SMALL), tolerance, [c, d])]
    })
}

#[test]
fn exact_sizes_are_those_of_table_12() {
    for (case, _, [width, height]) in table_12() {
        let found = case.exact().size();
        // The table rounds its widths, some to a hundredth of an inch.
        assert_near(found.0, 1000.0 * width, 2.1);
        assert_near(found.1, 1000.0 * height, 0.01);
    }
}

#[test]
fn pels_do_not_add_up_to_a_different_width() {
    for (case, _, [width, _]) in table_12() {
        for dpi in RESOLUTIONS {
            assert_near(case.draw(dpi).size().0, width * f64::from(dpi), 2.0);
        }
    }
}

#[track_caller]
fn assert_within(tolerance: &Tolerance, case: &Case, dpi: u16) {
    let bars = case.draw(dpi).rectangles();
    let check = |name, pels: f64, range: &RangeInclusive<f64>| {
        let length = pels / f64::from(dpi) * INCH / tolerance.unit;
        let is_within = (range.start() - 1e-9..=range.end() + 1e-9).contains(&length);
        assert!(is_within, "{name} {length} is not {range:?} at {dpi} dpi: {:?}", case.bsd);
    };
    assert!(bars.iter().all(|bar| bar.width == bars[0].width));
    check("bar", bars[0].width, &tolerance.bar);
    bars.windows(2).for_each(|pair| check("space", pair[1].x - pair[0].right(), &tolerance.space));
    let heights = || bars.iter().map(|bar| bar.height);
    check("full bar", heights().fold(0.0, f64::max), &tolerance.full_height);
    check("short bar", heights().fold(f64::MAX, f64::min), &tolerance.short_height);

    // The last bar stands on the pel nearest its place, so it may be half of one short.
    let (steps, span) = ((bars.len() - 1) as f64, bars[bars.len() - 1].x + 0.5);
    assert!(tolerance.bars_per_inch.contains(&(steps * f64::from(dpi) / span)), "{:?}", case.bsd);
}

#[test]
fn both_sizes_are_within_the_postal_tolerance_at_each_resolution() {
    for dpi in RESOLUTIONS {
        table_12().for_each(|(case, tolerance, _)| assert_within(tolerance, &case, dpi));
        assert_within(&JAPAN_POST, &Case::text(0x1B, 0, "15400233-16-4"), dpi);
    }
}

#[test]
fn japan_post_is_six_modules_high_whatever_the_element_height() {
    let case = Case::text(0x1B, 0, "15400233-16-4").with(|bsd| bsd.element_height = 1440);
    for case in [case.clone(), case.module(20)] {
        let drawn = case.exact();
        let (module, (width, height)) = (drawn.rectangles()[0].width, drawn.size());
        assert_near(height, 6.0 * module, 1e-3);
        assert_near(width, 133.0 * module, 1e-3);
    }
}

#[test]
fn without_small_symbol_support_only_intelligent_mail_has_two_sizes() {
    let device = Device::default().with_resolution(None).with_feature(Feature::SmallSymbols, false);
    for (case, ..) in table_12() {
        let same =
            if case.bsd.type_code == 0x22 { case.clone() } else { case.clone().module(OPTIMAL) };
        assert_eq!(case.draw_on(device.clone()).size(), same.exact().size());
    }
}

/// Table 12 measures between the centres of the outermost hexagons, as the MaxiCode specification
/// does. That specification's Tables 6 and 8 give the hexagon and the finder.
#[test]
fn maxicode_in_both_sizes() {
    let mils = |mm: f64| mm / INCH * 1000.0;
    for (size, width, height) in [(OPTIMAL, 25.5, 24.38), (SMALL, 24.03, 22.98)] {
        let drawn = Case::raw(0x1D, 0, functions::MAXICODE, "AFP Consortium").module(size).exact();
        let (mut centers, mut radii) = (Vec::new(), Vec::new());
        drawn.symbol().marks().for_each(|mark| match mark {
            Mark::Hexagon(hexagon) => {
                assert_near(drawn.length(hexagon.width), mils(width / 29.0 - 0.12), 0.01);
                centers.push(drawn.rect(Rect::new(hexagon.center.x, hexagon.center.y, 0.0, 0.0)));
            }
            Mark::Ring(ring) => {
                let center = drawn.point(ring.center);
                assert_near(center.x, mils(14.5 * width / 29.0 - 0.06), 0.01);
                assert_near(center.y, drawn.size().1 / 2.0, 0.01);
                radii.extend([ring.inner_radius, ring.outer_radius].map(|it| drawn.length(it)));
            }
            other => panic!("{other:?}"),
        });
        let span = centers.into_iter().reduce(|all, next| all.union(&next)).unwrap();
        assert_near(span.width, mils(width), 0.01);
        assert_near(span.height, mils(height), 1.0);
        assert_eq!(radii.len(), 6);
        for (found, nominal) in radii.into_iter().zip([0.51, 1.18, 1.86, 2.53, 3.20, 3.87]) {
            assert_near(found, mils(nominal * width / 25.5), 0.01);
        }
    }
}
