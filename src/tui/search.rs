//! Searches the frames of all sessions for a text, a little at a time so that keys are still read.

use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::position::StepDirection;
use super::reader::SessionReader;
use super::store::SharedStore;

/// How many frames are searched between two readings of the time.
const BATCH_FRAMES: u64 = 500;
/// After this long, no further batch is begun until the keys have been read.
const TIME_SLICE: Duration = Duration::from_millis(30);

pub struct FrameSearch {
    pub direction: StepDirection,
    pub session_index: usize,
    /// The search goes on from the frame next to the one with this number.
    pub last_searched: u64,
    /// How many more to enter. The last is the first again, for its frames behind the start.
    pub sessions_left: usize,
}

pub enum SearchProgress {
    /// In the session that the search has reached.
    Found {
        frame: u64,
    },
    NotFound,
    Unfinished,
}

impl FrameSearch {
    /// Searches for one slice of time.
    pub fn advance(
        &mut self,
        store: &SharedStore,
        reveal: bool,
        text: &str,
    ) -> io::Result<SearchProgress> {
        let started = Instant::now();
        while started.elapsed() < TIME_SLICE {
            let frame_count = store.lock().sessions[self.session_index].frame_count();
            let batch = self.next_batch(frame_count);
            if batch.is_empty() {
                if self.sessions_left == 0 {
                    return Ok(SearchProgress::NotFound);
                }
                self.enter_next_session(store.lock().sessions.len());
                continue;
            }
            let reader = SessionReader {
                store,
                session_index: self.session_index,
                reveal,
            };
            let matches = reader.search(batch.clone(), text)?;
            let nearest = match self.direction {
                StepDirection::Forward => matches.first(),
                StepDirection::Backward => matches.last(),
            };
            if let Some(&frame) = nearest {
                return Ok(SearchProgress::Found { frame });
            }
            self.last_searched = match self.direction {
                StepDirection::Forward => batch.end - 1,
                StepDirection::Backward => batch.start,
            };
        }
        Ok(SearchProgress::Unfinished)
    }

    /// The numbers of the frames to search next. Empty when the session has no more.
    fn next_batch(&self, frame_count: u64) -> Range<u64> {
        let end = frame_count + 1;
        let last_searched = self.last_searched.min(end);
        match self.direction {
            StepDirection::Forward => {
                let first = last_searched + 1;
                first..end.min(first + BATCH_FRAMES)
            }
            StepDirection::Backward => {
                let first = last_searched.saturating_sub(BATCH_FRAMES).max(1);
                first..last_searched
            }
        }
    }

    /// The first session follows the last.
    fn enter_next_session(&mut self, session_count: usize) {
        self.sessions_left -= 1;
        match self.direction {
            StepDirection::Forward => {
                self.session_index = (self.session_index + 1) % session_count;
                self.last_searched = 0;
            }
            StepDirection::Backward => {
                self.session_index = (self.session_index + session_count - 1) % session_count;
                self.last_searched = u64::MAX;
            }
        }
    }
}
