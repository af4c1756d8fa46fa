//! Takes the server's bytes and the user's keys, and gathers what is to be sent.

use std::collections::VecDeque;

use super::doubt;
use super::line_editor::{KeyResult, LineEditor};
use super::negotiation::Negotiator;
use super::options::ClientOptions;
use super::screen_size::ScreenSize;
use super::synch::{Synch, Urgency};
use crate::base::{PacketId, Side, Size, Stamp, Time};
use crate::check::Finding;
use crate::decode::{Decoder, Protocol};
use crate::event::{Event, OwnedEvent, SessionStart};
use crate::net::Opening;
use crate::screen::Picture;
use crate::secrets::Redactor;
use crate::session::Conversation;
use crate::sink::{Decoded, Frames, Needs, Sink};
use crate::terminal::{FormStatus, Interactive, Key, Refusal, Setup};
use crate::wire::det::{Certainty, Dialect};
use crate::wire::telnet::{Command, IAC, SE, TelnetOption, TokenKind, Verb};

/// How many of the latest out-of-context messages are kept.
const MESSAGES: usize = 20;

const ADVICE_ON_3270: &str = "this host wants a 3270 terminal, such as c3270 or x3270; \
    `detscope proxy` can record their sessions";
const ADVICE_ON_5250: &str = "this host wants a 5250 terminal, such as tn5250; \
    `detscope proxy` can record its sessions";

/// What the user is to see.
pub struct View {
    /// Hidden fields are blank in it.
    pub picture: Picture,
    /// `None` outside DET.
    pub form: Option<FormStatus>,
    /// A line that is being typed and has not been sent. It stands at the cursor.
    pub line: String,
}

/// Give it the server's bytes with `receive`, and the user's keys with `press`, `paste` and
/// `command`. After each, send what `take_outgoing` gives, and show `view` and `take_messages`.
pub struct Client {
    options: ClientOptions,
    decoder: Decoder,
    pub(super) conversation: Conversation,
    results: Results,
    negotiator: Negotiator,
    size: ScreenSize,
    synch: Synch,
    line: LineEditor,
    outgoing: Vec<u8>,
    now: Time,
    advice: Option<&'static str>,
}

impl Client {
    /// `window` is the size of the user's terminal.
    pub fn new(options: ClientOptions, opening: Opening, window: Size) -> Client {
        let start = SessionStart {
            session: 1,
            at: Stamp::default(),
            opening,
        };
        let results = Results::default();
        let mut conversation =
            Conversation::new(opening.handshake, &options.settings, results.needs());
        // The user sees all that a terminal would show, even where an onlooker has to doubt it.
        conversation.set_redactor(Redactor::RevealingInPlace);
        Client {
            decoder: Decoder::new(&start, &options.settings),
            conversation,
            results,
            negotiator: Negotiator::new(&options),
            size: ScreenSize::new(options.settings.size, window),
            synch: Synch::default(),
            line: LineEditor::default(),
            outgoing: Vec::new(),
            now: Time::default(),
            advice: None,
            options,
        }
    }

    pub fn receive(&mut self, bytes: &[u8], urgency: Urgency, now: Time) {
        self.now = now;
        // An answer may change how the next bytes are read: it settles the dialect, or a macro.
        // The requests that have such answers end in one of these bytes.
        let ends_request = |byte: &u8| [SE, TelnetOption::DET.0].contains(byte);
        for piece in bytes.split_inclusive(ends_request) {
            for event in self.decode(Side::Server, piece) {
                if let Some(event) = self.synch.sift(event, urgency) {
                    self.handle(&event.borrow());
                }
            }
        }
        self.review();
    }

    fn handle(&mut self, event: &Event<'_>) {
        // Requests that come together are all answered before we make our own.
        if !matches!(event.token.kind, TokenKind::Negotiation(..)) {
            self.review();
        }
        self.results.findings.clear();
        self.conversation.apply(event, &mut self.results);
        let messages = self.conversation.take_messages();
        self.results.add_messages(messages);
        if self.advice.is_none() {
            self.advice = advice_on(event);
            self.results.add_messages(self.advice.map(String::from));
        }

        let answer = self.negotiator.answer(event, self.conversation.options());
        self.send(&answer);
        let answer = self.size.answer(event, self.conversation.options());
        self.send(&answer);
        let findings = std::mem::take(&mut self.results.findings);
        let reply = self.with_terminal(|terminal, setup| terminal.reply(event, &findings, setup));
        self.send(&reply.unwrap_or_default());
    }

    /// Makes our own requests, when DET has begun or ended or the window has changed.
    fn review(&mut self) {
        let has_form = self.has_form();
        let dialect = self.decoder.head().dialect;
        let requests = self
            .negotiator
            .review(has_form.then_some(dialect), self.conversation.options());
        self.send(&requests);
        let statements = self.size.review(has_form, self.conversation.options());
        self.send(&statements);
        if !self.edits_lines() {
            // What was typed ahead of the negotiation is for a login, and not for a form.
            let typed_ahead = self.line.take();
            if !has_form && !typed_ahead.is_empty() {
                let _ = self.paste(&typed_ahead);
            }
        }
    }

    /// What to use instead, if the server has asked for a terminal that this is not.
    pub fn advice(&self) -> Option<&'static str> {
        self.advice
    }

    pub fn has_form(&self) -> bool {
        self.conversation.form().is_some()
    }

    /// A server that neither echoes nor suppresses GA takes whole lines (RFC 854).
    fn edits_lines(&self) -> bool {
        let is_on = |option| self.conversation.options().get(option)[Side::Server].is_on();
        !self.has_form() && !is_on(TelnetOption::ECHO) && !is_on(TelnetOption::SUPPRESS_GO_AHEAD)
    }

    pub fn press(&mut self, key: Key) -> Result<(), Refusal> {
        if !self.edits_lines() {
            return self.press_on_terminal(key);
        }
        match self.line.press(key)? {
            KeyResult::Kept => {}
            KeyResult::Interrupt => self.command(Command::IP),
            KeyResult::Line(line) => self.send_line(&line)?,
            KeyResult::Key => self.press_on_terminal(key)?,
        }
        Ok(())
    }

    fn press_on_terminal(&mut self, key: Key) -> Result<(), Refusal> {
        let pressed = self.with_terminal(|terminal, setup| terminal.press(key, setup));
        self.send(&pressed.ok_or(Refusal::NoMeaning)??);
        Ok(())
    }

    /// As much as can be taken is, even if some of it is refused.
    pub fn paste(&mut self, text: &str) -> Result<(), Refusal> {
        if !self.edits_lines() {
            let pasted = self.with_terminal(|terminal, setup| terminal.paste(text, setup));
            let (bytes, refusal) = pasted.ok_or(Refusal::NoMeaning)?;
            self.send(&bytes);
            return refusal.map_or(Ok(()), Err);
        }
        for c in text.replace("\r\n", "\n").chars() {
            self.press(if matches!(c, '\r' | '\n') {
                Key::Enter
            } else {
                Key::Character(c)
            })?;
        }
        Ok(())
    }

    fn send_line(&mut self, line: &str) -> Result<(), Refusal> {
        let encode = |terminal: &mut dyn Interactive, setup: &Setup<'_>| {
            line.chars()
                .map(|c| terminal.press(Key::Character(c), setup))
                .collect::<Result<Vec<_>, _>>()
        };
        let mut keys = self.with_terminal(encode).ok_or(Refusal::NoMeaning)??;
        keys.push(b"\r\n".into());
        self.send(&keys.concat());
        Ok(())
    }

    /// IP, AO, BRK and AYT may be sent at any time.
    pub fn command(&mut self, command: Command) {
        self.send(&[IAC, command.0]);
    }

    pub fn resize(&mut self, window: Size) {
        self.size.window = window;
        self.review();
    }

    pub fn take_outgoing(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.outgoing)
    }

    /// The out-of-context messages that have come since the last call, or the latest of them.
    pub fn take_messages(&mut self) -> VecDeque<String> {
        std::mem::take(&mut self.results.messages)
    }

    pub fn view(&mut self) -> View {
        let mut picture = self.conversation.picture();
        Redactor::Masking.picture(&mut picture);
        let head = self.decoder.head();
        if self.has_form()
            && head.dialect == Dialect::Rfc1043
            && head.certainty != Certainty::Certain
        {
            picture = doubt::mask_bright_input(&picture);
        }
        View {
            picture,
            form: self
                .with_terminal(|terminal, _| terminal.form_status())
                .flatten(),
            line: self.line.text().into(),
        }
    }

    fn with_terminal<T>(
        &mut self,
        act: impl FnOnce(&mut dyn Interactive, &Setup<'_>) -> T,
    ) -> Option<T> {
        let (terminal, options) = self.conversation.interactive()?;
        let setup = Setup {
            options,
            offer: &self.options.offer,
            encoding: self.options.settings.encoding,
            is_dialect_chosen: self.options.settings.dialect.is_some(),
        };
        Some(act(terminal, &setup))
    }

    /// The session follows our bytes as it would any client's.
    fn send(&mut self, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        self.outgoing.extend(bytes);
        let earlier_findings = self.results.findings.len();
        let dialect = self.decoder.head().dialect;
        let mut events = self.decode(Side::Client, bytes);
        // A terminal learns of a new dialect with the next event, and a key may come before that.
        if self.decoder.head().dialect != dialect {
            let no_operation = TokenKind::Command(Command::NOP);
            events.push(OwnedEvent::from_client(
                self.decoder.head(),
                no_operation,
                Vec::new(),
            ));
        }
        for event in events {
            self.conversation.apply(&event.borrow(), &mut self.results);
        }
        self.results.findings.truncate(earlier_findings);
    }

    fn decode(&mut self, from: Side, bytes: &[u8]) -> Vec<OwnedEvent> {
        let at = Stamp {
            time: self.now,
            packet: PacketId::default(),
        };
        self.decoder.events_in(at, from, bytes)
    }
}

fn advice_on(event: &Event<'_>) -> Option<&'static str> {
    let is_asked = matches!(
        event.token.kind,
        TokenKind::Negotiation(Verb::DO, TelnetOption::TN3270E | TelnetOption::REGIME_3270)
    );
    match Protocol::of(event.head.framing) {
        Some(Protocol::Tn5250) => Some(ADVICE_ON_5250),
        protocol => (is_asked || protocol.is_some()).then_some(ADVICE_ON_3270),
    }
}

/// What the session hands on that a terminal has a use for.
#[derive(Default)]
struct Results {
    /// About the server's latest event.
    findings: Vec<Finding>,
    messages: VecDeque<String>,
}

impl Results {
    fn add_messages(&mut self, messages: impl IntoIterator<Item = String>) {
        self.messages.extend(messages);
        self.messages
            .drain(..self.messages.len().saturating_sub(MESSAGES));
    }
}

impl Sink for Results {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            findings: true,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Finding(finding) => self.findings.push(finding.clone()),
            Decoded::Frame(frame) => self.add_messages(frame.messages.iter().cloned()),
            _ => {}
        }
    }
}
