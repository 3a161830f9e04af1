//! The product by its definition, for short operands.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::coefficient::{Coefficient, Operand, Ring};
use crate::error::{Error, Result};
use crate::simd::{Backend, Cpu};
use crate::threads::Threads;

/// Entries that are summed together, in the first cache.
const TILE: usize = 256;
const TASK: usize = 16 * TILE;

/// Whether sums can be kept in one word, and so in vector lanes.
fn is_narrow<T: Coefficient>(ring: Ring, a: &Operand<T>, b: &Operand<T>) -> bool {
    let terms = a.values.len().min(b.values.len());
    // An unsigned entry is below 2^bits, and a signed one can reach it.
    let needed = a.bits + b.bits + if T::SIGNED { terms.ilog2() + 2 } else { terms.next_power_of_two().ilog2() };
    matches!(ring, Ring::Wrapping) || needed <= 64
}

/// In the units of a recipe's cost, which stand for more time on a slower back end. The weights come from
/// `cargo bench --bench polynomials`.
pub(super) fn cost<T: Coefficient>(cpu: Cpu, ring: Ring, a: &Operand<T>, b: &Operand<T>, count: usize) -> u64 {
    let (short, long) = (a.values.len().min(b.values.len()) as u64, a.values.len().max(b.values.len()) as u64);
    let terms = short.saturating_mul(long.min(count as u64));
    let slowness = match cpu.backend() {
        Backend::Avx512 => 1,
        Backend::Avx2 => 2,
        Backend::Neon => 4,
        Backend::Portable => 8,
    };
    let scalar = |weight: u64, count: u64| count.saturating_mul(weight) / slowness;
    if is_narrow(ring, a, b) {
        terms.saturating_add(scalar(60, short))
    } else {
        scalar(10, terms).saturating_add(scalar(60, count as u64))
    }
}

/// Writes the entries `wanted` of a ∗ b, where neither is empty.
pub(super) fn convolve<T: Coefficient>(
    cpu: Cpu,
    ring: Ring,
    (a, b): (&Operand<T>, &Operand<T>),
    wanted: Range<usize>,
    out: &mut [T::Output],
) -> Result<()> {
    let narrow = is_narrow(ring, a, b);
    let (long, short) = if a.values.len() >= b.values.len() { (&a.values, &b.values) } else { (&b.values, &a.values) };
    let overflow = AtomicUsize::new(usize::MAX);
    Threads::for_job(out.len().saturating_mul(short.len()) / 16).chunks(out, TASK, |offset, out| {
        let first = wanted.start + offset;
        cpu.enter(
            #[inline(always)]
            || {
                if narrow && out.len() >= 8 {
                    in_lanes(ring, long, short, first, out);
                } else if let Some(index) = in_limbs(ring, long, short, first, out) {
                    overflow.fetch_min(offset + index, Ordering::Relaxed);
                }
            },
        );
    });
    match overflow.into_inner() {
        usize::MAX => Ok(()),
        index => Err(Error::Overflow { index }),
    }
}

/// Adds a multiple of `long` to a tile of sums, once for each entry of `short`.
#[inline(always)]
fn in_lanes<T: Coefficient>(ring: Ring, long: &[T], short: &[T], first: usize, out: &mut [T::Output]) {
    for (first, out) in (first..).step_by(TILE).zip(out.chunks_mut(TILE)) {
        let mut sums = crate::scratch::Aligned([0u64; TILE]);
        for (shift, factor) in short.iter().enumerate().take(first + out.len()) {
            let (sums, skip) = (&mut sums.0[shift.saturating_sub(first)..out.len()], first.saturating_sub(shift));
            for (sum, x) in sums.iter_mut().zip(long.get(skip..).unwrap_or_default()) {
                *sum = sum.wrapping_add(x.to_word().wrapping_mul(factor.to_word()));
            }
        }
        for (out, &sum) in out.iter_mut().zip(&sums.0) {
            *out = ring.entry::<T, 1>([sum]).expect("one limb fits");
        }
    }
}

/// Sums each entry in three limbs. Returns the first that overflows.
#[inline(always)]
fn in_limbs<T: Coefficient>(ring: Ring, long: &[T], short: &[T], first: usize, out: &mut [T::Output]) -> Option<usize> {
    for (k, out) in (first..).zip(out) {
        let shifts = (k + 1).saturating_sub(long.len())..short.len().min(k + 1);
        let (mut low, mut high) = (0u128, 0u64);
        for (a, b) in short[shifts.clone()].iter().zip(long[..=k - shifts.start].iter().rev()) {
            let (x, y, carry): (u64, u64, bool);
            (x, y) = (a.to_word(), b.to_word());
            let signed = i128::from(x as i64) * i128::from(y as i64);
            let (product, sign) =
                if T::SIGNED { (signed as u128, (signed >> 127) as u64) } else { (u128::from(x) * u128::from(y), 0) };
            (low, carry) = low.overflowing_add(product);
            high = high.wrapping_add(sign).wrapping_add(carry.into());
        }
        let Some(entry) = ring.entry::<T, 3>([low as u64, (low >> 64) as u64, high]) else { return Some(k - first) };
        *out = entry;
    }
    None
}
