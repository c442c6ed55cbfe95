//! What a lenient device makes of data whose intent is plain.

use super::Job;
use crate::code_page::looks_like_ascii;
use crate::exception::Step;
use crate::{Condition, Exception};

/// A way to read the data other than as the Reference says.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Repair {
    pub(super) ascii: bool,
    pub(super) trim: bool,
}

const REPAIRS: [(Repair, &str); 3] = [
    (Repair { ascii: false, trim: true }, "drop the trailing blanks"),
    (Repair { ascii: true, trim: false }, "read the data as ASCII"),
    (Repair { ascii: true, trim: true }, "read the data as ASCII and drop the trailing blanks"),
];

impl Job<'_> {
    /// Develops the symbol with the first repair that makes its data valid, if the device allows.
    #[cold]
    pub(super) fn try_repairs(&mut self, exception: Exception) -> Step {
        use Condition::{
            Character, ContainerData, DataLength, Gs1Data, MailmarkData, PackageData, RedTagData,
        };
        let of_data = matches!(
            exception.condition(),
            DataLength
                | Character
                | Gs1Data
                | RedTagData
                | ContainerData
                | MailmarkData
                | PackageData
        );
        if !(self.device.is_lenient() && of_data && self.descriptor.symbology.code_page.is_some()) {
            return Err(exception);
        }
        let (ascii, reported) = (looks_like_ascii(self.raw_data()), self.exceptions.len());
        for (repair, action) in REPAIRS.into_iter().filter(|(repair, _)| repair.ascii == ascii) {
            self.repair = repair;
            if self.encode_and_lay_out().is_ok() && !self.symbol.data.is_empty() {
                let exception = exception.carrying_on(action).in_symbol(self.symbol.index);
                self.exceptions.insert(reported, exception);
                return Ok(());
            }
            self.exceptions.truncate(reported);
        }
        Err(exception)
    }
}
