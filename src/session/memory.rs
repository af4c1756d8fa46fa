//! Keeps the memory of a group of sessions within its part of the limits.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::pipeline::Pipeline;
use crate::base::limits;
use crate::sink::Sink;

const BEFORE_PACKING: usize = limits::SESSION_MEMORY_BEFORE_PACKING / limits::SESSION_GROUPS;
const BEFORE_DROPPING: usize = limits::SESSION_MEMORY / limits::SESSION_GROUPS;
/// How much is freed at a time by packing, so that it is not done for every packet.
const PACKING_STEP: usize = BEFORE_PACKING / 2;

pub type OpenSessions = HashMap<u64, Box<OpenSession>>;

pub struct OpenSession {
    pub pipeline: Pipeline,
    /// As it was last counted.
    footprint: usize,
    is_unpacked: bool,
    /// The budget's `work` when it was last at work.
    last_work: u64,
}

impl OpenSession {
    pub fn new(pipeline: Pipeline) -> OpenSession {
        OpenSession {
            pipeline,
            footprint: 0,
            is_unpacked: false,
            last_work: 0,
        }
    }
}

pub struct MemoryBudget {
    total: usize,
    /// The total above which memory is freed next.
    threshold: usize,
    /// The sessions that have been at work since they were last packed, in that order. Some may
    /// have closed.
    unpacked: VecDeque<u64>,
    /// How often any session has been at work.
    work: u64,
}

impl Default for MemoryBudget {
    fn default() -> MemoryBudget {
        MemoryBudget {
            total: 0,
            threshold: BEFORE_PACKING,
            unpacked: VecDeque::new(),
            work: 0,
        }
    }
}

impl MemoryBudget {
    /// The session with this number has been at work.
    pub fn note_work(&mut self, number: u64, session: &mut OpenSession) {
        self.recount(session);
        self.work += 1;
        session.last_work = self.work;
        if !session.is_unpacked {
            session.is_unpacked = true;
            self.unpacked.push_back(number);
        }
    }

    pub fn note_close(&mut self, session: &OpenSession, open: &OpenSessions) {
        self.total -= session.footprint;
        // Only when most have closed, so that the scan is paid for.
        if self.unpacked.len() > 2 * open.len() + 64 {
            self.unpacked.retain(|number| open.contains_key(number));
        }
    }

    fn recount(&mut self, session: &mut OpenSession) {
        self.total -= session.footprint;
        session.footprint = session.pipeline.footprint();
        self.total += session.footprint;
    }

    pub fn is_exceeded(&self) -> bool {
        self.total > self.threshold
    }

    /// Packs screens, which loses nothing. Past the hard limit, also drops some.
    #[cold]
    pub fn free(&mut self, open: &mut OpenSessions, sink: &mut dyn Sink) {
        self.pack(open);
        if self.total > BEFORE_DROPPING {
            self.drop_idle_screens(open, sink);
        }
        self.threshold = BEFORE_PACKING.max(self.total + PACKING_STEP);
    }

    fn pack(&mut self, open: &mut OpenSessions) {
        let target = self.threshold - PACKING_STEP;
        // The last may be the session at work, which would only be unpacked again at once.
        while self.total > target && self.unpacked.len() > 1 {
            if let Some(number) = self.unpacked.pop_front()
                && let Some(session) = open.get_mut(&number)
            {
                session.is_unpacked = false;
                session.pipeline.pack();
                self.recount(session);
            }
        }
    }

    /// Starts with the longest idle.
    fn drop_idle_screens(&mut self, open: &mut OpenSessions, sink: &mut dyn Sink) {
        let mut sessions: Vec<_> = open.iter_mut().collect();
        sessions.retain(|(_, session)| session.pipeline.can_free());
        sessions.sort_by_key(|(number, session)| (session.last_work, **number));
        for (_, session) in sessions {
            if self.total <= BEFORE_DROPPING / 2 {
                break;
            }
            session.pipeline.free(sink);
            self.recount(session);
        }
    }
}
