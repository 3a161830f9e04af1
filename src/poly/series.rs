//! The logarithm, exponential and powers of a series modulo a word.

use super::dense::{power_by_squaring, truncated};
use super::long_division::{divide, reciprocal};
use super::online::{OnlineProduct, block_len};
use super::residues::Residues;
use super::ring::Ring;
use super::thresholds::{DIRECT_SERIES_UP_TO, POWER_BY_LOGARITHM_FROM};
use crate::error::{Error, Result};
use crate::primes::is_prime;
use crate::scratch::{Scratch, zeroed};

/// The first `len` terms of log f, where f(0) = 1.
pub(super) fn logarithm(ring: Residues, f: &[u64], len: usize) -> Result<Vec<u64>> {
    let inverses = inverses_of_degrees(ring, len)?;
    let mut terms = times_degrees(ring, f, len)?;
    divide(ring, &mut terms, f)?;
    ring.mul_assign(&mut terms, inverses.iter().copied());
    Ok(terms)
}

/// The first `len` terms of exp f, where f(0) = 0.
pub(super) fn exponential(ring: Residues, f: &[u64], len: usize) -> Result<Vec<u64>> {
    let (inverses, mut terms) = (inverses_of_degrees(ring, len)?, zeroed(len)?);
    solve(ring, &times_degrees(ring, f, len.min(f.len().max(1)))?, &inverses, &mut terms)?;
    Ok(terms)
}

/// f^`exponent` modulo x^`len`, where neither number is 0.
pub(super) fn power(ring: Residues, f: &[u64], exponent: u64, len: usize) -> Result<Vec<u64>> {
    let modulus = ring.modulus.get();
    if modulus < len as u64 && exponent >= modulus && is_prime(modulus) {
        return power_by_frobenius(ring, f, exponent, len);
    }
    if transforms_by_squaring(f.len(), exponent, len) >= POWER_BY_LOGARITHM_FROM && ring.modulus.inverse(f[0]).is_some()
    {
        match inverses_of_degrees(ring, len) {
            Err(Error::NoInverse { .. }) => {}
            inverses => return power_by_logarithm(ring, f, exponent, &inverses?),
        }
    }
    power_by_squaring(ring, f, exponent, len)
}

/// What repeated squaring costs, counted in the transforms of a product of `len` by `len` terms.
fn transforms_by_squaring(base_len: usize, exponent: u64, len: usize) -> usize {
    let cost_of_step = |bit: u32| {
        let terms = (u128::from(exponent >> bit) * base_len as u128 / 2).min(len as u128);
        terms * if exponent >> bit & 1 == 1 && base_len > len / 8 { 5 } else { 2 }
    };
    ((0..exponent.ilog2()).map(cost_of_step).sum::<u128>() / len as u128) as usize
}

/// The power g solves x·g′ = g · exponent·x·f′/f. It gets as many terms as there are inverses of degrees.
fn power_by_logarithm(ring: Residues, f: &[u64], exponent: u64, inverses: &[u64]) -> Result<Vec<u64>> {
    let (mut h, mut power) = (times_degrees(ring, f, inverses.len())?, zeroed(inverses.len())?);
    ring.mul_assign(&mut h[..f.len()], std::iter::repeat(exponent));
    divide(ring, &mut h, f)?;
    solve(ring, &h, inverses, &mut power)?;
    ring.mul_assign(&mut power, std::iter::repeat(ring.modulus.pow(f[0], exponent)));
    Ok(power)
}

/// Modulo a prime p, f^p = f(x^p). So each further digit of the exponent in base p needs p times fewer terms.
fn power_by_frobenius(ring: Residues, f: &[u64], exponent: u64, len: usize) -> Result<Vec<u64>> {
    let prime = ring.modulus.get();
    let (fewer, mut spread) = (len.div_ceil(prime as usize), zeroed(len)?);
    let high = power(ring, truncated(f, fewer), exponent / prime, fewer)?;
    spread.iter_mut().step_by(prime as usize).zip(high).for_each(|(out, coeff)| *out = coeff);
    match exponent % prime {
        0 => Ok(spread),
        digit => ring.entries(&spread, &power_by_squaring(ring, f, digit, len)?, 0..len),
    }
}

/// The first `len` terms of x·f′.
fn times_degrees(ring: Residues, f: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut terms = ring.padded(f, len)?;
    ring.mul_assign(&mut terms, 0..f.len() as u64);
    Ok(terms)
}

/// 0, then 1/k for each k from 1 below `len`.
pub(super) fn inverses_of_degrees(ring: Residues, len: usize) -> Result<Scratch<u64>> {
    let (modulus, m) = (ring.modulus, ring.modulus.get());
    let mut inverses = Scratch::new(len)?;
    for k in 0..len {
        let degree = k as u64;
        inverses[k] = if k < 2 || m == 1 {
            modulus.reduce(degree)
        } else if k > 2 && k % 2 == 0 {
            let twice = inverses[k / 2];
            twice / 2 + twice % 2 * inverses[2]
        } else if m.is_multiple_of(degree) {
            return Err(Error::NoInverse { what: "the degree", value: degree, modulus: m });
        } else {
            // m = q·k + r gives 1/k = −q/r.
            modulus.mul(inverses[(m % degree) as usize], m - m / degree)
        };
    }
    Ok(inverses)
}

/// Writes the g with x·g′ = h·g and g(0) = 1, which is exp f for h = x·f′.
fn solve(ring: Residues, h: &[u64], inverses: &[u64], g: &mut [u64]) -> Result<()> {
    let len = g.len();
    if len <= DIRECT_SERIES_UP_TO {
        for k in 0..len {
            g[k] = if k == 0 {
                ring.element(1)
            } else {
                ring.modulus.mul(ring.coefficient(&[(&g[..k], h)], k), inverses[k])
            };
        }
        return Ok(());
    }
    let block = block_len(len, h.len());
    solve(ring, h, inverses, &mut g[..block])?;
    let mut product = OnlineProduct::new(ring, h, block, len.div_ceil(block))?;
    let first = product.keep(ring.padded(g, block)?)?;
    let inverse = product.keep(reciprocal(ring, &g[..block], block)?)?;

    // Variation of constants: the block from degree s is first·y, where (s + k)·yₖ is term k of carried / first.
    let mut spare = zeroed(block)?;
    for start in (block..len).step_by(block) {
        product.push(&g[start - block..start])?;
        let out = &mut g[start..len.min(start + block)];
        let y = &mut spare[..out.len()];
        product.carried(out)?;
        product.low_product(out, &inverse, y)?;
        ring.mul_assign(y, inverses[start..].iter().copied());
        product.low_product(y, &first, out)?;
    }
    Ok(())
}
