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
    pub const FRAME_RELAY: LinkType = LinkType(107);
    /// BSD loopback, with an address family in network byte order.
    pub const LOOP: LinkType = LinkType(108);
    /// NetBSD's number for `CISCO_HDLC`.
    pub const NETBSD_HDLC: LinkType = LinkType(112);
    /// Linux's "cooked" header.
    pub const LINUX_SLL: LinkType = LinkType(113);
    pub const PFLOG: LinkType = LinkType(117);
    pub const IEEE802_11_RADIOTAP: LinkType = LinkType(127);
    /// macOS's own number for `PKTAP`. Elsewhere it is for private use.
    pub const DLT_PKTAP_MACOS: LinkType = LinkType(149);
    pub const JUNIPER_PPPOE: LinkType = LinkType(167);
    pub const JUNIPER_ETHERNET: LinkType = LinkType(178);
    pub const JUNIPER_PPP: LinkType = LinkType(179);
    pub const JUNIPER_FRAME_RELAY: LinkType = LinkType(180);
    pub const JUNIPER_CISCO_HDLC: LinkType = LinkType(181);
    pub const PPI: LinkType = LinkType(192);
    /// PPP after one byte that gives the direction.
    pub const PPP_WITH_DIRECTION: LinkType = LinkType(204);
    pub const FRAME_RELAY_WITH_DIRECTION: LinkType = LinkType(206);
    pub const MPLS: LinkType = LinkType(219);
    pub const IPV4: LinkType = LinkType(228);
    pub const IPV6: LinkType = LinkType(229);
    pub const NFLOG: LinkType = LinkType(239);
    /// What Wireshark writes for "Export PDUs to File".
    pub const EXPORTED_PDU: LinkType = LinkType(252);
    pub const PKTAP: LinkType = LinkType(258);
    pub const LINUX_SLL2: LinkType = LinkType(276);

    /// Juniper has a number for each kind of interface, and the same header for all.
    pub fn is_juniper(self) -> bool {
        matches!(self.0, 130..=137 | 164 | 167 | 168 | 178..=181 | 183 | 194 | 200 | 232..=234 | 238)
    }
}
