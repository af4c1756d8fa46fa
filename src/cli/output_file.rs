//! An output file that takes its name only once it is whole.

use std::fs::File;
use std::io;
#[cfg(unix)]
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::NamedTempFile;

use super::paths::{cannot_write, refuse_overwriting};
use crate::source::holds_traffic;

/// What `File::create` asks for. The umask narrows it.
#[cfg(unix)]
const NEW_FILE_MODE: u32 = 0o666;
#[cfg(unix)]
const OWNER_ONLY_MODE: u32 = 0o600;

/// Who may read a file.
#[derive(Clone, Copy)]
pub enum Readers {
    /// Those who could read the file that it replaces, or whom the umask allows.
    Usual,
    /// For a file with passwords.
    Owner,
}

/// Unless it is persisted, it leaves nothing behind.
pub struct OutputFile {
    /// `None` for a device or a pipe, which must be written in place.
    temporary: Option<NamedTempFile>,
    path: PathBuf,
}

impl OutputFile {
    /// Fails if `path` is one of `inputs`.
    pub fn new(path: &Path, inputs: &[PathBuf], readers: Readers) -> Result<OutputFile> {
        refuse_overwriting(path, inputs)?;
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Ok(OutputFile {
                temporary: None,
                path: path.into(),
            });
        }
        // A symbolic link stays, and what it points to is replaced.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let temporary =
            temporary_file_beside(&target, readers).with_context(|| cannot_write(path))?;
        Ok(OutputFile {
            temporary: Some(temporary),
            path: target,
        })
    }

    /// As `new`, and fails too if `path` is a capture or a trace, unless `force` is set.
    pub fn sparing_traffic(
        path: &Path,
        inputs: &[PathBuf],
        readers: Readers,
        force: bool,
    ) -> Result<OutputFile> {
        let file = OutputFile::new(path, inputs, readers)?;
        if !force && holds_traffic(path) {
            bail!(
                "{} is a capture or a trace; name another file, or replace it with --force",
                path.display()
            );
        }
        Ok(file)
    }

    /// Whether it is a device or a pipe.
    pub fn is_in_place(&self) -> bool {
        self.temporary.is_none()
    }

    pub fn writer(&self) -> Result<File> {
        let file = match &self.temporary {
            Some(temporary) => temporary.as_file().try_clone(),
            None => File::create(&self.path),
        };
        file.with_context(|| cannot_write(&self.path))
    }

    /// Gives the file its name.
    pub fn persist(self) -> Result<()> {
        if let Some(temporary) = self.temporary {
            temporary
                .persist(&self.path)
                .map_err(|failure| failure.error)
                .with_context(|| cannot_write(&self.path))?;
        }
        Ok(())
    }
}

fn temporary_file_beside(path: &Path, readers: Readers) -> io::Result<NamedTempFile> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // Asked first, since tempfile's own error would name the temporary file.
    folder.metadata()?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(match (readers, path.metadata()) {
        (Readers::Owner, _) => PermissionsExt::from_mode(OWNER_ONLY_MODE),
        (Readers::Usual, Ok(metadata)) => metadata.permissions(),
        (Readers::Usual, Err(_)) => PermissionsExt::from_mode(NEW_FILE_MODE),
    });
    builder.prefix(".detscope-").tempfile_in(folder)
}
