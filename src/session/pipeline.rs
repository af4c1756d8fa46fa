//! All the work of one session, from its streams to its sink.
//!
//! It owns all of its state, and borrows the sink only for a call. So different sessions can run on
//! different threads.

use super::conversation::Conversation;
use super::marking::Marking;
use crate::base::{Side, Stamp, Time};
use crate::decode::{Decoder, Protocol};
use crate::event::SessionStart;
use crate::net::{EndReason, StreamEvent};
use crate::secrets::{Marker, Patience};
use crate::settings::Settings;
use crate::sink::{BeforeTls, Decoded, Needs, Secrets, Sink, Summary};

/// Give it each piece of either stream with `stream`, and end it with `close`. A live source calls
/// `pass_time` while it is quiet. `free` may be called between any two of these.
pub struct Pipeline {
    start: SessionStart,
    decoder: Decoder,
    marker: Option<Box<Marker>>,
    pub conversation: Conversation,
    first_close: Option<(Side, Time)>,
    /// `None` until the negotiation begins TLS.
    before_tls: Option<BeforeTls>,
}

impl Pipeline {
    pub fn new(
        start: SessionStart,
        settings: &Settings,
        needs: Needs,
        patience: Patience,
    ) -> Pipeline {
        let is_from_start = start.opening.handshake;
        Pipeline {
            start,
            decoder: Decoder::new(&start, settings),
            marker: Marker::new(is_from_start, settings, needs, patience),
            conversation: Conversation::with_patience(is_from_start, settings, needs, patience),
            first_close: None,
            before_tls: None,
        }
    }

    fn parts<'a>(&'a mut self, sink: &'a mut dyn Sink) -> (&'a mut Decoder, Marking<'a>) {
        let marking = Marking {
            marker: self.marker.as_deref_mut(),
            conversation: &mut self.conversation,
            sink,
        };
        (&mut self.decoder, marking)
    }

    pub fn stream(&mut self, at: Stamp, from: Side, event: StreamEvent<'_>, sink: &mut dyn Sink) {
        if let StreamEvent::FirstToClose = event {
            self.first_close = Some((from, at.time));
            return;
        }
        if let (StreamEvent::Masked, Some(marker)) = (event, &mut self.marker) {
            marker.expect_masks(from, at);
        }
        let (decoder, mut marking) = self.parts(sink);
        decoder.stream(at, from, event, &mut marking);
        if self.before_tls.is_none() && self.decoder.has_announced_tls() {
            self.before_tls = Some(self.review_before_tls());
        }
    }

    #[cold]
    fn review_before_tls(&mut self) -> BeforeTls {
        if self
            .conversation
            .secrets()
            .login_log()
            .summary()
            .has_password
        {
            BeforeTls::Password
        } else if self.held_bytes() > 0 {
            BeforeTls::Undecided
        } else {
            BeforeTls::NoPassword
        }
    }

    pub fn pass_time(&mut self, now: Time, sink: &mut dyn Sink) {
        let (decoder, mut marking) = self.parts(sink);
        marking.pass_time(now, decoder.head());
        // A pause counts only once the screen has had all that came before it.
        if self.held_bytes() == 0 {
            self.conversation.pass_time(now, self.decoder.head(), sink);
        }
    }

    /// Trades speed for memory until the screens are next used. Nothing is lost.
    pub fn pack(&mut self) {
        self.conversation.pack();
        if let Some(marker) = &mut self.marker {
            marker.pack();
        }
    }

    /// Frees memory by deciding what is held, and by forgetting the screens.
    pub fn free(&mut self, sink: &mut dyn Sink) {
        let (decoder, mut marking) = self.parts(sink);
        marking.settle(decoder.head());
        if let Some(marker) = &mut self.marker {
            marker.forget_screen();
        }
        self.conversation.release_held(sink);
        if self.conversation.screen_footprint() > 0 {
            self.conversation.drop_screens(self.decoder.head(), sink);
        }
    }

    /// Whether `free` would free anything.
    pub fn can_free(&self) -> bool {
        let of_marker = self.marker.as_deref().map_or(0, Marker::freeable_bytes);
        of_marker > 0 || self.conversation.freeable_bytes() > 0
    }

    fn held_bytes(&self) -> usize {
        self.marker.as_deref().map_or(0, Marker::held_bytes)
    }

    pub fn close(&mut self, end: Stamp, reason: EndReason, sink: &mut dyn Sink) {
        let (decoder, mut marking) = self.parts(sink);
        decoder.finish(&mut marking);
        marking.settle(decoder.head());
        let Pipeline {
            start,
            decoder,
            marker,
            conversation,
            first_close,
            before_tls,
        } = self;
        if reason == EndReason::Closed {
            conversation.note_close();
        }
        if let Some(marker) = marker {
            marker.finish(conversation.secrets());
        }
        conversation.finish(decoder.head(), sink);
        let by_server = first_close.filter(|(side, _)| *side == Side::Server);
        conversation.finish_logins(by_server.map(|(_, time)| time), decoder.head(), sink);
        let store = conversation.secrets();
        let secrets = store.counts().clone();
        let mut login = store.login();
        if sink.needs().secrets == Secrets::List {
            login.passwords = store.passwords();
        }
        let protocol = conversation
            .protocol()
            .or(decoder.block_mode())
            .unwrap_or(Protocol::Nvt);
        if protocol.has_dialects()
            && let Some(finding) = decoder.dialect_doubt()
        {
            conversation.report(finding, sink);
        }
        sink.take(Decoded::End(&Summary {
            start: *start,
            end,
            reason,
            closed_by: first_close.map(|(side, _)| side),
            closed_at: first_close.map_or(end.time, |(_, time)| time),
            compression_ends: decoder.take_compression_ends(),
            is_decrypted: decoder.is_decrypted(),
            before_tls: before_tls.unwrap_or(BeforeTls::NoPassword),
            is_encrypted: decoder.is_encrypted(),
            protocol,
            dialect: protocol.has_dialects().then(|| decoder.dialect()),
            size: conversation.size(),
            terminal_type: decoder.terminal_type().map(String::from),
            lu_name: decoder.lu_name().map(String::from),
            bytes: decoder.wire_bytes(),
            missed_bytes: decoder.missed_bytes(),
            findings: conversation.findings(),
            frames: conversation.frames(),
            secrets,
            has_flagged_masks: marker.as_deref().is_some_and(Marker::has_expected_masks),
            login,
        }));
    }

    pub fn footprint(&self) -> usize {
        let marker = self.marker.as_deref().map_or(0, Marker::footprint);
        self.decoder.footprint() + marker + self.conversation.footprint()
    }
}
