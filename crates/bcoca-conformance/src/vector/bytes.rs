//! The bytes of a BSD and its BSAs, as a vector spells them.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Error, Result, ensure};
use bcoca_core::Bsd;
use serde::Deserialize;

use super::Change;

/// More than any envelope carries, and so a guard against a slip in a count.
const MAX_LENGTH: usize = 0xFFFF;

/// Pairs of hex digits in words that blanks separate. `F1F2*3` repeats a word.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Bytes(pub(crate) Vec<u8>);

impl TryFrom<String> for Bytes {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        let mut bytes = Vec::new();
        for word in text.split_whitespace() {
            let (digits, count) = word.split_once('*').unwrap_or((word, "1"));
            let unit =
                hex(digits).with_context(|| format!("`{word}` is not pairs of hex digits"))?;
            let count: u16 =
                count.parse().with_context(|| format!("`{word}` needs a count after its `*`"))?;
            let added = unit.len().saturating_mul(count.into());
            ensure!(added <= MAX_LENGTH - bytes.len(), "there are over {MAX_LENGTH} bytes");
            bytes.extend(unit.repeat(count.into()));
        }
        Ok(Self(bytes))
    }
}

fn hex(digits: &str) -> Option<Vec<u8>> {
    let (pairs @ [_, ..], []) = digits.as_bytes().as_chunks() else { return None };
    let value = |digit| char::from(digit).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((value(high)? << 4 | value(low)?) as u8)).collect()
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02X}"))
    }
}

/// Bytes to write over those of the BSD and of the first BSA, by decimal offset.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Patches {
    bsd: BTreeMap<String, Bytes>,
    bsa: BTreeMap<String, Bytes>,
}

/// One bar code object.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Input {
    /// With any triplets.
    pub(crate) bsd: Bytes,
    pub(crate) bsas: Vec<Bytes>,
}

impl Input {
    pub(crate) fn changed(&self, Change { bsd, bsas, set }: Change) -> Result<Self> {
        let mut bsd = bsd.unwrap_or_else(|| self.bsd.clone());
        let mut bsas = bsas.unwrap_or_else(|| self.bsas.clone());
        Bsd::parse(&bsd.0)?;
        patch(&mut bsd.0, "bsd", &set.bsd)?;
        patch(bsas.first_mut().map_or(&mut [], |bsa| &mut bsa.0), "bsa", &set.bsa)?;
        Ok(Self { bsd, bsas })
    }

    pub(crate) fn bsas(&self) -> Vec<&[u8]> {
        self.bsas.iter().map(|bsa| &bsa.0[..]).collect()
    }
}

fn patch(target: &mut [u8], name: &str, patches: &BTreeMap<String, Bytes>) -> Result<()> {
    let length = target.len();
    for (key, Bytes(bytes)) in patches {
        let offset: usize =
            key.parse().ok().with_context(|| format!("`{name}.{key}` needs a decimal offset"))?;
        target
            .get_mut(offset..offset.saturating_add(bytes.len()))
            .with_context(|| format!("`{name}.{key}` goes past the {length} bytes that there are"))?
            .copy_from_slice(bytes);
    }
    Ok(())
}
