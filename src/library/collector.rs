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
use crate::base::Time;
use crate::output::transcript::{form_text, gap_text};
use crate::output::warnings::SessionWarnings;
use crate::record::Record;
use crate::screen::{self, EnteredLine, Frame};
use crate::sink::{self, Frames, Needs, Secrets, Sink, Summary};
use crate::{check, event};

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

    fn give_line(&mut self, session: u64, time: Time, text: String) {
        let time = time.to_system_time();
        self.give(Item::Transcript(TranscriptLine {
            session,
            time,
            text,
        }));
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
            forms: has(Kind::Forms) || has(Kind::Transcript),
            transcript: has(Kind::Transcript),
            entered: has(Kind::Typed),
            secrets: if masks_events {
                Secrets::Mask
            } else {
                Secrets::Ignore
            },
            summary: has(Kind::Sessions),
        }
    }

    fn event(&mut self, event: &event::Event<'_>) {
        if self.wants(Kind::Events) {
            self.give(Item::Event(Event::of(event)));
        }
        if self.wants(Kind::Transcript)
            && let Some(text) = gap_text(event)
        {
            self.give_line(event.head.session, event.head.at.time, text);
        }
    }

    fn record(&mut self, record: &Record) {
        if self.wants(Kind::Events) {
            self.give(Item::Event(Event::of_record(record)));
        }
    }

    fn finding(&mut self, finding: &check::Finding) {
        if self.wants(Kind::Findings) {
            self.give(Item::Finding(Finding::of(finding)));
        } else if !self.is_stopped {
            self.warnings.extend(self.limit.on_finding(finding));
        }
    }

    fn frame(&mut self, frame: &Frame) {
        if self.wants(Kind::Screens) {
            self.give(Item::Screen(Screen::of(frame)));
        }
    }

    fn form(&mut self, form: &screen::Form) {
        if self.wants(Kind::Forms) {
            self.give(Item::Form(Form::of(form)));
        }
        if self.wants(Kind::Transcript) {
            self.give_line(form.session, form.at.time, form_text(form));
        }
    }

    fn entered(&mut self, line: &EnteredLine) {
        if self.wants(Kind::Typed) {
            self.give(Item::Typed(TypedLine::of(line)));
        }
    }

    fn line(&mut self, line: sink::TranscriptLine<'_>) {
        if self.wants(Kind::Transcript) {
            self.give_line(line.session, line.time, line.text.into());
        }
    }

    fn end(&mut self, summary: &Summary) {
        self.warnings
            .extend(self.limit.on_end(summary, self.needs()));
        if self.wants(Kind::Sessions) {
            self.give(Item::Session(Session::of(summary, &self.files)));
        }
    }

    fn is_done(&mut self) -> bool {
        self.is_stopped
    }
}
