//! Data Matrix against the standard's examples and rxing's decoder.

mod mixed;
mod support;

use bcoca_symbology::data_matrix::{Encoder, Function, Options, Scheme, sizes};
use bcoca_symbology::{Eci, Error, Message, Modules, StructuredAppend};
use fastrand::Rng;
use rxing::common::DecoderRXingResult;
use rxing::datamatrix::decoder::Decoder;
use rxing::{BarcodeFormat, DecodeHints};

const SCHEMES: [Scheme; 7] = [
    Scheme::Auto,
    Scheme::Ascii,
    Scheme::C40,
    Scheme::Text,
    Scheme::X12,
    Scheme::Edifact,
    Scheme::Base256,
];
/// The data codewords of the square sizes up to 64 x 64 (Table 7).
const SQUARES: [usize; 16] = [3, 5, 8, 12, 18, 22, 30, 36, 44, 62, 86, 114, 144, 174, 204, 280];

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn forced(scheme: Scheme) -> Options {
    options(|options| options.scheme = scheme)
}

fn with(function: Function) -> Options {
    options(|options| options.function = Some(function))
}

/// A dimension of 0 is left free.
fn sized(rows: u16, columns: u16) -> Options {
    let given = |length| (length > 0).then_some(length);
    options(|options| (options.rows, options.columns) = (given(rows), given(columns)))
}

fn encode_message(message: Message<'_>, options: &Options) -> Result<Modules, Error> {
    let mut symbol = Modules::new();
    Encoder::new().encode(message, options, &mut symbol).map(|()| symbol)
}

fn encode(data: &[u8], options: &Options) -> Result<Modules, Error> {
    encode_message(Message::new(data), options)
}

fn size(data: &[u8], options: &Options) -> Result<(usize, usize), Error> {
    encode(data, options).map(|symbol| (symbol.height(), symbol.width()))
}

fn decode(symbol: &Modules) -> DecoderRXingResult {
    let row = |y| (0..symbol.width()).map(|x| symbol.get(x, y)).collect();
    let rows: Vec<Vec<bool>> = (0..symbol.height()).map(row).collect();
    Decoder::new().decode_bools(&rows).expect("a symbol that rxing reads")
}

fn codewords(data: &[u8], options: &Options) -> Vec<u8> {
    decode(&encode(data, options).unwrap()).getRawBytes().to_vec()
}

#[track_caller]
fn assert_reads(symbol: &Modules, data: &[u8]) {
    assert_eq!(decode(symbol).getText(), mixed::latin_1(data));
}

#[test]
fn the_smallest_symbol_matches_zints_module_for_module() {
    let expected = "1010101010 1100101101 1100000100 1100011101 1100001000 \
                    1000001111 1110110000 1111011001 1001110100 1111111111";
    let symbol = encode(b"123456", &Options::default()).unwrap();
    assert_eq!(symbol.to_string().replace('\n', " "), expected);
}

/// Rows, columns, and the FNV-1a hash of Zint 2.16's symbol for `123456`, as `Modules` displays it.
#[rustfmt::skip]
const ZINT_HASHES: [(u16, u16, u32); 48] = [
    (10, 10, 0x25E16316), (12, 12, 0xE6EC7CB8), (14, 14, 0x9520F93A), (16, 16, 0x0392546E),
    (18, 18, 0x3E786B06), (20, 20, 0xBA254BE6), (22, 22, 0xB9200B3C), (24, 24, 0xADBAA72C),
    (26, 26, 0xFDB377E1), (32, 32, 0x9086C9FB), (36, 36, 0x8241CEC3), (40, 40, 0x6421AA1A),
    (44, 44, 0x29CA66D3), (48, 48, 0x2F1A9303), (52, 52, 0xDC7E64AB), (64, 64, 0xF00A3D21),
    (72, 72, 0xEBF9B6CF), (80, 80, 0x4D809341), (88, 88, 0xEA7AC75B), (96, 96, 0xC9C49398),
    (104, 104, 0x39CD72E9), (120, 120, 0xC4CBD4C2), (132, 132, 0x885CF4F3), (144, 144, 0x83638B48),
    (8, 18, 0x76E9F063), (8, 32, 0x599E3816), (12, 26, 0xF0439DB5), (12, 36, 0xBD5B2C5B),
    (16, 36, 0x9C3676D3), (16, 48, 0x8305EA55), (8, 48, 0xB8885EA0), (8, 64, 0x9ABA9E57),
    (8, 80, 0xB51C3C29), (8, 96, 0x96C4255D), (8, 120, 0x64CDF182), (8, 144, 0xA3224C9E),
    (12, 64, 0xB47A9FA4), (12, 88, 0x3B7041D9), (16, 64, 0x845F852B), (20, 36, 0xBE7DC0F0),
    (20, 44, 0x2042D8DD), (20, 64, 0x64D44819), (22, 48, 0xE7B458BA), (24, 48, 0xC621A9C0),
    (24, 64, 0xFA8B5CC2), (26, 40, 0x33AB49D8), (26, 48, 0x198DE1D3), (26, 64, 0xF2B65B62),
];

/// A decoder's error correction would hide a few misplaced modules.
#[test]
fn every_size_matches_zints() {
    for (rows, columns, expected) in ZINT_HASHES {
        let mut options = sized(rows, columns);
        options.dmre = true;
        let text = encode(b"123456", &options).unwrap().to_string();
        let step = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        assert_eq!(text.bytes().fold(0x811C_9DC5, step), expected, "{rows} x {columns}");
    }
}

#[test]
fn forced_schemes_give_the_standards_codewords() {
    // ISO/IEC 21471, Figure 2 and 5.2.4.3.
    assert_eq!(codewords(b"AIM", &forced(Scheme::C40)), [230, 91, 11]);
    assert_eq!(codewords(b"aim", &forced(Scheme::Text)), [239, 91, 11]);
    assert_eq!(codewords(b"AIM", &forced(Scheme::X12)), [238, 91, 11]);
    assert_eq!(codewords(b"\xA5", &forced(Scheme::Ascii)), [235, 38, 129]);
    // The low six bits of each character, then a pad without an unlatch.
    assert_eq!(codewords(b"DATA", &forced(Scheme::Edifact)), [240, 16, 21, 1, 129]);
}

#[test]
fn c40_ends_by_the_four_rules() {
    let c40 = |data| codewords(data, &forced(Scheme::C40));
    assert_eq!(c40(b"AIMAIM"), [230, 91, 11, 91, 11]);
    assert_eq!(c40(b"AIMAI"), [230, 91, 11, 90, 241]);
    assert_eq!(c40(b"AIMA"), [230, 91, 11, 254, 66]);
    assert_eq!(c40(b"AIMAIMAIMA"), [230, 91, 11, 91, 11, 91, 11, 66]);
}

#[test]
fn mailmark_formats_are_c40_throughout() {
    for (rows, columns, length) in [(24, 24, 51), (32, 32, 90), (16, 48, 70)] {
        let data: Vec<u8> = b"JGB 0123456789".iter().copied().cycle().take(length).collect();
        let mut options = sized(rows, columns);
        (options.scheme, options.fixed_size) = (Scheme::C40, true);
        let codewords = codewords(&data, &options);
        assert_eq!((codewords[0], codewords[1 + length / 3 * 2]), (230, 254));
        assert_reads(&encode(&data, &options).unwrap(), &data);
    }
}

#[test]
fn inputs_that_broke_other_products_read_back() {
    // zxing 300 and 923, ZXing.Net.Mobile 115, libdmtx 9.
    for data in [&b"*DTCP01"[..], b"*CH/GN1/022/00", b"9008123567", b"OH\x1FC"] {
        for scheme in SCHEMES {
            let lacking = match (scheme, data) {
                (Scheme::X12, b"*CH/GN1/022/00") => Some(3),
                (Scheme::X12 | Scheme::Edifact, b"OH\x1FC") => Some(2),
                _ => None,
            };
            match (encode(data, &forced(scheme)), lacking) {
                (symbol, None) => assert_reads(&symbol.unwrap(), data),
                (symbol, Some(position)) => assert_eq!(symbol, Err(Error::Scheme { position })),
            }
        }
    }
    // pylibdmtx 96.
    assert_eq!(codewords(b"\xE8", &with(Function::Gs1)), [232, 235, 105]);
}

#[test]
fn special_functions_have_their_codewords() {
    assert_eq!(codewords(b"10\x1D21", &with(Function::Gs1))[..4], [232, 140, 232, 151]);
    assert_eq!(codewords(b"A\x1D", &with(Function::Industry)), [66, 232, 232]);
    assert_eq!(codewords(b"123", &with(Function::Industry)), [142, 232, 52]);
    assert_eq!(codewords(b"A\x1D", &with(Function::ReaderProgramming)), [234, 66, 30]);
    assert_eq!(codewords(b"A", &with(Function::Macro05)), [236, 66, 129]);
    assert_eq!(codewords(b"A", &with(Function::Macro06)), [237, 66, 129]);
    assert_eq!(codewords(b"[)>\x1E06\x1DA\x1E\x04", &Options::default()), [237, 66, 129]);

    // The index less one, then 17 less the total, as Zint and zxing-cpp have it.
    let mut linked = with(Function::Gs1);
    linked.structured_append = Some((StructuredAppend { index: 3, total: 7 }, [1, 254]));
    assert_eq!(codewords(b"", &linked), [233, 0b0010_1010, 1, 254, 232]);
    linked.function = Some(Function::Macro05);
    assert!(matches!(encode(b"", &linked), Err(Error::Options { .. })));
}

#[test]
fn the_industry_indicator_is_required() {
    for (data, expected) in [(&b""[..], 0), (b"-A", 0), (b"1", 1), (b"1A", 1)] {
        let result = encode(data, &with(Function::Industry));
        assert!(matches!(result, Err(Error::Character { position, .. }) if position == expected));
    }
}

#[test]
fn an_eci_governs_from_its_position() {
    let ecis = [Eci { position: 4, number: 7 }];
    let message = Message::with_ecis(b"ABCD\xB6", &ecis).unwrap();
    for scheme in [Scheme::Auto, Scheme::Ascii, Scheme::C40, Scheme::Text] {
        assert_eq!(decode(&encode_message(message, &forced(scheme)).unwrap()).getText(), "ABCDЖ");
    }
}

#[test]
fn sizes_follow_the_requested_dimensions() {
    assert_eq!((sizes(false).count(), sizes(true).count()), (30, 48));
    let size_for = |codewords: usize, options| size(&b"00".repeat(codewords), &options);
    let dmre = |mut options: Options| {
        options.dmre = true;
        options
    };
    assert_eq!(size_for(0, sized(0, 0)), Ok((10, 10)));
    assert_eq!(size_for(9, dmre(sized(0, 0))), Ok((16, 16)));
    assert_eq!(size_for(6, sized(12, 0)), Ok((12, 26)));
    assert_eq!(size_for(1, sized(0, 36)), Ok((12, 36)));
    assert_eq!(size_for(19, dmre(sized(8, 0))), Ok((8, 64)));
    // Growth.
    assert_eq!(size_for(9, sized(10, 10)), Ok((16, 16)));
    assert_eq!(size_for(6, sized(8, 18)), Ok((16, 36)));
    assert_eq!(size_for(23, sized(12, 0)), Ok((16, 48)));
    assert_eq!(size_for(50, sized(16, 48)), Ok((32, 32)));
    assert_eq!(size_for(11, dmre(sized(8, 32))), Ok((16, 64)));

    let mut fixed = sized(8, 0);
    fixed.fixed_size = true;
    assert_eq!(size_for(10, fixed), Ok((8, 32)));
    assert_eq!(size_for(11, fixed), Err(Error::ExceedsSize));
    assert!(matches!(size_for(1, sized(8, 48)), Err(Error::Options { .. })));
}

#[test]
fn the_largest_symbol_holds_its_stated_capacity_and_no_more() {
    // Table 35 of the Reference gives 3116. Bytes take a latch and the length "to the end".
    for (byte, most) in [(b'7', 3116), (b'A', 2335), (0xE9, 1556)] {
        let data = vec![byte; most + 1];
        assert_reads(&encode(&data[..most], &Options::default()).unwrap(), &data[..most]);
        assert_eq!(encode(&data, &Options::default()), Err(Error::TooMuchData));
    }
}

#[test]
fn a_picture_scans() {
    let data = "A1B2C3D4E5F6G7H8I9J0K1L2";
    let symbol = encode(data.as_bytes(), &Options::default()).unwrap();
    let read = support::scan(&symbol, (4, 4), BarcodeFormat::DATA_MATRIX, DecodeHints::default());
    assert_eq!(read.unwrap().getText(), data);
}

/// Mixed data that `scheme` can carry.
fn data_for(scheme: Scheme, rng: &mut Rng, length: usize) -> Vec<u8> {
    match scheme {
        Scheme::X12 => mixed::runs_of(rng, length, &[mixed::DIGITS, mixed::CAPITALS, b"\r*> "]),
        Scheme::Edifact => mixed::runs_of(rng, length, &[mixed::DIGITS, b" !-./:?@AZ[^"]),
        // rxing misreads bytes from 128 in any other scheme after a Base 256 field that has one.
        Scheme::Auto => mixed::text(rng, length),
        _ => mixed::bytes(rng, length),
    }
}

#[test]
fn every_size_and_scheme_reads_back_up_to_its_last_character() {
    let (mut rng, mut encoder, mut symbol) = (Rng::with_seed(1), Encoder::new(), Modules::new());
    for (rows, columns) in sizes(true) {
        for scheme in SCHEMES {
            let mut options = sized(rows, columns);
            (options.dmre, options.fixed_size, options.scheme) = (true, true, scheme);
            let data = data_for(scheme, &mut rng, 3200);
            let mut encode = |length, symbol: &mut Modules| {
                encoder.encode(Message::new(&data[..length]), &options, symbol).is_ok()
            };
            let lengths: Vec<_> = (0..data.len()).collect();
            let limit = lengths.partition_point(|&length| encode(length, &mut symbol));
            for length in limit.saturating_sub(if rows > 52 { 1 } else { 6 })..limit {
                if encode(length, &mut symbol) {
                    assert_eq!((symbol.height(), symbol.width()), (rows.into(), columns.into()));
                    assert_reads(&symbol, &data[..length]);
                }
            }
        }
    }
}

/// The codewords of `run` in each scheme but ASCII, if it starts with `room` codewords left. Each
/// includes its latch and leaves the reader in ASCII.
fn run_lengths(run: &[u8], room: usize, ends_data: bool) -> Vec<usize> {
    let mut lengths = vec![run.len() + if run.len() < 250 { 2 } else { 3 }];
    let values = |letters: fn(&u8) -> bool| -> usize {
        let is_basic = |byte: u8| letters(&byte) || byte.is_ascii_digit() || byte == b' ';
        run.iter()
            .map(|&byte| usize::from(2 - u8::from(is_basic(byte & 127)) + byte / 128 * 2))
            .sum()
    };
    let in_x12 = |byte: &u8| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'\r' | b'*' | b'>' | b' ');
    let x12 = run.iter().all(in_x12).then_some((run.len(), false));
    let shifting = [u8::is_ascii_uppercase, u8::is_ascii_lowercase].map(|set| (values(set), true));
    for (values, may_pad) in shifting.into_iter().chain(x12) {
        let length = 1 + values.div_ceil(3) * 2;
        if values % 3 == 0 || (values % 3 == 2 && may_pad && ends_data && length == room) {
            lengths.push(length + usize::from(room > length + 1));
        }
    }
    if run.iter().all(|byte| (32..=94).contains(byte)) {
        let (whole, rest) = (1 + run.len() / 4 * 3, run.len() % 4);
        if room >= whole + 3 {
            lengths.push(whole + (6 * (rest + 1)).div_ceil(8));
        } else if rest == 0 {
            lengths.push(whole);
        }
    }
    lengths
}

/// Whether any encodation fits, by trying every run from every position.
fn fits(data: &[u8], capacity: usize) -> bool {
    let mut least = vec![usize::MAX; data.len() + 1];
    least[0] = 0;
    for start in 0..data.len() {
        let used = least[start];
        let Some(room) = capacity.checked_sub(used) else { continue };
        for end in start + 1..=data.len() {
            let mut lengths = run_lengths(&data[start..end], room, end == data.len());
            match data[start..end] {
                [0..128] | [b'0'..=b'9', b'0'..=b'9'] => lengths.push(1),
                [_] => lengths.push(2),
                _ => {}
            }
            least[end] = lengths.iter().map(|length| used + length).fold(least[end], usize::min);
        }
    }
    least[data.len()] <= capacity
}

#[test]
fn no_encodation_fits_a_smaller_square() {
    let (mut rng, mut encoder, mut symbol) = (Rng::with_seed(2), Encoder::new(), Modules::new());
    for round in 0..4000 {
        let length = rng.usize(1..45);
        let data = data_for(SCHEMES[round % SCHEMES.len()], &mut rng, length);
        encoder.encode(Message::new(&data), &Options::default(), &mut symbol).unwrap();
        let mut squares = sizes(false).filter(|(rows, columns)| rows == columns);
        let index = squares.position(|(rows, _)| symbol.height() == rows.into()).unwrap();
        assert!(fits(&data, SQUARES[index]), "{data:?}");
        assert!(index == 0 || !fits(&data, SQUARES[index - 1]), "{data:?}");
        if data.is_ascii() {
            assert_reads(&symbol, &data);
        }
    }
}

#[test]
fn no_data_or_options_panic_or_leave_a_trace_in_the_encoder() {
    let (mut rng, mut encoder, mut symbol) = (Rng::with_seed(3), Encoder::new(), Modules::new());
    let functions = [Function::Gs1, Function::Industry, Function::ReaderProgramming];
    for round in 0..20_000 {
        let mut options =
            sized(2 * rng.u16(..14) * rng.u16(..2), rng.u16(..50) * (rng.u16(..5) / 4));
        (options.dmre, options.fixed_size) = (rng.bool(), rng.bool());
        options.scheme = rng.choice(SCHEMES).unwrap();
        options.function = rng.choice(functions).filter(|_| rng.bool());
        let place = StructuredAppend { index: rng.u8(..9), total: rng.u8(..19) };
        options.structured_append = (rng.u8(..5) == 0).then(|| (place, [rng.u8(..), rng.u8(..)]));
        let length = rng.usize(..if round % 50 == 0 { 5000 } else { 30 });
        let data = data_for(rng.choice(SCHEMES).unwrap(), &mut rng, length);
        let mut ecis: Vec<_> = (0..rng.usize(..3))
            .map(|_| Eci { position: rng.usize(..=length), number: 999_999 >> rng.u8(..20) })
            .collect();
        ecis.sort_by_key(|eci| eci.position);
        let message = Message::with_ecis(&data, &ecis).unwrap();
        let result = encoder.encode(message, &options, &mut symbol);
        if round % 10 == 0 {
            assert_eq!(result.map(|()| symbol.clone()), encode_message(message, &options));
        }
    }
}
