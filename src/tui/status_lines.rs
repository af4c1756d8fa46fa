//! The header above the panes and the footer below them.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::app::{App, Overlay, Playback};
use super::session_list;
use crate::base::Side;

const JUMP_PROMPT: &str = "Jump to a packet (120), frame (f7) or time (09:30:05): ";
/// The keys and what they do, the most useful first.
const HINTS: &[(&str, &str)] = &[
    ("?", "help"),
    ("q", "quit"),
    ("←→", "frame"),
    ("↑↓", "event"),
    ("Space", "play"),
    ("/", "search"),
    ("s", "sessions"),
    ("z", "zoom"),
    (":", "jump"),
    ("e", "finding"),
    ("m", "fields"),
    ("r", "reveal"),
];

pub fn header(app: &App, width: u16) -> Line<'static> {
    let left = session_title(app);
    let right = modes(app);
    let room = usize::from(width).saturating_sub(right.chars().count());
    Line::from(vec![
        format!("{left:room$.room$}").reversed(),
        right.yellow().reversed(),
    ])
}

fn session_title(app: &App) -> String {
    let store = app.store.lock();
    let Some(session) = store.sessions.get(app.session_index) else {
        return " Waiting for a Telnet session…".into();
    };
    let ends = session.start.opening.ends;
    format!(
        " Session {} ({} in all)  {} → {}  {}",
        session.start.session,
        store.sessions.len(),
        ends[Side::Client],
        ends[Side::Server],
        session_list::kind(session)
    )
}

fn modes(app: &App) -> String {
    let mut text = match app.playback {
        Playback::Paused => String::new(),
        Playback::Playing { .. } => format!(" playing {}x ", app.speed),
        Playback::Following => " following ".into(),
    };
    let is_following = matches!(app.playback, Playback::Following);
    if app.store.lock().is_loading && !is_following {
        text.push_str(" reading… ");
    }
    if app.store.lock().has_dropped_findings() {
        text.push_str(" too many findings ");
    }
    if app.reveal {
        text.push_str(" secrets shown ");
    }
    text
}

pub fn footer(app: &App, width: u16) -> Line<'static> {
    match (&app.overlay, &app.notice) {
        (Overlay::Search(text), _) => prompt("Search: ", text),
        (Overlay::Jump(text), _) => prompt(JUMP_PROMPT, text),
        (Overlay::Filter, _) => prompt("Filter: ", &app.session_filter),
        (Overlay::Sessions, None) => {
            Line::from(" ↑↓ session   / filter by user, result, address or file   Enter closes")
        }
        (_, Some(notice)) => Line::from(notice.clone().yellow()),
        (_, None) => offer_of_active_session(app).unwrap_or_else(|| hints(width)),
    }
}

fn offer_of_active_session(app: &App) -> Option<Line<'static>> {
    let index = app.active_session()?;
    let start = app.store.lock().sessions[index].start;
    let (number, client) = (start.session, start.opening.ends[Side::Client]);
    Some(
        format!(" Session {number}, from {client}, is active: a goes to it")
            .yellow()
            .into(),
    )
}

fn prompt(label: &'static str, text: &str) -> Line<'static> {
    let cursor = " ".reversed();
    Line::from(vec![label.cyan(), text.to_owned().into(), cursor])
}

/// Those that fit.
fn hints(width: u16) -> Line<'static> {
    // The space that ends the last hint need not fit.
    let room = usize::from(width) + 1;
    let mut line = Line::default();
    for (key, meaning) in HINTS {
        let key = format!(" {key}").cyan().bold();
        let meaning = Span::from(format!(" {meaning} "));
        if line.width() + key.width() + meaning.width() <= room {
            line.push_span(key);
            line.push_span(meaning);
        }
    }
    line
}
