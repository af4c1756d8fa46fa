//! The table of open sessions.

use super::choice::SessionChoice;
use super::conversation::Conversation;
use super::memory::{MemoryBudget, OpenSession, OpenSessions};
use super::pipeline::Pipeline;
use crate::base::{Side, Stamp, Time, limits};
use crate::event::SessionStart;
use crate::net::{EndReason, Opening, StreamEvent};
use crate::secrets::Patience;
use crate::settings::Settings;
use crate::sink::{Decoded, Sink};

/// Is given a session's number and its conversation.
type SettledHook<'a> = &'a mut dyn FnMut(u64, &Conversation);

/// Sessions that share a budget of memory. One thread has all of a group, so what is dropped for
/// want of memory is the same with any number of threads.
#[derive(Default)]
struct Group {
    open: OpenSessions,
    budget: MemoryBudget,
}

fn group_of(session: u64) -> usize {
    (session % limits::SESSION_GROUPS as u64) as usize
}

/// Which of `count` tables is to decode this session.
pub fn table_of(session: u64, count: usize) -> usize {
    group_of(session) % count
}

/// Set it up first, with `set_patience`, `take_share` and `on_settled`. Then `open` each session,
/// `stream` its bytes under the number that it was given, and `close` it. Always give the same sink.
pub struct Table<'a> {
    /// How many sessions there have been, chosen or not.
    pub found: u64,
    patience: Patience,
    settings: Settings,
    chosen: SessionChoice,
    has_begun: bool,
    /// This table's place among those that divide the sessions between them, and their number.
    share: (usize, usize),
    groups: [Group; limits::SESSION_GROUPS],
    on_settled: Option<SettledHook<'a>>,
}

impl<'a> Table<'a> {
    pub fn new(settings: Settings, chosen: SessionChoice) -> Self {
        Table {
            found: 0,
            patience: Patience::File,
            settings,
            chosen,
            has_begun: false,
            share: (0, 1),
            groups: Default::default(),
            on_settled: None,
        }
    }

    /// For the sessions that open from now on.
    pub fn set_patience(&mut self, patience: Patience) {
        self.patience = patience;
    }

    /// Keeps it to the sessions for which `table_of` gives `index`. It must still be told of every
    /// opening, since that numbers them.
    pub fn take_share(&mut self, index: usize, count: usize) {
        self.share = (index, count);
    }

    /// Has `hook` called whenever the sink has had all of a session's events so far, so that a copy
    /// of its conversation could carry on from there.
    pub fn on_settled(&mut self, hook: SettledHook<'a>) {
        self.on_settled = Some(hook);
    }

    pub fn chosen(&self) -> SessionChoice {
        self.chosen.clone()
    }

    /// Starts a session, and gives it its number.
    pub fn open(&mut self, at: Stamp, opening: Opening, sink: &mut dyn Sink) -> u64 {
        self.found += 1;
        let number = self.found;
        if !self.chosen.contains(number) {
            return number;
        }
        if !self.has_begun {
            self.has_begun = true;
            sink.take(Decoded::Begin(at.time));
        }
        let (index, count) = self.share;
        if table_of(number, count) == index {
            let start = SessionStart {
                session: number,
                at,
                opening,
            };
            sink.take(Decoded::Start(&start));
            let pipeline = Pipeline::new(start, &self.settings, sink.needs(), self.patience);
            let session = Box::new(OpenSession::new(pipeline));
            self.groups[group_of(number)].open.insert(number, session);
        }
        number
    }

    pub fn stream(
        &mut self,
        number: u64,
        at: Stamp,
        from: Side,
        event: StreamEvent<'_>,
        sink: &mut dyn Sink,
    ) {
        let Group { open, budget } = &mut self.groups[group_of(number)];
        let Some(session) = open.get_mut(&number) else {
            return;
        };
        session.pipeline.stream(at, from, event, sink);
        if let Some(hook) = &mut self.on_settled
            && session.pipeline.conversation.is_settled()
        {
            hook(number, &session.pipeline.conversation);
        }
        budget.note_work(number, session);
        if budget.is_exceeded() {
            budget.free(open, sink);
        }
    }

    pub fn close(&mut self, number: u64, at: Stamp, reason: EndReason, sink: &mut dyn Sink) {
        let Group { open, budget } = &mut self.groups[group_of(number)];
        if let Some(mut session) = open.remove(&number) {
            budget.note_close(&session, open);
            session.pipeline.close(at, reason, sink);
        }
    }

    /// Tells the sessions that a live source has been quiet until `now`.
    pub fn idle(&mut self, now: Time, sink: &mut dyn Sink) {
        for group in &mut self.groups {
            for session in group.open.values_mut() {
                session.pipeline.pass_time(now, sink);
            }
        }
    }
}
