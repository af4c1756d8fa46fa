//! Follows a session's events, and hands on each line once all is known of it.

use std::time::Duration;

use super::asking::PromptFinder;
use super::data::{Data, Provenance};
use super::decider::{Deadline, Decider, JudgedLine, ServerSide};
use super::echo_mode::EchoMode;
use super::editor::{BACKSPACE, ERASE_LINE};
use super::keyboard::{INTERRUPT, KeyReader, Press};
use super::line::{Follows, Line, LineEnding, LineFacts, Suspicion};
use super::prompt::Prompts;
use super::queue::LineQueue;
use super::reply::Reply;
use super::rows::Departure;
use super::screen::{LineScreen, OutputPiece, OutputPieces};
use super::typing::KeyTime;
use super::watcher::LineWatcher;
use crate::base::encoding::Encoding;
use crate::base::{Side, TerminalFamily, Time};
use crate::check::Reporter;
use crate::decode::{TelnetState, TerminalInput};
use crate::event::{Event, Stretch};
use crate::settings::Settings;
use crate::wire::telnet::{Command, OpaqueContent, TelnetOption, TokenKind, Verb};

/// A prompt that has stood this long is waiting, and so has not found a line that was typed ahead.
const WAITING: Duration = Duration::from_secs(1);

/// Give it each event with `follow`, or with `pass_over` while the user fills in forms. Then take
/// the lines from `next_line`, and what has come into `pieces`. The events from `undecided_from` on
/// may yet turn out to hold a secret. If one of them cannot wait, `settle` decides on the safe side.
#[derive(Clone)]
pub struct LineReader {
    pub pieces: OutputPieces,
    telnet: TelnetState,
    keyboard: KeyReader,
    screen: LineScreen,
    watcher: LineWatcher,
    decider: Decider,
    latest_output: Time,
    /// Whether the client has typed while it did the echoing.
    has_echoed_itself: bool,
}

impl LineReader {
    /// With `reads_replies`, each line comes with the host's `Reply` to the one before.
    pub fn new(is_from_start: bool, settings: &Settings, reads_replies: bool) -> LineReader {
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
        let mut screen = LineScreen::new(telnet.size.stated());
        screen.emulate(settings.emulation.unwrap_or_default());
        LineReader {
            pieces: OutputPieces::new(),
            telnet,
            keyboard: KeyReader::default(),
            screen,
            watcher: LineWatcher::new(queue, finder, reads_replies),
            decider: Decider::new(is_from_start),
            latest_output: Time::default(),
            has_echoed_itself: false,
        }
    }

    pub fn next_line(&mut self) -> Option<JudgedLine> {
        self.decider.judged.pop_front()
    }

    /// Whether lines have just been decided on because too many were waiting.
    pub fn take_overflow(&mut self) -> bool {
        std::mem::take(&mut self.watcher.queue.has_overflowed)
    }

    pub fn undecided_from(&self) -> Option<u64> {
        self.decider.undecided_from(&self.watcher.queue)
    }

    pub fn settle(&mut self, deadline: Deadline) {
        let (watcher, grid) = (&mut self.watcher, &mut self.screen.grid);
        if !self.decider.is_due(deadline, &watcher.queue) {
            return;
        }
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
        self.decider.settle(deadline, &mut self.watcher);
    }

    pub fn emulate(&mut self, family: TerminalFamily) {
        if let TerminalFamily::Emulated(emulation) = family {
            self.screen.emulate(emulation);
        }
        if family == TerminalFamily::Foreign {
            self.decider.server = ServerSide::Foreign;
        } else if self.decider.server == ServerSide::Foreign {
            self.decider.server = ServerSide::Readable;
        }
    }

    pub fn take_text_behind_prompts(&mut self) -> impl Iterator<Item = Provenance> {
        self.watcher.behind_prompts.drain(..)
    }

    fn follow_telnet<'a>(&mut self, event: &Event<'a>) -> Option<TerminalInput<'a>> {
        if event.head.from == Side::Client && !self.telnet.coverage.has_heard(Side::Client) {
            self.watcher.overheard = None;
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
                self.decider.server = ServerSide::Unreadable
            }
            _ => return,
        }
        self.decider.conclude(&mut self.watcher);
    }

    fn output(&mut self, event: &Event<'_>, bytes: &[u8], encoding: Encoding) {
        if self.decider.server != ServerSide::Foreign {
            self.decider.server = ServerSide::Readable;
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
        if watcher.is_answered && event.head.at.time.since(self.latest_output) >= WAITING {
            watcher.note_waiting(&screen.grid);
        }
        self.decider.latest_output = event.head.index;
        self.latest_output = event.head.at.time;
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
            && self.decider.server != ServerSide::Foreign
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
        let origin = Provenance::new(event.head.index, 0..0);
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
            has_waited: event.head.at.time.since(self.latest_output) >= WAITING,
        };
        self.screen.grid.emulator.unpack();
        if self.watcher.press(press, time, &mut self.screen.grid) {
            self.keyboard.note_line_has_ended();
        }
        let queue = &mut self.watcher.queue;
        self.has_echoed_itself |=
            queue.echo_mode == EchoMode::Local && matches!(press, Press::Key(_));
        if let Some(line) = queue
            .lines
            .back_mut()
            .filter(|_| self.decider.server == ServerSide::Foreign)
        {
            line.suspect(Suspicion::Doubt);
        }
        self.decider.note_key(&mut self.watcher);
    }

    /// A client that has been echoing hands the echo over only to have it withheld.
    fn note_echo_offer(&mut self, from: Side, verb: Verb, echo_before: EchoMode) {
        let queue = &mut self.watcher.queue;
        let is_ahead = queue.has_waiting() && queue.lines[queue.taken].is(LineFacts::IN_BURST);
        let is_blind = matches!(
            self.decider.server,
            ServerSide::Silent | ServerSide::Unreadable
        );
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
        self.decider.judge.forget_habit();
        let watcher = &mut self.watcher;
        watcher.queue.next_facts -= LineFacts::WITHHELD;
        let taken = watcher.queue.taken;
        if watcher.queue.has_waiting() {
            self.screen.grid.emulator.unpack();
            watcher.read_row(Departure::Feed, &mut self.screen.grid);
        }
        let queue = &mut watcher.queue;
        let has_password = taken > 0 && queue.lines[taken - 1].suspicion == Suspicion::Password;
        let Some(line) = queue.lines.get_mut(taken).filter(|_| queue.taken == taken) else {
            return;
        };
        if line.is(LineFacts::WITHHELD) && !line.is_open() {
            queue.pass_to(taken + 1);
        } else if !has_password && !queue.lines.iter().any(|line| line.is(LineFacts::WITHHELD)) {
            queue.lines[taken].suspect(Suspicion::Slight);
        }
    }

    /// What has been typed was no line, as a receiver's call for a file is none.
    pub fn abandon_open_line(&mut self) {
        if let Some(line) = self.watcher.queue.open_line() {
            line.end(LineEnding::Abandoned);
        }
    }

    /// What the host has shown since the last line. Call it once all lines are settled.
    pub fn take_last_reply(&mut self) -> Option<Box<Reply>> {
        self.screen.grid.emulator.unpack();
        self.watcher.take_last_reply(&self.screen.grid)
    }

    fn gap(&mut self, from: Side) {
        if self.watcher.queue.open_line().is_none() {
            self.watcher.reply.get_or_insert_default().has_gap[from] = true;
        }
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

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        self.screen.pack();
        if !self.watcher.is_busy() {
            self.watcher.printed.forget();
        }
        self.watcher.printed.shrink();
        self.watcher.queue.lines.shrink_to_fit();
        self.decider.judged.shrink_to_fit();
        self.pieces.shrink_to_fit();
    }

    /// Frees memory. Only the cursor's line is kept, since that has the prompt.
    pub fn forget_screen(&mut self) {
        self.screen.forget();
        self.watcher.printed.forget();
        self.pack();
    }

    pub fn screen_footprint(&self) -> usize {
        self.screen.footprint()
    }

    pub fn footprint(&self) -> usize {
        self.screen_footprint()
            + self.watcher.printed.footprint()
            + self.watcher.history.footprint()
            + self.watcher.queue.lines.capacity() * size_of::<Line>()
            + self.decider.footprint()
            + self.pieces.capacity() * size_of::<(u64, OutputPiece)>()
    }
}

fn is_unreadable(kind: TokenKind) -> bool {
    matches!(
        kind,
        TokenKind::Opaque(OpaqueContent::Encrypted | OpaqueContent::Compressed)
    )
}
