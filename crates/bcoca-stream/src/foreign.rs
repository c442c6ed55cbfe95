//! Says what an input is, when it is not a print stream.

/// What an AFP file's first bytes, X'5A', a length and X'D3', become in a text-mode transfer.
const CONVERTED: [(&[u8], &[u8], &str); 7] = [
    (b"!", b"L", FROM_EBCDIC),
    (b"]", b"L", FROM_EBCDIC),
    (
        b"\xE9",
        b"\xEE",
        "it is AFP that a text-mode transfer has converted to EBCDIC; copy it again in binary mode",
    ),
    (b"Z", "\u{D3}".as_bytes(), TO_UNICODE),
    (b"Z", "\u{FFFD}".as_bytes(), TO_UNICODE),
    (b"\xEF\xBB\xBFZ", b"\0", TO_UNICODE),
    (b"\xFF\xFEZ", b"\0", TO_UNICODE),
];

const FROM_EBCDIC: &str =
    "it is AFP that a text-mode transfer has converted from EBCDIC; copy it again in binary mode";
const TO_UNICODE: &str =
    "it is AFP that a text-mode transfer has converted to Unicode; copy it again in binary mode";

const SIGNATURES: [(&[u8], &str); 11] = [
    (b"%PDF", "it is a PDF file"),
    (b"%!", "it is a PostScript file"),
    (b"\x1B%-12345X", "it is a PJL or PCL job"),
    (b"\x1BE", "it is a PCL job"),
    (b"PK\x03\x04", "it is a ZIP archive; unpack it first"),
    (b"\x1F\x8B", "it is compressed with gzip; unpack it first"),
    (b"\x89PNG", "it is a PNG image"),
    (b"\xFF\xD8\xFF", "it is a JPEG image"),
    (b"II*\0", "it is a TIFF image"),
    (b"MM\0*", "it is a TIFF image"),
    (b"version https://git-lfs", "it is a Git LFS pointer, not the file that it stands for"),
];

/// Whether the input starts as an archive does, which may hold AFP without being it.
pub(crate) fn is_archive(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"%PDF")
}

/// The cause, from the first bytes of the input.
pub(crate) fn describe(head: &[u8]) -> &'static str {
    let text = head.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(head).trim_ascii_start();
    if let Some(cause) = conversion(head) {
        return cause;
    }
    if let Some((_, cause)) = SIGNATURES.iter().find(|(signature, _)| text.starts_with(signature)) {
        return cause;
    }
    match text {
        _ if head.is_empty() => "it is empty",
        [b'<', ..] => "it is HTML or XML, as a failed download often is",
        [0x5A, _, _, 0xD3, ..] | [0x5A, 0, ..] if head.len() < 9 => {
            "it ends within its first structured field"
        }
        [0x5A, _, b'\r', b'\n', 0xD3, ..] | [0x5A, b'\r', b'\n', _, 0xD3, ..] => {
            "it is AFP in which a text-mode transfer has changed the line ends; copy it again in binary mode"
        }
        _ if head
            .iter()
            .all(|&byte| byte >= b' ' || byte.is_ascii_whitespace() || byte == 0x15) =>
        {
            "it is text or line data, without structured fields"
        }
        _ => "it begins with neither a MO:DCA structured field nor an IPDS command",
    }
}

fn conversion(head: &[u8]) -> Option<&'static str> {
    /// A length's two bytes may each have become three.
    const REACH: usize = 10;
    CONVERTED.iter().find_map(|&(control, class, cause)| {
        let rest = head.strip_prefix(control)?;
        let near = &rest[..rest.len().min(REACH)];
        // The first field is short, so the high byte of its length is 0 in every code page.
        (near.first() == Some(&0) && near.windows(class.len()).any(|it| it == class))
            .then_some(cause)
    })
}
