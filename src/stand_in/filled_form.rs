//! A form as a user has sent it, in terms that hold wherever its screen is shown.

use super::fit::Fit;
use crate::base::{Position, whole_words};
use crate::form::{FieldValue, Form, Label, Naming, Outline, OutlinedInput};
use crate::replay::is_prompt_named;
use crate::screen::{Picture, StyleFlags};
use crate::secrets::PLACEHOLDER;

/// A report quotes no more of a list's row.
const ROW_BYTES: usize = 30;

/// What a field is known by.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Slot {
    /// Whatever is typed behind a prompt, or on a screen without fields.
    Line,
    /// Its label, and how many inputs before it have the same.
    Labelled(String, usize),
    /// The text of its row in a list, which may stand anywhere, and its column.
    Listed(String, u16),
    At(Option<Position>),
}

/// A form as the host has drawn it.
#[derive(Clone, Copy)]
pub struct BlankForm<'a> {
    pub outline: &'a Outline,
    pub picture: &'a Picture,
}

impl BlankForm<'_> {
    fn slot_of(self, input: &OutlinedInput) -> Slot {
        let name = input.label.name();
        match input.naming {
            Naming::Own => {
                let before = self
                    .outline
                    .inputs
                    .iter()
                    .take_while(|other| other.position != input.position);
                Slot::Labelled(
                    name.into(),
                    before.filter(|other| other.label.name() == name).count(),
                )
            }
            Naming::Listed => Slot::Listed(self.row_of(input), input.position.x),
            Naming::Borrowed => Slot::At(Some(input.position)),
        }
    }

    fn is_prompt_named(self, label: &str) -> bool {
        self.outline.is_prompt && is_prompt_named(&self.outline.title.to_string(), label)
    }

    /// Without what is in its inputs, or hidden.
    fn row_of(self, input: &OutlinedInput) -> String {
        let spans = self.picture.spans(input.position.y);
        let texts = spans.filter(|span| !span.style.has(StyleFlags::INPUT | StyleFlags::HIDDEN));
        let words: Vec<_> = texts
            .flat_map(|span| span.text.split_whitespace())
            .collect();
        words.join(" ")
    }

    /// What the host has put there.
    fn text_in(self, slot: &Slot) -> String {
        let mut inputs = self.outline.inputs.iter();
        match inputs.find(|input| self.slot_of(input) == *slot) {
            Some(input) => self.text_at(input.position, input.field.cells().len()),
            None => String::new(),
        }
    }

    fn text_at(self, start: Position, length: usize) -> String {
        let cells = (start.y..self.picture.size.height).flat_map(|y| self.picture.cells(y));
        let own = cells.skip(start.x.into()).take(length);
        without_filling(&own.filter_map(|cell| cell.character).collect::<String>())
    }

    /// `None` if the value is the screen's own text, sent back.
    fn entry_of(self, value: &FieldValue) -> Option<Entry> {
        let text = without_filling(value.text.as_deref().unwrap_or_default());
        let input = value
            .position
            .and_then(|position| self.outline.input_at(position));
        let slot = match input {
            _ if self.outline.is_prompt || self.picture.fields.is_empty() => Slot::Line,
            Some(input) => self.slot_of(input),
            None => Slot::At(value.position),
        };
        let shown = match (&slot, value.position) {
            (Slot::At(_), Some(position)) if input.is_none() => {
                self.text_at(position, text.chars().count())
            }
            _ => self.text_in(&slot),
        };
        (!value.is_preset && text != shown).then(|| Entry {
            slot,
            label: value.label.clone(),
            text,
            is_secret: value.is_secret() || value.has_secret_part,
        })
    }
}

fn without_filling(text: &str) -> String {
    text.trim().trim_end_matches('_').trim_end().into()
}

/// A value that the user has changed.
struct Entry {
    slot: Slot,
    label: Label,
    text: String,
    is_secret: bool,
}

pub struct FilledForm {
    key: String,
    entries: Vec<Entry>,
    selected: Vec<Position>,
    /// A menu may go by that alone. `None` if there are values.
    pub cursor_row: Option<u16>,
}

impl FilledForm {
    /// The form has its secrets in it.
    pub fn new(form: &Form, blank: BlankForm<'_>) -> FilledForm {
        let entries: Vec<_> = form
            .values
            .iter()
            .filter_map(|value| blank.entry_of(value))
            .collect();
        let cursor = form.attention.and_then(|attention| attention.cursor);
        FilledForm {
            key: form.key(),
            selected: form.selected.clone(),
            cursor_row: cursor.filter(|_| entries.is_empty()).map(|cursor| cursor.y),
            entries,
        }
    }

    fn entry_in(&self, slot: &Slot) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.slot == *slot)
    }

    /// How well a live form fits this recorded one. A field counts if either user has changed it.
    /// Those with one of the `any` labels may hold anything.
    pub fn fit(
        &self,
        blank: BlankForm<'_>,
        (live, live_blank): (&FilledForm, BlankForm<'_>),
        any: &[String],
    ) -> Option<Fit> {
        if self.key != live.key || self.selected != live.selected {
            return None;
        }
        let text_of = |form: &FilledForm, blank: BlankForm<'_>, slot: &Slot| {
            form.entry_in(slot)
                .map_or_else(|| blank.text_in(slot), |entry| entry.text.clone())
        };
        let only_live = live
            .entries
            .iter()
            .filter(|entry| self.entry_in(&entry.slot).is_none());
        let mut fit = Fit::EXACT;
        for entry in self.entries.iter().chain(only_live) {
            let recorded = text_of(self, blank, &entry.slot);
            let is_free = any
                .iter()
                .any(|label| entry.label.is_named(label) || blank.is_prompt_named(label));
            let own = Fit::of(
                &recorded,
                entry.is_secret,
                &text_of(live, live_blank, &entry.slot),
            );
            fit = fit.and(own.or(is_free.then_some(Fit::ANYTHING))?);
        }
        Some(fit)
    }

    pub fn has_label(&self, label: &str) -> bool {
        self.entries.iter().any(|entry| entry.label.is_named(label))
    }

    pub fn secrets(&self) -> impl Iterator<Item = &str> {
        let secret = self.entries.iter().filter(|entry| entry.is_secret);
        secret.map(|entry| entry.text.as_str())
    }

    /// Such as `Part=P007 Quantity=5 ENTER`.
    pub fn describe(&self, reveal: bool) -> String {
        let mut words = Vec::new();
        for entry in &self.entries {
            let text = if entry.is_secret && !reveal {
                PLACEHOLDER
            } else {
                &entry.text
            };
            words.push(match &entry.slot {
                Slot::Labelled(label, _) => format!("{label}={text}"),
                Slot::Listed(row, _) => format!("{text} beside {:?}", whole_words(row, ROW_BYTES)),
                _ => text.into(),
            });
        }
        words.extend(
            self.selected
                .iter()
                .map(|position| format!("selected={position}")),
        );
        words.push(self.key.clone());
        words.join(" ")
    }

    pub fn footprint(&self) -> usize {
        let texts = self
            .entries
            .iter()
            .map(|entry| entry.text.len() + 2 * entry.label.name().len());
        size_of_val(&self.entries[..]) + texts.sum::<usize>()
    }
}
