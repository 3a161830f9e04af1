//! The reciprocal of a series over the integers that has few terms, whose sizes sum to less than 2^62.
//!
//! Each new term is a sum of small multiples of earlier ones. Those are kept as limbs in two's complement, all of one width,
//! so that the sum needs no signs.

use num_bigint::BigInt;

use super::headroom::Headroom;
use super::thresholds::{LIMB_BY_LIMB_UP_TO, WORD_RECURRENCE_UP_TO};
use crate::error::{Error, Result};
use crate::int::try_from_limbs;
use crate::limbs::{add_mul_limb, is_negative, sub_mul_limb, take_sign};
use crate::scratch::{ALLOCATOR_LIMBS, with_capacity, zeroed};
use crate::simd::Cpu;

/// Extends g from the constant term of 1/b to its first `len` terms if b is such a series, and otherwise leaves it.
pub(super) fn extend(b: &[BigInt], g: &mut Vec<BigInt>, len: usize) -> Result<()> {
    let Some((terms, growth)) = multipliers(b) else { return Ok(()) };
    let (cpu, mut headroom) = (Cpu::current(), Headroom::new());
    // The latest terms, each in as many limbs as `sum` has. None has more than `bits` bits.
    let (mut recent, mut sum, mut bits) = (vec![if g[0] > BigInt::ZERO { 1 } else { u64::MAX }], vec![0], 1);
    let mut reached = 0;
    for k in 1..len {
        if bits + growth >= 64 * sum.len() as u64 {
            let (old, width) = (sum.len(), sum.len() + sum.len() / 16 + 1);
            recent = widened(&recent[recent.len().saturating_sub(b.len().saturating_mul(old))..], old, width)?;
            sum = zeroed(width)?;
        }
        reached += usize::from(terms.get(reached).is_some_and(|&(degree, _)| degree == k));
        sum_of_multiples(cpu, &mut sum, &recent, &terms[..reached]);
        recent.try_reserve(sum.len()).map_err(|_| Error::OutOfMemory { bytes: 16 * recent.len() as u128 })?;
        recent.extend(&sum);
        headroom.take(sum.len() + ALLOCATOR_LIMBS)?;
        g.push(if let [word] = sum[..] { (word as i64).into() } else { try_from_limbs(take_sign(&mut sum), &sum)? });
        bits = bits.max(g[k].bits());
    }
    Ok(())
}

/// The degree and the coefficient of each term of 1 − b/b₀, and the bits of the sum of their sizes.
fn multipliers(b: &[BigInt]) -> Option<(Vec<(usize, i64)>, u64)> {
    let (sign, mut terms, mut total) = (-i64::try_from(&b[0]).ok()?, Vec::new(), 0);
    for (degree, coeff) in b.iter().enumerate().skip(1).filter(|(_, coeff)| coeff.bits() > 0) {
        let coeff = i64::try_from(coeff).ok()?;
        total += coeff.unsigned_abs();
        if total >= 1 << 62 || terms.len() == WORD_RECURRENCE_UP_TO {
            return None;
        }
        terms.push((degree, coeff * sign));
    }
    Some((terms, (u64::BITS - total.leading_zeros()).into()))
}

/// Writes Σ factor · (the term that lies `degree` places before the end of `recent`), in two's complement.
#[inline]
fn sum_of_multiples(cpu: Cpu, sum: &mut [u64], recent: &[u64], terms: &[(usize, i64)]) {
    let (width, end) = (sum.len(), recent.len());
    if width <= LIMB_BY_LIMB_UP_TO {
        let mut carry = 0;
        for (i, out) in sum.iter_mut().enumerate() {
            let multiple =
                |&(degree, factor): &(usize, i64)| i128::from(recent[end + i - degree * width]) * i128::from(factor);
            carry += terms.iter().map(multiple).sum::<i128>();
            (*out, carry) = (carry as u64, carry >> 64);
        }
        return;
    }
    sum.fill(0);
    for &(degree, factor) in terms {
        let row = if factor < 0 { sub_mul_limb } else { add_mul_limb };
        row(cpu, sum, &recent[end - degree * width..][..width], factor.unsigned_abs());
    }
}

/// Numbers of `old` limbs in two's complement, each extended to `width`.
fn widened(numbers: &[u64], old: usize, width: usize) -> Result<Vec<u64>> {
    let mut limbs = with_capacity(numbers.len() / old * width)?;
    for number in numbers.chunks(old) {
        limbs.extend(number);
        limbs.resize(limbs.len() + width - old, if is_negative(number) { u64::MAX } else { 0 });
    }
    Ok(limbs)
}
