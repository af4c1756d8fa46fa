//! What the list of sessions says of each, and which of them it has.

use ratatui::style::Stylize;
use ratatui::text::Line;

use super::stored_session::StoredSession;
use crate::base::printable::printable;
use crate::base::{Side, counted};
use crate::login::LoginResult;
use crate::screen::Search;

/// The indices of those whose lines have all the words of the filter.
pub fn listed(sessions: &[StoredSession], filter: &str) -> Vec<usize> {
    let words: Vec<_> = filter.split_whitespace().map(Search::new).collect();
    let is_listed = |&index: &usize| {
        let line = session_line(&sessions[index]).to_string();
        words.iter().all(|word| word.is_in_line(&line))
    };
    let indices = 0..sessions.len();
    indices
        .filter(|index| words.is_empty() || is_listed(index))
        .collect()
}

pub fn session_line(session: &StoredSession) -> Line<'static> {
    let start = &session.start;
    let client = start.opening.ends[Side::Client];
    let server = start.opening.ends[Side::Server];
    let mut spans = vec![
        format!("{:3} ", start.session).bold(),
        format!("{:.8} ", start.at.time.clock()).dim(),
        format!("{client} → {server}  ").into(),
    ];
    if let Some(user) = &session.login.user {
        spans.push(format!("{} ", printable(user)).bold());
    }
    if let Some(result) = session.login.result {
        let text = format!("{}  ", result.name());
        spans.push(match result {
            LoginResult::Ok => text.green(),
            LoginResult::Failed => text.red(),
            LoginResult::Unknown => text.yellow(),
        });
    }
    spans.push(format!("{} ", kind(session)).into());
    if let Some(summary) = &session.summary
        && summary.findings.errors > 0
    {
        spans.push(counted(summary.findings.errors, "error").red());
    }
    if let Some(file) = start.at.packet.file {
        spans.push(format!(" {}", file.without_folders()).dim());
    }
    Line::from(spans)
}

/// The session's dialect, terminal type or protocol. These are known only once it has ended.
pub fn kind(session: &StoredSession) -> String {
    let Some(summary) = &session.summary else {
        return "open".into();
    };
    if let Some((dialect, _)) = &summary.dialect {
        format!("DET {dialect}")
    } else if let Some(terminal_type) = &summary.terminal_type {
        printable(terminal_type).into()
    } else {
        summary.protocol.name().to_uppercase()
    }
}
