//! UPC-A, UPC-E, EAN-8, EAN-13 and their supplements (ISO/IEC 15420).

mod patterns;
mod zero_suppression;

use crate::{Error, Modules, decimal};

/// The main symbol.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Main {
    /// 11 digits of data in 95 modules.
    UpcA,
    /// 10 digits of data, of number system 0 and before zero suppression, in 51 modules.
    UpcE,
    /// 7 digits of data in 67 modules.
    Ean8,
    /// 12 digits of data in 95 modules.
    Ean13,
}

/// The add-on symbol. It stands 9 modules after a UPC-A symbol, and 7 after the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Supplement {
    /// 2 digits in 20 modules.
    TwoDigit,
    /// 5 digits in 47 modules.
    FiveDigit,
}

impl Main {
    const fn data_len(self) -> usize {
        match self {
            Self::UpcA => 11,
            Self::UpcE => 10,
            Self::Ean8 => 7,
            Self::Ean13 => 12,
        }
    }

    const fn width(self) -> usize {
        match self {
            Self::UpcA | Self::Ean13 => 95,
            Self::UpcE => 51,
            Self::Ean8 => 67,
        }
    }

    /// The right quiet zone, which is the least distance to a supplement.
    const fn gap(self) -> usize {
        if matches!(self, Self::UpcA) { 9 } else { 7 }
    }
}

impl Supplement {
    const fn data_len(self) -> usize {
        match self {
            Self::TwoDigit => 2,
            Self::FiveDigit => 5,
        }
    }

    const fn width(self) -> usize {
        match self {
            Self::TwoDigit => 20,
            Self::FiveDigit => 47,
        }
    }
}

/// The digits that are printed with a symbol, in ASCII.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Digits {
    main: [u8; 13],
    main_len: u8,
    supplement: [u8; 5],
    supplement_len: u8,
}

impl Digits {
    const NONE: Self = Self { main: [0; 13], main_len: 0, supplement: [0; 5], supplement_len: 0 };

    /// The digits of the main symbol, the check digit last: 12 for UPC-A, 8 for UPC-E (its number
    /// system first) and EAN-8, 13 for EAN-13, and none for a supplement alone.
    #[inline]
    pub fn main(&self) -> &[u8] {
        &self.main[..self.main_len.into()]
    }

    /// The digits of the supplement, if there is one.
    #[inline]
    pub fn supplement(&self) -> &[u8] {
        &self.supplement[..self.supplement_len.into()]
    }

    #[inline(always)]
    fn set_main(&mut self, digits: &[u8], check_digit: u8) {
        self.main[..digits.len()].copy_from_slice(digits);
        self.main[digits.len()] = check_digit;
        self.main_len = digits.len() as u8 + 1;
    }

    fn set_supplement(&mut self, digits: &[u8]) {
        self.supplement[..digits.len()].copy_from_slice(digits);
        self.supplement_len = digits.len() as u8;
    }
}

/// Encodes a main symbol, a supplement or both, as one row. `data` holds the main symbol's digits
/// without their check digit, and then the supplement's.
///
/// # Errors
/// [`Error::Options`] if there is neither symbol, [`Error::Length`] for any other number of digits
/// than the two take, and [`Error::Character`] for anything but digits or for a UPC-E number whose
/// zeros cannot be suppressed.
///
/// # Examples
/// ```
/// use bcoca_symbology::Modules;
/// use bcoca_symbology::upc_ean::{self, Main};
///
/// let mut symbol = Modules::new();
/// let digits = upc_ean::encode(b"0783400009", Some(Main::UpcE), None, &mut symbol)?;
/// assert_eq!(digits.main(), b"00783491");
/// # Ok::<(), bcoca_symbology::Error>(())
/// ```
pub fn encode(
    data: &[u8],
    main: Option<Main>,
    supplement: Option<Supplement>,
    out: &mut Modules,
) -> Result<Digits, Error> {
    let main_len = main.map_or(0, Main::data_len);
    validate(data, main_len + supplement.map_or(0, Supplement::data_len))?;
    let (main_data, supplement_data) = data.split_at(main_len);

    let gap = main.zip(supplement).map_or(0, |(main, _)| main.gap());
    out.reset(main.map_or(0, Main::width) + gap + supplement.map_or(0, Supplement::width), 1);
    let mut row = out.row_writer(0);
    let mut digits = Digits::NONE;
    if let Some(main) = main {
        let check_digit = decimal::check_digit(main_data);
        match main {
            Main::UpcE => digits.set_main(&zero_suppression::suppress(main_data)?, check_digit),
            _ => digits.set_main(main_data, check_digit),
        }
        patterns::write_main(main, &digits.main, &mut row);
    }
    if let Some(supplement) = supplement {
        digits.set_supplement(supplement_data);
        row.push(0, gap);
        patterns::write_supplement(supplement, supplement_data, &mut row);
    }
    Ok(digits)
}

#[inline]
fn validate(data: &[u8], len: usize) -> Result<(), Error> {
    #[rustfmt::skip]
    const IN_WORDS: [&str; 17] = [
        "1 digit", "2 digits", "3 digits", "4 digits", "5 digits", "6 digits", "7 digits",
        "8 digits", "9 digits", "10 digits", "11 digits", "12 digits", "13 digits", "14 digits",
        "15 digits", "16 digits", "17 digits",
    ];
    match len {
        0 => Err(Error::Options { allowed: "a main symbol, a supplement or both" }),
        _ if data.len() == len => decimal::validate(data),
        _ => Err(Error::Length { found: data.len(), allowed: IN_WORDS[len - 1] }),
    }
}
