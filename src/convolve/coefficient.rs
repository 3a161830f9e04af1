//! Word-sized coefficients and their rings: how they go into the engine, and how they come out.

use std::borrow::Cow;

use bytemuck::Pod;

use crate::crt::{Digits, is_negative, with_prime_count};
use crate::engine::{Source, Unpack};
use crate::error::Result;
use crate::modular::{WordModulus, to_float, to_nearest};
use crate::scratch::collect;
use crate::simd::{Cpu, LaneWord, prefetch_after};
use crate::word::Word;

/// The entries of a [`Prepared`](super::Prepared) operand: `i64` for exact products, and `u32` or `u64` for modular
/// and wrapping ones.
///
/// It is sealed: no other type can implement it.
pub trait Coefficient: Sealed {
    /// The entries of a product: `i128` for `i64`, and otherwise the type itself.
    type Output: Pod + Send + Sync + Eq + std::fmt::Debug;

    #[doc(hidden)]
    fn output(low_bits: u128) -> Self::Output;
}

pub trait Sealed: Pod + Send + Sync + std::fmt::Debug {
    const SIGNED: bool;

    /// Extended by its sign.
    fn to_word(self) -> u64;
    fn from_word(word: u64) -> Self;
}

impl Sealed for i64 {
    const SIGNED: bool = true;

    #[inline(always)]
    fn to_word(self) -> u64 {
        self as u64
    }

    #[inline(always)]
    fn from_word(word: u64) -> Self {
        word as i64
    }
}

impl Coefficient for i64 {
    type Output = i128;

    #[inline(always)]
    fn output(low_bits: u128) -> i128 {
        low_bits as i128
    }
}

impl<W: Word> Sealed for W {
    const SIGNED: bool = false;

    #[inline(always)]
    fn to_word(self) -> u64 {
        self.into()
    }

    #[inline(always)]
    fn from_word(word: u64) -> Self {
        W::truncate(word)
    }
}

impl<W: Word> Coefficient for W {
    type Output = W;

    #[inline(always)]
    fn output(low_bits: u128) -> W {
        W::truncate(low_bits as u64)
    }
}

/// Where the entries of a product live.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Domain {
    /// In `i128`, or else an error.
    Integers,
    /// Modulo the size of the word.
    Wrapping,
    Modulo(WordModulus),
}

impl Domain {
    pub fn modulo(modulus: impl Word) -> Result<Self> {
        WordModulus::new(modulus.into()).map(Self::Modulo)
    }

    /// An entry from its limbs, lowest first, unless it overflows. They are in two's complement in the integers.
    #[inline(always)]
    pub(super) fn entry<T: Coefficient, const K: usize>(self, limbs: [u64; K]) -> Option<T::Output> {
        let sign = |limb: u64| (limb as i64 >> 63) as u64;
        match self {
            Self::Integers => {
                let high = if K > 1 { limbs[1] } else { sign(limbs[0]) };
                let fits = limbs.iter().skip(2).all(|&limb| limb == sign(high));
                fits.then(|| T::output(u128::from(high) << 64 | u128::from(limbs[0])))
            }
            Self::Wrapping => Some(T::output(limbs[0].into())),
            Self::Modulo(modulus) => Some(T::output(modulus.reduce_limbs(&limbs).into())),
        }
    }

    /// a + b, or a − b if `subtract`, for reduced words. The integers have no words.
    pub(super) fn add_or_sub<W: Word>(self, a: W, b: W, subtract: bool) -> W {
        let (a, b): (u64, u64) = (a.into(), b.into());
        W::truncate(match (self, subtract) {
            (Self::Modulo(modulus), false) => modulus.add(a, b),
            (Self::Modulo(modulus), true) => modulus.sub(a, b),
            (_, false) => a.wrapping_add(b),
            (_, true) => a.wrapping_sub(b),
        })
    }
}

/// Entries that are reduced in their ring, and no larger than 2^`bits`.
#[derive(Clone, Debug)]
pub(crate) struct Operand<'a, T: Coefficient> {
    pub values: Cow<'a, [T]>,
    pub bits: u32,
}

impl<'a, T: Coefficient> Operand<'a, T> {
    pub fn new(cpu: Cpu, domain: Domain, values: &'a [T]) -> Result<Self> {
        // A negative x is at most 2^bits in size if its complement has that many bits.
        let size = |x: &T| if T::SIGNED { x.to_word() ^ (x.to_word() as i64 >> 63) as u64 } else { x.to_word() };
        let largest = cpu.enter(
            #[inline(always)]
            || values.iter().map(size).fold(0, u64::max),
        );
        Ok(match domain {
            Domain::Modulo(modulus) if largest >= modulus.get() => {
                let reduced = collect(values.iter().map(|x| T::from_word(modulus.reduce(x.to_word()))))?;
                Self { values: reduced.into(), bits: modulus.residue_bits() }
            }
            _ => Self { values: values.into(), bits: 64 - largest.leading_zeros() },
        })
    }
}

impl<T: Coefficient, W: LaneWord> Source<W> for Operand<'_, T> {
    fn len(&self) -> usize {
        self.values.len()
    }

    fn as_words(&self) -> Option<&[W]> {
        (!T::SIGNED && size_of::<T>() == size_of::<W>()).then(|| bytemuck::cast_slice(&self.values))
    }

    /// Lanes narrower than `T` only ever serve a modulus that fits them.
    fn words(&self, cpu: Cpu, prime: WordModulus, _plane: usize, start: usize, out: &mut [W]) {
        let (values, lift) = (&self.values[start..][..out.len()], if T::SIGNED { lift_for(prime) } else { 0 });
        // Runs are short, and come from several places in turn.
        values.iter().step_by(64 / size_of::<T>()).for_each(|x| prefetch_after(x, 2048));
        cpu.enter(
            #[inline(always)]
            || out.iter_mut().zip(values).for_each(|(out, x)| *out = W::truncate(lifted(x.to_word(), lift))),
        );
    }
}

/// A multiple of an engine prime between 2^63 and 2^64.
pub(super) fn lift_for(prime: WordModulus) -> u64 {
    prime.get() << prime.get().leading_zeros()
}

/// A signed word as an unsigned one with the same residue.
#[inline(always)]
pub(super) fn lifted(word: u64, lift: u64) -> u64 {
    word.wrapping_add(lift & (word as i64 >> 63) as u64)
}

/// Writes coefficients as entries of a ring.
pub(crate) struct ToEntries<T> {
    cpu: Cpu,
    domain: Domain,
    signed: bool,
    entry: std::marker::PhantomData<T>,
}

/// How far a run has got, and its first entry that overflowed.
#[derive(Default)]
pub(crate) struct Progress {
    count: usize,
    pub overflow: Option<usize>,
}

impl<T: Coefficient> ToEntries<T> {
    /// `signed` is that of the product's [`Bound`](crate::engine::Bound), unless the only prime is the modulus itself.
    pub fn new(cpu: Cpu, domain: Domain, signed: bool) -> Self {
        Self { cpu, domain, signed, entry: std::marker::PhantomData }
    }

    #[inline(always)]
    fn entries<W: LaneWord, const K: usize>(&self, digits: Digits<W>, out: &mut [T::Output]) -> Option<usize> {
        match self.domain {
            Domain::Modulo(modulus) if digits.primes() == [modulus.get()] && !self.signed => {
                out.iter_mut().zip(digits.each::<K>()).for_each(|(out, digits)| *out = T::output(digits[0].into()));
            }
            Domain::Modulo(modulus) if modulus.get() <= 1 << 62 && !self.signed && out.len() >= 32 => {
                residues_in_lanes::<T, W, K>(modulus, digits, out);
            }
            Domain::Modulo(modulus) => self.residues::<W, K>(modulus, digits, out),
            Domain::Wrapping => {
                let values = digits.values::<K>(self.signed);
                out.iter_mut().zip(values).for_each(|(out, value)| *out = T::output(value[0].into()));
            }
            Domain::Integers => {
                for (index, (out, value)) in out.iter_mut().zip(digits.values::<K>(true)).enumerate() {
                    let Some(entry) = Domain::Integers.entry::<T, K>(value) else { return Some(index) };
                    *out = entry;
                }
            }
        }
        None
    }

    /// Weighs each digit by its place modulo m. Eight digits below 2^50 keep the sum below m · 2^64.
    #[inline(always)]
    fn residues<W: LaneWord, const K: usize>(&self, modulus: WordModulus, digits: Digits<W>, out: &mut [T::Output]) {
        let (primes, mut places, mut place) = (digits.primes(), [0; K], modulus.reduce(1));
        for k in 0..K {
            (places[k], place) = (modulus.scaled(place), modulus.mul(place, primes[k]));
        }
        let (top_prime, if_negative) =
            (primes[K - 1], if self.signed { modulus.scaled(modulus.neg(place)) } else { 0 });
        for (out, digits) in out.iter_mut().zip(digits.each::<K>()) {
            let start = u128::from(if is_negative(digits[K - 1], top_prime) { if_negative } else { 0 });
            let sum = (0..K).fold(start, |sum, k| sum + u128::from(digits[k]) * u128::from(places[k]));
            *out = T::output(modulus.div_rem_scaled(sum).1.into());
        }
    }
}

/// The residues of coefficients that are not negative, for m ≤ 2^62, with no wide product, so that it runs in vectors.
///
/// Floating point estimates the quotient of Σ digit·place by m. Each of at most four terms is below 2^50 and errs by
/// under 0.13, the three sums by 0.25 each, and the rounding by 0.5. So it is off by less than 2, and the remainder plus
/// 2m lies in 0..4m, where the low words of the products give it exactly.
#[inline(always)]
fn residues_in_lanes<T: Coefficient, W: LaneWord, const K: usize>(
    modulus: WordModulus,
    digits: Digits<W>,
    out: &mut [T::Output],
) {
    let (m, mut places, mut ratios, mut place) = (modulus.get(), [0; K], [0.0; K], modulus.reduce(1));
    for k in 0..K {
        ratios[k] = modulus.div_rem(u128::from(place) << 64).0 as f64 / (1u128 << 64) as f64;
        (places[k], place) = (place, modulus.mul(place, digits.primes()[k]));
    }
    let (rows, out) = (digits.rows::<K>(), &mut out[..digits.count()]);
    for i in 0..out.len() {
        let (mut sum, mut estimate) = (2 * m, 0.0);
        for k in 0..K {
            let digit: u64 = rows[k][i].into();
            sum = sum.wrapping_add(digit.wrapping_mul(places[k]));
            estimate += to_float(digit) * ratios[k];
        }
        let remainder = sum.wrapping_sub(to_nearest(estimate).wrapping_mul(m));
        let remainder = remainder.min(remainder.wrapping_sub(2 * m));
        out[i] = T::output(remainder.min(remainder.wrapping_sub(m)).into());
    }
}

impl<T: Coefficient, W: LaneWord> Unpack<W> for ToEntries<T> {
    type Item = T::Output;
    type Carry = Progress;

    fn put(&self, digits: Digits<W>, out: &mut [T::Output], progress: &mut Progress) {
        // Two words and a count of terms never need more than four primes.
        let overflow = with_prime_count!(digits.primes().len(), 1 2 3 4, |K| self.cpu.enter(
            #[inline(always)]
            || self.entries::<W, K>(digits, out)
        ));
        *progress = std::mem::take(progress).followed_by(Progress { count: digits.count(), overflow });
    }

    fn join(&self, earlier: Progress, _items: &mut [T::Output], later: Progress) -> Progress {
        earlier.followed_by(later)
    }
}

impl Progress {
    fn followed_by(self, later: Self) -> Self {
        Self { count: self.count + later.count, overflow: self.overflow.or(later.overflow.map(|i| self.count + i)) }
    }
}
