//! Ethernet, its tags, PPPoE and LLC.

use super::layer::{Layer, NextLayer, TypedHeader, be16_at, byte_at, without_padding};
use crate::net::scope::Scope;
use crate::net::skip::Skip;

const ETHERNET: TypedHeader = TypedHeader {
    ether_type_at: 12,
    length: 14,
};
const VLAN_TAG: TypedHeader = TypedHeader {
    ether_type_at: 2,
    length: 4,
};
/// It names a port of a Cisco fabric extender, and no network.
pub const VN_TAG: TypedHeader = TypedHeader {
    ether_type_at: 4,
    length: 6,
};
const LLC_WITH_SNAP: TypedHeader = TypedHeader {
    ether_type_at: 6,
    length: 8,
};

#[inline(always)]
pub fn header(frame: &[u8]) -> NextLayer<'_> {
    ETHERNET.step_over(frame)
}

pub fn vlan<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const ID_MASK: u16 = 0x0fff;
    scope.enter_vlan(be16_at(bytes, 0)? & ID_MASK);
    VLAN_TAG.step_over(bytes)
}

/// It carries the security group tag (SGT): a version, a count of words, and those words.
pub fn cisco_metadata(bytes: &[u8]) -> NextLayer<'_> {
    let ether_type_at = 2 + 4 * usize::from(byte_at(bytes, 1)?);
    let header = TypedHeader {
        ether_type_at,
        length: ether_type_at + 2,
    };
    header.step_over(bytes)
}

/// RFC 2516.
pub fn pppoe<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const SESSION_AT: usize = 2;
    const LENGTH_AT: usize = 4;
    const HEADER: usize = 6;
    scope.enter_circuit(be16_at(bytes, SESSION_AT)?.into());
    let length = be16_at(bytes, LENGTH_AT)?.into();
    Ok((Layer::Ppp, without_padding(&bytes[HEADER..], length)))
}

/// What follows an 802.3 header that has this `length` in place of a type.
pub fn with_length(length: u16, bytes: &[u8]) -> NextLayer<'_> {
    // Linux's cooked headers have a small number there, which is no length.
    if usize::from(length) < LLC_WITH_SNAP.length {
        return llc(bytes);
    }
    llc(without_padding(bytes, length.into()))
}

/// LLC holds an EtherType only in a SNAP header, and only under two organization codes.
pub fn llc(bytes: &[u8]) -> NextLayer<'_> {
    const SNAP: [u8; 3] = [0xaa, 0xaa, 0x03];
    const ENCAPSULATED_ETHERNET: [u8; 3] = [0, 0, 0];
    const BRIDGE_TUNNEL: [u8; 3] = [0, 0, 0xf8];
    let organization = bytes.strip_prefix(&SNAP).and_then(<[u8]>::first_chunk);
    match organization {
        Some(&(ENCAPSULATED_ETHERNET | BRIDGE_TUNNEL)) => LLC_WITH_SNAP.step_over(bytes),
        _ => Err(Skip::NotIp),
    }
}
