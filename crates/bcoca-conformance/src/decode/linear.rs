//! One-row symbols. Where there is no decoder, the bars themselves are the content, provided that
//! they have the outline of a symbol.

use rxing::common::BitArray;
use rxing::oned::rss::RSS14Reader;

use rxing::oned::{
    CodaBarReader, Code39Reader, Code93Reader, Code128Reader, EAN8Reader, EAN13Reader, ITFReader,
    OneDReader, UPCEReader,
};
use rxing::{DecodeHints, RXingResult};

use super::{Content, Reading, code128, databar};
use crate::kind::{Modular, Postal, TwoLevel};
use crate::pattern::{self, NARROW, Pattern, WIDE};

pub(super) fn two_level(code: TwoLevel, row: &[u8]) -> Option<Reading> {
    let widths = || row.iter().map(|&element| if element == WIDE { 3 } else { 1 });
    let wides = |elements: &[u8]| elements.iter().filter(|&&element| element != NARROW).count();
    let characters = |start: &[u8], stop: &[u8], length, is_sound: &dyn Fn(&[u8]) -> bool| {
        let characters = row.strip_prefix(start)?.strip_suffix(stop)?;
        let all_sound = characters.chunks(length).all(|it| it.len() == length && is_sound(it));
        (all_sound && !characters.is_empty()).then(|| bars(row))
    };
    match code {
        TwoLevel::Code39 => text(scan(Code39Reader::default(), widths())),
        TwoLevel::Codabar => text(scan(CodaBarReader::default(), widths())),
        TwoLevel::Interleaved => text(scan(ITFReader::default(), widths())),
        TwoLevel::Industrial => characters(b"wnwnnn", b"wnnnw", 10, &|it| wides(it) == 2),
        TwoLevel::Matrix => characters(b"wnnnnn", b"wnnnn", 6, &|it| wides(it) == 2),
        TwoLevel::Msi => {
            characters(b"wn", b"nwn", 8, &|it| it.chunks(2).all(|bit| wides(bit) == 1))
        }
    }
}

pub(super) fn modular(modular: Modular, row: &[u8]) -> Option<Reading> {
    let widths = || pattern::widths(row);
    let outline = |modules, elements| row.len() == modules && widths().count() == elements;
    match modular {
        Modular::Code93 => text(scan(Code93Reader::default(), widths())),
        Modular::Code128 => code128::read(scan(Code128Reader, widths())?.getRawBytes()),
        Modular::Retail => text(match row.len() {
            95 => scan(EAN13Reader, widths()),
            67 => scan(EAN8Reader, widths()),
            51 => scan(UPCEReader, widths()),
            _ => None,
        }),
        Modular::Supplement => {
            (row.starts_with(b"1011") && (outline(20, 13) || outline(47, 31))).then(|| bars(row))
        }
        // rxing cannot read a few sound symbols.
        Modular::DataBar => text(scan(RSS14Reader::default(), widths()))
            .or_else(|| outline(95, 45).then(|| bars(row))),
        Modular::DataBarLimited => outline(73, 45).then(|| bars(row)),
        Modular::DataBarExpanded => databar::read_expanded(row),
    }
}

pub(super) fn with_supplement(pattern: &Pattern) -> Option<Reading> {
    let main = modular(Modular::Retail, pattern.row(0))?.content?;
    let supplement = match pattern.row(1) {
        [] => "no supplement".into(),
        row => format!("supplement {}", modular(Modular::Supplement, row)?.content?.text),
    };
    Some(Reading { content: Some(main.with(Some(supplement))), ..Reading::default() })
}

pub(super) fn postal(postal: Postal, row: &[u8]) -> Option<Reading> {
    let count = row.len();
    let is_whole = match postal {
        Postal::TwoState => count % 5 == 2 && row.iter().all(|bar| b"FD".contains(bar)),
        Postal::IntelligentMail => count == 65,
        Postal::Rm4scc => count % 4 == 2,
        Postal::Kix => count.is_multiple_of(4),
        Postal::Mailmark => matches!(count, 66 | 78),
        Postal::Australia => matches!(count, 37 | 52 | 67),
        Postal::Japan => count == 67,
    };
    (is_whole && row.iter().any(|bar| *bar != row[0])).then(|| bars(row))
}

fn bars(row: &[u8]) -> Reading {
    Reading { content: Some(Content::of_bytes(row)), ..Reading::default() }
}

fn text(result: Option<RXingResult>) -> Option<Reading> {
    result.map(|result| Reading::plain(result.getText()))
}

/// Shows a reader flawless elements of these widths, a bar first, between quiet zones.
fn scan(mut reader: impl OneDReader, widths: impl Iterator<Item = usize>) -> Option<RXingResult> {
    const PELS_IN_A_MODULE: usize = 3;
    const QUIET_ZONE: usize = 20;
    let mut row = BitArray::new();
    for (index, width) in [QUIET_ZONE].into_iter().chain(widths).chain([QUIET_ZONE]).enumerate() {
        (0..width * PELS_IN_A_MODULE).for_each(|_| row.appendBit(index % 2 == 1));
    }
    let hints = DecodeHints {
        AllowedLengths: Some(vec![2]),
        ReturnCodabarStartEnd: Some(true),
        ..DecodeHints::default()
    };
    // The GS1 DataBar reader believes only what it has seen on three lines.
    (0..3).find_map(|line| reader.decode_row(line, &row, &hints).ok())
}
