//! `exception`, `module-width`, `height`, `ratio`, `postal-size` and `resolution`.

use bcoca::Condition;
use bcoca::preflight::Rule::{Exception, Height, ModuleWidth, PostalSize, Ratio, Resolution};
use bcoca::stream::Placement;

use crate::job::{FAILS, PASSES, WARNS, code, device, findings, piece, run};

const SSCC: &str = "(00)106141412345678908";
const INTELLIGENT_MAIL: &str = "00270123456000000001";

#[test]
fn an_exception_is_an_error_with_its_code() {
    assert_eq!(code("code39", "ABC").at(7.0, 1.0).verdict(Exception), PASSES);
    let found = findings(&[code("code39", "ABC").at(8.4, 1.0)]);
    let [finding] = &found[..] else { panic!("{found:?}") };
    assert_eq!((finding.rule(), Some(finding.severity())), (Exception, FAILS));
    assert_eq!(
        (finding.condition(), finding.symbology()),
        (Some(Condition::OutOfBounds), Some("code39"))
    );
}

#[test]
fn module_widths_have_their_limits() {
    for (symbology, data, mils, expected) in [
        ("code39", "A", 8, PASSES),
        ("code39", "A", 7, FAILS),
        ("code128", "A", 8, PASSES),
        ("code128", "A", 7, WARNS),
        ("qr", "A", 5, WARNS),
        ("qr", "A", 4, FAILS),
        // 0.264 mm is 10.4 mils and 0.660 mm is 25.98.
        ("ean8", "2468123", 10, WARNS),
        ("ean8", "2468123", 11, PASSES),
        ("ean8", "2468123", 26, PASSES),
        ("ean8", "2468123", 27, WARNS),
        // 0.495 mm is 19.5 mils. This symbol has 156 modules and 20 of quiet zone, in 6.5 in.
        ("gs1-128", SSCC, 19, WARNS),
        ("gs1-128", SSCC, 20, PASSES),
        ("gs1-128", SSCC, 36, PASSES),
        ("gs1-128", SSCC, 37, FAILS),
        ("gs1-128", "(01)90614141007687", 13, PASSES),
    ] {
        assert_eq!(
            code(symbology, data).mils(mils).verdict(ModuleWidth),
            expected,
            "{symbology} {mils}"
        );
    }
}

#[test]
fn the_module_is_measured_in_the_devices_pels() {
    // Eight mils is two pels at 240 and at 300 dpi: 8.3 and 6.7 mils.
    let symbol = code("code39", "A").mils(8);
    assert_eq!(symbol.verdict_on(&device(240), ModuleWidth), PASSES);
    let found = run(&[&piece([[symbol]])], &device(300), "").0;
    let message = found.iter().find(|it| it.rule() == ModuleWidth).unwrap().message();
    for part in ["6.7 mils", "at least 7.5 mils", "Frequently Asked Questions", "Raise the module"]
    {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn heights_have_their_limits() {
    // Ten letters of Code 128 are 145 modules, and at 20 mils 15 percent of that is 0.435 in.
    for (symbology, data, mils, least) in [
        ("code128", "A", 10, 0.25),
        ("code128", "ABCDEFGHIJ", 20, 0.435),
        ("code39", "A", 10, 5.0 / 25.4),
        ("code93", "A", 10, 0.2),
        ("gs1-128", SSCC, 20, 1.25),
        ("pdf417", "A", 10, 0.03),
    ] {
        let verdict = |height| {
            code(symbology, data).mils(mils).with(|it| it.with_height(height)).verdict(Height)
        };
        assert_eq!(
            (verdict(least + 0.001), verdict(least - 0.003)),
            (PASSES, WARNS),
            "{symbology}"
        );
    }
    // The element height of EAN includes a line of digits, which takes some 0.12 in.
    let ean =
        |height| code("ean13", "400638133393").with(|it| it.with_height(height)).verdict(Height);
    assert_eq!((ean(0.87), ean(0.8)), (PASSES, WARNS));
}

#[test]
fn ratios_are_measured_after_rounding() {
    for (dpi, mils, ratio, expected) in [
        (1000, 10, 2.2, PASSES),
        (1000, 10, 2.1, WARNS),
        (1000, 20, 2.0, PASSES),
        (1000, 19, 2.0, WARNS),
        (1000, 10, 3.0, PASSES),
        // Two pels times 2.2 is drawn as four.
        (240, 8, 2.2, WARNS),
        (240, 8, 2.5, PASSES),
    ] {
        let symbol = code("code39", "A").mils(mils).with(|it| it.with_ratio(ratio));
        assert_eq!(symbol.verdict_on(&device(dpi), Ratio), expected, "{dpi} {mils} {ratio}");
    }
    let generous = device(1000).with_ratios(100..=400);
    for (symbology, data, ratio, expected) in [
        ("itf", "12", 1.9, FAILS),
        ("itf", "12", 3.1, FAILS),
        ("msi", "123", 2.0, PASSES),
        ("msi", "123", 1.9, WARNS),
    ] {
        let symbol = code(symbology, data).mils(20).with(|it| it.with_ratio(ratio));
        assert_eq!(symbol.verdict_on(&generous, Ratio), expected, "{symbology} {ratio}");
    }
    let itf_14 = |ratio| {
        code("itf", "1540014128876").mils(20).with(|it| it.with_modifier(3).with_ratio(ratio))
    };
    assert_eq!((itf_14(2.25).verdict(Ratio), itf_14(2.2).verdict(Ratio)), (PASSES, WARNS));
}

#[test]
fn bar_reduction_changes_neither_the_module_nor_the_ratio() {
    let reduced = device(1000).with_bar_reduction([3, 3]);
    for symbol in
        [code("code39", "A").mils(8), code("code128", "A").mils(8), code("qr", "A").mils(8)]
    {
        assert_eq!([ModuleWidth, Ratio].map(|rule| symbol.verdict_on(&reduced, rule)), [PASSES; 2]);
    }
}

#[test]
fn postal_bars_have_their_tolerances() {
    // The bars are 20 mils wide, and must be 15.
    for (symbology, data, beyond) in
        [("intelligent-mail", INTELLIGENT_MAIL, FAILS), ("postnet", "12345", WARNS)]
    {
        let verdict = |pels| {
            code(symbology, data)
                .verdict_on(&device(1000).with_bar_reduction([pels, 0]), PostalSize)
        };
        assert_eq!((verdict(5), verdict(6)), (PASSES, beyond), "{symbology}");
    }
    // At 72 dpi a bar is one pel of 13.9 mils.
    assert_eq!(
        code("intelligent-mail", INTELLIGENT_MAIL).verdict_on(&device(72), PostalSize),
        FAILS
    );
    // Its long bar is six modules, and must be 2.72 to 4.14 mm: 107 to 163 mils.
    let japan = |mils| code("japan-post", "15400233-16-4").mils(mils).verdict(PostalSize);
    assert_eq!([18, 19, 27, 28].map(japan), [FAILS, PASSES, PASSES, FAILS]);
}

#[test]
fn both_postal_sizes_pass_on_afp_printers() {
    for (symbology, data) in [
        ("intelligent-mail", INTELLIGENT_MAIL),
        ("postnet", "12345"),
        ("rm4scc", "SN34RD1A"),
        ("mailmark", "21B2254800659JW5O9QA6Y"),
        ("australia-post", "56439111"),
    ] {
        for (dpi, mils) in [240, 300, 600].into_iter().flat_map(|dpi| [(dpi, 1), (dpi, 255)]) {
            let symbol =
                if mils == 1 { code(symbology, data).mils(1) } else { code(symbology, data) };
            assert_ne!(
                symbol.verdict_on(&device(dpi), PostalSize),
                FAILS,
                "{symbology} {dpi} {mils}"
            );
        }
    }
}

#[test]
fn a_symbol_must_fit_at_each_resolution() {
    // 46 modules of 11 mils are drawn in 0.537 in at 600 dpi, 0.460 at 300 and 0.575 at 240.
    let symbol = |width| {
        code("code128", "A").mils(11).at(0.001, 0.1).within(Placement::new(1.0, 1.0, width, 1.0))
    };
    let job = piece([0.58, 0.57, 0.58, 0.57].map(|width| [symbol(width)]));
    let found = run(&[&job], &device(600), "").0;
    let pages: Vec<_> =
        found.iter().map(|it| (it.page(), it.rule(), Some(it.severity()))).collect();
    assert_eq!(pages, [(2, Resolution, WARNS), (4, Resolution, WARNS)]);
    assert!(
        found[0].message().starts_with("at 240 dpi it raises EC-1100"),
        "{}",
        found[0].message()
    );
}
