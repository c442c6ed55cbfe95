//! Checks of the numbers that C passes.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::status::{Error, Result};

/// Integers come as `int32_t`, so that C does not cut a wrong one down to a valid one.
pub(crate) fn within<T>(number: i32, name: &str, allowed: RangeInclusive<T>) -> Result<T>
where
    T: TryFrom<i32> + PartialOrd + Display,
{
    T::try_from(number).ok().filter(|number| allowed.contains(number)).ok_or_else(|| {
        Error::invalid(name, number, format_args!("{} to {}", allowed.start(), allowed.end()))
    })
}

/// The range from `least` to `most`, if it is in order and within `allowed`.
pub(crate) fn range<T>(
    least: i32,
    most: i32,
    allowed: RangeInclusive<T>,
) -> Result<RangeInclusive<T>>
where
    T: TryFrom<i32> + PartialOrd + Display + Copy,
{
    let limit = *allowed.end();
    let least = within(least, "least", allowed)?;
    Ok(least..=within(most, "most", least..=limit)?)
}

/// What a constant of the header stands for.
pub(crate) fn constant<T: Copy>(number: i32, name: &str, table: &[(i32, T)]) -> Result<T> {
    let row = table.iter().find(|(constant, _)| *constant == number);
    let unknown = || Error::invalid(name, number, format_args!("a constant of bcoca_{name}"));
    row.map(|&(_, meaning)| meaning).ok_or_else(unknown)
}

pub(crate) fn finite(number: f64, name: &str) -> Result<f64> {
    if number.is_finite() {
        Ok(number)
    } else {
        Err(Error::invalid(name, number, "a finite number"))
    }
}

pub(crate) fn positive(number: f64, name: &str) -> Result<f64> {
    if finite(number, name)? > 0.0 {
        Ok(number)
    } else {
        Err(Error::invalid(name, number, "above 0"))
    }
}
