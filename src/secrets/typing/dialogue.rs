//! The lines that are still in question, and how the client's keys come to be lines.

use std::collections::VecDeque;
use std::sync::Arc;

use regex::Regex;

use super::commands::{self, LineReading};
use super::echo::Echo;
use super::line::{BACKSPACE, ERASE_LINE, KeyFate, Line, LineEnding, Suspicion, TypedKey};
use super::output::Output;
use super::prompts::{Prompt, PromptKind, Prompts};
use crate::base::ascii::ESC;
use crate::base::encoding::Encoding;
use crate::base::{Side, Stamp, Time};
use crate::credentials::CredentialSearch;
use crate::decode::Coverage;
use crate::event::Event;
use crate::screen::TerminalReport;
use crate::secrets::found::Found;
use crate::secrets::store::SecretStore;
use crate::secrets::text::Spot;
use crate::settings::Settings;
use crate::sink::Needs;
use crate::wire::telnet::{Command, OpaqueContent, OptionState, TelnetOption, TokenKind, Verb};

const INTERRUPT: u8 = 0x03;
const END_OF_FILE: u8 = 0x04;
const SUSPEND: u8 = 0x1a;
/// A longer line is taken as several.
const LINE_KEYS: usize = 4096;
/// The first word of a login command ends within this many keys.
const COMMAND_WORD_KEYS: usize = 32;

/// What the line before says about a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Follows {
    /// The start of the session.
    Start,
    /// Bytes that were not captured.
    Unknown,
    Name,
    /// A command that usually asks for a password.
    Request,
    Password,
    Other,
}

impl Follows {
    pub fn expects_password(self) -> bool {
        matches!(self, Follows::Name | Follows::Request)
    }
}

/// How much can be learned from the server's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ServerSide {
    /// It has printed nothing yet.
    Silent,
    Readable,
    /// It is encrypted, compressed beyond reading, or missing.
    Unreadable,
}

/// What the server has been seen to do, whatever it has negotiated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EchoHabit {
    Unknown,
    Echoes,
    /// It did not even echo the user's name.
    NeverEchoes,
}

/// Where the client's bytes stand within a key that has several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum KeyState {
    Ground,
    /// After CR, which LF may follow.
    Return,
    /// After a TL1 command, which a whole Enter may follow.
    Semicolon,
    Escape,
    Sequence,
}

#[derive(Clone)]
pub struct Dialogue {
    /// Oldest first. Only the last can be open.
    pub(super) lines: VecDeque<Line>,
    /// This many of them have been taken by a prompt.
    pub(super) taken: usize,
    /// For this many, no later output can change which prompt that was.
    pub(super) confirmed: usize,
    /// How many prompts may have been missed, or wrongly counted, since then.
    pub(super) slack: usize,
    pub(super) key_count: usize,
    /// For the first of the lines.
    pub(super) first_follows: Follows,
    /// Whether the next line to begin may be a password whose prompt was lost or given to another.
    pub(super) doubts_next: bool,
    /// How many lines before any known prompt the server has answered one by one.
    pub(super) exchanges: u8,

    pub(super) output: Output,
    /// The rows before this position have been examined.
    pub(super) rows_read: usize,
    /// The prompts before this position are used up.
    pub(super) prompts_from: usize,
    pub(super) prompts: Prompts,
    pub(super) patterns: Arc<[Regex]>,
    /// It has read the lines that are decided.
    pub(super) credentials: CredentialSearch,
    /// Whether a password prompt in the latest row has taken a line.
    pub(super) has_asked_in_row: bool,
    /// Those that are yet to be put in `Found`.
    pub(super) behind_prompts: Vec<Spot>,
    pub(super) last_output: Time,
    pub(super) is_answered: bool,

    pub(super) server: ServerSide,
    /// Whether it is for a terminal that is not emulated. Only a plain echo can then be told.
    pub(super) is_output_foreign: bool,
    pub(super) habit: EchoHabit,
    echo_option: OptionState,
    coverage: Coverage,
    key_state: KeyState,
    pub(super) encoding: Encoding,
    /// The session, the index and the place in the capture of the latest event.
    pub(super) session: u64,
    pub(super) event: u64,
    pub(super) at: Stamp,
    /// Whether anything is wanted of the lines but who logged in.
    pub(super) wants_lines: bool,
    pub(super) wants_entries: bool,
}

impl Dialogue {
    pub fn new(is_from_start: bool, settings: &Settings, needs: Needs) -> Dialogue {
        Dialogue {
            lines: VecDeque::new(),
            taken: 0,
            confirmed: 0,
            slack: 0,
            key_count: 0,
            first_follows: if is_from_start {
                Follows::Start
            } else {
                Follows::Unknown
            },
            doubts_next: false,
            exchanges: 0,
            output: Output::default(),
            rows_read: 0,
            prompts_from: 0,
            prompts: Prompts {
                secret: settings.secret_prompts.clone(),
                is_before_login: is_from_start,
            },
            patterns: settings.secret_patterns.clone(),
            credentials: CredentialSearch::default(),
            has_asked_in_row: false,
            behind_prompts: Vec::new(),
            last_output: Time::default(),
            is_answered: true,
            server: ServerSide::Silent,
            is_output_foreign: false,
            habit: EchoHabit::Unknown,
            echo_option: OptionState::default(),
            coverage: Coverage::new(is_from_start),
            key_state: KeyState::Ground,
            encoding: settings.encoding,
            session: 0,
            event: 0,
            at: Stamp::default(),
            wants_lines: needs.depends_on_secrets(),
            wants_entries: needs.entered,
        }
    }

    /// Takes an event of a session in which the user types lines.
    /// Whether the server's text from now on is in an encoding that is not read.
    pub fn set_output_foreign(&mut self, is_foreign: bool) {
        self.is_output_foreign = is_foreign;
    }

    pub fn follow(&mut self, event: &Event<'_>, store: &mut SecretStore, found: &mut Found) {
        self.session = event.head.session;
        self.event = event.head.index;
        self.at = event.head.at;
        self.coverage.hear(event);
        let body = event.token.body;
        if let TokenKind::Data(encoding) = event.token.kind {
            self.encoding.follow(encoding);
        }
        match (event.head.from, event.token.kind) {
            (_, TokenKind::Data(Encoding::Ebcdic(_))) => return,
            (Side::Client, TokenKind::Data(_)) => self.keys(body),
            (Side::Server, TokenKind::Data(_)) => self.print(body),
            (Side::Client, TokenKind::Command(command)) => self.command(command),
            (from, TokenKind::Negotiation(verb, TelnetOption::ECHO)) => {
                self.negotiate_echo(from, verb)
            }
            (
                Side::Server,
                TokenKind::Opaque(OpaqueContent::Encrypted | OpaqueContent::Compressed),
            ) => {
                self.server = ServerSide::Unreadable;
            }
            (from, TokenKind::Gap(_)) => self.gap(from),
            _ => return,
        }
        self.conclude(store, found);
    }

    pub(super) fn echo(&self) -> Echo {
        Echo::of(self.echo_option, self.coverage)
    }

    pub(super) fn expects_echo(&self) -> bool {
        self.echo() == Echo::Remote || self.habit == EchoHabit::Echoes
    }

    pub(super) fn follows(&self, index: usize) -> Follows {
        let Some(before) = index.checked_sub(1) else {
            return self.first_follows;
        };
        let line = &self.lines[before];
        if line.suspicion == Suspicion::Password {
            Follows::Password
        } else if line.reading == LineReading::Asking {
            Follows::Request
        } else if line.prompt_kind() == Some(PromptKind::User) && !line.keys.is_empty() {
            Follows::Name
        } else if line.keys.is_empty() && before == 0 && self.first_follows == Follows::Start {
            Follows::Start
        } else {
            Follows::Other
        }
    }

    fn print(&mut self, bytes: &[u8]) {
        self.server = ServerSide::Readable;
        self.last_output = self.at.time;
        self.is_answered = true;
        if self.lines.is_empty() {
            self.has_asked_in_row = false;
            self.output.put_aside(bytes);
            return;
        }
        let fresh_start = self.output.text.end();
        self.output.read(self.event, bytes);
        self.answer_keys(fresh_start);
        self.read_rows(fresh_start);
    }

    fn keys(&mut self, bytes: &[u8]) {
        let mut keys = bytes;
        while TerminalReport::take(&mut keys).is_some() {}
        if keys.is_empty() {
            return;
        }
        self.reconsider_open_line();
        // An Escape that ends its packet is the key of that name.
        if self.key_state == KeyState::Escape {
            self.key_state = KeyState::Ground;
        }
        for (offset, &byte) in (bytes.len() - keys.len()..).zip(keys) {
            self.key(byte, Some(offset));
        }
    }

    fn command(&mut self, command: Command) {
        match command {
            Command::EC => self.key(BACKSPACE, None),
            Command::EL => self.key(ERASE_LINE, None),
            Command::IP => self.key(INTERRUPT, None),
            _ => {}
        }
    }

    fn key(&mut self, byte: u8, offset: Option<usize>) {
        let state = std::mem::replace(&mut self.key_state, KeyState::Ground);
        match (state, byte) {
            (_, 0) | (KeyState::Return | KeyState::Semicolon, b'\n') => {}
            (KeyState::Semicolon, b'\r') => self.key_state = KeyState::Return,
            (_, b'\r' | b'\n') => {
                self.open_line();
                self.end_line(LineEnding::Entered);
                if byte == b'\r' {
                    self.key_state = KeyState::Return;
                }
            }
            (_, SUSPEND) if self.is_configuring() => self.end_line(LineEnding::Entered),
            (_, INTERRUPT | END_OF_FILE) => self.interrupt(),
            _ => {
                self.key_state = match (state, byte) {
                    (_, ESC) => KeyState::Escape,
                    (KeyState::Escape, b'[' | b'O') | (KeyState::Sequence, b' '..=b'?') => {
                        KeyState::Sequence
                    }
                    _ => KeyState::Ground,
                };
                let is_in_sequence =
                    self.key_state != KeyState::Ground || state == KeyState::Sequence;
                self.add_key(TypedKey {
                    byte,
                    is_text: !is_in_sequence && !byte.is_ascii_control(),
                    event: self.event,
                    offset,
                    fate: KeyFate::Awaited,
                });
            }
        }
    }

    /// In a router's configuration mode, Ctrl-Z enters the line and then leaves the mode.
    fn is_configuring(&self) -> bool {
        let line = self.lines.back().filter(|line| line.is_open());
        let prompt = line.and_then(|line| line.prompt.as_ref());
        prompt.is_some_and(|prompt| prompt.text.contains("(config"))
    }

    fn add_key(&mut self, key: TypedKey) {
        self.key_count += 1;
        let output_end = self.output.text.end();
        let row = self.output.printout.row;
        let is_continued = self.lines.back().is_some_and(Line::is_open);
        let line = self.open_line();
        if is_continued && !line.awaits_echo() {
            line.echo.answer_start = output_end;
            line.echo.answer_row = row;
        }
        line.add(key);
        let ends_word = matches!(key.byte, b' ' | b':');
        if ends_word && !line.may_be_login && line.keys.len() <= COMMAND_WORD_KEYS {
            line.may_be_login = commands::may_begin_login(&line.text());
        }
        if key.byte == b';' && commands::is_whole_tl1(&line.text()) {
            self.end_line(LineEnding::Entered);
            self.key_state = KeyState::Semicolon;
        } else if line.keys.len() >= LINE_KEYS {
            let suspicion = line.suspicion;
            self.end_line(LineEnding::Abandoned);
            self.open_line().suspect(suspicion);
        } else {
            self.watch_for_credential();
        }
    }

    /// The line that is being typed. One is begun if there is none.
    fn open_line(&mut self) -> &mut Line {
        if !self.lines.back().is_some_and(Line::is_open) {
            self.begin_line();
        }
        self.lines.back_mut().expect("a line has been begun")
    }

    fn begin_line(&mut self) {
        self.output.catch_up();
        let text = &self.output.text;
        if self.lines.is_empty() {
            self.rows_read = text.row_start(text.end());
        }
        let mut line = Line::new(self.event, text.end(), self.output.printout.row);
        // Where the negotiation was missed, keys that come one by one are meant to be echoed.
        line.expects_echo = self.expects_echo();
        if !self.is_answered {
            line.is_in_burst = true;
            if let Some(before) = self.lines.back_mut() {
                before.is_in_burst = true;
            }
        }
        if self.is_output_foreign {
            line.suspect(Suspicion::Doubt);
        }
        if self.output.printout.is_concealing && self.is_answered {
            line.suspect(Suspicion::Password);
        }
        self.lines.push_back(line);
        self.meet_waiting_prompt();
    }

    pub(super) fn end_line(&mut self, ending: LineEnding) {
        let is_echo_unknown = self.echo() == Echo::Unknown;
        let Some(line) = self.lines.back_mut().filter(|line| line.is_open()) else {
            return;
        };
        line.ending = Some(ending);
        line.event = self.event;
        line.end = (self.event, self.at);
        let text = line.text();
        line.reading = LineReading::of(&text);
        // A client that sends whole lines edits and echoes by itself.
        let is_in_pieces = line.keys.first().is_some_and(|key| key.event != self.event);
        if is_echo_unknown && is_in_pieces {
            line.expects_echo = true;
        }
        if ending == LineEnding::Entered {
            self.is_answered = false;
            if line.prompt.is_some() && !line.is_ahead {
                self.prompts_from = self.output.text.end();
            }
        }
        self.watch_ended_line(&text);
    }

    /// An interrupt also throws away the lines that were typed ahead, on most systems.
    fn interrupt(&mut self) {
        self.end_line(LineEnding::Abandoned);
        // Those that were echoed as they were typed were for a program without prompts, as `cat`.
        while self
            .lines
            .get(self.taken)
            .is_some_and(|line| line.echo.is_shown_by_key)
            && !self.follows(self.taken).expects_password()
        {
            self.take(Prompt::unknown());
        }
        for line in self.lines.range_mut(self.taken..) {
            line.suspect(Suspicion::Doubt);
            self.doubts_next = true;
        }
    }

    fn negotiate_echo(&mut self, from: Side, verb: Verb) {
        if verb.performer(from) != Side::Server {
            return;
        }
        let before = self.echo();
        if from == Side::Server && verb == Verb::WONT && before == Echo::Remote {
            self.end_of_hidden_input();
        }
        self.echo_option.apply(from, verb.enables());
        // A line-mode client hands over the echo in mid-session only to have it withheld.
        let is_blind = self.server != ServerSide::Readable;
        if from == Side::Client && verb == Verb::DO && is_blind {
            self.doubts_next |= self.follows(self.lines.len()) != Follows::Start;
        }
    }

    fn gap(&mut self, from: Side) {
        self.coverage.note_gap();
        for line in self.lines.range_mut(self.confirmed..) {
            line.suspect(Suspicion::Doubt);
        }
        match from {
            Side::Server => {
                self.output.catch_up();
                self.output.text.push(b"\n", None);
                self.doubts_next = true;
            }
            Side::Client => self.slack += 1,
        }
    }

    pub fn footprint(&self) -> usize {
        self.output.footprint()
            + self.lines.capacity() * size_of::<Line>()
            + self.key_count * size_of::<TypedKey>()
    }
}
