//! Several inputs as one, in time order. A file is open only while its stretch of time is being read.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::Problem;
use super::feed::{Feed, Named};
use crate::capture::{Error, Input, Step};
use crate::net::StreamSink;

struct Active {
    input: Named,
    /// Of the record that it has ready.
    nanos: Option<i64>,
}

#[derive(Default)]
pub struct Merge {
    active: Vec<Active>,
    /// Files not yet open, with the time of their first record. The earliest is last.
    later: Vec<(i64, PathBuf)>,
    progress: Arc<AtomicU64>,
    problems: Vec<Problem>,
    dropped: Option<u64>,
    is_live: bool,
}

fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// Also says whether it is a pipe.
fn open(path: &Path, progress: Arc<AtomicU64>) -> Result<(bool, Named), Problem> {
    let name = name_of(path);
    match Input::open(path, progress) {
        Ok(input) => Ok((
            input.is_pipe(),
            Named {
                name,
                feed: Feed::Unknown(Some(input)),
            },
        )),
        Err(error) => Err(Problem { name, error }),
    }
}

impl Merge {
    pub fn of_one(input: Named, is_live: bool) -> Merge {
        Merge {
            active: vec![Active { input, nanos: None }],
            is_live,
            ..Merge::default()
        }
    }

    /// Fails before anything is decoded if a file is missing or is no capture.
    pub fn of_files(paths: &[PathBuf], progress: Arc<AtomicU64>) -> Result<Merge, Problem> {
        let mut merge = Merge {
            progress,
            ..Merge::default()
        };
        for path in paths {
            let (is_pipe, mut input) = open(path, Arc::default())?;
            if is_pipe {
                merge.is_live = true;
                merge.active.push(Active { input, nanos: None });
                continue;
            }
            let first = input.advance();
            // Rotation leaves the newest file empty for a moment.
            let is_empty =
                paths.len() > 1 && path.metadata().is_ok_and(|metadata| metadata.len() == 0);
            match (first, &input.feed) {
                _ if is_empty => merge.problems.push(Problem {
                    name: input.name,
                    error: Error::CutShort { offset: 0 },
                }),
                (Err(error), Feed::Unknown(_)) => {
                    return Err(Problem {
                        name: input.name,
                        error,
                    });
                }
                (Ok(Step::Record), feed) => merge.later.push((feed.time().nanos, path.clone())),
                _ => merge.later.push((i64::MAX, path.clone())),
            }
        }
        merge.later.sort_by_key(|&(nanos, _)| nanos);
        merge.later.reverse();
        Ok(merge)
    }

    pub fn is_live(&self) -> bool {
        self.is_live
    }

    /// Finds the next record, and gives the feed that holds it.
    #[inline(always)]
    pub(super) fn advance(&mut self, sink: &mut dyn StreamSink) -> (Step, Option<&mut Feed>) {
        if let ([Active { input, nanos: None }], true) =
            (&mut self.active[..], self.later.is_empty())
        {
            match input.advance() {
                Ok(Step::End) => self.close(0, None, sink),
                Ok(step) => return (step, Some(&mut self.active[0].input.feed)),
                Err(error) => self.close(0, Some(error), sink),
            }
        }
        self.advance_several(sink)
    }

    fn advance_several(&mut self, sink: &mut dyn StreamSink) -> (Step, Option<&mut Feed>) {
        loop {
            while let Some(index) = self.active.iter().position(|active| active.nanos.is_none()) {
                let active = &mut self.active[index];
                match active.input.advance() {
                    Ok(Step::Record) => active.nanos = Some(active.input.feed.time().nanos),
                    Ok(Step::Waiting) => return (Step::Waiting, None),
                    ending => self.close(index, ending.err(), sink),
                }
            }
            let earliest = self
                .active
                .iter()
                .enumerate()
                .map(|(index, active)| (active.nanos, index))
                .min();
            let Some((_, path)) = self
                .later
                .pop_if(|&mut (first, _)| earliest.is_none_or(|(nanos, _)| Some(first) < nanos))
            else {
                let Some((_, index)) = earliest else {
                    return (Step::End, None);
                };
                self.active[index].nanos = None;
                return (Step::Record, Some(&mut self.active[index].input.feed));
            };
            match open(&path, self.progress.clone()) {
                Ok((_, input)) => self.active.push(Active { input, nanos: None }),
                Err(problem) => self.problems.push(problem),
            }
        }
    }

    fn close(&mut self, index: usize, error: Option<Error>, sink: &mut dyn StreamSink) {
        let Named { name, mut feed } = self.active.remove(index).input;
        self.dropped = feed.finish(sink);
        self.problems
            .extend(error.map(|error| Problem { name, error }));
    }

    pub(super) fn finish(mut self, sink: &mut dyn StreamSink) -> (Vec<Problem>, Option<u64>) {
        while !self.active.is_empty() {
            self.close(0, None, sink);
        }
        (self.problems, self.dropped)
    }
}
