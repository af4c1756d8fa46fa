//! A frame, with its fields and attributes.

use std::path::PathBuf;
use std::time::SystemTime;

use crate::base;
use crate::base::Position;
use crate::form::{Field, FieldFlags};
use crate::output::frame::field_text;
use crate::screen::{self, Frame, Picture};

/// A frame: what a person saw at one point of a session.
///
/// ```
/// let mut inputs = Vec::new();
/// detscope::Analyzer::new().screens("samples/rfc1043-library.pcap", |screen| {
///     let is_input = |field: &detscope::ScreenField| field.protection != detscope::Protection::Protected;
///     inputs.extend(screen.fields.into_iter().filter(is_input));
/// })?;
/// assert!(inputs.iter().any(|field| field.text == "40217"));
/// # Ok::<(), detscope::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Screen {
    /// Counted from 1, in the order in which the sessions are found.
    pub session: u64,
    /// Counted from 1 within the session.
    pub frame: u64,
    /// When the screen came to look like this.
    pub time: SystemTime,
    /// The number of the packet that made it so.
    pub packet: u64,
    /// That packet's file, if several are read.
    pub file: Option<PathBuf>,
    /// Why the frame was cut, as `screens --json` spells it.
    pub cause: &'static str,
    /// Whether bytes that could have drawn on it were not captured.
    pub is_incomplete: bool,
    /// In columns.
    pub width: u16,
    /// Its column and row.
    pub cursor: (u16, u16),
    /// One for each row, without trailing spaces.
    pub lines: Vec<String>,
    /// The same text with its attributes, in reading order.
    pub spans: Vec<Span>,
    /// Of a form, in reading order.
    pub fields: Vec<ScreenField>,
    /// Text that was shown beside the screen since the frame before.
    pub messages: Vec<String>,
}

/// Text in one style, within one row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// Its first column.
    pub x: u16,
    /// Its row.
    pub y: u16,
    /// It has no control characters.
    pub text: String,
    /// How it looks.
    pub style: Style,
}

/// How text looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// Of the characters.
    pub foreground: Color,
    /// Of their cells.
    pub background: Color,
    /// Or intensified.
    pub is_bold: bool,
    /// Dimmer than usual.
    pub is_faint: bool,
    /// Slanted.
    pub is_italic: bool,
    /// With a line below.
    pub is_underlined: bool,
    /// With a line through it.
    pub is_struck: bool,
    /// Flashing.
    pub is_blinking: bool,
    /// In reverse video.
    pub is_inverse: bool,
    /// Entered on a form, and not written by the application.
    pub is_typed: bool,
}

/// The colour of text, or of its background.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Color {
    /// The terminal's own.
    #[default]
    Default,
    /// One of xterm's 256.
    Indexed(u8),
    /// Red, green and blue.
    Rgb(u8, u8, u8),
}

/// A field of a form. A 3270's or a 5250's is described in the terms of DET.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScreenField {
    /// Its first column.
    pub x: u16,
    /// Its first row.
    pub y: u16,
    /// In cells. It may go on in the next row.
    pub length: usize,
    /// What the screen shows of it, trimmed.
    pub text: String,
    /// What may be typed into it.
    pub protection: Protection,
    /// From 0 to 7, as it was sent.
    pub intensity: u8,
    /// Whether the terminal does not show its text.
    pub is_hidden: bool,
    /// Flashing.
    pub is_blinking: bool,
    /// With its colours exchanged.
    pub is_reverse_video: bool,
    /// Whether what is typed moves to its end.
    pub is_right_justified: bool,
    /// Whether it is sent back even if nothing is typed.
    pub is_modified: bool,
    /// Whether a light pen can select it.
    pub is_selectable: bool,
    /// Only on a 3270 or a 5250.
    pub is_underlined: bool,
    /// On a 3270 or a 5250, the name of the colour that the host gave it.
    pub color: Option<&'static str>,
}

/// What may be typed into a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Protection {
    /// Anything.
    None,
    /// Nothing.
    Protected,
    /// Letters and spaces.
    Alphabetic,
    /// Numbers.
    Numeric,
}

pub(super) fn x_and_y(position: Position) -> (u16, u16) {
    (position.x, position.y)
}

impl Screen {
    pub(super) fn of(frame: &Frame) -> Screen {
        let picture = &frame.picture;
        let mut spans = Vec::new();
        for y in 0..picture.size.height {
            spans.extend(picture.spans(y).map(|span| Span {
                x: span.x,
                y,
                text: span.text.into(),
                style: style_of(span.style),
            }));
        }
        Screen {
            session: frame.session,
            frame: frame.number,
            time: frame.at.time.to_system_time(),
            packet: frame.at.packet.number,
            file: frame.at.packet.path(),
            cause: frame.cause.name(),
            is_incomplete: frame.may_be_incomplete,
            width: picture.size.width,
            cursor: x_and_y(picture.cursor),
            lines: picture.lines().map(String::from).collect(),
            spans,
            fields: picture
                .fields
                .iter()
                .map(|field| field_of(picture, field))
                .collect(),
            messages: frame.messages.clone(),
        }
    }
}

fn style_of(style: screen::Style) -> Style {
    Style {
        foreground: color_of(style.foreground),
        background: color_of(style.background),
        is_bold: style.has(screen::StyleFlags::BOLD),
        is_faint: style.has(screen::StyleFlags::FAINT),
        is_italic: style.has(screen::StyleFlags::ITALIC),
        is_underlined: style.has(screen::StyleFlags::UNDERLINE),
        is_struck: style.has(screen::StyleFlags::STRIKE),
        is_blinking: style.has(screen::StyleFlags::BLINK),
        is_inverse: style.has(screen::StyleFlags::INVERSE),
        is_typed: style.has(screen::StyleFlags::TYPED),
    }
}

fn color_of(color: screen::Color) -> Color {
    match color {
        screen::Color::Default => Color::Default,
        screen::Color::Indexed(index) => Color::Indexed(index),
        screen::Color::Rgb(red, green, blue) => Color::Rgb(red, green, blue),
    }
}

fn field_of(picture: &Picture, field: &Field) -> ScreenField {
    let Position { x, y } = picture.size.position(field.start());
    ScreenField {
        x,
        y,
        length: field.cells().len(),
        text: field_text(picture, field),
        protection: match field.protection {
            base::Protection::None => Protection::None,
            base::Protection::Protected => Protection::Protected,
            base::Protection::Alphabetic => Protection::Alphabetic,
            base::Protection::Numeric => Protection::Numeric,
        },
        intensity: field.intensity,
        is_hidden: field.is_hidden(),
        is_blinking: field.has(FieldFlags::BLINKING),
        is_reverse_video: field.has(FieldFlags::REVERSE_VIDEO),
        is_right_justified: field.has(FieldFlags::RIGHT_JUSTIFIED),
        is_modified: field.has(FieldFlags::MODIFIED),
        is_selectable: field.has(FieldFlags::SELECTABLE),
        is_underlined: field.has(FieldFlags::UNDERLINED),
        color: field.color,
    }
}
