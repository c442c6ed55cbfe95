//! Reads a capture of what a host sent to a printer.
//!
//! A capture is not a dialogue. Nothing is answered, and so nothing is dropped after an exception
//! but the rest of a page that the capture's own Exception-Handling Control ends.

mod records;

use std::io::{self, Read};

use bcoca_core::Device;

use super::check::Check;
use super::command::{
    ACKNOWLEDGE_REPLY, CLASS, Code, Command, HEADER_LENGTH, Header, MAX_LENGTH, flag,
};
use super::interpreter::{Interpreter, Role};
use super::resources::Resource;
use crate::window::Window;
use crate::{Fault, Page};
use records::Records;

/// Enough to judge a command by the header of the one after it.
const LOOKAHEAD: usize = MAX_LENGTH + HEADER_LENGTH;

/// Damage to an End Page and the Begin Page after it reaches at least this far.
const PAGE_BOUNDARY: usize = 2 * HEADER_LENGTH;

/// Whether an input that begins so is IPDS, raw or in PPD/PPR records.
pub(crate) fn recognize(head: &[u8]) -> bool {
    records::recognize(head) || Header::read(head).is_some_and(Header::is_sound)
}

/// The IPDS of a capture that is in memory, without its records.
pub(super) fn unwrapped(capture: &[u8]) -> Vec<u8> {
    let (mut records, mut commands) = (Records::new(capture), Vec::new());
    while records.read_to_end(&mut commands).is_ok() && records.take_gap().is_some() {}
    commands
}

/// The resource that some commands download.
pub(super) fn only_resource(commands: &[u8], device: &Device) -> Result<Resource, Fault> {
    let (mut reader, mut page) = (FileReader::new(commands, device), Page::new());
    let has_page = reader.read_page(&mut page).unwrap_or(true);
    let resource = reader.interpreter.resources.only().filter(|_| !has_page);
    match (page.faults().first(), resource) {
        (Some(fault), _) => Err(fault.clone()),
        (None, Some(Resource::Unseen(_)) | None) => {
            Err(Fault::new(0, "the commands are not the download of one resource"))
        }
        (None, Some(resource)) => Ok(resource.clone()),
    }
}

#[derive(Debug)]
pub(crate) struct FileReader<R> {
    commands: Window<Records<R>>,
    interpreter: Interpreter,
}

impl<R: Read> FileReader<R> {
    pub(crate) fn new(input: R, device: &Device) -> Self {
        let interpreter = Interpreter::new(device.clone(), Role::Capture, None);
        Self { commands: Window::new(Records::new(input)), interpreter }
    }

    /// Fills `page` with the next one. After the last it returns `false`, and `page` has only the
    /// faults since then.
    pub(crate) fn read_page(&mut self, page: &mut Page) -> io::Result<bool> {
        while !self.interpreter.has_ending() && self.step()? {
            while self.interpreter.next_included().is_some() {}
        }
        let is_page = self.interpreter.take_ending().is_some();
        page.clear();
        std::mem::swap(page, &mut self.interpreter.page);
        Ok(is_page)
    }

    /// Reads on until any command is in view, with the header of the next.
    fn fill(&mut self) -> io::Result<()> {
        if self.commands.fill(LOOKAHEAD).len() < LOOKAHEAD {
            return self.commands.take_error().map_or(Ok(()), Err);
        }
        Ok(())
    }

    /// Takes a run of Write Text commands. Most of a job is these, and they need none of the checks
    /// of [`step`](Self::step) as long as another command follows each.
    fn pass_text(&mut self) {
        let Some(text) = self.interpreter.open_text() else { return };
        let bytes = self.commands.bytes();
        let (mut rest, mut next) = (bytes, Header::read(bytes).filter(|it| it.is_plausible()));
        while let Some(header) = next
            && header.code == u16::from_be_bytes([CLASS, Code::WriteText as u8])
            && !header.has(flag::CONTINUATION)
            && let Some((command, after)) = rest.split_at_checked(header.length)
        {
            next = Header::read(after).filter(|it| it.is_plausible());
            if next.is_some() {
                text.put_off(command);
                rest = after;
            }
        }
        self.commands.consume(bytes.len() - rest.len());
    }

    /// Takes one command or one stretch of damage. `false` at the end of the input.
    fn step(&mut self) -> io::Result<bool> {
        self.pass_text();
        self.fill()?;
        let offset = self.offset();
        let bytes = self.commands.bytes();
        let Some(command) =
            Command::read(bytes, offset).filter(|command| is_intact(command, bytes))
        else {
            return if bytes.is_empty() {
                Ok(self.cross_gap(offset))
            } else {
                self.resynchronize(offset).map(|()| true)
            };
        };
        let is_dialogue = command.code() == ACKNOWLEDGE_REPLY
            || command.has(flag::CONTINUATION) && command.wants_reply();
        if !is_dialogue && !self.interpreter.discards(&command) {
            if self.interpreter.mend_before(&command) {
                return Ok(true);
            }
            self.interpreter.execute(&command);
        }
        self.commands.consume(command.bytes().len());
        Ok(true)
    }

    /// Passes over the bytes up to the next sound command, and reports them.
    fn resynchronize(&mut self, offset: u64) -> io::Result<()> {
        let bytes = self.commands.bytes();
        let problem = match Header::read(bytes).map(|header| (header, header.check_length())) {
            Some((_, Err(problem))) => problem,
            Some((header, _)) if !header.is_plausible() => {
                Check::CommandCode.reject("the command code", header.code, "X'D6nn'")
            }
            Some((header, _)) if header.length <= bytes.len() => {
                let found = format_args!(
                    "no command follows this one of {} bytes, so its length is in doubt",
                    header.length
                );
                Check::CommandLength.raise(found, "the length up to the next command")
            }
            _ => Check::CommandLength
                .raise("the command is cut short", "one that ends within the input"),
        };
        let mut skipped = 0;
        let action = loop {
            skipped += 1;
            self.commands.consume(1);
            self.fill()?;
            match self.commands.bytes() {
                [] => break "no sound command follows",
                bytes if begins_sound_commands(bytes) && skipped < PAGE_BOUNDARY => {
                    break "reading resumes at the next sound command";
                }
                bytes if begins_sound_commands(bytes) => {
                    break "reading resumes at the next sound command; if a page began in the \
                           bytes that are skipped, the pages of later bar codes are wrong";
                }
                _ => {}
            }
        };
        self.interpreter.raise_damage(offset, problem.with_action(action));
        Ok(())
    }

    /// The commands have run out: at damaged records, or at the end, which gives `false`.
    fn cross_gap(&mut self, offset: u64) -> bool {
        let Some(gap) = self.commands.source().take_gap() else {
            self.interpreter.end_input(offset);
            return false;
        };
        let problem = Check::CommandLength
            .raise("a PPD/PPR record is damaged or cut short", "a record whose lengths agree");
        self.interpreter.raise_damage(
            gap,
            problem.with_action("reading resumes at the next sound record, if any"),
        );
        self.commands.reopen();
        true
    }

    /// Where the next command is in the input.
    fn offset(&mut self) -> u64 {
        let position = self.commands.offset();
        self.commands.source().offset_of(position)
    }
}

/// Whether a command's length can be trusted. `bytes` begins with it.
///
/// If no command follows, either that one is damaged or this one's length is. A length that is too
/// great shows by the commands that it has swallowed. One that is too small does not show, and
/// would make a symbol of part of its data, so a Write Bar Code is not trusted.
fn is_intact(command: &Command<'_>, bytes: &[u8]) -> bool {
    let length = command.bytes().len();
    command.code().to_be_bytes()[0] == CLASS
        && (may_begin_command(&bytes[length..])
            || command.known_code() != Some(Code::WriteBarCode)
                && !(1..length).any(|start| begins_sound_commands(&bytes[start..])))
}

/// Whether there is a sound command with another after it, as far as the input goes.
fn begins_sound_commands(bytes: &[u8]) -> bool {
    let header = Header::read(bytes).filter(|header| header.is_sound());
    header.and_then(|header| bytes.get(header.length..)).is_some_and(may_begin_command)
}

fn may_begin_command(bytes: &[u8]) -> bool {
    match Header::read(bytes) {
        Some(header) => header.is_plausible(),
        None => bytes.get(2).is_none_or(|&class| class == CLASS),
    }
}
