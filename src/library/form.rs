//! What was entered on a form.

use std::path::PathBuf;
use std::time::SystemTime;

use super::screen::x_and_y;
use crate::form::FieldValue;
use crate::step::Step;

/// One response of a DET terminal, a 3270 or a 5250.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Form {
    /// The number of its session.
    pub session: u64,
    /// Of its last packet.
    pub time: SystemTime,
    /// That packet's number.
    pub packet: u64,
    /// That packet's file, if several are read.
    pub file: Option<PathBuf>,
    /// The one that sent it.
    pub function_key: Option<u8>,
    /// On a 3270 or a 5250, the name of the key that sent it.
    pub aid: Option<&'static str>,
    /// On a 3270 or a 5250, the cursor's column and row, if they were sent.
    pub cursor: Option<(u16, u16)>,
    /// The column and row of each field that was selected.
    pub selected: Vec<(u16, u16)>,
    /// In the order in which they were sent.
    pub values: Vec<FormValue>,
}

/// What was entered in one field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FormValue {
    /// The field's caption. Empty if it has none.
    pub label: String,
    /// The column and row at which the field starts. `None` without a field.
    pub position: Option<(u16, u16)>,
    /// Whether the terminal does not show the field.
    pub is_hidden: bool,
    /// Trimmed. `None` if it is secret, and not revealed.
    pub text: Option<String>,
}

impl Form {
    /// `None` for a step that is no form.
    pub(super) fn of(step: &Step) -> Option<Form> {
        let form = step.form()?;
        let value_of = |value: &FieldValue| FormValue {
            label: value.label.text.clone(),
            position: value.position.map(x_and_y),
            is_hidden: value.is_hidden,
            text: value.text.clone(),
        };
        Some(Form {
            session: step.session,
            time: step.input.at.time.to_system_time(),
            packet: step.input.at.packet.number,
            file: step.input.at.packet.path(),
            function_key: form.function_key,
            aid: form.attention.map(|attention| attention.key),
            cursor: form
                .attention
                .and_then(|attention| attention.cursor)
                .map(x_and_y),
            selected: form.selected.iter().copied().map(x_and_y).collect(),
            values: form.values.iter().map(value_of).collect(),
        })
    }
}
