//! The targets that start at packets.

use etherparse::{PacketBuilder, TcpHeader};

use super::harness::{TaggedPiece, pieces, sender, stamp, with_sessions};
use crate::base::Both;
use crate::capture::{Interface, LinkType, Packet};
use crate::net::{KeyLog, NetOptions, PacketOrigin, Tracker};

const ADDRESSES: Both<[u8; 4]> = Both::new([10, 0, 0, 1], [10, 0, 0, 2]);
const PORTS: Both<u16> = Both::new(4000, 23);
const HOP_LIMIT: u8 = 9;
const WINDOW: u16 = 1;
/// Sequence numbers start this far below zero, so that they wrap.
const BELOW_WRAP: u32 = 100;

struct CapturedPacket {
    link: LinkType,
    data: Vec<u8>,
    /// How much of its end the capture left out.
    cut_bytes: usize,
}

/// Frames of any link type.
pub fn link(data: &[u8]) {
    track(pieces(data).map(frame));
}

/// Segments of one connection, whose numbers are near enough to each other to interact.
pub fn reassembly(data: &[u8]) {
    track(pieces(data).filter_map(segment));
}

/// The tag is the link type. Its highest values stand for the types that a byte cannot hold.
fn frame(piece: TaggedPiece<'_>) -> CapturedPacket {
    let link = match piece.tag {
        254 => LinkType::PKTAP,
        255 => LinkType::LINUX_SLL2,
        number => LinkType(number.into()),
    };
    CapturedPacket {
        link,
        data: piece.bytes.into(),
        cut_bytes: 0,
    }
}

/// Bits 1 and 2 of the tag say how much is cut off, and bits 6 and 7 which byte of the sequence and
/// acknowledgment numbers the piece gives.
fn segment(piece: TaggedPiece<'_>) -> Option<CapturedPacket> {
    let (&[seq, ack, flags, urgent_pointer], payload) = piece.bytes.split_first_chunk()?;
    let from = sender(piece.tag);
    let to = from.peer();
    let cut_bytes = usize::from((piece.tag >> 1) & 0b11).min(payload.len());
    let shift = 8 * (piece.tag >> 6);
    let sequence_number = |byte: u8| (u32::from(byte) << shift).wrapping_sub(BELOW_WRAP);
    let has_flag = |bit: u8| flags & (1 << bit) != 0;

    let mut tcp = TcpHeader::new(PORTS[from], PORTS[to], sequence_number(seq), WINDOW);
    tcp.acknowledgment_number = sequence_number(ack);
    tcp.urgent_pointer = urgent_pointer.into();
    tcp.fin = has_flag(0);
    tcp.syn = has_flag(1);
    tcp.rst = has_flag(2);
    tcp.psh = has_flag(3);
    tcp.ack = has_flag(4);
    tcp.urg = has_flag(5);

    let mut data = Vec::new();
    PacketBuilder::ipv4(ADDRESSES[from], ADDRESSES[to], HOP_LIMIT)
        .tcp_header(tcp)
        .write(&mut data, payload)
        .ok()?;
    data.truncate(data.len() - cut_bytes);
    Some(CapturedPacket {
        link: LinkType::RAW,
        data,
        cut_bytes,
    })
}

fn track(packets: impl Iterator<Item = CapturedPacket>) {
    with_sessions(|sessions| {
        let mut tracker = Tracker::new(NetOptions::default(), KeyLog::default());
        for (captured, number) in packets.zip(1..) {
            let at = stamp(number);
            let origin = PacketOrigin {
                id: at.packet,
                file: 0,
                merged_time: at.time,
            };
            let packet = Packet {
                time: at.time,
                interface: Interface::of_link(captured.link),
                data: &captured.data,
                wire_length: captured.data.len() + captured.cut_bytes,
            };
            tracker.packet(&packet, origin, sessions);
        }
        tracker.finish(sessions);
    });
}
