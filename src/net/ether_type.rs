//! The EtherTypes that we follow or name. GRE and Geneve use the same numbers.

/// A value up to this is not a type but an 802.3 length.
pub const LONGEST_802_3_LENGTH: u16 = 1500;

pub const IPV4: u16 = 0x0800;
pub const ARP: u16 = 0x0806;
pub const ERSPAN_III: u16 = 0x22eb;
/// A whole Ethernet frame inside a tunnel.
pub const ETHERNET_BRIDGING: u16 = 0x6558;
/// 802.1Q.
pub const VLAN: u16 = 0x8100;
pub const IPV6: u16 = 0x86dd;
pub const PPP: u16 = 0x880b;
pub const MPLS: u16 = 0x8847;
pub const MPLS_MULTICAST: u16 = 0x8848;
pub const PPPOE_SESSION: u16 = 0x8864;
pub const EAPOL: u16 = 0x888e;
/// The outer tag of 802.1ad.
pub const SERVICE_VLAN: u16 = 0x88a8;
pub const ERSPAN_I_OR_II: u16 = 0x88be;
pub const LLDP: u16 = 0x88cc;
pub const MACSEC: u16 = 0x88e5;
pub const CISCO_METADATA: u16 = 0x8909;
pub const VN_TAG: u16 = 0x8926;
/// Vendors' outer tags, from before 802.1ad.
pub const QINQ_9100: u16 = 0x9100;
pub const QINQ_9200: u16 = 0x9200;
