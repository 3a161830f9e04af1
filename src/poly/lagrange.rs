//! Lagrange's formula: f = Σ f(xᵢ) · wᵢ · Π (x − xⱼ) over j ≠ i, with the weights wᵢ = 1 / Π (xᵢ − xⱼ).

use num_bigint::BigInt;

use super::dense::{derivative, trimmed};
use super::integers::{Integers, exact_quotient, gcd};
use super::residues::Residues;
use super::ring::Ring;
use super::tree::Tree;
use crate::error::{Error, Result};
use crate::int;
use crate::scratch::{collect, with_capacity, zeroed};

/// Distinct points, and their weights over a common denominator.
pub(super) struct Lagrange<R: Ring> {
    pub ring: R,
    pub points: Vec<R::Element>,
    weights: Vec<R::Element>,
    /// As positive factors. Residues need none.
    pub denominator: Vec<R::Element>,
}

impl<R: Ring> Lagrange<R> {
    /// The polynomial through the values, times the denominator, given the tree of the points.
    pub fn numerator(&self, tree: &Tree<R>, values: &[R::Element]) -> Result<Vec<R::Element>> {
        let weighted = collect(self.weights.iter().zip(values).map(|(weight, value)| self.ring.mul(weight, value)))?;
        tree.combine(weighted).map(trimmed)
    }

    /// Its value at x, in one pass and with no division.
    pub fn numerator_at(&self, values: &[R::Element], x: &R::Element) -> R::Element {
        let ring = self.ring;
        let (mut sum, mut product) = (ring.element(0), ring.element(1));
        for ((point, weight), value) in self.points.iter().zip(&self.weights).zip(values) {
            let factor = ring.sub(x, point);
            sum = ring.add(&ring.mul(&sum, &factor), &ring.mul(&ring.mul(weight, value), &product));
            product = ring.mul(&product, &factor);
        }
        sum
    }
}

impl Lagrange<Residues> {
    /// The weights of any words as points, and the tree that gave them.
    pub fn modular(ring: Residues, points: &[u64]) -> Result<(Self, Tree<Residues>)> {
        let points = ring.reduced(points)?;
        let tree = Tree::new(ring, &points)?;
        // Π (xᵢ − xⱼ) is the derivative of the whole product at xᵢ.
        let mut products = zeroed(points.len())?;
        tree.evaluate(&derivative(ring, &ring.reversed(&tree.reversed_product()?)?)?, &mut products)?;
        // Modulo 1 even 0 has an inverse.
        match ring.inverses(&products)?.filter(|_| points.len() as u64 <= ring.modulus.get()) {
            Some(weights) => Ok((Self { ring, points, weights, denominator: Vec::new() }, tree)),
            None => {
                check_distinct(&points)?;
                let bad = products.iter().position(|&product| ring.modulus.inverse(product).is_none());
                let point = points[bad.expect("a product of units is a unit")];
                let differences = points.iter().filter(|&&other| other != point).map(|other| other.abs_diff(point));
                let mut errors = differences.filter_map(|value| ring.inverse("the difference of points", value).err());
                Err(errors.next().expect("a product of units is a unit"))
            }
        }
    }
}

impl Lagrange<Integers> {
    /// The weights over their least common denominator, and the tree of the points.
    pub fn exact(points: &[BigInt]) -> Result<(Self, Tree<Integers>)> {
        check_distinct(points)?;
        let (mut weights, mut common, mut denominator) = (with_capacity(points.len())?, BigInt::from(1), Vec::new());
        for point in points {
            let product: BigInt = points.iter().filter(|&other| other != point).map(|other| point - other).product();
            let missing = BigInt::from(exact_quotient(&product, &gcd(&common, &product)?)?.into_parts().1);
            if missing != BigInt::from(1) {
                common = int::try_mul(&common, &missing)?;
                denominator.push(missing);
            }
            weights.push(product);
        }
        for weight in &mut weights {
            *weight = exact_quotient(&common, weight)?;
        }
        let (ring, points) = (Integers, collect(points.iter().cloned())?);
        let tree = Tree::new(ring, &points)?;
        Ok((Self { ring, points, weights, denominator }, tree))
    }
}

pub(super) fn check_paired<E>(points: &[E], values: &[E]) -> Result<()> {
    let (points, values) = (points.len(), values.len());
    if points == values { Ok(()) } else { Err(Error::UnpairedSamples { points, values }) }
}

/// Names the earliest repetition.
fn check_distinct<E: Ord + Clone + Into<BigInt>>(points: &[E]) -> Result<()> {
    let mut sorted = collect(points.iter().enumerate().map(|(index, point)| (point, index)))?;
    sorted.sort_unstable();
    match sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0).min_by_key(|pair| pair[1].1) {
        Some(&[(point, first), (_, second)]) => {
            Err(Error::RepeatedPoint { point: point.clone().into(), first, second })
        }
        _ => Ok(()),
    }
}
