//! The attempts that an ordinary session's lines make.

use super::attempt::{LoginKind, LoginResult};
use super::command::{CALLS_HOST, Call, Purpose, SUDO, purpose_of, verb_of};
use super::log::{GivenName, LoginLog, shortened};
use super::prompt_text::{is_plain_request, user_in};
use super::trial::{HostMove, Stage, Trial, Verdict};
use super::words::Words;
use crate::base::whole_words;
use crate::line::{Line, LineFacts, LineReading, PromptKind};

/// Of a command, only so much is kept.
const COMMAND_BYTES: usize = 200;
/// What scripts send to break out of a device's menu, beside well-known commands.
const ESCAPES: [&str; 3] = ["shell", "linuxshell", "start"];

/// What is secret in a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LineSecret {
    None,
    /// All of it is this password, which may be empty.
    Password(String),
    /// It is a command that logs in with this password.
    InCommand(String),
    Other,
}

impl LoginLog {
    /// Takes a line that has ended. `user` is the name that it logs in with, or is the password for.
    pub fn take_line(&mut self, line: &Line, user: Option<&str>, secret: LineSecret) {
        if let Some(reply) = &line.reply {
            self.take_reply(reply);
        }
        if let Some(prompt) = &line.prompt {
            let is_password =
                matches!(secret, LineSecret::Password(_)) && !self.is_home(&prompt.text);
            let kind = match prompt.kind {
                PromptKind::Question | PromptKind::Other if is_password => PromptKind::Password,
                kind => kind,
            };
            self.meet_prompt(kind, line.prompt_text());
        }
        if line.prompt_kind().takes_single_keys() {
            return;
        }
        if !line.is_entered() {
            // A menu may act on a key without an Enter.
            if line.prompt_kind() == PromptKind::Question
                && !is_yes_or_no_question(line)
                && self.stage() == Some(Stage::Sent)
            {
                self.take_other_input(true);
            }
            return;
        }
        match (secret, user) {
            (LineSecret::Password(password), _) => self.take_password(line, password, user),
            (LineSecret::InCommand(password), _) => self.take_login_command(line, password, user),
            (LineSecret::None, Some(name)) if !name.trim().is_empty() => self.take_name(line, name),
            (secret, _) => self.take_other_line(line, secret == LineSecret::None),
        }
    }

    /// What a login that begins at this prompt is for. `None` if it is no login.
    fn kind_at(&self, prompt: &str) -> Option<LoginKind> {
        // A bare `login:` may be any host's.
        let is_entrance = prompt.ends_with(" login:") && self.entrance == prompt;
        let here = match self.way_home {
            Some(_) => LoginKind::Hop,
            None => LoginKind::Login,
        };
        match self.call.as_ref().map(|call| call.purpose) {
            None | Some(Purpose::Leaves | Purpose::Choice) => Some(here),
            Some(Purpose::TakesPassword) => None,
            Some(Purpose::Unknown) if is_entrance => Some(here),
            Some(Purpose::Unknown) => Some(LoginKind::Hop),
            Some(Purpose::LogsIn(kind, _)) => Some(kind),
        }
    }

    fn begin_at(&mut self, kind: LoginKind, prompt: &str, line: &Line) -> &mut Trial {
        if kind == LoginKind::Login {
            prompt.clone_into(&mut self.entrance);
        }
        self.call.take_if(|call| match call.purpose {
            Purpose::Leaves => true,
            // Its prompt comes back if the name was only a setting.
            Purpose::Choice => false,
            _ => kind == LoginKind::Login,
        });
        let trial = self.begin(kind, Stage::Named, line.input);
        trial.prompts.push(prompt.into());
        trial
    }

    fn take_name(&mut self, line: &Line, name: &str) {
        // `sudo` asks for no name, so its command has ended the session.
        self.call.take_if(|call| {
            call.purpose == SUDO && purpose_of(call.line.trim_start_matches("sudo")) != CALLS_HOST
        });
        let Some(kind) = self.kind_at(line.prompt_text()) else {
            return;
        };
        let is_command = line.reading.is_known() || ESCAPES.contains(&name.trim());
        let is_stray = match self.refused {
            Some((_, was_stray)) => is_command || (was_stray && name.trim() == "system"),
            None => false,
        };
        let trial = self.begin_at(kind, line.prompt_text(), line);
        trial.attempt.user = Some(shortened(name));
        trial.is_stray = is_stray;
    }

    fn take_password(&mut self, line: &Line, password: String, user: Option<&str>) {
        let prompt = line.prompt_text();
        let is_second_secret = |trial: &Trial| trial.stage == Stage::Sent && !prompt.is_empty();
        if let Some(trial) = self.trial.as_mut().filter(|trial| is_second_secret(trial)) {
            // `ssh` asks for the password when a key's passphrase has not helped.
            let is_passphrase = trial.prompts.iter().any(|asked| asked.contains("phrase"));
            if is_passphrase || trial.prompts.iter().all(String::is_empty) {
                trial.attempt.password = Some(password);
            }
            trial.prompts.truncate(2);
            return trial.prompts.push(prompt.into());
        }
        if matches!(self.stage(), None | Some(Stage::Sent)) {
            self.begin_without_name_prompt(line, user);
        }
        if let Some(trial) = self
            .trial
            .as_mut()
            .filter(|trial| trial.stage != Stage::Sent)
        {
            if let Some(user) = user_in(prompt) {
                trial.attempt.user = Some(shortened(user));
            }
            trial.attempt.input = line.input;
            let is_captured = !password.is_empty() || !line.is(LineFacts::INCOMPLETE);
            trial.attempt.password = is_captured.then_some(password);
            trial.prompts.push(prompt.into());
            trial.stage = Stage::Sent;
            trial.words = Words::default();
            self.call.take_if(|call| call.purpose == Purpose::Choice);
        }
    }

    /// Begins the attempt that a password belongs to, if it belongs to any.
    fn begin_without_name_prompt(&mut self, line: &Line, user: Option<&str>) {
        let prompt = line.prompt_text();
        // Unless the host was heard, it may have asked for another name in between.
        let answered = self.trial.as_ref().filter(|trial| trial.words.rows > 0);
        let of_open = answered.and_then(|trial| trial.attempt.user.clone());
        let name = self.possible_name.take();
        let is_plain = is_plain_request(prompt);
        let is_expected = match self.call.as_ref().map(|call| call.purpose) {
            Some(Purpose::LogsIn(..)) => true,
            Some(Purpose::Choice) => false,
            // A passphrase opens a key or a file.
            Some(_) => is_plain && !prompt.contains("phrase"),
            None if self.is_logged_in => is_plain,
            None => line.prompt_kind() != PromptKind::Shell || name.is_some(),
        };
        let name_prompt = name.as_ref().map_or("", |name| &name.prompt);
        let first_prompt = if name_prompt.is_empty() {
            prompt
        } else {
            name_prompt
        };
        let Some(mut kind) = self.kind_at(first_prompt).filter(|_| is_expected) else {
            return;
        };
        // A menu that asks for a password does not begin the session anew.
        let is_bare = name.is_none() && self.call.is_none();
        if kind == LoginKind::Login && self.is_logged_in && is_bare {
            kind = LoginKind::Elevation;
        }
        let of_command = self.call.as_ref().and_then(Call::user).map(String::from);
        let trial = self.begin_at(kind, first_prompt, line);
        let typed = name.map(|name| name.text).or(user.map(shortened));
        trial.attempt.user = of_command.or(typed).or(of_open);
    }

    fn take_login_command(&mut self, line: &Line, password: String, user: Option<&str>) {
        let verb = verb_of(&line.text).to_lowercase();
        // TL1's and a MUSH's commands to set a password.
        if ["ed-", "ent-", "@"]
            .iter()
            .any(|start| verb.starts_with(start))
        {
            return;
        }
        let earlier = self.possible_name.take().map(|name| name.text);
        let Some(kind) = self.kind_at(line.prompt_text()) else {
            return;
        };
        let trial = self.begin(kind, Stage::Sent, line.input);
        trial.attempt.user = user
            .filter(|name| !name.is_empty())
            .map(shortened)
            .or(earlier);
        trial.attempt.password = Some(password);
        trial.call = Some(Call {
            line: verb,
            purpose: Purpose::Unknown,
            home: line.prompt_text().into(),
            input: line.input,
        });
    }

    fn take_other_line(&mut self, line: &Line, is_public: bool) {
        let text = line.taken_text().trim();
        let kind = line.prompt_kind();
        match self.stage() {
            _ if text.is_empty() || is_yes_or_no_question(line) => {}
            Some(Stage::Sent) if line.is(LineFacts::IN_BURST) => {}
            Some(Stage::Sent) => {
                self.take_other_input(!matches!(kind, PromptKind::None | PromptKind::Shell))
            }
            Some(_) => self.go_on_without_password(kind),
            None => {}
        }
        if text.is_empty() {
            return;
        }
        // A command may ask questions before it asks for a password.
        let asking = self.call.as_ref().filter(|call| !call.home.is_empty());
        let may_ask_for_name = asking.is_none_or(|call| call.purpose == CALLS_HOST);
        // The name is the first field of a form.
        let has_name = self
            .possible_name
            .as_ref()
            .is_some_and(|name| !name.prompt.is_empty());
        if !(has_name && line.is_field() && !self.is_logged_in) {
            self.possible_name = possible_name(line).filter(|_| is_public && may_ask_for_name);
        }
        if asking.is_none() {
            self.call = call_of(line, is_public);
        }
    }

    /// The host has taken a name, and then a line that is no password.
    fn go_on_without_password(&mut self, kind: PromptKind) {
        let Some(trial) = &mut self.trial else { return };
        let is_asked = kind != PromptKind::None;
        let may_yet_be_asked = is_asked && trial.prompts.len() == 1;
        if trial.stage == Stage::Named && may_yet_be_asked {
            // One other question, such as for a domain, may come between the two.
            trial.prompts.push(String::new());
        } else if trial.stage == Stage::Offered && is_asked {
            self.trial = None;
        } else if trial.stage == Stage::Named && is_asked && trial.words.refusal.is_none() {
            let observation = "went on, without a password";
            self.conclude(Verdict::new(LoginResult::Ok, observation, None));
        } else if trial.stage != Stage::Offered {
            self.judge(HostMove::Ends);
        }
    }
}

/// In any language, as in `Again (y/n)?`. A refusal may end in one.
fn is_yes_or_no_question(line: &Line) -> bool {
    line.prompt_kind() == PromptKind::Question && line.prompt_text().contains('/')
}

/// For a prompt in a language that we do not know.
fn possible_name(line: &Line) -> Option<GivenName> {
    let text = line.taken_text().trim();
    let name = match line.prompt_kind() {
        // POP and FTP take it on a line before the password.
        PromptKind::None => text.strip_prefix("USER ")?,
        PromptKind::Shell => return None,
        _ => text,
    };
    let is_word = name.len() > 1 && name.contains(char::is_alphabetic) && !name.contains(' ');
    (is_word && !LineReading::of(name).is_known()).then(|| GivenName {
        text: shortened(name),
        prompt: line.prompt_text().into(),
    })
}

/// `None` for a line that only answers a question.
fn call_of(line: &Line, is_public: bool) -> Option<Call> {
    let text = line.taken_text().trim();
    let purpose = purpose_of(text);
    let is_known = !matches!(purpose, Purpose::Unknown | Purpose::Choice);
    if !is_known && line.prompt_kind() != PromptKind::Shell {
        return None;
    }
    let kept = match (is_public, is_known) {
        (true, _) => whole_words(text, COMMAND_BYTES),
        (false, true) => verb_of(text),
        (false, false) => "",
    };
    Some(Call {
        line: kept.into(),
        purpose,
        home: line.prompt_text().into(),
        input: line.input,
    })
}
