//! How a file holds its traffic, so that another can be written in the same way.

use std::fs::File;
use std::io::{self, Cursor, Read, Write};
use std::path::Path;
use std::sync::Arc;

use super::compression::Compression;
use super::pcap::MICROSECOND_MAGIC;
use super::{Error, Format, Input, LinkType, PacketReader, ReadStep};

const PCAP_VERSION: [u16; 2] = [2, 4];
const SNAP_LENGTH: u32 = 256 * 1024;

#[derive(Clone, Copy)]
pub struct Storage {
    pub format: Format,
    compression: Option<Compression>,
}

impl Storage {
    /// `None` if the file is in no format of ours.
    pub fn of(path: &Path) -> Result<Option<Storage>, Error> {
        let mut magic = Vec::new();
        File::open(path)?
            .take(Compression::MAGIC_BYTES)
            .read_to_end(&mut magic)?;
        let mut input = Input::open(path, Arc::default())?;
        input.need(Format::TEXT_BYTES)?;
        Ok(Format::of(input.bytes()).map(|format| Storage {
            format,
            compression: Compression::of(&magic),
        }))
    }

    /// Takes a trace if that is the format, and else a pcapng capture of Ethernet frames.
    pub fn write(self, bytes: Vec<u8>, mut file: impl Write) -> Result<(), Error> {
        let bytes = match self.format {
            Format::Pcap => as_pcap(bytes)?,
            Format::Pcapng | Format::Trace | Format::Dump | Format::X3270 => bytes,
        };
        match self.compression {
            None => file.write_all(&bytes)?,
            Some(Compression::Gzip) => {
                let mut encoder = flate2::write::GzEncoder::new(file, Default::default());
                encoder.write_all(&bytes)?;
                encoder.finish()?;
            }
            Some(Compression::Zstd) => {
                let level = ruzstd::encoding::CompressionLevel::Fastest;
                file.write_all(&ruzstd::encoding::compress_to_vec(&bytes[..], level))?;
            }
            Some(Compression::Lz4) => {
                let mut encoder = lz4_flex::frame::FrameEncoder::new(file);
                encoder.write_all(&bytes)?;
                encoder.finish().map_err(io::Error::other)?;
            }
        }
        Ok(())
    }
}

fn as_pcap(pcapng: Vec<u8>) -> Result<Vec<u8>, Error> {
    let mut reader = PacketReader::pcapng(Input::from_reader(Box::new(Cursor::new(pcapng)))?);
    let LinkType(link) = LinkType::ETHERNET;
    let mut pcap = MICROSECOND_MAGIC.to_le_bytes().to_vec();
    pcap.extend(PCAP_VERSION.map(u16::to_le_bytes).as_flattened());
    pcap.extend(
        [0, 0, SNAP_LENGTH, link.into()]
            .map(u32::to_le_bytes)
            .as_flattened(),
    );
    while let ReadStep::Record = reader.advance()? {
        let packet = reader.packet();
        let micros = packet.time.nanos / 1000;
        let time = [(micros / 1_000_000) as u32, (micros % 1_000_000) as u32];
        let lengths = [packet.data.len() as u32, packet.wire_length as u32];
        pcap.extend(time.into_iter().chain(lengths).flat_map(u32::to_le_bytes));
        pcap.extend(packet.data);
    }
    Ok(pcap)
}
