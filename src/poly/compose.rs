//! Composition and reversion of series (Kinoshita and Li, "Power series composition in near-linear time").
//!
//! f(g) is the coefficient of y^0 in f(1/y) / Q, with Q = 1 − y·g(x). As 1/Q(x, y) = Q(−x, y) / V(x², y), a division by
//! Q to n terms in x becomes one by V to n/2 terms, where V has twice the degree in y. So every level has the same size.

use super::dense::{check_len, derivative, truncated, valuation};
use super::residues::Residues;
use super::ring::Ring;
use crate::error::Result;
use crate::scratch::{collect, with_capacity, zeroed};

/// f(g) modulo x^`len`, where g(0) = 0.
pub(super) fn compose(ring: Residues, f: &[u64], g: &[u64], len: usize) -> Result<Vec<u64>> {
    let g = truncated(g, len);
    let f = truncated(f, valuation(g).map_or(len.min(1), |lowest| len.div_ceil(lowest)));
    if f.len() < 2 {
        return ring.padded(f, f.len());
    }
    let len = len.min((f.len() - 1).saturating_mul(g.len() - 1).saturating_add(1));
    check_len::<u64>(len as u128)?;
    Ok(quotient(ring, f, Bivariate::minus(ring, g, len)?, 1)?.coeffs)
}

/// The g with f(g) = x modulo x^`len`, where f(0) = 0.
pub(super) fn revert(ring: Residues, f: &[u64], len: usize) -> Result<Vec<u64>> {
    let inverse = ring.inverse("the coefficient of x", f.get(1).unwrap_or(&0))?;
    if len <= 2 || f.len() <= 2 {
        return ring.padded(&[0, inverse], len.min(2));
    }
    let mut g = zeroed(len)?;
    // Newton's iteration: if f(g) = x + x^h·e, then g − x^h·e·g′ is right below x^(2h − 1).
    let half = len / 2 + 1;
    let start = revert(ring, f, half)?;
    let error = compose(ring, f, &start, len)?;
    let correction = ring.entries(error.get(half..).unwrap_or_default(), &derivative(ring, &start)?, 0..len - half)?;
    g[..start.len()].copy_from_slice(&start);
    ring.sub_assign(&mut g[half..], &correction)?;
    Ok(g)
}

/// The coefficients of y^(1 − `rows`), …, y^0 in f(1/y) / (1 + y·q), where q is 0 at x = 0.
fn quotient(ring: Residues, f: &[u64], q: Bivariate, rows: usize) -> Result<Bivariate> {
    let (width, q_rows) = (q.width, q.rows());
    if width == 1 {
        return Ok(Bivariate { coeffs: collect((0..rows).rev().map(|i| *f.get(i).unwrap_or(&0)))?, width });
    }
    // Powers of y beyond the degree of f meet none of its terms.
    let (next, parts) = q.root_squared(ring, f.len() - 1)?;
    let inner = quotient(ring, f, next, (rows + q_rows).min(f.len().max(rows + 1)))?;

    // The result is inner(x², y) · (1 + y·even(x², y) − x·y·odd(x², y)).
    let (stride, skipped) = (stride(inner.width), inner.rows() - rows);
    let (flat, wanted) =
        (inner.flattened(0, 1, stride)?, (skipped - 1) * stride..(skipped + rows - 2) * stride + inner.width);
    let flat = &flat[..flat.len() - stride];
    let mut coeffs = zeroed(rows * width)?;
    let [even, odd] = parts.map(|part| ring.entries(flat, &part.flattened(0, 1, stride)?, wanted.clone()));
    let (even, odd, inner_rows) = (even?, odd?, inner.coeffs.chunks(inner.width).skip(skipped));
    for ((out, inner), (even, odd)) in
        coeffs.chunks_mut(width).zip(inner_rows).zip(even.chunks(stride).zip(odd.chunks(stride)))
    {
        for (i, pair) in out.chunks_mut(2).enumerate() {
            pair[0] = ring.modulus.add(inner[i], even[i]);
            if let Some(second) = pair.get_mut(1) {
                *second = ring.modulus.neg(odd[i]);
            }
        }
    }
    Ok(Bivariate { coeffs, width })
}

/// How far apart rows of this width must lie for the rows of their product not to overlap.
fn stride(width: usize) -> usize {
    2 * width - 1
}

/// A polynomial in y whose coefficients are series in x. Each row is one such series, from the lowest power of y.
struct Bivariate {
    coeffs: Vec<u64>,
    /// The number of terms in a row, above 0.
    width: usize,
}

impl Bivariate {
    /// The one row −g.
    fn minus(ring: Residues, g: &[u64], width: usize) -> Result<Self> {
        let mut coeffs = zeroed(width)?;
        ring.sub_assign(&mut coeffs, g)?;
        Ok(Self { coeffs, width })
    }

    fn rows(&self) -> usize {
        self.coeffs.len() / self.width
    }

    /// Every `step`-th term of each row from the `first`, with the rows `stride` apart (Kronecker substitution).
    fn flattened(&self, first: usize, step: usize, stride: usize) -> Result<Vec<u64>> {
        let mut flat = zeroed((self.rows() - 1) * stride + self.width.div_ceil(step))?;
        for (out, row) in flat.chunks_mut(stride).zip(self.coeffs.chunks(self.width)) {
            out.iter_mut().zip(row[first..].iter().step_by(step)).for_each(|(out, &coeff)| *out = coeff);
        }
        Ok(flat)
    }

    /// Graeffe's step. With `self` = even(x², y) + x·odd(x², y) and Q = 1 + y·`self`, it returns the first `most_rows` rows
    /// of the v with Q(x, y)·Q(−x, y) = 1 + y·v(x², y), and the two parts. That v is 2·even + y·(even² − x·odd²).
    fn root_squared(self, ring: Residues, most_rows: usize) -> Result<(Self, [Self; 2])> {
        let (width, rows) = (self.width.div_ceil(2), most_rows.min(2 * self.rows()));
        let part = |first| self.flattened(first, 2, width).map(|coeffs| Self { coeffs, width });
        let parts = [part(0)?, part(1)?];
        let mut coeffs = with_capacity(rows * width)?;
        coeffs.extend(parts[0].coeffs.iter().take(rows * width).map(|&coeff| ring.modulus.add(coeff, coeff)));
        coeffs.resize(rows * width, 0);
        // A single term in x is 0.
        if width > 1 {
            let stride = stride(width);
            let square = |part: &Self| {
                let flat = part.flattened(0, 1, stride)?;
                ring.entries(&flat, &flat, 0..(rows - 1) * stride)
            };
            let (even, odd) = (square(&parts[0])?, square(&parts[1])?);
            for (out, (even, odd)) in coeffs[width..].chunks_mut(width).zip(even.chunks(stride).zip(odd.chunks(stride)))
            {
                for (out, (&even, &odd)) in out[1..].iter_mut().zip(even[1..].iter().zip(odd)) {
                    *out = ring.modulus.add(*out, ring.modulus.sub(even, odd));
                }
            }
        }
        Ok((Self { coeffs, width }, parts))
    }
}
