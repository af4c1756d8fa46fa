//! The rules on what the terminal puts into a field.

use std::collections::BTreeMap;
use std::fmt;

use crate::base::{MASK, Protection, Side};
use crate::check::Rule;
use crate::form::FieldFlags;
use crate::terminal::context::Context;
use crate::terminal::det::open_value::OpenValue;
use crate::terminal::det::reader::ResponseReader;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::det::text::is_field_character;
use crate::wire::det::Dialect;

/// Judges a value that has just been put on the screen, by the cells that it has changed.
pub fn check_value(value: &OpenValue, reader: &mut ResponseReader<'_, '_>) {
    let unknown = reader.leniency.unknown;
    let is_in_defined_field = value.slot.is_some_and(|slot| slot.is_defined);
    // Whether other cells take input depends on what was agreed.
    if unknown.screen || (unknown.agreement && !is_in_defined_field) {
        return;
    }
    let Some(slot) = value.slot else {
        let message = format_args!("a value has no input field to go to");
        report_misplaced(Rule::InputWithoutField, message, reader);
        return;
    };
    let size = reader.screen.size();
    let position = size.position(slot.field.start());
    let is_free = reader.leniency.is_protection_suppressed || is_masked(value, reader.screen);
    if !reader.screen.takes_input(slot) && value.changes_screen && !is_free {
        let start = size.position(value.start);
        let message = format_args!("input changes protected cells at {start}");
        report_misplaced(Rule::InputProtected, message, reader);
        return;
    }
    if value.overruns {
        let length = slot.field.cells().len();
        let message = format_args!(
            "the value runs past the end of the field at {position}, which has {length} cells"
        );
        report(Rule::InputOverrun, message, reader.context);
    }
    if !value.brought.is_empty() && !is_free && brings_other_characters(value, reader.context) {
        let protection = slot.field.protection;
        let rule = match protection {
            Protection::Numeric => Rule::InputNotNumeric,
            _ => Rule::InputNotAlphabetic,
        };
        let kind = protection.name();
        let message = format_args!("the {kind} field at {position} gets other characters");
        report(rule, message, reader.context);
    }
}

/// A value from a redacted capture is not what was typed.
fn is_masked(value: &OpenValue, screen: &DetScreen) -> bool {
    let is_mask = |c: char| c == char::from(MASK) || c == ' ';
    let Some(slot) = value.slot.filter(|_| value.listed.is_secret()) else {
        return false;
    };
    // Justifying may have moved it.
    let end = if slot.field.has(FieldFlags::RIGHT_JUSTIFIED) {
        slot.field.end()
    } else {
        value.next
    };
    (value.start..end).all(|cell| is_mask(screen.get(cell).character()))
}

/// The application's own characters, such as those of `__/__`, may have been moved by editing.
#[cold]
fn brings_other_characters(value: &OpenValue, context: &Context<'_>) -> bool {
    let mut replaced = BTreeMap::<char, usize>::new();
    for &c in &value.replaced {
        *replaced.entry(c).or_default() += 1;
    }
    for c in &value.brought {
        match replaced.get_mut(c) {
            Some(count @ 1..) => *count -= 1,
            // RFC 1043's rule on the character set has that one.
            _ if context.head.dialect == Dialect::Rfc1043 && !is_field_character(*c) => {}
            _ => return true,
        }
    }
    false
}

/// Once in a response, since the values after a misplaced one are out of place too.
fn report_misplaced(rule: Rule, message: fmt::Arguments<'_>, reader: &mut ResponseReader<'_, '_>) {
    if !reader.response.is_misplaced {
        reader.response.is_misplaced = true;
        report(rule, message, reader.context);
    }
}

/// A value may end at an event of the server's, and is the client's fault all the same.
fn report(rule: Rule, message: fmt::Arguments<'_>, context: &mut Context<'_>) {
    context.report_on(Side::Client, rule, message);
}
