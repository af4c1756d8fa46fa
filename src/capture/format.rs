//! Tells what an input is from its first bytes.

use super::pcap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pcap,
    Pcapng,
    Trace,
}

const EDITCAP: &str = "convert it with: editcap -F pcapng FILE converted.pcapng";

const FOREIGN: &[(&[u8], &str, &str)] = &[
    (b"snoop\0\0\0", "a Sun snoop capture", EDITCAP),
    (
        b"GMBU",
        "a Microsoft Network Monitor (NetMon) capture",
        EDITCAP,
    ),
    (
        b"RTSS",
        "a Microsoft Network Monitor (NetMon) capture",
        EDITCAP,
    ),
    (b"TRSNIFF data", "a Sniffer capture", EDITCAP),
    (b"XCP\0", "a NetXRay or Sniffer capture", EDITCAP),
    (b"iptrace ", "an AIX iptrace capture", EDITCAP),
    (b"\x7fver", "an OmniPeek capture", EDITCAP),
    (b"ObserverPktBuffer", "an Observer capture", EDITCAP),
    (
        b"BZh",
        "compressed with bzip2",
        "read it with: bzip2 -dc FILE | detscope decode -",
    ),
    (
        b"\xfd7zXZ\0",
        "compressed with xz",
        "read it with: xz -dc FILE | detscope decode -",
    ),
    (b"PK\x03\x04", "a zip archive", "unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive", "unpack it first"),
];

impl Format {
    /// Enough to tell any format that is not one of ours.
    pub const TELLING_BYTES: usize = 512;

    pub fn of(head: &[u8]) -> Option<Format> {
        let magic = head.first_chunk::<4>();
        if magic.is_some_and(|&magic| pcap::Variant::of(magic).is_some()) {
            return Some(Format::Pcap);
        }
        if magic == Some(b"\n\r\r\n") {
            return Some(Format::Pcapng);
        }
        // Byte-order marks and the zero halves of UTF-16 are passed over, like white space.
        let mut text = head.iter().filter(|b| {
            !matches!(b, 0 | 0xbb | 0xbf | 0xef | 0xfe | 0xff) && !b.is_ascii_whitespace()
        });
        matches!(
            (text.next(), text.next()),
            (Some(b'{'), Some(b'"' | b'}' | b'\'' | b'a'..=b'z')) | (Some(b'['), Some(b'{' | b']'))
        )
        .then_some(Format::Trace)
    }

    /// Says what an input that we cannot read is, and what to do about it.
    pub fn explain(head: &[u8], name: &str) -> String {
        let text = String::from_utf8_lossy(head).replace('\0', "");
        let (what, remedy) = if let Some(&(_, what, remedy)) =
            FOREIGN.iter().find(|(magic, ..)| head.starts_with(magic))
        {
            (what, remedy)
        } else if head.is_empty() {
            return "is empty".into();
        } else if head.get(257..262) == Some(b"ustar") {
            ("a tar archive", "unpack it first")
        } else if text.lines().any(is_hex_dump_line) {
            (
                "a text dump of packets",
                "convert it with: text2pcap FILE converted.pcapng",
            )
        } else {
            return "is not a capture (pcap, pcapng) or a JSON trace".into();
        };
        format!(
            "is {what}, which detscope does not read; {}",
            remedy.replace("FILE", name)
        )
    }
}

/// An offset, then groups of hex digits: what Wireshark, `tcpdump -x`, `od` and `hexdump` print.
fn is_hex_dump_line(line: &str) -> bool {
    let is_hex = |word: &str| word.len() >= 2 && word.bytes().all(|b| b.is_ascii_hexdigit());
    let words = line
        .split_whitespace()
        .map(|word| word.trim_start_matches("0x").trim_end_matches(':'));
    words.take_while(|word| is_hex(word)).count() >= 5
}
