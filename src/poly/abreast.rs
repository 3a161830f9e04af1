//! The small nodes of a product tree, one in each vector lane, for a modulus of at most 2^32.
//!
//! Alone, such a node is too short for vectors or transforms. But all the nodes of a level take the same steps.

use std::array::from_fn;

use bytemuck::{cast_slice, cast_slice_mut};

use super::residues::Residues;
use super::thresholds::ABREAST_UP_TO;
use crate::modular::{to_float, to_nearest};

const LANES: usize = 8;
/// Each lane takes a run of points that holds whole nodes.
const TILE: usize = LANES * ABREAST_UP_TO;
/// The same coefficient of each node.
type Column = [u64; LANES];

/// The step up of [`Tree::new`](super::tree::Tree::new) from the nodes of `row`, or of
/// [`combine`](super::tree::Tree::combine) if there are `sums`. Returns how much of the front of `out` it has written.
pub(super) fn join(ring: Residues, level: usize, row: &[u64], sums: Option<&[u64]>, out: &mut [u64]) -> usize {
    let half = 1 << level;
    let Some(sums) = sums else {
        return for_each_column(
            ring,
            level,
            [row],
            out,
            #[inline(always)]
            |[node], k| {
                let (a, b) = node.split_at(half);
                Sum::of_terms(a, b, k).plus_shifted_product(a, b, k)
            },
        );
    };
    for_each_column(
        ring,
        level,
        [row, sums],
        out,
        #[inline(always)]
        |[node, sums], k| {
            let ((a, b), (u, v)) = (node.split_at(half), sums.split_at(half));
            Sum::of_terms(u, v, k).plus_shifted_product(u, b, k).plus_shifted_product(v, a, k)
        },
    )
}

/// Likewise for the step down of [`evaluate`](super::tree::Tree::evaluate).
pub(super) fn split(ring: Residues, level: usize, row: &[u64], series: &[u64], out: &mut [u64]) -> usize {
    let half = 1 << level;
    for_each_column(
        ring,
        level,
        [row, series],
        out,
        #[inline(always)]
        |[node, series], k| {
            let (other, k) = if k < half { (&node[half..], half + k) } else { (&node[..half], k) };
            Sum::of_terms(series, &[], k).plus_shifted_product(series, other, k)
        },
    )
}

/// Writes coefficient k of each parent of `level` as `entry` gives it, from the columns of the same nodes in `inputs`.
/// Points that do not fill a tile are left.
#[inline(always)]
fn for_each_column<const N: usize>(
    ring: Residues,
    level: usize,
    inputs: [&[u64]; N],
    out: &mut [u64],
    entry: impl Fn([&[Column]; N], usize) -> Sum,
) -> usize {
    let (size, m) = (2 << level, ring.modulus.get());
    if m > 1 << 32 || size > ABREAST_UP_TO || out.len() < TILE {
        return 0;
    }
    let (mut columns, mut results) = ([[[0; LANES]; ABREAST_UP_TO]; N], [[0; LANES]; ABREAST_UP_TO]);
    let (tiles, reciprocal) = (out.as_chunks_mut::<TILE>().0, 1.0 / m as f64);
    for (index, out) in tiles.iter_mut().enumerate() {
        for (columns, input) in columns.iter_mut().zip(inputs) {
            transpose::<LANES, ABREAST_UP_TO>(cast_slice(&input[index * TILE..][..TILE]), columns);
        }
        ring.cpu.enter(
            #[inline(always)]
            || {
                for start in (0..ABREAST_UP_TO).step_by(size) {
                    let nodes = from_fn(|i| &columns[i][start..][..size]);
                    for (k, result) in results[start..][..size].iter_mut().enumerate() {
                        *result = entry(nodes, k).residues(m, reciprocal);
                    }
                }
            },
        );
        transpose::<ABREAST_UP_TO, LANES>(&results, cast_slice_mut(out));
    }
    tiles.len() * TILE
}

/// Kept out of the back end, whose scattered stores are slower than plain ones.
#[inline(never)]
fn transpose<const ROWS: usize, const COLUMNS: usize>(from: &[[u64; COLUMNS]], to: &mut [[u64; ROWS]]) {
    let from = &from[..ROWS];
    for (j, pair) in to[..COLUMNS].as_chunks_mut::<2>().0.iter_mut().enumerate() {
        for (i, row) in from.iter().enumerate() {
            (pair[0][i], pair[1][i]) = (row[2 * j], row[2 * j + 1]);
        }
    }
}

/// Sums of a few hundred products of residues at most: their low words, and the sums of the products' high halves.
struct Sum {
    low: Column,
    high: Column,
}

impl Sum {
    /// Coefficient k of a + b.
    #[inline(always)]
    fn of_terms(a: &[Column], b: &[Column], k: usize) -> Self {
        let (x, y) = (a.get(k).unwrap_or(&[0; LANES]), b.get(k).unwrap_or(&[0; LANES]));
        Self { low: from_fn(|lane| x[lane] + y[lane]), high: [0; LANES] }
    }

    /// Adds coefficient k of t·a·b.
    #[inline(always)]
    fn plus_shifted_product(mut self, a: &[Column], b: &[Column], k: usize) -> Self {
        let reach = b.len().min(k);
        for (x, y) in a[k - reach..].iter().zip(b[..reach].iter().rev()) {
            for lane in 0..LANES {
                let product = u64::from(x[lane] as u32) * u64::from(y[lane] as u32);
                self.low[lane] = self.low[lane].wrapping_add(product);
                self.high[lane] += product >> 32;
            }
        }
        self
    }

    /// The quotients are below 2^42, so floating point finds each to far less than a half before it is rounded.
    #[inline(always)]
    fn residues(&self, m: u64, reciprocal: f64) -> Column {
        let mut residues = [0; LANES];
        for (lane, residue) in residues.iter_mut().enumerate() {
            let (low, high) = (self.low[lane], self.high[lane]);
            let sum = to_float(high) * (1u64 << 32) as f64 + to_float(low.wrapping_sub(high << 32));
            let remainder = low.wrapping_sub(to_nearest(sum * reciprocal).wrapping_mul(m));
            *residue = remainder.min(remainder.wrapping_add(m));
        }
        residues
    }
}
