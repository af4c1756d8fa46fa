//! Wireshark's exported PDUs: a list of tags, and then a packet, or only the payload of one.

use std::net::IpAddr;

use etherparse::IpNumber;
use foldhash::HashMap;

use super::datagram::Datagram;
use super::link::Layer;
use super::scope::Scope;
use super::segment::{Segment, TcpFlags};
use super::skip::Skip;
use crate::base::limits;

// Tags.
const END: u16 = 0;
const DISSECTOR: u16 = 12;
const IPV4_SOURCE: u16 = 20;
const IPV4_DESTINATION: u16 = 21;
const IPV6_SOURCE: u16 = 22;
const IPV6_DESTINATION: u16 = 23;
const PORT_TYPE: u16 = 24;
const SOURCE_PORT: u16 = 25;
const DESTINATION_PORT: u16 = 26;
const TCP_NUMBERS: u16 = 34;

const TCP_PORT_TYPE: u32 = 2;

type ExportedEndpoint = (IpAddr, u16);

/// What a PDU turns out to hold.
pub enum Exported<'a> {
    Packet(Layer, &'a [u8]),
    Segment(Segment<'a>),
}

#[derive(Default)]
struct Tags<'a> {
    dissector: &'a [u8],
    source: Option<IpAddr>,
    destination: Option<IpAddr>,
    is_tcp: bool,
    source_port: Option<u16>,
    destination_port: Option<u16>,
    /// The sequence and acknowledgement numbers.
    numbers: Option<(u32, u32)>,
}

impl<'a> Tags<'a> {
    /// Also gives what follows them.
    fn parse(mut bytes: &'a [u8]) -> Option<(Tags<'a>, &'a [u8])> {
        let mut tags = Tags::default();
        loop {
            let (header, rest) = bytes.split_first_chunk::<4>()?;
            let tag = u16::from_be_bytes([header[0], header[1]]);
            let length = u16::from_be_bytes([header[2], header[3]]);
            let value;
            (value, bytes) = rest.split_at_checked(length.into())?;
            if tag == END {
                return Some((tags, bytes));
            }
            tags.add(tag, value)?;
        }
    }

    fn add(&mut self, tag: u16, value: &'a [u8]) -> Option<()> {
        let number_at = |at: usize| Some(u32::from_be_bytes(*value.get(at..)?.first_chunk()?));
        match tag {
            DISSECTOR => self.dissector = value.split(|&byte| byte == 0).next()?,
            IPV4_SOURCE => self.source = Some((*value.first_chunk::<4>()?).into()),
            IPV4_DESTINATION => self.destination = Some((*value.first_chunk::<4>()?).into()),
            IPV6_SOURCE => self.source = Some((*value.first_chunk::<16>()?).into()),
            IPV6_DESTINATION => self.destination = Some((*value.first_chunk::<16>()?).into()),
            PORT_TYPE => self.is_tcp = number_at(0)? == TCP_PORT_TYPE,
            SOURCE_PORT => self.source_port = Some(number_at(0)? as u16),
            DESTINATION_PORT => self.destination_port = Some(number_at(0)? as u16),
            // A version comes first, and the next sequence number between the two.
            TCP_NUMBERS => self.numbers = Some((number_at(2)?, number_at(10)?)),
            _ => {}
        }
        Some(())
    }
}

#[derive(Default)]
pub struct ExportedPdus {
    /// How many bytes have gone from the one end to the other. What Wireshark has decrypted has no
    /// sequence numbers, and these stand in.
    lengths: HashMap<(ExportedEndpoint, ExportedEndpoint), u32>,
}

impl ExportedPdus {
    pub fn read<'a>(&mut self, frame: &'a [u8]) -> Result<Exported<'a>, Skip> {
        let (tags, payload) = Tags::parse(frame).ok_or(Skip::BadHeaders)?;
        match tags.dissector {
            b"ip" | b"ipv6" | b"raw" => Ok(Exported::Packet(Layer::Ip, payload)),
            b"eth" | b"eth_withoutfcs" | b"eth_withfcs" | b"eth_maybefcs" => {
                Ok(Exported::Packet(Layer::Ethernet, payload))
            }
            b"tcp" => {
                let datagram = Datagram {
                    source: tags.source.ok_or(Skip::BadHeaders)?,
                    destination: tags.destination.ok_or(Skip::BadHeaders)?,
                    protocol: IpNumber::TCP,
                    payload,
                    missing: 0,
                    scope: Scope::default(),
                };
                Segment::parse(&datagram).map(Exported::Segment)
            }
            _ if tags.is_tcp => self.segment(&tags, payload).map(Exported::Segment),
            _ => Err(Skip::NotIp),
        }
    }

    fn segment<'a>(&mut self, tags: &Tags<'_>, payload: &'a [u8]) -> Result<Segment<'a>, Skip> {
        let source = tags.source.zip(tags.source_port).ok_or(Skip::BadHeaders)?;
        let destination = tags
            .destination
            .zip(tags.destination_port)
            .ok_or(Skip::BadHeaders)?;
        let (seq, ack) = match tags.numbers {
            Some(numbers) => numbers,
            None => self.count(source, destination, payload.len())?,
        };
        Ok(Segment {
            source,
            destination,
            scope: Scope::default(),
            seq,
            ack,
            flags: TcpFlags::PSH | TcpFlags::ACK,
            urgent_pointer: 0,
            payload,
            missing: 0,
        })
    }

    /// Gives the sequence and acknowledgement numbers of the next `length` bytes.
    fn count(
        &mut self,
        source: ExportedEndpoint,
        destination: ExportedEndpoint,
        length: usize,
    ) -> Result<(u32, u32), Skip> {
        let key = (source, destination);
        if self.lengths.len() >= 2 * limits::CONNECTIONS && !self.lengths.contains_key(&key) {
            return Err(Skip::TooManyExported);
        }
        let ack = self
            .lengths
            .get(&(destination, source))
            .copied()
            .unwrap_or(0);
        let sent = self.lengths.entry(key).or_default();
        let seq = *sent;
        *sent = sent.wrapping_add(length as u32);
        Ok((seq, ack))
    }
}
