//! Follows a session's events, and hands on each line once all is known of it.

use std::collections::VecDeque;
use std::time::Duration;

use super::asking::PromptFinder;
use super::data::{Data, Origin};
use super::echo_mode::EchoMode;
use super::editor::{BACKSPACE, ERASE_LINE};
use super::keyboard::{INTERRUPT, Keyboard, Press};
use super::keys::Key;
use super::line::{Follows, Line, LineEnding, LineFacts, Suspicion};
use super::overhearing;
use super::prompt::{PromptKind, Prompts};
use super::queue::LineQueue;
use super::rows::Departure;
use super::screen::{OutputPiece, OutputPieces, Screen};
use super::typing::KeyTime;
use super::verdict::{Judge, Surroundings, Verdict};
use super::watcher::LineWatcher;
use crate::base::encoding::Encoding;
use crate::base::{Side, TerminalFamily, Time, limits};
use crate::check::Reporter;
use crate::decode::{TelnetState, TerminalInput};
use crate::event::{Event, Stretch};
use crate::settings::Settings;
use crate::wire::telnet::{Command, OpaqueContent, TelnetOption, TokenKind, Verb};

/// A prompt that has stood this long is waiting, and so has not found a line that was typed ahead.
const WAITING: Duration = Duration::from_secs(1);

/// Why lines must be decided now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deadline {
    /// The event with this index cannot be held any longer. More may follow.
    Event(u64),
    /// No more lines follow.
    End,
}

impl Deadline {
    pub fn covers(self, event: u64) -> bool {
        match self {
            Deadline::Event(last) => event <= last,
            Deadline::End => true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct JudgedLine {
    /// It is still open if a deadline could not wait for its end. It then comes again.
    pub line: Line,
    pub verdict: Verdict,
    /// This many of its keys have been handed on before.
    pub released: usize,
}

/// How much can be learned from the server's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ServerSide {
    /// It has printed nothing yet.
    Silent,
    Readable,
    /// It is for a terminal that is not emulated, so only a plain echo can be told.
    Foreign,
    /// It is encrypted, compressed beyond reading, or missing.
    Unreadable,
}

/// Give it each event with `follow`, or with `pass_over` while the user fills in forms. Then take
/// what has come into `judged` and `pieces`. The events from `undecided_from` on may yet turn out to
/// hold a secret. If one of them cannot wait, `settle` decides on the safe side.
#[derive(Clone)]
pub struct LineReader {
    pub judged: VecDeque<JudgedLine>,
    pub pieces: OutputPieces,
    /// Whether more lines or keys have waited at once than the limit allows.
    pub has_overflowed: bool,
    telnet: TelnetState,
    keyboard: Keyboard,
    screen: Screen,
    watcher: LineWatcher,
    judge: Judge,
    server: ServerSide,
    /// The index and the time of the latest output.
    latest_output: (u64, Time),
    /// Whether the client has entered a line while it did the echoing.
    has_echoed_itself: bool,
    /// Whether a line has been known by its echo alone.
    has_overheard: bool,
    /// This many keys of the first line were decided on at a deadline.
    released: usize,
    waiting_keys: usize,
}

impl LineReader {
    pub fn new(is_from_start: bool, settings: &Settings) -> LineReader {
        let telnet = TelnetState::new(is_from_start, settings.size);
        let queue = LineQueue::new(if is_from_start {
            Follows::Start
        } else {
            Follows::Unknown
        });
        let finder = PromptFinder::new(Prompts {
            secret: settings.secret_prompts.clone(),
            is_before_login: is_from_start,
        });
        let mut screen = Screen::new(telnet.size.stated());
        screen.emulate(settings.emulation.unwrap_or_default());
        LineReader {
            judged: VecDeque::new(),
            pieces: OutputPieces::new(),
            has_overflowed: false,
            telnet,
            keyboard: Keyboard::default(),
            screen,
            watcher: LineWatcher::new(queue, finder),
            judge: Judge::new(is_from_start),
            server: ServerSide::Silent,
            latest_output: (0, Time::default()),
            has_echoed_itself: false,
            has_overheard: false,
            released: 0,
            waiting_keys: 0,
        }
    }

    pub fn emulate(&mut self, family: TerminalFamily) {
        if let TerminalFamily::Emulated(emulation) = family {
            self.screen.emulate(emulation);
        }
        if family == TerminalFamily::Foreign {
            self.server = ServerSide::Foreign;
        } else if self.server == ServerSide::Foreign {
            self.server = ServerSide::Readable;
        }
    }

    pub fn take_text_behind_prompts(&mut self) -> impl Iterator<Item = Origin> {
        self.watcher.behind_prompts.drain(..)
    }

    fn follow_telnet<'a>(&mut self, event: &Event<'a>) -> Option<TerminalInput<'a>> {
        if event.head.from == Side::Client && !self.telnet.coverage.has_heard(Side::Client) {
            // What was taken for the echo of keys that were not captured was other output.
            while self.watcher.queue.pop().is_some() {
                self.screen.grid.use_up("");
            }
        }
        self.telnet.coverage.hear(event);
        // The conversation reports what is wrong with the negotiation.
        let input = self.telnet.follow(event, &mut Reporter::new(false));
        if let Some(TerminalInput::Size) = input {
            self.screen.state_size(self.telnet.size.stated());
        }
        input
    }

    /// Keeps up with the connection and gives the pieces of output, but reads no lines.
    pub fn pass_over(&mut self, event: &Event<'_>) {
        if let Some(TerminalInput::Data(bytes, encoding)) = self.follow_telnet(event)
            && event.head.from == Side::Server
            && !encoding.is_ebcdic()
        {
            let bytes = encoding.without_parity(bytes);
            let data = Data::new(event.head.index, &bytes, encoding);
            self.screen
                .pass_over(&data, &mut self.watcher, &mut self.pieces);
        }
    }

    pub fn follow(&mut self, event: &Event<'_>) {
        let from = event.head.from;
        let input = self.follow_telnet(event);
        let echo_before = self.watcher.queue.echo_mode;
        let echo_mode = EchoMode::of(&self.telnet);
        self.watcher.queue.event = event.head.index;
        if echo_before == EchoMode::Remote && echo_mode != echo_before {
            self.end_hidden_input();
        }
        self.watcher.queue.echo_mode = echo_mode;
        match (from, input) {
            (_, Some(TerminalInput::Data(_, encoding))) if encoding.is_ebcdic() => return,
            (Side::Client, Some(TerminalInput::Data(bytes, encoding))) => {
                self.keys(event, bytes, encoding)
            }
            (Side::Server, Some(TerminalInput::Data(bytes, encoding))) => {
                self.output(event, bytes, encoding)
            }
            (Side::Client, Some(TerminalInput::Command(command))) => self.command(event, command),
            (_, Some(TerminalInput::Negotiation(said))) if said.option == TelnetOption::ECHO => {
                self.note_echo_offer(from, said.verb, echo_before);
            }
            (_, Some(TerminalInput::Gap)) => self.gap(from),
            (Side::Server, None) if is_unreadable(event.token.kind) => {
                self.server = ServerSide::Unreadable
            }
            _ => return,
        }
        self.hand_on_decided();
    }

    fn output(&mut self, event: &Event<'_>, bytes: &[u8], encoding: Encoding) {
        if self.server != ServerSide::Foreign {
            self.server = ServerSide::Readable;
        }
        if bytes.iter().all(|&byte| byte == 0) {
            return;
        }
        let (screen, watcher) = (&mut self.screen, &mut self.watcher);
        screen.grid.emulator.unpack();
        let is_overheard = !self.telnet.coverage.has_heard(Side::Client)
            && watcher.queue.echo_mode != EchoMode::Local;
        watcher.overheard = is_overheard.then(|| Stretch::up_to(event.head, None));
        if is_overheard {
            watcher.overhear_at_cursor(&mut screen.grid);
        }
        self.latest_output = (event.head.index, event.head.at.time);
        screen.feed_returns = self.telnet.is_plain_socket();
        screen.write(
            &Data::new(event.head.index, bytes, encoding),
            watcher,
            &mut self.pieces,
        );
        watcher.finder.note_output(bytes);
        watcher.after_output(&mut screen.grid);
        // So that a pager's long answer need not wait for the next key.
        let latest = watcher.queue.lines.back();
        if latest.is_some_and(|line| line.prompt_kind().takes_single_keys())
            && self.server != ServerSide::Foreign
        {
            watcher.note_reaction(&screen.grid);
        }
    }

    fn keys(&mut self, event: &Event<'_>, bytes: &[u8], encoding: Encoding) {
        let data = Data::new(event.head.index, bytes, encoding);
        let mut position = 0;
        while let Some(press) = self.keyboard.next(&data, &mut position) {
            self.press(event, press);
        }
    }

    fn command(&mut self, event: &Event<'_>, command: Command) {
        let key = match command {
            Command::EC => BACKSPACE,
            Command::EL => ERASE_LINE,
            Command::IP => INTERRUPT,
            _ => return,
        };
        let origin = Origin::new(event.head.index, 0..0);
        if let Some(press) = self.keyboard.press(key, origin, &[]) {
            self.press(event, press);
        }
    }

    fn press(&mut self, event: &Event<'_>, press: Press) {
        if let Press::Report(report) = press {
            return self.screen.take_report(report);
        }
        let time = KeyTime {
            input: Stretch::up_to(event.head, None),
            has_waited: event.head.at.time.since(self.latest_output.1) >= WAITING,
        };
        self.screen.grid.emulator.unpack();
        if self.watcher.press(press, time, &mut self.screen.grid) {
            self.keyboard.note_line_has_ended();
        }
        let queue = &mut self.watcher.queue;
        self.has_echoed_itself |=
            queue.echo_mode == EchoMode::Local && matches!(press, Press::Enter);
        if let Some(line) = queue
            .lines
            .back_mut()
            .filter(|_| self.server == ServerSide::Foreign)
        {
            line.suspect(Suspicion::Doubt);
        }
        self.waiting_keys += 1;
        if queue.lines.len() > limits::WAITING_LINES || self.waiting_keys > limits::WAITING_KEYS {
            self.relieve();
        }
    }

    /// Decides on the oldest lines, until the rest are within the limits.
    fn relieve(&mut self) {
        let lines = &self.watcher.queue.lines;
        self.waiting_keys = lines.iter().map(|line| line.keys.len() + 1).sum();
        self.has_overflowed |=
            lines.len() > limits::WAITING_LINES || self.waiting_keys > limits::WAITING_KEYS;
        while self.watcher.queue.lines.len() > limits::WAITING_LINES / 2
            || self.waiting_keys > limits::WAITING_KEYS / 2
        {
            self.hand_on_first(Deadline::Event(self.watcher.queue.event));
        }
    }

    /// A client that has been echoing hands the echo over only to have it withheld.
    fn note_echo_offer(&mut self, from: Side, verb: Verb, echo_before: EchoMode) {
        let queue = &mut self.watcher.queue;
        let is_ahead = queue.has_waiting() && queue.lines[queue.taken].is(LineFacts::IN_BURST);
        let is_blind = matches!(self.server, ServerSide::Silent | ServerSide::Unreadable);
        let is_handed_over = echo_before == EchoMode::Local && queue.echo_mode == EchoMode::Remote;
        if is_handed_over && self.has_echoed_itself && !is_ahead {
            queue.next_facts |= LineFacts::WITHHELD;
        } else if (from, verb) == (Side::Client, Verb::DO)
            && is_blind
            && queue.follows(queue.lines.len()) != Follows::Start
        {
            queue.next_suspicion = Suspicion::Doubt;
        }
    }

    /// The server gives the echo back. A line that it has taken meanwhile was meant to be unseen.
    fn end_hidden_input(&mut self) {
        self.judge.forget_habit();
        let watcher = &mut self.watcher;
        watcher.queue.next_facts -= LineFacts::WITHHELD;
        let taken = watcher.queue.taken;
        if watcher.queue.has_waiting() {
            self.screen.grid.emulator.unpack();
            watcher.read_row(Departure::Feed, &mut self.screen.grid);
        }
        let lines = &mut watcher.queue.lines;
        let has_password = (taken > 0 && lines[taken - 1].suspicion == Suspicion::Password)
            || lines.iter().any(|line| line.is(LineFacts::WITHHELD));
        if watcher.queue.taken == taken
            && !has_password
            && let Some(line) = lines.get_mut(taken)
        {
            line.suspect(Suspicion::Slight);
        }
    }

    /// What has been typed was no line, as a receiver's call for a file is none.
    pub fn abandon_open_line(&mut self) {
        if let Some(line) = self.watcher.queue.open_line() {
            line.end(LineEnding::Abandoned);
        }
    }

    fn gap(&mut self, from: Side) {
        let queue = &mut self.watcher.queue;
        queue.suspect(queue.confirmed..queue.lines.len(), Suspicion::Doubt);
        match queue.open_line() {
            Some(line) => line.facts |= LineFacts::INCOMPLETE,
            None if from == Side::Client => queue.next_facts |= LineFacts::INCOMPLETE,
            None => {}
        }
        match from {
            Side::Server if queue.open_line().is_none() => {
                queue.next_suspicion = queue.next_suspicion.max(Suspicion::Slight);
                self.screen.note_gap();
            }
            Side::Server => {}
            Side::Client => queue.slack += 1,
        }
    }

    /// The index of the first event that may yet turn out to hold a secret.
    pub fn undecided_from(&self) -> Option<u64> {
        let mut released = self.released;
        self.watcher.queue.lines.iter().find_map(|line| {
            let mut first = std::mem::take(&mut released);
            if line.prompt_kind().takes_single_keys() && line.suspicion == Suspicion::None {
                first = first.max(line.keys.first_unseen().unwrap_or(line.keys.answered()));
            }
            line.keys.all().get(first).map(|key| key.origin.event)
        })
    }

    fn hand_on_decided(&mut self) {
        while self.is_first_decided() {
            self.hand_on_first(Deadline::End);
        }
    }

    fn is_first_decided(&self) -> bool {
        let queue = &self.watcher.queue;
        let has_ended = |line: &&Line| !matches!(line.ending, None | Some(LineEnding::Pasted));
        let Some(line) = queue.lines.front().filter(has_ended) else {
            return false;
        };
        if self.server == ServerSide::Unreadable {
            // Only the second line tells whether the first was a name.
            let has_second = queue.lines.get(1).filter(has_ended).is_some();
            return queue.first_follows != Follows::Start || has_second || line.keys.is_empty();
        }
        let is_past = line.is(LineFacts::LEFT) || queue.confirmed > 1;
        let may_be_cleared = match line.suspicion {
            Suspicion::None => self.judge.expects_echo(line),
            Suspicion::Slight | Suspicion::Doubt => line.echo_mode != EchoMode::Local,
            Suspicion::Strong | Suspicion::Password => false,
        };
        // A server that has asked for the next line is done with this one.
        let is_followed = queue.confirmed > 1
            && queue.lines[1].is(LineFacts::PROMPTED)
            && !line.prompt_kind().is_mute();
        let awaits_echo = line.keys.awaits_echo() && may_be_cleared && !is_followed;
        queue.confirmed > 0 && (line.is(LineFacts::OVERTAKEN) || (is_past && !awaits_echo))
    }

    pub fn settle(&mut self, deadline: Deadline) {
        if !self.watcher.is_busy() {
            return;
        }
        if self.server == ServerSide::Silent {
            self.server = ServerSide::Unreadable;
        }
        let (watcher, grid) = (&mut self.watcher, &mut self.screen.grid);
        grid.emulator.unpack();
        watcher.look(grid, |_| true);
        if watcher.answer.has_come {
            watcher.review_open_line(grid);
        }
        watcher.read_row(Departure::Feed, grid);
        if deadline == Deadline::End {
            self.abandon_open_line();
            self.watcher.queue.end_paste(LineEnding::Abandoned);
        }
        while let Some(first) = self.watcher.queue.lines.front()
            && (deadline == Deadline::End
                || self
                    .undecided_from()
                    .is_some_and(|from| deadline.covers(from)))
        {
            if first.is_open() {
                self.release_open_line(deadline);
            } else {
                self.hand_on_first(deadline);
            }
        }
        self.hand_on_decided();
    }

    fn surroundings(&self, deadline: Deadline) -> Surroundings {
        let queue = &self.watcher.queue;
        let is_readable = self.server != ServerSide::Unreadable;
        Surroundings {
            follows: queue.first_follows,
            next: queue.lines.get(1).map(|next| next.reading),
            is_answered: is_readable && self.latest_output.0 > queue.lines[0].input.last_event,
            is_hurried: deadline != Deadline::End,
        }
    }

    /// Decides on the keys so far of the only line, which is still being typed.
    fn release_open_line(&mut self, deadline: Deadline) {
        let around = self.surroundings(deadline);
        let line = &mut self.watcher.queue.lines[0];
        let awaited = line.keys.all().get(line.keys.answered());
        let may_wait = awaited.is_some_and(|key| !deadline.covers(key.origin.event));
        let end = if may_wait {
            line.keys.answered()
        } else {
            line.keys.len()
        };
        let verdict = self.judge.verdict(line, end, around);
        line.keep_drawing(&self.watcher.printed);
        self.judged.push_back(JudgedLine {
            line: line.clone(),
            verdict,
            released: std::mem::replace(&mut self.released, end),
        });
    }

    fn hand_on_first(&mut self, deadline: Deadline) {
        let around = self.surroundings(deadline);
        let queue = &mut self.watcher.queue;
        let mut line = queue.pop().expect("there is a first line");
        self.waiting_keys = self.waiting_keys.saturating_sub(line.keys.len() + 1);
        if !self.telnet.coverage.has_heard(Side::Client) {
            if !overhearing::is_plausible(&line, self.has_overheard) {
                return;
            }
            self.has_overheard = true;
        }
        if line.ending == Some(LineEnding::Pasted) {
            line.ending = Some(LineEnding::Entered);
            line.facts |= LineFacts::INCOMPLETE;
        }
        if self.server == ServerSide::Unreadable {
            line.echo_mode = EchoMode::Unheard;
        } else if line.prompt_kind() == PromptKind::None && line.echo_mode == EchoMode::Unheard {
            line.echo_mode = queue.echo_mode;
        }
        if !line.is(LineFacts::LEFT) {
            line.keep_drawing(&self.watcher.printed);
        }
        let end = line.keys.len();
        let verdict = self.judge.verdict(&mut line, end, around);
        queue.first_follows = self.judge.learn(&line, &verdict, around);
        self.watcher.finder.prompts.is_before_login = self.judge.is_before_login;
        self.watcher
            .history
            .add(line.text_by_screen().0.unwrap_or(&line.text));
        self.judged.push_back(JudgedLine {
            line,
            verdict,
            released: std::mem::take(&mut self.released),
        });
    }

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        self.screen.grid.emulator.pack();
    }

    /// Frees memory. Only the cursor's line is kept, since that has the prompt.
    pub fn forget_screen(&mut self) {
        self.screen.forget();
        self.watcher.printed.forget();
        self.watcher.printed.shrink();
        self.pieces.shrink_to_fit();
    }

    pub fn screen_footprint(&self) -> usize {
        self.screen.grid.emulator.footprint()
    }

    pub fn footprint(&self) -> usize {
        self.screen_footprint()
            + self.watcher.printed.footprint()
            + self.watcher.history.footprint()
            + self.watcher.queue.lines.capacity() * size_of::<Line>()
            + self.waiting_keys * size_of::<Key>()
            + self.pieces.capacity() * size_of::<(u64, OutputPiece)>()
    }
}

fn is_unreadable(kind: TokenKind) -> bool {
    matches!(
        kind,
        TokenKind::Opaque(OpaqueContent::Encrypted | OpaqueContent::Compressed)
    )
}
