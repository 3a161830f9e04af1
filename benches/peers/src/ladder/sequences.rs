//! Products of sequences against FLINT, with sizes in entries, and products of arrays against flat ones.
//!
//! FLINT overwrites a product that it has already allocated, and proth returns a new one.

use std::hint::black_box;

use proth::convolve::{self, Window};

use super::Ladder;
use crate::convolution::{bigint_times, exact_times, modular_times, signed};
use crate::data::residues;
use crate::race::{Sizes, sprint};

const MODULI: [u64; 16] = [
    2,
    3,
    17,
    251,
    3329,
    65521,
    (1 << 24) - 3,
    998_244_353,
    1_000_000_007,
    (1 << 32) - 5,
    (1 << 40) - 87,
    (1 << 50) - 27,
    (1 << 56) - 5,
    (1 << 61) - 1,
    0xFFFF_FFFF_0000_0001,
    u64::MAX - 58,
];
const WINDOWS: [Window; 3] = [Window::Full, Window::Same, Window::Valid];
const WORD_BITS: [u32; 10] = [2, 5, 8, 12, 16, 20, 26, 32, 44, 56];
const BIG_BITS: [usize; 11] = [10, 30, 64, 100, 128, 192, 256, 320, 512, 1024, 8192];

/// The lengths of two operands, and whether they are one slice.
#[derive(Clone, Copy)]
pub enum Lengths {
    Product(usize, usize),
    Square(usize),
}

impl Lengths {
    /// The two operands, from a function of a length and a seed. A square has no second one.
    pub fn operands<T>(self, make: impl Fn(usize, u64) -> T) -> (T, Option<T>) {
        match self {
            Self::Product(long, short) => (make(long, 1), Some(make(short, 2))),
            Self::Square(len) => (make(len, 1), None),
        }
    }
}

/// The short, long and skewed ladders of one kind of entry, up to `longest` entries.
fn ladders(sizes: &Sizes, kind: &str, longest: usize, race: impl Fn(Lengths) -> [f64; 2]) {
    for (name, bar, lens) in [("short", 0.95, sizes.ladder(16, 999, 1)), ("long", 1.25, sizes.ladder(1000, longest, 1))]
    {
        let mut ladder = Ladder::new(format!("{name}, {kind}"), bar);
        for (step, n) in lens.into_iter().enumerate() {
            ladder.row(n, || race(Lengths::Product(n, n)));
            if step % 4 == 0 {
                ladder.row(format!("{n} squared"), || race(Lengths::Square(n)));
            }
        }
    }
    let mut ladder = Ladder::new(format!("skewed, {kind}"), 0.95);
    for (long, short) in [(300, 1), (100, 5), (20_000, 2), (3000, 16), (500, 50), (20_000, 150), (longest, 1000)] {
        if !sizes.ladder(long, long, 1).is_empty() && short <= long && long <= longest {
            ladder.row(format!("{long} × {short}"), || race(Lengths::Product(long, short)));
        }
    }
}

pub fn modular(sizes: &Sizes) {
    for m in MODULI {
        ladders(sizes, &format!("u64 mod {m};"), 600_000, |lengths| modular_times(lengths, m, sprint));
    }
    for m in [2u32, 251, 65521, 1_000_000_007] {
        ladders(sizes, &format!("u32 mod {m};"), 100_000, |lengths| modular_times(lengths, m, sprint));
    }
}

pub fn exact(sizes: &Sizes) {
    for bits in WORD_BITS {
        ladders(sizes, &format!("exact of {bits} bits"), 300_000, |lengths| exact_times(lengths, bits, sprint));
    }
}

pub fn bigint(sizes: &Sizes) {
    for bits in BIG_BITS {
        let longest = 100_000.min((1 << 24) / bits);
        ladders(sizes, &format!("bigint of {bits} bits"), longest, |lengths| bigint_times(lengths, bits, sprint));
    }
}

/// Entry `index` of a window of the product of two arrays, by the definition.
fn array_entry(a: (&[i64], &[usize]), b: (&[i64], &[usize]), window: Window, index: usize) -> i128 {
    let term = |(mut j, &y): (usize, &i64)| {
        let (mut index, mut place, mut step) = (index, 0, 1);
        for (&a_len, &b_len) in a.1.iter().zip(b.1).rev() {
            let range = window.range(a_len, b_len);
            place += step * (range.start + index % range.len()).checked_sub(j % b_len).filter(|&i| i < a_len)?;
            (index, j, step) = (index / range.len(), j / b_len, step * a_len);
        }
        Some(i128::from(a.0[place]) * i128::from(y))
    };
    b.0.iter().enumerate().filter_map(term).sum()
}

/// Against two flat operands of equal length, whose product has as many entries as the window.
pub fn arrays(_: &Sizes) {
    let shapes: [(&[usize], &[usize]); 14] = [
        (&[30, 30], &[3, 3]),
        (&[100, 100], &[30, 30]),
        (&[300, 300], &[300, 300]),
        (&[500, 500], &[5, 5]),
        (&[1000, 1000], &[31, 31]),
        (&[2000, 2000], &[5, 5]),
        (&[2000, 2000], &[63, 63]),
        (&[2000, 2000], &[255, 255]),
        (&[100_000, 4], &[9, 2]),
        (&[4, 100_000], &[2, 9]),
        (&[500, 500, 3], &[7, 7, 1]),
        (&[100, 100, 100], &[3, 3, 3]),
        (&[64, 64, 64], &[9, 9, 9]),
        (&[20, 20, 20, 20], &[3, 3, 3, 3]),
    ];
    for (window, bits) in WINDOWS.into_iter().flat_map(|w| [(w, 8), (w, 24)]) {
        let mut ladder = Ladder::new(format!("arrays of {bits} bits, {window:?}"), 0.66);
        for (a_shape, b_shape) in shapes {
            ladder.row(format!("{a_shape:?} × {b_shape:?}"), || {
                let (a, b) = (signed(a_shape.iter().product(), bits, 1), signed(b_shape.iter().product(), bits, 2));
                let ours = || convolve::exact_nd((black_box(&a), a_shape), (&b, b_shape), window).unwrap().0;
                let entries = ours();
                for index in (0..entries.len()).step_by(entries.len() / 13 + 1) {
                    assert_eq!(entries[index], array_entry((&a, a_shape), (&b, b_shape), window, index));
                }
                let [x, y] = [1, 2].map(|seed| signed(entries.len() / 2 + 1, bits, seed));
                sprint([&mut || drop(black_box(ours())), &mut || drop(black_box(convolve::exact(black_box(&x), &y)))])
            });
        }
    }
    // The last modulus is as large as keeps the direct sums of the check within `i128`.
    for (window, m) in WINDOWS.into_iter().flat_map(|w| [251, 998_244_353, (1 << 55) - 55].map(|m| (w, m))) {
        let mut ladder = Ladder::new(format!("arrays mod {m}, {window:?}"), 0.66);
        for (a_shape, b_shape) in shapes {
            ladder.row(format!("{a_shape:?} × {b_shape:?}"), || {
                let (a, b) = (residues(a_shape.iter().product(), m, 1), residues(b_shape.iter().product(), m, 2));
                let ours = || convolve::modular_nd((black_box(&a), a_shape), (&b, b_shape), window, m).unwrap().0;
                let (entries, [c, d]) = (ours(), [&a, &b].map(|x| Vec::from_iter(x.iter().map(|&x| x as i64))));
                for index in (0..entries.len()).step_by(entries.len() / 13 + 1) {
                    let sum = array_entry((&c, a_shape), (&d, b_shape), window, index);
                    assert_eq!(i128::from(entries[index]), sum % i128::from(m));
                }
                let [x, y] = [1, 2].map(|seed| residues(entries.len() / 2 + 1, m, seed));
                sprint([&mut || drop(black_box(ours())), &mut || {
                    drop(black_box(convolve::modular(black_box(&x), &y, m)))
                }])
            });
        }
    }
}
