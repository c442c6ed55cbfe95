//! Adds a new bar code to a page as an image, for a printer that lacks its symbology.

use std::io::{self, Read, Seek, Write};
use std::sync::Arc;

use bcoca_core::{Environment, Point, Rect};

use super::Artist;
use super::replacement::MAPPING;
use crate::modca::id::Id;
use crate::modca::measure;
use crate::modca::rewrite::{Error, Rewriter};
use crate::modca::writer::{MAX_DATA, object_area};
use crate::{Page, Placement};

impl Artist {
    /// As [`Rewriter::add_bar_code`], but adds an image of what that object would print. `images`
    /// are the files that a QR Code with Image calls for, by their local IDs.
    ///
    /// # Errors
    /// As that; and of the kind [`InvalidInput`](io::ErrorKind::InvalidInput), with a
    /// [`Reason`](super::Reason) inside, if the object cannot be drawn so.
    pub fn add_image(
        &mut self,
        rewriter: &mut Rewriter<'_, impl Read + Seek, impl Write>,
        page: &Page,
        area: &Placement,
        bsd: &[u8],
        bsas: &[&[u8]],
        images: &[(u16, Arc<[u8]>)],
    ) -> Result<(), Error> {
        rewriter.add(page, |scales, out| {
            let origin = Point::new(scales[0].round(area.x), scales[1].round(area.y));
            let mut alone = Page::new();
            let placed = alone.add_object(0);
            [bsd].iter().chain(bsas).for_each(|part| placed.push_part(0, part));
            placed.images = images.to_vec();
            placed.environment = Environment::default()
                .with_object_area(Rect::new(0.0, 0.0, area.width, area.height))
                .with_page(measure::placed_at(origin, area.angle), page.width(), page.height());
            self.develop(&mut alone);
            let picture = self.draw(&alone.objects()[0], Point::default());
            let picture =
                picture.map_err(|why| io::Error::new(io::ErrorKind::InvalidInput, why))?;

            let id = |id| self.form.counterpart(id);
            out.field(id(Id::BBC), &[])?;
            out.field(Id::BOG, &[])?;
            object_area(area, scales, out)?;
            out.field(id(Id::MBC), &[&MAPPING])?;
            out.field(id(Id::BDD), &[&picture.descriptor])?;
            out.field(Id::EOG, &[])?;
            picture.data.chunks(MAX_DATA).try_for_each(|data| out.field(id(Id::BDA), &[data]))?;
            Ok(out.field(id(Id::EBC), &[])?)
        })
    }
}
