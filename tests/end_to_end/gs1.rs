//! GS1 data that the Reference takes although today's GS1 rules do not, as rxing reads it.

use bcoca_tests::Case;
use rxing::BarcodeFormat::{CODE_128, RSS_EXPANDED};

#[test]
fn gs1_128_holds_just_the_data() {
    let earlier = ["10A-1", "42284010A", "8100123456", "81011234561226810205", "3107000123"];
    for (data, modifier) in earlier.into_iter().flat_map(|data| [(data, 3), (data, 4)]) {
        let picture = Case::text(0x11, modifier, &format!("¦{data}")).draw(300).picture();
        assert_eq!(picture.scan(CODE_128).text(), format!("]C1{data}"));
    }
}

#[test]
fn databar_expanded_gives_each_element_string() {
    for (data, read) in [
        ("42284010A", "(422)840(10)A"),
        ("810012345621X", "(8100)123456(21)X"),
        ("01988987654321063107000123", "(01)98898765432106(3107)000123"),
    ] {
        let picture = Case::text(0x24, 0x11, data).draw(300).picture();
        assert_eq!(picture.scan(RSS_EXPANDED).text(), read);
    }
}
