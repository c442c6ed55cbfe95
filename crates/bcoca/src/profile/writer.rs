//! Writes the profile of what a printer claims, with the source of each value.

use std::fmt::{self, Display, Formatter};

use bcoca_stream::ipds::Claims;

use super::keys::Function;
use crate::{Device, Feature, Subset, Symbology};

/// What no reply tells.
const ASSUMED: &str = "\
# A printer does not tell the rest, so it is assumed. Correct it from the manual or a test print.

# How a module width becomes pels: \"nearest\", or \"down\" as on Oce and Canon printers. Assumed.
rounding = \"nearest\"

# Pels to take off each bar where ink spreads, or [x, y] along the page's axes. Assumed.
bar_reduction = 0

# The most characters in a linear symbol. Assumed: 50 in BCD1 and BCD2, which many printers exceed.
# max_linear_length = 255
";

/// `Display` gives the file.
pub(super) struct ProfileText<'a> {
    claims: &'a Claims,
    /// A device of the subset that the profile begins from.
    base: Device,
}

impl<'a> ProfileText<'a> {
    pub(super) fn new(claims: &'a Claims) -> Self {
        // IPDS has no word for all of the architecture, so that is a printer that lacks nothing.
        let full = Device::default();
        let mut drawn =
            full.symbologies().flat_map(pairs).filter(|it| full.supports_type(it.0, it.1));
        let is_full = claims.has(Feature::AllUnits) && drawn.all(|it| claims.has_type(it.0, it.1));
        let subset = if is_full { Subset::Full } else { claims.subset.unwrap_or(Subset::Bcd1) };
        Self { claims, base: Device::new(subset) }
    }

    /// A list of `colors` bars all others, also in the triplet. So a printer that takes the triplet
    /// gets no list, and has `oca-colors` in its place.
    fn has(&self, feature: Feature) -> bool {
        let needs_list = self.claims.color_bits() != [false; 2];
        self.claims.has(feature)
            || feature == Feature::OcaColors && needs_list && self.claims.has(Feature::ColorTriplet)
    }

    fn subset(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, source) = match (self.base.subset(), self.claims.subset) {
            (_, None) => {
                ("bcd1", "The STM reply has no bar code vector, so all types are taken out")
            }
            (Subset::Bcd1, _) => ("bcd1", "From the bar code vector of the STM reply"),
            (Subset::Bcd2, _) => ("bcd2", "From the bar code vector of the STM reply"),
            _ => ("full", "The STM and OPC replies list every type and all units"),
        };
        writeln!(
            f,
            "# The level of BCOCA that the keys below add to. {source}.\nsubset = \"{name}\"\n"
        )
    }

    fn resolution(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(([x, y], field)) = self.claims.resolution else {
            return writeln!(
                f,
                "# Pels in an inch. Assumed: the replies give none.\nresolution = 600\n"
            );
        };
        writeln!(f, "# Pels in an inch. From field X'{field:04X}' of the OPC reply.")?;
        if field == 0x0003 {
            writeln!(
                f,
                "# That is the resolution of fonts and images; bar codes are assumed to share it."
            )?;
        }
        if x != y {
            writeln!(
                f,
                "# It gives {x} by {y}. A profile has one resolution, so the lower is assumed."
            )?;
        }
        writeln!(f, "resolution = {}\n", x.min(y))
    }

    fn types(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Claims { types, types_field, unknown_types, .. } = self.claims;
        match types_field {
            Some(field) => writeln!(
                f,
                "# Types beyond the subset. From field X'{field:04X}' of the OPC reply."
            ),
            None => {
                writeln!(f, "# Types beyond the subset. Assumed: no whole OPC reply lists any.")
            }
        }?;
        for byte in unknown_types {
            writeln!(f, "# It also lists X'{byte:02X}', which this release does not know.")?;
        }
        for (code, modifier) in types.iter().filter(|it| self.base.symbology(it.0, it.1).is_none())
        {
            writeln!(
                f,
                "# It also lists {code:02X}:{modifier:02X}, which this release does not know."
            )?;
        }
        list(f, "types", self.differing_types(true))?;
        match self.differing_types(false) {
            lacking if lacking.is_empty() => Ok(()),
            lacking => list(f, "without_types", lacking),
        }?;
        writeln!(f)
    }

    /// Those that the printer has and the subset lacks, or the other way round.
    fn differing_types(&self, claimed: bool) -> Vec<String> {
        let mut words = Vec::new();
        for row in self.base.symbologies() {
            let differs = |&(code, modifier): &(u8, u8)| {
                self.claims.has_type(code, modifier) == claimed
                    && self.base.supports_type(code, modifier) != claimed
            };
            if pairs(row).all(|it| differs(&it)) {
                words.push(format!("\"{}\"", row.name()));
            } else {
                let some = pairs(row).filter(differs);
                words.extend(some.map(|(code, modifier)| format!("\"{code:02X}:{modifier:02X}\"")));
            }
        }
        words
    }

    fn functions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "# Optional functions. From the property pairs of the STM reply.")?;
        if self.has(Feature::OcaColors) != self.claims.has(Feature::OcaColors) {
            writeln!(f, "# It takes the color triplet and some OCA colors; all are assumed.")?;
        }
        for (key, claimed) in [("with", true), ("without", false)] {
            let differs = |it: &&Function| {
                self.has(it.feature) == claimed && self.base.supports(it.feature) != claimed
            };
            let names: Vec<_> =
                Function::ALL.iter().filter(differs).map(|it| format!("\"{}\"", it.name)).collect();
            if claimed || !names.is_empty() {
                list(f, key, names)?;
            }
        }
        writeln!(f)
    }

    fn orientations(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.claims.has(Feature::AnyAngle) {
            return Ok(());
        }
        writeln!(
            f,
            "# The degrees by which it turns a bar code. From X'A0nn' in the STM reply, else 0."
        )?;
        let degrees =
            self.claims.orientations().iter().map(|it| it.degrees().to_string()).collect();
        list(f, "orientations", degrees)?;
        writeln!(f)
    }

    fn colors(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (values, source) = match self.claims.color_bits() {
            _ if self.has(Feature::OcaColors) => return Ok(()),
            [true, _] => (0x0001..=0x0010, "says that it has several; all are assumed"),
            [_, true] => (0xFF08..=0xFF08, "names only the color of the medium"),
            _ => return Ok(()),
        };
        writeln!(f, "# Standard OCA colors besides its default. The STM reply {source}.")?;
        list(f, "colors", values.map(|value: u16| format!("\"{value:04X}\"")).collect())?;
        writeln!(f)
    }
}

impl Display for ProfileText<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (device_type, model) = self.claims.identity;
        writeln!(f, "# The bar codes of a printer of type {device_type:04X}, model {model:02X}.")?;
        writeln!(
            f,
            "# STM is its reply to Sense Type and Model, and OPC to Obtain Printer Characteristics."
        )?;
        writeln!(f, "format = 1\n")?;
        self.subset(f)?;
        self.resolution(f)?;
        self.types(f)?;
        self.functions(f)?;
        self.orientations(f)?;
        self.colors(f)?;
        f.write_str(ASSUMED)
    }
}

fn pairs(row: &Symbology) -> impl Iterator<Item = (u8, u8)> {
    row.modifiers().map(|modifier| (row.type_code(), modifier))
}

/// An array on one line, or on several if it is long.
fn list(f: &mut Formatter<'_>, key: &str, words: Vec<String>) -> fmt::Result {
    const ON_A_LINE: usize = 6;
    if words.len() <= ON_A_LINE {
        return writeln!(f, "{key} = [{}]", words.join(", "));
    }
    writeln!(f, "{key} = [")?;
    words.chunks(ON_A_LINE).try_for_each(|line| writeln!(f, "  {},", line.join(", ")))?;
    writeln!(f, "]")
}
