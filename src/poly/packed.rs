//! Polynomials over the integers as their values at a power of two (Kronecker substitution).

use num_bigint::{BigInt, Sign};

use super::integers::Integers;
use super::ring::Ring;
use crate::error::Result;
use crate::int::{copy_limbs, try_from_limbs};
use crate::limbs::{
    add_limb, add_mul_limb, funnel, is_negative, negate, sub_assign, sub_limb, sub_mul_limb, take_sign,
};
use crate::scratch::zeroed;
use crate::simd::Cpu;

pub(super) fn most_bits(f: &[BigInt]) -> u64 {
    f.iter().map(BigInt::bits).max().unwrap_or(0)
}

/// Zeros for `len` digits of `width` bits, and two limbs more.
fn room_for_digits(len: usize, width: u64) -> Result<Vec<u64>> {
    zeroed((len as u128 * u128::from(width) / 64 + 3).try_into().unwrap_or(usize::MAX))
}

/// The limb in which digit `index` starts, and the bit in that limb.
fn place(index: usize, width: u64) -> (usize, u32) {
    let bit = index as u64 * width;
    ((bit / 64) as usize, (bit % 64) as u32)
}

/// f(2^`width`), where every coefficient has fewer bits than that.
pub(super) fn value(f: &[BigInt], width: u64) -> Result<BigInt> {
    let (mut positive, mut negative) = (room_for_digits(f.len(), width)?, room_for_digits(f.len(), width)?);
    for (index, coeff) in f.iter().enumerate() {
        let (sum, (start, shift)) =
            (if coeff.sign() == Sign::Minus { &mut negative } else { &mut positive }, place(index, width));
        for (i, limb) in (start..).zip(coeff.iter_u64_digits()) {
            sum[i] |= limb << shift;
            sum[i + 1] = funnel(0, limb, shift);
        }
    }
    sub_assign(&mut positive, &negative);
    try_from_limbs(take_sign(&mut positive), &positive)
}

/// The digits of a number in base 2^`width`, each at most half of that in size, if `len` of them suffice.
pub(super) fn digits(number: &BigInt, width: u64, len: usize) -> Result<Option<Vec<BigInt>>> {
    if number.bits() >= len as u64 * width {
        return Ok(None);
    }
    let (mut limbs, top) = (room_for_digits(len, width)?, (width / 64) as usize);
    copy_limbs(number, &mut limbs);
    let (mut digit, mut carry, above) = (zeroed::<u64>(top + 1)?, false, u64::MAX << (width % 64));
    let digits = Integers.collect((0..len).map(|index| {
        let (start, shift) = place(index, width);
        for (out, pair) in digit.iter_mut().zip(limbs[start..].windows(2)) {
            *out = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> shift) as u64;
        }
        // A digit with its top bit set stands for a negative one, and carries into the next.
        let (limb, bit) = ((width - 1) as usize / 64, (width - 1) % 64);
        let negative = digit[limb] >> bit & 1 == 1;
        digit[top] = if negative { digit[top] | above } else { digit[top] & !above };
        add_limb(&mut digit, std::mem::replace(&mut carry, negative).into());
        if negative {
            negate(&mut digit);
        }
        try_from_limbs(negative != (number.sign() == Sign::Minus), &digit)
    }))?;
    Ok(Some(digits))
}

/// f(x + c), for a c of one limb at most. Its coefficients are the digits of f(2^w + c), which Horner's rule finds in one
/// pass over the limbs for each coefficient.
pub(super) fn shifted(f: &[BigInt], c: &BigInt) -> Result<Vec<BigInt>> {
    let (cpu, size) = (Cpu::current(), c.iter_u64_digits().next().unwrap_or(0));
    // The coefficients of the result sum to at most Σ |fᵢ|·(1 + |c|)^i in size, and 1 + |c| is at most 2^bits.
    let width = ((most_bits(f) + f.len() as u64 * c.bits() + 2).div_ceil(64)) as usize;
    let room = f.len().saturating_mul(width);
    let (mut value, mut next) = (zeroed::<u64>(room)?, zeroed::<u64>(room)?);
    // The value so far is in two's complement, and has a digit for each coefficient that it has taken in.
    for (coeff, len) in f.iter().rev().zip((0..).step_by(width)) {
        let (old, new) = (&value[..len], &mut next[..len + width]);
        new[..width].fill(0);
        copy_limbs(coeff, new);
        new[width..].copy_from_slice(old);
        if coeff.sign() == Sign::Minus {
            negate(&mut new[..width]);
            sub_limb(&mut new[width..], 1);
        }
        if len > 0 {
            let (low, high) = new.split_at_mut(len);
            let borrowed = if is_negative(old) { size } else { 0 };
            if c.sign() == Sign::Minus {
                sub_limb(high, sub_mul_limb(cpu, low, old, size));
                add_limb(high, borrowed);
            } else {
                add_limb(high, add_mul_limb(cpu, low, old, size));
                sub_limb(high, borrowed);
            }
        }
        std::mem::swap(&mut value, &mut next);
    }
    let value = try_from_limbs(take_sign(&mut value), &value)?;
    Ok(digits(&value, 64 * width as u64, f.len())?.expect("the digits are wide enough"))
}
