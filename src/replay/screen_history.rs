//! The screens of one of the two sessions that are compared, since the last checkpoint.

use std::rc::Rc;

use super::script::{Script, is_content_from};
use super::view::{ComparedRow, ComparedView};
use crate::base::ascii::ESC;
use crate::base::{Side, Time};
use crate::decode::is_receipt;
use crate::event::{Event, OwnedEvent};
use crate::form::Offer;
use crate::screen::{Cause, Frame, PAUSE, Picture};
use crate::secrets::PrintedSecrets;
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, Sink};
use crate::terminal::FormTerminal;
use crate::wire::telnet::{Command, TokenKind};

/// Of the events since a checkpoint, only so many bytes are kept for `glimpses`.
const GLIMPSED_BYTES: usize = 1 << 20;
/// No more screens than this are kept for having stood.
const STANDING_SCREENS: usize = 256;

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
    /// How many rows of the session have scrolled away.
    top: usize,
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
            top: self.top,
            is_present_form: false,
        });
        if self.drops_drafts {
            self.screens
                .pop_if(|last| is_draft_of(&last.view.picture, &frame.picture));
        }
        let is_passed =
            frame.cause.gives_turn() || matches!(frame.cause, Cause::Erase | Cause::Switch);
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
    /// The screens that the server has left standing for a while, before it went on.
    pub stood: Vec<Rc<ComparedView>>,
    last_output: Option<Time>,
    /// The conversation at the checkpoint, the line at its top, and the events since.
    start: (Conversation, usize),
    events: Vec<OwnedEvent>,
    event_bytes: usize,
    /// The present screen, once it has been needed.
    view: Option<Rc<ComparedView>>,
}

impl ScreenHistory {
    pub fn of_recording(script: &Script) -> ScreenHistory {
        ScreenHistory::new(script.start.opening.handshake, &script.settings)
    }

    pub fn new(is_from_start: bool, settings: &Settings) -> ScreenHistory {
        let needs = PassedScreens::default().needs();
        ScreenHistory::going_on(
            Conversation::new(is_from_start, settings, needs),
            0,
            settings,
        )
    }

    fn going_on(mut conversation: Conversation, top: usize, settings: &Settings) -> ScreenHistory {
        ScreenHistory {
            scrolled: conversation.take_scrollback(),
            start: (conversation.clone(), top),
            conversation,
            passed: PassedScreens {
                top,
                ..PassedScreens::default()
            },
            stood: Vec::new(),
            last_output: None,
            events: Vec::new(),
            event_bytes: 0,
            scroll_limit: None,
            turn_ends: 0,
            secrets: PrintedSecrets::new(settings),
            view: None,
        }
    }

    pub fn apply(&mut self, event: &OwnedEvent) {
        if is_content_from(Side::Server, event) {
            let now = event.head.at.time;
            let has_stood = self
                .last_output
                .replace(now)
                .is_some_and(|last| now.since(last) >= PAUSE);
            if has_stood && self.stood.len() < STANDING_SCREENS {
                let view = self.view();
                self.stood.push(view);
            }
        }
        self.event_bytes += size_of::<OwnedEvent>() + event.body.len();
        if self.event_bytes <= GLIMPSED_BYTES {
            self.events.push(event.clone());
        }
        self.draw(event);
    }

    fn draw(&mut self, event: &OwnedEvent) {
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
        let scrolled = self.conversation.take_scrollback();
        self.passed.top += scrolled.len();
        self.scrolled.extend(scrolled);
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

    /// `None` unless it shows a form.
    pub fn offer(&self) -> Option<Offer> {
        self.conversation.form().map(FormTerminal::offer)
    }

    /// The first to scroll away after a checkpoint are those that were on the screen then.
    pub fn scrolled_rows(&self) -> impl Iterator<Item = ComparedRow> {
        self.scrolled
            .iter()
            .enumerate()
            .map(|(index, text)| ComparedRow {
                y: None,
                place: index.try_into().ok(),
                line: self.start.1 + index,
                text: text.clone(),
            })
    }

    /// Those that have scrolled away, those of the screens that have passed, and the present ones.
    pub fn lasting_rows(&mut self) -> Vec<ComparedRow> {
        let present = self.view();
        let mut rows: Vec<_> = self.scrolled_rows().collect();
        let passed = self.passed.screens.iter().map(|screen| &screen.view);
        for view in passed.chain([&present]) {
            rows.extend(view.rows().chain(view.message_row()));
        }
        rows
    }

    /// With those that have only stood for a while.
    pub fn all_rows(&mut self) -> Vec<ComparedRow> {
        let mut rows = self.lasting_rows();
        rows.extend(self.stood.iter().flat_map(|view| view.rows()));
        rows
    }

    /// How many screens it has shown, the present one included.
    pub fn screen_count(&mut self) -> usize {
        let present = self.view();
        let last = self.passed.screens.last();
        let is_passed = last.is_some_and(|last| last.view.picture.looks_like(&present.picture));
        self.passed.screens.len() + usize::from(!is_passed)
    }

    /// Goes through the events again, and shows `look` the screen at the checkpoint and after each
    /// piece of text, however briefly that stood. Returns false if there were too many to keep.
    pub fn glimpses(&self, settings: &Settings, look: &mut dyn FnMut(&ComparedView)) -> bool {
        if self.event_bytes > GLIMPSED_BYTES {
            return false;
        }
        let (conversation, top) = self.start.clone();
        let mut again = ScreenHistory::going_on(conversation, top, settings);
        look(&again.view());
        for piece in self.events.iter().flat_map(pieces_of) {
            again.draw(&piece);
            look(&again.view());
        }
        true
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
            top: self.passed.top,
            is_present_form: self.shows_form(),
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
        self.stood.clear();
        self.last_output = None;
        if self.event_bytes > 0 {
            self.start = (self.conversation.clone(), self.passed.top);
        }
        self.events.clear();
        self.event_bytes = 0;
    }
}

/// Ordinary output is cut before each control that may go on to overwrite its text.
fn pieces_of(event: &OwnedEvent) -> Vec<OwnedEvent> {
    if !matches!(event.kind, TokenKind::Data(_)) || event.borrow().is_of_record() {
        return vec![event.clone()];
    }
    let mut start = 0;
    let runs = event
        .body
        .chunk_by(|_, next| !matches!(*next, ESC | b'\r' | 0x08 | 0x0c));
    let piece = |run: &[u8]| {
        start += run.len();
        event.part(start - run.len()..start)
    };
    runs.map(piece).collect()
}
