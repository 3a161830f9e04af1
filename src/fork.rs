//! Tells a process from the children that it forks.
//!
//! A forked child has a copy of all memory, but only the thread that called `fork`. It must therefore never wait for a
//! lock or a worker that belongs to its parent.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

/// The process that first used some shared state.
pub(crate) struct Owner {
    /// 0 until the state is claimed.
    process: AtomicU32,
}

impl Owner {
    pub const fn new() -> Self {
        Self { process: AtomicU32::new(0) }
    }

    /// Makes this process the owner if there is none yet, and returns whether this call did so.
    #[inline]
    pub fn claim(&self) -> bool {
        self.process.load(Ordering::Acquire) == 0
            && self.process.compare_exchange(0, process_id(), Ordering::AcqRel, Ordering::Acquire).is_ok()
    }

    /// Whether this process claimed the state, and did not inherit it. It costs a system call.
    pub fn is_this_process(&self) -> bool {
        self.process.load(Ordering::Acquire) == process_id()
    }
}

/// A mutex for a `static`. A forked child never waits for it, since the thread that holds it may not exist there.
pub(crate) struct ForkSafeMutex<T> {
    owner: Owner,
    value: Mutex<T>,
}

impl<T> ForkSafeMutex<T> {
    pub const fn new(value: T) -> Self {
        Self { owner: Owner::new(), value: Mutex::new(value) }
    }

    /// Takes the lock, whether or not it is poisoned. In a forked child it returns `None` if the lock is busy.
    pub fn lock(&self) -> Option<MutexGuard<'_, T>> {
        self.owner.claim();
        match self.value.try_lock() {
            Ok(guard) => Some(guard),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => {
                self.owner.is_this_process().then(|| self.value.lock().unwrap_or_else(PoisonError::into_inner))
            }
        }
    }
}

/// Only Unix forks, and on WebAssembly `process::id` panics.
fn process_id() -> u32 {
    if cfg!(unix) { std::process::id() } else { 1 }
}
