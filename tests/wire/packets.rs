//! TCP, IP and Ethernet.

use std::net::{IpAddr, SocketAddr};

use super::talk::{Client, Server, Talk, Who};

pub const FIN: u8 = 1;
pub const SYN: u8 = 2;
pub const RST: u8 = 4;
pub const ACK: u8 = 16;
pub const URG: u8 = 32;

#[derive(Clone, Debug)]
pub struct Segment {
    pub who: Who,
    pub seq: u32,
    pub ack: u32,
    pub flags: u8,
    pub urgent: u16,
    pub payload: Vec<u8>,
    pub pause_ms: u64,
}

impl Talk {
    /// With the handshake and the close.
    pub fn segments(&self, size: usize, first: [u32; 2]) -> Vec<Segment> {
        let (mut next, mut segments) = (first, Vec::new());
        let mut send = |who: Who, flags: u8, payload: &[u8], pause_ms| {
            let (seq, ack) = (
                next[who as usize],
                if flags & ACK != 0 {
                    next[1 - who as usize]
                } else {
                    0
                },
            );
            segments.push(Segment {
                who,
                seq,
                ack,
                flags,
                urgent: 0,
                payload: payload.into(),
                pause_ms,
            });
            next[who as usize] =
                seq.wrapping_add(payload.len() as u32 + u32::from(flags & (SYN | FIN) != 0));
        };
        [(Client, SYN), (Server, SYN | ACK), (Client, ACK)]
            .into_iter()
            .for_each(|(who, flags)| send(who, flags, &[], 0));
        for turn in &self.turns {
            turn.bytes
                .chunks(size)
                .enumerate()
                .for_each(|(n, payload)| {
                    send(
                        turn.who,
                        ACK,
                        payload,
                        if n == 0 { turn.pause_ms } else { 0 },
                    )
                });
        }
        [(Client, FIN | ACK), (Server, FIN | ACK), (Client, ACK)]
            .into_iter()
            .for_each(|(who, flags)| send(who, flags, &[], 0));
        segments
    }

    pub fn plain_segments(&self) -> Vec<Segment> {
        self.segments(1400, [1000, 5000])
    }

    /// The IP packets of `plain_segments`, between the usual ends.
    pub fn plain_packets(&self) -> Vec<Vec<u8>> {
        let segments = self.plain_segments();
        segments
            .iter()
            .map(|segment| segment.packet(usual_ends()))
            .collect()
    }

    /// `first` closes the connection, this long after the last turn.
    pub fn capture_closed_by(&self, first: Who, pause_ms: u64) -> Vec<u8> {
        let mut segments = self.plain_segments();
        segments.pop();
        let fins = segments.len() - 2;
        if first == Server {
            segments.swap(fins, fins + 1);
            segments[fins].ack -= 1;
        }
        segments[fins].pause_ms = pause_ms;
        capture_of(&segments)
    }

    pub fn capture(&self) -> Vec<u8> {
        capture_of(&self.plain_segments())
    }
}

pub fn capture_of(segments: &[Segment]) -> Vec<u8> {
    super::pcap_paced(
        1,
        segments.iter().map(|segment| {
            (
                segment.pause_ms * 1000 + 20_000,
                ethernet(&segment.packet(usual_ends())),
            )
        }),
    )
}

pub fn usual_ends() -> [SocketAddr; 2] {
    ends("192.0.2.10:40001", "192.0.2.20:23")
}

pub fn ends(client: &str, server: &str) -> [SocketAddr; 2] {
    [client, server].map(|end| end.parse().unwrap())
}

fn checksum(bytes: &[u8]) -> [u8; 2] {
    let mut sum: u32 = bytes
        .chunks(2)
        .map(|pair| u32::from(pair[0]) << 8 | u32::from(*pair.get(1).unwrap_or(&0)))
        .sum();
    while sum > 0xffff {
        sum = (sum & 0xffff) + (sum >> 16);
    }
    (!sum as u16).to_be_bytes()
}

fn octets(address: IpAddr) -> Vec<u8> {
    match address {
        IpAddr::V4(address) => address.octets().into(),
        IpAddr::V6(address) => address.octets().into(),
    }
}

impl Segment {
    pub fn packet(&self, ends: [SocketAddr; 2]) -> Vec<u8> {
        let (source, target) = (ends[self.who as usize], ends[1 - self.who as usize]);
        let ports = [source.port().to_be_bytes(), target.port().to_be_bytes()].concat();
        let rest = [
            0x50,
            self.flags,
            0xff,
            0xff,
            0,
            0,
            (self.urgent >> 8) as u8,
            self.urgent as u8,
        ];
        let mut tcp = [
            &ports[..],
            &self.seq.to_be_bytes(),
            &self.ack.to_be_bytes(),
            &rest,
            &self.payload,
        ]
        .concat();
        let addresses = [octets(source.ip()), octets(target.ip())].concat();
        let sum = checksum(
            &[
                &addresses[..],
                &[0, 6],
                &(tcp.len() as u16).to_be_bytes(),
                &tcp,
            ]
            .concat(),
        );
        tcp[16..18].copy_from_slice(&sum);
        if source.is_ipv4() {
            ipv4(&addresses, 6, [0, 0x4000], &tcp)
        } else {
            ipv6(&addresses, 6, &tcp)
        }
    }
}

/// `addresses` is the source's and then the target's. `fragment` is the id, and the flags with the offset.
pub fn ipv4(addresses: &[u8], protocol: u8, fragment: [u16; 2], body: &[u8]) -> Vec<u8> {
    let words = [
        0x4500,
        20 + body.len() as u16,
        fragment[0],
        fragment[1],
        0x4000 | u16::from(protocol),
        0,
    ];
    let mut header = [words.map(u16::to_be_bytes).as_flattened(), addresses].concat();
    let sum = checksum(&header);
    header[10..12].copy_from_slice(&sum);
    [&header, body].concat()
}

pub fn ipv6(addresses: &[u8], next_header: u8, body: &[u8]) -> Vec<u8> {
    [
        &[0x60, 0, 0, 0][..],
        &(body.len() as u16).to_be_bytes(),
        &[next_header, 64],
        addresses,
        body,
    ]
    .concat()
}

pub fn ether_type(packet: &[u8]) -> [u8; 2] {
    if packet[0] >> 4 == 4 {
        [0x08, 0]
    } else {
        [0x86, 0xdd]
    }
}

pub fn ethernet(packet: &[u8]) -> Vec<u8> {
    ethernet_with(&ether_type(packet), packet)
}

/// `header` is what follows the two addresses.
pub fn ethernet_with(header: &[u8], packet: &[u8]) -> Vec<u8> {
    [&[2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1], header, packet].concat()
}
