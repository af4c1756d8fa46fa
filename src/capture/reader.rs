//! One capture file, a packet at a time.

use super::pcap::Pcap;
use super::pcapng::Pcapng;
use super::record::Record;
use super::{Error, Fill, Input, Packet, Step};

enum Container {
    Pcap(Pcap),
    Pcapng(Pcapng),
}

pub struct PacketReader {
    input: Input,
    container: Container,
    record: Record,
}

impl PacketReader {
    pub fn pcap(input: Input) -> PacketReader {
        PacketReader {
            input,
            container: Container::Pcap(Pcap::default()),
            record: Record::default(),
        }
    }

    pub fn pcapng(input: Input) -> PacketReader {
        PacketReader {
            input,
            container: Container::Pcapng(Pcapng::default()),
            record: Record::default(),
        }
    }

    #[inline(always)]
    pub fn advance(&mut self) -> Result<Step, Error> {
        self.input.consume(std::mem::take(&mut self.record.length));
        let fill = match &mut self.container {
            Container::Pcap(pcap) => pcap.next(&mut self.input, &mut self.record)?,
            Container::Pcapng(pcapng) => pcapng.next(&mut self.input, &mut self.record)?,
        };
        match fill {
            Fill::Ready => Ok(Step::Record),
            Fill::Waiting => Ok(Step::Waiting),
            Fill::End => {
                self.input.finish()?;
                Ok(Step::End)
            }
        }
    }

    /// The packet that `advance` found.
    pub fn packet(&self) -> Packet<'_> {
        Packet {
            time: self.record.time,
            interface: self.record.interface,
            wire_length: self.record.wire_length,
            data: &self.input.bytes()[self.record.data.clone()],
        }
    }

    /// By how much this packet raises the packet number.
    pub fn number_step(&self) -> u64 {
        self.record.numbered_before + 1
    }
}
