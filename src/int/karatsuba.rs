//! Karatsuba's product, in its subtractive form, so that no factor outgrows a half:
//!
//! (a₀ + a₁B)(b₀ + b₁B) = a₀b₀ + (a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁))·B + a₁b₁·B².

use super::schoolbook;
use super::thresholds::karatsuba_from;
use crate::error::Result;
use crate::limbs::{abs_diff, add_assign, sub_assign};
use crate::scratch::Scratch;
use crate::simd::Cpu;

/// out = long · short, where `short` is no longer, and not empty.
pub(super) fn mul(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64]) -> Result<()> {
    if short.len() < karatsuba_from(cpu) {
        schoolbook::mul(cpu, out, long, short);
    } else {
        recurse(cpu, out, long, short, &mut Scratch::new(scratch_len(long.len(), short.len()))?);
    }
    Ok(())
}

/// A split of n limbs keeps 2⌈n/2⌉ + 1 and hands on ⌈n/2⌉. A skewed product keeps less than a split of twice its short
/// operand does.
pub(crate) fn scratch_len(long: usize, short: usize) -> usize {
    2 * long.min(2 * short) + 4 * usize::BITS as usize
}

fn recurse(cpu: Cpu, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let half = a.len().div_ceil(2);
    if b.len() < karatsuba_from(cpu) {
        return schoolbook::mul(cpu, out, a, b);
    }
    if b.len() <= half {
        return in_pieces(cpu, out, a, b, scratch);
    }
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (middle, scratch) = scratch.split_at_mut(2 * half + 1);

    // The differences borrow the product's place until it is needed.
    let (a_difference, b_difference) = out[..2 * half].split_at_mut(half);
    let negative = abs_diff(a_difference, a0, a1) != abs_diff(b_difference, b0, b1);
    recurse(cpu, &mut middle[..2 * half], a_difference, b_difference, scratch);
    let (low, high) = out.split_at_mut(2 * half);
    recurse(cpu, low, a0, b0, scratch);
    recurse(cpu, high, a1, b1, scratch);

    // Modulo the room of `middle`, which the true value fits.
    middle[2 * half] = 0;
    if negative {
        add_assign(middle, low);
        add_assign(middle, high);
    } else {
        sub_assign(middle, low);
        sub_assign(middle, high);
        crate::limbs::negate(middle);
    }
    let room = middle.len().min(out.len() - half);
    add_assign(&mut out[half..], &middle[..room]);
}

/// A skewed product, as a row of balanced ones.
fn in_pieces(cpu: Cpu, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
    let (overlap, scratch) = scratch.split_at_mut(short.len());
    overlap.fill(0);
    for (start, piece) in (0..).step_by(short.len()).zip(long.chunks(short.len())) {
        let product = &mut out[start..][..piece.len() + short.len()];
        recurse(cpu, product, piece, short, scratch);
        add_assign(product, overlap);
        overlap.copy_from_slice(&product[piece.len()..]);
    }
}
