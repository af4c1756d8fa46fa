//! Tells the bytes of a ZMODEM transfer from the text around it.
//!
//! A transfer begins with the server's first header, and ends with its ZFIN or with a cancel from
//! either side. A receiver sends nothing but headers, so any other text from it ends it too.

use std::borrow::Cow;
use std::fmt;

use crate::base::{Both, Side, counted};

/// Begins a header, escapes a byte, and five times over cancels.
const ZDLE: u8 = 0x18;
const CANCEL: &[u8] = &[ZDLE; 5];
/// The hexadecimal headers, as far as their type.
const ZRQINIT: &[u8] = b"\x18B00";
const ZRINIT: &[u8] = b"\x18B01";
const ZFIN: &[u8] = b"*\x18B08";
/// The flags, the checksum and CR LF, which follow the type.
const HEX_HEADER_REST: u8 = 14;
/// Each way to begin a ZFILE header, with how many more bytes that has.
const ZFILE: [(&[u8], usize); 5] = [
    (b"*\x18A\x04", 6),
    (b"*\x18A\x18D", 6),
    (b"*\x18C\x04", 8),
    (b"*\x18C\x18D", 8),
    (b"*\x18B04", HEX_HEADER_REST as usize),
];
const XON: u8 = 0x11;
const FILE_INFORMATION_BYTES: usize = 1024;
const NAMED_FILES: usize = 8;

/// A side's latest bytes.
#[derive(Clone, Copy, Debug, Default)]
struct Recent(u64);

impl Recent {
    fn push(&mut self, byte: u8) {
        self.0 = self.0 << 8 | u64::from(byte);
    }

    fn ends_with(self, bytes: &[u8]) -> bool {
        self.0.to_be_bytes().ends_with(bytes)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct File {
    name: String,
    size: Option<u64>,
}

/// What follows the start of a ZFILE header.
#[derive(Clone, Debug)]
struct FileInformation {
    header_rest: usize,
    bytes: Vec<u8>,
    is_escaped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TransferOutcome {
    Finished,
    Cancelled,
}

#[derive(Clone, Debug)]
pub struct Transfer {
    sender: Side,
    files: Vec<File>,
    file_count: u64,
    information: Option<FileInformation>,
    /// How many more bytes may belong to each side's latest hexadecimal header.
    header_rest: Both<u8>,
    /// Once there is one, only the last headers and the sender's "OO" may follow.
    outcome: Option<TransferOutcome>,
    farewell_bytes: u8,
}

#[derive(Clone, Debug, Default)]
pub struct Zmodem {
    recent: Both<Recent>,
    transfer: Option<Box<Transfer>>,
    ended: Option<(Box<Transfer>, usize)>,
}

impl Zmodem {
    /// The data with NUL, which terminals pass over, in place of each byte of a transfer.
    pub fn text_of<'a>(&mut self, from: Side, data: &'a [u8]) -> Cow<'a, [u8]> {
        let has_zdle = || {
            memchr::memchr(ZDLE, data).is_some()
                || self.recent[from].0.to_be_bytes().contains(&ZDLE)
        };
        if self.transfer.is_none() && (from == Side::Client || !has_zdle()) {
            return data.into();
        }
        self.blanked(from, data).into()
    }

    fn blanked(&mut self, from: Side, data: &[u8]) -> Vec<u8> {
        let mut text = Vec::with_capacity(data.len());
        for &byte in data {
            self.recent[from].push(byte);
            let recent = self.recent[from];
            if let Some(transfer) = &mut self.transfer {
                if transfer.take(from, byte, recent) {
                    text.push(0);
                    continue;
                }
                self.ended = self.transfer.take().map(|transfer| (transfer, text.len()));
            }
            text.push(byte);
            if from == Side::Server && (recent.ends_with(ZRQINIT) || recent.ends_with(ZRINIT)) {
                let sender = if recent.ends_with(ZRINIT) {
                    Side::Client
                } else {
                    Side::Server
                };
                self.transfer = Some(Box::new(Transfer::new(sender)));
                blank_first_header(&mut text);
            }
        }
        text
    }

    /// Whether the client is sending files.
    pub fn is_uploading(&self) -> bool {
        let sends =
            |transfer: &Transfer| transfer.sender == Side::Client && transfer.outcome.is_none();
        self.transfer.as_deref().is_some_and(sends)
    }

    /// The transfer that the latest data has shown to be over, and where in that data it ended.
    pub fn take_ended(&mut self) -> Option<(Box<Transfer>, usize)> {
        self.ended.take()
    }

    /// The transfer that is open as the session ends.
    pub fn finish(&mut self) -> Option<Box<Transfer>> {
        self.transfer.take()
    }
}

/// Takes as much of the header as `text` has. A line's end takes its place, for the header's own.
fn blank_first_header(text: &mut [u8]) {
    let header_start = text.len().saturating_sub(ZRQINIT.len());
    let mut before = &text[..header_start];
    while let Some(shorter) = before.strip_suffix(b"*") {
        before = shorter;
    }
    let start = before.strip_suffix(b"rz\r").unwrap_or(before).len();
    let needs_new_line = start > 0 && text[start - 1] != b'\n';
    text[start..].fill(0);
    if needs_new_line {
        text[start..start + 2].copy_from_slice(b"\r\n");
    }
}

impl Transfer {
    fn new(sender: Side) -> Transfer {
        Transfer {
            sender,
            files: Vec::new(),
            file_count: 0,
            information: None,
            header_rest: Both::new(0, HEX_HEADER_REST),
            outcome: None,
            farewell_bytes: 2,
        }
    }

    /// Returns whether the byte belongs to the transfer.
    fn take(&mut self, from: Side, byte: u8, recent: Recent) -> bool {
        let is_of_header = self.is_of_header(from, byte);
        if self.outcome.is_some() {
            let is_farewell = from == self.sender && byte == b'O' && self.farewell_bytes > 0;
            self.farewell_bytes -= u8::from(is_farewell);
            return is_of_header || is_farewell;
        }
        if recent.ends_with(CANCEL) {
            self.outcome = Some(TransferOutcome::Cancelled);
            self.header_rest = Both::default();
        } else if from == Side::Server && recent.ends_with(ZFIN) {
            self.outcome = Some(TransferOutcome::Finished);
        } else if from == self.sender {
            self.read_file_information(byte, recent);
        }
        from == self.sender || is_of_header
    }

    /// Whether the byte is of a hexadecimal header, or of the padding around one or after a cancel.
    fn is_of_header(&mut self, from: Side, byte: u8) -> bool {
        let rest = &mut self.header_rest[from];
        if byte == ZDLE {
            *rest = HEX_HEADER_REST + 3;
        } else if *rest > 0 && (byte.is_ascii_hexdigit() || matches!(byte & 0x7f, b'\r' | b'\n')) {
            *rest -= 1;
        } else {
            *rest = 0;
            return matches!(byte, b'*' | 0 | 0x08 | XON);
        }
        true
    }

    fn read_file_information(&mut self, byte: u8, recent: Recent) {
        let Some(information) = &mut self.information else {
            let header = ZFILE.iter().find(|(start, _)| recent.ends_with(start));
            self.information = header.map(|&(_, header_rest)| FileInformation {
                header_rest,
                bytes: Vec::new(),
                is_escaped: false,
            });
            return;
        };
        if information.add(byte) {
            return;
        }
        // A sender repeats the header until it is answered.
        if let Some(file) = information.file()
            && self.files.last() != Some(&file)
        {
            self.file_count += 1;
            if self.files.len() < NAMED_FILES {
                self.files.push(file);
            }
        }
        self.information = None;
    }
}

impl FileInformation {
    /// Returns whether more may follow.
    fn add(&mut self, byte: u8) -> bool {
        let ends_packet = (b'h'..=b'k').contains(&byte);
        match (std::mem::take(&mut self.is_escaped), byte) {
            (false, ZDLE) => self.is_escaped = true,
            (false, XON) => {}
            (false, _) => self.bytes.push(byte),
            (true, _) if ends_packet => return false,
            (true, _) => self.bytes.push(byte ^ 0x40),
        }
        self.bytes.len() < FILE_INFORMATION_BYTES
    }

    /// The name, a NUL, and then the size and more, with spaces between.
    fn file(&self) -> Option<File> {
        let text = String::from_utf8_lossy(self.bytes.get(self.header_rest..)?);
        let (name, rest) = text.split_once('\0')?;
        let size = rest.split([' ', '\0']).next()?.parse().ok();
        let name = name.into();
        Some(File { name, size })
    }
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ZMODEM transfer from the {}", self.sender)?;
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
