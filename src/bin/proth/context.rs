//! What every command runs with: a memory budget, a console and threads.

use proth::Backend;

use crate::args::Common;
use crate::console::{Console, Verbosity};
use crate::failure::{Failure, Result};
use crate::memory::Memory;

pub struct Context {
    pub memory: Memory,
    pub console: Console,
    pub backend: Backend,
    pub threads: usize,
}

impl Context {
    pub fn new(options: &Common) -> Result<Self> {
        let backend = Backend::current().map_err(|error| Failure::Usage(format!("PROTH_BACKEND: {error}")))?;
        let memory = Memory::new(options.max_memory);
        let console = Console::new(match (options.quiet, options.verbose) {
            (true, _) => Verbosity::Quiet,
            (_, true) => Verbosity::Verbose,
            _ => Verbosity::Normal,
        });
        let threads = start_threads(options.threads)?;
        if let Some(wanted) = options.threads.filter(|&wanted| wanted > threads) {
            let why =
                if cfg!(feature = "parallel") { "ulimit leaves no room for more" } else { "this build has no more" };
            console.note(format_args!("using {threads} of the {wanted} threads asked for: {why}"));
        }
        console.detail(format_args!("back end: {backend}\nthreads: {threads}"));
        Ok(Context { memory, console, backend, threads })
    }
}

/// Starts the pool here, where a failure is an error. On first use it would be a panic.
#[cfg(feature = "parallel")]
fn start_threads(wanted: Option<usize>) -> Result<usize> {
    let from_environment = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok().filter(|&threads| threads > 0);
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let wanted = wanted.or_else(from_environment).unwrap_or_else(cores).min(crate::limits::THREADS as usize);
    let threads = 1 + crate::memory::admit_threads(wanted - 1);
    match rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global() {
        // Once every thread has run, the system's figures include what they take.
        Ok(()) => Ok(rayon::broadcast(|_| ()).len()),
        Err(error) => Err(Failure::Data(format!("cannot start {threads} threads: {error}; try --threads 1"))),
    }
}

#[cfg(not(feature = "parallel"))]
fn start_threads(_wanted: Option<usize>) -> Result<usize> {
    Ok(1)
}
