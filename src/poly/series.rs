//! The inverse, logarithm and exponential of a power series.

use super::ModPoly;
use super::division::{divide, reciprocal};
use super::online::{OnlineProduct, block_len};
use super::residues::{Residues, padded};
use super::ring::Ring;
use super::thresholds::DIRECT_SERIES_UP_TO;
use crate::error::{Error, Result};
use crate::scratch::{Scratch, zeroed};

impl ModPoly {
    /// The g with `self`·g = 1 modulo x^`len`, in O(n log n) time for n = `len`.
    ///
    /// # Errors
    /// [`NoInverse`](Error::NoInverse) for the constant term.
    ///
    /// ```
    /// let fibonacci = proth::poly::ModPoly::parse("1 - x - x^2", 1000)?.inv_series(7)?;
    /// assert_eq!(fibonacci.coeffs(), [1, 1, 2, 3, 5, 8, 13]);
    /// # Ok::<(), proth::Error>(())
    /// ```
    pub fn inv_series(&self, len: usize) -> Result<Self> {
        Ok(self.with(reciprocal(self.ring, self.coeffs(), len)?))
    }

    /// log f = ∫ f′/f modulo x^`len`, in O(n log n) time for n = `len`.
    ///
    /// # Errors
    /// [`WrongConstantTerm`](Error::WrongConstantTerm) unless that is 1. [`NoInverse`](Error::NoInverse) if `len`
    /// exceeds the least prime factor of the modulus, since term k is divided by k.
    ///
    /// ```
    /// let log = proth::poly::ModPoly::parse("1 + x", 7)?.log_series(4)?;
    /// assert_eq!(log.coeffs(), [0, 1, 3, 5]); // x − x²/2 + x³/3
    /// # Ok::<(), proth::Error>(())
    /// ```
    pub fn log_series(&self, len: usize) -> Result<Self> {
        self.check_constant_term("logarithm", 1)?;
        let inverses = inverses_of_degrees(self.ring, len)?;
        let mut terms = times_degrees(self.ring, self.coeffs(), len)?;
        divide(self.ring, &mut terms, &mut [], self.coeffs())?;
        self.ring.mul_assign(&mut terms, inverses.iter().copied());
        Ok(self.with(terms))
    }

    /// exp f = Σ f^k / k! modulo x^`len`, in O(n log n) time for n = `len`.
    ///
    /// # Errors
    /// [`WrongConstantTerm`](Error::WrongConstantTerm) unless that is 0. [`NoInverse`](Error::NoInverse) if `len`
    /// exceeds the least prime factor of the modulus, since term k is divided by k.
    ///
    /// ```
    /// let exp = proth::poly::ModPoly::parse("x", 7)?.exp_series(4)?;
    /// assert_eq!(exp.coeffs(), [1, 1, 4, 6]); // 1 + x + x²/2 + x³/6
    /// # Ok::<(), proth::Error>(())
    /// ```
    pub fn exp_series(&self, len: usize) -> Result<Self> {
        self.check_constant_term("exponential", 0)?;
        let inverses = inverses_of_degrees(self.ring, len)?;
        let h = times_degrees(self.ring, self.coeffs(), len.min(self.coeffs().len().max(1)))?;
        let mut terms = zeroed(len)?;
        exponential(self.ring, &h, &inverses, &mut terms)?;
        Ok(self.with(terms))
    }

    fn check_constant_term(&self, function: &'static str, needed: u64) -> Result<()> {
        let found = self.coeffs().first().copied().unwrap_or(0);
        if found == self.ring.element(needed) {
            Ok(())
        } else {
            Err(Error::WrongConstantTerm { function, found, needed })
        }
    }
}

/// The first `len` terms of x·f′.
fn times_degrees(ring: Residues, f: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut terms = padded(f, len)?;
    ring.mul_assign(&mut terms, 0..f.len() as u64);
    Ok(terms)
}

/// 0, then 1/k for each k from 1 below `len`.
fn inverses_of_degrees(ring: Residues, len: usize) -> Result<Scratch<u64>> {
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
fn exponential(ring: Residues, h: &[u64], inverses: &[u64], g: &mut [u64]) -> Result<()> {
    let len = g.len();
    if len <= DIRECT_SERIES_UP_TO {
        for k in 0..len {
            g[k] = if k == 0 { ring.element(1) } else { ring.mul(&ring.coefficient(&[(&g[..k], h)], k), &inverses[k]) };
        }
        return Ok(());
    }
    let block = block_len(len, h.len());
    exponential(ring, h, inverses, &mut g[..block])?;
    let mut product = OnlineProduct::new(ring, h, block, len.div_ceil(block))?;
    let first = product.keep(padded(g, block)?)?;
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
