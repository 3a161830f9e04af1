//! Exact division over the integers, as one division of the polynomials' values at a power of two (Kronecker
//! substitution).
//!
//! If b divides a, then b(2^w) divides a(2^w). Conversely, let q have the digits of an exact quotient of the values as its
//! coefficients. Then q·b and a have one value at 2^w, and so they are equal if the coefficients of both are below
//! 2^(w − 1). If q is too large to prove that, the division is tried again with twice the width.

use num_bigint::{BigInt, Sign};

use super::dense::valuation;
use super::integers::Integers;
use super::packed::{digits, most_bits, value};
use super::ring::Ring;
use crate::error::{Error, Result};
use crate::int;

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
