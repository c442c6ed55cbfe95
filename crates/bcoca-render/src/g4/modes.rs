//! The choice among Group 4's three modes: the flow diagram of T.6's Figure 7.
//!
//! The names are those of T.6, 2.2.2. The row is coded up to a0. Its next changing elements are a1
//! and a2. In the reference row, b1 is the next one that changes as a1 does, and b2 follows it.
//!
//! ```text
//!                   b1  b2
//! reference   ......####........
//! coding      .......######.....
//!             a0     a1    a2
//! ```

use super::writer::{BitWriter, Code, Color};

/// A row's changing elements are followed by its width this many times, so that a2 and b2 exist.
pub(super) const ENDS: usize = 3;

/// How far a1 may lie from b1 in the vertical mode.
pub(super) const VERTICAL_REACH: u32 = 3;

#[derive(Debug, Clone, Copy)]
pub(super) enum Mode {
    /// A run of the reference row ends before a1. It is passed, and a0 moves under b2.
    Pass { b2: u32 },
    /// a1 is near b1, and the code says how near.
    Vertical { code: Code, a1: u32 },
    /// The two runs from a0 to a2 are given by their lengths. The first has this color.
    Horizontal { color: Color, a0: u32, a1: u32, a2: u32 },
}

impl Mode {
    #[inline(always)]
    pub(super) fn write(self, writer: &mut BitWriter) {
        match self {
            Self::Pass { .. } => writer.put(Code::PASS),
            Self::Vertical { code, .. } => writer.put(code),
            Self::Horizontal { color, a0, a1, a2 } => {
                writer.put(Code::HORIZONTAL);
                writer.put_run(color, a1 - a0);
                writer.put_run(color.opposite(), a2 - a1);
            }
        }
    }

    /// Where a0 is afterwards.
    #[inline(always)]
    pub(super) fn end(self) -> u32 {
        match self {
            Self::Pass { b2: end } | Self::Vertical { a1: end, .. } => end,
            Self::Horizontal { a2, .. } => a2,
        }
    }
}

/// Hands over the modes of a row, whose first `coded` changing elements have been coded already.
#[inline(always)]
pub(super) fn choose(coding: &[u32], reference: &[u32], coded: usize, mut take: impl FnMut(Mode)) {
    let width = coding[coding.len() - 1];
    // The indices of a1 and b1. Elements at even indices change to black.
    let (mut a0, mut a, mut b) = (coding[..coded].last().copied().unwrap_or(0), coded, coded % 2);
    // At the start of a row, a0 is just before pel 0, and so b1 may be that pel.
    while coded > 0 && reference[b] <= a0 {
        b += 2;
    }
    loop {
        let (a1, b1, b2) = (coding[a], reference[b], reference[b + 1]);
        if b2 < a1 {
            take(Mode::Pass { b2 });
            a0 = b2;
        } else if let Some(&code) =
            Code::VERTICAL.get((a1 + VERTICAL_REACH).wrapping_sub(b1) as usize)
        {
            take(Mode::Vertical { code, a1 });
            (a0, a) = (a1, a + 1);
            // The color has changed, so the next b1 is sought among the other elements.
            b = b.checked_sub(1).unwrap_or(1);
        } else {
            let a2 = coding[a + 1];
            take(Mode::Horizontal { color: Color::before_change(a), a0, a1, a2 });
            (a0, a) = (a2, a + 2);
        }
        if a0 == width {
            return;
        }
        while reference[b] <= a0 {
            b += 2;
        }
    }
}
