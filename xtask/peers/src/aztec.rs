//! Measures an Aztec Code symbol's error correction from its modules, whoever made it.

use bcoca_symbology::Modules;

/// Whether `percent` of the codewords, rounded up, and three more are check words.
pub fn has_error_correction(modules: &Modules, percent: usize) -> bool {
    let (data, total) = codewords(modules);
    total - data >= (total * percent).div_ceil(100) + 3
}

/// The data codewords, as the mode message counts them, and all codewords.
fn codewords(modules: &Modules) -> (usize, usize) {
    let center = modules.width() / 2;
    let compact = modules.get(center - 5, center - 5);
    let (radius, offsets, count_bits): (_, &[isize], _) = match compact {
        true => (5, &[-3, -2, -1, 0, 1, 2, 3], 6),
        false => (7, &[-5, -4, -3, -2, -1, 1, 2, 3, 4, 5], 11),
    };
    let along = || offsets.iter().map(|&offset| center.wrapping_add_signed(offset));
    let top = along().map(|x| modules.get(x, center - radius));
    let right = along().map(|y| modules.get(center + radius, y));
    let bits = top.chain(right).take(if compact { 8 } else { 16 });
    let fields = bits.fold(0, |fields, dark| fields << 1 | usize::from(dark));

    let layers = (fields >> count_bits) + 1;
    let word_bits = 6 + 2 * [2, 8, 22].iter().filter(|&&last| layers > last).count();
    let total = (if compact { 88 } else { 112 } + 16 * layers) * layers / word_bits;
    let data = fields % (1 << count_bits) + 1;
    // A count beyond the total has the reader initialization bit set.
    (if data > total { data - (1 << (count_bits - 1)) } else { data }, total)
}
