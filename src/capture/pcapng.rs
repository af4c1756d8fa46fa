//! The pcapng container.

use std::io::Read;

use pcap_parser::{Block, SecretsType, parse_block_be, parse_block_le};

use super::byte_order::ByteOrder;
use super::input::need;
use super::record::PacketRecord;
use super::{Error, Fill, Input, Interface, LinkType, text};
use crate::base::{Time, limits};

// Block types.
pub const SECTION_HEADER: u32 = 0x0a0d_0d0a;
pub const INTERFACE_DESCRIPTION: u32 = 1;
const OBSOLETE_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
pub const ENHANCED_PACKET: u32 = 6;
const JOURNAL_ENTRY: u32 = 9;
const DECRYPTION_SECRETS: u32 = 10;
const SYSDIG_EVENT: u32 = 0x204;
const SYSDIG_EVENT_V2: u32 = 0x216;
const SYSDIG_EVENT_V2_LARGE: u32 = 0x221;
const CUSTOM: u32 = 0xbad;
const CUSTOM_NO_COPY: u32 = 0x4000_0bad;
/// Blocks that hold no packet, but that Wireshark lists among the packets.
const NUMBERED: [u32; 6] = [
    JOURNAL_ENTRY,
    SYSDIG_EVENT,
    SYSDIG_EVENT_V2,
    SYSDIG_EVENT_V2_LARGE,
    CUSTOM,
    CUSTOM_NO_COPY,
];

// Option codes.
pub const END_OF_OPTIONS: u16 = 0;
pub const IF_DESCRIPTION: u16 = 3;
pub const IF_TSRESOL: u16 = 9;
const IF_TSOFFSET: u16 = 14;

pub const BYTE_ORDER_MARK: u32 = 0x1a2b_3c4d;
/// The interface description that stands for `Interface::only_telnet`.
pub const ONLY_TELNET: &[u8] = b"Telnet sessions, packets rebuilt by detscope";
/// The one that also stands for `Interface::is_decrypted`.
pub const DECRYPTED: &[u8] = b"Telnet sessions that were inside TLS, packets rebuilt by detscope";
/// The `if_tsresol` of an interface that gives none.
pub const MICROSECONDS: u8 = 6;

/// A block begins with its type and its length.
const BLOCK_HEADER: usize = 8;
/// It ends with its length again.
const BLOCK_TRAILER: usize = 4;
pub const EMPTY_BLOCK: usize = BLOCK_HEADER + BLOCK_TRAILER;

/// Room for a block's fields and options, beside its packet.
const BLOCK_BYTES: usize = limits::PACKET_BYTES + 128 * 1024;
/// Other blocks may be large (keys, names), but not without end.
const OTHER_BLOCK_BYTES: usize = 128 * limits::PACKET_BYTES;

const TOO_SHORT: &str = "a block is too short for what it claims to hold";

#[derive(Default)]
pub struct Pcapng {
    order: ByteOrder,
    /// Those of the current section.
    interfaces: Vec<DescribedInterface>,
    /// The `NUMBERED` blocks since the latest packet.
    numbered: u64,
    /// The lines of the TLS key logs since the latest packet.
    pub key_log: Vec<u8>,
}

/// What the three kinds of packet block say before their packet.
struct PacketHeader {
    interface_id: usize,
    /// A simple packet block has no time.
    ticks: Option<u64>,
    data_start: usize,
    captured: usize,
    on_wire: usize,
}

impl Pcapng {
    /// Moves `input` to the next packet, and describes that in `record`.
    pub fn next(&mut self, input: &mut Input, record: &mut PacketRecord) -> Result<Fill, Error> {
        loop {
            need!(input, EMPTY_BLOCK);
            let kind = self.order.u32_at(input.bytes(), 0);
            if kind == SECTION_HEADER {
                self.start_section(input.bytes())
                    .map_err(|cause| input.damaged(cause))?;
            }
            let length = self.order.u32_at(input.bytes(), 4) as usize;
            check_length(kind, length).map_err(|cause| input.damaged(cause))?;
            let is_read = length <= BLOCK_BYTES || kind == DECRYPTION_SECRETS;
            if is_read {
                need!(input, length);
                let repeated_length = self.order.u32_at(input.bytes(), length - BLOCK_TRAILER);
                if repeated_length as usize != length {
                    return Err(input.damaged("the two lengths of a block disagree"));
                }
            }
            if holds_packet(kind) {
                self.read_packet(kind, &input.bytes()[..length], record)
                    .map_err(|cause| input.damaged(cause))?;
                return Ok(Fill::Ready);
            }
            if kind == INTERFACE_DESCRIPTION {
                self.add_interface(&input.bytes()[..length])
                    .map_err(|cause| input.damaged(cause))?;
            } else if kind == DECRYPTION_SECRETS {
                self.add_secrets(&input.bytes()[..length])
                    .map_err(|cause| input.damaged(cause))?;
            } else if NUMBERED.contains(&kind) {
                self.numbered += 1;
            }
            input.consume(length);
        }
    }

    fn start_section(&mut self, block: &[u8]) -> Result<(), &'static str> {
        self.order = ByteOrder::of_magic(&block[BLOCK_HEADER..], BYTE_ORDER_MARK)
            .ok_or("a section header without a byte-order mark")?;
        self.interfaces.clear();
        Ok(())
    }

    fn add_secrets(&mut self, block: &[u8]) -> Result<(), &'static str> {
        let parsed = match self.order {
            ByteOrder::Little => parse_block_le(block),
            ByteOrder::Big => parse_block_be(block),
        };
        let Ok((_, Block::DecryptionSecrets(secrets))) = parsed else {
            return Err(TOO_SHORT);
        };
        if secrets.secrets_type != SecretsType::TlsKeyLog {
            return Ok(());
        }
        // Tools put a key log into a capture as it was saved.
        let saved = secrets.data.take(secrets.secrets_len.into());
        let lines = text::read_all(saved).map_err(|_| TOO_SHORT)?;
        if self.key_log.len() + lines.len() > OTHER_BLOCK_BYTES {
            return Err("more TLS secrets in a row than the limit of 128 MiB");
        }
        self.key_log.extend(lines);
        self.key_log.push(b'\n');
        Ok(())
    }

    fn add_interface(&mut self, block: &[u8]) -> Result<(), &'static str> {
        if self.interfaces.len() == limits::INTERFACES {
            return Err("more interfaces than the limit of 65536");
        }
        self.interfaces
            .push(DescribedInterface::of(block, self.order)?);
        Ok(())
    }

    /// Reads in place: pcap-parser allocates for each packet's options, and lacks the obsolete
    /// block.
    fn read_packet(
        &mut self,
        kind: u32,
        block: &[u8],
        record: &mut PacketRecord,
    ) -> Result<(), &'static str> {
        let header = if kind == SIMPLE_PACKET {
            self.simple_header(block)?
        } else {
            self.full_header(kind, block)?
        };
        let description = self
            .interfaces
            .get(header.interface_id)
            .ok_or("a packet from an interface that was never described")?;
        if header.captured > block.len() - header.data_start - BLOCK_TRAILER {
            return Err(TOO_SHORT);
        }
        // A packet without a time keeps that of the packet before it.
        if let Some(ticks) = header.ticks {
            record.time = description.time(ticks);
        }
        record.interface = description.interface;
        record.data = header.data_start..header.data_start + header.captured;
        record.wire_length = header.on_wire;
        record.length = block.len();
        record.numbered_before = std::mem::take(&mut self.numbered);
        Ok(())
    }

    /// A simple packet block belongs to the first interface, and gives only the wire length.
    fn simple_header(&self, block: &[u8]) -> Result<PacketHeader, &'static str> {
        const DATA_START: usize = 12;
        let Some(room) = block.len().checked_sub(DATA_START + BLOCK_TRAILER) else {
            return Err(TOO_SHORT);
        };
        let on_wire = self.order.u32_at(block, 8) as usize;
        let mut captured = on_wire.min(room);
        if let Some(snap_length) = self.interfaces.first().and_then(|first| first.snap_length) {
            captured = captured.min(snap_length);
        }
        Ok(PacketHeader {
            interface_id: 0,
            ticks: None,
            data_start: DATA_START,
            captured,
            on_wire,
        })
    }

    /// The enhanced and the obsolete packet block differ only in the width of the interface id.
    fn full_header(&self, kind: u32, block: &[u8]) -> Result<PacketHeader, &'static str> {
        const DATA_START: usize = 28;
        if block.len() < DATA_START + BLOCK_TRAILER {
            return Err(TOO_SHORT);
        }
        let interface_id = if kind == OBSOLETE_PACKET {
            self.order.u16_at(block, 8).into()
        } else {
            self.order.u32_at(block, 8) as usize
        };
        let ticks_high = u64::from(self.order.u32_at(block, 12));
        let ticks_low = u64::from(self.order.u32_at(block, 16));
        Ok(PacketHeader {
            interface_id,
            ticks: Some(ticks_high << 32 | ticks_low),
            data_start: DATA_START,
            captured: self.order.u32_at(block, 20) as usize,
            on_wire: self.order.u32_at(block, 24) as usize,
        })
    }
}

fn holds_packet(kind: u32) -> bool {
    matches!(kind, OBSOLETE_PACKET | SIMPLE_PACKET | ENHANCED_PACKET)
}

fn check_length(kind: u32, length: usize) -> Result<(), String> {
    let limit = if holds_packet(kind) || kind == INTERFACE_DESCRIPTION {
        BLOCK_BYTES
    } else {
        OTHER_BLOCK_BYTES
    };
    if length < EMPTY_BLOCK || !length.is_multiple_of(4) || length > limit {
        return Err(format!(
            "a block claims {length} bytes; it must be a multiple of 4, up to {limit}"
        ));
    }
    Ok(())
}

/// What an interface description block says.
struct DescribedInterface {
    interface: Interface,
    snap_length: Option<usize>,
    ticks_per_second: u128,
    offset_seconds: i64,
    /// The decimal digits that it takes to show one tick, up to nine.
    digits: u8,
}

impl DescribedInterface {
    /// It is read here because pcap-parser refuses binary resolutions, misreads big-endian offsets,
    /// and reads on past the end of the options.
    fn of(block: &[u8], order: ByteOrder) -> Result<DescribedInterface, &'static str> {
        const LINK_AT: usize = 8;
        const SNAP_LENGTH_AT: usize = 12;
        const OPTIONS_AT: usize = 16;
        let options = block
            .get(OPTIONS_AT..block.len() - BLOCK_TRAILER)
            .ok_or(TOO_SHORT)?;
        let option = |code: u16| find_option(options, code, order);
        let resolution = match option(IF_TSRESOL) {
            Some(&[resolution, ..]) => resolution,
            _ => MICROSECONDS,
        };
        let ticks_per_second =
            ticks_per_second(resolution).ok_or("an impossible timestamp resolution")?;
        let offset_seconds = match option(IF_TSOFFSET).and_then(<[u8]>::first_chunk) {
            Some(&offset) => order.i64(offset),
            None => 0,
        };
        let snap_length = match order.u32_at(block, SNAP_LENGTH_AT) {
            0 => None,
            length => Some(length as usize),
        };
        let digits = (0..9)
            .find(|&digits| 10u128.pow(digits) >= ticks_per_second)
            .unwrap_or(9);
        Ok(DescribedInterface {
            interface: Interface {
                link: LinkType(order.u16_at(block, LINK_AT)),
                only_telnet: matches!(option(IF_DESCRIPTION), Some(ONLY_TELNET | DECRYPTED)),
                is_decrypted: option(IF_DESCRIPTION) == Some(DECRYPTED),
            },
            snap_length,
            ticks_per_second,
            offset_seconds,
            digits: digits as u8,
        })
    }

    fn time(&self, ticks: u64) -> Time {
        // The two usual rates are spared the slow division.
        let nanos = match self.ticks_per_second {
            1_000_000 => u128::from(ticks) * 1000,
            1_000_000_000 => u128::from(ticks),
            rate => u128::from(ticks) * 1_000_000_000 / rate,
        };
        let nanos = i64::try_from(nanos).unwrap_or(i64::MAX);
        Time::new(self.offset_seconds, nanos, self.digits)
    }
}

/// The value of the first option with this code.
fn find_option(mut options: &[u8], wanted: u16, order: ByteOrder) -> Option<&[u8]> {
    loop {
        let (header, rest) = options.split_first_chunk::<4>()?;
        let length = usize::from(order.u16_at(header, 2));
        match order.u16_at(header, 0) {
            END_OF_OPTIONS => return None,
            code if code == wanted => return rest.get(..length),
            _ => options = rest.get(length.next_multiple_of(4)..)?,
        }
    }
}

/// An `if_tsresol` is an exponent: of 2 if its top bit is set, and otherwise of 10.
fn ticks_per_second(resolution: u8) -> Option<u128> {
    const BINARY: u8 = 0x80;
    let base: u128 = if resolution & BINARY == 0 { 10 } else { 2 };
    base.checked_pow(u32::from(resolution & !BINARY))
}
