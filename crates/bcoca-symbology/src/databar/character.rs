//! From the value of a symbol character to the widths of its elements (ISO/IEC 24724, Annex B).
//!
//! The odd elements of a character form one subset, and the even elements another. A subset's value
//! is its rank, in dictionary order, among all the ways to share its modules between its elements.

/// The most elements in a subset, modules in a subset, and modules in an element.
const MOST_ELEMENTS: usize = 7;
const MOST_MODULES: usize = 19;
const WIDEST: usize = 8;

/// The number of ways to share modules: by widest element, number of elements and of modules.
static SHARES: [[[u16; MOST_MODULES + 1]; MOST_ELEMENTS + 1]; WIDEST + 1] = {
    let mut shares = [[[0; MOST_MODULES + 1]; MOST_ELEMENTS + 1]; WIDEST + 1];
    let mut widest = 0;
    while widest <= WIDEST {
        let table = &mut shares[widest];
        table[0][0] = 1;
        let mut cell = 0;
        while cell < MOST_ELEMENTS * MOST_MODULES {
            let (elements, modules) = (1 + cell / MOST_MODULES, 1 + cell % MOST_MODULES);
            // The first element is one module wide, or one wider than in a share of one module less.
            table[elements][modules] =
                table[elements - 1][modules - 1] + table[elements][modules - 1];
            if modules > widest {
                table[elements][modules] -= table[elements - 1][modules - 1 - widest];
            }
            cell += 1;
        }
        widest += 1;
    }
    shares
};

/// The odd or the even elements of a character.
#[derive(Clone, Copy)]
pub(super) struct Subset {
    pub(super) modules: usize,
    pub(super) widest: usize,
    /// Whether some element must be one module wide.
    pub(super) needs_narrow: bool,
}

impl Subset {
    /// The number of ways to give this subset `elements` elements.
    const fn count(self, elements: usize) -> u32 {
        let mut count = SHARES[self.widest][elements][self.modules];
        if self.needs_narrow && self.modules >= elements {
            // Without a narrow element, each has a module to spare.
            count -= SHARES[self.widest - 1][elements][self.modules - elements];
        }
        count as u32
    }

    /// What is left after an element of `width`.
    const fn after(self, width: u8) -> Self {
        let needs_narrow = self.needs_narrow && width > 1;
        Self { modules: self.modules - width as usize, needs_narrow, ..self }
    }

    /// The widths of the `N` elements for a subset value.
    pub(super) const fn widths<const N: usize>(mut self, mut value: u32) -> [u8; N] {
        let mut widths = [1; N];
        let mut index = 0;
        while index < N {
            let rest = self.after(widths[index]);
            let count = rest.count(N - 1 - index);
            if value < count {
                self = rest;
                index += 1;
            } else {
                value -= count;
                widths[index] += 1;
            }
        }
        widths
    }

    /// The widths for the first `count` subset values, and zeros beyond.
    pub(super) const fn list<const N: usize, const LEN: usize>(self, count: u32) -> [[u8; N]; LEN] {
        let mut list = [[0; N]; LEN];
        let mut value = 0;
        while value < count {
            list[value as usize] = self.widths(value);
            value += 1;
        }
        list
    }
}

/// The odd or the even elements, counting from 1.
#[derive(Clone, Copy)]
pub(super) enum Parity {
    Odd,
    Even,
}

/// A row of a table of character characteristics.
pub(super) struct Group {
    /// The first character value.
    pub(super) first: u32,
    pub(super) odd_modules: usize,
    /// The widest odd element. It and the widest even element make 9 modules.
    pub(super) odd_widest: usize,
    /// The number of values of the subset that takes the remainder.
    pub(super) divisor: u32,
}

impl Group {
    pub(super) const fn new(
        first: u32,
        odd_modules: usize,
        odd_widest: usize,
        divisor: u32,
    ) -> Self {
        Self { first, odd_modules, odd_widest, divisor }
    }
}

/// All the characters of one kind.
pub(super) struct CharacterSet {
    pub(super) modules: usize,
    /// The subset that must have a narrow element.
    pub(super) narrow: Parity,
    /// The subset whose value is the remainder; the other's is the quotient.
    pub(super) remainder: Parity,
    pub(super) groups: &'static [Group],
}

impl CharacterSet {
    /// The odd and the even subset of a group.
    pub(super) const fn subsets(&self, group: &Group) -> (Subset, Subset) {
        let needs_narrow = matches!(self.narrow, Parity::Odd);
        let odd = Subset { modules: group.odd_modules, widest: group.odd_widest, needs_narrow };
        let (modules, widest) = (self.modules - odd.modules, 9 - odd.widest);
        (odd, Subset { modules, widest, needs_narrow: !needs_narrow })
    }

    /// The widths of a character's `N` elements, of which `HALF` are in each subset.
    pub(super) fn widths<const HALF: usize, const N: usize>(&self, value: u32) -> [u8; N] {
        let group = &self.groups[self.groups.partition_point(|group| group.first <= value) - 1];
        let (odd, even) = self.subsets(group);
        let (quotient, remainder) =
            ((value - group.first) / group.divisor, (value - group.first) % group.divisor);
        match self.remainder {
            Parity::Odd => interleave::<HALF, N>(odd.widths(remainder), even.widths(quotient)),
            Parity::Even => interleave::<HALF, N>(odd.widths(quotient), even.widths(remainder)),
        }
    }
}

pub(super) fn interleave<const HALF: usize, const N: usize>(
    odd: [u8; HALF],
    even: [u8; HALF],
) -> [u8; N] {
    const { assert!(N == 2 * HALF) };
    core::array::from_fn(|index| [odd, even][index % 2][index / 2])
}

/// The sum of up to 32 element widths, weighted 1, 3, 9 and so on, as all the checksums weight them.
pub(super) const fn weighted_sum(mut widths: &[u8]) -> u64 {
    let mut sum = 0;
    while let [earlier @ .., width] = widths {
        (sum, widths) = (sum * 3 + *width as u64, earlier);
    }
    sum
}
