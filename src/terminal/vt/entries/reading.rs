//! The text of an entered line, from its keys and from the screen.

use super::moment::Moments;
use super::prompting::{LineMoments, SeenPrompts, is_question};
use crate::screen::{EnteredKeys, EnteredLine};
use crate::secrets::Redactor;
use crate::terminal::context::Context;
use crate::terminal::vt::scrolled::CommandHistory;

#[derive(Clone, Default)]
pub struct EntryReader {
    history: CommandHistory,
    prompts: SeenPrompts,
}

impl EntryReader {
    pub fn read(
        &mut self,
        entry: &EnteredKeys,
        moments: Moments<'_>,
        context: &Context<'_>,
    ) -> Option<EnteredLine> {
        let redactor = context.redactor();
        let asked = redactor.bytes(entry.prompt.as_bytes(), &entry.prompt_secret);
        let asked = String::from_utf8_lossy(&asked);
        let typing = self.prompts.typing(entry, &asked, moments);
        if typing.is_none() && !entry.is_password {
            return None;
        }
        let prompt = typing.map_or(&*asked, |typing| typing.prompt);
        let prompt = last_label(prompt.trim()).to_owned();
        let late_echo = typing.and_then(|typing| typing.late_echo);
        let is_hidden = entry.is_hidden && late_echo.is_none();
        let (text, is_certain) = match late_echo {
            Some(text) => (text.into(), true),
            None => self.text(entry, typing, redactor),
        };
        self.prompts.note(&prompt, moments);
        // A bare Enter says something only as the answer to a question.
        if text.is_empty() && !is_hidden && !is_question(&prompt) {
            return None;
        }
        self.history.add(&text);
        Some(EnteredLine {
            session: context.head.session,
            at: entry.at,
            event: entry.enter_event,
            prompt,
            text: if is_hidden {
                redactor.standalone(text)
            } else {
                Some(text)
            },
            is_hidden,
            is_certain,
        })
    }

    /// With whether it is certain.
    fn text(
        &self,
        entry: &EnteredKeys,
        typing: Option<LineMoments<'_>>,
        redactor: Redactor,
    ) -> (String, bool) {
        let keys = redactor.bytes(&entry.keys, &entry.secret);
        let keys = entry.encoding.decode(&keys);
        if entry.is_hidden {
            return (keys.into(), !entry.is_edited);
        }
        let keys = keys.trim();
        let is_edited = entry.is_edited || typing.is_some_and(|typing| typing.has_other_keys);
        let shown = typing
            .filter(|_| entry.secret.is_empty() || is_edited)
            .and_then(|typing| self.shown(typing, entry));
        match shown {
            Some(shown) if is_edited => shown,
            Some((shown, true)) if follows_from(&shown, keys) => (shown, true),
            _ => (keys.into(), !is_edited),
        }
    }

    /// The line by the screen, with whether all of it is known.
    fn shown(&self, typing: LineMoments<'_>, entry: &EnteredKeys) -> Option<(String, bool)> {
        let (first, last) = (typing.moments.first()?, typing.moments.last()?);
        let after_prompt = |line: &str| {
            let text = line.strip_prefix(typing.lead)?;
            Some(
                without_rest_of_form(text, &first.after_cursor)
                    .trim()
                    .to_owned(),
            )
        };
        let mut views: Vec<String> = Vec::new();
        views.extend(
            typing
                .moments
                .iter()
                .filter_map(|moment| after_prompt(&moment.line())),
        );
        match last.final_line.as_deref().map(after_prompt) {
            Some(Some(text)) if !text.is_empty() => views.push(text),
            // The line was wiped, or never left. It stood whole at Enter, if that came alone.
            _ if entry.is_enter_alone && !entry.is_in_burst => _ = after_prompt(&last.line())?,
            _ => return None,
        }
        Some(self.history.unscrolled(&views))
    }

    pub fn footprint(&self) -> usize {
        self.history.footprint()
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
