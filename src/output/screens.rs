//! The frames that the user has chosen.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::{Moment, Out, Report, diff, frame};
use crate::base::{Time, counted};
use crate::event::SessionStart;
use crate::screen::Frame;
use crate::screen::{Picture, Search};
use crate::sink::{Frames, Needs, Sink, Summary};

/// Each choice applies within a session.
#[derive(Clone, Default)]
pub struct Selection {
    pub numbers: Option<RangeInclusive<u64>>,
    pub only_last: bool,
    pub at: Option<Moment>,
    pub text: Option<Search>,
    start: Option<Time>,
}

impl Selection {
    pub fn new(
        numbers: Option<RangeInclusive<u64>>,
        only_last: bool,
        at: Option<Moment>,
        text: Option<String>,
    ) -> Selection {
        Selection {
            numbers,
            only_last,
            at,
            text: text.as_deref().map(Search::new),
            start: None,
        }
    }

    pub fn begin(&mut self, start: &SessionStart) {
        self.start.get_or_insert(start.at.time);
    }

    /// Whether only the last of the frames that it admits is wanted.
    pub fn picks_last(&self) -> bool {
        self.only_last || self.at.is_some()
    }

    pub fn is_narrowed(&self) -> bool {
        self.numbers.is_some() || self.at.is_some() || self.text.is_some()
    }

    pub fn admits(&self, frame: &Frame) -> bool {
        self.numbers
            .as_ref()
            .is_none_or(|numbers| numbers.contains(&frame.number))
            && self
                .at
                .is_none_or(|at| frame.at.time <= at.resolve(self.start.unwrap_or_default()))
            && self.text.as_ref().is_none_or(|text| text.is_in(frame))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub is_json: bool,
    pub shows_fields: bool,
    pub shows_changes: bool,
}

pub struct Screens {
    out: Out,
    selection: Selection,
    layout: Layout,
    /// For each session, the frame before, and the frame that may turn out to be the last with the one before it.
    previous: HashMap<u64, Picture>,
    candidates: HashMap<u64, (Frame, Option<Picture>)>,
    written: u64,
    most_frames: u64,
}

impl Screens {
    pub fn new(out: Out, selection: Selection, layout: Layout) -> Screens {
        Screens {
            out,
            selection,
            layout,
            previous: HashMap::default(),
            candidates: HashMap::default(),
            written: 0,
            most_frames: 0,
        }
    }

    fn write(&mut self, frame: &Frame, before: Option<&Picture>) {
        let (out, has_color) = (&mut self.out.buffer, self.out.has_color);
        self.written += 1;
        if self.layout.is_json {
            frame::put_json(out, frame, before);
            return self.out.send_if_full();
        }
        out.extend((self.written > 1).then_some(b'\n'));
        frame::put_title(out, frame, has_color);
        match before {
            Some(before) => diff::put_changes(out, before, &frame.picture, has_color),
            None => frame::put_screen(out, &frame.picture, has_color),
        }
        frame::put_messages(out, &frame.messages, has_color);
        if self.layout.shows_fields {
            frame::put_field_table(out, &frame.picture);
        }
        self.out.send_if_full();
    }
}

impl Sink for Screens {
    fn needs(&self) -> Needs {
        let needs_one =
            self.selection.only_last && !self.selection.is_narrowed() && !self.layout.shows_changes;
        Needs {
            frames: if needs_one { Frames::Last } else { Frames::All },
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        self.selection.begin(start);
    }

    fn frame(&mut self, frame: &Frame) {
        let before = self
            .layout
            .shows_changes
            .then(|| self.previous.insert(frame.session, frame.picture.clone()));
        let before =
            before.map(|before| before.unwrap_or_else(|| Picture::blank(frame.picture.size)));
        match (self.selection.admits(frame), self.selection.picks_last()) {
            (true, true) => {
                _ = self
                    .candidates
                    .insert(frame.session, (frame.clone(), before))
            }
            (true, false) => self.write(frame, before.as_ref()),
            (false, _) => {}
        }
    }

    fn end(&mut self, summary: &Summary) {
        self.most_frames = self.most_frames.max(summary.frames);
        self.previous.remove(&summary.start.session);
        if let Some((frame, before)) = self.candidates.remove(&summary.start.session) {
            self.write(&frame, before.as_ref());
        }
    }
}

impl Report for Screens {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        (self.written == 0).then(|| match self.most_frames {
            0 => "nothing was drawn on any screen".into(),
            most => format!(
                "no frame matches; the longest session has {}",
                counted(most, "frame")
            ),
        })
    }
}
