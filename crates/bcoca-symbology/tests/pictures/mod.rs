//! Symbols as pictures: in files of named vectors, and as rxing takes them.

use bcoca_symbology::Modules;
use rxing::common::BitMatrix;

/// Checks `modules` against the paragraph of `file` whose first line is `name`.
#[track_caller]
pub(crate) fn assert_picture(file: &str, name: &str, modules: &Modules) {
    let lines = file.lines().skip_while(|&line| line != name).skip(1);
    let picture: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    assert_eq!(modules.to_string(), picture.join("\n"), "{name}");
}

/// The modules as squares of `scale` pixels, within a margin.
pub(crate) fn bit_matrix(modules: &Modules, scale: u32, margin: u32) -> BitMatrix {
    let at = |modules: usize| margin + scale * modules as u32;
    let mut image =
        BitMatrix::new(at(modules.width()) + margin, at(modules.height()) + margin).unwrap();
    for y in 0..modules.height() {
        for x in modules.runs(y).flatten() {
            image.setRegion(at(x), at(y), scale, scale).unwrap();
        }
    }
    image
}
