//! How the engine's coefficients come out as word-sized entries.

use super::coefficient::Entry;
use super::domain::Domain;
use crate::crt::{Digits, is_negative, with_prime_count};
use crate::engine::Unpack;
use crate::modular::{WordModulus, to_float, to_nearest};
use crate::simd::{Cpu, LaneWord};

/// Writes coefficients as entries of a ring.
pub(crate) struct ToEntries<O> {
    cpu: Cpu,
    domain: Domain,
    entry: std::marker::PhantomData<O>,
}

/// How far a run has got, and its first entry that overflowed.
#[derive(Default)]
pub(crate) struct Progress {
    count: usize,
    pub overflow: Option<usize>,
}

impl<O: Entry> ToEntries<O> {
    pub fn new(cpu: Cpu, domain: Domain) -> Self {
        Self { cpu, domain, entry: std::marker::PhantomData }
    }

    #[inline(always)]
    fn entries<W: LaneWord, const K: usize>(&self, digits: Digits<W>, out: &mut [O]) -> Option<usize> {
        match self.domain {
            Domain::Modulo(modulus) if digits.primes() == [modulus.get()] && !digits.signed() => {
                out.iter_mut()
                    .zip(digits.each::<K>())
                    .for_each(|(out, digits)| *out = O::from_low_bits(digits[0].into()));
            }
            Domain::Modulo(modulus) if modulus.get() <= 1 << 62 && !digits.signed() && out.len() >= 32 => {
                residues_in_lanes::<O, W, K>(modulus, digits, out);
            }
            Domain::Modulo(modulus) => self.residues::<W, K>(modulus, digits, out),
            Domain::Wrapping => {
                let values = digits.values::<K>();
                out.iter_mut().zip(values).for_each(|(out, value)| *out = O::from_low_bits(value[0].into()));
            }
            Domain::Integers => {
                for (index, (out, value)) in out.iter_mut().zip(digits.values::<K>()).enumerate() {
                    let Some(entry) = Domain::Integers.entry::<O, K>(value) else { return Some(index) };
                    *out = entry;
                }
            }
        }
        None
    }

    /// Weighs each digit by its place modulo m. Eight digits below 2^50 keep the sum below m · 2^64.
    #[inline(always)]
    fn residues<W: LaneWord, const K: usize>(&self, modulus: WordModulus, digits: Digits<W>, out: &mut [O]) {
        let (primes, mut places, mut place) = (digits.primes(), [0; K], modulus.reduce(1));
        for k in 0..K {
            (places[k], place) = (modulus.scaled(place), modulus.mul(place, primes[k]));
        }
        let (top_prime, if_negative) =
            (primes[K - 1], if digits.signed() { modulus.scaled(modulus.neg(place)) } else { 0 });
        for (out, digits) in out.iter_mut().zip(digits.each::<K>()) {
            let start = u128::from(if is_negative(digits[K - 1], top_prime) { if_negative } else { 0 });
            let sum = (0..K).fold(start, |sum, k| sum + u128::from(digits[k]) * u128::from(places[k]));
            *out = O::from_low_bits(modulus.div_rem_scaled(sum).1.into());
        }
    }
}

/// The residues of coefficients that are not negative, for m ≤ 2^62, with no wide product, so that it runs in vectors.
///
/// Floating point estimates the quotient of Σ digit·place by m. Each of at most four terms is below 2^50 and errs by
/// under 0.13, the three sums by 0.25 each, and the rounding by 0.5. So it is off by less than 2, and the remainder plus
/// 2m lies in 0..4m, where the low words of the products give it exactly.
#[inline(always)]
fn residues_in_lanes<O: Entry, W: LaneWord, const K: usize>(modulus: WordModulus, digits: Digits<W>, out: &mut [O]) {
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
        out[i] = O::from_low_bits(remainder.min(remainder.wrapping_sub(m)).into());
    }
}

impl<O: Entry> Unpack for ToEntries<O> {
    type Item = O;
    type Carry = Progress;

    fn put(&self, digits: Digits<u64>, out: &mut [O], progress: &mut Progress) {
        // Two words and a count of terms never need more than four primes.
        let overflow = with_prime_count!(digits.primes().len(), 1 2 3 4, |K| self.cpu.enter(
            #[inline(always)]
            || self.entries::<u64, K>(digits, out)
        ));
        *progress = std::mem::take(progress).followed_by(Progress { count: digits.count(), overflow });
    }

    fn put_narrow(&self, digits: Digits<u32>, out: &mut [O], progress: &mut Progress) {
        // One small prime gives no entry that overflows.
        self.cpu.enter(
            #[inline(always)]
            || self.entries::<u32, 1>(digits, out),
        );
        progress.count += digits.count();
    }

    fn join(&self, earlier: Progress, _items: &mut [O], later: Progress) -> Progress {
        earlier.followed_by(later)
    }
}

impl Progress {
    fn followed_by(self, later: Self) -> Self {
        Self { count: self.count + later.count, overflow: self.overflow.or(later.overflow.map(|i| self.count + i)) }
    }
}
