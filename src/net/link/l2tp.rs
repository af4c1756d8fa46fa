//! The Layer 2 Tunneling Protocol, in UDP or in IP.

use super::layer::{Layer, NextLayer, after, be16_at, be32_at, without_padding};
use super::mpls;
use crate::capture::framing::is_ethernet;
use crate::net::scope::Scope;
use crate::net::skip::Skip;

/// RFC 2661, and RFC 3931 for version 3.
pub fn in_udp<'a>(mut bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const IS_CONTROL: u16 = 0x8000;
    const HAS_LENGTH: u16 = 0x4000;
    const HAS_SEQUENCE: u16 = 0x0800;
    const HAS_OFFSET: u16 = 0x0200;
    const VERSION_MASK: u16 = 0x000f;
    const VERSION_3_HEADER: usize = 4;
    let flags = be16_at(bytes, 0).or(Err(Skip::UDP))?;
    match flags & (IS_CONTROL | VERSION_MASK) {
        2 => {}
        3 => {
            let session = bytes.get(VERSION_3_HEADER..).unwrap_or_default();
            return version_3_session(session, scope);
        }
        _ => return Err(Skip::UDP),
    }
    let mut at = 2;
    if flags & HAS_LENGTH != 0 {
        bytes = without_padding(bytes, be16_at(bytes, at)?.into());
        at += 2;
    }
    // The tunnel and the session.
    scope.enter_circuit(be32_at(bytes, at)?);
    at += 4;
    if flags & HAS_SEQUENCE != 0 {
        at += 4;
    }
    if flags & HAS_OFFSET != 0 {
        at += 2 + usize::from(be16_at(bytes, at)?);
    }
    after(at, Layer::Ppp, bytes)
}

/// RFC 3931. Only the control connection tells how long the cookie is, whether a sublayer follows
/// it, and what the payload is. So each place is tried.
pub fn version_3_session<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const CONTROL: u32 = 0;
    const PAYLOAD_AT: [usize; 4] = [4, 8, 12, 16];
    let session = be32_at(bytes, 0)?;
    if session == CONTROL {
        return Err(Skip::NotIp);
    }
    scope.enter_circuit(session);
    let payloads = || PAYLOAD_AT.into_iter().filter_map(|at| bytes.get(at..));
    // An Ethernet header ends where an IP packet would begin at a later place, so it goes first.
    let ethernet = payloads().find(|payload| is_ethernet(payload));
    match ethernet {
        Some(frame) => Ok((Layer::Ethernet, frame)),
        None => payloads()
            .find_map(mpls::unnamed_payload)
            .ok_or(Skip::NotIp),
    }
}
