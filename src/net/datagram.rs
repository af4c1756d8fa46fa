//! What IPv4 and IPv6 both hand to the layer above.

use std::net::IpAddr;

use etherparse::IpNumber;

use super::scope::Scope;

/// An IP packet's payload, and how it got here.
#[derive(Clone, Copy)]
pub struct Datagram<'a> {
    pub source: IpAddr,
    pub destination: IpAddr,
    pub protocol: IpNumber,
    pub payload: &'a [u8],
    /// Bytes of the payload that the snap length cut off.
    pub missing: usize,
    pub scope: Scope,
}
