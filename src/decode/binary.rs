//! Tells a binary protocol from Telnet that does not negotiate.
//!
//! Text in any encoding has few control characters, and those few are well known. Bytes above
//! ASCII say nothing either way.

use memchr::memchr_iter;

use super::emitter::EventListener;
use super::streams::Streams;
use crate::base::Side;
use crate::check::Rule;
use crate::settings::Settings;
use crate::wire::telnet::{Command, DONT, IAC, OpaqueContent, SB, SE, TelnetOption, WILL};

/// After so many bytes of text, the session is not doubted again.
const TRUSTED_TEXT_BYTES: u16 = 1024;
/// A packet this short may be a key, and any control character can be typed.
const KEY_BYTES: usize = 2;
/// Random bytes have about one odd character to four of text.
const TEXT_PER_ODD_BYTE: usize = 6;
/// Fewer random bytes may well all be printable.
const SHORTEST_TEXT: usize = 6;

#[derive(Clone, Copy)]
pub enum BinaryWatch {
    Watching(ByteSample),
    Binary,
    Telnet,
}

#[derive(Clone, Copy, Default)]
pub struct ByteSample {
    text: u16,
    odd: u16,
    /// A bit for each control character that has been counted as odd.
    odd_kinds: u32,
}

impl Default for BinaryWatch {
    fn default() -> BinaryWatch {
        BinaryWatch::Watching(ByteSample::default())
    }
}

impl BinaryWatch {
    /// Whoever names an encoding expects text.
    pub fn new(settings: &Settings) -> BinaryWatch {
        if settings.is_encoding_forced {
            BinaryWatch::Telnet
        } else {
            BinaryWatch::default()
        }
    }

    pub fn is_in_question(&self) -> bool {
        !matches!(self, BinaryWatch::Telnet)
    }

    /// Looks at a packet's data. If that is binary, it is given out as such, and `true` is returned.
    #[inline(never)]
    pub fn take(
        &mut self,
        bytes: &[u8],
        has_records: bool,
        streams: &mut Streams,
        listener: &mut impl EventListener,
    ) -> bool {
        let from = streams.emitter.head.from;
        if has_records || streams.is_known_encrypted || !streams.directions[from].is_plain() {
            *self = BinaryWatch::Telnet;
        }
        let was_binary = matches!(self, BinaryWatch::Binary);
        self.follow(from, bytes);
        if !matches!(self, BinaryWatch::Binary) {
            return false;
        }
        if !was_binary {
            let message = "this looks like a binary protocol, and not like Telnet, so it is not \
                read as text; --encoding has it read all the same";
            streams.emitter.report(Rule::NotTelnet, message, listener);
        }
        streams.pass_over(OpaqueContent::Binary, bytes, listener);
        true
    }

    fn follow(&mut self, from: Side, bytes: &[u8]) {
        match self {
            BinaryWatch::Telnet => {}
            _ if has_telnet(bytes) => *self = BinaryWatch::Telnet,
            // The capture may have begun within a file transfer.
            BinaryWatch::Binary => {
                if from == Side::Server
                    && bytes.len() >= SHORTEST_TEXT
                    && bytes.iter().copied().all(is_text)
                {
                    *self = BinaryWatch::default();
                }
            }
            BinaryWatch::Watching(sample) => {
                let is_ssh = sample.text == 0 && from == Side::Client && bytes.starts_with(b"SSH-");
                sample.add(bytes);
                if is_ssh || sample.is_binary() {
                    *self = BinaryWatch::Binary;
                } else if sample.text >= TRUSTED_TEXT_BYTES {
                    *self = BinaryWatch::Telnet;
                }
            }
        }
    }
}

impl ByteSample {
    fn add(&mut self, bytes: &[u8]) {
        let mut previous = None;
        for &byte in bytes {
            // Zeros follow the end of a line, and are padding. A run of them counts once.
            let is_padding = byte == 0 && matches!(previous, Some(0 | b'\r' | b'\n'));
            let is_option = matches!(previous, Some(SB..=DONT));
            if is_text(byte) {
                self.text = self.text.saturating_add(1);
            } else if byte.is_ascii() && !is_padding && !is_option && bytes.len() > KEY_BYTES {
                self.odd = self.odd.saturating_add(1);
                self.odd_kinds |= 1 << byte;
            }
            previous = Some(byte);
        }
    }

    /// A few kinds may be the codes of a terminal, or keys that a script sends.
    fn is_binary(self) -> bool {
        let has_zero = self.odd_kinds & 1 != 0;
        let fewest_kinds = if has_zero && self.text == 0 { 2 } else { 3 };
        self.odd_kinds.count_ones() >= fewest_kinds
            && usize::from(self.odd) * TEXT_PER_ODD_BYTE >= usize::from(self.text)
    }
}

/// With the controls that terminals are commonly sent: BEL to SI, XON, XOFF, ESC and DEL.
fn is_text(byte: u8) -> bool {
    matches!(byte, 0x07..=0x0f | 0x11 | 0x13 | 0x1b | b' '..=0x7f)
}

/// Whether there is a command where Telnet has them, and other bytes hardly would.
fn has_telnet(bytes: &[u8]) -> bool {
    let is_det = |at: usize| bytes[at..].starts_with(&[IAC, SB, TelnetOption::DET.0]);
    let begins_with_command = match *bytes {
        [IAC] | [IAC, SB..=DONT] => true,
        [IAC, SB | WILL..=DONT, option, ..] => TelnetOption(option).name().is_some(),
        _ => false,
    };
    let endings = [Command::EOR.0, Command::GA.0, SE];
    begins_with_command
        || matches!(*bytes, [.., IAC, last] if endings.contains(&last))
        || memchr_iter(IAC, bytes)
            .filter(|&at| is_det(at))
            .nth(1)
            .is_some()
}

#[cfg(test)]
#[test]
fn binary_is_told_from_text_with_controls_in_it() {
    let cases: [(&str, &[u8], bool); 12] = [
        ("a length, alone", b"\0\0\0\x01", true),
        ("Modbus", b"\0\x01\0\0\0\x06\x01\x03\0\0\0\x0a", true),
        (
            "RDP",
            b"\x03\0\0\x13\x0e\xe0\0\0\0\0\0\x01\0\x08\0\x03\0\0\0",
            true,
        ),
        ("SSH", b"SSH-2.0-client\r\n", true),
        ("padding", b"\r\n\0\0\0\0\x1b[H\0\0\x1b[J\0\0login: ", false),
        ("keys that wake a console", b"\x03\x03\x04\r\0", false),
        (
            "an ADM-3A's screen",
            b"\x1a\x1eMain menu\x1b=\"%1. Orders\x17\x1b=#%2. Stock",
            false,
        ),
        ("a command after data", b"\xff\xff\xff\xfa\x17\0", false),
        ("GBK", b"\xd3\xc3\xbb\xa7\xc3\xfb:\r\n", false),
        ("UTF-16", b"l\0o\0g\0i\0n\0:\0", false),
        (
            "a negotiation",
            b"\xff\xfb\x01\xff\xfb\x03\xff\xfd\x18\xff\xfd\x1f",
            false,
        ),
        (
            "the end of a record",
            b"\0\0\x1d\x60\x05\x12\xff\xef",
            false,
        ),
    ];
    for (name, bytes, is_binary) in cases {
        let mut watch = BinaryWatch::default();
        watch.follow(Side::Client, bytes);
        assert_eq!(matches!(watch, BinaryWatch::Binary), is_binary, "{name}");
    }
}
