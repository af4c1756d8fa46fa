//! Which keys of a line are secret, by what the screen made of them and by the lines before.

use std::ops::Range;

use super::echo_mode::EchoMode;
use super::keys::{KeyFate, SHORTEST_UNSEEN};
use super::line::{Follows, Line, LineFacts, Suspicion};
use super::login_command::LoginCommand;
use super::prompt::{Prompt, PromptKind};
use super::reading::{LineReading, is_yes_or_no, leads_to_login, looks_like_user_name};
use crate::base::SecretKind;

/// After this many lines that were answered one by one, a session has no login that we know.
const EXCHANGES_WITHOUT_LOGIN: u8 = 2;
const MISTYPED_KEYS: usize = 2;
const REMEMBERED_PROMPTS: usize = 8;

/// Some keys of a line that are secret.
#[derive(Clone, Debug)]
pub struct SecretKeys {
    pub kind: SecretKind,
    pub keys: Range<usize>,
    /// If not, they may well be a command.
    pub is_password: bool,
}

#[derive(Clone, Debug, Default)]
pub struct LineVerdict {
    pub secrets: Vec<SecretKeys>,
    /// The name that it logs in with, or that it is the password for.
    pub user: Option<String>,
    /// Whether it is no secret, although the user did not see it.
    pub is_unechoed: bool,
}

/// What is known around a line as it is judged.
#[derive(Clone, Copy, Debug)]
pub struct Circumstances {
    pub follows: Follows,
    pub next: Option<LineReading>,
    /// Whether readable output has come since its last key.
    pub is_answered: bool,
    /// Whether a prompt might yet have taken it, if there had been time to wait.
    pub is_hurried: bool,
}

/// What the server has lately been seen to do, whatever it has negotiated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum EchoHabit {
    #[default]
    Unknown,
    Echoes,
    Silent,
}

/// Judges a session's lines in order, and keeps what they have shown of the session.
#[derive(Clone, Default)]
pub struct LineJudge {
    /// Whether nothing has shown yet that a login is over.
    pub is_before_login: bool,
    /// Whether a password has been given, and the session has gone on from it.
    is_logged_in: bool,
    /// How many lines before any known prompt the server has answered one by one.
    exchanges: u8,
    habit: EchoHabit,
    /// Those at which commands have been entered.
    shell_prompts: Vec<String>,
    /// The line before, if that was the first and may have been a name.
    possible_name: Option<String>,
    /// The latest that was a line by itself.
    latest_password: String,
    /// The latest login on one line.
    login_line: String,
}

impl LineJudge {
    pub fn new(is_from_start: bool) -> LineJudge {
        LineJudge {
            is_before_login: is_from_start,
            ..LineJudge::default()
        }
    }

    pub fn forget_habit(&mut self) {
        self.habit = EchoHabit::Unknown;
    }

    pub fn expects_echo(&self, line: &Line) -> bool {
        match line.echo_mode {
            EchoMode::Remote => true,
            EchoMode::Unheard => false,
            // A client that sends whole lines edits and echoes by itself.
            EchoMode::Unknown
                if line.is_open() || line.input.first_event != line.input.last_event =>
            {
                true
            }
            EchoMode::Unknown | EchoMode::Local => self.habit == EchoHabit::Echoes,
        }
    }

    /// Gives the awaited keys before `end` their fates. The line may still be open.
    pub fn verdict(&self, line: &mut Line, end: usize, around: Circumstances) -> LineVerdict {
        if line.is_open() {
            line.text = line.keys.text();
            line.reading = LineReading::of(&line.text);
        }
        let is_withheld = line.is(LineFacts::WITHHELD)
            && line.is_entered()
            && !line.keys.is_any_shown()
            && !line.prompt_kind().takes_single_keys();
        // A question may mention a password in any words.
        let is_long = |prompt: &Prompt| prompt.text.split_whitespace().count() > 2;
        if line.is_entered()
            && line.keys.is_any_shown()
            && line.prompt.as_ref().is_some_and(is_long)
            && is_yes_or_no(&line.text)
        {
            line.suspicion = Suspicion::None;
        }
        if line.suspicion == Suspicion::Password || is_withheld {
            line.suspect(Suspicion::Password);
            return self.as_a_whole(line, SecretKind::Password, true);
        }
        if let Some(verdict) = self.as_login(line, around) {
            return verdict;
        }
        if self.is_doubted(line, around) {
            let is_password = around.follows.expects_password() || self.is_second_try(line, around);
            return self.as_a_whole(line, SecretKind::Doubted, is_password);
        }
        self.by_echo(line, end, around)
    }

    fn as_a_whole(&self, line: &Line, kind: SecretKind, is_password: bool) -> LineVerdict {
        let start = line
            .password_start
            .min(line.keys.first_unseen().unwrap_or(usize::MAX));
        let keys = start.min(line.keys.len())..line.keys.len();
        let has_text = line.keys.all()[keys.clone()].iter().any(|key| key.is_text);
        let secret = SecretKeys {
            kind,
            keys,
            is_password,
        };
        LineVerdict {
            secrets: Vec::from_iter(has_text.then_some(secret)),
            user: self.possible_name.clone().filter(|_| is_password),
            is_unechoed: false,
        }
    }

    fn as_login(&self, line: &Line, around: Circumstances) -> Option<LineVerdict> {
        let login = LoginCommand::of(&line.text)?;
        if login.is_ambiguous && self.is_other_command(&login, line, around) {
            return None;
        }
        // Erased keys among those of the password are as secret.
        let kept = line.keys.kept(0..line.keys.len());
        let start = kept[login.password.start - 1] + 1;
        let end = kept.get(login.password.end).copied();
        let secret = SecretKeys {
            kind: SecretKind::LoginCommand,
            keys: start..end.unwrap_or(line.keys.len()),
            is_password: true,
        };
        Some(LineVerdict {
            secrets: vec![secret],
            user: Some(login.user.into()),
            is_unechoed: false,
        })
    }

    /// Routers have `connect HOST PORT` and `create vlan NAME`, and games `con` for "consider".
    fn is_other_command(
        &self,
        login: &LoginCommand<'_>,
        line: &Line,
        around: Circumstances,
    ) -> bool {
        let verb = login.verb.to_ascii_lowercase();
        let is_next_try = LoginCommand::of(&self.login_line).is_some_and(|latest| {
            latest.user == login.user
                || (latest.verb == login.verb && around.follows == Follows::Password)
        });
        let password: String = line.text.chars().skip(login.password.start).collect();
        let is_number = password.chars().all(|c| c.is_ascii_digit());
        // The user may have gone on to another host, or the refusal have been in other words.
        let is_plain_login = matches!(&*verb, "connect" | "login" | "logon")
            || (LineReading::of(&password) == LineReading::Other
                && !is_number
                && !password.contains([' ', ';']));
        if self.is_logged_in_at(line, around) && !is_next_try && !is_plain_login {
            return true;
        }
        // A game's first prompt comes after the login, and so seems to have taken it.
        let is_placed = line
            .facts
            .intersects(LineFacts::PROMPTED | LineFacts::SHOWN_AT_PROMPT);
        let is_at_shell = is_placed && line.prompt_kind() == PromptKind::Shell;
        let Some(prompt) = line
            .prompt
            .as_ref()
            .filter(|prompt| is_at_shell && prompt.text != ">")
        else {
            return false;
        };
        !prompt.text.ends_with('>') || verb.starts_with("cr") || is_number
    }

    fn is_logged_in_at(&self, line: &Line, around: Circumstances) -> bool {
        let is_accepted = around.follows == Follows::Password
            && !line
                .facts
                .intersects(LineFacts::AFTER_REFUSAL | LineFacts::IN_BURST);
        line.prompt_kind() != PromptKind::User && (self.is_logged_in || is_accepted)
    }

    /// Whether it may be a password, and nothing has shown that it is none.
    fn is_doubted(&self, line: &Line, around: Circumstances) -> bool {
        let is_acted_on = |&key: &usize| line.keys.all()[key].fate == KeyFate::Acted;
        if line.reading.is_known() && !line.is_open() {
            return false;
        }
        let is_suspect = match line.suspicion {
            Suspicion::None => false,
            Suspicion::Slight => {
                let mut visible = line.keys.visible(0..line.keys.len());
                !line.keys.is_any_shown() && !visible.all(|key| is_acted_on(&key))
            }
            Suspicion::Doubt => !line.is(LineFacts::SHOWN_AT_PROMPT),
            Suspicion::Strong | Suspicion::Password => true,
        };
        is_suspect || self.is_second_try(line, around) || self.is_in_a_passwords_place(line, around)
    }

    /// Whether it follows a password, and the server has not gone on to ask for something else.
    fn is_second_try(&self, line: &Line, around: Circumstances) -> bool {
        let is_due = around.follows == Follows::Password && !self.latest_password.is_empty();
        if !is_due || line.text.len() < SHORTEST_UNSEEN {
            return false;
        }
        let is_unasked = line.prompt_kind() == PromptKind::None;
        let is_at_shell = line.prompt.as_ref().is_some_and(|prompt| {
            prompt.is_surely_a_shells() || self.shell_prompts.contains(&prompt.text)
        });
        let may_be_asked = !is_at_shell && line.prompt_kind() != PromptKind::User;
        let has_sign = line.text.contains(|c: char| !c.is_alphabetic()) && !line.text.contains(' ');
        let looks_like_password = has_sign && line.text.starts_with(char::is_alphanumeric);
        if resembles(&line.text, &self.latest_password) && line.prompt_kind().is_mute() {
            true
        } else if line.keys.is_any_shown() {
            line.is(LineFacts::AFTER_REFUSAL) && is_unasked && !line.reading.is_command()
        } else if line.is(LineFacts::AFTER_REFUSAL) {
            may_be_asked
        } else {
            is_unasked && looks_like_password
        }
    }

    /// For a line whose prompt, if it has one, says nothing.
    fn is_in_a_passwords_place(&self, line: &Line, around: Circumstances) -> bool {
        let is_command = line.reading.is_command();
        if !line.prompt_kind().is_mute()
            || line.is(LineFacts::SHOWN_AT_PROMPT)
            || line.reading.is_known()
        {
            return false;
        }
        if around.follows.expects_password() {
            // A terminal driver echoes a password that comes before its prompt.
            let is_word = !line.text.trim().contains(' ') && !line.is(LineFacts::IN_BURST);
            return !line.keys.is_any_shown() || is_word;
        }
        if line.is(LineFacts::SHOWN_BY_KEY) || (line.keys.is_any_shown() && !self.is_before_login) {
            return false;
        }
        if self.is_before_login {
            let is_exchange =
                around.is_answered && !line.is(LineFacts::IN_BURST) && !around.is_hurried;
            return !is_exchange && !is_command && !self.is_unasked_name(line, around);
        }
        let is_suspect = match around.follows {
            Follows::Password | Follows::Unknown => !is_command,
            _ => line.reading == LineReading::Other,
        };
        is_suspect && !around.is_answered
    }

    /// Whether it is the user's name, by its place and its looks alone.
    fn is_unasked_name(&self, line: &Line, around: Circumstances) -> bool {
        self.may_be_name(line, around)
            && line.prompt_kind() == PromptKind::None
            && around.next.is_some_and(|next| !next.is_command())
    }

    fn may_be_name(&self, line: &Line, around: Circumstances) -> bool {
        let is_acted_on = |key: usize| line.keys.all()[key].fate == KeyFate::Acted;
        self.is_before_login
            && around.follows == Follows::Start
            && line.is_entered()
            && !line.reading.is_known()
            && looks_like_user_name(&line.text)
            && !line.keys.visible(0..line.keys.len()).any(is_acted_on)
    }

    /// Keys that an echoing server neither echoed nor acted on are secret.
    fn by_echo(&self, line: &mut Line, end: usize, around: Circumstances) -> LineVerdict {
        let kind = line.prompt_kind();
        let is_name = kind == PromptKind::User || self.is_unasked_name(line, around);
        let is_echo_missing = self.expects_echo(line) && line.keys.answered() < end;
        let is_answer = line.is_entered() && !line.keys.is_any_shown() && !kind.takes_single_keys();
        let is_harmless = is_name || self.is_command(line, around);
        if is_echo_missing && !is_harmless {
            if is_answer || (line.is_open() && !around.is_answered) {
                line.keys.resolve(end, KeyFate::Unseen);
            } else {
                line.keys.give_up_echo(end);
            }
        }
        let is_asked = matches!(kind, PromptKind::Question | PromptKind::Shell)
            || around.follows.expects_password();
        let is_password = is_asked && line.is_entered() && !line.reading.is_command();
        let secret = |keys| SecretKeys {
            kind: SecretKind::Unechoed,
            keys,
            is_password,
        };
        let secrets: Vec<_> = line.keys.unseen_runs().into_iter().map(secret).collect();
        let typed = || line.taken_text().to_owned();
        LineVerdict {
            user: (is_name && secrets.is_empty() && line.is_entered()).then(typed),
            is_unechoed: is_echo_missing && is_harmless && is_answer,
            secrets,
        }
    }

    /// For a line that has not been echoed in full.
    fn is_command(&self, line: &Line, around: Circumstances) -> bool {
        let is_silent = self.habit == EchoHabit::Silent && !line.is(LineFacts::OVERTAKEN);
        match &line.prompt {
            // An Enter and a request for a password may be among what was missed.
            _ if line.is(LineFacts::INCOMPLETE) => false,
            _ if line.reading.is_known() => !line.is_open(),
            Some(prompt) if prompt.kind == PromptKind::Shell => {
                let is_first = around.follows == Follows::Password || line.reading.is_command();
                let is_shell = self.shell_prompts.contains(&prompt.text)
                    || (is_first && prompt.is_surely_a_shells());
                is_silent || line.keys.is_any_shown() || (is_shell && line.is(LineFacts::PROMPTED))
            }
            _ => {
                let is_plain = line.reading.is_command()
                    || (line.reading == LineReading::PlainWord && around.is_answered);
                line.prompt_kind() == PromptKind::None
                    && is_silent
                    && is_plain
                    && !self.is_before_login
            }
        }
    }

    /// Takes a line that has ended, with its verdict. Returns what it says about the next one.
    pub fn learn(&mut self, line: &Line, verdict: &LineVerdict, around: Circumstances) -> Follows {
        let kind = line.prompt_kind();
        let is_secret = !verdict.secrets.is_empty();
        let has_password = verdict
            .secrets
            .iter()
            .any(|secret| secret.is_password || secret.kind == SecretKind::Doubted);
        let may_be_name = self.may_be_name(line, around) && !is_secret;
        self.possible_name = may_be_name.then(|| line.text.clone());
        self.learn_habit(line, verdict);
        if verdict
            .secrets
            .iter()
            .any(|secret| secret.kind == SecretKind::LoginCommand)
        {
            self.login_line.clone_from(&line.text);
            self.latest_password.clear();
        } else if has_password {
            self.latest_password.clone_from(&line.text);
        } else {
            self.is_logged_in = self.is_logged_in_at(line, around) && !leads_to_login(&line.text);
            self.learn_progress(line, around);
        }
        if let Some(prompt) = line
            .prompt
            .as_ref()
            .filter(|_| kind == PromptKind::Shell && !is_secret)
            && !self.shell_prompts.contains(&prompt.text)
        {
            self.shell_prompts.truncate(REMEMBERED_PROMPTS - 1);
            self.shell_prompts.insert(0, prompt.text.clone());
        }
        match line.precedes(around.follows) {
            Follows::Other if has_password => Follows::Password,
            Follows::Other if verdict.user.is_some() => Follows::Name,
            follows => follows,
        }
    }

    fn learn_habit(&mut self, line: &Line, verdict: &LineVerdict) {
        let is_sure = line.echo_mode == EchoMode::Remote
            || line.is(LineFacts::SHOWN_BY_KEY)
            || line.prompt_kind() == PromptKind::User;
        if verdict.is_unechoed
            && line.text.len() >= SHORTEST_UNSEEN
            && line.prompt_kind() != PromptKind::Question
        {
            self.habit = EchoHabit::Silent;
        } else if is_sure && line.keys.is_any_shown() && line.keys.answered() >= SHORTEST_UNSEEN {
            self.habit = EchoHabit::Echoes;
        }
    }

    /// Without a shell's prompt, only the lines themselves show that a login is over.
    fn learn_progress(&mut self, line: &Line, around: Circumstances) {
        let kind = line.prompt_kind();
        let is_unasked = kind.is_mute() && !line.keys.is_empty();
        if is_unasked && around.is_answered && !line.is(LineFacts::IN_BURST) {
            self.exchanges = self.exchanges.saturating_add(1);
        }
        let is_under_way = line.reading.is_command() || self.exchanges >= EXCHANGES_WITHOUT_LOGIN;
        if kind == PromptKind::Shell
            || (is_unasked && is_under_way)
            || (self.is_logged_in && !line.keys.is_empty())
        {
            self.is_before_login = false;
        }
    }
}

/// Whether they differ no more than a mistyped word does from the right one.
fn resembles(first: &str, second: &str) -> bool {
    let is_same = |(left, right): &(u8, u8)| left == right;
    let start = first
        .bytes()
        .zip(second.bytes())
        .take_while(is_same)
        .count();
    let end = first
        .bytes()
        .rev()
        .zip(second.bytes().rev())
        .take_while(is_same)
        .count();
    start + end + MISTYPED_KEYS >= first.len().max(second.len()) && start + end >= SHORTEST_UNSEEN
}
