//! The one place where secrets are masked, in whatever is about to be shown.

use std::borrow::Cow;
use std::iter::repeat_n;
use std::ops::Range;

use super::secret_texts::SecretTexts;
use crate::base::encoding::Encoding;
use crate::base::{MASK, ebcdic};
use crate::event::OwnedEvent;
use crate::form::FieldValue;
use crate::record::Record;
use crate::screen::{
    EnteredLine, Picture, PictureBuilder, Span, StyleFlags, TypedLine, columns_of,
};
use crate::wire::telnet::{IAC, Origin, TelnetOption, TokenKind};

/// Stands for a whole secret in a report.
pub const PLACEHOLDER: &str = "<secret>";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redactor {
    Masking,
    /// Shows what is in events, pictures and forms, but adds nothing to them. So frames are cut as
    /// with `Masking`, and the browser can change between the two in mid-session.
    RevealingInPlace,
    /// Also shows what never was on a screen: unechoed passwords, and concealed text.
    Revealing,
}

impl Redactor {
    pub fn new(reveal: bool) -> Redactor {
        if reveal {
            Redactor::Revealing
        } else {
            Redactor::Masking
        }
    }

    /// Replaces each secret byte, in the body and in the raw bytes alike.
    pub fn event(self, event: &mut OwnedEvent) {
        if self != Redactor::Masking || event.secret.is_empty() {
            return;
        }
        let is_from_wire = event.origin == Origin::Wire;
        let mask = mask_for(event);
        // A doubled IAC becomes two masks, so that the offsets after it stay true. A subcommand
        // would then have a parameter too many.
        let keeps_length = is_from_wire
            && event.raw.len() != event.body.len()
            && !matches!(event.kind, TokenKind::Subnegotiation(TelnetOption::DET, _));
        let mut body = Vec::with_capacity(event.body.len());
        let mut copied = 0;
        for range in &mut event.secret {
            body.extend_from_slice(&event.body[copied..range.start]);
            copied = range.end;
            let secret = &event.body[range.clone()];
            let mut length = secret.len();
            if keeps_length {
                length += secret.iter().filter(|&&byte| byte == IAC).count();
            }
            *range = body.len()..body.len() + length;
            body.extend(repeat_n(mask, length));
        }
        body.extend_from_slice(&event.body[copied..]);
        event.body = body;
        // A mask on only part of a character leaves bytes that are no UTF-8.
        if event.kind == TokenKind::Data(Encoding::Utf8) && str::from_utf8(&event.body).is_err() {
            event.kind = TokenKind::Data(Encoding::Latin1);
        }
        // The raw bytes of a macro are only its name.
        if is_from_wire {
            event.encode_raw();
        }
    }

    pub fn record(self, record: &mut Record) {
        if self == Redactor::Masking {
            for range in &record.secret {
                record.bytes[range.clone()].fill(ebcdic::ASTERISK);
            }
        }
    }

    /// One character of a value that is secret only in part.
    pub fn character(self, secret: char) -> char {
        match self {
            Redactor::Masking => MASK.into(),
            Redactor::RevealingInPlace | Redactor::Revealing => secret,
        }
    }

    /// Data as a terminal may draw it.
    pub fn bytes<'a>(self, data: &'a [u8], secret: &[Range<usize>]) -> Cow<'a, [u8]> {
        let mut data = Cow::Borrowed(data);
        if self == Redactor::Masking {
            for range in secret {
                data.to_mut()[range.clone()].fill(MASK);
            }
        }
        data
    }

    /// Blanks hidden fields and secret input.
    pub fn picture(self, picture: &mut Picture) {
        const SECRET_STYLES: StyleFlags = StyleFlags::HIDDEN.union(StyleFlags::SECRET);
        if !picture.has_style(SECRET_STYLES) {
            return;
        }
        let mut shown = PictureBuilder::new(picture.size);
        for y in 0..picture.size.height {
            for span in picture.spans(y) {
                let mut style = span.style;
                style.flags.set(StyleFlags::SECRET, false);
                if self == Redactor::Masking && span.style.has(SECRET_STYLES) {
                    // Styling the blanks as typed would give away the secret's length.
                    style.flags.set(StyleFlags::TYPED, false);
                    let cells = span.text.chars().filter(|&c| columns_of(c) > 0).count();
                    shown.push_blanks(cells, style);
                } else {
                    shown.push_span(Span { style, ..span });
                }
            }
            shown.end_row();
        }
        let mut shown = shown.finish(picture.cursor);
        shown.shows_cursor = picture.shows_cursor;
        shown.fields = std::mem::take(&mut picture.fields);
        *picture = shown;
    }

    pub fn values(self, values: &mut [FieldValue]) {
        for value in values {
            if value.is_secret() && self == Redactor::Masking {
                value.text = None;
            }
        }
    }

    /// `None` if the server did not take it as a line.
    pub fn line(self, session: u64, line: &TypedLine) -> Option<EnteredLine> {
        let entry = line.entry.as_ref()?;
        let prompt = self.bytes(line.prompt.as_bytes(), &entry.prompt_secret);
        let text = self.bytes(&entry.text, &entry.secret);
        let text = entry.encoding.decode(&text);
        Some(EnteredLine {
            session,
            at: line.input.at,
            event: line.input.last_event,
            late_prompt: Some(line.event).filter(|&event| event > line.input.last_event),
            user: line.user.clone(),
            prompt: String::from_utf8_lossy(&prompt).into(),
            text: if entry.is_hidden {
                self.standalone(text.into())
            } else {
                Some(text.trim().into())
            },
            is_hidden: entry.is_hidden,
            is_certain: entry.is_certain,
        })
    }

    /// For a secret that is no part of anything else that is shown. Gives it back if it may be.
    pub fn standalone<T>(self, secret: T) -> Option<T> {
        match self {
            Redactor::Revealing => Some(secret),
            Redactor::Masking | Redactor::RevealingInPlace => None,
        }
    }

    /// Replaces known secrets in text whose source cannot be examined, such as a live server's.
    pub fn text(self, text: &mut String, secrets: &SecretTexts) {
        if self != Redactor::Masking {
            return;
        }
        for range in secrets.find(text).into_iter().rev() {
            text.replace_range(range, PLACEHOLDER);
        }
    }
}

/// The event has been masked.
pub(super) fn tag_first_mask(event: &mut OwnedEvent, tag: u8) {
    if let Some(bytes) = event.secret.first() {
        event.body[bytes.start] = tag;
        event.encode_raw();
    }
}

/// Whether the event's secret bytes are masks already, as in a redacted trace.
pub fn is_masked(event: &OwnedEvent) -> bool {
    let mask = mask_for(event);
    let mut secret = event
        .secret
        .iter()
        .flat_map(|range| &event.body[range.clone()])
        .peekable();
    secret.peek().is_some() && secret.all(|&byte| byte == mask)
}

pub fn mask_for(event: &OwnedEvent) -> u8 {
    match event.kind {
        TokenKind::Data(Encoding::Ebcdic(_)) => ebcdic::ASTERISK,
        _ => MASK,
    }
}
