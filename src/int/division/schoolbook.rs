//! Long division, one limb of the quotient at a time (Knuth's algorithm D).
//!
//! Each limb comes from dividing three limbs by two with a reciprocal (Möller and Granlund, "Improved division by
//! invariant integers").

use std::hint::select_unpredictable;

use crate::limbs::{add_assign, join, sub_assign, sub_mul_limb};
use crate::modular::rarely;
use crate::simd::Cpu;

/// A divisor whose top bit is set, with the reciprocal of its top two limbs.
#[derive(Clone, Copy)]
pub(in crate::int) struct Normalized<'a> {
    pub(super) cpu: Cpu,
    pub(super) limbs: &'a [u64],
    head: Head,
}

impl<'a> Normalized<'a> {
    #[inline]
    pub fn new(cpu: Cpu, limbs: &'a [u64]) -> Self {
        Self { cpu, limbs, head: Head::new(limbs) }
    }

    /// A divisor whose head is known already.
    #[inline]
    pub fn with_head(cpu: Cpu, limbs: &'a [u64], head: Head) -> Self {
        debug_assert_eq!(head.limbs, Head::new(limbs).limbs);
        Self { cpu, limbs, head }
    }

    /// The top `len` limbs as a divisor, where `len` is at least 2.
    #[inline]
    pub(super) fn top(self, len: usize) -> Self {
        Self::with_head(self.cpu, &self.limbs[self.limbs.len() - len..], self.head)
    }

    /// Brings the top limbs of `a`, as many as the divisor has, below the divisor. Returns whether that took a
    /// subtraction, which is the bit of the quotient above its limbs.
    #[inline]
    pub fn reduce_top(self, a: &mut [u64]) -> bool {
        let start = a.len() - self.limbs.len();
        let too_high = a[start..].iter().rev().ge(self.limbs.iter().rev());
        if too_high {
            sub_assign(&mut a[start..], self.limbs);
        }
        too_high
    }

    /// Divides in place, as [`divide`](super::divide) does, in time proportional to the product of the lengths.
    pub(super) fn schoolbook(self, a: &mut [u64]) {
        let (Self { cpu, limbs: d, head }, n) = (self, self.limbs.len());
        if n == 1 {
            return head.divide_by_limb(a);
        }
        // The top two limbs of the remainder stay in registers.
        let mut top = join(a[a.len() - 1], a[a.len() - 2]);
        for start in (0..a.len() - n).rev() {
            let window = &mut a[start..=start + n];
            if top == head.limbs {
                rarely();
                window[n - 1] = top as u64;
                sub_mul_limb(cpu, &mut window[..n], d, u64::MAX);
                (top, window[n]) = (join(window[n - 1], window[n - 2]), u64::MAX);
                continue;
            }
            let (mut digit, remainder) = head.div_rem(top, window[n - 2]);
            let borrow = sub_mul_limb(cpu, &mut window[..n - 2], &d[..n - 2], digit);
            let too_high;
            (top, too_high) = remainder.overflowing_sub(borrow.into());
            if too_high {
                rarely();
                let carry = add_assign(&mut window[..n - 2], &d[..n - 2]);
                (top, digit) = (top.wrapping_add(head.limbs).wrapping_add(carry.into()), digit - 1);
            }
            window[n] = digit;
        }
        (a[n - 1], a[n - 2]) = ((top >> 64) as u64, top as u64);
    }
}

/// The top two limbs of a divisor whose top bit is set. A divisor of one limb has a zero for its second.
#[derive(Clone, Copy)]
pub(in crate::int) struct Head {
    limbs: u128,
    /// ⌊(B³ − 1) / limbs⌋ − B.
    reciprocal: u64,
}

impl Head {
    #[inline]
    pub fn new(divisor: &[u64]) -> Self {
        let (high, low) = match *divisor {
            [.., low, high] => (high, low),
            _ => (divisor[0], 0),
        };
        debug_assert!(high >> 63 == 1);
        // The dividend is B³ − 1 − B·limbs. Dividing by `high` alone gives a quotient that is at most 2 too high.
        let (limbs, top) = (join(high, low), !join(high, low));
        let estimate = (top / u128::from(high)) as u64;
        let remainder = join((top as u64).wrapping_sub(estimate.wrapping_mul(high)), u64::MAX);
        let excess = (u128::from(estimate) * u128::from(low)).saturating_sub(remainder);
        Self { limbs, reciprocal: estimate - u64::from(excess > 0) - u64::from(excess > limbs) }
    }

    /// The quotient and remainder of top·B + next, where `top` is below the head.
    #[inline(always)]
    fn div_rem(self, top: u128, next: u64) -> (u64, u128) {
        let (high, low) = ((self.limbs >> 64) as u64, self.limbs as u64);
        let estimate = (u128::from(self.reciprocal) * (top >> 64)).wrapping_add(top);
        let (digit, fraction) = ((estimate >> 64) as u64, estimate as u64);
        // This is the remainder for digit + 1, modulo B². The fraction tells whether it is negative.
        let upper = (top as u64).wrapping_sub(digit.wrapping_mul(high));
        let trial = join(upper, next).wrapping_sub(self.limbs).wrapping_sub(u128::from(digit) * u128::from(low));
        let negative = (trial >> 64) as u64 >= fraction;
        let mut digit = digit.wrapping_add(u64::from(!negative));
        let mut remainder = select_unpredictable(negative, trial.wrapping_add(self.limbs), trial);
        if remainder >= self.limbs {
            rarely();
            (digit, remainder) = (digit + 1, remainder - self.limbs);
        }
        (digit, remainder)
    }

    /// Divides in place by a divisor of one limb.
    #[inline]
    fn divide_by_limb(self, a: &mut [u64]) {
        let mut remainder = a[a.len() - 1];
        for i in (1..a.len()).rev() {
            let (digit, rest) = self.div_rem(join(remainder, a[i - 1]), 0);
            (a[i], remainder) = (digit, (rest >> 64) as u64);
        }
        a[0] = remainder;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{big, random_limbs, rng};

    #[test]
    fn three_limbs_by_two_at_the_edges() {
        let edges =
            [vec![0, 1, 2, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, !1, !0], random_limbs(&mut rng(1), 4)].concat();
        let pairs = || edges.iter().flat_map(|&high| edges.iter().map(move |&low| [low, high]));
        for d in pairs().filter(|d| d[1] >> 63 == 1) {
            let head = Head::new(&d);
            assert_eq!(big(&[head.reciprocal, 1]), big(&[u64::MAX; 3]) / big(&d));
            for ([low, high], next) in pairs().flat_map(|top| [0, edges[8], u64::MAX].map(|next| (top, next))) {
                if join(high, low) < head.limbs {
                    let (a, (digit, remainder)) = (big(&[next, low, high]), head.div_rem(join(high, low), next));
                    assert_eq!((digit.into(), remainder.into()), (&a / big(&d), &a % big(&d)));
                }
            }
        }
    }
}
