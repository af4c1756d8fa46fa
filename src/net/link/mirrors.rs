//! Tunnels that bring a copy of the traffic to the capturing machine: ERSPAN and TZSP.

use super::layer::{Layer, NextLayer, Padding, after, be16_at, byte_at};
use crate::net::scope::Scope;
use crate::net::skip::Skip;

pub fn erspan_ii<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const HEADER: usize = 8;
    scope.enter_mirror(erspan_session(bytes)?);
    after(HEADER, Layer::Ethernet, bytes)
}

pub fn erspan_iii<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    const HEADER: usize = 12;
    const PLATFORM_HEADER: usize = 8;
    /// In the header's last byte.
    const HAS_PLATFORM_HEADER: u8 = 0x01;
    scope.enter_mirror(erspan_session(bytes)?);
    let mut length = HEADER;
    if byte_at(bytes, HEADER - 1)? & HAS_PLATFORM_HEADER != 0 {
        length += PLATFORM_HEADER;
    }
    after(length, Layer::Ethernet, bytes)
}

fn erspan_session(header: &[u8]) -> Result<u32, Skip> {
    const SESSION_AT: usize = 2;
    const SESSION_MASK: u16 = 0x03ff;
    Ok((be16_at(header, SESSION_AT)? & SESSION_MASK).into())
}

/// MikroTik's: a version, a type, what the frame is, a list of tags, and the frame.
pub fn tzsp(bytes: &[u8]) -> NextLayer<'_> {
    const VERSION: u8 = 1;
    const RECEIVED: u8 = 0;
    const TO_TRANSMIT: u8 = 1;
    const ETHERNET: u8 = 1;
    const IEEE802_11: u8 = 18;
    const HEADER: usize = 4;
    // These two tags have no length.
    const PADDING: u8 = 0;
    const END: u8 = 1;
    let layer = match *bytes {
        [VERSION, RECEIVED | TO_TRANSMIT, 0, ETHERNET, ..] => Layer::Ethernet,
        [VERSION, RECEIVED | TO_TRANSMIT, 0, IEEE802_11, ..] => Layer::Wireless(Padding::None),
        _ => return Err(Skip::UDP),
    };
    let mut at = HEADER;
    loop {
        match byte_at(bytes, at)? {
            END => return after(at + 1, layer, bytes),
            PADDING => at += 1,
            _ => at += 2 + usize::from(byte_at(bytes, at + 1)?),
        }
    }
}
