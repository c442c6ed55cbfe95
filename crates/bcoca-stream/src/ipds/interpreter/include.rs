//! Replays overlays and page segments, a command at a time (chapters 12 and 13).

use std::sync::Arc;

use bcoca_core::{Angle, Transform};

use super::home::not_active;
use super::{Interpreter, Load, Scope, Step};
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Command, fixed, word, wrong_length};
use crate::ipds::control::unknown_position;
use crate::ipds::equivalences::host_assigned;
use crate::ipds::logical_page::{offset, right_angle};
use crate::ipds::resources::{Commands, Overlay};

/// How deeply overlays may nest.
pub(in crate::ipds) const MAX_OVERLAY_DEPTH: usize = 16;

/// A resource that is being replayed.
#[derive(Debug, Clone)]
pub(super) struct Include {
    id: u16,
    commands: Arc<Commands>,
    cursor: usize,
    /// For an overlay, the scope to return to.
    outer: Option<Scope>,
}

impl Include {
    pub(super) fn segment(&self) -> Option<u16> {
        self.outer.is_none().then_some(self.id)
    }
}

/// One command of a resource.
#[derive(Debug, Clone)]
pub(in crate::ipds) struct Included {
    commands: Arc<Commands>,
    cursor: usize,
    /// The overlay that it is presented in, if any.
    pub(in crate::ipds) overlay: Option<u16>,
}

impl Included {
    pub(in crate::ipds) fn command(&self) -> Option<Command<'_>> {
        self.commands.read(&mut { self.cursor })
    }
}

impl Interpreter {
    /// Carries out the next command of the resources that are being included, and returns it.
    pub(in crate::ipds) fn next_included(&mut self) -> Option<Included> {
        loop {
            let Some(include) = self.includes.last_mut() else {
                let id = self.medium_overlays.pop()?;
                let step = self
                    .overlay(id)
                    .map(|overlay| self.enter(id, overlay, Transform::IDENTITY, false));
                self.settle(step.map_err(Into::into));
                continue;
            };
            let overlay = Some(self.scope.overlay).filter(|&id| id != 0);
            let included =
                Included { commands: include.commands.clone(), cursor: include.cursor, overlay };
            let Some(command) = included.commands.read(&mut include.cursor) else {
                if let Some(Include { outer: Some(outer), .. }) = self.includes.pop() {
                    self.scope = outer;
                }
                continue;
            };
            (self.current.code, self.current.offset) = (command.code(), command.offset());
            let step = self.replay(&command);
            if self.settle(step) {
                return Some(included);
            }
        }
    }

    fn replay(&mut self, command: &Command<'_>) -> Step {
        self.load.add(Load { bytes: command.bytes().len(), ..Load::default() })?;
        command.known_code().map_or(Ok(()), |code| self.present(code, command))
    }

    pub(super) fn include_segment(&mut self, data: &[u8]) -> Step {
        // Text in a segment moves the position, so without the segment that is not known.
        let found = self.segment(data).inspect_err(|_| self.scope.text.lose_position());
        self.includes.push(found?);
        Ok(())
    }

    fn segment(&self, data: &[u8]) -> Result<Include, Problem> {
        let id = host_assigned(u16::from_be_bytes(*fixed(data)?), Check::SegmentId)?;
        let commands =
            self.resources.segments.get(id).ok_or_else(|| not_active(Check::SegmentMissing, id))?;
        Ok(Include { id, commands: commands.clone(), cursor: 0, outer: None })
    }

    pub(super) fn include_overlay(&mut self, data: &[u8]) -> Step {
        /// In place of an offset, it stands for that coordinate of the current text position.
        const CURRENT_POSITION: i16 = -1;
        let (&[high, low, kind, ..], 10 | 12) = (data, data.len()) else {
            return Err(wrong_length(data, "10 or 12").into());
        };
        let id = u16::from_be_bytes([high, low]);
        let overlay = self.overlay(id)?;
        if kind > 0x01 {
            return Err(Check::OverlayParameter
                .reject("the overlay type", kind, "X'00' or X'01' (secure)")
                .into());
        }
        let angle = word(data, 10)
            .map_or(Ok(Angle::default()), |code| right_angle(code, Check::OverlayOrientation))?;
        let coordinate = |at, current| {
            let units = offset(&data[at..], Check::OverlayParameter)?;
            Ok::<_, Problem>(if units == CURRENT_POSITION {
                current
            } else {
                Some(f64::from(units))
            })
        };
        let [current_x, current_y] = self.scope.text.position();
        match (coordinate(3, current_x)?, coordinate(7, current_y)?) {
            _ if !overlay.commands.may_draw => {}
            (Some(x), Some(y)) => {
                let to_medium =
                    self.scope.logical_page.place([x, y], angle).then(&self.scope.to_medium);
                self.enter(id, overlay, to_medium, kind == 0x01 || self.scope.secure);
            }
            _ => return Err(unknown_position("the overlay").into()),
        }
        Ok(())
    }

    /// The overlay with this ID, if it may be included here.
    fn overlay(&self, id: u16) -> Result<Overlay, Problem> {
        host_assigned(id, Check::OverlayId)?;
        let overlay =
            self.resources.overlays.get(id).ok_or_else(|| not_active(Check::OverlayMissing, id))?;
        // A page segment includes nothing, so all that is being replayed is overlays.
        if self.includes.iter().any(|include| include.id == id) {
            let found = format_args!("overlay X'{id:04X}' is included within itself");
            return Err(Check::OverlayCycle.raise(found, "any other overlay"));
        }
        if self.includes.len() >= MAX_OVERLAY_DEPTH {
            let found = format_args!("overlay X'{id:04X}' is nested too deeply");
            return Err(
                Check::OverlayDepth.raise(found, format_args!("{MAX_OVERLAY_DEPTH} levels"))
            );
        }
        Ok(overlay.clone())
    }

    fn enter(&mut self, id: u16, overlay: Overlay, to_medium: Transform, secure: bool) {
        let Overlay { logical_page, fonts, commands } = overlay;
        let scope = Scope { overlay: id, secure, ..Scope::new(logical_page, to_medium, fonts) };
        let outer = Some(std::mem::replace(&mut self.scope, scope));
        self.includes.push(Include { id, commands, cursor: 0, outer });
    }
}
