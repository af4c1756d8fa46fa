//! The value of a response that is being received.

use std::ops::Range;

use super::cells::Cell;
use super::fields::Slot;
use super::screen::DetScreen;
use crate::base::{Protection, limits};
use crate::form::FieldValue;

#[derive(Clone, Debug)]
pub struct OpenValue {
    /// `None` if it has no field to go to.
    pub slot: Option<Slot>,
    pub start: usize,
    /// The cell for its next character.
    pub next: usize,
    /// The cell after the last that it has covered. A control character may have moved `next` back.
    pub reached: usize,
    /// As the form will list it, but for its text.
    pub listed: FieldValue,
    /// Whether, if it changes a cell, it may have strayed from a hidden field.
    pub may_have_strayed: bool,
    /// Whether it comes among the cells around it, with no separator or address between.
    pub is_among_cells: bool,
    pub changes_screen: bool,
    pub overruns: bool,
    /// Of the characters that its field does not admit: those that it brings, and those that it
    /// takes away. Only the application can have written the second kind.
    pub brought: Vec<char>,
    pub replaced: Vec<char>,
}

impl OpenValue {
    /// Whether `note` could still learn anything.
    pub fn is_worth_comparing(&self, slot: Slot) -> bool {
        !self.changes_screen || is_restricted(slot.field.protection)
    }

    /// Compares a cell's new character with its old one.
    pub fn note(&mut self, new: char, old: Cell, protection: Protection) {
        self.changes_screen = true;
        if is_restricted(protection)
            && self.brought.len() + self.replaced.len() < limits::SCREEN_CELLS
        {
            self.brought
                .extend(Some(new).filter(|&c| !protection.admits(c)));
            self.replaced
                .extend(Some(old.character()).filter(|&c| !protection.admits(c)));
        }
    }

    /// Blanks cells that the value replaces and does not reach.
    pub fn blank(&mut self, cells: Range<usize>, slot: Slot, screen: &mut DetScreen) {
        for &old in screen.written(cells.clone()) {
            if !self.is_worth_comparing(slot) {
                break;
            }
            if old.shown() != ' ' {
                self.note(' ', old, slot.field.protection);
            }
        }
        screen.blank(cells);
    }
}

fn is_restricted(protection: Protection) -> bool {
    matches!(protection, Protection::Alphabetic | Protection::Numeric)
}
