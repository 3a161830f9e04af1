//! The integers as coefficients.

use num_bigint::BigInt;
use num_integer::Integer;

use super::ring::{Pair, Ring};
use crate::error::Result;
use crate::scratch::collect;
use crate::{convolve, int};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Integers;

impl Ring for Integers {
    type Element = BigInt;
    type Buffer = Vec<BigInt>;
    type Batch = ();

    fn element(self, value: u64) -> BigInt {
        value.into()
    }

    fn add(self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }

    fn sub(self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }

    fn mul(self, a: &BigInt, b: &BigInt) -> BigInt {
        int::mul(a, b)
    }

    fn add_assign(self, sum: &mut [BigInt], terms: &[BigInt]) {
        sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }

    fn product(self, a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
        convolve::bigint(a, b)
    }

    fn buffer(self, len: usize) -> Result<Vec<BigInt>> {
        collect(std::iter::repeat_n(BigInt::ZERO, len))
    }

    fn batch(self, _len: usize) -> Result<()> {
        Ok(())
    }

    fn sum_of_products(self, _batch: &(), pairs: &[Pair<BigInt>], out: &mut [BigInt]) -> Result<()> {
        out.fill(BigInt::ZERO);
        pairs.iter().try_for_each(|(a, b)| self.product(a, b).map(|product| self.add_assign(out, &product)))
    }
}

/// a / b, where b divides a.
pub(super) fn exact_quotient(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    Ok(int::div_rem(a, b)?.0)
}

/// The positive gcd of any number and a shorter one that is not zero.
pub(super) fn gcd(long: &BigInt, short: &BigInt) -> Result<BigInt> {
    // num-bigint's binary algorithm is quadratic in the longer operand, so one step of Euclid's goes first.
    Ok(int::div_rem(long, short)?.1.gcd(short))
}

/// Cancels the common factor of all the numerators and a denominator, which is given as positive factors. Returns what
/// is left of the denominator.
///
/// Taking one factor at a time keeps the gcds short.
pub(super) fn lowest_terms(numerators: &mut [BigInt], factors: &[BigInt]) -> Result<BigInt> {
    let (one, mut denominator) = (BigInt::from(1), BigInt::from(1));
    for factor in factors {
        let mut common = factor.clone();
        for numerator in numerators.iter() {
            if common != one {
                common = gcd(numerator, &common)?;
            }
        }
        if common != one {
            for numerator in numerators.iter_mut() {
                *numerator = exact_quotient(numerator, &common)?;
            }
        }
        denominator = int::try_mul(&denominator, &exact_quotient(factor, &common)?)?;
    }
    Ok(denominator)
}
