//! GS1 DataBar Expanded (ISO/IEC 24724, clause 7), and the stacked forms as one row.

use std::iter::{repeat_n, successors};
use std::ops::Range;

use rxing::common::BitArray;
use rxing::oned::rss::expanded::decoders::abstract_expanded_decoder::createDecoder;
use rxing::oned::rss::rss_utils::getRSSvalue;

use super::{Content, Reading};
use crate::guard;
use crate::kind::Modular;
use crate::pattern::{self, LIGHT, Pattern};

/// Modules and elements: of a symbol character of GS1 DataBar Expanded, and of a finder pattern.
const CHARACTER: (usize, usize) = (17, 8);
const FINDER: (usize, usize) = (15, 5);
/// Elements in two characters and the finder pattern between them.
const PAIR: usize = 2 * CHARACTER.1 + FINDER.1;
/// Finder pattern A1, with which every symbol begins, and the modules from the first bar to it.
const FIRST_FINDER: &[u8] = b"011111111000010";
const BEFORE_FIRST_FINDER: usize = 1 + CHARACTER.0;

/// Table 15: the elements of finder patterns A1 to F1. A2 to F2 are their mirror images.
const FINDERS: [[usize; 5]; 6] = [
    [1, 8, 4, 1, 1],
    [3, 6, 4, 1, 1],
    [3, 4, 6, 1, 1],
    [3, 2, 8, 1, 1],
    [2, 6, 5, 1, 1],
    [2, 2, 9, 1, 1],
];
/// Table 8, for 4, 6, 8, 10 and 12 modules in the odd elements: the first value, the widest odd
/// element and the number of values of the even elements.
const GROUPS: [[u32; 3]; 5] =
    [[3988, 1, 204], [2948, 3, 104], [1388, 4, 52], [348, 5, 20], [0, 7, 4]];
const MODULUS: usize = 211;

/// Reads the characters of one row. rxing's own row reader refuses some sound symbols, so it is
/// given only their bits.
pub(super) fn read_expanded(row: &[u8]) -> Option<Reading> {
    let widths: Vec<_> = pattern::widths(row).collect();
    let inner = without_guards(&widths, 1)?;
    let (mut values, mut checksum) = (Vec::new(), 0);
    for (index, pair) in inner.chunks(PAIR).enumerate() {
        let (left, rest) = pair.split_at(CHARACTER.1);
        let (finder, right) = rest.split_at(FINDER.1);
        let form = index % 2;
        let is_it =
            |it: &[usize; 5]| if form == 0 { it == finder } else { it.iter().rev().eq(finder) };
        let letter = FINDERS.iter().position(is_it)?;
        let right: Vec<_> = right.iter().rev().copied().collect();
        for (side, character) in
            [left, &right].into_iter().enumerate().filter(|it| !it.1.is_empty())
        {
            values.push(value(character)?);
            // Table 14: from right of A1, each element weighs three times the one before.
            if let Some(earlier) = (4 * letter + 2 * form + side).checked_sub(1) {
                let weights = successors(Some(1), |weight| Some(3 * weight % MODULUS));
                let weighted = character.iter().zip(weights.skip(CHARACTER.1 * earlier));
                checksum += weighted.map(|(width, weight)| width * weight).sum::<usize>();
            }
        }
    }
    let check = MODULUS * values.len().checked_sub(4)? + checksum % MODULUS;
    (values[0] as usize == check).then_some(())?;

    let (codewords, mut bits) = (values.split_off(1), BitArray::new());
    for word in &codewords {
        (0..12).rev().for_each(|bit| bits.appendBit(word >> bit & 1 == 1));
    }
    let text = guard::decoder(|| createDecoder(&bits).ok()?.parseInformation().ok()).ok().flatten();
    Some(Reading { codewords, content: text.map(Content::new), ..Reading::default() })
}

fn value(widths: &[usize]) -> Option<u32> {
    let [odd, even] = [0, 1].map(|first| [0, 2, 4, 6].map(|at| widths[first + at] as u32));
    let modules = odd.iter().sum::<u32>() as usize;
    (widths.iter().sum::<usize>() == CHARACTER.0 && modules.is_multiple_of(2)).then_some(())?;
    let [first, widest, even_values] = *GROUPS.get(modules / 2 - 2)?;
    Some(
        first
            + getRSSvalue(&odd, widest, true) * even_values
            + getRSSvalue(&even, 9 - widest, false),
    )
}

/// The widths of a row's characters and finder patterns, after so many of the `left` guard. Each
/// guard is a bar and a space, in either order, and an outer space is not among the widths.
fn without_guards(widths: &[usize], left: usize) -> Option<&[usize]> {
    let is_whole = |count: &usize| [0, PAIR - CHARACTER.1].contains(&(count % PAIR));
    let count =
        (1..=2).filter_map(|right| widths.len().checked_sub(left + right)).find(is_whole)?;
    let mut guards = widths[..left].iter().chain(&widths[left + count..]);
    guards.all(|&width| width == 1).then(|| &widths[left..left + count])
}

/// From the first bar of a row of GS1 DataBar Expanded to its last.
pub(super) fn expanded_frame(row: &[u8]) -> Option<Range<usize>> {
    let start = pattern::find(row.get(BEFORE_FIRST_FINDER..)?, FIRST_FINDER)?;
    let mut end = start + 1;
    // A finder pattern comes with the character before it, and the last may lack the one after.
    let pair = (CHARACTER.0 + FINDER.0, CHARACTER.1 + FINDER.1);
    for (modules, elements) in [pair, CHARACTER].into_iter().cycle() {
        match row.get(end..end + modules + 1) {
            Some(part) if pattern::widths(part).count() == elements + 1 => end += modules,
            _ => break,
        }
    }
    let with_guard = &row[start..row.len().min(end + 2)];
    Some(start..start + pattern::to_last_bar(with_guard).len())
}

/// The one-row symbol with the same characters as a stacked one.
pub(super) fn unstacked(rows: Modular, stack: &Pattern) -> Option<Vec<u8>> {
    if rows == Modular::DataBar {
        // Each half has a guard of two modules at the cut.
        return Some([stack.row(0).get(1..48)?, stack.row(1).get(2..)?].concat());
    }
    let (mut elements, mut pairs_above) = (vec![1], 0);
    for (index, row) in stack.0.iter().enumerate() {
        let widths: Vec<_> = pattern::widths(pattern::trimmed(row)).collect();
        let mut inner =
            without_guards(&widths, if *row.first()? == LIGHT { 1 } else { 2 })?.to_vec();
        // ISO/IEC 24724, 7.2.8: a row is mirrored if it would begin with the color of the one above.
        let pairs = inner.len().div_ceil(PAIR);
        if pairs_above % 2 != index % 2 && pairs.is_multiple_of(2) {
            inner.reverse();
        }
        elements.extend(inner);
        pairs_above += pairs;
    }
    let elements = elements.into_iter().chain([1, 1]).enumerate();
    let row: Vec<_> = elements
        .flat_map(|(index, width)| repeat_n(pattern::module(index % 2 == 0), width))
        .collect();
    Some(pattern::to_last_bar(&row).into())
}
