//! Square roots by Newton's iteration, s ← s + (a − s²) / 2s, with the reciprocal of s refined alongside it.
//!
//! The root of a number of 2m or 2m − 1 limbs has m. An estimate of it is an integer of m limbs that is within 2.

use super::big::{Int, copy_limbs, to_wide, try_from_limbs};
use super::division::{Reciprocal, schoolbook};
use super::multiplier::{residual, times};
use super::thresholds::{NEWTON_ROOT_FROM, OWN_SQRT_FROM};
use crate::error::{Error, Result};
use crate::limbs::{
    Buffer, add_assign, add_limb, compare, copy_padded, is_negative, shift_right, sub_assign, sub_limb, take_sign, trim,
};
use crate::simd::Cpu;

/// An estimate's own error spoils this many limbs of its reciprocal.
const SPOILT: usize = 3;

/// ⌊√a⌋, the greatest integer whose square is at most `a`.
///
/// A root of n limbs takes about 2.5 M(n), by Newton's iteration.
///
/// # Errors
/// [`Error::NegativeSquareRoot`], and those of [`try_mul`](super::try_mul).
///
/// ```
/// use proth::{BigUint, int};
///
/// let root = int::sqrt(&(BigUint::from(10u8).pow(60) * 2u8))?;
/// assert_eq!(root.to_string(), "1414213562373095048801688724209");
/// # Ok::<(), proth::Error>(())
/// ```
#[inline]
pub fn sqrt<T: Int>(a: &T) -> Result<T> {
    if a.has_minus_sign() {
        return Err(Error::NegativeSquareRoot);
    }
    match to_wide(a) {
        Some(wide) => Ok(T::from_wide(false, wide_root(wide).into())),
        None if a.limbs().len() < OWN_SQRT_FROM => Ok(a.native_sqrt()),
        None => sqrt_on(Cpu::current(), a),
    }
}

/// For a number above zero.
fn sqrt_on<T: Int>(cpu: Cpu, a: &T) -> Result<T> {
    // The root of a·B² has a limb of fraction, which nearly always settles the rounding.
    let mut scaled = Buffer::new(a.limbs().len() + 2)?;
    scaled[..2].fill(0);
    copy_limbs(a, &mut scaled[2..]);
    if scaled.len().div_ceil(2) < NEWTON_ROOT_FROM {
        return try_from_limbs(false, &heron(cpu, &scaled[2..])?);
    }
    let mut estimate = step(cpu, &scaled, &estimate_with_reciprocal(cpu, upper_half(&scaled))?)?;
    let (fraction, root) = estimate.split_first_mut().expect("an estimate has limbs");
    if !(2..=u64::MAX - 2).contains(fraction) {
        // The root is the nearest integer, or the one below. The nearest may have a limb too many to be right.
        let len = root.len() + 1;
        let too_high = (*fraction > 2 && add_limb(root, 1)) || {
            residual(cpu, &mut scaled[2..], len, root, root)?;
            is_negative(&scaled[2..][..len])
        };
        sub_limb(root, too_high.into());
    }
    try_from_limbs(false, root)
}

/// The top of `a`, whose root has over half the limbs of the whole root.
fn upper_half(a: &[u64]) -> &[u64] {
    let m = a.len().div_ceil(2);
    &a[2 * (m - (m / 2 + SPOILT + 1))..]
}

fn estimate_with_reciprocal(cpu: Cpu, a: &[u64]) -> Result<(Buffer, Reciprocal)> {
    let m = a.len().div_ceil(2);
    if m < NEWTON_ROOT_FROM {
        let root = heron(cpu, a)?;
        let reciprocal = Reciprocal::new(cpu, &root, m - SPOILT)?;
        return Ok((root, reciprocal));
    }
    let half = estimate_with_reciprocal(cpu, upper_half(a))?;
    let root = step(cpu, a, &half)?;
    let reciprocal = half.1.refine(cpu, &root, m - SPOILT)?;
    Ok((root, reciprocal))
}

/// An estimate for `a`, from one for its upper half. Every error but the last rounding is below 1 / B.
fn step(cpu: Cpu, a: &[u64], (s, reciprocal): &(Buffer, Reciprocal)) -> Result<Buffer> {
    let (m, h) = (a.len().div_ceil(2), s.len());
    let gain = m - h;
    let mut error = Buffer::copy_of(upper_half(a))?;
    residual(cpu, &mut error, h + 1, s, s)?;
    let too_high = take_sign(&mut error[..=h]);

    // error · B^gain / 2s.
    let mut product = times(cpu, &error[..=h], &reciprocal.limbs)?;
    let correction = &mut product[h + reciprocal.precision - gain..];
    shift_right(correction, 1);

    let mut root = Buffer::new(m)?;
    root[..gain].fill(0);
    root[gain..].copy_from_slice(s);
    // The true root has m limbs, so keeping to that only brings the estimate closer.
    if too_high {
        sub_assign(&mut root, trim(correction));
        if root[m - 1] == 0 {
            root.fill(0);
            root[m - 1] = 1;
        }
    } else if add_assign(&mut root, trim(correction)) {
        root.fill(u64::MAX);
    }
    Ok(root)
}

/// The exact root of a short number with no high zero. Heron's rule, s ← (s + a/s) / 2, falls to it from above.
fn heron(cpu: Cpu, a: &[u64]) -> Result<Buffer> {
    let m = a.len().div_ceil(2);
    if m == 1 {
        return Buffer::copy_of(&[wide_root(a.iter().rfold(0, |high, &low| high << 64 | u128::from(low)))]);
    }
    let mut root = Buffer::new(m)?;
    root[..m / 2].fill(u64::MAX);
    root[m / 2..].copy_from_slice(&heron(cpu, &a[m / 2 * 2..])?);
    let mut work = Buffer::new(2 * m + 1)?;
    loop {
        copy_padded(&mut work, a);
        schoolbook::divide(cpu, &mut work, &root);
        let next = &mut work[m..];
        add_assign(next, &root);
        shift_right(next, 1);
        if compare(next, &root).is_ge() {
            return Ok(root);
        }
        root.copy_from_slice(&next[..m]);
    }
}

#[inline]
fn wide_root(a: u128) -> u64 {
    let Ok(word) = u64::try_from(a) else { return a.isqrt() as u64 };
    // The two roundings err by far less than a half, so the nearest `u32` is the root or the one above.
    let nearest = u64::from(((word as f64).sqrt() + 0.5) as u32);
    nearest - u64::from(nearest * nearest > word)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::int::samples::awkward;
    use crate::testing::{big, rng};

    fn check(cpu: Cpu, len: usize) {
        let rng = &mut rng(len);
        for x in awkward(rng, len).map(|x| big(&x) + 1u8).into_iter().chain(awkward(rng, len).map(|x| big(&x))) {
            let (square, root) = (&x * &x, |a| sqrt_on(cpu, &a).unwrap());
            for above in [0u8.into(), 1u8.into(), x.clone(), &x * 2u8] {
                assert!(root(&square + above) == x, "{len} limbs on {cpu:?}");
            }
            assert!(x == 1u8.into() || root(square - 1u8) == x - 1u8, "{len} limbs on {cpu:?}");
        }
        for a in [2 * len - 1, 2 * len].into_iter().flat_map(|len| awkward(rng, len)).map(|a| big(&a)) {
            let root = sqrt_on(cpu, &a).unwrap();
            assert!(root.pow(2) <= a && a < (root + 1u8).pow(2), "{len} limbs on {cpu:?}");
        }
    }

    #[test]
    fn roots_of_words_around_every_power_of_two() {
        for x in (1..=64).flat_map(|bits| [1u64 << (bits - 1), u64::MAX >> (64 - bits)]) {
            let (square, twice) = (u128::from(x).pow(2), 2 * u128::from(x));
            assert_eq!([square - 1, square, square + twice / 2, square + twice].map(wide_root), [x - 1, x, x, x]);
        }
    }

    #[test]
    fn squares_and_their_neighbours() {
        (1..100).chain([255, 512, 1023, 2100]).for_each(|len| check(Cpu::current(), len));
        Cpu::all().for_each(|cpu| check(cpu, 1400));
    }
}
