//! Goes through a script once, and notes what the recorded server showed in which step.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::plan::Plan;
use super::screen_history::ScreenHistory;
use super::script::Script;
use super::view::ComparedRow;
use super::words::{find_value, has_digit, has_value};
use crate::screen::title_of;

/// A row as a step has drawn it. It is the same row for as long as it stands or scrolls.
pub struct ShownRow {
    /// Its index in the survey.
    pub id: usize,
    pub step: usize,
    line: usize,
    pub text: String,
}

#[derive(Default)]
pub struct Survey {
    /// In the order of their steps.
    rows: Vec<ShownRow>,
    /// The ids of the rows that have stood on each line.
    by_line: HashMap<usize, Vec<usize>>,
    /// Of the screen that each step has led to, from step 0.
    titles: Vec<String>,
    /// The credentials that the server has printed.
    pub printed_secrets: Vec<String>,
}

impl Survey {
    pub fn of(script: &Script, plan: &Plan) -> Survey {
        let mut survey = Survey::default();
        let mut history = ScreenHistory::of_recording(script);
        let mut standing = HashSet::default();
        for index in 0..script.events.len() {
            while survey.titles.len() < script.step_at(index) {
                survey.end_step(&mut history, &mut standing);
            }
            for event in plan.events_at(script, index) {
                history.apply(&event);
            }
        }
        survey.end_step(&mut history, &mut standing);
        survey.printed_secrets = history.secrets.texts().collect();
        survey
    }

    /// `standing` has the line and the text of each row that was on the screen before the step.
    fn end_step(&mut self, history: &mut ScreenHistory, standing: &mut HashSet<(usize, String)>) {
        let step = self.titles.len();
        for ComparedRow { line, text, .. } in history.all_rows() {
            if !text.is_empty() && standing.insert((line, text.clone())) {
                let id = self.rows.len();
                self.by_line.entry(line).or_default().push(id);
                self.rows.push(ShownRow {
                    id,
                    step,
                    line,
                    text,
                });
            }
        }
        let view = history.view();
        *standing = view.rows().map(|row| (row.line, row.text)).collect();
        self.titles.push(title_of(&view.picture));
        history.pass_checkpoint();
    }

    pub fn rows(&self) -> &[ShownRow] {
        &self.rows
    }

    /// Of the screen on which a step was taken.
    pub fn title_before(&self, step: usize) -> &str {
        self.titles.get(step - 1).map_or("", String::as_str)
    }

    /// The rows that have stood on a line until this step, the latest first.
    fn on_line(&self, line: usize, step: usize) -> impl Iterator<Item = &ShownRow> {
        let ids = self.by_line.get(&line).map_or(&[][..], Vec::as_slice);
        let end = ids.partition_point(|&id| self.rows[id].step <= step);
        ids[..end].iter().rev().map(|&id| &self.rows[id])
    }

    /// Which row this is, as it is seen during a step. A line may have been typed on since.
    pub fn origin_of(&self, row: &ComparedRow, step: usize) -> Option<&ShownRow> {
        let candidates = || {
            self.on_line(row.line, step)
                .take_while(|_| !row.text.is_empty())
        };
        candidates()
            .find(|shown| shown.text == row.text)
            .or_else(|| candidates().find(|shown| row.text.starts_with(&shown.text)))
            .or_else(|| candidates().next())
    }

    fn rows_before(&self, step: usize) -> &[ShownRow] {
        &self.rows[..self.rows.partition_point(|row| row.step < step)]
    }

    pub fn rows_of(&self, step: usize) -> &[ShownRow] {
        &self.rows_before(step.saturating_add(1))[self.rows_before(step).len()..]
    }

    pub fn has_row_before(&self, step: usize, text: &str) -> bool {
        self.rows_before(step).iter().any(|row| row.text == text)
    }

    pub fn has_value_before(&self, step: usize, value: &str) -> bool {
        let mut rows = self.rows_before(step).iter();
        rows.any(|row| has_value(&row.text, value))
    }

    /// Whether the label stands over these bytes of the row, perhaps with a rule between.
    pub fn has_heading(&self, row: &ShownRow, value: Range<usize>, label: &str) -> bool {
        let above =
            (1..=2).filter_map(|up| self.on_line(row.line.checked_sub(up)?, row.step).next());
        let heading = above
            .filter(|above| above.step == row.step)
            .find(|above| above.text.contains(char::is_alphanumeric));
        heading.is_some_and(|heading| {
            let text = heading.text.to_ascii_lowercase();
            let is_over = |at: usize| at < value.end && value.start < at + label.len();
            !has_digit(&text) && find_value(&text, label).any(is_over)
        })
    }

    /// Whether the value at this offset is an item of a list: the row above or below has one like it
    /// in the same column, behind the same words.
    pub fn is_in_list(&self, row: &ShownRow, at: usize) -> bool {
        let shape = |text: &str| {
            let (lead, rest) = text.split_at_checked(at)?;
            let word = rest.split(' ').next().filter(|word| !word.is_empty())?;
            let lead = lead.replace(|c: char| c.is_ascii_digit(), " ");
            Some((lead, has_digit(word), word.contains(char::is_lowercase)))
        };
        let own = shape(&row.text);
        let lines = [row.line.wrapping_sub(1), row.line.wrapping_add(1)].into_iter();
        lines
            .filter_map(|line| self.on_line(line, row.step).next())
            .any(|other| other.step == row.step && own.is_some() && shape(&other.text) == own)
    }
}
