//! When a line can be decided on, and what becomes of it if that cannot be waited for.

use std::collections::VecDeque;

use super::echo_mode::EchoMode;
use super::keys::TypedKey;
use super::line::{Follows, Line, LineEnding, LineFacts, Suspicion};
use super::overhearing;
use super::prompt::PromptKind;
use super::queue::LineQueue;
use super::verdict::{Circumstances, LineJudge, LineVerdict};
use super::watcher::LineWatcher;
use crate::base::limits;

/// So that a flood of empty lines is not searched at every event.
const SEARCHED_LINES: usize = 64;

/// Why lines must be decided now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deadline {
    /// The event with this index cannot be held any longer. More may follow.
    Event(u64),
    /// No more lines follow.
    End,
}

impl Deadline {
    pub fn covers(self, event: u64) -> bool {
        match self {
            Deadline::Event(last) => event <= last,
            Deadline::End => true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct JudgedLine {
    /// It is still open if a deadline could not wait for its end. It then comes again.
    pub line: Line,
    pub verdict: LineVerdict,
    /// This many of its keys have been handed on before.
    pub released: usize,
}

/// How much can be learned from the server's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ServerSide {
    /// It has printed nothing yet.
    Silent,
    Readable,
    /// It is for a terminal that is not emulated, so only a plain echo can be told.
    Foreign,
    /// It is encrypted, compressed beyond reading, or missing.
    Unreadable,
}

/// Takes lines off the front of the watcher's queue, and has each judged.
#[derive(Clone)]
pub struct Decider {
    pub judged: VecDeque<JudgedLine>,
    pub judge: LineJudge,
    pub server: ServerSide,
    /// The index of the latest event of output.
    pub latest_output: u64,

    /// Whether a line has been known by its echo alone.
    has_overheard: bool,
    /// This many keys of the first line were decided on at a deadline.
    released: usize,
    /// No fewer than there are in the queue.
    waiting_keys: usize,
}

impl Decider {
    pub fn new(is_from_start: bool) -> Decider {
        Decider {
            judged: VecDeque::new(),
            judge: LineJudge::new(is_from_start),
            server: ServerSide::Silent,
            latest_output: 0,

            has_overheard: false,
            released: 0,
            waiting_keys: 0,
        }
    }

    /// The index of the first event that may yet turn out to hold a secret.
    pub fn undecided_from(&self, queue: &LineQueue) -> Option<u64> {
        let mut released = self.released;
        queue.lines.iter().enumerate().find_map(|(index, line)| {
            if index == SEARCHED_LINES {
                return Some(line.input.first_event);
            }
            let mut first = std::mem::take(&mut released);
            if line.prompt_kind().takes_single_keys() && line.suspicion == Suspicion::None {
                first = first.max(line.keys.first_unseen().unwrap_or(line.keys.answered()));
            }
            line.keys.all().get(first).map(|key| key.origin.event)
        })
    }

    /// Hands on the lines of which all is known.
    pub fn conclude(&mut self, watcher: &mut LineWatcher) {
        while self.is_first_decided(&watcher.queue) {
            self.hand_on_first(Deadline::End, watcher);
        }
    }

    fn is_first_decided(&self, queue: &LineQueue) -> bool {
        let has_ended = |line: &&Line| !matches!(line.ending, None | Some(LineEnding::Pasted));
        let Some(line) = queue.lines.front().filter(has_ended) else {
            return false;
        };
        if self.server == ServerSide::Unreadable {
            // Only the second line tells whether the first was a name.
            let has_second = queue.lines.get(1).filter(has_ended).is_some();
            return queue.first_follows != Follows::Start || has_second || line.keys.is_empty();
        }
        let is_past = line.is(LineFacts::LEFT) || queue.confirmed > 1;
        let may_be_cleared = match line.suspicion {
            Suspicion::None => self.judge.expects_echo(line),
            Suspicion::Slight | Suspicion::Doubt => line.echo_mode != EchoMode::Local,
            Suspicion::Strong | Suspicion::Password => false,
        };
        // A server that has asked for the next line is done with this one.
        let is_followed = queue.confirmed > 1
            && queue.lines[1].is(LineFacts::PROMPTED)
            && !line.prompt_kind().is_mute();
        let awaits_echo = line.keys.awaits_echo() && may_be_cleared && !is_followed;
        queue.confirmed > 0 && (line.is(LineFacts::OVERTAKEN) || (is_past && !awaits_echo))
    }

    /// Past the limits, it decides on the older half of the lines.
    pub fn note_key(&mut self, watcher: &mut LineWatcher) {
        self.waiting_keys += 1;
        if self.is_over(1, &watcher.queue) {
            let lines = watcher.queue.lines.iter();
            self.waiting_keys = lines.map(|line| line.keys.len() + 1).sum();
            watcher.queue.has_overflowed |= self.is_over(1, &watcher.queue);
            while self.is_over(2, &watcher.queue) {
                self.hand_on_first(Deadline::Event(watcher.queue.event), watcher);
            }
        }
    }

    fn is_over(&self, divisor: usize, queue: &LineQueue) -> bool {
        queue.lines.len() > limits::WAITING_LINES / divisor
            || self.waiting_keys > limits::WAITING_KEYS / divisor
    }

    /// Decides on the safe side whatever the deadline is for.
    pub fn settle(&mut self, deadline: Deadline, watcher: &mut LineWatcher) {
        if self.server == ServerSide::Silent {
            self.server = ServerSide::Unreadable;
        }
        while let Some(first) = watcher.queue.lines.front()
            && self.is_due(deadline, &watcher.queue)
        {
            if first.is_open() {
                self.release_open_line(deadline, watcher);
            } else {
                self.hand_on_first(deadline, watcher);
            }
        }
        self.conclude(watcher);
    }

    pub fn is_due(&self, deadline: Deadline, queue: &LineQueue) -> bool {
        match deadline {
            Deadline::Event(event) => self.undecided_from(queue).is_some_and(|from| from <= event),
            Deadline::End => !queue.lines.is_empty(),
        }
    }

    fn surroundings(&self, deadline: Deadline, queue: &LineQueue) -> Circumstances {
        let is_readable = self.server != ServerSide::Unreadable;
        Circumstances {
            follows: queue.first_follows,
            next: queue.lines.get(1).map(|next| next.reading),
            is_answered: is_readable && self.latest_output > queue.lines[0].input.last_event,
            is_hurried: deadline != Deadline::End,
        }
    }

    /// Decides on the keys so far of the only line, which is still being typed.
    fn release_open_line(&mut self, deadline: Deadline, watcher: &mut LineWatcher) {
        let around = self.surroundings(deadline, &watcher.queue);
        let line = &mut watcher.queue.lines[0];
        let awaited = line.keys.all().get(line.keys.answered());
        let may_wait = awaited.is_some_and(|key| !deadline.covers(key.origin.event));
        let end = if may_wait {
            line.keys.answered()
        } else {
            line.keys.len()
        };
        let verdict = self.judge.verdict(line, end, around);
        line.keep_drawing(&watcher.printed);
        self.judged.push_back(JudgedLine {
            line: line.clone(),
            verdict,
            released: std::mem::replace(&mut self.released, end),
        });
    }

    fn hand_on_first(&mut self, deadline: Deadline, watcher: &mut LineWatcher) {
        let queue = &mut watcher.queue;
        let around = self.surroundings(deadline, queue);
        let mut line = queue.pop().expect("there is a first line");
        self.waiting_keys = self.waiting_keys.saturating_sub(line.keys.len() + 1);
        if watcher.overheard.is_some() {
            if !overhearing::is_plausible(&line, self.has_overheard) {
                return;
            }
            self.has_overheard = true;
        }
        if line.ending == Some(LineEnding::Pasted) {
            line.ending = Some(LineEnding::Entered);
            line.facts |= LineFacts::INCOMPLETE;
        }
        if self.server == ServerSide::Unreadable {
            line.echo_mode = EchoMode::Unheard;
        } else if line.prompt_kind() == PromptKind::None && line.echo_mode == EchoMode::Unheard {
            line.echo_mode = queue.echo_mode;
        }
        if !line.is(LineFacts::LEFT) {
            line.keep_drawing(&watcher.printed);
        }
        let end = line.keys.len();
        let verdict = self.judge.verdict(&mut line, end, around);
        queue.first_follows = self.judge.learn(&line, &verdict, around);
        watcher.finder.prompts.is_before_login = self.judge.is_before_login;
        watcher.history.add(line.taken_text());
        self.judged.push_back(JudgedLine {
            line,
            verdict,
            released: std::mem::take(&mut self.released),
        });
    }

    /// Of the keys in the queue, and of the room for judged lines.
    pub fn footprint(&self) -> usize {
        self.waiting_keys * size_of::<TypedKey>() + self.judged.capacity() * size_of::<JudgedLine>()
    }
}
