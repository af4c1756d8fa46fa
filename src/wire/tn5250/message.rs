//! A whole record, from either side.

use super::codes::Aid;
use super::command::{Commands, code_at};
use super::header::{Header, HeaderFlags};
use super::input::Input;
use super::setting::{Request, Setting};
use super::startup::StartupResponse;
use super::structured::Structures;
use crate::base::Side;
use crate::wire::RecordCursor;

/// The length of the code in a negative response, or with Help after an error.
pub const CODE_BYTES: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message<'a> {
    /// `None` if it has no proper one, and so is unreadable.
    pub header: Option<Header>,
    pub body: Body<'a>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body<'a> {
    /// The opcode says it all.
    Empty,
    Commands(Commands<'a>),
    Startup(StartupResponse<'a>),
    /// For a printer, or from it.
    Print(RecordCursor<'a>),
    Input(Input<'a>),
    /// A key in the header. System Request may have a line of text, and Help an error code.
    Key(&'static str, RecordCursor<'a>),
    /// The terminal rejects a record, with this code.
    Rejection(RecordCursor<'a>),
    Structured(Structures<'a>),
    /// The terminal's screen in a format of its own, for the host to keep.
    Image(RecordCursor<'a>),
    /// The reply to READ SCREEN.
    Screen(RecordCursor<'a>),
    Unreadable(RecordCursor<'a>),
}

impl<'a> Message<'a> {
    pub fn parse(record: &'a [u8], from: Side, setting: &Setting) -> Message<'a> {
        let mut data = RecordCursor::new(record);
        let Some(header) = Header::take(&mut data) else {
            return Message::unreadable(record);
        };
        let body = match from {
            _ if header.is_of_printer() => Body::Print(data),
            Side::Server => Body::of_host(header, data, setting),
            Side::Client => Body::of_terminal(header, data, setting),
        };
        let header = Some(header);
        Message { header, body }
    }

    pub fn unreadable(record: &'a [u8]) -> Message<'a> {
        let body = Body::Unreadable(RecordCursor::new(record));
        Message { header: None, body }
    }
}

impl<'a> Body<'a> {
    fn of_host(header: Header, data: RecordCursor<'a>, setting: &Setting) -> Body<'a> {
        if header.is_startup_response() {
            StartupResponse::parse(data).map_or(Body::Unreadable(data), Body::Startup)
        } else if data.is_empty() {
            Body::Empty
        } else {
            let image = setting.image.clone();
            Body::Commands(Commands { data, image })
        }
    }

    fn of_terminal(header: Header, data: RecordCursor<'a>, setting: &Setting) -> Body<'a> {
        if header.flags.contains(HeaderFlags::ERROR) {
            return Body::Rejection(data);
        }
        if let Some(key) = header.key() {
            return Body::Key(key, data);
        }
        match (setting.answers, Input::parse(data)) {
            _ if data.is_empty() => Body::Empty,
            (Some(Request::Save), _) => Body::Image(data),
            (Some(Request::Screen(_)), _) => Body::Screen(data),
            (_, Some(input)) if input.aid == Aid::STRUCTURED_FIELD => {
                Body::Structured(Structures(input.data))
            }
            (_, Some(input)) => Body::Input(input),
            // The capture may have missed the host's request.
            (_, None) if code_at(data.bytes).is_some_and(|code| code.restores()) => {
                Body::Image(data)
            }
            (_, None) => Body::Unreadable(data),
        }
    }
}

/// An image without the command before it, which is all that is not the terminal's own.
pub fn contents_of(mut image: RecordCursor<'_>) -> RecordCursor<'_> {
    if code_at(image.bytes).is_some_and(|code| code.restores()) {
        image.take(2);
    }
    image
}
