//! Generic Routing Encapsulation, in IP or in UDP.

use super::layer::{Layer, NextLayer, be16_at, be32_at};
use super::mirrors;
use crate::net::ether_type;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

/// RFC 2890 and, for PPTP, RFC 2637. `ends` stands for the tunnel's two addresses.
pub fn header<'a>(bytes: &'a [u8], ends: u32, scope: &mut Scope) -> NextLayer<'a> {
    const FIXED_HEADER: usize = 4;
    const PROTOCOL_AT: usize = 2;
    // Each of these flags adds a field of four bytes. Only PPTP uses the last.
    const CHECKSUM: u16 = 0x8000;
    const KEY: u16 = 0x2000;
    const SEQUENCE: u16 = 0x1000;
    const ACKNOWLEDGEMENT: u16 = 0x0080;
    const PPTP_VERSION: u16 = 0x0001;

    let flags = be16_at(bytes, 0)?;
    let after_fields = |fields: u16| FIXED_HEADER + 4 * (flags & fields).count_ones() as usize;
    let protocol = be16_at(bytes, PROTOCOL_AT)?;
    let payload = bytes
        .get(after_fields(CHECKSUM | KEY | SEQUENCE | ACKNOWLEDGEMENT)..)
        .ok_or(Skip::BadHeaders)?;
    if let ether_type::ERSPAN_I_OR_II | ether_type::ERSPAN_III = protocol {
        scope.enter_mirror(ends);
        return match protocol {
            ether_type::ERSPAN_III => mirrors::erspan_iii(payload, scope),
            // Type I has no header of its own, and no GRE sequence number.
            _ if flags & SEQUENCE == 0 => Ok((Layer::Ethernet, payload)),
            _ => mirrors::erspan_ii(payload, scope),
        };
    }
    scope.enter_circuit(ends);
    if flags & KEY != 0 {
        let key_at = after_fields(CHECKSUM);
        if flags & PPTP_VERSION == 0 {
            scope.enter_network(be32_at(bytes, key_at)?);
        } else {
            // PPTP's key is the payload's length, and then the call.
            scope.enter_circuit(be16_at(bytes, key_at + 2)?.into());
        }
    }
    Ok((Layer::EtherType(protocol), payload))
}
