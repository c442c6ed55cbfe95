//! The page that the caller is deciding about.

use super::press::{Addition, Press};
use super::{Cause, Position, Stamp};
use crate::stream::{Page, PlacedObject};
use crate::{Angle, Point};

/// A page, and the changes that are to be made to it.
#[derive(Debug)]
pub struct OpenPage<'a> {
    pub(super) page: &'a Page,
    pub(super) position: Position,
    pub(super) press: &'a mut Press,
    pub(super) removals: Vec<&'a PlacedObject>,
    pub(super) additions: Vec<Addition>,
}

impl<'a> OpenPage<'a> {
    /// The page as the input has it, with its TLEs and its developed bar code objects.
    pub fn page(&self) -> &'a Page {
        self.page
    }

    /// Where it stands in its piece and in the job.
    pub fn position(&self) -> Position {
        self.position
    }

    /// Adds a symbol. `data` is text as `bcoca make` takes it. `at` is the top left corner of the
    /// bars as they lie on the page, after any rotation, in inches.
    ///
    /// # Errors
    /// If the symbology refuses the data or a setting, or the symbol would lie off the page or on
    /// another new one. Nothing is added then.
    pub fn add(&mut self, stamp: &Stamp, data: &str, at: Point) -> Result<(), Cause> {
        self.add_turned(stamp, data, at, stamp.settings.rotation())
    }

    pub(super) fn add_turned(
        &mut self,
        stamp: &Stamp,
        data: &str,
        at: Point,
        angle: Angle,
    ) -> Result<(), Cause> {
        let addition = self.press.set(self.page, stamp, data, (at, angle));
        let checked = addition.and_then(|addition| {
            match self.additions.iter().any(|other| addition.covers(other)) {
                true => Err("it would lie on another new symbol".into()),
                false => Ok(addition),
            }
        });
        let name = stamp.symbology.name();
        self.additions.push(checked.map_err(|why| format!("cannot stamp {name} {data:?}: {why}"))?);
        Ok(())
    }

    /// Removes one of the page's objects, with all its symbols. Returns `false` if the object lies
    /// in a shared resource: it then stays, and a [`Notice`](super::Notice) says so.
    pub fn remove(&mut self, object: &'a PlacedObject) -> bool {
        self.removals.push(object);
        !object.is_shared()
    }
}
