//! Long division, of power series and of polynomials.

use super::ModPoly;
use super::online::{OnlineProduct, block_len};
use super::residues::{Residues, padded};
use super::ring::Ring;
use super::thresholds::{DIRECT_DIVISOR_UP_TO, DIRECT_SERIES_UP_TO};
use crate::error::{Error, Result};
use crate::scratch::{Scratch, zeroed};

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
        let ((low, high), in_one_go) = (a.split_at(a.len() - len), degree <= 2 * len);
        let mut quotient = ring.reversed(high)?;
        let mut remainder = ring.reversed(if in_one_go { low } else { &[] })?;
        let reach = (len + remainder.len()).clamp(1, b.len());
        divide(ring, &mut quotient, &mut remainder, &ring.reversed(&b[b.len() - reach..])?)?;
        ring.reverse(&mut quotient);
        ring.reverse(&mut remainder);
        if !in_one_go {
            remainder = padded(low, low.len())?;
            ring.sub_assign(&mut remainder, &ring.entries(&quotient, b, 0..low.len())?);
        }
        Ok((self.with(quotient), self.with(remainder)))
    }
}

/// The first `len` terms of 1/b.
pub(super) fn reciprocal(ring: Residues, b: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut terms = padded(&[ring.element(1)], len)?;
    divide(ring, &mut terms, &mut [], b)?;
    Ok(terms)
}

/// Turns the first terms of a, in `quotient`, into those of q = a/b, and the next ones, in `remainder`, into those of
/// a − q·b. The latter are fewer than b's.
pub(super) fn divide(ring: Residues, quotient: &mut [u64], remainder: &mut [u64], b: &[u64]) -> Result<()> {
    let inverse = ring.inverse("the constant term", b.first().copied().unwrap_or(0))?;
    let (len, b) = (quotient.len(), &b[..b.len().min(quotient.len() + remainder.len())]);
    if len > DIRECT_SERIES_UP_TO && b.len() > DIRECT_DIVISOR_UP_TO {
        return divide_in_blocks(ring, quotient, remainder, b);
    }
    for k in 0..len {
        quotient[k] = ring.mul(&ring.sub(&quotient[k], &ring.coefficient(&[(&quotient[..k], b)], k)), &inverse);
    }
    for (k, rest) in (len..).zip(remainder) {
        *rest = ring.sub(rest, &ring.coefficient(&[(quotient, b)], k));
    }
    Ok(())
}

/// The same long division, with a block for each digit.
fn divide_in_blocks(ring: Residues, quotient: &mut [u64], remainder: &mut [u64], b: &[u64]) -> Result<()> {
    let (len, block) = (quotient.len(), block_len(quotient.len(), b.len()));
    let mut product = OnlineProduct::new(ring, b, block, len.div_ceil(block) + remainder.len().div_ceil(block))?;
    let inverse = product.keep(reciprocal(ring, b, block)?)?;

    // The short block goes first, after zeros, so that the remainder begins with a block of its own.
    let (first, later) = quotient.split_at_mut((len - 1) % block + 1);
    let mut spare = zeroed(block)?;
    product.low_product(first, &inverse, &mut spare[block - first.len()..])?;
    first.copy_from_slice(&spare[block - first.len()..]);
    product.push(&spare)?;

    let count = later.len() / block;
    for (i, digit) in later.chunks_mut(block).enumerate() {
        product.carried(&mut spare)?;
        ring.sub_assign(digit, &spare);
        spare.copy_from_slice(digit);
        product.low_product(&spare, &inverse, digit)?;
        if i + 1 < count || !remainder.is_empty() {
            product.push(digit)?;
        }
    }
    if !remainder.is_empty() {
        let mut carried = Scratch::new(remainder.len())?;
        product.finish(&mut carried)?;
        ring.sub_assign(remainder, &carried);
    }
    Ok(())
}
