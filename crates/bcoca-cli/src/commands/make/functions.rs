//! The flags of `make` that set special functions.

use std::path::PathBuf;
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use bcoca::generator::{BarCode, Image, ImageUnit, SpecialFunctions};
use bcoca::symbology::{aztec, data_matrix, han_xin, maxicode, qr};
use bcoca::{Rect, Symbology};
use clap::Args;

/// The local ID of the image of `--image`.
pub(super) const IMAGE_ID: u16 = 1;
/// A fifth of the symbol's width in its middle, which level H makes up for with room to spare.
static CENTERED_IMAGE: LazyLock<[Image; 1]> =
    LazyLock::new(|| [Image::new(IMAGE_ID, Rect::new(40.0, 40.0, 20.0, 20.0), ImageUnit::Percent)]);

#[derive(Args)]
#[command(next_help_heading = "Special functions")]
pub(super) struct Functions {
    /// qr: L, M, Q or H; han-xin: 1-4; pdf417: 0-8; aztec: 5-95 percent; ultracode: 0-5
    #[arg(long, value_name = "LEVEL")]
    error_correction: Option<String>,
    /// qr, han-xin: the version; aztec: the layers; data-matrix, pdf417: ROWSxCOLUMNS, with 0 for any
    #[arg(long)]
    size: Option<String>,
    /// data-matrix: ascii, c40, text, x12, edifact or base256
    #[arg(long)]
    scheme: Option<String>,
    /// maxicode: 2 to 6
    #[arg(long)]
    mode: Option<String>,
    /// maxicode: add the zipper and contrast block
    #[arg(long)]
    zipper: bool,
    /// usps-package: the service banner
    #[arg(long, value_name = "TEXT")]
    banner: Option<String>,
    /// qr-with-image: a PNG, JPEG or TIFF file for the middle of the symbol
    #[arg(long, value_name = "FILE")]
    pub(super) image: Option<PathBuf>,
}

/// A flag's name and, until a symbology takes it, its value.
struct Flag<'a>(&'static str, Option<&'a str>);

impl Flag<'_> {
    fn take<T>(
        &mut self,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let value = self.1.take().map(|text| {
            parse(text).with_context(|| format!("{} is {text}; expected {expected}", self.0))
        });
        value.transpose()
    }

    fn number(&mut self) -> Result<Option<u8>> {
        self.take("a number", |text| text.trim_end_matches('%').parse().ok())
    }

    fn one_of<T: Copy, const N: usize>(
        &mut self,
        names: [&str; N],
        values: [T; N],
    ) -> Result<Option<T>> {
        self.take(&names.join(", "), |text| {
            Some(values[names.iter().position(|name| name.eq_ignore_ascii_case(text))?])
        })
    }

    /// Rows and columns, each `None` where it is 0.
    fn dimensions(&mut self) -> Result<(Option<u8>, Option<u8>)> {
        let given = self.take("ROWSxCOLUMNS, such as 16x36", |text| {
            let (rows, columns) = text.split_once(['x', 'X']).unwrap_or((text, text));
            Some(
                [rows.parse().ok()?, columns.parse().ok()?]
                    .map(|count| Some(count).filter(|&count| count > 0)),
            )
        })?;
        Ok(given.unwrap_or_default().into())
    }
}

impl Functions {
    /// A size that is asked for is kept: too much data is an error, not a bigger symbol.
    pub(super) fn apply<'a>(
        &'a self,
        mut bar_code: BarCode<'a>,
        symbology: &Symbology,
        length: usize,
    ) -> Result<BarCode<'a>> {
        let mut level = Flag("--error-correction", self.error_correction.as_deref());
        let mut size = Flag("--size", self.size.as_deref());
        let mut scheme = Flag("--scheme", self.scheme.as_deref());
        let mut mode = Flag("--mode", self.mode.as_deref());
        let mut zipper = Flag("--zipper", self.zipper.then_some(""));
        let mut banner = Flag("--banner", self.banner.as_deref());
        let mut image = Flag("--image", self.image.as_ref().map(|_| ""));

        let mut functions = SpecialFunctions::usual(symbology, length);
        if let Some(SpecialFunctions::QrWithImage(options, images)) = &mut functions
            && image.1.take().is_some()
        {
            (options.level, images.images) = (qr::Level::H, &*CENTERED_IMAGE);
        }
        match &mut functions {
            Some(SpecialFunctions::Qr(options) | SpecialFunctions::QrWithImage(options, _)) => {
                use qr::Level::{H, L, M, Q};
                options.level =
                    level.one_of(["L", "M", "Q", "H"], [L, M, Q, H])?.unwrap_or(options.level);
                ensure!(
                    self.image.is_none() || matches!(options.level, Q | H),
                    "--image hides part of the symbol, which needs level Q or H"
                );
                options.version = size.number()?;
                options.fixed_size = options.version.is_some();
            }
            Some(SpecialFunctions::HanXin(options)) => {
                use han_xin::Level::{L1, L2, L3, L4};
                options.level =
                    level.one_of(["1", "2", "3", "4"], [L1, L2, L3, L4])?.unwrap_or(options.level);
                options.version = size.number()?;
                options.fixed_size = options.version.is_some();
            }
            Some(SpecialFunctions::Aztec(options)) => {
                (options.error_correction, options.layers) = (level.number()?, size.number()?);
                if options.layers.is_some() {
                    (options.format, options.fixed_size) = (aztec::Format::FullRange, true);
                }
            }
            Some(SpecialFunctions::DataMatrix(options)) => {
                set_data_matrix(options, &mut size, &mut scheme)?
            }
            Some(SpecialFunctions::Pdf417(options)) => {
                let (rows, columns) = size.dimensions()?;
                (options.rows, options.columns) = (rows, columns.unwrap_or(options.columns));
                options.security_level = level.number()?.unwrap_or(options.security_level);
            }
            Some(SpecialFunctions::MaxiCode { options, zipper: has_zipper }) => {
                use maxicode::Mode::{
                    AlphanumericPostalCode, FullEcc, NumericPostalCode, ReaderProgramming, Standard,
                };
                let modes = [
                    NumericPostalCode,
                    AlphanumericPostalCode,
                    Standard,
                    FullEcc,
                    ReaderProgramming,
                ];
                options.mode = mode.one_of(["2", "3", "4", "5", "6"], modes)?.unwrap_or_default();
                *has_zipper = zipper.1.take().is_some();
            }
            Some(SpecialFunctions::Package { banner: text, .. }) => {
                *text = banner.1.take().or(*text)
            }
            _ if symbology.name() == super::ULTRACODE => {
                bar_code = level.number()?.into_iter().fold(bar_code, BarCode::with_modifier);
            }
            _ => {}
        }
        for Flag(name, unused) in [level, size, scheme, mode, zipper, banner, image] {
            ensure!(unused.is_none(), "{name} does not apply to {}", symbology.name());
        }
        Ok(functions.into_iter().fold(bar_code, BarCode::with_special_functions))
    }
}

fn set_data_matrix(
    options: &mut data_matrix::Options,
    size: &mut Flag<'_>,
    scheme: &mut Flag<'_>,
) -> Result<()> {
    use data_matrix::Scheme::{Ascii, Auto, Base256, C40, Edifact, Text, X12};
    let names = ["auto", "ascii", "c40", "text", "x12", "edifact", "base256"];
    options.scheme =
        scheme.one_of(names, [Auto, Ascii, C40, Text, X12, Edifact, Base256])?.unwrap_or_default();
    let (rows, columns) = size.dimensions()?;
    (options.rows, options.columns) = (rows.map(u16::from), columns.map(u16::from));
    options.fixed_size = rows.or(columns).is_some();
    // Modifier X'01' only where no symbol of modifier X'00' has the size.
    options.dmre = !data_matrix::sizes(false).any(|(rows, columns)| {
        options.rows.is_none_or(|asked| asked == rows)
            && options.columns.is_none_or(|asked| asked == columns)
    });
    Ok(())
}
