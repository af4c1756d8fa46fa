//! The report of `screens`: the chosen frames, as text or JSON.

use foldhash::HashMap;

use super::moment::GivenTime;
use super::out::Out;
use super::report::Report;
use super::selection::Selection;
use super::{diff, frame};
use crate::base::counted;
use crate::screen::{Frame, Picture};
use crate::sink::{Decoded, Frames, Needs, PrintedText, Printer, Sink, Summary};

#[derive(Clone, Copy, Default)]
pub struct ScreensLayout {
    pub is_json: bool,
    pub shows_fields: bool,
    pub shows_changes: bool,
}

pub struct Screens {
    out: Out,
    selection: Selection,
    layout: ScreensLayout,
    /// In any one session, chosen or not.
    most_frames: u64,
}

impl Screens {
    pub fn new(out: Out, selection: Selection, layout: ScreensLayout) -> Screens {
        Screens {
            out,
            selection,
            layout,
            most_frames: 0,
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

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(FramePrinter {
            selection: self.selection.clone(),
            layout: self.layout,
            has_color: self.out.has_color,
            previous: HashMap::default(),
            candidates: HashMap::default(),
        }))
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        self.out.put_separated(texts);
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::End(summary) = decoded {
            self.most_frames = self.most_frames.max(summary.frames);
        }
    }
}

impl Report for Screens {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        self.selection.moments()
    }

    fn conclude(&mut self) -> Option<String> {
        if !self.out.is_unused() {
            return None;
        }
        if self.most_frames == 0 {
            return Some("nothing was drawn on any screen".into());
        }
        let most = counted(self.most_frames, "frame");
        Some(format!("no frame matches; the longest session has {most}"))
    }
}

/// A frame that may turn out to be the last that is admitted in its session.
struct LastCandidate {
    frame: Frame,
    /// The picture before it, if changes are shown.
    before: Option<Picture>,
}

struct FramePrinter {
    selection: Selection,
    layout: ScreensLayout,
    has_color: bool,
    /// Each open session's latest picture, if changes are shown.
    previous: HashMap<u64, Picture>,
    candidates: HashMap<u64, LastCandidate>,
}

impl FramePrinter {
    /// Keeps the frame's picture, and returns the one before it.
    fn replace_previous(&mut self, frame: &Frame) -> Picture {
        let before = self.previous.insert(frame.session, frame.picture.clone());
        before.unwrap_or_else(|| Picture::blank(frame.picture.size))
    }

    fn put(&self, out: &mut Vec<u8>, frame: &Frame, before: Option<&Picture>) {
        if self.layout.is_json {
            frame::put_json(out, frame, before);
            return;
        }
        let has_color = self.has_color;
        out.push(b'\n');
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

    fn put_frame(&mut self, out: &mut Vec<u8>, frame: &Frame) {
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
            let candidate = LastCandidate {
                frame: frame.clone(),
                before,
            };
            self.candidates.insert(frame.session, candidate);
        } else {
            self.put(out, frame, before.as_ref());
        }
    }

    fn put_end(&mut self, out: &mut Vec<u8>, summary: &Summary) {
        let session = summary.start.session;
        self.previous.remove(&session);
        if let Some(last) = self.candidates.remove(&session) {
            self.put(out, &last.frame, last.before.as_ref());
        }
    }
}

impl Printer for FramePrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Begin(time) => self.selection.begin(time),
            Decoded::Frame(frame) => self.put_frame(out, frame),
            Decoded::End(summary) => self.put_end(out, summary),
            _ => {}
        }
    }
}
