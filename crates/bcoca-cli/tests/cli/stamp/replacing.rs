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
