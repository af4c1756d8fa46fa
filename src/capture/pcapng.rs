//! The pcapng container.

use pcap_parser::{Block, InterfaceDescriptionBlock, parse_block_be, parse_block_le};

use super::pcap::word;
use super::reader::{Record, need};
use super::{Error, Fill, Input, Interface, LinkType};
use crate::base::{Time, limits};

pub const SECTION_HEADER: u32 = 0x0a0d_0d0a;
pub const INTERFACE_DESCRIPTION: u32 = 1;
const OBSOLETE_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
pub const ENHANCED_PACKET: u32 = 6;
/// Journal entries, system-call events and custom blocks, which Wireshark lists among the packets.
const NUMBERED: [u32; 6] = [9, 0x204, 0x216, 0x221, 0xbad, 0x4000_0bad];

pub const BYTE_ORDER_MARK: u32 = 0x1a2b_3c4d;
pub const IF_DESCRIPTION: u16 = 3;
pub const IF_TSRESOL: u16 = 9;
const IF_TSOFFSET: u16 = 14;
/// The interface description that stands for `Interface::only_telnet`.
pub const ONLY_TELNET: &[u8] = b"Telnet sessions, packets rebuilt by detscope";

/// Room for a block's fields and options, beside its packet.
const BLOCK_BYTES: usize = limits::PACKET_BYTES + 128 * 1024;
/// Blocks that we only step over may be large (keys, names), but not without end.
const SKIPPED_BLOCK_BYTES: usize = 128 * limits::PACKET_BYTES;

struct Described {
    interface: Interface,
    snap_length: usize,
    ticks_per_second: u128,
    offset_seconds: i64,
    digits: u8,
}

#[derive(Default)]
pub struct Pcapng {
    big_endian: bool,
    interfaces: Vec<Described>,
    numbered: u64,
}

impl Pcapng {
    pub(super) fn next(&mut self, input: &mut Input, record: &mut Record) -> Result<Fill, Error> {
        loop {
            need!(input, 12);
            let kind = self.word(input.bytes(), 0);
            if kind == SECTION_HEADER {
                self.big_endian = input.bytes()[8] == 0x1a;
                if self.word(input.bytes(), 8) != BYTE_ORDER_MARK {
                    return Err(input.damaged("a section header without a byte-order mark"));
                }
                self.interfaces.clear();
            }
            let length = self.word(input.bytes(), 4) as usize;
            let is_read = matches!(
                kind,
                INTERFACE_DESCRIPTION | OBSOLETE_PACKET | SIMPLE_PACKET | ENHANCED_PACKET
            );
            let limit = if is_read {
                BLOCK_BYTES
            } else {
                SKIPPED_BLOCK_BYTES
            };
            if length < 12 || !length.is_multiple_of(4) || length > limit {
                return Err(input.damaged(format!(
                    "a block claims {length} bytes; it must be a multiple of 4, up to {limit}"
                )));
            }
            if length <= BLOCK_BYTES {
                need!(input, length);
                if self.word(input.bytes(), length - 4) as usize != length {
                    return Err(input.damaged("the two lengths of a block disagree"));
                }
            }
            if is_read
                && self
                    .read_block(kind, &input.bytes()[..length], record)
                    .map_err(|cause| input.damaged(cause))?
            {
                record.length = length;
                record.numbered_before = std::mem::take(&mut self.numbered);
                return Ok(Fill::Ready);
            }
            self.numbered += u64::from(NUMBERED.contains(&kind));
            input.consume(length);
        }
    }

    fn word(&self, bytes: &[u8], at: usize) -> u32 {
        word(
            [bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]],
            self.big_endian,
        )
    }

    /// Says whether the block held a packet.
    fn read_block(
        &mut self,
        kind: u32,
        block: &[u8],
        record: &mut Record,
    ) -> Result<bool, &'static str> {
        const TOO_SHORT: &str = "a block is too short for what it claims to hold";
        let (interface, ticks, start, captured, on_wire) = match kind {
            INTERFACE_DESCRIPTION => {
                let parsed = if self.big_endian {
                    parse_block_be(block)
                } else {
                    parse_block_le(block)
                };
                let Ok((_, Block::InterfaceDescription(description))) = parsed else {
                    return Err(TOO_SHORT);
                };
                if self.interfaces.len() == limits::INTERFACES {
                    return Err("more interfaces than the limit of 65536");
                }
                self.interfaces.push(self.describe(&description)?);
                return Ok(false);
            }
            SIMPLE_PACKET if block.len() >= 16 => {
                let on_wire = self.word(block, 8) as usize;
                let snap_length = self.interfaces.first().map_or(0, |first| first.snap_length);
                (
                    0,
                    None,
                    12,
                    on_wire.min(block.len() - 16).min(snap_length),
                    on_wire,
                )
            }
            // Read in place: pcap-parser allocates for each packet's options, and lacks the obsolete block.
            ENHANCED_PACKET | OBSOLETE_PACKET if block.len() >= 32 => {
                let [id, high, low, captured, on_wire] =
                    [8, 12, 16, 20, 24].map(|at| self.word(block, at));
                let id = match kind {
                    OBSOLETE_PACKET if self.big_endian => id >> 16,
                    OBSOLETE_PACKET => id & 0xffff,
                    _ => id,
                };
                (
                    id as usize,
                    Some(u64::from(high) << 32 | u64::from(low)),
                    28,
                    captured as usize,
                    on_wire as usize,
                )
            }
            _ => return Err(TOO_SHORT),
        };
        let described = self
            .interfaces
            .get(interface)
            .ok_or("a packet from an interface that was never described")?;
        if captured > block.len() - start - 4 {
            return Err(TOO_SHORT);
        }
        // A simple packet block has no time, so it keeps that of the packet before it.
        record.time = ticks.map_or(record.time, |ticks| described.time(ticks));
        record.interface = described.interface;
        record.data = start..start + captured;
        record.wire_length = on_wire;
        Ok(true)
    }

    /// The options are read here because pcap-parser refuses binary resolutions and misreads big-endian offsets.
    fn describe(&self, block: &InterfaceDescriptionBlock<'_>) -> Result<Described, &'static str> {
        let option = |code: u16| {
            let option = block.options.iter().find(|option| option.code.0 == code)?;
            option.value().get(..usize::from(option.len))
        };
        let resolution = option(IF_TSRESOL)
            .and_then(<[u8]>::first)
            .copied()
            .unwrap_or(6);
        let base: u128 = if resolution & 0x80 == 0 { 10 } else { 2 };
        let ticks_per_second = base
            .checked_pow(u32::from(resolution & 0x7f))
            .ok_or("an impossible timestamp resolution")?;
        let offset = option(IF_TSOFFSET)
            .and_then(<[u8]>::first_chunk)
            .copied()
            .unwrap_or_default();
        Ok(Described {
            interface: Interface {
                link: LinkType(block.linktype.0 as u16),
                only_telnet: option(IF_DESCRIPTION) == Some(ONLY_TELNET),
            },
            snap_length: if block.snaplen == 0 {
                usize::MAX
            } else {
                block.snaplen as usize
            },
            ticks_per_second,
            offset_seconds: if self.big_endian {
                i64::from_be_bytes(offset)
            } else {
                i64::from_le_bytes(offset)
            },
            digits: (0..9)
                .find(|&digits| 10u128.pow(digits) >= ticks_per_second)
                .unwrap_or(9) as u8,
        })
    }
}

impl Described {
    fn time(&self, ticks: u64) -> Time {
        let nanos = match self.ticks_per_second {
            1_000_000 => u128::from(ticks) * 1000,
            1_000_000_000 => u128::from(ticks),
            rate => u128::from(ticks) * 1_000_000_000 / rate,
        };
        Time::new(
            self.offset_seconds,
            i64::try_from(nanos).unwrap_or(i64::MAX),
            self.digits,
        )
    }
}
