//! Writes pcapng. Each block goes out in one write, so a file that stops at any block is still valid.

use std::io::{self, Write};

use super::pcapng::{
    BYTE_ORDER_MARK, ENHANCED_PACKET, IF_DESCRIPTION, IF_TSRESOL, INTERFACE_DESCRIPTION,
    ONLY_TELNET, SECTION_HEADER,
};
use super::{Interface, LinkType, Packet};

pub struct PcapngWriter<W: Write> {
    out: W,
    /// An interface for each pairing of link and timestamp digits, so that times keep their precision.
    interfaces: Vec<(Interface, u8)>,
    block: Vec<u8>,
}

impl<W: Write> PcapngWriter<W> {
    pub fn new(out: W) -> io::Result<Self> {
        let mut writer = PcapngWriter {
            out,
            interfaces: Vec::new(),
            block: Vec::new(),
        };
        let (version, unknown_length) = ([1, 0, 0, 0], [0xff; 8]);
        writer.write_block(
            SECTION_HEADER,
            &[&BYTE_ORDER_MARK.to_le_bytes(), &version, &unknown_length],
        )?;
        writer.flush()?;
        Ok(writer)
    }

    pub fn write(&mut self, packet: &Packet<'_>) -> io::Result<()> {
        let digits = packet.time.digits.min(9);
        let id = self.interface_id(packet.interface, digits)?;
        let ticks = packet.time.nanos.max(0) as u64 / 10u64.pow(9 - u32::from(digits));
        let fields = [
            id,
            (ticks >> 32) as u32,
            ticks as u32,
            packet.data.len() as u32,
            packet.wire_length as u32,
        ];
        self.write_block(
            ENHANCED_PACKET,
            &[fields.map(u32::to_le_bytes).as_flattened(), packet.data],
        )
    }

    pub fn get_mut(&mut self) -> &mut W {
        &mut self.out
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    pub fn finish(&mut self) -> io::Result<()> {
        // libpcap refuses a file without an interface, even one without packets.
        if self.interfaces.is_empty() {
            self.interface_id(
                Interface {
                    link: LinkType::ETHERNET,
                    only_telnet: false,
                },
                6,
            )?;
        }
        self.flush()
    }

    fn interface_id(&mut self, interface: Interface, digits: u8) -> io::Result<u32> {
        if let Some(id) = self
            .interfaces
            .iter()
            .position(|known| *known == (interface, digits))
        {
            return Ok(id as u32);
        }
        let option = |code: u16, value: &[u8]| {
            [
                &code.to_le_bytes()[..],
                &(value.len() as u16).to_le_bytes(),
                value,
            ]
            .concat()
        };
        let description = if interface.only_telnet {
            option(IF_DESCRIPTION, ONLY_TELNET)
        } else {
            Vec::new()
        };
        let (link, no_snap_length) = (u32::from(interface.link.0).to_le_bytes(), [0; 4]);
        let parts = [
            &link[..],
            &no_snap_length,
            &option(IF_TSRESOL, &[digits]),
            &description,
            &option(0, &[]),
        ];
        self.write_block(INTERFACE_DESCRIPTION, &parts)?;
        self.interfaces.push((interface, digits));
        Ok(self.interfaces.len() as u32 - 1)
    }

    /// Each part is padded to four bytes.
    fn write_block(&mut self, kind: u32, parts: &[&[u8]]) -> io::Result<()> {
        let length = 12
            + parts
                .iter()
                .map(|part| part.len().next_multiple_of(4))
                .sum::<usize>() as u32;
        self.block.clear();
        self.block
            .extend([kind, length].map(u32::to_le_bytes).as_flattened());
        for part in parts {
            self.block.extend_from_slice(part);
            self.block.resize(self.block.len().next_multiple_of(4), 0);
        }
        self.block.extend(length.to_le_bytes());
        self.out.write_all(&self.block)
    }
}
