//! Decodes both directions of the live connection, and compresses ours where MCCP is on.

use super::script::Script;
use crate::base::encoding::Encoding;
use crate::base::{Side, Stamp};
use crate::decode::Decoder;
use crate::event::{OwnedEvent, SessionStart};
use crate::net::{Opening, StreamEvent};
use crate::wire::telnet::{Recompressor, TokenKind};

pub struct Wire {
    me: Side,
    decoder: Decoder,
    compressor: Recompressor,
    /// Whether the recording has bytes that could begin a UTF-8 character, but are whole ones.
    expects_latin1: bool,
}

pub struct BytesToSend {
    pub bytes: Vec<u8>,
    /// What the peer will make of them. The peer's own unfinished bytes may be among these.
    pub events: Vec<OwnedEvent>,
}

impl Wire {
    pub fn new(script: &Script, me: Side) -> Wire {
        // Unlike the recording, a live connection is always seen from its start, and as it is.
        let opening = Opening {
            handshake: true,
            inflated: false,
            ..script.start.opening
        };
        Wire {
            me,
            decoder: Decoder::new(
                &SessionStart {
                    opening,
                    ..script.start
                },
                &script.settings,
            ),
            compressor: Recompressor::default(),
            expects_latin1: script
                .events
                .iter()
                .any(|event| event.kind == TokenKind::Data(Encoding::Latin1)),
        }
    }

    pub fn receive(&mut self, bytes: &[u8]) -> Vec<OwnedEvent> {
        let peer = self.me.peer();
        let mut events = self.decode(peer, bytes);
        if self.expects_latin1 && self.decoder.awaits_rest_of_character(peer) {
            self.decoder.flush(peer, &mut events);
        }
        events
    }

    pub fn send(&mut self, plain: &[u8]) -> BytesToSend {
        let mut bytes = Vec::new();
        self.compressor.compress(plain, &mut bytes);
        self.compressor.flush(&mut bytes);
        let events = self.decode(self.me, &bytes);
        for event in &events {
            self.compressor.follow(event.kind, self.me);
        }
        BytesToSend { bytes, events }
    }

    pub fn note_decrypted(&mut self) {
        self.decoder.stream(
            Stamp::default(),
            self.me,
            StreamEvent::Decrypted,
            &mut Vec::new(),
        );
    }

    /// The bytes that end our zlib stream, if one has begun.
    pub fn end_compression(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.compressor.end(&mut bytes);
        self.decode(self.me, &bytes);
        bytes
    }

    fn decode(&mut self, from: Side, bytes: &[u8]) -> Vec<OwnedEvent> {
        self.decoder.events_in(Stamp::default(), from, bytes)
    }
}
