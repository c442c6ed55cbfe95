//! The release's vectors whose results were wrong. A corrected result is no break.

const LIST: &str = include_str!("../../corrected-vectors.txt");

/// Whether the list has this vector, given as `file > group > name`, or its whole group.
pub(super) fn is_corrected(vector: &str) -> bool {
    let entries = LIST.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let mut rests = entries.filter_map(|entry| vector.strip_prefix(entry));
    rests.any(|rest| rest.is_empty() || rest.starts_with(" > "))
}
