//! The browser's state, and the moves that change it.

use std::io;
use std::time::{Duration, Instant};

use super::draw::Areas;
use super::snapshot::{SessionPosition, SessionReader, Snapshot};
use super::store::Shared;
use super::stored_session::StoredSession;
use crate::base::Time;
use crate::output::Moment;

/// A search goes on in slices, so that keys are still heard.
const SEARCH_FRAMES: u64 = 500;
const SEARCH_SLICE: Duration = Duration::from_millis(30);
/// Longer silences are cut short in playing.
const LONGEST_IDLE: Duration = Duration::from_secs(3);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Overlay {
    #[default]
    None,
    Help,
    Sessions,
    Search(String),
    Jump(String),
}

struct Search {
    is_forward: bool,
    session: usize,
    /// The frame last looked at.
    frame: u64,
    sessions_left: usize,
}

pub struct App {
    pub store: Shared,
    pub session_index: usize,
    /// `None` until the session has something to show.
    pub position: Option<SessionPosition>,
    pub snapshot: Snapshot,
    pub overlay: Overlay,
    pub notice: Option<String>,
    pub query: String,
    search: Option<Search>,
    /// The capture's time, while playing.
    pub clock: Option<Time>,
    pub speed: f64,
    pub follows: bool,
    pub reveal: bool,
    pub has_color: bool,
    pub shows_changes: bool,
    pub shows_fields: bool,
    pub is_zoomed: bool,
    /// The index of the field being inspected.
    pub field: Option<usize>,
    /// The screen's first column and row in sight. `None` lets them follow what changed.
    pub scroll: Option<(u16, u16)>,
    pub detail_scroll: u16,
    pub areas: Areas,
    pub should_quit: bool,
}

impl App {
    pub fn new(store: Shared, follows: bool, reveal: bool, has_color: bool) -> App {
        App {
            store,
            session_index: 0,
            position: None,
            snapshot: Snapshot::default(),
            overlay: Overlay::None,
            notice: None,
            query: String::new(),
            search: None,
            clock: None,
            speed: 1.0,
            follows,
            reveal,
            has_color,
            shows_changes: true,
            shows_fields: false,
            is_zoomed: false,
            field: None,
            scroll: None,
            detail_scroll: 0,
            areas: Areas::default(),
            should_quit: false,
        }
    }

    fn reader(&self, session: usize) -> SessionReader<'_> {
        SessionReader {
            store: &self.store,
            session_index: session,
            reveal: self.reveal,
        }
    }

    /// The default while there is no session yet.
    pub fn with_session<T: Default>(&self, look: impl FnOnce(&StoredSession) -> T) -> T {
        self.store
            .lock()
            .sessions
            .get(self.session_index)
            .map(look)
            .unwrap_or_default()
    }

    pub fn session_count(&self) -> usize {
        self.store.lock().sessions.len()
    }

    /// How long the loop may wait for a key.
    pub fn input_timeout(&self) -> Duration {
        Duration::from_millis(if self.search.is_some() {
            0
        } else if self.clock.is_some() || self.position.is_none() {
            20
        } else {
            100
        })
    }

    pub fn go(&mut self, session: usize, position: SessionPosition) -> io::Result<()> {
        let Some((frames, events)) = self
            .store
            .lock()
            .sessions
            .get(session)
            .map(|session| (session.frames.len() as u64, session.event_count))
        else {
            return Ok(());
        };
        let position = match position {
            SessionPosition::Frame(number) if frames > 0 => {
                Some(SessionPosition::Frame(number.clamp(1, frames)))
            }
            SessionPosition::Frame(number) => events
                .checked_sub(1)
                .map(|last| SessionPosition::Event(if number > 1 { last } else { 0 })),
            SessionPosition::Event(index) => events
                .checked_sub(1)
                .map(|last| SessionPosition::Event(index.min(last))),
        };
        self.snapshot = position
            .map(|position| self.reader(session).snapshot(position))
            .transpose()?
            .unwrap_or_default();
        self.field = self.field.filter(|_| {
            self.snapshot.picture.fields == self.snapshot.before.fields
                || (session, position) == (self.session_index, self.position)
        });
        (
            self.session_index,
            self.position,
            self.scroll,
            self.detail_scroll,
        ) = (session, position, None, 0);
        Ok(())
    }

    pub fn refresh(&mut self) -> io::Result<()> {
        self.go(
            self.session_index,
            self.position.unwrap_or(SessionPosition::Frame(1)),
        )
    }

    /// Stops whatever moves by itself.
    pub fn pause(&mut self) {
        (self.clock, self.search, self.follows) = (None, None, false);
    }

    /// The frames just before and just after the current point.
    fn neighbours(&self) -> (u64, u64) {
        match self.position {
            Some(SessionPosition::Frame(number)) => (number - 1, number + 1),
            _ => self.with_session(|session| {
                (
                    session.frame_of(self.snapshot.event) - 1,
                    session.frame_of(self.snapshot.event + 1),
                )
            }),
        }
    }

    pub fn step_frames(&mut self, by: i64) -> io::Result<()> {
        let (before, after) = self.neighbours();
        self.go(
            self.session_index,
            SessionPosition::Frame(if by > 0 {
                after.saturating_add_signed(by - 1)
            } else {
                before.saturating_add_signed(by + 1)
            }),
        )
    }

    pub fn step_events(&mut self, by: i64) -> io::Result<()> {
        self.go(
            self.session_index,
            SessionPosition::Event(self.snapshot.event.saturating_add_signed(by)),
        )
    }

    pub fn step_sessions(&mut self, by: isize) -> io::Result<()> {
        let session = self
            .session_index
            .saturating_add_signed(by)
            .min(self.session_count().saturating_sub(1));
        if session == self.session_index {
            Ok(())
        } else {
            self.go(session, SessionPosition::Frame(1))
        }
    }

    pub fn step_fields(&mut self, by: isize) {
        let count = self.snapshot.picture.fields.len();
        if count == 0 {
            return self.notice = Some("This screen has no fields".into());
        }
        let from = self
            .field
            .map_or(if by > 0 { -1 } else { 0 }, |field| field as isize);
        (self.field, self.shows_fields, self.scroll) = (
            Some((from + by).rem_euclid(count as isize) as usize),
            true,
            None,
        );
    }

    /// Goes on into the other sessions.
    pub fn step_findings(&mut self, is_forward: bool) -> io::Result<()> {
        let store = self.store.lock();
        let last_event = |session: &StoredSession| session.event_count.saturating_sub(1);
        let all = store
            .sessions
            .iter()
            .enumerate()
            .flat_map(|(index, session)| {
                session
                    .findings
                    .iter()
                    .map(move |finding| (index, finding.event.min(last_event(session))))
            });
        let here = (self.session_index, self.snapshot.event);
        // From a frame, a finding at one of the events that led to it is still ahead.
        let since = match self.position {
            Some(SessionPosition::Frame(number)) => (
                self.session_index,
                store.sessions[self.session_index]
                    .frames
                    .get((number as usize).wrapping_sub(2))
                    .map_or(0, |frame| frame.last_event + 1),
            ),
            _ => (here.0, here.1 + 1),
        };
        let found = if is_forward {
            all.filter(|&place| place >= since).min()
        } else {
            all.filter(|&place| place < here).max()
        };
        drop(store);
        self.notice = found.is_none().then(|| {
            format!(
                "No finding {} this point",
                if is_forward { "after" } else { "before" }
            )
        });
        found.map_or(Ok(()), |(session, event)| {
            self.go(session, SessionPosition::Event(event))
        })
    }

    /// `target` is a packet's number, `f` and a frame's, or a time.
    pub fn jump(&mut self, target: &str) -> io::Result<()> {
        let target = target.trim();
        if let Some(number) = target
            .strip_prefix('f')
            .and_then(|number| number.trim().parse().ok())
        {
            return self.go(self.session_index, SessionPosition::Frame(number));
        }
        if self.session_count() == 0 {
            return Ok(());
        }
        if let Ok(packet) = target.trim_start_matches('p').trim().parse() {
            return self.jump_to_packet(packet);
        }
        let Ok(moment) = target.parse::<Moment>() else {
            self.notice =
                Some("Expected a packet such as 120, a frame such as f7, or a time such as 09:30:05 or 12.5s".into());
            return Ok(());
        };
        let time = moment.resolve(self.with_session(|session| session.start.at.time));
        let found = self
            .reader(self.session_index)
            .last_event(|at| at.time <= time)?;
        self.go(
            self.session_index,
            SessionPosition::Event(found.map_or(0, |(event, _)| event)),
        )
    }

    fn jump_to_packet(&mut self, packet: u64) -> io::Result<()> {
        let spans = |session: &StoredSession| {
            (session.start.at.packet..=session.latest.packet).contains(&packet)
        };
        let others: Vec<_> = self
            .store
            .lock()
            .sessions
            .iter()
            .enumerate()
            .filter(|(_, session)| spans(session))
            .map(|(index, _)| index)
            .collect();
        for session in std::iter::once(self.session_index).chain(others) {
            if let Some((event, _)) = self
                .reader(session)
                .last_event(|at| at.packet <= packet)?
                .filter(|(_, at)| at.packet == packet)
            {
                return self.go(session, SessionPosition::Event(event));
            }
        }
        self.notice = Some(format!(
            "Packet {packet} has no Telnet event; this is the last one before it"
        ));
        let found = self
            .reader(self.session_index)
            .last_event(|at| at.packet <= packet)?;
        self.go(
            self.session_index,
            SessionPosition::Event(found.map_or(0, |(event, _)| event)),
        )
    }

    pub fn start_search(&mut self, is_forward: bool) {
        let (before, after) = self.neighbours();
        if !self.query.is_empty() && self.session_count() > 0 {
            let frame = if is_forward { after - 1 } else { before + 1 };
            self.search = Some(Search {
                is_forward,
                session: self.session_index,
                frame,
                sessions_left: self.session_count(),
            });
        }
    }

    fn search_on(&mut self, mut search: Search) -> io::Result<()> {
        let started = Instant::now();
        while started.elapsed() < SEARCH_SLICE {
            let end = self.store.lock().sessions[search.session].frames.len() as u64 + 1;
            let from = search.frame.min(end);
            let numbers = if search.is_forward {
                from + 1..end.min(from + 1 + SEARCH_FRAMES)
            } else {
                from.saturating_sub(SEARCH_FRAMES).max(1)..from
            };
            if numbers.is_empty() {
                let Some(sessions_left) = search.sessions_left.checked_sub(1) else {
                    self.notice = Some(format!("No screen shows {:?}", self.query));
                    return Ok(());
                };
                let (by, frame) = if search.is_forward {
                    (1, 0)
                } else {
                    (self.session_count() - 1, u64::MAX)
                };
                search = Search {
                    session: (search.session + by) % self.session_count(),
                    frame,
                    sessions_left,
                    ..search
                };
                continue;
            }
            let found = self
                .reader(search.session)
                .search(numbers.clone(), &self.query)?;
            if let Some(&number) = if search.is_forward {
                found.first()
            } else {
                found.last()
            } {
                self.notice = None;
                return self.go(search.session, SessionPosition::Frame(number));
            }
            search.frame = if search.is_forward {
                numbers.end - 1
            } else {
                numbers.start
            };
        }
        self.notice = Some(format!(
            "Searching session {} of {}; Esc stops",
            search.session + 1,
            self.session_count()
        ));
        self.search = Some(search);
        Ok(())
    }

    pub fn toggle_playing(&mut self) -> io::Result<()> {
        let was_playing = self.clock.is_some();
        self.pause();
        if !was_playing && self.time_of(self.snapshot.event + 1).is_none() {
            self.go(self.session_index, SessionPosition::Event(0))?;
        }
        self.clock = self.time_of(self.snapshot.event).filter(|_| !was_playing);
        Ok(())
    }

    fn time_of(&self, index: u64) -> Option<Time> {
        self.snapshot
            .window
            .iter()
            .find(|event| event.head.index == index)
            .map(|event| event.head.at.time)
    }

    fn play_on(&mut self, clock: Time, elapsed: Duration) -> io::Result<()> {
        let Some(next) = self.time_of(self.snapshot.event + 1) else {
            self.clock = None;
            return Ok(());
        };
        let clock = clock
            .plus(elapsed.mul_f64(self.speed) + next.since(clock).saturating_sub(LONGEST_IDLE));
        self.clock = Some(clock);
        if clock < next {
            return Ok(());
        }
        let reached = self
            .reader(self.session_index)
            .last_event(|at| at.time <= clock)?
            .map_or(0, |(event, _)| event);
        self.go(
            self.session_index,
            SessionPosition::Event(reached.max(self.snapshot.event + 1)),
        )
    }

    pub fn tick(&mut self, elapsed: Duration) -> io::Result<()> {
        let (failure, last_active, is_loading) = {
            let mut store = self.store.lock();
            (store.failure.take(), store.last_active, store.is_loading)
        };
        failure.map_or(Ok(()), Err)?;
        let (events, has_frame, has_ended) = self.with_session(|session| {
            (
                session.event_count,
                !session.frames.is_empty(),
                session.summary.is_some(),
            )
        });
        match (self.search.take(), self.clock) {
            (Some(search), _) => self.search_on(search),
            (_, Some(clock)) => self.play_on(clock, elapsed),
            // Following stays with a session while it lasts.
            _ if self.follows && has_ended && last_active != self.session_index => {
                self.go(last_active, SessionPosition::Event(u64::MAX))
            }
            _ if self.follows
                && events > 0
                && self.position != Some(SessionPosition::Event(events - 1)) =>
            {
                self.go(self.session_index, SessionPosition::Event(u64::MAX))
            }
            _ if self.position.is_none() && (has_frame || has_ended || !is_loading) => {
                self.refresh()
            }
            _ => Ok(()),
        }
    }
}
