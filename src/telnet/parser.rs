//! One direction's stream, as tokens. Whole tokens are borrowed from the input; only split ones are copied.

use super::codes::{Command, IAC, SB, SE, TelnetOption, Verb};
use super::macros::Macros;
use super::text;
use super::token::{Content, Ending, Kind, Origin, Token};
use crate::base::encoding::Encoding;
use crate::base::limits;

/// Keeps a data event well within the limit on a trace's line.
const RUN_BYTES: usize = 16 * 1024;
const LOWEST_COMMAND: u8 = 236;
/// IAC SB NAWS, four bytes, IAC SE.
const NAWS_BYTES: usize = 9;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    /// Inside a UTF-8 character.
    Character,
    Iac,
    Verb(Verb),
    Option,
    Parameters(TelnetOption),
    ParametersIac(TelnetOption),
}

#[derive(Default)]
pub struct Parser {
    /// `Utf8` falls back to Latin-1 wherever the data is not valid.
    pub encoding: Encoding,
    pub macros: Macros,
    /// Once set, the rest of the stream is not parsed.
    pub opaque: Option<Content>,
    /// Set where the stream resumes at an unknown point, which may be inside a subnegotiation.
    pub is_adrift: bool,
    state: State,
    raw: Vec<u8>,
    body: Vec<u8>,
    /// How much of `raw` went out with the last token, if that token was borrowed from here.
    handed_out: Option<usize>,
    origin: Origin,
    is_undoubled: bool,
    /// Where in `raw` the latest IAC inside a subnegotiation stands.
    iac_at: usize,
    /// What is left of the macro being expanded, last byte first.
    replacement: Vec<u8>,
    macro_byte: u8,
}

impl Parser {
    /// Takes the next token from the front of `input`, if it is there whole and plain. Nearly all are.
    #[inline(always)]
    pub fn next_whole<'a>(&mut self, input: &mut &'a [u8]) -> Option<Token<'a>> {
        if self.handed_out.is_some() || self.state != State::Ground || input.is_empty() {
            return None;
        }
        let token = self.whole_token(input)?;
        *input = &input[token.raw.len()..];
        Some(token)
    }

    /// Whether `next` could give a token without further input.
    #[inline]
    pub fn is_expanding(&self) -> bool {
        !self.replacement.is_empty()
    }

    /// Takes the next token from the front of `input`. `None` means that all of it has been used.
    pub fn next<'s, 'a: 's>(&'s mut self, input: &mut &'a [u8]) -> Option<Token<'s>> {
        self.reclaim();
        if !self.is_expanding()
            && let Some(token) = self.next_whole(input)
        {
            return Some(token);
        }
        self.next_bytewise(input)
    }

    /// Gives up waiting for the rest of a token.
    pub fn flush(&mut self) -> Option<Token<'_>> {
        self.reclaim();
        let kind = match self.state {
            State::Ground => return None,
            State::Character => Kind::Data(Encoding::Latin1),
            State::Parameters(option) | State::ParametersIac(option) => {
                Kind::Subnegotiation(option, Ending::Cut)
            }
            State::Iac | State::Verb(_) | State::Option => {
                self.body.clone_from(&self.raw);
                Kind::Opaque(Content::Unfinished)
            }
        };
        Some(self.hand_out(kind, self.raw.len()))
    }

    pub fn awaits_rest_of_character(&self) -> bool {
        self.state == State::Character
    }

    /// How many bytes have been taken in but belong to no token yet.
    pub fn held(&self) -> usize {
        self.raw.len() - self.handed_out.unwrap_or(0)
    }

    #[inline(always)]
    fn whole_token<'a>(&mut self, input: &'a [u8]) -> Option<Token<'a>> {
        let token = |kind, length, body| {
            Some(Token {
                kind,
                origin: Origin::Wire,
                raw: &input[..length],
                body,
            })
        };
        if (self.opaque.is_some() || self.is_adrift)
            && let Some((content, length)) = self.unreadable(input)
        {
            return token(Kind::Opaque(content), length, &input[..length]);
        }
        match *input {
            [IAC, SB, option, ref rest @ ..] => {
                let end = rest
                    .iter()
                    .take(limits::SUBNEGOTIATION_BYTES / 2)
                    .position(|&byte| byte == IAC)?;
                (rest.get(end + 1) == Some(&SE)).then_some(())?;
                token(
                    Kind::Subnegotiation(TelnetOption(option), Ending::Proper),
                    end + 5,
                    &rest[..end],
                )
            }
            [IAC, verb @ 251..=254, option, ..] => {
                token(Kind::Negotiation(Verb(verb), TelnetOption(option)), 3, &[])
            }
            [IAC, code @ ..SB, ..] => token(Kind::Command(Command(code)), 2, &[]),
            [IAC, ..] => None,
            // A keystroke, or its echo.
            [0..0x80] if self.encoding != Encoding::Ebcdic && !self.macros.is_defined(input[0]) => {
                token(Kind::Data(Encoding::Utf8), 1, input)
            }
            _ => {
                let window = &input[..input.len().min(RUN_BYTES)];
                let end = self.macros.find_special(window);
                let data = &window[..end.unwrap_or(window.len())];
                let (length, encoding) = text::first_run(data, self.encoding, end.is_none());
                (length > 0).then_some(())?;
                token(Kind::Data(encoding), length, &input[..length])
            }
        }
    }

    #[cold]
    fn unreadable(&mut self, input: &[u8]) -> Option<(Content, usize)> {
        if let Some(content) = self.opaque {
            return Some((content, input.len().min(RUN_BYTES)));
        }
        self.is_adrift = false;
        let iac = memchr::memchr(IAC, &input[..input.len().min(RUN_BYTES)])?;
        (input.get(iac + 1) == Some(&SE)).then_some((Content::Unfinished, iac + 2))
    }

    #[inline(never)]
    fn next_bytewise(&mut self, input: &mut &[u8]) -> Option<Token<'_>> {
        loop {
            let replaced = self.replacement.last().copied();
            let byte = replaced.or(input.first().copied())?;
            if let Some((kind, length, next)) = self.ends_before(byte) {
                self.hand_out(kind, length);
                self.state = next;
                return Some(self.token(kind, length));
            }
            if self.state == State::Ground {
                self.origin = if replaced.is_some() {
                    Origin::Macro(self.macro_byte)
                } else {
                    Origin::Wire
                };
            }
            if byte == IAC {
                self.iac_at = self.raw.len();
            }
            if replaced.is_some() {
                self.replacement.pop();
            } else {
                self.raw.push(byte);
                *input = &input[1..];
                if self.state == State::Ground && self.macros.expand(byte, &mut self.replacement) {
                    (self.macro_byte, self.origin) = (byte, Origin::Macro(byte));
                    if self.replacement.is_empty() {
                        return Some(self.hand_out(Kind::Data(Encoding::Utf8), self.raw.len()));
                    }
                    continue;
                }
            }
            if let Some(kind) = self.take(byte, replaced.is_some()) {
                return Some(self.hand_out(kind, self.raw.len()));
            }
        }
    }

    /// The token that `byte` shows to be over, the length of its raw bytes, and the state in which `byte` is then read.
    fn ends_before(&self, byte: u8) -> Option<(Kind, usize, State)> {
        match self.state {
            State::Character => {
                let longer = [&self.body[..], &[byte]].concat();
                let fits = text::is_partial(&longer) || str::from_utf8(&longer).is_ok();
                (!fits || self.macros.is_defined(byte)).then_some((
                    Kind::Data(Encoding::Latin1),
                    self.raw.len(),
                    State::Ground,
                ))
            }
            State::ParametersIac(option) if byte >= LOWEST_COMMAND && byte != SE && byte != IAC => {
                Some((
                    Kind::Subnegotiation(option, Ending::Unterminated),
                    self.iac_at,
                    State::Iac,
                ))
            }
            State::Parameters(option)
                if self.body.len() >= limits::SUBNEGOTIATION_BYTES && byte != IAC =>
            {
                Some((
                    Kind::Subnegotiation(option, Ending::Overlong),
                    self.raw.len(),
                    State::Ground,
                ))
            }
            _ => None,
        }
    }

    /// Returns the token that `byte` completes.
    fn take(&mut self, byte: u8, is_replaced: bool) -> Option<Kind> {
        if let State::Parameters(TelnetOption::NAWS) | State::ParametersIac(TelnetOption::NAWS) =
            self.state
            && let Ok([IAC, SB, _, size @ .., IAC, SE]) =
                <[u8; NAWS_BYTES]>::try_from(&self.raw[..])
            && size.contains(&IAC)
            && (self.state == State::Parameters(TelnetOption::NAWS)
                || self.body.len() != size.len())
        {
            // Read by the rules, an undoubled 255 at the end would swallow the SE.
            self.body = size.to_vec();
            return Some(Kind::Subnegotiation(TelnetOption::NAWS, Ending::Undoubled));
        }
        self.state = match (self.state, byte) {
            (State::Ground, IAC) => State::Iac,
            (State::Ground, _) if is_replaced => return Some(self.replaced_data(byte)),
            (State::Ground | State::Character, _) => {
                self.body.push(byte);
                let (length, encoding) = text::first_run(&self.body, self.encoding, true);
                if length > 0 {
                    return Some(Kind::Data(encoding));
                }
                State::Character
            }
            (State::Iac, IAC) => {
                self.body.push(IAC);
                return Some(Kind::Data(
                    text::first_run(&self.body, self.encoding, false).1,
                ));
            }
            (State::Iac, SB) => State::Option,
            (State::Iac, 251..=254) => State::Verb(Verb(byte)),
            (State::Iac, _) => return Some(Kind::Command(Command(byte))),
            (State::Verb(verb), _) => return Some(Kind::Negotiation(verb, TelnetOption(byte))),
            (State::Option, _) => State::Parameters(TelnetOption(byte)),
            // IAC SB IAC SE has no option at all.
            (State::Parameters(TelnetOption(IAC)), SE) if self.body.is_empty() => {
                self.body.clone_from(&self.raw);
                return Some(Kind::Opaque(Content::Unfinished));
            }
            (State::Parameters(option), IAC) => State::ParametersIac(option),
            (State::ParametersIac(option), SE) => {
                return Some(Kind::Subnegotiation(
                    option,
                    if self.is_undoubled {
                        Ending::Undoubled
                    } else {
                        Ending::Proper
                    },
                ));
            }
            (State::Parameters(option) | State::ParametersIac(option), _) => {
                if self.state == State::ParametersIac(option) && byte != IAC {
                    self.is_undoubled = true;
                    self.body.push(IAC);
                }
                self.body.push(byte);
                if self.body.len() > limits::SUBNEGOTIATION_BYTES {
                    return Some(Kind::Subnegotiation(option, Ending::Overlong));
                }
                State::Parameters(option)
            }
        };
        None
    }

    fn replaced_data(&mut self, first: u8) -> Kind {
        self.body.push(first);
        self.body.extend(
            self.replacement
                .iter()
                .rev()
                .take_while(|&&byte| byte != IAC),
        );
        let (length, encoding) = text::first_run(&self.body, self.encoding, false);
        self.body.truncate(length);
        self.replacement
            .truncate(self.replacement.len() + 1 - length);
        Kind::Data(encoding)
    }

    fn hand_out(&mut self, kind: Kind, length: usize) -> Token<'_> {
        (self.state, self.handed_out) = (State::Ground, Some(length));
        self.token(kind, length)
    }

    fn token(&self, kind: Kind, length: usize) -> Token<'_> {
        Token {
            kind,
            origin: self.origin,
            raw: &self.raw[..length],
            body: &self.body,
        }
    }

    fn reclaim(&mut self) {
        let Some(length) = self.handed_out.take() else {
            return;
        };
        self.raw.drain(..length);
        self.body.clear();
        self.is_undoubled = false;
        self.origin = if self.replacement.is_empty() {
            Origin::Wire
        } else {
            Origin::Macro(self.macro_byte)
        };
        if self.body.capacity() > RUN_BYTES {
            self.body.shrink_to_fit();
            self.raw.shrink_to_fit();
        }
    }
}
