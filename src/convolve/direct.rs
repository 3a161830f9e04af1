//! The product by its definition, for short operands: in vector lanes if the sums can be made to fit them, and otherwise in
//! three limbs.

use std::sync::Mutex;

use bytemuck::cast_slice;

use super::coefficient::{Coefficient, Entry};
use super::domain::Domain;
use super::in_lanes::Layout;
use super::operand::Operand;
use super::thresholds::{DIRECT_TASK, LIMB_ENTRY_COST, LIMB_TERM_COST, SPARSE_FROM, scalar_cost};
use crate::dot::DotSum;
use crate::error::{Error, Result};
use crate::simd::Cpu;
use crate::threads::Threads;

/// The cheapest direct way to some entries of a product of two operands, neither empty.
pub(super) struct Direct<'a, T: Coefficient> {
    cpu: Cpu,
    domain: Domain,
    long: &'a [T],
    short: &'a [T],
    layout: Option<Layout>,
    /// In the units of a recipe's cost.
    pub cost: u64,
}

impl<'a, T: Coefficient> Direct<'a, T> {
    /// For `count` consecutive entries.
    #[inline]
    pub fn new(cpu: Cpu, domain: Domain, (a, b): (&'a Operand<T>, &'a Operand<T>), count: usize) -> Self {
        let (long, short) = if a.values.len() >= b.values.len() { (a, b) } else { (b, a) };
        let (long_len, short_len) = (long.values.len(), short.values.len());
        // The kernel of an image is mostly zeros in the flat layout, and lanes skip those.
        let taps = if short_len >= SPARSE_FROM && short_len <= long_len / 2 { short.nonzero(cpu) } else { short_len };
        let terms = (short_len as u64).saturating_mul(long_len.min(count) as u64);
        let cost =
            scalar_cost(cpu, terms.saturating_mul(LIMB_TERM_COST).saturating_add(LIMB_ENTRY_COST * count as u64));
        let in_limbs = Self { cpu, domain, long: &long.values, short: &short.values, layout: None, cost };
        let Some(layout) = Layout::new(domain, long, short, taps) else { return in_limbs };
        let cost = layout.cost(cpu, (long_len, short_len), taps, count);
        if cost < in_limbs.cost { Self { layout: Some(layout), cost, ..in_limbs } } else { in_limbs }
    }

    /// Writes the entries from `first` on.
    #[inline]
    pub fn run<O: Entry>(&self, first: usize, out: &mut [O]) -> Result<()> {
        let Self { cpu, domain, long, short, .. } = *self;
        // A task is long enough to repay the reading of the entries that lie before its own.
        let size = DIRECT_TASK.max(4 * short.len()).next_multiple_of(64);
        let threads = Threads::for_job(usize::try_from(self.cost / 32).unwrap_or(usize::MAX));
        match self.layout {
            Some(layout) => layout.with_taps(cpu, domain, (long, short), size.min(out.len()), |sums| {
                in_tasks(threads, out, size, |offset, out| sums.write(first + offset, out))
            }),
            None => in_tasks(threads, out, DIRECT_TASK, |offset, out| {
                cpu.enter(
                    #[inline(always)]
                    || in_limbs(domain, long, short, first + offset, out),
                )
            }),
        }
    }
}

/// Calls `task` on each run of `size` entries, with the index of its first. Returns the error of the earliest run that
/// has one, with an overflow counted from the start of `out`.
#[inline]
fn in_tasks<O: Entry>(
    threads: Threads,
    out: &mut [O],
    size: usize,
    task: impl Fn(usize, &mut [O]) -> Result<()> + Sync,
) -> Result<()> {
    if out.len() <= size {
        return task(0, out);
    }
    let earliest = Mutex::new((usize::MAX, Ok(())));
    threads.chunks(out, size, |offset, out| {
        if let Err(error) = task(offset, out)
            && let Ok(mut earliest) = earliest.lock()
            && offset < earliest.0
        {
            *earliest = (offset, Err(after_entries(offset, error)));
        }
    });
    earliest.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner).1
}

/// The error of a run of entries, as that of a longer run in which `count` entries come before it.
pub(super) fn after_entries(count: usize, error: Error) -> Error {
    if let Error::Overflow { index } = error { Error::Overflow { index: count + index } } else { error }
}

#[inline(always)]
fn in_limbs<T: Coefficient, O: Entry>(
    domain: Domain,
    long: &[T],
    short: &[T],
    first: usize,
    out: &mut [O],
) -> Result<()> {
    for (index, out) in out.iter_mut().enumerate() {
        let (mut sum, k) = (DotSum::default(), first + index);
        if T::SIGNED {
            sum.add_coefficient::<i64>(cast_slice(short), cast_slice(long), k);
        } else if size_of::<T>() == 8 {
            sum.add_coefficient::<u64>(cast_slice(short), cast_slice(long), k);
        } else {
            sum.add_coefficient::<u32>(cast_slice(short), cast_slice(long), k);
        }
        *out = match domain {
            Domain::Modulo(modulus) => O::from_low_bits(sum.reduce(modulus).into()),
            _ => match domain.entry(sum.0) {
                Some(entry) => entry,
                None => return Err(Error::Overflow { index }),
            },
        };
    }
    Ok(())
}
