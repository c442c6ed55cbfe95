//! Aztec Code against rxing, Zint and the BCOCA Reference.

mod mixed;
mod pictures;
mod support;
mod switches;

use bcoca_symbology::aztec::{self, Encoder, Format, Options};
use bcoca_symbology::{Eci, Error, Fnc1, Message, Modules, StructuredAppend};
use fastrand::Rng;
use rxing::aztec::{decoder, detector::Detector};
use rxing::{BarcodeFormat, DecodeHints};

use Format::{Compact, FullRange, Smallest};

fn options<'a>(change: impl FnOnce(&mut Options<'a>)) -> Options<'a> {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn sized(format: Format, layers: u8) -> Options<'static> {
    options(|o| (o.format, o.layers, o.fixed_size) = (format, Some(layers), true))
}

fn encode_with(data: &[u8], ecis: &[Eci], options: &Options<'_>) -> Result<Modules, Error> {
    let mut modules = Modules::new();
    Encoder::new().encode(Message::with_ecis(data, ecis)?, options, &mut modules)?;
    Ok(modules)
}

fn encode(data: &[u8], options: &Options<'_>) -> Result<Modules, Error> {
    encode_with(data, &[], options)
}

fn width(data: &[u8], options: &Options<'_>) -> Result<usize, Error> {
    encode(data, options).map(|modules| modules.width())
}

fn read(modules: &Modules) -> String {
    let result = support::scan(modules, (3, 3), BarcodeFormat::AZTEC, DecodeHints::default());
    result.unwrap().getText().to_owned()
}

#[track_caller]
fn assert_reads_back(data: &[u8], options: &Options<'_>) {
    assert_eq!(read(&encode(data, options).unwrap()), mixed::latin_1(data));
}

/// The longest start of `data` that fits.
fn longest<'a>(data: &'a [u8], options: &Options<'_>) -> &'a [u8] {
    let lens: Vec<_> = (1..=data.len()).collect();
    &data[..lens.partition_point(|&len| encode(&data[..len], options).is_ok())]
}

#[test]
fn symbols_match_zint() {
    let check = |name: &str, modules: Result<Modules, Error>| {
        pictures::assert_picture(include_str!("vectors/aztec-zint.txt"), name, &modules.unwrap());
    };
    check("compact", encode(b"AZTEC CODE", &sized(Compact, 2)));
    check("full range", encode(b"123456789012", &sized(FullRange, 5)));
    let mut reader = options(|o| o.reader_initialization = true);
    check("reader initialization", encode(b"A", &reader));
    reader.format = FullRange;
    check("full-range reader initialization", encode(b"A", &reader));
    let mut appended = sized(Compact, 2);
    appended.structured_append = Some((StructuredAppend { index: 2, total: 26 }, b"ID"));
    check("structured append", encode(b"DATA", &appended));
    check("ECI", encode_with(b"DATA", &[Eci { position: 0, number: 899 }], &sized(Compact, 1)));
    check("GS1", encode(b"0109501101530003", &options(|o| o.fnc1 = Some(Fnc1::Gs1))));
    for value in [0, 123, 255] {
        let mut modules = Modules::new();
        aztec::rune(value, &mut modules);
        check(&format!("rune {value}"), Ok(modules));
    }
}

#[test]
fn every_size_reads_back_when_full() {
    let mut rng = Rng::with_seed(1);
    let sizes = (1..=4).map(|layers| sized(Compact, layers));
    for options in sizes.chain((1..=32).map(|layers| sized(FullRange, layers))) {
        let data = mixed::bytes(&mut rng, 4000);
        let fitting = longest(&data, &options);
        assert_reads_back(fitting, &options);
        assert_eq!(encode(&data[..=fitting.len()], &options), Err(Error::ExceedsSize));
    }
}

#[test]
fn mixed_data_reads_back_at_every_length() {
    let mut rng = Rng::with_seed(2);
    for len in 1..300 {
        let data = match len % 3 {
            0 => mixed::runs_of(&mut rng, len, &[b"\r\n", b".,: ", b"a1"]),
            _ => mixed::bytes(&mut rng, len),
        };
        assert_reads_back(&data, &Options::default());
    }
    for context in [b"AAAA", b"aaaa", b"@@@@", b"1111", b"!!!!"] {
        let data: Vec<_> = (0..=255).flat_map(|byte| [&context[..], &[byte]].concat()).collect();
        assert_reads_back(&data, &Options::default());
    }
}

#[test]
fn binary_shifts_read_back_around_each_limit() {
    for len in [30, 31, 32, 62, 63, 64, 2078, 2079, 2110] {
        let data: Vec<_> = (0x80..0xF0).cycle().take(len).chain(*b"end").collect();
        assert_reads_back(&data, &options(|o| o.error_correction = Some(5)));
    }
    // etiket issue 158.
    assert_reads_back(b"AB\0CD", &Options::default());
    assert_reads_back(b"123\x80", &Options::default());
}

/// Table 35. The limits hold for data that needs no stuffing, hence its "approximately".
#[test]
fn capacities() {
    let least = options(|o| o.error_correction = Some(5));
    for (character, most) in [(b'E', 3784), (b'3', 4729), (0xAA, 2360)] {
        let data = vec![character; most + 1];
        assert_reads_back(&data[..most], &least);
        assert_eq!(encode(&data, &least), Err(Error::TooMuchData));
    }
    assert_eq!(encode(&[0; 2360], &least), Err(Error::TooMuchData));
    assert_eq!(encode(&vec![0; 1 << 24], &least), Err(Error::TooMuchData));
}

/// The Reference's example for byte 8: five layers at 23 percent leave 89 codewords of 8 bits.
#[test]
fn the_percentage_is_rounded_up() {
    assert_eq!(longest(&[b'E'; 200], &sized(FullRange, 5)).len(), 89 * 8 / 5);
}

/// Zint ticket 347.
#[test]
fn every_percentage_is_met_after_stuffing() {
    const CODEWORDS: usize = 120;
    for percent in 5..=95 {
        let mut options = sized(FullRange, 5);
        options.error_correction = Some(percent);
        let data = longest(&[0; 120], &options);
        let image = pictures::bit_matrix(&encode(data, &options).unwrap(), 4, 16);
        let found = Detector::new(&image).detect(false).unwrap();
        let required = (CODEWORDS * usize::from(percent)).div_ceil(100) + 3;
        let check_words = CODEWORDS - found.getNbDatablocks() as usize;
        // One more byte would take at most two more codewords, and the first three.
        assert!((required..required + 3).contains(&check_words), "{percent}%: {check_words}");
        assert_eq!(decoder::decode(&found).unwrap().getText(), mixed::latin_1(data));
    }
}

#[test]
fn sizes_follow_table_22() {
    let growing = |format, layers| options(|o| (o.format, o.layers) = (format, layers));
    assert_eq!(width(b"", &Options::default()), Ok(15));
    assert_eq!(width(b"A", &growing(FullRange, None)), Ok(19));
    assert_eq!(width(b"A", &growing(Compact, Some(3))), Ok(23));
    assert_eq!(width(&[b'E'; 80], &growing(Compact, Some(1))), Ok(27));
    assert_eq!(width(&[b'E'; 100], &growing(Compact, Some(1))), Err(Error::TooMuchData));
    assert_eq!(width(&[b'E'; 100], &growing(Smallest, None)), Ok(31));
    assert_eq!(width(&[b'E'; 9999], &sized(Compact, 1)), Err(Error::ExceedsSize));

    // The mode message of a compact symbol counts to 64, though it has room for 69.
    let mut compact = sized(Compact, 4);
    compact.error_correction = Some(5);
    assert_eq!(longest(&[b'E'; 200], &compact).len(), 64 * 8 / 5);
    // At 95 percent the small sizes have no data codeword, and even no data needs one.
    assert_eq!(width(b"", &options(|o| o.error_correction = Some(95))), Ok(31));

    let reader = options(|o| o.reader_initialization = true);
    assert_eq!(width(&[b'E'; 30], &reader), Ok(23));
    assert_eq!(width(longest(&[b'E'; 2000], &reader), &reader), Ok(109));
    assert_eq!(width(&[b'E'; 2000], &reader), Err(Error::TooMuchData));
}

/// rxing shows FNC1 as GS and leaves the header of a structured append in the text.
#[test]
fn special_functions_stand_in_order() {
    let text = |fnc1, id: Option<&[u8]>| {
        let append = id.map(|id| (StructuredAppend { index: 3, total: 4 }, id));
        let ecis = [Eci { position: 0, number: 7 }, Eci { position: 3, number: 26 }];
        let options = options(|o| (o.fnc1, o.structured_append) = (fnc1, append));
        read(&encode_with(b"\xB6\x1D\xB6\xC3\xA9", &ecis, &options).unwrap())
    };
    assert_eq!(text(None, None), "Ж\x1DЖé");
    assert_eq!(text(Some(Fnc1::Gs1), None), "\x1DЖ\x1DЖé");
    assert_eq!(text(Some(Fnc1::Gs1), Some(b"")), "CD\x1DЖ\x1DЖé");
    assert_eq!(text(Some(Fnc1::Industry(7)), None), "07\x1DЖ\x1DЖé");
    assert_eq!(text(Some(Fnc1::Industry(0xC5)), Some(b"j\x1D.")), " j\x1D. CDa\x1DЖ\x1DЖé");
}

#[test]
fn options_are_checked() {
    let append = |index, total, id: &'static [u8]| {
        options(|o| o.structured_append = Some((StructuredAppend { index, total }, id)))
    };
    let reader = |format, layers| {
        options(|o| (o.format, o.layers, o.reader_initialization) = (format, Some(layers), true))
    };
    for options in [
        sized(Compact, 0),
        sized(Compact, 5),
        sized(FullRange, 33),
        sized(Smallest, 1),
        reader(Compact, 2),
        reader(FullRange, 23),
        options(|o| o.error_correction = Some(4)),
        options(|o| o.error_correction = Some(96)),
        options(|o| o.fnc1 = Some(Fnc1::Industry(100))),
        append(0, 2, b""),
        append(3, 2, b""),
        append(1, 1, b""),
        append(1, 27, b""),
        append(1, 2, b"A B"),
    ] {
        assert!(matches!(encode(b"A", &options), Err(Error::Options { .. })), "{options:?}");
    }
}

#[test]
fn any_input_gives_what_a_new_encoder_gives() {
    let (mut rng, mut encoder, mut modules) = (Rng::with_seed(3), Encoder::new(), Modules::new());
    for _ in 0..2000 {
        let (len, id_len) = ((1 << rng.u8(..13)) - 1, rng.usize(..5));
        let (data, id) = (mixed::bytes(&mut rng, len), mixed::bytes(&mut rng, id_len));
        let ecis = switches::ecis(&mut rng, len);
        let append = StructuredAppend { index: rng.u8(..5), total: rng.u8(..30) };
        let options = options(|o| {
            o.format = [Compact, FullRange, Smallest][rng.usize(..3)];
            o.layers = rng.bool().then(|| rng.u8(..35));
            (o.fixed_size, o.reader_initialization) = (rng.bool(), rng.bool());
            o.error_correction = rng.bool().then(|| rng.u8(..100));
            o.fnc1 = [None, Some(Fnc1::Gs1), Some(Fnc1::Industry(rng.u8(..)))][rng.usize(..3)];
            o.structured_append = rng.bool().then_some((append, &id));
        });
        let result =
            encoder.encode(Message::with_ecis(&data, &ecis).unwrap(), &options, &mut modules);
        assert_eq!(result.map(|()| modules.clone()), encode_with(&data, &ecis, &options));
    }
}
