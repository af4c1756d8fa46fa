//! One capture file, a packet at a time.

use super::dump::Dump;
use super::pcap::Pcap;
use super::pcapng::Pcapng;
use super::record::PacketRecord;
use super::{Error, Fill, Input, Packet, ReadStep};

enum Container {
    Pcap(Pcap),
    Pcapng(Pcapng),
    Dump(Box<Dump>),
}

pub struct PacketReader {
    input: Input,
    container: Container,
    record: PacketRecord,
}

impl PacketReader {
    pub fn pcap(input: Input) -> PacketReader {
        PacketReader {
            input,
            container: Container::Pcap(Pcap::default()),
            record: PacketRecord::default(),
        }
    }

    pub fn pcapng(input: Input) -> PacketReader {
        PacketReader {
            input,
            container: Container::Pcapng(Pcapng::default()),
            record: PacketRecord::default(),
        }
    }

    pub fn dump(input: Input) -> PacketReader {
        PacketReader {
            container: Container::Dump(Box::new(Dump::new(input.bytes()))),
            input,
            record: PacketRecord::default(),
        }
    }

    pub fn is_dump(&self) -> bool {
        matches!(self.container, Container::Dump(_))
    }

    #[inline(always)]
    pub fn advance(&mut self) -> Result<ReadStep, Error> {
        self.input.consume(std::mem::take(&mut self.record.length));
        let fill = match &mut self.container {
            Container::Pcap(pcap) => pcap.next(&mut self.input, &mut self.record)?,
            Container::Pcapng(pcapng) => pcapng.next(&mut self.input, &mut self.record)?,
            Container::Dump(dump) => dump.next(&mut self.input)?,
        };
        match fill {
            Fill::Ready => Ok(ReadStep::Record),
            Fill::Waiting => Ok(ReadStep::Waiting),
            Fill::End => {
                self.input.finish()?;
                Ok(ReadStep::End)
            }
        }
    }

    /// The packet that `advance` found.
    #[inline(always)]
    pub fn packet(&self) -> Packet<'_> {
        if let Container::Dump(dump) = &self.container {
            return dump.packet();
        }
        Packet {
            time: self.record.time,
            interface: self.record.interface,
            wire_length: self.record.wire_length,
            data: &self.input.bytes()[self.record.data.clone()],
        }
    }

    /// The lines of the TLS key logs that the file has had since the last call.
    #[inline(always)]
    pub fn take_key_log(&mut self) -> Option<Vec<u8>> {
        match &mut self.container {
            Container::Pcapng(pcapng) if !pcapng.key_log.is_empty() => {
                Some(std::mem::take(&mut pcapng.key_log))
            }
            _ => None,
        }
    }

    /// By how much this packet raises the packet number.
    pub fn number_step(&self) -> u64 {
        self.record.numbered_before + 1
    }
}
