//! The tunnels that an IP packet may carry, told by its protocol.

use etherparse::IpNumber;

use super::layer::{Layer, NextLayer};
use super::{gre, l2tp, mpls, udp_tunnels};
use crate::net::datagram::Datagram;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

/// What an IP payload carries, if it is a tunnel. Adds the tunnel to `scope`.
pub fn tunnel<'a>(datagram: &Datagram<'a>, scope: &mut Scope) -> NextLayer<'a> {
    let payload = datagram.payload;
    match datagram.protocol {
        IpNumber::UDP => udp_tunnels::udp(datagram, scope),
        IpNumber::GRE => gre::header(payload, datagram.ends_id(), scope),
        IpNumber::IPV4 | IpNumber::IPV6 => {
            scope.enter_circuit(datagram.ends_id());
            Ok((Layer::Ip, payload))
        }
        IpNumber::MPLS_IN_IP => mpls::labels(payload, scope),
        IpNumber::LAYER2_TUNNELING_PROTOCOL => {
            scope.enter_circuit(datagram.ends_id());
            l2tp::version_3_session(payload, scope)
        }
        other => Err(Skip::IpProtocol(other)),
    }
}
