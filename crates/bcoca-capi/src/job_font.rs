//! The font that a print job maps for the HRI.

use bcoca::{CharacterMetrics, JobFont, Object};

use crate::buffer::items;
use crate::status::{Error, Status, act, required, value};

/// How much room a character takes, in ems.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Character {
    /// Its Unicode value.
    pub unicode: u32,
    /// How far it moves the next character on.
    pub advance: f64,
    /// How far its ink reaches above the base line. With `descent`, 0 if that is not known.
    pub ascent: f64,
    /// How far its ink reaches below the base line.
    pub descent: f64,
    /// Where its ink starts along the base line.
    pub ink_start: f64,
    /// How wide its ink is; 0 if that is not known.
    pub ink_width: f64,
}

/// A font of which only the measures are known. The HRI is centered and checked by those, and drawn
/// with resident characters that are fitted to them.
///
/// # Safety
/// `characters` holds `count` items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_job_font_from_metrics(
    characters: *const Character,
    count: usize,
) -> Option<Box<JobFont>> {
    value(|| {
        // SAFETY: the caller vouches for the array.
        let characters = unsafe { items(characters, count, "characters") }?;
        let metrics = characters.iter().filter_map(|it| {
            let metrics = CharacterMetrics::new(it.advance).with_heights(it.ascent, it.descent);
            Some((char::from_u32(it.unicode)?, metrics.with_ink_width(it.ink_start, it.ink_width)))
        });
        Ok(Some(Box::new(JobFont::from_metrics(metrics))))
    })
}

/// The font in a TrueType or OpenType file, whose outlines the HRI is drawn with. `index` chooses
/// among the fonts of a collection, and is otherwise 0.
///
/// # Safety
/// `file` holds `length` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bcoca_job_font_from_file(
    file: *const u8,
    length: usize,
    index: u32,
) -> Option<Box<JobFont>> {
    value(|| {
        // SAFETY: the caller vouches for the bytes.
        let font = JobFont::from_file(unsafe { items(file, length, "file") }?, index);
        Ok(Some(Box::new(font.map_err(|error| Error::new(Status::InvalidArgument, error))?)))
    })
}

/// Frees a font. The objects that it was given to stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_job_font_free(font: Option<Box<JobFont>>) {
    drop(font);
}

/// Supplies the font that the environment maps, for the symbols that are developed from now on.
/// Call it after bcoca_processor_begin(), which forgets it.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_object_set_font(
    object: Option<&mut Object>,
    font: Option<&JobFont>,
) -> Status {
    act(object, |object| required(font, "font").map(|font| object.set_font(font)))
}

#[cfg(test)]
mod tests {
    use bcoca::{Bsd, Environment, Mark, Processor};

    use super::*;

    #[test]
    fn a_supplied_font_gives_the_hri_its_width() {
        const FILE: &[u8] = include_bytes!("../../bcoca-core/fonts/OCRB.otf");
        let (ascent, descent, ink_start, ink_width) = (0.0, 0.0, 0.0, 0.0);
        let one = Character { unicode: 0x31, advance: 0.25, ascent, descent, ink_start, ink_width };
        // SAFETY: each length is that of its array.
        let [measured, drawn, neither] = unsafe {
            [
                bcoca_job_font_from_metrics(&one, 1),
                bcoca_job_font_from_file(FILE.as_ptr(), FILE.len(), 0),
                bcoca_job_font_from_file(FILE.as_ptr(), 10, 0),
            ]
        };
        assert!(neither.is_none());
        let (mut processor, mut object, mut bsd) =
            (Processor::default(), Object::new(), Bsd::new(1, 1));
        bsd.font_id = 1;
        // At 50 points, an em is 1000 L-units.
        let environment = Environment::default().with_mapped_font(Some(50.0));
        for (font, width) in [(measured, 250.0), (drawn, 723.0)] {
            processor.begin(&bsd.to_bytes(), &environment, &mut object).unwrap();
            assert_eq!(bcoca_object_set_font(Some(&mut object), font.as_deref()), Status::Ok);
            bcoca_job_font_free(font);
            let symbol = processor.develop(&[0, 2, 0, 2, 0, 0xF1], &mut object).unwrap();
            assert!(
                matches!(symbol.marks().last(), Some(Mark::Text(it)) if it.width.round() == width)
            );
        }
    }
}
