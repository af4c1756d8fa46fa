//! What happens as time passes: playing, following a live source, and going on with a search.

use std::io;
use std::time::Duration;

use super::app::{App, Playback};
use super::position::SessionPosition;
use crate::base::Time;

/// Longer silences are cut short in playing.
const LONGEST_IDLE: Duration = Duration::from_secs(3);
const IDLE_SESSION: Duration = Duration::from_secs(10);
const MIN_SPEED: f64 = 1.0 / 64.0;
const MAX_SPEED: f64 = 1024.0;
/// The time between ticks while playing, or waiting for something to show.
const FAST_TICK: Duration = Duration::from_millis(20);
const SLOW_TICK: Duration = Duration::from_millis(100);

impl App {
    /// How long the loop may wait for a key before the next tick.
    pub fn input_timeout(&self) -> Duration {
        if self.search.is_some() {
            Duration::ZERO
        } else if matches!(self.playback, Playback::Playing { .. }) || self.position.is_none() {
            FAST_TICK
        } else {
            SLOW_TICK
        }
    }

    /// `elapsed` is the time since the last tick.
    pub fn tick(&mut self, elapsed: Duration) -> io::Result<()> {
        if let Some(failure) = self.store.lock().failure.take() {
            return Err(failure);
        }
        if let Some(search) = self.search.take() {
            return self.continue_search(search);
        }
        match self.playback {
            Playback::Paused => self.show_first_frame_when_ready(),
            Playback::Playing { clock } => self.continue_playing(clock, elapsed),
            Playback::Following => self.continue_following(),
        }
    }

    /// At the session's end, playing starts from the beginning.
    pub fn toggle_playing(&mut self) -> io::Result<()> {
        let was_playing = matches!(self.playback, Playback::Playing { .. });
        self.pause();
        if was_playing {
            return Ok(());
        }
        if self.snapshot.next_event().is_none() {
            self.go_to(SessionPosition::FIRST_EVENT)?;
        }
        if let Some(event) = self.snapshot.current_event() {
            let clock = event.head.at.time;
            self.playback = Playback::Playing { clock };
        }
        Ok(())
    }

    pub fn toggle_following(&mut self) {
        self.playback = match self.playback {
            Playback::Following => Playback::Paused,
            Playback::Paused | Playback::Playing { .. } => Playback::Following,
        };
    }

    pub fn play_faster(&mut self) {
        self.speed = (self.speed * 2.0).min(MAX_SPEED);
    }

    pub fn play_slower(&mut self) {
        self.speed = (self.speed / 2.0).max(MIN_SPEED);
    }

    fn continue_playing(&mut self, clock: Time, elapsed: Duration) -> io::Result<()> {
        let Some(next) = self.snapshot.next_event().map(|event| event.head) else {
            self.playback = Playback::Paused;
            return Ok(());
        };
        let skipped = next.at.time.since(clock).saturating_sub(LONGEST_IDLE);
        let clock = clock.plus(elapsed.mul_f64(self.speed) + skipped);
        self.playback = Playback::Playing { clock };
        if clock < next.at.time {
            return Ok(());
        }
        let reader = self.reader(self.session_index);
        let index = match reader.last_event(|at| at.time <= clock)? {
            Some(reached) => reached.index.max(next.index),
            None => next.index,
        };
        self.go_to(SessionPosition::Event(index))
    }

    /// Another session that has been active since the present one was, while the source is followed.
    pub fn active_session(&self) -> Option<usize> {
        let last_active = self.store.lock().last_active;
        let is_following = matches!(self.playback, Playback::Following);
        (is_following && last_active != self.session_index).then_some(last_active)
    }

    pub fn follow_active_session(&mut self) -> io::Result<()> {
        self.playback = Playback::Following;
        let last_active = self.store.lock().last_active;
        self.go_to_session(last_active, SessionPosition::LAST_EVENT)
    }

    /// Whether the other session began long after the present one's last event.
    fn is_superseded_by(&self, other: usize) -> bool {
        let latest = self.with_session(|session| session.latest.time);
        self.store.lock().sessions[other]
            .start
            .at
            .time
            .since(latest)
            >= IDLE_SESSION
    }

    /// Stays with a session while it lasts, unless it is idle and a new one begins.
    fn continue_following(&mut self) -> io::Result<()> {
        let has_ended = self.with_session(|session| session.summary.is_some());
        if self
            .active_session()
            .is_some_and(|other| has_ended || self.is_superseded_by(other))
        {
            return self.follow_active_session();
        }
        let last_event = self.with_session(|session| session.event_count.checked_sub(1));
        if let Some(index) = last_event
            && self.position != Some(SessionPosition::Event(index))
        {
            return self.go_to(SessionPosition::LAST_EVENT);
        }
        self.show_first_frame_when_ready()
    }

    /// While nothing is shown, waits until the session has a frame or can get none.
    fn show_first_frame_when_ready(&mut self) -> io::Result<()> {
        if self.position.is_some() {
            return Ok(());
        }
        let is_loading = self.store.lock().is_loading;
        let has_frame = self.with_session(|session| !session.frames.is_empty());
        let has_ended = self.with_session(|session| session.summary.is_some());
        if has_frame || has_ended || !is_loading {
            self.go_to(SessionPosition::FIRST_FRAME)?;
        }
        Ok(())
    }
}
