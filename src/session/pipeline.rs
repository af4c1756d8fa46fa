//! All the work of one session, from its streams to its sink.
//!
//! It owns all of its state, and borrows the sink only for a call. So different sessions can run on
//! different threads.

use super::conversation::Conversation;
use crate::base::{Side, Stamp, Time};
use crate::check::Finding;
use crate::decode::{Decoder, Listener, Protocol};
use crate::event::{Event, SessionStart};
use crate::net::{EndReason, StreamEvent};
use crate::settings::Settings;
use crate::sink::{Needs, Sink, Summary};
use crate::terminal::{Key, Refusal};

pub struct Pipeline {
    start: SessionStart,
    decoder: Decoder,
    pub conversation: Conversation,
}

/// Takes what the decoder makes to the conversation.
struct ToConversation<'a> {
    conversation: &'a mut Conversation,
    sink: &'a mut dyn Sink,
}

impl Listener for ToConversation<'_> {
    #[inline(always)]
    fn event(&mut self, event: &Event<'_>) {
        self.conversation.apply(event, self.sink);
    }

    fn finding(&mut self, finding: Finding) {
        self.conversation.report(finding, self.sink);
    }
}

impl Pipeline {
    pub fn new(start: SessionStart, settings: &Settings, needs: Needs) -> Pipeline {
        Pipeline {
            start,
            decoder: Decoder::new(&start, settings),
            conversation: Conversation::new(start.opening.handshake, settings, needs),
        }
    }

    pub fn stream(&mut self, at: Stamp, from: Side, event: StreamEvent<'_>, sink: &mut dyn Sink) {
        let listener = &mut ToConversation {
            conversation: &mut self.conversation,
            sink,
        };
        self.decoder.stream(at, from, event, listener);
    }

    /// Presses a key on the live terminal's own keyboard. Returns the bytes to send to the server,
    /// which the session has taken as the client's already.
    #[cfg_attr(not(test), expect(dead_code, reason = "no command types into a form"))]
    pub fn press(&mut self, key: Key, at: Stamp, sink: &mut dyn Sink) -> Result<Vec<u8>, Refusal> {
        let bytes = self.conversation.press(key, self.decoder.head())?;
        if !bytes.is_empty() {
            self.stream(
                at,
                Side::Client,
                StreamEvent::Data {
                    bytes: &bytes,
                    urgent: None,
                },
                sink,
            );
        }
        Ok(bytes)
    }

    pub fn pass_time(&mut self, now: Time, sink: &mut dyn Sink) {
        self.conversation.pass_time(now, self.decoder.head(), sink);
    }

    pub fn drop_screens(&mut self, sink: &mut dyn Sink) {
        self.conversation.drop_screens(self.decoder.head(), sink);
    }

    pub fn close(&mut self, end: Stamp, reason: EndReason, sink: &mut dyn Sink) {
        let Pipeline {
            start,
            decoder,
            conversation,
        } = self;
        decoder.finish(&mut ToConversation { conversation, sink });
        conversation.finish(decoder.head(), sink);
        let protocol = conversation
            .protocol()
            .or(decoder.block_mode())
            .unwrap_or(Protocol::Nvt);
        if protocol.has_dialects()
            && let Some(finding) = decoder.dialect_doubt()
        {
            conversation.report(finding, sink);
        }
        sink.end(&Summary {
            start: *start,
            end,
            reason,
            protocol,
            dialect: protocol.has_dialects().then(|| decoder.dialect()),
            size: conversation.size(),
            terminal_type: decoder.terminal_type().map(String::from),
            bytes: decoder.wire_bytes(),
            missed_bytes: decoder.missed_bytes(),
            findings: conversation.findings(),
            frames: conversation.frames(),
        });
    }

    /// The number of the session's latest packet.
    pub fn latest_packet(&self) -> u64 {
        self.decoder.head().at.packet
    }

    pub fn footprint(&self) -> usize {
        self.decoder.footprint() + self.conversation.footprint()
    }
}
