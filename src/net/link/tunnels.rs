//! The tunnels that an IP packet may carry.

use etherparse::IpNumber;

use super::layer::{Layer, Next, TypedHeader, after, be16_at, byte_at};
use super::links::mpls;
use crate::net::ether_type;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

const VXLAN_PORT: u16 = 4789;
/// Older than IANA's port.
const LINUX_VXLAN_PORT: u16 = 8472;
const GENEVE_PORT: u16 = 6081;

const NOT_A_UDP_TUNNEL: Skip = Skip::IpProtocol(IpNumber::UDP);

/// What an IP payload carries, if it is a tunnel. Adds the tunnel's network to `scope`.
pub fn tunnel<'a>(protocol: IpNumber, payload: &'a [u8], scope: &mut Scope) -> Next<'a> {
    match protocol {
        IpNumber::IPV4 | IpNumber::IPV6 => Ok((Layer::Ip, payload)),
        IpNumber::GRE => gre(payload),
        IpNumber::MPLS_IN_IP => mpls(payload),
        IpNumber::UDP => udp(payload, scope),
        _ => Err(Skip::IpProtocol(protocol)),
    }
}

fn udp<'a>(bytes: &'a [u8], scope: &mut Scope) -> Next<'a> {
    const DESTINATION_PORT_AT: usize = 2;
    const HEADER: usize = 8;
    let port = be16_at(bytes, DESTINATION_PORT_AT)?;
    let payload = bytes.get(HEADER..).unwrap_or_default();
    match port {
        VXLAN_PORT | LINUX_VXLAN_PORT => vxlan(payload, scope),
        GENEVE_PORT => geneve(payload, scope),
        _ => Err(NOT_A_UDP_TUNNEL),
    }
}

fn vxlan<'a>(bytes: &'a [u8], scope: &mut Scope) -> Next<'a> {
    const HAS_NETWORK_IDENTIFIER: u8 = 0x08;
    const HEADER: usize = 8;
    let flags = bytes.first().ok_or(NOT_A_UDP_TUNNEL)?;
    if flags & HAS_NETWORK_IDENTIFIER == 0 {
        return Err(NOT_A_UDP_TUNNEL);
    }
    scope.enter_network(network_identifier(bytes)?);
    after(HEADER, Layer::Ethernet, bytes)
}

fn geneve<'a>(bytes: &'a [u8], scope: &mut Scope) -> Next<'a> {
    const FIXED_HEADER: usize = 8;
    let first = bytes.first().ok_or(NOT_A_UDP_TUNNEL)?;
    let version = first >> 6;
    let option_words = usize::from(first & 0x3f);
    if version != 0 {
        return Err(NOT_A_UDP_TUNNEL);
    }
    scope.enter_network(network_identifier(bytes)?);
    let header = TypedHeader {
        ether_type_at: 2,
        length: FIXED_HEADER + 4 * option_words,
    };
    header.step_over(bytes)
}

/// VXLAN and Geneve have it in the same three bytes of their headers.
fn network_identifier(header: &[u8]) -> Result<u32, Skip> {
    match header.get(4..7) {
        Some(&[high, middle, low]) => Ok(u32::from_be_bytes([0, high, middle, low])),
        _ => Err(Skip::BadHeaders),
    }
}

fn gre(bytes: &[u8]) -> Next<'_> {
    const FIXED_HEADER: usize = 4;
    const PROTOCOL_AT: usize = 2;
    // Each of these flags adds a field of four bytes. Only PPTP uses the last.
    const CHECKSUM: u16 = 0x8000;
    const KEY: u16 = 0x2000;
    const SEQUENCE: u16 = 0x1000;
    const ACKNOWLEDGEMENT: u16 = 0x0080;
    const ERSPAN_II_HEADER: usize = 8;

    let flags = be16_at(bytes, 0)?;
    let optional_fields = (flags & (CHECKSUM | KEY | SEQUENCE | ACKNOWLEDGEMENT)).count_ones();
    let length = FIXED_HEADER + 4 * optional_fields as usize;
    let protocol = be16_at(bytes, PROTOCOL_AT)?;
    let payload = bytes.get(length..).ok_or(Skip::BadHeaders)?;
    match protocol {
        // Type I has no header of its own, and no GRE sequence number.
        ether_type::ERSPAN_I_OR_II if flags & SEQUENCE == 0 => Ok((Layer::Ethernet, payload)),
        ether_type::ERSPAN_I_OR_II => after(ERSPAN_II_HEADER, Layer::Ethernet, payload),
        ether_type::ERSPAN_III => erspan_iii(payload),
        _ => Ok((Layer::EtherType(protocol), payload)),
    }
}

fn erspan_iii(bytes: &[u8]) -> Next<'_> {
    const HEADER: usize = 12;
    const PLATFORM_HEADER: usize = 8;
    /// In the header's last byte.
    const HAS_PLATFORM_HEADER: u8 = 0x01;
    let mut length = HEADER;
    if byte_at(bytes, HEADER - 1)? & HAS_PLATFORM_HEADER != 0 {
        length += PLATFORM_HEADER;
    }
    after(length, Layer::Ethernet, bytes)
}
