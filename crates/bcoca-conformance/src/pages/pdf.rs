//! The pages of a PDF file, rasterized by hayro.

use std::fs;
use std::path::Path;

use anyhow::{Result, anyhow};
use bcoca_core::Rect;
use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_syntax::object::Object;
use hayro::hayro_syntax::object::dict::keys::{HEIGHT, WIDTH};
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings, render_into};

use super::{admit_bytes, admit_pels};
use crate::picture::{Picture, Samples};

const POINTS_PER_INCH: f64 = 72.0;
/// The resolutions to choose from. The first that gives a module enough pels is taken.
const RESOLUTIONS: [f64; 3] = [600.0, 1200.0, 2400.0];
const PELS_IN_A_MODULE: f64 = 3.5;
/// Rather than pass either of these, the resolution is lowered.
const MOST_PELS: f64 = 80e6;
const LONGEST_SIDE: f64 = 60_000.0;

pub(crate) struct Document(Pdf);

impl Document {
    /// The document, and how many pages it has.
    pub(super) fn open(path: &Path) -> Result<(Self, usize)> {
        admit_bytes(fs::metadata(path)?.len())?;
        let pdf = Pdf::new(fs::read(path)?).map_err(|error| match error {
            LoadPdfError::Decryption(_) => anyhow!("it is encrypted"),
            LoadPdfError::Invalid => anyhow!("it is not a sound PDF file"),
        })?;
        // hayro decodes an image whole, however little of it shows.
        for object in pdf.objects() {
            if let Object::Stream(stream) = object
                && let (Some(width), Some(height)) =
                    (stream.dict().get::<f64>(WIDTH), stream.dict().get::<f64>(HEIGHT))
            {
                admit_pels(width as u32, height as u32)?;
            }
        }
        let pages = pdf.pages().len();
        Ok((Self(pdf), pages))
    }

    /// Rasterizes a part of a page. It and the `finest` module's width are in inches.
    pub(super) fn rasterize(&self, index: usize, part: Rect, finest: f64) -> Result<Picture> {
        let page = &self.0.pages()[index];
        let (width, height) = page.render_dimensions();
        let [right, bottom] = [width, height].map(|points| f64::from(points) / POINTS_PER_INCH);
        let (left, top) = (part.x.max(0.0), part.y.max(0.0));
        let inches = [part.right().min(right) - left, part.bottom().min(bottom) - top];
        let [across, down] = inches.map(|side| side.max(0.01));

        let fine_enough = RESOLUTIONS.into_iter().find(|dpi| dpi * finest >= PELS_IN_A_MODULE);
        let affordable = (MOST_PELS / (across * down)).sqrt().min(LONGEST_SIDE / across.max(down));
        let dpi = fine_enough.unwrap_or(RESOLUTIONS[2]).min(affordable);
        let corner = [left, top].map(|edge| (edge * dpi).floor());
        let [columns, rows] = [across, down].map(|side| (side * dpi).ceil() as u16 + 1);

        let transform = Affine::translate((-corner[0], -corner[1]))
            * Affine::scale(dpi / POINTS_PER_INCH)
            * page.initial_transform(true).to_kurbo();
        let mut context = RenderContext::new(columns, rows);
        let (cache, interpreter) = (RenderCache::new(), InterpreterSettings::default());
        render_into(
            page,
            &cache,
            &interpreter,
            &RenderSettings::default(),
            &mut context,
            transform,
        );
        context.flush();
        let mut pixmap = Pixmap::new(columns, rows);
        let on_white =
            RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
        context.render_with(&mut pixmap, &mut Resources::default(), on_white);

        let data = pixmap.data_as_u8_slice().to_vec();
        let mut picture = Picture::new([columns.into(), rows.into()], Samples::Rgba, data)?;
        (picture.resolution, picture.corner) = ([dpi; 2], corner);
        Ok(picture)
    }
}
