//! MPLS, and the pseudowires that it carries.

use super::layer::{Layer, NextLayer, after, be32_at, byte_at};
use crate::capture::framing::{is_ethernet, is_ip};
use crate::net::scope::Scope;
use crate::net::skip::Skip;

const LABEL: usize = 4;
const BOTTOM_OF_STACK: u8 = 0x01;
/// A label's number is above its class, its flag and its hop limit.
const NUMBER_SHIFT: u32 = 12;
const CONTROL_WORD: usize = 4;

/// The last label names the VPN or the pseudowire. Those before it change from hop to hop.
pub fn labels<'a>(bytes: &'a [u8], scope: &mut Scope) -> NextLayer<'a> {
    let last_label = bytes
        .chunks_exact(LABEL)
        .position(|label| label[2] & BOTTOM_OF_STACK != 0)
        .ok_or(Skip::BadHeaders)?;
    let last_label_at = last_label * LABEL;
    scope.enter_circuit(be32_at(bytes, last_label_at)? >> NUMBER_SHIFT);
    payload(&bytes[last_label_at + LABEL..])
}

/// MPLS does not say what it carries. RFC 4385 goes by the first nibble, but an Ethernet address
/// may begin with any, so the headers that would follow are tested first.
fn payload(bytes: &[u8]) -> NextLayer<'_> {
    let first_nibble = byte_at(bytes, 0)? >> 4;
    if is_ip(bytes) {
        return Ok((Layer::Ip, bytes));
    }
    if first_nibble == 0
        && let Some(next) = bytes.get(CONTROL_WORD..).and_then(unnamed_payload)
    {
        return Ok(next);
    }
    if let Some(next) = unnamed_payload(bytes) {
        return Ok(next);
    }
    match first_nibble {
        4 | 6 => Ok((Layer::Ip, bytes)),
        0 if byte_at(bytes, 1)? == 0 => after(CONTROL_WORD, Layer::Ethernet, bytes),
        _ => Ok((Layer::Ethernet, bytes)),
    }
}

/// What a pseudowire's payload is, if the IP header within it shows that.
pub fn unnamed_payload(bytes: &[u8]) -> Option<(Layer, &[u8])> {
    /// Address, control and protocol, in PPP as in Cisco's HDLC. PPP may leave out the first two.
    const SERIAL_HEADER: usize = 4;
    const PPP_PROTOCOL: usize = 2;
    if is_ip(bytes) {
        return Some((Layer::Ip, bytes));
    }
    if is_ethernet(bytes) {
        return Some((Layer::Ethernet, bytes));
    }
    let packet = [SERIAL_HEADER, PPP_PROTOCOL]
        .into_iter()
        .filter_map(|length| bytes.get(length..))
        .find(|packet| is_ip(packet))?;
    Some((Layer::Ip, packet))
}
