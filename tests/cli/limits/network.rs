//! The limits on fragments, tunnels and connections.

use super::{NOP, assert_one_limit, assert_one_warning};
use crate::finding_telnet::dialed_out;
use crate::harness::*;
use crate::wire::*;

#[test]
fn a_hole_with_too_much_behind_it() {
    let mut segments = Talk::echoing()
        .server()
        .say(vec![b'x'; 5 << 20])
        .segments(60_000, [1, 1]);
    segments.remove(6);
    let input = Input::new(pcap_paced(
        101,
        segments
            .iter()
            .map(|segment| (1, segment.packet(usual_ends()))),
    ));
    assert_one_limit(&input, "waiting behind a hole");
    assert_eq!(
        input.rows("sessions")[0]["server_bytes"],
        (5 << 20) + 3 - 60_000
    );
}

#[test]
fn a_flood_of_syns_does_not_push_a_session_out() {
    let packets = Talk::echoing()
        .server()
        .say("still ")
        .server()
        .say("here")
        .plain_packets();
    let flood = (0..110_000u32).map(|n| {
        [
            &packets[0][..12],
            &(0x0a00_0000 + n).to_be_bytes(),
            &packets[0][16..],
        ]
        .concat()
    });
    let all = packets[..6]
        .iter()
        .cloned()
        .chain(flood)
        .chain(packets[6..].iter().cloned());
    assert_eq!(
        Input::new(pcap_paced(101, all.map(|packet| (1, packet)))).screens(""),
        ["still here"]
    );
}

fn from_client(number: u32, port: u16) -> [std::net::SocketAddr; 2] {
    let address = std::net::Ipv4Addr::from(0x0a00_0000 + number);
    ends(&format!("{address}:4000"), &format!("192.0.2.20:{port}"))
}

fn at_once(link: u32, frames: impl IntoIterator<Item = Vec<u8>>) -> Input {
    Input::new(pcap_paced(link, frames.into_iter().map(|frame| (1, frame))))
}

#[test]
fn too_many_connections_with_data() {
    let segments = Talk::new(732).client().say("x").plain_segments();
    let data = segments
        .iter()
        .find(|segment| !segment.payload.is_empty())
        .unwrap();
    let input = at_once(
        101,
        (0..100_001).map(|number| data.packet(from_client(number, 23))),
    );
    assert_one_warning(
        &input,
        "decode --type gap",
        "given up to stay within the limit",
    );
}

#[test]
fn too_much_behind_the_holes_of_all_connections() {
    let mut segments = Talk::echoing()
        .server()
        .say(vec![b'x'; 3 << 20])
        .segments(60_000, [1, 1]);
    segments.remove(6);
    // None has more than the limit for one direction, and none ends before all have sent theirs.
    let packets = segments
        .iter()
        .flat_map(|segment| (0..24).map(|number| segment.packet(from_client(number, 23))));
    let input = at_once(101, packets);
    input
        .run("check")
        .exits(0)
        .says("waiting behind a hole")
        .says("in 24 sessions");
}

#[test]
fn too_many_datagrams_in_fragments() {
    let packets = Talk::echoing().server().say("whole").plain_packets();
    let half = |id, flags_and_offset| {
        ipv4(
            &[10, 0, 0, 1, 10, 0, 0, 2],
            17,
            [id, flags_and_offset],
            &[0; 16],
        )
    };
    for (count, is_past) in [(256, false), (257, true)] {
        let firsts = (0..count).map(|id| half(id, 0x2000));
        let seconds = (0..count).rev().map(|id| half(id, 2));
        let input = at_once(101, firsts.chain(seconds).chain(packets.clone()));
        let ran = input.run("screens").exits(0).says("whole");
        assert_eq!(
            ran.err.contains("made no whole datagram"),
            is_past,
            "{}",
            ran.err
        );
    }
}

#[test]
fn too_many_connections_in_exported_pdus() {
    const EXPORTED_PDU: u32 = 252;
    let tag = |tag: u8, value: [u8; 4]| [[0, tag, 0, 4], value].concat();
    // The limit counts two directions for each.
    let pdus = (0..200_001u32).map(|number| {
        let ends = [tag(20, number.to_be_bytes()), tag(21, [192, 0, 2, 20])];
        let tcp_ports = [
            tag(24, [0, 0, 0, 2]),
            tag(25, [0, 0, 9, 9]),
            tag(26, [0, 0, 0, 80]),
        ];
        [ends.concat(), tcp_ports.concat(), vec![0; 4]].concat()
    });
    assert_one_warning(
        &at_once(EXPORTED_PDU, pdus),
        "sessions",
        "1 packet (exported from more than 100000",
    );
}

fn in_mpls(label: u8, packet: &[u8]) -> Vec<u8> {
    ethernet_with(&[0x88, 0x47, 0, label, 1, 64], packet)
}

#[test]
fn too_many_tenants_with_the_same_addresses() {
    let packets = Talk::echoing().server().say("hello").plain_packets();
    for (tenants, is_past) in [(64, false), (65, true)] {
        // Each direction has a label of its own.
        let label = |tenant: u8, packet: &[u8]| tenant + if packet[15] == 10 { 0 } else { 100 };
        let frames = packets.iter().flat_map(|packet| {
            (1..=tenants).map(move |tenant| in_mpls(label(tenant, packet), packet))
        });
        let ran = at_once(1, frames).run("sessions --json").exits(0);
        assert_eq!(ran.rows().len() > usize::from(tenants), is_past);
        assert_eq!(
            ran.err.contains("limit of 64 connections"),
            is_past,
            "{}",
            ran.err
        );
    }
}

#[test]
fn a_connection_through_more_tunnels_than_are_remembered_loses_nothing() {
    let talk = Talk::echoing().server().say("x".repeat(60));
    let segments = talk.segments(1, [1, 1]);
    let labels = (1..=20).cycle();
    let frames = segments
        .iter()
        .zip(labels)
        .map(|(segment, label)| in_mpls(label, &segment.packet(usual_ends())));
    at_once(1, frames).assert_streams("", &talk);
}

#[test]
fn too_many_firewalls_that_shift_numbers() {
    let talk = Talk::echoing().server().say("hello");
    for (sides, is_past) in [(4, false), (5, true)] {
        let copies: Vec<_> = (1..=sides)
            .map(|side| talk.segments(100, [side << 27, side << 28]))
            .collect();
        let steps = 0..copies[0].len();
        let packets = steps.flat_map(|step| {
            copies
                .iter()
                .map(move |copy| copy[step].packet(usual_ends()))
        });
        let ran = at_once(101, packets).run("screens").exits(0).says("hello");
        assert_eq!(
            ran.err.contains("limit of 4 sets of sequence numbers"),
            is_past,
            "{}",
            ran.err
        );
    }
}

#[test]
fn telnet_that_shows_only_after_the_opening_is_counted_as_other_traffic() {
    let late = |length: usize, segment_bytes| {
        let talk = Talk::new(732)
            .server()
            .say("a banner\r\n".repeat(length / 10));
        let talk = talk.option(WILL, ECHO).client().option(DO, ECHO);
        let segments = talk.segments(segment_bytes, [1, 1]);
        at_once(
            101,
            segments
                .iter()
                .map(|segment| segment.packet(from_client(1, 7000))),
        )
        .run("sessions")
    };
    for (within, past, segment_bytes) in [(15_000, 20_000, 1400), (1000, 1100, 1)] {
        late(within, segment_bytes).exits(0).says(":7000");
        late(past, segment_bytes)
            .exits(0)
            .says("1 other TCP connection")
            .says("--port 7000");
    }
}

#[test]
fn roles_that_show_only_after_the_wait_are_called_doubtful() {
    for (pause_ms, rule) in [(1500, "roles-reversed"), (2500, "roles-doubtful")] {
        // Clients offer to echo too, so only the question about the terminal shows the host.
        let talk = Talk::default()
            .server()
            .option(WILL, ECHO)
            .server()
            .after_ms(pause_ms)
            .say(NOP.repeat(100))
            .option(DO, TTYPE)
            .client()
            .option(WILL, TTYPE)
            .sub(TTYPE, b"\0xterm");
        // In a file, a wait ends only after a number of packets too.
        let segments = dialed_out(&talk).segments(2, [1, 1]);
        let paced = |segment: &Segment| (segment.pause_ms * 1000, segment.packet(usual_ends()));
        let input = Input::new(pcap_paced(101, segments.iter().map(paced)));
        assert_eq!(input.rules(""), [rule]);
    }
}

#[test]
fn a_firewalls_copies_that_begin_late_split_the_session() {
    let text: String = ('a'..='z').collect();
    let talk = Talk::echoing().server().say(&text);
    let inside = talk.segments(1, [1000, 5000]);
    let outside = talk.segments(1, [1 << 28, 1 << 30]);
    for (first_copy, is_past) in [(14, false), (18, true)] {
        let mut segments = inside[..first_copy].to_vec();
        for step in first_copy..inside.len() {
            segments.extend([inside[step].clone(), outside[step].clone()]);
        }
        let input = Input::new(capture_of(&segments));
        let ran = input.run("sessions --json").exits(0);
        assert_eq!(ran.rows().len() > 1, is_past);
        let is_said = ran.err.contains("limit of 16 segments");
        assert_eq!(is_said, is_past, "{}", ran.err);
        let shown = input.screens("--last").concat();
        assert!(text.chars().all(|letter| shown.contains(letter)), "{shown}");
    }
}

#[test]
fn ports_that_are_plainly_used_again_are_not_taken_for_a_firewalls_copies() {
    let talk = Talk::echoing().server().say("hello");
    let [first, second] = [[1000, 5000], [1 << 28, 1 << 30]].map(|at| talk.segments(100, at));
    let without_close = &first[..first.len() - 3];
    let without_handshake = &second[3..];
    let half_closed = &first[..first.len() - 1];
    for (earlier, later) in [
        (without_close, &second[..]),
        (half_closed, without_handshake),
    ] {
        // Too late to be copies.
        let mut later = later.to_vec();
        later[0].pause_ms = 5000;
        let input = Input::new(capture_of(&[earlier, &later].concat()));
        let ran = input.run("sessions --json").exits(0).never_says("firewall");
        assert_eq!(ran.rows().len(), 2);
    }
}
