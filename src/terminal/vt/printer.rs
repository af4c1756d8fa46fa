//! Output that the terminal passes to its printer, and does not show.

use crate::base::counted;

/// Each ends the printer controller mode: MC 4, the same with an 8-bit CSI, and the VT52's.
const ENDINGS: [&str; 3] = ["\x1b[4i", "\u{9b}4i", "\x1bX"];
const LONGEST_ENDING: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct PrintJob {
    characters: u64,
    /// The last few, which may be the start of the ending.
    tail: String,
}

impl PrintJob {
    /// Takes the job's part of `text`. Returns whether the job has ended.
    pub fn take(&mut self, text: &mut &str) -> bool {
        let mut characters = text.chars();
        let has_ended = characters.any(|character| self.add(character));
        *text = characters.as_str();
        has_ended
    }

    fn add(&mut self, character: char) -> bool {
        while self.tail.len() > LONGEST_ENDING {
            self.tail.remove(0);
        }
        self.tail.push(character);
        self.characters += 1;
        let Some(ending) = ENDINGS.iter().find(|&ending| self.tail.ends_with(ending)) else {
            return false;
        };
        self.characters -= ending.chars().count() as u64;
        true
    }

    pub fn remark(&self) -> String {
        format!(
            "{} for the attached printer",
            counted(self.characters, "character")
        )
    }
}
