//! Remembers the text of DET subcommands. A form is made of a few that come again and again, and
//! copying beats formatting: without this, `decode --json` runs 31% more instructions on forms.

use std::num::NonZeroU64;

use crate::event::Event;
use crate::wire::telnet::{Ending, TelnetOption, TokenKind};

const SLOT_BITS: u32 = 10;
const SLOTS: usize = 1 << SLOT_BITS;

/// Each subcommand has one slot that it may use, and takes it from whichever was there.
pub struct SubcommandCache {
    slots: Box<[CacheSlot; SLOTS]>,
}

#[derive(Default)]
struct CacheSlot {
    key: Option<CacheKey>,
    text: Vec<u8>,
}

impl Default for SubcommandCache {
    fn default() -> SubcommandCache {
        SubcommandCache {
            slots: Box::new(std::array::from_fn(|_| CacheSlot::default())),
        }
    }
}

impl SubcommandCache {
    /// Appends what `write` makes of the event, which must depend on its token and dialect alone.
    pub fn put(&mut self, out: &mut Vec<u8>, event: &Event<'_>, write: impl Fn(&mut Vec<u8>)) {
        let Some(key) = CacheKey::of(event) else {
            write(out);
            return;
        };
        let slot = &mut self.slots[key.slot_index()];
        if slot.key != Some(key) {
            slot.key = Some(key);
            slot.text.clear();
            write(&mut slot.text);
        }
        out.extend_from_slice(&slot.text);
    }
}

/// All that a subcommand's text depends on: its body, that one's length, and the dialect.
#[derive(Clone, Copy, PartialEq, Eq)]
struct CacheKey(NonZeroU64);

impl CacheKey {
    /// Only a subcommand that is short and has nothing unusual about it has a key.
    fn of(event: &Event<'_>) -> Option<CacheKey> {
        let token = &event.token;
        let TokenKind::Subnegotiation(TelnetOption::DET, Ending::Proper) = token.kind else {
            return None;
        };
        if !event.is_usual() {
            return None;
        }
        let body = match *token.body {
            [code] => [code, 0, 0, 0, 0],
            [code, a] => [code, a, 0, 0, 0],
            [code, a, b] => [code, a, b, 0, 0],
            [code, a, b, c] => [code, a, b, c, 0],
            [code, a, b, c, d] => [code, a, b, c, d],
            _ => return None,
        };
        let mut key = [0; 8];
        key[..5].copy_from_slice(&body);
        // The length is at least 1, so no key is 0.
        key[5] = token.body.len() as u8;
        key[6] = event.head.dialect as u8;
        NonZeroU64::new(u64::from_le_bytes(key)).map(CacheKey)
    }

    /// Fibonacci hashing: the top bits of the product depend on every bit of the key.
    fn slot_index(self) -> usize {
        /// 2^64 divided by the golden ratio.
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        let CacheKey(key) = self;
        (key.get().wrapping_mul(MULTIPLIER) >> (u64::BITS - SLOT_BITS)) as usize
    }
}
