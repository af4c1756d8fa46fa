//! The browser's state, and the one way to change its position.

use std::io;

use super::areas::Areas;
use super::position::{SessionPosition, StepDirection};
use super::reader::SessionReader;
use super::search::{FrameSearch, SearchProgress};
use super::snapshot::Snapshot;
use super::store::SharedStore;
use super::stored_session::StoredSession;
use crate::base::{Position, Time};
use crate::form::Field;

/// How the browser starts.
pub struct BrowserOptions {
    pub follows: bool,
    pub reveal: bool,
    pub has_color: bool,
}

/// What takes the keys before the panes do.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Overlay {
    #[default]
    None,
    Help,
    Sessions,
    /// The list of sessions, while its filter is being typed.
    Filter,
    /// With the text typed so far.
    Search(String),
    Jump(String),
}

/// How the position moves without a key.
#[derive(Clone, Copy)]
pub enum Playback {
    Paused,
    Playing {
        /// The time in the capture that has been reached.
        clock: Time,
    },
    /// Staying at the newest event.
    Following,
}

pub struct App {
    pub store: SharedStore,
    pub session_index: usize,
    /// `None` until the session has something to show.
    pub position: Option<SessionPosition>,
    pub snapshot: Snapshot,
    pub overlay: Overlay,
    /// Shown in the footer until the next key.
    pub notice: Option<String>,
    /// The text last searched for.
    pub query: String,
    /// Only the sessions whose lines have all its words are listed.
    pub session_filter: String,
    /// The search under way. Following that is turned on meanwhile waits for it to end.
    pub search: Option<FrameSearch>,
    pub playback: Playback,
    /// Of playing, as a multiple of real time.
    pub speed: f64,
    pub reveal: bool,
    pub has_color: bool,
    pub shows_changes: bool,
    pub shows_fields: bool,
    pub is_zoomed: bool,
    /// The index of the field being inspected.
    pub field_index: Option<usize>,
    /// The screen's top left cell in sight. `None` lets it follow what changed.
    pub scroll: Option<Position>,
    pub detail_scroll: u16,
    pub areas: Areas,
    pub should_quit: bool,
}

impl App {
    pub fn new(store: SharedStore, options: BrowserOptions) -> App {
        let playback = if options.follows {
            Playback::Following
        } else {
            Playback::Paused
        };
        App {
            store,
            session_index: 0,
            position: None,
            snapshot: Snapshot::default(),
            overlay: Overlay::None,
            notice: None,
            query: String::new(),
            session_filter: String::new(),
            search: None,
            playback,
            speed: 1.0,
            reveal: options.reveal,
            has_color: options.has_color,
            shows_changes: true,
            shows_fields: false,
            is_zoomed: false,
            field_index: None,
            scroll: None,
            detail_scroll: 0,
            areas: Areas::default(),
            should_quit: false,
        }
    }

    pub fn reader(&self, session_index: usize) -> SessionReader<'_> {
        SessionReader {
            store: &self.store,
            session_index,
            reveal: self.reveal,
        }
    }

    /// Reads from the current session. Gives the default while there is none yet.
    pub fn with_session<T: Default>(&self, read: impl FnOnce(&StoredSession) -> T) -> T {
        match self.store.lock().sessions.get(self.session_index) {
            Some(session) => read(session),
            None => T::default(),
        }
    }

    pub fn session_count(&self) -> usize {
        self.store.lock().sessions.len()
    }

    pub fn inspected_field(&self) -> Option<&Field> {
        self.snapshot.picture.fields.get(self.field_index?)
    }

    /// The number of the last frame before the position, or 0.
    pub fn previous_frame(&self) -> u64 {
        if let Some(SessionPosition::Frame(number)) = self.position {
            return number - 1;
        }
        self.with_session(|session| session.frame_of(self.snapshot.event_index) - 1)
    }

    /// The number of the first frame after the position, whether or not it has been cut.
    pub fn next_frame(&self) -> u64 {
        if let Some(SessionPosition::Frame(number)) = self.position {
            return number + 1;
        }
        self.with_session(|session| session.frame_of(self.snapshot.event_index + 1))
    }

    /// Moves within the current session.
    pub fn go_to(&mut self, wanted: SessionPosition) -> io::Result<()> {
        self.go_to_session(self.session_index, wanted)
    }

    /// Moves as near to `wanted` as the session allows. Stays if there is no such session.
    pub fn go_to_session(
        &mut self,
        session_index: usize,
        wanted: SessionPosition,
    ) -> io::Result<()> {
        let position = match self.store.lock().sessions.get(session_index) {
            Some(session) => wanted.nearest_in(session),
            None => return Ok(()),
        };
        self.snapshot = match position {
            Some(position) => self.reader(session_index).snapshot(position)?,
            None => Snapshot::default(),
        };
        let has_moved = session_index != self.session_index || position != self.position;
        if has_moved && self.snapshot.picture.fields != self.snapshot.before.fields {
            self.field_index = None;
        }
        self.session_index = session_index;
        self.position = position;
        self.scroll = None;
        self.detail_scroll = 0;
        Ok(())
    }

    /// Rebuilds the snapshot.
    pub fn refresh(&mut self) -> io::Result<()> {
        self.go_to(self.position.unwrap_or(SessionPosition::FIRST_FRAME))
    }

    /// Stops whatever moves by itself.
    pub fn pause(&mut self) {
        self.playback = Playback::Paused;
        self.search = None;
    }

    pub fn start_search(&mut self, direction: StepDirection) {
        let session_count = self.session_count();
        if self.query.is_empty() || session_count == 0 {
            return;
        }
        let last_searched = match direction {
            StepDirection::Forward => self.next_frame() - 1,
            StepDirection::Backward => self.previous_frame() + 1,
        };
        self.search = Some(FrameSearch {
            direction,
            session_index: self.session_index,
            last_searched,
            sessions_left: session_count,
        });
    }

    pub fn continue_search(&mut self, mut search: FrameSearch) -> io::Result<()> {
        match search.advance(&self.store, self.reveal, &self.query)? {
            SearchProgress::Found { frame } => {
                self.notice = None;
                self.go_to_session(search.session_index, SessionPosition::Frame(frame))?;
            }
            SearchProgress::NotFound => {
                self.notice = Some(format!("No screen shows {:?}", self.query))
            }
            SearchProgress::Unfinished => {
                self.notice = Some(format!(
                    "Searching session {} of {}; Esc stops",
                    search.session_index + 1,
                    self.session_count()
                ));
                self.search = Some(search);
            }
        }
        Ok(())
    }
}
