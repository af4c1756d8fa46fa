//! The TCP header.
//!
//! Read by hand, because a snap length often cuts the options and the rest is still of use.

use std::net::IpAddr;

use bitflags::bitflags;

use super::datagram::Datagram;
use super::scope::Scope;
use super::skip::Skip;

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct TcpFlags: u8 {
        const FIN = 0x01;
        const SYN = 0x02;
        const RST = 0x04;
        const PSH = 0x08;
        const ACK = 0x10;
        const URG = 0x20;
    }
}

const FIXED_HEADER: usize = 20;

#[derive(Clone, Copy)]
pub struct Segment<'a> {
    pub source: (IpAddr, u16),
    pub destination: (IpAddr, u16),
    pub scope: Scope,
    pub seq: u32,
    pub ack: u32,
    pub flags: TcpFlags,
    pub urgent_pointer: u16,
    pub payload: &'a [u8],
    /// Bytes of the payload that the snap length cut off.
    pub missing: usize,
}

impl<'a> Segment<'a> {
    pub fn parse(datagram: &Datagram<'a>) -> Result<Segment<'a>, Skip> {
        let header: &[u8; FIXED_HEADER] = datagram.payload.first_chunk().ok_or(Skip::BadHeaders)?;
        let u16_at = |at: usize| u16::from_be_bytes([header[at], header[at + 1]]);
        let u32_at = |at: usize| u32::from(u16_at(at)) << 16 | u32::from(u16_at(at + 2));
        let header_length = usize::from(header[12] >> 4) * 4;
        let wire_length = datagram.payload.len() + datagram.missing;
        if header_length < FIXED_HEADER || header_length > wire_length {
            return Err(Skip::BadHeaders);
        }
        let payload = datagram.payload.get(header_length..).unwrap_or_default();
        Ok(Segment {
            source: (datagram.source, u16_at(0)),
            destination: (datagram.destination, u16_at(2)),
            scope: datagram.scope,
            seq: u32_at(4),
            ack: u32_at(8),
            flags: TcpFlags::from_bits_retain(header[13]),
            urgent_pointer: u16_at(18),
            payload,
            missing: wire_length - header_length - payload.len(),
        })
    }

    /// Whether any of `flags` is set.
    pub fn has(&self, flags: TcpFlags) -> bool {
        self.flags.intersects(flags)
    }

    /// Whether this is the first segment of a handshake.
    pub fn is_initial_syn(&self) -> bool {
        self.has(TcpFlags::SYN) && !self.has(TcpFlags::ACK)
    }

    pub fn is_bare_syn(&self) -> bool {
        self.is_initial_syn() && !self.has(TcpFlags::FIN | TcpFlags::RST) && self.length() == 0
    }

    /// The payload's length on the wire.
    pub fn length(&self) -> usize {
        self.payload.len() + self.missing
    }
}

/// By how much one sequence number is ahead of another, as they wrap.
pub fn ahead_by(number: u32, other: u32) -> i64 {
    (number.wrapping_sub(other) as i32).into()
}
