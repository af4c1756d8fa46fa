//! Follows a packet through IP, its fragments and its tunnels, to a TCP segment.

use std::net::IpAddr;

use etherparse::{IpNumber, Ipv6ExtensionSlice, Ipv6ExtensionsSlice, LaxIpSlice, LaxIpv4Slice};

use super::fragments::{Fragment, Fragments};
use super::link::{self, Layer};
use super::scope::Scope;
use super::segment::Segment;
use super::skip::Skip;
use crate::base::{Time, limits};
use crate::capture::Packet;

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

/// A trait and not a closure, so that it can be inlined.
pub trait Deliver {
    fn segment(&mut self, segment: &Segment<'_>);
}

#[derive(Default)]
pub struct Unwrapper {
    pub fragments: Fragments,
}

impl Unwrapper {
    /// Calls `deliver` if the packet holds, or completes, a TCP segment.
    #[inline(always)]
    pub fn unwrap(&mut self, packet: &Packet<'_>, deliver: &mut impl Deliver) -> Result<(), Skip> {
        let (layer, bytes) = link::first_layer(packet.interface.link, packet.data)?;
        let mut scope = Scope::default();
        let bytes = link::to_ip(layer, bytes, &mut scope)?;
        let cut = packet.wire_length.saturating_sub(packet.data.len());
        // Plain TCP over IPv4 is nearly all there is, and gets a path without recursion.
        if let Ok((ip, None)) = LaxIpv4Slice::from_slice(bytes)
            && ip.payload_ip_number() == IpNumber::TCP
            && !ip.is_payload_fragmented()
        {
            deliver.segment(&Segment::parse(&ipv4_datagram(
                &ip,
                bytes.len(),
                cut,
                scope,
            ))?);
            return Ok(());
        }
        self.descend(
            Layer::Ip,
            bytes,
            Descent {
                scope,
                cut,
                depth: 0,
                time: packet.time,
            },
            &mut |segment| deliver.segment(segment),
        )
    }

    fn descend(
        &mut self,
        layer: Layer,
        bytes: &[u8],
        mut at: Descent,
        deliver: &mut dyn FnMut(&Segment<'_>),
    ) -> Result<(), Skip> {
        let bytes = link::to_ip(layer, bytes, &mut at.scope)?;
        let Ok((ip, None)) = LaxIpSlice::from_slice(bytes) else {
            return Err(Skip::BadHeaders);
        };
        let (datagram, fragment) = match &ip {
            LaxIpSlice::Ipv4(ip) => {
                let header = ip.header();
                let fragment = Fragment {
                    id: header.identification().into(),
                    offset: header.fragments_offset(),
                    more: header.more_fragments(),
                };
                (
                    ipv4_datagram(ip, bytes.len(), at.cut, at.scope),
                    Some(fragment),
                )
            }
            LaxIpSlice::Ipv6(v6) => {
                let claimed = match v6.header().payload_length() {
                    0 => 0,
                    length => 40 + usize::from(length),
                };
                let mut datagram = Datagram {
                    source: ip.source_addr(),
                    destination: ip.destination_addr(),
                    protocol: ip.payload_ip_number(),
                    payload: ip.payload().payload,
                    missing: missing(claimed, bytes.len(), at.cut),
                    scope: at.scope,
                };
                let fragment = ipv6_fragment(v6.extensions(), bytes, &mut datagram);
                (datagram, fragment)
            }
        };
        match fragment.filter(|_| ip.is_fragmenting_payload()) {
            None => self.carry(datagram, at, deliver),
            Some(fragment) => {
                let Some(whole) = self.fragments.add(&datagram, fragment, at.time) else {
                    return Ok(());
                };
                let (protocol, payload) = match datagram.source {
                    IpAddr::V4(_) => (datagram.protocol, &whole[..]),
                    IpAddr::V6(_) => {
                        let (_, protocol, payload) =
                            Ipv6ExtensionsSlice::from_slice(datagram.protocol, &whole)
                                .map_err(|_| Skip::BadHeaders)?;
                        (protocol, payload)
                    }
                };
                self.carry(
                    Datagram {
                        protocol,
                        payload,
                        missing: 0,
                        ..datagram
                    },
                    at,
                    deliver,
                )
            }
        }
    }

    fn carry(
        &mut self,
        datagram: Datagram<'_>,
        mut at: Descent,
        deliver: &mut dyn FnMut(&Segment<'_>),
    ) -> Result<(), Skip> {
        if datagram.protocol == IpNumber::TCP {
            deliver(&Segment::parse(&datagram)?);
            return Ok(());
        }
        let (layer, inner) = link::tunnel(datagram.protocol, datagram.payload, &mut at.scope)?;
        if at.depth == limits::TUNNEL_DEPTH {
            return Err(Skip::TooDeep);
        }
        self.descend(
            layer,
            inner,
            Descent {
                depth: at.depth + 1,
                ..at
            },
            deliver,
        )
    }
}

#[derive(Clone, Copy)]
struct Descent {
    scope: Scope,
    /// Bytes that the snap length cut from the frame.
    cut: usize,
    depth: u8,
    time: Time,
}

#[inline(always)]
fn ipv4_datagram<'a>(
    ip: &LaxIpv4Slice<'a>,
    present: usize,
    cut: usize,
    scope: Scope,
) -> Datagram<'a> {
    let header = ip.header();
    Datagram {
        source: header.source().into(),
        destination: header.destination().into(),
        protocol: ip.payload_ip_number(),
        payload: ip.payload().payload,
        missing: missing(header.total_len().into(), present, cut),
        scope,
    }
}

/// Segmentation offload leaves a length of 0. A length that overstates an uncut frame is simply wrong.
#[inline(always)]
fn missing(claimed: usize, present: usize, cut: usize) -> usize {
    if claimed == 0 {
        cut.min(limits::PACKET_BYTES)
    } else {
        claimed.saturating_sub(present).min(cut)
    }
}

/// Finds the fragment header, and points `datagram` at all that follows it: later headers are part of what was fragmented.
fn ipv6_fragment<'a>(
    extensions: &Ipv6ExtensionsSlice<'a>,
    packet: &'a [u8],
    datagram: &mut Datagram<'a>,
) -> Option<Fragment> {
    let header = extensions
        .clone()
        .into_iter()
        .find_map(|extension| match extension {
            Ipv6ExtensionSlice::Fragment(header) if header.is_fragmenting_payload() => Some(header),
            _ => None,
        })?;
    let offset_of_end = |part: &[u8]| part.as_ptr_range().end.addr() - packet.as_ptr().addr();
    datagram.payload = &packet[offset_of_end(header.slice())..offset_of_end(datagram.payload)];
    datagram.protocol = header.next_header();
    Some(Fragment {
        id: header.identification(),
        offset: header.fragment_offset(),
        more: header.more_fragments(),
    })
}
