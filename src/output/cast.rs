//! asciicast v2. It is drawn from our screens, so DET plays too, and none of the capture's own escapes gets through.

use super::ansi::{RESET, put_style};
use super::{Out, Report};
use crate::base::encoding::printable;
use crate::base::put::Put;
use crate::base::{Size, Stamp, Time};
use crate::event::{Event, SessionStart};
use crate::screen::Frame;
use crate::screen::Picture;
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Sink, Summary};

/// Sees one session only.
pub struct Cast {
    settings: Settings,
    conversation: Option<Conversation>,
    latest: Option<Stamp>,
    reel: Reel,
}

struct Reel {
    out: Out,
    start: Time,
    seconds: f64,
    shown: Option<Picture>,
}

impl Cast {
    pub fn new(out: Out, settings: Settings) -> Cast {
        Cast {
            settings,
            conversation: None,
            latest: None,
            reel: Reel {
                out,
                start: Time::default(),
                seconds: 0.0,
                shown: None,
            },
        }
    }

    fn show_packet(&mut self) {
        if let (Some(conversation), Some(at)) = (&mut self.conversation, self.latest.take()) {
            self.reel.show(conversation.picture(), at.time);
        }
    }
}

impl Reel {
    fn event(&mut self, time: Time, code: &str, data: &str) {
        self.seconds = self.seconds.max(time.since(self.start).as_secs_f64());
        self.out
            .buffer
            .put(&format!("[{:.6}, \"{code}\", ", self.seconds));
        self.out.buffer.put_json_string(data);
        self.out.line("]");
    }

    fn header(&mut self, size: Size) {
        let timestamp = self.start.nanos.max(0) / 1_000_000_000;
        self.out.line(
            serde_json::json!({"version": 2, "width": size.width, "height": size.height, "timestamp": timestamp}),
        );
    }

    fn show(&mut self, picture: Picture, time: Time) {
        let mut drawing = Vec::new();
        let before = match self.shown.take() {
            // The size is often negotiated after the first bytes.
            None if picture.is_blank() => return,
            Some(before) if before.size == picture.size => before,
            other => {
                match other {
                    Some(_) => self.event(time, "r", &picture.size.to_string()),
                    None => self.header(picture.size),
                }
                drawing.put("\x1b[H\x1b[2J");
                Picture::blank(picture.size)
            }
        };
        for y in (0..picture.size.height).filter(|&y| !picture.row_looks_like(&before, y)) {
            drawing.put(&format!("\x1b[{};1H\x1b[K", y + 1));
            for span in picture.spans(y) {
                put_style(&mut drawing, span.style);
                drawing.put(span.text);
            }
            drawing.put(RESET);
        }
        if !drawing.is_empty()
            || (picture.cursor, picture.shows_cursor) != (before.cursor, before.shows_cursor)
        {
            drawing.put(&format!(
                "\x1b[{};{}H\x1b[?25{}",
                picture.cursor.y + 1,
                picture.cursor.x + 1,
                if picture.shows_cursor { 'h' } else { 'l' }
            ));
            self.event(time, "o", &String::from_utf8_lossy(&drawing));
        }
        self.shown = Some(picture);
    }
}

/// A frame cut in the middle of a packet shows what the rest of the packet would hide.
impl Sink for Reel {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            ..Needs::default()
        }
    }

    fn frame(&mut self, frame: &Frame) {
        self.show(frame.picture.clone(), frame.at.time);
        for message in frame
            .messages
            .iter()
            .filter(|_| self.shown.is_some())
            .collect::<Vec<_>>()
        {
            self.event(frame.at.time, "m", &printable(message));
        }
    }
}

impl Sink for Cast {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        self.reel.start = start.at.time;
        self.conversation = Some(Conversation::new(
            start.opening.handshake,
            &self.settings,
            self.reel.needs(),
        ));
    }

    fn event(&mut self, event: &Event<'_>) {
        if self.latest.is_some_and(|latest| latest != event.head.at) {
            self.show_packet();
        }
        self.latest = Some(event.head.at);
        self.conversation
            .iter_mut()
            .for_each(|conversation| conversation.apply(event, &mut self.reel));
    }

    fn end(&mut self, summary: &Summary) {
        self.show_packet();
        if self.reel.shown.is_none() {
            self.reel.header(summary.size);
        }
        self.reel.event(summary.end.time, "o", "");
    }
}

impl Report for Cast {
    fn out(&mut self) -> &mut Out {
        &mut self.reel.out
    }
}
