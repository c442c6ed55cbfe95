//! Generates the table of GS1 application identifiers from GS1's Barcode Syntax Dictionary.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

const TABLE: &str = "crates/bcoca-symbology/src/gs1/table.rs";

pub(crate) fn generate(dictionary: &Path) -> Result<()> {
    let text = fs::read_to_string(dictionary)
        .with_context(|| format!("cannot read {}", dictionary.display()))?;
    fs::write(crate::root().join(TABLE), table(&text)?)
        .with_context(|| format!("cannot write {TABLE}"))
}

fn table(dictionary: &str) -> Result<String> {
    let comments = || dictionary.lines().filter_map(|line| line.strip_prefix("# "));
    let release = comments()
        .find_map(|line| line.strip_prefix("Release: "))
        .context("this is not the Syntax Dictionary: it names no release")?;
    let copyrights: Vec<_> = comments()
        .filter(|line| line.starts_with("Copyright"))
        .map(|line| format!("// {line}\n"))
        .collect();
    let rows = dictionary
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
        .map(|line| row(line).with_context(|| format!("in the entry `{line}`")))
        .collect::<Result<Vec<_>>>()?;
    Ok(format!(
        "\
//! The GS1 application identifiers. `cargo xtask gs1` writes this file.

// Derived from the GS1 Barcode Syntax Dictionary, release {release}, which is licensed under the
// Apache License, Version 2.0. Only the formats, check characters and titles are kept.
{}
use super::component::CharacterSet::{{N, X, Y, Z}};
use super::component::Check::{{CheckDigit, CheckPair}};
use super::definition::Definition;

#[rustfmt::skip]
pub(super) static DEFINITIONS: [Definition; {}] = [
{}];
",
        copyrights.concat(),
        rows.len(),
        rows.concat(),
    ))
}

/// An entry is its AIs, flags if it has any, components, attributes, and a title after `#`.
fn row(entry: &str) -> Result<String> {
    let (fields, title) = entry.split_once('#').unwrap_or((entry, ""));
    let mut fields = fields.split_whitespace();
    let ais = fields.next().context("no AI")?;
    let (first, last) = ais.split_once('-').unwrap_or((ais, ais));
    ensure!(first.len() == 2 || !first.starts_with('0'), "only AIs of two digits may begin with 0");

    let is_flags = |field: &&str| !field.contains(char::is_alphanumeric);
    let is_component = |field: &&str| !field.starts_with(char::is_lowercase);
    let components = fields
        .skip_while(is_flags)
        .take_while(is_component)
        .map(component)
        .collect::<Result<Vec<_>>>()?;
    ensure!(!components.is_empty(), "no components");

    let (first, last): (u16, u16) = (first.parse()?, last.parse()?);
    let title = if title.is_empty() { String::new() } else { format!(" // {}", title.trim()) };
    Ok(format!("    Definition::new({first}..={last}, &[{}]),{title}\n", components.join(", ")))
}

/// A component is a format such as `N6` or `[X..17]`, and its linters after commas.
fn component(field: &str) -> Result<String> {
    let mut parts = field.split(',');
    let format = parts.next().unwrap_or_default();
    let mut code = match format.trim_matches(['[', ']']).split_at_checked(1) {
        Some((set @ ("N" | "X" | "Y" | "Z"), length)) => match length.strip_prefix("..") {
            Some(most) => format!("{set}.up_to({})", most.parse::<u8>()?),
            None => format!("{set}.exactly({})", length.parse::<u8>()?),
        },
        _ => bail!("unknown format {format}"),
    };
    code.extend(parts.filter_map(|linter| match linter {
        "csum" => Some(".ending_in(CheckDigit)"),
        "csumalpha" => Some(".ending_in(CheckPair)"),
        _ => None,
    }));
    if format.starts_with('[') {
        code += ".optional()";
    }
    Ok(code)
}
