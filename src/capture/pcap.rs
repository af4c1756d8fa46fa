//! The classic pcap container.

use pcap_parser::parse_pcap_header;

use super::byte_order::ByteOrder;
use super::input::need;
use super::pcap_record::{LengthOrder, RECORD_HEADER, RecordFormat, Resolution};
use super::record::PacketRecord;
use super::{Error, Fill, Input, Interface, LinkType};

pub const MICROSECOND_MAGIC: u32 = 0xa1b2_c3d4;
const NANOSECOND_MAGIC: u32 = 0xa1b2_3c4d;
const MODIFIED_MAGIC: u32 = 0xa1b2_cd34;
/// The most significant byte of every magic number.
const MAGIC_HIGH_BYTE: u8 = 0xa1;

const FILE_HEADER: usize = 24;

// The lengths that a record's header may have under each magic number, the usual one first.
// Nokia's and Red Hat's tcpdump added to it without a new number.
const MICROSECOND_HEADERS: &[usize] = &[RECORD_HEADER, RECORD_HEADER + 4, RECORD_HEADER + 8];
const NANOSECOND_HEADERS: &[usize] = &[RECORD_HEADER];
/// The second is SuSE's.
const MODIFIED_HEADERS: &[usize] = &[RECORD_HEADER + 8, RECORD_HEADER + 12];

/// What a file's magic number says of its records.
#[derive(Clone, Copy)]
pub struct Variant {
    order: ByteOrder,
    resolution: Resolution,
    record_headers: &'static [usize],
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
        let (resolution, record_headers) = match order.u32_at(magic, 0) {
            MICROSECOND_MAGIC => (Resolution::Microseconds, MICROSECOND_HEADERS),
            NANOSECOND_MAGIC => (Resolution::Nanoseconds, NANOSECOND_HEADERS),
            MODIFIED_MAGIC => (Resolution::Microseconds, MODIFIED_HEADERS),
            _ => return None,
        };
        Some(Variant {
            order,
            resolution,
            record_headers,
        })
    }
}

#[derive(Default)]
pub struct Pcap {
    /// That of the latest file header.
    format: Option<RecordFormat>,
    /// The lengths that a record's header may have, until the first records have told.
    possible_headers: &'static [usize],
}

impl Pcap {
    /// Moves `input` to the next packet, and describes that in `record`.
    #[inline(always)]
    pub fn next(&mut self, input: &mut Input, record: &mut PacketRecord) -> Result<Fill, Error> {
        loop {
            need!(input, RECORD_HEADER);
            let head = &input.bytes()[..RECORD_HEADER];
            // A header may also come in mid-file, when captures were joined with `cat`.
            if let Some(variant) = Variant::of(head)
                && (self.format.is_none() || is_version_2(head))
            {
                need!(input, FILE_HEADER);
                record.interface = self.start_file(input, variant)?;
                input.consume(FILE_HEADER);
                continue;
            }
            let Some(format) = &mut self.format else {
                return Err(input.damaged("no pcap header"));
            };
            if !self.possible_headers.is_empty() {
                if format.find_header_length(self.possible_headers, input)? == Fill::Waiting {
                    return Ok(Fill::Waiting);
                }
                self.possible_headers = &[];
                continue;
            }
            let header = format.parse(head);
            header.check().map_err(|cause| input.damaged(cause))?;
            let length = format.header_length + header.captured;
            need!(input, length);
            record.time = header.time(format.resolution);
            record.wire_length = header.on_wire;
            record.data = format.header_length..length;
            record.length = length;
            return Ok(Fill::Ready);
        }
    }

    /// Reads the file header at the front of `input`.
    #[cold]
    fn start_file(&mut self, input: &Input, variant: Variant) -> Result<Interface, Error> {
        // pcap-parser lacks big-endian modified pcap, whose header differs only in its magic number.
        let usual_magic = match variant.order {
            ByteOrder::Little => MICROSECOND_MAGIC.to_le_bytes(),
            ByteOrder::Big => MICROSECOND_MAGIC.to_be_bytes(),
        };
        let mut header = input.bytes()[..FILE_HEADER].to_vec();
        header[..usual_magic.len()].copy_from_slice(&usual_magic);
        let (_, header) =
            parse_pcap_header(&header).map_err(|_| input.damaged("unreadable pcap header"))?;
        self.possible_headers = variant.record_headers;
        self.format = Some(RecordFormat {
            order: variant.order,
            resolution: variant.resolution,
            lengths: LengthOrder::of_version(header.version_major, header.version_minor),
            header_length: variant.record_headers[0],
        });
        // The upper half of the field describes the frame check sequence.
        Ok(Interface::of_link(LinkType(header.network.0 as u16)))
    }
}

/// Whether the version after the magic number is from 2.0 to 2.4, in either byte order.
fn is_version_2(file_header: &[u8]) -> bool {
    matches!(file_header[4..8], [2, 0, 0..=4, 0] | [0, 2, 0, 0..=4])
}
