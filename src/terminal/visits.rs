//! Keeps a visit back until the next begins, and times the host's answer meanwhile.

use crate::base::{Side, Time};
use crate::decode::is_content;
use crate::event::Event;
use crate::screen::{EnteredLine, KeyTaker, PAUSE, TypedLine};
use crate::secrets::PLACEHOLDER;
use crate::visit::Visit;
use crate::wire::telnet::{Command, TokenKind};

#[derive(Clone, Default)]
pub struct VisitLog {
    waiting: Option<Visit>,
    /// Whether more of the host's output would still be a part of its answer.
    is_timing: bool,
    /// When the host last sent anything, if it has since the waiting visit's input.
    last_output: Option<Time>,
    /// Whether that was a GA or an EOR.
    has_turn_ended: bool,
    /// A form that stood unanswered when its terminal was turned off.
    pub last_form: Option<Visit>,
}

impl VisitLog {
    /// Whether the event is output after a pause. If the host was waiting for the user during that,
    /// it is a message or a clock's tick, and `stop_timing` is due.
    pub fn is_late_output(&self, event: &Event<'_>) -> bool {
        let follows_pause = |last: Time| event.head.at.time.since(last) >= PAUSE;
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
            if self.last_output.is_some() && !event.is_of_record() && !is_rest_of_enter {
                self.stop_timing();
            }
            return;
        }
        let time = event.head.at.time;
        self.last_output = Some(time);
        self.has_turn_ended = matches!(
            event.token.kind,
            TokenKind::Command(Command::GA | Command::EOR)
        );
        if self.is_timing
            && let Some(visit) = &mut self.waiting
            && let Some(departure) = &mut visit.departure
        {
            departure.host_time = Some(time.since(visit.time));
        }
    }

    /// Whether the host has shown anything since the latest input.
    pub fn has_output(&self) -> bool {
        self.last_output.is_some()
    }

    /// Returns the visit before it.
    pub fn add(&mut self, visit: Visit, is_timed: bool) -> Option<Visit> {
        let earlier = self.waiting.take();
        *self = VisitLog {
            waiting: Some(visit),
            is_timing: is_timed,
            ..VisitLog::default()
        };
        earlier
    }

    pub fn finish(&mut self) -> Option<Visit> {
        self.waiting.take()
    }
}

/// What a map calls the line. `entered` is that line as it may be shown.
pub fn key_of(line: &TypedLine, entered: Option<EnteredLine>) -> String {
    match (entered, line.taker) {
        (Some(entered), _) if entered.is_hidden => PLACEHOLDER.into(),
        (
            Some(EnteredLine {
                text: Some(text), ..
            }),
            _,
        ) if !text.is_empty() => text,
        (_, KeyTaker::Pager(Some(key))) => name_of_key(key),
        _ if line.places.is_empty() && line.is_entered => "ENTER".into(),
        (_, KeyTaker::Pager(None) | KeyTaker::Program) => "(keys)".into(),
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
