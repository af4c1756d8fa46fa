//! Types the values of an input into the screen, and says whose field is in doubt.

use foldhash::{HashSet, HashSetExt};

use super::screen::{BufferField, Cell, Tn3270Screen};
use super::sent::SentText;

use super::unformatted;
use crate::base::SecretKind;
use crate::check::Rule;
use crate::form::{self, FieldValue, Label, Sheet};
use crate::terminal::block::{Knowledge, OfferedFields, RecordSecrets, SentValue};
use crate::terminal::context::Context;
use crate::wire::tn3270::{Aid, Inbound, Orders};

pub struct Typist<'s, 'c> {
    screen: &'s mut Tn3270Screen,
    fields: Vec<BufferField>,
    /// The same, for labels.
    form_fields: Vec<form::Field>,
    is_screen_known: bool,
    offered: &'s OfferedFields,
    context: &'s mut Context<'c>,
}

impl<'s, 'c> Typist<'s, 'c> {
    pub fn new(
        screen: &'s mut Tn3270Screen,
        knowledge: Knowledge,
        offered: &'s OfferedFields,
        context: &'s mut Context<'c>,
    ) -> Self {
        let fields = screen.fields();
        Typist {
            form_fields: fields.iter().map(|field| field.shared()).collect(),
            fields,
            screen,
            is_screen_known: knowledge == Knowledge::Whole,
            offered,
            context,
        }
    }

    pub fn enter(mut self, input: Inbound<'_>, secrets: &mut RecordSecrets<'_>) -> Vec<SentValue> {
        let cursor = input.cursor.filter(|&cursor| self.is_on_screen(cursor));
        let is_from_card = matches!(input.aid, Aid::ID_READER | Aid::MAGNETIC_READER);
        let all_sent = SentText::all_in(input.orders);
        let mut values = Vec::with_capacity(all_sent.len());
        let mut seen = HashSet::with_capacity(all_sent.len());
        // A value may be typed over the prompt that labels the next.
        let labels: Vec<Label> = all_sent.iter().map(|sent| self.label_for(sent)).collect();
        for (sent, label) in all_sent.into_iter().zip(labels) {
            let mut value = match sent.address {
                // The pen sends the addresses of fields, and leaves their text as it is.
                Some(_) if input.aid == Aid::SELECTOR_PEN && sent.bytes.is_empty() => continue,
                Some(address) if !seen.insert(address) => {
                    self.misplaced(sent, "is the second for its field")
                }
                Some(address) => self.in_field(sent, label, address),
                None if self.fields.is_empty() && self.is_screen_known => {
                    self.without_fields(sent, cursor.unwrap_or(self.screen.cursor), secrets)
                }
                None => self.misplaced(sent, "has no address, though the screen has fields"),
            };
            if is_from_card {
                value.listed.secrecy = Some(SecretKind::Credential);
            }
            values.push(value);
        }
        self.screen.cursor = cursor.unwrap_or(self.screen.cursor);
        values
    }

    /// It is typed at the cursor, which moves on behind it.
    pub fn enter_line(self, orders: Orders<'_>) -> Vec<SentValue> {
        let mut values = Vec::new();
        for sent in SentText::all_in(orders) {
            let start = self.screen.cursor;
            let cells: Vec<_> = self.screen.run(start, sent.characters.len()).collect();
            for (&address, &character) in cells.iter().zip(&sent.characters) {
                self.screen.cells[address] = Cell::typed(character);
            }
            self.screen.cursor = self.screen.wrapped(start + cells.len());
            values.push(self.typed_at(start, sent, cells));
        }
        values
    }

    fn sheet(&self) -> Sheet<'_, Tn3270Screen> {
        Sheet {
            cells: self.screen,
            fields: &self.form_fields,
        }
    }

    /// Where there are no fields.
    fn typed_at(&self, start: usize, sent: SentText, cells: Vec<usize>) -> SentValue {
        let listed = self
            .sheet()
            .value_at(start, self.context.secrets().prompts());
        SentValue {
            lead: self.lead(start),
            ..sent.typed_as(listed, cells, self.screen.code_page)
        }
    }

    fn lead(&self, address: usize) -> String {
        let row_start = address - address % usize::from(self.screen.size.width);
        let cells = &self.screen.cells[row_start..address];
        cells.iter().map(|&cell| self.screen.shown(cell)).collect()
    }

    fn is_on_screen(&mut self, address: usize) -> bool {
        let size = self.screen.size;
        let is_on_screen = address < size.cells();
        if !is_on_screen && self.is_screen_known {
            let message =
                format_args!("the input has the address {address}, and the screen is {size}");
            self.context.report(Rule::AddressOffScreen, message);
        }
        is_on_screen
    }

    /// The index of the field that starts there.
    fn field_at(&self, address: usize) -> Option<usize> {
        let index = self
            .fields
            .binary_search_by_key(&address, |field| field.start);
        index.ok()
    }

    fn label_for(&self, sent: &SentText) -> Label {
        match sent.address.and_then(|address| self.field_at(address)) {
            Some(index) => self.sheet().label_of(&self.form_fields[index]),
            None => Label::default(),
        }
    }

    fn in_field(&mut self, sent: SentText, label: Label, address: usize) -> SentValue {
        let Some(index) = self.field_at(address) else {
            if !self.is_on_screen(address) {
                return self.in_doubt(sent);
            }
            let position = self.screen.size.position(address);
            return self.misplaced(sent, &format!("is for {position}, where no field starts"));
        };
        let field = self.fields[index];
        if sent.characters.len() > field.length && self.is_screen_known {
            let position = self.screen.size.position(address);
            let message = format_args!(
                "a value is longer than the field at {position}, which has {} cells",
                field.length
            );
            self.context.report(Rule::InputMisplaced, message);
        }
        let old = || self.screen.contents(field);
        let is_unchanged = old()
            .filter_map(Cell::sent)
            .eq(sent.characters.iter().copied());
        let prompts = self.context.secrets().prompts();
        let mut listed = self
            .sheet()
            .value_in(&self.form_fields[index], label, address, prompts);
        listed.is_preset =
            is_unchanged && field.attribute.is_modified() && !old().any(|cell| cell.is_typed);
        let mut cells = Vec::with_capacity(sent.characters.len());
        if is_unchanged {
            let addresses = self.screen.run(field.start, field.length);
            cells.extend(addresses.filter(|&address| self.screen.cells[address].sent().is_some()));
        } else {
            let filled = BufferField {
                length: field.length.min(sent.characters.len()),
                ..field
            };
            for part in self.screen.parts_of(filled) {
                cells.extend(part);
            }
            self.overwrite(field, &sent);
        }
        self.screen
            .set_attribute(field, field.attribute.as_modified());
        let is_in_doubt = !self.is_screen_known
            || sent.characters.len() > field.length
            || self
                .offered
                .may_have_crossed(address, self.context.head.at.time);
        if is_in_doubt {
            listed.doubt();
        }
        sent.typed_as(listed, cells, self.screen.code_page)
    }

    /// Nulls are never sent, so what was typed in the middle of a field comes to stand at its
    /// start.
    fn overwrite(&mut self, field: BufferField, sent: &SentText) {
        let mut typed = sent.characters.iter();
        for part in self.screen.parts_of(field) {
            let cells = &mut self.screen.cells[part];
            cells.fill(Cell::NULL);
            for (cell, &character) in cells.iter_mut().zip(&mut typed) {
                *cell = Cell::typed(character);
            }
        }
    }

    fn without_fields(
        &mut self,
        sent: SentText,
        cursor: usize,
        secrets: &mut RecordSecrets<'_>,
    ) -> SentValue {
        if sent.characters.len() > self.screen.cells.len() {
            return self.misplaced(sent, "is longer than the screen");
        }
        let typing = unformatted::type_in(self.screen, &sent.characters, cursor);
        let kept = (0..typing.typed.start).chain(typing.typed.end..sent.characters.len());
        let cells = [typing.before, typing.after].concat();
        for (index, &address) in kept.zip(&cells) {
            if self.screen.cells[address].is_secret {
                secrets.add(sent.part(index..index + 1).bytes, SecretKind::Repeated);
            }
        }
        if typing.typed.is_empty() {
            // With nothing new, the value is what stood there.
            let position = cells.first().map(|&cell| self.screen.size.position(cell));
            return SentValue {
                lead: self.lead(typing.address),
                ..sent.typed_as(
                    FieldValue::unlabelled(position),
                    cells,
                    self.screen.code_page,
                )
            };
        }
        let cells = self
            .screen
            .run(typing.address, typing.typed.len())
            .collect();
        self.typed_at(typing.address, sent.part(typing.typed), cells)
    }

    fn misplaced(&mut self, sent: SentText, fault: &str) -> SentValue {
        if self.is_screen_known {
            self.context
                .report(Rule::InputMisplaced, format_args!("a value {fault}"));
        }
        self.in_doubt(sent)
    }

    fn in_doubt(&self, sent: SentText) -> SentValue {
        let size = self.screen.size;
        let start = sent.address.filter(|&address| address < size.cells());
        let mut listed = FieldValue::unlabelled(start.map(|address| size.position(address)));
        listed.doubt();
        sent.typed_as(listed, Vec::new(), self.screen.code_page)
    }
}
