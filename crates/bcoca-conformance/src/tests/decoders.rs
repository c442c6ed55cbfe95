//! The decoders read every symbol of the suite, whose patterns are mostly an outside encoder's.

use super::CASES;
use crate::decode;
use crate::kind::{Kind, Matrix, Modular};
use crate::pattern::Pattern;

#[test]
fn each_symbol_scans_without_an_error_and_has_its_data() {
    let mut unread = Vec::new();
    for case in CASES.iter() {
        let object = case.process(&case.input);
        let Some(kind) = object.symbology_name().and_then(Kind::of) else { continue };
        for symbol in object.symbols().iter().filter(|it| it.bounds().width > 0.0) {
            let Some(reading) = decode::read(kind, &Pattern::of(symbol, kind)) else {
                unread.extend(kind.has_several_encodations().then(|| case.to_string()));
                continue;
            };
            assert_eq!(reading.errors, 0, "{case}");
            // These give the bytes back as they are. The others convert or add to them.
            let is_verbatim = matches!(
                kind,
                Kind::Matrix(Matrix::DataMatrix | Matrix::HanXin | Matrix::Qr)
                    | Kind::Modular(Modular::Code128)
            );
            if is_verbatim {
                let data: String = symbol.data().iter().copied().map(char::from).collect();
                let has_data = reading.content.is_some_and(|it| it.text.contains(&data));
                unread.extend((!has_data).then(|| case.to_string()));
            }
        }
    }
    assert_eq!(unread, [""; 0]);
}
