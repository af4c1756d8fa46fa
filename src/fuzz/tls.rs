//! The target that starts at the streams of a connection with TLS in it.

use super::harness::{pieces, sender, stamp};
use super::streams::opening;
use crate::base::{Both, Side, Stamp};
use crate::net::{EndReason, KeyLog, Opening, StreamEvent, StreamSink, TlsSession};

// Bits 1 and 2 of the tag say what a piece is. Otherwise it is data.
const KIND_MASK: u8 = 0b110;
const KEY_LOG_LINE: u8 = 0b010;
/// Of as many bytes as the piece has.
const GAP: u8 = 0b100;

#[derive(Default)]
struct CollectedStreams {
    bytes: Both<Vec<u8>>,
    is_decrypted: bool,
}

impl StreamSink for CollectedStreams {
    fn open(&mut self, _: Stamp, _: Opening) -> u64 {
        1
    }

    fn stream(&mut self, _: u64, _: Stamp, from: Side, event: StreamEvent<'_>) {
        self.is_decrypted |= matches!(event, StreamEvent::Decrypted);
        self.bytes[from].extend(event.bytes());
    }

    fn close(&mut self, _: u64, _: Stamp, _: EndReason) {}
}

/// Unless a record opens, every byte must come out as it went in.
pub fn tls(data: &[u8]) {
    let mut keys = KeyLog::default();
    let mut sent = Both::<Vec<u8>>::default();
    let mut received = CollectedStreams::default();
    let mut session = TlsSession::open(stamp(0), opening(data), &mut received);
    for (piece, number) in pieces(data).zip(1..) {
        let from = sender(piece.tag);
        let event = match piece.tag & KIND_MASK {
            KEY_LOG_LINE => {
                keys.add_lines(piece.bytes);
                continue;
            }
            GAP => StreamEvent::Gap(piece.bytes.len() as u64),
            _ => StreamEvent::Data {
                bytes: piece.bytes,
                urgent: None,
            },
        };
        sent[from].extend(event.bytes());
        session.stream(stamp(number), from, event, &mut keys, &mut received);
        if piece.tag == u8::MAX {
            session.relieve(stamp(number), &mut keys, &mut received);
            assert_eq!(session.footprint(), 0);
        }
    }
    session.close(
        stamp(u32::MAX.into()),
        EndReason::Closed,
        &mut keys,
        &mut received,
    );
    assert!(
        received.is_decrypted || received.bytes == sent,
        "a byte was lost or repeated"
    );
}
