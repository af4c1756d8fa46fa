//! The report of `screens`: the chosen frames, as text or JSON.

use foldhash::HashMap;

use super::out::Out;
use super::report::Report;
use super::selection::Selection;
use super::{diff, frame};
use crate::base::counted;
use crate::event::SessionStart;
use crate::screen::{Frame, Picture};
use crate::sink::{Frames, Needs, Sink, Summary};

#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub is_json: bool,
    pub shows_fields: bool,
    pub shows_changes: bool,
}

/// A frame that may turn out to be the last that is admitted in its session.
struct Candidate {
    frame: Frame,
    /// The picture before it, if changes are shown.
    before: Option<Picture>,
}

pub struct Screens {
    out: Out,
    selection: Selection,
    layout: Layout,
    /// Each open session's latest picture, if changes are shown.
    previous: HashMap<u64, Picture>,
    candidates: HashMap<u64, Candidate>,
    frames_written: u64,
    /// In any one session, chosen or not.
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
            frames_written: 0,
            most_frames: 0,
        }
    }

    /// Keeps the frame's picture, and returns the one before it.
    fn replace_previous(&mut self, frame: &Frame) -> Picture {
        let before = self.previous.insert(frame.session, frame.picture.clone());
        before.unwrap_or_else(|| Picture::blank(frame.picture.size))
    }

    fn write(&mut self, frame: &Frame, before: Option<&Picture>) {
        if self.layout.is_json {
            frame::put_json(&mut self.out.buffer, frame, before);
        } else {
            self.write_text(frame, before);
        }
        self.frames_written += 1;
        self.out.send_if_full();
    }

    fn write_text(&mut self, frame: &Frame, before: Option<&Picture>) {
        let out = &mut self.out.buffer;
        let has_color = self.out.has_color;
        if self.frames_written > 0 {
            out.push(b'\n');
        }
        frame::put_title(out, frame, has_color);
        match before {
            Some(before) => diff::put_changes(out, before, &frame.picture, has_color),
            None => frame::put_screen(out, &frame.picture, has_color),
        }
        frame::put_messages(out, frame, has_color);
        if self.layout.shows_fields {
            frame::put_field_table(out, &frame.picture);
        }
    }
}

impl Sink for Screens {
    fn needs(&self) -> Needs {
        let frames = if self.selection.only_last && !self.layout.shows_changes {
            self.selection.frames_to_find_last()
        } else {
            Frames::All
        };
        Needs {
            frames,
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        self.selection.begin(start);
    }

    fn frame(&mut self, frame: &Frame) {
        // Changes are counted from the frame before, also if that one is not chosen.
        let before = if self.layout.shows_changes {
            Some(self.replace_previous(frame))
        } else {
            None
        };
        if !self.selection.admits(frame) {
            return;
        }
        if self.selection.picks_last() {
            let candidate = Candidate {
                frame: frame.clone(),
                before,
            };
            self.candidates.insert(frame.session, candidate);
        } else {
            self.write(frame, before.as_ref());
        }
    }

    fn end(&mut self, summary: &Summary) {
        let session = summary.start.session;
        self.most_frames = self.most_frames.max(summary.frames);
        self.previous.remove(&session);
        if let Some(last) = self.candidates.remove(&session) {
            self.write(&last.frame, last.before.as_ref());
        }
    }
}

impl Report for Screens {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        if self.frames_written > 0 {
            return None;
        }
        if self.most_frames == 0 {
            return Some("nothing was drawn on any screen".into());
        }
        let most = counted(self.most_frames, "frame");
        Some(format!("no frame matches; the longest session has {most}"))
    }
}
