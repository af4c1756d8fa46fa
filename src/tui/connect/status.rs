//! The words of the status line, the menu and the help.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::state::{ConnectState, Overlay};
use crate::base::printable::printable;
use crate::terminal::FormStatus;

pub const MENU_HINT: &str = " Ctrl-] menu ";

pub const MORE_HINT: &str = "… Ctrl-] m ";
/// A longer line of a message is broken.
const MESSAGE_COLUMNS: usize = 76;

const MENU: &[(&str, &str)] = &[
    ("i", "Interrupt process (IP)"),
    ("o", "Abort output (AO)"),
    ("b", "Break (BRK)"),
    ("a", "Are you there (AYT)"),
    ("f", "Function key, by number"),
    ("s", "Select the field at the cursor"),
    ("m", "Messages"),
    ("h", "Help"),
    ("q", "Quit"),
    ("Esc", "Back"),
];

const HELP: &[(&str, &str)] = &[
    ("Tab Shift-Tab", "next, previous field"),
    ("arrows", "move to any cell"),
    (
        "Home End",
        "start of the field, then the first field; end of its text",
    ),
    ("Insert", "insert, or overwrite"),
    (
        "Backspace Delete",
        "erase a character; Ctrl-U erases the field",
    ),
    ("Enter", "complete the form"),
    ("F1-F12", "function keys 1 to 12; with Shift, 13 to 24"),
    (
        "click Ctrl-Space",
        "select a field; Space does too, where it is protected",
    ),
    ("Ctrl-C", "interrupt (IP)"),
    ("Esc", "put a message away"),
    ("Ctrl-]", "the menu; twice sends Ctrl-] itself"),
    ("", "Outside a form, every other key goes to the server."),
];

/// The title and the lines of the box that is open, if any.
pub fn overlay(state: &ConnectState) -> Option<(&'static str, Vec<Line<'static>>)> {
    match &state.overlay {
        Overlay::None => None,
        Overlay::Menu => Some(("Menu", key_list(MENU))),
        Overlay::Help => Some(("Keys", key_list(HELP))),
        Overlay::KeyNumber(digits) => Some((
            "Function key",
            vec![format!(" Number (0-255), then Enter: {digits:3} ").into()],
        )),
        Overlay::Messages if state.messages.is_empty() => {
            Some(("Messages", vec![" None so far ".into()]))
        }
        Overlay::Messages => {
            let lines = state
                .messages
                .iter()
                .flat_map(|message| message_lines(message));
            let mut rows = Vec::new();
            for line in lines {
                let characters: Vec<char> = line.chars().collect();
                let pieces = characters.chunks(MESSAGE_COLUMNS).map(String::from_iter);
                rows.extend(pieces.map(|piece| Line::from(format!(" {piece} "))));
            }
            Some(("Messages ↑↓", rows))
        }
    }
}

fn key_list(keys: &[(&str, &str)]) -> Vec<Line<'static>> {
    let width = keys.iter().map(|(key, _)| key.len()).max().unwrap_or(0);
    let line = |(key, meaning): &(&str, &str)| {
        Line::from(vec![
            format!(" {key:width$}  ").cyan(),
            format!("{meaning} ").into(),
        ])
    };
    keys.iter().map(line).collect()
}

pub fn message_lines(message: &str) -> impl Iterator<Item = String> {
    let lines = message.lines().filter(|line| !line.trim().is_empty());
    lines.map(|line| printable(&line.replace('\t', " ").replace('\x07', "")).into_owned())
}

/// `remark` stands in place of the dialect and the function keys.
pub fn status_line(form: Option<&FormStatus>, remark: Option<String>) -> Line<'static> {
    let mut parts: Vec<Span<'static>> = Vec::new();
    if let Some(form) = form {
        parts.push(if form.is_locked {
            "Locked".bold()
        } else {
            "Ready".into()
        });
        if form.inserts {
            parts.push("Insert".into());
        }
    }
    match (remark, form) {
        (Some(remark), _) => parts.push(remark.bold()),
        (None, Some(form)) => {
            parts.push(format!("Keys: {}", function_keys(&form.keys)).into());
            if !form.selected.is_empty() {
                parts.push(format!("{} selected", form.selected.len()).into());
            }
            parts.push(form.dialect.to_string().into());
        }
        (None, None) => {}
    }
    let mut line = Line::default();
    for (index, part) in parts.into_iter().enumerate() {
        line.push_span(if index == 0 { " " } else { " │ " });
        line.push_span(part);
    }
    line
}

/// Such as `F1 F3-F6`.
fn function_keys(keys: &[u8]) -> String {
    let runs = keys.chunk_by(|&key, &next| next - key == 1);
    let names: Vec<String> = runs
        .map(|run| match run {
            [first, second] => format!("F{first} F{second}"),
            [first, .., last] => format!("F{first}-F{last}"),
            _ => format!("F{}", run[0]),
        })
        .collect();
    if names.is_empty() {
        "none".into()
    } else {
        names.join(" ")
    }
}
