//! Headers that never were on a wire: what the capturing system puts before a packet.

use super::layer::{Layer, NextLayer, TypedHeader, after, be16_at, byte_at, le16_at, le32_at};
use crate::capture::LinkType;
use crate::net::ether_type;
use crate::net::skip::Skip;

pub const LINUX_SLL: TypedHeader = TypedHeader {
    ether_type_at: 14,
    length: 16,
};
pub const LINUX_SLL2: TypedHeader = TypedHeader {
    ether_type_at: 0,
    length: 20,
};

/// The address family is not read, since its byte order and its numbers differ among systems.
pub fn loopback(frame: &[u8]) -> NextLayer<'_> {
    const HEADER: usize = 4;
    after(HEADER, Layer::Ip, frame)
}

/// macOS's header has its own length, the kind of record, and the link type of what follows.
pub fn pktap(frame: &[u8]) -> NextLayer<'_> {
    const KIND_AT: usize = 4;
    const LINK_AT: usize = 8;
    const SHORTEST: usize = 12;
    const PACKET: u32 = 1;
    let length = le32_at(frame, 0)? as usize;
    if length < SHORTEST {
        return Err(Skip::BadHeaders);
    }
    if le32_at(frame, KIND_AT)? != PACKET {
        return Err(Skip::NotIp);
    }
    let link = LinkType(le16_at(frame, LINK_AT)?);
    after(length, Layer::Link(link), frame)
}

/// Per-Packet Information.
pub fn ppi(frame: &[u8]) -> NextLayer<'_> {
    const LENGTH_AT: usize = 2;
    const LINK_AT: usize = 4;
    const SHORTEST: usize = 8;
    let length = usize::from(le16_at(frame, LENGTH_AT)?);
    if length < SHORTEST {
        return Err(Skip::BadHeaders);
    }
    let link = LinkType(le16_at(frame, LINK_AT)?);
    after(length, Layer::Link(link), frame)
}

/// Netfilter's log has a list of attributes, one of which is the packet.
pub fn nflog(frame: &[u8]) -> NextLayer<'_> {
    const HEADER: usize = 4;
    /// A length that includes this, and a type.
    const ATTRIBUTE_HEADER: usize = 4;
    const PAYLOAD: u16 = 9;
    // They are in the byte order of the capturing machine, which the first one's small type shows.
    let u16_at = if byte_at(frame, HEADER + 2)? == 0 {
        be16_at
    } else {
        le16_at
    };
    let mut at = HEADER;
    while at < frame.len() {
        let length = usize::from(u16_at(frame, at)?);
        if length < ATTRIBUTE_HEADER {
            return Err(Skip::BadHeaders);
        }
        if u16_at(frame, at + 2)? == PAYLOAD {
            let end = frame.len().min(at + length);
            return ip_or_other(&frame[at + ATTRIBUTE_HEADER..end]);
        }
        at += length.next_multiple_of(4);
    }
    Err(Skip::NotIp)
}

/// The log of the BSDs' packet filter begins with its own length, less the padding.
pub fn pflog(frame: &[u8]) -> NextLayer<'_> {
    let length = usize::from(byte_at(frame, 0)?).next_multiple_of(4);
    after(length, Layer::Ip, frame)
}

fn ip_or_other(packet: &[u8]) -> NextLayer<'_> {
    match byte_at(packet, 0)? >> 4 {
        4 | 6 => Ok((Layer::Ip, packet)),
        _ => Err(Skip::NotIp),
    }
}

/// A magic number, flags, perhaps extensions, and then the frame, or only its packet.
pub fn juniper(link: LinkType, frame: &[u8]) -> NextLayer<'_> {
    const MAGIC: &[u8] = b"MGC";
    const HAS_NO_LINK_HEADER: u8 = 0x02;
    const HAS_EXTENSIONS: u8 = 0x80;
    if !frame.starts_with(MAGIC) {
        return Err(Skip::BadHeaders);
    }
    let flags = byte_at(frame, MAGIC.len())?;
    let mut length = MAGIC.len() + 1;
    if flags & HAS_EXTENSIONS != 0 {
        length += 2 + usize::from(be16_at(frame, length)?);
    }
    if flags & HAS_NO_LINK_HEADER != 0 {
        return juniper_packet(frame.get(length..).unwrap_or_default());
    }
    let inner = match link {
        LinkType::JUNIPER_ETHERNET | LinkType::JUNIPER_PPPOE => LinkType::ETHERNET,
        LinkType::JUNIPER_PPP => LinkType::PPP,
        LinkType::JUNIPER_FRAME_RELAY => LinkType::FRAME_RELAY,
        LinkType::JUNIPER_CISCO_HDLC => LinkType::CISCO_HDLC,
        LinkType(other) => return Err(Skip::UnknownLink(other)),
    };
    after(length, Layer::Link(inner), frame)
}

/// A number for the protocol stands in place of the link's header.
fn juniper_packet(bytes: &[u8]) -> NextLayer<'_> {
    const PROTOCOL: usize = 4;
    const IP: [u32; 4] = [2, 3, 6, 7];
    const MPLS: [u32; 3] = [4, 5, 8];
    let protocol = le32_at(bytes, 0)?;
    if IP.contains(&protocol) {
        after(PROTOCOL, Layer::Ip, bytes)
    } else if MPLS.contains(&protocol) {
        after(PROTOCOL, Layer::EtherType(ether_type::MPLS), bytes)
    } else {
        ip_or_other(bytes.get(PROTOCOL..).unwrap_or_default())
    }
}
