use bcoca_stream::ipds::{Event, Receiver};

use super::keys::Function;
use super::{Profile, Replies};
use crate::{Angle, Color, Device, Feature, Rounding, Subset};

fn hex(text: &str) -> Vec<u8> {
    let digits = text.replace(' ', "");
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}

fn printer(vectors: &str, opc: &str) -> Device {
    Replies::new(&hex(&format!("FF 4322 00 0000 {vectors}")), &hex(opc)).unwrap().device()
}

/// The names of the symbologies of which it has a modifier that BCD1 lacks.
fn beyond_bcd1(device: &Device) -> String {
    let bcd1 = Device::new(Subset::Bcd1);
    let rows = device.symbologies().filter(|row| {
        let code = row.type_code();
        row.modifiers().any(|it| device.supports_type(code, it) && !bcd1.supports_type(code, it))
    });
    rows.map(|row| row.name()).collect::<Vec<_>>().join(" ")
}

fn angles(device: &Device) -> Vec<u16> {
    let degrees = [0, 45, 90, 180, 270].into_iter();
    degrees.filter(|&it| device.supports_angle(Angle::from_degrees(it))).collect()
}

fn functions(device: &Device) -> String {
    let supported = Function::ALL.iter().filter(|it| device.supports(it.feature));
    supported.map(|it| it.name).collect::<Vec<_>>().join(" ")
}

const T640_TYPES: &str = "0D 11 18 1A 1B 1C 1D 20 1E 1F 21 86 87 91 92 96 97 98 9A";

// The five printers' replies are from the listings in Michael Knigge's ipdsbox. What they mean is
// from the IPDS Reference: the Bar Code Command-Set Vector, and Tables 34 and 35.

#[test]
fn the_ebox_has_bcd1_at_0_degrees() {
    let device = printer("000A C2C3 FF10 1001 4003", "000A 0003 00 00 05A0 05A0");
    assert_eq!((device.subset(), device.resolution()), (Subset::Bcd1, Some(144)));
    assert_eq!((&*beyond_bcd1(&device), &*functions(&device)), ("", "oca-colors"));
    assert_eq!(angles(&device), [0]);
}

#[test]
fn the_linkcom_lists_its_types_unsorted() {
    let device =
        printer("000A C2C3 FF10 1001 A004", "0010 000E 0D 11 18 1A 1F 1B 22 1E 1D 1C 20 98");
    let types = "industrial-2of5 matrix-2of5 codabar code128 postnet planet rm4scc japan-post \
        data-matrix maxicode pdf417 australia-post qr intelligent-mail";
    assert_eq!((&*beyond_bcd1(&device), &*functions(&device)), (types, ""));
    assert_eq!(angles(&device), [0, 90, 180, 270]);
    assert!(!device.supports_type(0x1C, 0x01));
}

#[test]
fn the_t640_lacks_the_intelligent_mail_barcode_and_simulates_color() {
    let device = printer("000C C2C3 FF10 1001 4022 A004", &format!("0017 000E {T640_TYPES}"));
    let types = "upc-a+2 upc-e+2 upc-a+5 upc-e+5 industrial-2of5 matrix-2of5 codabar code128 \
        gs1-128 ean13+2 ean13+5 postnet planet rm4scc kix japan-post data-matrix maxicode pdf417 \
        australia-post qr code93";
    assert_eq!((&*beyond_bcd1(&device), &*functions(&device)), (types, "oca-colors"));
    assert_eq!(device.subset(), Subset::Bcd1);
}

#[test]
fn the_m5163_has_bcd2() {
    let vectors = "000E C2C3 FF10 1001 4400 4003 A004 000E C2C3 FF20 1001 4400 4003 A004";
    let device = printer(vectors, &format!("001A 000E {T640_TYPES} 22 8C 93"));
    assert_eq!(device.subset(), Subset::Bcd2);
    assert_eq!(functions(&device), "symbol-suppression color-triplet all-font-ids oca-colors");
    let pairs = [(0x22, 3), (0x0C, 4), (0x11, 5), (0x11, 6), (0x24, 0)];
    assert_eq!(pairs.map(|it| device.supports_type(it.0, it.1)), [true, true, true, false, false]);
}

#[test]
fn the_mercury_has_the_pairs_of_both_its_vectors() {
    let vectors = "0012 C2C3 FF10 1001 1208 1304 1305 4003 A002 \
        0018 C2C3 FF20 1001 1208 1300 1302 1303 1304 4003 4400 A002";
    let device = printer(vectors, &format!("001C 000E {T640_TYPES} 22 8C 93 23 24"));
    let expected = "desired-width small-symbols symbol-suppression color-triplet all-font-ids \
        encodation-schemes any-angle negative-offsets oca-colors";
    assert_eq!(functions(&device), expected);
    assert_eq!(angles(&device), [0, 45, 90, 180, 270]);
    assert!(device.supports_type(0x24, 0x1B) && !device.supports_type(0x26, 0));
}

#[test]
fn a_printer_without_the_bar_code_vector_has_no_type() {
    let device = printer("0006 C4C3 FF10", "0005 000E 20");
    let mut rows = device.symbologies();
    assert!(rows.all(|row| row.modifiers().all(|it| !device.supports_type(row.type_code(), it))));
}

#[test]
fn what_a_later_printer_lists_is_noted_and_a_damaged_reply_refused() {
    let stm = hex("FF 4322 00 0000 0006 C2C3 FF10");
    let replies = Replies::new(&stm, &hex("000A 000F FF10 2800 2002")).unwrap();
    assert!(replies.to_toml().contains("# It also lists 28:00"));
    assert_eq!(beyond_bcd1(&replies.device()), "qr");
    for opc in ["00", "0000", "0003 00", "0010 000F FF10"] {
        assert!(Replies::new(&stm, &hex(opc)).is_err(), "{opc}");
    }
    assert!(Replies::new(&stm[..5], &[]).is_err() && Replies::in_capture(&stm).is_err());
}

/// What a receiver for this device answers to STM and OPC.
fn capture(device: &Device) -> Vec<u8> {
    let (mut receiver, mut capture) = (Receiver::new(device.clone()), Vec::new());
    receiver.feed(&hex("0005 D6E4 90 0007 D68F 90 F300"));
    while let Some(event) = receiver.next_event() {
        if let Event::Ack(reply) = event {
            capture.extend(reply);
        }
    }
    capture
}

#[test]
fn a_device_written_as_replies_and_read_back_is_the_same() {
    let mut rng = fastrand::Rng::with_seed(15);
    let full = Device::default();
    let pairs: Vec<_> = full
        .symbologies()
        .flat_map(|row| row.modifiers().map(|modifier| (row.type_code(), modifier)))
        .collect();
    let state = |it: &Device| {
        let types: Vec<_> = pairs.iter().filter(|pair| it.supports_type(pair.0, pair.1)).collect();
        (types, functions(it), angles(it), it.resolution())
    };
    for round in 0..300 {
        let mut device = Device::new([Subset::Bcd1, Subset::Bcd2, Subset::Full][round % 3]);
        if round >= 3 {
            device = device.with_resolution(Some(rng.u16(100..2400)));
            if rng.bool() {
                let turns =
                    [0, 90, 180, 270].into_iter().filter(|_| rng.bool()).collect::<Vec<_>>();
                let turns = turns.into_iter().chain([90 * rng.u16(0..4)]);
                device = device.with_orientations(turns.map(Angle::from_degrees));
            }
            for _ in 0..rng.usize(0..4) {
                device =
                    device.with_feature(rng.choice(Function::ALL).unwrap().feature, rng.bool());
            }
            // Every reply implies the types of BCD1.
            for _ in 0..rng.usize(0..40) {
                let (code, modifier) = *rng.choice(&pairs).unwrap();
                let is_implied = Device::new(Subset::Bcd1).supports_type(code, modifier);
                device = device.with_type(code, modifier, is_implied || rng.bool());
            }
        }
        let replies = Replies::in_capture(&capture(&device)).unwrap();
        assert_eq!(state(&replies.device()), state(&device), "{}", replies.to_toml());
        assert!(round >= 3 || replies.device().subset() == device.subset());
    }
}

/// Users keep such files. This one must read the same in every later release.
#[test]
fn a_profile_of_format_1_opens_whole() {
    let device = Profile::read(include_bytes!("format-1.toml")).unwrap().device();
    assert_eq!((device.subset(), device.resolution()), (Subset::Bcd2, Some(300)));
    assert_eq!((device.rounding(), device.bar_reduction()), (Rounding::Down, [1, 2]));
    assert_eq!(functions(&device), "small-symbols color-triplet all-font-ids all-units");
    assert_eq!(angles(&device), [0, 270]);
    let pairs = [(0x18, 3), (0x1C, 1), (0x20, 2), (0x01, 1), (0x01, 2)];
    assert_eq!(pairs.map(|it| device.supports_type(it.0, it.1)), [true, true, false, true, false]);
    assert!(device.is_lenient() && !device.supports(Feature::AnyAngle));
    assert!(device.supports_color(Color::Named(2)) && !device.supports_color(Color::Named(1)));
    let summary = Profile::read(include_bytes!("format-1.toml")).unwrap().to_string();
    assert!(summary.contains(
        "modules 9-36 mils, heights 100-2000 mils, ratios 225-300 hundredths, linear data to 80"
    ));
}

#[test]
fn a_wrong_key_or_value_is_named_with_its_line() {
    for (line, expected) in [
        ("resolutoin = 300", "unknown key `resolutoin`; did you mean `resolution`?"),
        ("resolution = '300'", "expected a whole number from 0 to 65535"),
        ("subset = 'BCD1'", "unknown value `BCD1`; did you mean `bcd1`?"),
        ("types = ['datamatirx']", "unknown symbology `datamatirx`; did you mean `data-matrix`?"),
        ("types = ['1C:07']", "`1C:07` is not a BCOCA type and modifier"),
        ("with = ['any_angle']", "did you mean `any-angle`?"),
        ("rounding = 'up'", "unknown value `up`"),
        ("orientations = [0, 45]", "45 is not 0, 90, 180 or 270"),
        ("orientations = []", "needs an angle"),
        ("bar_reduction = -1", "whole pels"),
        ("bar_reduction = [1, 2, 3]", "whole pels"),
        ("bar_reduction = 1\nresolution = 0", "needs a resolution"),
        ("module_widths = [36, 9]", "[least, greatest] in mils"),
        ("module_widths = [9, 13, 36]", "[least, greatest] in mils"),
        ("element_heights = [100]", "expected [least, greatest]"),
        ("subset = 1", "expected a word in quotes"),
        ("ratios = [2, 3]", "in hundredths, from 100 up"),
        ("colors = ['red']", "not a standard OCA color"),
    ] {
        let error = Profile::read(format!("format = 1\n\n{line}").as_bytes()).unwrap_err();
        assert!(error.line() == Some(3) && error.to_string().contains(expected), "{line}: {error}");
    }
}

#[test]
fn a_list_of_orientations_is_all_that_a_printer_has() {
    let device = Profile::read(b"format = 1\nwith = ['any-angle']\norientations = [0]").unwrap();
    assert_eq!(angles(&device.device()), [0]);
}

#[test]
fn a_printer_that_takes_the_color_triplet_takes_its_colors() {
    for pair in ["4001", "4002"] {
        let device = printer(&format!("000A C2C3 FF10 {pair} 4400"), "");
        assert!(device.supports_color(Color::Rgb([0; 3])), "{pair}");
        assert!(!printer(&format!("0008 C2C3 FF10 {pair}"), "").supports_color(Color::Rgb([0; 3])));
    }
}

#[test]
fn a_file_of_network_packets_is_refused() {
    let packets = [hex("D4C3B2A1"), capture(&Device::default())].concat();
    assert!(Replies::in_capture(&packets).unwrap_err().to_string().contains("TCP stream"));
}

#[test]
fn the_end_of_a_damaged_reply_is_not_taken_for_all_of_it() {
    let stm = "0016 D6FF 00 01 00000000 FF 4322 00 0000 0006 C2C3 FF10";
    let (first, last) =
        ("000F D6FF 20 06 00000000 0005 000E 20", "000F D6FF 00 06 00000000 0005 000E 1C");
    let read =
        |between| Replies::in_capture(&hex(&format!("{stm} {first} {between} {last}"))).unwrap();
    assert!(read("").device().supports_type(0x20, 0x02));
    assert!(read("FF").to_toml().contains("no whole OPC reply"));
}
