//! Natural numbers as little-endian slices of `u64`: the operations that take linear time.

mod add;
mod scale;

use std::cmp::Ordering;

pub(crate) use add::{abs_diff, add_assign, add_limb, sub_assign, sub_limb};
pub(crate) use scale::{add_mul_limb, mul_limb};

/// Without its high zero limbs.
#[inline]
pub(crate) fn trim(mut limbs: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    limbs
}

/// Compares by value, whatever the lengths.
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trim(a), trim(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// The two's complement, in place.
pub(crate) fn negate(limbs: &mut [u64]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
    add_limb(limbs, 1);
}
