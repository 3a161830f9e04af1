//! The product by its definition, for short operands.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use bytemuck::cast_slice;

use super::coefficient::{Coefficient, Entry};
use super::domain::Domain;
use super::operand::Operand;
use crate::dot::DotSum;
use crate::error::{Error, Result};
use crate::scratch::Aligned;
use crate::simd::{Backend, Cpu};
use crate::threads::Threads;

/// Entries that are summed together, in the first cache.
const TILE: usize = 256;
const TASK: usize = 16 * TILE;

/// What it takes to hold a sum of products.
#[derive(Clone, Copy, PartialEq)]
enum Sums {
    /// One vector lane.
    Word,
    /// Two lanes, for the halves of products that fit in one.
    Halves,
    /// Three scalar limbs.
    Limbs,
}

impl Sums {
    fn new<T: Coefficient>(domain: Domain, a: &Operand<T>, b: &Operand<T>) -> Self {
        // An unsigned entry is below 2^bits. A signed one can reach it, and needs its sign.
        let product = a.bits + b.bits + if T::SIGNED { 2 } else { 0 };
        let terms = a.values.len().min(b.values.len()).next_power_of_two().ilog2();
        match domain {
            Domain::Wrapping => Self::Word,
            _ if product + terms <= 64 => Self::Word,
            _ if product <= 64 && terms < 32 => Self::Halves,
            _ => Self::Limbs,
        }
    }
}

/// In the units of a recipe's cost, which stand for more time on a slower back end. The weights come from
/// `cargo bench --bench polynomials`.
pub(super) fn cost<T: Coefficient>(cpu: Cpu, domain: Domain, a: &Operand<T>, b: &Operand<T>, count: usize) -> u64 {
    let (short, long) = (a.values.len().min(b.values.len()) as u64, a.values.len().max(b.values.len()) as u64);
    let terms = short.saturating_mul(long.min(count as u64));
    let slowness = match cpu.backend() {
        Backend::Avx512 => 1,
        Backend::Avx2 => 2,
        Backend::Neon => 4,
        Backend::Portable => 8,
    };
    let scalar = |weight: u64, times: u64| times.saturating_mul(weight) / slowness;
    let sums = match Sums::new(domain, a, b) {
        Sums::Word => terms.saturating_add(scalar(60, short)),
        Sums::Halves => terms.saturating_mul(2).saturating_add(scalar(100, short)),
        Sums::Limbs => scalar(6, terms).saturating_add(scalar(40, count as u64)),
    };
    sums.saturating_add(if let Domain::Modulo(_) = domain { scalar(16, count as u64) } else { 0 })
}

/// Writes the entries `wanted` of a ∗ b, where neither is empty.
pub(super) fn convolve<T: Coefficient, O: Entry>(
    cpu: Cpu,
    domain: Domain,
    (a, b): (&Operand<T>, &Operand<T>),
    wanted: Range<usize>,
    out: &mut [O],
) -> Result<()> {
    let sums = if out.len() < 8 { Sums::Limbs } else { Sums::new(domain, a, b) };
    let sums = if sums == Sums::Halves && O::SIGNED && size_of::<O>() == 8 { Sums::Limbs } else { sums };
    let (long, short) = if a.values.len() >= b.values.len() { (&a.values, &b.values) } else { (&b.values, &a.values) };
    let overflow = AtomicUsize::new(usize::MAX);
    Threads::for_job(out.len().saturating_mul(short.len()) / 16).chunks(out, TASK, |offset, out| {
        let first = wanted.start + offset;
        cpu.enter(
            #[inline(always)]
            || match sums {
                Sums::Word => in_lanes::<T, O, false>(domain, long, short, first, out),
                Sums::Halves => in_lanes::<T, O, true>(domain, long, short, first, out),
                Sums::Limbs => {
                    if let Some(index) = in_limbs(domain, long, short, first, out) {
                        overflow.fetch_min(offset + index, Ordering::Relaxed);
                    }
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
fn in_lanes<T: Coefficient, O: Entry, const HALVES: bool>(
    domain: Domain,
    long: &[T],
    short: &[T],
    first: usize,
    out: &mut [O],
) {
    for (first, out) in (first..).step_by(TILE).zip(out.chunks_mut(TILE)) {
        let (lows, highs) = (&mut Aligned([0u64; TILE]).0, &mut Aligned([0u64; TILE]).0);
        for (shift, factor) in short.iter().enumerate().take(first + out.len()) {
            let (reached, skip) = (shift.saturating_sub(first)..out.len(), first.saturating_sub(shift));
            let sums = lows[reached.clone()].iter_mut().zip(&mut highs[reached]);
            for ((low, high), x) in sums.zip(long.get(skip..).unwrap_or_default()) {
                let product = x.to_word().wrapping_mul(factor.to_word());
                *low = low.wrapping_add(if HALVES { product & 0xFFFF_FFFF } else { product });
                if HALVES {
                    *high = high.wrapping_add(if T::SIGNED { (product as i64 >> 32) as u64 } else { product >> 32 });
                }
            }
        }
        for ((out, &low), &high) in out.iter_mut().zip(&*lows).zip(&*highs) {
            let sum = (i128::from(high as i64) << 32) + i128::from(low);
            let entry = if HALVES {
                domain.entry::<O, 2>([sum as u64, (sum >> 64) as u64])
            } else {
                domain.entry::<O, 1>([low])
            };
            *out = entry.expect("two limbs fit");
        }
    }
}

/// Sums each entry in three limbs. Returns the first that overflows.
#[inline(always)]
fn in_limbs<T: Coefficient, O: Entry>(
    domain: Domain,
    long: &[T],
    short: &[T],
    first: usize,
    out: &mut [O],
) -> Option<usize> {
    for (k, out) in (first..).zip(out) {
        let mut sum = DotSum::default();
        if T::SIGNED {
            sum.add_coefficient::<i64>(cast_slice(short), cast_slice(long), k);
        } else if size_of::<T>() == 8 {
            sum.add_coefficient::<u64>(cast_slice(short), cast_slice(long), k);
        } else {
            sum.add_coefficient::<u32>(cast_slice(short), cast_slice(long), k);
        }
        let Some(entry) = domain.entry::<O, 3>(sum.0) else { return Some(k - first) };
        *out = entry;
    }
    None
}
