//! Values at many points, by the transposed product tree (Bostan, Lecerf and Schost, "Tellegen's principle into
//! practice"; Bernstein, "Scaled remainder trees").
//!
//! A node P of degree d gets the coefficients of 1/x, …, 1/x^d in f/P. Its child's are a middle product of those with
//! the other child, so only the root divides. At a leaf x − a, the one coefficient is f(a).

use super::abreast;
use super::division::divide;
use super::residues::{Batch, Residues};
use super::ring::Ring;
use super::thresholds::HORNER_UP_TO;
use super::tree::{Tree, for_each_parent, halves};
use crate::error::Result;
use crate::scratch::zeroed;

/// Replaces each point, a residue, with the value of f there.
pub(super) fn evaluate(ring: Residues, f: &[u64], points: &mut [u64]) -> Result<()> {
    // A tree over more points than f has coefficients would only add levels.
    for points in points.chunks_mut(f.len().next_power_of_two().max(HORNER_UP_TO)) {
        if f.len().min(points.len()) <= HORNER_UP_TO {
            horner_side_by_side(ring, f, points);
        } else {
            Tree::new(ring, points)?.evaluate(f, points)?;
        }
    }
    Ok(())
}

/// Each step of Horner's rule waits for the last, so several points go together.
fn horner_side_by_side(ring: Residues, f: &[u64], points: &mut [u64]) {
    const WIDTH: usize = 8;
    for points in points.chunks_mut(WIDTH) {
        let mut values = [0; WIDTH];
        for coeff in f.iter().rev() {
            values.iter_mut().zip(&*points).for_each(|(value, x)| *value = ring.add(&ring.mul(value, x), coeff));
        }
        points.copy_from_slice(&values[..points.len()]);
    }
}

impl Tree<Residues> {
    /// Writes the value of f at each point.
    pub fn evaluate(&self, f: &[u64], values: &mut [u64]) -> Result<()> {
        // With t = 1/x, f/P is the reverse of f over Q, shifted so that its last wanted term is that of f's constant.
        let len = f.len().max(self.len);
        let mut quotient = zeroed(len)?;
        quotient.iter_mut().rev().zip(f).for_each(|(out, &coeff)| *out = coeff);
        divide(self.ring, &mut quotient[len - f.len()..], &mut [], &self.reversed_product()?)?;

        let (mut series, mut next) = (&mut quotient[len - self.len..], &mut *values);
        for level in (0..self.height()).rev() {
            let (batch, row) = (self.ring.batch(1 << level)?, self.row(level));
            let abreast = |start, out: &mut _| abreast::split(self.ring, level, &row[start..], &series[start..], out);
            for_each_parent(level, next, abreast, |start, out| {
                let node = start..start + out.len();
                split(self.ring, &batch, &series[node.clone()], halves(level, &row[node]), out)
            })?;
            (series, next) = (next, series);
        }
        if self.height().is_multiple_of(2) {
            next.copy_from_slice(series);
        }
        Ok(())
    }
}

/// From a node's series to those of its children, 1 + t·a and 1 + t·b: each is the end of its product with the other.
#[inline]
fn split(ring: Residues, batch: &Batch, series: &[u64], (a, b): (&[u64], &[u64]), out: &mut [u64]) -> Result<()> {
    if b.is_empty() {
        out.copy_from_slice(series);
        return Ok(());
    }
    let sampled = match batch {
        Batch::Transformed { len, sampler } if b.len() == *len => Some((sampler, sampler.sample(series)?)),
        _ => None,
    };
    let (left, right) = out.split_at_mut(a.len());
    for (out, other) in [(left, b), (right, a)] {
        let first = other.len() - 1;
        match (batch, &sampled) {
            // What wraps around lands below `first`.
            (_, Some((sampler, series))) => sampler.product_with(other, series, first, out)?,
            (Batch::Direct, _) => {
                (first..).zip(&mut *out).for_each(|(k, out)| *out = ring.coefficient(&[(series, other)], k));
            }
            _ => out.copy_from_slice(&ring.entries(series, other, first..first + out.len())?),
        }
        ring.add_assign(out, &series[other.len()..]);
    }
    Ok(())
}
