//! The classic pcap container.

use pcap_parser::parse_pcap_header;

use super::reader::{Record, need};
use super::{Error, Fill, Input, Interface, LinkType};
use crate::base::{Time, limits};

const FILE_HEADER: usize = 24;
const RECORD_HEADER: usize = 16;

#[derive(Clone, Copy)]
pub struct Variant {
    big_endian: bool,
    digits: u8,
    record_header: usize,
}

impl Variant {
    pub fn of(magic: [u8; 4]) -> Option<Variant> {
        let big_endian = magic[0] == 0xa1;
        let (digits, record_header) = match word(magic, big_endian) {
            0xa1b2_c3d4 => (6, RECORD_HEADER),
            0xa1b2_3c4d => (9, RECORD_HEADER),
            // "Modified" pcap adds an interface index and a packet type to each record.
            0xa1b2_cd34 => (6, RECORD_HEADER + 8),
            _ => return None,
        };
        Some(Variant {
            big_endian,
            digits,
            record_header,
        })
    }
}

#[inline(always)]
pub fn word(bytes: [u8; 4], big_endian: bool) -> u32 {
    if big_endian {
        u32::from_be_bytes(bytes)
    } else {
        u32::from_le_bytes(bytes)
    }
}

#[derive(Default)]
pub struct Pcap {
    variant: Option<Variant>,
}

impl Pcap {
    #[inline(always)]
    pub(super) fn next(&mut self, input: &mut Input, record: &mut Record) -> Result<Fill, Error> {
        loop {
            need!(input, RECORD_HEADER);
            let (words, _) = input.bytes()[..RECORD_HEADER].as_chunks::<4>();
            // A header may also come in mid-file, when captures were joined with `cat`.
            if let Some(variant) =
                Variant::of(words[0]).filter(|_| self.variant.is_none() || is_version_2(words[1]))
            {
                need!(input, FILE_HEADER);
                record.interface = interface(input, variant)?;
                self.variant = Some(variant);
                input.consume(FILE_HEADER);
                continue;
            }
            let Some(variant) = self.variant else {
                return Err(input.damaged("no pcap header"));
            };
            let number = |n: usize| word(words[n], variant.big_endian) as usize;
            let [seconds, fraction, captured, on_wire] =
                [number(0), number(1), number(2), number(3)];
            if captured > limits::PACKET_BYTES {
                let limit = limits::PACKET_BYTES;
                return Err(input.damaged(format!(
                    "a record claims {captured} bytes, and the limit for a packet is {limit}"
                )));
            }
            if seconds | fraction | captured | on_wire == 0 {
                return Err(input.damaged("zeros in place of a record"));
            }
            if captured > on_wire && on_wire != 0 && captured - on_wire > LINK_HEADER_ALLOWANCE {
                return Err(input.damaged(format!(
                    "a record claims {captured} bytes of a packet of {on_wire}"
                )));
            }
            let length = variant.record_header + captured;
            need!(input, length);
            let nanos = fraction as i64 * if variant.digits == 6 { 1000 } else { 1 };
            record.time = Time::new(seconds as i64, nanos, variant.digits);
            record.wire_length = on_wire;
            record.data = variant.record_header..length;
            record.length = length;
            return Ok(Fill::Ready);
        }
    }
}

/// Tools that add a link header to each packet sometimes forget to add it to the wire length.
const LINK_HEADER_ALLOWANCE: usize = 64;

fn is_version_2(version: [u8; 4]) -> bool {
    matches!(version, [2, 0, 0..=4, 0] | [0, 2, 0, 0..=4])
}

#[cold]
fn interface(input: &Input, variant: Variant) -> Result<Interface, Error> {
    // pcap-parser lacks big-endian modified pcap, whose header differs only in its magic number.
    let mut header = input.bytes()[..FILE_HEADER].to_vec();
    let magic = 0xa1b2_c3d4_u32;
    header[..4].copy_from_slice(&if variant.big_endian {
        magic.to_be_bytes()
    } else {
        magic.to_le_bytes()
    });
    let (_, header) =
        parse_pcap_header(&header).map_err(|_| input.damaged("unreadable pcap header"))?;
    // The upper half of the field describes the frame check sequence.
    Ok(Interface {
        link: LinkType(header.network.0 as u16),
        only_telnet: false,
    })
}
