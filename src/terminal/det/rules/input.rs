//! The rules on what the terminal puts into a field.

use std::fmt;

use crate::base::Side;
use crate::check::Rule;
use crate::det::{Flag, Protection};
use crate::screen::Field;
use crate::secrets::MASK;
use crate::terminal::context::Context;
use crate::terminal::det::response::OpenValue;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::det::state::{State, Unknown};

/// Why input that looks wrong may be right.
#[derive(Clone, Copy)]
pub struct Leniency {
    pub unknown: Unknown,
    is_protection_suppressed: bool,
}

impl Leniency {
    pub fn of(state: &State) -> Leniency {
        Leniency {
            unknown: state.unknown,
            is_protection_suppressed: state.is_protection_suppressed(),
        }
    }
}

pub fn check_value(
    value: &OpenValue,
    screen: &DetScreen,
    leniency: Leniency,
    context: &mut Context<'_>,
) {
    let is_in_defined_field = value.slot.is_some_and(|slot| slot.is_defined);
    // Whether other cells take input depends on what was agreed.
    if leniency.unknown.screen || (leniency.unknown.agreement && !is_in_defined_field) {
        return;
    }
    let Some(slot) = value.slot else {
        report(
            Rule::InputWithoutField,
            format_args!("a value has no input field to go to"),
            context,
        );
        return;
    };
    if value.overruns {
        let position = screen.size().position(slot.field.start());
        let length = slot.field.cells().len();
        let message = format_args!(
            "the value runs past the end of the field at {position}, which has {length} cells"
        );
        report(Rule::InputOverrun, message, context);
    }
    if value.is_inadmissible && !is_masked(value, screen) {
        report_inadmissible(value, slot.field, screen, leniency, context);
    }
}

/// A value from a redacted capture is not what was typed.
fn is_masked(value: &OpenValue, screen: &DetScreen) -> bool {
    value.is_secret
        && (value.start..value.next).all(|cell| screen.get(cell).character() == char::from(MASK))
}

#[cold]
fn report_inadmissible(
    value: &OpenValue,
    field: Field,
    screen: &DetScreen,
    leniency: Leniency,
    context: &mut Context<'_>,
) {
    let position = screen.size().position(field.start());
    match field.attributes.protection() {
        Protection::Numeric => {
            let message = format_args!("the numeric field at {position} gets other characters");
            report(Rule::InputNotNumeric, message, context);
        }
        Protection::Alphabetic => {
            let message = format_args!("the alphabetic field at {position} gets other characters");
            report(Rule::InputNotAlphabetic, message, context);
        }
        Protection::Protected | Protection::None => {
            let is_returned_as_asked =
                field.attributes.has(Flag::Modified) && !value.is_among_cells;
            if !leniency.is_protection_suppressed && !is_returned_as_asked {
                let start = screen.size().position(value.start);
                report(
                    Rule::InputProtected,
                    format_args!("input goes to protected cells at {start}"),
                    context,
                );
            }
        }
    }
}

/// A value may end at an event of the server's, and is the client's fault all the same.
fn report(rule: Rule, message: fmt::Arguments<'_>, context: &mut Context<'_>) {
    context.report_on(Side::Client, rule, message);
}
