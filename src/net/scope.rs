//! Tells apart the virtual networks and the tunnels in one capture.

/// What a packet travels in. Each number is a hash of identifiers, and 0 if there are none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// VLANs, GRE keys and network identifiers. The same addresses in two networks are different
    /// hosts.
    network: u32,
    /// A tunnel's addresses, labels and session numbers. They tell tenants apart too, but differ
    /// between a connection's directions, and may change while it lasts.
    circuit: u32,
    /// What has brought a copy of the packet to the capture.
    mirror: u32,
    /// The innermost VLAN id.
    pub vlan: Option<u16>,
}

impl Scope {
    /// It is 0 for a packet that is in no virtual network or tunnel.
    #[inline(always)]
    pub fn id(self) -> u32 {
        combine(combine(self.mirror, self.circuit), self.network)
    }

    pub fn enter_vlan(&mut self, id: u16) {
        // VLAN 0 carries a priority and names no network.
        if id != 0 {
            self.enter_network(id.into());
            self.vlan = Some(id);
        }
    }

    /// As with VLANs, the identifier 0 is taken to name no network.
    pub fn enter_network(&mut self, identifier: u32) {
        if identifier != 0 {
            self.network = combine(self.network, identifier);
        }
    }

    pub fn enter_circuit(&mut self, identifier: u32) {
        self.circuit = combine(self.circuit, identifier);
    }

    pub fn enter_mirror(&mut self, identifier: u32) {
        self.mirror = combine(self.mirror, identifier);
    }

    pub fn is_same_network(self, other: Scope) -> bool {
        self.network == other.network
    }

    /// Whether both are in tunnels, and those differ.
    pub fn is_other_circuit(self, other: Scope) -> bool {
        self.circuit != other.circuit && self.circuit != 0 && other.circuit != 0
    }
}

/// Adds a number to a hash.
pub fn combine(hash: u32, number: u32) -> u32 {
    /// 2^32 divided by the golden ratio, whose multiples lie far apart.
    const MULTIPLIER: u32 = 0x9e37_79b9;
    hash.wrapping_mul(MULTIPLIER).wrapping_add(number)
}
