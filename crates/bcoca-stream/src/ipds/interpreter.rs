//! Carries out whole commands. The receiver and the file reader each put their framing before it.

mod bar_code;
mod exceptions;
mod home;
mod include;

use std::collections::VecDeque;

use bcoca_core::{Device, Processor, Rect, Transform};

use super::check::{Check, Problem};
use super::command::{CLASS, Code, Command, order};
use super::equivalences::{Fonts, Images};
use super::handling::{Handling, Remedy};
use super::logical_page::LogicalPage;
use super::reply::Request;
use super::resources::Resources;
use super::sense::Sense;
use super::state::{self, Block, Level, State};
use super::text::Text;
use crate::Page;
use exceptions::Step;
use home::Home;
use include::Include;
pub(super) use include::{Included, MAX_OVERLAY_DEPTH};

/// The medium, in inches, unless the emulator names another.
pub(super) const LETTER: [f64; 2] = [8.5, 11.0];

/// The most bar code objects on one page.
const MAX_OBJECTS: usize = 50_000;
/// The most symbols on one page.
const MAX_SYMBOLS: usize = 100_000;
/// The most that one page may take in bar code commands and commands of included resources.
const MAX_PAGE_BYTES: usize = 32 << 20;

#[derive(Debug, Clone)]
pub(super) struct Interpreter {
    processor: Processor,
    handling: Handling,
    /// Width and height in inches, if they are known.
    medium: Option<[f64; 2]>,
    state: State,
    /// After an exception has ended something, the command up to which the rest of it is dropped.
    discarding: Option<Code>,
    home: Home,
    resources: Resources,
    pub(super) page: Page,
    page_id: u32,
    pages_begun: u64,
    load: Load,
    scope: Scope,
    includes: Vec<Include>,
    /// The medium overlays that this page has yet to include, the next one last.
    medium_overlays: Vec<u16>,
    /// Whether symbols go to the page's last object, rather than being skipped.
    bar_code_is_open: bool,
    /// Whether there was damage since the last page began, which may have held a Begin Page.
    is_damaged: bool,
    current: Current,
    nacks: VecDeque<(Sense, Request)>,
    ending: Option<Ending>,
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

/// What a page has used of its limits.
#[derive(Debug, Clone, Copy, Default)]
struct Load {
    objects: usize,
    symbols: usize,
    bytes: usize,
}

impl Interpreter {
    pub(super) fn new(device: Device, handling: Handling, medium: Option<[f64; 2]>) -> Self {
        let home = Home::new(LogicalPage::covering(medium.unwrap_or(LETTER)));
        Self {
            processor: Processor::new(device),
            handling,
            medium,
            state: State::HOME,
            discarding: None,
            scope: Scope::new(home.logical_page, home.position, Fonts::default()),
            home,
            resources: Resources::default(),
            page: Page::new(),
            page_id: 0,
            pages_begun: 0,
            load: Load::default(),
            includes: Vec::new(),
            medium_overlays: Vec::new(),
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

    pub(super) fn medium(&self) -> [f64; 2] {
        self.medium.unwrap_or(LETTER)
    }

    pub(super) fn state(&self) -> State {
        self.state
    }

    pub(super) fn text(&mut self) -> &mut Text {
        &mut self.scope.text
    }

    pub(super) fn has_ending(&self) -> bool {
        self.ending.is_some()
    }

    /// Whether the page has just ended. If so, the caller takes it and clears it before going on.
    pub(super) fn take_ending(&mut self) -> Option<Ending> {
        self.ending.take()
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
        match (code, command.order()) {
            (Code::SetHomeState, _) => self.go_home(Ending::Printed),
            (
                Code::ExecuteOrderAnystate,
                Some(order::DISCARD_BUFFERED_DATA | order::DISCARD_UNSTACKED_PAGES),
            ) => {
                self.go_home(Ending::Discarded);
            }
            (Code::ExecuteOrderAnystate, Some(order::EXCEPTION_HANDLING_CONTROL)) => {
                self.handling.control(command.data())?;
            }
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
            (None, WriteBarCodeControl | WriteText | IncludeOverlay | IncludePageSegment) => true,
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

    fn begin_page(&mut self, page_id: u32) {
        let Home { logical_page, position, .. } = self.home;
        (self.pages_begun, self.is_damaged) = (self.pages_begun + 1, false);
        (self.page_id, self.load, self.page.number) = (page_id, Load::default(), self.pages_begun);
        [self.page.width, self.page.height] =
            self.medium.unwrap_or_else(|| reach(&logical_page, &position));
        self.page.fill_side(crate::Side::new(
            self.pages_begun,
            crate::Face::Front,
            self.page.size(),
        ));
        self.scope = Scope::new(logical_page, position, self.home.fonts.clone());
        self.scope.images = std::mem::take(&mut self.home.images);
        self.medium_overlays
            .extend(self.home.copy_control.next_page(self.home.placement).iter().rev());
    }

    fn end_page(&mut self) {
        self.resources.activate();
        self.go_home(Ending::Printed);
    }

    /// Returns to home state. A resource that is not yet complete is dropped.
    fn go_home(&mut self, ending: Ending) {
        if self.state.level == Level::Page {
            self.ending = Some(ending);
            if ending == Ending::Discarded {
                for placed in self.page.objects_mut() {
                    placed.object.truncate(0);
                    placed.area = None;
                }
            }
        }
        (self.state, self.page_id, self.resources.download) = (State::HOME, 0, None);
        (self.scope.overlay, self.scope.secure) = (0, false);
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
        }
    }
}

impl Load {
    fn add(&mut self, more: Self) -> Result<(), Problem> {
        self.objects += more.objects;
        self.symbols += more.symbols;
        self.bytes += more.bytes;
        if self.objects > MAX_OBJECTS || self.symbols > MAX_SYMBOLS {
            let allowed = format_args!("{MAX_OBJECTS} objects and {MAX_SYMBOLS} symbols");
            Err(Check::Storage.raise("the page has too many bar codes", allowed))
        } else if self.bytes > MAX_PAGE_BYTES {
            let allowed = format_args!("{} MiB", MAX_PAGE_BYTES >> 20);
            Err(Check::Storage
                .raise("the page has too much in bar codes and included resources", allowed))
        } else {
            Ok(())
        }
    }
}

/// The size of a medium that ends where the logical page does.
fn reach(logical_page: &LogicalPage, position: &Transform) -> [f64; 2] {
    let [width, height] = logical_page.size();
    let placed = position.bounds(&Rect::new(0.0, 0.0, width, height));
    [(placed.right(), placed.width), (placed.bottom(), placed.height)]
        .map(|(far_edge, extent)| if far_edge > 0.0 { far_edge } else { extent })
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
