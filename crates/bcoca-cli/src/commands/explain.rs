//! `bcoca explain`.

use std::io::{self, Write};

use anyhow::{Context, Result};
use bcoca::preflight::Rule;
use bcoca::stream::ipds::{self, Sense};
use bcoca::{Condition, IpdsId};
use clap::Args;

use crate::Status;

#[derive(Args)]
pub(crate) struct Arguments {
    /// A code (EC-0F07), an IPDS ID (040F07 or 040F..07), sense bytes in hex, or a preflight rule
    /// (quiet-zone); none lists the codes, and `preflight` lists the rules
    #[arg(value_name = "CODE")]
    words: Vec<String>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status> {
    let out = &mut io::stdout().lock();
    if arguments.words.is_empty() {
        Condition::all()
            .try_for_each(|condition| writeln!(out, "{condition}  {}", condition.meaning()))?;
        return Ok(Status::Clean);
    }
    let asked = arguments.words.join(" ");
    if asked.eq_ignore_ascii_case("preflight") {
        Rule::all().try_for_each(|rule| writeln!(out, "{rule:12}  {}", rule.meaning()))?;
        return Ok(Status::Clean);
    }
    if let Some(rule) = Rule::named(&asked) {
        writeln!(out, "{rule}: {}", rule.meaning())?;
        writeln!(out, "Limits: {}\nWhat to change: {}", rule.limits(), rule.remedy())?;
        return Ok(Status::Clean);
    }
    let unknown = || {
        format!(
            "{asked} is no BCOCA exception condition, bar code exception ID or preflight rule; \
             `bcoca explain` and `bcoca explain preflight` list them"
        )
    };
    let bytes = hex_bytes(&asked).with_context(unknown)?;
    let sense = Sense::parse(&bytes).filter(|_| bytes.len() > 3);
    let id = match (&bytes[..], &sense) {
        (_, Some(sense)) => sense.id(),
        (&[high, low], _) => {
            Condition::from_code(u16::from_be_bytes([high, low])).with_context(unknown)?.ipds_id()
        }
        (&[a, b, c], _) => IpdsId([a, b, c]),
        _ => anyhow::bail!(
            "found {} bytes; a code has 2, an IPDS ID 3, and sense data {}",
            bytes.len(),
            Sense::LENGTH
        ),
    };
    let condition = Condition::all().find(|condition| condition.ipds_id() == id);
    let [a, b, c] = id.0;
    match condition {
        Some(condition) => {
            writeln!(out, "{condition}: {}", condition.meaning())?;
            writeln!(out, "Standard action: {}.", condition.standard_action())?;
            writeln!(out, "IPDS exception ID: X'{a:02X}{b:02X}..{c:02X}' ({id})")?;
            writeln!(out, "IPDS response: {}.", condition.ipds_response())?;
        }
        None => {
            let meaning = ipds::meaning(id).with_context(unknown)?;
            writeln!(
                out,
                "X'{a:02X}{b:02X}..{c:02X}', an exception of IPDS rather than BCOCA: {meaning}"
            )?;
        }
    }
    sense.map_or(Ok(()), |sense| write_sense(out, &sense, condition))?;
    Ok(Status::Clean)
}

fn write_sense(
    out: &mut impl Write,
    sense: &Sense,
    condition: Option<Condition>,
) -> io::Result<()> {
    sense.command_code().iter().try_for_each(|code| writeln!(out, "Command: X'{code:04X}'"))?;
    sense.page_id().iter().try_for_each(|page| writeln!(out, "Page ID: {page}"))?;
    match (condition, sense.detail()) {
        (_, None | Some(0)) => Ok(()),
        (Some(Condition::Character), Some(point)) => writeln!(out, "Code point: X'{point:02X}'"),
        (Some(Condition::Gs1Data), Some(bcd)) => writeln!(out, "Application identifier: {bcd:02X}"),
        (Some(Condition::DesiredWidthTooSmall), Some(width)) => {
            writeln!(out, "Least width: {width}/1440 in")
        }
        (_, Some(cause)) => writeln!(out, "Cause number: {cause}"),
    }
}

/// The bytes, whatever prefix and punctuation they are written with.
fn hex_bytes(text: &str) -> Option<Vec<u8>> {
    let text = text.trim().to_ascii_uppercase();
    let is_code = |rest: &&str| rest.trim_start_matches(['-', ' ', '_']).len() == 4;
    let text = text.strip_prefix("EC").filter(is_code).or(text.strip_prefix("0X")).unwrap_or(&text);
    let digits = text.chars().filter(|character| !"X'.-_: \t\r\n".contains(*character));
    let digits: Vec<_> = digits.map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let (pairs, []) = digits.as_chunks() else { return None };
    Some(pairs.iter().map(|[high, low]| (high << 4 | low) as u8).collect())
}
