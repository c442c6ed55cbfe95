//! The flags that several commands share.

use std::io::Read;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use bcoca::profile::Profile;
use bcoca::stream::Reader;
use bcoca::{Device, PrivateType, Subset};
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueEnum};

#[derive(Args)]
#[command(next_help_heading = "Device")]
pub(crate) struct DeviceOptions {
    /// A device profile, as `bcoca profile` writes it; the other flags override its keys
    #[arg(long = "device", value_name = "FILE", value_parser = PathBufValueParser::new().try_map(profile))]
    profile: Option<Profile>,
    /// Device resolution [default: 600]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    dpi: Option<u16>,
    /// What the device supports [default: full]
    #[arg(long, value_enum, ignore_case = true)]
    subset: Option<SubsetName>,
    /// Pels to take off each bar where ink spreads: N, or X,Y along the page's axes
    #[arg(long, value_name = "PELS", value_parser = bar_reduction)]
    bar_reduction: Option<[u8; 2]>,
    /// Report the same exceptions, but draw whenever a symbol can be made that scans as intended
    #[arg(long)]
    lenient: bool,
    /// Treat this private type code, such as EC, as Ultracode
    #[arg(long, value_name = "HEX", value_parser = hex_byte)]
    pub(crate) ultracode_type: Option<u8>,
}

#[derive(Clone, Copy, ValueEnum)]
enum SubsetName {
    Full,
    Bcd2,
    Bcd1,
}

impl DeviceOptions {
    pub(crate) fn device(&self) -> Result<Device> {
        let device = self.named_device();
        let lenient = self.lenient || device.is_lenient();
        let (resolution, pels) = (device.resolution(), device.bar_reduction());
        let device = device
            .with_lenient(lenient)
            .with_resolution(self.dpi.or(resolution))
            .with_bar_reduction(self.bar_reduction.unwrap_or(pels));
        ensure!(
            device.resolution().is_some() || device.bar_reduction() == [0; 2],
            "--bar-reduction counts pels, but the profile has no resolution; give --dpi"
        );
        Ok(match self.ultracode_type {
            Some(code) => device.with_private_type(code, PrivateType::ultracode())?,
            None => device,
        })
    }

    /// The printer that a job is made ready for, if the flags name one that may lack something.
    pub(crate) fn printer(&self) -> Option<Device> {
        let device = self.named_device();
        (self.profile.is_some() || device.subset() != Subset::Full).then_some(device)
    }

    /// The resolution of pictures, which they need even where the device has no pels.
    pub(crate) fn dpi(&self) -> u16 {
        self.dpi.or_else(|| self.named_device().resolution()).unwrap_or(600)
    }

    /// What `--device` and `--subset` say.
    fn named_device(&self) -> Device {
        let profile = self.profile.clone().unwrap_or_default();
        match self.subset {
            None => profile,
            Some(SubsetName::Full) => profile.with_subset(Subset::Full),
            Some(SubsetName::Bcd2) => profile.with_subset(Subset::Bcd2),
            Some(SubsetName::Bcd1) => profile.with_subset(Subset::Bcd1),
        }
        .device()
    }
}

fn profile(path: PathBuf) -> Result<Profile, String> {
    crate::output::protect(&path);
    let bytes = std::fs::read(&path).map_err(|error| format!("cannot read it: {error}"))?;
    Profile::read(&bytes).map_err(|error| error.to_string())
}

fn bar_reduction(text: &str) -> Result<[u8; 2], &'static str> {
    let pair = text.trim_start_matches('[').trim_end_matches(']');
    let (x, y) = pair.split_once(',').unwrap_or((pair, pair));
    match [x, y].map(|pels| pels.trim().parse()) {
        [Ok(x), Ok(y)] => Ok([x, y]),
        _ => Err("expected whole pels from 0 to 255, such as 1, or X,Y such as 1,2"),
    }
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputOptions {
    /// Where overlays, page segments and objects are looked up; repeatable
    #[arg(long, value_name = "DIR", value_parser = folder)]
    pub(crate) resources: Vec<PathBuf>,
    /// The form definition to print with, in place of the first inline one: a file or a name
    #[arg(long, value_name = "FILE")]
    pub(crate) form_map: Option<PathBuf>,
    /// Only these pages: A-B, A- or A
    #[arg(long, value_name = "A-B", default_value = "1-", hide_default_value = true, value_parser = page_range)]
    pub(crate) pages: RangeInclusive<u64>,
    /// Threads; the output does not depend on it [default: all cores]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    pub(crate) device: DeviceOptions,
}

impl InputOptions {
    /// Tells a reader where its resources are.
    pub(crate) fn configure<R: Read>(&self, reader: Reader<R>) -> Reader<R> {
        let reader = self.resources.iter().fold(reader, Reader::with_resource_folder);
        self.form_map.iter().fold(reader, Reader::with_form_map)
    }

    pub(crate) fn threads(&self) -> usize {
        const MOST: usize = 256;
        self.jobs
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, usize::from)
            .min(MOST)
    }
}

fn hex_byte(text: &str) -> Result<u8, &'static str> {
    bcoca::generator::settings::hex_byte(text)
        .ok_or("expected one or two hex digits, such as 02 or 1B")
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("no such folder")
}

fn page_range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse(), if last.is_empty() { Ok(u64::MAX) } else { last.parse() }) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected A-B, A- or A, counting from 1, with A not after B"),
    }
}
