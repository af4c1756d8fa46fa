//! A captured packet, wherever it came from.

use super::LinkType;
use crate::base::Time;

/// What is known of the interface that a packet was captured on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub link: LinkType,
    /// Set in the files that we build from sessions, which may be on any port and open in any way.
    pub only_telnet: bool,
    /// Set there for a packet that says that its session was inside TLS.
    pub is_decrypted: bool,
}

impl Interface {
    /// One that has captured a network's traffic.
    pub fn of_link(link: LinkType) -> Interface {
        Interface {
            link,
            ..Interface::default()
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Packet<'a> {
    pub time: Time,
    pub interface: Interface,
    pub data: &'a [u8],
    /// More than `data.len()` when the snap length cut the packet.
    pub wire_length: usize,
}
