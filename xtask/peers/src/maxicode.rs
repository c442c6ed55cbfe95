//! Shows MaxiCode patterns to zxing-cpp's reader.

use anyhow::Result;
use bcoca_symbology::Modules;
use zxingcpp::{Barcode, BarcodeFormat};

/// Reads a symbol drawn as bricks, the odd rows half a brick to the right.
pub fn scan(modules: &Modules) -> Result<Barcode> {
    const BRICK: usize = 4;
    let mut bricks = Modules::new();
    bricks.reset(modules.width() * BRICK, modules.height() * BRICK);
    for y in 0..bricks.height() {
        let indent = y / BRICK % 2 * BRICK / 2;
        for run in modules.runs(y / BRICK) {
            (run.start * BRICK..run.end * BRICK).for_each(|x| bricks.set(x + indent, y));
        }
    }
    // The reader takes the bounds of the dark pixels for the symbol's. No module is sampled here.
    bricks.set(0, bricks.height() - 1);
    crate::zxing::scan(&bricks, (1, 1), BarcodeFormat::MaxiCode)
}
