//! Follows a packet through IP, its fragments and its tunnels, to a TCP segment.

use etherparse::{
    IpNumber, Ipv6ExtensionSlice, Ipv6ExtensionsSlice, Ipv6FragmentHeaderSlice, Ipv6Header,
    LaxIpSlice, LaxIpv4Slice, LaxIpv6Slice,
};

use super::datagram::Datagram;
use super::exported::{Exported, ExportedPdus};
use super::fragments::{Fragment, Fragments};
use super::link::{self, Layer};
use super::scope::Scope;
use super::segment::Segment;
use super::skip::Skip;
use super::source_route;
use crate::base::{Time, limits};
use crate::capture::{LinkType, Packet};

/// A trait and not a closure, so that it can be inlined.
pub trait SegmentSink {
    fn segment(&mut self, segment: &Segment<'_>);
}

/// What is known of an IP packet from outside it: from the capture, and from the headers before it.
#[derive(Clone, Copy)]
struct Outer {
    time: Time,
    /// Bytes that the snap length cut from the frame.
    cut: usize,
    scope: Scope,
    tunnel_depth: u8,
}

#[derive(Default)]
pub struct Unwrapper {
    pub fragments: Fragments,
    exported: ExportedPdus,
}

impl Unwrapper {
    /// Calls `sink` if the packet holds, or completes, a TCP segment.
    pub fn unwrap(&mut self, packet: &Packet<'_>, sink: &mut impl SegmentSink) -> Result<(), Skip> {
        let mut outer = Outer {
            time: packet.time,
            cut: packet.wire_length.saturating_sub(packet.data.len()),
            scope: Scope::default(),
            tunnel_depth: 0,
        };
        if packet.interface.link == LinkType::EXPORTED_PDU {
            return self.follow_exported(packet.data, outer, sink);
        }
        let link = Layer::Link(packet.interface.link);
        let bytes = link::to_ip(link, packet.data, &mut outer.scope)?;
        // Plain TCP over IPv4 is nearly all there is, and gets a path without recursion. Without
        // it, `sessions` runs 6% more instructions on mixed traffic.
        if let Ok((ip, None)) = LaxIpv4Slice::from_slice(bytes)
            && ip.payload_ip_number() == IpNumber::TCP
            && !ip.is_payload_fragmented()
        {
            let datagram = ipv4_datagram(&ip, bytes, outer);
            sink.segment(&Segment::parse(&datagram)?);
            return Ok(());
        }
        self.follow_packet(Layer::Ip, bytes, outer, sink)
    }

    #[cold]
    fn follow_exported(
        &mut self,
        frame: &[u8],
        outer: Outer,
        sink: &mut dyn SegmentSink,
    ) -> Result<(), Skip> {
        match self.exported.read(frame)? {
            Exported::Packet(layer, bytes) => self.follow_packet(layer, bytes, outer, sink),
            Exported::Segment(segment) => {
                sink.segment(&segment);
                Ok(())
            }
        }
    }

    fn follow_packet(
        &mut self,
        layer: Layer,
        bytes: &[u8],
        mut outer: Outer,
        sink: &mut dyn SegmentSink,
    ) -> Result<(), Skip> {
        let bytes = link::to_ip(layer, bytes, &mut outer.scope)?;
        let (datagram, fragment) = match LaxIpSlice::from_slice(bytes) {
            Ok((LaxIpSlice::Ipv4(ip), None)) => read_ipv4(&ip, bytes, outer),
            Ok((LaxIpSlice::Ipv6(ip), None)) => read_ipv6(&ip, bytes, outer),
            _ => return Err(Skip::BadHeaders),
        };
        let Some(fragment) = fragment else {
            return self.follow_payload(datagram, outer, sink);
        };
        let Some(whole_payload) = self.fragments.add(&datagram, fragment, outer.time) else {
            return Ok(());
        };
        self.follow_payload(reassembled(datagram, &whole_payload)?, outer, sink)
    }

    fn follow_payload(
        &mut self,
        datagram: Datagram<'_>,
        mut outer: Outer,
        sink: &mut dyn SegmentSink,
    ) -> Result<(), Skip> {
        if datagram.protocol == IpNumber::TCP {
            sink.segment(&Segment::parse(&datagram)?);
            return Ok(());
        }
        let (layer, inner) = link::tunnel(&datagram, &mut outer.scope)?;
        if outer.tunnel_depth == limits::TUNNEL_DEPTH {
            return Err(Skip::TooDeep);
        }
        outer.tunnel_depth += 1;
        self.follow_packet(layer, inner, outer, sink)
    }
}

/// The packet's payload, and its place in a larger one if it is a fragment.
fn read_ipv4<'a>(
    ip: &LaxIpv4Slice<'a>,
    packet: &[u8],
    outer: Outer,
) -> (Datagram<'a>, Option<Fragment>) {
    let datagram = ipv4_datagram(ip, packet, outer);
    if !ip.is_payload_fragmented() {
        return (datagram, None);
    }
    let header = ip.header();
    let fragment = Fragment {
        id: header.identification().into(),
        offset: header.fragments_offset(),
        more: header.more_fragments(),
    };
    (datagram, Some(fragment))
}

fn ipv4_datagram<'a>(ip: &LaxIpv4Slice<'a>, packet: &[u8], outer: Outer) -> Datagram<'a> {
    let header = ip.header();
    let claimed_length = match header.total_len() {
        0 => None,
        length => Some(usize::from(length)),
    };
    Datagram {
        source: header.source().into(),
        destination: source_route::ipv4_destination(header.options())
            .unwrap_or(header.destination().into()),
        protocol: ip.payload_ip_number(),
        payload: ip.payload().payload,
        missing: missing(claimed_length, packet.len(), outer.cut),
        scope: outer.scope,
    }
}

/// The packet's payload, and its place in a larger one if it is a fragment.
fn read_ipv6<'a>(
    ip: &LaxIpv6Slice<'a>,
    packet: &'a [u8],
    outer: Outer,
) -> (Datagram<'a>, Option<Fragment>) {
    let header = ip.header();
    let claimed_length = match header.payload_length() {
        0 => None,
        length => Some(Ipv6Header::LEN + usize::from(length)),
    };
    let mut datagram = Datagram {
        source: header.source().into(),
        destination: source_route::ipv6_destination(ip.extensions(), header.destination())
            .unwrap_or(header.destination().into()),
        protocol: ip.payload().ip_number,
        payload: ip.payload().payload,
        missing: missing(claimed_length, packet.len(), outer.cut),
        scope: outer.scope,
    };
    let Some(fragment_header) = fragment_header(ip.extensions()) else {
        return (datagram, None);
    };
    // The headers after the fragment header are part of what was fragmented.
    let end_of = |part: &[u8]| part.as_ptr_range().end.addr() - packet.as_ptr().addr();
    datagram.payload = &packet[end_of(fragment_header.slice())..end_of(datagram.payload)];
    datagram.protocol = fragment_header.next_header();
    let fragment = Fragment {
        id: fragment_header.identification(),
        offset: fragment_header.fragment_offset(),
        more: fragment_header.more_fragments(),
    };
    (datagram, Some(fragment))
}

fn fragment_header<'a>(
    extensions: &Ipv6ExtensionsSlice<'a>,
) -> Option<Ipv6FragmentHeaderSlice<'a>> {
    for extension in extensions.clone() {
        if let Ipv6ExtensionSlice::Fragment(header) = extension
            && header.is_fragmenting_payload()
        {
            return Some(header);
        }
    }
    None
}

/// The datagram that `last_fragment` completed.
fn reassembled<'a>(
    last_fragment: Datagram<'a>,
    whole_payload: &'a [u8],
) -> Result<Datagram<'a>, Skip> {
    let mut whole = Datagram {
        payload: whole_payload,
        missing: 0,
        ..last_fragment
    };
    if whole.source.is_ipv6() {
        let (_extensions, protocol, payload) =
            Ipv6ExtensionsSlice::from_slice(whole.protocol, whole_payload)
                .map_err(|_| Skip::BadHeaders)?;
        whole.protocol = protocol;
        whole.payload = payload;
    }
    Ok(whole)
}

/// How many of the `cut` bytes belong to an IP packet of which `present` bytes were captured.
fn missing(claimed_length: Option<usize>, present: usize, cut: usize) -> usize {
    match claimed_length {
        // A length that overstates an uncut frame is simply wrong.
        Some(claimed) => claimed.saturating_sub(present).min(cut),
        // Segmentation offload leaves the length out, as 0.
        None => cut.min(limits::PACKET_BYTES),
    }
}
