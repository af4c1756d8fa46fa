//! An output file that takes its name only once it is whole.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::arguments::refuse_overwriting;

pub struct Draft {
    /// `None` for a device or a pipe, which must be written in place.
    file: Option<NamedTempFile>,
    path: PathBuf,
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

impl Draft {
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<Draft> {
        refuse_overwriting(path, inputs)?;
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Ok(Draft {
                file: None,
                path: path.into(),
            });
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        Ok(Draft {
            file: Some(beside(&target).with_context(|| cannot_write(path))?),
            path: target,
        })
    }

    /// Only its owner may read it, as befits a file with passwords.
    pub fn restrict(&self) -> io::Result<()> {
        #[cfg(unix)]
        if let Some(file) = &self.file {
            file.as_file()
                .set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
        }
        Ok(())
    }

    pub fn writer(&self) -> Result<File> {
        self.file
            .as_ref()
            .map_or_else(
                || File::create(&self.path),
                |file| file.as_file().try_clone(),
            )
            .with_context(|| cannot_write(&self.path))
    }

    pub fn publish(self) -> Result<()> {
        let persist = |file: NamedTempFile| {
            file.persist(&self.path)
                .map(drop)
                .map_err(|failure| failure.error)
        };
        self.file
            .map_or(Ok(()), persist)
            .with_context(|| cannot_write(&self.path))
    }
}

fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // Asked first, since tempfile's own error would name the temporary file.
    folder.metadata()?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(path.metadata().map_or(
        std::os::unix::fs::PermissionsExt::from_mode(0o666),
        |metadata| metadata.permissions(),
    ));
    builder.prefix(".detscope-").tempfile_in(folder)
}
