//! A recorded host's ordinary output as one run of bytes, in which echoes and prompts are found.

use std::ops::Range;
use std::sync::LazyLock;

use regex::bytes::Regex;

use super::keys::Point;
use super::state::Echo;
use crate::base::{MASK, Side};
use crate::event::OwnedEvent;
use crate::wire::telnet::TokenKind;

static ESCAPE: LazyLock<Regex> = LazyLock::new(|| pattern(r"\x1b\[[0-9;?]*[A-Za-z]"));
/// Anything but text and its colours.
static CONTROL: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"[\x08\r]|\x1b([^\[]|\[[0-9;?]*[^0-9;?m])"));
/// What may stand between the characters of an echo, as where a long line wraps.
static FILLER: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^(\x1b\[[0-9;?]*[A-Za-z]|[\x00\x08\r\n ])*"));
static CLEARING: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(\x1b\[[1;]*H)?\x1b\[2J|\x1b\[[1;]*H\x1b\[0?J|\x1bc|\x1bH\x1bJ"));
/// No more of a line's end is looked for in its answer, since each length is tried.
const LONGEST_ECHO: usize = 4096;

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("a valid pattern")
}

pub struct HostOutput {
    pub bytes: Vec<u8>,
    /// For each event and for the end, how many bytes came before it.
    starts: Vec<usize>,
    /// Where the screen is cleared, in order.
    clearings: Vec<usize>,
}

impl HostOutput {
    pub fn of(events: &[OwnedEvent]) -> HostOutput {
        let (mut bytes, mut starts) = (Vec::new(), vec![0]);
        for event in events {
            let is_text = matches!(event.kind, TokenKind::Data(encoding) if !encoding.is_ebcdic());
            if is_text && event.head.from == Side::Server {
                bytes.extend(&event.body);
            }
            starts.push(bytes.len());
        }
        let clearings = CLEARING
            .find_iter(&bytes)
            .map(|found| found.start())
            .collect();
        HostOutput {
            bytes,
            starts,
            clearings,
        }
    }

    /// The point is at the start of an event, or within one of this output.
    pub fn offset_of(&self, point: Point) -> usize {
        self.starts[point.event] + point.offset
    }

    /// Right behind the byte before this offset.
    pub fn point_behind(&self, offset: usize) -> Point {
        let event = self
            .starts
            .partition_point(|&start| start < offset)
            .saturating_sub(1);
        Point {
            event,
            offset: offset - self.starts[event],
        }
    }

    pub fn between(&self, points: Range<Point>) -> &[u8] {
        let start = self.offset_of(points.start);
        &self.bytes[start..self.offset_of(points.end).max(start)]
    }

    /// Where the screen was last cleared before this offset.
    pub fn last_clearing(&self, offset: usize) -> Option<usize> {
        let count = self.clearings.partition_point(|&start| start < offset);
        self.clearings[..count].last().copied()
    }

    /// The end of a prompt that was printed between these points, with any blank behind it. One at
    /// the start of a row is the likelier.
    pub fn end_of_prompt(&self, prompt: &[u8], points: Range<Point>) -> Option<Point> {
        let first = self.offset_of(points.start);
        let text = self.between(points);
        let found = || memchr::memmem::find_iter(text, prompt);
        let starts_row = |&at: &usize| {
            let before = &self.bytes[..first + at];
            before[before.trim_ascii_end().len()..].contains(&b'\n')
        };
        let end = found().find(starts_row).or_else(|| found().next())? + prompt.len();
        Some(self.point_behind(first + end + usize::from(text.get(end) == Some(&b' '))))
    }
}

/// What prints a prompt again, given the answer that ended with it. A field is drawn again in its
/// place. Otherwise its row may also have ended a pager, which must not be done twice.
pub fn prompt_again(prompt: &[u8], is_field: bool, answer: &[u8]) -> Vec<u8> {
    let row = answer
        .rsplit(|&byte| byte == b'\n')
        .next()
        .unwrap_or_default();
    let text = ESCAPE.replace_all(row, b"");
    let prompt = &as_printed(prompt, answer)[..];
    // A message may have come behind the prompt.
    let is_plain = !CONTROL.is_match(row) && text.trim_ascii_end().ends_with(prompt);
    if is_field || is_plain {
        return row.into();
    }
    let blank: &[u8] = if text.ends_with(b" ") { b" " } else { b"" };
    [prompt, blank].concat()
}

/// With any masks that the answer has in it.
fn as_printed(prompt: &[u8], answer: &[u8]) -> Vec<u8> {
    let text = ESCAPE.replace_all(answer, b"");
    let is_prompt = |printed: &&[u8]| {
        printed
            .iter()
            .zip(prompt)
            .all(|(&byte, &own)| byte == own || byte == MASK)
    };
    let mut places = text.windows(prompt.len().max(1));
    match places.rfind(is_prompt) {
        Some(printed) => printed[..prompt.len()].into(),
        None if text.contains(&MASK) => vec![MASK; prompt.len()],
        None => prompt.into(),
    }
}

/// How the host has shown a line, and how much of its answer is still a part of that. `early` is
/// what it sent while the line was typed. `is_offered` says whether it has negotiated an echo.
pub fn echo_of(line: &[u8], early: &[u8], answer: &[u8], is_offered: bool) -> (Echo, usize) {
    let mut length = echo_length(answer, line, !early.is_empty());
    if length == 0 && is_offered {
        length = echo_length(answer, &line.to_ascii_uppercase(), !early.is_empty());
    }
    let shown = ESCAPE
        .replace_all(&[early, &answer[..length]].concat(), b"")
        .into_owned();
    let sign = shown
        .first()
        .or(answer.first())
        .copied()
        .filter(|&byte| byte == b' ' || byte.is_ascii_punctuation());
    let count_in = |text: &[u8]| text.iter().take_while(|&&byte| Some(byte) == sign).count();
    let late_signs = count_in(answer).min(line.len());
    if let Some(sign) =
        sign.filter(|&sign| sign != line[0] || line.iter().all(|&byte| byte == MASK))
        && (count_in(&shown) > 0 || late_signs == line.len())
    {
        return (Echo::Sign(sign.into()), late_signs);
    }
    let has_small_letter = |text: &[u8]| text.iter().any(u8::is_ascii_lowercase);
    let is_in_line = |byte: &u8| line.iter().any(|own| own.eq_ignore_ascii_case(byte));
    if !shown.iter().any(is_in_line) {
        (Echo::Nothing, 0)
    } else if has_small_letter(line)
        && !has_small_letter(&shown)
        && shown.iter().any(u8::is_ascii_uppercase)
    {
        (Echo::Capital, length)
    } else {
        (Echo::Key, length)
    }
}

/// How much of the answer is the echo of a line that the host had not shown before it was entered.
/// If it had shown a part, that may be any end of the line.
fn echo_length(answer: &[u8], line: &[u8], has_begun: bool) -> usize {
    let line = &line[line.len().saturating_sub(LONGEST_ECHO)..];
    let starts = if has_begun {
        0..line.len()
    } else {
        0..line.len().min(1)
    };
    let mut lengths = starts.filter_map(|start| whole_echo(answer, &line[start..]));
    lengths.next().unwrap_or(0)
}

/// The length of the text's echo, if the answer begins with that and then leaves the line.
fn whole_echo(answer: &[u8], text: &[u8]) -> Option<usize> {
    if matches!(answer.first(), Some(b'\r' | b'\n')) {
        return None;
    }
    let mut rest = answer;
    // Where a line wraps, an editor may return the carriage and draw a character again.
    let mut repeats = 0;
    for byte in text.iter().filter(|&&byte| byte != b' ') {
        while rest.first()? != byte {
            let filler = FILLER.find(rest)?.as_bytes();
            repeats += filler.iter().filter(|&&byte| byte == b'\r').count();
            if filler.is_empty() {
                repeats = repeats.checked_sub(1)?;
            }
            rest = &rest[filler.len().max(1)..];
        }
        rest = &rest[1..];
    }
    let row_end = rest
        .iter()
        .position(|byte| b"\r\n\x1b".contains(byte))
        .unwrap_or(rest.len());
    let surplus = rest[..row_end].trim_ascii_end().len();
    (surplus <= repeats).then_some(answer.len() - rest.len() + surplus)
}

#[cfg(test)]
#[test]
fn an_echo_is_told_from_the_answer_behind_it() {
    let cases: [(&str, &str, bool, &str); 9] = [
        ("show clock\r\n09:30", "show clock", false, "\r\n09:30"),
        ("show cl\r\0lock\r\n09:30", "show clock", false, "\r\n09:30"),
        ("show \r\x1b[Kclock\r\n", "show clock", false, "\r\n"),
        ("ck\r\n09:30", "show clock", true, "\r\n09:30"),
        ("\r\nk\r\n", "show clock", true, "\r\nk\r\n"),
        ("ww\r\0ww\r\n", "www", false, "\r\n"),
        ("Ping\r\n", "ping", false, "Ping\r\n"),
        ("s\r\n", "ls", false, "s\r\n"),
        ("date is wrong\r\n", "date", false, "date is wrong\r\n"),
    ];
    for (answer, line, has_begun, rest) in cases {
        let length = echo_length(answer.as_bytes(), line.as_bytes(), has_begun);
        assert_eq!(&answer[length..], rest, "{answer:?}");
    }
}
