//! Powers of a polynomial modulo another, with coefficients modulo a word.

use super::dense::trimmed;
use super::long_division::{div_rem, reciprocal};
use super::residues::Residues;
use super::ring::Ring;
use super::thresholds::{DIRECT_SERIES_UP_TO, KEPT_DIVISOR_FROM};
use crate::convolve::{Prepared, Sampled, Sampler};
use crate::error::Result;

/// The remainder of `base`^`exponent` by `divisor`, which has no trailing zero.
pub(super) fn power_modulo(ring: Residues, base: &[u64], exponent: u64, divisor: &[u64]) -> Result<Vec<u64>> {
    let base = trimmed(div_rem(ring, if exponent == 0 { &[1] } else { base }, divisor)?.1);
    let mut reducer = Reducer { ring, divisor, kept: None };
    let mut power = ring.padded(&base, base.len())?;
    for bit in (0..exponent.max(1).ilog2()).rev() {
        power = reducer.remainder(ring.product(&power, &power)?, bit)?;
        if exponent >> bit & 1 == 1 {
            power = reducer.remainder(ring.product(&power, &base)?, bit)?;
        }
    }
    Ok(power)
}

/// Takes products of two remainders back to remainders.
struct Reducer<'a> {
    ring: Residues,
    divisor: &'a [u64],
    /// It is made for the first long quotient, if enough more are to come.
    kept: Option<KeptDivisor>,
}

impl Reducer<'_> {
    fn remainder(&mut self, product: Vec<u64>, squares_left: u32) -> Result<Vec<u64>> {
        let (ring, degree) = (self.ring, self.divisor.len() - 1);
        if product.len() <= degree {
            return Ok(trimmed(product));
        }
        let is_long = degree >= KEPT_DIVISOR_FROM && product.len() - degree > DIRECT_SERIES_UP_TO.min(degree / 2);
        if is_long && squares_left >= 2 && self.kept.is_none() {
            self.kept = Some(KeptDivisor::new(ring, self.divisor)?);
        }
        Ok(trimmed(match &self.kept {
            Some(kept) if is_long => kept.remainder(ring, &product, self.divisor)?,
            _ => div_rem(ring, &product, self.divisor)?.1,
        }))
    }
}

/// The transforms for Barrett's reduction by a divisor b of degree n.
struct KeptDivisor {
    /// The quotient of x^(2n − 1) by b.
    reciprocal: Prepared<u64>,
    /// The remainder is found modulo x^`wrap` − 1, where `wrap` is a power of two near n.
    wrap: usize,
    sampler: Sampler,
    /// b modulo x^`wrap` − 1.
    wrapped: Sampled,
}

impl KeptDivisor {
    fn new(ring: Residues, b: &[u64]) -> Result<Self> {
        let degree = b.len() - 1;
        let mut inverse = reciprocal(ring, &ring.reversed(b)?, degree)?;
        ring.reverse(&mut inverse);
        let wrap = (degree - degree / 4).next_power_of_two();
        let sampler = ring.sampler(wrap, wrap)?;
        let wrapped = sampler.sample(&folded(ring, b, wrap)?)?;
        Ok(Self { reciprocal: Prepared::modular(&inverse, ring.modulus.get())?, wrap, sampler, wrapped })
    }

    /// The remainder of a by b, where a has more than n coefficients and fewer than 2n.
    fn remainder(&self, ring: Residues, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        let (degree, wrap) = (b.len() - 1, self.wrap);
        let quotient = &self.reciprocal.convolve(&a[degree..])?[degree - 1..];
        let mut remainder = ring.padded(&[], degree.max(wrap))?;
        let (low, high) = remainder.split_at_mut(wrap);
        self.sampler.product_with(&folded(ring, quotient, wrap)?, &self.wrapped, 0, low)?;
        ring.sub_from(&folded(ring, a, wrap)?, low);
        // The coefficients from `wrap` on have been added to the lowest. A short product tells the two apart.
        let mut lowest = ring.entries(quotient, b, 0..high.len())?;
        ring.sub_from(a, &mut lowest);
        high.copy_from_slice(&low[..lowest.len()]);
        ring.sub_assign(high, &lowest)?;
        low[..lowest.len()].copy_from_slice(&lowest);
        Ok(remainder)
    }
}

/// f modulo x^`len` − 1.
fn folded(ring: Residues, f: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut sums = ring.padded(f, len)?;
    f.chunks(len).skip(1).try_for_each(|lap| ring.add_assign(&mut sums, lap))?;
    Ok(sums)
}
