//! The schoolbook product: every limb times every limb.

use super::thresholds::VECTORS_FROM_PRODUCTS;
use crate::limbs::{add_mul_limb, mul_limb};
use crate::simd::Cpu;

/// out = long · short, where `short` is no longer, and not empty. It allocates nothing.
#[inline]
pub(super) fn mul(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) {
    if short.len() > 2 && long.len() * short.len() >= VECTORS_FROM_PRODUCTS && cpu.mul_in_vectors(out, long, short) {
        return;
    }
    match short.len() {
        1 => in_registers::<1>(cpu, out, long, short),
        2 => in_registers::<2>(cpu, out, long, short),
        3 => in_registers::<3>(cpu, out, long, short),
        4 => in_registers::<4>(cpu, out, long, short),
        5 => in_registers::<5>(cpu, out, long, short),
        6 => in_registers::<6>(cpu, out, long, short),
        7 => in_registers::<7>(cpu, out, long, short),
        _ => in_rows(cpu, out, long, short),
    }
}

/// Slides a window of `N` unfinished limbs along the product.
fn in_registers<const N: usize>(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) {
    cpu.enter(
        #[inline(always)]
        || {
            let ((low, high), short) = (out.split_at_mut(long.len()), &short[..N]);
            let mut window = [0; N];
            for (out, &limb) in low.iter_mut().zip(long) {
                let carry = add_mul_limb(Cpu::Portable, &mut window, short, limb);
                *out = window[0];
                window = std::array::from_fn(|i| if i + 1 < N { window[i + 1] } else { carry });
            }
            high[..N].copy_from_slice(&window);
        },
    );
}

fn in_rows(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) {
    cpu.enter(
        #[inline(always)]
        || {
            out[long.len()] = mul_limb(&mut out[..long.len()], long, short[0]);
            for (i, &limb) in short.iter().enumerate().skip(1) {
                out[i + long.len()] = add_mul_limb(cpu, &mut out[i..i + long.len()], long, limb);
            }
        },
    );
}
