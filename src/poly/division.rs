//! Long division, of power series and of polynomials.

use super::ModPoly;
use super::dense::reversed;
use super::online::{OnlineProduct, block_len};
use super::residues::{Residues, padded};
use super::ring::Ring;
use super::thresholds::{DIRECT_DIVISOR_UP_TO, DIRECT_SERIES_UP_TO};
use crate::error::{Error, Result};
use crate::scratch::{collect, zeroed};

impl ModPoly {
    /// The q and r with `self` = q·`divisor` + r, where r has a lower degree than the divisor. It takes O(n log n) time.
    ///
    /// # Errors
    /// [`DivisionByZero`](Error::DivisionByZero), [`DifferentModuli`](Error::DifferentModuli), or
    /// [`NoInverse`](Error::NoInverse) for the divisor's leading coefficient.
    ///
    /// ```
    /// use proth::poly::ModPoly;
    ///
    /// let (quotient, remainder) = ModPoly::parse("x^3 + 2", 7)?.div_rem(&ModPoly::parse("x - 1", 7)?)?;
    /// assert_eq!(format!("{quotient} and {remainder}"), "x^2 + x + 1 and 3");
    /// # Ok::<(), proth::Error>(())
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (ring, a, b) = (self.ring.shared_with(divisor.ring)?, self.coeffs(), divisor.coeffs());
        let degree = divisor.degree().ok_or(Error::DivisionByZero)?;
        ring.inverse("the leading coefficient", b[degree])?;
        let len = a.len().saturating_sub(degree);

        // Division from the highest degree is that of the reversed series. Its blocks serve for the remainder too,
        // unless that is far longer than the quotient.
        let in_one_go = degree <= 2 * len;
        let used = if in_one_go { a.len() } else { len };
        let mut terms = reversed(&a[a.len() - used..])?;
        divide(ring, &mut terms, len, &reversed(&b[b.len().saturating_sub(used.max(1))..])?)?;
        terms.reverse();
        let quotient = collect(terms[used - len..].iter().copied())?;
        if in_one_go {
            terms.truncate(degree);
            terms.shrink_to_fit();
        } else {
            terms = padded(a, degree.min(a.len()))?;
            ring.sub_assign(&mut terms, &ring.entries(&quotient, b, 0..degree.min(a.len()))?);
        }
        Ok((self.with(quotient), self.with(terms)))
    }
}

/// The first `len` terms of 1/b.
pub(super) fn reciprocal(ring: Residues, b: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut terms = padded(&[ring.element(1)], len)?;
    divide(ring, &mut terms, len, b)?;
    Ok(terms)
}

/// Turns the first `len` terms of a into those of q = a/b, and the rest, which are fewer than b's, into those of a − q·b.
pub(super) fn divide(ring: Residues, a: &mut [u64], len: usize, b: &[u64]) -> Result<()> {
    let inverse = ring.inverse("the constant term", b.first().copied().unwrap_or(0))?;
    let b = &b[..b.len().min(a.len())];
    if len > DIRECT_SERIES_UP_TO && b.len() > DIRECT_DIVISOR_UP_TO {
        return divide_in_blocks(ring, a, len, b);
    }
    for k in 0..a.len() {
        let rest = ring.sub(&a[k], &ring.coefficient(&[(&a[..k.min(len)], b)], k));
        a[k] = if k < len { ring.mul(&rest, &inverse) } else { rest };
    }
    Ok(())
}

/// The same long division, with a block for each digit.
fn divide_in_blocks(ring: Residues, a: &mut [u64], len: usize, b: &[u64]) -> Result<()> {
    let block = block_len(len, b.len());
    let (quotient, remainder) = a.split_at_mut(len);
    let mut product = OnlineProduct::new(ring, b, block, len.div_ceil(block) + remainder.len().div_ceil(block))?;
    let inverse = product.sampler.sample(&reciprocal(ring, b, block)?)?;

    // The short block goes first, after zeros, so that the remainder begins with a block of its own.
    let (first, later) = quotient.split_at_mut((len - 1) % block + 1);
    let mut spare = zeroed(block)?;
    product.sampler.product_with(first, &inverse, 0, &mut spare[block - first.len()..])?;
    first.copy_from_slice(&spare[block - first.len()..]);
    product.push(&spare)?;

    let count = later.len() / block;
    for (i, digit) in later.chunks_mut(block).enumerate() {
        product.carried(0, &mut spare)?;
        ring.sub_assign(digit, &spare);
        spare.copy_from_slice(digit);
        product.sampler.product_with(&spare, &inverse, 0, digit)?;
        if i + 1 < count || !remainder.is_empty() {
            product.push(digit)?;
        }
    }
    for (skip, rest) in remainder.chunks_mut(block).enumerate() {
        product.carried(skip, &mut spare[..rest.len()])?;
        ring.sub_assign(rest, &spare);
    }
    Ok(())
}
