//! The picture formats, and a scene as a whole file in each.

use std::io::Cursor;
use std::path::Path;

use anyhow::Result;
use bcoca::render::{PdfPage, PdfWriter, Scene, TiffPage, TiffWriter, write_png, write_svg};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Png,
    Svg,
    Pdf,
    Tiff,
}

/// A path's extension in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl Format {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match &*extension(path) {
            "png" => Some(Self::Png),
            "svg" => Some(Self::Svg),
            "pdf" => Some(Self::Pdf),
            "tif" | "tiff" => Some(Self::Tiff),
            _ => None,
        }
    }

    /// A file of one page.
    pub(crate) fn file(self, scene: &Scene<'_>, dpi: u16) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match self {
            Self::Png => write_png(scene, dpi, &mut bytes)?,
            Self::Svg => write_svg(scene, &mut bytes)?,
            Self::Pdf => {
                let mut writer = PdfWriter::new(&mut bytes);
                writer.add_page(PdfPage::new(scene)?)?;
                writer.finish()?;
            }
            Self::Tiff => {
                let mut writer = TiffWriter::new(Cursor::new(&mut bytes));
                writer.add_page(TiffPage::new(scene, dpi)?)?;
                writer.finish()?;
            }
        }
        Ok(bytes)
    }
}
