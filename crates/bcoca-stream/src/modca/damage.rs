//! Says why no sound record begins at some place.

use super::framing::Framing;

const TEXT_MODE: &str = "as a text-mode transfer does; copy the file again in binary mode";

/// `bytes` hold more than the longest record, unless the input ends first.
#[cold]
pub(super) fn describe(framing: Framing, bytes: &[u8]) -> String {
    let Some(record) = framing.record(bytes) else {
        if framing.is_cut_header(bytes) {
            return "the input is truncated: it ends within a structured field's introducer".into();
        }
        let sample = bytes.iter().take(8).map(|byte| format!("{byte:02X}"));
        return format!("no structured field begins with X'{}'", sample.collect::<String>());
    };
    let (id, length) = (record.id, record.end - record.field);
    match framing.next_header(bytes) {
        None if bytes.len() < record.end => {
            let present = bytes.len() - record.field;
            format!("the input is truncated: the {id} has only {present} of its {length} bytes")
        }
        next => match next.and_then(|next| line_end_change(&bytes[..next], record.end)) {
            Some(change) => format!("the {id} is damaged: {change}, {TEXT_MODE}"),
            None => format!(
                "the {id} is damaged: it claims {length} bytes, but no structured field follows them"
            ),
        },
    }
}

/// The conversion of line ends that would give these bytes from a record of the declared length.
fn line_end_change(bytes: &[u8], declared: usize) -> Option<&'static str> {
    let line_feeds = bytes.iter().filter(|&&byte| byte == b'\n').count();
    let pairs = count_crlf(bytes);
    if bytes.len() >= declared {
        (pairs > 0 && pairs == line_feeds).then_some("each X'0A' in it has gained an X'0D'")
    } else {
        (declared - bytes.len() <= line_feeds).then_some("an X'0D' before X'0A' has been taken out")
    }
}

pub(super) fn count_crlf(bytes: &[u8]) -> usize {
    bytes.windows(2).filter(|pair| pair == b"\r\n").count()
}
