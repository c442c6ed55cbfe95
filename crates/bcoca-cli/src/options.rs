//! The flags that several commands share.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use bcoca::{Device, PrivateType, Subset};
use clap::{Args, ValueEnum};

#[derive(Args)]
#[command(next_help_heading = "Device")]
pub(crate) struct DeviceOptions {
    /// Device resolution
    #[arg(long, value_name = "N", default_value_t = 600, value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) dpi: u16,
    /// What the device supports
    #[arg(long, value_enum, default_value_t = SubsetName::Full, ignore_case = true)]
    subset: SubsetName,
    /// Report the same exceptions, but draw where the intent is plain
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
        self.device_of(self.subset())
    }

    pub(crate) fn subset(&self) -> Subset {
        match self.subset {
            SubsetName::Full => Subset::Full,
            SubsetName::Bcd2 => Subset::Bcd2,
            SubsetName::Bcd1 => Subset::Bcd1,
        }
    }

    pub(crate) fn device_of(&self, subset: Subset) -> Result<Device> {
        let device = Device::new(subset).with_resolution(Some(self.dpi)).with_lenient(self.lenient);
        Ok(match self.ultracode_type {
            Some(code) => device.with_private_type(code, PrivateType::ultracode())?,
            None => device,
        })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputOptions {
    /// Where overlays, page segments and objects are looked up; repeatable
    #[arg(long, value_name = "DIR", value_parser = folder)]
    pub(crate) resources: Vec<PathBuf>,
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
    pub(crate) fn threads(&self) -> usize {
        const MOST: usize = 256;
        self.jobs
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, usize::from)
            .min(MOST)
    }
}

/// Hex digits as the Reference writes them: `1C`, `0x1C` or `X'1C'`.
pub(crate) fn hex_byte(text: &str) -> Result<u8, &'static str> {
    let upper = text.to_ascii_uppercase();
    let digits = upper.trim_start_matches("0X").trim_start_matches('X').trim_matches('\'');
    u8::from_str_radix(digits, 16).map_err(|_| "expected one or two hex digits, such as 02 or 1B")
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
