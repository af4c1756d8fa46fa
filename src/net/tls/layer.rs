//! Stands between a connection's ordered streams and their session. Plain streams pass as they are.
//!
//! From the first hello on, the bytes are held until a record opens. So a connection comes out
//! either decrypted, or with every byte as it was on the wire.

use std::time::Duration;

use super::decrypting::{Decrypting, OnEvent};
use super::decryptor::Decryptor;
use super::failure::TlsFailure;
use super::greeting::{Greeting, greet};
use super::key_log::KeyLog;
use super::record;
use super::start::{self, Match, Watch};
use crate::base::{Side, Stamp, limits};
use crate::net::held::HeldStreams;
use crate::net::stream::{StreamEvent, StreamFault};
use crate::wire::telnet::IAC;

/// For the rest of what may be a hello or a record, and for a live log to get a secret.
const TIMEOUT: Duration = Duration::from_secs(3);

#[derive(Default)]
enum State {
    #[default]
    Watching,
    /// The capture has joined the connection late, and all its bytes so far look random.
    Doubting {
        held: Box<HeldStreams>,
        is_expected: bool,
    },
    /// A hello may have begun, from the side that is first in `HeldStreams`. The rest of a handshake is
    /// waited for however long it takes.
    Greeting {
        held: Box<HeldStreams>,
        times_out: bool,
    },
    Decrypting(Box<Decrypting>),
    Encrypted,
}

/// Whether the rest of a greeting may be waited for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wait {
    Allowed,
    /// The time has passed, or the streams have ended.
    Over,
    NoRoom,
}

#[derive(Default)]
pub struct TlsLayer {
    state: State,
    watch: Watch,
}

impl TlsLayer {
    /// For a connection whose start was missed. `is_expected` on the port of Telnet in TLS.
    pub fn joined_late(is_expected: bool) -> TlsLayer {
        let held = Box::default();
        TlsLayer {
            state: State::Doubting { held, is_expected },
            ..TlsLayer::default()
        }
    }

    /// Whether the event would come out as it is. If so, it has been taken into account.
    pub fn passes(&mut self, from: Side, event: StreamEvent<'_>) -> bool {
        let bytes = event.bytes();
        let passes =
            matches!(self.state, State::Watching) && self.watch.find(from, bytes).is_none();
        if passes {
            self.watch.pass(from, bytes);
        }
        passes
    }

    pub fn add(
        &mut self,
        from: Side,
        at: Stamp,
        event: StreamEvent<'_>,
        keys: &mut KeyLog,
        out: OnEvent<'_>,
    ) {
        let is_of_stream = matches!(
            event,
            StreamEvent::Data { .. }
                | StreamEvent::Unordered(_)
                | StreamEvent::Encrypted(_)
                | StreamEvent::Gap(_)
        );
        if !is_of_stream || self.passes(from, event) {
            out(from, at, event);
            return;
        }
        let bytes = event.bytes();
        match &mut self.state {
            State::Watching => {
                let hello_at = self.watch.find(from, bytes).unwrap_or(0);
                self.state = State::Greeting {
                    held: Box::default(),
                    times_out: true,
                };
                self.add_from(hello_at, from, at, event, keys, out);
            }
            State::Doubting { held, is_expected } => {
                let is_record = start::begins_with_data_record(bytes);
                let is_random = bytes.is_empty() || start::may_be_encrypted(bytes, *is_expected);
                if !is_record && (!is_random || start::begins_with_hello(bytes) == Match::Yes) {
                    self.release_as_plain(out);
                    self.add(from, at, event, keys, out);
                    return;
                }
                held.add(from, at, event);
                if is_record {
                    self.release_as_encrypted(TlsFailure::MissingHandshake, out);
                } else if held.is_full(record::LONGEST) {
                    self.give_up(at, keys, out);
                }
            }
            State::Greeting { held, .. } if is_late_negotiation(held, from, bytes) => {
                let hello_at = self.watch.find(from, bytes).unwrap_or(bytes.len());
                self.add_from(hello_at, from, at, event, keys, out);
            }
            State::Greeting { held, .. } => {
                held.add(from, at, event);
                let is_full = held.is_full(limits::TLS_HANDSHAKE_BYTES);
                let wait = if is_full { Wait::NoRoom } else { Wait::Allowed };
                self.review_greeting(wait, keys, out);
            }
            State::Decrypting(decrypting) => {
                if let Some(held) = &mut decrypting.held {
                    held.add(from, at, event);
                }
                decrypting.add(from, at, event, keys, out);
                self.review_proof(out);
            }
            State::Encrypted => out(from, at, as_encrypted(event)),
        }
    }

    /// Passes on what comes before `hello_at`, and adds the rest.
    fn add_from(
        &mut self,
        hello_at: usize,
        from: Side,
        at: Stamp,
        mut event: StreamEvent<'_>,
        keys: &mut KeyLog,
        out: OnEvent<'_>,
    ) {
        let (before, hello) = event.bytes().split_at(hello_at);
        if !before.is_empty() {
            event = without_urgency(event);
            self.watch.pass(from, before);
            out(from, at, event.with_bytes(before));
        }
        if !hello.is_empty() {
            self.add(from, at, event.with_bytes(hello), keys, out);
        }
    }

    /// How long to wait before `give_up`, if no more comes.
    pub fn patience(&self) -> Option<Duration> {
        let times_out = matches!(
            self.state,
            State::Doubting { .. }
                | State::Greeting {
                    times_out: true,
                    ..
                }
        );
        times_out.then_some(TIMEOUT)
    }

    /// Decides on the bytes that are held, without waiting for more.
    pub fn give_up(&mut self, at: Stamp, keys: &mut KeyLog, out: OnEvent<'_>) {
        match &mut self.state {
            State::Doubting { .. } => self.release_as_plain(out),
            State::Greeting { .. } => self.review_greeting(Wait::Over, keys, out),
            State::Decrypting(decrypting) if decrypting.held.is_some() => {
                self.release_as_encrypted(TlsFailure::Limit, out);
            }
            State::Decrypting(decrypting) if decrypting.decryptor.footprint() > 0 => {
                for side in Side::BOTH {
                    let from = decrypting.role_of(side);
                    decrypting
                        .decryptor
                        .stop(side, TlsFailure::Limit, &mut |event| out(from, at, event));
                }
            }
            State::Watching | State::Decrypting(_) | State::Encrypted => {}
        }
    }

    /// Frees all that it holds.
    pub fn relieve(&mut self, at: Stamp, keys: &mut KeyLog, out: OnEvent<'_>) {
        // The first time may only begin the decrypting.
        while self.footprint() > 0 {
            match self.state {
                State::Greeting { .. } => self.review_greeting(Wait::NoRoom, keys, out),
                _ => self.give_up(at, keys, out),
            }
        }
    }

    /// The streams have ended.
    pub fn finish(&mut self, at: Stamp, keys: &mut KeyLog, out: OnEvent<'_>) {
        if !matches!(self.state, State::Decrypting(_)) {
            self.give_up(at, keys, out);
        }
        let State::Decrypting(decrypting) = &mut self.state else {
            return;
        };
        for from in Side::BOTH {
            decrypting.run(from, at, out, |decryptor, side, out| {
                decryptor.finish(side, keys, out)
            });
        }
        if decrypting.held.is_some() {
            let failure = decrypting.failure.unwrap_or(TlsFailure::CutShort);
            self.release_as_encrypted(failure, out);
        }
        self.state = State::Watching;
    }

    /// The bytes that it holds back.
    pub fn footprint(&self) -> usize {
        match &self.state {
            State::Watching | State::Encrypted => 0,
            State::Doubting { held, .. } | State::Greeting { held, .. } => held.footprint(),
            State::Decrypting(decrypting) => {
                let held = decrypting.held.as_ref().map_or(0, HeldStreams::footprint);
                held + decrypting.decryptor.footprint()
            }
        }
    }

    fn review_greeting(&mut self, wait: Wait, keys: &mut KeyLog, out: OnEvent<'_>) {
        let may_wait = wait == Wait::Allowed;
        let State::Greeting { held, times_out } = &mut self.state else {
            return;
        };
        let Some((client, _)) = held.first() else {
            return;
        };
        // Nothing answers half a hello.
        let is_answered = !held.head(client.peer()).is_empty();
        match start::begins_with_hello(held.head(client)) {
            Match::Yes => {}
            Match::Maybe if may_wait && !is_answered => return,
            Match::Maybe | Match::No => return self.release_as_plain(out),
        }
        match greet(held, client, keys) {
            Greeting::Ready(decryptor) => self.start_decrypting(*decryptor, client, keys, out),
            Greeting::Incomplete => match wait {
                Wait::Allowed => *times_out = false,
                Wait::Over => self.release_as_encrypted(TlsFailure::MissingHandshake, out),
                Wait::NoRoom => self.release_as_encrypted(TlsFailure::Limit, out),
            },
            Greeting::Failed(failure) if failure.is_lack_of_key() && may_wait && keys.may_grow => {
                *times_out = true;
            }
            Greeting::Failed(failure) => {
                keys.has_lacked_key |= failure.is_lack_of_key();
                self.release_as_encrypted(failure, out);
            }
        }
    }

    fn start_decrypting(
        &mut self,
        decryptor: Decryptor,
        client: Side,
        keys: &mut KeyLog,
        out: OnEvent<'_>,
    ) {
        let held = self.take_held();
        let mut decrypting = Box::new(Decrypting {
            decryptor,
            client,
            held: Some(HeldStreams::default()),
            failure: None,
        });
        for (from, at, event) in held.events() {
            decrypting.add(from, at, event, keys, out);
        }
        if let Some(unproven) = &mut decrypting.held {
            *unproven = held;
        }
        self.state = State::Decrypting(decrypting);
        self.review_proof(out);
    }

    fn review_proof(&mut self, out: OnEvent<'_>) {
        let State::Decrypting(decrypting) = &self.state else {
            return;
        };
        let Some(held) = &decrypting.held else {
            return;
        };
        if let Some(failure) = decrypting.failure {
            self.release_as_encrypted(failure, out);
        } else if held.is_full(limits::TLS_HANDSHAKE_BYTES) {
            self.release_as_encrypted(TlsFailure::Limit, out);
        }
    }

    fn take_held(&mut self) -> HeldStreams {
        match std::mem::replace(&mut self.state, State::Watching) {
            State::Doubting { held, .. } | State::Greeting { held, .. } => *held,
            State::Decrypting(decrypting) => decrypting.held.unwrap_or_default(),
            State::Watching | State::Encrypted => HeldStreams::default(),
        }
    }

    fn release_as_plain(&mut self, out: OnEvent<'_>) {
        for (from, at, event) in self.take_held().events() {
            self.watch.pass(from, event.bytes());
            out(from, at, event);
        }
    }

    fn release_as_encrypted(&mut self, failure: TlsFailure, out: OnEvent<'_>) {
        let held = self.take_held();
        self.state = State::Encrypted;
        if let Some((from, at)) = held.first() {
            out(from, at, StreamEvent::Fault(StreamFault::Tls(failure)));
        }
        for (from, at, event) in held.events() {
            out(from, at, as_encrypted(event));
        }
    }
}

/// Whether the bytes are Telnet that was on its way when the other side began its hello.
fn is_late_negotiation(held: &HeldStreams, from: Side, bytes: &[u8]) -> bool {
    bytes.first() == Some(&IAC)
        && held.head(from).is_empty()
        && start::begins_with_hello(held.head(from.peer())) == Match::Yes
}

/// For an event that is cut in two, so that the index of its urgent byte no longer holds.
fn without_urgency(event: StreamEvent<'_>) -> StreamEvent<'_> {
    match event {
        StreamEvent::Data { bytes, .. } => StreamEvent::Data {
            bytes,
            urgent: None,
        },
        other => other,
    }
}

fn as_encrypted(event: StreamEvent<'_>) -> StreamEvent<'_> {
    match event {
        StreamEvent::Data { bytes, .. } | StreamEvent::Unordered(bytes) => {
            StreamEvent::Encrypted(bytes)
        }
        other => other,
    }
}
