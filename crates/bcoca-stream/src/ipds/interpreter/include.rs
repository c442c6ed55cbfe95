//! Replays overlays and page segments, a command at a time (chapters 12 and 13).

use std::sync::Arc;

use bcoca_core::{Angle, Transform};
use nom::combinator::opt;
use nom::number::complete::{be_i24, be_u16, u8};

use super::home::not_active;
use super::{Interpreter, Scope, Step};
use crate::Fault;
use crate::ipds::catalog::action;
use crate::ipds::check::{Check, Problem};
use crate::ipds::command::{Command, fixed, leading, wrong_length};
use crate::ipds::control::unknown_position;
use crate::ipds::equivalences::host_assigned;
use crate::ipds::logical_page::{offset, right_angle};
use crate::ipds::resources::{Commands, Kind, Overlay, Resource};
use crate::limits::{INCLUDE_DEPTH, Load};
use crate::sheet::Layer;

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
    #[inline]
    pub(in crate::ipds) fn next_included(&mut self) -> Option<Included> {
        if self.includes.is_empty() && self.medium_overlays.is_empty() {
            return None;
        }
        self.replay_next()
    }

    fn replay_next(&mut self) -> Option<Included> {
        loop {
            let Some(include) = self.includes.last_mut() else {
                self.page.set_layer(Layer::Page);
                let (layer, id) = self.medium_overlays.pop_front()?;
                let step = self.include_medium_overlay(layer, id);
                self.settle(step);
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
        self.weigh(Load { bytes: command.bytes().len(), ..Load::default() })?;
        command.known_code().map_or(Ok(()), |code| self.present(code, command))
    }

    /// It lies at the medium's origin, whatever the page's place.
    fn include_medium_overlay(&mut self, layer: Layer, id: u16) -> Step {
        if let Some(overlay) = self.overlay(id)? {
            self.page.set_layer(layer);
            self.enter(id, overlay, Transform::IDENTITY, false);
            self.scope.is_on_medium = true;
        }
        Ok(())
    }

    pub(super) fn include_segment(&mut self, data: &[u8]) -> Step {
        let found = self.segment(data);
        if !matches!(found, Ok(Some(_))) {
            // Text in a segment moves the position, so without the segment that is not known.
            self.scope.text.lose_position();
        }
        self.includes.extend(found?);
        Ok(())
    }

    fn segment(&mut self, data: &[u8]) -> Result<Option<Include>, Problem> {
        let id = host_assigned(u16::from_be_bytes(*fixed(data)?), Check::SegmentId)?;
        Ok(match self.resource(Kind::Segment, id)? {
            Resource::Segment(commands) => Some(Include { id, commands, cursor: 0, outer: None }),
            _ => None,
        })
    }

    /// The overlay or page segment with this ID. One that a capture lacks is noted.
    fn resource(&mut self, kind: Kind, id: u16) -> Result<Resource, Problem> {
        let resource = self.resources.get(kind, id).cloned().ok_or_else(|| not_active(kind, id))?;
        if let Resource::Unseen(_) = resource {
            let message = format_args!("{kind} X'{id:04X}' is resident in the printer");
            let note = Fault::new(self.current.offset, message);
            self.faults.note(note.so("any bar codes in it are not checked"));
        }
        Ok(resource)
    }

    pub(super) fn include_overlay(&mut self, data: &[u8]) -> Step {
        /// In place of an offset, it stands for that coordinate of the current text position.
        const CURRENT_POSITION: i16 = -1;
        if !matches!(data.len(), 10 | 12) {
            return Err(wrong_length(data, "10 or 12").into());
        }
        let (_, (id, kind, x, _use, y, orientation)) =
            leading(data, (be_u16, u8, be_i24, u8, be_i24, opt(be_u16)))?;
        // Table 64 counts a secure overlay that cannot be found as a fault within it.
        let is_secure = kind == 0x01;
        let action_code = if is_secure { action::SECURE_OVERLAY } else { action::DATA_STREAM };
        let found = self.overlay(id).map_err(|problem| Problem { action_code, ..problem });
        let Some(overlay) = found? else { return Ok(()) };
        if kind > 0x01 {
            return Err(Check::OverlayParameter
                .reject("the overlay type", kind, "X'00' or X'01' (secure)")
                .into());
        }
        let angle = orientation
            .map_or(Ok(Angle::default()), |code| right_angle(code, Check::OverlayOrientation))?;
        let coordinate = |units, current| {
            let units = offset(units, Check::OverlayParameter)?;
            Ok::<_, Problem>(if units == CURRENT_POSITION {
                current
            } else {
                Some(f64::from(units))
            })
        };
        let needs_position = [x, y].contains(&CURRENT_POSITION.into()) && overlay.commands.may_draw;
        let [current_x, current_y] =
            if needs_position { self.scope.text.position() } else { [None; 2] };
        match (coordinate(x, current_x)?, coordinate(y, current_y)?) {
            _ if !overlay.commands.may_draw => {}
            (Some(x), Some(y)) => {
                let to_medium =
                    self.scope.logical_page.place([x, y], angle).then(&self.scope.to_medium);
                self.enter(id, overlay, to_medium, is_secure || self.scope.secure);
            }
            _ => return Err(unknown_position("the overlay").into()),
        }
        Ok(())
    }

    /// The overlay with this ID, if it may be included here; `None` if its commands are not known.
    fn overlay(&mut self, id: u16) -> Result<Option<Overlay>, Problem> {
        host_assigned(id, Check::OverlayId)?;
        let Resource::Overlay(overlay) = self.resource(Kind::Overlay, id)? else { return Ok(None) };
        // A page segment includes nothing, so all that is being replayed is overlays.
        if self.includes.iter().any(|include| include.id == id) {
            let found = format_args!("overlay X'{id:04X}' is included within itself");
            return Err(Check::OverlayCycle.raise(found, "any other overlay"));
        }
        if self.includes.len() >= INCLUDE_DEPTH {
            let found = format_args!("overlay X'{id:04X}' is nested too deeply");
            return Err(Check::OverlayDepth.raise(found, format_args!("{INCLUDE_DEPTH} levels")));
        }
        Ok(Some(overlay))
    }

    fn enter(&mut self, id: u16, overlay: Overlay, to_medium: Transform, secure: bool) {
        let Overlay { logical_page, fonts, commands } = overlay;
        let (is_on_medium, scope) =
            (self.scope.is_on_medium, Scope::new(logical_page, to_medium, fonts));
        let scope = Scope { overlay: id, secure, is_on_medium, ..scope };
        let outer = Some(std::mem::replace(&mut self.scope, scope));
        self.includes.push(Include { id, commands, cursor: 0, outer });
    }
}
