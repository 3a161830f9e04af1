//! Products by one limb.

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
