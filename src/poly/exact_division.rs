//! Exact division over the integers, as one division of the polynomials' values at a power of two (Kronecker
//! substitution).
//!
//! If b divides a, then b(2^w) divides a(2^w). Conversely, let q have the digits of an exact quotient of the values as its
//! coefficients. Then q·b and a have one value at 2^w, and so they are equal if the coefficients of both are below
//! 2^(w − 1). If q is too large to prove that, the division is tried again with twice the width.

use num_bigint::{BigInt, Sign};

use super::dense::valuation;
use super::integers::Integers;
use super::ring::Ring;
use crate::error::{Error, Result};
use crate::int::{self, copy_limbs, try_from_limbs};
use crate::limbs::{add_limb, funnel, negate, sub_assign, take_sign};
use crate::scratch::zeroed;

/// a / b, where neither has a trailing zero.
pub(super) fn quotient(a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
    let lowest = valuation(b).ok_or(Error::DivisionByZero)?;
    let Some(a_lowest) = valuation(a) else { return Ok(Vec::new()) };
    if a.len() < b.len() || a_lowest < lowest {
        return Err(Error::InexactDivision);
    }
    let (a, b) = (&a[lowest..], &b[lowest..]);
    if let [divisor] = b {
        return Integers.collect(a.iter().map(|coeff| divided(coeff, divisor)));
    }
    let len = a.len() + 1 - b.len();
    let (b_bits, sum_bits) = (most_bits(b), u64::from(len.min(b.len()).ilog2()) + 1);
    let mut width = most_bits(a).max(b_bits) + sum_bits + 3;
    loop {
        let quotient = digits(&divided(&value(a, width)?, &value(b, width)?)?, width, len)?;
        if let Some(quotient) = quotient.filter(|quotient| most_bits(quotient) + b_bits + sum_bits < width) {
            return Ok(quotient);
        }
        // A quotient with fractions, such as x/2, can have whole values at every width. By Gauss's lemma this rules it
        // out. Any other remainder shows at a large enough width.
        let content = b.iter().try_fold(BigInt::ZERO, |common, coeff| int::gcd(coeff, &common))?;
        a.iter().try_for_each(|coeff| divided(coeff, &content).map(drop))?;
        width = width.saturating_mul(2);
    }
}

/// a / b, if that is a whole number.
fn divided(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    let (quotient, remainder) = int::div_rem(a, b)?;
    if remainder.sign() == Sign::NoSign { Ok(quotient) } else { Err(Error::InexactDivision) }
}

fn most_bits(f: &[BigInt]) -> u64 {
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
fn value(f: &[BigInt], width: u64) -> Result<BigInt> {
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
fn digits(number: &BigInt, width: u64, len: usize) -> Result<Option<Vec<BigInt>>> {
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
