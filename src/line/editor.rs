//! What the keys that erase do to a line, as in a terminal driver.

pub const BACKSPACE: char = '\x08';
pub const ERASE_LINE: char = '\x15';
const ERASE_WORD: char = '\x17';
const DELETE: char = '\x7f';

pub fn is_erasing(key: char) -> bool {
    matches!(key, BACKSPACE | DELETE | ERASE_LINE | ERASE_WORD)
}

/// How many characters the key takes off the end of the line.
pub fn erased_by(key: char, line: impl DoubleEndedIterator<Item = char>) -> usize {
    let mut from_end = line.rev().peekable();
    match key {
        BACKSPACE | DELETE => from_end.take(1).count(),
        ERASE_LINE => from_end.count(),
        ERASE_WORD => {
            let blanks = std::iter::from_fn(|| from_end.next_if_eq(&' ')).count();
            blanks + from_end.take_while(|&c| c != ' ').count()
        }
        _ => 0,
    }
}

/// Returns how many characters the key has erased.
pub fn erase(key: char, line: &mut String) -> usize {
    let count = erased_by(key, line.chars());
    for _ in 0..count {
        line.pop();
    }
    count
}

/// The line that these keys leave.
pub fn edited(keys: &str) -> String {
    let mut line = String::new();
    for key in keys.chars() {
        if is_erasing(key) {
            erase(key, &mut line);
        } else {
            line.push(key);
        }
    }
    line
}

#[cfg(test)]
#[test]
fn keys_erase_as_termios_says() {
    for (keys, line) in [
        ("lx\x08s", "ls"),
        ("\x7f\x7fls", "ls"),
        ("né\x7fe", "ne"),
        ("rm -rf\x15ls", "ls"),
        ("ls old  \x17new", "ls new"),
        ("old\x17", ""),
    ] {
        assert_eq!(edited(keys), line, "{keys:?}");
    }
}
