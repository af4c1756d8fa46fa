//! Reads the source into the store, while the browser shows what is there already.

use super::store::{NEEDS, SharedStore};
use crate::session::{Conversation, SessionChoice, Sessions};
use crate::sink::{Decoded, Needs, Sink};
use crate::source::{self, Merge, ReadOptions, ReadOutcome};

/// Fills the store, on a thread of its own.
pub struct Loader(pub SharedStore);

impl Loader {
    /// Reads the whole source.
    pub fn load(
        mut self,
        merge: Merge,
        reading: ReadOptions,
        chosen: SessionChoice,
    ) -> ReadOutcome {
        let store = self.0.clone();
        let settings = store.lock().settings.clone();
        let mut offer_restart_point = |session, conversation: &Conversation| {
            store.lock().offer_restart_point(session, conversation);
        };
        let mut sessions = Sessions::new(settings, chosen, &mut self);
        sessions.table.on_settled(&mut offer_restart_point);
        let outcome = source::read_into(merge, reading, &mut sessions);
        store.lock().is_loading = false;
        outcome
    }
}

impl Sink for Loader {
    fn needs(&self) -> Needs {
        NEEDS
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Start(start) => self.0.lock().start_session(start),
            Decoded::Event(event) => self.0.lock().add_event(event),
            Decoded::Finding(finding) => self.0.lock().add_finding(finding),
            Decoded::Frame(frame) => self.0.lock().add_frame(frame),
            Decoded::Login(attempt) => self.0.lock().add_attempt(attempt),
            Decoded::End(summary) => self.0.lock().end_session(summary),
            _ => {}
        }
    }

    fn is_done(&mut self) -> bool {
        self.0.lock().failure.is_some()
    }
}
