//! Tells what an input is from its first bytes.

use std::ops::Range;

use super::{dump, pcap, pcapng};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pcap,
    Pcapng,
    Trace,
    /// The packets in hex, as text.
    Dump,
}

impl Format {
    /// Enough to tell any binary format.
    const SIGNATURE_BYTES: usize = 512;
    /// White space may come before a trace, and a console's log before a dump.
    const TEXT_BYTES: usize = 64 * 1024;

    /// Whether the format of an input that begins so may show in later bytes.
    pub fn may_show_later(head: &[u8]) -> bool {
        head.len() < Format::SIGNATURE_BYTES || (head.len() < Format::TEXT_BYTES && is_text(head))
    }

    pub fn of(head: &[u8]) -> Option<Format> {
        // This block type reads the same in both byte orders.
        let section_header = pcapng::SECTION_HEADER.to_le_bytes();
        if pcap::Variant::of(head).is_some() {
            Some(Format::Pcap)
        } else if head.starts_with(&section_header) {
            Some(Format::Pcapng)
        } else if begins_like_json(head) {
            Some(Format::Trace)
        } else if is_text(head) && dump::is_dump(head) {
            Some(Format::Dump)
        } else {
            None
        }
    }

    /// Says what an input that we cannot read is, and what to do about it.
    pub fn explain(head: &[u8], name: &str) -> String {
        if head.is_empty() {
            return "is empty".into();
        }
        let Some(Foreign { what, remedy }) = Foreign::of(head) else {
            return "is not a capture (pcap, pcapng) or a JSON trace".into();
        };
        let remedy = remedy.replace("FILE", name);
        format!("is {what}, which detscope does not read; {remedy}")
    }
}

/// In any encoding, with such control characters as a console's log has.
fn is_text(head: &[u8]) -> bool {
    let is_binary = |byte: &u8| matches!(byte, 0x01 | 0x02 | 0x04..=0x06 | 0x10..=0x17);
    !head.iter().take(Format::SIGNATURE_BYTES).any(is_binary)
}

fn begins_like_json(head: &[u8]) -> bool {
    let mut text = head.iter().filter(|&&byte| !is_blank(byte));
    match text.next() {
        Some(b'{') => matches!(text.next(), Some(b'"' | b'}' | b'\'' | b'a'..=b'z')),
        Some(b'[') => matches!(text.next(), Some(b'{' | b']')),
        _ => false,
    }
}

/// Byte-order marks and the zero halves of UTF-16 are passed over, like white space.
fn is_blank(byte: u8) -> bool {
    let is_in_byte_order_mark = matches!(byte, 0xef | 0xbb | 0xbf | 0xfe | 0xff);
    is_in_byte_order_mark || byte == 0 || byte.is_ascii_whitespace()
}

/// A format that we know but do not read.
struct Foreign {
    what: &'static str,
    /// In which FILE stands for the input's name.
    remedy: &'static str,
}

impl Foreign {
    fn of(head: &[u8]) -> Option<Foreign> {
        for &(magic, what, remedy) in FOREIGN_BY_MAGIC {
            if head.starts_with(magic) {
                return Some(Foreign { what, remedy });
            }
        }
        if head.get(TAR_MAGIC_AT) == Some(b"ustar") {
            return Some(Foreign {
                what: "a tar archive",
                remedy: UNPACK,
            });
        }
        let text = String::from_utf8_lossy(head).replace('\0', "");
        if text.lines().any(is_hex_dump_line) {
            return Some(Foreign {
                what: "a text dump of packets",
                remedy: TEXT2PCAP,
            });
        }
        None
    }
}

const EDITCAP: &str = "convert it with: editcap -F pcapng FILE converted.pcapng";
const TEXT2PCAP: &str = "convert it with: text2pcap FILE converted.pcapng";
const BZIP2: &str = "read it with: bzip2 -dc FILE | detscope decode -";
const XZ: &str = "read it with: xz -dc FILE | detscope decode -";
const UNPACK: &str = "unpack it first";

const NETMON: &str = "a Microsoft Network Monitor (NetMon) capture";
const TAR_MAGIC_AT: Range<usize> = 257..262;

/// The columns are a file's first bytes, what it is, and the remedy.
const FOREIGN_BY_MAGIC: &[(&[u8], &str, &str)] = &[
    (b"snoop\0\0\0", "a Sun snoop capture", EDITCAP),
    (b"GMBU", NETMON, EDITCAP),
    (b"RTSS", NETMON, EDITCAP),
    (b"TRSNIFF data", "a Sniffer capture", EDITCAP),
    (b"XCP\0", "a NetXRay or Sniffer capture", EDITCAP),
    (b"iptrace ", "an AIX iptrace capture", EDITCAP),
    (b"\x7fver", "an OmniPeek capture", EDITCAP),
    (b"ObserverPktBuffer", "an Observer capture", EDITCAP),
    (b"BZh", "compressed with bzip2", BZIP2),
    (b"\xfd7zXZ\0", "compressed with xz", XZ),
    (b"PK\x03\x04", "a zip archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
];

/// An offset, then groups of hex digits: what Wireshark, `tcpdump -x`, `od` and `hexdump` print.
fn is_hex_dump_line(line: &str) -> bool {
    let is_hex = |word: &str| word.len() >= 2 && word.bytes().all(|b| b.is_ascii_hexdigit());
    let words = line
        .split_whitespace()
        .map(|word| word.trim_start_matches("0x").trim_end_matches(':'));
    words.take_while(|word| is_hex(word)).count() >= 5
}
