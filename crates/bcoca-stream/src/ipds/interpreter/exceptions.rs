//! Reports exceptions, ends what they end, and finds the way back to sound commands.

use std::fmt::Display;

use bcoca_core::IpdsId;

use super::{Current, Ending, Interpreter};
use crate::Fault;
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Code, Command};
use crate::ipds::handling::Remedy;
use crate::ipds::reply::Request;
use crate::ipds::sense::{Sense, Whereabouts};
use crate::ipds::state::{self, Level, State};

/// The most faults that are listed for one page.
const MAX_FAULTS: usize = 1000;
/// The most NACKs that wait to be sent. Later ones are dropped, as IPDS allows.
const MAX_NACKS: usize = 64;

pub(super) type Step = Result<(), Stop>;

/// Why a command was not carried out to its end.
#[derive(Debug)]
pub(super) enum Stop {
    /// Yet to be reported.
    Problem(Box<Problem>),
    /// An exception was reported, and the page or resource cannot go on.
    Abandon,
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
        self.raise(problem);
        self.resources.download = None;
    }

    /// Ends the page or resource as an exception does, and drops the commands that are left of it.
    pub(in crate::ipds) fn abandon(&mut self) {
        self.discard_rest_of(self.state);
        self.go_home(if self.handling.print_faulty_page {
            Ending::Printed
        } else {
            Ending::Discarded
        });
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
            self.add_fault(
                command.offset(),
                None,
                "no page is open; the damage before is taken to have held a Begin Page",
            );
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

    /// For a capture: there are no more commands.
    pub(in crate::ipds) fn end_input(&mut self, offset: u64) {
        if self.state != State::HOME {
            let message = format!("the input ends in {}; what came before is kept", self.state);
            self.add_fault(offset, None, message);
            self.go_home(Ending::Printed);
        }
    }

    fn add_fault(&mut self, offset: u64, ipds_id: Option<IpdsId>, message: impl Display) {
        let faults = &mut self.page.faults;
        let mut fault = Fault::new(offset, message);
        fault.ipds_id = ipds_id;
        if ipds_id.is_some_and(|id| id == Check::Storage.id() || id == Check::OverlayDepth.id()) {
            fault = fault.at_limit();
        }
        if faults.len() < MAX_FAULTS {
            faults.push(fault);
        } else if faults.len() == MAX_FAULTS {
            faults.push(Fault::new(
                offset,
                format_args!(
                    "more than {MAX_FAULTS} faults; the rest of this page's are not listed"
                ),
            ));
        }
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
        if step.is_ok() {
            self.state = next;
        } else {
            self.abandon();
            self.discard_rest_of(next);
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
        let Problem { id, remedy, action, message, cause, resource } = problem;
        let step = self.judge(id, remedy, resource, cause);
        let action = match (&step, self.state.level) {
            (Ok(()), _) => action,
            (Err(_), Level::Page) => self.page_fate(),
            (Err(_), Level::Home) => "the command is discarded",
            (Err(_), _) => "the resource is discarded",
        };
        let command =
            Code::new(self.current.code).map(|code| format!("{code}: ")).unwrap_or_default();
        self.add_fault(self.current.offset, Some(id), format_args!("{command}{message}; {action}"));
        step
    }

    /// Queues the NACK of an exception, if the host wants one. `Ok` if the page goes on.
    pub(super) fn judge(
        &mut self,
        id: IpdsId,
        remedy: Remedy,
        resource: Option<u16>,
        detail: u16,
    ) -> Step {
        let remedy = match (self.state.level, remedy) {
            (Level::Home, Remedy::Continuation) => Remedy::None,
            (_, remedy) => remedy,
        };
        let verdict = self.handling.judge(id, remedy);
        if verdict.report {
            self.queue(Sense::new(id, self.whereabouts(), resource, detail));
        }
        if verdict.goes_on { Ok(()) } else { Err(Stop::Abandon) }
    }

    pub(super) fn page_fate(&self) -> &'static str {
        if self.handling.print_faulty_page { "the page ends here" } else { "the page is discarded" }
    }

    fn queue(&mut self, sense: Sense) {
        let request = self.current.request;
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
            page_id: self.page_id,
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
