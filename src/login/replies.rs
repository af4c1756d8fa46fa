//! The host's moves in an ordinary session, which its prompts show.

use super::attempt::{LoginKind, LoginResult};
use super::command::{CALLS_HOST, Call, Purpose, Refusal, SSH, SUDO};
use super::log::LoginLog;
use super::prompt_text::{differ_only_in_digits, is_alike};
use super::trial::{HostMove, Stage, Trial, Verdict};
use super::words::Words;
use crate::base::Side;
use crate::form::title_in;
use crate::line::{PromptKind, Reply};

impl LoginLog {
    /// Takes what the host has shown between two lines, or after the last.
    pub fn take_reply(&mut self, reply: &Reply) {
        let is_calling = |row: &String| row.starts_with("Trying ");
        if let Some(call) = &mut self.call
            && call.purpose == Purpose::Unknown
            && reply.rows.iter().any(is_calling)
        {
            call.purpose = CALLS_HOST;
        }
        self.read_answer(reply);
        self.read_refusal_of_call(reply);
        if let Some(prompt) = &reply.prompt {
            self.meet_prompt(prompt.kind, &prompt.text);
        }
    }

    /// A router refuses `enable` outright if it has no password for it.
    fn read_refusal_of_call(&mut self, reply: &Reply) {
        let is_about_password =
            |row: &str| row.contains("password") || row.contains("authentication");
        if let Some(call) = &self.call
            && call.refusal() == Refusal::AnyMessage
            && self.trial.is_none()
            && self.refused.is_none()
            && let [row] = &reply.rows[..]
            && row.starts_with('%')
            && is_about_password(row)
        {
            self.begin(LoginKind::Elevation, Stage::Named, call.input);
            self.conclude(Verdict::new(LoginResult::Failed, "said", Some(row)));
        }
    }

    fn read_answer(&mut self, reply: &Reply) {
        let Some(trial) = &mut self.trial else { return };
        let password = trial.attempt.password.clone().unwrap_or_default();
        let is_echo =
            |row: &&str| !password.is_empty() && row.ends_with(&password) && !reply.is_full_screen;
        let rows = reply.rows.iter().map(String::as_str);
        let mut asking = trial.prompts.iter().filter(|prompt| !prompt.is_empty());
        let still_asks = asking.any(|prompt| rows.clone().any(|row| row.contains(prompt)));
        if !reply.is_full_screen {
            trial.words.add_rows(rows.clone().skip_while(is_echo));
        } else if still_asks {
            // The other rows are the form's own.
            trial.words.refusal = Words::of_screen(rows.clone()).refusal;
        } else {
            trial.words = Words::of_screen(rows.clone());
        }
        if trial.stage != Stage::Sent {
            return;
        }
        if reply.has_gap[Side::Client] && still_asks && !reply.is_full_screen {
            self.judge(HostMove::AsksAgain);
        } else if reply.has_gap[Side::Client] && reply.has_gap[Side::Server] {
            self.conclude(Verdict::unknown("the capture missed what came next"));
        } else if reply.is_full_screen && trial.words.rows > 0 {
            let title = &title_in(rows);
            let takes_input = false;
            self.judge(HostMove::Shows { title, takes_input });
        }
    }

    /// Whether it is the prompt at which the latest command was entered.
    pub(super) fn is_home(&self, prompt: &str) -> bool {
        self.call.as_ref().is_some_and(|call| call.home == prompt)
    }

    /// The host has shown a prompt.
    pub(super) fn meet_prompt(&mut self, kind: PromptKind, text: &str) {
        if kind == PromptKind::None || (text.is_empty() && kind != PromptKind::Program) {
            return;
        }
        // A script or an alias may call `sudo`.
        if let Some(call) = self.call.as_mut().filter(|_| text.starts_with("[sudo]")) {
            call.purpose = SUDO;
        }
        let is_back = self.is_home(text);
        match self.stage() {
            Some(Stage::Sent) => self.meet_after_password(kind, text),
            Some(_) => self.meet_after_name(kind, text, is_back),
            None if kind == PromptKind::Shell && !is_back => self.meet_after_command(text),
            None => {}
        }
        let has_left = self
            .call
            .as_ref()
            .is_none_or(|call| call.purpose == Purpose::Leaves);
        if has_left && self.way_home.is_none() && is_alike(&self.entrance, text) {
            self.log_out();
        }
        if kind == PromptKind::Shell || is_back {
            self.call = None;
            self.refused = None;
            self.possible_name = None;
            self.way_home.take_if(|home| home == text);
        }
    }

    fn meet_after_password(&mut self, kind: PromptKind, text: &str) {
        let Some(trial) = &self.trial else { return };
        let is_sudo = trial.call.as_ref().is_some_and(|call| call.purpose == SUDO);
        let is_refused = trial.words.refusal.is_some();
        if has_returned(trial, text) {
            self.judge(HostMove::Returns);
        } else if trial.has_answered(text) {
            self.judge(HostMove::AsksAgain);
        } else {
            match kind {
                PromptKind::Shell => self.judge(HostMove::Prompts(text)),
                PromptKind::User | PromptKind::Password if is_refused => {
                    self.judge(HostMove::AsksAgain)
                }
                PromptKind::Password if is_sudo => self.go_on_from_sudo(text),
                // It is for a second factor, or for a new password.
                PromptKind::Password => {}
                // Without a prompt of its own to compare, this is where the host begins again.
                PromptKind::User if trial.prompts.iter().all(String::is_empty) => {
                    self.judge(HostMove::AsksAgain)
                }
                PromptKind::User => {
                    self.conclude(Verdict::new(LoginResult::Ok, "went on", Some(text)))
                }
                PromptKind::Program => self.take_other_input(false),
                _ => self.judge(HostMove::Asks(text)),
            }
        }
    }

    /// The command that `sudo` runs asks for a password of its own.
    fn go_on_from_sudo(&mut self, prompt: &str) {
        let purpose = if prompt.contains('@') {
            SSH
        } else {
            Purpose::Unknown
        };
        let call = self.call.take().map(|call| Call { purpose, ..call });
        self.conclude(Verdict::new(LoginResult::Ok, "went on", Some(prompt)));
        self.call = call;
    }

    fn meet_after_name(&mut self, kind: PromptKind, text: &str, is_back: bool) {
        let Some(trial) = &mut self.trial else { return };
        let is_offered = trial.stage == Stage::Offered;
        let is_option = |name: &String| name.starts_with('-');
        match kind {
            PromptKind::Password => trial.stage = Stage::Asked,
            _ if is_back && trial.words.refusal.is_some() => self.judge(HostMove::Returns),
            _ if is_back => self.trial = None,
            PromptKind::Shell => self.judge(HostMove::Prompts(text)),
            PromptKind::User
                if is_offered && trial.attempt.user.as_ref().is_some_and(is_option) =>
            {
                self.conclude(Verdict::new(LoginResult::Failed, "asked for a name", None))
            }
            PromptKind::User if is_offered => self.trial = None,
            _ if trial.has_answered(text) => self.judge(HostMove::AsksAgain),
            _ => {}
        }
    }

    /// A command has led to another prompt, and no password has been asked for.
    fn meet_after_command(&mut self, prompt: &str) {
        let Some(call) = &self.call else { return };
        if let Purpose::LogsIn(kind, _) = call.purpose
            && call.may_need_no_password(prompt)
            && self.refused.is_none()
            && (kind == LoginKind::Hop || !differ_only_in_digits(&call.home, prompt))
        {
            self.begin(kind, Stage::Named, call.input);
            self.judge(HostMove::Prompts(prompt));
        }
    }
}

/// Whether this is the prompt at which the attempt's command was given.
fn has_returned(trial: &Trial, prompt: &str) -> bool {
    let Some(call) = &trial.call else {
        return false;
    };
    // A prompt may count the commands, but two routers' may also differ in only a digit.
    let may_count = trial.attempt.kind != LoginKind::Hop || trial.words.refusal.is_some();
    call.home == prompt || (may_count && differ_only_in_digits(&call.home, prompt))
}
