//! A session that comes without packets, from a trace or a proxy, with its TLS layer.

use super::key_log::KeyLog;
use super::layer::TlsLayer;
use crate::base::{Side, Stamp};
use crate::net::options::TELNETS_PORT;
use crate::net::stream::{EndReason, Opening, StreamEvent, StreamSink};

pub struct TlsSession {
    /// As the sink numbers it.
    pub number: u64,
    layer: TlsLayer,
}

impl TlsSession {
    pub fn open(at: Stamp, opening: Opening, sink: &mut dyn StreamSink) -> TlsSession {
        let layer = if opening.handshake {
            TlsLayer::default()
        } else {
            TlsLayer::joined_late(opening.ends[Side::Server].port() == TELNETS_PORT)
        };
        TlsSession {
            number: sink.open(at, opening),
            layer,
        }
    }

    pub fn stream(
        &mut self,
        at: Stamp,
        from: Side,
        event: StreamEvent<'_>,
        keys: &mut KeyLog,
        sink: &mut dyn StreamSink,
    ) {
        let mut out = |from, at, event: StreamEvent<'_>| sink.stream(self.number, at, from, event);
        self.layer.add(from, at, event, keys, &mut out);
    }

    /// The bytes that it holds back.
    pub fn footprint(&self) -> usize {
        self.layer.footprint()
    }

    /// Frees memory by no longer waiting.
    pub fn relieve(&mut self, at: Stamp, keys: &mut KeyLog, sink: &mut dyn StreamSink) {
        let mut out = |from, at, event: StreamEvent<'_>| sink.stream(self.number, at, from, event);
        self.layer.relieve(at, keys, &mut out);
    }

    pub fn close(
        mut self,
        at: Stamp,
        reason: EndReason,
        keys: &mut KeyLog,
        sink: &mut dyn StreamSink,
    ) {
        let mut out = |from, at, event: StreamEvent<'_>| sink.stream(self.number, at, from, event);
        self.layer.finish(at, keys, &mut out);
        sink.close(self.number, at, reason);
    }
}
