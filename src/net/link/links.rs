//! The link types, and what may stand between a link's header and IP: VLANs, MPLS, PPP and LLC.

use super::layer::{Layer, Next, Padding, TypedHeader, after, be16_at, byte_at};
use super::wireless;
use crate::capture::LinkType;
use crate::net::ether_type;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

const ETHERNET: TypedHeader = TypedHeader {
    ether_type_at: 12,
    length: 14,
};
const CISCO_HDLC: TypedHeader = TypedHeader {
    ether_type_at: 2,
    length: 4,
};
const LINUX_SLL: TypedHeader = TypedHeader {
    ether_type_at: 14,
    length: 16,
};
const LINUX_SLL2: TypedHeader = TypedHeader {
    ether_type_at: 0,
    length: 20,
};
const VLAN_TAG: TypedHeader = TypedHeader {
    ether_type_at: 2,
    length: 4,
};
const LLC_WITH_SNAP: TypedHeader = TypedHeader {
    ether_type_at: 6,
    length: 8,
};

const LOOPBACK_HEADER: usize = 4;
const PPP_DIRECTION_HEADER: usize = 1;
const PPPOE_HEADER: usize = 6;

/// Steps over what the link type puts at the start of every frame.
pub fn first_layer(link: LinkType, frame: &[u8]) -> Next<'_> {
    match link {
        LinkType::ETHERNET => ETHERNET.step_over(frame),
        LinkType::LINUX_SLL => LINUX_SLL.step_over(frame),
        LinkType::LINUX_SLL2 => LINUX_SLL2.step_over(frame),
        LinkType::NULL | LinkType::LOOP => after(LOOPBACK_HEADER, Layer::Ip, frame),
        LinkType::RAW
        | LinkType::DLT_RAW
        | LinkType::DLT_RAW_OPENBSD
        | LinkType::IPV4
        | LinkType::IPV6 => Ok((Layer::Ip, frame)),
        LinkType::PPP | LinkType::PPP_HDLC => ppp_or_cisco_hdlc(frame),
        LinkType::PPP_WITH_DIRECTION => after(PPP_DIRECTION_HEADER, Layer::Ppp, frame),
        LinkType::PPP_ETHER => Ok((Layer::EtherType(ether_type::PPPOE_SESSION), frame)),
        LinkType::CISCO_HDLC | LinkType::NETBSD_HDLC => CISCO_HDLC.step_over(frame),
        LinkType::MPLS => Ok((Layer::EtherType(ether_type::MPLS), frame)),
        LinkType::IEEE802_11 => Ok((Layer::Wireless(Padding::None), frame)),
        LinkType::IEEE802_11_RADIOTAP => wireless::radiotap(frame),
        LinkType(other) => Err(Skip::UnknownLink(other)),
    }
}

/// Steps over all headers before the IP packet, and adds their VLANs to `scope`.
#[inline(always)]
pub fn to_ip<'a>(layer: Layer, bytes: &'a [u8], scope: &mut Scope) -> Result<&'a [u8], Skip> {
    // The usual case is spared the call.
    if let Layer::EtherType(ether_type::IPV4) = layer {
        Ok(bytes)
    } else {
        step_to_ip(layer, bytes, scope)
    }
}

/// The loop ends because every step shortens `bytes`, or leads to one that does.
fn step_to_ip<'a>(
    mut layer: Layer,
    mut bytes: &'a [u8],
    scope: &mut Scope,
) -> Result<&'a [u8], Skip> {
    loop {
        (layer, bytes) = match layer {
            Layer::Ip => return Ok(bytes),
            Layer::Ethernet => ETHERNET.step_over(bytes)?,
            Layer::EtherType(kind) => by_ether_type(kind, bytes, scope)?,
            Layer::Ppp => ppp(bytes)?,
            Layer::Llc => llc(bytes)?,
            Layer::Wireless(padding) => wireless::data_frame(bytes, padding)?,
        };
    }
}

fn by_ether_type<'a>(kind: u16, bytes: &'a [u8], scope: &mut Scope) -> Next<'a> {
    match kind {
        ether_type::IPV4 | ether_type::IPV6 => Ok((Layer::Ip, bytes)),
        ether_type::ETHERNET_BRIDGING => Ok((Layer::Ethernet, bytes)),
        ether_type::VLAN
        | ether_type::SERVICE_VLAN
        | ether_type::QINQ_9100
        | ether_type::QINQ_9200 => vlan(bytes, scope),
        ether_type::MPLS | ether_type::MPLS_MULTICAST => mpls(bytes),
        ether_type::PPPOE_SESSION => after(PPPOE_HEADER, Layer::Ppp, bytes),
        ether_type::PPP => Ok((Layer::Ppp, bytes)),
        ..=ether_type::LONGEST_802_3_LENGTH => Ok((Layer::Llc, bytes)),
        other => Err(Skip::EtherType(other)),
    }
}

fn vlan<'a>(bytes: &'a [u8], scope: &mut Scope) -> Next<'a> {
    const ID_MASK: u16 = 0x0fff;
    scope.enter_vlan(be16_at(bytes, 0)? & ID_MASK);
    VLAN_TAG.step_over(bytes)
}

/// MPLS does not say what it carries, so the first nibble after the last label decides (RFC 4385).
pub fn mpls(bytes: &[u8]) -> Next<'_> {
    const LABEL: usize = 4;
    const BOTTOM_OF_STACK: u8 = 0x01;
    const CONTROL_WORD: usize = 4;
    let last_label = bytes
        .chunks_exact(LABEL)
        .position(|label| label[2] & BOTTOM_OF_STACK != 0)
        .ok_or(Skip::BadHeaders)?;
    let labels_end = (last_label + 1) * LABEL;
    let ip_version = byte_at(bytes, labels_end)? >> 4;
    match ip_version {
        4 | 6 => after(labels_end, Layer::Ip, bytes),
        0 if be16_at(bytes, labels_end)? == 0 => {
            after(labels_end + CONTROL_WORD, Layer::Ethernet, bytes)
        }
        _ => after(labels_end, Layer::Ethernet, bytes),
    }
}

/// PPP in HDLC framing shares its link type with Cisco's HDLC, whose address byte differs.
fn ppp_or_cisco_hdlc(frame: &[u8]) -> Next<'_> {
    const CISCO_UNICAST: u8 = 0x0f;
    const CISCO_MULTICAST: u8 = 0x8f;
    match frame {
        [CISCO_UNICAST | CISCO_MULTICAST, ..] => CISCO_HDLC.step_over(frame),
        _ => Ok((Layer::Ppp, frame)),
    }
}

fn ppp(bytes: &[u8]) -> Next<'_> {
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

/// LLC holds an EtherType only in a SNAP header, and only under two organization codes.
fn llc(bytes: &[u8]) -> Next<'_> {
    const SNAP: [u8; 3] = [0xaa, 0xaa, 0x03];
    const ENCAPSULATED_ETHERNET: [u8; 3] = [0, 0, 0];
    const BRIDGE_TUNNEL: [u8; 3] = [0, 0, 0xf8];
    let organization = bytes.strip_prefix(&SNAP).and_then(<[u8]>::first_chunk);
    match organization {
        Some(&(ENCAPSULATED_ETHERNET | BRIDGE_TUNNEL)) => LLC_WITH_SNAP.step_over(bytes),
        _ => Err(Skip::NotIp),
    }
}
