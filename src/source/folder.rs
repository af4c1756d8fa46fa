//! Which files are captures: those to read in a folder, and those not to write over.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::file::{Contents, contents_of, is_empty_file};
use super::problem::Problem;
use crate::capture::{Error, advice};

/// A file that has one of these among its extensions is meant as a capture, even if it is damaged.
const EXTENSIONS: [&str; 4] = ["pcap", "pcapng", "cap", "jsonl"];
/// One of these may follow.
pub const COMPRESSED_EXTENSIONS: [&str; 3] = ["gz", "zst", "lz4"];
const MAGIC_BYTES: u64 = 512;

/// Puts the captures in and below each folder in its place, in the order of their names. Hidden
/// files, other files and links to folders are passed over.
pub fn expand_folders(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Problem> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let count = files.len();
        add_captures(path, &mut files)?;
        if files.len() == count {
            return Err(problem(
                path,
                Error::Unreadable("has no capture or trace in it".into()),
            ));
        }
    }
    Ok(files)
}

fn add_captures(folder: &Path, files: &mut Vec<PathBuf>) -> Result<(), Problem> {
    let entries = folder
        .read_dir()
        .and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| problem(folder, error.into()))?;
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let path = entry.path();
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        }
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            // One that cannot be listed is reported with the files that cannot be read.
            if add_captures(&path, files).is_err() {
                files.push(path);
            }
        } else if path.is_file() && is_read_in_folder(&path) {
            files.push(path);
        }
    }
    Ok(())
}

/// A dump is not: notes may quote a packet, and it may lie beside the capture that it was made from.
fn is_read_in_folder(path: &Path) -> bool {
    has_capture_name(path) || contents_of(path) == Contents::Capture
}

/// Whether it is a file with traffic that could not be had again, even if we cannot read it.
pub fn holds_traffic(path: &Path) -> bool {
    let is_foreign = || {
        let mut head = Vec::new();
        let read = File::open(path).and_then(|file| file.take(MAGIC_BYTES).read_to_end(&mut head));
        read.is_ok() && advice::is_foreign(&head)
    };
    path.is_file()
        && !is_empty_file(path)
        && (has_capture_name(path) || contents_of(path) != Contents::Other || is_foreign())
}

/// Such as `a.pcap` or `a.pcap.gz`, but not `a.pcap.txt`.
fn has_capture_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    let name = &name.to_string_lossy().to_lowercase();
    let plain = COMPRESSED_EXTENSIONS
        .iter()
        .find_map(|extension| name.strip_suffix(extension)?.strip_suffix('.'));
    let extension = plain.unwrap_or(name).rsplit_once('.');
    extension.is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}

fn problem(path: &Path, error: Error) -> Problem {
    Problem {
        name: path.display().to_string(),
        error,
    }
}
