//! The bar code objects of inline resources. One is replaced only if one picture serves all uses.
//!
//! A few bytes can ask for a large picture, so none is kept. An object is drawn once to learn
//! whether it can be, and again when the copy reaches it.

mod edits;
mod survey;
mod typed;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Read};

use bcoca_core::{Color, Environment, JobFont, Rect, Symbol};

pub(super) use self::edits::Edits;
use self::typed::Key;
use super::artist::Artist;
use super::canvas;
use super::notice::{self, Notify};
use super::replacement::Replacement;
use super::{Notice, Options, Reason};
use crate::modca::resource::Kind;
use crate::modca::site::{Holder, Site};
use crate::parts::Parts;
use crate::{Page, PlacedObject, Reader};

#[derive(Default)]
pub(super) struct Resources {
    /// By the offset of their first fields.
    entries: BTreeMap<u64, Entry>,
    /// The resources whose objects must stay, whatever they are.
    barred: HashMap<Key, Reason>,
    /// The bar code resources that change their type.
    retyped: HashSet<Key>,
}

struct Entry {
    /// The resource that it is, or is in.
    owner: Key,
    /// Its BSD and BSAs.
    parts: Parts,
    /// Where it stands if no page uses it. `None` if its fields are not sound.
    alone: Option<(Environment, Site)>,
    /// Its first use.
    drawn: Option<Drawn>,
    /// The first selected page that needs it replaced.
    wanted_by: Option<u64>,
    is_wanted: bool,
    obstacle: Option<Reason>,
}

struct Drawn {
    look: Look,
    /// That of the first use, for which it is drawn.
    first: Setting,
    /// That of the latest use, which need not be looked at again.
    latest: Setting,
    was_selected: bool,
}

/// What a use gives an object from outside.
type Setting = (Environment, Option<JobFont>);

/// All that a use can change in an object.
struct Look {
    color: Option<Color>,
    extents: Vec<Rect>,
    /// The reduction follows the page's axes, so a use that is turned may have another.
    bar_reductions: Vec<[f64; 2]>,
}

impl Look {
    fn of(placed: &PlacedObject) -> Self {
        let color = placed.object.symbols().first().map(Symbol::color);
        let bar_reductions = placed.object.symbols().iter().map(Symbol::bar_reduction).collect();
        Self { color, bar_reductions, extents: canvas::extents(&placed.object).collect() }
    }

    /// Each use snaps to the pels of its own page, which may move a symbol by up to one.
    fn matches(&self, other: &Self, pel: f64) -> bool {
        const SLACK: f64 = 1e-6;
        let is_alike = |(a, b): (&Rect, &Rect)| {
            (a.x - b.x).abs().max((a.y - b.y).abs()) < pel + SLACK
                && (a.width - b.width).abs().max((a.height - b.height).abs()) < pel / 2.0
        };
        self.color == other.color
            && self.bar_reductions == other.bar_reductions
            && self.extents.len() == other.extents.len()
            && self.extents.iter().zip(&other.extents).all(is_alike)
    }
}

/// Where an object is used.
#[derive(Clone, Copy)]
struct Use<'a> {
    placed: &'a PlacedObject,
    page: Option<u64>,
    is_selected: bool,
}

impl Entry {
    fn has_seen(&self, placed: &PlacedObject, is_selected: bool) -> bool {
        let is_same = |it: &Drawn| it.latest.0 == placed.environment && it.latest.1 == placed.font;
        !matches!(placed.site.holder, Holder::File)
            && self.drawn.as_ref().is_some_and(|it| is_same(it) && it.was_selected >= is_selected)
    }

    fn add(&mut self, used: Use<'_>, artist: &mut Artist, notify: &mut Notify<'_>) {
        let Use { placed, page, is_selected } = used;
        let is_reported = self.drawn.as_ref().is_some_and(|drawn| drawn.was_selected);
        let ends_first = placed.object.is_terminated() && self.obstacle != Some(Reason::Terminated);
        if is_selected && !self.is_wanted && artist.is_wanted(placed) {
            (self.is_wanted, self.wanted_by) = (true, page);
        }
        if is_selected && (!is_reported || ends_first) {
            notice::exceptions(page, placed, notify);
        }
        let (look, setting) = (Look::of(placed), (placed.environment, placed.font.clone()));
        if placed.object.is_terminated() {
            self.obstacle = Some(Reason::Terminated);
        } else if matches!(placed.site.holder, Holder::File) && self.owner.kind == Kind::BarCode {
            self.obstacle.get_or_insert(Reason::External);
        }
        if let Some(drawn) = &mut self.drawn {
            (drawn.latest, drawn.was_selected) = (setting, is_reported || is_selected);
            if !drawn.look.matches(&look, artist.pel()) {
                self.obstacle.get_or_insert(Reason::Varies);
            }
        } else {
            self.obstacle = self.obstacle.or_else(|| artist.replace_resource(placed).err());
            self.drawn = Some(Drawn {
                look,
                first: setting.clone(),
                latest: setting,
                was_selected: is_selected,
            });
        }
    }

    /// No page of this file uses it, but a form map or a later job may.
    fn add_alone(&mut self, offset: u64, artist: &mut Artist, notify: &mut Notify<'_>) {
        let Some((environment, site)) = self.alone else {
            self.is_wanted = true;
            return;
        };
        let mut page = self.develop(offset, &(environment, None), artist);
        let placed = &mut page.objects_mut()[0];
        placed.site = site;
        self.add(Use { placed, page: None, is_selected: true }, artist, notify);
    }

    /// A page that has only this object.
    fn develop(&self, offset: u64, setting: &Setting, artist: &mut Artist) -> Page {
        let mut page = Page::new();
        let placed = page.add_object(offset);
        placed.parts.copy_from(&self.parts);
        (placed.environment, placed.font) = setting.clone();
        artist.develop(&mut page);
        page
    }
}

impl Resources {
    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether an object stands in its page, and so is none of these.
    pub(super) fn is_of_page(&self, placed: &PlacedObject) -> bool {
        matches!(placed.site.holder, Holder::Page { .. })
            && !self.entries.contains_key(&placed.offset())
    }

    /// Looks at each use that a page makes of the objects.
    pub(super) fn follow_uses(
        &mut self,
        reader: &mut Reader<impl Read>,
        options: &Options,
        artist: &mut Artist,
        notify: &mut Notify<'_>,
    ) -> io::Result<()> {
        while let Some(page) = reader.next_page()? {
            let number = (!page.is_trailer()).then_some(page.number());
            // What prints after the last page belongs to a selection that has no end before it.
            let is_selected = options.pages.contains(&number.unwrap_or(page.number() + 1));
            let is_new = |placed: &PlacedObject| {
                let entry = self.entries.get(&placed.offset()).filter(|_| placed.source.is_none());
                entry.is_some_and(|entry| !entry.has_seen(placed, is_selected))
            };
            if !page.all_objects().any(is_new) {
                continue;
            }
            artist.develop(page);
            for placed in page.all_objects().filter(|placed| placed.source.is_none()) {
                let entry = self.entries.get_mut(&placed.offset());
                if let Some(entry) = entry.filter(|entry| !entry.has_seen(placed, is_selected)) {
                    entry.add(Use { placed, page: number, is_selected }, artist, notify);
                }
            }
        }
        Ok(())
    }

    /// Decides on each object, and reports those that are left.
    pub(super) fn settle(
        &mut self,
        options: &Options,
        artist: &mut Artist,
        notify: &mut Notify<'_>,
    ) {
        for (&offset, entry) in &mut self.entries {
            if entry.drawn.is_none() && options.pages == Options::ALL_PAGES {
                entry.add_alone(offset, artist, notify);
            }
            // An include names its type, so bar code resources of one name change it together.
            if entry.owner.kind == Kind::BarCode {
                if entry.obstacle.is_some() || entry.drawn.is_none() {
                    self.barred.entry(entry.owner.clone()).or_insert(Reason::Name);
                } else if entry.is_wanted {
                    self.retyped.insert(entry.owner.clone());
                }
            }
        }
        self.retyped.retain(|key| !self.barred.contains_key(key));
        for (&offset, entry) in &mut self.entries {
            entry.is_wanted |= self.retyped.contains(&entry.owner);
            entry.obstacle = entry.obstacle.or(self.barred.get(&entry.owner).copied());
            if let Some(reason) = entry.obstacle.filter(|_| entry.is_wanted) {
                notify(Notice::left(entry.wanted_by, offset, reason));
            }
        }
    }

    /// The replacement of the object at `offset`, if it gets one.
    fn replacement(&self, offset: u64, artist: &mut Artist) -> Option<Replacement> {
        let entry = self.entries.get(&offset).filter(|it| it.is_wanted && it.obstacle.is_none())?;
        let page = entry.develop(offset, &entry.drawn.as_ref()?.first, artist);
        artist.replace_resource(&page.objects()[0]).ok()
    }
}
