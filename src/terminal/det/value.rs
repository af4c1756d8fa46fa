//! Puts one value of a response into its field, and lists it in the form.

use std::ops::Range;

use super::cells::Author;
use super::fields::Slot;
use super::hiding::{self, Placement};
use super::open_value::OpenValue;
use super::reader::ResponseReader;
use super::response::Target;
use super::rules::check_value;
use super::text::{Characters, ReceivedText};
use crate::base::limits;
use crate::check::Rule;
use crate::form::{FieldFlags, FieldValue};
use crate::wire::det::{Certainty, Op};

/// What a value counts towards the limit beside its text, so that tiny ones are bounded too.
pub const VALUE_BYTES: usize = 96;
/// Room is made for this many at once.
const USUAL_VALUES: usize = 16;

impl ResponseReader<'_, '_> {
    /// Adds to the open value, or begins one.
    pub(super) fn add(&mut self, text: ReceivedText<impl Characters>) {
        if self.response.open_value.is_none() {
            self.response.open_value = Some(self.begin_value());
        }
        self.draw(text.characters.clone());
        let is_secret = self.is_open_value_secret();
        if is_secret {
            self.context
                .mark_secret(self.context.place(text.bytes.clone()));
        }
        if self.keeps_text() {
            self.keep(text);
        }
    }

    fn is_open_value_secret(&self) -> bool {
        self.response
            .open_value
            .as_ref()
            .is_some_and(|value| value.listed.is_secret())
    }

    /// A secret value is kept in any case, so that it is known if the application prints it.
    fn keeps_text(&self) -> bool {
        (self.context.needs().reads_values() || self.is_open_value_secret())
            && self.response.text_bytes < limits::TEXT_BYTES
    }

    #[inline(always)]
    fn begin_value(&self) -> OpenValue {
        let (slot, start, is_among_cells) = match self.response.target {
            Target::Field { slot, start, .. } => {
                let is_field = slot.is_defined || self.screen.takes_input(slot);
                (is_field.then_some(slot), start, false)
            }
            Target::Asked { next, .. } => (Some(self.screen.slot_at(next)), next, true),
            Target::Running { next, address } => {
                (Some(self.screen.slot_at(next)), next, next != address)
            }
            Target::Undecided | Target::Nowhere => (None, 0, false),
        };
        let is_addressed = self.response.is_in_addressed_data();
        let is_protected = slot.is_some_and(|slot| !self.screen.takes_input(slot))
            && !self.leniency.is_protection_suppressed;
        // Without separators, the tail of a secret that is too long lands in the next field.
        let follows_secret = matches!(self.response.target, Target::Running { .. })
            && start > 0
            && self.screen.get(start - 1).is_secret_text();
        let is_abandoned_secret = self.abandoned.is_some_and(|erased| {
            let cells = slot
                .filter(|_| is_addressed)
                .map(|slot| start..slot.field.end());
            hiding::may_be_from(erased, &self.screen.fields, cells)
        });
        let mut listed = self.value_in(slot, start, is_addressed);
        if is_abandoned_secret {
            listed.doubt();
        }
        OpenValue {
            slot,
            start,
            next: start,
            reached: start,
            listed,
            may_have_strayed: (is_among_cells && follows_secret)
                || (is_protected && (is_among_cells || !is_addressed)),
            is_among_cells,
            changes_screen: false,
            overruns: false,
            brought: Vec::new(),
            replaced: Vec::new(),
        }
    }

    /// A value without its text, which starts at this cell.
    pub(super) fn value_in(
        &self,
        slot: Option<Slot>,
        start: usize,
        is_addressed: bool,
    ) -> FieldValue {
        let prompts = self.context.secrets().prompts();
        let mut value = match slot {
            Some(slot) => {
                let (sheet, field) = (self.screen.sheet(), self.screen.field_of(slot));
                let needs_label = self.context.needs().reads_values()
                    || self.screen.may_have_secret_label
                    || !prompts.is_empty();
                let label = needs_label.then(|| sheet.label_of(&field));
                sheet.value_in(&field, label.unwrap_or_default(), start, prompts)
            }
            None => FieldValue::unlabelled(None),
        };
        let placement = Placement {
            fields: &self.screen.fields,
            slot,
            is_addressed,
            follows_gap: self.response.is_place_in_doubt,
            is_screen_unknown: self.leniency.unknown.screen,
            is_agreement_unknown: self.leniency.unknown.agreement,
            is_dialect_certain: self.context.head.certainty == Certainty::Certain,
        };
        if placement.is_in_doubt() {
            value.doubt();
        }
        value
    }

    /// Puts as much of the open value's next characters in its field as fits.
    fn draw(&mut self, characters: impl Characters) {
        let Some(value) = &mut self.response.open_value else {
            return;
        };
        if let Target::Asked { next, .. } | Target::Running { next, .. } = &mut self.response.target
        {
            value.next = *next;
            *next += characters.len();
        }
        let Some(slot) = value.slot else {
            return;
        };
        let cells = value.next..slot.field.end().min(value.next + characters.len());
        value.next = cells.end;
        value.reached = value.reached.max(cells.end);
        value.overruns |= cells.len() < characters.len();
        let takes_input = self.screen.takes_input(slot);
        // A terminal may send blanks for what it does not show.
        if value.is_among_cells && slot.field.is_hidden() && !takes_input {
            return;
        }
        for (cell, c) in cells.clone().zip(characters.clone()) {
            if !value.is_worth_comparing(slot) {
                break;
            }
            let old = self.screen.get(cell);
            if !old.reads_as(c) {
                value.note(c, old, slot.field.protection);
            }
        }
        let has_strayed = value.overruns || (value.may_have_strayed && value.changes_screen);
        if has_strayed && hiding::is_overrun_secret(&self.screen.fields) {
            value.listed.doubt();
        }
        let author = if value.listed.is_secret() {
            Author::SecretUser
        } else {
            Author::User
        };
        // Elsewhere the application's own text comes back too, and stays its own.
        let is_all_typed =
            !value.is_among_cells && (value.listed.is_secret() || (slot.is_defined && takes_input));
        if is_all_typed {
            self.screen.fill_in(cells, characters, author, |_, _| true);
        } else {
            self.screen
                .fill_in(cells, characters, author, |c, old| !old.reads_as(c));
        }
    }

    fn keep(&mut self, text: ReceivedText<impl Characters>) {
        let response = &mut *self.response;
        if response.open_text.is_empty() {
            response.text_bytes += VALUE_BYTES;
        }
        let length = text.len();
        response.open_text.extend(text.characters);
        if self.context.needs().tracks_secrets() {
            self.context
                .place(text.bytes)
                .add_to(&mut response.open_places);
        }
        self.count_text(length);
    }

    pub(super) fn count_text(&mut self, bytes: usize) {
        self.response.text_bytes += bytes;
        if self.response.text_bytes >= limits::TEXT_BYTES {
            self.context.report(
                Rule::LimitReached,
                format_args!(
                    "the response is past the limit, and the rest of it is not listed in its form"
                ),
            );
        }
    }

    pub(super) fn keep_control(&mut self, control: char, bytes: Range<usize>) {
        let is_text = !matches!(control, '\0' | '\x07') && !self.response.open_text.is_empty();
        if is_text && self.keeps_text() {
            self.response.open_text.push(control);
            self.count_text(1);
        }
        if self.is_open_value_secret() {
            self.context.mark_secret(self.context.place(bytes));
        }
    }

    pub(super) fn move_within_field(&mut self, control: char) {
        let Some(value) = &mut self.response.open_value else {
            return;
        };
        let Some(slot) = value.slot else {
            return;
        };
        let field = slot.field;
        // The cells that it skips are replaced too.
        if slot.is_defined {
            value.blank(value.reached..field.end(), slot, self.screen);
        }
        let last = self.screen.size().cells() - 1;
        let moved = self.screen.after_control(value.next.min(last), control);
        value.next = moved.clamp(field.start(), field.end());
    }

    /// Ends the open value if the data has run on out of its field, to this cell.
    pub(super) fn run_on_to(&mut self, cell: usize) {
        if let Some(value) = &mut self.response.open_value
            && value
                .slot
                .is_some_and(|slot| !slot.field.cells().contains(&cell))
        {
            value.is_among_cells = true;
            self.end_value();
        }
    }

    pub(super) fn end_value(&mut self) {
        let Some(mut value) = self.response.open_value.take() else {
            return;
        };
        if let Some(slot) = value.slot {
            self.finish_field(&mut value, slot);
        }
        // The value may have been meant for another field.
        if !self.response.is_place_in_doubt
            && self.abandoned.is_none()
            && self.context.needs().findings
        {
            check_value(&value, self);
        }
        // The values that are counted on from a stray one may be in the wrong fields too.
        if value.may_have_strayed && value.changes_screen && !self.response.is_in_addressed_data() {
            self.response.is_place_in_doubt = true;
        }
        if !self.response.open_text.is_empty() {
            self.list(value);
        }
    }

    fn finish_field(&mut self, value: &mut OpenValue, slot: Slot) {
        let field = slot.field;
        let mut end = field.end();
        if let Target::Asked { next, end: last } = self.response.target {
            end = end.min(last);
            if self.response.request() == Some(Op::TransmitScreen) {
                self.response.screen_answered = self.response.screen_answered.max(Some(next));
            }
        }
        // Terminals leave out the blanks at the end of a value.
        if slot.is_defined && (!value.is_among_cells || self.screen.takes_input(slot)) {
            value.blank(value.reached..end, slot, self.screen);
        }
        if field.has(FieldFlags::RIGHT_JUSTIFIED) && !value.is_among_cells {
            self.screen.justify_right(value.start..field.end());
        }
        if field.has(FieldFlags::MODIFIED) {
            self.response.note_returned_modified(field.start());
        }
        self.response.end = match self.response.target {
            Target::Running { next, .. } => next,
            _ => value.next,
        };
    }

    /// Adds the value to the form.
    fn list(&mut self, value: OpenValue) {
        let mut listed = value.listed;
        listed.fill(
            std::mem::take(&mut self.response.open_text),
            std::mem::take(&mut self.response.open_places),
        );
        listed.has_fixed_length = value.is_among_cells;
        // Cells hold the application's own text too.
        if value.is_among_cells && !value.changes_screen {
            let is_input = |slot: Slot| slot.is_defined && self.screen.takes_input(slot);
            if listed.entered().is_none() || !value.slot.is_some_and(is_input) {
                return;
            }
        }
        if self.response.values.is_empty() {
            self.response.values.reserve(USUAL_VALUES);
        }
        self.response.values.push(listed);
    }
}
