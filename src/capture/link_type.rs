//! The numbers with which a capture says what its frames begin with.

/// A LINKTYPE number from the tcpdump.org registry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkType(pub u16);

impl LinkType {
    pub const ETHERNET: LinkType = LinkType(1);
    /// Linux's "cooked" header.
    pub const LINUX_SLL: LinkType = LinkType(113);
}
