//! Generates preflight's GS1 tables from a release of GS1's Barcode Syntax Dictionary: the entries
//! from its text, and the code lists from the data in its `src` folder.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

const TABLE: &str = "crates/bcoca/src/preflight/gs1/table.rs";

pub(crate) fn generate(dictionary: &Path) -> Result<()> {
    let read = |path: &Path| {
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
    };
    let linter = |name: &str| read(&dictionary.with_file_name(format!("src/lint_{name}.c")));
    let text = read(dictionary)?;
    let comments = || text.lines().filter_map(|line| line.strip_prefix("# "));
    let release =
        comments().find_map(|line| line.strip_prefix("Release: ")).context("no release")?;
    let copyrights: Vec<_> = comments().filter(|line| line.starts_with("Copyright")).collect();
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
    let mut entries = lines
        .map(|line| entry(line).with_context(|| format!("in the entry `{line}`")))
        .collect::<Result<Vec<_>>>()?;
    entries.sort();
    let entries: String = entries.into_iter().map(|(_, row)| row).collect();

    let letter = |index: usize| char::from(b'A' + index as u8);
    let numbers = |name, width: usize| -> Result<Vec<String>> {
        Ok(set_bits(&linter(name)?).map(|code| format!("{code:0width$}")).collect())
    };
    let letter_pairs = set_bits(&linter("iso3166alpha2")?)
        .map(|code| format!("{}{}", letter(code / 26), letter(code % 26)))
        .collect();
    let lists = [
        list("COUNTRY_NUMBERS", numbers("iso3166", 3)?)?,
        list("COUNTRY_LETTERS", letter_pairs)?,
        list("CURRENCY_NUMBERS", numbers("iso4217", 3)?)?,
        list("MEDIA_TYPES", numbers("mediatype", 2)?)?,
        list("PACKAGE_TYPES", strings(&linter("packagetype")?))?,
    ];
    let table = format!(
        "\
//! Today's GS1 application identifiers and code lists. `cargo xtask gs1` writes this file.

// Derived from the GS1 Barcode Syntax Dictionary, release {release}, which is licensed under the
// Apache License, Version 2.0.
// {}

use super::entry::{{Entry, exactly, up_to}};
use super::linter::Linter::*;

pub(super) const SOURCE: &str = \"GS1 Barcode Syntax Dictionary, {release}\";

#[rustfmt::skip]
pub(super) static ENTRIES: &[Entry] = &[
{entries}];
{}",
        copyrights.join("\n// "),
        lists.concat(),
    );
    fs::write(crate::root().join(TABLE), table).with_context(|| format!("cannot write {TABLE}"))
}

/// The first AI as a number, and the row.
fn entry(line: &str) -> Result<(u16, String)> {
    let fields = || line.split('#').next().unwrap_or_default().split_whitespace();
    let ais = fields().next().context("no AI")?;
    let (first, last) = ais.split_once('-').unwrap_or((ais, ais));
    let (first, last): (u16, u16) = (first.parse()?, last.parse()?);
    let formats = fields().filter(|field| field.starts_with(['N', 'X', 'Y', 'Z', '[']));
    let components = formats.map(component).collect::<Result<Vec<_>>>()?;
    let mut row = format!("    Entry::new({first}..={last}, &[{}])", components.join(", "));
    let values = |key: &'static str| fields().filter_map(move |field| field.strip_prefix(key));
    // Each `req` must be met, so a group has one alternative from each.
    let groups = values("req=").map(|value| Vec::from_iter(value.split(',').map(str::to_owned)));
    let groups = groups.reduce(|all, next| {
        all.iter()
            .flat_map(|group| next.iter().map(move |more| format!("{group}+{more}")))
            .collect()
    });
    if let Some(groups) = groups {
        let groups = groups.iter().map(|group| patterns(group, '+')).collect::<Result<Vec<_>>>()?;
        row += &format!(".requiring(&[&[{}]])", groups.join("], &["));
    }
    let excluded = Vec::from_iter(values("ex=")).join(",");
    if !excluded.is_empty() {
        row += &format!(".excluding(&[{}])", patterns(&excluded, ',')?);
    }
    Ok((first, row + ",\n"))
}

/// AIs such as `01` or `31nn`, as ranges of numbers.
fn patterns(text: &str, separator: char) -> Result<String> {
    let range = |pattern: &str| {
        let [first, last] = ["0", "9"].map(|digit| pattern.replace('n', digit).parse::<u16>());
        Ok(format!("{}..={}", first?, last?))
    };
    Ok(text.split(separator).map(range).collect::<Result<Vec<_>>>()?.join(", "))
}

fn component(field: &str) -> Result<String> {
    let mut parts = field.split(',');
    let format = parts.next().unwrap_or_default();
    let length = format.trim_matches(|character: char| !character.is_ascii_digit());
    let linters = parts.filter_map(|name| linter(name).transpose()).collect::<Result<Vec<_>>>()?;
    let kind = if format.contains("..") { "up_to" } else { "exactly" };
    let optional = if format.starts_with('[') { ".optional()" } else { "" };
    Ok(format!("{kind}({}, &[{}]){optional}", length.parse::<u8>()?, linters.join(", ")))
}

fn linter(name: &str) -> Result<Option<&'static str>> {
    Ok(Some(match name {
        // The encoders' table has the check characters. A prefix after one digit is always numeric.
        "csum" | "csumalpha" | "gcppos2" => return Ok(None),
        "couponcode" => "Coupon",
        "couponposoffer" => "PaperlessCoupon",
        "gcppos1" => "CompanyPrefix",
        "hasnondigit" => "NotAllDigits",
        "hh" => "Hour",
        "hhmi" => "Time",
        "hyphen" => "Hyphen",
        "iban" => "Iban",
        "importeridx" => "ImporterIndex",
        "iso3166" => "Country",
        "iso3166999" => "CountryOrUnknown",
        "iso3166alpha2" => "CountryLetters",
        "iso4217" => "Currency",
        "iso5218" => "Sex",
        "latitude" => "Latitude",
        "longitude" => "Longitude",
        "mediatype" => "MediaType",
        "mi" | "ss" => "UnderSixty",
        "nonzero" => "NotZero",
        "nozeroprefix" => "NoLeadingZero",
        "packagetype" => "PackageType",
        "pcenc" => "PercentEncoded",
        "pieceoftotal" => "PieceOfTotal",
        "posinseqslash" => "PlaceInSequence",
        "winding" => "Winding",
        "yesno" => "YesOrNo",
        "yymmd0" => "DateOrMonth",
        "yymmdd" | "yyyymmdd" => "Date",
        "zero" => "Zero",
        _ => bail!("preflight has no linter for `{name}`"),
    }))
}

/// The places of the ones in a file's binary literals, read from left to right.
fn set_bits(source: &str) -> impl Iterator<Item = usize> {
    let words =
        source.lines().flat_map(|line| line.split("//").next()).flat_map(str::split_whitespace);
    let literals = words.filter_map(|word| word.trim_end_matches(',').strip_prefix("0b"));
    literals
        .flat_map(str::bytes)
        .enumerate()
        .filter(|(_, bit)| *bit == b'1')
        .map(|(place, _)| place)
}

/// The strings of a file's first array.
fn strings(source: &str) -> Vec<String> {
    let lines = source.lines().skip_while(|line| !line.contains("static const char"));
    let lines = lines.take_while(|line| !line.contains("};"));
    lines.flat_map(|line| line.split('"').skip(1).step_by(2)).map(str::to_owned).collect()
}

fn list(name: &str, mut codes: Vec<String>) -> Result<String> {
    ensure!(!codes.is_empty(), "found no codes for {name}");
    codes.sort();
    let rows = codes.chunks(13).map(|row| format!("    \"{}\",\n", row.join("\", \"")));
    Ok(format!(
        "\n#[rustfmt::skip]\npub(super) static {name}: &[&str] = &[\n{}];\n",
        String::from_iter(rows)
    ))
}
