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

/// A prompt is looked for in fewer rows than this, unless the cursor's own is empty.
const READ_ROWS: usize = 5;
const MEASURED_BYTES: usize = 1024;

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
    footprint: usize,
    unmeasured_bytes: usize,
}

impl LineScreen {
    pub fn new(stated: StatedSize) -> LineScreen {
        let sizing = Sizing::new(stated);
        LineScreen {
            parser: Parser::default(),
            grid: LineGrid::new(Emulator::new(sizing.size(), Concealed::Blanked)),
            sizing,
            feed_returns: false,
            footprint: 0,
            unmeasured_bytes: MEASURED_BYTES,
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
        self.pack();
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
        let unread_end = end_of_unread_rows(data.text.as_bytes());
        let mut is_skimming = false;
        loop {
            let start = data.text.len() - rest.len();
            let Some(function) = parser.next(&mut rest, self.grid.emulator.emulation()) else {
                break;
            };
            let parsed = start..data.text.len() - rest.len();
            is_skimming &= parsed.end <= unread_end;
            let piece = match function {
                Function::Print(text) | Function::PrintAscii(text) => {
                    let is_ascii = matches!(function, Function::PrintAscii(_));
                    if !is_skimming && (!is_ascii || !self.grid.emulator.try_append(text)) {
                        self.grid.emulator.print(text);
                    }
                    self.note_text(data, parsed, watcher)
                }
                Function::CarriageReturn | Function::LineFeed if is_skimming => OutputPiece::NewRow,
                Function::Tab(_) if is_skimming => OutputPiece::Forward,
                Function::GraphicRendition(parameters) => {
                    watcher.before_control(&mut self.grid);
                    self.grid.emulator.follow_concealing(parameters);
                    continue;
                }
                Function::StringText => OutputPiece::String(data.source_of(parsed)),
                Function::Other => continue,
                _ => {
                    let piece = self.control(function, watcher);
                    is_skimming = matches!(function, Function::LineFeed)
                        && !watcher.is_watching()
                        && !watcher.wants_answer()
                        && watcher.overheard.is_none()
                        && !self.grid.is_full_screen();
                    let Some(piece) = piece else { continue };
                    piece
                }
            };
            if piece != OutputPiece::NewRow
                || !matches!(pieces.back(), Some((_, OutputPiece::NewRow)))
            {
                pieces.push_back((data.event, piece));
            }
        }
        self.parser = parser;
        self.note_growth(data.bytes.len());
    }

    /// The screen is measured only now and then, since most events are one key's echo.
    fn note_growth(&mut self, bytes: usize) {
        self.unmeasured_bytes += bytes + MEASURED_BYTES / 16;
        if self.unmeasured_bytes >= MEASURED_BYTES {
            self.measure();
        }
    }

    fn measure(&mut self) {
        self.unmeasured_bytes = 0;
        self.footprint = self.grid.emulator.measured_footprint();
    }

    pub fn footprint(&self) -> usize {
        self.footprint
    }

    pub fn pack(&mut self) {
        self.grid.emulator.pack();
        self.measure();
        self.unmeasured_bytes = MEASURED_BYTES;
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
        if watcher.is_watching() {
            watcher.note_text(data.characters(text.clone()));
        }
        OutputPiece::Text(data.source_of(text))
    }

    fn control(
        &mut self,
        function: Function<'_>,
        watcher: &mut LineWatcher,
    ) -> Option<OutputPiece> {
        watcher.before_control(&mut self.grid);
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

/// The plain rows before this offset need not be drawn while no line waits for an echo. With them
/// drawn, `decode` runs 9% more instructions on shell traffic.
fn end_of_unread_rows(output: &[u8]) -> usize {
    if output.len() <= READ_ROWS || matches!(output, [.., b'\n' | b'\r']) {
        return 0;
    }
    let mut line_ends = memchr::memrchr_iter(b'\n', output);
    line_ends.nth(READ_ROWS).map_or(0, |end| end + 1)
}
