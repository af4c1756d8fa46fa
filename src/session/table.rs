//! The table of open sessions.

use super::conversation::Conversation;
use super::memory::{MemoryBudget, OpenSession, OpenSessions};
use super::pipeline::Pipeline;
use crate::base::{Side, Stamp, Time};
use crate::event::SessionStart;
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::secrets::Patience;
use crate::settings::Settings;
use crate::sink::Sink;

/// Is given a session's number and its conversation.
type SettledHook<'a> = &'a mut dyn FnMut(u64, &Conversation);

pub struct Sessions<'a> {
    pub sink: &'a mut dyn Sink,
    /// How many sessions there have been, chosen or not.
    pub found: u64,
    pub patience: Patience,
    settings: Settings,
    /// The sessions to decode. Empty means all.
    chosen: &'a [u64],
    open: OpenSessions,
    budget: MemoryBudget,
    on_settled: Option<SettledHook<'a>>,
}

impl<'a> Sessions<'a> {
    pub fn new(settings: Settings, chosen: &'a [u64], sink: &'a mut dyn Sink) -> Self {
        Sessions {
            sink,
            found: 0,
            patience: Patience::File,
            settings,
            chosen,
            open: OpenSessions::default(),
            budget: MemoryBudget::new(),
            on_settled: None,
        }
    }

    /// Has `hook` called whenever the sink has had all of a session's events so far, so that a copy
    /// of its conversation could carry on from there.
    pub fn on_settled(&mut self, hook: SettledHook<'a>) {
        self.on_settled = Some(hook);
    }

    /// Whether the rest of the input can change nothing.
    pub fn has_ended_all_chosen(&self) -> bool {
        self.open.is_empty()
            && self
                .chosen
                .iter()
                .max()
                .is_some_and(|&last| last <= self.found)
    }

    /// Tells the sessions that a live source has been quiet until `now`.
    pub fn idle(&mut self, now: Time) {
        for session in self.open.values_mut() {
            session.pipeline.pass_time(now, self.sink);
        }
    }
}

impl StreamSink for Sessions<'_> {
    fn open(&mut self, at: Stamp, opening: Opening) -> u64 {
        self.found += 1;
        let number = self.found;
        if self.chosen.is_empty() || self.chosen.contains(&number) {
            let start = SessionStart {
                session: number,
                at,
                opening,
            };
            self.sink.start(&start);
            let pipeline = Pipeline::new(start, &self.settings, self.sink.needs(), self.patience);
            self.open
                .insert(number, Box::new(OpenSession::new(pipeline)));
        }
        number
    }

    fn stream(&mut self, number: u64, at: Stamp, from: Side, event: StreamEvent<'_>) {
        let Some(session) = self.open.get_mut(&number) else {
            return;
        };
        session.pipeline.stream(at, from, event, self.sink);
        if let Some(hook) = &mut self.on_settled
            && session.pipeline.conversation.is_settled()
        {
            hook(number, &session.pipeline.conversation);
        }
        self.budget.note_work(number, session);
        if self.budget.is_exceeded() {
            self.budget.free(&mut self.open, self.sink);
        }
    }

    fn close(&mut self, number: u64, at: Stamp, reason: EndReason) {
        if let Some(mut session) = self.open.remove(&number) {
            self.budget.note_close(&session, &self.open);
            session.pipeline.close(at, reason, self.sink);
        }
    }
}
