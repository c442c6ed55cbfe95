//! The first inputs of a corpus: the conformance vectors, and jobs with resources and includes.

use std::collections::HashSet;
use std::path::Path;
use std::{fs, io};

use bcoca_core::Bsd;

use crate::harness::mutation::{CARRIAGE_CONTROL, records};
use crate::harness::setting::ULTRACODE;
use crate::harness::{Setting, Target, jobs, object_input};

/// A BSD and a BSA.
type Vector<'a> = (&'a [u8], &'a [u8]);

/// `suite` is the AFP file that `bcoca-conformance export` makes.
pub(crate) fn write(target: Target, suite: &Path, corpus: &Path) -> io::Result<()> {
    let suite = fs::read(suite)?;
    let seeds = match target {
        Target::Bsd | Target::Bsa => objects(&vectors(&suite)),
        Target::Modca | Target::Ipds | Target::Ppd => streams(target, &vectors(&suite)),
    };
    let mut numbered = seeds.iter().enumerate();
    numbered.try_for_each(|(number, seed)| fs::write(corpus.join(format!("seed-{number}")), seed))
}

fn vectors(suite: &[u8]) -> Vec<Vector<'_>> {
    let (mut bsd, mut vectors) = (&[][..], Vec::new());
    for field in records(suite, CARRIAGE_CONTROL).0 {
        match field {
            [0xD3, 0xA6, 0xEB, _, _, _, descriptor @ ..] => bsd = descriptor,
            [0xD3, 0xEE, 0xEB, _, _, _, bsa @ ..] => vectors.push((bsd, bsa)),
            _ => {}
        }
    }
    vectors
}

fn objects(vectors: &[Vector<'_>]) -> Vec<Vec<u8>> {
    let (bsd, bsa) = (Bsd::new(ULTRACODE, 0).to_bytes(), b"\0\0\x90\0\x90AFP 2041-77");
    let inputs = vectors.iter().map(|(bsd, bsa)| object_input(Setting::PRINTER, bsd, bsa));
    inputs.chain([object_input(Setting::EXACT, &bsd, bsa)]).collect()
}

/// One vector of each type is enough here: the other targets vary the objects.
fn streams(target: Target, vectors: &[Vector<'_>]) -> Vec<Vec<u8>> {
    let mut types = HashSet::new();
    let firsts = vectors.iter().filter(|(bsd, _)| types.insert(bsd.get(12)));
    let pages = firsts.filter_map(|(bsd, bsa)| jobs::carrying(target, bsd, &[bsa]).ok());
    let streams = jobs::varied(target).into_iter().chain(pages);
    streams.map(|stream| [vec![Setting::PRINTER.0], stream].concat()).collect()
}
