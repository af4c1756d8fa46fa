//! Steps over link layers and tunnel headers, to the next IP packet.

use super::census::Skip;
use crate::capture::LinkType;

/// What a run of bytes begins with.
#[derive(Clone, Copy)]
pub enum Layer {
    Ip,
    Ethernet,
    EtherType(u16),
    Ppp,
    Llc,
    Wireless { padded: bool },
}

/// The virtual network that a packet travels in. The same addresses in two of them are different hosts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// Mixed from the VLAN ids and network identifiers; 0 if there are none.
    pub id: u32,
    pub vlan: Option<u16>,
}

impl Scope {
    fn enter(&mut self, network: u32) {
        // VLAN 0 carries a priority and names no network.
        if network != 0 {
            self.id = self.id.wrapping_mul(0x0100_1003).wrapping_add(network);
        }
    }
}

type Next<'a> = Result<(Layer, &'a [u8]), Skip>;

fn byte(bytes: &[u8], at: usize) -> Result<u8, Skip> {
    bytes.get(at).copied().ok_or(Skip::BadHeaders)
}

#[inline(always)]
pub fn be16(bytes: &[u8], at: usize) -> Result<u16, Skip> {
    bytes
        .get(at..at + 2)
        .map(|pair| u16::from_be_bytes([pair[0], pair[1]]))
        .ok_or(Skip::BadHeaders)
}

fn le16(bytes: &[u8], at: usize) -> Result<usize, Skip> {
    be16(bytes, at).map(|value| value.swap_bytes().into())
}

#[inline(always)]
fn then(layer: Layer, bytes: &[u8], header: usize) -> Next<'_> {
    Ok((layer, bytes.get(header..).ok_or(Skip::BadHeaders)?))
}

#[inline(always)]
fn typed(bytes: &[u8], type_at: usize, header: usize) -> Next<'_> {
    then(Layer::EtherType(be16(bytes, type_at)?), bytes, header)
}

#[inline(always)]
pub fn first_layer(link: LinkType, frame: &[u8]) -> Next<'_> {
    match link.0 {
        1 => typed(frame, 12, 14),
        // BSD loopback, with an address family in either byte order.
        0 | 108 => then(Layer::Ip, frame, 4),
        12 | 14 | 101 | 228 | 229 => Ok((Layer::Ip, frame)),
        // PPP in HDLC framing shares its link type with Cisco's HDLC, whose address byte differs.
        9 | 50 | 104 | 112 if matches!(frame.first(), Some(0x0f | 0x8f)) => typed(frame, 2, 4),
        9 | 50 => Ok((Layer::Ppp, frame)),
        204 => then(Layer::Ppp, frame, 1),
        51 => Ok((Layer::EtherType(0x8864), frame)),
        104 | 112 => typed(frame, 2, 4),
        105 => Ok((Layer::Wireless { padded: false }, frame)),
        127 => radiotap(frame),
        113 => typed(frame, 14, 16),
        276 => typed(frame, 0, 20),
        219 => Ok((Layer::EtherType(0x8847), frame)),
        other => Err(Skip::UnknownLink(other)),
    }
}

#[inline(always)]
pub fn to_ip<'a>(layer: Layer, bytes: &'a [u8], scope: &mut Scope) -> Result<&'a [u8], Skip> {
    if let Layer::EtherType(0x0800) = layer {
        Ok(bytes)
    } else {
        peel(layer, bytes, scope)
    }
}

/// Every step shortens `bytes`, or leads to one that does.
fn peel<'a>(mut layer: Layer, mut bytes: &'a [u8], scope: &mut Scope) -> Result<&'a [u8], Skip> {
    loop {
        (layer, bytes) = match layer {
            Layer::Ip | Layer::EtherType(0x0800 | 0x86dd) => return Ok(bytes),
            Layer::Ethernet | Layer::EtherType(0x6558) => typed(bytes, 12, 14)?,
            Layer::EtherType(0x8100 | 0x88a8 | 0x9100 | 0x9200) => {
                let id = be16(bytes, 0)? & 0x0fff;
                scope.enter(id.into());
                scope.vlan = Some(id).filter(|&id| id != 0).or(scope.vlan);
                typed(bytes, 2, 4)?
            }
            Layer::EtherType(0x8847 | 0x8848) => mpls(bytes)?,
            Layer::EtherType(0x8864) => then(Layer::Ppp, bytes, 6)?,
            Layer::Ppp | Layer::EtherType(0x880b) => ppp(bytes)?,
            // A small value is an 802.3 length.
            Layer::Llc | Layer::EtherType(..=1500) => match bytes {
                [0xaa, 0xaa, 3, 0, 0, 0 | 0xf8, ..] => typed(bytes, 6, 8)?,
                _ => return Err(Skip::NotIp),
            },
            Layer::Wireless { padded } => wireless(bytes, padded)?,
            Layer::EtherType(other) => return Err(Skip::EtherType(other)),
        };
    }
}

/// MPLS does not say what it carries, so the first nibble after the last label decides (RFC 4385).
fn mpls(bytes: &[u8]) -> Next<'_> {
    let labels = 1 + bytes
        .chunks_exact(4)
        .position(|label| label[2] & 1 == 1)
        .ok_or(Skip::BadHeaders)?;
    match byte(bytes, labels * 4)? >> 4 {
        4 | 6 => then(Layer::Ip, bytes, labels * 4),
        0 if be16(bytes, labels * 4)? == 0 => then(Layer::Ethernet, bytes, labels * 4 + 4),
        _ => then(Layer::Ethernet, bytes, labels * 4),
    }
}

fn ppp(bytes: &[u8]) -> Next<'_> {
    // The address and control bytes are optional, and so is the protocol's leading zero (RFC 1661).
    match bytes.strip_prefix(&[0xff, 0x03]).unwrap_or(bytes) {
        [0, 0x21 | 0x57, rest @ ..] | [0x21 | 0x57, rest @ ..] => Ok((Layer::Ip, rest)),
        [0x02, 0x81 | 0x83, rest @ ..] => Ok((Layer::EtherType(0x8847), rest)),
        _ => Err(Skip::NotIp),
    }
}

fn radiotap(frame: &[u8]) -> Next<'_> {
    const HAS_TIMER: u8 = 1;
    const HAS_FLAGS: u8 = 2;
    const PADDED: u8 = 0x20;
    const BAD_CHECKSUM: u8 = 0x40;
    let present = byte(frame, 4)?;
    let mut at = 8;
    while byte(frame, at - 1)? & 0x80 != 0 {
        at += 4;
    }
    if present & HAS_TIMER != 0 {
        at = at.next_multiple_of(8) + 8;
    }
    let flags = if present & HAS_FLAGS != 0 {
        byte(frame, at)?
    } else {
        0
    };
    if flags & BAD_CHECKSUM != 0 {
        return Err(Skip::BadHeaders);
    }
    then(
        Layer::Wireless {
            padded: flags & PADDED != 0,
        },
        frame,
        le16(frame, 2)?,
    )
}

fn wireless(bytes: &[u8], padded: bool) -> Next<'_> {
    let (kind, flags) = (byte(bytes, 0)?, byte(bytes, 1)?);
    let (is_data, is_null, has_qos) = (kind & 0x0c == 0x08, kind & 0x40 != 0, kind & 0x80 != 0);
    if !is_data || is_null {
        return Err(Skip::WirelessControl);
    }
    if flags & 0x40 != 0 {
        return Err(Skip::WirelessEncrypted);
    }
    let mut header = if flags & 3 == 3 { 30 } else { 24 };
    let mut subframe_header = 0;
    if has_qos {
        // Of an aggregate (A-MSDU) only the first subframe is read; the others show as gaps.
        subframe_header = if byte(bytes, header)? & 0x80 != 0 {
            14
        } else {
            0
        };
        header += if flags & 0x80 != 0 { 6 } else { 2 };
    }
    then(
        Layer::Llc,
        bytes,
        header.next_multiple_of(if padded { 4 } else { 1 }) + subframe_header,
    )
}

/// What an IP payload carries, if it is a tunnel.
pub fn tunnel<'a>(protocol: u8, payload: &'a [u8], scope: &mut Scope) -> Next<'a> {
    const UDP_HEADER: usize = 8;
    let mut enter_network = || -> Result<(), Skip> {
        scope.enter(
            u32::from(be16(payload, UDP_HEADER + 4)?) << 8
                | u32::from(byte(payload, UDP_HEADER + 6)?),
        );
        Ok(())
    };
    match protocol {
        4 | 41 => Ok((Layer::Ip, payload)),
        47 => gre(payload),
        137 => mpls(payload),
        17 => match (be16(payload, 2)?, payload.get(UDP_HEADER)) {
            // VXLAN, on its IANA port and on Linux's older one.
            (4789 | 8472, Some(flags)) if flags & 0x08 != 0 => {
                enter_network()?;
                then(Layer::Ethernet, payload, UDP_HEADER + 8)
            }
            // Geneve, version 0.
            (6081, Some(&options @ ..=0x3f)) => {
                enter_network()?;
                typed(
                    payload,
                    UDP_HEADER + 2,
                    UDP_HEADER + 8 + 4 * usize::from(options),
                )
            }
            _ => Err(Skip::IpProtocol(protocol)),
        },
        _ => Err(Skip::IpProtocol(protocol)),
    }
}

fn gre(bytes: &[u8]) -> Next<'_> {
    let flags = be16(bytes, 0)?;
    // A checksum, a key, a sequence number, and PPTP's acknowledgement number.
    let header = 4 + 4 * (flags & 0xb080).count_ones() as usize;
    match be16(bytes, 2)? {
        // ERSPAN type I has no header of its own, and no GRE sequence number.
        0x88be => then(
            Layer::Ethernet,
            bytes,
            header + if flags & 0x1000 != 0 { 8 } else { 0 },
        ),
        // Type III, with an optional platform header.
        0x22eb => then(
            Layer::Ethernet,
            bytes,
            header
                + if byte(bytes, header + 11)? & 1 != 0 {
                    20
                } else {
                    12
                },
        ),
        _ => typed(bytes, 2, header),
    }
}
