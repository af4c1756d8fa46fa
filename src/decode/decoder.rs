//! Takes a session's bytes, in the order in which they happened, and gives its events.

use super::binary::BinaryWatch;
use super::compression::{Compression, begins_like_zlib, plain_start};
use super::emitter::{Emitter, EventListener, ModeChange};
use super::encryption::{CipherJudgement, Expected};
use super::modes::StreamModes;
use super::protocol::Protocol;
use super::streams::{SideDecoder, Streams};
use super::{faults, form_parts};
use crate::base::{Both, Side, Stamp};
use crate::check::{Finding, Rule};
use crate::event::{Framing, Head, OwnedEvent, SessionStart};
use crate::net::{StreamEvent, StreamFault, TlsFailure};
use crate::settings::Settings;
use crate::wire::det::Dialect;
use crate::wire::telnet::{IAC, Inflated, OpaqueContent, TokenKind};

/// Servers end a stream only to restart themselves, so this many are plenty.
const COMPRESSION_ENDS: usize = 256;

/// Call `stream` with each piece of either side, and `finish` at the end. The events go to the
/// listener at once, but for a token that is not whole yet, which `flush` gives up on. The other
/// methods say what has been found out about the session so far.
pub struct Decoder {
    streams: Streams,
    modes: StreamModes,
    missed_bytes: u64,
    has_lost_order: bool,
    binary: BinaryWatch,
    compression_ends: Vec<CompressionEnd>,
}

/// Where a zlib stream of MCCP came to its proper end.
#[derive(Clone, Copy, Debug)]
pub struct CompressionEnd {
    pub from: Side,
    /// The index of the session's next event.
    pub before: u64,
}

/// Where the bytes that are being parsed come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ByteOrigin {
    Wire,
    /// They have been inflated, or found to be what they are taken for.
    Unwrapped,
}

impl Decoder {
    pub fn new(start: &SessionStart, settings: &Settings) -> Decoder {
        let mut directions = Both::<SideDecoder>::default();
        for side in Side::BOTH {
            directions[side].parser.encoding = settings.encoding;
            if !start.opening.handshake {
                directions[side].parser.note_gap();
            }
        }
        Decoder {
            streams: Streams {
                directions,
                emitter: Emitter::new(start, settings.dialect),
                is_known_encrypted: false,
                is_decrypted: false,
                has_left_tls: false,
                has_announced_tls: false,
            },
            modes: StreamModes::new(&start.opening, settings),
            missed_bytes: 0,
            has_lost_order: false,
            binary: BinaryWatch::new(settings),
            compression_ends: Vec::new(),
        }
    }

    pub fn stream(
        &mut self,
        at: Stamp,
        from: Side,
        event: StreamEvent<'_>,
        listener: &mut impl EventListener,
    ) {
        // A key that the server answers was a whole character, however much it looks like the
        // start of one.
        if from == Side::Server && self.awaits_rest_of_character(Side::Client) {
            self.flush(Side::Client, listener);
        }
        self.streams.emitter.head.at = at;
        self.streams.set_sender(from);
        match event {
            StreamEvent::Data { bytes, urgent } => self.data(from, bytes, urgent, listener),
            StreamEvent::Unordered(bytes) => self.unordered(from, bytes, listener),
            StreamEvent::Preamble(bytes) => {
                self.streams.directions[from].wire_bytes += bytes.len() as u64;
                self.streams.emit_unparsed(
                    TokenKind::Opaque(OpaqueContent::Preamble),
                    bytes,
                    listener,
                );
            }
            StreamEvent::Compressed(bytes) => {
                self.flush(from, listener);
                self.streams.directions[from].leave_compressed();
                self.data(from, bytes, None, listener);
            }
            StreamEvent::Encrypted(bytes) => {
                self.streams.leave_encrypted(from, listener);
                self.data(from, bytes, None, listener);
            }
            StreamEvent::Decrypted => {
                self.streams.is_decrypted = true;
                self.streams.expect_of_both(Expected::Nothing);
            }
            StreamEvent::Gap(length) => self.gap(from, length, listener),
            StreamEvent::Fault(fault) => self.fault(fault, listener),
            StreamEvent::Masked | StreamEvent::FirstToClose => {}
        }
    }

    #[inline(always)]
    fn data(
        &mut self,
        from: Side,
        mut bytes: &[u8],
        urgent: Option<usize>,
        listener: &mut impl EventListener,
    ) {
        self.streams.directions[from].wire_bytes += bytes.len() as u64;
        self.modes.sniff(bytes, &mut self.streams);
        if self.binary.is_in_question() {
            let has_records = self.block_mode().is_some();
            if self
                .binary
                .take(bytes, has_records, &mut self.streams, listener)
            {
                return;
            }
        }
        let direction = &self.streams.directions[from];
        // A byte of compressed data has no place in the inflated stream.
        if let Some(index) = urgent
            && !direction.compression.is_inflating()
        {
            self.streams
                .emitter
                .expect_urgent(from, direction.parser.held() + index);
        }
        while !bytes.is_empty() {
            let direction = &self.streams.directions[from];
            if direction.is_plain() {
                self.parse(from, &mut bytes, ByteOrigin::Wire, listener);
            } else if let Compression::Off = direction.compression {
                self.take_in_doubt(from, &mut bytes, listener);
            } else {
                self.take_compressed(from, &mut bytes, listener);
            }
        }
    }

    /// Takes all of `bytes`, unless they are the wire's and compression or encryption may begin
    /// among them.
    #[inline(always)]
    fn parse(
        &mut self,
        from: Side,
        bytes: &mut &[u8],
        source: ByteOrigin,
        listener: &mut impl EventListener,
    ) {
        while !bytes.is_empty() || self.streams.directions[from].parser.is_expanding() {
            let SideDecoder { parser, record, .. } = &mut self.streams.directions[from];
            let emitter = &mut self.streams.emitter;
            if emitter.expects_forms()
                && record.framing == Framing::Stream
                && parser.is_plain_between_tokens()
            {
                form_parts::emit_all(bytes, emitter, listener);
                if bytes.is_empty() {
                    return;
                }
            }
            let change = if record.framing != Framing::Stream {
                self.parse_in_record(from, bytes, listener)
            } else if let Some(token) = parser.next(bytes) {
                emitter.emit(token, listener)
            } else {
                None
            };
            let Some(change) = change else {
                continue;
            };
            self.modes.follow(change, &mut self.streams, listener);
            if source == ByteOrigin::Wire && !self.streams.directions[from].is_plain() {
                return;
            }
            // Of a run of negotiations, the last may have a record behind it.
            if bytes.first() != Some(&IAC) {
                self.modes.sniff(bytes, &mut self.streams);
            }
        }
    }

    /// Takes the next token of a direction that is in block mode.
    #[inline(never)]
    fn parse_in_record(
        &mut self,
        from: Side,
        bytes: &mut &[u8],
        listener: &mut impl EventListener,
    ) -> Option<ModeChange> {
        let direction = &self.streams.directions[from];
        let is_data =
            direction.parser.held() == 0 && bytes.first().is_some_and(|&byte| byte != IAC);
        if is_data && direction.record.is_between_records() {
            self.modes
                .begin_record(bytes, from, &mut self.streams, listener);
        }
        let direction = &mut self.streams.directions[from];
        self.modes.set_encoding(direction);
        let length = bytes.len().min(direction.record.token_limit());
        let mut window = &bytes[..length];
        let token = direction.parser.next(&mut window);
        *bytes = &bytes[length - window.len()..];
        let token = token?;
        direction.record.follow(&token);
        if from == Side::Client {
            self.modes
                .code_page
                .follow_record(&token, direction.record.framing);
        }
        self.streams.emitter.emit(token, listener)
    }

    /// Finds out whether `bytes` are encrypted, as has been announced, or takes one of them.
    #[inline(never)]
    fn take_in_doubt(&mut self, from: Side, bytes: &mut &[u8], listener: &mut impl EventListener) {
        let direction = &self.streams.directions[from];
        let judgement = match direction.parser.held() {
            0 => direction.expected.judge(bytes),
            _ => CipherJudgement::Command,
        };
        match judgement {
            CipherJudgement::Plain => self.streams.expect_of_both(Expected::Nothing),
            CipherJudgement::Encrypted => self.streams.leave_encrypted(from, listener),
            CipherJudgement::Command => {
                let mut first = bytes.split_off(..1).unwrap_or_default();
                self.parse(from, &mut first, ByteOrigin::Unwrapped, listener);
            }
        }
    }

    /// Takes `bytes` up to where the state of the compression changes.
    #[inline(never)]
    fn take_compressed(
        &mut self,
        from: Side,
        bytes: &mut &[u8],
        listener: &mut impl EventListener,
    ) {
        let direction = &mut self.streams.directions[from];
        match direction.compression {
            Compression::Inflating(_) => self.inflate(from, bytes, listener),
            Compression::Stored if begins_like_zlib(bytes) => {
                let cause = "this trace holds MCCP1 as it was sent, and a .pcapng export of it can be inflated";
                self.streams
                    .give_up_inflating(from, Rule::CompressionBroken, cause, listener);
            }
            Compression::Stored | Compression::Off => direction.compression = Compression::Off,
            Compression::Broken { is_refused } => {
                let plain_start = plain_start(bytes, from, is_refused);
                let (mut compressed, plain) = bytes.split_at(plain_start.unwrap_or(bytes.len()));
                self.parse(from, &mut compressed, ByteOrigin::Unwrapped, listener);
                *bytes = plain;
                if plain_start.is_some() {
                    let direction = &mut self.streams.directions[from];
                    direction.compression = Compression::Off;
                    direction.parser.resume_parsing();
                }
            }
        }
    }

    /// Takes all of `bytes`, unless compression ends among them.
    fn inflate(&mut self, from: Side, bytes: &mut &[u8], listener: &mut impl EventListener) {
        let mut plain = Vec::new();
        while let Compression::Inflating(inflater) = &mut self.streams.directions[from].compression
        {
            let outcome = inflater.inflate(bytes, &mut plain);
            self.streams.directions[from].inflated_bytes += plain.len() as u64;
            self.parse(from, &mut &plain[..], ByteOrigin::Unwrapped, listener);
            if outcome == Inflated::Ended {
                self.streams.directions[from].compression = Compression::Off;
                if self.compression_ends.len() < COMPRESSION_ENDS {
                    let before = self.head().index;
                    self.compression_ends.push(CompressionEnd { from, before });
                }
            } else if outcome == Inflated::Corrupt {
                let cause = "the MCCP data is not valid zlib";
                self.streams
                    .give_up_inflating(from, Rule::CompressionBroken, cause, listener);
            } else if self.streams.directions[from].has_expanded_too_far() {
                let cause = "MCCP expands the stream past the limit";
                self.streams
                    .give_up_inflating(from, Rule::LimitReached, cause, listener);
            } else if outcome == Inflated::NeedsInput {
                return;
            }
        }
    }

    fn gap(&mut self, from: Side, length: u64, listener: &mut impl EventListener) {
        self.flush(from, listener);
        self.streams
            .emit_unparsed(TokenKind::Gap(length), &[], listener);
        self.streams.emitter.skip(from, length);
        self.missed_bytes = self.missed_bytes.saturating_add(length);
        self.modes.note_gap();
        self.streams.directions[from].parser.note_gap();
        self.streams.directions[from].record.note_gap();
        if self.streams.directions[from].compression.is_inflating() {
            let cause = "MCCP cannot be followed past a gap";
            self.streams
                .give_up_inflating(from, Rule::CompressionBroken, cause, listener);
        }
    }

    /// Input that comes after its answer would be matched with the wrong prompt or field.
    fn unordered(&mut self, from: Side, bytes: &[u8], listener: &mut impl EventListener) {
        if !std::mem::replace(&mut self.has_lost_order, true) {
            let message = faults::of_unordered(from);
            self.streams
                .emitter
                .report(Rule::LimitReached, message, listener);
        }
        if from == Side::Server {
            return self.data(from, bytes, None, listener);
        }
        self.streams.directions[from].wire_bytes += bytes.len() as u64;
        self.streams
            .pass_over(OpaqueContent::Unordered, bytes, listener);
    }

    fn fault(&mut self, fault: StreamFault, listener: &mut impl EventListener) {
        if let StreamFault::Tls(failure) = fault {
            self.streams.is_known_encrypted |= failure.leaves_encrypted();
            self.streams.has_left_tls |= failure == TlsFailure::Ended;
        }
        let (rule, message) = faults::describe(fault, self.head().from);
        self.streams.emitter.report(rule, message, listener);
    }

    /// Gives up waiting for the rest of an event.
    pub fn flush(&mut self, side: Side, listener: &mut impl EventListener) {
        self.streams.flush(side, listener);
    }

    pub fn finish(&mut self, listener: &mut impl EventListener) {
        for side in Side::BOTH {
            self.flush(side, listener);
        }
    }

    pub fn awaits_rest_of_character(&self, side: Side) -> bool {
        self.streams.directions[side]
            .parser
            .awaits_rest_of_character()
    }

    /// As it would be for the next event.
    pub fn head(&self) -> &Head {
        &self.streams.emitter.head
    }

    /// The dialect, with the evidence for it.
    pub fn dialect(&self) -> (Dialect, String) {
        let detector = &self.streams.emitter.detector;
        (detector.dialect(), detector.evidence().into())
    }

    /// Says so if something was shown that a dialect not ruled out would read differently.
    pub fn dialect_doubt(&self) -> Option<Finding> {
        let affected = self.streams.emitter.detector.doubt()?;
        let (dialect, evidence) = self.dialect();
        let message = format_args!(
            "read as {dialect} because {evidence}, but {affected} depends on that; \
             --dialect decides"
        );
        Some(Finding::about_session(
            self.head(),
            Rule::DialectUncertain,
            message,
        ))
    }

    /// TN3270 or TN5250, if the session was ever in block mode.
    pub fn block_mode(&self) -> Option<Protocol> {
        self.modes.block_mode()
    }

    pub fn lu_name(&self) -> Option<&str> {
        self.modes.lu_name()
    }

    pub fn terminal_type(&self) -> Option<&str> {
        self.modes.terminal_type()
    }

    /// How many bytes each side had on the wire.
    pub fn wire_bytes(&self) -> Both<u64> {
        let directions = &self.streams.directions;
        Both::new(
            directions[Side::Client].wire_bytes,
            directions[Side::Server].wire_bytes,
        )
    }

    /// The events of some plain bytes, without any findings.
    pub fn events_in(&mut self, at: Stamp, from: Side, bytes: &[u8]) -> Vec<OwnedEvent> {
        let mut events = Vec::new();
        let urgent = None;
        self.stream(at, from, StreamEvent::Data { bytes, urgent }, &mut events);
        events
    }

    pub fn take_compression_ends(&mut self) -> Vec<CompressionEnd> {
        std::mem::take(&mut self.compression_ends)
    }

    pub fn is_encrypted(&self) -> bool {
        self.streams.is_known_encrypted
    }

    /// Whether the negotiation has said that TLS is to begin.
    pub fn has_announced_tls(&self) -> bool {
        self.streams.has_announced_tls
    }

    /// Whether it has been decrypted, and has stayed in TLS.
    pub fn is_decrypted(&self) -> bool {
        self.streams.is_decrypted && !self.streams.has_left_tls
    }

    pub fn missed_bytes(&self) -> u64 {
        self.missed_bytes
    }

    pub fn footprint(&self) -> usize {
        self.streams
            .directions
            .iter()
            .map(SideDecoder::footprint)
            .sum()
    }
}
