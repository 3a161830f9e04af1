//! Aligned, reusable working memory.
//!
//! The first touch of fresh memory costs many passes over it, so freed blocks wait in a capped pool.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

use crate::error::{Error, Result};
use crate::fork::ForkSafeMutex;

/// The most that the pool keeps between calls. [`release_scratch`] documents it.
const KEPT_BYTES: usize = 256 << 20;
const KEPT_BLOCKS: usize = 32;
const CACHE_LINE: usize = 64;
const PAGE: usize = 4096;

/// The kept blocks, oldest first. It is locked only to move blocks in and out, never while work runs.
static POOL: ForkSafeMutex<Vec<Block>> = ForkSafeMutex::new(Vec::new());

/// Returns to the system the working memory that is kept between calls.
///
/// The process keeps at most 256 MiB of it, shared by all threads, because reused memory is much faster than fresh.
/// Memory that a running call or a prepared operand holds is not affected. Nor are the tables of roots of unity,
/// which take at most 8 MiB.
///
/// ```
/// let product = proth::convolve::modular(&[7u32; 5000], &[9; 5000], 1_000_000_007)?;
/// proth::release_scratch();
/// assert_eq!(product[1], 126);
/// # Ok::<(), proth::Error>(())
/// ```
pub fn release_scratch() {
    let blocks = POOL.lock().map(|mut pool| std::mem::take(&mut *pool));
    drop(blocks);
}

#[derive(Default)]
struct Block(Vec<u8>);

impl Block {
    /// Allocates at least `bytes`, without asking for huge pages. Those gain 2 to 5%, and in a virtual machine that
    /// hands its free memory back to the host, their first touch can take ten times as long as the product.
    fn allocate(bytes: usize) -> Option<Self> {
        // Sizes are rounded up by a sixteenth at most, so that a slightly larger job can reuse the block.
        let capacity = bytes.checked_next_multiple_of(CACHE_LINE.max(1 << (bytes / 16).max(1).ilog2()))?;
        bytemuck::try_zeroed_vec(capacity).ok().map(Self)
    }

    /// The smallest kept block that fits, unless it is so large that a long-lived user would waste it.
    fn reuse(bytes: usize) -> Option<Self> {
        let mut pool = POOL.lock()?;
        let fitting = pool.iter().enumerate().rev().filter(|(_, b)| b.0.len() >= bytes && b.0.len() / 4 <= bytes);
        let (index, _) = fitting.min_by_key(|(_, block)| block.0.len())?;
        Some(pool.remove(index))
    }

    /// Puts the block in the pool, and frees the oldest ones to make room.
    fn keep(self) {
        if self.0.len() > KEPT_BYTES {
            return;
        }
        let Some(mut pool) = POOL.lock() else { return };
        let mut kept = self.0.len() + pool.iter().map(|block| block.0.len()).sum::<usize>();
        while kept > KEPT_BYTES || pool.len() >= KEPT_BLOCKS {
            kept -= pool.remove(0).0.len();
        }
        if pool.try_reserve(1).is_ok() {
            pool.push(self);
        }
    }
}

/// A buffer of words, aligned to a cache line, whose first contents are arbitrary.
pub(crate) struct Scratch<W> {
    block: Block,
    /// Where it begins in the block's memory.
    start: usize,
    bytes: usize,
    word: PhantomData<W>,
}

impl<W: Pod> Scratch<W> {
    pub fn new(len: usize) -> Result<Self> {
        Self::at(len, 0, CACHE_LINE)
    }

    /// Begins in the middle of a page. Large vectors begin near the start of one, and a loop that loads and stores at
    /// like places in their pages runs a tenth slower, as the CPU takes them for one address.
    pub fn mid_page(len: usize) -> Result<Self> {
        Self::at(len, PAGE / 2, PAGE)
    }

    /// Begins at an address that is `offset` modulo `period`.
    fn at(len: usize, offset: usize, period: usize) -> Result<Self> {
        let refused = || out_of_memory::<W>(len);
        let room = len.checked_mul(size_of::<W>()).and_then(|bytes| bytes.checked_add(period)).ok_or_else(refused)?;
        let block = Block::reuse(room).or_else(|| Block::allocate(room)).or_else(|| {
            // What the pool keeps may be what is missing.
            release_scratch();
            Block::allocate(room)
        });
        let block = block.ok_or_else(refused)?;
        let start = offset.wrapping_sub(block.0.as_ptr().addr()) & (period - 1);
        let mut scratch = Self { block, start, bytes: room - period, word: PhantomData };
        if cfg!(debug_assertions) {
            // These bytes are out of range in every lane type, so that no test passes by reading what it never wrote.
            bytemuck::cast_slice_mut::<W, u8>(&mut scratch).fill(0xFF);
        }
        Ok(scratch)
    }
}

impl<W: Pod> Deref for Scratch<W> {
    type Target = [W];

    fn deref(&self) -> &[W] {
        bytemuck::cast_slice(&self.block.0[self.start..][..self.bytes])
    }
}

impl<W: Pod> DerefMut for Scratch<W> {
    fn deref_mut(&mut self) -> &mut [W] {
        bytemuck::cast_slice_mut(&mut self.block.0[self.start..][..self.bytes])
    }
}

impl<W> Drop for Scratch<W> {
    fn drop(&mut self) {
        std::mem::take(&mut self.block).keep();
    }
}

/// A small array on the stack, aligned like a [`Scratch`].
#[repr(align(64))]
pub(crate) struct Aligned<T>(pub T);

fn out_of_memory<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: len as u128 * size_of::<T>() as u128 }
}

/// `len` zeros, or an error where `vec!` would abort.
pub(crate) fn zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>> {
    bytemuck::try_zeroed_vec(len).map_err(|()| out_of_memory::<T>(len))
}

/// An empty vector with room for `len` items, or an error where `Vec::with_capacity` would abort.
pub(crate) fn with_capacity<T>(len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(len).map_err(|_| out_of_memory::<T>(len))?;
    Ok(items)
}

/// What an allocator adds to each number, at most.
pub(crate) const ALLOCATOR_LIMBS: usize = 3;

/// Checks that `limbs` can be allocated, on behalf of a library that would abort if not.
#[inline]
pub(crate) fn check_room(limbs: usize) -> Result<()> {
    /// Fewer limbs than this are not worth a trial allocation.
    const CHECKED_FROM: usize = 1 << 12;
    if limbs >= CHECKED_FROM {
        drop(std::hint::black_box(with_capacity::<u64>(limbs)?));
    }
    Ok(())
}

/// The items in a vector, or an error where `collect` would abort.
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = with_capacity(items.len())?;
    all.extend(items);
    Ok(all)
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    #[test]
    fn buffers_are_aligned_and_of_the_length_asked() {
        for len in [0, 1, 1000, 1 << 20] {
            let scratch = Scratch::<u64>::new(len).unwrap();
            assert_eq!((scratch.len(), scratch.as_ptr().addr() % CACHE_LINE), (len, 0));
            let scratch = Scratch::<u32>::mid_page(len).unwrap();
            assert_eq!((scratch.len(), scratch.as_ptr().addr() % PAGE), (len, PAGE / 2));
        }
    }

    #[test]
    fn impossible_sizes_are_errors() {
        for len in [usize::MAX, usize::MAX / 8, usize::MAX / 16] {
            let expected = Some(Error::OutOfMemory { bytes: len as u128 * 8 });
            // The optimiser would drop an allocation that is never used, and its failure with it.
            assert_eq!(black_box(Scratch::<u64>::new(len)).err(), expected);
            assert_eq!(black_box(zeroed::<u64>(len)).err(), expected);
            assert_eq!(black_box(with_capacity::<u64>(len)).err(), expected);
        }
    }

    #[test]
    fn the_pool_keeps_to_its_cap() {
        let sizes = [KEPT_BYTES / 3; 4].into_iter().chain([KEPT_BYTES + 1]).chain([100; 2 * KEPT_BLOCKS]);
        for bytes in sizes {
            Block::allocate(bytes).unwrap().keep();
            let pool = POOL.lock().unwrap();
            assert!(pool.len() <= KEPT_BLOCKS && pool.iter().map(|b| b.0.len()).sum::<usize>() <= KEPT_BYTES);
        }
    }
}
