//! nom parsers for the parameters that many structured fields share.

use nom::number::complete::{be_i24, be_u16, be_u24, u8};
use nom::{IResult, Parser};

use super::fields::Field;
use super::measure::{Pair, RawUnits};
use super::name::TOKEN;
use crate::Fault;

/// A fixed layout can only be too short, so its error carries nothing.
pub(super) type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

/// The parameters at the start of `bytes`, unless those end too soon.
#[inline]
pub(super) fn read<'a, T>(
    bytes: &'a [u8],
    mut parameters: impl Parser<&'a [u8], Output = T, Error = ()>,
) -> Option<T> {
    parameters.parse(bytes).ok().map(|(_, parameters)| parameters)
}

impl<'a> Field<'a> {
    /// Its mandatory parameters, which take `N` bytes, and what follows them. With the length
    /// known beforehand, the compiler drops the test that each parser makes.
    #[inline(always)]
    pub(super) fn parameters<const N: usize, T>(
        &self,
        parameters: impl Parser<&'a [u8], Output = T, Error = ()>,
    ) -> Result<(T, &'a [u8]), Fault> {
        let parsed = self
            .data
            .split_first_chunk::<N>()
            .and_then(|(fixed, rest)| Some((read(fixed, parameters)?, rest)));
        let length = self.data.len();
        parsed.ok_or_else(|| self.fault(format_args!("has {length} bytes of data, but needs {N}")))
    }
}

/// A name of eight bytes.
#[inline(always)]
pub(super) fn token(input: &[u8]) -> Parsed<'_, &[u8; TOKEN]> {
    input.split_first_chunk().map(|(token, rest)| (rest, token)).ok_or(nom::Err::Error(()))
}

/// Signed offsets along X and Y.
#[inline(always)]
pub(super) fn offsets(input: &[u8]) -> Parsed<'_, Pair> {
    (be_i24, be_i24).map(Pair::from).parse(input)
}

/// Extents along X and Y.
#[inline(always)]
pub(super) fn extents(input: &[u8]) -> Parsed<'_, Pair> {
    (be_u24, be_u24).map(|(x, y): (u32, u32)| [x.cast_signed(), y.cast_signed()]).parse(input)
}

/// The rotations of an X and a Y axis, as their codes.
#[inline(always)]
pub(super) fn axes(input: &[u8]) -> Parsed<'_, (u16, u16)> {
    (be_u16, be_u16).parse(input)
}

/// The unit base of each axis, then the units per unit base of each.
#[inline(always)]
pub(super) fn units(input: &[u8]) -> Parsed<'_, RawUnits> {
    let (rest, (x_base, y_base, x_units, y_units)) = (u8, u8, be_u16, be_u16).parse(input)?;
    Ok((rest, RawUnits([(x_base, x_units), (y_base, y_units)])))
}
