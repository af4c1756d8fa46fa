//! Remembers the text of DET subcommands. A form is made of a few that come again and again, and copying beats formatting.

use crate::event::Event;
use crate::telnet::{Ending, Kind, Origin, TelnetOption};

const SLOTS: usize = 1024;

pub struct Memo(Box<[(u64, Vec<u8>); SLOTS]>);

impl Default for Memo {
    fn default() -> Memo {
        Memo(Box::new(std::array::from_fn(|_| (0, Vec::new()))))
    }
}

/// All that the text depends on, for a subcommand that is short and has nothing unusual about it.
#[inline(always)]
fn key_of(event: &Event<'_>) -> Option<u64> {
    let (head, token) = (event.head, &event.token);
    let is_usual = matches!(
        (token.kind, token.origin),
        (
            Kind::Subnegotiation(TelnetOption::DET, Ending::Proper),
            Origin::Wire
        )
    );
    (is_usual && token.body.len() < 8 && head.urgent.is_none() && event.secret.is_empty()).then(
        || {
            token
                .body
                .iter()
                .fold(1 + head.dialect as u64, |key, &byte| {
                    key << 8 | u64::from(byte)
                })
        },
    )
}

impl Memo {
    /// `write` must depend on the event's token and dialect alone.
    #[inline(always)]
    pub fn put(&mut self, out: &mut Vec<u8>, event: &Event<'_>, write: impl Fn(&mut Vec<u8>)) {
        let Some(key) = key_of(event) else {
            return write(out);
        };
        let (known, text) =
            &mut self.0[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOTS.ilog2())) as usize];
        if std::mem::replace(known, key) != key {
            text.clear();
            write(text);
        }
        out.extend_from_slice(text);
    }
}
