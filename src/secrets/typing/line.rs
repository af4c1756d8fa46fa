//! One line that the user types, and what is known of it so far.

use std::ops::Range;

use super::commands::{self, LineReading};
use super::prompts::{Prompt, PromptKind};
use crate::base::Stamp;
use crate::event::Place;
use crate::secrets::text::Spot;

pub const BACKSPACE: u8 = 0x08;
pub const ERASE_LINE: u8 = 0x15;
const ERASE_WORD: u8 = 0x17;
const DELETE: u8 = 0x7f;

/// Fewer unechoed keys than this among others are commands to a full-screen program.
pub const SHORTEST_UNSEEN: usize = 3;
/// How often an echo that is interrupted is searched for in vain, since that search is slow.
const SEARCHES: u8 = 64;
/// Room is made for this many at once.
const USUAL_KEYS: usize = 16;

/// What became of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyFate {
    Awaited,
    /// With the place of its echo, if that is known.
    Shown(Option<Spot>),
    /// A program acted on it, as an editor or a pager does.
    Acted,
    Unseen,
}

#[derive(Clone, Copy, Debug)]
pub struct TypedKey {
    pub byte: u8,
    /// Whether it is neither a control character nor part of a cursor key's sequence.
    pub is_text: bool,
    pub event: u64,
    /// In the event's body. `None` for a Telnet command that stands for the key.
    pub offset: Option<usize>,
    pub fate: KeyFate,
}

impl TypedKey {
    /// Blanks are left out of all comparisons with the output, as they are drawn in many ways.
    pub fn is_visible(&self) -> bool {
        self.is_text && self.byte != b' '
    }

    pub fn place(&self) -> Option<Place> {
        let event = self.event;
        self.offset.map(|offset| Spot { event, offset }.place())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnding {
    Entered,
    /// By an interrupt, or because the server went on to another prompt.
    Abandoned,
}

/// What prompts and stars have said of a line. The order is that of growing certainty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suspicion {
    None,
    /// It may be a password, unless it is a well-known command or is echoed at another prompt.
    Doubt,
    /// It may be a password, even if it is echoed.
    StrongDoubt,
    Password,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub keys: Vec<TypedKey>,
    /// `None` while it is being typed.
    pub ending: Option<LineEnding>,
    /// Known once it has ended.
    pub reading: LineReading,
    /// The prompt that took it. `None` while it waits for one.
    pub prompt: Option<Prompt>,
    /// Whether it was begun before a prompt for it was on the screen.
    pub is_ahead: bool,
    /// Whether the server said nothing between it and the line before or after it.
    pub is_in_burst: bool,
    pub suspicion: Suspicion,
    /// The index of the first key that a password prompt or stars make secret.
    pub password_start: usize,
    pub may_be_login: bool,
    /// Whether its keys are kept back, because the table may find a credential in it.
    pub may_have_credential: bool,
    /// Whether it has a key that makes it more than the text of its keys, such as Tab or an arrow.
    pub is_reshaped: bool,
    pub expects_echo: bool,
    pub echo: EchoProgress,
    /// The index of the latest event that typed it or took it.
    pub event: u64,
    /// The index of the event that began it.
    pub first_event: u64,
    /// That of the event that ended it, and its place in the capture.
    pub end: (u64, Stamp),
    /// This many keys were decided on at a deadline, before the line had ended.
    pub released: usize,
}

#[derive(Clone, Debug)]
pub struct EchoProgress {
    /// Where the output stood when the line was begun.
    pub line_start: usize,
    /// No key before this index is awaited.
    pub answered: usize,
    /// Where the output begins that may answer the awaited keys, and the cursor's row there.
    pub answer_start: usize,
    pub answer_row: i64,
    /// How many keys there were when the latest output came.
    pub keys_at_output: usize,
    /// The index of the first key that is unseen.
    pub first_unseen: Option<usize>,
    pub is_shown: bool,
    /// Whether keys were echoed before the line had ended.
    pub is_shown_by_key: bool,
    pub is_shown_at_prompt: bool,
    /// Whether the output since the latest key has been more than an echo.
    pub has_other_output: bool,
    /// Whether a row has ended since the line did.
    pub has_row_passed: bool,
    /// Whether a later line has been echoed, so that this one never will be.
    pub is_overtaken: bool,
    pub searches_left: u8,
}

impl Line {
    pub fn new(event: u64, output_end: usize, row: i64) -> Line {
        Line {
            keys: Vec::new(),
            ending: None,
            reading: LineReading::Other,
            prompt: None,
            is_ahead: true,
            is_in_burst: false,
            suspicion: Suspicion::None,
            password_start: 0,
            may_be_login: false,
            may_have_credential: false,
            is_reshaped: false,
            expects_echo: false,
            echo: EchoProgress {
                line_start: output_end,
                answered: 0,
                answer_start: output_end,
                answer_row: row,
                keys_at_output: 0,
                first_unseen: None,
                is_shown: false,
                is_shown_by_key: false,
                is_shown_at_prompt: false,
                has_other_output: false,
                has_row_passed: false,
                is_overtaken: false,
                searches_left: SEARCHES,
            },
            event,
            first_event: event,
            end: (event, Stamp::default()),
            released: 0,
        }
    }

    pub fn is_open(&self) -> bool {
        self.ending.is_none()
    }

    pub fn prompt_kind(&self) -> Option<PromptKind> {
        self.prompt.as_ref().map(|prompt| prompt.kind)
    }

    pub fn suspect(&mut self, suspicion: Suspicion) {
        self.suspicion = self.suspicion.max(suspicion);
    }

    pub fn add(&mut self, key: TypedKey) {
        if self.keys.is_empty() {
            self.keys.reserve(USUAL_KEYS);
        }
        self.keys.push(key);
        self.is_reshaped |= !key.is_text && !matches!(key.byte, BACKSPACE | DELETE);
        self.event = key.event;
        self.skip_invisible();
    }

    fn skip_invisible(&mut self) {
        while let Some(key) = self.keys.get_mut(self.echo.answered)
            && !key.is_visible()
        {
            key.fate = KeyFate::Acted;
            self.echo.answered += 1;
        }
    }

    pub fn awaits_echo(&self) -> bool {
        self.echo.answered < self.keys.len()
    }

    /// The indices of the visible keys from this one on.
    pub fn visible_from(&self, start: usize) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (start..self.keys.len()).filter(|&index| self.keys[index].is_visible())
    }

    pub fn awaited(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.visible_from(self.echo.answered)
    }

    pub fn bytes_of(&self, indices: impl IntoIterator<Item = usize>) -> Vec<u8> {
        let indices = indices.into_iter();
        indices.map(|index| self.keys[index].byte).collect()
    }

    /// Gives this fate to the awaited keys before `end`.
    pub fn resolve(&mut self, end: usize, fate: KeyFate) {
        let start = self.echo.answered;
        if start >= end {
            return;
        }
        for key in &mut self.keys[start..end] {
            key.fate = fate;
        }
        match fate {
            KeyFate::Shown(_) => self.echo.is_shown = true,
            KeyFate::Unseen => {
                self.echo.first_unseen.get_or_insert(start);
            }
            KeyFate::Awaited | KeyFate::Acted => {}
        }
        self.echo.answered = end;
        self.skip_invisible();
    }

    /// The keys up to this one are shown, and its own echo is at `spot`.
    pub fn show(&mut self, index: usize, spot: Option<Spot>) {
        self.resolve(index + 1, KeyFate::Shown(None));
        self.keys[index].fate = KeyFate::Shown(spot);
        self.echo.is_shown = true;
    }

    /// No echo of the awaited keys before `end` is coming, although the server has answered.
    pub fn give_up_echo(&mut self, end: usize) {
        let keys = self.bytes_of(self.awaited().take_while(|&index| index < end));
        let is_command = keys.len() < SHORTEST_UNSEEN || commands::are_editor_keys(&keys);
        if is_command && !self.continues_unseen() {
            self.resolve(end, KeyFate::Acted);
        } else {
            self.resolve(end, KeyFate::Unseen);
        }
    }

    /// Whether the awaited keys go on from unseen ones.
    pub fn continues_unseen(&self) -> bool {
        let mut before = self.keys[..self.echo.answered].iter();
        before
            .rfind(|key| key.is_visible())
            .is_some_and(|key| key.fate == KeyFate::Unseen)
    }

    /// The indices of the keys among these that are left after the erasing ones have had their
    /// effect.
    pub fn kept(&self, indices: Range<usize>) -> Vec<usize> {
        let mut kept: Vec<usize> = Vec::with_capacity(indices.len());
        for index in indices {
            let key = self.keys[index];
            let byte_at = |index: &usize| self.keys[*index].byte;
            match key.byte {
                BACKSPACE | DELETE => {
                    let is_continuation = |index: &mut usize| byte_at(index) & 0xc0 == 0x80;
                    while kept.pop_if(is_continuation).is_some() {}
                    kept.pop();
                }
                ERASE_LINE => kept.clear(),
                ERASE_WORD => {
                    while kept.pop_if(|index| byte_at(index) == b' ').is_some() {}
                    while kept.pop_if(|index| byte_at(index) != b' ').is_some() {}
                }
                _ if key.is_text => kept.push(index),
                _ => {}
            }
        }
        kept
    }

    /// Whether it has keys whose effect `kept` cannot tell.
    pub fn is_edited(&self) -> bool {
        let is_ascii = self.keys.iter().all(|key| key.byte.is_ascii());
        let is_known = |key: &TypedKey| match key.byte {
            // How many bytes they erase depends on the encoding.
            BACKSPACE | DELETE => is_ascii,
            ERASE_LINE | ERASE_WORD => true,
            _ => key.is_text,
        };
        !self.keys.iter().all(is_known)
    }

    /// The line as a terminal driver would pass it on.
    pub fn text(&self) -> Vec<u8> {
        self.bytes_of(self.kept(0..self.keys.len()))
    }

    pub fn places(&self, indices: Range<usize>) -> Vec<Place> {
        let mut places = Vec::new();
        for place in self.keys[indices].iter().filter_map(TypedKey::place) {
            place.add_to(&mut places);
        }
        places
    }
}
