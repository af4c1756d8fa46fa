//! The map as three tables: screens, inputs and steps.

use std::time::Duration;

use super::words::{choices_of, input_rows, key_of, name_of};
use crate::base::counted;
use crate::base::put::Put;
use crate::map::{Map, MappedScreen, MappedStep};
use crate::output::table::table;
use crate::output::text::duration_text;

/// A longer table is begun anew, since one takes some kilobytes a row to lay out.
const TABLE_ROWS: usize = 1000;

pub fn put_tables(out: &mut Vec<u8>, map: &Map) {
    let screens = counted(map.screens.len() as u64, "screen");
    let sessions = counted(map.sessions, "session");
    let rows = map.screens.iter().map(screen_row);
    let caption = format!("{screens} in {sessions}\n");
    put_table(
        out,
        &caption,
        ["Id", "Title", "Kind", "Seen", "Example"],
        rows,
    );

    let rows = map.screens.iter().flat_map(rows_of_inputs);
    put_table(
        out,
        "\nInputs\n",
        ["Screen", "Label", "Kind", "Length", "Filled in"],
        rows,
    );

    let rows = map.steps.iter().map(|step| step_row(step, map));
    let headings = ["From", "Key", "With", "To", "Count", "Median", "95%"];
    put_table(out, "\nSteps, with the host's time\n", headings, rows);
}

/// Nothing if there are no rows.
fn put_table<const N: usize>(
    out: &mut Vec<u8>,
    caption: &str,
    headings: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) {
    let mut rows = rows.peekable();
    if rows.peek().is_some() {
        out.put(caption);
    }
    while rows.peek().is_some() {
        out.put(&table(headings, rows.by_ref().take(TABLE_ROWS)));
        out.push(b'\n');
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
