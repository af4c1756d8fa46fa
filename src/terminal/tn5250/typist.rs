//! Types the values of an input into the screen, and says whose field is in doubt.

use std::ops::Range;

use super::screen::{Cell, Tn5250Screen};
use super::sign::{MINUS, take_minus};
use crate::base::ebcdic::{NULL, SPACE};
use crate::base::{Position, Protection};
use crate::check::Rule;
use crate::form::{Field, FieldFlags, FieldValue, Label, Sheet};
use crate::terminal::block::{BlockDisplay, BlockScreen, Knowledge, RecordSecrets, SentValue};
use crate::terminal::context::Context;
use crate::wire::RecordCursor;
use crate::wire::tn5250::{Address, FieldFormat, Input, shown};

/// What a terminal calls the line on which an option for System Request is typed.
const REQUEST_LINE: &str = "System request";

#[derive(Default)]
pub struct TypedValues {
    pub sent: Vec<SentValue>,
    /// For those whose bytes do not read as they are meant: a negative number, or a choice.
    meanings: Vec<(usize, String)>,
}

impl TypedValues {
    pub fn list(self, secrets: &RecordSecrets<'_>, context: &Context<'_>) -> Vec<FieldValue> {
        let mut values = secrets.list(self.sent, context);
        for (index, meaning) in self.meanings {
            let value = &mut values[index];
            if value.is_secret() || !value.has_secret_part {
                value.text = Some(meaning);
            }
        }
        values
    }
}

pub struct Typist<'s, 'c> {
    display: &'s mut BlockDisplay<Tn5250Screen>,
    fields: Vec<Field>,
    /// For each field of the table, whether the input has had a value for it.
    is_entered: Vec<bool>,
    values: TypedValues,
    context: &'s mut Context<'c>,
}

impl<'s, 'c> Typist<'s, 'c> {
    pub fn new(display: &'s mut BlockDisplay<Tn5250Screen>, context: &'s mut Context<'c>) -> Self {
        Typist {
            fields: display.screen.form_fields().collect(),
            is_entered: vec![false; display.screen.table.fields.len()],
            display,
            values: TypedValues::default(),
            context,
        }
    }

    pub fn enter(mut self, input: Input<'_>) -> TypedValues {
        if input.is_addressed() {
            self.enter_modified(input);
        } else {
            self.enter_all(input.data);
        }
        let screen = &mut self.display.screen;
        screen.cursor = input.cursor.cell(screen.size).unwrap_or(screen.cursor);
        // An attribute within a field may hide a part of its value.
        let hidden: Vec<_> = screen
            .hidden_cells(&[])
            .filter(|&cell| screen.cells[cell].is_typed)
            .collect();
        for cell in hidden {
            screen.make_secret(cell);
        }
        self.values
    }

    /// It is typed on a line of the terminal's own, and not into the screen.
    pub fn enter_line(mut self, line: Option<RecordCursor<'_>>) -> TypedValues {
        if let Some(line) = line {
            let mut listed = FieldValue::unlabelled(None);
            listed.label = Label::new(REQUEST_LINE.into());
            self.add(listed, line, Vec::new());
        }
        self.values
    }

    fn enter_modified(&mut self, input: Input<'_>) {
        let size = self.display.screen.size;
        let cell_of = |address: Option<Address>| address?.cell(size);
        let table = &self.display.screen.table;
        let mut indices = input
            .fields()
            .filter_map(|sent| table.index_at(cell_of(sent.address)?));
        // A simple terminal does not join the parts of a continued field.
        let sends_parts = indices.any(|index| table.fields[index].is_continuation());
        for sent in input.fields() {
            let table = &self.display.screen.table;
            let cell = cell_of(sent.address);
            let mut selections = table.selections.iter();
            let selection = cell.and_then(|cell| {
                selections
                    .position(|selection| (selection.origin..selection.cells().end).contains(&cell))
            });
            let position = sent.address.and_then(Address::position);
            match (cell.and_then(|cell| table.index_at(cell)), selection) {
                (Some(index), _) if self.is_entered[index] => {
                    self.misplaced(sent.text, position, "is the second for its field")
                }
                (Some(index), _) if sends_parts => self.in_field(index..index + 1, sent.text),
                (Some(index), _) => self.in_field(table.parts_from(index), sent.text),
                (None, Some(index))
                    if sent.text.bytes.len() <= table.selections[index].choices.len().max(2) =>
                {
                    self.in_selection(index, sent.text)
                }
                (None, _) => {
                    self.misplaced(sent.text, position, "is for a place where no field starts")
                }
            }
        }
    }

    /// Only their lengths say where each value ends.
    fn enter_all(&mut self, mut data: RecordCursor<'_>) {
        let table = &self.display.screen.table;
        let length_of = |parts: &Range<usize>| -> usize {
            table.fields[parts.clone()]
                .iter()
                .map(|part| part.sent_cells().len())
                .sum()
        };
        let all: Vec<_> = table
            .values()
            .into_iter()
            .map(|parts| (length_of(&parts), parts))
            .collect();
        // Some terminals leave the bypass fields out.
        let mut inputs = all.clone();
        inputs.retain(|(_, parts)| table.fields[parts.start].takes_input());
        let fits = |values: &Vec<(usize, _)>| {
            values.iter().map(|value| value.0).sum::<usize>() == data.bytes.len()
        };
        let Some(values) = [all, inputs].into_iter().find(fits) else {
            return self.misplaced(
                data,
                None,
                "has no address, and is not as long as all fields together",
            );
        };
        for (length, parts) in values {
            let text = data.take(length).expect("the lengths add up");
            let is_unchanged = self.is_hosts(parts.clone(), text);
            self.in_field(parts, text);
            if let Some(value) = self.values.sent.last_mut() {
                value.listed.is_preset = is_unchanged;
            }
        }
    }

    fn sheet(&self) -> Sheet<'_, Tn5250Screen> {
        Sheet {
            cells: &self.display.screen,
            fields: &self.fields,
        }
    }

    fn is_unchanged(&self, parts: Range<usize>, text: RecordCursor<'_>) -> bool {
        without_padding(&self.display.screen.sent_bytes(parts)) == without_padding(text.bytes)
    }

    /// Whether the value is what the host has written there.
    fn is_hosts(&self, parts: Range<usize>, text: RecordCursor<'_>) -> bool {
        let screen = &self.display.screen;
        let mut cells = screen.table.fields[parts.clone()]
            .iter()
            .flat_map(|part| part.cells());
        !cells.any(|cell| screen.cells[cell].is_typed) && self.is_unchanged(parts, text)
    }

    /// `parts` are indices into the table.
    fn in_field(&mut self, parts: Range<usize>, text: RecordCursor<'_>) {
        let screen = &self.display.screen;
        let field = screen.joined_field(parts.clone(), &self.fields);
        let first_part = screen.table.first_part(parts.start);
        let whole = screen.joined_field(screen.table.parts_from(first_part), &self.fields);
        let prompts = self.context.secrets().prompts();
        let mut listed = self.sheet().value_in(
            &whole,
            self.sheet().label_of(&whole),
            whole.start(),
            prompts,
        );
        listed.position = Some(screen.size.position(field.start()));
        listed.room = Some(field.cells().len());
        listed.is_preset = field.has(FieldFlags::MODIFIED) && self.is_hosts(parts.clone(), text);

        let is_too_long = without_padding(text.bytes).len() > field.cells().len();
        if is_too_long {
            let position = screen.size.position(field.start());
            self.report(&format!(
                "is longer than the field at {position}, which has {} cells",
                field.cells().len()
            ));
        }
        let may_have_crossed = self
            .display
            .offered
            .may_have_crossed(field.start(), self.context.head.at.time);
        if is_too_long || may_have_crossed || self.display.knowledge != Knowledge::Whole {
            listed.doubt();
        }

        let mut digits = text.bytes.to_vec();
        let is_negative = field.protection == Protection::Numeric && take_minus(&mut digits);
        if is_negative {
            self.explain(format!("-{}", self.decoded(&digits).trim()));
        }
        let has_sign_cell = is_negative && field.has(FieldFlags::SIGNED);
        let typed = if has_sign_cell { &digits } else { text.bytes };
        let is_unchanged = self.is_unchanged(parts.clone(), text);
        let cells = self.cells_of(parts.clone());
        if !is_unchanged {
            self.overwrite(&cells, typed, has_sign_cell);
        }
        for index in parts {
            self.is_entered[index] = true;
            self.display.screen.table.fields[index]
                .format
                .insert(FieldFormat::MODIFIED);
        }
        self.add(listed, text, cells);
    }

    fn cells_of(&self, parts: Range<usize>) -> Vec<usize> {
        let parts = self.display.screen.table.fields[parts].iter();
        parts.flat_map(|part| part.cells()).collect()
    }

    fn overwrite(&mut self, cells: &[usize], bytes: &[u8], has_minus: bool) {
        let screen = &mut self.display.screen;
        let mut typed = without_padding(bytes).into_iter().map(Cell::typed);
        for &cell in cells {
            screen.cells[cell] = typed.next().unwrap_or_default();
        }
        if let Some(&last) = cells.last().filter(|_| has_minus) {
            screen.cells[last] = Cell::typed(MINUS);
        }
    }

    fn in_selection(&mut self, index: usize, text: RecordCursor<'_>) {
        let cells = self.display.screen.table.selections[index].cells();
        let field = Field::plain(cells.start..cells.start + 2);
        let mut listed =
            FieldValue::unlabelled(Some(self.display.screen.size.position(field.start())));
        listed.label = self.sheet().label_of(&field);
        listed.protection = Protection::Protected;
        let chosen = self.display.screen.select(index, text.bytes);
        self.explain(chosen.join(", "));
        self.add(listed, text, Vec::new());
    }

    fn misplaced(&mut self, text: RecordCursor<'_>, position: Option<Position>, fault: &str) {
        self.report(fault);
        let mut listed = FieldValue::unlabelled(position);
        listed.doubt();
        self.add(listed, text, Vec::new());
    }

    fn report(&mut self, fault: &str) {
        if self.display.knowledge == Knowledge::Whole {
            self.context
                .report(Rule::InputMisplaced, format_args!("a value {fault}"));
        }
    }

    /// Says what the next value means.
    fn explain(&mut self, meaning: String) {
        self.values.meanings.push((self.values.sent.len(), meaning));
    }

    fn decoded(&self, bytes: &[u8]) -> String {
        let characters = self.display.screen.code_page.characters();
        bytes.iter().map(|&byte| shown(byte, characters)).collect()
    }

    /// `cells` are those of its field.
    fn add(&mut self, listed: FieldValue, text: RecordCursor<'_>, mut cells: Vec<usize>) {
        cells.truncate(without_padding(text.bytes).len());
        let value = SentValue {
            listed,
            text: self.decoded(text.bytes),
            bytes: text.range(),
            offsets: text.range().collect(),
            cells,
            lead: String::new(),
        };
        self.values.sent.push(value);
    }
}

/// Terminals differ in whether they send a null as a blank, and in whether they pad a value.
fn without_padding(bytes: &[u8]) -> Vec<u8> {
    let length = bytes
        .iter()
        .rposition(|&byte| !matches!(byte, NULL | SPACE))
        .map_or(0, |last| last + 1);
    bytes[..length]
        .iter()
        .map(|&byte| if byte == NULL { SPACE } else { byte })
        .collect()
}
