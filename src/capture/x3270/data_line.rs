//! A line of bytes, such as `< 0x20  f5c31140`.

use crate::base::{Side, hex};

/// x3270 writes so many on each line but the last of a read or a write.
pub const LINE_BYTES: usize = 32;

pub struct DataLine {
    pub from: Side,
    /// Within one read or write.
    pub offset: usize,
    pub bytes: Vec<u8>,
}

/// None quotes the line, which may hold a password.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("its offset is not a hex number")]
    BadOffset,
    #[error("its bytes have a character that is not a hex digit")]
    NotHex,
    #[error("its bytes have an odd number of hex digits")]
    OddDigits,
    #[error("it is longer than 1 MiB")]
    TooLong,
}

impl DataLine {
    /// `None` for commentary, which may begin with an arrow too.
    pub fn parse(text: &str) -> Option<Result<DataLine, Fault>> {
        let (from, rest) = after_arrow(text)?;
        let rest = rest.strip_prefix("0x")?;
        Some(DataLine::parse_fields(from, rest))
    }

    fn parse_fields(from: Side, text: &str) -> Result<DataLine, Fault> {
        // Whoever edits a trace may put spaces between the bytes, and a comment after them.
        let text = text.split_once("//").map_or(text, |(before, _)| before);
        let text = text.split_once('#').map_or(text, |(before, _)| before);
        let mut words = text.split_whitespace();
        let offset = words.next().unwrap_or_default();
        let offset = usize::from_str_radix(offset, 16).map_err(|_| Fault::BadOffset)?;
        let digits: String = words.collect();
        if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(Fault::NotHex);
        }
        let bytes = hex::decode(&digits).ok_or(Fault::OddDigits)?;
        Ok(DataLine {
            from,
            offset,
            bytes,
        })
    }
}

/// Whether the line begins a read or a write. A dump that is quoted in a mail has an arrow too, but
/// its offsets are padded with zeros.
pub fn is_first_line(text: &str) -> bool {
    let first_word = after_arrow(text).and_then(|(_, rest)| rest.split_whitespace().next());
    first_word == Some("0x0")
        && matches!(DataLine::parse(text), Some(Ok(line)) if !line.bytes.is_empty())
}

/// The side that the line's arrow stands for, and the text after it.
pub fn after_arrow(text: &str) -> Option<(Side, &str)> {
    let (arrow, rest) = text.trim().split_once([' ', '\t'])?;
    match arrow {
        "<" => Some((Side::Server, rest.trim_start())),
        ">" => Some((Side::Client, rest.trim_start())),
        _ => None,
    }
}
