//! What is shown beside the session's screen.

use std::collections::VecDeque;

use crate::base::Position;

/// How many messages the menu can show again.
const KEPT_MESSAGES: usize = 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Overlay {
    #[default]
    None,
    Menu,
    /// Asks for the number of a function key, and has these digits so far.
    KeyNumber(String),
    Messages,
    Help,
}

#[derive(Default)]
pub struct ConnectState {
    pub overlay: Overlay,
    /// Our own words, until the next key.
    pub notice: Option<String>,
    /// Out-of-context data, oldest first.
    pub messages: VecDeque<String>,
    /// Whether the latest of them is shown. It stays until the form is sent, or Esc is pressed.
    pub shows_message: bool,
    /// By how many lines the list of messages is scrolled back.
    pub scrolled_back: usize,
    /// Whether the user has pressed a key, and so needs no welcome.
    pub has_typed: bool,
    /// The session's cell at the top left of the window.
    pub origin: Position,
    pub should_quit: bool,
}

impl ConnectState {
    pub fn add_messages(&mut self, messages: VecDeque<String>) {
        if !messages.is_empty() {
            self.shows_message = true;
            self.notice = None;
        }
        self.messages.extend(messages);
        self.messages
            .drain(..self.messages.len().saturating_sub(KEPT_MESSAGES));
    }
}
