//! Whether some keys were a line, and at which prompt.

use super::moment::{Moment, Moments};
use crate::base::is_pager_prompt;
use crate::screen::EnteredKeys;

const SHELL_ENDINGS: [char; 7] = ['$', '#', '%', '>', '❯', '»', 'λ'];
const QUESTION_ENDINGS: [char; 7] = [':', '：', '?', '？', ']', ')', '='];
/// What the empty part of a form's field is drawn with, and what may close the field.
const FIELD_SIGNS: [char; 6] = ['_', '.', ']', '│', '|', ' '];

/// A line's moments, from the one at which its prompt stood bare.
#[derive(Clone, Copy)]
pub struct LineMoments<'a> {
    pub prompt: &'a str,
    /// What stands before the text in its row. That is the prompt, unless it is in the row above.
    pub lead: &'a str,
    pub moments: &'a [Moment],
    /// Whether the line's keys are not just those of these moments.
    pub has_other_keys: bool,
    /// The text, if the screen has shown that although the keys seemed to go unechoed.
    pub late_echo: Option<&'a str>,
}

impl<'a> LineMoments<'a> {
    fn new(prompt: &'a str, moments: &'a [Moment]) -> LineMoments<'a> {
        LineMoments {
            prompt,
            lead: prompt,
            moments,
            has_other_keys: false,
            late_echo: None,
        }
    }

    fn with_other_keys(prompt: &'a str, moments: &'a [Moment]) -> LineMoments<'a> {
        LineMoments {
            has_other_keys: true,
            ..LineMoments::new(prompt, moments)
        }
    }
}

#[derive(Clone, Default)]
pub struct SeenPrompts {
    /// The latest that was one beyond doubt, and the count of jumps at its line's end.
    prompt: String,
    jumps: u64,
}

impl SeenPrompts {
    pub fn note(&mut self, prompt: &str, moments: Moments<'_>) {
        if let Some(last) = moments.all.last().filter(|_| self.is_prompt(prompt)) {
            self.prompt = prompt.into();
            self.jumps = last.jumps;
        }
    }

    /// Whether the screen is drawn by address, so that only a prompt shows that a line is read.
    fn is_in_program(&self, moment: &Moment) -> bool {
        moment.is_alternate || moment.jumps != self.jumps
    }

    fn is_prompt(&self, text: &str) -> bool {
        let text = text.trim().trim_end_matches(['[', ' ']);
        let text = if text.ends_with("..") {
            text.trim_end_matches('.')
        } else {
            text
        };
        let has_ending = text.ends_with(SHELL_ENDINGS) || text.ends_with(QUESTION_ENDINGS);
        let is_editors = text.starts_with([':', '/']) && !text.ends_with(['$', '#']);
        !text.is_empty() && (text == self.prompt || (has_ending && !is_editors))
    }

    /// `None` if the keys were for a pager or an editor. `asked` is the prompt by the model.
    pub fn typing<'a>(
        &'a self,
        entry: &EnteredKeys,
        asked: &'a str,
        moments: Moments<'a>,
    ) -> Option<LineMoments<'a>> {
        let (earlier, own) = moments.all.split_at(moments.first);
        let Some(first) = own.first() else {
            return Some(LineMoments::new(asked, own));
        };
        if !entry.is_hidden
            && let Some(typing) = self.resumed(moments)
        {
            return Some(typing);
        }
        let before = first.before_cursor.trim();
        let follows_pager = earlier.last().is_some_and(Moment::is_at_pager);
        if follows_pager && ["", "/", "+", "-"].contains(&before) && !entry.is_hidden {
            return self.by_final_line(entry, own);
        }
        // The model gives a line whose prompt it does not know to the next one that it does.
        let has_prompts = !self.prompt.is_empty() || asked.ends_with(':');
        let may_be_ahead = has_prompts && !self.is_prompt(before) && !first.is_alternate;
        let below_label = self.below_label(entry, own);
        if entry.is_ahead
            && !first.is_at_pager()
            && below_label.is_none()
            && (entry.is_in_burst || may_be_ahead)
        {
            let is_read = self.is_prompt(asked) || !self.is_in_program(first);
            return (is_read && !is_pager_prompt(asked)).then(|| LineMoments::new(asked, own));
        }
        let Some(start) = (0..own.len()).find(|&index| self.is_start(index, own)) else {
            return below_label.or_else(|| self.by_final_line(entry, own));
        };
        let mut typing = LineMoments::new(own[start].before_cursor.trim_end(), &own[start..]);
        typing.has_other_keys = start > 0;
        if typing.prompt.is_empty() && !entry.is_ahead {
            // A log line has come after the prompt.
            return Some(LineMoments::new(asked, typing.moments));
        }
        // A search of the history has a prompt of its own until it is over.
        let final_line = own.last()?.final_line.as_deref().unwrap_or_default();
        if !final_line.starts_with(typing.prompt) && self.text_after_prompt(final_line).is_some() {
            return Some(LineMoments::with_other_keys(&self.prompt, typing.moments));
        }
        Some(typing)
    }

    fn text_after_prompt<'a>(&self, line: &'a str) -> Option<&'a str> {
        let text = line.strip_prefix(&self.prompt)?.trim();
        (!self.prompt.is_empty() && !text.is_empty()).then_some(text)
    }

    /// A line that earlier keys had begun, which paged help or a redrawing then seemed to end.
    fn resumed<'a>(&'a self, moments: Moments<'a>) -> Option<LineMoments<'a>> {
        let (earlier, own) = moments.all.split_at(moments.first);
        let line = own.first()?.line();
        let is_begun_at = |moment: &Moment| {
            let prompt = moment.before_cursor.trim_end();
            let has_text = line
                .strip_prefix(prompt)
                .is_some_and(|text| !text.trim().is_empty());
            has_text
                && !moment.is_alternate
                && moment.after_cursor.trim().is_empty()
                && self.is_prompt(prompt)
        };
        if let Some(start) = earlier.iter().position(is_begun_at) {
            let prompt = earlier[start].before_cursor.trim_end();
            return Some(LineMoments::with_other_keys(prompt, &moments.all[start..]));
        }
        let is_begun = earlier.last().is_some_and(Moment::is_at_pager)
            && self.text_after_prompt(&line).is_some();
        is_begun.then(|| LineMoments::with_other_keys(&self.prompt, own))
    }

    /// A line whose keys all came before a program had made way for the prompt.
    fn by_final_line<'a>(
        &'a self,
        entry: &EnteredKeys,
        moments: &'a [Moment],
    ) -> Option<LineMoments<'a>> {
        let text = self.text_after_prompt(moments.last()?.final_line.as_deref()?)?;
        let is_typed = entry.keys.trim_ascii_end().ends_with(text.as_bytes());
        (is_typed && !entry.is_password).then(|| LineMoments {
            late_echo: Some(text),
            ..LineMoments::new(&self.prompt, moments)
        })
    }

    /// A field in a row of its own, as on a small screen. An editor would not show just the keys.
    fn below_label<'a>(
        &self,
        entry: &EnteredKeys,
        moments: &'a [Moment],
    ) -> Option<LineMoments<'a>> {
        let first = moments.first()?;
        let label = first.above.trim();
        let shown = moments
            .last()?
            .final_line
            .as_deref()
            .unwrap_or_default()
            .trim_matches(FIELD_SIGNS);
        let is_shown = !shown.is_empty() && shown.as_bytes() == entry.keys.trim_ascii();
        let is_field =
            self.is_in_program(first) && !first.is_alternate && label.ends_with([':', '?']);
        (is_field && is_shown).then(|| LineMoments {
            lead: "",
            ..LineMoments::new(label, moments)
        })
    }

    fn is_start(&self, index: usize, moments: &[Moment]) -> bool {
        let moment = &moments[index];
        let before = moment.before_cursor.trim_end();
        if moment.is_at_pager() {
            return false;
        }
        if index == 0 && !self.is_in_program(moment) {
            return true;
        }
        let rest = moment.after_cursor.trim_start_matches(FIELD_SIGNS);
        let has_room = rest.is_empty() || rest.len() + 2 <= moment.after_cursor.len();
        let Some(previous) = index.checked_sub(1).map(|index| &moments[index]) else {
            return has_room && self.is_prompt(before);
        };
        // The program has gone on to a prompt, unless this is text that is being typed.
        let was_empty = previous.before_cursor.trim().is_empty();
        let is_new = !before.starts_with(previous.before_cursor.trim_end())
            || (was_empty && before == self.prompt);
        has_room
            && is_new
            && self.is_prompt(before)
            && (!moment.is_alternate || before == self.prompt)
    }
}

/// Whether a bare Enter at this prompt is an answer.
pub fn is_question(prompt: &str) -> bool {
    let is_advice = prompt.ends_with(')') && !prompt.contains('/');
    let is_shell = prompt.starts_with('[') && prompt != "[confirm]";
    prompt.ends_with(QUESTION_ENDINGS) && !is_advice && !is_shell
}
