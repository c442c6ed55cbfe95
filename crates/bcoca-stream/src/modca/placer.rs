//! Puts bar code objects on a page, following includes [Coordinate Systems].

mod medium;
mod object;
mod tally;

use std::fmt::Arguments;
use std::ptr;
use std::sync::Arc;

use bcoca_core::{Device, Point, Transform};
pub(super) use tally::Tally;

use super::environment::ActiveEnvironment;
use super::fields::Field;
use super::id::Id;
use super::include::{Include, Overrides, PageInclude};
use super::library::Library;
use super::limits;
use super::measure::{self, UNSPECIFIED};
use super::resource::{Body, Group, Kind, Member, Resource};
use crate::Page;
use crate::fault::{Fault, FaultKind, Faults};
use crate::surroundings::Plane;

const LEFT_OUT: &str = "any bar codes in it are left out";

/// The surroundings in which an object or an include stands.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame<'a> {
    /// That of the page or overlay.
    environment: &'a ActiveEnvironment,
    /// From the overlay to the page, if it is on one.
    overlay: Option<Transform>,
    /// The point of an Include Page Segment, in inches.
    segment_origin: Point,
    in_hard_segment: bool,
    overrides: Option<&'a Overrides<'a>>,
    /// The resource file that it is in.
    source: Option<&'a Arc<str>>,
    /// The group that it is in, and the frame that included that.
    within: Option<(&'a Group, &'a Frame<'a>)>,
}

impl<'a> Frame<'a> {
    #[inline]
    pub(super) fn page(environment: &'a ActiveEnvironment) -> Self {
        Self {
            environment,
            overlay: None,
            segment_origin: Point::default(),
            in_hard_segment: false,
            overrides: None,
            source: None,
            within: None,
        }
    }

    fn overlay(group: &'a Group, to_page: Transform) -> Self {
        Self { overlay: Some(to_page), ..Self::page(&group.environment) }
    }

    #[inline]
    fn to_page(self, inner: Transform) -> Transform {
        self.overlay.map_or(inner, |overlay| inner.then(&overlay))
    }

    /// The groups that it is in, from the innermost.
    fn groups(&self) -> impl Iterator<Item = &Group> {
        std::iter::successors(self.within, |(_, outer)| outer.within).map(|(group, _)| group)
    }
}

/// Fills one page.
pub(super) struct Placer<'a> {
    pub(super) page: &'a mut Page,
    pub(super) library: &'a mut Library,
    pub(super) faults: &'a mut Faults,
    device: &'a Device,
    pub(super) tally: Tally,
    /// What bounds the objects besides their page, if a medium map describes it.
    medium: Option<Plane>,
}

impl<'a> Placer<'a> {
    #[inline]
    pub(super) fn new(
        page: &'a mut Page,
        library: &'a mut Library,
        faults: &'a mut Faults,
        device: &'a Device,
    ) -> Self {
        Self { page, library, faults, device, tally: Tally::default(), medium: None }
    }

    /// Follows an Include Object, Include Page, Include Page Overlay or Include Page Segment.
    pub(super) fn include(&mut self, field: &Field<'_>, frame: &Frame<'_>) {
        if !self.tally.admit_include(field.offset, field.data.len(), self.faults) {
            return;
        }
        let followed = match field.id {
            Id::IPG => self.saved_page(field, |placer, document, page| {
                placer.enter(
                    document,
                    page,
                    Frame::overlay(page, Transform::IDENTITY),
                    frame,
                    field.offset,
                )
            }),
            _ => Include::parse(field, self.faults).and_then(|it| self.follow(&it, field, frame)),
        };
        self.report(followed);
    }

    fn follow(
        &mut self,
        include: &Include<'_>,
        field: &Field<'_>,
        outer: &Frame<'_>,
    ) -> Result<(), Fault> {
        let Some(surface) = outer.environment.surface.sound() else { return Ok(()) };
        let resource = self.library.find(include.kind, include.name, field.offset, self.faults)?;
        let Body::Group(group) = &resource.body else { return Ok(()) };
        let offset =
            surface.units.inches(include.origin.map(|it| if it == UNSPECIFIED { 0 } else { it }));
        let origin =
            Point::new(outer.segment_origin.x + offset.x, outer.segment_origin.y + offset.y);
        let inner = match (include.kind, &include.overrides) {
            (Kind::Overlay, _) => {
                Frame::overlay(group, outer.to_page(measure::placed_at(origin, include.angle)))
            }
            (_, Some(overrides)) => {
                Frame { overrides: Some(overrides), in_hard_segment: false, ..*outer }
            }
            (_, None) => Frame {
                segment_origin: origin,
                in_hard_segment: outer.environment.is_hard_segment(include.name.0),
                ..*outer
            },
        };
        let before = self.page.objects_mut().len();
        self.enter(&resource, group, inner, outer, field.offset)?;
        if include.origin.contains(&UNSPECIFIED) && self.page.objects_mut().len() > before {
            let fault =
                field.fault("has the retired offset X'FFFFFF', which stands for the text position");
            self.faults.push(fault.so("0 is used"));
        }
        Ok(())
    }

    /// Places the members of a group, which the field at `offset` includes.
    fn enter(
        &mut self,
        resource: &Resource,
        group: &Group,
        inner: Frame<'_>,
        outer: &Frame<'_>,
        offset: u64,
    ) -> Result<(), Fault> {
        let (kind, name, limit) = (resource.kind, &resource.name, limits::INCLUDE_DEPTH);
        let refuse = |why: Arguments<'_>| {
            Err(Fault::new(offset, format_args!("the {kind} {name:?} {why}")).at_limit())
        };
        if outer.groups().any(|open| ptr::eq(open, group)) {
            return refuse(format_args!("includes itself"));
        }
        if outer.groups().count() == limit {
            return refuse(format_args!("passes the limit of {limit} nested includes"));
        }
        let frame =
            Frame { source: resource.source.as_ref(), within: Some((group, outer)), ..inner };
        let outer_file = self.faults.enter_file(resource.source.clone());
        for member in &group.members {
            match member {
                _ if self.tally.is_exceeded() => break,
                Member::BarCode(bar_code) => self.bar_code(bar_code, &frame),
                &Member::Include { id, offset, ref data } => {
                    self.include(&Field { id, offset, data_offset: offset, data }, &frame);
                }
            }
        }
        self.faults.enter_file(outer_file);
        Ok(())
    }

    /// Finds the page that an Include Page names, and hands it on with its document.
    pub(super) fn saved_page(
        &mut self,
        field: &Field<'_>,
        place: impl FnOnce(&mut Self, &Resource, &Group) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let include = PageInclude::parse(field)?;
        let document =
            self.library.find(Kind::Document, include.document, field.offset, self.faults)?;
        let page = document.page(&include).ok_or_else(|| {
            field.fault("names a page that its document lacks").of_kind(FaultKind::Resource)
        })?;
        place(self, &document, page)
    }

    /// Makes a group the whole of the page. `environment` is its own, or one that stands in.
    pub(super) fn whole_page(
        &mut self,
        resource: &Resource,
        group: &Group,
        environment: &ActiveEnvironment,
    ) -> Result<(), Fault> {
        // As under an Include Object, a bar code object by itself needs no area of its own.
        let overrides = (resource.kind == Kind::BarCode).then_some(&Overrides::NONE);
        let frame = Frame { overrides, ..Frame::page(environment) };
        self.enter(resource, group, frame, &frame, 0)
    }

    pub(super) fn report(&mut self, included: Result<(), Fault>) {
        if let Err(fault) = included {
            self.faults.push(fault.so(LEFT_OUT));
        }
    }
}
