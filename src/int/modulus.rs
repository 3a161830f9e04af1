//! Arithmetic modulo one huge number.

use std::fmt;
use std::sync::Arc;

use super::big::{Int, to_buffer, to_wide, to_word, try_from_limbs};
use super::division::{Divisor, dividend};
use super::mul::{mul_into, try_mul_on};
use super::thresholds::{OWN_DIVISOR_FROM, OWN_MODULAR_POWER_FROM, own_division_pays};
use crate::error::{Error, Result};
use crate::limbs::{Buffer, add_assign, bit_len, copy_padded, negate, trim};
use crate::scratch::check_room;
use crate::simd::Cpu;

/// A modulus m, prepared for many reductions. Every result is in 0..|m|, whatever the signs.
///
/// It keeps the reciprocal of m and the transforms of both, about 12 times the size of m. Reducing a product then costs
/// about one more product, where [`div_rem`](super::div_rem) costs 2.5. Clones share that memory.
///
/// ```
/// use proth::{BigUint, int::Modulus};
///
/// // Fermat's little theorem, for the prime 2^1279 − 1.
/// let prime = (BigUint::from(1u8) << 1279u32) - 1u8;
/// let modulus = Modulus::new(&prime)?;
/// let inverse = modulus.pow(&3u8.into(), &(&prime - 2u8))?;
/// assert_eq!(modulus.mul(&inverse, &3u8.into())?, 1u8.into());
/// # Ok::<(), proth::Error>(())
/// ```
#[derive(Clone)]
pub struct Modulus<T> {
    magnitude: T,
    cpu: Cpu,
    divisor: Arc<Divisor>,
}

impl<T: Int> Modulus<T> {
    /// Prepares a modulus of n limbs, in about 2.5 M(n).
    ///
    /// # Errors
    /// [`Error::ZeroModulus`], and those of [`try_mul`](super::try_mul).
    pub fn new(modulus: &T) -> Result<Self> {
        Self::on(Cpu::current(), modulus)
    }

    fn on(cpu: Cpu, modulus: &T) -> Result<Self> {
        let limbs = to_buffer(modulus, 0)?;
        if limbs.is_empty() {
            return Err(Error::ZeroModulus);
        }
        let (magnitude, n) = (try_from_limbs(false, &limbs)?, limbs.len());
        Ok(Self { magnitude, cpu, divisor: Arc::new(Divisor::new(cpu, limbs, n, usize::MAX)?) })
    }

    /// a mod m. It takes about M(n) for every n limbs by which `a` is longer than m.
    ///
    /// # Errors
    /// Those of [`try_mul`](super::try_mul).
    #[inline]
    pub fn reduce(&self, a: &T) -> Result<T> {
        if let (Some(x), Some(m), false) = (to_wide(a), to_word(&self.magnitude), a.has_minus_sign()) {
            return Ok(T::from_wide(false, x % u128::from(m)));
        }
        if !own_division_pays(a.limbs().len(), self.len()) {
            check_room(a.limbs().len().max(self.len()))?;
            return Ok(a.native_mod_floor(&self.magnitude));
        }
        try_from_limbs(false, &self.residue(a)?)
    }

    /// a · b mod m, for any `a` and `b`. If they are reduced, it takes about 2 M(n). Passing one number twice squares it,
    /// which is faster.
    ///
    /// # Errors
    /// Those of [`try_mul`](super::try_mul).
    pub fn mul(&self, a: &T, b: &T) -> Result<T> {
        if a.limbs().len() + b.limbs().len() < 2 * OWN_DIVISOR_FROM {
            return self.reduce(&try_mul_on(self.cpu, a, b)?);
        }
        let (mut product, mut work) = (self.residue(a)?, Buffer::new(2 * self.len())?);
        let other = if std::ptr::eq(a, b) { None } else { Some(self.residue(b)?) };
        self.mul_assign(&mut product, other.as_deref(), &mut work)?;
        try_from_limbs(false, &product)
    }

    /// base^exponent mod m, where 0^0 = 1. It takes about 2 M(n) for each bit of the exponent.
    ///
    /// The time depends on the operands, so it is not for secret ones.
    ///
    /// # Errors
    /// Those of [`try_mul`](super::try_mul).
    pub fn pow(&self, base: &T, exponent: &T::Unsigned) -> Result<T> {
        let exponent = to_buffer(exponent, 0)?;
        if self.len() < OWN_MODULAR_POWER_FROM {
            return Ok(self.reduce(base)?.native_modpow(&try_from_limbs(false, &exponent)?, &self.magnitude));
        }
        try_from_limbs(false, &self.sliding_window(self.residue(base)?, &exponent)?)
    }

    fn len(&self) -> usize {
        self.magnitude.limbs().len()
    }

    /// a mod m, in as many limbs as m has.
    fn residue(&self, a: &T) -> Result<Buffer> {
        let (m, n) = (self.divisor.limbs(), self.len());
        let mut limbs = to_buffer(a, n.saturating_sub(a.limbs().len()) + 1)?;
        self.divisor.divide(dividend(&mut limbs, m))?;
        let residue = &mut limbs[..n];
        if a.has_minus_sign() && !trim(residue).is_empty() {
            negate(residue);
            add_assign(residue, m);
        }
        Ok(limbs.truncated(n))
    }

    /// Multiplies a residue by another, or else by itself. `work` has twice their length.
    fn mul_assign(&self, a: &mut [u64], b: Option<&[u64]>, work: &mut [u64]) -> Result<()> {
        // Being below m, `a` makes a product whose top limbs are too.
        let b = b.map_or(&*a, trim);
        let product = &mut work[..a.len() + b.len()];
        mul_into(self.cpu, product, a, b, None)?;
        self.divisor.divide(product)?;
        a.copy_from_slice(&product[..a.len()]);
        Ok(())
    }

    /// Squares for each bit of the exponent, and multiplies by an odd power of the base once for each window of bits.
    fn sliding_window(&self, base: Buffer, exponent: &[u64]) -> Result<Buffer> {
        let (bits, mut work) = (bit_len(exponent), Buffer::new(2 * self.len())?);
        // A product by a short base is nearly free. Otherwise, balance the table against the windows.
        let cost = |width: &u64| (1 << (width - 1)) + bits / (width + 1);
        let width = if trim(&base).len() <= self.len() / 16 { 1 } else { (1..=6).min_by_key(cost).unwrap_or(1) };
        let odd_powers = self.odd_powers(base, 1 << (width - 1), &mut work)?;

        let bit = |index: u64| (exponent[(index / 64) as usize] >> (index % 64) & 1) as usize;
        let (mut power, mut left) = (Buffer::padded(&[1], self.len())?, bits);
        while left > 0 {
            let lowest_set = (left.saturating_sub(width)..left).find(|&index| bit(index) == 1);
            let end = lowest_set.filter(|_| bit(left - 1) == 1).unwrap_or(left - 1);
            let window = (end..left).rfold(0, |window, index| 2 * window + bit(index));
            if left == bits {
                copy_padded(&mut power, &odd_powers[window / 2]);
            } else {
                (end..left).try_for_each(|_| self.mul_assign(&mut power, None, &mut work))?;
                if window > 0 {
                    self.mul_assign(&mut power, Some(&odd_powers[window / 2]), &mut work)?;
                }
            }
            left = end;
        }
        Ok(power)
    }

    /// base, base³, base⁵, …
    fn odd_powers(&self, base: Buffer, count: usize, work: &mut [u64]) -> Result<Vec<Buffer>> {
        let mut powers = vec![base];
        if count > 1 {
            let mut square = Buffer::copy_of(&powers[0])?;
            self.mul_assign(&mut square, None, work)?;
            for i in 1..count {
                powers.push(Buffer::copy_of(&powers[i - 1])?);
                self.mul_assign(&mut powers[i], Some(&square), work)?;
            }
        }
        Ok(powers)
    }
}

/// Shows the size alone, since the digits may run to millions.
impl<T: Int> fmt::Debug for Modulus<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Modulus").field("bits", &self.magnitude.bit_len()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::{BigInt, BigUint};
    use num_integer::Integer;

    use super::*;
    use crate::int::Sealed;
    use crate::int::samples::awkward;
    use crate::testing::{big, random_limbs, rng};

    #[test]
    fn residues_and_products_of_any_length_and_sign() {
        let rng = &mut rng(1);
        let sizes = [1, 2, 7, 8, 15, 16, 17, 60, 300].map(|n| (Cpu::current(), n));
        for (cpu, n) in sizes.into_iter().chain(Cpu::all().map(|cpu| (cpu, 720))) {
            for m in awkward(rng, n) {
                let (modulus, m) =
                    (Modulus::on(cpu, &BigInt::from_limbs(n % 2 == 0, &m)).unwrap(), BigInt::from(big(&m)));
                let random = [0, 1, n, n + 1, n + 20, 2 * n, 3 * n + 1].map(|len| big(&random_limbs(rng, len)).into());
                for a in random.into_iter().chain([&m - 1, m.clone(), &m * &m]) {
                    let (minus, residue) = (-&a, a.mod_floor(&m));
                    assert!(modulus.reduce(&a).unwrap() == residue, "{n} limbs on {cpu:?}");
                    let square = residue.pow(2) % &m;
                    assert!(modulus.mul(&minus, &minus).unwrap() == square, "{n} limbs on {cpu:?}");
                    assert!(modulus.mul(&a, &minus).unwrap() == (-square).mod_floor(&m), "{n} limbs on {cpu:?}");
                }
            }
        }
    }

    #[test]
    fn powers_in_every_width_of_window() {
        let rng = &mut rng(2);
        for m in [1, 10, 11, 33].map(|n| awkward(rng, n)).into_iter().flatten() {
            let (n, m) = (m.len(), big(&m));
            let modulus = Modulus::new(&m).unwrap();
            for base in [BigUint::ZERO, 3u8.into(), big(&random_limbs(rng, n + 1))] {
                for bits in [0, 1, 2, 9, 20, 64, 65, 200, 600, 800] {
                    let exponent = big(&random_limbs(rng, 13)) >> (13 * 64 - bits);
                    assert_eq!(modulus.pow(&base, &exponent).unwrap(), base.modpow(&exponent, &m));
                }
            }
        }
    }
}
