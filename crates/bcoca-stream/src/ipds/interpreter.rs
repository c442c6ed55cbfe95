//! Carries out whole commands. The receiver and the file reader each put their framing before it.

mod bar_code;
mod exceptions;
mod groups;
mod home;
mod include;
mod orders;
mod sheet;

use std::collections::VecDeque;

use bcoca_core::{Device, Processor, Transform};

use super::check::{Check, Problem};
use super::command::{CLASS, Code, Command};
use super::equivalences::{Fonts, Images};
use super::handling::{Handling, Remedy};
use super::logical_page::LogicalPage;
use super::medium::{LETTER, Medium};
use super::paper::{Paper, Place};
use super::reply::Request;
use super::resources::Resources;
use super::sense::Sense;
use super::state::{self, Block, Level, State};
use super::text::Text;
use crate::Page;
use crate::fault::Faults;
use crate::limits::Load;
use crate::sheet::Layer;
use exceptions::Step;
use home::Home;
use include::Include;
pub(super) use include::Included;

#[derive(Debug, Clone)]
pub(super) struct Interpreter {
    role: Role,
    processor: Processor,
    pub(super) handling: Handling,
    pub(super) paper: Paper,
    state: State,
    /// After an exception has ended something, the command up to which the rest of it is dropped.
    discarding: Option<Code>,
    home: Home,
    pub(super) resources: Resources,
    pub(super) page: Page,
    faults: Faults,
    place: Place,
    page_id: u32,
    pages_begun: u64,
    load: Load,
    scope: Scope,
    includes: Vec<Include>,
    /// The medium overlays that this page has yet to include.
    medium_overlays: VecDeque<(Layer, u16)>,
    /// Whether an overlay has put a bar code object on this page.
    has_overlay_objects: bool,
    /// Whether symbols go to the page's last object, rather than being skipped.
    bar_code_is_open: bool,
    /// Whether there was damage since the last page began, which may have held a Begin Page.
    is_damaged: bool,
    current: Current,
    nacks: VecDeque<(Sense, Request)>,
    ending: Option<Ending>,
}

/// Whose commands these are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// They are sent to this receiver, which answers.
    Printer,
    /// They were sent to another printer, of which nothing is known.
    Capture,
}

/// What became of a page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Printed,
    Discarded,
}

/// The state of the page or overlay that is being presented. A page segment shares its includer's.
#[derive(Debug, Clone)]
struct Scope {
    logical_page: LogicalPage,
    /// From the logical page to the medium.
    to_medium: Transform,
    text: Text,
    fonts: Fonts,
    images: Images,
    /// 0 for the page itself.
    overlay: u16,
    secure: bool,
    /// Whether it is a medium overlay or within one, and so in no partition.
    is_on_medium: bool,
}

/// The command that is being carried out.
#[derive(Debug, Clone, Copy, Default)]
struct Current {
    /// 0 between commands.
    code: u16,
    offset: u64,
    /// Of the host's command, also while those of a resource that it includes are carried out.
    request: Request,
}

impl Interpreter {
    /// `medium` is the paper's width and height in inches, if they are known.
    pub(super) fn new(device: Device, role: Role, medium: Option<[f64; 2]>) -> Self {
        Self {
            role,
            processor: Processor::new(device),
            handling: Handling::new(role),
            paper: Paper::new(Medium::new(medium)),
            state: State::HOME,
            discarding: None,
            home: Home::default(),
            resources: Resources::default(),
            page: Page::new(),
            faults: Faults::default(),
            place: Place::default(),
            page_id: 0,
            pages_begun: 0,
            load: Load::default(),
            scope: Scope::new(LogicalPage::covering(LETTER), Transform::IDENTITY, Fonts::default()),
            includes: Vec::new(),
            medium_overlays: VecDeque::new(),
            has_overlay_objects: false,
            bar_code_is_open: false,
            is_damaged: false,
            current: Current::default(),
            nacks: VecDeque::new(),
            ending: None,
        }
    }

    pub(super) fn device(&self) -> &Device {
        self.processor.device()
    }

    pub(super) fn state(&self) -> State {
        self.state
    }

    pub(super) fn is_at_home(&self) -> bool {
        self.state == State::HOME
    }

    pub(super) fn text(&mut self) -> &mut Text {
        &mut self.scope.text
    }

    pub(super) fn has_ending(&self) -> bool {
        self.ending.is_some()
    }

    /// The text of the page, if a Write Text would do nothing but add to it.
    pub(super) fn open_text(&mut self) -> Option<&mut Text> {
        let is_open = self.state == State::at(Level::Page) && self.discarding.is_none();
        is_open.then_some(&mut self.scope.text)
    }

    /// Makes a host's command the one that exceptions are about.
    pub(super) fn attend_to(&mut self, command: &Command<'_>) {
        self.current = Current {
            code: command.code(),
            offset: command.offset(),
            request: Request::of(command),
        };
    }

    /// Carries out a host's command, and returns whether it was free of exceptions that stop it.
    /// An include only begins here: [`next_included`](Self::next_included) has its commands.
    pub(super) fn execute(&mut self, command: &Command<'_>) -> bool {
        self.attend_to(command);
        let Some(code) = command.known_code() else {
            return self.settle(Err(unknown(command).into()));
        };
        let Some(next) = self.state.after(code) else {
            self.refuse_out_of_sequence(code);
            return false;
        };
        if state::is_valid_anywhere(code) {
            let step = self.execute_anywhere(code, command);
            return self.settle(step);
        }
        let step = match self.state.level {
            Level::Home => self.execute_at_home(code, command),
            _ if code == Code::EndPage => {
                self.end_page();
                Ok(())
            }
            _ if !self.bears_on_bar_codes(code) => Ok(()),
            Level::Page => self.present(code, command),
            Level::Overlay | Level::Segment => self.resources.append(command).map_err(Into::into),
        };
        self.settle_and_enter(step, next)
    }

    fn execute_anywhere(&mut self, code: Code, command: &Command<'_>) -> Step {
        match code {
            Code::SetHomeState => self.go_home(Ending::Printed),
            Code::ExecuteOrderAnystate => self.execute_xoa(command)?,
            _ => {}
        }
        Ok(())
    }

    /// Of the commands in a page, overlay or page segment.
    fn bears_on_bar_codes(&self, code: Code) -> bool {
        use Code::*;
        match (self.state.block, code) {
            _ if self.state.metadata => false,
            (Some(Block::NewBarCode | Block::BarCode), WriteBarCode) => true,
            (None, WriteBarCodeControl | WriteText) => true,
            (None, IncludeOverlay | IncludePageSegment | IncludeSavedPage) => true,
            (
                None,
                LoadFontEquivalence
                | DataObjectResourceEquivalence
                | DataObjectResourceEquivalence2,
            ) => true,
            _ => false,
        }
    }

    /// Carries out a command that bears on bar codes, be it the page's own or a resource's.
    fn present(&mut self, code: Code, command: &Command<'_>) -> Step {
        let data = command.data();
        if code == Code::WriteText {
            self.scope.text.write(data);
            return Ok(());
        }
        self.scope.text.interrupt();
        match code {
            Code::WriteBarCodeControl => self.begin_bar_code(command),
            Code::WriteBarCode => self.write_bar_code(command),
            Code::IncludeOverlay => self.include_overlay(data),
            Code::IncludePageSegment => self.include_segment(data),
            Code::IncludeSavedPage => {
                let allowed = "none, since the receiver does not save pages";
                Err(Check::SavedPage.raise("it names a saved page", allowed).into())
            }
            Code::LoadFontEquivalence => self.add_fonts(data),
            _ => Ok(self.scope.images.load(code, data)?),
        }
    }

    /// An overlay's equivalences end with it. A page's last until one in home state resets them.
    fn add_fonts(&mut self, data: &[u8]) -> Step {
        self.scope.fonts.load(data)?;
        if self.scope.overlay == 0 {
            self.home.fonts = self.scope.fonts.clone();
        }
        Ok(())
    }

    /// Adds to what the page has used of its limits.
    fn weigh(&mut self, more: Load) -> Result<(), Problem> {
        self.load.add(more).map_err(|excess| Check::Storage.raise("the page has too much", excess))
    }

    fn end_page(&mut self) {
        self.resources.activate();
        self.go_home(Ending::Printed);
    }

    /// Returns to home state. A resource that is not yet complete is dropped.
    fn go_home(&mut self, ending: Ending) {
        if self.state.level == Level::Page {
            self.ending = Some(ending);
        }
        (self.state, self.resources.download) = (State::HOME, None);
        (self.scope.overlay, self.scope.secure) = (0, false);
        self.page.set_layer(Layer::Page);
        self.includes.clear();
        self.medium_overlays.clear();
    }
}

impl Scope {
    fn new(logical_page: LogicalPage, to_medium: Transform, fonts: Fonts) -> Self {
        let text = Text::new(logical_page.text, logical_page.extents);
        Self {
            logical_page,
            to_medium,
            text,
            fonts,
            images: Images::default(),
            overlay: 0,
            secure: false,
            is_on_medium: false,
        }
    }
}

fn unknown(command: &Command<'_>) -> Problem {
    let problem = Check::CommandCode.reject(
        "the command code",
        command.code(),
        "those of the IPDS Reference",
    );
    let is_ipds = command.code().to_be_bytes()[0] == CLASS;
    Problem { remedy: if is_ipds { problem.remedy } else { Remedy::None }, ..problem }
}
