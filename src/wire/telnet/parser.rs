//! Cuts one direction's stream into tokens (RFC 854, RFC 855).
//!
//! | Bytes                               | Token          |
//! |-------------------------------------|----------------|
//! | any but IAC                         | data           |
//! | IAC IAC                             | data: one 255  |
//! | IAC, a verb, an option              | negotiation    |
//! | IAC SB, an option, its body, IAC SE | subnegotiation |
//! | IAC and any other byte              | command        |
//!
//! There are two ways through. Nearly every token, a keystroke for one, lies whole in the input and
//! needs no change: `whole_token` finds it, and it is borrowed from the input. The others are split
//! between two inputs, come from a macro, hold a doubled IAC or are malformed: `next_bytewise`
//! gives their bytes to the [`Assembler`], which copies them. While `is_plain_between_tokens` holds,
//! a caller may also take whole tokens off the input by itself.

use super::assembler::Assembler;
use super::codes::{Command, DONT, IAC, SB, SE, TelnetOption, Verb, WILL};
use super::macros::{Expansion, Macros};
use super::text::{self, DataEnd};
use super::token::{Ending, OpaqueContent, Token, TokenKind};
use crate::base::encoding::Encoding;
use crate::base::{ascii, limits};

/// The most data in one token. Keeps a data event well within the limit on a trace's line.
const RUN_BYTES: usize = 16 * 1024;
/// A longer body is left to the assembler, which applies the limit on its length.
const BORROWED_BODY_BYTES: usize = limits::SUBNEGOTIATION_BYTES / 2;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Parsing,
    /// The stream resumes at an unknown point, which may be inside a subnegotiation.
    Resuming,
    /// The rest of the stream is not parsed.
    Stopped(OpaqueContent),
}

#[derive(Default)]
pub struct Parser {
    /// `Utf8` falls back to Latin-1 wherever the data is not valid.
    pub encoding: Encoding,
    pub macros: Macros,
    mode: Mode,
    assembler: Assembler,
    /// Read before any more of the input.
    expansion: Expansion,
}

impl Parser {
    /// Takes the next token from the front of `input`. `None` means that all of it has been used.
    pub fn next<'s, 'a: 's>(&'s mut self, input: &mut &'a [u8]) -> Option<Token<'s>> {
        self.assembler.drop_last_token(self.expansion.origin());
        let is_between_tokens = self.assembler.is_idle() && !self.is_expanding();
        if is_between_tokens
            && !input.is_empty()
            && let Some(token) = self.whole_token(input)
        {
            *input = &input[token.raw.len()..];
            return Some(token);
        }
        self.next_bytewise(input)
    }

    /// Gives up waiting for the rest of a token.
    pub fn flush(&mut self) -> Option<Token<'_>> {
        self.assembler.drop_last_token(self.expansion.origin());
        self.assembler.flush()
    }

    /// Whether `next` could give a token without further input.
    pub fn is_expanding(&self) -> bool {
        !self.expansion.is_empty()
    }

    /// Whether the next byte starts a token, and ASCII stands for itself.
    pub fn is_plain_between_tokens(&self) -> bool {
        self.mode == Mode::Parsing
            && self.assembler.is_idle()
            && !self.is_expanding()
            && !self.encoding.is_ebcdic()
            && !self.macros.is_active()
    }

    pub fn awaits_rest_of_character(&self) -> bool {
        self.assembler.awaits_rest_of_character()
    }

    /// How many bytes have been taken in but belong to no token yet.
    pub fn held(&self) -> usize {
        self.assembler.held()
    }

    /// The rest of the stream holds this, and cannot be parsed.
    pub fn stop_parsing(&mut self, content: OpaqueContent) {
        self.mode = Mode::Stopped(content);
    }

    /// The next input is Telnet again.
    pub fn resume_parsing(&mut self) {
        self.mode = Mode::Parsing;
    }

    /// Bytes before the next input were not captured.
    pub fn note_gap(&mut self) {
        if self.mode == Mode::Parsing {
            self.mode = Mode::Resuming;
        }
    }

    /// The token at the front of `input`, if it can be borrowed from there.
    #[inline(always)]
    fn whole_token<'a>(&mut self, input: &'a [u8]) -> Option<Token<'a>> {
        if self.mode != Mode::Parsing
            && let Some((content, length)) = self.unreadable(input)
        {
            let bytes = &input[..length];
            return Some(Token::of_wire(TokenKind::Opaque(content), bytes, bytes));
        }
        match *input {
            // Compressed bytes follow at once, and may hold an IAC SE.
            [IAC, SB, option, WILL, SE, ..] if TelnetOption(option) == TelnetOption::MCCP1 => None,
            [IAC, SB, option, ref rest @ ..] => {
                let searched = &rest[..rest.len().min(BORROWED_BODY_BYTES)];
                let body_length = searched.iter().position(|&byte| byte == IAC)?;
                if rest.get(body_length + 1) != Some(&SE) {
                    return None;
                }
                let kind = TokenKind::Subnegotiation(TelnetOption(option), Ending::Proper);
                let length = [IAC, SB, option].len() + body_length + [IAC, SE].len();
                Some(Token::of_wire(kind, &input[..length], &rest[..body_length]))
            }
            [IAC, verb @ WILL..=DONT, option, ..] => {
                let kind = TokenKind::Negotiation(Verb(verb), TelnetOption(option));
                Some(Token::of_wire(kind, &input[..3], &[]))
            }
            [IAC, code @ ..SB, ..] => {
                let kind = TokenKind::Command(Command(code));
                Some(Token::of_wire(kind, &input[..2], &[]))
            }
            // A doubled IAC, or a command whose rest is still to come.
            [IAC, ..] => None,
            _ => {
                let window = &input[..input.len().min(RUN_BYTES)];
                let (data, end) = match self.macros.find_special(window) {
                    Some(index) => (&window[..index], DataEnd::Closed),
                    None => (window, DataEnd::Open),
                };
                let run = text::first_run(data, self.encoding, end);
                if run.length == 0 {
                    // The input starts with a macro byte, or is only part of a character.
                    return None;
                }
                let bytes = &input[..run.length];
                Some(Token::of_wire(TokenKind::Data(run.encoding), bytes, bytes))
            }
        }
    }

    /// What the front of `input` holds and how long that is, if it cannot be parsed.
    #[cold]
    fn unreadable(&mut self, input: &[u8]) -> Option<(OpaqueContent, usize)> {
        let window = &input[..input.len().min(RUN_BYTES)];
        if let Mode::Stopped(content) = self.mode {
            return Some((content, window.len()));
        }
        // If the first command is an SE, the stream has resumed inside a subnegotiation.
        self.mode = Mode::Parsing;
        let first_iac = memchr::memchr(IAC, window)?;
        if input.get(first_iac + 1) != Some(&SE) {
            return None;
        }
        Some((OpaqueContent::Unfinished, first_iac + [IAC, SE].len()))
    }

    /// Gives bytes to the assembler until it has a token, or none are left.
    #[inline(never)]
    fn next_bytewise(&mut self, input: &mut &[u8]) -> Option<Token<'_>> {
        loop {
            let byte = match self.expansion.bytes().next() {
                Some(byte) => byte,
                None => *input.first()?,
            };
            if let Some(end) = self.assembler.end_before(byte, &self.macros, self.encoding) {
                // The byte stays where it is, for the next token.
                return Some(self.assembler.hand_out_up_to(end));
            }
            let completed = if self.is_expanding() {
                self.take_from_expansion(byte)
            } else {
                *input = &input[1..];
                self.take_from_wire(byte)
            };
            if let Some(kind) = completed {
                return Some(self.assembler.hand_out(kind));
            }
        }
    }

    /// Returns the kind of token that `byte` completes.
    fn take_from_wire(&mut self, byte: u8) -> Option<TokenKind> {
        // Inside a command, a macro byte stands for itself.
        let is_macro = self.assembler.is_between_tokens() && self.macros.is_defined(byte);
        if !is_macro {
            return self.assembler.take_wire_byte(byte, self.encoding);
        }
        self.macros.expand(byte, &mut self.expansion);
        self.assembler.take_macro_byte(byte);
        if self.expansion.is_empty() {
            // The macro stands for nothing, but its byte must still belong to a token.
            return Some(TokenKind::Data(Encoding::Utf8));
        }
        None
    }

    /// Returns the kind of token that `byte` completes. A replacement is never expanded again.
    fn take_from_expansion(&mut self, byte: u8) -> Option<TokenKind> {
        if self.assembler.is_between_tokens() && byte != IAC {
            let data = self.expansion.bytes().take_while(|&byte| byte != IAC);
            let run = self.assembler.take_replacement_data(data, self.encoding);
            self.expansion.advance(run.length);
            return Some(TokenKind::Data(run.encoding));
        }
        self.expansion.advance(1);
        self.assembler.take_replacement_byte(byte, self.encoding)
    }
}

/// The plain text at the front of `input`, if a command ends it, as the next subcommand does in a
/// form.
#[inline(always)]
pub fn text_before_command(input: &[u8]) -> Option<&[u8]> {
    let window = &input[..input.len().min(RUN_BYTES)];
    let (text, rest) = window.split_at(ascii::plain_length(window));
    (rest.first() == Some(&IAC) && !text.is_empty()).then_some(text)
}
