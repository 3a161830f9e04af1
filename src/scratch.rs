//! Aligned, reusable working memory.
//!
//! The first touch of fresh memory costs many passes over it, so freed blocks wait in a capped pool.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytemuck::Pod;

use crate::error::{Error, Result};

/// The most that the pool keeps between calls. [`release_scratch`] documents it.
const KEPT_BYTES: usize = 256 << 20;
const KEPT_BLOCKS: usize = 32;
const CACHE_LINE: usize = 64;

/// Oldest first. Locked only to move blocks in and out, never while work runs.
static POOL: Mutex<Vec<Block>> = Mutex::new(Vec::new());

fn pool() -> MutexGuard<'static, Vec<Block>> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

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
    let blocks = std::mem::take(&mut *pool());
    drop(blocks);
}

struct Block {
    memory: Vec<u8>,
    /// Where the aligned part begins.
    start: usize,
    capacity: usize,
}

impl Block {
    const EMPTY: Self = Self { memory: Vec::new(), start: 0, capacity: 0 };

    /// It does not ask for huge pages. They gain 2 to 5%, and in a virtual machine that hands its free memory back to
    /// the host, their first touch can take ten times as long as the product.
    fn allocate(bytes: usize) -> Option<Self> {
        // In steps of a sixteenth at most, so that a slightly larger job can reuse the block.
        let capacity = bytes.checked_next_multiple_of(CACHE_LINE.max(1 << (bytes / 16).max(1).ilog2()))?;
        let memory = bytemuck::try_zeroed_vec::<u8>(capacity.checked_add(CACHE_LINE)?).ok()?;
        Some(Self { start: memory.as_ptr().addr().wrapping_neg() % CACHE_LINE, memory, capacity })
    }

    /// The smallest kept block that fits, unless it is so large that a long-lived user would waste it.
    fn reuse(bytes: usize) -> Option<Self> {
        let mut pool = pool();
        let fitting = pool.iter().enumerate().rev().filter(|(_, b)| b.capacity >= bytes && b.capacity / 4 <= bytes);
        let (index, _) = fitting.min_by_key(|(_, block)| block.capacity)?;
        Some(pool.remove(index))
    }

    fn keep(self) {
        if self.capacity > KEPT_BYTES {
            return;
        }
        let mut pool = pool();
        let mut kept = self.capacity + pool.iter().map(|block| block.capacity).sum::<usize>();
        while kept > KEPT_BYTES || pool.len() >= KEPT_BLOCKS {
            kept -= pool.remove(0).capacity;
        }
        if pool.try_reserve(1).is_ok() {
            pool.push(self);
        }
    }
}

/// A buffer of words, aligned to a cache line, whose first contents are arbitrary.
pub(crate) struct Scratch<W> {
    block: Block,
    bytes: usize,
    word: PhantomData<W>,
}

impl<W: Pod> Scratch<W> {
    pub fn new(len: usize) -> Result<Self> {
        let refused = || out_of_memory::<W>(len);
        let bytes = len.checked_mul(size_of::<W>()).ok_or_else(refused)?;
        let block = Block::reuse(bytes).or_else(|| Block::allocate(bytes)).or_else(|| {
            // What the pool keeps may be what is missing.
            release_scratch();
            Block::allocate(bytes)
        });
        let mut scratch = Self { block: block.ok_or_else(refused)?, bytes, word: PhantomData };
        if cfg!(debug_assertions) {
            // Out of range in every lane type, so that no test passes by reading what it never wrote.
            bytemuck::cast_slice_mut::<W, u8>(&mut scratch).fill(0xFF);
        }
        Ok(scratch)
    }
}

impl<W: Pod> Deref for Scratch<W> {
    type Target = [W];

    fn deref(&self) -> &[W] {
        bytemuck::cast_slice(&self.block.memory[self.block.start..][..self.bytes])
    }
}

impl<W: Pod> DerefMut for Scratch<W> {
    fn deref_mut(&mut self) -> &mut [W] {
        bytemuck::cast_slice_mut(&mut self.block.memory[self.block.start..][..self.bytes])
    }
}

impl<W> Drop for Scratch<W> {
    fn drop(&mut self) {
        std::mem::replace(&mut self.block, Block::EMPTY).keep();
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

/// Checks that `limbs` can be allocated, on behalf of a library that would abort if not.
#[inline]
pub(crate) fn check_room(limbs: usize) -> Result<()> {
    /// Less is not worth a second allocation.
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
    use super::*;

    #[test]
    fn buffers_are_aligned_and_of_the_length_asked() {
        for len in [0, 1, 1000, 1 << 20] {
            let scratch = Scratch::<u64>::new(len).unwrap();
            assert_eq!((scratch.len(), scratch.as_ptr().addr() % CACHE_LINE), (len, 0));
        }
    }

    #[test]
    fn impossible_sizes_are_errors() {
        for len in [usize::MAX, usize::MAX / 8, usize::MAX / 16] {
            let expected = Some(Error::OutOfMemory { bytes: len as u128 * 8 });
            assert_eq!(Scratch::<u64>::new(len).err(), expected);
            assert_eq!(zeroed::<u64>(len).err(), expected);
            assert_eq!(with_capacity::<u64>(len).err(), expected);
        }
    }

    #[test]
    fn the_pool_keeps_to_its_cap() {
        let sizes = [KEPT_BYTES / 3; 4].into_iter().chain([KEPT_BYTES + 1]).chain([100; 2 * KEPT_BLOCKS]);
        for bytes in sizes {
            Block::allocate(bytes).unwrap().keep();
            let pool = pool();
            assert!(pool.len() <= KEPT_BLOCKS && pool.iter().map(|b| b.capacity).sum::<usize>() <= KEPT_BYTES);
        }
    }
}
