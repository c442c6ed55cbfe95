//! Ultracode, ready to register as a private type.

use bcoca_symbology::Message;
use bcoca_symbology::ultracode::{Encoder, Level, Options, Tiles};

use super::private::row;
use crate::symbol::PatternKind;
use crate::{PrivateType, Symbol};

const LEVELS: [Level; 6] = [Level::Ec0, Level::Ec1, Level::Ec2, Level::Ec3, Level::Ec4, Level::Ec5];

impl PrivateType {
    /// Ultracode, the color symbology, which is not a BCOCA type. The modifier is the error
    /// correction level, X'00' to X'05'; the BSA has no parameters and its data is taken as it is.
    /// If bit 7 of the BSA's flags is set, a backslash in the data is an escape as in Data Matrix.
    ///
    /// No independent reader has confirmed these symbols.
    pub fn ultracode() -> Self {
        let mut private =
            Self::new(row("ultracode").matrix(20), PatternKind::Tiles, |modifier, it| {
                let Symbol { data, ecis, tiles, .. } = it;
                let (mut options, mut symbol) = (Options::default(), Tiles::new());
                options.level = LEVELS.get(usize::from(modifier)).copied().unwrap_or_default();
                Encoder::new().encode(Message::with_ecis(data, ecis)?, &options, &mut symbol)?;
                tiles.fill(symbol.width(), symbol.height(), |x, y| symbol.get(x, y).rgb());
                Ok(())
            })
            .with_modifiers(0..=5);
        private.has_escapes = true;
        private.symbology.usual_modifier = Level::default() as u8;
        private
    }
}
