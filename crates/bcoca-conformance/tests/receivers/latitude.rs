//! What `verify` lets a receiver do in its own way, and where that ends.

use bcoca::generator::{BarCode, Hri, Image, ImageUnit, QrImages, SpecialFunctions};
use bcoca_core::{Angle, Color, Device, Object, Point, Processor, Rect, Rounding, Transform};
use bcoca_render::Scene;
use bcoca_stream::{Page, Placement, Reader, modca};
use bcoca_symbology::qr;
use serde_json::Value;

use crate::samples::{ORIGIN, Sample, job};
use crate::support::{Folder, faults};

const BLACK: Color = Color::Rgb([0; 3]);
const SOUND: [&str; 0] = [];
const TEXT: &str = "INVOICE 2026 0012345 ABCDEF";

fn sample(symbology: &'static str, data: &str) -> Sample {
    Sample::new(symbology, data, 20, |bar_code| bar_code)
}

impl Sample {
    fn with_bsd(&self, offset: usize, bytes: &[u8]) -> Self {
        let mut changed = self.clone();
        changed.bsd[offset..][..bytes.len()].copy_from_slice(bytes);
        changed
    }

    fn with_bsa(&self, offset: usize, bytes: &[u8]) -> Self {
        let mut changed = self.clone();
        changed.bsas[0][offset..][..bytes.len()].copy_from_slice(bytes);
        changed
    }

    fn drawn(&self) -> Object {
        self.object(&Device::default().with_resolution(Some(300)), Transform::IDENTITY)
    }
}

/// The verdicts on a page that has `drawn`, and black `patches` in inches from the origin.
fn lines(asked: &Sample, drawn: &Object, patches: &[Rect], flags: &str) -> Vec<Value> {
    let (folder, [width, height]) = (Folder::new(), asked.page_size());
    let mut scene = Scene::new(width, height);
    scene.add_object(drawn, |_| None);
    for patch in patches {
        let corner = Transform::translation(ORIGIN[0] + patch.x, ORIGIN[1] + patch.y);
        scene.add_area(corner, patch.width, patch.height, BLACK);
    }
    folder.write("job.afp", job([asked]));
    folder.write("device.toml", "format = 1\nresolution = 600");
    folder.write_pngs([scene], 300);
    folder.verify(&format!("pages {flags}"))
}

fn verdict(asked: &Sample, drawn: &Sample) -> Vec<String> {
    faults(&lines(asked, &drawn.drawn(), &[], "")[0])
}

fn patched(asked: &Sample, patches: &[Rect]) -> Vec<String> {
    faults(&lines(asked, &asked.drawn(), patches, "")[0])
}

#[test]
fn each_data_matrix_scheme_holds_the_same_data() {
    let asked = sample("data-matrix", TEXT);
    for scheme in 1..=6 {
        assert_eq!(verdict(&asked, &asked.with_bsa(14, &[scheme])), SOUND, "scheme {scheme}");
    }
    let latin = sample("data-matrix", "größe ÆØÅ 12");
    assert_eq!(verdict(&latin, &latin.with_bsa(14, &[6])), SOUND);
}

#[test]
fn code_128_may_use_other_code_sets_even_with_ink_beside_it() {
    // "1234" in code set B, from Table 2 of USS-128. Its check character has the value 88.
    let widths = "211214 123221 223211 221132 221231 421211 2331112".replace(' ', "");
    let mut x = 0.0;
    let elements = widths.bytes().map(|digit| {
        let width = 0.02 * f64::from(digit - b'0');
        x += width;
        Rect::new(x - width, 0.0, width, 0.8)
    });
    let mut bars: Vec<_> = elements.step_by(2).collect();
    let found =
        |data, bars: &[Rect]| lines(&sample("code128", data), &Object::new(), bars, "").remove(0);
    assert_eq!(faults(&found("1234", &bars)), SOUND);
    assert_eq!(found("1235", &bars)["messages"][0], r#"wrong-data: it reads "1234", not "1235""#);
    bars.push(Rect::new(-0.08, 0.0, 0.04, 0.8));
    assert_eq!(faults(&found("1234", &bars)), ["quiet-zone"]);
}

#[test]
fn what_a_scanner_reports_beside_the_data_counts() {
    let (matrix, qr) = (sample("data-matrix", "0112345678901231"), sample("qr", TEXT));
    assert_eq!(verdict(&matrix, &matrix.with_bsa(14, &[0x80])), ["wrong-data"], "GS1 FNC1");
    assert_eq!(verdict(&matrix, &matrix.with_bsa(10, &[1, 2, 1, 1])), ["wrong-data"], "append");
    assert_eq!(
        verdict(&qr.with_bsa(9, &[1, 2]), &qr.with_bsa(9, &[2, 2])),
        ["wrong-data"],
        "index"
    );
    let line = lines(&qr.with_bsa(7, &[4, 3]), &qr.with_bsa(7, &[4, 0]).drawn(), &[], "").remove(0);
    assert_eq!(line["notes"][0], "its error correction level is L, not H");
}

#[test]
fn a_2d_symbol_may_be_larger_unless_its_size_is_fixed() {
    for symbology in ["qr", "han-xin"] {
        let version = |number| sample(symbology, TEXT).with_bsa(7, &[number]);
        let fixed = version(4).with_bsa(5, &[version(4).bsas[0][5] | 0x20]);
        assert_eq!(verdict(&version(0), &version(9)), SOUND);
        assert_eq!(verdict(&version(4), &version(5)), SOUND);
        assert_eq!(verdict(&version(5), &version(4)), ["resized"]);
        assert_eq!(verdict(&fixed, &version(5)), ["resized"]);
    }
    let pdf417 = |columns, rows| sample("pdf417", TEXT).with_bsa(6, &[columns, rows]);
    assert_eq!(verdict(&pdf417(3, 0xFF), &pdf417(3, 20)), SOUND);
    assert_eq!(verdict(&pdf417(3, 0xFF), &pdf417(4, 0xFF)), ["resized"]);
}

#[test]
fn a_module_may_be_rounded_to_any_devices_pels_unless_the_device_is_known() {
    let asked = Sample::new("code128", "AB12", 19, |it| it);
    let device = Device::default().with_resolution(Some(300));
    for rounding in [Rounding::Nearest, Rounding::Down] {
        let drawn = asked.object(&device.clone().with_rounding(rounding), Transform::IDENTITY);
        assert_eq!(faults(&lines(&asked, &drawn, &[], "")[0]), SOUND);
        assert_eq!(faults(&lines(&asked, &drawn, &[], "--device device.toml")[0]), ["resized"]);
    }
    let thinned = asked.object(&device.with_bar_reduction([1, 1]), Transform::IDENTITY);
    assert_eq!(faults(&lines(&asked, &thinned, &[], "")[0]), SOUND);
}

#[test]
fn defaults_are_the_receivers_own_but_what_the_job_gives_is_not() {
    let given = sample("code39", "AB12");
    let (default_module, default_height) =
        (given.with_bsd(17, &[0xFF]), given.with_bsd(18, &[0xFF; 2]));
    assert_eq!(verdict(&default_module, &given.with_bsd(17, &[17])), SOUND);
    assert_eq!(verdict(&default_module, &given), ["resized"]);
    assert_eq!(faults(&lines(&default_module, &given.drawn(), &[], "--own-defaults")[0]), SOUND);
    assert_eq!(verdict(&default_height, &given), SOUND);
    assert_eq!(verdict(&given, &default_height), ["resized"]);
    assert_eq!(verdict(&given.with_bsd(21, &[0xFF; 2]), &given), SOUND);
    assert_eq!(verdict(&given.with_bsd(21, &[0, 3]), &given), ["resized"]);
}

#[test]
fn a_postal_code_may_have_the_older_origin_and_a_tolerance_may_be_given() {
    // KIX's 0 begins with a tracker, whose top is 0.074 in below that of the ascenders.
    let (asked, device) = (sample("kix", "0500GG30"), Device::default());
    let moved = |up: f64, flags| {
        faults(
            &lines(&asked, &asked.object(&device, Transform::translation(0.0, -up)), &[], flags)[0],
        )
    };
    assert_eq!(moved(0.074, ""), SOUND);
    assert_eq!(moved(0.037, ""), ["moved"]);
    assert_eq!(moved(0.037, "--tolerance 1mm"), SOUND);
}

#[test]
fn the_hri_is_not_judged_and_ink_across_the_bars_is() {
    let asked = sample("code128", "AB12");
    assert_eq!(
        verdict(&asked, &Sample::new("code128", "AB12", 20, |it| it.with_hri(Hri::Above))),
        SOUND
    );
    assert_eq!(patched(&asked, &[Rect::new(0.3, 0.2, 0.2, 0.4)]), ["damaged"]);
    assert_eq!(patched(&asked, &[Rect::new(0.3, 0.0, 0.2, 0.8)]), ["unreadable"]);
    // A rule that touches a symbol does not hide it.
    for symbology in ["qr", "data-matrix", "han-xin"] {
        assert_eq!(
            patched(&sample(symbology, TEXT), &[Rect::new(-0.5, -0.03, 2.0, 0.03)]),
            ["quiet-zone"]
        );
    }
}

#[test]
fn a_swiss_cross_or_a_symbols_own_image_is_no_damage() {
    let cross = [Rect::new(0.26, 0.26, 0.08, 0.08)];
    assert_eq!(
        patched(&sample("qr", "SPC\n0200\n1\nCH4431999123000889012\nS\nMax"), &cross),
        SOUND
    );
    assert_eq!(
        patched(&sample("qr", "XPC\n0200\n1\nCH4431999123000889012\nS\nMax"), &cross),
        ["damaged"]
    );

    let images = [Image::new(1, Rect::new(40.0, 40.0, 20.0, 20.0), ImageUnit::Percent)];
    let (mut options, mut placed) = (qr::Options::default(), QrImages::default());
    (options.level, placed.images) = (qr::Level::H, &images);
    let amend =
        |it| BarCode::with_special_functions(it, SpecialFunctions::QrWithImage(options, placed));
    let asked = Sample::new("qr-with-image", TEXT, 20, amend);
    let (folder, mut writer) = (Folder::new(), modca::Writer::new(Vec::new()));
    let (mut black, mut png) = (Scene::new(0.1, 0.1), Vec::new());
    black.add_area(Transform::IDENTITY, 0.1, 0.1, BLACK);
    bcoca_render::write_png(&black, 100, &mut png).unwrap();
    writer.add_image(1, &png).unwrap();
    writer.begin_page(2.0, 2.0).unwrap();
    writer.bar_code(&Placement::new(0.0, 0.0, 2.0, 2.0), &asked.bsd, &[&asked.bsas[0]]).unwrap();
    writer.end_page().unwrap();
    assert_eq!(faults(&own_rendering(&folder, &writer.finish().unwrap())[0]), SOUND);
}

/// Verifies the first page of a job against this processor's picture of it.
fn own_rendering(folder: &Folder, job: &[u8]) -> Vec<Value> {
    let mut page = Page::new();
    Reader::new(job, &Device::default()).unwrap().read_page(&mut page).unwrap();
    page.develop(&mut Processor::default());
    folder.write("job.afp", job);
    folder.write_pngs([bcoca::scene(&page, |_, warning| panic!("{warning}"))], 300);
    folder.verify("pages")
}

#[test]
fn symbols_are_found_at_any_angle_and_in_any_colors() {
    let (white, yellow, navy) =
        (Color::Rgb([255; 3]), Color::Rgb([255, 255, 0]), Color::Rgb([0, 0, 120]));
    let settings = [
        (30, BLACK, white),
        (0, yellow, white),
        (90, white, navy),
        (0, Color::Rgb([255, 0, 0]), Color::Rgb([0, 130, 0])),
    ];
    for (symbology, data) in
        [("code128", "AB12"), ("qr", TEXT), ("maxicode", TEXT), ("rm4scc", "SN34RD1A")]
    {
        for (degrees, bars, ground) in settings {
            let asked = Sample::new(symbology, data, 20, |it| it.with_color(bars));
            let area = Placement::new(2.2, 0.1, 3.0, 2.2).with_angle(Angle::from_degrees(degrees));
            let mut writer = modca::Writer::new(Vec::new());
            writer.begin_page(5.3, 3.6).unwrap();
            writer.bar_code(&area.with_color(ground), &asked.bsd, &[&asked.bsas[0]]).unwrap();
            writer.end_page().unwrap();
            let line = own_rendering(&Folder::new(), &writer.finish().unwrap()).remove(0);
            assert_eq!(faults(&line), SOUND, "{degrees} {bars:?} {line}");
        }
    }
}

#[test]
fn a_forbidden_symbol_may_be_obscured_but_must_not_scan() {
    // A lower-case letter is EC-2100, which ends the object before its second, valid symbol.
    let valid = sample("code39", "AB12");
    let mut asked = valid.with_bsa(3, &[0x0D, 0x00, 0x81]);
    asked.bsas.push(valid.bsas[0].clone());
    let found = lines(&asked, &valid.drawn(), &[], "");
    assert_eq!((faults(&found[0]), &found[0]["forbidden"]), (vec![], &true.into()));
    assert_eq!(
        found[1]["messages"][0],
        r#"unexpected: EC-2100 forbids it, but it scans as "AB12""#
    );
    assert_eq!(
        faults(&lines(&asked, &valid.drawn(), &[Rect::new(0.5, 0.0, 0.3, 0.8)], "")[1]),
        SOUND
    );
    assert_eq!(
        verdict(&valid.with_bsd(12, &[0xEE]), &sample("qr", TEXT)),
        ["unexpected"],
        "unknown type"
    );
    assert_eq!(verdict(&valid.with_bsa(0, &[0x04]), &valid), ["unexpected"], "suppressed");
}

#[test]
fn what_cannot_be_judged_does_not_pass() {
    let fine = sample("code128", "AB12").with_bsd(17, &[2]);
    assert_eq!(
        faults(&lines(&fine, &fine.object(&Device::default(), Transform::IDENTITY), &[], "")[0]),
        ["unjudged"]
    );
    let red_tag = sample("code39", "AB12").with_bsd(12, &[0x23, 0]);
    assert_eq!(verdict(&red_tag, &red_tag), ["unjudged"]);
    let white = Sample::new("qr", TEXT, 20, |it| it.with_color(Color::Rgb([255; 3])));
    assert_eq!(verdict(&white, &white), ["unjudged"]);
}

#[test]
fn a_neighbor_with_the_same_data_does_not_stand_in_for_a_missing_symbol() {
    let one = sample("data-matrix", TEXT);
    let mut two = one.clone();
    two.bsas.push(one.with_bsa(1, &[0x0A, 0x00]).bsas.remove(0));
    let found = lines(&two, &one.drawn(), &[], "");
    assert_eq!([faults(&found[0]), faults(&found[1])], [vec![], vec!["missing"]]);

    let (folder, [width, height]) = (Folder::new(), one.page_size());
    let mut text = Scene::new(width, height);
    text.add_label("Only text", Point::new(ORIGIN[0], ORIGIN[1] + 0.2), 9.0);
    folder.write("job.afp", job([&one]));
    folder.write_pngs([text], 300);
    assert_eq!(faults(&folder.verify("pages")[0]), ["missing"]);
}
