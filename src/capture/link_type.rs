//! The numbers with which a capture says what its frames begin with.

/// A LINKTYPE number from the tcpdump.org registry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkType(pub u16);

impl LinkType {
    /// BSD loopback, with an address family in the byte order of the machine.
    pub const NULL: LinkType = LinkType(0);
    pub const ETHERNET: LinkType = LinkType(1);
    pub const PPP: LinkType = LinkType(9);
    /// Most systems' own number for `RAW`, which some tools write to their files.
    pub const DLT_RAW: LinkType = LinkType(12);
    /// OpenBSD's own number for `RAW`.
    pub const DLT_RAW_OPENBSD: LinkType = LinkType(14);
    pub const PPP_HDLC: LinkType = LinkType(50);
    /// PPPoE without an Ethernet header.
    pub const PPP_ETHER: LinkType = LinkType(51);
    pub const RAW: LinkType = LinkType(101);
    pub const CISCO_HDLC: LinkType = LinkType(104);
    pub const IEEE802_11: LinkType = LinkType(105);
    /// BSD loopback, with an address family in network byte order.
    pub const LOOP: LinkType = LinkType(108);
    /// NetBSD's number for `CISCO_HDLC`.
    pub const NETBSD_HDLC: LinkType = LinkType(112);
    /// Linux's "cooked" header.
    pub const LINUX_SLL: LinkType = LinkType(113);
    pub const IEEE802_11_RADIOTAP: LinkType = LinkType(127);
    /// PPP after one byte that gives the direction.
    pub const PPP_WITH_DIRECTION: LinkType = LinkType(204);
    pub const MPLS: LinkType = LinkType(219);
    pub const IPV4: LinkType = LinkType(228);
    pub const IPV6: LinkType = LinkType(229);
    pub const LINUX_SLL2: LinkType = LinkType(276);
}
