//! Which function each control character, escape sequence and control sequence stands for.

use super::charsets::Charset;
use super::function::{ErasedPart, Erasure, Function, ModeSwitch};
use super::parameters::Parameters;
use crate::base::{Emulation, Size};

const FORM_FEED: u8 = 0x0c;
const DEL: u8 = 0x7f;

/// What a PC shows for the codes 0 to 31. Empty for those that a BBS client acts on or passes over.
const LOW_GLYPHS: [&str; 32] = [
    "", "☺", "☻", "♥", "♦", "♣", "♠", "", "", "", "", "♂", "", "", "♫", "☼", "►", "◄", "↕", "‼",
    "¶", "§", "▬", "↨", "↑", "↓", "→", "", "∟", "↔", "▲", "▼",
];

pub fn control(byte: u8, emulation: Emulation) -> Function<'static> {
    if emulation == Emulation::AnsiBbs {
        match byte {
            FORM_FEED => return Function::ClearAndHome,
            DEL => return Function::Print("⌂"),
            _ if !LOW_GLYPHS[usize::from(byte)].is_empty() => {
                return Function::Print(LOW_GLYPHS[usize::from(byte)]);
            }
            _ => {}
        }
    }
    match byte {
        0x08 => Function::Backspace,
        b'\t' => Function::Tab(1),
        b'\n' | 0x0b | FORM_FEED => Function::LineFeed,
        b'\r' => Function::CarriageReturn,
        0x0e if emulation == Emulation::Xterm => Function::LockingShift(1),
        0x0f if emulation == Emulation::Xterm => Function::LockingShift(0),
        _ => Function::Other,
    }
}

pub fn escape(intermediates: &[u8], last: u8) -> Function<'static> {
    match (intermediates, last) {
        ([], b'6') => Function::BackIndex,
        ([], b'7') => Function::SaveCursor,
        ([], b'8') => Function::RestoreCursor,
        ([], b'9') => Function::ForwardIndex,
        ([], b'D') => Function::Index,
        ([], b'E') => Function::NextLine,
        ([], b'H') => Function::SetTabStop,
        ([], b'M') => Function::ReverseIndex,
        ([], b'N') => Function::SingleShift(2),
        ([], b'O') => Function::SingleShift(3),
        ([], b'c') => Function::FullReset,
        ([], b'n') => Function::LockingShift(2),
        ([], b'o') => Function::LockingShift(3),
        ([b'#'], b'8') => Function::AlignmentPattern,
        (&[slot @ b'('..=b'+'], _) => Function::Designate((slot - b'(').into(), Charset::of(last)),
        ([b'$'], b'@' | b'B') => Function::Designate(0, Charset::Kanji),
        _ => Function::Other,
    }
}

pub fn vt52_escape(last: u8) -> Function<'static> {
    match last {
        b'A' => Function::Up(1),
        b'B' => Function::Down(1),
        b'C' => Function::Right(1),
        b'D' => Function::Left(1),
        b'F' => Function::Designate(0, Charset::Vt52Graphics),
        b'G' => Function::Designate(0, Charset::Ascii),
        b'H' => Function::ToPosition { row: 0, column: 0 },
        b'I' => Function::ReverseIndex,
        b'J' => Function::EraseInDisplay(ErasedPart::ToEnd, Erasure::Everything),
        b'K' => Function::EraseInLine(ErasedPart::ToEnd, Erasure::Everything),
        b'W' => Function::StartPrinting,
        b'Z' => Function::Identify,
        b'<' => Function::LeaveVt52,
        _ => Function::Other,
    }
}

#[inline(always)]
pub fn sequence<'a>(
    intermediates: &[u8],
    parameters: &'a Parameters,
    last: u8,
    emulation: Emulation,
) -> Function<'a> {
    let first = parameters.get(0);
    let count = first.max(1);
    match (intermediates, last) {
        ([], b'J') if first == 2 && emulation == Emulation::AnsiBbs => Function::ClearAndHome,
        ([], _) => plain_sequence(parameters, last),
        ([b'?'], b'h') => Function::DecModes(ModeSwitch::Set, parameters.values()),
        ([b'?'], b'l') => Function::DecModes(ModeSwitch::Reset, parameters.values()),
        ([b'?'], b'J') => erase(Function::EraseInDisplay, first, Erasure::Selective),
        ([b'?'], b'K') => erase(Function::EraseInLine, first, Erasure::Selective),
        ([b' '], b'@') => Function::ScrollLeft(count),
        ([b' '], b'A') => Function::ScrollRight(count),
        ([b'\''], b'}') => Function::InsertColumns(count),
        ([b'\''], b'~') => Function::DeleteColumns(count),
        ([b'"'], b'q') if first == 1 => Function::Protect(ModeSwitch::Set),
        ([b'"'], b'q') if first <= 2 => Function::Protect(ModeSwitch::Reset),
        ([b'!'], b'p') => Function::SoftReset,
        _ => Function::Other,
    }
}

#[inline(always)]
fn plain_sequence(parameters: &Parameters, last: u8) -> Function<'_> {
    let first = parameters.get(0);
    let second = parameters.get(1);
    let count = first.max(1);
    match last {
        b'm' => Function::GraphicRendition(parameters),
        b'@' => Function::InsertCharacters(count),
        b'A' => Function::Up(count),
        b'B' => Function::Down(count),
        b'C' => Function::Right(count),
        b'D' => Function::Left(count),
        b'E' => Function::LinesDown(count),
        b'F' => Function::LinesUp(count),
        b'G' | b'`' => Function::ToColumn(count - 1),
        b'H' | b'f' => Function::ToPosition {
            row: count - 1,
            column: second.saturating_sub(1),
        },
        b'I' => Function::Tab(count),
        b'J' => erase(Function::EraseInDisplay, first, Erasure::Everything),
        b'K' => erase(Function::EraseInLine, first, Erasure::Everything),
        b'L' => Function::InsertLines(count),
        b'M' => Function::DeleteLines(count),
        b'P' => Function::DeleteCharacters(count),
        b'S' => Function::ScrollUp(count),
        // With 0, or with more parameters, it is about the mouse.
        b'T' if parameters.is_given && (first == 0 || parameters.values().len() > 1) => {
            Function::Other
        }
        b'T' | b'^' => Function::ScrollDown(count),
        b'X' => Function::EraseCharacters(count),
        b'Z' => Function::BackTab(count),
        b'a' => Function::ColumnsForward(count),
        b'b' => Function::Repeat(count),
        b'd' => Function::ToRow(count - 1),
        b'e' => Function::RowsForward(count),
        b'g' if first == 0 => Function::ClearTabStop,
        b'g' if first == 3 => Function::ClearTabStops,
        b'h' => Function::AnsiModes(ModeSwitch::Set, parameters.values()),
        b'l' => Function::AnsiModes(ModeSwitch::Reset, parameters.values()),
        b'i' if first == 5 => Function::StartPrinting,
        b'c' if first == 0 => Function::Identify,
        b'n' if first == 5 => Function::ReportStatus,
        b'n' if first == 6 => Function::ReportCursor,
        b't' => match *parameters.values() {
            [8, height, width] if height > 0 && width > 0 => {
                Function::Resize(Size { width, height })
            }
            _ => Function::Other,
        },
        b'r' => Function::TopAndBottomMargins(first, second),
        b's' => Function::LeftAndRightMargins(first, second),
        b'u' => Function::RestoreCursor,
        _ => Function::Other,
    }
}

fn erase<'a>(
    function: fn(ErasedPart, Erasure) -> Function<'a>,
    parameter: usize,
    erasure: Erasure,
) -> Function<'a> {
    match parameter {
        0 => function(ErasedPart::ToEnd, erasure),
        1 => function(ErasedPart::FromStart, erasure),
        2 => function(ErasedPart::All, erasure),
        _ => Function::Other,
    }
}
