//! The flags of `make` that every symbology has: sizes, HRI, colors and rotation.

use bcoca::Color;
use bcoca::generator::{BarCode, Hri};
use clap::{Args, ValueEnum};

/// The standard OCA colors from X'0001'.
const COLOR_NAMES: [&str; 16] = [
    "blue",
    "red",
    "magenta",
    "green",
    "cyan",
    "yellow",
    "white",
    "black",
    "dark-blue",
    "orange",
    "purple",
    "dark-green",
    "dark-turquoise",
    "mustard",
    "gray",
    "brown",
];

#[derive(Args)]
#[command(next_help_heading = "Appearance")]
pub(super) struct Appearance {
    /// The narrowest element in thousandths of an inch; any value gives a postal code its small size
    #[arg(long, value_name = "MILS", value_parser = clap::value_parser!(u8).range(1..=254))]
    module_width: Option<u8>,
    /// The height of the bars, or of a PDF417 row, in inches or as 12mm
    #[arg(long, value_name = "LENGTH", value_parser = inches)]
    height: Option<f64>,
    /// The width that the symbol should fill, in inches or as 50mm
    #[arg(long, value_name = "LENGTH", value_parser = inches, conflicts_with = "module_width")]
    width: Option<f64>,
    /// The wide-to-narrow ratio of a two-level code, 2 to 3
    #[arg(long)]
    ratio: Option<f64>,
    /// Where the human-readable text goes
    #[arg(long, value_enum)]
    hri: Option<HriPlace>,
    /// Show Code 39's start and stop characters in the text
    #[arg(long)]
    asterisks: bool,
    /// A name such as dark-blue, #RRGGBB, or cmyk:C,M,Y,K in percent
    #[arg(long, value_parser = color)]
    color: Option<Color>,
    /// The color of the object area
    #[arg(long, value_name = "COLOR", value_parser = color)]
    pub(super) background: Option<Color>,
    /// Degrees clockwise
    #[arg(long, value_name = "DEGREES", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..360))]
    pub(super) rotation: u16,
}

#[derive(Clone, Copy, ValueEnum)]
enum HriPlace {
    Below,
    Above,
    None,
    Only,
}

impl Appearance {
    pub(super) fn apply<'a>(&self, bar_code: BarCode<'a>) -> BarCode<'a> {
        let hri = self.hri.map_or(Hri::Default, |place| match place {
            HriPlace::Below => Hri::Below,
            HriPlace::Above => Hri::Above,
            HriPlace::None => Hri::None,
            HriPlace::Only => Hri::Only,
        });
        let bar_code = bar_code.with_hri(hri).with_asterisks(self.asterisks);
        let bar_code = self.color.into_iter().fold(bar_code, BarCode::with_color);
        let bar_code = self.module_width.into_iter().fold(bar_code, BarCode::with_module_width);
        let bar_code = self.height.into_iter().fold(bar_code, BarCode::with_height);
        let bar_code = self.width.into_iter().fold(bar_code, BarCode::with_desired_width);
        self.ratio.into_iter().fold(bar_code, BarCode::with_ratio)
    }
}

fn inches(text: &str) -> Result<f64, &'static str> {
    let units = [("mm", 25.4), ("cm", 2.54), ("in", 1.0)];
    let with_unit =
        units.iter().find_map(|&(unit, per_inch)| Some((text.strip_suffix(unit)?, per_inch)));
    let (number, per_inch) = with_unit.unwrap_or((text, 1.0));
    number
        .trim()
        .parse()
        .map(|length: f64| length / per_inch)
        .map_err(|_| "expected inches, such as 0.5, or a length such as 12mm")
}

fn color(text: &str) -> Result<Color, String> {
    let text = text.to_ascii_lowercase();
    let named = || {
        COLOR_NAMES.iter().position(|&name| name == text).map(|index| Color::Named(index as u8 + 1))
    };
    let rgb = || {
        let digits = text.strip_prefix('#').unwrap_or(&text);
        let [_, rgb @ ..] =
            u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 6)?.to_be_bytes();
        Some(Color::Rgb(rgb))
    };
    let cmyk = || {
        let ink = |percent: &str| {
            Some(
                ((percent.trim().parse::<u16>().ok().filter(|&it| it <= 100)? * 255 + 50) / 100)
                    as u8,
            )
        };
        let inks: Vec<_> =
            text.strip_prefix("cmyk:")?.split(',').map(ink).collect::<Option<_>>()?;
        inks.try_into().ok().map(Color::Cmyk)
    };
    let color = named().or_else(rgb).or_else(cmyk).or((text == "medium").then_some(Color::Medium));
    color.ok_or_else(|| {
        format!(
            "expected #RRGGBB, cmyk:C,M,Y,K in percent, or one of medium, {}",
            COLOR_NAMES.join(", ")
        )
    })
}
