//! Tells from its bytes what a frame begins with, where nothing names that.

use etherparse::{Ipv4HeaderSlice, Ipv6Header, Ipv6HeaderSlice};

use super::LinkType;

/// The most that Ethernet's padding and checksum add to an IPv6 packet.
const TRAILER_BYTES: usize = 10;

impl LinkType {
    /// Of those that tcpdump and firewalls print.
    pub fn guess(frame: &[u8]) -> LinkType {
        const SLL_TYPE_AT: usize = 14;
        const LOOPBACK_HEADER: usize = 4;
        const SLL2_HEADER: usize = 20;
        let from = |at: usize| frame.get(at..).unwrap_or_default();
        if is_ip(frame) {
            LinkType::RAW
        } else if is_ethernet(frame) {
            LinkType::ETHERNET
        } else if begins_with_ether_type(from(SLL_TYPE_AT)) {
            LinkType::LINUX_SLL
        } else if let [0x08, 0x00, 0, 0, ..] | [0x86, 0xdd, 0, 0, ..] = frame
            && begins_like_ip(from(SLL2_HEADER))
        {
            LinkType::LINUX_SLL2
        } else if is_ip(from(LOOPBACK_HEADER)) {
            LinkType::NULL
        } else if let [0x45 | 0x60, ..] = frame {
            LinkType::RAW
        } else {
            LinkType::ETHERNET
        }
    }
}

fn begins_like_ip(bytes: &[u8]) -> bool {
    matches!(bytes, [0x45..=0x4f | 0x60..=0x6f, ..])
}

/// Whether there is an IP header whose length or checksum is right.
pub fn is_ip(bytes: &[u8]) -> bool {
    if let Ok(header) = Ipv4HeaderSlice::from_slice(bytes) {
        return usize::from(header.total_len()) == bytes.len()
            || header.header_checksum() == header.to_header().calc_header_checksum();
    }
    Ipv6HeaderSlice::from_slice(bytes).is_ok_and(|header| {
        let length = Ipv6Header::LEN + usize::from(header.payload_length());
        (length..=length + TRAILER_BYTES).contains(&bytes.len())
    })
}

/// Whether two addresses are followed by a type, and by what that type stands for.
pub fn is_ethernet(bytes: &[u8]) -> bool {
    const ADDRESSES: usize = 12;
    bytes.get(ADDRESSES..).is_some_and(begins_with_ether_type)
}

/// One that leads to IP: by itself, behind VLAN tags, or in PPPoE.
fn begins_with_ether_type(mut bytes: &[u8]) -> bool {
    loop {
        match bytes {
            [0x08, 0x00, 0x45..=0x4f, ..] | [0x86, 0xdd, 0x60..=0x6f, ..] => return true,
            [0x88, 0x64, 0x11, 0x00, ..] => return true,
            [0x81, 0x00, _, _, rest @ ..] | [0x88, 0xa8, _, _, rest @ ..] => bytes = rest,
            _ => return false,
        }
    }
}
