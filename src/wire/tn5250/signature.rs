//! Tells 5250 records by their bytes, where the negotiation or a record's start was not captured.

use super::codes::Aid;
use super::command::Command;
use super::header::Opcode;
use super::message::{Body, Message};
use super::setting::Setting;
use crate::base::Side;

/// So many bytes show whether a record has a header.
pub const TELLING_BYTES: usize = 7;

/// A length, the record type, and a header of a display's length or a printer's.
pub fn has_header(start: &[u8]) -> bool {
    matches!(start, [_, _, 0x12, 0xa0, _, _, 4..=10, ..])
}

/// Which side sent a record that starts so, if it is a 5250 record.
pub fn sender(start: &[u8]) -> Option<Side> {
    let parse = |from| Message::parse(start, from, &Setting::default());
    let header = parse(Side::Server).header.filter(|_| has_header(start))?;
    match (parse(Side::Server).body, parse(Side::Client).body) {
        (Body::Startup(_), _) => Some(Side::Server),
        (Body::Print(_), _) => Some(if header.is_for_printer() {
            Side::Server
        } else {
            Side::Client
        }),
        (_, Body::Key(..) | Body::Rejection(_) | Body::Structured(_)) => Some(Side::Client),
        (_, Body::Image(_)) if header.opcode == Opcode::SAVE_SCREEN => Some(Side::Client),
        // A cursor in row 4 reads like a command, but hardly with an AID behind it.
        (_, Body::Input(input)) if input.is_addressed() && input.aid != Aid::NONE => {
            Some(Side::Client)
        }
        (Body::Commands(mut commands), _) => {
            let is_command = !matches!(commands.next(), Some(Command::Unreadable(_)));
            Some(if is_command {
                Side::Server
            } else {
                Side::Client
            })
        }
        // The terminal only ever echoes Cancel Invite.
        _ => Some(Side::Server),
    }
}
