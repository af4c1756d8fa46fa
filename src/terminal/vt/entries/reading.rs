//! Whether some keys were a line, and with which prompt and text.

use super::Moment;
use super::scrolled::History;
use crate::screen::{EnteredLine, Entry, is_pager_prompt};
use crate::secrets::Redactor;
use crate::terminal::context::Context;

const SHELL_ENDINGS: [char; 7] = ['$', '#', '%', '>', '❯', '»', 'λ'];
const QUESTION_ENDINGS: [char; 7] = [':', '：', '?', '？', ']', ')', '='];
/// What the empty part of a form's field is drawn with, and what may close the field.
const FIELD_SIGNS: [char; 6] = ['_', '.', ']', '│', '|', ' '];

#[derive(Clone, Default)]
pub struct Reader {
    history: History,
    /// The latest prompt that was one beyond doubt, and the count of jumps at its line's end.
    prompt: String,
    jumps: u64,
}

/// The moments of one line, from the one at which its prompt stood bare.
#[derive(Clone, Copy)]
struct Typing<'a> {
    prompt: &'a str,
    moments: &'a [Moment],
    /// Whether keys came before that moment, which were for a program.
    has_earlier_keys: bool,
}

impl Reader {
    pub fn read(
        &mut self,
        entry: &Entry,
        moments: &[Moment],
        context: &Context<'_>,
    ) -> Option<EnteredLine> {
        let redactor = context.redactor();
        let asked = redactor.bytes(entry.prompt.as_bytes(), &entry.prompt_secret);
        let asked = String::from_utf8_lossy(&asked);
        let typing = self.typing(entry, &asked, moments);
        if typing.is_none() && !entry.is_password {
            return None;
        }
        let prompt = typing.map_or(&*asked, |typing| typing.prompt);
        let prompt = last_label(prompt.trim()).to_owned();
        let (text, is_certain) = self.text(entry, typing, redactor);
        if let Some(last) = moments.last().filter(|_| self.is_prompt(&prompt)) {
            self.prompt.clone_from(&prompt);
            self.jumps = last.jumps;
        }
        // A bare Enter says something only as the answer to a question.
        let is_question = prompt.ends_with(QUESTION_ENDINGS) && !prompt.starts_with('[');
        if text.is_empty() && !entry.is_hidden && !is_question && prompt != "[confirm]" {
            return None;
        }
        self.history.add(&text);
        Some(EnteredLine {
            session: context.head.session,
            at: entry.at,
            event: entry.enter_event,
            prompt,
            text: if entry.is_hidden {
                redactor.standalone(text)
            } else {
                Some(text)
            },
            is_hidden: entry.is_hidden,
            is_certain,
        })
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
    fn typing<'a>(
        &'a self,
        entry: &Entry,
        asked: &'a str,
        moments: &'a [Moment],
    ) -> Option<Typing<'a>> {
        let by_model = Typing {
            prompt: asked,
            moments,
            has_earlier_keys: false,
        };
        let Some(first) = moments.first() else {
            return Some(by_model);
        };
        // The model gives a line whose prompt it does not know to the next one that it does.
        let has_prompts = !self.prompt.is_empty() || asked.ends_with(':');
        let may_be_ahead =
            has_prompts && !self.is_prompt(&first.before_cursor) && !first.is_alternate;
        let is_at_pager = is_pager_prompt(first.before_cursor.trim_end());
        if entry.is_ahead && !is_at_pager && (entry.is_in_burst || may_be_ahead) {
            let is_read = self.is_prompt(asked) || !self.is_in_program(first);
            return (is_read && !is_pager_prompt(asked)).then_some(by_model);
        }
        let start = (0..moments.len()).find(|&index| self.is_start(index, moments))?;
        let mut typing = Typing {
            prompt: moments[start].before_cursor.trim_end(),
            moments: &moments[start..],
            has_earlier_keys: start > 0,
        };
        let final_line = moments.last()?.final_line.as_deref().unwrap_or_default();
        if typing.prompt.is_empty() && !entry.is_ahead {
            // A log line has come after the prompt.
            typing.prompt = asked;
        } else if !final_line.starts_with(typing.prompt)
            && !self.prompt.is_empty()
            && final_line.starts_with(&self.prompt)
        {
            // A search of the history has a prompt of its own until it is over.
            typing.prompt = &self.prompt;
            typing.has_earlier_keys = true;
        }
        Some(typing)
    }

    fn is_start(&self, index: usize, moments: &[Moment]) -> bool {
        let moment = &moments[index];
        let before = moment.before_cursor.trim_end();
        if is_pager_prompt(before) {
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

    /// With whether it is certain.
    fn text(
        &self,
        entry: &Entry,
        typing: Option<Typing<'_>>,
        redactor: Redactor,
    ) -> (String, bool) {
        let keys = redactor.bytes(&entry.keys, &entry.secret);
        let keys = entry.encoding.decode(&keys);
        if entry.is_hidden {
            return (keys.into(), !entry.is_edited);
        }
        let keys = keys.trim();
        let is_edited = entry.is_edited || typing.is_some_and(|typing| typing.has_earlier_keys);
        let shown = typing
            .filter(|_| entry.secret.is_empty())
            .and_then(|typing| self.shown(typing, entry));
        match shown {
            Some(shown) if is_edited => shown,
            Some((shown, true)) if follows_from(&shown, keys) => (shown, true),
            _ => (keys.into(), !is_edited),
        }
    }

    /// The line by the screen, with whether all of it is known.
    fn shown(&self, typing: Typing<'_>, entry: &Entry) -> Option<(String, bool)> {
        let (first, last) = (typing.moments.first()?, typing.moments.last()?);
        let after_prompt = |line: &str| {
            let text = line.strip_prefix(typing.prompt)?;
            Some(
                without_rest_of_form(text, &first.after_cursor)
                    .trim()
                    .to_owned(),
            )
        };
        let whole = |moment: &Moment| format!("{}{}", moment.before_cursor, moment.after_cursor);
        let mut views: Vec<String> = Vec::new();
        views.extend(
            typing
                .moments
                .iter()
                .filter_map(|moment| after_prompt(&whole(moment))),
        );
        match last.final_line.as_deref().map(after_prompt) {
            Some(Some(text)) if !text.is_empty() => views.push(text),
            // The line was wiped, or never left. It stood whole at Enter, if that came alone.
            _ if entry.is_enter_alone && !entry.is_in_burst => _ = after_prompt(&whole(last))?,
            _ => return None,
        }
        Some(self.history.unscrolled(&views))
    }

    pub fn footprint(&self) -> usize {
        self.history.footprint() + self.prompt.len()
    }
}

/// `rest` is what stood after the cursor before anything was typed.
fn without_rest_of_form<'a>(text: &'a str, rest: &str) -> &'a str {
    if rest.trim().is_empty() {
        return text;
    }
    let beyond_field = rest.trim_start_matches(['_', '.', ' ']).trim_end();
    let field = text.trim_end().strip_suffix(beyond_field).unwrap_or(text);
    field.trim_end_matches(|c| c == ' ' || (rest.starts_with(c) && matches!(c, '_' | '.')))
}

/// A row of a form may have a border and other fields before the label.
fn last_label(row: &str) -> &str {
    let parts = row.rsplit(['│', '║']).flat_map(|part| part.rsplit("   "));
    parts
        .map(str::trim)
        .find(|part| part.contains(char::is_alphanumeric))
        .unwrap_or(row)
}

/// Whether a server could have made this of keys that are all text: by completing words at a
/// space, or by refusing some keys. Anything else on the screen is other output.
fn follows_from(shown: &str, keys: &str) -> bool {
    let (shown, keys) = (shown.to_lowercase(), keys.to_lowercase());
    let mut left = keys.chars();
    // A log line can cut the echo short. A router takes a question mark as a call for help.
    let is_cut_short = keys
        .strip_prefix(&shown)
        .is_some_and(|rest| rest.contains(|c| c != '?' && c != ' '));
    let is_among_keys = !is_cut_short && shown.chars().all(|c| left.any(|key| key == c));
    let words: Vec<_> = shown.split_whitespace().collect();
    let typed: Vec<_> = keys.split_whitespace().collect();
    // Stars are a secret that was masked by what the completed line says.
    let is_completed =
        |(word, typed): (&&str, &&str)| word.starts_with(typed) || word.contains('*');
    let is_completion = words.len() == typed.len() && words.iter().zip(&typed).all(is_completed);
    !shown.is_empty() && (is_among_keys || is_completion)
}
