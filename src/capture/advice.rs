//! Says what an input that we cannot read is, and what to do about it.
//!
//! `tests/cli/advice.rs` runs each command that is named here.

use std::ops::Range;

use super::format::{Format, begins_like_json};
use super::{LinkType, dump, framing, text};
use crate::base::hex;

// In these, FILE stands for the input's name.
const EDITCAP: &str = "convert it with: editcap -F pcapng FILE converted.pcapng";
/// editcap 4.0 must be told the link of a format that names one for each packet.
const EDITCAP_ETHERNET: &str =
    "if it is of Ethernet, convert it with: editcap -F pcapng -T ether FILE converted.pcapng";
const BZIP2: &str = "read it with: bzip2 -dc FILE | detscope decode -";
const XZ: &str = "read it with: xz -dc FILE | detscope decode -";
const XXD: &str = "convert it with: xxd -r FILE converted.pcap";
const UNPACK: &str = "unpack it first";
const OTHER_DUMP: &str = "it reads those of tcpdump -xx and of a FortiGate";

const NETMON: &str = "a Microsoft Network Monitor (NetMon) capture";
const TAR_MAGIC_AT: Range<usize> = 257..262;

/// The columns are a file's first bytes, what it is, and the remedy.
const FOREIGN_BY_MAGIC: &[(&[u8], &str, &str)] = &[
    (b"snoop\0\0\0", "a Sun snoop capture", EDITCAP),
    (b"GMBU", NETMON, EDITCAP),
    (b"RTSS", NETMON, EDITCAP),
    (b"TRSNIFF data", "a Sniffer capture", EDITCAP),
    (b"XCP\0", "a NetXRay or Sniffer capture", EDITCAP),
    (b"iptrace ", "an AIX iptrace capture", EDITCAP_ETHERNET),
    (b"\x7fver", "an OmniPeek capture", EDITCAP),
    (b"ObserverPktBuffer", "an Observer capture", EDITCAP),
    (b"BZh", "compressed with bzip2", BZIP2),
    (b"\xfd7zXZ\0", "compressed with xz", XZ),
    (b"PK\x03\x04", "a zip archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
];

/// `path` is `None` for a pipe.
pub fn explain(head: &[u8], path: Option<&str>) -> String {
    if head.is_empty() {
        return "is empty".into();
    }
    if text::lacks_byte_order_mark(head) {
        return text::LACKS_BYTE_ORDER_MARK.into();
    }
    let text = String::from_utf8_lossy(head);
    if let Some(cause) = text_before_trace(&text) {
        return cause;
    }
    let Some((what, remedy)) = foreign_format(head).or_else(|| foreign_dump(&text)) else {
        if dump::is_summary(head) {
            return "lists packets without their bytes; dump them with tcpdump -xx, \
                    or at verbosity 6 on a FortiGate"
                .into();
        }
        let mut text =
            String::from("is not a capture (pcap, pcapng), a JSON trace or an x3270 trace");
        if Format::is_long_text(head) {
            text.push_str(", nor a hex dump with a packet in its first 64 KiB");
        }
        return text;
    };
    let remedy = remedy.replace("FILE", &path.map_or("FILE".into(), shell_word));
    format!("is {what}, which detscope does not read; {remedy}")
}

/// What a line that begins so is, if people put such lines into JSON.
pub fn remark_kind(line: &[u8]) -> Option<&'static str> {
    match line {
        [b'`' | b'~', ..] => Some("a Markdown code fence"),
        [b'#' | b'/' | b';', ..] | [b'-', b'-', ..] | [b'<', b'!', ..] => Some("a comment"),
        // Where two files have been joined.
        [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] => Some("a stray byte-order mark"),
        _ => None,
    }
}

fn text_before_trace(text: &str) -> Option<String> {
    let lines = || text.lines().map(str::trim).zip(1..);
    let (_, trace_line) = lines().find(|(line, _)| line.starts_with(['{', '[']))?;
    let trace: String = text.lines().skip(trace_line - 1).collect();
    if !begins_like_json(trace.as_bytes()) || !trace.contains("\"type\"") {
        return None;
    }
    let (first, number) = lines().find(|(line, _)| !line.is_empty())?;
    let what = remark_kind(first.as_bytes()).unwrap_or("text");
    Some(format!(
        "line {number}: {what} stands before the trace, and JSON has none; remove it"
    ))
}

/// Whether it is another tool's capture, or an archive, which may have one in it.
pub fn is_foreign(head: &[u8]) -> bool {
    foreign_format(head).is_some()
}

fn foreign_format(head: &[u8]) -> Option<(&'static str, String)> {
    if head.get(TAR_MAGIC_AT) == Some(b"ustar") {
        return Some(("a tar archive", UNPACK.into()));
    }
    let &(_, what, remedy) = FOREIGN_BY_MAGIC
        .iter()
        .find(|(magic, ..)| head.starts_with(magic))?;
    Some((what, remedy.into()))
}

/// A line of an offset and groups of hex digits: what Wireshark, `od`, `xxd` and `hexdump` print.
struct DumpLine<'a> {
    offset: &'a str,
    groups: Vec<&'a str>,
}

impl<'a> DumpLine<'a> {
    fn parse(line: &'a str) -> Option<DumpLine<'a>> {
        const FEWEST_GROUPS: usize = 4;
        let is_hex = |word: &str| word.len() >= 2 && word.bytes().all(|b| b.is_ascii_hexdigit());
        let mut words = line.split_whitespace();
        let offset = words.next()?;
        let groups: Vec<_> = words.take_while(|word| is_hex(word)).collect();
        let has_offset = is_hex(offset.trim_start_matches("0x").trim_end_matches(':'));
        (has_offset && groups.len() >= FEWEST_GROUPS).then_some(DumpLine { offset, groups })
    }

    fn bytes(&self) -> Vec<u8> {
        let groups = self.groups.iter().filter_map(|group| hex::decode(group));
        groups.flatten().collect()
    }
}

fn foreign_dump(text: &str) -> Option<(&'static str, String)> {
    let lines: Vec<_> = text.lines().filter_map(DumpLine::parse).take(3).collect();
    let first = lines.first()?;
    let start: Vec<u8> = lines.iter().flat_map(DumpLine::bytes).collect();
    if let Some(Format::Pcap | Format::Pcapng) = Format::of(&start) {
        let remedy = if first.offset.ends_with(':') {
            XXD
        } else {
            OTHER_DUMP
        };
        return Some(("a text dump of a capture file", remedy.into()));
    }
    // text2pcap takes only single bytes.
    if first.offset.starts_with("0x") || first.groups.iter().any(|group| group.len() != 2) {
        return Some(("a kind of text dump", OTHER_DUMP.into()));
    }
    let mut flags = String::new();
    if let Some(second) = lines.get(1)
        && usize::from_str_radix(second.offset, 8) == Ok(first.groups.len())
    {
        flags += " -o oct";
    }
    if let (link, 0) = framing::locate(&start)
        && link != LinkType::ETHERNET
    {
        flags += &format!(" -l {}", link.0);
    }
    let remedy = format!("convert it with: text2pcap{flags} FILE converted.pcapng");
    Some(("a text dump of packets", remedy))
}

fn shell_word(path: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "._-/".contains(character);
    if path.chars().all(is_plain) {
        path.into()
    } else {
        format!("'{}'", path.replace('\'', r"'\''"))
    }
}
