//! A receiver's exception reports, as JSON Lines. Other keys than these are passed over, so that a
//! receiver may log what it likes.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use bcoca::user_file::decode;
use bcoca_core::IpdsId;
use serde::Deserialize;
use serde_json::Value;

use super::Raised;
use crate::vector::Code;

/// By page, from 1.
#[derive(Default)]
pub(crate) struct Reports(HashMap<usize, Vec<Raised>>);

/// One exception, or with `exceptions` all of a page's, as `bcoca check --json` prints them.
#[derive(Deserialize)]
#[serde(expecting = r#"an object like {"page": 1, "code": "EC-0500"}"#)]
struct Report {
    page: Option<Value>,
    code: Option<String>,
    ipds: Option<String>,
    terminates: Option<bool>,
    exceptions: Option<Vec<Report>>,
}

impl Reports {
    /// Reads the reports on a suite of so many pages.
    pub(crate) fn read(path: &Path, pages: usize) -> Result<Self> {
        let read = || -> Result<Self> {
            let (bytes, mut reports) = (fs::read(path)?, Self::default());
            // All that is read is ASCII, so a log in any code page will do.
            let text = decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes));
            for (line, number) in text.split_terminator('\n').zip(1..) {
                // A lone carriage return ends a line too.
                for line in line.split('\r').map(str::trim).filter(|line| !line.is_empty()) {
                    reports.add_line(line, pages).with_context(|| format!("line {number}"))?;
                }
            }
            Ok(reports)
        };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    fn add_line(&mut self, line: &str, pages: usize) -> Result<()> {
        ensure!(line.starts_with('{'), "each line must be one JSON object");
        let report: Report = serde_json::from_str(line)
            .map_err(|error| anyhow!(error.to_string().replace("at line 1 column", "at column")))?;
        let page = report.page.as_ref().context("it has no `page`")?;
        // Some tools write every number as text, or with a point.
        let number = page.as_f64().or_else(|| page.as_str()?.trim().parse().ok());
        let page = number
            .filter(|it| it.fract() == 0.0 && *it >= 0.0)
            .with_context(|| format!("{page} is not a page number"))? as usize;
        ensure!(
            (1..=pages).contains(&page),
            "it names page {page}, but the suite has 1 to {pages}"
        );
        let exceptions = report.exceptions.as_deref().unwrap_or(std::slice::from_ref(&report));
        exceptions.iter().try_for_each(|it| it.raised().map(|raised| self.add(page, raised)))
    }

    pub(crate) fn add(&mut self, page: usize, raised: Raised) {
        self.0.entry(page).or_default().push(raised);
    }

    pub(super) fn of_page(&self, page: usize) -> &[Raised] {
        self.0.get(&page).map_or(&[], Vec::as_slice)
    }
}

impl Report {
    fn raised(&self) -> Result<Raised> {
        let id = match (&self.code, &self.ipds) {
            (Some(code), _) => Code::try_from(code.trim().to_uppercase())?.0.ipds_id(),
            (None, Some(ipds)) => ipds_id(ipds)?,
            (None, None) => bail!("it has neither `code` nor `ipds`"),
        };
        Ok(Raised { id, terminates: self.terminates, cause: None })
    }
}

/// 040500, or X'0405..00' as the IPDS Reference prints it.
fn ipds_id(text: &str) -> Result<IpdsId> {
    let digits = text.replace(['X', 'x', '\'', '.', ' '], "");
    let id = u32::from_str_radix(&digits, 16).ok().filter(|_| digits.len() == 6);
    let [_, id @ ..] =
        id.with_context(|| format!("`{text}` is not an exception ID like 040500"))?.to_be_bytes();
    Ok(IpdsId(id))
}
