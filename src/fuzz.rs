//! Entry points for `.ci/fuzz`, and quick seeded runs of them. Any panic is a bug.

use std::io;

use crate::base::{Both, Side, Stamp, Time};
use crate::capture::{Interface, LinkType, Packet};
use crate::event::Event;
use crate::net::{EndReason, Opening, StreamEvent, StreamSink, Tracker};
use crate::output::Out;
use crate::output::decode::{Decode, Filter};
use crate::session::Sessions;
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Secrets, Sink};
use crate::source::{self, Merge, ReadOptions};

/// Asks for everything, formats it both ways, and checks that the raw bytes follow on from each other.
struct Everything {
    formats: [Decode; 2],
    offsets: foldhash::HashMap<(u64, Side), u64>,
}

impl Sink for Everything {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            findings: true,
            frames: Frames::All,
            forms: true,
            transcript: true,
            secrets: Secrets::Mark,
        }
    }

    fn event(&mut self, event: &Event<'_>) {
        let offset = self
            .offsets
            .entry((event.head.session, event.head.from))
            .or_default();
        assert_eq!(*offset, event.head.offset, "a byte was lost or repeated");
        let gap = if let crate::telnet::Kind::Gap(length) = event.token.kind {
            length
        } else {
            event.token.raw.len() as u64
        };
        *offset = event.head.offset.saturating_add(gap);
        let mut masked = event.owned();
        crate::secrets::Redactor::Masking.event(&mut masked);
        self.formats
            .iter_mut()
            .for_each(|format| format.event(&masked.borrow()));
    }
}

fn with_sessions(action: impl FnOnce(&mut Sessions<'_>)) {
    let formats = [false, true].map(|is_json| {
        Decode::new(
            Out::new(io::sink(), true),
            is_json,
            false,
            true,
            Filter::default(),
        )
    });
    action(&mut Sessions::new(
        Settings::default(),
        &[],
        &mut Everything {
            formats,
            offsets: Default::default(),
        },
    ));
}

/// Each piece is a byte of flags, a byte of length, and that many bytes.
fn pieces(mut data: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    std::iter::from_fn(move || {
        let (&[flags, length], rest) = data.split_first_chunk()?;
        let piece;
        (piece, data) = rest.split_at(rest.len().min(length.into()));
        Some((flags, piece))
    })
}

fn side(flags: u8) -> Side {
    Side::BOTH[usize::from(flags & 1)]
}

fn stamp(packet: u64) -> Stamp {
    Stamp {
        time: Time::new(packet as i64 / 3, 0, 6),
        packet,
    }
}

/// A whole file: a capture, compressed or not, or a trace.
pub fn file(data: &[u8]) {
    let Ok(merge) = Merge::of_bytes(data.into()) else {
        return;
    };
    with_sessions(|sessions| _ = source::read(merge, ReadOptions::default(), sessions));
}

fn track(packets: impl Iterator<Item = (u16, Vec<u8>, usize)>) {
    with_sessions(|sessions| {
        let mut tracker = Tracker::new(&[]);
        for ((link, data, cut), number) in packets.zip(1..) {
            let interface = Interface {
                link: LinkType(link),
                only_telnet: false,
            };
            tracker.packet(
                &Packet {
                    time: stamp(number).time,
                    interface,
                    data: &data,
                    wire_length: data.len() + cut,
                },
                number,
                sessions,
            );
        }
        tracker.finish(sessions);
    });
}

/// Frames of any link type.
pub fn link(data: &[u8]) {
    track(
        pieces(data)
            .map(|(link, frame)| (if link == 255 { 276 } else { link.into() }, frame.into(), 0)),
    );
}

/// Segments of one connection, whose numbers are near enough to each other to interact.
pub fn reassembly(data: &[u8]) {
    track(pieces(data).filter_map(|(flags, piece)| {
        let (&[seq, ack, tcp_flags, urgent], payload) = piece.split_first_chunk()?;
        let ends: [[u8; 4]; 2] = [[10, 0, 0, 1], [10, 0, 0, 2]];
        let (from, to, ports) = (usize::from(flags & 1), usize::from(!flags & 1), [4000, 23]);
        let number = |byte: u8| (u32::from(byte) << (8 * (flags >> 6))).wrapping_sub(100);
        let mut tcp = etherparse::TcpHeader::new(ports[from], ports[to], number(seq), 1);
        [tcp.fin, tcp.syn, tcp.rst, tcp.psh, tcp.ack, tcp.urg] =
            [0, 1, 2, 3, 4, 5].map(|bit| tcp_flags >> bit & 1 == 1);
        (tcp.acknowledgment_number, tcp.urgent_pointer) = (number(ack), urgent.into());
        let mut packet = Vec::new();
        etherparse::PacketBuilder::ipv4(ends[from], ends[to], 9)
            .tcp_header(tcp)
            .write(&mut packet, payload)
            .ok()?;
        let cut = usize::from(flags >> 1 & 3).min(payload.len());
        packet.truncate(packet.len() - cut);
        Some((101, packet, cut))
    }))
}

fn converse(is_from_start: bool, turns: impl Iterator<Item = (u8, Vec<u8>)>) {
    with_sessions(|sessions| {
        let end = std::net::SocketAddr::from(([10, 0, 0, 1], 23));
        let session = sessions.open(
            stamp(0),
            Opening {
                ends: Both::new(end, end),
                vlan: None,
                handshake: is_from_start,
                inflated: false,
            },
        );
        for ((flags, bytes), number) in turns.zip(1..) {
            let event = if flags >= 254 {
                StreamEvent::Gap(9)
            } else {
                StreamEvent::Data {
                    bytes: &bytes,
                    urgent: None,
                }
            };
            sessions.stream(session, stamp(number), side(flags), event);
        }
        sessions.close(session, stamp(u32::MAX.into()), EndReason::Closed);
    });
}

/// The two streams, with macros, MCCP and the VT screen.
pub fn telnet(data: &[u8]) {
    converse(
        data.len().is_multiple_of(2),
        pieces(data).map(|(flags, bytes)| (flags, bytes.into())),
    );
}

/// DET subcommands, data and go-aheads on a small screen.
pub fn det(data: &[u8]) {
    let agreement = [
        (1, b"\xff\xfd\x14\xff\xfb\x14".into()),
        (
            0,
            b"\xff\xfa\x1f\0\x07\0\x03\xff\xf0\xff\xfb\x14\xff\xfd\x14".into(),
        ),
    ];
    let turns = data
        .as_chunks::<7>()
        .0
        .iter()
        .map(|&[flags, code, ref parameters @ ..]| {
            let body = [&[code % 46], &parameters[..usize::from(flags >> 4) % 6]].concat();
            let bytes = match flags >> 1 & 7 {
                0 => vec![255, 249],
                1 => crate::telnet::subnegotiation(
                    crate::telnet::TelnetOption(8 + code % 2),
                    &[0, parameters[0] % 12],
                ),
                2 | 3 => parameters.into(),
                _ => crate::telnet::subnegotiation(crate::telnet::TelnetOption::DET, &body),
            };
            (flags, bytes)
        });
    converse(
        data.len().is_multiple_of(2),
        agreement.into_iter().chain(turns),
    );
}

#[cfg(test)]
pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1043);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    const CAPTURE: &[u8] = include_bytes!("../samples/rfc1043-library.pcap");
    const TRACE: &[u8] = include_bytes!("../samples/greeting.jsonl");
    type Target = fn(&[u8]);
    const TARGETS: [(&str, Target); 6] = [
        ("capture", super::file),
        ("trace", super::file),
        ("link", super::link),
        ("reassembly", super::reassembly),
        ("telnet", super::telnet),
        ("det", super::det),
    ];

    proptest! {
        #![proptest_config(super::seeded(300))]

        #[test]
        fn damaged_files_cause_no_panic(is_trace: bool, damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..8)) {
            let mut file = if is_trace { TRACE } else { CAPTURE }.to_vec();
            damage.into_iter().for_each(|(at, byte)| *at.get_mut(&mut file) = byte);
            super::file(&file);
        }

        #[test]
        fn arbitrary_bytes_cause_no_panic(data in prop::collection::vec(prop_oneof![any::<u8>(), 0..40u8, 240..=255u8], 0..600)) {
            TARGETS[2..].iter().for_each(|(_, target)| target(&data));
        }
    }

    /// Each file in `tests/fuzz-cases` is named for the target that it once broke.
    #[test]
    fn what_the_fuzzer_found_stays_fixed() {
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzz-cases"))
            .unwrap()
            .map(Result::unwrap)
        {
            let (_, target) = TARGETS
                .iter()
                .find(|(name, _)| entry.file_name().to_string_lossy().starts_with(name))
                .unwrap();
            target(&std::fs::read(entry.path()).unwrap());
        }
    }
}
