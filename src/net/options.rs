//! The user's choices on which connections are read, and how.

use std::net::IpAddr;

use ipnet::IpNet;

use super::roles::Roles;

pub const TELNET_PORT: u16 = 23;
/// Of Telnet inside TLS. NFS clients connect from it too, so it says nothing without the TLS.
pub const TELNETS_PORT: u16 = 992;

#[derive(Clone, Debug, Default)]
pub struct NetOptions {
    /// Taken for Telnet, beside its own.
    pub ports: Vec<u16>,
    /// Only what goes to or comes from one of these is read. An empty list means all.
    pub hosts: Vec<IpNet>,
    pub roles: Roles,
}

impl NetOptions {
    /// The likeliest first.
    pub fn telnet_ports(&self) -> impl Iterator<Item = u16> {
        [TELNET_PORT].into_iter().chain(self.ports.iter().copied())
    }

    #[inline(always)]
    pub fn selects(&self, ends: [&IpAddr; 2]) -> bool {
        self.hosts.is_empty()
            || self
                .hosts
                .iter()
                .any(|hosts| ends.iter().any(|&end| hosts.contains(end)))
    }
}
