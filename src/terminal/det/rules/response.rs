//! Whether a response holds what was asked of it (RFC 731, section 2; RFC 1043, section 5).

use std::fmt;

use crate::base::Side;
use crate::check::Rule;
use crate::form::{Field, FieldFlags};
use crate::terminal::context::Context;
use crate::terminal::det::requests::Request;
use crate::terminal::det::response::Response;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::det::state::DetState;
use crate::wire::det::{Dialect, KeyMode, Op};

/// Judges an RFC 1043 response that the terminal has ended.
pub fn check(response: &Response, screen: &DetScreen, state: &DetState, context: &mut Context<'_>) {
    if let Some(key) = response.function_key {
        let mode = state.key_mode(key);
        if mode == Some(KeyMode::KeyOnly) && (response.has_data || response.cursor.is_some()) {
            let what = if response.has_data {
                "field data"
            } else {
                "CURSOR-POSITION"
            };
            context.report(
                Rule::KeyOnlyWithData,
                format_args!("{what} comes with function key {key}, which was enabled without it"),
            );
        }
        if mode != Some(KeyMode::WithData) {
            return;
        }
        if !response.has_data && has_data_to_send(screen, state) {
            let message =
                format_args!("function key {key} comes without the data that it was enabled with");
            report_incomplete(message, context);
            return;
        }
    }
    let is_agreed = |op| state.missing_facility(op).is_none();
    if state.asked.cursor && is_agreed(Op::ReadCursor) && response.cursor.is_none() {
        report_incomplete(
            format_args!("READ-CURSOR is not answered with CURSOR-POSITION"),
            context,
        );
    }
    match state.due_transmit() {
        _ if state.unknown.agreement && state.asked.transmit.is_none() => {}
        Op::TransmitScreen => check_screen(response, screen, context),
        Op::TransmitModified if is_agreed(Op::TransmitModified) => {
            if let Some(field) = marked_fields(screen, state)
                .find(|field| !response.has_returned_modified(field.start()))
            {
                let position = screen.size().position(field.start());
                let message = format_args!(
                    "the field at {position} is marked as modified, but is not returned"
                );
                report_incomplete(message, context);
            }
        }
        _ => {}
    }
}

/// A form with one input field may have no more to send than an empty value.
fn has_data_to_send(screen: &DetScreen, state: &DetState) -> bool {
    match state.due_transmit() {
        Op::TransmitScreen => true,
        Op::TransmitUnprotected => screen.inputs().nth(1).is_some(),
        _ => marked_fields(screen, state).next().is_some(),
    }
}

/// Those that are marked as modified, and that a response can hold. A blank field has nothing to
/// return, and only an address leads to one before the first input field.
fn marked_fields<'a>(screen: &'a DetScreen, state: &DetState) -> impl Iterator<Item = &'a Field> {
    let first = match state.missing_facility(Op::DataTransmit) {
        None => 0,
        Some(_) => screen
            .input_from(0)
            .map_or(usize::MAX, |slot| slot.field.start()),
    };
    screen.fields.from(first).iter().filter(|field| {
        field.has(FieldFlags::MODIFIED) && screen.end_of_text(field.cells()) > field.start()
    })
}

/// Judges the answer to TRANSMIT-SCREEN. Before RFC 1043 an erased cell may hold nothing, and so
/// blanks at the end may be left out.
pub fn check_screen(response: &Response, screen: &DetScreen, context: &mut Context<'_>) {
    let total = screen.size().cells();
    let due = match context.head.dialect {
        Dialect::Rfc1043 => total,
        Dialect::Rfc731 | Dialect::Rfc732 => screen.end_of_text(0..total),
    };
    let answered = response.screen_answered.unwrap_or(0);
    if answered < due && !response.is_misplaced {
        let message =
            format_args!("the answer to TRANSMIT-SCREEN has {answered} of the {total} cells");
        report_incomplete(message, context);
    }
}

fn report_incomplete(message: fmt::Arguments<'_>, context: &mut Context<'_>) {
    context.report_on(Side::Client, Rule::ResponseIncomplete, message);
}

/// The terminal has sent something else in place of an answer.
pub fn report_unanswered(request: Request, context: &mut Context<'_>) {
    if request.is_owed {
        let message = format_args!(
            "the client passes over {}, and sends something else",
            request.op
        );
        context.report_on(Side::Client, Rule::RequestUnanswered, message);
    }
}
