//! Eight sums of products side by side in vector lanes, for a modulus of at most 2^32.

use crate::modular::{WordModulus, to_float, to_nearest};

pub(super) const LANES: usize = 8;
/// One word for each lane.
pub(super) type Column = [u64; LANES];

/// In each lane, a sum of up to 2^10 products of residues.
pub(super) struct ColumnSum {
    /// The sums modulo 2^64.
    low: Column,
    /// The sums of the high halves of the products.
    high: Column,
}

impl ColumnSum {
    /// Starts from words below 2^34.
    #[inline(always)]
    pub fn new(start: Column) -> Self {
        Self { low: start, high: [0; LANES] }
    }

    /// Adds the product of two residues to each lane.
    #[inline(always)]
    pub fn add_product(&mut self, x: &Column, y: &Column) {
        for lane in 0..LANES {
            let product = u64::from(x[lane] as u32) * u64::from(y[lane] as u32);
            self.low[lane] = self.low[lane].wrapping_add(product);
            self.high[lane] += product >> 32;
        }
    }
}

/// A modulus of at most 2^32.
#[derive(Clone, Copy)]
pub(super) struct ColumnModulus {
    value: u64,
    reciprocal: f64,
}

impl ColumnModulus {
    /// The modulus in this form, if it is small enough.
    pub fn new(modulus: WordModulus) -> Option<Self> {
        let value = modulus.get();
        (value <= 1 << 32).then(|| Self { value, reciprocal: 1.0 / value as f64 })
    }

    /// The quotients are below 2^43, so floating point finds each to far less than a half before it is rounded.
    #[inline(always)]
    pub fn reduce(self, sum: &ColumnSum) -> Column {
        let mut residues = [0; LANES];
        for (lane, residue) in residues.iter_mut().enumerate() {
            let (low, high) = (sum.low[lane], sum.high[lane]);
            let sum = to_float(high) * (1u64 << 32) as f64 + to_float(low.wrapping_sub(high << 32));
            let remainder = low.wrapping_sub(to_nearest(sum * self.reciprocal).wrapping_mul(self.value));
            *residue = if (remainder as i64) < 0 { remainder.wrapping_add(self.value) } else { remainder };
        }
        residues
    }
}
