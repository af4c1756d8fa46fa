//! Counts and names everything that did not become a Telnet session.

use std::collections::BTreeMap;
use std::fmt;

use crate::base::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    UnknownLink(u16),
    EtherType(u16),
    IpProtocol(u8),
    NotIp,
    WirelessControl,
    WirelessEncrypted,
    BadHeaders,
    TooDeep,
    LoneFragment,
}

impl Skip {
    /// Whether Telnet might be hidden in such a packet.
    fn may_hide_telnet(self) -> bool {
        !matches!(
            self,
            Skip::EtherType(_) | Skip::IpProtocol(_) | Skip::NotIp | Skip::WirelessControl
        )
    }
}

impl fmt::Display for Skip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Skip::UnknownLink(link) => write!(f, "of unsupported link type {link}"),
            Skip::EtherType(0x0806) => f.write_str("ARP"),
            Skip::EtherType(0x88cc) => f.write_str("LLDP"),
            Skip::EtherType(0x888e) => f.write_str("EAPOL"),
            Skip::EtherType(0x88e5) => f.write_str("MACsec (encrypted)"),
            Skip::EtherType(kind) => write!(f, "of EtherType {kind:#06x}"),
            Skip::IpProtocol(50) => f.write_str("ESP (encrypted)"),
            Skip::IpProtocol(58) => f.write_str("ICMPv6"),
            Skip::IpProtocol(number) => match etherparse::IpNumber(number).keyword_str() {
                Some(name) => f.write_str(name),
                None => write!(f, "of IP protocol {number}"),
            },
            Skip::NotIp => f.write_str("not IP"),
            Skip::WirelessControl => f.write_str("802.11 management or control"),
            Skip::WirelessEncrypted => f.write_str("encrypted 802.11"),
            Skip::BadHeaders => f.write_str("with cut or malformed headers"),
            Skip::TooDeep => write!(
                f,
                "in tunnels more than {} deep",
                crate::base::limits::TUNNEL_DEPTH
            ),
            Skip::LoneFragment => f.write_str("IP fragments that made no whole datagram"),
        }
    }
}

#[derive(Default)]
pub struct Census {
    pub packets: u64,
    skipped: BTreeMap<Skip, u64>,
    /// TCP connections that carried something else, by the server's port.
    other_tcp: BTreeMap<u16, u64>,
    empty_tcp: u64,
    /// Connections that carried data and were given up to stay within the limit.
    pub evicted: u64,
}

impl Census {
    pub(super) fn skip(&mut self, reason: Skip, packets: u64) {
        if packets > 0 {
            *self.skipped.entry(reason).or_default() += packets;
        }
    }

    pub(super) fn other_connection(&mut self, server_port: u16) {
        *self.other_tcp.entry(server_port).or_default() += 1;
    }

    pub(super) fn empty_connection(&mut self) {
        self.empty_tcp += 1;
    }

    pub fn may_hide_telnet(&self) -> bool {
        self.skipped.keys().any(|reason| reason.may_hide_telnet())
    }

    /// The port of most of the TCP connections that were not taken for Telnet.
    pub fn busiest_other_port(&self) -> Option<u16> {
        most_frequent(&self.other_tcp)
            .first()
            .map(|&(port, _)| port)
    }

    /// A phrase for each kind of thing skipped.
    pub fn skipped(&self) -> Vec<String> {
        const LISTED: usize = 12;
        let mut phrases = Vec::new();
        if !self.other_tcp.is_empty() {
            let ports = most_frequent(&self.other_tcp);
            let mut listed: Vec<_> = ports
                .iter()
                .take(LISTED)
                .map(|(port, _)| port.to_string())
                .collect();
            listed.extend((ports.len() > LISTED).then(|| "...".into()));
            let connections = counted(self.other_tcp.values().sum(), "other TCP connection");
            phrases.push(format!("{connections} (port {})", listed.join(", ")));
        }
        if self.empty_tcp > 0 {
            phrases.push(format!(
                "{} without data",
                counted(self.empty_tcp, "TCP connection")
            ));
        }
        let mut kinds = most_frequent(&self.skipped);
        kinds.sort_by_key(|(reason, _)| !reason.may_hide_telnet());
        let rest: u64 = kinds.iter().skip(LISTED).map(|(_, count)| count).sum();
        phrases.extend(
            kinds
                .iter()
                .take(LISTED)
                .map(|&(reason, count)| format!("{} ({reason})", counted(count, "packet"))),
        );
        phrases.extend((rest > 0).then(|| format!("{} of other kinds", counted(rest, "packet"))));
        phrases
    }
}

fn most_frequent<K: Copy>(counts: &BTreeMap<K, u64>) -> Vec<(K, u64)> {
    let mut sorted: Vec<_> = counts.iter().map(|(&key, &count)| (key, count)).collect();
    sorted.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    sorted
}
