//! Reads an undamaged Ultracode symbol, given as lines of the letters `WKCMYG`.
//!
//! It shares nothing with the encoder, and is itself checked on Zint's symbols.

use std::sync::LazyLock;
use std::vec::IntoIter;

/// All that a symbol says.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Content {
    /// FNC1 after the first position is byte 1D.
    pub(crate) bytes: Vec<u8>,
    /// Positions and numbers. A leading ECI 3 is the default, and is left out.
    pub(crate) ecis: Vec<(usize, u32)>,
    pub(crate) gs1: bool,
    pub(crate) reader_programming: bool,
    /// Index and total.
    pub(crate) structured_append: Option<(u8, u8)>,
    pub(crate) file_number: Option<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Symbol {
    pub(crate) content: Content,
    /// The start character and the data region.
    pub(crate) codewords: Vec<u32>,
    /// Each command met: `8` or `A` for the mode it was in, and its codeword.
    pub(crate) commands: Vec<(char, u32)>,
}

/// The tiles in the order of their values (D.2.2), then the separator and the pad.
static TILES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let design = |number: usize| [8, 6, 4, 2, 0].map(|shift| b"CMYG"[number >> shift & 3]);
    (0..1024)
        .map(design)
        .filter(|tile| tile.windows(2).all(|pair| pair[0] != pair[1]))
        .filter(|tile| tile[0] != tile[2] || tile[2] != tile[4])
        .map(|tile| tile.escape_ascii().to_string())
        .filter(|tile| !["CYCYG", "CGCGM", "MCGCG", "MGCGC", "GCGCM"].contains(&tile.as_str()))
        .chain(["YGYGY", "YCYCY"].map(String::from))
        .collect()
});

/// `None` if the symbol breaks any rule.
pub(crate) fn decode(picture: &str) -> Option<Symbol> {
    let tiles = tile_values(picture)?;
    let (message, check_len) = (message(&tiles)?, tiles.last()?);
    let (mut content, mut data) = (Content::default(), &message[3..]);
    if message[2] == check_len - 3 + 70 {
        let &group = data.split_off_first()?;
        let place = (group % 70) as u8;
        content.structured_append = Some((place % 8 + 1, place / 8 + 1));
        if group / 70 == 3 {
            content.file_number = Some(data.split_off_first()? * 283 + data.split_off_first()?);
        }
    } else if message[2] != check_len - 3 {
        return None;
    }
    let codewords = [&message[..1], data].concat();
    let rest = codewords.clone().into_iter();
    Reader { rest, symbol: Symbol { content, codewords, commands: Vec::new() } }.read()
}

fn tile_values(picture: &str) -> Option<Vec<u32>> {
    let lines: Vec<_> = picture.lines().map(str::as_bytes).collect();
    let columns = (5..lines[0].len() - 1).filter(|&x| lines[1][x] != b'W');
    let places = columns.flat_map(|x| (1..lines.len()).step_by(6).map(move |y| (x, y)));
    let value = |(x, y): (usize, usize)| {
        let tile: String = lines[y..y + 5].iter().map(|line| char::from(line[x])).collect();
        TILES.iter().position(|design| *design == tile).map(|value| value as u32)
    };
    places.map(value).collect()
}

/// The message codewords, if the counts agree and all syndromes are zero.
fn message(tiles: &[u32]) -> Option<Vec<u32>> {
    let (&check_len, tiles) = tiles.split_last()?;
    let (check, rest) = tiles[2..].split_at_checked(check_len as usize)?;
    let rest = rest.strip_prefix(&[tiles[1] + check_len, 283])?;
    let (rest, pads) = rest.split_at_checked(tiles[1] as usize - 2)?;
    let message = [&tiles[..2], rest].concat();
    let value_at =
        |x: u32| message.iter().chain(check).fold(0_u32, |sum, word| (sum * x + word) % 283);
    let mut roots = std::iter::successors(Some(3), |root| Some(root * 3 % 283)).take(check.len());
    (roots.all(|root| value_at(root) == 0) && pads.iter().all(|&pad| pad == 284)).then_some(message)
}

struct Reader {
    rest: IntoIter<u32>,
    symbol: Symbol,
}

/// The mode in which the next codeword is read.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    EightBit,
    Ascii,
}

impl Reader {
    fn read(mut self) -> Option<Symbol> {
        let base = self.start()?;
        let mut mode = base;
        while let Some(codeword) = self.rest.next() {
            if codeword > 255 || mode == Mode::Ascii && codeword > 227 {
                self.symbol.commands.push((if mode == Mode::Ascii { 'A' } else { '8' }, codeword));
            }
            mode = match mode {
                Mode::EightBit => self.eight_bit(codeword)?,
                Mode::Ascii => self.ascii(codeword, base)?,
            };
        }
        if [('8', 271), ('A', 273)].iter().any(|command| self.symbol.commands.contains(command)) {
            self.text(b"\x1E\x04");
        }
        Some(self.symbol)
    }

    fn start(&mut self) -> Option<Mode> {
        match self.rest.next()? {
            257 => {}
            start @ 258..=267 => self.eci(start - 254),
            start @ 268..=271 => self.eci(start - 253),
            start @ (272 | 273) => {
                self.symbol.content.gs1 = start == 273;
                return Some(Mode::Ascii);
            }
            start @ 275..=278 => {
                let low = self.rest.next()?;
                self.eci((start - 275) * 256 + low);
            }
            280 => self.eci(899),
            281 => self.text(b"http://"),
            282 => self.text(b"https://"),
            _ => return None,
        }
        Some(Mode::EightBit)
    }

    fn eight_bit(&mut self, codeword: u32) -> Option<Mode> {
        const SCHEMES: [&str; 6] = ["mailto:", "tel:", "file:", "http://", "https://", "ftp://"];
        match codeword {
            0..=255 => self.text(&[codeword as u8]),
            256..=259 => self.c43(0, Some(codeword - 254))?,
            260 => self.c43(0, None)?,
            262..=265 => self.c43(1, Some(codeword - 260))?,
            266 => self.c43(1, None)?,
            267 => return Some(Mode::Ascii),
            268 => self.fnc1(),
            269 => self.symbol.content.reader_programming = true,
            271 => self.text(b"[)>\x1E06\x1D"),
            272 => self.inline_eci(2, 256, 0)?,
            274 | 275 => self.inline_eci(codeword - 272, 100, 128)?,
            276..=281 => {
                self.text(SCHEMES[codeword as usize - 276].as_bytes());
                self.c43(1, None)?;
            }
            _ => return None,
        }
        Some(Mode::EightBit)
    }

    fn ascii(&mut self, codeword: u32, base: Mode) -> Option<Mode> {
        let digit = |first| b'0' + (codeword - first) as u8;
        match codeword {
            0..=127 => self.text(&[codeword as u8]),
            128..=227 => self.text(format!("{:02}", codeword - 128).as_bytes()),
            228..=237 => self.text(&[digit(228), b',']),
            238..=247 => self.text(&[b',', digit(238)]),
            248..=257 => self.text(&[digit(248), b'/']),
            259..=268 => self.text(&[b'/', digit(259)]),
            271 => self.symbol.content.reader_programming = true,
            272 => self.fnc1(),
            273 => self.text(b"[)>\x1E06\x1D"),
            274..=277 => self.c43(0, Some(codeword - 272))?,
            278 | 280 => return self.c43(usize::from(codeword == 280), None).and(Some(base)),
            282 if base == Mode::EightBit => return Some(base),
            _ => return None,
        }
        Some(Mode::Ascii)
    }

    /// Reads so many triples, or else all before an unlatch.
    fn c43(&mut self, mut set: usize, triples: Option<u32>) -> Option<()> {
        const SETS: [&[u8]; 2] = [
            b"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .,%",
            b"abcdefghijklmnopqrstuvwxyz:/?#[]@=_~!.,-",
        ];
        const SET_3: &str = "http:// https:// http://www. https://www. ftp:// www. .com .edu .gov \
            .int .mil .net .org .mobi .coop .biz .info mailto: tel: { } ` ( ) \" + ' < > | $ ; & \
            \\ ^ * .cgi .asp .aspx .php .htm .html .shtml";
        let mut values = Vec::new();
        while triples != Some(values.len() as u32 / 3) {
            let Some(high) = self.rest.next().filter(|&codeword| codeword != 282) else {
                if triples.is_some() { return None } else { break }
            };
            let number = (high * 282 + self.rest.next()?) as usize;
            values.extend([number / (43 * 43), number / 43 % 43, number % 43]);
        }
        let mut values = values.into_iter();
        while let Some(value) = values.next() {
            match value {
                40 => self.text(&[*SETS[1 - set].get(values.next()?)?]),
                41 => self.text(SET_3.split(' ').nth(values.next()?)?.as_bytes()),
                42 => set = 1 - set,
                _ => self.text(&[*SETS[set].get(value)?]),
            }
        }
        Some(())
    }

    fn fnc1(&mut self) {
        let content = &mut self.symbol.content;
        if content.gs1 || !content.bytes.is_empty() {
            content.bytes.push(0x1D);
        } else {
            content.gs1 = true;
        }
    }

    fn inline_eci(&mut self, len: u32, radix: u32, zero: u32) -> Option<()> {
        let number = (0..len)
            .try_fold(0, |number, _| Some(number * radix + self.rest.next()?.checked_sub(zero)?))?;
        self.eci(number);
        Some(())
    }

    fn eci(&mut self, number: u32) {
        let content = &mut self.symbol.content;
        content.ecis.push((content.bytes.len(), number));
    }

    fn text(&mut self, text: &[u8]) {
        self.symbol.content.bytes.extend(text);
    }
}
