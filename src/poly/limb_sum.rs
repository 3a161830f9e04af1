//! Sums of products of big numbers, kept in limbs so that no term is allocated.

use num_bigint::BigUint;

use crate::error::{Error, Result};
use crate::int::{copy_limbs, mul_into};
use crate::limbs::{add_assign, add_limb, add_mul_limb, with_room};
use crate::simd::Cpu;

/// A sum of fewer than 2^64 products, lowest limb first. The default is 0.
#[derive(Default)]
pub(super) struct LimbSum(pub Vec<u64>);

impl LimbSum {
    /// Adds x·y.
    pub fn add_product(&mut self, cpu: Cpu, x: &BigUint, y: &BigUint) -> Result<()> {
        let (long, short) = if limb_count(x) >= limb_count(y) { (x, y) } else { (y, x) };
        let Some(lowest) = short.iter_u64_digits().next() else { return Ok(()) };
        let (long_len, len) = (limb_count(long), limb_count(long) + limb_count(short));
        self.widen(len + 1)?;
        with_room(2 * len, |room| {
            let (operands, product) = room.split_at_mut(len);
            let (long_limbs, short_limbs) = operands.split_at_mut(long_len);
            copy_limbs(long, long_limbs);
            if short_limbs.len() == 1 {
                let (low, high) = self.0.split_at_mut(long_len);
                add_limb(high, add_mul_limb(cpu, low, long_limbs, lowest));
            } else {
                copy_limbs(short, short_limbs);
                mul_into(cpu, product, long_limbs, short_limbs, None)?;
                add_assign(&mut self.0, product);
            }
            Ok(())
        })?
    }

    /// Gives the sum at least `len` limbs.
    pub fn widen(&mut self, len: usize) -> Result<()> {
        if self.0.len() < len {
            self.0.try_reserve(len - self.0.len()).map_err(|_| Error::OutOfMemory { bytes: 8 * len as u128 })?;
            self.0.resize(len, 0);
        }
        Ok(())
    }
}

#[inline]
pub(super) fn limb_count(number: &BigUint) -> usize {
    number.iter_u64_digits().len()
}
