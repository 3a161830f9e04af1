//! Gives a file new content, and leaves it as the shell's `>` would: with its owner, mode, attributes and links.
//!
//! The content first goes to a draft that has no name, so that an interrupted run leaves nothing behind. The draft then
//! takes the file's name, which is atomic. Where it cannot stand in for the file, it is copied into it.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

/// Fails if [`write`] could not even start. `path` is no symbolic link.
pub fn check(path: &Path) -> io::Result<()> {
    let ends_in_name = |name: &std::ffi::OsStr| path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes());
    match open_existing(path)? {
        Some(_) => Ok(()),
        // Only a folder's path ends in `/` or `/.`.
        None if !path.file_name().is_some_and(ends_in_name) => Err(ErrorKind::IsADirectory.into()),
        None => nameless_file(folder_of(path)).map(drop),
    }
}

/// Makes what `content` writes the content of `path`. It must be the last thing that the run does.
pub fn write(path: &Path, content: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let beside = nameless_file(folder_of(path));
    let Some(mut old) = open_existing(path)? else {
        let mut draft = beside?;
        content(&mut draft)?;
        return take_name(&mut draft, path, None);
    };
    let can_stand_in = beside.as_ref().is_ok_and(|draft| imitate(draft, &old).is_ok());
    let Ok(mut draft) = beside.or_else(|_| tempfile::tempfile()) else {
        // No folder takes a draft, which leaves only what the shell does.
        old.set_len(0)?;
        return content(&mut old);
    };
    content(&mut draft)?;
    if can_stand_in {
        // The old content goes only when the new is on the disk.
        draft.sync_all()?;
        // A file that is a mount point cannot be renamed over.
        if take_name(&mut draft, path, Some(old)).is_ok() {
            return Ok(());
        }
        old = OpenOptions::new().write(true).open(path)?;
    }
    overwrite(&mut old, &mut draft)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn open_existing(path: &Path) -> io::Result<Option<File>> {
    match path.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
        // The shell asks to create the file too, which Linux may refuse for another's file in a sticky folder.
        Ok(_) => OpenOptions::new().write(true).create(true).truncate(false).open(path).map(Some),
    }
}

fn nameless_file(folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags, open};
        if let Ok(file) = open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from_raw_mode(0o666)) {
            return Ok(file.into());
        }
    }
    tempfile::tempfile_in(folder)
}

/// Puts `draft` at `path` in one step, by way of a temporary name in the same folder.
fn take_name(draft: &mut File, path: &Path, old: Option<File>) -> io::Result<()> {
    ignore_interruptions();
    let mut names = tempfile::Builder::new();
    names.prefix(".proth-");
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, CWD, linkat};
        let source = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(draft));
        let link = |name: &Path| Ok(linkat(CWD, &source, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        if let Ok(named) = names.make_in(folder_of(path), link) {
            return Ok(named.persist(path)?);
        }
    }
    // Elsewhere a file without a name cannot be given one, so it is copied.
    let mut copy = names.make_in(folder_of(path), |name| File::create_new(name))?;
    let replaces = old.is_some();
    // This closes the old file too, as Windows needs before it is replaced.
    old.map_or(Ok(()), |old| imitate(copy.as_file(), &old))?;
    draft.rewind()?;
    io::copy(draft, copy.as_file_mut())?;
    if replaces {
        copy.as_file().sync_all()?;
    }
    copy.persist(path)?;
    Ok(())
}

/// Copies `draft` into `file`. The part past the old end goes first, so that a full disk leaves the old content whole.
fn overwrite(file: &mut File, draft: &mut File) -> io::Result<()> {
    ignore_interruptions();
    let (old_len, new_len) = (file.metadata()?.len(), draft.metadata()?.len());
    let mut copy = |file: &mut File, start: u64, len: u64| {
        draft.seek(SeekFrom::Start(start))?;
        file.seek(SeekFrom::Start(start))?;
        io::copy(&mut draft.take(len), file)
    };
    if let Err(error) = copy(file, old_len, new_len.saturating_sub(old_len)) {
        return file.set_len(old_len).and(Err(error));
    }
    copy(file, 0, old_len)?;
    file.set_len(new_len)
}

/// Gives `new` all that `old` has but its content, or fails. It comes before the writing, so that the system drops a
/// setuid bit exactly where a write to `old` would.
fn imitate(new: &File, old: &File) -> io::Result<()> {
    let wanted = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if wanted.nlink() > 1 {
            return Err(io::Error::other("its other names would keep the old content"));
        }
        let found = new.metadata()?;
        if (found.uid(), found.gid()) != (wanted.uid(), wanted.gid()) {
            fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
        }
    }
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    copy_attributes(new, old)?;
    if new.metadata()?.permissions() != wanted.permissions() {
        new.set_permissions(wanted.permissions())?;
    }
    Ok(())
}

/// Makes the extended attributes equal. On Linux they include access lists and security labels.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn copy_attributes(new: &File, old: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    /// Linux allows no longer value, or list of names.
    const LONGEST: usize = 1 << 16;
    let mut buffer = vec![0u8; LONGEST];
    let mut names = |file: &File| -> Vec<Vec<u8>> {
        // A file system without attributes has none to keep.
        let len = flistxattr(file, &mut buffer[..]).unwrap_or(0);
        buffer[..len].split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(Vec::from).collect()
    };
    let (wanted, inherited) = (names(old), names(new));
    for name in inherited.iter().filter(|name| !wanted.contains(name)) {
        fremovexattr(new, &name[..])?;
    }
    for name in &wanted {
        let len = fgetxattr(old, &name[..], &mut buffer[..])?;
        fsetxattr(new, &name[..], &buffer[..len], XattrFlags::empty())?;
    }
    Ok(())
}

/// The result is whole, and stopping now would leave a temporary name or a half-written file. So the run finishes.
fn ignore_interruptions() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)));
        }
    }
}
