//! The map as three tables: screens, inputs and steps.

use std::time::Duration;

use super::words::{choices_of, input_rows, key_of, name_of};
use crate::base::counted;
use crate::base::put::Put;
use crate::map::{Map, MappedScreen, MappedStep};
use crate::output::table::table;
use crate::output::text::duration_text;

pub fn put_tables(out: &mut Vec<u8>, map: &Map) {
    if map.screens.is_empty() {
        return;
    }
    let screens = counted(map.screens.len() as u64, "screen");
    let sessions = counted(map.sessions, "session");
    let rows = map.screens.iter().map(screen_row);
    let screen_table = table(["Id", "Title", "Kind", "Seen", "Example"], rows);
    out.put(&format!("{screens} in {sessions}\n{screen_table}\n"));

    let rows: Vec<_> = map.screens.iter().flat_map(rows_of_inputs).collect();
    if !rows.is_empty() {
        let input_table = table(["Screen", "Label", "Kind", "Length", "Filled in"], rows);
        out.put(&format!("\nInputs\n{input_table}\n"));
    }

    if !map.steps.is_empty() {
        let rows = map.steps.iter().map(|step| step_row(step, map));
        let step_table = table(
            ["From", "Key", "With", "To", "Count", "Median", "95%"],
            rows,
        );
        out.put(&format!("\nSteps, with the host's time\n{step_table}\n"));
    }
}

fn numbered(screen: &MappedScreen) -> String {
    format!("{} {}", screen.id, name_of(screen))
}

fn screen_row(screen: &MappedScreen) -> [String; 5] {
    let frame = screen.frame.map(|frame| format!(", frame {frame}"));
    [
        screen.id.to_string(),
        name_of(screen),
        if screen.is_prompt { "prompt" } else { "form" }.into(),
        screen.seen.to_string(),
        format!("session {}{}", screen.session, frame.unwrap_or_default()),
    ]
}

/// Only the first names the screen.
fn rows_of_inputs(screen: &MappedScreen) -> impl Iterator<Item = [String; 5]> {
    let mut name = numbered(screen);
    input_rows(screen).into_iter().map(move |input| {
        [
            std::mem::take(&mut name),
            input.label,
            input.kind.into(),
            input.length.to_string(),
            input.filled.to_string(),
        ]
    })
}

fn step_row(step: &MappedStep, map: &Map) -> [String; 7] {
    let time = |time: Option<Duration>| time.map(duration_text).unwrap_or_default();
    let [median, slow] = step.times.map(time);
    [
        numbered(map.screen(step.from)),
        key_of(step),
        choices_of(step),
        step.to
            .map_or("(end)".into(), |to| numbered(map.screen(to))),
        step.count.to_string(),
        median,
        slow,
    ]
}
