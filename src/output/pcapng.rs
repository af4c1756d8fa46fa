//! The chosen sessions as a new capture. It is made from their streams, so it holds no other traffic and no retransmission.

use std::io;

use foldhash::HashMap;

use super::{Out, Report};
use crate::base::{Both, Side, Stamp};
use crate::event::{Event, SessionStart};
use crate::net::PacketSynthesizer;
use crate::sink::{Needs, Secrets, Sink, Summary};
use crate::telnet::{Kind, Recompressor};

const PACKET_BYTES: usize = 32 * 1024;

/// The bytes of the packet being put together.
#[derive(Default)]
struct Pending {
    of: Option<(u64, Stamp, Side)>,
    bytes: Vec<u8>,
    urgent: Option<usize>,
}

pub struct Pcapng {
    synthesizer: PacketSynthesizer<Out>,
    redacts: bool,
    compressors: HashMap<u64, Both<Recompressor>>,
    pending: Pending,
}

/// `Out` keeps any error until the end, so the synthesizer never sees one.
fn kept(result: io::Result<()>) {
    debug_assert!(result.is_ok());
}

impl Pcapng {
    pub fn new(out: Out, redacts: bool) -> io::Result<Pcapng> {
        Ok(Pcapng {
            synthesizer: PacketSynthesizer::new(out)?,
            redacts,
            compressors: HashMap::default(),
            pending: Pending::default(),
        })
    }

    fn send(&mut self) {
        if let Pending {
            of: Some((session, at, from)),
            mut bytes,
            urgent,
        } = std::mem::take(&mut self.pending)
        {
            self.compressors.entry(session).or_default()[from].flush(&mut bytes);
            kept(
                self.synthesizer
                    .data(session, at.time, from, &bytes, urgent),
            );
        }
    }
}

impl Sink for Pcapng {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            secrets: if self.redacts {
                Secrets::Mask
            } else {
                Secrets::Ignore
            },
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        self.send();
        kept(
            self.synthesizer
                .open(start.session, start.at.time, start.opening),
        );
    }

    fn event(&mut self, event: &Event<'_>) {
        let (session, from) = (event.head.session, event.head.from);
        let of = Some((session, event.head.at, from));
        if self.pending.of != of
            || self.pending.bytes.len() >= PACKET_BYTES
            || matches!(event.token.kind, Kind::Gap(_))
        {
            self.send();
        }
        if let Kind::Gap(length) = event.token.kind {
            return self.synthesizer.gap(session, from, length);
        }
        self.pending.of = of;
        self.pending.urgent = event
            .head
            .urgent
            .map(|index| self.pending.bytes.len() + index as usize)
            .or(self.pending.urgent);
        self.compressors.entry(session).or_default()[from].add(
            &event.token,
            from,
            &mut self.pending.bytes,
        );
    }

    fn end(&mut self, summary: &Summary) {
        self.send();
        self.compressors.remove(&summary.start.session);
        kept(
            self.synthesizer
                .end(summary.start.session, summary.end.time, summary.reason),
        );
    }
}

impl Report for Pcapng {
    fn out(&mut self) -> &mut Out {
        self.synthesizer.writer().get_mut()
    }

    fn conclude(&mut self) -> Option<String> {
        kept(self.synthesizer.writer().finish());
        None
    }
}
