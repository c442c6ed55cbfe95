//! What earlier editions allowed and GS1's dictionary no longer has. Many BCOCA receivers follow
//! those editions (BCOCA Reference, Code 128 modifier X'03').
//!
//! The formats are those of the UCC/EAN-128 Application Identifier Standard, as the manuals of the
//! IBM 4400, Printronix and Microcom printers list them.

use super::component::CharacterSet::{N, X};
use super::definition::Definition;

/// An AI that the dictionary has too is taken from here, so its entry must allow no less.
pub(super) static WITHDRAWN: [Definition; 6] = [
    // Secondary data for health products. Today's consumer product variant ends at 20.
    Definition::new(22..=22, &[X.up_to(29)]),
    // The transitional lot number. 235 has a new meaning, and a format that includes the old one.
    Definition::new(230..=234, &[N.up_to(19)]),
    Definition::new(236..=239, &[N.up_to(19)]),
    // Coupon extended codes.
    Definition::new(8100..=8100, &[N.exactly(6)]),
    Definition::new(8101..=8101, &[N.exactly(10)]),
    Definition::new(8102..=8102, &[N.exactly(2)]),
];

/// The last of a run of AIs whose last digit counts decimal places. The editions that write a
/// measure as `310n` set no limit to that digit, where the dictionary ends at 3105.
pub(super) const fn last_of_run(last: u16) -> u16 {
    if matches!(last, 3100..4000) { last / 10 * 10 + 9 } else { last }
}
