//! Where the result goes: standard output, or a file that is replaced only once the result is whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::console::Console;
use crate::failure::{Failure, Result, cause, shorten};

const BUFFER: usize = 1 << 16;

pub type Out<'a> = BufWriter<&'a mut dyn Write>;

pub enum Destination {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// Checks now that `path` can be written, so that no long job ends in that discovery.
    pub fn new(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else { return Ok(Destination::Stdout) };
        let is_descriptor =
            ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|root| path.starts_with(root));
        if is_descriptor || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            return Ok(Destination::Stream(path.to_owned()));
        }
        let check = || {
            let target = follow_links(path);
            match OpenOptions::new().write(true).open(&target) {
                Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
                _ => temporary_beside(&target).map(|_| Destination::File(target)),
            }
        };
        check().map_err(|error| cannot_write(&path.to_string_lossy(), &error))
    }

    pub fn write(&self, console: &Console, content: impl FnOnce(&mut Out) -> io::Result<()>) -> Result<()> {
        let send = |sink: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(BUFFER, sink);
            content(&mut out).and_then(|()| out.flush())
        };
        let written = console.stage("writing the result", || match self {
            Destination::Stdout => send(&mut Shared { sink: io::stdout().lock(), console }),
            Destination::Stream(path) => {
                send(&mut Shared { sink: OpenOptions::new().append(true).open(path)?, console })
            }
            Destination::File(path) => replace(path, send),
        });
        written.map_err(|error| match self {
            _ if error.kind() == ErrorKind::BrokenPipe => Failure::ClosedPipe,
            Destination::Stdout => cannot_write("standard output", &error),
            Destination::Stream(path) | Destination::File(path) => cannot_write(&path.to_string_lossy(), &error),
        })
    }
}

/// A sink that may end on the terminal, where the spinner must make way for it.
struct Shared<'a, W> {
    sink: W,
    console: &'a Console,
}

impl<W: Write> Write for Shared<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !stdout_is_file() {
            self.console.hide();
        }
        self.sink.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}

fn stdout_is_file() -> bool {
    static IS_FILE: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| fs::metadata("/dev/stdout").is_ok_and(|found| found.is_file()));
    *IS_FILE
}

fn replace(path: &Path, send: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut temporary = temporary_beside(path)?;
    let old = path.metadata().ok();
    if let Some(old) = &old {
        // Some file systems have no permissions to keep.
        let _ = temporary.as_file().set_permissions(old.permissions());
    }
    send(temporary.as_file_mut())?;
    if old.is_some() {
        // The old content goes only when the new is on the disk.
        temporary.as_file().sync_all()?;
    }
    temporary.persist(path).map(drop).map_err(|failed| failed.error)
}

/// In the same folder, because only there is renaming atomic.
fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    tempfile::Builder::new().prefix(".proth-").make_in(folder, |path| File::create_new(path))
}

/// The file that `path` leads to, so that a link stays a link. That file need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

fn cannot_write(name: &str, error: &io::Error) -> Failure {
    Failure::Data(format!("cannot write {}: {}", shorten(name, 200), cause(error)))
}
