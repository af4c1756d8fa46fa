//! Looks for text on screens, for `--grep` and for the browser.

use memchr::memmem::Finder;

use super::frame::Frame;
use super::picture::{Cell, Picture, width_of};

#[derive(Clone, Debug)]
pub struct Search {
    text: String,
    finder: Finder<'static>,
    ignores_case: bool,
}

impl Default for Search {
    fn default() -> Search {
        Search::new("")
    }
}

impl Search {
    /// Case counts only if `text` has a capital.
    pub fn new(text: &str) -> Search {
        Search {
            text: text.into(),
            finder: Finder::new(text).into_owned(),
            ignores_case: !text.contains(char::is_uppercase),
        }
    }

    /// Whether the text is on one of the frame's rows, or in one of its messages.
    pub fn is_in(&self, frame: &Frame) -> bool {
        let picture = &frame.picture;
        // One search of all rows rules most frames out. Beyond ASCII, case may depend on context.
        let all_rows = picture.joined_text();
        let may_be_in_rows = !all_rows.is_ascii() || self.is_in_line(all_rows);
        (may_be_in_rows && self.is_in_rows(picture))
            || frame.messages.iter().any(|line| self.is_in_line(line))
    }

    /// A row that is full may go on in the next.
    fn is_in_rows(&self, picture: &Picture) -> bool {
        let mut line = String::new();
        picture.lines().any(|row| {
            line.push_str(row);
            width_of(row) < picture.size.width.into() && self.is_in_line(&std::mem::take(&mut line))
        }) || self.is_in_line(&line)
    }

    pub fn is_in_line(&self, line: &str) -> bool {
        let holds_text = |line: &str| self.finder.find(line.as_bytes()).is_some();
        holds_text(line) || (self.ignores_case && holds_text(&line.to_lowercase()))
    }

    /// For each cell of a row, whether a match covers it.
    pub fn marks(&self, cells: &[Cell]) -> Vec<bool> {
        let mut marks = vec![false; cells.len()];
        let wanted: Vec<char> = self.text.chars().collect();
        if wanted.is_empty() {
            return marks;
        }
        let mut columns = Vec::new();
        let mut characters = Vec::new();
        for (x, cell) in cells.iter().enumerate() {
            if let Some(c) = cell.character {
                columns.push(x);
                characters.push(self.folded(c));
            }
        }
        for (first, candidate) in characters.windows(wanted.len()).enumerate() {
            if candidate == wanted {
                for &x in &columns[first..first + wanted.len()] {
                    marks[x] = true;
                }
            }
        }
        marks
    }

    fn folded(&self, c: char) -> char {
        if self.ignores_case {
            c.to_lowercase().next().unwrap_or(c)
        } else {
            c
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_cells_follow_one_case_rule() {
        let line = "Total: 5";
        let cells: Vec<_> = line
            .chars()
            .map(|c| Cell {
                character: Some(c),
                ..Cell::default()
            })
            .collect();
        for (text, marked) in [
            ("total", 5),
            ("Total", 5),
            ("TOTAL", 0),
            ("al: 5", 5),
            ("aL", 0),
        ] {
            let search = Search::new(text);
            assert_eq!(search.is_in_line(line), marked > 0, "{text}");
            assert_eq!(
                search.marks(&cells).iter().filter(|&&mark| mark).count(),
                marked,
                "{text}"
            );
        }
    }
}
