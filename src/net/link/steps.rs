//! Which header follows which, from a link type down to IP.

use super::layer::{Layer, NextLayer, Padding};
use super::{ethernet, mpls, pseudo_headers, serial, wireless};
use crate::capture::LinkType;
use crate::net::ether_type;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

/// Steps over all headers before the IP packet, and adds their networks to `scope`.
///
/// The loop ends because every step shortens `bytes`, or leads to one that does.
pub fn to_ip<'a>(
    mut layer: Layer,
    mut bytes: &'a [u8],
    scope: &mut Scope,
) -> Result<&'a [u8], Skip> {
    loop {
        (layer, bytes) = match layer {
            Layer::Ip => return Ok(bytes),
            Layer::Link(link) => by_link_type(link, bytes, scope)?,
            Layer::Ethernet => ethernet::header(bytes)?,
            Layer::EtherType(kind) => by_ether_type(kind, bytes, scope)?,
            Layer::Ppp => serial::ppp(bytes)?,
            Layer::Llc => ethernet::llc(bytes)?,
            Layer::Wireless(padding) => wireless::data_frame(bytes, padding)?,
        };
    }
}

fn by_link_type<'a>(link: LinkType, frame: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    match link {
        LinkType::ETHERNET => ethernet::header(frame),
        LinkType::RAW
        | LinkType::DLT_RAW
        | LinkType::DLT_RAW_OPENBSD
        | LinkType::IPV4
        | LinkType::IPV6 => Ok((Layer::Ip, frame)),
        LinkType::MPLS => mpls::labels(frame, scope),

        LinkType::LINUX_SLL => pseudo_headers::LINUX_SLL.step_over(frame),
        LinkType::LINUX_SLL2 => pseudo_headers::LINUX_SLL2.step_over(frame),
        LinkType::NULL | LinkType::LOOP => pseudo_headers::loopback(frame),
        LinkType::PKTAP => pseudo_headers::pktap(frame),
        LinkType::DLT_PKTAP_MACOS => {
            pseudo_headers::pktap(frame).or(Err(Skip::UnknownLink(link.0)))
        }
        LinkType::NFLOG => pseudo_headers::nflog(frame),
        LinkType::PFLOG => pseudo_headers::pflog(frame),
        LinkType::PPI => pseudo_headers::ppi(frame),
        _ if link.is_juniper() => pseudo_headers::juniper(link, frame),

        LinkType::PPP | LinkType::PPP_HDLC => serial::ppp_or_cisco_hdlc(frame),
        LinkType::PPP_WITH_DIRECTION => serial::with_direction(LinkType::PPP, frame),
        LinkType::PPP_ETHER => ethernet::pppoe(frame, scope),
        LinkType::CISCO_HDLC | LinkType::NETBSD_HDLC => serial::CISCO_HDLC.step_over(frame),
        LinkType::FRAME_RELAY => serial::frame_relay(frame, scope),
        LinkType::FRAME_RELAY_WITH_DIRECTION => {
            serial::with_direction(LinkType::FRAME_RELAY, frame)
        }

        LinkType::IEEE802_11 => Ok((Layer::Wireless(Padding::None), frame)),
        LinkType::IEEE802_11_RADIOTAP => wireless::radiotap(frame),
        LinkType(other) => Err(Skip::UnknownLink(other)),
    }
}

fn by_ether_type<'a>(kind: u16, bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    match kind {
        ether_type::IPV4 | ether_type::IPV6 => Ok((Layer::Ip, bytes)),
        ether_type::ETHERNET_BRIDGING => Ok((Layer::Ethernet, bytes)),
        ether_type::VLAN
        | ether_type::SERVICE_VLAN
        | ether_type::QINQ_9100
        | ether_type::QINQ_9200 => ethernet::vlan(bytes, scope),
        ether_type::CISCO_METADATA => ethernet::cisco_metadata(bytes),
        ether_type::VN_TAG => ethernet::VN_TAG.step_over(bytes),
        ether_type::MPLS | ether_type::MPLS_MULTICAST => mpls::labels(bytes, scope),
        ether_type::PPPOE_SESSION => ethernet::pppoe(bytes, scope),
        ether_type::PPP => Ok((Layer::Ppp, bytes)),
        ..=ether_type::LONGEST_802_3_LENGTH => ethernet::with_length(kind, bytes),
        other => Err(Skip::EtherType(other)),
    }
}
