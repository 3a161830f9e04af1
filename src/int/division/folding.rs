//! Division of a long number by a few limbs, with no trial quotient (after Svoboda).
//!
//! For a divisor d of n limbs, write B^(n+2) = v·d + c, with 0 < c ≤ d. A limb t in place n + 2 then stands for t·v in the
//! quotient and t·c in the remainder. So each step folds the top limb of the remainder back into the limbs below it,
//! and waits for one multiplication, where a step of long division waits for three.

use super::schoolbook::Normalized;
use crate::limbs::{add_assign, add_limb, join};
use crate::modular::rarely;
use crate::simd::{add_carry, mul_add};

/// The longest divisor that has a kernel.
pub(super) const LONGEST_FOLDED: usize = 6;

impl Normalized<'_> {
    /// Divides in place, as [`divide`](super::divide) does, for a quotient of at least two limbs.
    pub(super) fn fold(self, a: &mut [u64]) {
        const KERNELS: [fn(Normalized, &mut [u64]); LONGEST_FOLDED] =
            [by::<1>, by::<2>, by::<3>, by::<4>, by::<5>, by::<6>];
        KERNELS[self.limbs.len() - 1](self, a);
    }
}

fn by<const N: usize>(d: Normalized, a: &mut [u64]) {
    // B^(N+2) − 1 − B²·d leaves c − 1, and has the quotient v − B².
    let power = &mut [u64::MAX; LONGEST_FOLDED + 2][..N + 2];
    power[2..].iter_mut().zip(d.limbs).for_each(|(limb, &d)| *limb = !d);
    d.schoolbook(power);
    add_limb(&mut power[..N], 1);
    let (c, v) = (std::array::from_fn(|i| power[i]), [power[N], power[N + 1]]);

    let pending = d.cpu.enter(
        #[inline(always)]
        || fold_all::<N>(a, c, v),
    );
    let top_bit = d.reduce_top(&mut a[..N + 2]);
    d.schoolbook(&mut a[..N + 2]);
    add_limb(&mut a[N + 2..], top_bit.into());
    add_assign(&mut a[N..], &pending);
}

/// Folds `a` down to its first N + 2 limbs. The quotient so far is left above those, except for its two lowest limbs,
/// which are returned. `v` lacks its top limb, which is 1.
#[inline(always)]
fn fold_all<const N: usize>(a: &mut [u64], c: [u64; N], v: [u64; 2]) -> [u64; 2] {
    let steps = a.len() - N - 2;
    // The remainder is `low`, and then the two limbs of `high`.
    let mut low: [u64; N] = std::array::from_fn(|i| a[steps + i]);
    let (mut high, mut pending) = (join(a[steps + N + 1], a[steps + N]), [0; 2]);
    for place in (0..steps).rev() {
        let top = (high >> 64) as u64;
        high = join(high as u64, low[N - 1]);
        low = std::array::from_fn(|i| if i == 0 { a[place] } else { low[i - 1] });
        let mut quotient = [0, pending[0], pending[1]];
        let (overflowed, mut carry) =
            (add_multiple(&mut low, &mut high, c, top), add_to_quotient(&mut quotient, v, top));
        if overflowed {
            rarely();
            add_multiple(&mut low, &mut high, c, 1);
            carry += add_to_quotient(&mut quotient, v, 1);
        }
        [pending[0], pending[1], a[place + N + 2]] = quotient;
        add_limb(&mut a[place + N + 3..], carry);
    }
    a[..N].copy_from_slice(&low);
    (a[N], a[N + 1]) = (high as u64, (high >> 64) as u64);
    pending
}

/// Adds c · factor to the remainder. Returns whether that overflows, in which case what is left is small.
#[inline(always)]
fn add_multiple<const N: usize>(low: &mut [u64; N], high: &mut u128, c: [u64; N], factor: u64) -> bool {
    let mut carry = 0;
    for i in 0..N {
        (low[i], carry) = mul_add(c[i], factor, low[i], carry);
    }
    let overflowed;
    (*high, overflowed) = high.overflowing_add(carry.into());
    overflowed
}

/// Adds (B² + v) · factor to three limbs of the quotient. Returns what they carry.
#[inline(always)]
fn add_to_quotient(quotient: &mut [u64; 3], v: [u64; 2], factor: u64) -> u64 {
    let (first, carry) = mul_add(v[0], factor, quotient[0], 0);
    let (second, carry) = mul_add(v[1], factor, quotient[1], carry);
    let (third, first_carry) = add_carry(quotient[2], factor, false);
    let (third, second_carry) = add_carry(third, carry, false);
    *quotient = [first, second, third];
    u64::from(first_carry) + u64::from(second_carry)
}
