//! Keeps many small allocations off the workers when address space is short.
//!
//! With glibc, a worker that finds no address space for a heap of its own takes a whole page for each allocation. No check
//! of sizes foresees that, and num-bigint aborts where an allocation fails.

use std::cell::Cell;
use std::io::Read;

use super::Threads;
use crate::scratch::check_room;

/// The address space that glibc needs to make a heap.
const HEAP_LIMBS: usize = (128 << 20) / 8;

thread_local! {
    /// Whether the jobs that this thread begins must stay on it.
    pub(super) static ALONE: Cell<bool> = const { Cell::new(false) };
}

impl Threads {
    /// The same threads if each has room for a heap, and otherwise one.
    pub fn with_heaps(self) -> Self {
        self.only_if(self.several() && has_address_space(self.count.saturating_mul(HEAP_LIMBS)))
    }
}

/// Runs a job of at most `words` that builds many small numbers. All of it stays on this thread if workers lack heaps.
pub(crate) fn building_numbers<R>(words: usize, job: impl FnOnce() -> R) -> R {
    struct Release;
    impl Drop for Release {
        fn drop(&mut self) {
            ALONE.set(false);
        }
    }
    let threads = Threads::for_job(words);
    let _release = (threads.several() && !threads.with_heaps().several()).then(|| {
        ALONE.set(true);
        Release
    });
    job()
}

/// Whether any cap on address space leaves room for `limbs`.
pub(super) fn has_address_space(limbs: usize) -> bool {
    !address_space_is_capped() || check_room(limbs).is_ok()
}

/// Whether Linux reports a limit such as `ulimit -v` sets. It allocates nothing.
fn address_space_is_capped() -> bool {
    let mut text = [0; 2048];
    let len = std::fs::File::open("/proc/self/limits").and_then(|mut file| file.read(&mut text)).unwrap_or(0);
    let mut lines = text[..len].split(|&byte| byte == b'\n');
    let limit = lines.find_map(|line| line.strip_prefix(b"Max address space"));
    limit.is_some_and(|limit| !limit.trim_ascii_start().starts_with(b"unlimited"))
}
