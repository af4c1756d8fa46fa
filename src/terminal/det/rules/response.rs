//! Whether a response holds what was asked of it (RFC 1043, section 5, "Form response").

use crate::check::Rule;
use crate::det::{Flag, KeyMode, Op};
use crate::screen::Field;
use crate::terminal::context::Context;
use crate::terminal::det::response::Response;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::det::state::State;

pub fn check(response: &Response, screen: &DetScreen, state: &State, context: &mut Context<'_>) {
    if let Some(key) = response.function_key {
        let mode = state.key_mode(key);
        if mode == Some(KeyMode::KeyOnly) && response.has_data {
            context.report(
                Rule::KeyOnlyWithData,
                format_args!(
                    "field data comes with function key {key}, which was enabled without it"
                ),
            );
        }
        if mode != Some(KeyMode::WithData) {
            return;
        }
    }
    if state.asked.cursor && !response.has_cursor {
        context.report(
            Rule::ResponseIncomplete,
            format_args!("READ-CURSOR is not answered with CURSOR-POSITION"),
        );
    }
    if state.due_transmit() == Op::TransmitModified
        && let Some(field) = screen
            .fields
            .all()
            .iter()
            .find(|field| is_left_out(field, response, screen))
    {
        let position = screen.size().position(field.start());
        context.report(
            Rule::ResponseIncomplete,
            format_args!("the field at {position} is marked as modified, but is not returned"),
        );
    }
}

/// A blank field has nothing to return.
fn is_left_out(field: &Field, response: &Response, screen: &DetScreen) -> bool {
    field.attributes.has(Flag::Modified)
        && field
            .cells()
            .any(|cell| screen.get(cell).character() != ' ')
        && !response.has_returned_modified(field.start())
}
