//! Whether the live server asks for what the recorded one did, before a step is taken.

use super::passage::Passage;
use super::placing::Layouts;
use super::plan::Plan;
use super::script::Script;
use super::view::ComparedView;
use crate::event::OwnedEvent;
use crate::form::{GAP, Offer};
use crate::line::{LABEL_ROWS, PromptKind, Prompts};
use crate::screen::{TypedLine, title_of};

impl Passage<'_> {
    /// The response that suits the live form, unless the planned one does. Fails with the reason why
    /// there is none.
    pub fn response_for(
        &mut self,
        script: &Script,
        plan: &Plan,
        step: usize,
    ) -> Result<Option<Vec<OwnedEvent>>, String> {
        let Some(recorded) = self
            .recorded
            .offer()
            .filter(|_| !self.recorded.may_be_incomplete())
        else {
            return Ok(None);
        };
        let live = self.live.offer().ok_or("the live server shows no form")?;
        let (old, new) = (self.recorded.view(), self.live.view());
        let layouts = Layouts {
            recorded: &recorded,
            live: &live,
            differing_rows: self.comparer.differing_rows(&old, &new).collect(),
            cursors: Some((old.picture.cursor, new.picture.cursor)),
        };
        plan.response_for(script, step, &layouts)
    }

    /// Fails with the reason why the line may not be typed at the live prompt.
    pub fn check_prompt(&mut self, line: &TypedLine, is_secret: bool) -> Result<(), String> {
        let (recorded, live) = (self.recorded.view(), self.live.view());
        let has_prompt = !line.is_ahead && !line.prompt.is_empty();
        let is_asked = self.prompt_rows_agree(&line.prompt, &recorded, &live)
            || (has_prompt && ends_with_prompt(&live.text_before_cursor(), &line.prompt));
        // Any shell takes a command, and any pager its key.
        if is_asked || (!is_secret && (!has_prompt || self.has_alike_prompts())) {
            return Ok(());
        }
        Err(if has_prompt {
            format!("the live server does not ask {:?}", line.prompt)
        } else {
            "the screen differs, so a secret is not typed ahead".into()
        })
    }

    /// For the cursor's row, or the one above it that has the prompt.
    fn prompt_rows_agree(
        &self,
        prompt: &str,
        recorded: &ComparedView,
        live: &ComparedView,
    ) -> bool {
        let row_above = |view: &ComparedView, rows: u16| {
            Some(view.row(view.picture.cursor.y.checked_sub(rows)?))
        };
        let has_prompt =
            |&rows: &u16| row_above(recorded, rows).is_some_and(|row| row.text.contains(prompt));
        let rows = (0..=LABEL_ROWS as u16).find(has_prompt).unwrap_or(0);
        let Some((old, new)) = row_above(recorded, rows).zip(row_above(live, rows)) else {
            return false;
        };
        // A row may have several fields.
        let is_in_place = rows > 0
            || old.text != new.text
            || recorded.text_before_cursor() == live.text_before_cursor();
        is_in_place && self.comparer.rows_agree(&old, &new)
    }

    /// Whether both servers are at a shell's prompt, or both in a pager.
    fn has_alike_prompts(&mut self) -> bool {
        let kind = prompt_on(&self.recorded.view());
        matches!(kind, Some(PromptKind::Shell | PromptKind::Key))
            && kind == prompt_on(&self.live.view())
    }

    /// Whether the live server plainly asks for a command, a key or a login.
    pub fn is_at_any_prompt(&mut self) -> bool {
        use PromptKind::{Key, Password, Shell, User};
        matches!(
            prompt_on(&self.live.view()),
            Some(Shell | Key | User | Password)
        )
    }

    /// Whether the live form has the title of the recorded one, or any of its labels.
    pub fn has_alike_forms(&mut self) -> bool {
        let labels = |offer: Option<Offer>| -> Vec<String> {
            let inputs = offer.iter().flat_map(Offer::inputs);
            inputs.map(|input| input.label.name().into()).collect()
        };
        let live = labels(self.live.offer());
        labels(self.recorded.offer())
            .iter()
            .any(|label| live.contains(label))
            || title_of(&self.recorded.view().picture) == title_of(&self.live.view().picture)
    }
}

/// Other fields may stand before it, but no more words of its own, as in "New Password:".
fn ends_with_prompt(text: &str, prompt: &str) -> bool {
    let is_apart = |before: &str| before.ends_with(GAP) || !before.contains(char::is_alphanumeric);
    text.strip_suffix(prompt).is_some_and(is_apart)
}

fn prompt_on(view: &ComparedView) -> Option<PromptKind> {
    Prompts::default().kind_at_end(view.text_before_cursor().trim())
}
