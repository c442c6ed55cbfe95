//! The HRI in the job's own font. The FOCA resources follow chapter 6 of the FOCA Reference.

use bcoca_core::Mark;
use bcoca_stream::Reader;

use crate::syntax::*;
use crate::{Job, exact, read};

/// Its full name is "Liberation Sans Bold". Its digits advance by 1139 units, in an em of 2048.
const TRUE_TYPE: &[u8] = include_bytes!("../../../bcoca-core/fonts/LiberationSans-Bold.ttf");

/// The pattern technology, the unit base, and the units per unit base of a Font Control.
const OUTLINE: (u8, u8, u16) = (0x1F, 2, 1000);
const RELATIVE_RASTER: (u8, u8, u16) = (0x05, 2, 1000);
const RASTER_240: (u8, u8, u16) = (0x05, 0, 2400);

fn words(words: &[u16]) -> Bytes {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

/// A font of 9 points. Its 1 is `unit` wide and its 2 twice that, and both are `unit` high.
fn character_set((technology, base, units): (u8, u8, u16), group_length: u8, unit: u16) -> Bytes {
    let descriptor = [vec![0x40; 32], vec![5, 5], words(&[90; 3]), vec![0; 40]].concat();
    let control = [
        vec![1, technology, 0, 0, base, base],
        words(&[units, units, 0, 0]),
        vec![26, group_length],
    ];
    let character = |id: &str, width: u16| {
        let group = [ebcdic(id), words(&[width, unit, 0, 0, 0, 0, width, 0, 0, unit])].concat();
        group[..group_length.into()].to_vec()
    };
    let fields = [
        field(0xA689, &descriptor),
        field(0xA789, &[control.concat(), vec![0; 6]].concat()),
        field(0xAC89, &words(&[0, 0, unit, unit, 0, 0, 0, 0, 0, 0, 0])),
        field(0x8C89, &[character("ND010000", unit), character("ND020000", 2 * unit)].concat()),
        // The index of another rotation.
        field(0x8C89, &character("ND010000", 7)),
    ];
    pair(0x89, &token("C0SET"), &fields)
}

/// X'F1' and X'F2' have these characters. Each group has a Unicode value.
fn code_page(ids: [&str; 2]) -> Bytes {
    let group = |id: &str, point: u8| [ebcdic(id), vec![0, point, 1, 0, 0, 0, 0x31]].concat();
    let control = [ebcdic("SP010000"), hex("00 FE 00 40 00")].concat();
    let index = [group(ids[0], 0xF1), group(ids[1], 0xF2)].concat();
    pair(0x87, &token("T1PAGE"), &[field(0xA787, &control), field(0x8C87, &index)])
}

fn coded_font(size: u16, scale: u16) -> Bytes {
    let index = [token("C0SET"), token("T1PAGE"), words(&[size, scale]), vec![0; 5]].concat();
    pair(0x8A, &token("X0FONT"), &[field(0xA78A, &[0x19, 1]), field(0x8C8A, &index)])
}

fn mcf(triplets: &[Bytes]) -> Bytes {
    field(0xAB8A, &group(&[triplets.concat(), hex("0424 05 01")]))
}

fn by_pair(more: &str) -> Bytes {
    mcf(&[fqn(0x86, &token("C0SET")), fqn(0x85, &token("T1PAGE")), hex(more)])
}

const TWELVE_POINTS: &str = "091F 0505 00F0 0000 00";

fn utf_16(name: &str) -> Bytes {
    name.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

/// At 12 points.
fn mdr(name: &str, scale: u16) -> Bytes {
    let descriptor = [hex("108B 00 20"), words(&[240, scale, 0, 3, 1, 0])].concat();
    field(0xABC3, &group(&[fqn(0xDE, &utf_16(name)), fqn(0xBE, &[1]), descriptor]))
}

fn container(file: &[u8]) -> Bytes {
    let class = hex("1810 00 41 0000 DC00 06072B12000401013300000000000000");
    let data: Vec<_> = file.chunks(30_000).map(|part| field(0xEE92, part)).collect();
    pair(0x92, &[token("TTF00001"), class].concat(), &data)
}

/// A page whose one symbol has the HRI `112`.
fn page_in(mapping: Bytes) -> Bytes {
    let bsd = hex(&CODE_39.replace("01 FF FF07", "01 01 FF07"));
    let bsas = vec![[hex("00 005A 003C"), ebcdic("112")].concat()];
    page_with(&[mapping], &[Object { bsd, bsas, ..at(0, 0) }.bytes()])
}

/// The width of the HRI's base line, and the height of its ink, in 1440ths of an inch.
fn hri(job: &Job) -> (i32, i32) {
    let symbol = &job.first().object().unwrap().symbols()[0];
    let Some(Mark::Text(text)) = symbol.marks().last() else { panic!("no HRI") };
    let units = |length: f64| (length / symbol.units_per_inch() * 1440.0).round() as i32;
    // The gap is one module of 10 mils.
    (units(text.width), units(symbol.extent().height - symbol.bounds().height - 3.0))
}

fn inline(resources: &[(&str, Bytes)], mapping: Bytes) -> Job {
    let resources: Vec<_> = resources.iter().map(|(name, it)| resource(name, it.clone())).collect();
    read(&print_file(&resources, &[page_in(mapping)])).clean()
}

#[test]
fn a_foca_font_gives_its_metrics_at_the_size_that_counts() {
    let usual = ("T1PAGE", code_page(["ND010000", "ND020000"]));
    let font = |set| [("C0SET", set), usual.clone(), ("X0FONT", coded_font(200, 300))];
    let by_name = |more: &str| mcf(&[fqn(0x8E, &token("X0FONT")), hex(more)]);
    let format_1 = [hex("1E000000 01 000000"), token("X0FONT"), vec![0xFF; 16], vec![0; 2]];
    // The text is four units long, and one high.
    for (set, mapping, expected) in [
        (character_set(OUTLINE, 28, 500), by_pair(TWELVE_POINTS), (480, 120)),
        (character_set(OUTLINE, 10, 500), by_pair(TWELVE_POINTS), (480, 120)),
        (
            character_set(OUTLINE, 28, 500),
            by_pair(&format!("{TWELVE_POINTS} 045D 0078")),
            (240, 120),
        ),
        (character_set(OUTLINE, 28, 500), by_pair(""), (360, 90)),
        (character_set(OUTLINE, 28, 500), by_name(""), (600, 100)),
        (character_set(OUTLINE, 28, 500), by_name(TWELVE_POINTS), (480, 120)),
        (character_set(OUTLINE, 28, 500), field(0xB18A, &format_1.concat()), (600, 100)),
        (character_set(RELATIVE_RASTER, 28, 500), by_pair(TWELVE_POINTS), (360, 90)),
        (character_set(RASTER_240, 28, 20), by_name(""), (480, 120)),
    ] {
        assert_eq!(hri(&inline(&font(set), mapping)), expected);
    }
}

#[test]
fn the_code_page_says_which_character_a_digit_is() {
    let set = ("C0SET", character_set(OUTLINE, 28, 500));
    let swapped = ("T1PAGE", code_page(["ND020000", "ND010000"]));
    assert_eq!(hri(&inline(&[set.clone(), swapped], by_pair(TWELVE_POINTS))).0, 600);
    assert_eq!(hri(&inline(&[set], by_pair(TWELVE_POINTS))).0, 480);
}

#[test]
fn a_true_type_font_is_found_by_its_own_name_or_its_resources() {
    let width = |name, scale| hri(&inline(&[("ALIAS", container(TRUE_TYPE))], mdr(name, scale))).0;
    // 3 * 1139 / 2048 * 240.
    assert_eq!(
        [width("Liberation Sans Bold", 0), width("ALIAS", 240), width("ALIAS", 120)],
        [400, 400, 200]
    );
    assert_eq!(width("Another Font", 0), 432);
}

#[test]
fn fonts_are_found_in_resource_folders() {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [
        ("X0FONT", coded_font(200, 0)),
        ("c0set.oln", character_set(OUTLINE, 28, 500)),
        ("T1PAGE.CDP", code_page(["ND020000", "ND010000"])),
        ("lsb.ttf", TRUE_TYPE.to_vec()),
        ("Wrapped.obj", container(TRUE_TYPE)),
    ] {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    for (mapping, width) in [
        (mcf(&[fqn(0x8E, &token("X0FONT"))]), 500),
        (mdr("Liberation Sans Bold", 0), 400),
        (mdr("Wrapped", 0), 400),
        (mdr("Missing", 0), 432),
    ] {
        let input = document(&[page_in(mapping)]);
        let reader = Reader::new(&input[..], &exact()).unwrap().with_resource_folder(folder.path());
        assert_eq!(hri(&Job::new(reader, &exact()).clean()).0, width);
    }
}

#[test]
fn a_font_that_cannot_be_used_is_noted_and_stood_in_for() {
    for (name, font, mapping, words) in [
        ("C0SET", pair(0x89, &token("C0SET"), &[]), by_pair(TWELVE_POINTS), "has no metrics"),
        ("ALIAS", container(&TRUE_TYPE[..500]), mdr("ALIAS", 0), "has no TrueType"),
        ("C0SET", field(0xA889, &token("C0SET")), by_pair(TWELVE_POINTS), "is cut short"),
    ] {
        let job = inline(&[(name, font)], mapping);
        assert_eq!((hri(&job).0, job.first().font()), (432, None));
        assert!(job.pages[0].notes()[0].to_string().contains(words), "{:?}", job.pages[0].notes());
    }
}

#[test]
fn the_jobs_font_decides_ec_1100() {
    // The symbol's middle is 0.6575 inches from the left edge, and half its HRI `unit` / 3000 wide.
    for (unit, exceptions) in [(1900, vec![]), (2100, vec!["EC-1100"])] {
        let font = resource("C0SET", character_set(OUTLINE, 28, unit));
        let job = read(&print_file(&[font], &[page_in(by_pair(TWELVE_POINTS))]));
        assert_eq!(job.exceptions(), exceptions);
    }
}

/// OCR-B, FGID 3, at a font width of 144.
#[test]
fn a_font_that_the_printer_holds_has_the_pitch_of_its_global_id() {
    let grid = mcf(&[fqn(0x84, &hex("FFFF 037D 0003 0090"))]);
    assert_eq!(hri(&inline(&[], grid)).0, 3 * 144);
}
