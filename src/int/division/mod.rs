//! Division with remainder.

mod divisor;
mod reciprocal;
pub(super) mod schoolbook;

pub(super) use divisor::Divisor;
pub(super) use reciprocal::Reciprocal;

use super::big::{Int, to_buffer, to_wide, to_word, try_from_limbs};
use super::thresholds::{OWN_DIVISOR_FROM, own_division_pays};
use crate::error::{Error, Result};
use crate::limbs::compare;
use crate::scratch::check_room;
use crate::simd::Cpu;

/// The quotient q and remainder r of a = q·b + r, with |r| < |b|. The quotient is rounded towards zero, so the remainder
/// has the sign of `a`, as with `/` and `%`.
///
/// Dividing 2n limbs by n takes about 2.5 M(n), by Newton's iteration. In general it takes a small multiple of the time
/// of q · b. To divide by one number many times, see [`Modulus`](super::Modulus).
///
/// # Errors
/// [`Error::DivisionByZero`], and those of [`try_mul`](super::try_mul).
///
/// ```
/// use proth::{BigInt, int};
///
/// let (quotient, remainder) = int::div_rem(&BigInt::from(-7), &BigInt::from(2))?;
/// assert_eq!((quotient, remainder), ((-3).into(), (-1).into()));
/// # Ok::<(), proth::Error>(())
/// ```
#[inline(always)]
pub fn div_rem<T: Int>(a: &T, b: &T) -> Result<(T, T)> {
    if let (Some(x), Some(y @ 1..)) = (to_wide(a), to_word(b).map(u128::from)) {
        let (negative, quotient) = (a.has_minus_sign(), x / y);
        let remainder = ((x - quotient * y) as u64).into();
        return Ok((T::from_wide(negative != b.has_minus_sign(), quotient), T::from_wide(negative, remainder)));
    }
    // At this size, any more choosing shows in the time.
    let short = a.limbs().len() < 2 * OWN_DIVISOR_FROM && b.limbs().len() > 0;
    let (quotient, remainder) = if short { a.native_div_rem(b) } else { any_div_rem(a, b)? };
    Ok((quotient, remainder))
}

#[inline(never)]
fn any_div_rem<T: Int>(a: &T, b: &T) -> Result<(T, T)> {
    let (len, n) = (a.limbs().len(), b.limbs().len());
    if n == 0 {
        return Err(Error::DivisionByZero);
    }
    if !own_division_pays(len, n) {
        check_room(len)?;
        return Ok(a.native_div_rem(b));
    }
    div_rem_on(Cpu::current(), a, b)
}

/// Where `b` is not zero, and has no more limbs than `a`.
fn div_rem_on<T: Int>(cpu: Cpu, a: &T, b: &T) -> Result<(T, T)> {
    let (mut limbs, divisor) = (to_buffer(a, 1)?, to_buffer(b, 0)?);
    let (limbs, n) = (dividend(&mut limbs, &divisor), divisor.len());
    Divisor::new(cpu, divisor, limbs.len() - n, 1)?.divide(limbs)?;
    let (remainder, quotient) = limbs.split_at(n);
    let negative = a.has_minus_sign();
    Ok((try_from_limbs(negative != b.has_minus_sign(), quotient)?, try_from_limbs(negative, remainder)?))
}

/// Takes a number that ends in a spare zero, and is longer than the divisor. Leaves off that zero if a division in place
/// does not need it.
pub(super) fn dividend<'a>(a: &'a mut [u64], divisor: &[u64]) -> &'a mut [u64] {
    let len = a.len() - 1;
    if compare(&a[len - divisor.len()..], divisor).is_lt() { &mut a[..len] } else { a }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use proptest::prelude::*;

    use super::*;
    use crate::int::Sealed;
    use crate::int::samples::awkward;
    use crate::testing::{big, cases, rng};

    /// Exact multiples and their neighbours, for each awkward quotient and divisor.
    fn check(cpu: Cpu, quotient_len: usize, n: usize, seed: usize) {
        let rng = &mut rng(seed);
        for d in awkward(rng, n).map(|d| big(&d)) {
            for q in awkward(rng, quotient_len).map(|q| big(&q)) {
                let multiple = &q * &d;
                for r in [BigUint::ZERO, &d / 3u8, &d - 1u8] {
                    let found = div_rem_on(cpu, &(&multiple + &r), &d).unwrap();
                    assert!(found.0 == q && found.1 == r, "{quotient_len} limbs of quotient by {n} on {cpu:?}");
                }
            }
        }
    }

    #[test]
    fn every_small_shape() {
        for (quotient_len, n) in (1..16).chain([70]).flat_map(|len| (1..20).chain(54..58).map(move |n| (len, n))) {
            check(Cpu::current(), quotient_len, n, n);
        }
    }

    #[test]
    fn long_and_skewed_on_every_back_end() {
        for cpu in Cpu::all() {
            for (quotient_len, n) in [(5, 9), (260, 251), (1100, 1030), (1700, 300), (40, 1500)] {
                check(cpu, quotient_len, n, 1);
            }
        }
    }

    proptest! {
        #![proptest_config(cases(25))]

        #[test]
        fn any_shape(quotient_len in 1..900usize, n in 1..700usize, seed: usize) {
            check(Cpu::current(), quotient_len, n, seed);
        }
    }

    #[test]
    fn operands_of_one_length() {
        let rng = &mut rng(2);
        for n in [1, 2, 3, 30, 400] {
            for (a, b) in awkward(rng, n).into_iter().flat_map(|a| awkward(rng, n).map(|b| (big(&a), big(&b)))) {
                assert_eq!(div_rem_on(Cpu::current(), &a, &b).unwrap(), a.native_div_rem(&b));
            }
        }
    }
}
