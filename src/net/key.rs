//! What identifies a connection in the table. It is made, hashed and compared for every packet.

use std::hash::{Hash, Hasher};
use std::net::IpAddr;

use super::segment::Segment;

/// One of a key's two ends, which are sorted by port and address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyEnd {
    First,
    Second,
}

impl KeyEnd {
    pub fn other(self) -> KeyEnd {
        match self {
            KeyEnd::First => KeyEnd::Second,
            KeyEnd::Second => KeyEnd::First,
        }
    }
}

/// An IP address of either version, in two halves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
struct Address {
    low: u64,
    high: u64,
}

/// The high half of an IPv4 address. In IPv6 it is multicast, which TCP does not use.
const IPV4_HIGH_HALF: u64 = u64::MAX;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Endpoint {
    port: u16,
    address: Address,
}

impl Endpoint {
    fn of((address, port): &(IpAddr, u16)) -> Endpoint {
        let address = match address {
            IpAddr::V4(address) => Address {
                low: address.to_bits().into(),
                high: IPV4_HIGH_HALF,
            },
            IpAddr::V6(address) => Address {
                low: address.to_bits() as u64,
                high: (address.to_bits() >> 64) as u64,
            },
        };
        Endpoint {
            port: *port,
            address,
        }
    }
}

/// The way by which a packet has reached us. The default is no tag or tunnel, in the first file.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Route {
    scope: u32,
    file: u32,
}

/// The same for both directions of a connection, as long as they take one route.
#[derive(Clone, Copy, Eq)]
pub struct ConnectionKey {
    first: Address,
    second: Address,
    /// From the top: the scope's 32 bits, the first end's port and the second's. They are written
    /// as the one word that they are hashed as.
    scope_and_ports: u64,
    file: u32,
}

impl ConnectionKey {
    /// Also says which end sent the segment.
    #[inline(always)]
    pub fn of(segment: &Segment<'_>, file: usize) -> (ConnectionKey, KeyEnd) {
        let source = Endpoint::of(&segment.source);
        let destination = Endpoint::of(&segment.destination);
        let key = |first: Endpoint, second: Endpoint| ConnectionKey {
            first: first.address,
            second: second.address,
            scope_and_ports: u64::from(segment.scope.id()) << 32
                | u64::from(first.port) << 16
                | u64::from(second.port),
            file: file as u32,
        };
        if source <= destination {
            (key(source, destination), KeyEnd::First)
        } else {
            (key(destination, source), KeyEnd::Second)
        }
    }

    pub fn route(self) -> Route {
        Route {
            scope: (self.scope_and_ports >> 32) as u32,
            file: self.file,
        }
    }

    pub fn on_route(self, Route { scope, file }: Route) -> ConnectionKey {
        let ports = self.scope_and_ports as u32;
        ConnectionKey {
            scope_and_ports: u64::from(scope) << 32 | u64::from(ports),
            file,
            ..self
        }
    }

    /// One of the keys that no packet has, for a connection whose own is still in use.
    pub fn spare(self, number: u32) -> ConnectionKey {
        ConnectionKey {
            file: !number,
            ..self
        }
    }

    /// What the keys between the same addresses and ports have in common.
    pub fn ends(self) -> ConnectionKey {
        self.on_route(Route::default())
    }
}

/// Half by half. The derived comparison would read a key that was just written in wider pieces,
/// and stall the processor.
impl PartialEq for ConnectionKey {
    fn eq(&self, other: &ConnectionKey) -> bool {
        let differing_low_bits =
            || (self.first.low ^ other.first.low) | (self.second.low ^ other.second.low);
        let differing_high_bits =
            || (self.first.high ^ other.first.high) | (self.second.high ^ other.second.high);
        self.scope_and_ports == other.scope_and_ports
            && self.file == other.file
            && differing_low_bits() == 0
            && differing_high_bits() == 0
    }
}

impl Hash for ConnectionKey {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.first.low);
        hasher.write_u64(self.first.high ^ u64::from(self.file));
        hasher.write_u64(self.second.low);
        hasher.write_u64(self.second.high);
        hasher.write_u64(self.scope_and_ports);
    }
}
