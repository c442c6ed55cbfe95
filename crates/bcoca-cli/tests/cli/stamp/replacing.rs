//! `replace` and `remove`.

use rxing::BarcodeFormat;

use super::{assert_at, bounds, jobs};
use crate::support::{ABC, CODE_39, Folder, job};

fn replace(old: &str, new: &str) -> String {
    format!("[[stamp]]\nreplace = '{old}'\nsymbology = '{new}'\ndata = '{{data}}'\n")
}

/// A job of one page, with a symbol at (2, 3).
fn job_with(symbology: &str, data: &str, settings: &str) -> Folder {
    let folder = Folder::with_job(&jobs::document(&[jobs::page(240, &[])]));
    let rule = format!("[[stamp]]\nsymbology = '{symbology}'\ndata = '{data}'\nat = [2, 3]\n");
    folder.stamp(0, &(rule + settings), &[]);
    folder.restart();
    folder
}

#[test]
fn a_replacement_has_the_old_data_place_and_rotation() {
    let folder = job_with("code39", "ORDER 1042", "rotation = 270");
    folder.stamp(0, &replace("code39", "code128"), &[]);
    let [object] = &folder.objects()[..] else { panic!("not one object") };
    assert_at(object, [2.0, 3.0]);
    assert!(bounds(object)[3] > 4.0 * bounds(object)[2]);

    folder.stamp(0, &(replace("code39", "code128") + "rotation = 0\nat = [1, 1]"), &[]);
    assert_eq!(folder.scan("1", [5, 8, 30, 6], BarcodeFormat::CODE_128), "ORDER 1042");
}

#[test]
fn gs1_data_stays_gs1_data() {
    let folder = job_with("gs1-128", "[10]A(17)[01]90614141007687", "");
    let rule = replace("gs1-128", "data-matrix");
    assert!(folder.stamp(2, &rule, &[]).stderr.contains("needs gs1 = true"));
    folder.stamp(0, &(rule + "gs1 = true"), &[]);
    assert_eq!(folder.symbols(), ["1:10A(17)\u{1D}0190614141007687"]);
}

#[test]
fn data_that_might_change_or_is_unknown_is_not_carried_over() {
    let run = job_with("qr", "Grüße", "").stamp(2, &replace("qr", "aztec"), &[]);
    assert!(run.stderr.contains("beyond ASCII"));
    let faulty = Folder::with_job(&job([Some((CODE_39, [ABC, b"!"].concat()))]));
    assert!(
        faulty
            .stamp(2, &replace("code39", "qr"), &[])
            .stderr
            .contains("cannot be replaced: EC-2100")
    );
    faulty.stamp(0, "remove = ['code39']", &[]);
    assert_eq!(faulty.symbols(), [""; 0]);
}

#[test]
fn an_object_in_a_shared_resource_stays_and_is_reported_once() {
    let folder = Folder::with_job(&jobs::with_overlay());
    let stderr = folder.stamp(1, &replace("code39", "qr"), &[]).stderr;
    assert_eq!(stderr.matches("code39 object lies in a shared resource").count(), 1, "{stderr}");
    let names: Vec<_> = folder.objects().iter().map(|it| it["symbology"].clone()).collect();
    assert_eq!(names, ["code39", "qr", "code39", "qr"]);
}

#[test]
fn old_data_is_what_a_scanner_read() {
    let folder = job_with("code93", "a+b, {{x}}@[:;", "");
    folder.stamp(0, &replace("code93", "qr"), &[]);
    assert_eq!(folder.scan("1", [15, 25, 15, 15], BarcodeFormat::QR_CODE), "a+b, {x}@[:;");

    // In UTF-16 this is the two bytes of "N-".
    let run = job_with("qr", "中", "eci = 25").stamp(2, &replace("qr", "aztec"), &[]);
    assert!(run.stderr.contains("under ECI 25"), "{}", run.stderr);
}

#[test]
fn no_type_loses_its_gs1_mark_or_takes_an_identifier_for_a_value() {
    for old in ["aztec", "data-matrix", "han-xin", "qr", "databar-expanded"] {
        let folder =
            job_with(old, "(10)AB", if old.starts_with("databar") { "" } else { "gs1 = true" });
        assert!(folder.stamp(2, &replace(old, "qr"), &[]).stderr.contains("needs gs1 = true"));
    }
    let folder = job_with("gs1-128", "(10)AB", "");
    let then = |more: &str| {
        replace("gs1-128", "qr").replace("{data}", &format!("{{data}}{more}")) + "gs1 = true"
    };
    assert!(folder.stamp(2, &then("(21){piece}"), &[]).stderr.contains("in square brackets"));
    folder.stamp(0, &then("[21]{piece}"), &[]);
    assert_eq!(folder.symbols(), ["1:10AB\u{1D}211"]);
}

#[test]
fn an_included_object_is_replaced_on_its_page() {
    let (object, mut document) = crate::flatten::external();
    let folder = Folder::with_job(&crate::flatten::join(&document));
    std::fs::write(folder.path("BBBBBBBB"), crate::flatten::join(&object)).unwrap();
    folder.stamp(0, &replace("code39", "qr"), &["--resources", "."]);
    assert_eq!(folder.symbols(), ["1:ABC"]);
    folder.stamp(0, "remove = ['code39']", &["--resources", "."]);
    document.retain(|field| field.0 != 0xAFC3);
    assert!(folder.read("out.afp") == crate::flatten::join(&document));
}
