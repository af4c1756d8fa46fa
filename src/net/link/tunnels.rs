//! The tunnels that an IP packet may carry, but for those in UDP.

use etherparse::IpNumber;

use super::layer::{Layer, Next, be16_at, be32_at};
use super::{mirrors, mpls, udp_tunnels};
use crate::capture::framing::is_ethernet;
use crate::net::datagram::Datagram;
use crate::net::ether_type;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

/// What an IP payload carries, if it is a tunnel. Adds the tunnel to `scope`.
pub fn tunnel<'a>(datagram: &Datagram<'a>, scope: &mut Scope) -> Next<'a> {
    let payload = datagram.payload;
    match datagram.protocol {
        IpNumber::UDP => udp_tunnels::udp(datagram, scope),
        IpNumber::GRE => gre(payload, datagram.ends_id(), scope),
        IpNumber::IPV4 | IpNumber::IPV6 => {
            scope.enter_circuit(datagram.ends_id());
            Ok((Layer::Ip, payload))
        }
        IpNumber::MPLS_IN_IP => mpls::labels(payload, scope),
        IpNumber::LAYER2_TUNNELING_PROTOCOL => {
            scope.enter_circuit(datagram.ends_id());
            l2tp_3_session(payload, scope)
        }
        other => Err(Skip::IpProtocol(other)),
    }
}

/// RFC 2890 and, for PPTP, RFC 2637. `ends` stands for the tunnel's two addresses.
pub fn gre<'a>(bytes: &'a [u8], ends: u32, scope: &mut Scope) -> Next<'a> {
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

/// RFC 3931. Only the control connection tells how long the cookie is, whether a sublayer follows
/// it, and what the payload is. So each place is tried.
pub fn l2tp_3_session<'a>(bytes: &'a [u8], scope: &mut Scope) -> Next<'a> {
    const CONTROL: u32 = 0;
    const PAYLOAD_AT: [usize; 4] = [4, 8, 12, 16];
    let session = be32_at(bytes, 0)?;
    if session == CONTROL {
        return Err(Skip::NotIp);
    }
    scope.enter_circuit(session);
    let payloads = || PAYLOAD_AT.into_iter().filter_map(|at| bytes.get(at..));
    // An Ethernet header ends where an IP packet would begin at a later place, so it goes first.
    let ethernet = payloads().find(|payload| is_ethernet(payload));
    match ethernet {
        Some(frame) => Ok((Layer::Ethernet, frame)),
        None => payloads()
            .find_map(mpls::unnamed_payload)
            .ok_or(Skip::NotIp),
    }
}
