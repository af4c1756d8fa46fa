//! Serves one client from the repertoire.

use std::collections::VecDeque;
use std::ops::ControlFlow::{Break, Continue};
use std::time::Duration;

use super::delivery::{Delivery, Holdup, STALL};
use super::filled_form::FilledForm;
use super::incident::Incident;
use super::keys::{ENTER, Keystroke, keys_in};
use super::places::StateId;
use super::repertoire::{Match, Repertoire};
use super::state::{Echo, Input, PromptStage, Stage};
use super::typing::{Effect, Spot, Typing};
use crate::base::Side;
use crate::decode::is_content;
use crate::event::{Head, OwnedEvent};
use crate::form::Form;
use crate::line::{KeyReader, LineReading, PromptKind, Prompts};
use crate::replay::{Chunk, Pacing, Speaker};
use crate::secrets::{PLACEHOLDER, Redactor};
use crate::terminal::name_of_key;
use crate::wire::telnet::{TelnetOption, TokenKind, write_escaped};

/// A client that is so many events, keys and forms ahead is made to wait.
const QUEUED_INPUTS: usize = 4096;
/// A report lists no more of the inputs that are known.
const LISTED_INPUTS: usize = 20;
/// How long a write or a TLS handshake may take, if the user has set no timeout.
const LONGEST_BLOCK: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct HostOptions {
    /// The labels under which any value will do.
    pub any: Vec<String>,
    /// After so long without input, a client is closed.
    pub timeout: Option<Duration>,
    pub pacing: Option<Pacing>,
    pub reveal: bool,
}

enum UserAction {
    Sends(Box<Form>),
    Presses(Keystroke),
}

pub struct Host<'r> {
    repertoire: &'r Repertoire,
    options: &'r HostOptions,
    report: &'r dyn Fn(Incident),
    delivery: Delivery<'r>,
    /// The one that the client is in, or is being brought to.
    state: StateId,
    /// The client's events that have not been read. A form is read on the screen that it is for.
    inbox: VecDeque<OwnedEvent>,
    actions: VecDeque<UserAction>,
    keys: KeyReader,
    typing: Typing,
    /// The last event of a response that has not ended, if only silence can end it.
    open_response: Option<Head>,
    last_heard: Duration,
    /// Whether the latest input was one that nobody recorded.
    is_lost: bool,
    has_left: bool,
    /// How many inputs have had a recorded answer.
    pub answered: u64,
}

impl<'r> Host<'r> {
    pub fn new(
        repertoire: &'r Repertoire,
        options: &'r HostOptions,
        report: &'r dyn Fn(Incident),
    ) -> Host<'r> {
        let state = repertoire.start();
        let mut delivery = Delivery::new(&repertoire.opening, options.pacing);
        delivery.begin(repertoire.state(state), Duration::ZERO);
        Host {
            repertoire,
            options,
            report,
            delivery,
            state,
            inbox: VecDeque::new(),
            actions: VecDeque::new(),
            keys: KeyReader::default(),
            typing: Typing::default(),
            open_response: None,
            last_heard: Duration::ZERO,
            is_lost: false,
            has_left: false,
            answered: 0,
        }
    }

    fn stage(&self) -> &'r Stage {
        &self.repertoire.state(self.state).stage
    }

    /// Returns false if there is none.
    fn read_next_event(&mut self) -> bool {
        let Some(event) = self.inbox.pop_front() else {
            return false;
        };
        if let Some(form) = self.delivery.read(&event) {
            self.open_response = None;
            self.actions.push_back(UserAction::Sends(Box::new(form)));
        } else if self.delivery.reader.is_within_response() && is_content(&event.borrow()) {
            self.follow_response(&event);
        } else if self.delivery.reader.terminal().is_none() {
            let keys = keys_in(&event, &mut self.keys);
            self.actions
                .extend(keys.into_iter().map(UserAction::Presses));
        }
        true
    }

    /// A user who types into a form key by key may pause anywhere before Enter.
    fn follow_response(&mut self, event: &OwnedEvent) {
        self.open_response = Some(event.head);
        if matches!(self.stage(), Stage::Form(stage) if stage.is_echoed)
            && matches!(event.kind, TokenKind::Data(_))
        {
            let keys = keys_in(event, &mut self.keys);
            let text: String = keys
                .iter()
                .filter(|key| key.is_text)
                .map(|key| key.character)
                .collect();
            self.send_text(&text);
            self.open_response
                .take_if(|_| keys.last().is_some_and(|key| key.character != ENTER));
        }
    }

    fn send_text(&mut self, text: &str) {
        let encoded = self.repertoire.opening.encoding.encode(text);
        self.send_data(encoded.as_deref().unwrap_or(text.as_bytes()));
    }

    fn send_data(&mut self, data: &[u8]) {
        let mut bytes = Vec::new();
        write_escaped(&mut bytes, data);
        self.delivery.send(&bytes);
    }

    /// Gives the answer that the exit of this state had.
    fn take_exit(&mut self, from: StateId, now: Duration) {
        if from != self.state
            && let Some(screen) = self.repertoire.redraw(from)
        {
            self.send_data(screen);
        }
        self.state = from.next();
        self.answered += 1;
        self.is_lost = false;
        self.delivery.begin(self.repertoire.state(self.state), now);
    }

    fn take_form(&mut self, form: &Form, now: Duration) {
        let repertoire = self.repertoire;
        let state = repertoire.state(self.state);
        let Some(blank) = state.blank_form() else {
            return;
        };
        let live = FilledForm::new(form, blank);
        let fit = |id: StateId, input: &Input| {
            let Input::Form(recorded) = input else {
                return None;
            };
            Some(Match {
                fit: recorded.fit(
                    repertoire.state(id).blank_form()?,
                    (&live, blank),
                    &self.options.any,
                )?,
                is_cursor_elsewhere: recorded.cursor_row != live.cursor_row,
            })
        };
        match repertoire.choose(self.state, fit) {
            Some(id) => self.take_exit(id, now),
            None => {
                self.report_unknown(live.describe(self.options.reveal));
                self.delivery.begin_again(state, now);
            }
        }
    }

    /// Returns whether the key has ended an input.
    fn take_key(&mut self, key: Keystroke, now: Duration) -> bool {
        let spot = Spot {
            repertoire: self.repertoire,
            state: self.state,
            any: &self.options.any,
        };
        let effect = match self.stage() {
            Stage::Prompt(stage) => {
                self.typing
                    .press_at_prompt(key, stage, self.echo_at(stage), spot)
            }
            Stage::Keys { .. } => self.typing.press_single(key, spot),
            Stage::Form(_) | Stage::Closed => Effect::Pending,
        };
        let echo = std::mem::take(&mut self.typing.echo);
        self.send_text(&echo);
        if let Effect::Pending = effect {
            return false;
        }
        let rubout = self.typing.clear();
        if let Effect::Takes(id) = effect {
            self.take_exit(id, now);
            return true;
        }
        if let Effect::Unknown(text) = effect {
            self.report_unknown(self.describe_keys(text));
        }
        match self.stage() {
            Stage::Prompt(stage) if stage.is_field && !rubout.is_empty() => self.send_text(&rubout),
            Stage::Prompt(stage) => self.prompt_again(stage),
            Stage::Form(_) | Stage::Keys { .. } | Stage::Closed => {}
        }
        true
    }

    /// Where no recording tells, the negotiation does.
    fn echo_at(&self, stage: &PromptStage) -> Echo {
        let is_ours = self.delivery.reader.options().get(TelnetOption::ECHO)[Side::Server].is_on();
        let agreed = if is_ours && !stage.asks_for_password {
            Echo::Key
        } else {
            Echo::Nothing
        };
        self.repertoire.echo_at(self.state).unwrap_or(agreed)
    }

    fn prompt_again(&mut self, stage: &PromptStage) {
        // A client that echoes by itself has begun a new row already.
        let is_local = self.echo_at(stage) == Echo::Nothing && !stage.asks_for_password;
        if !is_local && !stage.is_field {
            self.send_data(b"\r\n");
        }
        self.delivery.send(&stage.reprint);
    }

    /// Keys that nobody recorded may be a password, typed at its prompt or ahead of it.
    fn describe_keys(&self, text: String) -> String {
        let is_secret = match self.stage() {
            Stage::Prompt(stage) => {
                let prompts = Prompts {
                    secret: self.repertoire.opening.settings.secret_prompts.clone(),
                    is_before_login: true,
                };
                let is_of_login = prompts
                    .kind_at_end(&stage.text)
                    .is_some_and(PromptKind::is_of_login);
                let is_command = matches!(
                    LineReading::of(&text),
                    LineReading::Asking | LineReading::Common | LineReading::Words
                );
                let has_secrets = self
                    .repertoire
                    .exits(self.state)
                    .any(|(_, exit)| exit.description == PLACEHOLDER);
                is_of_login
                    || matches!(self.echo_at(stage), Echo::Sign(_))
                    || (!is_command && (self.is_lost || has_secrets))
            }
            // Such a password would be reported key by key.
            _ => self.is_lost && !text.contains(char::is_control),
        };
        match self.stage() {
            _ if is_secret && !self.options.reveal => PLACEHOLDER.into(),
            Stage::Prompt(_) => text,
            _ => text.chars().map(name_of_key).collect(),
        }
    }

    fn report_unknown(&mut self, input: String) {
        self.is_lost = true;
        let masked = |mut text: String| {
            Redactor::new(self.options.reveal).text(&mut text, &self.repertoire.secrets);
            text
        };
        let known = self.repertoire.known_inputs(self.state);
        (self.report)(Incident::UnknownInput {
            screen: masked(self.repertoire.state(self.state).name()),
            input: masked(input),
            unlisted: known.len().saturating_sub(LISTED_INPUTS),
            known: known
                .into_iter()
                .take(LISTED_INPUTS)
                .map(|text| masked(text.into()))
                .collect(),
        });
    }

    /// Takes the client's actions until one has been answered. Returns whether one has.
    fn take_input(&mut self, now: Duration) -> bool {
        loop {
            match self.actions.pop_front() {
                Some(UserAction::Sends(form)) => {
                    self.take_form(&form, now);
                    return true;
                }
                Some(UserAction::Presses(key)) if self.take_key(key, now) => return true,
                Some(UserAction::Presses(_)) => {}
                None if self.read_next_event() => {}
                None => {
                    let is_over = self.has_left || now >= self.last_heard + STALL;
                    let head = self.open_response.take_if(|_| is_over);
                    let Some(form) = head.and_then(|head| self.delivery.reader.open_form(&head))
                    else {
                        return false;
                    };
                    self.actions.push_back(UserAction::Sends(Box::new(form)));
                }
            }
        }
    }
}

impl Speaker for Host<'_> {
    fn side(&self) -> Side {
        self.delivery.link.side()
    }

    fn longest_wait(&self) -> Duration {
        self.options.timeout.unwrap_or(LONGEST_BLOCK)
    }

    fn expect_tls(&mut self) -> bool {
        self.delivery.link.expect_tls()
    }

    /// It answers one input a call, so that the answers to a flood are not all held at once.
    fn poll(&mut self, now: Duration) -> Option<Duration> {
        loop {
            match self.delivery.go_on(now) {
                Continue(()) => break,
                Break(Holdup::Until(_)) if self.read_next_event() => {}
                Break(Holdup::Until(_)) if self.has_left && self.actions.is_empty() => return None,
                Break(Holdup::Until(time)) => return Some(time),
                Break(Holdup::Refusal(reason)) => {
                    self.delivery.refuse(&reason);
                    (self.report)(Incident::Refused { reason });
                    return None;
                }
            }
        }
        if let Stage::Closed = self.stage() {
            return None;
        }
        if self.take_input(now) {
            self.last_heard = now;
            return Some(now);
        }
        let patience = match (self.open_response, self.options.timeout) {
            (Some(_), _) => STALL,
            (None, Some(timeout)) => timeout,
            (None, None) => Duration::MAX,
        };
        let end = self.last_heard.saturating_add(patience);
        (!self.has_left && now < end).then_some(end)
    }

    fn take_outgoing(&mut self) -> Vec<Chunk> {
        self.delivery.link.take_outgoing()
    }

    fn wants_input(&self) -> bool {
        !self.has_left && self.inbox.len() + self.actions.len() < QUEUED_INPUTS
    }

    fn receive(&mut self, bytes: &[u8], now: Duration) {
        self.last_heard = now;
        self.inbox.extend(self.delivery.link.decode(bytes));
    }

    fn disconnect(&mut self, _how: &'static str) {
        self.has_left = true;
    }
}
