//! Products of nodes that fill one vector of four floats, as polynomials modulo x⁴ − c.
//!
//! Four nodes are transposed, so that each vector holds one degree of them all, and multiplied by the schoolbook method
//! with one reduction for each coefficient. From load to store that is too long a chain for the CPU to overlap, so it is
//! cut into three sweeps over a tile.

use bytemuck::{Zeroable, cast_slice};

use super::Float;
use crate::scratch::Aligned;
use crate::simd::lanes::{Constant, Lanes, Twiddle};
use crate::simd::vectors::{FloatVectors, unroll};

/// A sum of products starts from here, so that its partial sums are within a factor of 2 of each other. Their
/// differences are then exact, by Sterbenz's lemma.
const SUM_OFFSET: f64 = (1u128 << 102) as f64;

/// The groups of four nodes in a tile.
const TILE: usize = 8;

/// A sum that is too long for a float, as its high and low parts.
type WideSum<V> = [V; 2];

impl<V: FloatVectors> Float<V> {
    /// Does the work of [`Lanes::mul_nodes_in_place`].
    #[inline(always)]
    pub(super) fn node_products(self, x: &mut [V::Vector], y: Option<&[V::Vector]>, parents: &[u64]) {
        let zero = V::Vector::zeroed();
        let (factors, sums) = (&mut Aligned([[zero; 11]; TILE]).0, &mut Aligned([[[zero; 2]; 4]; TILE]).0);
        for (tile, x) in x.as_chunks_mut::<4>().0.chunks_mut(TILE).enumerate() {
            let parents = &parents.as_chunks::<2>().0[tile * TILE..][..x.len()];
            let (factors, sums) = (&mut factors[..x.len()], &mut sums[..x.len()]);
            if let Some(y) = y {
                let y = &y.as_chunks::<4>().0[tile * TILE..][..x.len()];
                for i in 0..x.len() {
                    let [x0, x1, x2, x3] = self.coefficients(x[i], Some(4.0));
                    let ([y0, y1, y2, y3], c) = (self.coefficients(y[i], None), self.wrap_factors(parents[i]));
                    factors[i] =
                        [x0, x1, x2, x3, y0, y1, y2, y3, self.scale(y1, c), self.scale(y2, c), self.scale(y3, c)];
                }
                for i in 0..x.len() {
                    let [x0, x1, x2, x3, y0, y1, y2, y3, c1, c2, c3] = factors[i];
                    sums[i] = [
                        self.dot([x0, x1, x2, x3], [y0, c3, c2, c1]),
                        self.dot([x0, x1, x2, x3], [y1, y0, c3, c2]),
                        self.dot([x0, x1, x2, x3], [y2, y1, y0, c3]),
                        self.dot([x0, x1, x2, x3], [y3, y2, y1, y0]),
                    ];
                }
            } else {
                // The factor of 4 is that of squaring 2x. A pair of different coefficients is multiplied once, doubled.
                for i in 0..x.len() {
                    let ([x0, x1, x2, x3], c) = (self.coefficients(x[i], Some(2.0)), self.wrap_factors(parents[i]));
                    factors[i][..6].copy_from_slice(&[x0, x1, x2, x3, self.scale(x2, c), self.scale(x3, c)]);
                }
                for i in 0..x.len() {
                    let [x0, x1, x2, x3, c2, c3, ..] = factors[i];
                    let [d0, d1, d2] = [self.v.fadd(x0, x0), self.v.fadd(x1, x1), self.v.fadd(x2, x2)];
                    sums[i] = [
                        self.dot([x0, x2, d1], [x0, c2, c3]),
                        self.dot([d0, d2], [x1, c3]),
                        self.dot([d0, x1, x3], [x2, x1, c3]),
                        self.dot([d0, d1], [x3, x2]),
                    ];
                }
            }
            for i in 0..x.len() {
                let mut reduced = [zero; 4];
                unroll!(degree < 4, at most 4 => {
                    let [high, low] = sums[i][degree];
                    reduced[degree] = self.reduce_sum(high, low);
                });
                x[i] = self.transposed(reduced);
            }
        }
    }

    /// Σ x·y. Two neighbouring partial sums differ by an exact float, so one more FMA gives what a step has rounded off.
    #[inline(always)]
    fn dot<const N: usize>(self, x: [V::Vector; N], y: [V::Vector; N]) -> WideSum<V::Vector> {
        let (v, offset) = (self.v, self.float(SUM_OFFSET));
        let (mut high, mut low) = (offset, offset);
        unroll!(i < N, at most 4 => {
            let next = v.add_product(high, x[i], y[i]);
            let error = v.add_product(v.fsub(high, next), x[i], y[i]);
            (high, low) = (next, if i == 0 { error } else { v.fadd(low, error) });
        });
        [v.fsub(high, offset), low]
    }

    /// Exchanges the rows and columns of four vectors of four lanes.
    #[inline(always)]
    fn transposed(self, [a, b, c, d]: [V::Vector; 4]) -> [V::Vector; 4] {
        let ((ac_low, ac_high), (bd_low, bd_high)) = (self.v.interleave(a, c, 0), self.v.interleave(b, d, 0));
        let (low, high) = (self.v.interleave(ac_low, bd_low, 1), self.v.interleave(ac_high, bd_high, 1));
        [low.0, low.1, high.0, high.1]
    }

    /// Four nodes, each times any `factor` (2 or 4) and reduced, as one vector for each degree.
    #[inline(always)]
    fn coefficients(self, nodes: [V::Vector; 4], factor: Option<f64>) -> [V::Vector; 4] {
        let mut x = self.transposed(nodes);
        unroll!(i < 4, at most 4 => {
            x[i] = self.checked(x[i], 3.0);
            if let Some(factor) = factor {
                x[i] = self.v.fmul(x[i], self.float(factor));
            }
            x[i] = self.reduce(x[i]);
        });
        x
    }

    /// What x⁴ equals in each of the four children of two nodes, given the twiddles of those.
    #[inline(always)]
    fn wrap_factors(self, parents: [u64; 2]) -> Twiddle<Self> {
        let signs = cast_slice::<f64, V::Vector>(&[0.0, -0.0, 0.0, -0.0])[0];
        let value = self.v.xor(self.v.spread(&parents, 0), signs);
        Constant { value, companion: self.companion(value) }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::{primes, product_bound};
    use super::*;

    #[test]
    fn the_sums_of_a_node_product_are_exact() {
        for p in primes() {
            // Reducing 4x is off by u·12p < 2. A doubled factor in a square counts as two terms.
            let reduced = p / 2 + 2;
            let term = reduced * product_bound(p, reduced, reduced).max(reduced);
            // Below 2^103, a step rounds by at most 2^49.
            let (offset, errors) = (SUM_OFFSET as u128, 4 << 49);
            let (least, most) = (offset - 4 * term - errors, offset + 4 * term + errors);
            assert!(most < 1 << 103 && most <= 2 * least, "the partial sums are too far apart");
            assert!(p + errors < 1 << 53, "the remainder of the high part is not exact");
            assert!(product_bound(p, 4 * term, 1) < p, "the sum is not tight");
        }
    }
}
