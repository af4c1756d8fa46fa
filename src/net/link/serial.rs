//! Serial lines: PPP, Cisco's HDLC and Frame Relay.

use super::layer::{Layer, NextLayer, TypedHeader, after};
use crate::capture::LinkType;
use crate::net::ether_type;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

pub const CISCO_HDLC: TypedHeader = TypedHeader {
    ether_type_at: 2,
    length: 4,
};

/// One byte says which way the frame of type `link` went.
pub fn with_direction(link: LinkType, frame: &[u8]) -> NextLayer<'_> {
    after(1, Layer::Link(link), frame)
}

/// PPP in HDLC framing shares its link type with Cisco's HDLC, whose address byte differs.
pub fn ppp_or_cisco_hdlc(frame: &[u8]) -> NextLayer<'_> {
    const CISCO_UNICAST: u8 = 0x0f;
    const CISCO_MULTICAST: u8 = 0x8f;
    match frame {
        [CISCO_UNICAST | CISCO_MULTICAST, ..] => CISCO_HDLC.step_over(frame),
        _ => Ok((Layer::Ppp, frame)),
    }
}

pub fn ppp(bytes: &[u8]) -> NextLayer<'_> {
    const ADDRESS_AND_CONTROL: [u8; 2] = [0xff, 0x03];
    const IPV4: u16 = 0x0021;
    const IPV6: u16 = 0x0057;
    const MPLS: u16 = 0x0281;
    const MPLS_MULTICAST: u16 = 0x0283;
    // The address and control bytes are optional, and so is the protocol's leading zero, whose
    // absence shows in an odd first byte (RFC 1661).
    let (protocol, rest) = match *bytes.strip_prefix(&ADDRESS_AND_CONTROL).unwrap_or(bytes) {
        [low, ref rest @ ..] if low % 2 == 1 => (u16::from(low), rest),
        [high, low, ref rest @ ..] => (u16::from_be_bytes([high, low]), rest),
        _ => return Err(Skip::NotIp),
    };
    match protocol {
        IPV4 | IPV6 => Ok((Layer::Ip, rest)),
        MPLS | MPLS_MULTICAST => Ok((Layer::EtherType(ether_type::MPLS), rest)),
        _ => Err(Skip::NotIp),
    }
}

/// An address, and then either RFC 2427's header or, as Cisco has it, an EtherType.
pub fn frame_relay<'a>(frame: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const LONGEST_ADDRESS: usize = 4;
    const LAST_ADDRESS_BYTE: u8 = 0x01;
    const UNNUMBERED_INFORMATION: u8 = 0x03;
    const PAD: u8 = 0;
    let last = frame
        .iter()
        .take(LONGEST_ADDRESS)
        .position(|byte| byte & LAST_ADDRESS_BYTE != 0)
        .ok_or(Skip::BadHeaders)?;
    let (address, rest) = frame.split_at(last + 1);
    if let [first, second, ..] = *address {
        let connection = u32::from(first >> 2) << 4 | u32::from(second >> 4);
        scope.enter_circuit(connection);
    }
    match rest {
        [UNNUMBERED_INFORMATION, PAD, rest @ ..] | [UNNUMBERED_INFORMATION, rest @ ..] => {
            by_protocol_id(rest)
        }
        [high, low, rest @ ..] => Ok((Layer::EtherType(u16::from_be_bytes([*high, *low])), rest)),
        _ => Err(Skip::BadHeaders),
    }
}

/// RFC 2427's NLPID.
fn by_protocol_id(bytes: &[u8]) -> NextLayer<'_> {
    const SNAP: u8 = 0x80;
    const IPV6: u8 = 0x8e;
    const IPV4: u8 = 0xcc;
    const PPP: u8 = 0xcf;
    // SNAP's protocols under the organization code of IEEE 802.1, which is 00 80 c2.
    const ETHERNET_WITH_CHECKSUM: u8 = 1;
    const ETHERNET: u8 = 7;
    match *bytes {
        [IPV4 | IPV6, ref rest @ ..] => Ok((Layer::Ip, rest)),
        [PPP, ref rest @ ..] => Ok((Layer::Ppp, rest)),
        [SNAP, 0, 0, 0, high, low, ref rest @ ..] => {
            Ok((Layer::EtherType(u16::from_be_bytes([high, low])), rest))
        }
        [
            SNAP,
            0,
            0x80,
            0xc2,
            0,
            ETHERNET | ETHERNET_WITH_CHECKSUM,
            ref rest @ ..,
        ] => Ok((Layer::Ethernet, rest)),
        _ => Err(Skip::NotIp),
    }
}
