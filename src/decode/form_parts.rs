//! The four kinds of event that nearly all of a DET form and of its response is made of.
//!
//! A form has an event for every ten bytes or so. These are found by their exact bytes, and each
//! kind is handed on from a place of its own, so that the compiler leaves out of the later stages
//! every test that does not bear on it. The events are those that the parser would give.
//! Without this way, `decode` runs 30% more instructions on forms, and `screens --last` 40%.
//!
//! | A stage is cut short | If |
//! |---|---|
//! | parsing | `Parser::is_plain_between_tokens`, and the stream has no records |
//! | finding the dialect, urgent bytes and macros | `Emitter::expects_forms` |
//! | marking secrets | `Marker::try_pass_form_part` |
//! | choosing the terminal | DET is live: `Conversation::takes_form_parts` |

use super::emitter::{Emitter, EventListener};
use crate::base::encoding::Encoding;
use crate::event::FormPart;
use crate::wire::det::{Op, Subcommand, late_code};
use crate::wire::telnet::{
    Ending, IAC, SB, SE, TelnetOption, Token, TokenKind, text_before_command,
};

const DET: u8 = TelnetOption::DET.0;
const MOVE: u8 = late_code::MOVE_CURSOR;
const FORMAT: u8 = late_code::FORMAT_DATA;
const SEPARATOR: u8 = late_code::FIELD_SEPARATOR;
const SUBCOMMAND: TokenKind = TokenKind::Subnegotiation(TelnetOption::DET, Ending::Proper);
/// A byte that need not be doubled is at most this.
const MAX: u8 = IAC - 1;

/// Emits such events from the front of `bytes`, up to the first of another kind.
#[inline(never)]
pub fn emit_all(bytes: &mut &[u8], emitter: &mut Emitter, listener: &mut impl EventListener) {
    let mut rest = *bytes;
    loop {
        let length = match *rest {
            [IAC, SB, DET, MOVE, ..=MAX, ..=MAX, IAC, SE, ..] => {
                emit_subcommand(Op::MoveCursor, &rest[..8], emitter, listener)
            }
            [
                IAC,
                SB,
                DET,
                FORMAT,
                ..=MAX,
                ..=MAX,
                ..=MAX,
                ..=MAX,
                IAC,
                SE,
                ..,
            ] => emit_subcommand(Op::FormatData, &rest[..10], emitter, listener),
            [IAC, SB, DET, SEPARATOR, IAC, SE, ..] => {
                emit_subcommand(Op::FieldSeparator, &rest[..6], emitter, listener)
            }
            _ => {
                let Some(text) = text_before_command(rest) else {
                    break;
                };
                let token = Token::of_wire(TokenKind::Data(Encoding::Utf8), text, text);
                emitter.emit_form_part(token, FormPart::Text, listener);
                text.len()
            }
        };
        rest = &rest[length..];
    }
    *bytes = rest;
}

/// Returns the length of `raw`.
#[inline(always)]
fn emit_subcommand(
    op: Op,
    raw: &[u8],
    emitter: &mut Emitter,
    listener: &mut impl EventListener,
) -> usize {
    let body = &raw[[IAC, SB, DET].len()..raw.len() - [IAC, SE].len()];
    let subcommand = Subcommand::parse_late(op, body, emitter.head.dialect);
    let token = Token::of_wire(SUBCOMMAND, raw, body);
    if op == Op::FormatData {
        emitter.detector.observe_format(subcommand.bytes);
    }
    emitter.emit_form_part(token, FormPart::Subcommand(subcommand), listener);
    raw.len()
}
