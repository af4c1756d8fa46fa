//! Tells apart the virtual networks in one capture.

/// The virtual network that a packet travels in. The same addresses in two of them are different
/// hosts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// A hash of the VLAN ids and network identifiers.
    pub id: u32,
    /// The innermost VLAN id.
    pub vlan: Option<u16>,
}

impl Scope {
    /// The `id` of a packet that is in no virtual network.
    pub const UNTAGGED: u32 = 0;

    pub fn enter_vlan(&mut self, id: u16) {
        // VLAN 0 carries a priority and names no network.
        if id != 0 {
            self.enter_network(id.into());
            self.vlan = Some(id);
        }
    }

    /// As with VLANs, the identifier 0 is taken to name no network.
    pub fn enter_network(&mut self, identifier: u32) {
        const HASH_MULTIPLIER: u32 = 0x0100_1003;
        if identifier != 0 {
            self.id = self
                .id
                .wrapping_mul(HASH_MULTIPLIER)
                .wrapping_add(identifier);
        }
    }
}
