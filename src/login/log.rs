//! Who is logged in to a session, and its attempts as they are decided.

use std::collections::VecDeque;
use std::sync::Arc;

use super::attempt::{Attempt, Login, LoginKind, LoginResult};
use super::command::Call;
use super::trial::{HostMove, Stage, Trial, Verdict};
use crate::base::Time;
use crate::event::Stretch;
use crate::form::Form;
use crate::screen::Picture;

const NAME_CHARACTERS: usize = 64;

/// A name, with the prompt that asked for it.
#[derive(Clone, Debug)]
pub(super) struct GivenName {
    pub text: String,
    pub prompt: String,
}

/// Give it a session's lines, forms and subnegotiations in order, and the screens that it
/// `awaits_screen` for. End with `finish`. Its attempts are as they were on the wire, so only the
/// session's `SecretStore` may let them out.
#[derive(Clone, Default)]
pub struct LoginLog {
    /// Of the session's server.
    pub(super) user: Option<Arc<str>>,
    pub(super) is_logged_in: bool,
    pub(super) trial: Option<Box<Trial>>,
    /// The latest input, if it could be the name for a password that follows. After a refusal, it is
    /// that attempt's name, since a host may ask for the password alone again.
    pub(super) possible_name: Option<GivenName>,
    pub(super) call: Option<Call>,
    /// The first prompt of the latest login to the server.
    pub(super) entrance: String,
    /// While the user is on another host, the prompt that they will come back to.
    pub(super) way_home: Option<String>,
    /// The latest attempt, if it has failed: its kind, and whether it was a stray one.
    pub(super) refused: Option<(LoginKind, bool)>,
    /// The latest screen since a form's attempt, and when it came.
    pub(super) screen: Option<Box<(Picture, Time)>>,
    /// The name and the password in a command to log on, of the form that is being sent.
    pub(super) logon: Option<(Option<String>, String)>,
    /// A sign-on form whose password came with a key such as Help. The terminal need not send it
    /// again for the key that signs on.
    pub(super) put_off: Option<Box<Form>>,
    summary: Login,
    /// `None` if nobody takes them.
    decided: Option<VecDeque<Attempt>>,
}

impl LoginLog {
    pub fn new(keeps_attempts: bool) -> LoginLog {
        LoginLog {
            decided: keeps_attempts.then(VecDeque::new),
            ..LoginLog::default()
        }
    }

    /// Who is logged in to the server now.
    pub fn user(&self) -> Option<Arc<str>> {
        match self.trial.as_deref() {
            Some(trial) if trial.attempt.kind == LoginKind::Login => {
                let user = trial.attempt.user.as_deref();
                user.filter(|_| trial.is_likely_ok()).map(Arc::from)
            }
            _ => self.user.clone(),
        }
    }

    /// A name has turned out to be a password.
    pub fn forget_user(&mut self, password: &str) {
        let password = shortened(password);
        let of_trial = self.trial.as_mut().map(|trial| &mut trial.attempt);
        let attempts = self.decided.iter_mut().flatten().chain(of_trial);
        let names = attempts.map(|attempt| &mut attempt.user);
        for name in names.chain([&mut self.summary.user]) {
            name.take_if(|name| *name == password);
        }
        self.possible_name.take_if(|name| name.text == password);
    }

    pub fn note_password(&mut self) {
        self.summary.has_password = true;
    }

    pub fn summary(&self) -> &Login {
        &self.summary
    }

    /// The next attempt that was made by this event.
    pub fn next_attempt(&mut self, event: u64) -> Option<Attempt> {
        let decided = self.decided.as_mut()?;
        decided.pop_front_if(|attempt| attempt.input.last_event <= event)
    }

    /// `closed_at` is when the server closed the connection, if it was the first to.
    pub fn finish(&mut self, closed_at: Option<Time>) {
        /// A host that closes later has only grown tired of waiting.
        const AT_ONCE_SECONDS: u64 = 30;
        self.judge_by_screen(None);
        let Some(trial) = &self.trial else {
            return;
        };
        let is_soon =
            |time: Time| time.since(trial.attempt.input.at.time).as_secs() < AT_ONCE_SECONDS;
        if trial.stage != Stage::Offered && closed_at.is_some_and(is_soon) {
            self.judge(HostMove::Closes);
        } else {
            self.judge(HostMove::Ends);
        }
    }

    /// Whether the host's next move may decide an attempt.
    pub fn is_under_way(&self) -> bool {
        self.trial.is_some() || self.call.is_some()
    }

    pub(super) fn log_out(&mut self) {
        self.user = None;
        self.is_logged_in = false;
    }

    pub(super) fn stage(&self) -> Option<Stage> {
        self.trial.as_ref().map(|trial| trial.stage)
    }

    /// Any attempt that is still open is given up for it.
    pub(super) fn begin(&mut self, kind: LoginKind, stage: Stage, input: Stretch) -> &mut Trial {
        if let Some(open) = self.trial.as_ref().filter(|open| open.stage == Stage::Sent) {
            self.conclude(open.on_retry());
        }
        let mut trial = Trial::new(kind, stage, input);
        if let Some(call) = self.call.as_ref().filter(|_| kind != LoginKind::Login) {
            trial.attempt.via = Some(call.line.clone());
            trial.attempt.user = call.user().map(shortened);
            trial.call = Some(call.clone());
        }
        trial.is_retry = self.refused.is_some_and(|(refused, _)| refused == kind);
        self.trial.insert(Box::new(trial))
    }

    pub(super) fn judge(&mut self, next: HostMove<'_>) {
        if let Some(verdict) = self.trial.as_mut().and_then(|trial| trial.judge(next)) {
            self.conclude(verdict);
        }
    }

    pub(super) fn take_other_input(&mut self, was_asked_for: bool) {
        let trial = self.trial.as_mut();
        if let Some(verdict) = trial.and_then(|trial| trial.take_input(was_asked_for)) {
            self.conclude(verdict);
        }
    }

    pub(super) fn conclude(&mut self, verdict: Verdict) {
        let Some(trial) = self.trial.take() else {
            return;
        };
        let mut attempt = trial.attempt;
        attempt.result = verdict.result;
        attempt.evidence = verdict.evidence;
        self.screen = None;
        self.possible_name = None;
        self.put_off = None;
        self.refused = None;
        if attempt.kind == LoginKind::Login {
            self.log_out();
        }
        match (attempt.result, attempt.kind) {
            (LoginResult::Ok, LoginKind::Login) => {
                self.user = attempt.user.as_deref().map(Arc::from);
                self.is_logged_in = true;
            }
            (LoginResult::Ok, LoginKind::Hop) if self.way_home.is_none() => {
                self.way_home = trial.call.map(|call| call.home);
            }
            (LoginResult::Failed, kind) => {
                self.refused = Some((kind, trial.is_stray));
                self.possible_name = attempt.user.clone().map(|text| GivenName {
                    text,
                    prompt: String::new(),
                });
            }
            _ => {}
        }
        if attempt.result == LoginResult::Ok {
            self.call = None;
        } else if trial.is_stray {
            return;
        }
        self.summary.add(&attempt);
        if let Some(decided) = &mut self.decided {
            decided.push_back(attempt);
        }
    }

    pub fn footprint(&self) -> usize {
        let trial = self.trial.as_deref().map_or(0, size_of_val);
        let screen = self.screen.as_ref().map(|screen| screen.0.footprint());
        trial + screen.unwrap_or(0)
    }
}

pub(super) fn shortened(name: &str) -> String {
    name.trim().chars().take(NAME_CHARACTERS).collect()
}
