//! The rules of an ignore file: which text of a row may differ.

use std::ops::Range;

use regex::Regex;

/// Stands for text that may differ.
const PLACEHOLDER: &str = "\u{fffc}";

/// Each is a regular expression. Its groups may differ, or all that it matches if it has none. Unlike
/// `--ignore`, it must match on both sides, so a row that has gone is still a difference.
#[derive(Clone, Debug, Default)]
pub struct Rules(Vec<Regex>);

impl Rules {
    /// A rule a line, but for blank lines and those that start with `#`.
    pub fn add_file(&mut self, text: &str) -> Result<(), String> {
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if !line.is_empty() && !line.starts_with('#') {
                let rule = Regex::new(line).map_err(|error| {
                    // Its last line says what is wrong, and the others point at the place.
                    let message = error.to_string();
                    let cause = message.lines().last().unwrap_or_default();
                    format!("line {number}: {}", cause.trim_start_matches("error: "))
                })?;
                self.0.push(rule);
            }
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The row with a placeholder for each part that may differ. A value of another width moves
    /// what is around it, so there the blanks are evened out too.
    pub fn mask(&self, row: &str) -> String {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for found in self.0.iter().flat_map(|rule| rule.captures_iter(row)) {
            let groups = found.iter().skip(usize::from(found.len() > 1));
            ranges.extend(
                groups
                    .flatten()
                    .map(|group| group.range())
                    .filter(|range| !range.is_empty()),
            );
        }
        if ranges.is_empty() {
            return row.into();
        }
        ranges.sort_by_key(|range| range.start);
        let mut pieces = Vec::new();
        let mut copied = 0;
        for range in ranges {
            if range.start >= copied {
                pieces.push(evened(&row[copied..range.start]));
            }
            copied = copied.max(range.end);
        }
        pieces.push(evened(&row[copied..]));
        pieces.join(PLACEHOLDER)
    }
}

fn evened(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
