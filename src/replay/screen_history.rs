//! The screens of one of the two sessions that are compared, since the last checkpoint.

use std::rc::Rc;

use super::compare::ComparedView;
use crate::base::{Position, Side, Time};
use crate::decode::is_receipt;
use crate::event::{Event, OwnedEvent};
use crate::screen::{Cause, Frame, Picture};
use crate::secrets::PrintedSecrets;
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, Sink};
use crate::terminal::FormTerminal;
use crate::wire::telnet::{Command, TokenKind};

/// A screen that has been erased or answered.
pub struct PassedScreen {
    pub view: Rc<ComparedView>,
    /// The index of the event that completed it.
    pub event: u64,
}

#[derive(Default)]
pub struct PassedScreens {
    pub screens: Vec<PassedScreen>,
    /// No more than this many are kept.
    pub limit: Option<usize>,
    /// Whether a screen that was only added to is left out.
    drops_drafts: bool,
    /// The latest frame of any cause.
    latest: Rc<ComparedView>,
    /// The same, at the last checkpoint.
    pub earlier: Rc<ComparedView>,
}

impl Sink for PassedScreens {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::Frame(frame) = decoded {
            self.take_frame(frame);
        }
    }
}

impl PassedScreens {
    fn take_frame(&mut self, frame: &Frame) {
        self.latest = Rc::new(ComparedView {
            picture: frame.picture.clone(),
            messages: frame.messages.clone(),
        });
        if self.drops_drafts {
            self.screens
                .pop_if(|last| is_draft_of(&last.view.picture, &frame.picture));
        }
        let is_passed = matches!(frame.cause, Cause::GoAhead | Cause::Erase | Cause::Switch);
        if is_passed && self.limit.is_none_or(|limit| self.screens.len() < limit) {
            self.screens.push(PassedScreen {
                view: self.latest.clone(),
                event: frame.event,
            });
        }
    }
}

fn is_draft_of(draft: &Picture, picture: &Picture) -> bool {
    let is_kept = |(old, new): (&str, &str)| {
        let new = new.chars().chain(std::iter::repeat(' '));
        old.chars()
            .zip(new)
            .all(|(old, new)| old == ' ' || old == new)
    };
    draft.size == picture.size && draft.lines().zip(picture.lines()).all(is_kept)
}

pub struct ScreenHistory {
    conversation: Conversation,
    pub passed: PassedScreens,
    /// The rows that have scrolled away, oldest first.
    pub scrolled: Vec<String>,
    /// No more than this many are kept.
    pub scroll_limit: Option<usize>,
    /// How many times the server has ended a turn or a record.
    pub turn_ends: usize,
    pub secrets: PrintedSecrets,
    /// The present screen, once it has been needed.
    view: Option<Rc<ComparedView>>,
}

impl ScreenHistory {
    pub fn new(is_from_start: bool, settings: &Settings) -> ScreenHistory {
        let passed = PassedScreens::default();
        let mut conversation = Conversation::new(is_from_start, settings, passed.needs());
        ScreenHistory {
            scrolled: conversation.take_scrollback(),
            conversation,
            passed,
            scroll_limit: None,
            turn_ends: 0,
            secrets: PrintedSecrets::new(settings),
            view: None,
        }
    }

    pub fn apply(&mut self, event: &OwnedEvent) {
        // With time standing still, no frame is cut for a pause that only one of the two had.
        let mut head = event.head;
        head.at.time = Time::default();
        // A live server's output has no marks, so the recorded one is drawn without its own. The
        // report is redacted by text.
        let secret = match head.from {
            Side::Client => &event.secret[..],
            Side::Server => {
                self.secrets.follow(&event.borrow());
                &[]
            }
        };
        self.passed.drops_drafts = self.takes_late_output();
        self.conversation.apply(
            &Event {
                head: &head,
                secret,
                ..event.borrow()
            },
            &mut self.passed,
        );
        self.scrolled.extend(self.conversation.take_scrollback());
        self.scrolled
            .truncate(self.scroll_limit.unwrap_or(usize::MAX));
        if self.is_turn_end(event) {
            self.turn_ends += 1;
        }
        self.view = None;
    }

    /// Whether the event, which has just been applied, is a GA or an EOR that ends the server's
    /// turn.
    pub fn is_turn_end(&self, event: &OwnedEvent) -> bool {
        event.head.from == Side::Server
            && matches!(event.kind, TokenKind::Command(Command::GA | Command::EOR))
            && !is_receipt(&event.borrow())
            && self
                .conversation
                .form()
                .is_none_or(FormTerminal::has_been_given_turn)
    }

    pub fn takes_late_output(&self) -> bool {
        self.conversation
            .form()
            .is_some_and(FormTerminal::takes_late_output)
    }

    pub fn preset_value(&self, position: Position) -> Option<Vec<u8>> {
        self.conversation.form()?.preset_value(position)
    }

    pub fn view(&mut self) -> Rc<ComparedView> {
        if let Some(view) = &self.view {
            return view.clone();
        }
        // Beside a screen of lines, messages are only revealed passwords, and not the server's.
        let messages = if self.shows_form() {
            self.conversation.messages().to_vec()
        } else {
            Vec::new()
        };
        let view = ComparedView {
            picture: self.conversation.picture(),
            messages,
        };
        self.view.insert(Rc::new(view)).clone()
    }

    pub fn shows_form(&self) -> bool {
        self.conversation.form().is_some()
    }

    pub fn may_be_incomplete(&self) -> bool {
        self.conversation.may_be_incomplete()
    }

    pub fn pass_checkpoint(&mut self) {
        self.passed.screens.clear();
        self.passed.earlier = self.passed.latest.clone();
        self.scrolled.clear();
        self.turn_ends = 0;
    }
}
