//! asciicast v2. It is drawn from our pictures, so forms play too, and none of the capture's own
//! escapes gets through.

use serde_json::json;

use super::ansi::{RESET, put_style};
use super::diff::changed_rows;
use super::out::Out;
use super::report::Report;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::base::{Position, Size, Stamp, Time};
use crate::event::{Event, Head, SessionStart};
use crate::screen::{Frame, Picture};
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, Secrets, Sink, Steps, Summary};
use crate::step::Step;

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";
const CLEAR_TO_END_OF_ROW: &str = "\x1b[K";
const SHOW_CURSOR: &str = "\x1b[?25h";
const HIDE_CURSOR: &str = "\x1b[?25l";

/// Sees one session only. It runs a conversation of its own, to have the picture after each packet.
pub struct Cast {
    settings: Settings,
    conversation: Option<Conversation>,
    /// The packet whose events have been applied, but whose picture has not been drawn.
    pending_packet: Option<Stamp>,
    /// Of the latest event.
    latest: Option<Head>,
    writer: CastWriter,
}

impl Cast {
    pub fn new(out: Out, settings: Settings) -> Cast {
        Cast {
            settings,
            conversation: None,
            pending_packet: None,
            latest: None,
            writer: CastWriter::new(out),
        }
    }

    fn draw_pending_packet(&mut self) {
        if let Some(at) = self.pending_packet.take()
            && let Some(conversation) = &mut self.conversation
        {
            self.writer.draw(conversation.picture(), at.time);
        }
    }
}

impl Sink for Cast {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            steps: Steps::Entered,
            secrets: Secrets::Mark,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Start(start) => self.take_start(start),
            Decoded::Event(event) => self.take_event(event),
            Decoded::Step(step) => self.take_step(step),
            Decoded::End(summary) => {
                self.draw_pending_packet();
                self.writer.finish(summary);
            }
            _ => {}
        }
    }
}

impl Cast {
    fn take_start(&mut self, start: &SessionStart) {
        self.writer.start = start.at.time;
        self.conversation = Some(Conversation::new(
            start.opening.handshake,
            &self.settings,
            self.writer.needs(),
        ));
    }

    fn take_event(&mut self, event: &Event<'_>) {
        if self.pending_packet != Some(event.head.at) {
            self.draw_pending_packet();
        }
        self.pending_packet = Some(event.head.at);
        self.latest = Some(*event.head);
        if let Some(conversation) = &mut self.conversation {
            conversation.apply(event, &mut self.writer);
        }
    }

    fn take_step(&mut self, step: &Step) {
        if let Some(line) = step.line()
            && let Some(conversation) = &mut self.conversation
            && let Some(head) = &self.latest
        {
            conversation.add_typed(line.clone(), head, &mut self.writer);
        }
    }
}

impl Report for Cast {
    fn out(&mut self) -> &mut Out {
        &mut self.writer.out
    }
}

/// The type of an asciicast event.
#[derive(Clone, Copy)]
enum EventCode {
    Output,
    Resize,
    Marker,
}

impl EventCode {
    fn letter(self) -> char {
        match self {
            EventCode::Output => 'o',
            EventCode::Resize => 'r',
            EventCode::Marker => 'm',
        }
    }
}

/// Writes the header, and then the events that turn each picture into the next.
struct CastWriter {
    out: Out,
    start: Time,
    /// Of the latest event, from the start. It never decreases, though a capture's clock may.
    seconds: f64,
    /// The picture that the events so far leave. `None` until the header is written.
    drawn: Option<Picture>,
}

impl CastWriter {
    fn new(out: Out) -> CastWriter {
        CastWriter {
            out,
            start: Time::default(),
            seconds: 0.0,
            drawn: None,
        }
    }

    fn draw(&mut self, picture: Picture, time: Time) {
        // The header waits for text, since the size is often negotiated after the first bytes.
        if self.drawn.is_none() && picture.is_blank() {
            return;
        }
        let mut output = Vec::new();
        let before = match self.drawn.take() {
            Some(before) if before.size == picture.size => before,
            Some(_) => {
                self.write_event(time, EventCode::Resize, &picture.size.to_string());
                clear_screen(&mut output, picture.size)
            }
            None => {
                self.write_header(picture.size);
                clear_screen(&mut output, picture.size)
            }
        };
        for y in changed_rows(&before, &picture) {
            put_row(&mut output, &picture, y);
        }
        let has_cursor_changed =
            picture.cursor != before.cursor || picture.shows_cursor != before.shows_cursor;
        if !output.is_empty() || has_cursor_changed {
            put_cursor(&mut output, &picture);
            self.write_event(time, EventCode::Output, &String::from_utf8_lossy(&output));
        }
        self.drawn = Some(picture);
    }

    /// An empty event makes the recording last as long as the session.
    fn finish(&mut self, summary: &Summary) {
        if self.drawn.is_none() {
            self.write_header(summary.size);
        }
        self.write_event(summary.end.time, EventCode::Output, "");
    }

    fn write_header(&mut self, size: Size) {
        const NANOS_PER_SECOND: i64 = 1_000_000_000;
        self.out.line(json!({
            "version": 2,
            "width": size.width,
            "height": size.height,
            "timestamp": self.start.nanos.max(0) / NANOS_PER_SECOND,
        }));
    }

    fn write_event(&mut self, time: Time, code: EventCode, data: &str) {
        self.seconds = self.seconds.max(time.since(self.start).as_secs_f64());
        let out = &mut self.out.buffer;
        out.put(&format!("[{:.6}, \"{}\", ", self.seconds, code.letter()));
        out.put_json_string(data);
        self.out.line("]");
    }

    fn take_frame(&mut self, frame: &Frame) {
        self.draw(frame.picture.clone(), frame.at.time);
        // No event may come before the header.
        if self.drawn.is_some() {
            for message in &frame.messages {
                self.write_event(frame.at.time, EventCode::Marker, &printable(message));
            }
        }
    }
}

/// A frame cut in the middle of a packet shows what the rest of the packet would hide.
impl Sink for CastWriter {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::Frame(frame) = decoded {
            self.take_frame(frame);
        }
    }
}

/// Returns what the screen then shows.
fn clear_screen(out: &mut Vec<u8>, size: Size) -> Picture {
    out.put(CLEAR_SCREEN);
    Picture::blank(size)
}

fn put_row(out: &mut Vec<u8>, picture: &Picture, y: u16) {
    put_move(out, Position { x: 0, y });
    out.put(CLEAR_TO_END_OF_ROW);
    for span in picture.spans(y) {
        put_style(out, span.style);
        out.put(span.text);
    }
    out.put(RESET);
}

fn put_cursor(out: &mut Vec<u8>, picture: &Picture) {
    put_move(out, picture.cursor);
    if picture.shows_cursor {
        out.put(SHOW_CURSOR);
    } else {
        out.put(HIDE_CURSOR);
    }
}

/// A terminal counts rows and columns from 1.
fn put_move(out: &mut Vec<u8>, to: Position) {
    out.put(&format!("\x1b[{};{}H", to.y + 1, to.x + 1));
}
