//! `quiet-zone`, `overlap` and `contrast`.

use bcoca::generator::Hri;
use bcoca::preflight::Rule::{Contrast, Overlap, QuietZone};
use bcoca::preflight::{Rule, Severity};
use bcoca::stream::Placement;
use bcoca::{Angle, Color};

use crate::job::{
    Code, FAILS, HEIGHT, PASSES, WARNS, WIDTH, code, device, findings, piece, run, verdict,
};

const BLACK: Color = Color::Named(8);
const RED: Color = Color::Named(2);
/// More than a pel and the rounding of a position to L-units.
const STEP: f64 = 0.003;

/// 46 modules of 20 mils: 0.92 in wide and 0.5 in high, with 0.2 in of quiet zone at each end.
fn linear() -> Code<'static> {
    code("code128", "A").mils(20).with(|it| it.with_height(0.5))
}

/// 21 modules of 20 mils: 0.42 in on a side, with 0.08 in of quiet zone.
fn square() -> Code<'static> {
    code("qr", "A").mils(20)
}

/// A colored area with its own symbol at its far end, in a color that is seen on it.
fn area(x: f64, y: f64, color: Color) -> Code<'static> {
    code("aztec", "A").at(2.5, 2.5).within(Placement::new(x, y, 3.0, 3.0).with_color(color))
}

/// The worst finding of a rule for the objects of one symbology.
#[track_caller]
fn judged(symbology: &str, codes: &[Code<'_>], rule: Rule) -> Option<Severity> {
    let mut found = findings(codes);
    found.retain(|it| it.symbology() == Some(symbology) || it.rule() == Rule::Exception);
    verdict(&found, rule)
}

#[test]
fn the_papers_edge_must_leave_each_symbologys_quiet_zone() {
    const MM: f64 = 1.0 / 25.4;
    for (symbol, left, top, beyond) in [
        (linear(), 0.2, 0.0, FAILS),
        (square(), 0.08, 0.08, FAILS),
        (code("ean13", "400638133393").mils(20), 0.22, 0.0, FAILS),
        (code("data-matrix", "A").mils(20), 0.02, 0.02, FAILS),
        (code("rm4scc", "SN34RD1A"), 2.0 * MM, 2.0 * MM, FAILS),
        (code("codabar", "A1B").mils(20), 0.2, 0.0, WARNS),
        (code("aztec", "A"), 0.0, 0.0, PASSES),
    ] {
        let verdict =
            |x: f64, y: f64| symbol.clone().at(x.max(0.001), y.max(0.001)).verdict(QuietZone);
        assert_eq!(verdict(left + STEP, top + STEP), PASSES, "{left}");
        assert_eq!(verdict(left - STEP, 1.0), beyond, "{left}");
        assert_eq!(verdict(1.0, top - STEP), beyond.filter(|_| top > 0.0), "{left}");
    }
    let corner = |gap: f64| square().at(WIDTH - 0.42 - gap, HEIGHT - 0.42 - gap).verdict(QuietZone);
    assert_eq!((corner(0.08 + STEP), corner(0.08 - STEP)), (PASSES, FAILS));
    // USPS asks for 0.028 in above the bars, and the Reference for 0.04.
    let postal = |y| code("intelligent-mail", "00270123456000000001").at(1.0, y).verdict(QuietZone);
    assert_eq!([0.026, 0.03, 0.038, 0.042].map(postal), [FAILS, WARNS, WARNS, PASSES]);
}

#[test]
fn a_finding_gives_the_side_the_measure_and_the_limit() {
    let found = findings(&[linear().at(0.05, 1.0)]);
    let expected = "the paper's edge is 50.0 mils (1.270 mm) from the symbol's left side; expected a \
        quiet zone of 0.200 in (5.08 mm) (ISO/IEC 15417). Move the symbol away from the edge.";
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.message())), [expected]);
}

#[test]
fn a_quiet_zone_turns_with_its_symbol() {
    let turned = |degrees, x, y| {
        let area = Placement::new(x, y, 2.0, 1.0).with_angle(Angle::from_degrees(degrees));
        linear().at(0.001, 0.001).within(area)
    };
    // At 90 degrees its left side faces the top edge, and its bottom the left edge.
    assert_eq!(turned(90, 0.51, 0.2 + STEP).verdict(QuietZone), PASSES);
    assert_eq!(turned(90, 0.51, 0.2 - STEP).verdict(QuietZone), FAILS);
    // At 30 degrees the zone's corner is 0.2 sin 30 above the corner of the bars.
    assert_eq!(turned(30, 2.0, 0.1 + STEP).verdict(QuietZone), PASSES);
    assert_eq!(turned(30, 2.0, 0.1 - STEP).verdict(QuietZone), FAILS);

    // At 45 degrees and end to end, and then side by side: the upright boxes always meet.
    let along = |gap: f64| (0.92 + gap) / 2_f64.sqrt();
    let in_line = |gap| [turned(45, 3.0, 3.0), turned(45, 3.0 + along(gap), 3.0 + along(gap))];
    assert_eq!(judged("code128", &in_line(0.2 + STEP), QuietZone), PASSES);
    assert_eq!(judged("code128", &in_line(0.2 - STEP), QuietZone), FAILS);
    let across = |gap: f64| (0.5 + gap) / 2_f64.sqrt();
    let abreast = |gap| [turned(45, 3.0, 3.0), turned(45, 3.0 - across(gap), 3.0 + across(gap))];
    assert!(findings(&abreast(STEP)).is_empty());
    assert_eq!(judged("code128", &abreast(-STEP), Overlap), FAILS);
}

#[test]
fn a_quiet_zone_may_reach_past_its_own_area() {
    let tight = Placement::new(1.0, 1.0, 0.95, 0.52);
    for area in [tight, tight.with_color(Color::Named(6))] {
        assert_eq!(linear().at(0.01, 0.01).within(area).verdict(QuietZone), PASSES);
    }
}

#[test]
fn each_of_two_symbols_has_its_own_quiet_zone() {
    let pair = |gap: f64| [linear(), square().at(1.92 + gap, 1.0)];
    let verdicts = |gap, rule| ["code128", "qr"].map(|name| judged(name, &pair(gap), rule));
    assert_eq!(verdicts(0.2 + STEP, QuietZone), [PASSES, PASSES]);
    assert_eq!(verdicts(0.2 - STEP, QuietZone), [FAILS, PASSES]);
    assert_eq!(verdicts(STEP, QuietZone), [FAILS, FAILS]);
    assert_eq!(verdicts(STEP, Overlap), [PASSES, PASSES]);
    assert_eq!(verdicts(-STEP, Overlap), [FAILS, FAILS]);
    assert_eq!(verdicts(-STEP, QuietZone), [PASSES, PASSES]);
}

#[test]
fn another_symbols_text_is_in_the_way() {
    // The letter stands in the middle, from one module under the bars to some 0.18 in.
    let pair = |x, y| [linear().with(|it| it.with_hri(Hri::Below)), square().at(x, y)];
    assert_eq!(judged("qr", &pair(1.25, 1.6), Overlap), FAILS);
    assert_eq!(judged("qr", &pair(1.25, 1.72), Overlap), PASSES);
    assert_eq!(judged("qr", &pair(1.25, 1.72), QuietZone), FAILS);
    assert_eq!(judged("qr", &pair(1.25, 1.8), QuietZone), PASSES);
    assert!(findings(&pair(0.8, 1.6)).is_empty(), "beside the letter there is no ink");
}

#[test]
fn a_supplement_may_follow_the_check_digit_of_upc() {
    // UPC-A has 95 modules, and the gap after it is 9 to 12.
    let pair = |gap: f64| {
        let main = code("upc-a", "01234567890").mils(13).with(|it| it.with_hri(Hri::Below));
        let supplement = code("upc-supplement-5", "12345").mils(13);
        [main, supplement.at(1.0 + 0.013 * (95.0 + gap), 1.0)]
            .map(|it| it.with(|it| it.with_height(1.0)))
    };
    assert_eq!(judged("upc-supplement-5", &pair(9.0), QuietZone), PASSES);
    assert_eq!(judged("upc-supplement-5", &pair(6.0), QuietZone), WARNS);
}

#[test]
fn only_a_dark_area_spoils_a_quiet_zone() {
    for (gap, color, expected) in
        [(0.2 + STEP, BLACK, PASSES), (0.2 - STEP, BLACK, FAILS), (STEP, RED, PASSES)]
    {
        let mut codes = [linear(), area(1.92 + gap, 0.5, color)];
        assert_eq!(judged("code128", &codes, QuietZone), expected);
        codes.reverse();
        assert_eq!(judged("code128", &codes, QuietZone), expected);
    }
}

#[test]
fn an_area_hides_what_was_painted_before_it() {
    let white = Color::Named(7);
    assert_eq!(judged("code128", &[linear(), area(1.92 - STEP, 0.5, white)], Overlap), FAILS);
    assert_eq!(judged("code128", &[linear(), area(1.92 + STEP, 0.5, white)], Overlap), PASSES);
    assert_eq!(judged("code128", &[area(0.5, 0.5, white), linear()], Overlap), PASSES);

    // A white label on a black panel, over an older symbol.
    let label = |margin: f64| {
        let area = Placement::new(1.0 - margin, 0.9, 0.92 + 2.0 * margin, 0.7).with_color(white);
        [area_and_symbol(), vec![linear().at(margin, 0.1).within(area)]].concat()
    };
    fn area_and_symbol() -> Vec<Code<'static>> {
        vec![area(0.5, 0.5, BLACK), square()]
    }
    for rule in [QuietZone, Overlap, Contrast] {
        assert_eq!(judged("code128", &label(0.2 + STEP), rule), PASSES, "{rule}");
    }
    assert_eq!(judged("code128", &label(0.2 - STEP), QuietZone), FAILS);
}

#[test]
fn pages_side_by_side_share_their_paper() {
    let field = |id: [u8; 2], data: &[u8]| {
        [&[0x5A, 0, 8 + data.len() as u8, 0xD3, id[0], id[1], 0, 0, 0], data].concat()
    };
    // A medium map and its invocation: 17 by 11 inches in 240ths, and one copy of two pages a side.
    let name = [0xD4; 8];
    let two_up = [
        field([0xA8, 0xCC], &name),
        field([0xB1, 0xAF], &[1, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        field([0xA6, 0x88], &[0, 0, 0x09, 0x60, 0x09, 0x60, 0, 0x0F, 0xF0, 0, 0x0A, 0x50, 0]),
        field([0xA2, 0x88], &[0, 1, 0, 1, 0, 1]),
        field([0xA7, 0x88], &[1, 0xFF, 0xFC, 2]),
        field([0xA9, 0xCC], &name),
        field([0xAB, 0xCC], &name),
    ];
    let pages_with_findings = |gap: f64| {
        let (left, right) = (linear().at(WIDTH - 0.92 - 0.05, 1.0), square().at(gap - 0.05, 1.0));
        let mut job = piece([[left.clone()], [right], [square().at(0.1, 1.0)], [left]]);
        let after_the_first_field = 1 + usize::from(job[2]);
        job.splice(after_the_first_field..after_the_first_field, two_up.concat());
        let found = run(&[&job], &device(1000), "off = ['resolution']").0;
        assert!(found.iter().all(|it| it.rule() == QuietZone), "{found:?}");
        Vec::from_iter(found.iter().map(|it| it.page()))
    };
    // Only the fourth page has its symbol at the paper's edge.
    assert_eq!(pages_with_findings(0.2 + STEP), [4]);
    assert_eq!(pages_with_findings(0.2 - STEP), [1, 4]);
    assert_eq!(pages_with_findings(0.08 - STEP), [1, 2, 4]);

    // A warning for the edge does not hide the error that the next page brings.
    let postal = code("intelligent-mail", "00270123456000000001").at(5.55, 0.03);
    let mut job = piece([[postal], [square().at(0.001, 0.09)]]);
    let after_the_first_field = 1 + usize::from(job[2]);
    job.splice(after_the_first_field..after_the_first_field, two_up.concat());
    let mut found = run(&[&job], &device(1000), "off = ['resolution']").0;
    found.retain(|it| it.page() == 1);
    assert_eq!(Vec::from_iter(found.iter().map(|it| Some(it.severity()))), [WARNS, FAILS]);
}

#[test]
fn a_crowded_sheet_has_only_its_one_fault() {
    let label = |index: u8| {
        square().at(0.5 + 0.51 * f64::from(index % 14), 0.5 + 0.51 * f64::from(index / 14))
    };
    let mut labels: Vec<_> = (0..196).map(label).collect();
    assert!(findings(&labels).is_empty());
    labels[100] = square().at(0.5 + 0.51 * 2.0 + 0.02, 0.5 + 0.51 * 7.0);
    let found: Vec<_> = findings(&labels).iter().map(|it| it.rule()).collect();
    assert_eq!(found, [QuietZone, QuietZone]);
}

#[test]
fn contrast_is_judged_in_red_light() {
    let gray = |level| Color::Rgb([level; 3]);
    let (paper, blue, green, yellow) =
        (Color::Medium, Color::Named(1), Color::Named(4), Color::Named(6));
    let spot = Color::Highlight { number: 1, coverage: 100, shading: 0 };
    // In sRGB, 187.5 is half of white's light, 203.4 is 60%, 231.1 is 80%, 169.6 is 40% and 123.6 is 20%.
    for (bars, ground, of_linear, of_square) in [
        (blue, yellow, PASSES, PASSES),
        (green, RED, PASSES, PASSES),
        (RED, paper, FAILS, FAILS),
        (BLACK, green, FAILS, FAILS),
        (gray(187), paper, PASSES, PASSES),
        (gray(188), paper, FAILS, PASSES),
        (gray(203), paper, FAILS, PASSES),
        (gray(204), paper, FAILS, WARNS),
        (gray(231), paper, FAILS, WARNS),
        (gray(232), paper, FAILS, FAILS),
        (BLACK, gray(170), PASSES, PASSES),
        (BLACK, gray(169), WARNS, WARNS),
        (BLACK, gray(124), WARNS, WARNS),
        (BLACK, gray(123), FAILS, FAILS),
        (Color::Named(7), BLACK, FAILS, WARNS),
        (spot, paper, WARNS, WARNS),
        // GS1's advice allows dark brown, and no red, orange or light brown.
        (Color::Rgb([0xB0, 0, 0]), paper, WARNS, WARNS),
        (Color::Rgb([0xC8, 0x1E, 0x28]), paper, FAILS, WARNS),
        (Color::Rgb([0xB0, 0x70, 0x30]), paper, WARNS, WARNS),
        (Color::Rgb([0x60, 0x30, 0x10]), paper, PASSES, PASSES),
    ] {
        let area = Placement::new(1.0, 1.0, 3.0, 3.0).with_color(ground);
        let verdicts = [linear(), square()]
            .map(|it| it.with(|it| it.with_color(bars)).within(area).verdict(Contrast));
        assert_eq!(verdicts, [of_linear, of_square], "{bars:?} on {ground:?}");
    }
    assert_eq!(linear().with(|it| it.with_color(RED)).verdict(Contrast), FAILS);
    // Another object's area, beneath a part of the bars.
    assert_eq!(judged("code128", &[area(1.9, 0.5, blue), linear()], Contrast), FAILS);
}
