//! Draws the server's output, secrets and all, on a screen that only the model of lines sees.
//!
//! The screen that users see is drawn later, from events whose secrets are marked. This one's parse
//! also gives the pieces in which the output is searched for secrets.

use std::collections::VecDeque;
use std::ops::Range;

use super::data::Data;
use super::grid::LineGrid;
use super::rows::Departure;
use super::watcher::LineWatcher;
use crate::base::{Emulation, ascii};
use crate::decode::StatedSize;
use crate::emulator::{Bearing, Concealed, Effect, Emulator, Function, Parser, Row, Sizing};
use crate::screen::TerminalReport;

/// The ranges are in the body of an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OutputPiece {
    Text(Range<usize>),
    /// Text that is printed so that it cannot be seen (SGR 8).
    Concealed(Range<usize>),
    /// Text in a string for the terminal itself, such as a window's title.
    String(Range<usize>),
    /// The cursor returns or goes to another row, or the screen is cleared.
    NewRow,
    Back(usize),
    Forward,
}

/// Each with the index of its event.
pub type OutputPieces = VecDeque<(u64, OutputPiece)>;

#[derive(Clone)]
pub struct LineScreen {
    parser: Parser,
    sizing: Sizing,
    pub grid: LineGrid,
    /// Whether LF also returns the carriage.
    pub feed_returns: bool,
}

impl LineScreen {
    pub fn new(stated: StatedSize) -> LineScreen {
        let sizing = Sizing::new(stated);
        LineScreen {
            parser: Parser::default(),
            grid: LineGrid::new(Emulator::new(sizing.size(), Concealed::Blanked)),
            sizing,
            feed_returns: false,
        }
    }

    pub fn emulate(&mut self, emulation: Emulation) {
        self.grid.emulator.emulate(emulation);
    }

    pub fn state_size(&mut self, stated: StatedSize) {
        self.sizing.stated = stated;
        self.fit();
    }

    pub fn take_report(&mut self, report: TerminalReport) {
        self.sizing.take_report(report);
        self.fit();
    }

    fn fit(&mut self) {
        if self.sizing.size() != self.grid.emulator.size() {
            self.grid.emulator.resize(self.sizing.size());
        }
    }

    /// Blanks all but the cursor's row.
    pub fn forget(&mut self) {
        let emulator = &mut self.grid.emulator;
        emulator.unpack();
        let cursor = emulator.cursor();
        let rows = emulator.rows_mut().iter_mut().enumerate();
        for (_, row) in rows.filter(|(y, _)| *y != cursor.y) {
            *row = Row::default();
        }
        emulator.pack();
    }

    /// The next output may not belong in the cursor's line.
    pub fn note_gap(&mut self) {
        self.grid.emulator.unpack();
        self.grid.emulator.execute(Function::NextLine);
        self.grid.use_up("");
    }

    /// For text that another terminal draws. It is nearly always plain, and then needs no screen.
    pub fn pass_over(
        &mut self,
        data: &Data<'_>,
        watcher: &mut LineWatcher,
        pieces: &mut OutputPieces,
    ) {
        if ascii::is_printable(data.bytes) {
            pieces.push_back((data.event, OutputPiece::Text(0..data.bytes.len())));
        } else {
            self.grid.emulator.unpack();
            self.write(data, watcher, pieces);
        }
    }

    pub fn write(&mut self, data: &Data<'_>, watcher: &mut LineWatcher, pieces: &mut OutputPieces) {
        let mut parser = std::mem::take(&mut self.parser);
        let mut rest = &*data.text;
        loop {
            let start = data.text.len() - rest.len();
            let Some(function) = parser.next(&mut rest, self.grid.emulator.emulation()) else {
                break;
            };
            let parsed = start..data.text.len() - rest.len();
            let piece = match function {
                Function::Print(text) | Function::PrintAscii(text) => {
                    let is_ascii = matches!(function, Function::PrintAscii(_));
                    if !is_ascii || !self.grid.emulator.try_append(text) {
                        self.grid.emulator.print(text);
                    }
                    Some(self.note_text(data, parsed, watcher))
                }
                Function::StringText => Some(OutputPiece::String(data.source_of(parsed))),
                Function::Other => None,
                _ => self.control(function, watcher),
            };
            let is_repeated = |piece: &OutputPiece| {
                *piece == OutputPiece::NewRow
                    && matches!(pieces.back(), Some((_, OutputPiece::NewRow)))
            };
            if let Some(piece) = piece.filter(|piece| !is_repeated(piece)) {
                pieces.push_back((data.event, piece));
            }
        }
        self.parser = parser;
    }

    fn note_text(
        &self,
        data: &Data<'_>,
        text: Range<usize>,
        watcher: &mut LineWatcher,
    ) -> OutputPiece {
        if self.grid.emulator.is_concealing() {
            return OutputPiece::Concealed(data.source_of(text));
        }
        if watcher.is_busy() {
            watcher.note_text(data.characters(text.clone()));
        }
        OutputPiece::Text(data.source_of(text))
    }

    fn control(
        &mut self,
        function: Function<'_>,
        watcher: &mut LineWatcher,
    ) -> Option<OutputPiece> {
        if watcher.is_busy() {
            watcher.before_control(&mut self.grid);
        }
        if !self.sizing.stated.is_whole()
            && self.sizing.follow(function, &self.grid.emulator) != Bearing::None
        {
            self.fit();
        }
        let grid = &mut self.grid;
        let cursor = grid.emulator.cursor();
        let mut piece = match function {
            Function::CarriageReturn => Some(OutputPiece::NewRow),
            Function::Backspace => Some(OutputPiece::Back(1)),
            Function::Left(count) => Some(OutputPiece::Back(count)),
            Function::Right(_) | Function::Tab(_) => Some(OutputPiece::Forward),
            _ => None,
        };
        let effect = grid.emulator.effect_of(function);
        match effect {
            Effect::LineFeed { .. } => {
                piece = Some(OutputPiece::NewRow);
                if !grid.emulator.rows()[cursor.y].wraps {
                    watcher.before_departure(Departure::Feed, grid);
                    grid.note_feed();
                }
            }
            Effect::Clear | Effect::Swap(_) => {
                piece = Some(OutputPiece::NewRow);
                watcher.before_departure(Departure::Clear, grid);
                grid.note_jump();
                grid.is_addressed &= effect == Effect::Clear;
            }
            _ => {}
        }
        match function {
            Function::Repeat(count) => grid.emulator.print(&grid.emulator.repetition(count)),
            Function::LineFeed if self.feed_returns => grid.emulator.execute(Function::NextLine),
            _ => grid.emulator.execute(function),
        }
        let row = grid.emulator.cursor().y;
        if effect == Effect::Jump && row != cursor.y {
            piece = Some(OutputPiece::NewRow);
            if !grid.emulator.line_around(cursor.y).contains(&row) {
                grid.left_at = Some(cursor);
                watcher.before_departure(Departure::Jump, grid);
                grid.left_at = None;
                grid.note_jump();
            }
        }
        grid.is_addressed |= matches!(function, Function::ToPosition { .. } | Function::ToRow(_));
        piece
    }
}
