//! What is said of a file transfer.

use std::fmt;

use crate::base::{Side, counted};

const NAMED_FILES: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
struct File {
    name: String,
    size: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransferOutcome {
    Finished,
    Cancelled,
}

#[derive(Clone, Debug)]
pub struct Transfer {
    protocol: &'static str,
    pub sender: Side,
    files: Vec<File>,
    file_count: u64,
    /// For a protocol that names no files. The last block's padding is among them.
    pub unnamed_bytes: u64,
    pub outcome: Option<TransferOutcome>,
}

impl Transfer {
    pub fn new(protocol: &'static str, sender: Side) -> Transfer {
        Transfer {
            protocol,
            sender,
            files: Vec::new(),
            file_count: 0,
            unnamed_bytes: 0,
            outcome: None,
        }
    }

    /// YMODEM and ZMODEM give the name, a NUL, and then the size and more, with spaces between.
    pub fn add_file(&mut self, information: &[u8]) {
        let text = String::from_utf8_lossy(information);
        let Some((name, rest)) = text.split_once('\0') else {
            return;
        };
        let size = rest.split([' ', '\0']).next();
        let file = File {
            name: name.into(),
            size: size.and_then(|digits| digits.parse().ok()),
        };
        // A sender repeats that until it is answered.
        if self.files.last() != Some(&file) {
            self.file_count += 1;
            if self.files.len() < NAMED_FILES {
                self.files.push(file);
            }
        }
    }
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} transfer from the {}", self.protocol, self.sender)?;
        if self.unnamed_bytes > 0 {
            write!(f, " ({})", counted(self.unnamed_bytes, "byte"))?;
        }
        for (index, file) in self.files.iter().enumerate() {
            write!(f, "{} {}", if index == 0 { ":" } else { "," }, file.name)?;
            if let Some(size) = file.size {
                write!(f, " ({})", counted(size, "byte"))?;
            }
        }
        let unnamed = self.file_count - self.files.len() as u64;
        if unnamed > 0 {
            write!(f, " and {unnamed} more")?;
        }
        match self.outcome {
            Some(TransferOutcome::Finished) => Ok(()),
            Some(TransferOutcome::Cancelled) => write!(f, ", cancelled"),
            None => write!(f, ", not seen to end"),
        }
    }
}
