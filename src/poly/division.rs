//! Division of power series and of polynomials, in any ring, by Newton's iteration.

use num_bigint::BigInt;

use super::big_residues::BigResidues;
use super::dense::{trimmed, truncated};
use super::headroom::Headroom;
use super::integers::Integers;
use super::residues::Residues;
use super::ring::Ring;
use super::thresholds::NEWTON_ABOVE;
use super::{long_division, word_recurrence};
use crate::error::{Error, Result};
use crate::scratch::with_capacity;

/// A quotient and a remainder.
type Divided<E> = (Vec<E>, Vec<E>);

/// The divisions of a ring's polynomials. Each fails if the coefficient that it divides by has no inverse.
pub(super) trait Division: Ring {
    /// The first `len` terms of 1/b.
    fn reciprocal(self, b: &[Self::Element], len: usize) -> Result<Vec<Self::Element>> {
        let inverse = self.inverse("the constant term", b.first().unwrap_or(&Self::Element::default()))?;
        let mut terms = with_capacity(len)?;
        if len > 0 {
            terms.push(inverse);
            extend_reciprocal(self, b, &mut terms, len)?;
        }
        Ok(terms)
    }

    /// Extends g from the constant term of 1/b to its first `len` terms if b has few enough terms for its recurrence to
    /// be the fastest way, and otherwise leaves it.
    fn extend_directly(self, b: &[Self::Element], g: &mut Vec<Self::Element>, len: usize) -> Result<()> {
        extend_by_recurrence(self, b, g, len)
    }

    /// As many terms of a/b as `a` has.
    fn series_quotient(self, a: Vec<Self::Element>, b: &[Self::Element]) -> Result<Vec<Self::Element>> {
        self.entries(&a, &trimmed(self.reciprocal(b, a.len())?), 0..a.len())
    }

    /// The quotient and the remainder of a by b, which has no trailing zero.
    fn div_rem(self, a: &[Self::Element], b: &[Self::Element]) -> Result<Divided<Self::Element>> {
        self.inverse("the leading coefficient", b.last().ok_or(Error::DivisionByZero)?)?;
        let (low, high) = a.split_at(a.len().min(b.len() - 1));
        // Division from the highest degree is that of the reversed series.
        let top_of_b = &b[b.len() - high.len().clamp(1, b.len())..];
        let mut quotient = self.series_quotient(self.reversed(high)?, &self.reversed(top_of_b)?)?;
        quotient.reverse();
        let mut remainder = self.padded(low, low.len())?;
        self.sub_assign(&mut remainder, &self.entries(&quotient, b, 0..low.len())?)?;
        Ok((quotient, remainder))
    }
}

impl Division for Integers {
    fn extend_directly(self, b: &[BigInt], g: &mut Vec<BigInt>, len: usize) -> Result<()> {
        word_recurrence::extend(b, g, len)?;
        extend_by_recurrence(self, b, g, len)
    }
}

impl Division for &BigResidues {}

/// Words can keep their transforms, which makes long division in blocks faster than Newton's iteration.
impl Division for Residues {
    fn reciprocal(self, b: &[u64], len: usize) -> Result<Vec<u64>> {
        long_division::reciprocal(self, b, len)
    }

    fn series_quotient(self, mut a: Vec<u64>, b: &[u64]) -> Result<Vec<u64>> {
        long_division::divide(self, &mut a, b).map(|()| a)
    }

    fn div_rem(self, a: &[u64], b: &[u64]) -> Result<Divided<u64>> {
        long_division::div_rem(self, a, b)
    }
}

/// Extends g from the constant term of 1/b to its first `len` terms, for which it has room.
fn extend_reciprocal<R: Division>(ring: R, b: &[R::Element], g: &mut Vec<R::Element>, len: usize) -> Result<()> {
    let b = truncated(b, len);
    ring.extend_directly(b, g, len)?;
    if g.len() == len {
        return Ok(());
    }
    // If b·g = 1 + x^h·e, then g − x^h·e·g has twice as many right terms.
    let half = len.div_ceil(2);
    extend_reciprocal(ring, b, g, half)?;
    let error = ring.entries(b, g, half..len)?;
    let error = trimmed(ring.collect(error.iter().map(|coeff| ring.try_neg(coeff)))?);
    let next = ring.entries(&error, g, 0..len - half)?;
    g.extend(next);
    Ok(())
}

/// [`Division::extend_directly`] in any ring. Each term follows from those before it, as b·g has no term of its degree.
fn extend_by_recurrence<R: Ring>(ring: R, b: &[R::Element], g: &mut Vec<R::Element>, len: usize) -> Result<()> {
    let zero = R::Element::default();
    let terms =
        Vec::from_iter(b.iter().enumerate().skip(1).filter(|(_, coeff)| **coeff != zero).take(NEWTON_ABOVE + 1));
    if terms.len() > NEWTON_ABOVE {
        return Ok(());
    }
    let (factor, mut headroom) = (ring.try_neg(&g[0])?, Headroom::new());
    for k in g.len()..len {
        let earlier = terms.iter().take_while(|(i, _)| *i <= k).map(|&(i, coeff)| (coeff, &g[k - i]));
        g.push(ring.try_mul(&ring.dot(earlier)?, &factor)?);
        headroom.take(R::heap_limbs(&g[k]))?;
    }
    Ok(())
}
