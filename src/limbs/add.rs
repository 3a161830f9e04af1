//! Sums and differences.

use super::{compare, copy_padded};
use crate::simd::{add_carry, sub_borrow};

/// The carry stays in the flags within a group, and is saved only between groups.
const GROUP: usize = 8;

/// a[i] = step(a[i], b[i], carry) over slices of one length. Returns the last carry.
#[inline(always)]
fn chain(a: &mut [u64], b: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let ((a_groups, a_rest), (b_groups, b_rest)) = (a.as_chunks_mut::<GROUP>(), b.as_chunks::<GROUP>());
    let mut carry = false;
    for (a, b) in a_groups.iter_mut().zip(b_groups) {
        for i in 0..GROUP {
            (a[i], carry) = step(a[i], b[i], carry);
        }
    }
    for (a, &b) in a_rest.iter_mut().zip(b_rest) {
        (*a, carry) = step(*a, b, carry);
    }
    carry
}

/// a += b, where `b` is no longer. Returns the carry out of `a`.
pub(crate) fn add_assign(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    chain(low, b, add_carry) && add_limb(high, 1)
}

/// a −= b, where `b` is no longer. Returns the borrow out of `a`.
pub(crate) fn sub_assign(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    chain(low, b, sub_borrow) && sub_limb(high, 1)
}

/// Passes `amount` up through `a` for as long as `step` overflows. Returns whether anything is left.
#[inline(always)]
fn ripple(a: &mut [u64], mut amount: u64, step: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    for limb in a {
        let overflowed;
        (*limb, overflowed) = step(*limb, amount);
        if !overflowed {
            return false;
        }
        amount = 1;
    }
    amount != 0
}

/// a += limb. Returns whether the sum does not fit.
#[inline]
pub(crate) fn add_limb(a: &mut [u64], limb: u64) -> bool {
    ripple(a, limb, u64::overflowing_add)
}

/// a −= limb. Returns whether the difference is negative.
#[inline]
pub(crate) fn sub_limb(a: &mut [u64], limb: u64) -> bool {
    ripple(a, limb, u64::overflowing_sub)
}

/// out = |a − b|, where `out` is as long as the longer. Returns whether a < b.
pub(crate) fn abs_diff(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let negative = compare(a, b).is_lt();
    let (larger, smaller) = if negative { (b, a) } else { (a, b) };
    copy_padded(out, larger);
    sub_assign(out, smaller);
    negative
}
