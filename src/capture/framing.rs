//! Tells from its bytes what a frame begins with, where nothing names that.

use etherparse::{IpNumber, Ipv4HeaderSlice, Ipv6Header, Ipv6HeaderSlice};

use super::LinkType;

const ETHERNET_HEADER: usize = 14;
const SLL_HEADER: usize = 16;
const SLL2_HEADER: usize = 20;
/// The most that Ethernet's padding and checksum add to a TCP packet.
const TRAILER_BYTES: usize = 10;

/// The link type of a frame that tcpdump or a firewall has printed, and where in the bytes that
/// frame starts. Any other header is stepped over, up to the IP packet behind it.
pub fn locate(bytes: &[u8]) -> (LinkType, usize) {
    const LONGEST_HEADER: usize = 256;
    let from = |at: usize| bytes.get(at..).unwrap_or_default();
    let link = if is_ip(bytes) {
        LinkType::RAW
    } else if is_ethernet(bytes) {
        LinkType::ETHERNET
    } else if begins_with_ether_type(from(SLL_HEADER - 2)) {
        LinkType::LINUX_SLL
    } else if let [0x08, 0x00, 0, 0, ..] | [0x86, 0xdd, 0, 0, ..] = bytes
        && begins_like_ip(from(SLL2_HEADER))
    {
        LinkType::LINUX_SLL2
    } else if let Some(start) = (1..=LONGEST_HEADER).find(|&at| is_ip(from(at))) {
        return (LinkType::RAW, start);
    } else if let [0x45 | 0x60, ..] = bytes {
        LinkType::RAW
    } else {
        LinkType::ETHERNET
    };
    (link, 0)
}

/// By how much a frame that `locate` has found is longer than its IP header says.
pub fn excess_bytes(link: LinkType, frame: &[u8]) -> Option<isize> {
    let has_ip_type = |header: usize| {
        matches!(
            frame.get(header - 2..header),
            Some([0x08, 0x00] | [0x86, 0xdd])
        )
    };
    let header = match link {
        LinkType::ETHERNET if has_ip_type(ETHERNET_HEADER) => ETHERNET_HEADER,
        LinkType::LINUX_SLL if has_ip_type(SLL_HEADER) => SLL_HEADER,
        LinkType::LINUX_SLL2 => SLL2_HEADER,
        LinkType::RAW => 0,
        _ => return None,
    };
    let packet = frame.get(header..)?;
    let claimed = match *packet {
        // Segmentation offload leaves the length out.
        [0x45..=0x4f, _, 0, 0, ..] => return None,
        [0x45..=0x4f, _, high, low, ..] => usize::from(u16::from_be_bytes([high, low])),
        _ => {
            Ipv6Header::LEN
                + usize::from(Ipv6HeaderSlice::from_slice(packet).ok()?.payload_length())
        }
    };
    Some(packet.len() as isize - claimed as isize)
}

fn begins_like_ip(bytes: &[u8]) -> bool {
    matches!(bytes, [0x45..=0x4f | 0x60..=0x6f, ..])
}

/// Whether there is an IP header whose checksum is right, or whose length is.
pub fn is_ip(bytes: &[u8]) -> bool {
    let fits = |length: usize| (length..=length + TRAILER_BYTES).contains(&bytes.len());
    if let Ok(header) = Ipv4HeaderSlice::from_slice(bytes) {
        let length = usize::from(header.total_len());
        return match header.header_checksum() {
            // Offload leaves it out.
            0 => fits(length),
            sum => length == bytes.len() || sum == header.to_header().calc_header_checksum(),
        };
    }
    Ipv6HeaderSlice::from_slice(bytes).is_ok_and(|header| {
        let next = header.next_header();
        let may_lead_to_tcp = next.is_ipv6_ext_header_value()
            || [
                IpNumber::TCP,
                IpNumber::UDP,
                IpNumber::GRE,
                IpNumber::IPV4,
                IpNumber::IPV6,
            ]
            .contains(&next);
        let payload_length = usize::from(header.payload_length());
        may_lead_to_tcp && payload_length > 0 && fits(Ipv6Header::LEN + payload_length)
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
