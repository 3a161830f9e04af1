//! Taylor shifts, from f(x) to f(x + c) (von zur Gathen and Gerhard, "Fast algorithms for Taylor shifts and certain
//! difference equations").

use super::dense::power_by_squaring;
use super::headroom::Headroom;
use super::ring::Ring;
use super::thresholds::DIRECT_SHIFT_UP_TO;
use crate::error::{Error, Result};

/// f(x + c) under a modulus: by one product if the factorials have inverses, and otherwise by halves.
///
/// Coefficient k is 1/k! · Σ (fᵢ·i!) · c^(i − k)/(i − k)!, which is a correlation.
pub(super) fn modular<R: Ring>(ring: R, f: &[R::Element], c: &R::Element) -> Result<Vec<R::Element>> {
    let len = f.len();
    if len <= DIRECT_SHIFT_UP_TO || *c == R::Element::default() {
        return by_halves(ring, f, c);
    }
    let (mut weighted, mut kernel) = (ring.padded(&[], len)?, ring.padded(&[], len)?);
    let (mut factorial, mut power, mut headroom) = (ring.element(1), ring.element(1), Headroom::new());
    for (i, (weighted, kernel)) in weighted.iter_mut().rev().zip(&mut kernel).enumerate() {
        factorial = ring.try_mul(&factorial, &ring.element(i.max(1) as u64))?;
        if factorial == R::Element::default() {
            return by_halves(ring, f, c);
        }
        *weighted = ring.try_mul(&f[i], &factorial)?;
        let next = ring.try_mul(&power, c)?;
        *kernel = std::mem::replace(&mut power, next);
        headroom.take(R::heap_limbs(weighted) + R::heap_limbs(kernel))?;
    }
    let mut inverse = match ring.inverse("the factorial", &factorial) {
        Err(error @ Error::OutOfMemory { .. }) => return Err(error),
        Err(_) => return by_halves(ring, f, c),
        Ok(inverse) => inverse,
    };
    // The inverses of the factorials, from the highest.
    let inverses = ring.collect(kernel.iter_mut().enumerate().rev().map(|(i, kernel)| {
        *kernel = ring.try_mul(kernel, &inverse)?;
        let next = ring.try_mul(&inverse, &ring.element(i as u64))?;
        Ok(std::mem::replace(&mut inverse, next))
    }))?;
    let mut shifted = ring.entries(&weighted, &kernel, 0..len)?;
    for (coeff, inverse) in shifted.iter_mut().zip(&inverses) {
        *coeff = ring.try_mul(coeff, inverse)?;
    }
    shifted.reverse();
    Ok(shifted)
}

/// f(x + c) in any ring. If f = low + x^h·high, that is low(x + c) + (x + c)^h·high(x + c).
pub(super) fn by_halves<R: Ring>(ring: R, f: &[R::Element], c: &R::Element) -> Result<Vec<R::Element>> {
    let mut shifted = ring.padded(f, f.len())?;
    if f.len() < 2 || *c == R::Element::default() {
        return Ok(shifted);
    }
    // Runs of this length double until they hold all of f, with little to spare.
    let (mut run, mut headroom) =
        (f.len().div_ceil(f.len().div_ceil(DIRECT_SHIFT_UP_TO).next_power_of_two()), Headroom::new());
    for coeffs in shifted.chunks_mut(run) {
        by_horner(ring, coeffs, c)?;
        headroom.take(coeffs.iter().map(R::heap_limbs).sum())?;
    }
    let mut binomial = vec![ring.try_clone(c)?, ring.element(1)];
    while run < f.len() {
        binomial = power_by_squaring(ring, &binomial, (run / (binomial.len() - 1)) as u64, run + 1)?;
        for coeffs in shifted.chunks_mut(2 * run).filter(|coeffs| coeffs.len() > run) {
            let mut sum = ring.product(&coeffs[run..], &binomial)?;
            ring.add_assign(&mut sum, &coeffs[..run])?;
            coeffs.swap_with_slice(&mut sum);
            headroom.take(coeffs.iter().map(R::heap_limbs).sum())?;
        }
        run *= 2;
    }
    Ok(shifted)
}

/// Shifts in place, by dividing by x − c again and again.
fn by_horner<R: Ring>(ring: R, f: &mut [R::Element], c: &R::Element) -> Result<()> {
    let is_one = *c == ring.element(1);
    for done in 1..f.len() {
        for i in (done..f.len()).rev() {
            let (lower, upper) = f[i - 1..=i].split_at_mut(1);
            if is_one {
                ring.add_assign(lower, upper)?;
            } else {
                lower[0] = ring.try_add(&lower[0], &ring.try_mul(&upper[0], c)?)?;
            }
        }
    }
    Ok(())
}
