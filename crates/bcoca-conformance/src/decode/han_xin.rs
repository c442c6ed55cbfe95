//! Han Xin Code, by the project's own reader and rxing's error correction.

mod reader;

use rxing::common::reedsolomon::GenericGF;

use self::reader::Field;
use super::{Content, Reading, correct};
use crate::pattern::Pattern;

static NIBBLES: GenericGF = GenericGF::new(Field::Nibbles as i32, 16, 1);
static BYTES: GenericGF = GenericGF::new(Field::Bytes as i32, 256, 1);

pub(super) fn read(pattern: &Pattern) -> Option<Reading> {
    let mut errors = 0;
    let repair = |field, block: &mut [u32], check| {
        errors += correct(if field == Field::Nibbles { &NIBBLES } else { &BYTES }, block, check)?;
        Some(())
    };
    let symbol = reader::codewords(pattern.size()[0], |x, y| pattern.is_dark(x, y), repair)?;
    let content = reader::message(&symbol.data).map(|message| {
        let content = Content::of_bytes(&message.bytes).with(message.gs1.then_some("GS1"));
        let ecis =
            message.ecis.iter().map(|it| format!("ECI {} from byte {}", it.number, it.position));
        ecis.map(Some).fold(content, Content::with)
    });
    let level = Some(format!("L{}", symbol.level));
    Some(Reading { codewords: symbol.data, content, errors, level })
}
