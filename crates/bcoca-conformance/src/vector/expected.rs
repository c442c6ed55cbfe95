//! What a vector expects. A key that is left out is not checked. Lengths are in inches.

use std::fmt;

use anyhow::{Context, Error, Result};
use bcoca_core::Condition;
use serde::Deserialize;

use super::Bytes;

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExpectedException {
    pub(crate) code: Code,
    pub(crate) action: Action,
    /// Always checked: `None` is the BSD.
    pub(crate) bsa: Option<usize>,
    pub(crate) offset: Option<usize>,
    /// IPDS sense bytes 16-17.
    pub(crate) cause: Option<u16>,
}

impl fmt::Display for ExpectedException {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in ", self.code.0)?;
        match self.bsa {
            Some(index) => write!(f, "BSA {index}")?,
            None => f.write_str("the BSD")?,
        }
        self.offset.map_or(Ok(()), |offset| write!(f, " at byte {offset}"))?;
        self.cause.map_or(Ok(()), |cause| write!(f, ", cause X'{cause:04X}'"))?;
        f.write_str(match self.action {
            Action::Terminate => ", terminate",
            Action::Continue => ", continue",
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Code(pub(crate) Condition);

impl TryFrom<String> for Code {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        let code = text.strip_prefix("EC-").and_then(|digits| u16::from_str_radix(digits, 16).ok());
        let condition = code.and_then(Condition::from_code).map(Self);
        condition.with_context(|| format!("`{text}` is not a condition of Table 40, like EC-0F07"))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Action {
    Terminate,
    Continue,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExpectedSymbol {
    pub(crate) pattern: Option<Vec<String>>,
    pub(crate) columns: Option<usize>,
    pub(crate) rows: Option<usize>,
    /// Empty for none.
    pub(crate) hri: Option<String>,
    pub(crate) hri_side: Option<Side>,
    pub(crate) hri_origin: Option<[f64; 2]>,
    pub(crate) font: Option<String>,
    pub(crate) points: Option<f64>,
    pub(crate) banner: Option<String>,
    pub(crate) rgb: Option<Bytes>,
    pub(crate) marks: Option<Vec<MarkKind>>,
    pub(crate) bounds: Option<ExpectedRect>,
    pub(crate) extent: Option<ExpectedRect>,
    pub(crate) bar_widths: Option<Vec<f64>>,
    pub(crate) images: Option<Vec<ExpectedImage>>,
    pub(crate) tolerance: Option<f64>,
}

impl ExpectedSymbol {
    /// Whether it says something that a picture of the bars does not settle.
    pub(crate) fn states_looks(&self) -> bool {
        let is_stated = |text: &Option<String>| text.as_ref().is_some_and(|text| !text.is_empty());
        [&self.hri, &self.font, &self.banner].into_iter().any(is_stated)
            || self.hri_origin.is_some()
            || self.points.is_some()
            || self.rgb.is_some()
            || self.marks.is_some()
            || self.extent.is_some()
            || self.images.is_some()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Above,
    Below,
    /// What is found where there is no HRI.
    #[serde(skip)]
    Nowhere,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum MarkKind {
    Bars,
    Text,
    Image,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExpectedRect {
    pub(crate) x: Option<f64>,
    pub(crate) y: Option<f64>,
    pub(crate) width: Option<f64>,
    pub(crate) height: Option<f64>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExpectedImage {
    pub(crate) id: Option<u16>,
    pub(crate) area: Option<ExpectedRect>,
    pub(crate) degrees: Option<f64>,
    pub(crate) mapping: Option<u8>,
}
