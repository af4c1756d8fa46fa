//! The state of a session's two streams: their parsers, their compression, and their lengths.

use super::compression::Compression;
use super::emitter::{Emitter, EventListener};
use super::encryption::{Announcement, Expected};
use super::record_place::RecordPlace;
use crate::base::{Both, Side, limits};
use crate::check::Rule;
use crate::wire::telnet::{Inflater, OpaqueContent, Parser, Token, TokenKind};

#[derive(Default)]
pub struct SideDecoder {
    pub parser: Parser,
    pub compression: Compression,
    pub expected: Expected,
    pub record: RecordPlace,
    pub wire_bytes: u64,
    pub inflated_bytes: u64,
}

impl SideDecoder {
    pub fn has_expanded_too_far(&self) -> bool {
        let allowed = limits::EXPANSION_BYTES + limits::EXPANSION_RATIO * self.wire_bytes;
        self.inflated_bytes + self.parser.macros.expanded > allowed
    }

    /// Whether its next bytes go to the parser as they are.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        matches!(self.compression, Compression::Off) && self.expected == Expected::Nothing
    }

    pub fn leave_compressed(&mut self) {
        if !matches!(self.compression, Compression::Broken { .. }) {
            self.compression = Compression::Broken { is_refused: false };
        }
        self.parser.stop_parsing(OpaqueContent::Compressed);
    }

    pub fn footprint(&self) -> usize {
        // The parser holds an unfinished token twice, as raw bytes and as its body.
        let held = 2 * self.parser.held();
        if self.compression.is_inflating() {
            held + Inflater::FOOTPRINT
        } else {
            held
        }
    }
}

pub struct Streams {
    pub directions: Both<SideDecoder>,
    pub emitter: Emitter,
    /// Whether there has been a finding that says so.
    pub is_known_encrypted: bool,
    pub is_decrypted: bool,
    /// Whether plain bytes have followed the close of TLS.
    pub has_left_tls: bool,
    pub has_announced_tls: bool,
}

impl Streams {
    /// Whether the capture has shown only one direction so far.
    pub fn is_one_sided(&self) -> bool {
        self.directions
            .iter()
            .any(|direction| direction.wire_bytes == 0)
    }

    /// Says whose tokens come next. They have that side's framing.
    pub fn set_sender(&mut self, side: Side) {
        self.emitter.head.from = side;
        self.emitter.head.framing = self.directions[side].record.framing;
    }

    /// Gives up waiting for the rest of a token.
    pub fn flush(&mut self, side: Side, listener: &mut impl EventListener) {
        self.set_sender(side);
        if let Some(token) = self.directions[side].parser.flush() {
            self.emitter.emit(token, listener);
        }
    }

    pub fn emit_unparsed(
        &mut self,
        kind: TokenKind,
        bytes: &[u8],
        listener: &mut impl EventListener,
    ) {
        self.emitter
            .emit(Token::of_wire(kind, bytes, bytes), listener);
    }

    /// Keeps the sender's bytes without reading them. What follows may begin within a command.
    pub fn pass_over(
        &mut self,
        content: OpaqueContent,
        bytes: &[u8],
        listener: &mut impl EventListener,
    ) {
        let from = self.emitter.head.from;
        self.flush(from, listener);
        self.emit_unparsed(TokenKind::Opaque(content), bytes, listener);
        self.directions[from].parser.note_gap();
        self.directions[from].record.note_gap();
    }

    pub fn announce(&mut self, announcement: Announcement, listener: &mut impl EventListener) {
        let from = self.emitter.head.from;
        match announcement {
            Announcement::Encrypt => {
                self.directions[from]
                    .parser
                    .stop_parsing(OpaqueContent::Encrypted);
                self.is_known_encrypted = true;
                let message = format_args!("after ENCRYPT, what the {from} sends is encrypted");
                self.emitter.report(Rule::Encrypted, message, listener);
            }
            Announcement::TlsFollows => {
                self.has_announced_tls = true;
                self.directions[from].expected = Expected::Tls;
            }
            Announcement::TlsAccepted => {
                self.has_announced_tls = true;
                self.expect_of_both(Expected::Tls);
            }
            Announcement::AfterExchange => self.expect_of_both(Expected::Ciphertext),
            Announcement::Withdrawn => self.expect_of_both(Expected::Nothing),
        }
    }

    pub fn expect_of_both(&mut self, expected: Expected) {
        for direction in self.directions.iter_mut() {
            direction.expected = expected;
        }
    }

    /// The rest of the side's stream is encrypted.
    pub fn leave_encrypted(&mut self, side: Side, listener: &mut impl EventListener) {
        self.flush(side, listener);
        let direction = &mut self.directions[side];
        direction.parser.stop_parsing(OpaqueContent::Encrypted);
        let message = std::mem::take(&mut direction.expected).message();
        if !std::mem::replace(&mut self.is_known_encrypted, true) {
            self.emitter.report(Rule::Encrypted, message, listener);
        }
    }

    pub fn give_up_inflating(
        &mut self,
        side: Side,
        rule: Rule,
        cause: &str,
        listener: &mut impl EventListener,
    ) {
        self.flush(side, listener);
        let direction = &mut self.directions[side];
        direction.leave_compressed();
        let message =
            format_args!("{cause}; the {side}'s stream is left compressed until MCCP ends");
        self.emitter.report(rule, message, listener);
    }
}
