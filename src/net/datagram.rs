//! What IPv4 and IPv6 both hand to the layer above.

use std::net::IpAddr;

use etherparse::IpNumber;

use super::scope::{Scope, combine};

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

impl Datagram<'_> {
    /// A hash of the two addresses, which is the same for both directions.
    pub fn ends_id(&self) -> u32 {
        let mut ends = [self.source, self.destination];
        ends.sort_unstable();
        let mut hash = 0;
        for end in ends {
            hash = match end {
                IpAddr::V4(address) => combine(hash, address.to_bits()),
                IpAddr::V6(address) => address
                    .segments()
                    .map(u32::from)
                    .into_iter()
                    .fold(hash, combine),
            };
        }
        hash
    }
}
