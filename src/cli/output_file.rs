//! An output file that takes its name only once it is whole.

use std::fs::File;
use std::io;
#[cfg(unix)]
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::paths::{cannot_write, refuse_overwriting};

/// What `File::create` asks for. The umask narrows it.
#[cfg(unix)]
const NEW_FILE_MODE: u32 = 0o666;

/// Unless it is persisted, it leaves nothing behind.
pub struct OutputFile {
    /// `None` for a device or a pipe, which must be written in place.
    temporary: Option<NamedTempFile>,
    path: PathBuf,
}

impl OutputFile {
    /// Fails if `path` is one of `inputs`.
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<OutputFile> {
        refuse_overwriting(path, inputs)?;
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Ok(OutputFile {
                temporary: None,
                path: path.into(),
            });
        }
        // A symbolic link stays, and what it points to is replaced.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let temporary = temporary_file_beside(&target).with_context(|| cannot_write(path))?;
        Ok(OutputFile {
            temporary: Some(temporary),
            path: target,
        })
    }

    /// For a file with passwords.
    pub fn restrict_to_owner(&self) -> io::Result<()> {
        #[cfg(unix)]
        if let Some(temporary) = &self.temporary {
            let permissions = PermissionsExt::from_mode(super::paths::OWNER_ONLY);
            temporary.as_file().set_permissions(permissions)?;
        }
        Ok(())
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

/// It is made with the permissions of the file that it will replace, if there is one.
fn temporary_file_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // Asked first, since tempfile's own error would name the temporary file.
    folder.metadata()?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(match path.metadata() {
        Ok(metadata) => metadata.permissions(),
        Err(_) => PermissionsExt::from_mode(NEW_FILE_MODE),
    });
    builder.prefix(".detscope-").tempfile_in(folder)
}
