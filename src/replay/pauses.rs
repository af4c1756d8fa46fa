//! Which of the recorded client's pauses are a part of its input.
//!
//! At a prompt the server waits, and it does not matter when a key comes. Anywhere else it does: a
//! Ctrl-C that comes before its command has started is lost, and keys that are typed ahead are
//! echoed by the terminal driver or by the shell, whichever has them first.

use std::time::Duration;

use crate::base::Side;
use crate::base::ascii::ESC;
use crate::decode::is_content;
use crate::event::OwnedEvent;
use crate::line::looks_like_prompt;
use crate::screen::Picture;
use crate::wire::telnet::{Command, TokenKind};

/// A command has started by then, and a person at an odd prompt may have thought for much longer.
const LONGEST_IN_DOUBT: Duration = Duration::from_secs(2);
/// Ctrl-C, Ctrl-Z, Ctrl-\ and Ctrl-^.
const INTERRUPT_KEYS: [u8; 4] = [0x03, 0x1a, 0x1c, 0x1e];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PromptState {
    Shown,
    /// There is text before the cursor, which may be one.
    Doubtful,
    None,
}

impl PromptState {
    pub fn on(picture: &Picture) -> PromptState {
        let row = picture.line(picture.cursor.y);
        if row.is_empty() {
            PromptState::None
        } else if looks_like_prompt(row) {
            PromptState::Shown
        } else {
            PromptState::Doubtful
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum PauseKey {
    Enter,
    Interrupt,
    /// Only a pause tells it from the start of a sequence.
    Escape,
    Other,
}

impl PauseKey {
    fn of(byte: u8) -> PauseKey {
        match byte {
            b'\r' | b'\n' | 0 => PauseKey::Enter,
            ESC => PauseKey::Escape,
            _ if INTERRUPT_KEYS.contains(&byte) => PauseKey::Interrupt,
            _ => PauseKey::Other,
        }
    }

    /// `pick` takes the byte that counts from the event's data.
    fn in_event(event: &OwnedEvent, pick: fn(&[u8]) -> Option<&u8>) -> PauseKey {
        match event.kind {
            TokenKind::Data(_) => {
                pick(&event.body).map_or(PauseKey::Other, |&byte| PauseKey::of(byte))
            }
            TokenKind::Command(
                Command::IP | Command::BRK | Command::AO | Command::SUSP | Command::ABORT,
            ) => PauseKey::Interrupt,
            _ => PauseKey::Other,
        }
    }
}

/// How much of the recorded `pause` is kept before `event`, which follows `earlier`.
pub fn kept_pause(
    earlier: &[OwnedEvent],
    event: &OwnedEvent,
    pause: Duration,
    prompt: impl FnOnce() -> PromptState,
) -> Duration {
    if pause.is_zero() || !is_content(&event.borrow()) {
        return Duration::ZERO;
    }
    let mut content = earlier
        .iter()
        .rev()
        .filter(|event| is_content(&event.borrow()))
        .peekable();
    let has_output = content
        .peek()
        .is_some_and(|event| event.head.from == Side::Server);
    let last_input = content.find(|event| event.head.from == Side::Client);
    let last_key = last_input.map_or(PauseKey::Enter, |event| {
        PauseKey::in_event(event, <[u8]>::last)
    });
    let is_interrupt = PauseKey::in_event(event, <[u8]>::first) == PauseKey::Interrupt;
    let begins_line = matches!(last_key, PauseKey::Enter | PauseKey::Interrupt);
    if last_key == PauseKey::Escape && !has_output {
        return pause.min(LONGEST_IN_DOUBT);
    }
    if !begins_line && !is_interrupt {
        return Duration::ZERO;
    }
    match prompt() {
        // What looks like a prompt may be a program's word that it is at work.
        PromptState::Shown if has_output && is_interrupt => pause.min(LONGEST_IN_DOUBT),
        PromptState::Shown if has_output => Duration::ZERO,
        PromptState::Doubtful if has_output && !is_interrupt => pause.min(LONGEST_IN_DOUBT),
        _ => pause,
    }
}
