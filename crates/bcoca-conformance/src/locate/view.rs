//! A picture as one symbol sees it: turned upright, with its colors reduced to ink and ground.

use std::ops::Range;

use bcoca_core::{Point, Rect, Transform};

use super::percentile;
use crate::picture::{Picture, Rgb};

/// The weights of red, green and blue that may tell ink from ground. The first is luma.
const CHANNELS: [[f64; 3]; 4] =
    [[0.299, 0.587, 0.114], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// Of the contrast that the job asks for, the share below which there is only ground.
const FAINTEST: f64 = 0.3;
/// The least difference of two levels, of 255, that counts as a contrast.
const LEAST_CONTRAST: f64 = 12.0;

/// The colors that the job gives a symbol and what lies beneath it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Colors {
    pub(crate) ink: Rgb,
    pub(crate) ground: Rgb,
}

impl Colors {
    pub(crate) const BLACK_ON_WHITE: Self = Self { ink: [0; 3], ground: [255; 3] };
    pub(crate) const WHITE_ON_BLACK: Self = Self { ink: [255; 3], ground: [0; 3] };

    pub(crate) fn have_contrast(self) -> bool {
        (0..3).any(|i| f64::from(self.ink[i].abs_diff(self.ground[i])) >= LEAST_CONTRAST)
    }
}

/// A bar on a scan line, from one edge to the other.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub(super) start: f64,
    pub(super) end: f64,
}

impl Span {
    pub(super) fn width(self) -> f64 {
        self.end - self.start
    }

    pub(super) fn center(self) -> f64 {
        self.start.midpoint(self.end)
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Axis {
    X,
    Y,
}

/// Lengths are pels, and X runs along the symbol's rows. The origin is the corner of a pel next to
/// the symbol's, so at a right angle the pels of the view are those of the picture.
#[derive(Debug, Clone, Copy)]
pub(crate) struct View<'a> {
    picture: &'a Picture,
    /// Pels in an inch.
    pub(crate) resolution: f64,
    /// Where the job puts the symbol's top left corner. It is within a pel of the origin.
    pub(crate) corner: Point,
    /// In the picture: the origin, and a step along each axis.
    origin: Point,
    axes: [Point; 2],
    channel: [f64; 3],
    ground: f64,
    ink: f64,
}

impl<'a> View<'a> {
    /// `to_page` takes inches from the symbol's corner to inches on the page. The levels of ink and
    /// ground are measured where a symbol of `inches` would be, or else are those of `colors`.
    pub(crate) fn new(
        picture: &'a Picture,
        to_page: &Transform,
        inches: [f64; 2],
        colors: Colors,
    ) -> Self {
        let ([across, down], [a, b, c, d, x, y]) = (picture.resolution, to_page.matrix());
        let resolution = across.max(down);
        let axes = [(a, b), (c, d)]
            .map(|(x, y)| Point::new(x * across / resolution, y * down / resolution));
        let exact = Point::new(x * across - picture.corner[0], y * down - picture.corner[1]);
        let origin = Point::new(exact.x.round(), exact.y.round());
        let (dx, dy) = (exact.x - origin.x, exact.y - origin.y);
        let corner = Point::new(a * dx + b * dy, c * dx + d * dy);
        let (channel, ground, ink) = (CHANNELS[0], 0.0, 0.0);
        let view = Self { picture, resolution, corner, origin, axes, channel, ground, ink };
        view.with_levels(view.rect(Rect::new(0.0, 0.0, inches[0], inches[1])), colors)
    }

    fn with_levels(self, place: Rect, colors: Colors) -> Self {
        let contrast = |channel| level(colors.ink, channel) - level(colors.ground, channel);
        // Luma serves unless the two colors are nearly alike in it, or the picture is gray.
        let pels: Vec<_> = spread(place).filter_map(|(x, y)| self.pel(x, y)).collect();
        let is_gray = pels.iter().all(|&[r, g, b]| r == g && g == b);
        let is_better = |it: &[f64; 3]| contrast(*it).abs() > 2.0 * contrast(CHANNELS[0]).abs();
        let channel = CHANNELS.into_iter().find(|it| !is_gray && is_better(it));
        let channel = channel.unwrap_or(CHANNELS[0]);

        let levels = || pels.iter().map(|&pel| level(pel, channel));
        let least = (FAINTEST * contrast(channel).abs()).max(LEAST_CONTRAST);
        let measured = percentile(levels(), 0.03).zip(percentile(levels(), 0.97));
        let (ink, ground) = match measured.filter(|(low, high)| high - low >= least) {
            Some((low, high)) if contrast(channel) < 0.0 => (low, high),
            Some((low, high)) => (high, low),
            None => {
                let ground = level(colors.ground, channel);
                (ground + contrast(channel).abs().max(least).copysign(contrast(channel)), ground)
            }
        };
        Self { channel, ground, ink, ..self }
    }

    /// A rectangle in inches from the symbol's corner, in pels.
    pub(crate) fn rect(&self, inches: Rect) -> Rect {
        let corner = Transform::translation(self.corner.x, self.corner.y);
        Transform::scaling(self.resolution).then(&corner).bounds(&inches)
    }

    /// A point of the view, in inches from the symbol's corner.
    pub(crate) fn inches(&self, x: f64, y: f64) -> Point {
        Point::new((x - self.corner.x) / self.resolution, (y - self.corner.y) / self.resolution)
    }

    #[inline]
    fn in_picture(&self, x: f64, y: f64) -> (f64, f64) {
        let [across, down] = self.axes;
        (self.origin.x + x * across.x + y * down.x, self.origin.y + x * across.y + y * down.y)
    }

    /// The color of the pel that holds a point.
    #[inline]
    fn pel(&self, x: f64, y: f64) -> Option<Rgb> {
        let (x, y) = self.in_picture(x, y);
        self.picture.pel(floor(x), floor(y))
    }

    /// 0 for ground and 1 for ink. Beyond the picture there is ground.
    #[inline]
    fn share_of_ink(&self, pel: Option<Rgb>) -> f64 {
        pel.map_or(0.0, |pel| (level(pel, self.channel) - self.ground) / (self.ink - self.ground))
    }

    /// Whether the pel that holds a point is inked.
    #[inline]
    pub(crate) fn is_inked(&self, x: f64, y: f64) -> bool {
        self.share_of_ink(self.pel(x, y)) >= 0.5
    }

    /// The ink at a point, interpolated between the centers of the four pels around it.
    #[inline]
    pub(super) fn ink(&self, x: f64, y: f64) -> f64 {
        let (x, y) = self.in_picture(x, y);
        let (left, top) = (floor(x - 0.5), floor(y - 0.5));
        let (across, down) = (x - 0.5 - left as f64, y - 0.5 - top as f64);
        let at = |x, y, weight: f64| {
            if weight > 0.0 { weight * self.share_of_ink(self.picture.pel(x, y)) } else { 0.0 }
        };
        at(left, top, (1.0 - across) * (1.0 - down))
            + at(left + 1, top, across * (1.0 - down))
            + at(left, top + 1, (1.0 - across) * down)
            + at(left + 1, top + 1, across * down)
    }

    #[inline]
    pub(super) fn is_dark(&self, x: f64, y: f64) -> bool {
        self.ink(x, y) >= 0.5
    }

    /// The share of a rectangle that is inked.
    pub(crate) fn coverage(&self, place: Rect) -> f64 {
        super::mean(spread(place).map(|(x, y)| self.is_inked(x, y).into())).unwrap_or(0.0)
    }

    pub(crate) fn is_white(&self, place: Rect) -> bool {
        spread(place).filter_map(|(x, y)| self.pel(x, y)).all(|pel| pel == [u8::MAX; 3])
    }

    /// The bars that lie wholly on a line along `axis`, with their edges to a fraction of a pel.
    pub(super) fn scan(&self, axis: Axis, line: f64, range: Range<f64>) -> Vec<Span> {
        let line = line.floor() + 0.5;
        let ink = |at| match axis {
            Axis::X => self.ink(at, line),
            Axis::Y => self.ink(line, at),
        };
        let (mut bars, mut start) = (Vec::new(), None);
        let mut before = ink(range.start.floor() - 0.5);
        for pel in floor(range.start)..=floor(range.end) {
            let center = pel as f64 + 0.5;
            let here = ink(center);
            if (here >= 0.5) != (before >= 0.5) {
                let edge = center - (here - 0.5) / (here - before);
                if here >= 0.5 {
                    start = Some(edge);
                } else if let Some(start) = start {
                    bars.push(Span { start, end: edge });
                }
            }
            before = here;
        }
        bars
    }
}

pub(crate) fn widened(rect: Rect, across: f64, down: f64) -> Rect {
    Rect::new(rect.x - across, rect.y - down, rect.width + 2.0 * across, rect.height + 2.0 * down)
}

#[inline]
fn level([r, g, b]: Rgb, channel: [f64; 3]) -> f64 {
    f64::from(r) * channel[0] + f64::from(g) * channel[1] + f64::from(b) * channel[2]
}

/// Much faster than `f64::floor` on a processor that is not known to have an instruction for it.
#[inline]
fn floor(value: f64) -> i64 {
    let truncated = value as i64;
    truncated - i64::from(truncated as f64 > value)
}

/// Points all over a rectangle. Steps of the golden ratio keep them out of time with any bars.
fn spread(place: Rect) -> impl Iterator<Item = (f64, f64)> {
    const POINTS: u16 = 1000;
    const GOLDEN: f64 = 0.618_033_988_749_895;
    (0..POINTS).map(f64::from).map(move |index| {
        let (across, down) = ((index + 0.5) / f64::from(POINTS), (index * GOLDEN).fract());
        (place.x + across * place.width, place.y + down * place.height)
    })
}
