//! Which files are captures: those to read in a folder, and those not to write over.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::file::{Contents, contents_of, is_empty_file};
use super::problem::Problem;
use crate::capture::{Error, advice};

/// A file that has one of these among its extensions is meant as a capture, even if it is damaged.
const EXTENSIONS: [&str; 4] = ["pcap", "pcapng", "cap", "jsonl"];
/// One of these may follow.
const COMPRESSED_EXTENSIONS: [&str; 3] = ["gz", "zst", "lz4"];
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
    let entries = WalkDir::new(folder)
        .min_depth(1)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    for entry in entries {
        match entry {
            Ok(entry) if entry.path().is_file() && is_read_in_folder(entry.path()) => {
                files.push(entry.into_path());
            }
            Ok(_) => {}
            Err(error) => match error.path() {
                // An inner folder is reported with the files that cannot be read.
                Some(path) if path != folder => files.push(path.into()),
                _ => {
                    let cause = error.into_io_error().unwrap_or(ErrorKind::Other.into());
                    return Err(problem(folder, cause.into()));
                }
            },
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

/// `NAME.EXTENSION` beside `NAME.pcapng` or `NAME.pcapng.gz`, if there is one.
pub fn beside(capture: &Path, extension: &str) -> Option<PathBuf> {
    let is_compressed = capture
        .extension()
        .is_some_and(|own| COMPRESSED_EXTENSIONS.iter().any(|known| own == *known));
    let plain = if is_compressed {
        capture.with_extension("")
    } else {
        capture.into()
    };
    Some(plain.with_extension(extension)).filter(|path| path.is_file())
}

fn problem(path: &Path, error: Error) -> Problem {
    Problem {
        name: path.display().to_string(),
        error,
    }
}
