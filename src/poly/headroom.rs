//! Keeps a long run of small allocations by num-bigint, which aborts where one fails, within the memory that is left.

use crate::error::Result;
use crate::scratch::check_room;
use crate::threads::Threads;

/// What an allocator adds to each number, at most.
pub(super) const ALLOCATOR_LIMBS: usize = 3;
/// How many limbs may be taken between two checks.
const STRIDE: usize = 1 << 12;
/// What a check asks for beyond the need. An allocator grows its heap by far more than a small request.
const MARGIN: usize = 16 * STRIDE;

/// The threads that may build many small numbers side by side. With glibc, a worker that finds no address space for a heap
/// of its own takes a whole page for each number, which no check of sizes foresees.
pub(super) fn threads_with_heaps(threads: Threads) -> Threads {
    const HEAP_LIMBS: usize = (128 << 20) / 8;
    threads.only_if(threads.several() && check_room(threads.count().saturating_mul(HEAP_LIMBS)).is_ok())
}

/// The limbs that may still be taken before the next check.
pub(super) struct Headroom(usize);

impl Headroom {
    pub fn new() -> Self {
        Self(STRIDE)
    }

    /// Counts an allocation of `limbs`, and fails if memory is about to run out.
    #[inline]
    pub fn take(&mut self, limbs: usize) -> Result<()> {
        self.0 = match self.0.checked_sub(limbs) {
            Some(left) => left,
            None => check_room(limbs + MARGIN).map(|()| STRIDE)?,
        };
        Ok(())
    }
}
