//! The fields that put a resource on a page or overlay.

use bcoca_core::{Angle, Color, Point};
use nom::bytes::complete::take;
use nom::number::complete::{be_u16, be_u32, u8};

use super::area::{self, AreaTriplets};
use super::fields::Field;
use super::id::Id;
use super::layout::{self, axes, offsets, token};
use super::measure::{self, Pair, UNSPECIFIED, Units};
use super::name::Name;
use super::resource::Kind;
use super::triplet::{self, fqn};
use crate::fault::{Fault, Faults};

/// Where an Include Object has its object type, and the two types that matter here.
pub(super) const OBJECT_TYPE: usize = 9;
pub(super) const PAGE_SEGMENT: u8 = 0x5F;
pub(super) const BAR_CODE: u8 = 0xEB;

/// An include of something that may hold bar codes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Include<'a> {
    pub(super) kind: Kind,
    pub(super) name: Name<'a>,
    /// In the units of the page or overlay.
    pub(super) origin: Pair,
    pub(super) angle: Angle,
    /// Those of an Include Object, which holds its own origin and angle.
    pub(super) overrides: Option<Overrides<'a>>,
}

impl<'a> Include<'a> {
    /// Reads an Include Object, Include Page Overlay or Include Page Segment.
    pub(super) fn parse(field: &Field<'a>, faults: &mut Faults) -> Result<Self, Fault> {
        if field.id == Id::IOB {
            return Self::object(field, faults);
        }
        const LENGTH: usize = 14;
        let ((token, origin), rest) = field.parameters::<LENGTH, _>((token, offsets))?;
        let (kind, name, angle) = match (field.id, layout::read(rest, be_u16)) {
            (Id::IPO, Some(angle)) => {
                (Kind::Overlay, Name::of(field.data, LENGTH + 2), measure::angle(angle, field)?)
            }
            (Id::IPO, None) => (Kind::Overlay, Name(token), Angle::default()),
            _ => (Kind::Segment, Name(token), Angle::default()),
        };
        if !angle.is_right() {
            let degrees = angle.degrees();
            return Err(
                field.fault(format_args!("turns by {degrees} degrees, not 0, 90, 180 or 270"))
            );
        }
        Ok(Self { kind, name, origin, angle, overrides: None })
    }

    /// [Include Object (IOB)]
    fn object(field: &Field<'a>, faults: &mut Faults) -> Result<Self, Fault> {
        let overrides = Some(Overrides::parse(field, faults)?);
        let kind =
            if field.data[OBJECT_TYPE] == PAGE_SEGMENT { Kind::Segment } else { Kind::BarCode };
        let name = Name::of(field.data, Overrides::LENGTH);
        Ok(Self { kind, name, origin: [0, 0], angle: Angle::default(), overrides })
    }
}

/// False for an Include Object of an image, text or graphics.
#[inline]
pub(super) fn may_hold_bar_codes(field: &Field<'_>) -> bool {
    field.id != Id::IOB
        || matches!(field.data.get(OBJECT_TYPE), None | Some(&(PAGE_SEGMENT | BAR_CODE)))
}

/// [Include Page (IPG)]: a page of a document that is a resource.
#[derive(Debug, Clone, Copy)]
pub(super) struct PageInclude<'a> {
    pub(super) document: Name<'a>,
    pub(super) page: Name<'a>,
    /// How many pages come before it. If this is given, the page's name does not count.
    pub(super) index: Option<u32>,
}

impl<'a> PageInclude<'a> {
    pub(super) fn parse(field: &Field<'a>) -> Result<Self, Fault> {
        const LENGTH: usize = 17;
        let ((_name, _, _flags), triplets) =
            field.parameters::<LENGTH, _>((token, take(8_usize), u8))?;
        let document = triplet::find_name(triplets, fqn::DOCUMENT).map(Name);
        let index = triplet::find(triplets, triplet::OBJECT_OFFSET)
            .and_then(|it| layout::read(it, (u8, u8, be_u32)));
        Ok(Self {
            document: document.ok_or_else(|| field.fault("does not name its document"))?,
            page: Name::of(field.data, LENGTH),
            index: index.map(|(_object_type, _, offset)| offset),
        })
    }
}

/// What an Include Object replaces in each object that it includes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Overrides<'a> {
    origin: Pair,
    pub(super) angle: Option<Angle>,
    /// In inches, for each axis.
    content: [Option<f64>; 2],
    /// In inches.
    pub(super) size: Option<Point>,
    /// The color of the bars, not of the area.
    pub(super) color: Option<Color>,
    pub(super) reset: Option<bool>,
    pub(super) triplets: &'a [u8],
    /// Where the Include Object is, if it names a bar code object and not a page segment.
    pub(super) bar_code_include: Option<u64>,
}

impl<'a> Overrides<'a> {
    pub(super) const LENGTH: usize = 27;

    /// Those of an Include Object that changes nothing.
    pub(super) const NONE: Self = Self {
        origin: [UNSPECIFIED; 2],
        angle: None,
        content: [None; 2],
        size: None,
        color: None,
        reset: None,
        triplets: &[],
        bar_code_include: None,
    };

    fn parse(field: &Field<'a>, faults: &mut Faults) -> Result<Self, Fault> {
        const KEEP_ANGLE: u16 = 0xFFFF;
        let ((_name, _, object_type, origin, (x_axis, y_axis), content, reference), triplets) =
            field.parameters::<{ Overrides::LENGTH }, _>((
                token, u8, u8, offsets, axes, offsets, u8,
            ))?;
        let AreaTriplets { units, size, color, reset, .. } =
            AreaTriplets::parse(triplets, field, faults)?;
        let angle = (x_axis != KEEP_ANGLE).then(|| measure::angle(x_axis, field)).transpose()?;
        if let Some(angle) = angle.filter(|_| y_axis != KEEP_ANGLE) {
            area::check_y_axis(angle, y_axis, field, faults);
        }
        if reference != 0x01 {
            faults.push(area::unknown_reference(reference, "X'01'", field));
        }
        let inches = |pair| to_inches(pair, units, field);
        let Point { x, y } = inches(content.map(|it| if it == UNSPECIFIED { 0 } else { it }))?;
        Ok(Self {
            origin,
            angle,
            content: [
                (content[0] != UNSPECIFIED).then_some(x),
                (content[1] != UNSPECIFIED).then_some(y),
            ],
            size: size.map(inches).transpose()?,
            color,
            reset,
            triplets,
            bar_code_include: (object_type == BAR_CODE).then_some(field.offset),
        })
    }

    pub(super) fn origin(&self, own: Pair) -> Pair {
        [0, 1].map(
            |axis| if self.origin[axis] == UNSPECIFIED { own[axis] } else { self.origin[axis] },
        )
    }

    pub(super) fn content(&self, own: Point) -> Point {
        Point::new(self.content[0].unwrap_or(own.x), self.content[1].unwrap_or(own.y))
    }
}

fn to_inches(pair: Pair, units: Option<Units>, field: &Field<'_>) -> Result<Point, Fault> {
    match units {
        Some(units) => Ok(units.inches(pair)),
        None if pair == [0, 0] => Ok(Point::default()),
        None => Err(field.fault(
            "sets an area size or a content offset without a Measurement Units (X'4B') triplet",
        )),
    }
}
