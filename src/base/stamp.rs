//! Where in the input something happened: the time, the packet and its file.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::printable::printable;
use super::time::Time;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stamp {
    pub time: Time,
    pub packet: PacketId,
}

/// What a user needs to find a packet in Wireshark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PacketId {
    /// Counted from 1 in its own file.
    pub number: u64,
    /// `None` if there is only one input.
    pub file: Option<FileName>,
}

impl PacketId {
    pub fn of_only_input(number: u64) -> PacketId {
        PacketId { number, file: None }
    }

    /// As it is displayed, but with only the last part of the path.
    pub fn without_folders(self) -> String {
        match self.file {
            Some(file) => format!("{} of {}", self.number, file.without_folders()),
            None => self.number.to_string(),
        }
    }

    pub fn path(self) -> Option<PathBuf> {
        self.file.map(|file| file.path().into())
    }
}

/// As it stands after the word "packet".
impl fmt::Display for PacketId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.file {
            Some(file) => write!(f, "{} of {file}", self.number),
            None => write!(f, "{}", self.number),
        }
    }
}

/// The path of one of several inputs. Every event carries one, so it is only a pointer: each
/// distinct path is stored once, until the process ends.
#[derive(Clone, Copy, Debug, Eq)]
pub struct FileName(&'static PathBuf);

impl FileName {
    pub fn new(path: &Path) -> FileName {
        static STORED: Mutex<BTreeMap<OsString, FileName>> = Mutex::new(BTreeMap::new());
        let mut stored = STORED.lock().unwrap_or_else(PoisonError::into_inner);
        *stored
            .entry(path.into())
            .or_insert_with(|| FileName(Box::leak(Box::new(path.into()))))
    }

    pub fn without_folders(self) -> String {
        let name = self.0.file_name().unwrap_or(self.0.as_os_str());
        printable(&name.to_string_lossy()).into()
    }

    pub fn path(self) -> &'static Path {
        self.0
    }
}

impl PartialEq for FileName {
    fn eq(&self, other: &FileName) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Hash for FileName {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self.0, hasher);
    }
}

/// A name may hold control characters, which must not reach a terminal.
impl fmt::Display for FileName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&printable(&self.0.to_string_lossy()))
    }
}
