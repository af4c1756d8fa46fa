//! pcap and pcapng.

use super::packets::{ends, ethernet};
use super::talk::Talk;

/// 2024-03-01T09:30:00Z, as `date -u -d @1709285400` says.
pub const START_SECONDS: u64 = 1_709_285_400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Little,
    Big,
}

impl Order {
    pub fn u16(self, value: u16) -> [u8; 2] {
        if self == Order::Big {
            value.to_be_bytes()
        } else {
            value.to_le_bytes()
        }
    }

    pub fn u32s(self, values: &[u32]) -> Vec<u8> {
        values
            .iter()
            .flat_map(|value| {
                if self == Order::Big {
                    value.to_be_bytes()
                } else {
                    value.to_le_bytes()
                }
            })
            .collect()
    }

    pub fn pcap_header(self, magic: u32, link: u32) -> Vec<u8> {
        [
            self.u32s(&[magic]),
            self.u16(2).into(),
            self.u16(4).into(),
            self.u32s(&[0, 0, 262_144, link]),
        ]
        .concat()
    }

    pub fn block(self, kind: u32, body: &[u8]) -> Vec<u8> {
        let (padding, length) = (
            vec![0; body.len().next_multiple_of(4) - body.len()],
            12 + body.len().next_multiple_of(4) as u32,
        );
        [
            &self.u32s(&[kind, length])[..],
            body,
            &padding,
            &self.u32s(&[length]),
        ]
        .concat()
    }

    pub fn section(self) -> Vec<u8> {
        self.block(
            0x0a0d_0d0a,
            &[
                &self.u32s(&[0x1a2b_3c4d])[..],
                &self.u16(1),
                &[0, 0],
                &[0xff; 8],
            ]
            .concat(),
        )
    }

    pub fn interface(self, link: u16, resolution: u8, offset_seconds: u64) -> Vec<u8> {
        let offset = if self == Order::Big {
            offset_seconds.to_be_bytes()
        } else {
            offset_seconds.to_le_bytes()
        };
        let options = [
            &self.u16(9)[..],
            &self.u16(1),
            &[resolution, 0, 0, 0],
            &self.u16(14),
            &self.u16(8),
            &offset,
            &[0; 4],
        ]
        .concat();
        self.block(1, &[&self.u16(link)[..], &[0; 6], &options].concat())
    }

    pub fn packet_block(self, interface: u32, ticks: u64, frame: &[u8]) -> Vec<u8> {
        self.block(
            6,
            &[
                &self.u32s(&[
                    interface,
                    (ticks >> 32) as u32,
                    ticks as u32,
                    frame.len() as u32,
                    frame.len() as u32,
                ]),
                frame,
            ]
            .concat(),
        )
    }
}

pub fn record(micros: u64, frame: &[u8], wire_length: usize) -> Vec<u8> {
    let header = [
        (START_SECONDS + micros / 1_000_000) as u32,
        (micros % 1_000_000) as u32,
        frame.len() as u32,
        wire_length as u32,
    ];
    [&Order::Little.u32s(&header), frame].concat()
}

/// Each frame comes with the microseconds since the one before. The first is at `START_SECONDS`.
pub fn pcap_paced(link: u32, frames: impl IntoIterator<Item = (u64, Vec<u8>)>) -> Vec<u8> {
    let (mut file, mut micros) = (Order::Little.pcap_header(0xa1b2_c3d4, link), None);
    for (delay, frame) in frames {
        file.extend(record(
            *micros.insert(micros.map_or(0, |micros| micros + delay)),
            &frame,
            frame.len(),
        ));
    }
    file
}

pub fn pcap(link: u32, frames: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    pcap_paced(link, frames.into_iter().map(|frame| (20_000, frame)))
}

/// A capture of sessions with one server, ten minutes apart. Each has its client's address.
pub fn one_after_another(visits: impl IntoIterator<Item = (impl AsRef<str>, Talk)>) -> Vec<u8> {
    let mut frames = Vec::new();
    for (client, talk) in visits {
        for (index, segment) in talk.plain_segments().iter().enumerate() {
            let pause_ms = if index == 0 {
                600_000
            } else {
                segment.pause_ms + 20
            };
            let packet = segment.packet(ends(client.as_ref(), "192.0.2.20:23"));
            frames.push((pause_ms * 1000, ethernet(&packet)));
        }
    }
    pcap_paced(1, frames)
}
