//! Puts together, a byte at a time, the tokens that the parser cannot borrow from its input.
//!
//! Bytes are taken until one completes a token. The token is then handed out, borrowing the
//! assembler's buffers, and must be dropped before the next byte is taken.

use super::codes::{Command, DONT, IAC, LOWEST_COMMAND, SB, SE, TelnetOption, Verb, WILL};
use super::macros::Macros;
use super::text::{self, DataEnd, EncodedRun};
use super::token::{Ending, OpaqueContent, Origin, Token, TokenKind};
use crate::base::encoding::Encoding;
use crate::base::limits;

/// Buffers that one long token has grown past this are given back.
const KEPT_CAPACITY: usize = 16 * 1024;
/// The body of NAWS: a width and a height, of two bytes each.
const NAWS_BODY_BYTES: usize = 4;

/// What has been read of the token.
#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    BetweenTokens,
    /// The start of a character.
    InCharacter,
    AfterIac,
    AfterVerb(Verb),
    AfterSb,
    InBody(Subnegotiation),
    /// An IAC in a subnegotiation's body. The next byte shows what it means.
    AfterIacInBody {
        subnegotiation: Subnegotiation,
        /// Where in `raw` that IAC stands.
        iac_index: usize,
    },
}

#[derive(Clone, Copy, Debug)]
struct Subnegotiation {
    option: TelnetOption,
    has_undoubled_iac: bool,
}

impl Subnegotiation {
    fn ended(self, ending: Ending) -> TokenKind {
        TokenKind::Subnegotiation(self.option, ending)
    }
}

/// Where a token ends, and how the bytes after it are read.
pub struct TokenEnd {
    kind: TokenKind,
    raw_length: usize,
    next_state: State,
}

#[derive(Default)]
pub struct Assembler {
    state: State,
    origin: Origin,
    /// The token's bytes as they were on the wire: a macro byte, and not its replacement.
    raw: Vec<u8>,
    body: Vec<u8>,
    /// How much of `raw` went out with the last token, until that token is dropped.
    handed_out: Option<usize>,
}

impl Assembler {
    /// Whether there is neither a token to finish nor one to drop.
    pub fn is_idle(&self) -> bool {
        self.handed_out.is_none() && self.is_between_tokens()
    }

    pub fn is_between_tokens(&self) -> bool {
        matches!(self.state, State::BetweenTokens)
    }

    pub fn awaits_rest_of_character(&self) -> bool {
        matches!(self.state, State::InCharacter)
    }

    /// How many bytes have been taken in but belong to no token yet.
    pub fn held(&self) -> usize {
        self.raw.len() - self.handed_out.unwrap_or(0)
    }

    /// The end of the token, if `byte` cannot be part of it. Ask this before taking each byte.
    pub fn end_before(&self, byte: u8, macros: &Macros, encoding: Encoding) -> Option<TokenEnd> {
        match self.state {
            State::InCharacter => {
                let longer = [&self.body[..], &[byte]].concat();
                if text::may_be_character(&longer, encoding) && !macros.is_defined(byte) {
                    return None;
                }
                Some(self.end_here(TokenKind::Data(Encoding::Latin1)))
            }
            State::InBody(subnegotiation) => {
                // An IAC may yet be the start of IAC SE.
                if self.body.len() < limits::SUBNEGOTIATION_BYTES || byte == IAC {
                    return None;
                }
                Some(self.end_here(subnegotiation.ended(Ending::Overlong)))
            }
            State::AfterIacInBody {
                subnegotiation,
                iac_index,
            } => {
                let is_other_command = byte >= LOWEST_COMMAND && byte != SE && byte != IAC;
                if !is_other_command {
                    return None;
                }
                // The IAC belongs to that command.
                Some(TokenEnd {
                    kind: subnegotiation.ended(Ending::Unterminated),
                    raw_length: iac_index,
                    next_state: State::AfterIac,
                })
            }
            State::BetweenTokens | State::AfterIac | State::AfterVerb(_) | State::AfterSb => None,
        }
    }

    /// Begins a token with a macro byte. The bytes of its replacement come next.
    pub fn take_macro_byte(&mut self, byte: u8) {
        self.raw.push(byte);
        self.origin = Origin::Macro(byte);
    }

    /// Takes the first run of `data`, which makes a whole token.
    pub fn take_replacement_data(
        &mut self,
        data: impl Iterator<Item = u8>,
        encoding: Encoding,
    ) -> EncodedRun {
        self.body.extend(data);
        let run = text::first_run(&self.body, encoding, DataEnd::Closed);
        self.body.truncate(run.length);
        run
    }

    /// Returns the kind of token that `byte` completes.
    pub fn take_replacement_byte(&mut self, byte: u8, encoding: Encoding) -> Option<TokenKind> {
        self.take(byte, self.raw.len(), encoding)
    }

    /// Returns the kind of token that `byte` completes.
    pub fn take_wire_byte(&mut self, byte: u8, encoding: Encoding) -> Option<TokenKind> {
        let raw_index = self.raw.len();
        self.raw.push(byte);
        self.take(byte, raw_index, encoding)
    }

    /// `raw_index` is how much of `raw` came before `byte`.
    fn take(&mut self, byte: u8, raw_index: usize, encoding: Encoding) -> Option<TokenKind> {
        if let Some(size) = self.undoubled_window_size() {
            self.body = size.to_vec();
            return Some(TokenKind::Subnegotiation(
                TelnetOption::NAWS,
                Ending::Undoubled,
            ));
        }
        match self.state {
            State::BetweenTokens if byte == IAC => self.go_to(State::AfterIac),
            State::BetweenTokens | State::InCharacter => self.take_data(byte, encoding),
            State::AfterIac => match byte {
                // A doubled IAC is data.
                IAC => self.take_data(IAC, encoding),
                SB => self.go_to(State::AfterSb),
                WILL..=DONT => self.go_to(State::AfterVerb(Verb(byte))),
                _ => Some(TokenKind::Command(Command(byte))),
            },
            State::AfterVerb(verb) => Some(TokenKind::Negotiation(verb, TelnetOption(byte))),
            State::AfterSb => self.go_to(State::InBody(Subnegotiation {
                option: TelnetOption(byte),
                has_undoubled_iac: false,
            })),
            State::InBody(subnegotiation) => self.take_in_body(subnegotiation, byte, raw_index),
            State::AfterIacInBody { subnegotiation, .. } => {
                self.take_after_iac_in_body(subnegotiation, byte)
            }
        }
    }

    /// For a byte that completes no token.
    fn go_to(&mut self, state: State) -> Option<TokenKind> {
        self.state = state;
        None
    }

    fn take_data(&mut self, byte: u8, encoding: Encoding) -> Option<TokenKind> {
        self.body.push(byte);
        let run = text::first_run(&self.body, encoding, DataEnd::Open);
        if run.length == 0 {
            return self.go_to(State::InCharacter);
        }
        Some(TokenKind::Data(run.encoding))
    }

    fn take_in_body(
        &mut self,
        subnegotiation: Subnegotiation,
        byte: u8,
        raw_index: usize,
    ) -> Option<TokenKind> {
        // IAC SB IAC SE has no option at all.
        if byte == SE && subnegotiation.option == TelnetOption(IAC) && self.body.is_empty() {
            return Some(self.give_up_command());
        }
        if byte == SE && subnegotiation.option == TelnetOption::MCCP1 && self.body == [WILL] {
            return Some(subnegotiation.ended(Ending::Bare));
        }
        if byte == IAC {
            return self.go_to(State::AfterIacInBody {
                subnegotiation,
                iac_index: raw_index,
            });
        }
        self.add_to_body(subnegotiation, byte)
    }

    fn take_after_iac_in_body(
        &mut self,
        mut subnegotiation: Subnegotiation,
        byte: u8,
    ) -> Option<TokenKind> {
        match byte {
            SE if subnegotiation.has_undoubled_iac => Some(subnegotiation.ended(Ending::Undoubled)),
            SE => Some(subnegotiation.ended(Ending::Proper)),
            IAC => self.add_to_body(subnegotiation, IAC),
            // Not a command, or `end_before` would have said so: the sender did not double a 255.
            _ => {
                subnegotiation.has_undoubled_iac = true;
                self.body.push(IAC);
                self.add_to_body(subnegotiation, byte)
            }
        }
    }

    fn add_to_body(&mut self, subnegotiation: Subnegotiation, byte: u8) -> Option<TokenKind> {
        self.body.push(byte);
        if self.body.len() > limits::SUBNEGOTIATION_BYTES {
            return Some(subnegotiation.ended(Ending::Overlong));
        }
        self.go_to(State::InBody(subnegotiation))
    }

    /// The body of a NAWS that `raw` holds whole, if the rules would misread it for want of a
    /// doubled 255. Its fixed length shows what was meant.
    fn undoubled_window_size(&self) -> Option<[u8; NAWS_BODY_BYTES]> {
        let (subnegotiation, is_misread) = match self.state {
            // A 255 at the end pairs off with the IAC of IAC SE, and so swallows the SE.
            State::InBody(subnegotiation) => (subnegotiation, true),
            // Two in a row are taken for one.
            State::AfterIacInBody { subnegotiation, .. } => {
                (subnegotiation, self.body.len() != NAWS_BODY_BYTES)
            }
            _ => return None,
        };
        if subnegotiation.option != TelnetOption::NAWS || !is_misread {
            return None;
        }
        match self.raw[..] {
            [IAC, SB, _, ref size @ .., IAC, SE] if size.contains(&IAC) => size.try_into().ok(),
            _ => None,
        }
    }

    /// Keeps the bytes of a command that cannot be read.
    fn give_up_command(&mut self) -> TokenKind {
        self.body.clone_from(&self.raw);
        TokenKind::Opaque(OpaqueContent::Unfinished)
    }

    /// Hands out what there is of the token.
    pub fn flush(&mut self) -> Option<Token<'_>> {
        let kind = match self.state {
            State::BetweenTokens => return None,
            State::InCharacter => TokenKind::Data(Encoding::Latin1),
            State::AfterIac | State::AfterVerb(_) | State::AfterSb => self.give_up_command(),
            State::InBody(subnegotiation) | State::AfterIacInBody { subnegotiation, .. } => {
                subnegotiation.ended(Ending::Cut)
            }
        };
        Some(self.hand_out(kind))
    }

    /// Hands out all that has been taken, as a token of this kind.
    pub fn hand_out(&mut self, kind: TokenKind) -> Token<'_> {
        self.hand_out_up_to(self.end_here(kind))
    }

    pub fn hand_out_up_to(&mut self, end: TokenEnd) -> Token<'_> {
        self.state = end.next_state;
        self.handed_out = Some(end.raw_length);
        Token {
            kind: end.kind,
            origin: self.origin,
            raw: &self.raw[..end.raw_length],
            body: &self.body,
        }
    }

    fn end_here(&self, kind: TokenKind) -> TokenEnd {
        TokenEnd {
            kind,
            raw_length: self.raw.len(),
            next_state: State::BetweenTokens,
        }
    }

    /// Makes way for the next token, if one has been handed out.
    pub fn drop_last_token(&mut self, next_origin: Origin) {
        let Some(length) = self.handed_out.take() else {
            return;
        };
        self.raw.drain(..length);
        self.body.clear();
        self.origin = next_origin;
        if self.body.capacity() > KEPT_CAPACITY {
            self.body.shrink_to_fit();
            self.raw.shrink_to_fit();
        }
    }
}
