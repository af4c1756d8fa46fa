//! Writes pcapng.
//!
//! Each block goes out in one write, so a file that stops at any block is still valid. Nothing is
//! written before the first packet, so that a run without one need leave no file.

use std::io::{self, Write};

use super::pcapng::{
    BYTE_ORDER_MARK, DECRYPTED, EMPTY_BLOCK, END_OF_OPTIONS, ENHANCED_PACKET, IF_DESCRIPTION,
    IF_TSRESOL, INTERFACE_DESCRIPTION, ONLY_TELNET, SECTION_HEADER,
};
use super::{Interface, LinkType, Packet};

/// The code of the option.
const COMMENT: u16 = 1;
const VERSION_1_0: [u8; 4] = [1, 0, 0, 0];
const UNKNOWN_SECTION_LENGTH: [u8; 8] = [0xff; 8];
const NO_SNAP_LENGTH: [u8; 4] = [0; 4];

/// The file has an interface for each pairing of link and timestamp digits, so that times keep
/// their precision.
#[derive(Clone, Copy, PartialEq)]
struct WrittenInterface {
    interface: Interface,
    digits: u8,
}

pub struct PcapngWriter<W: Write> {
    out: W,
    /// In the order of their ids.
    interfaces: Vec<WrittenInterface>,
    block: Vec<u8>,
}

impl<W: Write> PcapngWriter<W> {
    pub fn new(out: W) -> Self {
        PcapngWriter {
            out,
            interfaces: Vec::new(),
            block: Vec::new(),
        }
    }

    pub fn write(&mut self, packet: &Packet<'_>) -> io::Result<()> {
        self.write_commented(packet, "")
    }

    /// An empty comment is left out.
    pub fn write_commented(&mut self, packet: &Packet<'_>, comment: &str) -> io::Result<()> {
        let digits = packet.time.digits.min(9);
        let interface_id = self.interface_id(WrittenInterface {
            interface: packet.interface,
            digits,
        })?;
        let nanos_per_tick = 10u64.pow(9 - u32::from(digits));
        let ticks = packet.time.nanos.max(0) as u64 / nanos_per_tick;
        let fields = [
            interface_id,
            (ticks >> 32) as u32,
            ticks as u32,
            packet.data.len() as u32,
            packet.wire_length as u32,
        ];
        let comment = &comment[..comment.floor_char_boundary(u16::MAX.into())];
        let [comment, end] = match comment {
            "" => Default::default(),
            _ => [
                option(COMMENT, comment.as_bytes()),
                option(END_OF_OPTIONS, &[]),
            ],
        };
        let fields = fields.map(u32::to_le_bytes);
        self.write_block(
            ENHANCED_PACKET,
            &[fields.as_flattened(), packet.data, &comment, &end],
        )
    }

    pub fn get_mut(&mut self) -> &mut W {
        &mut self.out
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Adds the interface to the file if it is new.
    fn interface_id(&mut self, wanted: WrittenInterface) -> io::Result<u32> {
        if let Some(id) = self.interfaces.iter().position(|&known| known == wanted) {
            return Ok(id as u32);
        }
        self.add_interface(wanted)?;
        Ok(self.interfaces.len() as u32 - 1)
    }

    fn add_interface(&mut self, description: WrittenInterface) -> io::Result<()> {
        if self.interfaces.is_empty() {
            let byte_order = BYTE_ORDER_MARK.to_le_bytes();
            self.write_block(
                SECTION_HEADER,
                &[&byte_order, &VERSION_1_0, &UNKNOWN_SECTION_LENGTH],
            )?;
        }
        let LinkType(link) = description.interface.link;
        let resolution = option(IF_TSRESOL, &[description.digits]);
        let contents = if description.interface.is_decrypted {
            option(IF_DESCRIPTION, DECRYPTED)
        } else if description.interface.only_telnet {
            option(IF_DESCRIPTION, ONLY_TELNET)
        } else {
            Vec::new()
        };
        self.write_block(
            INTERFACE_DESCRIPTION,
            &[
                &u32::from(link).to_le_bytes(),
                &NO_SNAP_LENGTH,
                &resolution,
                &contents,
                &option(END_OF_OPTIONS, &[]),
            ],
        )?;
        self.interfaces.push(description);
        Ok(())
    }

    /// Each part is padded to four bytes.
    fn write_block(&mut self, kind: u32, parts: &[&[u8]]) -> io::Result<()> {
        let body_length: usize = parts.iter().map(|part| padded(part.len())).sum();
        let length = (EMPTY_BLOCK + body_length) as u32;
        self.block.clear();
        self.block.extend(kind.to_le_bytes());
        self.block.extend(length.to_le_bytes());
        for part in parts {
            self.block.extend_from_slice(part);
            self.block.resize(padded(self.block.len()), 0);
        }
        self.block.extend(length.to_le_bytes());
        self.out.write_all(&self.block)
    }
}

fn option(code: u16, value: &[u8]) -> Vec<u8> {
    let length = value.len() as u16;
    [&code.to_le_bytes(), &length.to_le_bytes(), value].concat()
}

fn padded(length: usize) -> usize {
    length.next_multiple_of(4)
}
