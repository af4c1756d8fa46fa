//! Full duplex (RFC 731, section 5): the terminal sends each key, and the application's echo draws it.

use std::ops::Range;

use super::keys::FieldKeys;
use super::reader::ResponseReader;
use super::text::ReceivedText;
use super::value::VALUE_BYTES;
use crate::base::limits;
use crate::event::Place;
use crate::line::editor;

impl ResponseReader<'_, '_> {
    /// Whether an echo follows is not known yet, so on the wire every key counts as secret.
    pub fn key(&mut self, key: char, bytes: Range<usize>) {
        let place = self.context.place(bytes);
        if !key.is_control() {
            self.context.mark_secret(place.clone());
        }
        let keys = self.response.keys.get_or_insert_default();
        match key {
            '\r' | '\n' => keys.is_entered = true,
            '\t' => keys.is_field_left = true,
            _ if editor::is_erasing(key) => {
                if let Some(entry) = keys.entries.last_mut() {
                    editor::erase(key, &mut entry.text);
                }
            }
            _ if key.is_control() || self.response.text_bytes >= limits::TEXT_BYTES => {}
            _ => self.add_key(key, place),
        }
    }

    fn add_key(&mut self, key: char, place: Place) {
        let keys = self.response.keys.get_or_insert_default();
        let mut slot = self.screen.slot_at(self.screen.cursor);
        let mut start = self.screen.cursor;
        let last_slot = keys.entries.last().map(|entry| entry.slot);
        let has_left = std::mem::take(&mut keys.is_field_left);
        // A key may come before the application has acted on the Tab.
        if has_left
            && last_slot == Some(slot)
            && let Some(next) = self.screen.input_from(slot.field.end())
        {
            slot = next;
            start = next.field.start();
        }
        let is_before_last = last_slot.is_some_and(|last| slot.field.start() <= last.field.start());
        let mut bytes = size_of::<Place>();
        if has_left || !is_before_last {
            bytes += VALUE_BYTES;
            keys.entries.push(FieldKeys {
                slot,
                start,
                text: String::new(),
                places: Vec::new(),
            });
        }
        if let Some(entry) = keys.entries.last_mut() {
            entry.text.push(key);
            place.add_to(&mut entry.places);
        }
        self.count_text(bytes);
    }

    /// Lists the keys as values. What the screen does not show is secret.
    pub(super) fn end_keys(&mut self) {
        let Some(keys) = self.response.keys.take() else {
            return;
        };
        for entry in keys.entries {
            let mut cells = (entry.start..).zip(entry.text.chars());
            let is_shown = cells.all(|(cell, c)| {
                self.screen.get(cell).reads_as(c) && !self.screen.slot_at(cell).field.is_hidden()
            });
            let is_addressed = true;
            let mut value = self.value_in(Some(entry.slot), entry.start, is_addressed);
            if !is_shown {
                value.doubt();
            }
            value.fill(entry.text, entry.places);
            self.response.values.push(value);
        }
    }

    /// A separator or a go-ahead after keys without any echo shows a terminal that sends whole
    /// forms, although ECHO is on. The keys were its first value.
    pub fn take_keys_as_value(&mut self) {
        let Some(keys) = self.response.keys.take_if(|keys| !keys.has_echo) else {
            return;
        };
        for entry in keys.entries {
            let characters: Vec<char> = entry.text.chars().collect();
            self.text(ReceivedText {
                characters: characters.into_iter(),
                bytes: 0..0,
            });
            self.response.open_places.extend(entry.places);
        }
    }
}
