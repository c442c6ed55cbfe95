//! `bcoca flatten`.

pub(crate) mod printer;

use bcoca::stream::{Placement, modca};
use bcoca::{Angle, Bsd, Color};
use rxing::BarcodeFormat;

use self::printer::{Field, data, fields, print};
use crate::support::{ABC, CODE_39, Folder, job};

const QR: Bsd = Bsd::new(0x20, 0x02);
const QR_ABC: &[u8] = b"\x00\x01\x68\x00\x90\0\0\0\0\0\0\0\0\0ABC";
const FORMS: [&str; 2] = ["ioca", "goca"];

#[track_caller]
fn flatten(status: i32, job: &[u8], flags: &[&str]) -> Vec<u8> {
    let folder = Folder::with_job(job);
    folder.run(status, &[&["flatten", "job.afp", "-o", "out.afp"], flags].concat());
    folder.read("out.afp")
}

fn placed(placement: &Placement, bsd: &[u8], bsa: &[u8]) -> Vec<u8> {
    let mut writer = modca::Writer::new(Vec::new());
    writer.begin_page(4.0, 4.0).unwrap();
    writer.bar_code(placement, bsd, &[bsa]).unwrap();
    writer.end_page().unwrap();
    writer.finish().unwrap()
}

fn record((id, data): &Field) -> Vec<u8> {
    let length = (8 + data.len() as u16).to_be_bytes();
    [&[0x5A][..], &length, &[0xD3], &id.to_be_bytes(), &[0; 3], data].concat()
}

pub(crate) fn join(fields: &[Field]) -> Vec<u8> {
    fields.iter().flat_map(record).collect()
}

fn count(job: &[u8], id: u16) -> usize {
    fields(job).iter().filter(|field| field.0 == id).count()
}

/// A bar code resource, and a page with an Include Object for each list of triplets.
pub(crate) fn included(triplets: &[&[u8]]) -> Vec<u8> {
    let mut page = fields(&job([Some((CODE_39, ABC))]));
    let [begin, end] = [0xA8EB, 0xA9EB].map(|id| page.iter().position(|it| it.0 == id).unwrap());
    let head = [&[0xC2; 8][..], &[0, 0xEB], &[0xFF; 16], &[1]].concat();
    let includes = triplets.iter().map(|triplets| (0xAFC3, [&head, *triplets].concat()));
    let object: Vec<_> = page.splice(begin..=end, includes).collect();
    let resource = (0xA8CE, [&[0xC2; 8][..], &[0, 0, 10, 0x21, 0x05], &[0; 7]].concat());
    let [brg, ers, erg] = [0xA8C6, 0xA9CE, 0xA9C6].map(|id| (id, Vec::new()));
    join(&[vec![brg, resource], object, vec![ers, erg], page].concat())
}

/// The bar code object `BBBBBBBB`, and a document that includes it but does not hold it.
pub(crate) fn external() -> (Vec<Field>, Vec<Field>) {
    let all = fields(&included(&[&[]]));
    let [begin, end, group] =
        [0xA8EB, 0xA9EB, 0xA9C6].map(|id| all.iter().position(|it| it.0 == id).unwrap());
    (all[begin..=end].to_vec(), all[group + 1..].to_vec())
}

#[test]
fn replacements_scan_and_have_the_pels_that_render_draws() {
    let bars_alone = [&[0x80], &ABC[1..]].concat();
    for (bsd, bsa, format, degrees) in [
        (CODE_39, ABC, BarcodeFormat::CODE_39, 0),
        (QR, QR_ABC, BarcodeFormat::QR_CODE, 90),
        (CODE_39, &bars_alone, BarcodeFormat::CODE_39, 180),
        (QR, QR_ABC, BarcodeFormat::QR_CODE, 270),
    ] {
        // The origin lies between pels.
        let area =
            Placement::new(2.0007, 1.9986, 1.9, 1.9).with_angle(Angle::from_degrees(degrees));
        let job = placed(&area, &bsd.to_bytes(), bsa);
        let folder = Folder::with_job(&job);
        folder.run(0, &["render", "job.afp", "-o", "page.png"]);
        for form in FORMS {
            let page = print(&fields(&flatten(0, &job, &["--as", form])), 2400, 2400);
            assert!(page.pels == folder.picture("page.png").pels, "{form} at {degrees}");
            assert_eq!(page.scan(format), "ABC");
        }
    }
}

/// A unit of graphics is not a pel, and printers differ in when they round.
#[test]
fn graphics_have_the_pels_of_the_image_whether_the_origin_is_rounded_first_or_last() {
    // Twelve units are five pels, so these are all the phases.
    for units in 720..732 {
        let origin = f64::from(units) / 1440.0;
        let job = placed(&Placement::new(origin, origin, 1.0, 1.0), &QR.to_bytes(), QR_ABC);
        let [image, graphics] = FORMS.map(|form| fields(&flatten(0, &job, &["--as", form])));
        let expected = print(&image, 700, 700).pels;
        assert!(print(&graphics, 700, 700).pels == expected, "{units}");
        // On exactly half a pel, a printer may go either way.
        assert!(
            units == 726 || printer::print_exactly(&graphics, 700, 700).pels == expected,
            "{units}"
        );
    }
}

/// `render` rounds glyphs to pels after it turns them, and a replacement before.
#[test]
fn turned_hri_is_within_a_pel_of_render() {
    let area = Placement::new(2.0007, 1.9986, 1.9, 1.9).with_angle(Angle::from_degrees(180));
    let job = placed(&area, &CODE_39.to_bytes(), ABC);
    let folder = Folder::with_job(&job);
    folder.run(0, &["render", "job.afp", "-o", "page.png"]);
    let flat = print(&fields(&flatten(0, &job, &[])), 2400, 2400).pels;
    let rendered = folder.picture("page.png").pels;
    for (one, other) in [(&flat, &rendered), (&rendered, &flat)] {
        for at in (0..one.len()).filter(|&at| one[at] == [0; 3]) {
            let rows = [at - 2400, at, at + 2400];
            assert!(rows.iter().any(|&at| other[at - 1..=at + 1].contains(&[0; 3])), "{at}");
        }
    }
}

#[test]
fn objects_in_overlays_and_page_segments_are_replaced() {
    let page = fields(&job([Some((CODE_39, ABC))]));
    let at = |id| page.iter().position(|it| it.0 == id).unwrap();
    let (environment, begin, end) = (at(0xA8C9), at(0xA8EB), at(0xA9EB) + 1);
    let named = |id| vec![(id, vec![0xC2; 8])];
    for (category, first, include) in [(0xDF, environment, 0xAFD8), (0x5F, begin, 0xAF5F)] {
        let resource =
            [named(0xA800 | category), page[first..end].to_vec(), named(0xA900 | category)];
        let includes = [0, 7].map(|x| (include, [&[0xC2; 8][..], &[0, 0, x, 0, 0, 0]].concat()));
        let document = [&page[..begin], &includes, &page[end..]].concat();
        let job = join(&[named(0xA8C6), resource.concat(), named(0xA9C6), document].concat());
        let flat = fields(&flatten(0, &job, &[]));
        assert_eq!(print(&flat, 2400, 1200).scan(BarcodeFormat::CODE_39), "ABC");
    }
}

#[test]
fn cmyk_and_the_area_color_are_kept() {
    let bsd = [&CODE_39.to_bytes()[..], &Color::Cmyk([1, 2, 3, 4]).to_triplet()].concat();
    let job = placed(&Placement::new(0.5, 0.5, 3.0, 1.0).with_color(Color::Named(6)), &bsd, ABC);
    for (form, id, code) in [("ioca", 0xA6FB, 0xF4), ("goca", 0xEEBB, 0xB2)] {
        let flat = fields(&flatten(0, &job, &["--as", form]));
        let color = [code, 14, 0, 4, 0, 0, 0, 0, 8, 8, 8, 8, 1, 2, 3, 4];
        assert!(data(&flat, id).windows(16).any(|it| it == color));
        assert_eq!(data(&flat, 0xA66B), data(&fields(&job), 0xA66B));
    }
}

#[test]
fn only_chosen_objects_change() {
    let job = job([Some((CODE_39, ABC)), Some((QR, QR_ABC)), None]);
    assert_eq!(flatten(0, &job, &["--subset", "bcd2"]), job);
    assert_eq!(flatten(0, &job, &["--pages", "3"]), job);
    let flat = flatten(0, &job, &["--subset", "bcd1"]);
    assert_eq!(flat, flatten(0, &job, &["--pages", "2-"]));
    let (mut before, mut after) = (fields(&job), fields(&flat));
    for (fields, category) in [(&mut before, 0xEB), (&mut after, 0xFB)] {
        let last = |code: u16| fields.iter().rposition(|it| it.0 == code | category).unwrap();
        fields.drain(last(0xA800)..=last(0xA900));
    }
    assert_eq!(before, after);
}

#[test]
fn a_function_that_the_subset_ignores_needs_a_replacement() {
    let mut bsd = CODE_39;
    bsd.symbol_width = 2880;
    assert_eq!(count(&flatten(0, &job([Some((bsd, ABC))]), &["--subset", "bcd2"]), 0xA8FB), 1);
}

#[test]
fn a_terminated_or_cut_object_is_left() {
    let (faulty, sound) = (job([Some((Bsd::new(0x77, 0), ABC))]), job([Some((CODE_39, ABC))]));
    assert_eq!(flatten(1, &faulty, &[]), faulty);
    let mut unended = fields(&sound);
    unended.retain(|field| field.0 != 0xA9EB);
    assert_eq!(flatten(1, &join(&unended), &[]), join(&unended));
}

#[test]
fn a_resource_changes_its_type_with_its_includes() {
    for (form, resource_type, object_type) in [("ioca", 0x06, 0xFB), ("goca", 0x03, 0xBB)] {
        let flat = fields(&flatten(0, &included(&[&[3, 4, 0]]), &["--as", form]));
        let include = data(&flat, 0xAFC3);
        assert_eq!(
            [data(&flat, 0xA8CE)[12], include[9], include[29]],
            [resource_type, object_type, 0x10]
        );
        assert_eq!(print(&flat, 2400, 1200).scan(BarcodeFormat::CODE_39), "ABC");
    }
    assert_eq!(count(&flatten(0, &included(&[]), &[]), 0xA8FB), 1, "unused");
    let two_colors = included(&[&[], &Color::Named(2).to_triplet()]);
    assert_eq!(flatten(1, &two_colors, &[]), two_colors);
}

#[test]
fn resources_after_the_first_pages_are_replaced_and_no_page_is_told_of_twice() {
    let pages = job([Some((CODE_39, ABC)), Some((Bsd::new(0x77, 0), ABC))]);
    let (shared, flat_pages) = (included(&[&[]]), flatten(1, &pages, &[]));
    let folder = Folder::with_job(&[&pages[..], &shared, &pages].concat());
    let run = folder.run(1, &["flatten", "job.afp", "-o", "out.afp"]);
    assert_eq!(run.stderr.matches("is left").count(), 2, "{}", run.stderr);
    assert!(
        folder.read("out.afp")
            == [&flat_pages[..], &flatten(0, &shared, &[]), &flat_pages].concat()
    );
}

#[test]
fn new_fields_take_the_framing() {
    let framings: [fn(Vec<u8>) -> Vec<u8>; 6] = [
        |it| it[1..].to_vec(),
        |it| [it, vec![0x0D, 0x0A]].concat(),
        |it| [&(it.len() as u16).to_be_bytes()[..], &it].concat(),
        |it| [&(it.len() as u16 + 2).to_be_bytes()[..], &it].concat(),
        word,
        |it| word(word(it)),
    ];
    let job = job([Some((CODE_39, ABC)), None]);
    let flat = flatten(0, &job, &[]);
    for (index, frame) in framings.into_iter().enumerate() {
        let [job, flat]: [Vec<u8>; 2] =
            [&job, &flat].map(|it| fields(it).iter().map(record).flat_map(frame).collect());
        let framed = flatten(0, &job, &[]);
        // Records may be blocked anew.
        assert!(
            if index == 5 { unblock(&framed) == unblock(&flat) } else { framed == flat },
            "{index}"
        );
    }
    let fill = |field| record(field).into_iter().chain([0x40; 80]).take(80);
    let fixed = flatten(0, &fields(&job).iter().flat_map(fill).collect::<Vec<_>>(), &[]);
    let records = fixed.chunks(80).flat_map(|it| fields(&it[..1 + printer::number(&it[1..3])]));
    assert_eq!(data(&records.collect::<Vec<_>>(), 0xEEFB), data(&fields(&flat), 0xEEFB));
}

#[test]
fn blocks_of_several_records_and_segmented_data_give_the_same_replacement() {
    let job = job([Some((CODE_39, ABC)); 2]);
    let flat = flatten(0, &job, &[]);
    let records = |job| fields(job).iter().map(record).map(word).collect::<Vec<_>>();
    let blocked: Vec<_> = records(&job).chunks(5).flat_map(|block| word(block.concat())).collect();
    assert_eq!(unblock(&flatten(0, &blocked, &[])), records(&flat).concat());

    let segments = |field: &Field| {
        let [mut first, last] =
            [&ABC[..6], &ABC[6..]].map(|part| record(&(field.0, part.to_vec())));
        first[6] = 0x20;
        if field.0 == 0xEEEB { [first, last].concat() } else { record(field) }
    };
    assert_eq!(flatten(0, &fields(&job).iter().flat_map(segments).collect::<Vec<_>>(), &[]), flat);
}

#[test]
fn a_qr_code_keeps_its_image_and_its_color() {
    let folder = Folder::new();
    folder.run(0, &["make", "aztec", "LOGO", "--background", "red", "-o", "logo.png"]);
    let flags = ["--image", "logo.png", "--color", "dark-blue", "--rotation", "90"];
    folder.run(0, &[&["make", "qr-with-image", "ABC", "-o", "job.afp"], &flags[..]].concat());
    folder.run(0, &["render", "job.afp", "-o", "page.png"]);
    let rendered = folder.picture("page.png");
    let page =
        print(&fields(&flatten(0, &folder.read("job.afp"), &[])), rendered.width, rendered.height);
    assert_eq!(page.scan(BarcodeFormat::QR_CODE), "ABC");
    assert!(page.pels.contains(&[255, 0, 0]));
    let bars = |pels: &[[u8; 3]]| pels.iter().map(|&pel| pel == [0, 0, 170]).collect::<Vec<_>>();
    assert!(bars(&page.pels) == bars(&rendered.pels));
}

#[test]
fn what_a_replacement_cannot_stand_for_is_left_with_its_reason() {
    let folder = Folder::new();
    folder.run(0, &["make", "aztec", "LOGO", "-o", "logo.png"]);
    folder.run(0, &["make", "qr-with-image", "ABC", "--image", "logo.png", "-o", "image.afp"]);

    let (object, document) = external();
    std::fs::write(folder.path("BBBBBBBB.bca"), join(&object)).unwrap();
    std::fs::write(folder.path("external.afp"), join(&document)).unwrap();

    let mut namesake = fields(&included(&[&[]]));
    let group = namesake.iter().position(|it| it.0 == 0xA9C6).unwrap();
    let image = (0xA8CE, [&[0xC2; 8][..], &[0, 0, 10, 0x21, 0x06], &[0; 7]].concat());
    let rest = [0xA8FB, 0xA9FB, 0xA9CE].map(|id| (id, Vec::new()));
    namesake.splice(group..group, [image].into_iter().chain(rest));
    std::fs::write(folder.path("namesake.afp"), join(&namesake)).unwrap();

    for (job, form, reason) in [
        ("image.afp", "goca", "has an image"),
        ("external.afp", "ioca", "resource file"),
        ("namesake.afp", "ioca", "has its name"),
    ] {
        let run =
            folder.run(1, &["flatten", job, "-o", "out.afp", "--resources", ".", "--as", form]);
        assert!(run.stderr.contains(reason), "{job}: {}", run.stderr);
        assert_eq!(folder.read("out.afp"), folder.read(job));
    }
}

/// Puts a record or block descriptor word before the bytes.
fn word(bytes: Vec<u8>) -> Vec<u8> {
    [&(4 + bytes.len() as u16).to_be_bytes()[..], &[0, 0], &bytes].concat()
}

fn unblock(mut job: &[u8]) -> Vec<u8> {
    let mut records = Vec::new();
    while !job.is_empty() {
        records.extend(&job.split_off(..printer::number(&job[..2])).unwrap()[4..]);
    }
    records
}

#[test]
fn the_output_and_the_messages_do_not_depend_on_the_threads() {
    let kinds = [Some((CODE_39, ABC)), Some((QR, QR_ABC)), None, Some((Bsd::new(0x77, 0), ABC))];
    let folder = Folder::with_job(&job(kinds.into_iter().cycle().take(400)));
    let [one, three] = ["1", "3"].map(|jobs| {
        let run = folder.run(1, &["flatten", "job.afp", "-o", "out.afp", "--jobs", jobs]);
        (run.stderr, folder.read("out.afp"))
    });
    assert_eq!((one.0.matches("is left").count(), count(&one.1, 0xA8FB)), (100, 200));
    assert!(one == three);
}

/// Each of these objects has about 170 KB of graphics, so that holding all would take 50 MB.
#[cfg(target_os = "linux")]
#[test]
fn pictures_are_not_held_whether_of_resources_or_of_one_page() {
    let version_40 = b"\x00\x00\x01\x00\x01\0\0\x28\0\0\0\0\0\0ABC";
    let mut bsd = QR;
    bsd.module_width = 2;
    let page = fields(&job([Some((bsd, version_40))]));
    let [begin, end] = [0xA8EB, 0xA9EB].map(|id| page.iter().position(|it| it.0 == id).unwrap());
    let objects = join(&page[begin..=end]).repeat(300);
    let [brg, erg] = [0xA8C6, 0xA9C6].map(|id| record(&(id, Vec::new())));
    for job in [
        [brg, objects.clone(), erg, job([None::<(Bsd, &[u8])>])].concat(),
        [join(&page[..begin]), objects, join(&page[end + 1..])].concat(),
    ] {
        let folder = Folder::with_job(&job);
        let mut shell = std::process::Command::new("sh");
        let line = "ulimit -d 30000; exec \"$0\" flatten job.afp -o out.afp --as goca --jobs 1";
        shell.current_dir(folder.path(".")).args(["-c", line, env!("CARGO_BIN_EXE_bcoca")]);
        let run = crate::support::Run::of(&mut shell);
        assert_eq!(run.status, 0, "{}", run.stderr);
        assert!(folder.path("out.afp").metadata().unwrap().len() > 40 << 20);
    }
}

#[test]
fn ipds_is_refused() {
    let folder = Folder::new();
    folder.run(0, &["make", "qr", "ABC", "-o", "job.ipds"]);
    assert!(folder.run(2, &["flatten", "job.ipds", "-o", "out.afp"]).stderr.contains("IPDS"));
    assert_eq!(folder.files(), ["job.ipds"]);
}
