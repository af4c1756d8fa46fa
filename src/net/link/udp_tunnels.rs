//! The tunnels that UDP carries, told by their ports.

use super::layer::{
    Layer, NextLayer, TypedHeader, after, be16_at, be32_at, byte_at, without_padding,
};
use super::{gre, l2tp, mirrors, mpls};
use crate::net::datagram::Datagram;
use crate::net::ether_type;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

const L2TP_PORT: u16 = 1701;
const GTP_U_PORT: u16 = 2152;
const GRE_PORT: u16 = 4754;
const VXLAN_PORT: u16 = 4789;
const VXLAN_GPE_PORT: u16 = 4790;
const GENEVE_PORT: u16 = 6081;
const MPLS_PORT: u16 = 6635;
/// Older than IANA's port.
const LINUX_VXLAN_PORT: u16 = 8472;
const TZSP_PORT: u16 = 37008;

pub fn udp<'a>(datagram: &Datagram<'a>, scope: &mut Scope) -> NextLayer<'a> {
    const HEADER: usize = 8;
    let bytes = datagram.payload;
    let source_port = be16_at(bytes, 0)?;
    let destination_port = be16_at(bytes, 2)?;
    let length = be16_at(bytes, 4).unwrap_or_default().into();
    let payload = without_padding(bytes, length)
        .get(HEADER..)
        .unwrap_or_default();
    match (source_port, destination_port) {
        (_, VXLAN_PORT | LINUX_VXLAN_PORT) => vxlan(payload, scope),
        (_, VXLAN_GPE_PORT) => vxlan_gpe(payload, scope),
        (_, GENEVE_PORT) => geneve(payload, scope),
        (_, GRE_PORT) => gre::header(payload, datagram.ends_id(), scope),
        (_, MPLS_PORT) => mpls::labels(payload, scope),
        (_, TZSP_PORT) => {
            scope.enter_mirror(datagram.ends_id());
            mirrors::tzsp(payload)
        }
        // Behind address translation, only one end of these two has the port.
        (_, L2TP_PORT) | (L2TP_PORT, _) => {
            scope.enter_circuit(datagram.ends_id());
            l2tp::in_udp(payload, scope)
        }
        (_, GTP_U_PORT) | (GTP_U_PORT, _) => {
            scope.enter_circuit(datagram.ends_id());
            gtp_u(payload, scope)
        }
        _ => Err(Skip::UDP),
    }
}

const VXLAN_HEADER: usize = 8;

fn vxlan<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const HAS_NETWORK_IDENTIFIER: u8 = 0x08;
    let flags = bytes.first().ok_or(Skip::UDP)?;
    if flags & HAS_NETWORK_IDENTIFIER == 0 {
        return Err(Skip::UDP);
    }
    scope.enter_network(network_identifier(bytes)?);
    after(VXLAN_HEADER, Layer::Ethernet, bytes)
}

/// VXLAN that may name another payload than Ethernet.
fn vxlan_gpe<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const NAMES_PROTOCOL: u8 = 0x04;
    const PROTOCOL_AT: usize = 3;
    const IPV4: u8 = 1;
    const IPV6: u8 = 2;
    const ETHERNET: u8 = 3;
    const MPLS: u8 = 5;
    if bytes.first().ok_or(Skip::UDP)? & NAMES_PROTOCOL == 0 {
        return vxlan(bytes, scope);
    }
    let layer = match byte_at(bytes, PROTOCOL_AT)? {
        IPV4 | IPV6 => Layer::Ip,
        ETHERNET => Layer::Ethernet,
        MPLS => Layer::EtherType(ether_type::MPLS),
        _ => return Err(Skip::NotIp),
    };
    scope.enter_network(network_identifier(bytes)?);
    after(VXLAN_HEADER, layer, bytes)
}

fn geneve<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const FIXED_HEADER: usize = 8;
    let first = bytes.first().ok_or(Skip::UDP)?;
    let version = first >> 6;
    let option_words = usize::from(first & 0x3f);
    if version != 0 {
        return Err(Skip::UDP);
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

/// The user plane of mobile networks (3GPP TS 29.281).
fn gtp_u<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const VERSION_1: u8 = 0x30;
    const HAS_EXTENSIONS: u8 = 0x04;
    /// Any of these brings all of the optional fields.
    const HAS_OPTIONAL_FIELDS: u8 = 0x07;
    const USER_DATA: u8 = 255;
    const LENGTH_AT: usize = 2;
    const ENDPOINT_AT: usize = 4;
    const FIXED_HEADER: usize = 8;
    const OPTIONAL_FIELDS: usize = 4;
    let flags = match *bytes {
        [flags, USER_DATA, ..] if flags & 0xf0 == VERSION_1 => flags,
        _ => return Err(Skip::UDP),
    };
    scope.enter_circuit(be32_at(bytes, ENDPOINT_AT)?);
    let mut at = FIXED_HEADER;
    if flags & HAS_OPTIONAL_FIELDS != 0 {
        at += OPTIONAL_FIELDS;
    }
    // Each header ends with the type of the next, and an extension begins with its count of words.
    while flags & HAS_EXTENSIONS != 0 && byte_at(bytes, at - 1)? != 0 {
        match byte_at(bytes, at)? {
            0 => return Err(Skip::BadHeaders),
            words => at += 4 * usize::from(words),
        }
    }
    let length = FIXED_HEADER + usize::from(be16_at(bytes, LENGTH_AT)?);
    after(at, Layer::Ip, without_padding(bytes, length))
}
