//! The way back: makes TCP packets out of streams, for recordings and exports.

use std::io::{self, Write};
use std::net::IpAddr;

use etherparse::{EtherType, PacketBuilder, TcpHeader, VlanId};
use foldhash::HashMap;

use super::segment::{ACK, FIN, PSH, RST, SYN};
use super::stream::{EndReason, Opening};
use crate::base::{Both, Side, Time};
use crate::capture::{Interface, LinkType, Packet, PcapngWriter};

const SEGMENT_BYTES: usize = 32 * 1024;

struct Flow {
    opening: Opening,
    next: Both<u32>,
}

pub struct PacketSynthesizer<W: Write> {
    writer: PcapngWriter<W>,
    flows: HashMap<u64, Flow>,
    frame: Vec<u8>,
    /// The number of the latest packet written.
    pub packets: u64,
}

impl<W: Write> PacketSynthesizer<W> {
    pub fn new(out: W) -> io::Result<Self> {
        Ok(PacketSynthesizer {
            writer: PcapngWriter::new(out)?,
            flows: HashMap::default(),
            frame: Vec::new(),
            packets: 0,
        })
    }

    pub fn open(&mut self, session: u64, time: Time, opening: Opening) -> io::Result<()> {
        // Spread over the sequence space, so that sessions on the same ports stay apart.
        let first = (session as u32).wrapping_mul(0x9e37_79b9);
        self.flows.insert(
            session,
            Flow {
                opening,
                next: Both::new(first, !first),
            },
        );
        if opening.handshake {
            self.send(session, time, Side::Client, SYN, &[], None)?;
            self.send(session, time, Side::Server, SYN | ACK, &[], None)?;
        }
        self.send(session, time, Side::Client, ACK, &[], None)
    }

    pub fn data(
        &mut self,
        session: u64,
        time: Time,
        from: Side,
        bytes: &[u8],
        urgent: Option<usize>,
    ) -> io::Result<()> {
        for (n, payload) in bytes.chunks(SEGMENT_BYTES).enumerate() {
            let urgent = urgent
                .filter(|index| index / SEGMENT_BYTES == n)
                .map(|index| (index % SEGMENT_BYTES + 1) as u16);
            self.send(session, time, from, PSH | ACK, payload, urgent)?;
        }
        Ok(())
    }

    pub fn gap(&mut self, session: u64, from: Side, length: u64) {
        if let Some(flow) = self.flows.get_mut(&session) {
            flow.next[from] = flow.next[from].wrapping_add(length as u32);
        }
    }

    pub fn fin(&mut self, session: u64, time: Time, from: Side) -> io::Result<()> {
        self.send(session, time, from, FIN | ACK, &[], None)
    }

    pub fn reset(&mut self, session: u64, time: Time, from: Side) -> io::Result<()> {
        self.send(session, time, from, RST | ACK, &[], None)
    }

    /// Writes the packets that stand for `reason`, where it is not known who sent them.
    pub fn end(&mut self, session: u64, time: Time, reason: EndReason) -> io::Result<()> {
        match reason {
            EndReason::Closed => Side::BOTH
                .into_iter()
                .try_for_each(|side| self.fin(session, time, side))?,
            EndReason::Reset => self.reset(session, time, Side::Server)?,
            EndReason::PortsReused | EndReason::Evicted | EndReason::EndOfCapture => {}
        }
        self.forget(session);
        Ok(())
    }

    pub fn forget(&mut self, session: u64) {
        self.flows.remove(&session);
    }

    pub fn writer(&mut self) -> &mut PcapngWriter<W> {
        &mut self.writer
    }

    fn send(
        &mut self,
        session: u64,
        time: Time,
        from: Side,
        flags: u8,
        payload: &[u8],
        urgent: Option<u16>,
    ) -> io::Result<()> {
        let Some(flow) = self.flows.get_mut(&session) else {
            return Ok(());
        };
        let [source, destination] = [from, from.peer()].map(|side| flow.opening.ends[side]);
        let mut tcp = TcpHeader::new(source.port(), destination.port(), flow.next[from], u16::MAX);
        [tcp.syn, tcp.fin, tcp.rst, tcp.psh, tcp.ack] =
            [SYN, FIN, RST, PSH, ACK].map(|flag| flags & flag != 0);
        tcp.acknowledgment_number = if tcp.ack { flow.next[from.peer()] } else { 0 };
        (tcp.urg, tcp.urgent_pointer) = (urgent.is_some(), urgent.unwrap_or(0));
        flow.next[from] =
            flow.next[from].wrapping_add(payload.len() as u32 + u32::from(tcp.syn || tcp.fin));

        let (ether_type, ip) = match (source.ip(), destination.ip()) {
            (IpAddr::V4(source), IpAddr::V4(destination)) => (
                EtherType::IPV4,
                PacketBuilder::ipv4(source.octets(), destination.octets(), 64),
            ),
            (source, destination) => (
                EtherType::IPV6,
                PacketBuilder::ipv6(as_v6(source), as_v6(destination), 64),
            ),
        };
        self.frame.clear();
        self.frame.extend(
            [from.peer(), from]
                .map(|side| [2, 0, 0, 0, 0, 1 + side as u8])
                .as_flattened(),
        );
        if let Some(vlan) = flow.opening.vlan {
            self.frame.extend(
                [EtherType::VLAN_TAGGED_FRAME.0, vlan & VlanId::MAX_U16]
                    .map(u16::to_be_bytes)
                    .as_flattened(),
            );
        }
        self.frame.extend(ether_type.0.to_be_bytes());
        ip.tcp_header(tcp)
            .write(&mut self.frame, payload)
            .map_err(io::Error::other)?;
        self.packets += 1;
        let interface = Interface {
            link: LinkType::ETHERNET,
            only_telnet: true,
        };
        self.writer.write(&Packet {
            time,
            interface,
            data: &self.frame,
            wire_length: self.frame.len(),
        })
    }
}

fn as_v6(address: IpAddr) -> [u8; 16] {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().octets(),
        IpAddr::V6(address) => address.octets(),
    }
}
