//! Tells what an input is from its first bytes.

use super::{dump, pcap, pcapng, x3270};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pcap,
    Pcapng,
    Trace,
    /// The packets in hex, as text.
    Dump,
    /// The trace file of x3270 and its family.
    X3270,
}

impl Format {
    /// Enough to tell any binary format.
    const SIGNATURE_BYTES: usize = 512;
    /// White space may come before a trace, and a console's log before a dump.
    pub(super) const TEXT_BYTES: usize = 64 * 1024;

    /// Whether it is text that has been searched as far as any is.
    pub fn is_long_text(head: &[u8]) -> bool {
        head.len() >= Format::TEXT_BYTES && is_text(head)
    }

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
        } else if is_text(head) && x3270::is_trace(head) {
            Some(Format::X3270)
        } else if is_text(head) && dump::is_dump(head) {
            Some(Format::Dump)
        } else {
            None
        }
    }
}

/// In any encoding, with such control characters as a console's log has.
fn is_text(head: &[u8]) -> bool {
    let is_binary = |byte: &u8| matches!(byte, 0x01 | 0x02 | 0x04..=0x06 | 0x10..=0x17);
    !head.iter().take(Format::SIGNATURE_BYTES).any(is_binary)
}

pub(super) fn begins_like_json(head: &[u8]) -> bool {
    let mut text = head.iter().filter(|byte| !byte.is_ascii_whitespace());
    match text.next() {
        Some(b'{') => matches!(text.next(), Some(b'"' | b'}' | b'\'' | b'a'..=b'z')),
        Some(b'[') => matches!(text.next(), Some(b'{' | b']')),
        _ => false,
    }
}
