//! Format 1 of a vector file. Users keep these files: add keys, but never rename or remove one.

mod bytes;
mod expected;
mod setting;

pub(crate) use bytes::{Bytes, Input, Patches};
pub(crate) use expected::{
    Action, Code, ExpectedException, ExpectedImage, ExpectedRect, ExpectedSymbol, MarkKind, Side,
};
use serde::Deserialize;
pub(crate) use setting::{Area, DeviceSetting, EnvironmentSetting, Surface};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct File {
    pub(crate) format: i64,
    #[serde(default, rename = "group")]
    pub(crate) groups: Vec<Group>,
}

/// An object, and the vectors that each vary it.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Group {
    pub(crate) name: String,
    pub(crate) section: String,
    pub(crate) source: String,
    #[serde(default)]
    pub(crate) device: DeviceSetting,
    #[serde(default)]
    pub(crate) environment: EnvironmentSetting,
    pub(crate) bsd: Bytes,
    pub(crate) bsas: Vec<Bytes>,
    #[serde(rename = "vector")]
    pub(crate) vectors: Vec<Vector>,
}

/// What it leaves out of the input comes from its group.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Vector {
    pub(crate) name: String,
    pub(crate) section: Option<String>,
    pub(crate) source: Option<String>,
    pub(crate) device: Option<DeviceSetting>,
    pub(crate) environment: Option<EnvironmentSetting>,
    pub(crate) bsd: Option<Bytes>,
    pub(crate) bsas: Option<Vec<Bytes>>,
    #[serde(default)]
    pub(crate) set: Patches,
    #[serde(default)]
    pub(crate) exceptions: Vec<ExpectedException>,
    #[serde(default)]
    pub(crate) symbols: Vec<ExpectedSymbol>,
    pub(crate) same_as: Option<Change>,
    pub(crate) differs_from: Option<Change>,
}

/// Makes one object from another.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Change {
    pub(crate) bsd: Option<Bytes>,
    pub(crate) bsas: Option<Vec<Bytes>>,
    #[serde(default)]
    pub(crate) set: Patches,
}
