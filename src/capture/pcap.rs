//! The classic pcap container.

use pcap_parser::parse_pcap_header;

use super::byte_order::ByteOrder;
use super::input::need;
use super::record::Record;
use super::{Error, Fill, Input, Interface, LinkType};
use crate::base::{Time, limits};

const MICROSECOND_MAGIC: u32 = 0xa1b2_c3d4;
const NANOSECOND_MAGIC: u32 = 0xa1b2_3c4d;
const MODIFIED_MAGIC: u32 = 0xa1b2_cd34;
/// The most significant byte of every magic number.
const MAGIC_HIGH_BYTE: u8 = 0xa1;

const FILE_HEADER: usize = 24;
const RECORD_HEADER: usize = 16;
/// "Modified" pcap adds an interface index and a packet type to each record.
const MODIFIED_RECORD_HEADER: usize = RECORD_HEADER + 8;

/// Tools that add a link header to each packet sometimes forget to add it to the wire length.
const LINK_HEADER_ALLOWANCE: usize = 64;

#[derive(Clone, Copy)]
enum Resolution {
    Microseconds,
    Nanoseconds,
}

/// What a file's magic number says of its records.
#[derive(Clone, Copy)]
pub struct Variant {
    order: ByteOrder,
    resolution: Resolution,
    record_header: usize,
}

impl Variant {
    /// `None` unless `head` begins with a magic number of pcap.
    pub fn of(head: &[u8]) -> Option<Variant> {
        let magic = head.first_chunk::<4>()?;
        let order = if magic[0] == MAGIC_HIGH_BYTE {
            ByteOrder::Big
        } else {
            ByteOrder::Little
        };
        let (resolution, record_header) = match order.u32_at(magic, 0) {
            MICROSECOND_MAGIC => (Resolution::Microseconds, RECORD_HEADER),
            NANOSECOND_MAGIC => (Resolution::Nanoseconds, RECORD_HEADER),
            MODIFIED_MAGIC => (Resolution::Microseconds, MODIFIED_RECORD_HEADER),
            _ => return None,
        };
        Some(Variant {
            order,
            resolution,
            record_header,
        })
    }
}

#[derive(Default)]
pub struct Pcap {
    /// That of the latest file header.
    variant: Option<Variant>,
}

impl Pcap {
    /// Moves `input` to the next packet, and describes that in `record`.
    #[inline(always)]
    pub fn next(&mut self, input: &mut Input, record: &mut Record) -> Result<Fill, Error> {
        loop {
            need!(input, RECORD_HEADER);
            let head = &input.bytes()[..RECORD_HEADER];
            // A header may also come in mid-file, when captures were joined with `cat`.
            if let Some(variant) = Variant::of(head)
                && (self.variant.is_none() || is_version_2(head))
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
            let header = RecordHeader::parse(head, variant.order);
            header.check().map_err(|cause| input.damaged(cause))?;
            let length = variant.record_header + header.captured;
            need!(input, length);
            record.time = header.time(variant.resolution);
            record.wire_length = header.on_wire;
            record.data = variant.record_header..length;
            record.length = length;
            return Ok(Fill::Ready);
        }
    }
}

#[derive(Clone, Copy)]
struct RecordHeader {
    seconds: i64,
    fraction: i64,
    captured: usize,
    on_wire: usize,
}

impl RecordHeader {
    #[inline(always)]
    fn parse(bytes: &[u8], order: ByteOrder) -> RecordHeader {
        RecordHeader {
            seconds: order.u32_at(bytes, 0).into(),
            fraction: order.u32_at(bytes, 4).into(),
            captured: order.u32_at(bytes, 8) as usize,
            on_wire: order.u32_at(bytes, 12) as usize,
        }
    }

    /// A record has no marker or checksum, so only impossible numbers show damage.
    #[inline(always)]
    fn check(self) -> Result<(), String> {
        let captured = self.captured;
        let on_wire = self.on_wire;
        let limit = limits::PACKET_BYTES;
        if captured > limit {
            return Err(format!(
                "a record claims {captured} bytes, and the limit for a packet is {limit}"
            ));
        }
        if self.seconds == 0 && self.fraction == 0 && captured == 0 && on_wire == 0 {
            return Err("zeros in place of a record".into());
        }
        if on_wire != 0 && captured.saturating_sub(on_wire) > LINK_HEADER_ALLOWANCE {
            return Err(format!(
                "a record claims {captured} bytes of a packet of {on_wire}"
            ));
        }
        Ok(())
    }

    fn time(self, resolution: Resolution) -> Time {
        match resolution {
            Resolution::Microseconds => Time::new(self.seconds, self.fraction * 1000, 6),
            Resolution::Nanoseconds => Time::new(self.seconds, self.fraction, 9),
        }
    }
}

/// Whether the version after the magic number is from 2.0 to 2.4, in either byte order.
fn is_version_2(file_header: &[u8]) -> bool {
    matches!(file_header[4..8], [2, 0, 0..=4, 0] | [0, 2, 0, 0..=4])
}

/// Reads the file header at the front of `input`.
#[cold]
fn interface(input: &Input, variant: Variant) -> Result<Interface, Error> {
    // pcap-parser lacks big-endian modified pcap, whose header differs only in its magic number.
    let usual_magic = match variant.order {
        ByteOrder::Little => MICROSECOND_MAGIC.to_le_bytes(),
        ByteOrder::Big => MICROSECOND_MAGIC.to_be_bytes(),
    };
    let mut header = input.bytes()[..FILE_HEADER].to_vec();
    header[..usual_magic.len()].copy_from_slice(&usual_magic);
    let (_, header) =
        parse_pcap_header(&header).map_err(|_| input.damaged("unreadable pcap header"))?;
    // The upper half of the field describes the frame check sequence.
    Ok(Interface {
        link: LinkType(header.network.0 as u16),
        only_telnet: false,
    })
}
