//! Finds the bytes that a line stands for, and checks its other keys against its `raw`.
//!
//! A trace of an earlier release must always open, even where this release reads the same bytes
//! differently. So a line is checked by encoding its own keys (its `text` in its own `encoding`,
//! its `fields` to bytes) and comparing that with `raw`, never by decoding `raw` anew. The
//! exceptions are in `encode.rs`: `agree`, and text in an encoding that is not one-to-one.

use super::encode::{EncodeError, encode};
use super::line::TraceLine;
use super::segment::PayloadKind;
use crate::base::hex::{self, Hex};
use crate::base::{Both, Side, Stamp};
use crate::check::Finding;
use crate::decode::{Decoder, EventListener};
use crate::event::{Event, SessionStart};
use crate::net::StreamEvent;
use crate::settings::Settings;
use crate::wire::telnet::{IAC, Origin};

/// How much of what macros expand to is kept for the lines to come.
const EXPANSION_BYTES: usize = 64 * 1024;
/// How many bytes an error message quotes.
const QUOTED_BYTES: usize = 24;

/// Checks the lines of one session.
pub struct Verifier {
    /// Follows the macros, so that a line whose `raw` is a macro byte can be checked too, and the
    /// dialect, for a line that names none.
    decoder: Decoder,
    expansions: Both<Expansions>,
}

impl Verifier {
    pub fn new(start: &SessionStart) -> Verifier {
        Verifier {
            decoder: Decoder::new(start, &Settings::default()),
            expansions: Both::default(),
        }
    }

    /// The line's `raw` or, if it has none, what its other keys encode to.
    pub fn bytes_of(&mut self, line: &TraceLine, from: Side, at: Stamp) -> Result<Vec<u8>, String> {
        let encoded = encode(line, self.decoder.head().dialect);
        let Some(Hex(raw)) = &line.raw else {
            let mut bytes = encoded.map_err(EncodeError::into_message)?;
            if line.literal {
                // The LITERAL on the line before says it all.
                bytes.clear();
            }
            self.follow_bytes(&bytes, PayloadKind::of(line), from, at);
            return Ok(bytes);
        };
        let encoded = match encoded {
            Ok(encoded) => Some(encoded),
            Err(EncodeError::Missing(_)) => None,
            Err(EncodeError::Invalid(cause)) => return Err(cause),
        };
        self.follow_bytes(raw, PayloadKind::of(line), from, at);
        if let Some(encoded) = encoded {
            self.compare(line, from, raw, &encoded)?;
        }
        Ok(raw.clone())
    }

    pub fn follow_gap(&mut self, length: u64, from: Side, at: Stamp) {
        let gap = StreamEvent::Gap(length);
        self.decoder
            .stream(at, from, gap, &mut self.expansions[from]);
    }

    fn follow_bytes(&mut self, bytes: &[u8], payload: PayloadKind, from: Side, at: Stamp) {
        let expansions = &mut self.expansions[from];
        // A macro's later events have an empty `raw`, so any bytes mean that it is over.
        if !bytes.is_empty() {
            expansions.bytes.clear();
        }
        let event = payload.stream_event(bytes, None);
        self.decoder.stream(at, from, event, expansions);
    }

    /// Fails unless `encoded` is `raw`, or there is a reason why it is not.
    fn compare(
        &mut self,
        line: &TraceLine,
        from: Side,
        raw: &[u8],
        encoded: &[u8],
    ) -> Result<(), String> {
        if !raw.is_empty() && encoded == raw {
            return Ok(());
        }
        let expansions = &mut self.expansions[from];
        let is_from_macro = line.macro_byte.is_some();
        // Every expansion starts with no bytes, so keys that stand for none would fit any `raw`.
        let may_be_expansion = !encoded.is_empty() || raw.is_empty() || is_from_macro;
        let is_expansion = may_be_expansion && expansions.bytes.starts_with(encoded);
        // The line is masked, but what it was expanded from may not be.
        let is_masked_expansion = line.redacted && (is_from_macro || line.literal);
        if is_expansion || is_masked_expansion {
            expansions.account_for(encoded.len());
            return Ok(());
        }
        // Encoding does not bring back a fault in the framing, such as an IAC that is not doubled.
        let is_faulty_framing =
            line.ending.is_some() && (is_from_macro || without_iac(encoded).eq(without_iac(raw)));
        if is_faulty_framing {
            return Ok(());
        }
        Err(disagreement(encoded))
    }
}

fn without_iac(bytes: &[u8]) -> impl Iterator<Item = &u8> {
    bytes.iter().filter(|&&byte| byte != IAC)
}

fn disagreement(encoded: &[u8]) -> String {
    let quoted = if encoded.len() > QUOTED_BYTES {
        hex::encode(&encoded[..QUOTED_BYTES]) + "..."
    } else {
        hex::encode(encoded)
    };
    format!(
        "\"raw\" disagrees with the other keys, which stand for {quoted:?}; \
         after an edit, remove \"raw\""
    )
}

/// What macros have expanded to, and no line has accounted for yet.
#[derive(Default)]
struct Expansions {
    bytes: Vec<u8>,
}

impl Expansions {
    fn account_for(&mut self, length: usize) {
        self.bytes.drain(..length.min(self.bytes.len()));
    }
}

impl EventListener for Expansions {
    fn event(&mut self, event: &Event<'_>) {
        if event.token.origin != Origin::Wire && self.bytes.len() < EXPANSION_BYTES {
            event.token.encode(&mut self.bytes);
        }
    }

    fn finding(&mut self, _: Finding) {}
}
