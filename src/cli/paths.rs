//! The paths on the command line: the guard against overwriting an input.

use crate::base::paths::is_standard_stream;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

/// What an error with an output file starts with.
pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

pub fn refuse_overwriting(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    let Some(output_id) = file_id(output) else {
        return Ok(());
    };
    let mut input_ids = inputs.iter().filter_map(|input| file_id(input));
    if input_ids.any(|input_id| input_id == output_id) {
        bail!(
            "{} is an input, and will not be overwritten",
            output.display()
        );
    }
    Ok(())
}

/// What is the same for all the names of a file.
#[cfg(unix)]
#[derive(PartialEq, Eq)]
struct FileId {
    device: u64,
    inode: u64,
}

/// `None` unless the path leads to a regular file.
#[cfg(unix)]
fn file_id(path: &Path) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;

    let path = if is_standard_stream(path) {
        Path::new("/dev/stdin")
    } else {
        path
    };
    let metadata = path.metadata().ok()?;
    if !metadata.is_file() {
        return None;
    }
    Some(FileId {
        device: metadata.dev(),
        inode: metadata.ino(),
    })
}

#[cfg(not(unix))]
fn file_id(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}
