//! What a lenient device makes of data whose intent is plain.

use crate::bsa::{Bsa, Header, Reading};
use crate::code_page::looks_like_ascii;
use crate::exception::Step;
use crate::family::{self, Encoders};
use crate::layout::Layout;
use crate::{Condition, Exception, Symbol};

const READINGS: [(Reading, &str); 3] = [
    (Reading { ascii: false, trim: true }, "drop the trailing blanks"),
    (Reading { ascii: true, trim: false }, "read the data as ASCII"),
    (Reading { ascii: true, trim: true }, "read the data as ASCII and drop the trailing blanks"),
];

/// Develops the symbol with the first reading that makes its data valid, if the device allows.
#[cold]
pub(super) fn read_otherwise(
    exception: Exception,
    bsa: &Bsa<'_>,
    encoders: &mut Encoders,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    use Condition::{
        Character, ContainerData, DataLength, Gs1Data, MailmarkData, PackageData, RedTagData,
    };
    let of_data = matches!(
        exception.condition(),
        DataLength | Character | Gs1Data | RedTagData | ContainerData | MailmarkData | PackageData
    );
    if !(bsa.device.is_lenient() && of_data && bsa.code_page().is_some()) {
        return Err(exception);
    }
    let ascii = looks_like_ascii(bsa.raw_data());
    for (reading, action) in READINGS.into_iter().filter(|(reading, _)| reading.ascii == ascii) {
        let mut again = bsa.clone();
        (again.cursor, again.reading) = (Header::LENGTH, reading);
        let developed = bsa.report.keep_if(|| {
            bsa.report.add(exception.clone().carrying_on(action));
            family::develop(&mut again, encoders, layout, symbol).is_ok() && !symbol.data.is_empty()
        });
        if developed {
            return Ok(());
        }
    }
    Err(exception)
}
