//! The loop that reads the inputs.

use std::io;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::batch::{Batcher, Decoders};
use super::feed::NamedFeed;
use super::merge::{Merge, NextOfAll, Surroundings};
use super::options::ReadOptions;
use super::outcome::ReadOutcome;
use super::problem::Problem;
use crate::base::{Time, TimeSpan};
use crate::net::{PacketOrigin, Tracker};
use crate::session::SessionChoice;

/// A pipe whose packets are this recent is taken to be live, so that its silence means time
/// passing.
const RECENT: Duration = Duration::from_secs(5);
/// How many records pass between looks at the clock, the signals and the output.
const RECORDS_PER_ROUND: u32 = 64;
/// How often files are left early, if the chosen sessions have ended. A small one is read whole,
/// and so its other sessions are counted.
const ROUNDS_PER_STOP: u64 = 128;
const IDLE_INTERVAL: Duration = Duration::from_millis(40);
/// How long a live source is still read after the stop, for the packets that were waiting already.
const DRAIN: Duration = Duration::from_millis(500);
const FLUSH_INTERVAL: Duration = Duration::from_millis(200);

/// Reads and reassembles, and hands the streams to the decoders.
pub(super) fn read_all(
    merge: Merge,
    reading: ReadOptions,
    chosen: SessionChoice,
    decoders: &mut dyn Decoders,
) -> ReadOutcome {
    SourceReader::new(merge, reading, Batcher::new(decoders, chosen)).run()
}

/// Why a round of reading ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Round {
    Full,
    /// A live source has nothing more for now.
    Waiting,
    EndOfInput,
}

struct SourceReader<'a> {
    merge: Merge,
    reading: ReadOptions,
    tracker: Tracker,
    batcher: Batcher<'a>,
    span: Option<TimeSpan>,
    /// That of the latest packet, until it has been compared with the clock.
    unchecked_time: Option<Time>,
    /// Whether the packets' times keep up with the clock.
    is_real_time: bool,
    /// The first one.
    recording_error: Option<io::Error>,
    started: Instant,
    last_flush: Instant,
    last_idle: Instant,
    /// The latest moment at which no stop had been asked for.
    last_running: Instant,
}

impl<'a> SourceReader<'a> {
    fn new(merge: Merge, mut reading: ReadOptions, batcher: Batcher<'a>) -> SourceReader<'a> {
        let now = Instant::now();
        let mut keys = std::mem::take(&mut reading.keys);
        keys.may_grow = merge.is_live() && reading.key_file.is_some();
        SourceReader {
            tracker: Tracker::new(reading.net.clone(), keys),
            merge,
            reading,
            batcher,
            span: None,
            unchecked_time: None,
            is_real_time: false,
            recording_error: None,
            started: now,
            last_flush: now,
            last_idle: now,
            last_running: now,
        }
    }

    fn run(mut self) -> ReadOutcome {
        let mut rounds = 0;
        loop {
            rounds += 1;
            let round = self.read_round();
            if round == Round::EndOfInput {
                return self.finish(round);
            }
            if round == Round::Waiting && self.last_idle.elapsed() > IDLE_INTERVAL {
                self.idle();
            }
            if round == Round::Waiting || self.last_flush.elapsed() > FLUSH_INTERVAL {
                self.flush();
            }
            if self.should_stop(round)
                || self.has_read_all_chosen(rounds)
                || self.recording_error.is_some()
                || self.batcher.decoders.are_done()
            {
                return self.finish(round);
            }
        }
    }

    /// It goes by the input alone, so whether later damage is found does not depend on the threads.
    /// A recording goes on after the chosen sessions.
    fn has_read_all_chosen(&self, rounds: u64) -> bool {
        (self.merge.is_live() || rounds.is_multiple_of(ROUNDS_PER_STOP))
            && self.reading.recording.is_none()
            && (self.merge.is_live() || !self.reading.needs_span)
            && self.batcher.has_ended_all_chosen()
    }

    fn read_round(&mut self) -> Round {
        self.read_new_keys();
        for _ in 0..RECORDS_PER_ROUND {
            let mut surroundings = Surroundings {
                options: &self.reading,
                files: &mut self.tracker.files,
                keys: &mut self.tracker.keys,
                sink: &mut self.batcher,
            };
            let NamedFeed {
                feed,
                file,
                packet: id,
                clock,
                ..
            } = match self.merge.advance(&mut surroundings) {
                NextOfAll::Record(input) => input,
                NextOfAll::Waiting => return Round::Waiting,
                NextOfAll::End => return Round::EndOfInput,
            };
            let keys = &mut self.tracker.keys;
            feed.deliver_secrets(keys);
            let Some((packet, number_step)) = feed.packet() else {
                widen(&mut self.span, feed.time());
                feed.deliver_trace(*file, &self.reading.net, keys, &mut self.batcher);
                continue;
            };
            widen(&mut self.span, packet.time);
            id.number += number_step;
            let origin = PacketOrigin {
                id: *id,
                file: *file,
                merged_time: clock.merged(packet.time),
            };
            self.unchecked_time = Some(packet.time);
            let is_selected = self.tracker.packet(&packet, origin, &mut self.batcher);
            if let Some(recording) = &mut self.reading.recording
                && is_selected
                && let Err(error) = recording.write(&packet)
            {
                self.recording_error.get_or_insert(error);
            }
        }
        Round::Full
    }

    fn read_new_keys(&mut self) {
        if self.tracker.keys.may_grow
            && let Some(file) = &mut self.reading.key_file
        {
            file.read_new(&mut self.tracker.keys);
        }
    }

    /// Lets time pass for the connections and the sessions, if the source runs in real time.
    fn idle(&mut self) {
        self.last_idle = Instant::now();
        let now = Time::now();
        if let Some(time) = self.unchecked_time.take() {
            self.is_real_time = now.distance(time) < RECENT;
        }
        if self.is_real_time {
            self.tracker.idle(now, &mut self.batcher);
            self.batcher.idle(now);
        }
    }

    fn flush(&mut self) {
        if let Some(recording) = &mut self.reading.recording
            && let Err(error) = recording.flush()
        {
            self.recording_error.get_or_insert(error);
        }
        if self.merge.is_live() {
            self.batcher.send_and_flush();
        } else {
            self.batcher.send();
        }
        self.last_flush = Instant::now();
    }

    /// Whether a signal or the duration has ended the reading, and a live source is drained.
    fn should_stop(&mut self, round: Round) -> bool {
        let is_time_up = self
            .reading
            .duration
            .is_some_and(|duration| self.started.elapsed() >= duration);
        if !is_time_up && !self.reading.stop.load(Ordering::Relaxed) {
            self.last_running = Instant::now();
            return false;
        }
        !self.merge.is_live() || round == Round::Waiting || self.last_running.elapsed() > DRAIN
    }

    fn finish(mut self, last_round: Round) -> ReadOutcome {
        self.read_new_keys();
        let counts = self.tracker.finish(&mut self.batcher);
        let has_delayed_files = self.merge.has_delayed_files();
        let (mut problems, dropped) = self.merge.finish(&mut Surroundings {
            options: &self.reading,
            files: &mut self.tracker.files,
            keys: &mut self.tracker.keys,
            sink: &mut self.batcher,
        });
        if let Some(recording) = &mut self.reading.recording
            && let Err(error) = recording.flush()
        {
            self.recording_error.get_or_insert(error);
        }
        if let Some(error) = self.recording_error {
            problems.push(Problem {
                name: "the recording".into(),
                error: error.into(),
            });
        }
        self.batcher.send();
        ReadOutcome {
            counts,
            sessions: self.batcher.sessions,
            span: self.span,
            problems,
            dropped,
            has_delayed_files,
            key_log_trouble: self.tracker.keys.trouble,
            is_complete: last_round == Round::EndOfInput,
        }
    }
}

fn widen(span: &mut Option<TimeSpan>, time: Time) {
    span.get_or_insert(TimeSpan::at(time)).include(time);
}
