//! Adding objects to pages and removing them.

use std::io::Cursor;

use bcoca_core::Device;
use bcoca_stream::modca::flatten::{Artist, Options, flatten};
use bcoca_stream::modca::rewrite::{Error, Refusal, Rewriter, Source};
use bcoca_stream::{Page, Placement};

use crate::framing::framings;
use crate::read;
use crate::syntax::*;

type Editor<'a> = Rewriter<'a, Cursor<Bytes>, &'a mut Bytes>;

pub(crate) fn rewrite(
    input: &[u8],
    mut edit: impl FnMut(&mut Editor<'_>, &Page) -> Result<(), Error>,
) -> Result<Bytes, Error> {
    let (source, mut output) = (Source::new(Cursor::new(input.to_vec()))?, Vec::new());
    let (mut reader, mut page) = (source.reader(&Device::default())?, Page::new());
    let mut rewriter = Rewriter::new(&source, &mut output)?;
    while reader.read_page(&mut page)? {
        edit(&mut rewriter, &page)?;
    }
    rewriter.finish()?;
    Ok(output)
}

fn area() -> Placement {
    Placement::new(1.0, 2.0, 2.0, 1.0)
}

/// Adds to each page as many objects as `count` gives for its number. They have the element height
/// X'3D', by which [`unstamp`] knows them.
pub(crate) fn stamp(input: &[u8], count: impl Fn(u64) -> u64) -> Result<Bytes, Error> {
    let bsd = hex(&CODE_39.replace("003C", "003D"));
    rewrite(input, |rewriter, page| {
        let mut add = |_| rewriter.add_bar_code(page, &area(), &bsd, &[&bsa("NEW")]);
        (0..count(page.number())).try_for_each(&mut add)
    })
}

pub(crate) fn unstamp(input: &[u8]) -> Bytes {
    let remove = |rewriter: &mut Editor<'_>, page: &Page| {
        let mut page = page.clone();
        page.develop(&mut bcoca_core::Processor::new(Device::default()));
        let mut objects = page.objects().iter();
        objects.try_for_each(|placed| match placed.object().unwrap().bsd().element_height {
            0x3D => rewriter.remove(placed),
            _ => Ok(()),
        })
    };
    rewrite(input, remove).unwrap()
}

fn remove_all(input: &[u8]) -> Result<Bytes, Error> {
    rewrite(input, |rewriter, page| page.objects().iter().try_for_each(|it| rewriter.remove(it)))
}

fn random_job(random: &mut fastrand::Rng) -> Bytes {
    let mut content = || match random.u8(..4) {
        0 => at(1440, 720).holding(&["OLD"]).bytes(),
        _ => field(0xEE9B, &vec![0x5A; random.usize(..60)]),
    };
    document(&[0, 1, 3, 5].map(|count| page(&(0..count).map(|_| content()).collect::<Vec<_>>())))
}

fn word(contents: &[u8]) -> Bytes {
    [&(contents.len() as u16 + 4).to_be_bytes()[..], &[0, 0], contents].concat()
}

/// Fills each block as far as a block size allows.
fn blocked(job: &[u8], size: usize) -> Bytes {
    let mut blocks = vec![Bytes::new()];
    for record in split(job).into_iter().map(|field| word(&[&[0x5A], field].concat())) {
        match blocks.last_mut().filter(|block| 4 + block.len() + record.len() <= size) {
            Some(block) => block.extend(record),
            None => blocks.push(record),
        }
    }
    blocks.iter().flat_map(|block| word(block)).collect()
}

/// The length of each block. It panics unless the records fill each exactly.
fn block_lengths(mut job: &[u8]) -> Vec<usize> {
    fn next<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
        let length = u16::from_be_bytes(*bytes.first_chunk()?);
        Some(&bytes.split_off(..length.into()).unwrap()[4..])
    }
    let length = |mut block: &[u8]| {
        let length = 4 + block.len();
        while let Some(record) = next(&mut block) {
            assert_eq!(split(record).len(), 1);
        }
        length
    };
    std::iter::from_fn(|| next(&mut job)).map(length).collect()
}

#[test]
fn adding_and_then_removing_gives_the_input_back_in_every_framing() {
    for seed in 0..4 {
        let job = random_job(&mut fastrand::Rng::with_seed(seed));
        let count = |page| (page + seed) % 3;
        let expected = read(&stamp(&job, count).unwrap()).clean().data();
        assert_eq!(
            expected.iter().filter(|it| *it == "NEW").count() as u64,
            (1..=4).map(count).sum()
        );
        for (name, input) in framings(&job) {
            let input = [input, vec![0x1A; seed as usize % 2]].concat();
            let stamped = stamp(&input, count).unwrap();
            assert_eq!(read(&stamped).clean().data(), expected, "{name}, seed {seed}");
            assert!(unstamp(&stamped) == input, "{name}, seed {seed}");
        }
    }
}

#[test]
fn blocks_stay_true_and_within_their_size_and_are_joined_again() {
    for (seed, size) in (0..60).zip((90..).step_by(7)) {
        let input = blocked(&random_job(&mut fastrand::Rng::with_seed(seed)), size);
        let stamped = stamp(&input, |page| (page + seed) % 3).unwrap();
        assert!(block_lengths(&stamped).iter().all(|&length| length <= size), "seed {seed}");
        assert!(unstamp(&stamped) == input, "seed {seed}");
        assert!(read(&remove_all(&input).unwrap()).clean().data().is_empty());
        assert!(!block_lengths(&remove_all(&input).unwrap()).contains(&4));
    }
}

#[test]
fn new_fields_take_each_framing() {
    let job = random_job(&mut fastrand::Rng::with_seed(1));
    let expected = framings(&stamp(&job, |_| 1).unwrap());
    for ((name, input), (_, expected)) in framings(&job).into_iter().zip(expected) {
        assert!(name.starts_with("BDW") || stamp(&input, |_| 1).unwrap() == expected, "{name}");
    }
}

#[test]
fn a_new_object_ends_its_page_and_has_the_units_of_that() {
    let text = field(0xEE9B, &[0; 3]);
    let coarse = |object: Bytes| {
        document(&[pair(0xAF, &[], &[environment(240, (2040, 2640), &[]), text.clone(), object])])
    };
    // One inch is X'F0' units of the page. The area is X'B40' by X'5A0' units of its own.
    let environment = [
        field(0xA66B, &hex("034301 084B 0000 3840 3840 094C02 000B40 0005A0")),
        field(0xAC6B, &hex("01 17 0000F0 0001E0 0000 2D00 00 000000 000000 0000 2D00 01")),
        field(0xABEB, &hex("0005 030400")),
        field(0xA6EB, &hex(&CODE_39.replace("003C", "003D"))),
    ];
    let object = pair(0xEB, &[], &[pair(0xC7, &[], &environment), field(0xEEEB, &bsa("NEW"))]);
    assert_eq!(stamp(&coarse(vec![]), |_| 1).unwrap(), coarse(object));
}

#[test]
fn an_added_image_is_what_flattening_makes_of_the_same_object() {
    let (job, bsd, device) = (document(&[page(&[])]), hex(CODE_39), Device::default());
    // At the area's origin, flattening has no blank to leave out.
    let bsa = [hex("00 0001 0001"), ebcdic("NEW")].concat();
    let mut artist = Artist::new(&device).unwrap();
    let image = rewrite(&job, |it, page| artist.add_image(it, page, &area(), &bsd, &[&bsa], &[]));
    let object = rewrite(&job, |it, page| it.add_bar_code(page, &area(), &bsd, &[&bsa])).unwrap();
    let mut flat = Vec::new();
    let replaced = flatten(Cursor::new(object), &mut flat, &Options::new(device), |_| panic!());
    assert_eq!((replaced.unwrap(), image.unwrap()), (1, flat));
}

#[test]
fn an_include_is_removed_but_an_object_of_a_shared_resource_is_refused() {
    let object = || at(0, 0).bytes();
    let resources = [
        resource("B", object()),
        resource("O", overlay(&[Iob::default().bytes()])),
        resource("S", segment(&[object()])),
    ];
    let job = |contents: &[Bytes]| print_file(&resources, &[page(contents)]);
    assert_eq!(remove_all(&job(&[Iob::default().bytes(), object()])).unwrap(), job(&[]));
    let segment_by_iob = Iob { name: "S", object_type: 0x5F, ..Iob::default() }.bytes();
    for include in [ipo("O", (0, 0), 0), ips("S", (0, 0)), segment_by_iob] {
        let input = job(&[include]);
        assert!(read(&input).first().is_shared());
        assert!(matches!(remove_all(&input), Err(Error::Refused(Refusal::Shared))));
    }
}

#[test]
fn damage_passes_through_and_what_it_touches_is_refused() {
    let (object, noise) = (at(0, 0).bytes(), vec![0x77; 40]);
    let input = document(&[page(&[object.clone(), noise.clone()])]);
    assert_eq!(remove_all(&input).unwrap(), document(&[page(&[noise])]));

    let unended = document(&[page(&[object[..object.len() - 9].to_vec()])]);
    assert!(matches!(remove_all(&unended), Err(Error::Refused(Refusal::Damaged))));
    let job = document(&[page(&[])]);
    let cut = &job[..offset_of(0xA9AF, &job)];
    assert!(matches!(stamp(cut, |_| 1), Err(Error::Refused(Refusal::NoEnd))));
}

#[test]
fn a_change_out_of_order_is_refused() {
    let job = document(&[page(&[at(0, 0).bytes(), at(0, 0).bytes()])]);
    let backwards = rewrite(&job, |it, page| {
        page.objects().iter().rev().try_for_each(|placed| it.remove(placed))
    });
    assert!(matches!(backwards, Err(Error::Refused(Refusal::Misplaced))));
}
