//! Rebuilds the filled-in form from what the terminal sends. Typing itself makes no traffic.

use std::collections::VecDeque;
use std::ops::Range;

use super::check::judge_input;
use super::context::Context;
use super::form::{Form, Value};
use crate::base::{Position, Size, Stamp, limits};
use crate::check::Rule;
use crate::det::{Flag, Protection};
use crate::event::Place;
use crate::screen::{DetScreen, Ink, Slot};

const REQUESTS: usize = 256;
const ITEMS: usize = 100_000;

/// What bears on placing and judging input.
#[derive(Clone, Copy)]
pub struct Circumstances {
    /// Whether the screen may differ from the terminal's, because bytes that drew it were not captured.
    pub is_screen_in_doubt: bool,
    /// Whether it is unknown what was agreed, and so which cells take input.
    pub is_agreement_in_doubt: bool,
    pub is_protection_suppressed: bool,
}

/// Where the next character goes.
#[derive(Clone, Copy, Debug, Default)]
enum Target {
    #[default]
    Undecided,
    Field {
        slot: Slot,
        start: usize,
        is_addressed: bool,
    },
    Stretch {
        at: usize,
        end: usize,
    },
    Nowhere,
}

/// The value being received.
#[derive(Clone, Debug)]
pub struct Entry {
    pub slot: Option<Slot>,
    pub start: usize,
    pub at: usize,
    pub is_secret: bool,
    pub is_in_stretch: bool,
    changes_screen: bool,
    pub misfits: bool,
    pub overruns: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Response {
    /// What was asked for: a stretch of the screen, or with `None` the input fields.
    requests: VecDeque<Option<Range<usize>>>,
    target: Target,
    entry: Option<Entry>,
    /// The entry's text, and where its bytes are.
    text: String,
    places: Vec<Place>,
    /// The latest event of a response that has not ended.
    pub latest: Option<(Stamp, u64)>,
    pub function_key: Option<u8>,
    selected: Vec<Position>,
    values: Vec<Value>,
    /// The starts of the returned fields that the application had marked as modified.
    pub returned_modified: Vec<usize>,
    pub has_data: bool,
    pub has_cursor: bool,
    /// Whether separators may have been lost.
    pub has_gap: bool,
    text_bytes: usize,
}

impl Response {
    pub fn request(&mut self, cells: Option<Range<usize>>, replaces_earlier: bool) {
        if replaces_earlier {
            self.requests.clear();
        }
        if self.requests.len() < REQUESTS {
            self.requests.push_back(cells);
        }
    }

    /// The next value is the first of a new response, wherever the last one stopped.
    pub fn start_afresh(&mut self) {
        self.target = Target::Undecided;
    }

    /// Follows the field that is next through a change of the screen's size.
    pub fn resize(
        &mut self,
        size: Size,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &mut Context<'_>,
    ) {
        self.end_value(screen, circumstances, context);
        let old = screen.size();
        screen.resize(size);
        self.requests.iter_mut().flatten().for_each(|cells| {
            *cells = cells.start.min(size.cells() - 1)..cells.end.min(size.cells())
        });
        self.target = match self.target {
            Target::Undecided => Target::Undecided,
            Target::Field { start, .. } if size.contains(old.position(start)) => {
                input_from(size.index(old.position(start)), screen)
            }
            _ => Target::Nowhere,
        };
    }

    pub fn select(&mut self, position: Position) {
        if self.selected.len() < ITEMS {
            self.selected.push(position);
        }
    }

    pub fn is_in_value(&self) -> bool {
        matches!(
            self.target,
            Target::Field {
                is_addressed: true,
                ..
            } | Target::Stretch { .. }
        )
    }

    pub fn footprint(&self) -> usize {
        self.text_bytes
    }

    /// DATA-TRANSMIT.
    pub fn address(
        &mut self,
        cell: usize,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &mut Context<'_>,
    ) {
        self.end_value(screen, circumstances, context);
        self.has_gap = false;
        if screen.slot_at(cell).field.attributes.has(Flag::Modified)
            && self.returned_modified.len() < ITEMS
        {
            self.returned_modified
                .push(screen.slot_at(cell).field.start());
        }
        let stretch_end = match (
            self.requests
                .iter()
                .position(|cells| cells.as_ref().is_some_and(|cells| cells.contains(&cell))),
            self.target,
        ) {
            (_, Target::Stretch { at, end }) if (at..end).contains(&cell) => Some(end),
            (Some(index), _) => self.requests.remove(index).flatten().map(|cells| cells.end),
            (None, Target::Stretch { .. }) if self.requests.is_empty() => {
                Some(screen.size().cells())
            }
            _ => None,
        };
        self.target = match stretch_end {
            Some(end) => Target::Stretch { at: cell, end },
            None => Target::Field {
                slot: screen.slot_at(cell),
                start: cell,
                is_addressed: true,
            },
        };
    }

    /// FIELD-SEPARATOR.
    #[inline(always)]
    pub fn separate(
        &mut self,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &mut Context<'_>,
    ) {
        self.end_value(screen, circumstances, context);
        if matches!(self.target, Target::Stretch { at, end } if at >= end)
            && self.requests.pop_front_if(|next| next.is_none()).is_some()
        {
            self.target = Target::Undecided;
        }
        let after = match self.target {
            Target::Undecided => screen.input_from(0).map(|slot| slot.field.end()),
            Target::Field { slot, .. } => Some(slot.field.end()),
            Target::Stretch { at, .. } => Some(screen.slot_at(at.saturating_sub(1)).field.end()),
            Target::Nowhere => None,
        };
        self.target = after.map_or(Target::Nowhere, |cell| input_from(cell, screen));
    }

    /// Characters that each take a cell. `bytes` is where they are in the event; it has a byte for each, or all are alike.
    #[inline(always)]
    pub fn text(
        &mut self,
        characters: impl ExactSizeIterator<Item = char> + Clone,
        bytes: Range<usize>,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &mut Context<'_>,
    ) {
        self.has_data = true;
        if let Target::Undecided = self.target {
            self.target = self
                .next_request(screen)
                .unwrap_or_else(|| input_from(0, screen));
        }
        if let Target::Stretch { .. } = self.target {
            let has_byte_each = bytes.len() == characters.len();
            for (n, c) in characters.enumerate() {
                let bytes = if has_byte_each {
                    bytes.start + n..bytes.start + n + 1
                } else {
                    bytes.clone()
                };
                self.stretch_character(c, bytes, screen, circumstances, context);
            }
            return;
        }
        self.add(characters, bytes, screen, circumstances, context);
    }

    fn next_request(&mut self, screen: &DetScreen) -> Option<Target> {
        Some(self.requests.pop_front()?.map_or_else(
            || input_from(0, screen),
            |cells| Target::Stretch {
                at: cells.start,
                end: cells.end,
            },
        ))
    }

    #[inline(never)]
    fn stretch_character(
        &mut self,
        c: char,
        bytes: Range<usize>,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &mut Context<'_>,
    ) {
        if let Target::Stretch { at, end } = self.target {
            let leaves_field = |entry: &Entry| {
                entry
                    .slot
                    .is_some_and(|slot| !slot.field.cells().contains(&at))
            };
            if at >= end || self.entry.as_ref().is_some_and(leaves_field) {
                self.end_value(screen, circumstances, context);
            }
            if at >= end {
                self.target = self.next_request(screen).unwrap_or(Target::Nowhere);
            }
        }
        self.add(std::iter::once(c), bytes, screen, circumstances, context);
        if let Target::Stretch { at, .. } = &mut self.target {
            *at += 1;
        }
    }

    /// CR, LF and the like: they stay in the value, and move within its field.
    pub fn control(
        &mut self,
        control: char,
        bytes: Range<usize>,
        screen: &mut DetScreen,
        context: &mut Context<'_>,
    ) {
        let last = screen.size().cells() - 1;
        if let Target::Stretch { at, end } = &mut self.target {
            // After a full row the position is on the next one already, which a line's CR LF must not skip.
            let is_after_full_row = *at % usize::from(screen.size().width) == 0
                && self.entry.as_ref().is_some_and(|entry| entry.at == *at);
            if *at < *end && !is_after_full_row {
                *at = screen.after_control(*at, control).min(*end);
            }
            return;
        }
        let Some(entry) = &mut self.entry else { return };
        if let Some(slot) = entry.slot {
            entry.at = screen
                .after_control(entry.at.min(last), control)
                .clamp(slot.field.start(), slot.field.end());
        }
        if context.needs.forms
            && self.text_bytes < limits::TEXT_BYTES
            && !matches!(control, '\0' | '\x07')
        {
            self.text_bytes += 1;
            self.text.push(control);
        }
        if entry.is_secret {
            context.mark_secret(bytes);
        }
    }

    #[inline(always)]
    fn add(
        &mut self,
        characters: impl ExactSizeIterator<Item = char> + Clone,
        bytes: Range<usize>,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &mut Context<'_>,
    ) {
        let entry = match self.entry {
            Some(ref mut entry) => entry,
            None => self
                .entry
                .insert(self.begin_value(screen, circumstances, context)),
        };
        if let Target::Stretch { at, .. } = self.target {
            entry.at = at;
        }
        if let Some(slot) = entry.slot {
            let cells = entry.at..slot.field.end().min(entry.at + characters.len());
            if cells.len() < characters.len() {
                // What runs over may have been typed into a hidden field.
                (entry.overruns, entry.is_secret) = (
                    true,
                    entry.is_secret || screen.fields().iter().any(|field| field.is_hidden),
                );
            }
            let differs = !entry.is_in_stretch
                || characters
                    .clone()
                    .zip(cells.clone())
                    .any(|(c, cell)| c != screen.get(cell).0);
            // A terminal may send blanks for what it does not show.
            if differs
                && !(entry.is_in_stretch && slot.field.is_hidden && !screen.takes_input(slot))
            {
                let protection = slot.field.attributes.protection();
                entry.changes_screen = true;
                entry.misfits |= !screen.takes_input(slot)
                    || (protection != Protection::None
                        && !characters.clone().all(|c| protection.admits(c)));
                screen.put(
                    cells.clone(),
                    characters.clone(),
                    if entry.is_secret {
                        Ink::Secret
                    } else {
                        Ink::Typed
                    },
                );
            }
            entry.at = cells.end;
        }
        if context.needs.forms && self.text_bytes < limits::TEXT_BYTES {
            self.text_bytes += characters.len()
                + if self.text.is_empty() {
                    size_of::<Value>()
                } else {
                    0
                };
            self.text.extend(characters);
            if context.tracks_secrets() {
                context.place(bytes.clone()).add_to(&mut self.places);
            }
            if self.text_bytes >= limits::TEXT_BYTES {
                context.report(
                    Rule::LimitReached,
                    format_args!("the response is past the limit, and the rest of it is not listed in its form"),
                );
            }
        }
        if entry.is_secret {
            context.mark_secret(bytes);
        }
    }

    #[inline(always)]
    fn begin_value(
        &self,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &Context<'_>,
    ) -> Entry {
        let (slot, start, is_addressed) = match self.target {
            Target::Field {
                slot,
                start,
                is_addressed,
            } => (Some(slot), start, is_addressed),
            Target::Stretch { at, .. } => (Some(screen.slot_at(at)), at, true),
            Target::Undecided | Target::Nowhere => (None, 0, false),
        };
        let is_in_stretch = matches!(self.target, Target::Stretch { .. });
        let slot =
            slot.filter(|&slot| slot.is_defined || is_in_stretch || screen.takes_input(slot));
        let is_certain = context.head.is_dialect_certain;
        let hides = |field: &crate::screen::Field| {
            field.is_hidden
                || (!is_certain
                    && field.attributes.may_be_hidden()
                    && !field.attributes.is_protected())
        };
        let is_secret = match slot {
            Some(slot) if hides(&slot.field) => true,
            Some(slot) if slot.is_defined && is_addressed && !self.has_gap => false,
            // The field that the value was typed into may never have been seen.
            _ if circumstances.is_screen_in_doubt => true,
            Some(slot)
                if !self.has_gap
                    && (slot.is_defined || is_certain || !circumstances.is_agreement_in_doubt) =>
            {
                false
            }
            // It is not sure where the value belongs, so it may belong in a hidden field.
            _ => screen.fields().iter().any(hides),
        };
        if let (Some(slot), false) = (slot, is_in_stretch) {
            screen.blank(start..slot.field.end());
        }

        Entry {
            slot,
            start,
            at: start,
            is_secret,
            is_in_stretch,
            changes_screen: false,
            misfits: false,
            overruns: false,
        }
    }

    #[inline(always)]
    fn end_value(
        &mut self,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &mut Context<'_>,
    ) {
        let Some(entry) = &mut self.entry else { return };
        if (entry.misfits || entry.overruns || entry.slot.is_none())
            && !circumstances.is_screen_in_doubt
            && !self.has_gap
        {
            judge_input(entry, screen, circumstances, context);
        }
        if let Some(Slot { field, .. }) = entry.slot {
            // Terminals leave out the blanks at the end of an answer.
            if let (
                Target::Stretch { end, .. },
                Some(Slot {
                    is_defined: true, ..
                }),
                false,
            ) = (self.target, entry.slot, field.attributes.is_protected())
            {
                screen.blank(entry.at..field.end().min(end));
            }
            if field.attributes.has(Flag::RightJustified) && !entry.is_in_stretch {
                screen.justify_right(entry.start..field.end());
            }
            if field.attributes.has(Flag::Modified) && self.returned_modified.len() < ITEMS {
                self.returned_modified.push(field.start());
            }
        }
        if !self.text.is_empty() {
            self.values.extend(value_of(
                entry,
                &std::mem::take(&mut self.text),
                std::mem::take(&mut self.places),
                screen,
                context.reveal,
            ));
        }
        self.entry = None;
    }

    /// Ends the value being received, before the form is judged. Returns whether more values may well follow.
    pub fn close_value(
        &mut self,
        screen: &mut DetScreen,
        circumstances: Circumstances,
        context: &mut Context<'_>,
    ) -> bool {
        let may_go_on = self.entry.as_ref().is_none_or(|entry| entry.is_secret)
            && matches!(self.target, Target::Field { .. });
        self.end_value(screen, circumstances, context);
        may_go_on
    }

    /// Returns the form, unless the terminal has sent nothing.
    pub fn finish(&mut self, session: u64, keeps_place: bool) -> Option<Form> {
        let Response {
            latest,
            function_key,
            selected,
            values,
            target,
            ..
        } = std::mem::take(self);
        if keeps_place {
            self.target = target;
        }
        latest.map(|(at, event)| Form {
            session,
            at,
            event,
            function_key,
            selected,
            values,
        })
    }
}

#[inline(always)]
fn input_from(cell: usize, screen: &DetScreen) -> Target {
    screen
        .input_from(cell)
        .map_or(Target::Nowhere, |slot| Target::Field {
            slot,
            start: slot.field.start(),
            is_addressed: false,
        })
}

#[inline(never)]
fn value_of(
    entry: &Entry,
    text: &str,
    places: Vec<Place>,
    screen: &DetScreen,
    reveal: bool,
) -> Option<Value> {
    let text = text.trim();
    // A stretch of the screen holds the application's own text too.
    let is_input = |slot: Slot| {
        entry.changes_screen || (slot.is_defined && screen.takes_input(slot) && !text.is_empty())
    };
    if entry.is_in_stretch && !entry.slot.is_some_and(is_input) {
        return None;
    }
    let field = entry.slot.map(|slot| slot.field);
    Some(Value {
        label: field.map(|field| screen.label(field)).unwrap_or_default(),
        position: field.map(|field| screen.size().position(field.start())),
        is_hidden: field.is_some_and(|field| field.is_hidden),
        text: (reveal || !entry.is_secret).then(|| text.into()),
        protection: field
            .map(|field| field.attributes.protection())
            .unwrap_or_default(),
        room: field.map_or(usize::MAX, |field| field.end() - entry.start),
        is_in_stretch: entry.is_in_stretch,
        places,
    })
}
