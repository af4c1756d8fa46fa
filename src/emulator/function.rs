//! The control functions that bear on the screen, named as in ECMA-48 and DEC's manuals.

use super::charsets::Charset;
use super::parameters::Parameters;
use crate::base::Size;

/// Which part of a row or of the screen is erased. The cursor's cell belongs to each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErasedPart {
    ToEnd,
    FromStart,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erasure {
    Everything,
    /// Spares the characters that DECSCA has protected.
    Selective,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSwitch {
    Set,
    Reset,
}

/// Counts are at least 1. Rows and columns count from 0.
#[derive(Clone, Copy, Debug)]
pub enum Function<'a> {
    /// Holds no control characters.
    Print(&'a str),
    /// The same, for text that is all ASCII.
    PrintAscii(&'a str),
    Repeat(usize),

    Backspace,
    CarriageReturn,
    /// LF, VT and FF, which the new line mode makes return the carriage too.
    LineFeed,
    Index,
    NextLine,
    ReverseIndex,
    Up(usize),
    Down(usize),
    Left(usize),
    Right(usize),
    LinesUp(usize),
    LinesDown(usize),
    ToColumn(usize),
    ToRow(usize),
    ToPosition {
        row: usize,
        column: usize,
    },
    ColumnsForward(usize),
    RowsForward(usize),
    Tab(usize),
    BackTab(usize),
    SetTabStop,
    ClearTabStop,
    ClearTabStops,
    SaveCursor,
    RestoreCursor,

    EraseInDisplay(ErasedPart, Erasure),
    EraseInLine(ErasedPart, Erasure),
    /// As a form feed does on a BBS client.
    ClearAndHome,
    EraseCharacters(usize),
    InsertCharacters(usize),
    DeleteCharacters(usize),
    InsertLines(usize),
    DeleteLines(usize),
    InsertColumns(usize),
    DeleteColumns(usize),
    ScrollUp(usize),
    ScrollDown(usize),
    ScrollLeft(usize),
    ScrollRight(usize),
    BackIndex,
    ForwardIndex,
    AlignmentPattern,

    /// The first and the last, counted from 1. 0 stands for the edge of the screen.
    TopAndBottomMargins(usize, usize),
    /// The same, but it saves the cursor unless these margins are enabled.
    LeftAndRightMargins(usize, usize),
    GraphicRendition(&'a Parameters),
    Protect(ModeSwitch),
    AnsiModes(ModeSwitch, &'a [u16]),
    DecModes(ModeSwitch, &'a [u16]),
    /// Gives G0, G1, G2 or G3 a character set.
    Designate(usize, Charset),
    LockingShift(usize),
    SingleShift(usize),
    LeaveVt52,
    SoftReset,
    FullReset,

    /// Asks the terminal where its cursor is.
    ReportCursor,
    /// Asks the terminal whether it is in order.
    ReportStatus,
    /// Asks the terminal what it is.
    Identify,
    /// Asks the terminal to change its size.
    Resize(Size),
    /// What follows is for the attached printer.
    StartPrinting,
    /// Text within a string for the terminal itself, such as a window's title.
    StringText,
    /// BEL, and all that we pass over.
    Other,
}
