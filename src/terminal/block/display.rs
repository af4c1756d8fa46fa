//! A screen with its keyboard: how much of it is known, and when a frame of it is due.

use super::offered::OfferedFields;
use super::record_secrets::RecordSecrets;
use super::screen::BlockScreen;
use super::undrawn::Reported;
use crate::base::{Side, Time};
use crate::form::{Form, Offer};
use crate::record::Record;
use crate::screen::{Cause, PAUSE, Picture};
use crate::terminal::context::Context;
use crate::terminal::form_frames::{FormScreen, FrameCutter};
use crate::terminal::interface::Takeover;

/// How much of the screen the capture has shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Knowledge {
    /// Nothing is drawn until the next erasure.
    #[default]
    None,
    /// Some writes are missing.
    Partial,
    Whole,
}

/// Its terminal draws on `screen`, and says so with `note_change`. Frames are cut when the keyboard
/// is unlocked, at a key, before an erasure and at a pause.
#[derive(Clone, Default)]
pub struct BlockDisplay<S> {
    pub screen: S,
    pub knowledge: Knowledge,
    pub offered: OfferedFields,
    pub reported: Reported,
    pub is_locked: bool,
    /// Whether the screen holds a file's data, and nothing for the user.
    pub is_transferring: bool,
    has_been_on: bool,
    /// When the screen changed, unless a frame has been cut since.
    changed_at: Option<Time>,
    cutter: FrameCutter<S>,
}

impl<S: BlockScreen + FormScreen> BlockDisplay<S> {
    /// How its terminal would take over now.
    pub fn takeover(&self, context: &Context<'_>) -> Takeover {
        if context.telnet().coverage.has_missed_bytes() && !self.has_been_on {
            Takeover::Missed
        } else {
            Takeover::Seen
        }
    }

    /// A change of mode clears the screen (RFC 2355 §9.1).
    pub fn turn_on(
        &mut self,
        takeover: Takeover,
        context: &mut Context<'_>,
        clear: impl FnOnce(&mut S),
    ) {
        self.knowledge = Knowledge::None;
        self.replace_screen(context, clear);
        (self.is_locked, self.has_been_on) = (true, true);
        if takeover == Takeover::Missed {
            self.knowledge = Knowledge::None;
        }
    }

    /// Call before each record is drawn.
    pub fn begin_record(&mut self, context: &mut Context<'_>) {
        self.pass_time(context.head.at.time, context);
        if !context.telnet().coverage.has_heard(Side::Server) {
            self.knowledge = Knowledge::None;
        }
    }

    pub fn note_change(&mut self, context: &mut Context<'_>) {
        self.changed_at = Some(context.head.at.time);
        context.screen_changed();
    }

    /// `replace` must leave nothing of the old screen.
    pub fn replace_screen(&mut self, context: &mut Context<'_>, replace: impl FnOnce(&mut S)) {
        self.cut(Cause::Erase, context);
        replace(&mut self.screen);
        self.offered.note_erasure(context.head.at.time);
        self.knowledge = Knowledge::Whole;
        context.frames().note_erasure();
        self.note_change(context);
    }

    /// The screen may differ from ours, until it is erased.
    pub fn lose_track(&mut self, context: &mut Context<'_>) {
        if self.knowledge == Knowledge::Whole {
            self.knowledge = Knowledge::Partial;
        }
        context.frames().note_loss();
    }

    pub fn take_gap(&mut self, context: &mut Context<'_>) {
        self.cut(Cause::Output, context);
        match context.head.from {
            Side::Server => self.lose_track(context),
            Side::Client => context.frames().note_loss(),
        }
    }

    /// A record of the host's has been drawn. `unlocks` says whether it lets the user type.
    pub fn finish_output(
        &mut self,
        secrets: RecordSecrets<'_>,
        unlocks: bool,
        context: &mut Context<'_>,
    ) {
        let is_whole = secrets.record().is_whole();
        secrets.report(context);
        if !is_whole {
            self.lose_track(context);
        }
        if unlocks {
            self.is_locked = false;
            self.cut(Cause::Unlock, context);
        }
        if !self.is_locked {
            self.offered.review(&self.screen, context.head.at.time);
        }
    }

    /// The user has sent the screen with this key. What was typed is on it, and its secrets are found.
    pub fn finish_input(&mut self, key: &'static str, context: &mut Context<'_>) {
        self.is_locked = true;
        self.offered = OfferedFields::default();
        self.note_change(context);
        self.cut(Cause::Key(key), context);
    }

    /// Hands on the form of that input, with its values.
    pub fn submit(
        &self,
        record: &Record,
        offer: Option<Offer>,
        mut form: Form,
        context: &mut Context<'_>,
    ) {
        if form.passwords().next().is_some() && form.user().is_none() {
            form.shown_user = self.screen.shown_user();
        }
        context.submit(record.events(), offer, form);
    }

    /// The terminal has sent something that cannot be read, and that may have been the user's input.
    pub fn miss_input(&mut self, context: &mut Context<'_>) {
        self.cut(Cause::Output, context);
        self.is_locked = true;
        context.frames().note_loss();
    }

    pub fn cut(&mut self, cause: Cause, context: &mut Context<'_>) {
        let is_due = self.changed_at.take().is_some()
            || cause == Cause::Unlock
            || !context.frames().messages().is_empty();
        if is_due && self.is_shown() {
            self.cutter.cut(&mut self.screen, cause, context);
        }
    }

    fn is_shown(&self) -> bool {
        self.knowledge != Knowledge::None && !self.is_transferring
    }

    pub fn pass_time(&mut self, now: Time, context: &mut Context<'_>) {
        if self.changed_at.is_some_and(|time| now.since(time) >= PAUSE) {
            self.cut(Cause::Pause, context);
        }
    }

    pub fn leave(&mut self, cause: Cause, context: &mut Context<'_>) {
        self.cut(cause, context);
        self.cutter.draw_latest(context);
    }

    /// The terminal frees the screen's own cells.
    pub fn forget(&mut self) {
        self.cutter = FrameCutter::default();
        self.has_been_on = false;
        self.knowledge = Knowledge::None;
    }

    pub fn picture(&self) -> Picture {
        if self.is_shown() {
            self.screen.picture()
        } else {
            Picture::blank(self.screen.size())
        }
    }

    pub fn footprint(&self) -> usize {
        self.screen.footprint() + self.cutter.footprint()
    }
}
