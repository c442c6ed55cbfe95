//! The commands of a host, written out as the IPDS Reference lays them out.

use bcoca_core::Bsd;

pub(crate) type Bytes = Vec<u8>;

pub(crate) const ARQ: u8 = 0x80;
/// The reference system Xp,Yp.
pub(crate) const PAGE: u8 = 0xA0;

/// Pairs of hex digits; blanks are ignored.
pub(crate) fn hex(text: &str) -> Bytes {
    let digits: Bytes =
        text.chars().filter(|&it| it != ' ').map(|it| it.to_digit(16).unwrap() as u8).collect();
    digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()
}

pub(crate) fn command(code: u8, data: &[u8]) -> Bytes {
    [&(5 + data.len() as u16).to_be_bytes()[..], &[0xD6, code, 0], data].concat()
}

/// The same command with these flags as well.
pub(crate) fn flagged(flags: u8, mut command: Bytes) -> Bytes {
    command[4] |= flags;
    command
}

pub(crate) fn correlated(id: u16, plain: Bytes) -> Bytes {
    flagged(plain[4] | 0x40, command(plain[3], &[&id.to_be_bytes(), &plain[5..]].concat()))
}

pub(crate) fn angle(degrees: u16) -> String {
    format!("{:04X}", degrees << 7)
}

/// Text at 0 and 90 degrees that starts at (0, 0), with a margin of 100 and an increment of 240.
pub(crate) fn lpd(units_per_inch: u16, width: u16, height: u16) -> Bytes {
    turned_lpd(units_per_inch, [width, height], [0, 90])
}

pub(crate) fn turned_lpd(units_per_inch: u16, [width, height]: [u16; 2], axes: [u16; 2]) -> Bytes {
    let (units, [inline, baseline]) = (10 * units_per_inch, axes.map(angle));
    let page = format!(
        "0000 {units:04X} {units:04X} 0000{width:04X} 0000{height:04X} 0000 0000 0000 0000 0000"
    );
    command(
        0xCF,
        &hex(&format!("{page} {inline} {baseline} 0000 0000 0064 0000 0000 00F0 FF FFFF")),
    )
}

/// 8.5 by 11 inches, in 1440ths.
pub(crate) fn letter() -> Bytes {
    lpd(1440, 12240, 15840)
}

fn offset(units: i32) -> String {
    format!("{:06X}", units & 0xFF_FFFF)
}

pub(crate) fn lpp(x: i32, y: i32, degrees: u16) -> Bytes {
    command(0x6D, &hex(&format!("00 {} 00 {} {}", offset(x), offset(y), angle(degrees))))
}

/// At the origin of the partition and side that `placement` names.
pub(crate) fn placed_lpp(placement: u8) -> Bytes {
    command(0x6D, &[0, 0, 0, 0, placement, 0, 0, 0, 0, 0])
}

pub(crate) fn lcc(digits: &str) -> Bytes {
    command(0x9F, &hex(digits))
}

pub(crate) fn xoa(digits: &str) -> Bytes {
    command(0x33, &hex(digits))
}

pub(crate) fn xoh(digits: &str) -> Bytes {
    command(0x8F, &hex(digits))
}

/// A resource ID in the format of Remote PrintManager, which ends in this member name.
pub(crate) fn member(name: &str) -> Bytes {
    let mut id = [vec![0; 74], hex(name)].concat();
    id.resize(82, 0x40);
    id
}

pub(crate) fn activate(kind: u8, id: u16, flags: u8, name: &str) -> Bytes {
    activate_by(kind, id, 0x04, flags, &member(name))
}

pub(crate) fn activate_by(kind: u8, id: u16, format: u8, flags: u8, resource_id: &[u8]) -> Bytes {
    let length = 12 + resource_id.len();
    let entry = format!("{length:04X} {kind:02X} {id:04X} 00 {format:02X} 0000 0000 {flags:02X}");
    command(0x2E, &[&hex(&entry), resource_id].concat())
}

pub(crate) fn begin_page(id: u32) -> Bytes {
    command(0xAF, &id.to_be_bytes())
}

pub(crate) fn end_page() -> Bytes {
    command(0xBF, &[])
}

pub(crate) fn end() -> Bytes {
    command(0x5D, &[])
}

pub(crate) fn nop() -> Bytes {
    command(0x03, &[])
}

/// A page with ID 1.
pub(crate) fn page(content: &[Bytes]) -> Bytes {
    [begin_page(1), content.concat(), end_page()].concat()
}

pub(crate) fn overlay(id: u16, content: &[Bytes]) -> Bytes {
    [command(0xDF, &id.to_be_bytes()), content.concat(), end_page()].concat()
}

pub(crate) fn segment(id: u16, content: &[Bytes]) -> Bytes {
    [command(0x5F, &id.to_be_bytes()), content.concat(), end_page()].concat()
}

pub(crate) fn include_overlay(id: u16, x: i32, y: i32, degrees: u16) -> Bytes {
    command(0x7D, &hex(&format!("{id:04X} 00 {} 00 {} {}", offset(x), offset(y), angle(degrees))))
}

pub(crate) fn include_segment(id: u16) -> Bytes {
    command(0x7F, &id.to_be_bytes())
}

pub(crate) fn text(digits: &str) -> Bytes {
    command(0x2D, &hex(digits))
}

/// The three bytes of an Exception-Handling Control.
pub(crate) fn ehc(digits: &str) -> Bytes {
    xoa(&format!("F600 {digits}"))
}

pub(crate) fn field(id: u16, data: &[u8]) -> Bytes {
    [&(4 + data.len() as u16).to_be_bytes(), &id.to_be_bytes(), data].concat()
}

pub(crate) fn bcap(x: i16, y: i16, degrees: u16, system: u8) -> Bytes {
    field(0xAC6B, &hex(&format!("{x:04X} {y:04X} {} {system:02X}", angle(degrees))))
}

pub(crate) fn bcoc(digits: &str) -> Bytes {
    field(0xA66B, &hex(digits))
}

pub(crate) fn bcdd(bsd: Bsd, triplets: &str) -> Bytes {
    field(0xA6EB, &[&bsd.to_bytes()[..], &hex(triplets)].concat())
}

pub(crate) fn wbcc(fields: &[Bytes]) -> Bytes {
    command(0x80, &fields.concat())
}

pub(crate) fn wbc(digits: &str) -> Bytes {
    command(0x81, &hex(digits))
}

/// Code 39 with elements of 10 and 30 mils, a quarter of an inch high.
pub(crate) fn code_39() -> Bsd {
    let mut bsd = Bsd::new(0x01, 0x01);
    (bsd.module_width, bsd.element_height, bsd.wide_to_narrow) = (10, 360, 3);
    bsd
}

/// [`code_39`] with a change.
pub(crate) fn code_39_but(change: impl FnOnce(&mut Bsd)) -> Bsd {
    let mut bsd = code_39();
    change(&mut bsd);
    bsd
}

/// "A" without HRI at (0.1, 0.2) inches. Three characters of 15 modules and two gaps make it 0.47
/// inches wide.
pub(crate) const LETTER_A: &str = "80 0090 0120 C1";

/// An object of [`LETTER_A`], without an output control.
pub(crate) fn object(x: i16, y: i16, degrees: u16, system: u8) -> Bytes {
    [wbcc(&[bcap(x, y, degrees, system), bcdd(code_39(), "")]), wbc(LETTER_A), end()].concat()
}

/// The same at (1, 1) inches, if the page is in 1440ths.
pub(crate) fn sound_object() -> Bytes {
    object(1440, 1440, 0, PAGE)
}

/// An object at (1, 1) inches.
pub(crate) fn object_of(bsd: Bsd, bsas: &[&str]) -> Bytes {
    let symbols = bsas.iter().flat_map(|bsa| wbc(bsa)).collect();
    [wbcc(&[bcap(1440, 1440, 0, PAGE), bcdd(bsd, "")]), symbols, end()].concat()
}

/// An object whose one symbol has a character that Code 39 lacks: exception X'0821..00'.
pub(crate) fn faulty_symbol() -> Bytes {
    object_of(code_39(), &["80 0090 0120 81"])
}

/// A PPD/PPR record of IPDS towards the printer.
pub(crate) fn record(ipds: &[u8]) -> Bytes {
    let count = ipds.len() as u32;
    [[16 + count, 0x0E, 1, count].map(u32::to_be_bytes).as_flattened(), ipds].concat()
}

/// A job that has a little of everything, with three pages and no faults.
pub(crate) fn varied_job() -> Bytes {
    let colored = bcoc("00 3840 1000 1000 30 0010 0010 0E4E0040 00000000 10000000 0006");
    [
        flagged(ARQ, command(0xE4, &[])),
        ehc("C1 00 03"),
        letter(),
        lpp(72, 72, 0),
        command(0x3F, &hex("01 0001 0000 0000 0000 000B 0090 000000")),
        segment(2, &[text("2BD3 04D3 0400 04C6 0200"), object(0, 0, 0, 0x60)]),
        overlay(3, &[include_segment(2), sound_object()]),
        command(0x9F, &hex("0401 E103")),
        page(&[
            text("2BD3 04"),
            text("D2 0800 C1C2"),
            object(100, 0, 0, 0x20),
            include_overlay(3, 720, 720, 0),
        ]),
        correlated(7, flagged(ARQ, nop())),
        page(&[]),
        page(&[
            wbcc(&[
                bcap(2000, 2000, 30, PAGE),
                colored,
                bcdd(code_39_but(|it| it.font_id = 1), ""),
            ]),
            wbc("00 0090 0120 C1C2"),
            end(),
        ]),
    ]
    .concat()
}

/// A job that sets up the medium and fills a sheet and a half, with no faults.
pub(crate) fn sheets_job() -> Bytes {
    [
        xoh("0500"),
        xoh("1600 01"),
        xoh("1700 00 3840 3DE0 2FD0"),
        command(0xCE, &hex("00 00 3840 000090 000090 003000 002000")),
        activate(0x05, 2, 0, "D6F1"),
        overlay(1, &[sound_object()]),
        flagged(ARQ, xoa("F400 FF 0000 03 FF 00")),
        lcc("0801 C101 C202 E101  0601 C101 C202  0602 C101 C202  0802 C101 C202 D201"),
        page(&[sound_object()]).repeat(5),
        placed_lpp(0x21),
        page(&[include_overlay(1, 720, 720, 0)]),
        flagged(ARQ, xoh("F300")),
        xoa("F200"),
    ]
    .concat()
}
