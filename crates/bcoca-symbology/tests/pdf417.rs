//! PDF417 against the standard's examples and rxing's reader.

mod mixed;
mod support;

use std::collections::{BTreeSet, HashSet};

use bcoca_symbology::pdf417::{Encoder, Options, check_control_block};
use bcoca_symbology::{Error, Modules};
use fastrand::Rng;
use rxing::pdf417::pdf_417_common::getCodeword;
use rxing::{BarcodeFormat, DecodeHints, RXingResult};
use rxing::{RXingResultMetadataType as Key, RXingResultMetadataValue as Value};

fn options(columns: u8, security_level: u8) -> Options<'static> {
    let mut options = Options::default();
    (options.columns, options.security_level, options.escapes) = (columns, security_level, true);
    options
}

fn with_block(text: &str) -> Options<'_> {
    let mut options = options(1, 0);
    options.control_block = text.as_bytes();
    options
}

fn encode(data: &[u8], options: &Options<'_>) -> Result<Modules, Error> {
    let mut symbol = Modules::new();
    Encoder::new().encode(data, options, &mut symbol).map(|()| symbol)
}

fn escaped(data: &[u8]) -> Vec<u8> {
    data.iter().flat_map(|&byte| vec![byte; 1 + usize::from(byte == b'\\')]).collect()
}

fn scan(symbol: &Modules) -> RXingResult {
    support::scan(symbol, (2, 6), BarcodeFormat::PDF_417, DecodeHints::default()).unwrap()
}

/// All codewords between the row indicators, by rxing's table of symbol characters.
fn all_codewords(data: &[u8], options: &Options<'_>) -> Vec<i32> {
    let (symbol, columns) = (encode(data, options).unwrap(), usize::from(options.columns));
    let codeword = |index: usize| {
        let modules = (0..17).map(|x| symbol.get(17 * (2 + index % columns) + x, index / columns));
        getCodeword(modules.fold(0, |bits, dark| bits << 1 | u32::from(dark)))
    };
    (0..symbol.height() * columns).map(codeword).collect()
}

/// The codewords after the length descriptor and before the check codewords.
fn codewords(data: &[u8], options: &Options<'_>) -> Vec<i32> {
    let all = all_codewords(data, options);
    all[1..all[0] as usize].to_vec()
}

fn compacted(data: &[u8]) -> Vec<i32> {
    codewords(data, &options(1, 0))
}

fn fault(result: Result<impl Sized, Error>) -> Option<usize> {
    match result {
        Err(Error::Character { position, .. }) => Some(position),
        _ => None,
    }
}

#[test]
fn the_standards_examples_give_its_codewords() {
    // ISO/IEC 15438, Annexes Q, D and C, as other projects' tests quote them; the last is Zint's.
    assert_eq!(
        all_codewords(b"PDF417", &options(3, 1)),
        [5, 453, 178, 121, 239, 452, 327, 657, 619]
    );
    assert_eq!(compacted(b"000213298174000"), [902, 1, 624, 434, 632, 282, 200]);
    assert_eq!(compacted(&[231, 101, 11, 97, 205, 2]), [924, 387, 700, 208, 213, 302]);
    assert_eq!(compacted(&[1, 2, 3, 4, 5, 6, 7, 8, 4]), [901, 1, 620, 89, 74, 846, 7, 8, 4]);
}

#[test]
fn a_symbol_matches_zints_module_for_module() {
    // Zint 2.16's rows, between the start and stop patterns.
    let rows = [
        "1110101011100000011111010100111110111011101100110001111101101011110011111010101111100",
        "1111010100010000011110100010100000111100101110011101100100000011101011111010101100000",
        "1010100111100000010011010000011100111001111010111001001110000001011010101000111100000",
    ];
    let expected = rows.map(|row| format!("11111111010101000{row}111111101000101001"));
    assert_eq!(encode(b"PDF417", &options(3, 1)).unwrap().to_string(), expected.join("\n"));
}

#[test]
fn six_small_bytes_still_take_five_codewords() {
    // pdf417-py 22. 0x0102030405 is 4328719365, or 5 844 88 165 in base 900.
    let data = [0, 1, 2, 3, 4, 5];
    assert_eq!(compacted(&data), [924, 0, 5, 844, 88, 165]);
    assert_eq!(scan(&encode(&data, &options(2, 2)).unwrap()).getText(), mixed::latin_1(&data));
}

#[test]
fn escapes_become_codewords_and_keep_the_readers_state() {
    assert_eq!(compacted(br"\921;;;;")[..2], [921, 28 * 30 + 25]);
    assert_eq!(compacted(br"\\"), [29 * 30 + 5]);
    assert_eq!(compacted(br"\926\001\899\925\000AB"), [926, 1, 899, 925, 0, 1]);
    // Lower outlasts a GLI. A reserved codeword, or Numeric Compaction before, needs a latch after.
    assert_eq!(compacted(br"a\927\003bc"), [27 * 30, 927, 3, 32]);
    assert_eq!(compacted(br"AB\903AB"), [1, 903, 900, 1]);
    let number = [902, 1, 624, 434, 632, 282, 200];
    let twice = [&number[..], &[927, 3], &number].concat();
    assert_eq!(compacted(br"000213298174000\927\003000213298174000"), twice);

    let symbol = encode(b"A\\927\\007B\xB6", &options(2, 2)).unwrap();
    assert_eq!(scan(&symbol).getText(), "ABЖ");
    let mut plain = options(2, 2);
    plain.escapes = false;
    assert_eq!(scan(&encode(br"\922\", &plain).unwrap()).getText(), r"\922\");
}

#[test]
fn a_bad_escape_is_reported_at_its_backslash() {
    let bad = r"\ \9 \92x \000 \899 \900 \901 \902 \913 \921 \922 \923 \924 \928 \929 \999
                \927 \927A \927\900 \926\001 \925\\";
    for escape in bad.split_whitespace() {
        let data = format!(r"A\\{escape}");
        assert_eq!(fault(encode(data.as_bytes(), &options(2, 0))), Some(3), "{escape}");
    }
}

#[test]
fn a_control_block_follows_the_pads() {
    // ISO/IEC 15438, H.4, as ZXing's tests quote it: the first of four segments.
    let mut options = with_block(r"\9281\017\053\923\0014\923\003CEN BE\923\004ISO CH");
    options.rows = Some(25);
    let block =
        [928, 111, 100, 17, 53, 923, 1, 111, 104, 923, 3, 64, 416, 34, 923, 4, 258, 446, 67];
    assert_eq!(codewords(b"AB", &options), [&[1, 900, 900][..], &block].concat());
}

#[test]
fn rxing_reads_every_optional_field() {
    let mut options = with_block(concat!(
        r"\92899999\899\000\923\000c:\\a;;;;b;;;;20261220123456789.txt\923\00199999",
        r"\923\0021797746400\923\003Me\923\004You\923\005123456789012\923\00665535\922",
    ));
    options.columns = 6;
    let read = scan(&encode(b"data", &options).unwrap());
    let Value::Pdf417ExtraMetadata(block) =
        &read.getRXingResultMetadata()[&Key::PDF417_EXTRA_METADATA]
    else {
        panic!("no control block");
    };
    assert_eq!((read.getText(), block.getFileId()), ("data", "899000"));
    assert_eq!((block.getSegmentIndex(), block.getSegmentCount()), (99_998, 99_999));
    assert_eq!(block.getFileName(), r"c:\a;;;;b;;;;20261220123456789.txt");
    assert_eq!((block.getSender(), block.getAddressee()), ("Me", "You"));
    assert_eq!((block.getTimestamp(), block.getFileSize()), (1_797_746_400, 123_456_789_012));
    assert_eq!((block.getChecksum(), block.isLastSegment()), (65_535, true));
}

#[test]
fn a_bad_control_block_is_reported_where_it_goes_wrong() {
    for good in ["", r"\9281", r"\92800001\922", r"\9282\923\000\923\0012"] {
        assert_eq!(check_control_block(good.as_bytes()), Ok(()));
    }
    // The fault is at the bar.
    let bad = r"|1 |\922 \928| \928|0 \92812345|6 \9281|A \9281|\900 \9281\923| \9281\923|\007
                \9283\923\001|2 \9281\923\001| \9281\923\00212345678901|2 \9281\923\005|A
                \9281\923\006|65536 \9281\923\000A|é \9281\923\000A|\001 \9281\922|\922";
    for marked in bad.split_whitespace() {
        let text = marked.replace('|', "");
        assert_eq!(fault(check_control_block(text.as_bytes())), marked.find('|'), "{marked}");
        assert!(matches!(encode(b"", &with_block(&text)), Err(Error::Options { .. })));
    }
}

#[test]
fn rows_are_padded_or_added() {
    let shape = |length, rows, truncated| {
        let mut options = options(2, 0);
        (options.rows, options.truncated) = (rows, truncated);
        encode(&vec![b'A'; length], &options).map(|symbol| (symbol.height(), symbol.width()))
    };
    assert_eq!(shape(0, None, false), Ok((3, 103)));
    assert_eq!(shape(0, Some(90), true), Ok((90, 69)));
    assert_eq!(shape(11, Some(4), false), Ok((5, 103)));
    assert_eq!(shape(354, None, false), Ok((90, 103)));
    assert_eq!(shape(355, None, false), Err(Error::TooMuchData));
    for (columns, rows, level) in
        [(0, 3, 0), (31, 3, 0), (1, 2, 0), (1, 91, 0), (30, 31, 0), (1, 3, 9)]
    {
        let mut options = options(columns, level);
        options.rows = Some(rows);
        assert!(matches!(encode(b"", &options), Err(Error::Options { .. })));
    }
}

#[test]
fn the_largest_symbol_holds_its_stated_capacity_and_no_more() {
    // Table 35 of the Reference.
    for (byte, most) in [(b'A', 1850), (b'7', 2710), (0xE9, 1108)] {
        let data = vec![byte; most + 1];
        let symbol = encode(&data[..most], &options(29, 0)).unwrap();
        assert_eq!(scan(&symbol).getText(), mixed::latin_1(&data[..most]));
        assert_eq!(encode(&data, &options(29, 0)), Err(Error::TooMuchData));
    }
}

#[test]
fn mixed_data_reads_back_in_every_shape() {
    let (mut rng, mut encoder, mut symbol) = (Rng::with_seed(1), Encoder::new(), Modules::new());
    for round in 0..540u16 {
        let level = (round % 9) as u8;
        let mut options = options(((round % 30) as u8 + 1).max(level + 1), level);
        options.truncated = round % 4 == 0;
        let length = rng.usize(1..60);
        let data = mixed::bytes(&mut rng, length);
        encoder.encode(&escaped(&data), &options, &mut symbol).unwrap();
        assert_eq!(scan(&symbol).getText(), mixed::latin_1(&data), "{options:?}");
    }
}

/// The fewest codewords for `data`, by Dijkstra's search over single values and whole runs.
fn fewest_codewords(data: &[u8]) -> usize {
    const SETS: [&[u8]; 4] = [
        b"ABCDEFGHIJKLMNOPQRSTUVWXYZ ",
        b"abcdefghijklmnopqrstuvwxyz ",
        b"0123456789&\r\t,:#-.$/+%*=^ ",
        b";<>@[\\]_`~!\r\t,:\n-.$/\"|*()?{}'",
    ];
    const LATCHES: [&[usize]; 5] = [&[1, 2], &[2], &[0, 1, 3], &[0], &[]];
    const AFTER_RUN: usize = 4;
    let (mut queue, mut seen) = (BTreeSet::from([(0usize, 0, 0)]), HashSet::new());
    loop {
        let (values, at, mode) = queue.pop_first().unwrap();
        let Some(byte) = data.get(at) else { return values.div_ceil(2) };
        if !seen.insert((values % 2, at, mode)) {
            continue;
        }
        let whole = values.next_multiple_of(2);
        queue.extend(LATCHES[mode].iter().map(|&to| (values + 1, at, to)));
        queue.insert((whole + 2, at, 0));
        for length in 1..=data.len() - at {
            let mut run =
                |codewords| queue.insert((whole + 2 + 2 * codewords, at + length, AFTER_RUN));
            run(length / 6 * 5 + length % 6);
            if data[at..at + length].iter().all(u8::is_ascii_digit) {
                run(data[at..at + length].chunks(44).map(|group| group.len() / 3 + 1).sum());
            }
        }
        if mode != AFTER_RUN {
            let shifts =
                (mode != 3 && SETS[3].contains(byte)) || (mode == 1 && byte.is_ascii_uppercase());
            queue.extend(SETS[mode].contains(byte).then_some((values + 1, at + 1, mode)));
            queue.extend(shifts.then_some((values + 2, at + 1, mode)));
            queue.insert((whole + 4, at + 1, if mode == 3 && whole > values { 0 } else { mode }));
        }
    }
}

#[test]
fn no_compaction_is_shorter() {
    let mut rng = Rng::with_seed(2);
    for round in 0..1200 {
        let length = rng.usize(1..40);
        let data = match round % 12 {
            0 => mixed::runs_of(&mut rng, 2 * length, &[mixed::DIGITS, b"0123456789012345678A"]),
            1..4 => mixed::runs_of(&mut rng, length, &[b";;;;;<>,,aA1\x80"]),
            _ => mixed::bytes(&mut rng, length),
        };
        assert_eq!(compacted(&escaped(&data)).len(), fewest_codewords(&data), "{data:?}");
    }
}

#[test]
fn no_data_or_options_panic_or_leave_a_trace_in_the_encoder() {
    let pieces =
        r"\ \\ \921 \922 \923\000 \923\001 \923\005 \927\003 \926\001\002 \903 \9281 12345 a; é";
    let pieces: Vec<_> = pieces.split(' ').collect();
    let (mut rng, mut encoder, mut symbol) = (Rng::with_seed(3), Encoder::new(), Modules::new());
    for round in 0..20_000 {
        let text = |rng: &mut Rng, count| -> String {
            let longest = if round % 40 == 0 { 900 } else { 2 };
            (0..rng.usize(..count))
                .map(|_| rng.choice(&pieces).unwrap().repeat(rng.usize(1..=longest)))
                .collect()
        };
        let (data, block) = (text(&mut rng, 6), format!(r"\9281{}", text(&mut rng, 3)));
        let mut options = with_block(if rng.u8(..3) == 0 { &block } else { "" });
        (options.columns, options.security_level) = (rng.u8(..32), rng.u8(..10));
        (options.escapes, options.rows) = (rng.bool(), rng.bool().then(|| rng.u8(..95)));
        let result = encoder.encode(data.as_bytes(), &options, &mut symbol);
        if round % 10 == 0 {
            assert_eq!(result.map(|()| symbol.clone()), encode(data.as_bytes(), &options));
        }
    }
}
