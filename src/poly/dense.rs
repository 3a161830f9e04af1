//! The arithmetic of coefficients that is the same in every ring. Results may end in zeros.

use super::ring::Ring;
use crate::engine::checked_count;
use crate::error::Result;
use crate::scratch::{collect, with_capacity};

/// Without trailing zeros.
pub(super) fn trimmed<E: Default + PartialEq>(mut coeffs: Vec<E>) -> Vec<E> {
    let zero = E::default();
    coeffs.truncate(coeffs.iter().rposition(|coeff| *coeff != zero).map_or(0, |last| last + 1));
    coeffs
}

/// `operation` on the coefficients of each degree.
pub(super) fn termwise<E: Default>(a: &[E], b: &[E], operation: impl Fn(&E, &E) -> E) -> Result<Vec<E>> {
    let zero = E::default();
    collect((0..a.len().max(b.len())).map(|i| operation(a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero))))
}

pub(super) fn derivative<R: Ring>(ring: R, f: &[R::Element]) -> Result<Vec<R::Element>> {
    collect(f.iter().enumerate().skip(1).map(|(i, coeff)| ring.mul(coeff, &ring.element(i as u64))))
}

/// f(x) by Horner's rule.
pub(super) fn horner<R: Ring>(ring: R, f: &[R::Element], x: &R::Element) -> R::Element {
    f.iter().rfold(R::Element::default(), |value, coeff| ring.add(&ring.mul(&value, x), coeff))
}

/// Refuses a power whose coefficients could not be held, before any work is done on it.
pub(super) fn check_power<E>(f: &[E], exponent: u64) -> Result<()> {
    let len = checked_count(f.len().saturating_sub(1) as u128 * u128::from(exponent) + 1)?;
    with_capacity::<E>(len).map(|room| drop(std::hint::black_box(room)))
}

/// base^exponent by squaring, from the highest bit.
pub(super) fn power<T>(one: T, base: &T, exponent: u64, mul: impl Fn(&T, &T) -> Result<T>) -> Result<T> {
    (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(one, |power, bit| {
        let square = mul(&power, &power)?;
        if exponent >> bit & 1 == 1 { mul(&square, base) } else { Ok(square) }
    })
}
