//! Where resources are found, and the images of QR Code.

use std::fs;
use std::path::Path;

use bcoca_stream::Reader;

use crate::syntax::*;
use crate::{Job, exact, read};

fn read_with(input: &[u8], folders: &[&Path]) -> Job {
    let reader = Reader::new(input, &exact()).unwrap();
    Job::new(
        folders.iter().fold(reader, |reader, path| reader.with_resource_folder(path)),
        &exact(),
    )
}

fn overlay_of(data: &str) -> Bytes {
    overlay(&[at(0, 0).holding(&[data]).bytes()])
}

fn ipo_by_long_name(name: &[u8]) -> Bytes {
    field(0xAFD8, &[token("UNUSED"), point((0, 0)), angle(0), fqn(0x01, name)].concat())
}

#[test]
fn a_resource_prints_only_where_it_is_included_and_names_are_unique_by_type() {
    let resources = [
        resource("X", overlay_of("OVERLAY")),
        resource("X", segment(&[at(0, 0).holding(&["SEGMENT"]).bytes()])),
        resource("X", at(0, 0).holding(&["OBJECT"]).bytes()),
    ];
    let includes =
        [Iob { name: "X", ..Iob::default() }.bytes(), ips("X", (0, 0)), ipo("X", (0, 0), 0)];
    let job = read(&print_file(&resources, &[page(&[]), page(&includes)])).clean();
    assert_eq!((job.pages.len(), job.data().join(" ")), (2, "OBJECT SEGMENT OVERLAY".into()));
}

#[test]
fn a_name_is_the_same_in_any_encoding_and_padding() {
    let begin = [token("OTHER"), vec![0, 0], fqn(0x01, &ebcdic("A.LONG.NAME"))].concat();
    let resources = [pair(0xCE, &begin, &[overlay_of("A")])];
    let utf_16: Bytes = "A.LONG.NAME".encode_utf16().flat_map(u16::to_be_bytes).collect();
    let names = [
        ebcdic("A.LONG.NAME  "),
        [ebcdic("A.LONG.NAME"), vec![0; 3]].concat(),
        b"A.LONG.NAME".into(),
        utf_16,
    ];
    let job = read(&print_file(&resources, &[page(&names.map(|name| ipo_by_long_name(&name)))]));
    assert_eq!(job.clean().data().len(), 4);
}

#[test]
fn a_missing_resource_is_named_unless_it_can_hold_no_bar_code() {
    let image = Iob { name: "PHOTO", object_type: 0xFB, ..Iob::default() }.bytes();
    let stream = page(&[ipo("O1LOST", (0, 0), 0), image, at(0, 0).bytes()]);
    let job = read(&stream);
    job.assert_faults(&[
        "the overlay \"O1LOST\" is not in the input, and no resource folder is given",
    ]);
    assert_eq!((job.faults[0].offset(), job.data().len()), (offset_of(0xAFD8, &stream) as u64, 1));
    read_with(&stream, &[Path::new("no such folder")])
        .assert_faults(&["\"no such folder\" cannot be read"]);
}

#[test]
fn the_search_goes_from_the_page_to_the_print_file_to_each_folder() {
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    for (folder, file, data) in
        [(0, "O1", "NO"), (0, "o2.OVL", "FIRST"), (1, "O2", "NO"), (1, "O3.oly", "SECOND")]
    {
        fs::write(folders[folder].path().join(file), overlay_of(data)).unwrap();
    }
    let includes = ["O1", "O2", "O3"].map(|name| ipo(name, (0, 0), 0));
    let own_group = pair(0xC6, &[], &[resource("O1", overlay_of("PAGE"))]);
    let first =
        pair(0xAF, &[], &[own_group, environment(1440, (9000, 9000), &[]), includes[0].clone()]);
    let stream = print_file(&[resource("O1", overlay_of("INLINE"))], &[first, page(&includes)]);
    let job = read_with(&stream, &[folders[0].path(), folders[1].path()]).clean();
    assert_eq!(job.data(), ["PAGE", "INLINE", "FIRST", "SECOND"]);
    let sources: Vec<_> = job.objects().map(|placed| placed.source()).collect();
    assert!(sources[1].is_none() && sources[2].unwrap().ends_with("o2.OVL"));
}

#[test]
fn resources_end_with_their_print_file() {
    let include = page(&[ipo("O1", (0, 0), 0)]);
    let first = print_file(&[resource("O1", overlay_of("A"))], std::slice::from_ref(&include));
    let job = read(&[pair(0xA5, &[], &[first]), document(&[include])].concat());
    assert_eq!(job.data(), ["A"]);
    job.assert_faults(&["is not in the input"]);
}

#[test]
fn a_name_never_leads_out_of_the_folders() {
    let root = tempfile::tempdir().unwrap();
    let (folder, outside) = (root.path().join("library"), root.path().join("OUT"));
    fs::create_dir(&folder).unwrap();
    fs::write(&outside, overlay_of("OUT")).unwrap();
    let absolute = outside.to_str().unwrap().as_bytes().to_vec();
    for name in [ebcdic("../OUT"), ebcdic("..\\OUT"), ebcdic(".."), b"../OUT".into(), absolute] {
        let job = read_with(&page(&[ipo_by_long_name(&name)]), &[&folder]);
        job.assert_faults(&["is not in the input or in the resource folders"]);
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&outside, folder.join("LINK")).unwrap();
        read_with(&page(&[ipo("LINK", (0, 0), 0)]), &[&folder]).assert_faults(&["leads out"]);
    }
}

#[test]
fn the_faults_of_a_resource_file_name_it() {
    let folder = tempfile::tempdir().unwrap();
    let short = overlay(&[Object { bsd: vec![0; 5], ..at(0, 0) }.bytes()]);
    for (file, bytes) in [("O1", b"<html>".to_vec()), ("O2", segment(&[])), ("O3", short)] {
        fs::write(folder.path().join(file), bytes).unwrap();
    }
    let job =
        read_with(&page(&["O1", "O2", "O3"].map(|name| ipo(name, (0, 0), 0))), &[folder.path()]);
    job.assert_faults(&[
        "it is HTML",
        "it holds no overlay",
        "O3\": the Bar Code Data Descriptor (BDD) has 5 bytes",
    ]);
}

#[test]
fn an_input_of_resources_alone_shows_each_as_a_page() {
    let job = read(
        &[overlay(&[at(240, 0).bytes()]), segment(&[at(240, 0).bytes()]), at(0, 0).bytes()]
            .concat(),
    );
    assert_eq!(job.pages.iter().map(|page| page.width()).collect::<Vec<_>>(), [5.0, 8.5, 8.5]);
    assert_eq!(job.clean().origins(), [[(1728, 360)], [(528, 360)], [(288, 360)]]);

    let job = read(&[overlay_of("A"), page(&[ipo("INNER", (100, 0), 0)])].concat());
    assert_eq!(job.clean().origins(), [[(388, 360)]]);
    read(&document(&[at(0, 0).bytes()])).assert_faults(&["stands outside any page"]);
}

/// Includes a page of the document `SAVED` by its index.
pub(crate) fn ipg(index: u8) -> Bytes {
    let offset = [hex("085A AF00 000000"), vec![index]].concat();
    field(0xAFAF, &[token(""), vec![0; 8], vec![0x80], fqn(0x83, &token("SAVED")), offset].concat())
}

#[test]
fn a_saved_page_is_included_in_a_page_or_as_one() {
    let named = pair(0xAF, &token("P2"), &[environment(240, (960, 960), &[]), at(240, 0).bytes()]);
    let resources = [resource("SAVED", document(&[page(&[at(0, 0).bytes()]), named]))];
    let by_name =
        field(0xAFAF, &[token("P2"), vec![0; 8], vec![0x80], fqn(0x83, &token("SAVED"))].concat());
    let job = read(&print_file(&resources, &[by_name, page(&[ipg(0), ipg(1)])])).clean();
    assert_eq!(job.origins(), [vec![(1728, 360)], vec![(288, 360), (1728, 360)]]);
    assert_eq!(job.pages[0].width(), 4.0);
}

pub(crate) fn mapping(name_type: u8, name: &str, local_id: u16) -> Vec<Bytes> {
    vec![fqn(name_type, &token(name)), fqn(0xBE, &local_id.to_be_bytes())]
}

pub(crate) fn qr_with_image(mappings: &[Vec<Bytes>]) -> Bytes {
    let maps = field(0xABC3, &mappings.iter().flat_map(|it| group(it)).collect::<Bytes>());
    Object { maps, bsd: hex(&CODE_39.replace("01 01 FF", "20 12 FF")), bsas: vec![], ..at(0, 0) }
        .bytes()
}

#[test]
fn images_come_from_containers_image_objects_and_bare_files() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bare.PNG"), b"\x89PNG bare").unwrap();
    let container = pair(0x92, &token("C"), &[field(0xEE92, b"con"), field(0xEE92, b"tainer")]);
    let ioca = pair(0xFB, &token("I"), &[flagged(0xEEFB, 0x20, b"io"), field(0xEEFB, b"ca")]);
    let reversed = mapping(0x84, "I", 0x7FFF).into_iter().rev().collect();
    let object = qr_with_image(&[
        mapping(0xCE, "C", 1),
        reversed,
        mapping(0xCE, "BARE", 2),
        mapping(0xEE, "CMR", 1),
    ]);
    let stream = print_file(&[resource("C", container), resource("I", ioca)], &[page(&[object])]);
    let job = read_with(&stream, &[folder.path()]).clean();
    let images = [1, 0x7FFF, 2, 3].map(|id| job.first().image(id));
    assert_eq!(images, [Some(&b"container"[..]), Some(b"ioca"), Some(b"\x89PNG bare"), None]);
    read(&stream).assert_faults(&["the object container \"BARE\" is not in the input"]);
}

#[test]
fn the_images_of_an_include_object_replace_the_objects() {
    let resources = [
        resource("B", qr_with_image(&[mapping(0xCE, "ABSENT", 1)])),
        resource("C", pair(0x92, &token("C"), &[field(0xEE92, b"other")])),
    ];
    let include = Iob { triplets: mapping(0xCE, "C", 1).concat(), ..Iob::default() }.bytes();
    let job = read(&print_file(&resources, &[page(&[include])])).clean();
    assert_eq!(job.first().image(1), Some(&b"other"[..]));
}
