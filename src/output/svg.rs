//! One frame as an SVG picture. Lengths are in pixels.

use std::fmt::{self, Write};

use super::moment::GivenTime;
use super::out::Out;
use super::palette::{BACKGROUND, CssStyle, FOREGROUND};
use super::report::Report;
use super::selection::Selection;
use super::text::{INCOMPLETE_NOTE, message_lines};
use super::xml::escaped;
use crate::base::Position;
use crate::screen::{Frame, Span, StyleFlags};
use crate::sink::{Decoded, Needs, Sink};

const CELL_WIDTH: u32 = 9;
const CELL_HEIGHT: u32 = 19;
const MARGIN: u32 = 14;
const TITLE_HEIGHT: u32 = 30;
/// A narrower screen leaves room for the title all the same.
const LEAST_COLUMNS: u16 = 48;

/// From the top of a cell.
const BASELINE: u32 = 14;
const LINE_OFFSETS: [(StyleFlags, u32); 2] = [
    (StyleFlags::UNDERLINE, CELL_HEIGHT - 2),
    (StyleFlags::STRIKE, CELL_HEIGHT / 2),
];

const TEXT_ATTRIBUTES: [(StyleFlags, &str); 3] = [
    (StyleFlags::BOLD, r#" font-weight="bold""#),
    (StyleFlags::ITALIC, r#" font-style="italic""#),
    (StyleFlags::FAINT, r#" opacity="0.6""#),
];
const BLINK_ANIMATION: &str =
    r#"<animate attributeName="opacity" values="1;0.3;1" dur="1.4s" repeatCount="indefinite"/>"#;
const NOTE_COLOR: &str = "#d9b13b";

/// Draws the last of the frames that the selection admits.
pub struct Svg {
    out: Out,
    selection: Selection,
    chosen: Option<Frame>,
}

impl Svg {
    pub fn new(out: Out, selection: Selection) -> Svg {
        Svg {
            out,
            selection,
            chosen: None,
        }
    }
}

impl Sink for Svg {
    fn needs(&self) -> Needs {
        Needs {
            frames: self.selection.frames_to_find_last(),
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Begin(time) => self.selection.begin(time),
            Decoded::Frame(frame) if self.selection.admits(frame) => {
                self.chosen = Some(frame.clone());
            }
            _ => {}
        }
    }
}

impl Report for Svg {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        self.selection.moments()
    }

    fn conclude(&mut self) -> Option<String> {
        let Some(frame) = &self.chosen else {
            return Some("no frame matches; `detscope screens` lists them".into());
        };
        self.out.line(document(frame).expect("writing to memory"));
        None
    }
}

fn document(frame: &Frame) -> Result<String, fmt::Error> {
    let size = frame.picture.size;
    let notes = notes(frame);
    let Layers { back, front } = Layers::draw(frame, &notes)?;
    let title = format!(
        "session {} · frame {} · {}",
        frame.session, frame.number, frame.at.time
    );
    let width = left_of(size.width.max(LEAST_COLUMNS)) + MARGIN;
    let height = top_of(u32::from(size.height) + notes.len() as u32) + MARGIN;
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" xml:space="preserve" font-family="ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="15">
<title>{title}</title>
<style>text {{ white-space: pre }}</style>
<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>
<rect y="{TITLE_HEIGHT}" width="{width}" height="1" fill="#2b3442"/>
<text x="{MARGIN}" y="20" font-size="12" fill="#8b96a6">{title}</text>
<g shape-rendering="crispEdges">
{back}</g>
{front}</svg>"##
    ))
}

/// The lines that go below the screen.
fn notes(frame: &Frame) -> Vec<String> {
    let mut notes = Vec::new();
    if frame.may_be_incomplete {
        notes.push(INCOMPLETE_NOTE.into());
    }
    for line in message_lines(frame) {
        notes.push(format!("message: {line}"));
    }
    notes
}

fn left_of(column: u16) -> u32 {
    MARGIN + u32::from(column) * CELL_WIDTH
}

fn top_of(row: u32) -> u32 {
    TITLE_HEIGHT + MARGIN / 2 + row * CELL_HEIGHT
}

/// The elements of a picture. They are kept apart so that no background covers text.
#[derive(Default)]
struct Layers {
    /// Backgrounds, and the lines under and through text.
    back: String,
    /// Text and the cursor.
    front: String,
}

impl Layers {
    fn draw(frame: &Frame, notes: &[String]) -> Result<Layers, fmt::Error> {
        let picture = &frame.picture;
        let mut layers = Layers::default();
        for y in 0..picture.size.height {
            let top = top_of(y.into());
            for span in picture.spans(y) {
                let style = CssStyle::new(span.style);
                layers.draw_background_and_lines(span, top, &style)?;
                layers.draw_text(span, top, &style)?;
            }
        }
        let rows_below = u32::from(picture.size.height)..;
        for (row, note) in rows_below.zip(notes) {
            layers.draw_note(note, top_of(row))?;
        }
        if picture.shows_cursor {
            layers.draw_cursor(picture.cursor)?;
        }
        Ok(layers)
    }

    fn draw_background_and_lines(
        &mut self,
        span: Span<'_>,
        top: u32,
        style: &CssStyle,
    ) -> fmt::Result {
        let x = left_of(span.x);
        let width = u32::from(span.columns) * CELL_WIDTH;
        if let Some(color) = &style.background {
            writeln!(
                self.back,
                r#"<rect x="{x}" y="{top}" width="{width}" height="{CELL_HEIGHT}" fill="{color}"/>"#
            )?;
        }
        let color = text_color(style);
        for (flag, offset) in LINE_OFFSETS {
            if style.has(flag) {
                let y = top + offset;
                writeln!(
                    self.back,
                    r#"<rect x="{x}" y="{y}" width="{width}" height="1" fill="{color}" opacity="0.6"/>"#
                )?;
            }
        }
        Ok(())
    }

    /// `textLength` keeps the text on its cells, whichever font is used.
    fn draw_text(&mut self, span: Span<'_>, top: u32, style: &CssStyle) -> fmt::Result {
        let text = span.text.trim_matches(' ');
        if text.is_empty() {
            return Ok(());
        }
        let spaces_before = (span.text.len() - span.text.trim_start_matches(' ').len()) as u32;
        let spaces_around = (span.text.len() - text.len()) as u32;
        let x = left_of(span.x) + spaces_before * CELL_WIDTH;
        let y = top + BASELINE;
        let length = (u32::from(span.columns) - spaces_around) * CELL_WIDTH;
        let color = text_color(style);

        let out = &mut self.front;
        write!(
            out,
            r#"<text x="{x}" y="{y}" textLength="{length}" fill="{color}""#
        )?;
        for (flag, attribute) in TEXT_ATTRIBUTES {
            if style.has(flag) {
                out.push_str(attribute);
            }
        }
        write!(out, ">{}", escaped(text))?;
        if style.has(StyleFlags::BLINK) {
            out.push_str(BLINK_ANIMATION);
        }
        writeln!(out, "</text>")
    }

    fn draw_note(&mut self, note: &str, top: u32) -> fmt::Result {
        let y = top + BASELINE;
        let text = escaped(note);
        writeln!(
            self.front,
            r#"<text x="{MARGIN}" y="{y}" fill="{NOTE_COLOR}">{text}</text>"#
        )
    }

    fn draw_cursor(&mut self, cursor: Position) -> fmt::Result {
        let x = left_of(cursor.x);
        let y = top_of(cursor.y.into());
        writeln!(
            self.front,
            r#"<rect x="{x}" y="{y}" width="{CELL_WIDTH}" height="{CELL_HEIGHT}" fill="{FOREGROUND}" opacity="0.45"/>"#
        )
    }
}

fn text_color(style: &CssStyle) -> &str {
    style.foreground.as_deref().unwrap_or(FOREGROUND)
}
