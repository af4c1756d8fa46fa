//! Why a packet gave no TCP segment.

use std::fmt;

use etherparse::IpNumber;

use super::ether_type;
use crate::base::limits;

/// Reasons that are equally frequent are listed in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    UnknownLink(u16),
    EtherType(u16),
    IpProtocol(IpNumber),
    NotIp,
    OtherHosts,
    WirelessControl,
    WirelessEncrypted,
    BadHeaders,
    TooDeep,
    TooManyExported,
    LoneFragment,
}

impl Skip {
    /// That is no tunnel.
    pub const UDP: Skip = Skip::IpProtocol(IpNumber::UDP);

    /// Whether Telnet might be hidden in such a packet.
    pub fn may_hide_telnet(self) -> bool {
        !matches!(
            self,
            Skip::EtherType(_)
                | Skip::IpProtocol(_)
                | Skip::NotIp
                | Skip::OtherHosts
                | Skip::WirelessControl
        )
    }
}

impl fmt::Display for Skip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Skip::UnknownLink(link) => write!(f, "of unsupported link type {link}"),
            Skip::EtherType(ether_type::ARP) => f.write_str("ARP"),
            Skip::EtherType(ether_type::LLDP) => f.write_str("LLDP"),
            Skip::EtherType(ether_type::EAPOL) => f.write_str("EAPOL"),
            Skip::EtherType(ether_type::MACSEC) => f.write_str("MACsec (encrypted)"),
            Skip::EtherType(kind) => write!(f, "of EtherType {kind:#06x}"),
            Skip::IpProtocol(IpNumber::ENCAPSULATING_SECURITY_PAYLOAD) => {
                f.write_str("ESP (encrypted)")
            }
            Skip::IpProtocol(IpNumber::IPV6_ICMP) => f.write_str("ICMPv6"),
            Skip::IpProtocol(protocol) => match protocol.keyword_str() {
                Some(name) => f.write_str(name),
                None => write!(f, "of IP protocol {}", protocol.0),
            },
            Skip::NotIp => f.write_str("not IP"),
            Skip::OtherHosts => f.write_str("of other hosts"),
            Skip::WirelessControl => f.write_str("802.11 management or control"),
            Skip::WirelessEncrypted => f.write_str("encrypted 802.11"),
            Skip::BadHeaders => f.write_str("with cut or malformed headers"),
            Skip::TooDeep => write!(f, "in tunnels more than {} deep", limits::TUNNEL_DEPTH),
            Skip::TooManyExported => write!(
                f,
                "exported from more than {} connections",
                limits::CONNECTIONS
            ),
            Skip::LoneFragment => f.write_str("IP fragments that made no whole datagram"),
        }
    }
}
