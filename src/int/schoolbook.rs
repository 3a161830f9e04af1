//! The schoolbook product: every limb times every limb.

use super::thresholds::VECTORS_FROM_PRODUCTS;
use crate::error::Result;
use crate::limbs::{add_assign, add_mul_limb, mul_limb};
use crate::scratch::Scratch;
use crate::simd::Cpu;

/// out = long · short, where `short` is no longer, and not empty. It allocates nothing.
#[inline]
pub(super) fn mul(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) {
    if !few_products(long, short) && cpu.mul_in_vectors(out, long, short) {
        return;
    }
    if short.len() <= MOST_IN_REGISTERS { in_registers(cpu, out, long, short) } else { in_rows(cpu, out, long, short) }
}

#[inline]
fn few_products(long: &[u64], short: &[u64]) -> bool {
    short.len() <= 2 || (short.len() <= MOST_IN_REGISTERS && long.len() * short.len() < VECTORS_FROM_PRODUCTS)
}

/// The same, and as fast for each pair of limbs however long `short` is, by taking it a piece at a time.
pub(super) fn mul_in_pieces(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
    const PIECE: usize = 312;
    let (first, rest) = short.split_at(short.len().min(PIECE));
    let (low, high) = out.split_at_mut(long.len() + first.len());
    mul(cpu, low, long, first);
    if rest.is_empty() {
        return Ok(());
    }
    high.fill(0);
    let mut product = Scratch::new(long.len() + PIECE)?;
    for (start, piece) in (PIECE..).step_by(PIECE).zip(rest.chunks(PIECE)) {
        let product = &mut product[..long.len() + piece.len()];
        mul(cpu, product, long, piece);
        add_assign(&mut out[start..], product);
    }
    Ok(())
}

const MOST_IN_REGISTERS: usize = 8;

type Kernel = fn(&mut [u64], &[u64], &[u64]);

/// The same, for a `short` of 1 to [`MOST_IN_REGISTERS`] limbs.
#[inline]
fn in_registers(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) {
    const KERNELS: [Kernel; MOST_IN_REGISTERS] =
        [slide::<1>, slide::<2>, slide::<3>, slide::<4>, slide::<5>, slide::<6>, slide::<7>, slide::<8>];
    if !cpu.mul_in_registers(out, long, short) {
        KERNELS[short.len() - 1](out, long, short);
    }
}

/// Straight-line code for operands of 1 to 4 limbs each, where choosing an algorithm would cost as much as the product.
#[inline]
pub(super) fn tiny_kernel(a_len: usize, b_len: usize) -> Option<Kernel> {
    const fn row<const M: usize>() -> [Kernel; 4] {
        [fixed::<M, 1>, fixed::<M, 2>, fixed::<M, 3>, fixed::<M, 4>]
    }
    static KERNELS: [[Kernel; 4]; 4] = [row::<1>(), row::<2>(), row::<3>(), row::<4>()];
    KERNELS.get(a_len.wrapping_sub(1))?.get(b_len.wrapping_sub(1)).copied()
}

/// out = a · b, if it is a product in registers, which needs no trimming or thresholds.
#[inline]
pub(super) fn mul_if_few(cpu: Cpu, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let few = !short.is_empty() && few_products(long, short);
    if few {
        in_registers(cpu, out, long, short);
    }
    few
}

fn fixed<const M: usize, const N: usize>(out: &mut [u64], a: &[u64], b: &[u64]) {
    slide::<N>(&mut out[..M + N], &a[..M], b);
}

/// Slides a window of `N` unfinished limbs along the product.
#[inline(always)]
fn slide<const N: usize>(out: &mut [u64], long: &[u64], short: &[u64]) {
    let ((low, high), short) = (out.split_at_mut(long.len()), &short[..N]);
    let mut window = [0; N];
    for (out, &limb) in low.iter_mut().zip(long) {
        let carry = add_mul_limb(Cpu::Portable, &mut window, short, limb);
        *out = window[0];
        window = std::array::from_fn(|i| if i + 1 < N { window[i + 1] } else { carry });
    }
    high[..N].copy_from_slice(&window);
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
