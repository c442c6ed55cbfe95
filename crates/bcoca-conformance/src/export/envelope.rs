//! Writes a case as a page of MO:DCA or of IPDS.

use std::io;

use bcoca_core::Angle;
use bcoca_stream::{Placement, ipds, modca};

use crate::suite::Case;
use crate::vector::{Area, EnvironmentSetting, Surface};

/// What the two writers have in common. They write to memory, so each error is a refusal.
pub(super) trait Envelope {
    fn begin_page(&mut self, page: Surface) -> io::Result<()>;
    fn bar_code(&mut self, area: &Placement, bsd: &[u8], bsas: &[&[u8]]) -> io::Result<()>;
    fn end_page(&mut self) -> io::Result<()>;
}

macro_rules! envelope {
    ($writer:ty) => {
        impl Envelope for $writer {
            fn begin_page(&mut self, page: Surface) -> io::Result<()> {
                <$writer>::begin_page(self, page.width, page.height)
            }

            fn bar_code(&mut self, area: &Placement, bsd: &[u8], bsas: &[&[u8]]) -> io::Result<()> {
                <$writer>::bar_code(self, area, bsd, bsas)
            }

            fn end_page(&mut self) -> io::Result<()> {
                <$writer>::end_page(self)
            }
        }
    };
}

envelope!(modca::Writer<Vec<u8>>);
envelope!(ipds::Writer<Vec<u8>>);

/// Writes the case's page. If the case cannot be carried, or an `obstacle` is already known, the
/// page is blank, so that the numbers stay in step, and the reason is returned.
pub(super) fn write_page(
    writer: &mut impl Envelope,
    case: &Case,
    obstacle: Option<&str>,
) -> io::Result<Option<String>> {
    let Area { x, y, width, height, degrees } = case.environment.area;
    let area = Placement::new(x, y, width, height).with_angle(Angle::from_degrees(degrees));
    let reason = if let Err(refusal) = writer.begin_page(case.environment.page) {
        writer.begin_page(Surface::default())?;
        Some(refusal.to_string())
    } else if let Some(obstacle) = obstacle.or(beyond_the_writers(&case.environment)) {
        Some(obstacle.into())
    } else {
        let written = writer.bar_code(&area, &case.input.bsd.0, &case.input.bsas());
        written.err().map(|refusal| refusal.to_string())
    };
    writer.end_page()?;
    Ok(reason)
}

fn beyond_the_writers(environment: &EnvironmentSetting) -> Option<&'static str> {
    let needs = [
        (environment.offset != [0.0; 2], "it needs an offset of the presentation space"),
        (environment.overlay.is_some(), "it needs an overlay"),
        (environment.color.is_some(), "it needs a color override"),
        (environment.font.is_some(), "it needs a mapped font"),
    ];
    needs.into_iter().find_map(|(needed, reason)| needed.then_some(reason))
}
