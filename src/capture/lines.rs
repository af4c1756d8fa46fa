//! The lines of a text that has bytes in hex, however they end and however long they are.

use super::{Error, Fill, Input};

/// The last may lack its end.
pub fn lines(bytes: &[u8]) -> impl Iterator<Item = String> {
    bytes.split(|&byte| is_line_end(byte)).map(ascii_text)
}

pub fn whole_lines(bytes: &[u8]) -> impl Iterator<Item = String> {
    bytes
        .split_inclusive(|&byte| is_line_end(byte))
        .filter(|line| ends_line(line))
        .map(ascii_text)
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub fn ends_line(bytes: &[u8]) -> bool {
    bytes.last().copied().is_some_and(is_line_end)
}

/// Without what is not ASCII, and without the NULs that a console sends after the end of a line.
pub fn ascii_text(line: &[u8]) -> String {
    /// Its last byte, in UTF-8 as in Latin-1.
    const NO_BREAK_SPACE: u8 = 0xa0;
    let character = |&byte: &u8| match byte {
        NO_BREAK_SPACE => Some(' '),
        0..=0x7f => Some(char::from(byte)),
        _ => None,
    };
    let unpadded = line.iter().skip_while(|&&byte| byte == 0);
    unpadded.filter_map(character).collect()
}

pub enum NextLine {
    /// With its line end, if it has one.
    Length(usize),
    Absent(Fill),
}

/// Finds the line at the front of the input. A longer one than `longest` comes in pieces.
pub fn next_line(input: &mut Input, longest: usize) -> Result<NextLine, Error> {
    loop {
        let bytes = input.bytes();
        let searched = bytes.len().min(longest);
        if let Some(end) = memchr::memchr2(b'\n', b'\r', &bytes[..searched]) {
            return Ok(NextLine::Length(end + 1));
        }
        if searched == longest {
            return Ok(NextLine::Length(searched));
        }
        match input.need(searched + 1)? {
            Fill::Ready => {}
            Fill::End if searched > 0 => return Ok(NextLine::Length(searched)),
            other => return Ok(NextLine::Absent(other)),
        }
    }
}
