//! Which bytes belong to a ZMODEM transfer.
//!
//! A transfer begins with the server's first header, and ends with its ZFIN or with a cancel from
//! either side. A receiver sends nothing but headers, so any other text from it ends it too.

use super::recent::Recent;
use super::summary::{Transfer, TransferOutcome};
use crate::base::{Both, Side};

/// Begins a header, escapes a byte, and five times over cancels.
pub const ZDLE: u8 = 0x18;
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

/// What follows the start of a ZFILE header.
#[derive(Clone, Debug)]
struct FileInformation {
    header_rest: usize,
    bytes: Vec<u8>,
    is_escaped: bool,
}

#[derive(Clone, Debug)]
pub struct Zmodem {
    /// Once it has an outcome, only the last headers and the sender's "OO" may follow.
    pub transfer: Transfer,
    information: Option<FileInformation>,
    /// How many more bytes may belong to each side's latest hexadecimal header.
    header_rest: Both<u8>,
    farewell_bytes: u8,
}

/// Takes as much of the header as `text` has. A line's end takes its place, for the header's own.
pub fn blank_first_header(text: &mut [u8]) {
    let header_start = text.len().saturating_sub(ZRQINIT.len());
    let mut before = &text[..header_start];
    while let Some(shorter) = before.strip_suffix(b"*") {
        before = shorter;
    }
    let command = before
        .strip_suffix(b"rz\r")
        .or(before.strip_suffix(b"rz\r\0"));
    let start = command.unwrap_or(before).len();
    let last = before[..start].iter().rfind(|&&byte| byte != 0);
    let needs_new_line = last.is_some_and(|&byte| byte != b'\n');
    text[start..].fill(0);
    if needs_new_line {
        text[start..start + 2].copy_from_slice(b"\r\n");
    }
}

impl Zmodem {
    /// If the server's latest bytes begin a transfer.
    pub fn begun_by(recent: Recent) -> Option<Zmodem> {
        let sender = if recent.ends_with(ZRINIT) {
            Side::Client
        } else if recent.ends_with(ZRQINIT) {
            Side::Server
        } else {
            return None;
        };
        Some(Zmodem {
            transfer: Transfer::new("ZMODEM", sender),
            information: None,
            header_rest: Both::new(0, HEX_HEADER_REST),
            farewell_bytes: 2,
        })
    }

    /// Returns whether the byte belongs to the transfer.
    pub fn take(&mut self, from: Side, byte: u8, recent: Recent) -> bool {
        // Outside BINARY, Telnet puts a NUL behind each CR (RFC 854).
        if recent.ends_with(b"\r\0") {
            return true;
        }
        let is_of_header = self.is_of_header(from, byte);
        if self.transfer.outcome.is_some() {
            let is_farewell =
                from == self.transfer.sender && byte == b'O' && self.farewell_bytes > 0;
            self.farewell_bytes -= u8::from(is_farewell);
            return is_of_header || is_farewell;
        }
        if recent.ends_with(CANCEL) {
            self.transfer.outcome = Some(TransferOutcome::Cancelled);
            self.header_rest = Both::default();
        } else if from == Side::Server && recent.ends_with(ZFIN) {
            self.transfer.outcome = Some(TransferOutcome::Finished);
        } else if from == self.transfer.sender {
            self.read_file_information(byte, recent);
        }
        from == self.transfer.sender || is_of_header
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
        let after_header = information.bytes.get(information.header_rest..);
        self.transfer.add_file(after_header.unwrap_or_default());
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
}
