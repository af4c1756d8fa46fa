//! Keeps a visit back until the next begins, and times the host's answer meanwhile.

use crate::base::Side;
use crate::decode::is_content;
use crate::event::{Event, Head, Stretch};
use crate::screen::{EnteredLine, KeyTaker, PAUSE, TypedLine};
use crate::secrets::PLACEHOLDER;
use crate::visit::Visit;
use crate::wire::telnet::{Command, TokenKind};

#[derive(Clone, Default)]
pub struct VisitLog {
    waiting: Option<Visit>,
    /// Whether more of the host's output would still be a part of its answer.
    is_timing: bool,
    /// The host's latest event, if it has sent any since the waiting visit's input.
    last_output: Option<Head>,
    /// The index of the latest event with keys.
    last_keys: u64,
    /// Whether that was a GA or an EOR.
    has_turn_ended: bool,
    /// A form that stood unanswered when its terminal was turned off.
    pub last_form: Option<Visit>,
}

impl VisitLog {
    /// Whether the event is output after a pause. If the host was waiting for the user during that,
    /// it is a message or a clock's tick, and `stop_timing` is due.
    pub fn is_late_output(&self, event: &Event<'_>) -> bool {
        let follows_pause = |last: Head| event.head.at.time.since(last.at.time) >= PAUSE;
        self.is_timing
            && event.head.from == Side::Server
            && self.last_output.is_some_and(follows_pause)
    }

    pub fn has_turn_ended(&self) -> bool {
        self.has_turn_ended
    }

    pub fn stop_timing(&mut self) {
        self.is_timing = false;
    }

    /// Takes an event before the terminal does.
    pub fn follow(&mut self, event: &Event<'_>) {
        if !is_content(event) {
            return;
        }
        if event.head.from == Side::Client {
            // A terminal sends records by itself, when the host reads from it.
            let is_rest_of_enter = matches!(event.token.body, b"\n" | b"\0");
            if !event.is_of_record() && !is_rest_of_enter {
                self.last_keys = event.head.index;
                self.is_timing &= self.last_output.is_none();
            }
            return;
        }
        self.last_output = Some(*event.head);
        self.has_turn_ended = matches!(
            event.token.kind,
            TokenKind::Command(Command::GA | Command::EOR)
        );
        self.time_answer();
    }

    fn time_answer(&mut self) {
        if self.is_timing
            && let Some(output) = self.last_output
            && let Some(visit) = &mut self.waiting
            && let Some(departure) = &mut visit.departure
        {
            departure.host_time = Some(output.at.time.since(visit.time));
        }
    }

    /// Whether the host has shown anything since the latest input.
    pub fn has_output(&self) -> bool {
        self.last_output.is_some()
    }

    /// Returns the visit before it. `input` has the events that it was left by. They may have been
    /// answered already, since only the answer shows that a pager's key is a whole input.
    pub fn add(&mut self, visit: Visit, input: Stretch, is_timed: bool) -> Option<Visit> {
        self.last_output
            .take_if(|output| output.index <= input.last_event);
        self.last_form = None;
        let earlier = self.waiting.replace(visit);
        self.is_timing = is_timed;
        self.time_answer();
        self.is_timing &= self.last_output.is_none() || self.last_keys <= input.last_event;
        earlier
    }

    pub fn finish(&mut self) -> Option<Visit> {
        self.waiting.take()
    }
}

/// What a map calls the line. `entered` is that line as it may be shown.
pub fn key_of(line: &TypedLine, entered: Option<EnteredLine>) -> String {
    if entered.as_ref().is_some_and(|entered| entered.is_hidden) {
        return PLACEHOLDER.into();
    }
    let text = entered.and_then(|entered| entered.text);
    let takes_keys = matches!(line.taker, KeyTaker::Pager | KeyTaker::Program);
    match (text.filter(|text| !text.is_empty()), line.single_key) {
        (Some(text), _) => text,
        (None, Some(key)) if takes_keys || !line.is_entered => name_of_key(key),
        _ if takes_keys && !line.places.is_empty() => "(keys)".into(),
        _ if line.is_entered => "ENTER".into(),
        _ => "(abandoned)".into(),
    }
}

pub fn name_of_key(key: char) -> String {
    match key {
        ' ' => "SPACE".into(),
        '\r' => "ENTER".into(),
        '\x1b' => "ESC".into(),
        '\x01'..='\x1f' => format!("^{}", char::from(key as u8 + b'@')),
        _ => key.into(),
    }
}
