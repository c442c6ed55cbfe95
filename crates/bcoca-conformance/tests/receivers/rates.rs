//! How often `verify` catches a planted fault, and how often it blames a sound symbol.
//!
//! `cargo xtask rates` runs the two long measurements, which need the `pdftoppm` and `zint` commands.

use std::env;
use std::ops::Range;

use bcoca_core::Device;
use fastrand::Rng;

use crate::planted::{Plant, Trial};
use crate::samples::{FORMS, Sample, job};
use crate::support::{Folder, faults};
use crate::zint;

/// How the pages become pictures.
#[derive(Debug, Clone, Copy)]
enum Pictures {
    /// Drawn by this processor for a device of this resolution.
    Pels(u16),
    /// Our PDF for 600 dpi, which `verify` rasterizes.
    Pdf,
    /// The same PDF by way of `pdftoppm` with these options.
    Poppler(&'static str),
}

/// Of some pages: how many there are, how many got a fault, and how many got just the right ones.
#[derive(Debug, Clone, Copy, Default)]
struct Count {
    pages: usize,
    blamed: usize,
    named: usize,
}

/// How often a long measurement goes through the symbologies. `cargo xtask rates` sets it.
fn rounds() -> u64 {
    env::var("ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// Each symbology with each plant, once for each seed. Returns a count for each plant, and prints each
/// page whose faults are not the right ones.
fn measure(pictures: Pictures, seeds: Range<u64>) -> [Count; Plant::ALL.len()] {
    let dpi = if let Pictures::Pels(dpi) = pictures { dpi } else { 600 };
    let device = Device::default().with_resolution(Some(dpi));
    let mut counts = [Count::default(); Plant::ALL.len()];
    for round in seeds {
        let (folder, rng, mut trials) = (Folder::new(), &mut Rng::with_seed(round), Vec::new());
        for (symbology, _) in FORMS {
            for plant in Plant::ALL {
                let sample = Sample::random(symbology, rng.u8(16..=21), rng);
                let turned = Sample { degrees: 90 * rng.u16(..4), ..sample };
                trials.extend(Trial::new(&turned, plant, &device, rng));
            }
        }
        folder.write("job.afp", job(trials.iter().map(|trial| &trial.sample)));
        let scenes = trials.iter().map(Trial::scene);
        match pictures {
            Pictures::Pels(dpi) => folder.write_pngs(scenes, dpi),
            Pictures::Pdf => folder.write_pdf("pages/all.pdf", scenes),
            Pictures::Poppler(options) => {
                folder.write_pdf("pages/.all.pdf", scenes);
                folder.call(
                    "pdftoppm",
                    &Vec::from_iter(options.split(' ').chain(["pages/.all.pdf", "pages/page"])),
                );
            }
        }
        let lines = folder.verify("pages");
        assert_eq!(lines.len(), trials.len());
        for (Trial { sample, plant, .. }, line) in trials.iter().zip(lines) {
            let (faults, count) = (faults(&line), &mut counts[*plant as usize]);
            count.pages += 1;
            count.blamed +=
                usize::from(faults.iter().any(|it| it != "unjudged" || *plant == Plant::Nothing));
            count.named += usize::from(plant.is_named_by(&faults));
            if !plant.is_named_by(&faults) {
                println!(
                    "{pictures:?}, round {round}: {plant:?} in {:?} at {} mils: {line}",
                    sample.data, sample.bsd[17]
                );
            }
        }
    }
    counts
}

#[test]
fn each_planted_fault_is_named_in_every_symbology() {
    let listed = Device::default()
        .symbologies()
        .filter(|it| FORMS.iter().all(|(name, _)| *name != it.name()))
        .map(|it| it.name())
        .collect::<Vec<_>>();
    assert_eq!(listed, ["qr-with-image", "red-tag"], "these have tests of their own");
    for (plant, count) in Plant::ALL.iter().zip(measure(Pictures::Pels(240), 0..1)) {
        assert_eq!(count.named, count.pages, "{plant:?}");
    }
}

#[test]
#[ignore = "takes minutes, and needs pdftoppm"]
fn rates_of_planted_faults() {
    let all = [
        Pictures::Pels(200),
        Pictures::Poppler("-r 240 -gray -tiff"),
        Pictures::Poppler("-r 300 -gray -tiff"),
        Pictures::Poppler("-r 600 -mono -tiff"),
        Pictures::Pdf,
    ];
    let mut totals = [Count::default(); Plant::ALL.len()];
    for (pictures, seed) in all.into_iter().zip(1..) {
        let counts = measure(pictures, 1000 * seed..1000 * seed + rounds());
        let [sound, planted @ ..] = counts;
        let [pages, caught] = planted
            .iter()
            .fold([0; 2], |[pages, caught], it| [pages + it.pages, caught + it.blamed]);
        println!(
            "{pictures:?}: {} false alarms in {}; {caught} of {pages} faults caught",
            sound.blamed, sound.pages
        );
        for (total, Count { pages, blamed, named }) in totals.iter_mut().zip(counts) {
            *total = Count {
                pages: total.pages + pages,
                blamed: total.blamed + blamed,
                named: total.named + named,
            };
        }
    }
    Plant::ALL.iter().zip(totals).for_each(|(plant, count)| println!("{plant:?}: {count:?}"));
    let [sound, planted @ ..] = totals;
    assert!(sound.blamed == 0 && planted.iter().all(|count| count.blamed == count.pages));
}

#[test]
#[ignore = "needs zint"]
fn rates_on_symbols_that_zint_drew() {
    let (mut false_alarms, mut missed) = (0, 0);
    for dpi in [300, 600] {
        let (folder, rng, mut samples) =
            (Folder::new(), &mut Rng::with_seed(dpi.into()), Vec::new());
        for (symbology, _) in FORMS.repeat(3 * rounds() as usize) {
            let sample = Sample::random(symbology, zint::MILS, rng);
            let Some(page) = zint::page(&folder, &sample, dpi, rng) else { continue };
            samples.push(sample);
            folder.write(&format!("pages/{}.png", samples.len()), page);
        }
        folder.write("job.afp", job(&samples));
        let sound = folder.verify("pages");
        let other = |sample: &Sample| {
            let mut others =
                std::iter::repeat_with(|| Sample::random(sample.symbology, zint::MILS, rng));
            others.find(|other| other.data != sample.data).unwrap()
        };
        folder.write("job.afp", job(&Vec::from_iter(samples.iter().map(other))));
        let wrong = folder.verify("pages");

        let report = |lines: &[serde_json::Value], is_right: &dyn Fn(Vec<String>) -> bool| {
            assert_eq!(lines.len(), samples.len());
            let wrong = samples.iter().zip(lines).filter(|(_, line)| !is_right(faults(line)));
            wrong.map(|(sample, line)| println!("{:?}: {line}", sample.data)).count()
        };
        let alarms = report(&sound, &|faults| faults.is_empty());
        let misses = report(&wrong, &|faults| faults.contains(&"wrong-data".into()));
        let pages = samples.len();
        println!(
            "Zint at {dpi} dpi: {alarms} false alarms in {pages}; {} of {pages} with other data caught",
            pages - misses
        );
        (false_alarms, missed) = (false_alarms + alarms, missed + misses);
    }
    assert_eq!((false_alarms, missed), (0, 0));
}
