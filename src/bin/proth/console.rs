//! Everything that goes to standard error: notes, warnings, `--verbose` and progress.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::memory;

/// Work shorter than this shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

pub struct Console {
    verbosity: Verbosity,
    /// The notes and warnings so far. A table that is read for two columns would give each of them twice.
    told: RefCell<HashSet<String>>,
    progress: Arc<Mutex<Progress>>,
}

#[derive(Default)]
struct Progress {
    /// What is being done, and since when we have been busy.
    activity: Option<(String, Instant)>,
    spinner: Option<ProgressBar>,
}

impl Console {
    pub fn new(verbosity: Verbosity) -> Self {
        let progress = Arc::new(Mutex::new(Progress::default()));
        if verbosity != Verbosity::Quiet && std::io::stderr().is_terminal() && memory::admit_threads(1) == 1 {
            let watched = Arc::downgrade(&progress);
            // The job can do without this thread, so failing to start it is no error.
            let _ = std::thread::Builder::new().spawn(move || {
                while let Some(progress) = watched.upgrade() {
                    progress.lock().unwrap_or_else(PoisonError::into_inner).draw();
                    std::thread::sleep(TICK);
                }
            });
        }
        Console { verbosity, told: RefCell::default(), progress }
    }

    /// Tells of something done that the user very likely wants, such as skipping a header.
    pub fn note(&self, message: impl Display) {
        if self.verbosity != Verbosity::Quiet {
            self.tell(format!("note: {message}"));
        }
    }

    /// Tells of something that may make the result differ from what the user meant.
    pub fn warn(&self, message: impl Display) {
        self.tell(format!("warning: {message}"));
    }

    pub fn detail(&self, message: impl Display) {
        if self.verbosity == Verbosity::Verbose {
            self.print(message);
        }
    }

    /// Runs one stage of the job under its name, and times it.
    pub fn stage<T, E>(&self, name: &str, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        self.show(name);
        let start = Instant::now();
        let result = work()?;
        self.detail(format_args!("{name}: {}", duration(start.elapsed().as_secs_f64())));
        Ok(result)
    }

    /// A stage that calls the library, which can say what it did.
    pub fn compute<T, E>(&self, name: &str, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if self.verbosity != Verbosity::Verbose {
            return self.stage(name, work);
        }
        self.stage(name, || {
            let (result, report) = proth::Report::record(work);
            // The run has named its back end and threads already.
            let is_news = |line: &&str| !line.starts_with("back end") && !line.starts_with("threads");
            report.to_string().lines().filter(is_news).for_each(|line| self.detail(line));
            result
        })
    }

    /// Names the current activity, for the spinner.
    pub fn show(&self, name: &str) {
        let mut progress = self.lock();
        let since = progress.activity.take().map_or_else(Instant::now, |(_, since)| since);
        progress.activity = Some((name.to_owned(), since));
    }

    /// Leaves the terminal to others until the next activity.
    pub fn hide(&self) {
        let mut progress = self.lock();
        progress.activity = None;
        progress.clear();
    }

    fn tell(&self, message: String) {
        if self.told.borrow_mut().insert(message.clone()) {
            self.print(message);
        }
    }

    fn print(&self, message: impl Display) {
        let mut progress = self.lock();
        progress.clear();
        print(message);
    }

    fn lock(&self) -> std::sync::MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.hide();
    }
}

impl Progress {
    fn draw(&mut self) {
        if let Some((name, since)) = &self.activity
            && since.elapsed() >= PATIENCE
        {
            let spinner = self.spinner.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{spinner} {wide_msg}");
                ProgressBar::new_spinner().with_style(style.expect("the template is valid"))
            });
            spinner.set_message(format!("{name} ({} s)", since.elapsed().as_secs()));
            spinner.tick();
        }
    }

    fn clear(&mut self) {
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
        }
    }
}

/// Like `eprintln!`, which would panic on a closed standard error.
pub fn print(message: impl Display) {
    let _ = std::io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// A time to three significant digits.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| seconds >= scale * 0.9995).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$} {unit}")
}
