//! Assembles structured fields, each with X'5A' before it.

pub(crate) type Bytes = Vec<u8>;

/// The offset X'FFFFFF'.
pub(crate) const KEEP: i32 = -1;

pub(crate) fn hex(text: &str) -> Bytes {
    let digits: String = text.split_whitespace().collect();
    (0..digits.len())
        .step_by(2)
        .map(|i| u8::from_str_radix(&digits[i..i + 2], 16).unwrap())
        .collect()
}

pub(crate) fn flagged(id: u16, flags: u8, data: &[u8]) -> Bytes {
    let length = u16::try_from(8 + data.len()).unwrap();
    [&[0x5A], &length.to_be_bytes()[..], &[0xD3], &id.to_be_bytes(), &[flags, 0, 0], data].concat()
}

pub(crate) fn field(id: u16, data: &[u8]) -> Bytes {
    flagged(id, 0, data)
}

/// The Begin and End fields of a category, around their contents.
pub(crate) fn pair(category: u8, name: &[u8], contents: &[Bytes]) -> Bytes {
    let category = u16::from(category);
    [field(0xA800 | category, name), contents.concat(), field(0xA900 | category, &[])].concat()
}

/// The fields of a stream, each without its X'5A'.
pub(crate) fn split(mut stream: &[u8]) -> Vec<&[u8]> {
    let mut fields = Vec::new();
    while let [0x5A, high, low, ..] = *stream {
        let (field, rest) = stream[1..].split_at(u16::from_be_bytes([high, low]).into());
        fields.push(field);
        stream = rest;
    }
    fields
}

/// Where the first field with this ID is.
pub(crate) fn offset_of(id: u16, stream: &[u8]) -> usize {
    let before = split(stream).into_iter().take_while(|field| field[3..5] != id.to_be_bytes());
    before.map(|field| 1 + field.len()).sum()
}

pub(crate) fn ebcdic(text: &str) -> Bytes {
    let code = |ascii| match ascii {
        b'A'..=b'I' => ascii - b'A' + 0xC1,
        b'J'..=b'R' => ascii - b'J' + 0xD1,
        b'S'..=b'Z' => ascii - b'S' + 0xE2,
        b'0'..=b'9' => ascii - b'0' + 0xF0,
        b'.' => 0x4B,
        b'/' => 0x61,
        b'\\' => 0xE0,
        _ => 0x40,
    };
    text.bytes().map(code).collect()
}

pub(crate) fn token(name: &str) -> Bytes {
    ebcdic(&format!("{name:8}"))
}

/// A Fully Qualified Name triplet.
pub(crate) fn fqn(kind: u8, name: &[u8]) -> Bytes {
    [&[4 + name.len() as u8, 0x02, kind, 0], name].concat()
}

/// A repeating group with two bytes of length.
pub(crate) fn group(triplets: &[Bytes]) -> Bytes {
    let triplets = triplets.concat();
    [(2 + triplets.len() as u16).to_be_bytes().to_vec(), triplets].concat()
}

pub(crate) fn point((x, y): (i32, i32)) -> Bytes {
    [&x.to_be_bytes()[1..], &y.to_be_bytes()[1..]].concat()
}

pub(crate) fn angle(degrees: u16) -> Bytes {
    ((degrees % 360) << 7).to_be_bytes().to_vec()
}

pub(crate) fn per_inch(units: u16) -> Bytes {
    [[0, 0], (10 * units).to_be_bytes(), (10 * units).to_be_bytes()].concat()
}

/// An active environment group.
pub(crate) fn environment(units: u16, size: (i32, i32), maps: &[Bytes]) -> Bytes {
    let descriptor = field(0xA6AF, &[per_inch(units), point(size), vec![0; 3]].concat());
    pair(0xC9, &[], &[maps.concat(), descriptor])
}

/// A letter page at 1440 units an inch.
pub(crate) fn page(contents: &[Bytes]) -> Bytes {
    page_with(&[], contents)
}

pub(crate) fn page_with(maps: &[Bytes], contents: &[Bytes]) -> Bytes {
    pair(0xAF, &[], &[environment(1440, (12240, 15840), maps), contents.concat()])
}

pub(crate) fn document(pages: &[Bytes]) -> Bytes {
    pair(0xA8, &[token("DOC"), vec![0, 0]].concat(), pages)
}

/// An overlay of 5 by 4 inches at 240 units an inch.
pub(crate) fn overlay(contents: &[Bytes]) -> Bytes {
    pair(0xDF, &token("INNER"), &[environment(240, (1200, 960), &[]), contents.concat()])
}

pub(crate) fn segment(contents: &[Bytes]) -> Bytes {
    pair(0x5F, &token("INNER"), contents)
}

pub(crate) fn resource(name: &str, object: Bytes) -> Bytes {
    pair(0xCE, &[token(name), vec![0, 0]].concat(), &[object])
}

pub(crate) fn print_file(resources: &[Bytes], pages: &[Bytes]) -> Bytes {
    [pair(0xC6, &[], resources), document(pages)].concat()
}

pub(crate) fn ipo(name: &str, origin: (i32, i32), degrees: u16) -> Bytes {
    field(0xAFD8, &[token(name), point(origin), angle(degrees)].concat())
}

pub(crate) fn ips(name: &str, origin: (i32, i32)) -> Bytes {
    field(0xAF5F, &[token(name), point(origin)].concat())
}

/// An Include Object. The default includes the bar code `B` and overrides nothing.
pub(crate) struct Iob {
    pub(crate) name: &'static str,
    pub(crate) object_type: u8,
    pub(crate) origin: (i32, i32),
    pub(crate) degrees: Option<u16>,
    pub(crate) content: (i32, i32),
    pub(crate) triplets: Bytes,
}

impl Default for Iob {
    fn default() -> Self {
        let (origin, content) = ((KEEP, KEEP), (KEEP, KEEP));
        Self { name: "B", object_type: 0xEB, origin, degrees: None, content, triplets: vec![] }
    }
}

impl Iob {
    pub(crate) fn bytes(self) -> Bytes {
        let axes = self.degrees.map_or(vec![0xFF; 4], |it| [angle(it), angle(it + 90)].concat());
        let (name, kind) = (token(self.name), vec![0, self.object_type]);
        let data =
            [name, kind, point(self.origin), axes, point(self.content), vec![1], self.triplets];
        field(0xAFC3, &data.concat())
    }
}

/// Code 39 at 300 units an inch, with a module of 10 mils and bars 0.2 in high.
pub(crate) const CODE_39: &str = "00 00 0BB8 0BB8 FFFF FFFF 0000 01 01 FF FF07 0A 003C 01 FFFF";

/// A BSA without HRI, at (0.1, 0.2) in.
pub(crate) fn bsa(data: &str) -> Bytes {
    [hex("80 001E 003C"), ebcdic(data)].concat()
}

/// A bar code object with an area of 2 by 1 in at 1440 units an inch.
///
/// By default its content is at (0.1, 0.05) in, which puts its symbol at (0.2, 0.25) in of the
/// area: (288, 360) in 1440ths.
pub(crate) struct Object {
    pub(crate) origin: (i32, i32),
    pub(crate) degrees: u16,
    pub(crate) content: (i32, i32),
    pub(crate) reference: u8,
    pub(crate) area_triplets: Bytes,
    pub(crate) maps: Bytes,
    pub(crate) bsd: Bytes,
    pub(crate) bsas: Vec<Bytes>,
}

pub(crate) fn at(x: i32, y: i32) -> Object {
    Object {
        origin: (x, y),
        degrees: 0,
        content: (144, 72),
        reference: 1,
        area_triplets: vec![],
        maps: vec![],
        bsd: hex(CODE_39),
        bsas: vec![bsa("ABC")],
    }
}

impl Object {
    pub(crate) fn holding(self, data: &[&str]) -> Self {
        Self { bsas: data.iter().map(|data| bsa(data)).collect(), ..self }
    }

    pub(crate) fn bytes(self) -> Bytes {
        let descriptor =
            [hex("034301 084B"), per_inch(1440), hex("094C02 000B40 0005A0"), self.area_triplets];
        let axes = [angle(self.degrees), angle(self.degrees + 90), vec![0]].concat();
        let position = [
            hex("01 17"),
            point(self.origin),
            axes,
            point(self.content),
            hex("0000 2D00"),
            vec![self.reference],
        ];
        let (descriptor, position) =
            (field(0xA66B, &descriptor.concat()), field(0xAC6B, &position.concat()));
        let environment =
            pair(0xC7, &[], &[descriptor, position, self.maps, field(0xA6EB, &self.bsd)]);
        let symbols = self.bsas.iter().flat_map(|bsa| field(0xEEEB, bsa)).collect();
        pair(0xEB, &[], &[environment, symbols])
    }
}
