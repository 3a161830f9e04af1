//! Long division of power series and of polynomials modulo a word.

use std::array::from_fn;

use super::column::{ColumnModulus, ColumnSum, LANES};
use super::dense::truncated;
use super::online::{OnlineProduct, block_len};
use super::residues::Residues;
use super::ring::Ring;
use super::thresholds::{COLUMNS_FROM, direct_division_pays};
use crate::dot::DotSum;
use crate::error::{Error, Result};
use crate::limbs::with_room;
use crate::scratch::{Scratch, zeroed};

/// The quotient and the remainder of a by b, which has no trailing zero.
pub(super) fn div_rem(ring: Residues, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>)> {
    let (leading, degree) = (b.last().ok_or(Error::DivisionByZero)?, b.len() - 1);
    let inverse = ring.inverse("the leading coefficient", leading)?;
    let (low, high) = a.split_at(a.len().min(degree));
    let len = high.len();

    // Division from the highest degree is that of the reversed series.
    let mut quotient = ring.reversed(high)?;
    if direct_division_pays(ring.modulus, len, b.len()) {
        divide_directly(ring, &mut quotient, b.iter().rev(), inverse)?;
    } else if degree > 2 * len {
        divide_in_blocks(ring, &mut quotient, &mut [], &ring.reversed(&b[b.len() - len..])?)?;
    } else {
        // The blocks serve for the remainder too, since that is not far longer than the quotient.
        let mut remainder = ring.reversed(low)?;
        divide_in_blocks(ring, &mut quotient, &mut remainder, &ring.reversed(b)?)?;
        ring.reverse(&mut quotient);
        ring.reverse(&mut remainder);
        return Ok((quotient, remainder));
    }
    ring.reverse(&mut quotient);
    let mut remainder = ring.entries(&quotient, b, 0..low.len())?;
    ring.sub_from(low, &mut remainder);
    Ok((quotient, remainder))
}

/// The first `len` terms of 1/b.
pub(super) fn reciprocal(ring: Residues, b: &[u64], len: usize) -> Result<Vec<u64>> {
    let mut terms = ring.padded(&[ring.element(1)], len)?;
    divide(ring, &mut terms, b)?;
    Ok(terms)
}

/// Turns the first terms of a series a into those of a/b.
pub(super) fn divide(ring: Residues, terms: &mut [u64], b: &[u64]) -> Result<()> {
    let inverse = ring.inverse("the constant term", b.first().unwrap_or(&0))?;
    let b = truncated(b, terms.len());
    if direct_division_pays(ring.modulus, terms.len(), b.len()) {
        divide_directly(ring, terms, b.iter(), inverse)
    } else {
        divide_in_blocks(ring, terms, &mut [], b)
    }
}

/// [`divide`] in quadratic time, given the inverse of b's constant term.
///
/// With c = 1 − b/b₀, the quotient is q = a/b₀ + c·q. So each term is one sum of products, and needs one reduction.
#[inline]
fn divide_directly<'a>(
    ring: Residues,
    terms: &mut [u64],
    b: impl ExactSizeIterator<Item = &'a u64>,
    inverse: u64,
) -> Result<()> {
    let (modulus, reach) = (ring.modulus, b.len().min(terms.len()));
    with_room(reach + 2 * LANES, |room| {
        let (c, zeros) = room.split_at_mut(reach);
        zeros.fill(0);
        c.iter_mut().zip(b).for_each(|(c, &b)| *c = modulus.neg(b));
        match ColumnModulus::new(modulus).filter(|_| terms.len() >= COLUMNS_FROM) {
            Some(columns) => divide_in_columns(ring, columns, terms, room, inverse),
            None => {
                if inverse != 1 {
                    ring.mul_assign(c, std::iter::repeat(inverse));
                }
                ring.cpu.enter(
                    #[inline(always)]
                    || divide_by_terms(ring, terms, c, inverse),
                );
            }
        }
    })
}

/// Turns a into the q with q = a·`inverse` + c·q, where the constant term of c is ignored.
#[inline(always)]
fn divide_by_terms(ring: Residues, terms: &mut [u64], c: &[u64], inverse: u64) {
    for k in 0..terms.len() {
        let (mut sum, reach) = (DotSum::default(), k.min(c.len().saturating_sub(1)));
        sum.add_product(terms[k], inverse);
        sum.add_reversed(&terms[k - reach..k], c.get(1..=reach).unwrap_or_default());
        terms[k] = sum.reduce(ring.modulus);
    }
}

/// Long division with a column of terms for each digit. `minus_b` is −b, and then two columns of zeros.
fn divide_in_columns(ring: Residues, modulus: ColumnModulus, terms: &mut [u64], minus_b: &[u64], inverse: u64) {
    // A column of zeros, and then the first terms of 1/b.
    let mut reciprocal = [0; 2 * LANES];
    reciprocal[LANES] = 1;
    let c: [_; LANES] = from_fn(|i| ring.modulus.mul(minus_b[i], inverse));
    divide_by_terms(ring, &mut reciprocal[LANES..], &c, inverse);

    let degree = (minus_b.len() - 2 * LANES).saturating_sub(1);
    ring.cpu.enter(
        #[inline(always)]
        || {
            for start in (0..terms.len()).step_by(LANES) {
                let (known, rest) = terms.split_at_mut(start);
                let whole = rest.first_chunk().copied();
                let mut carried = ColumnSum::new(whole.unwrap_or_else(|| from_fn(|i| *rest.get(i).unwrap_or(&0))));
                let reach = start.min(degree);
                for (&q, b) in known[start - reach..].iter().zip(minus_b[1..reach + LANES].windows(LANES).rev()) {
                    carried.add_product(&[q; LANES], b.try_into().expect("a window is a column"));
                }
                let mut digit = ColumnSum::new([0; LANES]);
                for (i, x) in modulus.reduce(&carried).into_iter().enumerate() {
                    digit.add_product(&[x; LANES], &from_fn(|lane| reciprocal[LANES - i + lane]));
                }
                let digit = modulus.reduce(&digit);
                match rest.first_chunk_mut() {
                    Some(out) => *out = digit,
                    None => rest.iter_mut().zip(digit).for_each(|(out, x)| *out = x),
                }
            }
        },
    );
}

/// Long division with a transformed block for each digit. Turns the first terms of a, in `quotient`, into those of
/// q = a/b, and the next ones, in `remainder`, into those of a − q·b. The latter are fewer than b's.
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
        ring.sub_assign(digit, &spare)?;
        spare.copy_from_slice(digit);
        product.low_product(&spare, &inverse, digit)?;
        if i + 1 < count || !remainder.is_empty() {
            product.push(digit)?;
        }
    }
    if !remainder.is_empty() {
        let mut carried = Scratch::new(remainder.len())?;
        product.finish(&mut carried)?;
        ring.sub_assign(remainder, &carried)?;
    }
    Ok(())
}
