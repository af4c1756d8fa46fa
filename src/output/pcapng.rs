//! The chosen sessions as a new capture. It is made from their streams, so it holds no other
//! traffic and no retransmission.

use std::io;

use foldhash::HashMap;

use super::out::Out;
use super::report::Report;
use crate::base::{Both, Side, Stamp};
use crate::event::{Event, Head};
use crate::net::PacketSynthesizer;
use crate::sink::{Decoded, Needs, Secrets, Sink, Summary};
use crate::wire::telnet::{Recompressor, TokenKind};

/// A packet of this length takes no further event.
const FULL_PACKET_BYTES: usize = 32 * 1024;

/// A packet that is being put together from the events of one captured packet.
struct OpenPacket {
    session: u64,
    at: Stamp,
    from: Side,
    bytes: Vec<u8>,
    /// Which byte TCP's urgent pointer marks.
    urgent: Option<usize>,
}

impl OpenPacket {
    fn new(head: &Head) -> OpenPacket {
        OpenPacket {
            session: head.session,
            at: head.at,
            from: head.from,
            bytes: Vec::new(),
            urgent: None,
        }
    }

    fn can_take(&self, head: &Head) -> bool {
        self.session == head.session
            && self.at == head.at
            && self.from == head.from
            && self.bytes.len() < FULL_PACKET_BYTES
    }
}

pub struct PcapngExport {
    synthesizer: PacketSynthesizer<Out>,
    redacts: bool,
    /// For each open session. What was sent compressed (MCCP) is compressed again.
    compressors: HashMap<u64, Both<Recompressor>>,
    pending: Option<OpenPacket>,
}

impl PcapngExport {
    pub fn new(out: Out, redacts: bool) -> PcapngExport {
        PcapngExport {
            synthesizer: PacketSynthesizer::new(out),
            redacts,
            compressors: HashMap::default(),
            pending: None,
        }
    }

    fn add_to_pending(&mut self, event: &Event<'_>) {
        let head = event.head;
        let packet = self.pending.get_or_insert_with(|| OpenPacket::new(head));
        // Equal stamps may differ in their precision. The last event's is written.
        packet.at = head.at;
        if let Some(index) = head.urgent {
            packet.urgent = Some(packet.bytes.len() + index as usize);
        }
        let compressors = self.compressors.entry(head.session).or_default();
        compressors[head.from].add(&event.token, head.from, &mut packet.bytes);
    }

    fn write_pending(&mut self) {
        let Some(mut packet) = self.pending.take() else {
            return;
        };
        let compressors = self.compressors.entry(packet.session).or_default();
        compressors[packet.from].flush(&mut packet.bytes);
        assert_written(self.synthesizer.data(
            packet.session,
            packet.at.time,
            packet.from,
            &packet.bytes,
            packet.urgent,
        ));
    }

    fn take_event(&mut self, event: &Event<'_>) {
        let head = event.head;
        if let TokenKind::Gap(length) = event.token.kind {
            self.write_pending();
            self.synthesizer.gap(head.session, head.from, length);
            return;
        }
        if let Some(packet) = &self.pending
            && !packet.can_take(head)
        {
            self.write_pending();
        }
        self.add_to_pending(event);
    }

    fn take_end(&mut self, summary: &Summary) {
        let session = summary.start.session;
        self.write_pending();
        self.compressors.remove(&session);
        let time = summary.end.time;
        if summary.is_decrypted {
            assert_written(self.synthesizer.note_decrypted(session, time));
        }
        assert_written(
            self.synthesizer
                .end(session, time, summary.reason, summary.closed_by),
        );
    }
}

/// `Out` keeps any error until the end, so the synthesizer never sees one.
fn assert_written(result: io::Result<()>) {
    debug_assert!(result.is_ok());
}

impl Sink for PcapngExport {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            secrets: Secrets::masked_if(self.redacts),
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Start(start) => {
                self.write_pending();
                let time = start.at.time;
                assert_written(self.synthesizer.open(start.session, time, start.opening));
            }
            Decoded::Event(event) => self.take_event(event),
            Decoded::End(summary) => self.take_end(summary),
            _ => {}
        }
    }
}

impl Report for PcapngExport {
    fn out(&mut self) -> &mut Out {
        self.synthesizer.writer().get_mut()
    }
}
