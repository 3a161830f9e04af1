//! Powers, by repeated squaring.

use super::big::{Int, to_buffer, to_word, try_from_limbs};
use super::mul::mul_into;
use super::thresholds::OWN_POWER_FROM;
use crate::error::{Error, Result};
use crate::limbs::{Buffer, bit_len, low_zeros, shift_left, shift_right, trim};
use crate::scratch::check_room;
use crate::simd::Cpu;

/// No count of bits, or of bytes of working memory, wraps below this.
const MAX_BITS: u128 = isize::MAX as u128;
/// The last squaring needs about this many times the size of its result, in two buffers and the transforms.
const WORKING_MEMORY: usize = 5;

/// a^exponent, where 0^0 = 1.
///
/// A result of 2n limbs takes about 1.3 M(n). The factors of two in `a` cost only a shift.
///
/// # Errors
/// [`Error::TooLarge`] or [`Error::OutOfMemory`], before any product, if the power and its working memory cannot be had.
///
/// ```
/// use proth::{BigInt, int};
///
/// assert_eq!(int::pow(&BigInt::from(-3), 5)?, (-243).into());
/// assert!(int::pow(&BigInt::from(3), u64::MAX).is_err());
/// # Ok::<(), proth::Error>(())
/// ```
#[inline(always)]
pub fn pow<T: Int>(a: &T, exponent: u64) -> Result<T> {
    let most_bits = a.bit_len().max(1).saturating_mul(exponent);
    Ok(match to_word(a) {
        Some(word) if most_bits <= 64 => {
            T::from_wide(a.has_minus_sign() && exponent % 2 == 1, word.pow(exponent as u32).into())
        }
        _ if most_bits >= 64 * OWN_POWER_FROM as u64 => pow_on(Cpu::current(), a, exponent)?,
        _ if exponent == 2 => super::square(a),
        _ => a.native_pow(exponent as u32),
    })
}

/// For an exponent above zero.
fn pow_on<T: Int>(cpu: Cpu, a: &T, exponent: u64) -> Result<T> {
    let (mut limbs, negative) = (to_buffer(a, 0)?, a.has_minus_sign() && exponent % 2 == 1);
    let zeros = low_zeros(&limbs);
    let Some(zero_bits) = limbs.get(zeros).map(|limb| limb.trailing_zeros()) else { return Ok(a.clone()) };
    shift_right(&mut limbs[zeros..], zero_bits);
    let odd = trim(&limbs[zeros..]);

    let (odd_bits, shift) =
        (power_bits(odd, exponent), (64 * zeros as u128 + u128::from(zero_bits)) * u128::from(exponent));
    let bits = odd_bits.saturating_add(shift);
    if bits > MAX_BITS {
        return Err(Error::TooLarge { unit: "bits", size: bits, limit: MAX_BITS });
    }
    // A product is written in as many limbs as its factors have, which can be one more than it needs.
    let (room, offset) = (odd_bits.div_ceil(64) as usize + 1, (shift / 64) as usize);
    check_room(WORKING_MEMORY * room + 2 * offset)?;

    let power = square_and_multiply(cpu, odd, exponent, room)?;
    if shift == 0 {
        return try_from_limbs(negative, &power);
    }
    let mut shifted = Buffer::padded(&[], offset + room)?;
    shift_left(&mut shifted[offset..], &power, 0, (shift % 64) as u32, 0);
    try_from_limbs(negative, &shifted)
}

/// At least the bits of a^exponent, and hardly more.
fn power_bits(a: &[u64], exponent: u64) -> u128 {
    // a ≤ top · 2^dropped. The margin is far wider than any rounding of the logarithm.
    let dropped = bit_len(a).saturating_sub(32);
    let high = a[(dropped / 64) as usize..].iter().rfold(0, |high, &low| high << 64 | u128::from(low));
    let top = (high >> (dropped % 64)) as u64 + u64::from(dropped > 0);
    let top_bits = (top as f64).log2() * exponent as f64 * (1.0 + 1e-9);
    (u128::from(dropped) * u128::from(exponent)).saturating_add(top_bits as u128 + 1)
}

/// a^exponent in `room` limbs, from the exponent's top bit down, so that every product but the squares is by `a`.
fn square_and_multiply(cpu: Cpu, a: &[u64], exponent: u64, room: usize) -> Result<Buffer> {
    let (mut power, mut next, mut len) = (Buffer::new(room)?, Buffer::new(room)?, a.len());
    power[..len].copy_from_slice(a);
    let mut multiply = |factor: Option<&[u64]>| {
        let factor = factor.unwrap_or(&power[..len]);
        let product = &mut next[..len + factor.len()];
        mul_into(cpu, product, &power[..len], factor, None)?;
        len = trim(product).len();
        std::mem::swap(&mut power, &mut next);
        Ok(())
    };
    for bit in (0..exponent.ilog2()).rev() {
        multiply(None)?;
        if exponent >> bit & 1 == 1 {
            multiply(Some(a))?;
        }
    }
    power[len..].fill(0);
    Ok(power)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::int::samples::awkward;
    use crate::testing::{big, rng};

    #[test]
    fn powers_match_num_bigint() {
        let rng = &mut rng(1);
        let small = [0, 1, 2, 3, 10, u64::from(u32::MAX), (1 << 32) + 1].map(|a| vec![a]);
        for a in [1, 2, 3, 9].into_iter().flat_map(|len| awkward(rng, len)).chain(small).map(|a| big(&a)) {
            for exponent in (1..20).chain([63, 64, 65, 255, 400]) {
                assert!(pow_on(Cpu::current(), &a, exponent.into()).unwrap() == a.pow(exponent), "{a}^{exponent}");
            }
        }
    }
}
