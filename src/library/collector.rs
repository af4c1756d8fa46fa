//! Makes items of what the sessions hand on.

use std::ops::ControlFlow;
use std::path::PathBuf;

use super::event::Event;
use super::finding::Finding;
use super::form::Form;
use super::item::{Item, Kind};
use super::line::{TranscriptLine, TypedLine};
use super::screen::Screen;
use super::session::Session;
use crate::output::transcript::line_for;
use crate::output::warnings::SessionWarnings;
use crate::sink::{Decoded, Frames, Needs, Secrets, Sink, Steps};

pub struct Collector<'a> {
    kinds: &'a [Kind],
    reveal: bool,
    files: Vec<PathBuf>,
    each: &'a mut dyn FnMut(Item) -> ControlFlow<()>,
    is_stopped: bool,
    limit: SessionWarnings,
    warnings: Vec<String>,
}

impl<'a> Collector<'a> {
    pub fn new(
        kinds: &'a [Kind],
        reveal: bool,
        files: Vec<PathBuf>,
        each: &'a mut dyn FnMut(Item) -> ControlFlow<()>,
    ) -> Collector<'a> {
        Collector {
            kinds,
            reveal,
            files,
            each,
            is_stopped: false,
            limit: SessionWarnings::default(),
            warnings: Vec::new(),
        }
    }

    pub fn into_warnings(mut self) -> Vec<String> {
        self.warnings.extend(self.limit.on_the_rest());
        self.warnings
    }

    fn wants(&self, kind: Kind) -> bool {
        !self.is_stopped && self.kinds.contains(&kind)
    }

    fn give(&mut self, item: Item) {
        self.is_stopped = (self.each)(item).is_break();
    }

    /// `None` unless its kind is wanted.
    fn item_of(&self, decoded: Decoded<'_>) -> Option<Item> {
        let wants = |kind| self.kinds.contains(&kind);
        Some(match decoded {
            Decoded::Event(event) if wants(Kind::Events) => Item::Event(Event::of(event)),
            Decoded::Record(record) if wants(Kind::Events) => Item::Event(Event::of_record(record)),
            Decoded::Finding(finding) if wants(Kind::Findings) => {
                Item::Finding(Finding::of(finding))
            }
            Decoded::Frame(frame) if wants(Kind::Screens) => Item::Screen(Screen::of(frame)),
            Decoded::Step(step) if wants(Kind::Forms) => Item::Form(Form::of(step)?),
            Decoded::Entered(line) if wants(Kind::Typed) => Item::Typed(TypedLine::of(line)),
            Decoded::End(summary) if wants(Kind::Sessions) => {
                Item::Session(Session::of(summary, &self.files))
            }
            _ => return None,
        })
    }

    fn warning_on(&mut self, decoded: Decoded<'_>) -> Option<String> {
        match decoded {
            Decoded::Finding(finding) if !self.is_stopped && !self.wants(Kind::Findings) => {
                self.limit.on_finding(finding)
            }

            _ => None,
        }
    }
}

impl Sink for Collector<'_> {
    fn needs(&self) -> Needs {
        let has = |kind| self.kinds.contains(&kind);
        let masks_events = has(Kind::Events) && !self.reveal;
        Needs {
            events: has(Kind::Events) || has(Kind::Transcript),
            findings: has(Kind::Findings) || has(Kind::Sessions),
            frames: if has(Kind::Screens) {
                Frames::All
            } else {
                Frames::None
            },
            steps: if has(Kind::Forms) || has(Kind::Transcript) {
                Steps::Entered
            } else {
                Steps::None
            },
            transcript: has(Kind::Transcript),
            entered: has(Kind::Typed),
            logins: false,
            visits: false,
            secrets: Secrets::masked_if(masks_events),
            summary: has(Kind::Sessions),
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        let warning = self.warning_on(decoded);
        self.warnings.extend(warning);
        if !self.is_stopped
            && let Some(item) = self.item_of(decoded)
        {
            self.give(item);
        }
        if self.wants(Kind::Transcript)
            && let Some(line) = line_for(decoded)
        {
            self.give(Item::Transcript(TranscriptLine {
                session: line.session,
                time: line.time.to_system_time(),
                text: line.text.into(),
            }));
        }
    }

    fn is_done(&mut self) -> bool {
        self.is_stopped
    }
}
