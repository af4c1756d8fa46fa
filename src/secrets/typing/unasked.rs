//! Lines that no prompt has taken, which are judged by their place and their looks.

use super::commands::{self, LineReading};
use super::dialogue::{Dialogue, Follows, ServerSide};
use super::line::{KeyFate, Suspicion, TypedKey};
use super::verdict::Deadline;

/// After this many lines that were answered one by one, a session has no login that we know.
const EXCHANGES_WITHOUT_LOGIN: u8 = 2;

impl Dialogue {
    /// Whether the first line, which no prompt has taken, may be a password all the same.
    pub(super) fn may_be_password_unasked(&self, deadline: Deadline) -> bool {
        let line = &self.lines[0];
        let reading = LineReading::of(&line.text());
        if reading.is_known() {
            return false;
        }
        if self.first_follows.expects_password() {
            return true;
        }
        if line.echo.is_shown_by_key {
            return false;
        }
        let is_answered =
            self.server == ServerSide::Readable && (self.is_answered || self.lines.len() > 1);
        if self.prompts.is_before_login {
            let is_exchange = is_answered && !line.is_in_burst;
            let is_login = !is_exchange || deadline != Deadline::End;
            return is_login && !reading.is_command() && !self.is_unasked_name();
        }
        let is_suspect = match self.first_follows {
            Follows::Password | Follows::Unknown => !reading.is_command(),
            _ => reading == LineReading::Other,
        };
        !is_answered && is_suspect
    }

    /// Whether the first line is the user's name, by its place and its looks alone.
    pub(super) fn is_unasked_name(&self) -> bool {
        let line = &self.lines[0];
        if self.first_follows != Follows::Start || line.is_open() || line.reading.is_known() {
            return false;
        }
        let is_acted_on = |key: &TypedKey| key.is_visible() && key.fate == KeyFate::Acted;
        if line.keys.iter().any(is_acted_on) {
            return false;
        }
        let text = line.text();
        match self.lines.get(1) {
            Some(next) if next.reading.is_command() => false,
            Some(_) => {
                commands::is_plain_user_name(&text) || commands::is_numbered_user_name(&text)
            }
            None => false,
        }
    }

    /// Without prompts, only the lines themselves show that a login is over.
    pub(super) fn note_login_progress(&mut self) {
        let line = &self.lines[0];
        if line.prompt.is_some() || line.keys.is_empty() {
            return;
        }
        if self.server == ServerSide::Readable && !line.is_in_burst {
            self.exchanges = self.exchanges.saturating_add(1);
        }
        if line.reading.is_command() || self.exchanges >= EXCHANGES_WITHOUT_LOGIN {
            self.prompts.is_before_login &= line.suspicion != Suspicion::None;
        }
    }
}
