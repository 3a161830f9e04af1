//! What every command runs with: a memory budget, a console and threads.

use proth::Backend;

use crate::args::Common;
use crate::console::Console;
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
        let console = Console::new(options.verbose, options.quiet, &memory);
        let threads = start_threads(options.threads, &memory)?;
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
fn start_threads(wanted: Option<usize>, memory: &Memory) -> Result<usize> {
    let from_environment = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok().filter(|&threads| threads > 0);
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let wanted = wanted.or_else(from_environment).unwrap_or_else(cores).min(crate::limits::THREADS as usize);
    let threads = 1 + memory.admit_threads(wanted - 1);
    match rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global() {
        Ok(()) => Ok(threads),
        Err(error) => Err(Failure::Data(format!("cannot start {threads} threads: {error}; try --threads 1"))),
    }
}

#[cfg(not(feature = "parallel"))]
fn start_threads(_wanted: Option<usize>, _memory: &Memory) -> Result<usize> {
    Ok(1)
}
