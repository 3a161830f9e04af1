//! Products and quotients by one limb.

use crate::modular::WordModulus;
use crate::simd::Cpu;

/// a·b + c + d, as its low and high limbs. It cannot overflow.
#[inline(always)]
fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let wide = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
    (wide as u64, (wide >> 64) as u64)
}

/// out = a · factor, over slices of one length. Returns the limb that does not fit.
#[inline(always)]
pub(crate) fn mul_limb(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
    debug_assert_eq!(out.len(), a.len());
    let mut carry = 0;
    for (out, &a) in out.iter_mut().zip(a) {
        (*out, carry) = mul_add(a, factor, 0, carry);
    }
    carry
}

/// sum += a · factor, over slices of one length. Returns the limb that does not fit.
#[inline(always)]
pub(crate) fn add_mul_limb(cpu: Cpu, sum: &mut [u64], a: &[u64], factor: u64) -> u64 {
    debug_assert_eq!(sum.len(), a.len());
    let (done, mut carry) = cpu.add_mul_prefix(sum, a, factor);
    for (sum, &a) in sum[done..].iter_mut().zip(&a[done..]) {
        (*sum, carry) = mul_add(a, factor, *sum, carry);
    }
    carry
}

/// a = a · factor + addend. Returns the limb that does not fit.
#[inline(always)]
pub(crate) fn mul_add_limb(a: &mut [u64], factor: u64, addend: u64) -> u64 {
    let mut carry = addend;
    for limb in a {
        (*limb, carry) = mul_add(*limb, factor, 0, carry);
    }
    carry
}

/// Divides in place: the lowest limb becomes the remainder, and the others the quotient. The top limb must be below the
/// divisor.
#[inline(always)]
pub(crate) fn div_limb(a: &mut [u64], divisor: WordModulus) {
    let Some(mut remainder) = a.last().copied() else { return };
    for i in (1..a.len()).rev() {
        (a[i], remainder) = divisor.div_rem(u128::from(remainder) << 64 | u128::from(a[i - 1]));
    }
    a[0] = remainder;
}
