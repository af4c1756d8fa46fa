//! The keys of one line, and what each of them did.

use std::ops::Range;

use super::data::Provenance;
use super::editor;
use super::reading::are_editor_keys;
use crate::event::Place;

/// Fewer unechoed keys than this among others are commands to a full-screen program.
pub const SHORTEST_UNSEEN: usize = 3;
/// Room is made for this many at once.
const USUAL_KEYS: usize = 16;
/// Tab, Shift-Tab, and Up and Down in both of their modes.
const FIELD_KEYS: [&str; 6] = ["\t", "\x1b[Z", "\x1b[A", "\x1b[B", "\x1bOA", "\x1bOB"];
const CHARACTER_BYTES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyFate {
    Awaited,
    /// It appeared on the screen, by these bytes of the output if they are known.
    Shown(Option<Provenance>),
    /// A program acted on it, as an editor or a pager does.
    Acted,
    /// Nothing happened, or only a star appeared.
    Unseen,
}

#[derive(Clone, Copy, Debug)]
pub struct TypedKey {
    pub character: char,
    /// Whether it is neither a control character nor part of a cursor key's sequence.
    pub is_text: bool,
    /// It has no bytes for a Telnet command that stands for the key.
    pub origin: Provenance,
    bytes: [u8; CHARACTER_BYTES],
    pub fate: KeyFate,
}

impl TypedKey {
    pub fn new(character: char, is_text: bool, origin: Provenance, bytes: &[u8]) -> TypedKey {
        TypedKey {
            character,
            is_text,
            origin,
            bytes: std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0)),
            fate: KeyFate::Awaited,
        }
    }

    /// As they were sent.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.origin.bytes().len().min(CHARACTER_BYTES)]
    }

    /// Whether only the server knows its effect, as with Tab or an arrow.
    fn reshapes(&self) -> bool {
        !self.is_text && !editor::is_erasing(self.character)
    }

    /// Blanks are left out of all comparisons with the screen, as they are drawn in many ways.
    pub fn is_visible(&self) -> bool {
        self.is_text && self.character != ' '
    }
}

/// The server answers keys in order, so those that have a fate come before those that await one.
#[derive(Clone, Debug, Default)]
pub struct LineKeys {
    all: Vec<TypedKey>,
    answered: usize,
    shown: usize,
    first_unseen: Option<usize>,
    has_erasure: bool,

    is_reshaped: bool,
}

impl LineKeys {
    pub fn all(&self) -> &[TypedKey] {
        &self.all
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The index of the first that is awaited.
    pub fn answered(&self) -> usize {
        self.answered
    }

    pub fn awaits_echo(&self) -> bool {
        self.answered < self.all.len()
    }

    pub fn is_any_shown(&self) -> bool {
        self.shown > 0
    }

    /// The index behind the last that was shown.
    pub fn end_of_shown(&self) -> usize {
        let last = self
            .all
            .iter()
            .rposition(|key| matches!(key.fate, KeyFate::Shown(_)));
        last.map_or(0, |last| last + 1)
    }

    pub fn first_unseen(&self) -> Option<usize> {
        self.first_unseen
    }

    pub fn has_erasure(&self) -> bool {
        self.has_erasure
    }

    pub fn is_reshaped(&self) -> bool {
        self.is_reshaped
    }

    pub fn add(&mut self, key: TypedKey) {
        if self.all.is_empty() {
            self.all.reserve(USUAL_KEYS);
        }
        self.has_erasure |= editor::is_erasing(key.character);
        self.is_reshaped |= key.reshapes();
        self.all.push(key);
        self.skip_invisible();
    }

    /// Takes off those from `start` on, which are awaited anew.
    pub fn split_off(&mut self, start: usize) -> LineKeys {
        let mut rest = LineKeys::default();
        for key in self.all.drain(start..) {
            let fate = KeyFate::Awaited;
            rest.add(TypedKey { fate, ..key });
        }
        self.answered = self.answered.min(start);
        self.first_unseen.take_if(|first| *first >= start);
        self.is_reshaped = self.all.iter().any(TypedKey::reshapes);
        rest
    }

    /// Takes the latest key off if it is one that leads to another field of a form.
    pub fn take_key_that_leaves_field(&mut self) -> bool {
        let latest = self.text_of(self.len().saturating_sub(3)..self.len());
        let Some(key) = FIELD_KEYS.iter().find(|&key| latest.ends_with(key)) else {
            return false;
        };
        self.split_off(self.len() - key.len());
        true
    }

    /// What seemed to be the answer to them was not.
    pub fn await_again(&mut self) {
        *self = self.split_off(0);
    }

    fn skip_invisible(&mut self) {
        while let Some(key) = self.all.get_mut(self.answered)
            && !key.is_visible()
        {
            key.fate = KeyFate::Acted;
            self.answered += 1;
        }
    }

    /// The indices of the visible ones among these.
    pub fn visible(&self, keys: Range<usize>) -> impl DoubleEndedIterator<Item = usize> + Clone {
        keys.filter(|&index| self.all[index].is_visible())
    }

    pub fn awaited(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.visible(self.answered..self.all.len())
    }

    /// The last visible one that has a fate.
    pub fn latest_answered(&self) -> Option<&TypedKey> {
        let index = self.visible(0..self.answered).next_back()?;
        Some(&self.all[index])
    }

    /// Gives this fate to the awaited keys before `end`.
    pub fn resolve(&mut self, end: usize, fate: KeyFate) {
        let start = self.answered;
        if start >= end {
            return;
        }
        for key in &mut self.all[start..end] {
            key.fate = fate;
        }
        match fate {
            KeyFate::Shown(_) => self.shown += end - start,
            KeyFate::Unseen => _ = self.first_unseen.get_or_insert(start),
            KeyFate::Awaited | KeyFate::Acted => {}
        }
        self.answered = end;
        self.skip_invisible();
    }

    /// The keys up to this one are shown, and its own echo is `echo`.
    pub fn show(&mut self, index: usize, echo: Option<Provenance>) {
        self.resolve(index, KeyFate::Shown(None));
        self.resolve(index + 1, KeyFate::Shown(echo));
    }

    pub fn show_rest(&mut self) {
        self.resolve(self.all.len(), KeyFate::Shown(None));
    }

    /// Whether the awaited keys before `end` could be for a pager or an editor.
    pub fn could_be_commands(&self, end: usize) -> bool {
        let keys = self.text_of(self.visible(self.answered..end));
        let continues_unseen = self.latest_answered().map(|key| key.fate) == Some(KeyFate::Unseen);
        !continues_unseen && (keys.chars().count() < SHORTEST_UNSEEN || are_editor_keys(&keys))
    }

    /// No echo of the awaited keys before `end` is coming, although the server has answered.
    pub fn give_up_echo(&mut self, end: usize) {
        if self.could_be_commands(end) {
            self.resolve(end, KeyFate::Acted);
        } else {
            self.resolve(end, KeyFate::Unseen);
        }
    }

    /// Each run of keys that are unseen, with the blanks within it.
    pub fn unseen_runs(&self) -> Vec<Range<usize>> {
        let is_unseen = |index: usize| self.all[index].fate == KeyFate::Unseen;
        let start = self.first_unseen.unwrap_or(self.all.len());
        let visible: Vec<usize> = self.visible(start..self.all.len()).collect();
        let runs = visible.chunk_by(|&first, &second| is_unseen(first) == is_unseen(second));
        let unseen = runs.filter(|run| is_unseen(run[0]));
        unseen.map(|run| run[0]..run[run.len() - 1] + 1).collect()
    }

    /// The indices of the text among these keys that the erasing ones have left.
    pub fn kept(&self, keys: Range<usize>) -> Vec<usize> {
        let mut kept: Vec<usize> = Vec::with_capacity(keys.len());
        for index in keys {
            let key = &self.all[index];
            if key.is_text {
                kept.push(index);
            } else {
                let line = kept.iter().map(|&index| self.all[index].character);
                kept.truncate(kept.len() - editor::erased_by(key.character, line));
            }
        }
        kept
    }

    pub fn text_of(&self, indices: impl IntoIterator<Item = usize>) -> String {
        let indices = indices.into_iter();
        indices.map(|index| self.all[index].character).collect()
    }

    pub fn bytes_of(&self, indices: impl IntoIterator<Item = usize>) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.all.len());
        for index in indices {
            bytes.extend_from_slice(self.all[index].bytes());
        }
        bytes
    }

    /// The line as a terminal driver would pass it on.
    pub fn text(&self) -> String {
        self.text_of(self.kept(0..self.all.len()))
    }

    pub fn places(&self, keys: Range<usize>) -> Vec<Place> {
        let mut places = Vec::new();
        for key in self.all[keys].iter().filter(|key| !key.bytes().is_empty()) {
            key.origin.place().add_to(&mut places);
        }
        places
    }
}
