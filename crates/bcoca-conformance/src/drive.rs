//! Sends the suite to an IPDS printer, a page at a time, and collects its NACKs.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use bcoca::profile::Replies;
use bcoca_core::Device;
use bcoca_stream::ipds::Connection;

use crate::export::{self, Stream};
use crate::judge::reports::Reports;
use crate::judge::trial::Trial;
use crate::suite::Case;
use crate::verify::job::count;

/// XOH Print Buffered Data. Its reply waits for the pages, and so for any exception still to come.
const PRINT_BUFFERED_DATA: [u8; 7] = [0x00, 0x07, 0xD6, 0x8F, 0x00, 0x01, 0x00];
/// The classes of exception (sense byte 0) that are about the data stream. The others are about the
/// printer or its paper.
const DATA_CLASSES: [u8; 6] = [0x02, 0x03, 0x04, 0x05, 0x08, 0x80];

pub(crate) struct Printer {
    name: String,
    connection: Connection,
}

impl Printer {
    pub(crate) fn connect(name: &str, timeout: Duration) -> Result<Self> {
        let connection = Connection::address(name).and_then(|it| Connection::open(it, timeout));
        let connection =
            connection.with_context(|| format!("cannot reach the printer at {name}"))?;
        Ok(Self { name: name.into(), connection })
    }

    /// What it says of itself.
    pub(crate) fn device(&mut self) -> Result<Device> {
        let mut ask = || {
            let stm = self.connection.type_and_model()?;
            let lacks_order = |error: &io::Error| error.kind() == ErrorKind::Unsupported;
            let opc = self.connection.characteristics();
            Replies::new(
                &stm,
                &opc.or_else(|it| if lacks_order(&it) { Ok(Vec::new()) } else { Err(it) })?,
            )
        };
        Ok(ask().with_context(|| format!("cannot ask the printer at {}", self.name))?.device())
    }

    /// Says how many pages the vectors that apply to `device` make, and returns their numbers.
    pub(crate) fn announce(
        &self,
        cases: &[Case],
        device: &Device,
        out: &mut impl Write,
    ) -> Result<Vec<usize>> {
        let mut pages = Vec::new();
        for (case, page) in cases.iter().zip(1..) {
            pages.extend(Trial::new(case, Stream::Ipds, Some(device))?.is_ok().then_some(page));
        }
        let (printed, skipped) =
            (count(pages.len(), "page"), count(cases.len() - pages.len(), "vector"));
        writeln!(out, "This prints {printed} on {}, and skips {skipped}.", self.name)?;
        out.flush()?;
        Ok(pages)
    }

    /// Prints the pages with these numbers. Each has its number as its page ID.
    pub(crate) fn print(&mut self, cases: &[Case], pages: &[usize]) -> Result<Reports> {
        let (commands, mut reports) = (export::ipds_pages(cases)?, Reports::default());
        let last = pages.last().map(|&page| (page, &PRINT_BUFFERED_DATA[..]));
        // After a NACK a printer drops the rest of what it was sent, so each page goes by itself.
        for (page, commands) in
            pages.iter().map(|&page| (page, &commands[page - 1][..])).chain(last)
        {
            let failed = || {
                format!("the printer at {} stopped at page {page}: {}", self.name, cases[page - 1])
            };
            for sense in self.connection.send(commands).with_context(failed)?.nacks() {
                if !DATA_CLASSES.contains(&sense.id().0[0]) {
                    bail!(
                        "{}: it reports exception {}, which is not about the data",
                        failed(),
                        sense.id()
                    );
                }
                // A position check may be found only when a later page has been sent.
                let named = sense
                    .page_id()
                    .map(|id| id as usize)
                    .filter(|id| pages.binary_search(id).is_ok());
                reports.add(named.unwrap_or(page), sense.into());
            }
        }
        Ok(reports)
    }
}

/// Lets someone at a terminal think again before the paper is spent.
pub(crate) fn confirm() -> Result<()> {
    if io::stdin().is_terminal() && io::stderr().is_terminal() {
        eprint!("Go on? [y/N] ");
        let mut answer = String::new();
        io::stdin().read_line(&mut answer)?;
        ensure!(answer.trim().to_lowercase().starts_with('y'), "nothing was printed");
    }
    Ok(())
}
