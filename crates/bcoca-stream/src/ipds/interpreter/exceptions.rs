//! Reports exceptions, ends what they end, and finds the way back to sound commands.

use bcoca_core::IpdsId;

use super::home::Home;
use super::{Current, Ending, Interpreter};
use crate::ipds::catalog::{self, action};
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Code, Command};
use crate::ipds::handling::Remedy;
use crate::ipds::reply::Request;
use crate::ipds::sense::{Occurrence, Sense, Whereabouts};
use crate::ipds::state::{self, Level, State};
use crate::{Fault, FaultKind};

/// The most NACKs that wait to be sent. Later ones are dropped, as IPDS allows.
const MAX_NACKS: usize = 64;

pub(super) type Step = Result<(), Stop>;

/// Why a command was not carried out to its end.
#[derive(Debug)]
pub(super) enum Stop {
    /// Yet to be reported.
    Problem(Box<Problem>),
    /// An exception was reported, and the page or resource cannot go on.
    Abandon(Ending),
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::Problem(problem.into())
    }
}

impl Interpreter {
    pub(in crate::ipds) fn has_nacks(&self) -> bool {
        !self.nacks.is_empty()
    }

    /// The oldest exception that waits to be reported.
    pub(in crate::ipds) fn take_nack(&mut self) -> Option<(Sense, Request)> {
        self.nacks.pop_front()
    }

    /// Reports a problem of the current command that was found outside the interpreter.
    pub(in crate::ipds) fn raise(&mut self, problem: Problem) {
        self.settle(Err(problem.into()));
    }

    /// Reports bytes that are no command. They may have held any, so a resource that is being
    /// received is dropped, and an open object is closed: the next symbols could be another's.
    pub(in crate::ipds) fn raise_damage(&mut self, offset: u64, problem: Problem) {
        self.current = Current { offset, ..Current::default() };
        (self.bar_code_is_open, self.is_damaged) = (false, true);
        self.scope.text.lose_position();
        self.raise(Problem { kind: FaultKind::Damage, ..problem });
        self.resources.download = None;
    }

    /// Reports an exception that the emulator has found.
    pub(in crate::ipds) fn report_own(&mut self, id: IpdsId, action_code: u8) {
        // After the event of an End Page, the page can still be held to account.
        let ended = self.ending.take();
        if ended.is_some() {
            self.state = State::at(Level::Page);
        }
        let was_discarding = self.discarding;
        if catalog::is_synchronous(action_code) {
            self.raise(Problem {
                action_code,
                ..Problem::new(id, "the emulator rejects it".into())
            });
        } else {
            self.interrupt(id, action_code);
        }
        if let Some(ending) = ended {
            self.go_home(ending);
            self.ending = self.ending.filter(|_| ending == Ending::Printed).or(ended);
            self.discarding = was_discarding;
        }
    }

    /// An exception that no command has caused takes the place of all that commands have ("General
    /// Rules for Exceptions").
    fn interrupt(&mut self, id: IpdsId, action_code: u8) {
        self.nacks.retain(|(sense, _)| !sense.action_code().is_some_and(catalog::is_synchronous));
        self.current = Current { offset: self.current.offset, ..Current::default() };
        self.queue(Occurrence { id, action_code, resource: None, detail: 0 });
        self.end_early(Ending::Discarded);
        self.paper.recover(action_code);
        if action_code == action::RESTART {
            self.home = Home::default();
            self.handling.reset();
            self.resources.deactivate_all();
        }
    }

    /// Ends the page or resource as an exception does, and drops the commands that are left of it.
    pub(in crate::ipds) fn abandon(&mut self) {
        self.end_early(self.faulty_ending());
    }

    fn end_early(&mut self, ending: Ending) {
        self.discard_rest_of(self.state);
        self.go_home(ending);
    }

    /// What becomes of a page that an exception ends.
    pub(super) fn faulty_ending(&self) -> Ending {
        if self.handling.prints_faulty_page() { Ending::Printed } else { Ending::Discarded }
    }

    /// Whether a command is one of those that [`abandon`](Self::abandon) left.
    pub(in crate::ipds) fn discards(&mut self, command: &Command<'_>) -> bool {
        let Some(last) = self.discarding else { return false };
        let (discards, is_over) = match command.known_code() {
            Some(code) if state::is_valid_anywhere(code) => (false, code == Code::SetHomeState),
            Some(code) if state::is_for_home_only(code) => (false, true),
            code => (true, code == Some(last)),
        };
        if is_over {
            self.stop_discarding();
        }
        discards
    }

    pub(in crate::ipds) fn stop_discarding(&mut self) {
        self.discarding = None;
    }

    /// For a capture: supplies the End, End Page or Begin Page that is missing before a command,
    /// and returns whether one was.
    pub(in crate::ipds) fn mend_before(&mut self, command: &Command<'_>) -> bool {
        let Some(code) = command.known_code().filter(|&code| self.state.after(code).is_none())
        else {
            return false;
        };
        if self.state == State::HOME
            && self.is_damaged
            && State::at(Level::Page).after(code).is_some()
        {
            let fault = Fault::new(command.offset(), "no page is open").of_kind(FaultKind::Damage);
            self.faults.push(fault.so("the damage before is taken to have held a Begin Page"));
            self.begin_page(0);
            self.state = State::at(Level::Page);
            return true;
        }
        let outside_block = State::at(self.state.level);
        let lacks_end = outside_block.after(code).is_some();
        if !lacks_end && !state::is_for_home_only(code) {
            return false;
        }
        self.attend_to(command);
        let action = if lacks_end { "an End is assumed" } else { "an End Page is assumed" };
        match self.report(self.out_of_sequence().with_action(action)) {
            Err(_) => self.abandon(),
            Ok(()) if self.state.level == Level::Home => self.go_home(Ending::Printed),
            Ok(()) if lacks_end => self.state = outside_block,
            Ok(()) => self.end_page(),
        }
        true
    }

    /// For a printer: the dialogue is cut short. The host will send again the page that it left
    /// open, and those that are not committed.
    pub(in crate::ipds) fn break_off(&mut self) {
        self.go_home(Ending::Discarded);
        self.paper.drop_held_pages();
    }

    /// For a capture: there are no more commands.
    pub(in crate::ipds) fn end_input(&mut self, offset: u64) {
        if self.state != State::HOME {
            let fault = Fault::new(offset, format_args!("the input ends in {}", self.state));
            self.faults.push(fault.of_kind(FaultKind::Damage).so("what came before is kept"));
            self.go_home(Ending::Printed);
        }
        self.faults.move_to(&mut self.page);
    }

    /// Deals with the outcome of a command, and returns whether that was success.
    pub(super) fn settle(&mut self, step: Step) -> bool {
        self.settle_and_enter(step, self.state)
    }

    /// The same for a command that leads to another state.
    pub(super) fn settle_and_enter(&mut self, step: Step, next: State) -> bool {
        let succeeded = step.is_ok();
        let step = match step {
            Err(Stop::Problem(problem)) => self.report(*problem),
            other => other,
        };
        if let Err(Stop::Abandon(ending)) = step {
            self.end_early(ending);
            self.discard_rest_of(next);
        } else {
            self.state = next;
        }
        succeeded
    }

    pub(super) fn refuse_out_of_sequence(&mut self, code: Code) {
        let in_page = State::at(Level::Page);
        let belongs_to_page = code == Code::WriteBarCode
            || in_page.after(code).is_some_and(|next| next != State::HOME);
        if self.state == State::HOME && belongs_to_page {
            self.raise(
                self.out_of_sequence()
                    .with_action("the commands up to the next End Page are ignored"),
            );
            self.discard_rest_of(in_page);
        } else {
            self.raise(self.out_of_sequence());
        }
        if code == Code::EndPage {
            self.stop_discarding();
        }
    }

    /// Lists a problem among the page's faults and queues its NACK. `Ok` if the page goes on.
    pub(super) fn report(&mut self, problem: Problem) -> Step {
        let Problem { id, action_code, remedy, kind, action, message, cause, resource } = problem;
        let step = self.judge(Occurrence { id, action_code, resource, detail: cause }, remedy);
        let action = match (&step, self.state.level) {
            (_, Level::Overlay | Level::Segment)
                if step.is_err() || self.resources.download.is_none() =>
            {
                "the resource is discarded"
            }
            (Ok(()), _) => action,
            (&Err(Stop::Abandon(ending)), Level::Page) => fate(ending),
            (Err(_), _) => "the command is discarded",
        };
        let command =
            Code::new(self.current.code).map(|code| format!("{code}: ")).unwrap_or_default();
        let mut fault = Fault::new(self.current.offset, format_args!("{command}{message}"));
        fault.ipds_id = Some(id);
        self.faults.push(fault.of_kind(kind).so(action));
        step
    }

    /// Queues the NACK of an exception, if the host wants one. `Ok` if the page goes on.
    pub(super) fn judge(&mut self, occurrence: Occurrence, remedy: Remedy) -> Step {
        let keeps_everything = self.handling.keeps_everything();
        if occurrence.action_code == action::STORAGE {
            // No part of such a page is printed or counted (Table 66).
            self.queue(occurrence);
            let ending = if keeps_everything { Ending::Printed } else { Ending::Discarded };
            return Err(Stop::Abandon(ending));
        }
        let remedy = match (self.state.level, remedy) {
            (Level::Home, Remedy::Continuation) => Remedy::None,
            (_, remedy) => remedy,
        };
        let verdict = self.handling.judge(occurrence.id, remedy);
        if verdict.report {
            self.queue(occurrence);
            // The host will send the resource again ("XOA Exception-Handling Control").
            let is_anystate = Code::new(self.current.code).is_some_and(state::is_valid_anywhere);
            if !is_anystate && !keeps_everything {
                self.resources.download = None;
            }
        }
        if verdict.goes_on { Ok(()) } else { Err(Stop::Abandon(self.faulty_ending())) }
    }

    fn queue(&mut self, occurrence: Occurrence) {
        let (sense, request) = (Sense::new(occurrence, self.whereabouts()), self.current.request);
        let mut alike = self
            .nacks
            .iter_mut()
            .filter(|(_, other)| other.correlation_id == request.correlation_id);
        if !alike.any(|(queued, _)| queued.absorb(sense)) && self.nacks.len() < MAX_NACKS {
            self.nacks.push_back((sense, request));
        }
    }

    fn whereabouts(&self) -> Whereabouts {
        let defined = |level| {
            self.resources
                .download
                .as_ref()
                .filter(|_| self.state.level == level)
                .map(|(id, _)| *id)
        };
        Whereabouts {
            page_id: if self.state.level == Level::Page { self.page_id } else { 0 },
            overlay: defined(Level::Overlay).unwrap_or(self.scope.overlay),
            secure: self.scope.secure,
            segment: defined(Level::Segment)
                .or_else(|| self.includes.last()?.segment())
                .unwrap_or(0),
            command: self.current.code,
        }
    }

    fn out_of_sequence(&self) -> Problem {
        Check::CommandSequence
            .raise(format_args!("it comes in {}", self.state), "the commands of that state")
    }

    fn discard_rest_of(&mut self, state: State) {
        if state != State::HOME {
            self.discarding =
                Some(if state.level == Level::Home { Code::End } else { Code::EndPage });
        }
    }
}

/// What a fault says of the page that its exception has ended.
pub(super) fn fate(ending: Ending) -> &'static str {
    match ending {
        Ending::Printed => "the page ends here",
        Ending::Discarded => "the page is discarded",
    }
}
