//! One frame as an SVG picture.

use std::fmt::Write;

use super::palette::{BACKGROUND, FOREGROUND, look};
use super::selection::Selection;
use super::xml::escaped;
use super::{Out, Report};
use crate::event::SessionStart;
use crate::screen::Frame;
use crate::screen::{Span, Style};
use crate::sink::{Frames, Needs, Sink};

const CELL_WIDTH: u32 = 9;
const CELL_HEIGHT: u32 = 19;
const BASELINE: u32 = 14;
const MARGIN: u32 = 14;
const TITLE_HEIGHT: u32 = 30;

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

fn draw_span(
    span: Span<'_>,
    top: u32,
    grounds: &mut String,
    texts: &mut String,
) -> std::fmt::Result {
    let (look, x, width) = (
        look(span.style),
        MARGIN + u32::from(span.x) * CELL_WIDTH,
        u32::from(span.columns) * CELL_WIDTH,
    );
    let ink = look.foreground.as_deref().unwrap_or(FOREGROUND);
    if let Some(ground) = &look.background {
        writeln!(
            grounds,
            r#"<rect x="{x}" y="{top}" width="{width}" height="{CELL_HEIGHT}" fill="{ground}"/>"#
        )?;
    }
    for (_, y) in [
        (Style::UNDERLINE, top + CELL_HEIGHT - 2),
        (Style::STRIKE, top + CELL_HEIGHT / 2),
    ]
    .into_iter()
    .filter(|&(flag, _)| look.style.has(flag))
    {
        writeln!(
            grounds,
            r#"<rect x="{x}" y="{y}" width="{width}" height="1" fill="{ink}" opacity="0.6"/>"#
        )?;
    }
    let text = span.text.trim_matches(' ');
    if text.is_empty() {
        return Ok(());
    }
    let (before, blanks) = (
        span.text.find(text).unwrap_or(0) as u32,
        (span.text.len() - text.len()) as u32,
    );
    write!(
        texts,
        r#"<text x="{}" y="{}" textLength="{}" fill="{ink}""#,
        x + before * CELL_WIDTH,
        top + BASELINE,
        width - blanks * CELL_WIDTH
    )?;
    let extras = [
        (Style::BOLD, r#" font-weight="bold""#),
        (Style::ITALIC, r#" font-style="italic""#),
        (Style::FAINT, r#" opacity="0.6""#),
    ];
    texts.extend(
        extras
            .iter()
            .filter(|(flag, _)| look.style.has(*flag))
            .map(|(_, extra)| *extra),
    );
    let blink = if look.style.has(Style::BLINK) {
        r#"<animate attributeName="opacity" values="1;0.3;1" dur="1.4s" repeatCount="indefinite"/>"#
    } else {
        ""
    };
    writeln!(texts, ">{}{blink}</text>", escaped(text))
}

fn draw(frame: &Frame) -> Result<String, std::fmt::Error> {
    let picture = &frame.picture;
    let incomplete = frame
        .may_be_incomplete
        .then_some("may be incomplete: the capture missed bytes");
    let messages = frame
        .messages
        .iter()
        .flat_map(|message| message.lines())
        .map(|line| format!("message: {line}"));
    let notes: Vec<_> = incomplete
        .map(String::from)
        .into_iter()
        .chain(messages)
        .collect();
    let title = format!(
        "session {} · frame {} · {}",
        frame.session, frame.number, frame.at.time
    );
    let top_of = |row: u32| TITLE_HEIGHT + MARGIN / 2 + row * CELL_HEIGHT;
    let width = 2 * MARGIN + u32::from(picture.size.width.max(48)) * CELL_WIDTH;
    let height = top_of(u32::from(picture.size.height) + notes.len() as u32) + MARGIN;
    let (mut grounds, mut texts) = (String::new(), String::new());
    for y in 0..picture.size.height {
        picture
            .spans(y)
            .try_for_each(|span| draw_span(span, top_of(y.into()), &mut grounds, &mut texts))?;
    }
    for (row, note) in (picture.size.height.into()..).zip(notes) {
        writeln!(
            texts,
            r##"<text x="{MARGIN}" y="{}" fill="#d9b13b">{}</text>"##,
            top_of(row) + BASELINE,
            escaped(&note)
        )?;
    }
    if picture.shows_cursor {
        let (x, y) = (
            MARGIN + u32::from(picture.cursor.x) * CELL_WIDTH,
            top_of(picture.cursor.y.into()),
        );
        writeln!(
            texts,
            r#"<rect x="{x}" y="{y}" width="{CELL_WIDTH}" height="{CELL_HEIGHT}" fill="{FOREGROUND}" opacity="0.45"/>"#
        )?;
    }
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" xml:space="preserve" font-family="ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="15">
<title>{title}</title>
<style>text {{ white-space: pre }}</style>
<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>
<rect y="{TITLE_HEIGHT}" width="{width}" height="1" fill="#2b3442"/>
<text x="{MARGIN}" y="20" font-size="12" fill="#8b96a6">{title}</text>
<g shape-rendering="crispEdges">
{grounds}</g>
{texts}</svg>"##
    ))
}

impl Sink for Svg {
    fn needs(&self) -> Needs {
        Needs {
            frames: if self.selection.is_narrowed() {
                Frames::All
            } else {
                Frames::Last
            },
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        self.selection.begin(start);
    }

    fn frame(&mut self, frame: &Frame) {
        if self.selection.admits(frame) {
            self.chosen = Some(frame.clone());
        }
    }
}

impl Report for Svg {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        self.chosen
            .iter()
            .filter_map(|frame| draw(frame).ok())
            .for_each(|svg| self.out.line(svg));
        self.chosen
            .is_none()
            .then(|| "no frame matches; `detscope screens` lists them".into())
    }
}
