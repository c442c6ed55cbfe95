//! Arbitrary, mutated and truncated bytes, on every device and through to the pictures.

use bcoca::{Environment, Object, Processor};
use bcoca_tests::samples;
use fastrand::Rng;

use crate::caps::capped;
use crate::harness::{Outcome, Setting, Target, jobs, object_input};
use crate::pictures::{self, Format};

/// Coarse, because most of the time would otherwise go into blank pels.
const DPI: u16 = 30;

/// Runs inputs, and draws each outcome that has symbols in the next of the formats.
#[derive(Default)]
struct Tally {
    symbols: usize,
    exceptions: usize,
    pictures: usize,
}

impl Tally {
    fn run(&mut self, target: Target, input: &[u8]) {
        let _shown_on_failure = Witness(input);
        target.run(input, |outcome| {
            let before = self.symbols;
            let scene = match outcome {
                Outcome::Object(object) => {
                    self.count(object);
                    pictures::cropped(object)
                }
                Outcome::Page(page) => {
                    page.objects()
                        .iter()
                        .filter_map(|it| it.object())
                        .for_each(|it| self.count(it));
                    bcoca::scene(page, |_, _| ())
                }
            };
            if self.symbols > before {
                Format::ALL[self.pictures % Format::ALL.len()].draw(&scene, DPI);
                self.pictures += 1;
            }
        });
    }

    fn count(&mut self, object: &Object) {
        self.symbols += object.symbols().len();
        self.exceptions += object.exceptions().len();
    }

    /// Inputs that all pass, or all fail, would test little.
    #[track_caller]
    fn assert_mixed(&self, least: usize) {
        let Self { pictures, exceptions, .. } = *self;
        assert!(pictures.min(exceptions) >= least, "{pictures} pictures, {exceptions} exceptions");
    }
}

struct Witness<'a>(&'a [u8]);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the input was {:02X?}", self.0);
        }
    }
}

/// Valid inputs, each with a setting of its own.
fn seeds(target: Target, rng: &mut Rng) -> Vec<Vec<u8>> {
    let objects = samples().map(|sample| (sample.case.descriptor(), sample.case.bsa));
    if let Target::Bsd | Target::Bsa = target {
        return objects.map(|(bsd, bsa)| object_input(Setting(rng.u8(..)), &bsd, &bsa)).collect();
    }
    let pages =
        objects.step_by(12).map(|(bsd, bsa)| jobs::carrying(target, &bsd, &[&bsa]).unwrap());
    let streams = jobs::varied(target).into_iter().chain(pages);
    streams.map(|stream| [vec![rng.u8(..)], stream].concat()).collect()
}

fn vary(bytes: &mut Vec<u8>, rng: &mut Rng) {
    const EDGES: [u8; 6] = [0x00, 0x01, 0x7F, 0x80, 0xFE, 0xFF];
    let at = rng.usize(..=bytes.len());
    match (rng.u8(..8), bytes.get_mut(at)) {
        (0, _) | (_, None) => bytes.insert(at, rng.u8(..)),
        (1, _) => drop(bytes.remove(at)),
        (2 | 3, Some(byte)) => *byte ^= 1 << rng.u8(..8),
        (4 | 5, Some(byte)) => *byte = EDGES[rng.usize(..EDGES.len())],
        (_, Some(byte)) => *byte = rng.u8(..),
    }
}

fn mutations_hold(target: Target, rounds: usize) {
    capped(move || {
        let (mut rng, mut tally) = (Rng::with_seed(6), Tally::default());
        let seeds = seeds(target, &mut rng);
        for seed in seeds.iter().cycle().take(rounds) {
            let mut input = seed.clone();
            for _ in 0..rng.u8(1..=3) {
                input = target.mutated(&input, &mut rng.fork(), |bytes| vary(bytes, &mut rng));
            }
            tally.run(target, &input);
        }
        tally.assert_mixed(rounds / 20);
    });
}

#[test]
fn mutated_bsds() {
    mutations_hold(Target::Bsd, 20_000);
}

#[test]
fn mutated_bsas() {
    mutations_hold(Target::Bsa, 20_000);
}

#[test]
fn mutated_modca() {
    mutations_hold(Target::Modca, 4000);
}

#[test]
fn mutated_ipds() {
    mutations_hold(Target::Ipds, 4000);
}

/// Only a complete page is printed, so nothing is demanded of the exceptions.
#[test]
fn mutated_ppd() {
    let (mut rng, mut tally) = (Rng::with_seed(10), Tally::default());
    for seed in seeds(Target::Ppd, &mut rng).iter().cycle().take(600) {
        let input = Target::Ppd.mutated(seed, &mut rng.fork(), |bytes| vary(bytes, &mut rng));
        tally.run(Target::Ppd, &input);
    }
    assert!(tally.pictures > 30, "{} pictures", tally.pictures);
}

#[test]
fn truncation_at_every_byte() {
    for target in [Target::Bsa, Target::Modca, Target::Ipds] {
        capped(move || {
            let mut tally = Tally::default();
            for seed in seeds(target, &mut Rng::with_seed(7)) {
                (0..seed.len()).for_each(|length| tally.run(target, &seed[..length]));
            }
            assert!(tally.pictures > 50, "{} pictures of {}", tally.pictures, target.name());
        });
    }
}

/// Noise alone stops at the first check, so it also follows ever more of a valid input.
#[test]
fn arbitrary_bytes() {
    for target in Target::ALL.into_iter().filter(|&target| target != Target::Ppd) {
        capped(move || {
            let (mut rng, mut tally) = (Rng::with_seed(8), Tally::default());
            for seed in seeds(target, &mut rng).iter().cycle().take(1000) {
                let kept = if rng.u8(..4) == 0 { 0 } else { rng.usize(..seed.len()) };
                let noise: Vec<u8> = (0..rng.usize(..120)).map(|_| rng.u8(..)).collect();
                tally.run(target, &[&seed[..kept], &noise].concat());
            }
            tally.assert_mixed(5);
        });
    }
}

#[test]
fn a_faulty_object_leaves_nothing_behind_in_reused_buffers() {
    let (mut rng, environment) = (Rng::with_seed(9), Environment::default());
    let (mut processor, mut reused) = (Processor::default(), Object::new());
    let cases: Vec<_> = samples().map(|sample| sample.case).collect();
    for _ in 0..3000 {
        let case = &cases[rng.usize(..cases.len())];
        let (mut bsd, mut bsa) = (case.descriptor(), case.bsa.clone());
        vary(if rng.bool() { &mut bsd } else { &mut bsa }, &mut rng);
        let Ok(fresh) = bcoca::process(&bsd, [&bsa]) else { continue };
        processor.process(&bsd, [&bsa], &environment, &mut reused).unwrap();
        assert_eq!(reused.exceptions(), fresh.exceptions());
        let [found, expected] =
            [&reused, &fresh].map(|it| it.symbols().iter().flat_map(|it| it.marks()));
        assert!(found.eq(expected), "{bsd:02X?} {bsa:02X?}");
    }
}
