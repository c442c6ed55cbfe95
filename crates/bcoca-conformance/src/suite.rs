//! Reads vector files into cases, each of which stands alone.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, bail, ensure};
use bcoca::user_file::decode;
use bcoca_core::{Device, Object, Processor};
use serde::Deserialize;

use crate::folder::files_in;
use crate::save;
use crate::vector::{
    Change, DeviceSetting, EnvironmentSetting, ExpectedException, ExpectedSymbol, File, Group,
    Input, Vector,
};

/// The latest format that this release reads.
const FORMAT: i64 = 1;

/// The name and the text of each file of spec-vectors/.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/vectors.rs"));

/// A vector with all that it takes from its group.
#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) file: String,
    pub(crate) group: String,
    pub(crate) name: String,
    pub(crate) section: String,
    pub(crate) source: String,
    pub(crate) device: DeviceSetting,
    pub(crate) environment: EnvironmentSetting,
    pub(crate) input: Input,
    pub(crate) exceptions: Vec<ExpectedException>,
    pub(crate) symbols: Vec<ExpectedSymbol>,
    pub(crate) same_as: Option<Input>,
    pub(crate) differs_from: Option<Input>,
}

impl Case {
    fn new(file: &str, group: &Group, vector: Vector) -> Result<Self> {
        let base = Input { bsd: group.bsd.clone(), bsas: group.bsas.clone() };
        let input = base.changed(Change { bsd: vector.bsd, bsas: vector.bsas, set: vector.set })?;
        let other = |change| {
            let other = input.changed(change)?;
            ensure!(other != input, "it has the same bytes as the vector");
            Ok(other)
        };
        Ok(Self {
            file: file.into(),
            group: group.name.clone(),
            name: vector.name,
            section: vector.section.unwrap_or_else(|| group.section.clone()),
            source: vector.source.unwrap_or_else(|| group.source.clone()),
            device: vector.device.unwrap_or_else(|| group.device.clone()),
            environment: vector.environment.unwrap_or_else(|| group.environment.clone()),
            exceptions: vector.exceptions,
            symbols: vector.symbols,
            same_as: vector.same_as.map(other).transpose().context("same_as")?,
            differs_from: vector.differs_from.map(other).transpose().context("differs_from")?,
            input,
        })
    }

    /// Processes an object on the case's device and in its environment.
    pub(crate) fn process(&self, input: &Input) -> Object {
        self.process_on(self.device.device(), input)
    }

    pub(crate) fn process_on(&self, device: Device, input: &Input) -> Object {
        let (mut processor, mut object) = (Processor::new(device), Object::new());
        // `Input::changed` has refused a short BSD, which is the only error.
        let _ =
            processor.process(&input.bsd.0, input.bsas(), &self.environment.build(), &mut object);
        object
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} > {} > {}", self.file, self.group, self.name)
    }
}

/// The cases of each path in turn, or without any those that are built in. A folder gives its
/// `.toml` files by name.
pub(crate) fn load(paths: &[PathBuf]) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for (name, text) in BUILT_IN.iter().filter(|it| paths.is_empty() && it.0.ends_with(".toml")) {
        cases.extend(cases_of(name, text).context(*name)?);
    }
    for path in paths {
        let before = cases.len();
        for file in files(path).with_context(|| format!("cannot read {}", path.display()))? {
            cases.extend(read(&file).with_context(|| file.display().to_string())?);
        }
        ensure!(cases.len() > before, "{} has no vectors", path.display());
    }
    Ok(cases)
}

/// Writes out the files that are built in, to read or to choose from.
pub(crate) fn save_built_in(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    BUILT_IN.iter().try_for_each(|(name, text)| save(&folder.join(name), text))
}

fn files(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if fs::metadata(path)?.is_dir() { files_in(path, &[".toml"]) } else { Ok(vec![path.into()]) }
}

fn read(path: &Path) -> Result<Vec<Case>> {
    cases_of(&path.file_name().unwrap_or_default().to_string_lossy(), &decode(&fs::read(path)?)?)
}

fn cases_of(file: &str, text: &str) -> Result<Vec<Case>> {
    let (mut cases, mut names) = (Vec::new(), HashSet::new());
    for mut group in parse(text)?.groups {
        for vector in std::mem::take(&mut group.vectors) {
            let name = format!("{} > {}", group.name, vector.name);
            cases.push(Case::new(file, &group, vector).with_context(|| name.clone())?);
            ensure!(names.insert(name.clone()), "two vectors are named `{name}`");
        }
    }
    Ok(cases)
}

fn parse(text: &str) -> Result<File> {
    #[derive(Deserialize)]
    struct Version {
        format: Option<i64>,
    }

    let file = toml::from_str::<File>(text);
    // A later format may have keys that this one lacks, so its number is the fault to report.
    let format = match &file {
        Ok(file) => Some(file.format),
        Err(_) => toml::from_str::<Version>(text)?.format,
    };
    match format {
        Some(1..=FORMAT) => Ok(file?),
        Some(later @ 2..) => bail!("format {later} needs a later release; this one reads {FORMAT}"),
        _ => bail!("a vector file must begin with `format = {FORMAT}`"),
    }
}
