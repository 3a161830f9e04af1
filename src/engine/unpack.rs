//! Unpacking: from the digits of the coefficients to the caller's result.

use std::ops::Range;

use crate::crt::Digits;
use crate::error::Result;
use crate::threads::Threads;

/// Turns coefficients into the items of a result. Runs of them may be unpacked at once, on several threads.
pub(crate) trait Unpack<W>: Sync {
    type Item: Send;
    /// What a run passes on to those after it.
    type Carry: Default + Send;

    /// How many items the first `count` coefficients finish. It is additive over multiples of 16.
    fn items(&self, count: usize) -> usize {
        count
    }

    /// Writes the items of the next coefficients of a run, or as many as `out` has room for.
    fn put(&self, digits: Digits<W>, out: &mut [Self::Item], carry: &mut Self::Carry);

    /// Joins two neighbouring runs that were unpacked apart, given the items of the later.
    fn join(&self, _earlier: Self::Carry, _items: &mut [Self::Item], later: Self::Carry) -> Self::Carry {
        later
    }
}

/// Takes the items of `count` coefficients off the front of `out`.
pub(super) fn take<'a, W, U: Unpack<W>>(unpack: &U, out: &mut &'a mut [U::Item], count: usize) -> &'a mut [U::Item] {
    out.split_off_mut(..unpack.items(count).min(out.len())).unwrap_or_default()
}

/// Covers `range` with runs of `size` coefficients, a multiple of 16, and joins what `run` makes of each.
pub(super) fn in_runs<W, U: Unpack<W>>(
    unpack: &U,
    range: Range<usize>,
    size: usize,
    mut out: &mut [U::Item],
    threads: Threads,
    run: &(impl Fn(Range<usize>, &mut [U::Item]) -> Result<U::Carry> + Sync),
) -> Result<U::Carry> {
    if range.len() <= size {
        return run(range, out);
    }
    let count = range.len().div_ceil(size) / 2 * size;
    let (middle, first) = (range.start + count, take(unpack, &mut out, count));
    let (earlier, later) = threads.join(
        || in_runs(unpack, range.start..middle, size, first, threads, run),
        || in_runs(unpack, middle..range.end, size, out, threads, run),
    );
    Ok(unpack.join(earlier?, out, later?))
}
