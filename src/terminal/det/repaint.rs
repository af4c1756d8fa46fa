//! The subcommands that put a whole form on a terminal, for a host's stand-in.

use std::ops::Range;

use super::cells::Author;
use super::fields::attributes_of;
use super::state::DetState;
use super::text::field_byte;
use crate::base::encoding::Encoding;
use crate::event::{Head, OwnedEvent};
use crate::wire::det::{Dialect, Op, Parameters};
use crate::wire::telnet::{Command, Ending, TelnetOption, TokenKind};

struct Painter<'a> {
    state: &'a DetState,
    like: &'a Head,
    events: Vec<OwnedEvent>,
}

/// It ends with what the application had asked for, and a go-ahead.
pub fn repaint(state: &DetState, like: &Head) -> Vec<OwnedEvent> {
    let mut painter = Painter {
        state,
        like,
        events: Vec::new(),
    };
    let screen = &state.screen;
    painter.subcommand(Op::EraseScreen, Parameters::None);
    let mut painted = 0;
    for field in screen.fields.all() {
        painter.outside_fields(painted..field.start());
        painter.move_to(field.start());
        let attributes = attributes_of(field);
        let count = field.cells().len() as u16;
        painter.subcommand(Op::FormatData, Parameters::Format { attributes, count });
        painter.text(field.cells());
        painted = field.end();
    }
    painter.outside_fields(painted..screen.size().cells());
    if let Some(keys) = state
        .key_map()
        .filter(|_| state.dialect == Dialect::Rfc1043)
    {
        painter.subcommand(Op::EnableFunctionKeys, Parameters::KeyMap(keys));
    }
    painter.move_to(screen.cursor);
    let cursor_request = state.asked.cursor.then_some(Op::ReadCursor);
    for request in [state.asked.transmit, cursor_request].into_iter().flatten() {
        painter.subcommand(request, Parameters::None);
    }
    painter.add(TokenKind::Command(Command::GA), Vec::new());
    painter.events
}

impl Painter<'_> {
    fn add(&mut self, kind: TokenKind, body: Vec<u8>) {
        self.events
            .push(OwnedEvent::from_server(self.like, kind, body));
    }

    fn subcommand(&mut self, op: Op, parameters: Parameters<'_>) {
        let kind = TokenKind::Subnegotiation(TelnetOption::DET, Ending::Proper);
        self.add(kind, op.encode(parameters, self.state.dialect));
    }

    fn move_to(&mut self, cell: usize) {
        let position = self.state.screen.size().position(cell);
        self.subcommand(Op::MoveCursor, Parameters::Position(position));
    }

    /// At the cursor.
    fn text(&mut self, cells: Range<usize>) {
        let screen = &self.state.screen;
        let byte_of = |cell| match screen.get(cell) {
            cell if cell.author() == Author::SecretUser => b' ',
            cell => field_byte(cell.character()),
        };
        let bytes: Vec<u8> = cells.map(byte_of).collect();
        let text = bytes.trim_ascii_end();
        if !text.is_empty() {
            self.add(TokenKind::Data(Encoding::Utf8), text.into());
        }
    }

    /// Row by row, since a client's screen may be wider.
    fn outside_fields(&mut self, mut cells: Range<usize>) {
        let screen = &self.state.screen;
        while let Some(start) = cells.find(|&cell| screen.get(cell).shown() != ' ') {
            let end = screen.line_of(start).end.min(cells.end);
            self.move_to(start);
            self.text(start..end);
            cells.start = end;
        }
    }
}
