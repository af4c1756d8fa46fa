//! A live client's keys: the line that they make, their echo, and the recorded input that they are.

use super::fit::Fit;
use super::keys::{ENTER, Keystroke};
use super::places::StateId;
use super::repertoire::Repertoire;
use super::state::{Echo, Input, LineInput, PromptStage};
use crate::line::{INTERRUPT, editor};
use crate::replay::is_prompt_named;
use crate::screen::width_of;

/// Further keys are dropped, as a terminal driver drops them.
const LINE_BYTES: usize = 16 * 1024;
const RUBOUT: &str = "\x08 \x08";

/// What a key has done.
pub enum Effect {
    /// More is to come.
    Pending,
    /// The input is whole, and is the one that this state was left by.
    Takes(StateId),
    /// An empty line, or one that is given up.
    Nothing,
    Unknown(String),
}

#[derive(Default)]
pub struct Typing {
    text: String,
    /// What is to be shown for the keys so far.
    pub echo: String,
    /// How many columns the echo of the line takes.
    columns: usize,
}

/// Where the client types.
#[derive(Clone, Copy)]
pub struct Spot<'r> {
    pub repertoire: &'r Repertoire,
    pub state: StateId,
    /// The labels under which any value will do.
    pub any: &'r [String],
}

impl Typing {
    /// Forgets the input. Returns what would take its echo off the screen.
    pub fn clear(&mut self) -> String {
        self.text.clear();
        RUBOUT.repeat(std::mem::take(&mut self.columns))
    }

    pub fn press_at_prompt(
        &mut self,
        key: Keystroke,
        stage: &PromptStage,
        echo: Echo,
        spot: Spot<'_>,
    ) -> Effect {
        if editor::is_erasing(key.character) {
            editor::erase(key.character, &mut self.text);
            let columns = width_of(&shown(&self.text, echo));
            self.echo += &RUBOUT.repeat(self.columns.saturating_sub(columns));
            self.columns = columns;
            return Effect::Pending;
        }
        if key.is_text && self.text.len() < LINE_BYTES {
            self.text.push(key.character);
            let shown = shown(key.character.encode_utf8(&mut [0; 4]), echo);
            self.columns += width_of(&shown);
            self.echo += &shown;
        }
        let end = (!key.is_text).then_some(key.character);
        let text = self.text.trim();
        let is_free = !text.is_empty()
            && spot
                .any
                .iter()
                .any(|label| is_prompt_named(&stage.text, label));
        let fit = |id: StateId, input: &Input| {
            let Input::Line(line) = input else {
                return None;
            };
            // An empty line must not carry the client into another recording.
            let is_idle = text.is_empty()
                && end == Some(ENTER)
                && id != spot.state
                && spot.repertoire.is_loop(id);
            let is_whole = line.end == end && (end.is_some() || line.texts[0].len() == text.len());
            if is_idle || !is_whole {
                return None;
            }
            let own = fit_of_line(line, text, stage);
            Some(
                own.or((is_free && !line.texts[0].is_empty()).then_some(Fit::ANYTHING))?
                    .into(),
            )
        };
        match (spot.repertoire.choose(spot.state, fit), end) {
            (Some(id), _) => Effect::Takes(id),
            (None, Some(ENTER)) if !text.is_empty() => Effect::Unknown(text.into()),
            (None, Some(ENTER | INTERRUPT)) => Effect::Nothing,
            (None, _) => Effect::Pending,
        }
    }

    /// For a pager or a full-screen program.
    pub fn press_single(&mut self, key: Keystroke, spot: Spot<'_>) -> Effect {
        self.text.push(key.character);
        let length = self.text.chars().count();
        let fit = |_, input: &Input| match input {
            Input::Keys { keys, is_secret } if keys.chars().count() == length => {
                Some(Fit::of(keys, *is_secret, &self.text)?.into())
            }
            _ => None,
        };
        if let Some(id) = spot.repertoire.choose(spot.state, fit) {
            return Effect::Takes(id);
        }
        let goes_on = |input: &Input| matches!(input, Input::Keys { keys, is_secret } if keys.chars().count() > length && (*is_secret || keys.starts_with(&self.text)));
        if spot
            .repertoire
            .exits(spot.state)
            .any(|(_, exit)| goes_on(&exit.input))
        {
            Effect::Pending
        } else {
            Effect::Unknown(self.text.clone())
        }
    }
}

/// An empty line is no secret that a recording has masked, unless a password is asked for.
fn fit_of_line(line: &LineInput, text: &str, stage: &PromptStage) -> Option<Fit> {
    let fits = line
        .texts
        .iter()
        .filter_map(|recorded| Fit::of(recorded, line.is_secret, text));
    fits.min()
        .filter(|&fit| fit == Fit::EXACT || !text.is_empty() || stage.asks_for_password)
}

fn shown(text: &str, echo: Echo) -> String {
    match echo {
        Echo::Key => text.into(),
        Echo::Capital => text.to_uppercase(),
        Echo::Sign(sign) => text.chars().map(|_| sign).collect(),
        Echo::Nothing => String::new(),
    }
}
