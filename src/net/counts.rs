//! Counts and names everything that did not become a Telnet session.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::skip::Skip;
use crate::base::counted;

/// The most ports, and the most kinds of packet, that are named one by one.
const LISTED: usize = 12;

#[derive(Default)]
pub struct TrafficCounts {
    pub packets: u64,
    skipped: BTreeMap<Skip, u64>,
    /// TCP connections that carried something else, by the server's port.
    other_tcp: BTreeMap<u16, u64>,
    /// TCP connections that carried nothing.
    empty_tcp: u64,
    /// Connections that carried data and were given up to stay within the limit.
    pub evicted: u64,
    /// Connections that may go on from another tunnel or file, where too many have the same ends
    /// for all to be compared.
    pub unmatched: u64,
    /// Connections that came in more numberings than are followed.
    pub overly_renumbered: u64,
    /// Open sessions that gave way to data in another numbering, with no SYN before it.
    pub displaced: u64,
}

impl TrafficCounts {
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
        let mut phrases = Vec::new();
        if !self.other_tcp.is_empty() {
            phrases.push(self.other_tcp_phrase());
        }
        if self.empty_tcp > 0 {
            let connections = counted(self.empty_tcp, "TCP connection");
            phrases.push(format!("{connections} without data"));
        }
        let mut kinds = most_frequent(&self.skipped);
        // What may hide Telnet comes first.
        kinds.sort_by_key(|(reason, _)| !reason.may_hide_telnet());
        for &(reason, count) in kinds.iter().take(LISTED) {
            phrases.push(format!("{} ({reason})", counted(count, "packet")));
        }
        let unlisted: u64 = kinds.iter().skip(LISTED).map(|(_, count)| count).sum();
        if unlisted > 0 {
            phrases.push(format!("{} of other kinds", counted(unlisted, "packet")));
        }
        phrases
    }

    fn other_tcp_phrase(&self) -> String {
        let ports = most_frequent(&self.other_tcp);
        let mut listed: Vec<_> = ports
            .iter()
            .take(LISTED)
            .map(|(port, _)| port.to_string())
            .collect();
        if ports.len() > LISTED {
            listed.push("...".into());
        }
        let connections = counted(self.other_tcp.values().sum(), "other TCP connection");
        format!("{connections} (port {})", listed.join(", "))
    }
}

/// Each key with its count, the highest count first.
fn most_frequent<K: Copy>(counts: &BTreeMap<K, u64>) -> Vec<(K, u64)> {
    let mut sorted: Vec<_> = counts.iter().map(|(&key, &count)| (key, count)).collect();
    sorted.sort_by_key(|&(_, count)| Reverse(count));
    sorted
}
