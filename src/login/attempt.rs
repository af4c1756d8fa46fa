//! One attempt to log in, and what all those of a session add up to.

use std::fmt;

use crate::event::Stretch;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoginKind {
    /// To the server of the session.
    Login,
    /// To more rights there, as with `enable`, `su` and `sudo`.
    Elevation,
    /// From there to another host or service.
    Hop,
}

impl LoginKind {
    pub fn name(self) -> &'static str {
        match self {
            LoginKind::Login => "login",
            LoginKind::Elevation => "elevation",
            LoginKind::Hop => "hop",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoginResult {
    Ok,
    Failed,
    Unknown,
}

impl LoginResult {
    pub fn name(self) -> &'static str {
        match self {
            LoginResult::Ok => "ok",
            LoginResult::Failed => "failed",
            LoginResult::Unknown => "unknown",
        }
    }
}

/// What showed an attempt's result.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    /// What the host did, in our words.
    pub observation: &'static str,
    /// Its prompt, its screen's title or its message.
    pub quote: Option<String>,
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.quote {
            Some(quote) => write!(f, "{}: {quote}", self.observation),
            None => f.write_str(self.observation),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Attempt {
    pub session: u64,
    /// The input that completed it, which is the password if there was one.
    pub input: Stretch,
    pub kind: LoginKind,
    pub user: Option<String>,
    /// `None` if none was sent, and once the redactor has left it out.
    pub password: Option<String>,
    /// The command or the Telnet option that it was made with.
    pub via: Option<String>,
    pub result: LoginResult,
    pub evidence: Evidence,
}

/// Who logged in to a session's server.
#[derive(Clone, Debug, Default)]
pub struct Login {
    /// Of the last login that succeeded, or else of the last that was tried.
    pub user: Option<String>,
    /// `None` if nobody tried.
    pub result: Option<LoginResult>,
    /// Whether the client's stream has a password.
    pub has_password: bool,
    /// Empty unless `Secrets::List` asked for them.
    pub passwords: Vec<Vec<u8>>,
}

impl Login {
    /// Takes the session's next attempt.
    pub fn add(&mut self, attempt: &Attempt) {
        let is_outweighed =
            self.result == Some(LoginResult::Ok) && attempt.result != LoginResult::Ok;
        if attempt.kind == LoginKind::Login && !is_outweighed {
            self.user.clone_from(&attempt.user);
            self.result = Some(attempt.result);
        }
    }
}
