//! The way back: makes TCP packets out of streams, for recordings and exports.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::net::IpAddr;

use etherparse::{PacketBuilder, TcpHeader, VlanId};
use foldhash::HashMap;

use super::ether_type;
use super::segment::TcpFlags;
use super::stream::{EndReason, Opening};
use crate::base::{Both, Side, Time};
use crate::capture::{Interface, LinkType, Packet, PcapngWriter};

const SEGMENT_BYTES: usize = 32 * 1024;
const HOP_LIMIT: u8 = 64;

const INTERFACE: Interface = Interface {
    link: LinkType::ETHERNET,
    only_telnet: true,
    is_decrypted: false,
};

/// A segment to be written, less what its flow knows.
struct Outgoing<'a> {
    from: Side,
    flags: TcpFlags,
    payload: &'a [u8],
    urgent_pointer: Option<u16>,
}

impl Outgoing<'_> {
    fn without_data(from: Side, flags: TcpFlags) -> Self {
        Outgoing {
            from,
            flags,
            payload: &[],
            urgent_pointer: None,
        }
    }
}

/// The connection that stands for a session.
struct Flow {
    opening: Opening,
    next_seq: Both<u32>,
}

impl Flow {
    fn advance(&mut self, from: Side, length: u32) {
        self.next_seq[from] = self.next_seq[from].wrapping_add(length);
    }

    /// Makes the segment's header, and moves its sender's sequence number past it.
    fn next_tcp_header(&mut self, segment: &Outgoing<'_>) -> TcpHeader {
        let from = segment.from;
        let source_port = self.opening.ends[from].port();
        let destination_port = self.opening.ends[from.peer()].port();
        let window = u16::MAX;
        let mut tcp = TcpHeader::new(source_port, destination_port, self.next_seq[from], window);
        tcp.syn = segment.flags.contains(TcpFlags::SYN);
        tcp.fin = segment.flags.contains(TcpFlags::FIN);
        tcp.rst = segment.flags.contains(TcpFlags::RST);
        tcp.psh = segment.flags.contains(TcpFlags::PSH);
        if segment.flags.contains(TcpFlags::ACK) {
            tcp.ack = true;
            tcp.acknowledgment_number = self.next_seq[from.peer()];
        }
        if let Some(pointer) = segment.urgent_pointer {
            tcp.urg = true;
            tcp.urgent_pointer = pointer;
        }
        self.advance(from, segment.payload.len() as u32);
        if tcp.syn || tcp.fin {
            self.advance(from, 1);
        }
        tcp
    }

    /// Appends the segment to `frame`, in IP and Ethernet.
    fn write_frame(&mut self, segment: &Outgoing<'_>, frame: &mut Vec<u8>) -> io::Result<()> {
        let from = segment.from;
        let source = self.opening.ends[from].ip();
        let destination = self.opening.ends[from.peer()].ip();
        let (kind, ip) = match (source, destination) {
            (IpAddr::V4(source), IpAddr::V4(destination)) => (
                ether_type::IPV4,
                PacketBuilder::ipv4(source.octets(), destination.octets(), HOP_LIMIT),
            ),
            _ => (
                ether_type::IPV6,
                PacketBuilder::ipv6(as_v6(source), as_v6(destination), HOP_LIMIT),
            ),
        };
        frame.extend(ethernet_address(from.peer()));
        frame.extend(ethernet_address(from));
        if let Some(vlan) = self.opening.vlan {
            frame.extend(ether_type::VLAN.to_be_bytes());
            frame.extend((vlan & VlanId::MAX_U16).to_be_bytes());
        }
        frame.extend(kind.to_be_bytes());
        ip.tcp_header(self.next_tcp_header(segment))
            .write(frame, segment.payload)
            .map_err(io::Error::other)
    }
}

/// Where the packets go.
pub trait PacketSink {
    fn put(&mut self, packet: &Packet<'_>, comment: &str) -> io::Result<()>;
}

impl<W: Write> PacketSink for PcapngWriter<W> {
    fn put(&mut self, packet: &Packet<'_>, comment: &str) -> io::Result<()> {
        self.write_commented(packet, comment)
    }
}

/// The one that writes a file.
pub type PacketSynthesizer<W> = Synthesizer<PcapngWriter<W>>;

impl<W: Write> PacketSynthesizer<W> {
    pub fn new(out: W) -> Self {
        Synthesizer::with_writer(PcapngWriter::new(out))
    }
}

pub struct Synthesizer<S> {
    writer: S,
    /// By session number.
    flows: HashMap<u64, Flow>,
    frame: Vec<u8>,
    /// The number of the latest packet written.
    pub packets: u64,
    /// For the packets that are written from now on.
    pub comment: String,
}

impl<S: PacketSink> Synthesizer<S> {
    pub fn with_writer(writer: S) -> Self {
        Synthesizer {
            writer,
            flows: HashMap::default(),
            frame: Vec::new(),
            packets: 0,
            comment: String::new(),
        }
    }

    pub fn open(&mut self, session: u64, time: Time, opening: Opening) -> io::Result<()> {
        // The numbers keep sessions on the same ports apart, also when files are joined. They are
        // not random, so that the same export gives the same file.
        let first_seq = |side: Side| {
            let mut hasher = DefaultHasher::new();
            (session, time.nanos, opening.ends[side]).hash(&mut hasher);
            hasher.finish() as u32
        };
        let next_seq = Both::new(first_seq(Side::Client), first_seq(Side::Server));
        self.flows.insert(session, Flow { opening, next_seq });
        if opening.handshake {
            self.send(
                session,
                time,
                Outgoing::without_data(Side::Client, TcpFlags::SYN),
            )?;
            self.send(
                session,
                time,
                Outgoing::without_data(Side::Server, TcpFlags::SYN | TcpFlags::ACK),
            )?;
        }
        self.send(
            session,
            time,
            Outgoing::without_data(Side::Client, TcpFlags::ACK),
        )
    }

    /// `urgent` is the index of the last byte of urgent data.
    pub fn data(
        &mut self,
        session: u64,
        time: Time,
        from: Side,
        bytes: &[u8],
        urgent: Option<usize>,
    ) -> io::Result<()> {
        for (number, payload) in bytes.chunks(SEGMENT_BYTES).enumerate() {
            // The pointer names the byte after the urgent data (RFC 6093).
            let urgent_pointer = urgent
                .filter(|index| index / SEGMENT_BYTES == number)
                .map(|index| (index % SEGMENT_BYTES + 1) as u16);
            let segment = Outgoing {
                from,
                flags: TcpFlags::PSH | TcpFlags::ACK,
                payload,
                urgent_pointer,
            };
            self.send(session, time, segment)?;
        }
        Ok(())
    }

    /// Writes an acknowledgement whose interface says that the session was inside TLS.
    pub fn note_decrypted(&mut self, session: u64, time: Time) -> io::Result<()> {
        let interface = Interface {
            is_decrypted: true,
            ..INTERFACE
        };
        self.send_on(
            interface,
            session,
            time,
            Outgoing::without_data(Side::Client, TcpFlags::ACK),
        )
    }

    pub fn gap(&mut self, session: u64, from: Side, length: u64) {
        if let Some(flow) = self.flows.get_mut(&session) {
            flow.advance(from, length as u32);
        }
    }

    pub fn fin(&mut self, session: u64, time: Time, from: Side) -> io::Result<()> {
        self.send(
            session,
            time,
            Outgoing::without_data(from, TcpFlags::FIN | TcpFlags::ACK),
        )
    }

    pub fn reset(&mut self, session: u64, time: Time, from: Side) -> io::Result<()> {
        self.send(
            session,
            time,
            Outgoing::without_data(from, TcpFlags::RST | TcpFlags::ACK),
        )
    }

    /// Writes the packets that stand for `reason`. `first` is the side that began the end.
    pub fn end(
        &mut self,
        session: u64,
        time: Time,
        reason: EndReason,
        first: Option<Side>,
    ) -> io::Result<()> {
        match reason {
            EndReason::Closed => {
                let first = first.unwrap_or(Side::Client);
                self.fin(session, time, first)?;
                self.fin(session, time, first.peer())?;
            }
            EndReason::Reset => self.reset(session, time, first.unwrap_or(Side::Server))?,
            EndReason::PortsReused | EndReason::Evicted | EndReason::EndOfCapture => {}
        }
        self.forget(session);
        Ok(())
    }

    pub fn forget(&mut self, session: u64) {
        self.flows.remove(&session);
    }

    pub fn writer(&mut self) -> &mut S {
        &mut self.writer
    }

    fn send(&mut self, session: u64, time: Time, segment: Outgoing<'_>) -> io::Result<()> {
        self.send_on(INTERFACE, session, time, segment)
    }

    fn send_on(
        &mut self,
        interface: Interface,
        session: u64,
        time: Time,
        segment: Outgoing<'_>,
    ) -> io::Result<()> {
        let Some(flow) = self.flows.get_mut(&session) else {
            return Ok(());
        };
        self.frame.clear();
        flow.write_frame(&segment, &mut self.frame)?;
        self.packets += 1;

        let packet = Packet {
            time,
            interface,
            data: &self.frame,
            wire_length: self.frame.len(),
        };
        self.writer.put(&packet, &self.comment)
    }
}

/// Made up, from the range that is administered locally.
fn ethernet_address(side: Side) -> [u8; 6] {
    match side {
        Side::Client => [2, 0, 0, 0, 0, 1],
        Side::Server => [2, 0, 0, 0, 0, 2],
    }
}

fn as_v6(address: IpAddr) -> [u8; 16] {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().octets(),
        IpAddr::V6(address) => address.octets(),
    }
}
