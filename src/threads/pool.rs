//! The choice of a pool: the one that the caller is in, or else the library's own, or else rayon's global pool.

pub use super::own_pool::set_size;
use super::{global_pool, own_pool};
use crate::fork::Owner;

thread_local! {
    /// The process in which this worker first ran a job. If the worker itself forks, the child lacks the others.
    static WORKER_HOME: Owner = const { Owner::new() };
}

/// The threads of the pool that a job would use, or 1 if there is none that can work.
pub fn size() -> usize {
    if rayon::current_thread_index().is_some() {
        let at_home = WORKER_HOME.with(|home| home.claim() || home.is_this_process());
        if at_home { rayon::current_num_threads() } else { 1 }
    } else if own_pool::is_wanted() {
        own_pool::get().map_or(1, |pool| pool.current_num_threads())
    } else if global_pool::works() {
        rayon::current_num_threads()
    } else {
        1
    }
}

pub fn join<A: Send, B: Send>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut a, mut b, mut results) = (Some(a), Some(b), (None, None));
    join_erased(&mut || results.0 = a.take().map(|a| a()), &mut || results.1 = b.take().map(|b| b()));
    results.0.zip(results.1).expect("each task runs once")
}

/// This is not generic, so that rayon's machinery is compiled once. It chooses the pool again, since another thread may
/// have changed the setting after the job began.
fn join_erased(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
    if rayon::current_thread_index().is_some() || (!own_pool::is_wanted() && global_pool::works()) {
        rayon::join(a, b);
    } else if let Some(pool) = own_pool::get() {
        pool.join(a, b);
    } else {
        a();
        b();
    }
}
