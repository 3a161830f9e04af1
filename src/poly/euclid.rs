//! Euclid's algorithm step by step, in place and with no inverses.
//!
//! A remainder matters only up to a unit. So where a step would divide by the leading coefficient of b, it multiplies a
//! instead, and Montgomery's reduction may leave its factor behind. Each new coefficient is three products and one
//! reduction. One inverse at the end proves that all the factors were units.

use std::array::from_fn;

use super::dense::trimmed;
use super::long_division::div_rem;
use super::residues::Residues;
use super::ring::Ring;
use crate::dot::DotSum;
use crate::error::Result;
use crate::limbs::with_room;
use crate::modular::{WordModulus, wrapping_inverse};

/// The rows (s, t) with which s·a + t·b are two consecutive remainders of (a, b), each times a unit.
pub(super) type Cofactors = [[Vec<u64>; 2]; 2];

/// The cofactors of the last remainder whose degree is at most `fall` below that of a, and of the next. a is not 0, and
/// has at least the degree of b.
pub(super) fn steps(ring: Residues, a: &[u64], b: &[u64], fall: usize) -> Result<Cofactors> {
    run::<3, _>(ring, a, b, fall, |rows| {
        let [first, second] = rows.map(|row| Ok([row.copy(ring, 1)?, row.copy(ring, 2)?]));
        first.and_then(|first| Ok([first, second?]))
    })
}

/// The last remainder that is not 0, times a unit, for a and b as in [`steps`].
pub(super) fn last_remainder(ring: Residues, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    run::<1, _>(ring, a, b, a.len() - 1, |[last, _]| last.copy(ring, 0))
}

/// The loops take coefficients in groups of this many, and run on into zeros.
const GROUP: usize = 4;

/// A remainder, and then its two cofactors if N is 3. Coefficient i lies at index i + 1, between zeros.
struct Remainder<'a, const N: usize> {
    parts: [&'a mut [u64]; N],
    len: usize,
    /// Neither cofactor has more coefficients than this.
    cofactor_len: usize,
}

impl<'a, const N: usize> Remainder<'a, N> {
    /// Operand number `index` of the two, in zeroed room.
    fn new(room: &'a mut [u64], f: &[u64], index: usize) -> Self {
        let mut parts = room.chunks_exact_mut(room.len() / N);
        let mut parts: [_; N] = from_fn(|_| parts.next().expect("there is room for each part"));
        parts[0][1..=f.len()].copy_from_slice(f);
        if let Some(cofactor) = parts.get_mut(1 + index) {
            cofactor[1] = 1;
        }
        Self { parts, len: f.len(), cofactor_len: 1 }
    }

    fn copy(&self, ring: Residues, part: usize) -> Result<Vec<u64>> {
        ring.padded(&self.parts[part][1..], if part == 0 { self.len } else { self.cofactor_len }).map(trimmed)
    }
}

fn run<const N: usize, T>(
    ring: Residues,
    a: &[u64],
    b: &[u64],
    fall: usize,
    result: impl FnOnce([Remainder<N>; 2]) -> Result<T>,
) -> Result<T> {
    let (size, modulus) = (N * (a.len() + 2 + GROUP), ring.modulus);
    with_room(2 * size, |room| {
        room.fill(0);
        let (first, second) = room.split_at_mut(size);
        let mut rows = [Remainder::new(first, a, 0), Remainder::new(second, b, 1)];
        let (m, odd) = (modulus.get(), modulus.get() % 2 == 1);
        let scale = ring.cpu.enter(
            #[inline(always)]
            || match m {
                _ if m < 1 << 15 => {
                    descend(Barrett { m: m as u32, reciprocal: ((1 << 32) / m) as u32 }, m, &mut rows, fall)
                }
                _ if odd && m < 1 << 31 => {
                    descend(HalfMontgomery { m: m as u32, inverse: wrapping_inverse(m) as u32 }, m, &mut rows, fall)
                }
                _ if odd => descend(FullMontgomery { modulus, inverse: wrapping_inverse(m) }, m, &mut rows, fall),
                _ => descend(modulus, m, &mut rows, fall),
            },
        );
        if modulus.inverse(scale).is_none() {
            // Steps that divide meet the leading coefficient that has no inverse, and name it.
            let (mut a, mut b) = (ring.padded(a, a.len())?, ring.padded(b, b.len())?);
            loop {
                let remainder = trimmed(div_rem(ring, &a, &b)?.1);
                a = std::mem::replace(&mut b, remainder);
            }
        }
        result(rows)
    })?
}

/// Takes the steps, and returns a residue that is a unit if every leading coefficient that they divide by is one.
#[inline(always)]
fn descend<const N: usize>(reduction: impl Reduction, m: u64, [a, b]: &mut [Remainder<N>; 2], fall: usize) -> u64 {
    let (least_len, mut scale) = (a.len - fall, 1);
    while b.len >= least_len {
        // The quotients that remain depend on no coefficient below this one.
        let lowest = (2 * least_len).saturating_sub(a.len + 1);
        let (leading, second) = (b.parts[0][b.len], b.parts[0][b.len - 1]);
        scale = reduction.combine([leading, 0, 0], [scale, 0, 0]);
        while a.len >= b.len {
            // One pass cancels the top two coefficients of a, or one if b has the same degree.
            let (top, next, gap) = (a.parts[0][a.len], a.parts[0][a.len - 1], a.len - b.len);
            let minus_top = m - top;
            let factors = if gap == 0 {
                [leading, minus_top, 0]
            } else {
                [
                    reduction.combine([leading, 0, 0], [leading, 0, 0]),
                    reduction.combine([m - leading, top, 0], [next, second, 0]),
                    reduction.combine([minus_top, 0, 0], [leading, 0, 0]),
                ]
            };
            let places = gap.saturating_sub(1);
            eliminate(reduction, factors, &mut a.parts[0][lowest..], &b.parts[0][lowest..], places, a.len - lowest);
            a.cofactor_len = a.cofactor_len.max(b.cofactor_len + gap);
            for (u, v) in a.parts.iter_mut().zip(&b.parts).skip(1) {
                eliminate(reduction, factors, u, v, places, a.cofactor_len);
            }
            a.len = b.len - 1 + places;
            while a.len > 0 && a.parts[0][a.len] == 0 {
                a.len -= 1;
            }
        }
        std::mem::swap(a, b);
    }
    scale
}

/// a = s·a + x^`places`·(u + v·x)·b for the factors [s, u, v], over `len` coefficients that start at index 1.
#[inline(always)]
fn eliminate(reduction: impl Reduction, factors: [u64; 3], a: &mut [u64], b: &[u64], places: usize, len: usize) {
    let (below, a) = a[1..].split_at_mut(places);
    for x in below {
        *x = reduction.combine(factors, [*x, 0, 0]);
    }
    let len = (len - places).next_multiple_of(GROUP);
    let (level, raised) = (b[1..=len].as_chunks::<GROUP>().0, b[..len].as_chunks::<GROUP>().0);
    for (x, (y, z)) in a[..len].as_chunks_mut::<GROUP>().0.iter_mut().zip(level.iter().zip(raised)) {
        let (old, y, z) = (*x, *y, *z);
        for i in 0..GROUP {
            x[i] = reduction.combine(factors, [old[i], y[i], z[i]]);
        }
    }
}

/// A way to reduce a sum of three products of residues.
trait Reduction: Copy {
    /// The dot product, times a unit that depends only on the modulus.
    fn combine(self, factors: [u64; 3], terms: [u64; 3]) -> u64;
}

#[inline(always)]
fn narrow_dot(factors: [u64; 3], terms: [u64; 3]) -> u64 {
    let product = |i: usize| u64::from(factors[i] as u32) * u64::from(terms[i] as u32);
    product(0) + product(1) + product(2)
}

/// For a modulus from 2 to 2^15, whose sums are below 2^32.
#[derive(Clone, Copy)]
struct Barrett {
    m: u32,
    /// ⌊2^32 / m⌋, which gives a quotient that is at most 1 too low.
    reciprocal: u32,
}

impl Reduction for Barrett {
    #[inline(always)]
    fn combine(self, factors: [u64; 3], terms: [u64; 3]) -> u64 {
        let sum = narrow_dot(factors, terms);
        let quotient = (u64::from(sum as u32) * u64::from(self.reciprocal)) >> 32;
        add_if_negative((sum - quotient * u64::from(self.m)) as i64 - i64::from(self.m), self.m)
    }
}

/// Divides by 2^32, for an odd modulus below 2^31.
#[derive(Clone, Copy)]
struct HalfMontgomery {
    m: u32,
    /// 1/m modulo 2^32.
    inverse: u32,
}

impl Reduction for HalfMontgomery {
    #[inline(always)]
    fn combine(self, factors: [u64; 3], terms: [u64; 3]) -> u64 {
        let sum = narrow_dot(factors, terms);
        let multiple = ((u64::from(sum as u32) * u64::from(self.inverse)) & 0xFFFF_FFFF) * u64::from(self.m);
        // The high half of the sum is below 1.5·m, and that of the multiple below m.
        let high = add_if_negative((sum >> 32) as i64 - i64::from(self.m), self.m);
        add_if_negative(high as i64 - (multiple >> 32) as i64, self.m)
    }
}

#[inline(always)]
fn add_if_negative(value: i64, m: u32) -> u64 {
    (if value < 0 { value + i64::from(m) } else { value }) as u64
}

/// Divides by 2^64, for any odd modulus.
#[derive(Clone, Copy)]
struct FullMontgomery {
    modulus: WordModulus,
    /// 1/m modulo 2^64.
    inverse: u64,
}

impl Reduction for FullMontgomery {
    #[inline(always)]
    fn combine(self, factors: [u64; 3], terms: [u64; 3]) -> u64 {
        let (modulus, product) = (self.modulus, |i: usize| u128::from(factors[i]) * u128::from(terms[i]));
        let (low, high) = if modulus.get() < 1 << 62 {
            let sum = product(0) + product(1) + product(2);
            (sum as u64, (sum >> 64) as u64)
        } else {
            // The high word of a product is at most m − 2, so it is still a residue with a carry.
            let add = |(low, high): (u64, u64), product: u128| {
                let sum = product + u128::from(low);
                (sum as u64, modulus.add(high, (sum >> 64) as u64))
            };
            add(add((product(0) as u64, (product(0) >> 64) as u64), product(1)), product(2))
        };
        let multiple = u128::from(low.wrapping_mul(self.inverse)) * u128::from(modulus.get());
        modulus.sub(high, (multiple >> 64) as u64)
    }
}

/// For any modulus.
impl Reduction for WordModulus {
    #[inline(always)]
    fn combine(self, factors: [u64; 3], terms: [u64; 3]) -> u64 {
        let mut sum = DotSum::default();
        factors.into_iter().zip(terms).for_each(|(x, y)| sum.add_product(x, y));
        sum.reduce(self)
    }
}
