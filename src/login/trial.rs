//! An attempt whose result is still open, and what each next move of the host says of it.

use super::attempt::{Attempt, Evidence, LoginKind, LoginResult};
use super::command::{Call, Refusal};
use super::prompt_text::is_alike;
use super::words::Words;
use crate::base::Position;
use crate::event::Stretch;

/// The user has gone on with the session once the host has taken so many inputs.
const INPUTS_AFTER_SUCCESS: u8 = 2;

/// How far the user has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The client's program has given a name, which the host is free to ignore.
    Offered,
    Named,
    /// The host has asked for the name's password.
    Asked,
    Sent,
}

/// What the host has done after an attempt.
#[derive(Clone, Copy, Debug)]
pub enum HostMove<'a> {
    AsksAgain,
    /// It shows the prompt or the screen at which the user gave the command to log in.
    Returns,
    /// It shows a command interpreter's prompt, and not the same as before.
    Prompts(&'a str),
    /// It asks something else, or waits for a key.
    Asks(&'a str),
    /// It shows another screen, with this title.
    Shows {
        title: &'a str,
        takes_input: bool,
    },
    /// It closes the connection at once.
    Closes,
    /// Nothing more was captured.
    Ends,
}

#[derive(Clone, Debug)]
pub struct Verdict {
    pub result: LoginResult,
    pub evidence: Evidence,
}

impl Verdict {
    pub fn new(result: LoginResult, observation: &'static str, quote: Option<&str>) -> Verdict {
        let quote = quote.filter(|quote| !quote.is_empty()).map(String::from);
        Verdict {
            result,
            evidence: Evidence { observation, quote },
        }
    }

    pub fn unknown(observation: &'static str) -> Verdict {
        Verdict::new(LoginResult::Unknown, observation, None)
    }
}

#[derive(Clone, Debug)]
pub struct Trial {
    pub attempt: Attempt,
    pub stage: Stage,
    /// Those that asked for its name, for its password and for any second secret.
    pub prompts: Vec<String>,
    /// Where a form had the field for its password.
    pub field: Option<Position>,
    pub is_field_hidden: bool,
    /// The command that it was made with.
    pub call: Option<Call>,
    /// Whether the same command has been refused before.
    pub is_retry: bool,
    /// Whether its name is a command, from a script that has not noticed a refusal.
    pub is_stray: bool,
    pub words: Words,
    /// How many inputs the host has taken since. One that it asked for counts double.
    inputs: u8,
    /// What stands unless the host asks again next.
    likely: Option<Verdict>,
}

impl Trial {
    pub fn new(kind: LoginKind, stage: Stage, input: Stretch) -> Trial {
        Trial {
            attempt: Attempt {
                session: 0,
                input,
                kind,
                user: None,
                password: None,
                via: None,
                result: LoginResult::Unknown,
                evidence: Evidence::default(),
            },
            stage,
            prompts: Vec::new(),
            field: None,
            is_field_hidden: false,
            call: None,
            is_retry: false,
            is_stray: false,
            words: Words::default(),
            inputs: 0,
            likely: None,
        }
    }

    /// Whether the prompt asks for something that this attempt has given already.
    pub fn has_answered(&self, prompt: &str) -> bool {
        self.prompts.iter().any(|asked| is_alike(asked, prompt))
    }

    pub fn is_likely_ok(&self) -> bool {
        self.likely.is_some() && self.words.refusal.is_none()
    }

    /// `None` if the move does not decide it.
    pub fn judge(&mut self, next: HostMove<'_>) -> Option<Verdict> {
        match next {
            HostMove::AsksAgain if self.stage == Stage::Asked => Some(self.without_answer()),
            HostMove::AsksAgain => Some(self.failed("asked again")),
            // A game shows the same prompt before a login and after it.
            HostMove::Returns if self.attempt.kind == LoginKind::Login => {
                Some(self.on_return()).filter(|verdict| verdict.result != LoginResult::Unknown)
            }
            HostMove::Returns => Some(self.on_return()),
            HostMove::Prompts(prompt) => Some(self.at_new_prompt(prompt)),
            HostMove::Asks(question) => {
                let verdict = Verdict::new(LoginResult::Ok, "went on", Some(question));
                self.go_on(verdict, self.words.is_long())
            }
            HostMove::Shows { title, takes_input } => {
                let verdict = Verdict::new(LoginResult::Ok, "new screen", Some(title));
                self.go_on(verdict, takes_input)
            }
            HostMove::Closes => Some(self.at_close()),
            HostMove::Ends => Some(self.at_end()),
        }
    }

    /// The user has entered something else. `was_asked_for` says that a prompt or a form took it.
    pub fn take_input(&mut self, was_asked_for: bool) -> Option<Verdict> {
        if !was_asked_for && self.words.rows == 0 {
            return None;
        }
        let weight = if was_asked_for {
            INPUTS_AFTER_SUCCESS
        } else {
            1
        };
        self.inputs = self.inputs.saturating_add(weight);
        let verdict = self
            .welcomed()
            .unwrap_or_else(|| Verdict::new(LoginResult::Ok, "took more input", None));
        let likely = self.likely.get_or_insert(verdict);
        let needed = match self.words.refusal {
            Some(_) => 2 * INPUTS_AFTER_SUCCESS,
            None => INPUTS_AFTER_SUCCESS,
        };
        (self.inputs >= needed).then(|| likely.clone())
    }

    /// The user tries again, at no prompt that is known.
    pub fn on_retry(&self) -> Verdict {
        if self.words.rows == 0 {
            self.without_answer()
        } else if self.words.welcome.is_some() {
            self.at_end()
        } else {
            self.failed("the user tried again")
        }
    }

    pub fn failed(&self, observation: &'static str) -> Verdict {
        let refusal = self.words.refusal.as_deref();
        Verdict::new(LoginResult::Failed, observation, refusal)
    }

    fn welcomed(&self) -> Option<Verdict> {
        let welcome = self.words.welcome.as_deref()?;
        Some(Verdict::new(LoginResult::Ok, "said", Some(welcome)))
    }

    /// A refusal in a language that we do not know may also end in "press a key".
    fn go_on(&mut self, verdict: Verdict, is_plain: bool) -> Option<Verdict> {
        self.likely = Some(verdict);
        self.likely
            .clone()
            .filter(|_| is_plain && self.is_likely_ok())
    }

    fn at_new_prompt(&self, prompt: &str) -> Verdict {
        // `ftp` gives its own prompt either way.
        let is_tools = |call: &Call| prompt.starts_with(call.verb());
        if self.words.refusal.is_some() && self.call.as_ref().is_some_and(is_tools) {
            return self.failed("said");
        }
        let observation = match self.stage {
            Stage::Sent => "new prompt",
            _ => "new prompt, without a password",
        };
        Verdict::new(LoginResult::Ok, observation, Some(prompt))
    }

    fn on_return(&self) -> Verdict {
        const RETURNED: &str = "same prompt as before";
        let Words {
            refusal, opening, ..
        } = &self.words;
        let call = self.call.as_ref().filter(|_| self.stage == Stage::Sent);
        let is_own =
            |row: &String| call.is_none_or(|call| !call.runs_another() || call.is_complaint(row));
        if refusal.as_ref().is_some_and(is_own) {
            return self.failed(RETURNED);
        }
        if let Some(verdict) = self.welcomed() {
            return verdict;
        }
        let has_complained = match call.map(|call| (call, call.refusal())) {
            Some((_, Refusal::AnyMessage)) => self.words.rows > 0,
            Some((call, Refusal::OwnMessage)) => call.is_complaint(opening),
            Some((call, Refusal::AtLastTry)) => self.is_retry && call.is_complaint(opening),
            Some((_, Refusal::Unknown)) | None => return Verdict::unknown(RETURNED),
        };
        if has_complained {
            self.failed(RETURNED)
        } else {
            Verdict::new(LoginResult::Ok, "neither asked again nor complained", None)
        }
    }

    fn at_close(&self) -> Verdict {
        const CLOSED: &str = "closed the connection";
        // A command such as `sudo reboot` closes it too.
        let is_telling = self.stage != Stage::Asked
            && self.attempt.kind == LoginKind::Login
            && self.likely.is_none()
            && self.words.welcome.is_none()
            && !self.words.is_long();
        if is_telling || self.words.refusal.is_some() {
            self.failed(CLOSED)
        } else {
            self.at_end()
        }
    }

    fn at_end(&self) -> Verdict {
        if self.words.refusal.is_some() {
            self.failed("said")
        } else if self.stage != Stage::Sent {
            self.without_answer()
        } else {
            let accepted = self.likely.clone().or_else(|| self.welcomed());
            accepted.unwrap_or_else(|| self.without_answer())
        }
    }

    fn without_answer(&self) -> Verdict {
        Verdict::unknown(match self.stage {
            Stage::Sent if self.words.rows > 0 => "the answer does not show it",
            Stage::Sent => "no answer was captured",
            _ => "no password was captured",
        })
    }
}
