//! The options after which a stream is encrypted, and whether the bytes that follow them are.
//!
//! They are not if `net` has decrypted them, or if the trace or the recording was made from that.

use crate::base::Both;
use crate::event::Event;
use crate::wire::telnet::parameters::{Authentication, Encrypt, EncryptCommand, Layout, StartTls};
use crate::wire::telnet::{DONT, IAC, SB, TelnetOption, TokenKind, WILL};

/// What a subnegotiation says of the bytes after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Announcement {
    /// Its sender's are encrypted from here (RFC 2946).
    Encrypt,
    /// Its sender's are TLS.
    TlsFollows,
    /// Both sides' are TLS.
    TlsAccepted,
    /// Both sides' are encrypted once an exchange is over, whose end only its mechanism knows.
    AfterExchange,
    /// An exchange has failed.
    Withdrawn,
}

impl Announcement {
    pub fn of(option: TelnetOption, body: &[u8]) -> Option<Announcement> {
        match option {
            TelnetOption::START_TLS => match StartTls::parse(body)? {
                StartTls::Follows => Some(Announcement::TlsFollows),
            },
            TelnetOption::ENCRYPT => {
                let is_start = Encrypt::parse(body)?.command == EncryptCommand::START;
                is_start.then_some(Announcement::Encrypt)
            }
            TelnetOption::AUTHENTICATION => match Authentication::parse(body)? {
                Authentication::Reply(reply) if reply.accepts_tls() => {
                    Some(Announcement::TlsAccepted)
                }
                Authentication::Reply(reply) if reply.is_rejection() => {
                    Some(Announcement::Withdrawn)
                }
                Authentication::Is(exchange) | Authentication::Reply(exchange) => {
                    if exchange.encrypts_afterwards() {
                        Some(Announcement::AfterExchange)
                    } else {
                        Some(Announcement::Withdrawn)
                    }
                }
                Authentication::Send { .. } | Authentication::Name { .. } => None,
            },
            _ => None,
        }
    }
}

/// Follows a session's events to the one after which both sides begin TLS.
#[derive(Default)]
pub struct TlsAgreement {
    has_announced: Both<bool>,
}

impl TlsAgreement {
    pub fn is_reached_by(&mut self, event: &Event<'_>) -> bool {
        let TokenKind::Subnegotiation(option, _) = event.token.kind else {
            return false;
        };
        let from = event.head.from;
        match Announcement::of(option, event.token.body) {
            Some(Announcement::TlsAccepted) => true,
            Some(Announcement::TlsFollows) => {
                self.has_announced[from] = true;
                self.has_announced[from.peer()]
            }
            _ => false,
        }
    }
}

/// What a side's next bytes may be, in place of Telnet.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Expected {
    #[default]
    Nothing,
    Tls,
    Ciphertext,
}

impl Expected {
    /// For bytes that begin where a token could.
    pub fn judge(self, bytes: &[u8]) -> CipherJudgement {
        /// Fewer random bytes may well all be printable.
        const SHORTEST_TEXT: usize = 6;
        const ESCAPE: u8 = 0x1b;
        let is_command = matches!(bytes, [IAC] | [IAC, SB | WILL..=DONT, ..]);
        let is_text = |byte: &u8| matches!(*byte, b' '..=b'~' | b'\r' | b'\n' | ESCAPE);
        let begins_with_text = bytes.iter().take(SHORTEST_TEXT).all(is_text);
        match self {
            Expected::Nothing => CipherJudgement::Plain,
            Expected::Tls if is_command || begins_with_text => CipherJudgement::Plain,
            Expected::Ciphertext if is_command => CipherJudgement::Command,
            Expected::Ciphertext if begins_with_text && bytes.len() >= SHORTEST_TEXT => {
                CipherJudgement::Plain
            }
            Expected::Tls | Expected::Ciphertext => CipherJudgement::Encrypted,
        }
    }

    /// The message for the first encrypted bytes.
    pub fn message(self) -> &'static str {
        match self {
            Expected::Ciphertext => {
                "the session is encrypted after its authentication (ENCRYPT_AFTER_EXCHANGE), \
                 which is not TLS, so --keylog cannot open it"
            }
            Expected::Tls | Expected::Nothing => {
                "the session is encrypted from here; --keylog FILE opens TLS whose handshake was captured"
            }
        }
    }
}

pub enum CipherJudgement {
    Plain,
    /// It may be part of the exchange, so the question stays open.
    Command,
    Encrypted,
}
