//! Connections with the same addresses in different tunnels, and one connection in several.

use crate::harness::*;
use crate::links::{gtp_u, packets, talk, tunnel, udp};
use crate::wire::*;

/// Wraps a packet for the tunnel with this number.
type Numbered = fn(u8, &[u8]) -> Vec<u8>;

/// Tunnels whose numbers may differ between the directions, and change.
const CIRCUITS: [Numbered; 7] = [
    |n, p| ethernet_with(&[0x88, 0x47, 0, n, 1, 64], p),
    |n, p| {
        ethernet_with(
            &[0x88, 0x64, 0x11, 0, 0, n, 0, p.len() as u8 + 2, 0, 0x21],
            p,
        )
    },
    |n, p| ethernet(&ipv4(&[198, 51, 100, 1, 198, 51, 100, n], 4, [0, 0], p)),
    |n, p| {
        ethernet(&tunnel(
            47,
            &[0x20, 1, 0x88, 0x0b, 0, p.len() as u8 + 2, 0, n, 0, 0x21],
            p,
        ))
    },
    |n, p| ethernet(&udp(1701, &[0, 2, 0, 1, 0, n, 0, 0x21], p)),
    |n, p| ethernet(&tunnel(115, &[0, 0, 0, n], &ethernet(p))),
    |n, p| ethernet(&gtp_u(0x30, n, p)),
];
const NETWORKS: [Numbered; 2] = [
    |n, p| ethernet(&tunnel(47, &[0x20, 0, 8, 0, 0, 0, 0, n], p)),
    |n, p| ethernet(&udp(4790, &[0x0c, 0, 0, 1, 0, 0, n, 0], p)),
];

#[test]
fn tenants_with_the_same_addresses_and_numbers_are_two_sessions() {
    let talks = ["north", "south"].map(|name| Talk::echoing().server().say(name));
    let [first, second] = talks.each_ref().map(Talk::plain_segments);
    for wrap in CIRCUITS.into_iter().chain(NETWORKS) {
        for direction_step in [0, 1] {
            let frame = |tenant: u8, segment: &Segment| {
                let number = tenant + direction_step * segment.who as u8;
                wrap(number, &segment.packet(usual_ends()))
            };
            let frames = first
                .iter()
                .zip(&second)
                .flat_map(|(a, b)| [frame(10, a), frame(20, b)]);
            let input = Input::new(pcap(1, frames));
            input.assert_streams("--session 1", &talks[0]);
            input.assert_streams("--session 2", &talks[1]);
            assert_eq!(input.rows("sessions").len(), 2);
        }
    }
}

#[test]
fn a_connection_is_followed_from_one_tunnel_into_the_next() {
    for wrap in CIRCUITS {
        let frames = packets(usual_ends())
            .into_iter()
            .zip(0..)
            .map(|(packet, index)| wrap(10 + index / 5, &packet));
        Input::new(pcap(1, frames)).assert_streams("", &talk());
    }
}

#[test]
fn a_packet_that_is_seen_inside_and_outside_its_tunnel_counts_once() {
    let erspan: Numbered = |n, p| {
        ethernet(&tunnel(
            47,
            &[0x10, 0, 0x88, 0xbe, 0, 0, 0, 1, 0x10, 0, 0, n, 0, 0, 0, 0],
            &ethernet(p),
        ))
    };
    let packets = packets(usual_ends());
    for wrap in CIRCUITS {
        let frames = packets
            .iter()
            .flat_map(|packet| [wrap(10, packet), ethernet(packet)]);
        Input::new(pcap(1, frames)).assert_streams("", &talk());
    }
    let mirrored_twice = packets
        .iter()
        .flat_map(|packet| [erspan(1, packet), erspan(2, packet)]);
    Input::new(pcap(1, mirrored_twice)).assert_streams("", &talk());
}
