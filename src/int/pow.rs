//! Powers, by repeated squaring.

use super::big::{Int, copy_limbs, to_word, try_from_limbs};
use super::mul::mul_into;
use crate::error::{Error, Result};
use crate::limbs::{bit_len, funnel, low_zeros, shift_left, shift_right, trim, with_room};
use crate::scratch::check_room;
use crate::simd::Cpu;

/// No count of bits, or of bytes of working memory, wraps below this.
const MAX_BITS: u128 = isize::MAX as u128;
/// The last squaring needs about this many times the size of its result, in two buffers and the transforms.
const WORKING_MEMORY: usize = 5;
/// Below this many bits, a loose bound on the size of a power wastes less time than a logarithm takes.
const TIGHT_BOUND_FROM: u128 = 1 << 14;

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
        _ if exponent == 0 => T::from_wide(false, 1),
        _ => pow_on(Cpu::current(), a, exponent)?,
    })
}

/// a^exponent for an exponent above zero, as a power of the odd part of `a`, shifted.
fn pow_on<T: Int>(cpu: Cpu, a: &T, exponent: u64) -> Result<T> {
    with_room(a.limbs().len(), |limbs| {
        copy_limbs(a, limbs);
        let zeros = low_zeros(limbs);
        let Some(zero_bits) = limbs.get(zeros).map(|limb| limb.trailing_zeros()) else { return Ok(a.clone()) };
        shift_right(&mut limbs[zeros..], zero_bits);
        let (odd, negative) = (trim(&limbs[zeros..]), a.has_minus_sign() && exponent % 2 == 1);

        let shift = (64 * zeros as u128 + u128::from(zero_bits)) * u128::from(exponent);
        let odd_bits = if odd == [1] { 1 } else { power_bits(odd, exponent) };
        check_bits(odd_bits.saturating_add(shift))?;
        // A product is written in as many limbs as its factors have, which can be one more than it needs.
        let (len, offset) = (odd_bits.div_ceil(64) as usize + 1, (shift / 64) as usize);
        check_working_memory(len, offset)?;
        if odd == [1] {
            return Ok(T::from_wide(negative, 1).native_shl(shift as u64));
        }
        // Low zeros that outnumber the other limbs are written by num-bigint, so that they are never copied.
        let copied_zeros = if offset <= len { offset } else { 0 };
        with_room(2 * (len + copied_zeros), |room| {
            let (power, spare) = square_and_multiply(cpu, odd, exponent, room)?;
            if shift == 0 {
                return try_from_limbs(negative, power);
            }
            if copied_zeros < offset {
                return Ok(try_from_limbs::<T>(negative, power)?.native_shl(shift as u64));
            }
            try_from_limbs(negative, shifted(spare, power, offset, (shift % 64) as u32))
        })?
    })?
}

/// Refuses a result whose bits could not be counted.
#[inline]
pub(super) fn check_bits(bits: u128) -> Result<()> {
    if bits > MAX_BITS { Err(Error::TooLarge { unit: "bits", size: bits, limit: MAX_BITS }) } else { Ok(()) }
}

/// Checks that there is room for squarings that end in `len` limbs, and for that many low `zeros`.
#[inline]
pub(super) fn check_working_memory(len: usize, zeros: usize) -> Result<()> {
    check_room(WORKING_MEMORY * len + zeros)
}

/// a · B^offset · 2^bits, in the first limbs of `room`.
#[inline]
pub(super) fn shifted<'a>(room: &'a mut [u64], a: &[u64], offset: usize, bits: u32) -> &'a [u64] {
    let top = offset + a.len();
    room[..offset].fill(0);
    shift_left(&mut room[offset..top], a, 0, bits, 0);
    room[top] = funnel(0, a[a.len() - 1], bits);
    &room[..=top]
}

/// An upper bound on the bits of a^exponent, which for a long power is hardly more than their number.
#[inline]
fn power_bits(a: &[u64], exponent: u64) -> u128 {
    let loose = u128::from(bit_len(a)) * u128::from(exponent);
    if loose < TIGHT_BOUND_FROM {
        return loose;
    }
    // a ≤ top · 2^dropped. The margin is far wider than any rounding of the logarithm.
    let dropped = bit_len(a).saturating_sub(32);
    let high = a[(dropped / 64) as usize..].iter().rfold(0, |high, &low| high << 64 | u128::from(low));
    let top = (high >> (dropped % 64)) as u64 + u64::from(dropped > 0);
    let top_bits = (top as f64).log2() * exponent as f64 * (1.0 + 1e-9);
    (u128::from(dropped) * u128::from(exponent)).saturating_add(top_bits as u128 + 1)
}

/// Returns a^exponent, which lies in one half of `room`, and the other half.
///
/// It reads the exponent from its top bit down, so that every product but the squares is by `a`.
#[inline]
fn square_and_multiply<'a>(
    cpu: Cpu,
    a: &[u64],
    exponent: u64,
    room: &'a mut [u64],
) -> Result<(&'a [u64], &'a mut [u64])> {
    let (mut power, mut next) = room.split_at_mut(room.len() / 2);
    let (mut len, mut bits_left) = (a.len(), exponent.ilog2());
    if let [limb] = *a {
        (power[0], bits_left) = power_in_one_limb(limb, exponent);
    } else {
        power[..len].copy_from_slice(a);
    }
    for bit in (0..bits_left).rev() {
        len = product_len(cpu, next, &power[..len], &power[..len])?;
        if exponent >> bit & 1 == 1 {
            len = product_len(cpu, power, &next[..len], a)?;
        } else {
            std::mem::swap(&mut power, &mut next);
        }
    }
    Ok((&power[..len], next))
}

/// `a` to the power of as many leading bits of the exponent as keep it within a limb, and the number of bits left.
#[inline]
fn power_in_one_limb(a: u64, exponent: u64) -> (u64, u32) {
    let (mut power, mut bits_left) = (a, exponent.ilog2());
    while bits_left > 0 {
        let factor = if exponent >> (bits_left - 1) & 1 == 1 { a } else { 1 };
        let Some(next) = power.checked_mul(power).and_then(|square| square.checked_mul(factor)) else { break };
        (power, bits_left) = (next, bits_left - 1);
    }
    (power, bits_left)
}

/// Writes a · b at the start of `out`, and returns its length. Neither factor has a high zero.
#[inline(always)]
pub(super) fn product_len(cpu: Cpu, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<usize> {
    let len = a.len() + b.len();
    mul_into(cpu, &mut out[..len], a, b, None)?;
    Ok(len - usize::from(out[len - 1] == 0))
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
