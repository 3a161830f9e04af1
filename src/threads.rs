//! Whether a job may use the caller's rayon pool, and fork-join on it.

/// Jobs of fewer words than this finish before a worker has woken. Set by `threads` in the peers benchmark.
const THREADS_FROM: usize = 1 << 15;

/// A decision, made once for a job, to use the pool or to stay on this thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threads {
    count: usize,
}

impl Threads {
    pub const ONE: Self = Self { count: 1 };

    /// For a job that transforms about `words` words. A small job does not so much as start the pool.
    pub fn for_job(words: usize) -> Self {
        if words < THREADS_FROM { Self::ONE } else { Self { count: pool::size() } }
    }

    pub fn count(self) -> usize {
        self.count
    }

    pub fn several(self) -> bool {
        self.count > 1
    }

    /// The same threads if `worthwhile`, else one.
    pub fn only_if(self, worthwhile: bool) -> Self {
        if worthwhile { self } else { Self::ONE }
    }

    /// Runs `job` on a worker, so that each of its forks does not pay for the move.
    pub fn enter<R: Send>(self, job: impl FnOnce() -> R + Send) -> R {
        self.join(job, || ()).0
    }

    pub fn join<A: Send, B: Send>(self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        if self.several() { pool::join(a, b) } else { (a(), b()) }
    }

    /// Calls `task` on each item, with its index.
    pub fn for_each<T: Send>(self, items: &mut [T], task: impl Fn(usize, &mut T) + Sync) {
        self.chunks(items, 1, |index, item| task(index, &mut item[0]));
    }

    /// Calls `task` on each run of `size` items, with the index of its first.
    pub fn chunks<T: Send>(self, items: &mut [T], size: usize, task: impl Fn(usize, &mut [T]) + Sync) {
        self.chunks_from(0, items, size, &task);
    }

    fn chunks_from<T: Send>(
        self,
        start: usize,
        items: &mut [T],
        size: usize,
        task: &(impl Fn(usize, &mut [T]) + Sync),
    ) {
        if self.several() && items.len() > size {
            let middle = items.len().div_ceil(size) / 2 * size;
            let (low, high) = items.split_at_mut(middle);
            self.join(
                || self.chunks_from(start, low, size, task),
                || self.chunks_from(start + middle, high, size, task),
            );
        } else {
            items.chunks_mut(size).enumerate().for_each(|(i, chunk)| task(start + i * size, chunk));
        }
    }
}

#[cfg(feature = "parallel")]
mod pool {
    use std::error::Error;
    use std::sync::OnceLock;

    pub use rayon::join;

    pub fn size() -> usize {
        // Rayon panics if it cannot start its global pool on first use. Starting it here turns that into one thread.
        // The error for a pool that already runs is the one without a source.
        static STARTED: OnceLock<bool> = OnceLock::new();
        let start = || rayon::ThreadPoolBuilder::new().build_global().err().is_none_or(|e| e.source().is_none());
        let usable = rayon::current_thread_index().is_some() || *STARTED.get_or_init(start);
        if usable { rayon::current_num_threads() } else { 1 }
    }
}

#[cfg(not(feature = "parallel"))]
mod pool {
    pub fn join<A, B>(a: impl FnOnce() -> A, b: impl FnOnce() -> B) -> (A, B) {
        (a(), b())
    }

    pub fn size() -> usize {
        1
    }
}
