//! The network virtual data entry terminal's screen (RFC 731, section 2).

use std::ops::Range;

use super::fields::{Field, Fields, Slot};
use super::picture::{Picture, Style, columns_of};
use crate::base::{Position, Size};
use crate::det::{Attributes, Flag, Op, Parameters};

const BLANK: u32 = b' ' as u32;
const TAB_COLUMNS: usize = 8;

/// Who wrote a character. It is kept in the bits above the character's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Ink {
    Application = 0,
    Typed = 1 << 30,
    Secret = 3 << 30,
}

#[derive(Debug, Default)]
pub struct DetScreen {
    size: Size,
    /// Only as long as what has been written, so that erasing costs nothing.
    cells: Vec<u32>,
    pub(super) fields: Fields,
    cursor: usize,
    /// Whether the cells outside every field are protected, as RFC 1043 can make them.
    pub protects_outside: bool,
}

impl Clone for DetScreen {
    fn clone(&self) -> Self {
        DetScreen {
            cells: self.cells.clone(),
            fields: self.fields.clone(),
            ..*self
        }
    }

    fn clone_from(&mut self, source: &Self) {
        self.cells.clone_from(&source.cells);
        self.fields.clone_from(&source.fields);
        (self.size, self.cursor, self.protects_outside) =
            (source.size, source.cursor, source.protects_outside);
    }
}

impl DetScreen {
    pub fn new(size: Size) -> DetScreen {
        DetScreen {
            size,
            ..DetScreen::default()
        }
    }

    #[inline(always)]
    pub fn size(&self) -> Size {
        self.size
    }

    #[inline(always)]
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn fields(&self) -> &[Field] {
        self.fields.all()
    }

    pub fn footprint(&self) -> usize {
        self.cells.capacity() * size_of::<u32>() + size_of_val(self.fields())
    }

    pub fn is_blank(&self) -> bool {
        self.fields().is_empty() && self.cells.iter().all(|&cell| cell == BLANK)
    }

    /// Whether the two differ in nothing but the cursor.
    pub fn looks_like(&self, other: &DetScreen) -> bool {
        let common = self.cells.len().min(other.cells.len());
        self.size == other.size
            && self.cells[..common] == other.cells[..common]
            && self.fields == other.fields
            && self.cells[common..]
                .iter()
                .chain(&other.cells[common..])
                .all(|&cell| cell == BLANK)
    }

    pub fn get(&self, cell: usize) -> (char, Ink) {
        let cell = self.cells.get(cell).copied().unwrap_or(BLANK);
        let ink = [Ink::Application, Ink::Typed, Ink::Secret, Ink::Secret][(cell >> 30) as usize];
        (
            char::from_u32(cell & !(Ink::Secret as u32)).unwrap_or(' '),
            ink,
        )
    }

    /// Characters stay at their coordinates, and fields at their starts.
    pub fn resize(&mut self, size: Size) {
        let old = std::mem::replace(
            self,
            DetScreen {
                protects_outside: self.protects_outside,
                ..DetScreen::new(size)
            },
        );
        let moved = |cell| {
            Some(old.size.position(cell))
                .filter(|&position| size.contains(position))
                .map(|position| size.index(position))
        };
        for (from, to) in (0..old.cells.len()).filter_map(|cell| Some((cell, moved(cell)?))) {
            self.cells_mut(to..to + 1)[0] = old.cells[from];
        }
        for (field, start) in old
            .fields()
            .iter()
            .filter_map(|field| Some((field, moved(field.start())?)))
        {
            self.fields.define(Field::new(
                start..size.cells().min(start + field.cells().len()),
                field.attributes,
                field.is_hidden,
            ));
        }
        self.move_to(old.size.position(old.cursor));
    }

    #[inline(always)]
    pub fn move_to(&mut self, position: Position) {
        self.cursor = self.size.index(position);
    }

    #[inline(always)]
    pub fn slot_at(&self, cell: usize) -> Slot {
        self.fields.slot_at(cell, self.size.cells())
    }

    #[inline(always)]
    pub fn takes_input(&self, slot: Slot) -> bool {
        if slot.is_defined {
            !slot.field.attributes.is_protected()
        } else {
            !self.protects_outside
        }
    }

    /// The input field at or after `cell`.
    #[inline(always)]
    pub fn input_from(&self, mut cell: usize) -> Option<Slot> {
        if self.protects_outside {
            let field = self
                .fields
                .from(cell)
                .iter()
                .find(|field| !field.attributes.is_protected());
            return field.map(|&field| Slot {
                field,
                is_defined: true,
            });
        }
        while cell < self.size.cells() {
            let slot = self.slot_at(cell);
            if self.takes_input(slot) {
                return Some(slot);
            }
            cell = slot.field.end();
        }
        None
    }

    pub fn hidden_within(&self, cells: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let hidden = self
            .fields
            .within(cells.clone())
            .iter()
            .filter(|field| field.is_hidden);
        hidden.map(move |field| field.start().max(cells.start)..field.end().min(cells.end))
    }

    pub fn inputs(&self) -> impl Iterator<Item = Slot> {
        std::iter::successors(self.input_from(0), |slot| self.input_from(slot.field.end()))
    }

    /// Defines a field at the cursor, cut at the last cell. Returns a field that it overlaps other than exactly.
    #[inline(always)]
    pub fn define(&mut self, count: u16, attributes: Attributes, is_hidden: bool) -> Option<Field> {
        let cells = self.cursor..self.size.cells().min(self.cursor + usize::from(count));
        if cells.is_empty() {
            None
        } else {
            self.fields.define(Field::new(cells, attributes, is_hidden))
        }
    }

    /// Makes default fields of the cells that are in none. `open` is such a field that may still grow.
    #[inline(always)]
    pub fn claim(&mut self, mut cells: Range<usize>, open: &mut Option<Range<usize>>) {
        while !cells.is_empty() {
            let slot = self.slot_at(cells.start);
            let end = slot.field.end().min(cells.end);
            if !slot.is_defined {
                let start = open
                    .take()
                    .filter(|open| open.end == cells.start)
                    .map_or(cells.start, |open| open.start);
                self.fields
                    .define(Field::new(start..end, Attributes::default(), false));
                *open = Some(start..end);
            }
            cells.start = end;
        }
    }

    #[inline(always)]
    fn cells_mut(&mut self, cells: Range<usize>) -> &mut [u32] {
        if self.cells.len() < cells.end {
            // A form grows a few cells at a time, and growing in larger steps is cheaper.
            self.cells.resize(
                cells.end.next_multiple_of(256).min(self.size.cells()),
                BLANK,
            );
        }
        &mut self.cells[cells]
    }

    /// Fills `cells`, and leaves the cursor after them.
    #[inline(always)]
    pub fn put(&mut self, cells: Range<usize>, characters: impl Iterator<Item = char>, ink: Ink) {
        self.cursor = if cells.end == self.size.cells() {
            0
        } else {
            cells.end
        };
        for (cell, c) in self.cells_mut(cells).iter_mut().zip(characters) {
            *cell = u32::from(c) | ink as u32;
        }
    }

    /// Where a control character takes the cursor from `cell`, as on an NVT printer that never scrolls.
    pub fn after_control(&self, cell: usize, control: char) -> usize {
        let (width, line) = (usize::from(self.size.width), self.line_of(cell));
        match control {
            '\r' => line.start,
            '\n' => (cell + width) % self.size.cells(),
            '\x08' => cell.saturating_sub(1).max(line.start),
            '\t' => (line.start + ((cell - line.start) / TAB_COLUMNS + 1) * TAB_COLUMNS)
                .min(line.end - 1),
            _ => cell,
        }
    }

    pub fn obey_control(&mut self, control: char) {
        self.cursor = self.after_control(self.cursor, control);
    }

    #[inline(always)]
    pub fn blank(&mut self, cells: Range<usize>) {
        let end = cells.end.min(self.cells.len());
        self.cells[cells.start.min(end)..end].fill(BLANK);
    }

    /// Moves the text in `cells` to their end.
    pub fn justify_right(&mut self, cells: Range<usize>) {
        let cells = self.cells_mut(cells);
        let blanks = cells
            .iter()
            .rev()
            .take_while(|&&cell| cell & !(Ink::Secret as u32) == BLANK)
            .count();
        cells.rotate_right(blanks);
    }

    fn line_of(&self, cell: usize) -> Range<usize> {
        let width = usize::from(self.size.width);
        cell - cell % width..cell - cell % width + width
    }

    /// Makes room for a character at the cursor, which stays where it is.
    pub fn insert_character(&mut self, c: char) {
        let cursor = self.cursor;
        self.push_along(cursor..self.line_of(cursor).end, 1);
        self.cells[cursor] = c.into();
    }

    fn push_along(&mut self, stretch: Range<usize>, by: usize) {
        let cells = self.cells_mut(stretch.clone());
        cells.rotate_right(by);
        cells[..by].fill(BLANK);
        self.fields.push_along(stretch, by);
    }

    fn pull_back(&mut self, stretch: Range<usize>, by: usize) {
        let cells = self.cells_mut(stretch.clone());
        cells[..by].fill(BLANK);
        cells.rotate_left(by);
        self.fields.pull_back(stretch, by);
    }

    fn wipe(&mut self, cells: Range<usize>) {
        self.blank(cells.clone());
        self.fields.remove(cells);
    }

    fn first_input(&self) -> usize {
        self.input_from(0).map_or(0, |slot| slot.field.start())
    }

    /// Carries out a cursor, edit or erase subcommand. Any other changes nothing.
    pub fn edit(&mut self, op: Op, parameters: Parameters<'_>) {
        let (cursor, total, width) = (self.cursor, self.size.cells(), usize::from(self.size.width));
        let line = self.line_of(cursor);
        match (op, parameters) {
            (Op::MoveCursor, Parameters::Position(position)) => self.move_to(position),
            (_, Parameters::Line(y)) => {
                self.cursor = (usize::from(y) * width + cursor - line.start) % total
            }
            (_, Parameters::Column(x)) => self.cursor = (line.start + usize::from(x)) % total,
            (Op::Up, _) => self.cursor = (cursor + total - width) % total,
            (Op::Down, _) => self.obey_control('\n'),
            (Op::Left, _) => self.obey_control('\x08'),
            (Op::Right, _) => self.cursor = (cursor + 1) % total,
            (Op::HomeCursor, _) => self.cursor = 0,
            (Op::ReverseTab, _) => self.cursor = self.previous_tab(),
            (Op::LineInsert, _) => {
                // A field that spans the place is parted, since the new line is in none.
                self.fields.remove(line.start..line.start);
                self.push_along(line.start..total, width);
            }
            (Op::LineDelete, _) => self.pull_back(line.start..total, width),
            (Op::CharDelete, _) => self.pull_back(cursor..line.end, 1),
            (Op::EraseScreen, _) => {
                self.cells.clear();
                self.fields.clear();
                self.cursor = 0;
            }
            (Op::EraseLine, _) => {
                self.cursor = line.start;
                self.wipe(line);
            }
            (Op::EraseRestOfScreen, _) => self.wipe(cursor..total),
            (Op::EraseRestOfLine, _) => self.wipe(cursor..line.end),
            (Op::EraseField, _) => {
                let field = self.slot_at(cursor).field;
                self.blank(field.cells());
                self.cursor = field.start();
            }
            (Op::EraseRestOfField, _) => self.blank(cursor..self.slot_at(cursor).field.end()),
            (Op::EraseUnprotected, _) => {
                let mut from = 0;
                while let Some(Slot { field, .. }) = self.input_from(from) {
                    self.blank(field.cells());
                    from = field.end();
                }
                self.cursor = self.first_input();
            }
            _ => {}
        }
    }

    fn previous_tab(&self) -> usize {
        if self
            .fields()
            .iter()
            .any(|field| field.attributes.is_protected())
        {
            return self
                .inputs()
                .map(|slot| slot.field.start())
                .take_while(|&start| start < self.cursor)
                .last()
                .unwrap_or(0);
        }
        let before = self.cursor.saturating_sub(1);
        before - (before - self.line_of(before).start) % TAB_COLUMNS
    }

    /// The cells that a TRANSMIT request asks for, or `None` if it asks for input fields.
    pub fn requested_cells(&self, op: Op) -> Option<Range<usize>> {
        let (cursor, total) = (self.cursor, self.size.cells());
        Some(match op {
            Op::TransmitScreen => 0..total,
            Op::TransmitLine => self.line_of(cursor),
            Op::TransmitField => self.slot_at(cursor).field.cells(),
            Op::TransmitRestOfScreen => cursor..total,
            Op::TransmitRestOfLine => cursor..self.line_of(cursor).end,
            Op::TransmitRestOfField => cursor..self.slot_at(cursor).field.end(),
            _ => return None,
        })
    }

    /// Moves the cursor as a TRANSMIT request does under RFC 731 and RFC 732.
    pub fn move_past_request(&mut self, op: Op) {
        let after = match (op, self.requested_cells(op)) {
            (_, None) => self.first_input(),
            (Op::TransmitField, Some(cells)) => self
                .input_from(cells.end)
                .map_or(0, |slot| slot.field.start().max(cells.end)),
            (Op::TransmitRestOfScreen, Some(cells)) => cells
                .rev()
                .find(|&cell| self.get(cell).0 != ' ')
                .map_or(self.cursor, |last| last + 1),
            (_, Some(cells)) => cells.end,
        };
        self.cursor = after % self.size.cells();
    }

    /// Hidden fields and secret input are left blank unless `reveal` is set.
    pub fn picture(&self, reveal: bool) -> Picture {
        let mut picture = Picture::new(self.size, self.size.position(self.cursor), true);
        picture.fields = self.fields().to_vec();
        let usual = self.usual_intensity();
        for row in 0..usize::from(self.size.height) {
            let line = self.line_of(row * usize::from(self.size.width));
            let written = (line.start..line.end.min(self.cells.len()))
                .rev()
                .find(|&cell| self.cells[cell] != BLANK);
            let formatted = self
                .fields
                .within(line.clone())
                .last()
                .map_or(0, |field| field.end().min(line.end));
            let (mut cell, end) = (
                line.start,
                written.map_or(0, |last| last + 1).max(formatted),
            );
            while cell < end {
                let slot = self.slot_at(cell);
                let (stop, ink) = (slot.field.end().min(end), self.get(cell).1);
                let stop = (cell..stop)
                    .find(|&other| self.get(other).1 != ink)
                    .unwrap_or(stop);
                let is_withheld = !reveal && (slot.field.is_hidden || ink == Ink::Secret);
                // Withheld text is not styled as typed either, which would give away its length.
                let style = style_of(slot, usual, ink != Ink::Application && !is_withheld);
                // Here every character has a cell, so a combining mark gets a blank to stand on.
                let characters =
                    (cell..stop).map(|cell| if is_withheld { ' ' } else { self.get(cell).0 });
                picture.push(
                    characters
                        .flat_map(|c| (columns_of(c) == 0).then_some(' ').into_iter().chain([c])),
                    style,
                );
                cell = stop;
            }
            picture.end_row();
        }
        picture
    }

    /// Intensities are relative, so the dimmest visible one on the screen counts as normal.
    fn usual_intensity(&self) -> u8 {
        self.fields()
            .iter()
            .filter(|field| !field.is_hidden)
            .map(|field| field.attributes.intensity())
            .min()
            .unwrap_or(1)
            .max(1)
    }
}

fn style_of(Slot { field, is_defined }: Slot, usual_intensity: u8, is_typed: bool) -> Style {
    let intensity = field.attributes.intensity();
    let flags = [
        (Style::BLINK, field.attributes.has(Flag::Blinking)),
        (Style::INVERSE, field.attributes.has(Flag::ReverseVideo)),
        (Style::BOLD, !field.is_hidden && intensity > usual_intensity),
        (Style::FAINT, !field.is_hidden && intensity == 0),
        (Style::INPUT, is_defined && !field.attributes.is_protected()),
        (Style::HIDDEN, field.is_hidden),
        (Style::TYPED, is_typed),
    ];
    Style {
        flags: flags
            .iter()
            .filter(|(_, is_set)| *is_set)
            .map(|(flag, _)| flag)
            .sum(),
        ..Style::default()
    }
}
