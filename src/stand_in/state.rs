//! A point of a recording at which the host waited.

use std::ops::Range;

use super::answer::Piece;
use super::filled_form::{BlankForm, FilledForm};
use crate::form::Outline;
use crate::map::ScreenKey;
use crate::screen::Picture;

pub struct State {
    /// What the host sent to bring it about, without the echo of the input before it.
    pub arrival: Vec<Piece>,
    /// With its secrets.
    pub picture: Picture,
    pub stage: Stage,
    /// How the recorded user left it, if that can be done again.
    pub exit: Option<Exit>,
}

pub enum Stage {
    Form(FormStage),
    Prompt(PromptStage),
    /// A pager or a full-screen program acts on single keys. Those mean something only after the
    /// same inputs, from the same prompt.
    Keys {
        /// Empty for a program.
        pager_prompt: String,
    },
    /// The connection ends.
    Closed,
}

pub struct FormStage {
    pub key: ScreenKey,
    pub outline: Outline,
    /// It draws the form anew.
    pub repaint: Vec<Piece>,
    pub is_locked: bool,
    /// Whether the host showed each key as it was typed.
    pub is_echoed: bool,
}

pub struct PromptStage {
    pub key: ScreenKey,
    pub text: String,
    /// What prints it again, with its colours and any go-ahead.
    pub reprint: Vec<u8>,
    /// `None` if the recording does not show it.
    pub echo: Option<Echo>,
    pub asks_for_password: bool,
    /// Whether it is a field of a full screen.
    pub is_field: bool,
}

/// What a host shows for a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Echo {
    Key,
    Capital,
    /// Always this one, such as a star.
    Sign(char),
    Nothing,
}

pub struct Exit {
    pub input: Input,
    /// The input in words, with its secrets masked unless they are to be revealed.
    pub description: String,
    /// Output that draws the full screen on which it was typed, where the answer only adds to that.
    pub redraw: Option<Range<usize>>,
}

pub enum Input {
    Form(FilledForm),
    Line(LineInput),
    Keys { keys: String, is_secret: bool },
}

pub struct LineInput {
    /// What the keys say, and what the host made of them where it completed or recalled the line.
    pub texts: Vec<String>,
    pub is_secret: bool,
    /// The key that ended it. `None` where the host went on by itself, as at a full field.
    pub end: Option<char>,
}

impl State {
    /// `None` unless it is at a form.
    pub fn blank_form(&self) -> Option<BlankForm<'_>> {
        let Stage::Form(stage) = &self.stage else {
            return None;
        };
        Some(BlankForm {
            outline: &stage.outline,
            picture: &self.picture,
        })
    }

    pub fn screen_key(&self) -> Option<&ScreenKey> {
        match &self.stage {
            Stage::Form(FormStage { key, .. }) | Stage::Prompt(PromptStage { key, .. }) => {
                Some(key)
            }
            Stage::Keys { .. } | Stage::Closed => None,
        }
    }

    /// A form's title, or a prompt. It may have a secret in it.
    pub fn name(&self) -> String {
        match &self.stage {
            Stage::Form(stage) => stage.key.title.to_string(),
            Stage::Prompt(PromptStage { text, .. }) | Stage::Keys { pager_prompt: text } => {
                text.clone()
            }
            Stage::Closed => String::new(),
        }
    }

    pub fn footprint(&self) -> usize {
        let of_pieces = |pieces: &[Piece]| pieces.iter().map(Piece::footprint).sum::<usize>();
        let stage = match &self.stage {
            Stage::Form(stage) => stage.outline.footprint() + of_pieces(&stage.repaint),
            Stage::Prompt(stage) => stage.text.len() + stage.reprint.len(),
            Stage::Keys { .. } | Stage::Closed => 0,
        };
        let exit = self.exit.as_ref().map_or(0, |exit| match &exit.input {
            Input::Form(form) => exit.description.len() + form.footprint(),
            Input::Line(_) | Input::Keys { .. } => 3 * exit.description.len(),
        });
        let key = self.screen_key().map_or(0, ScreenKey::footprint);
        size_of::<State>()
            + of_pieces(&self.arrival)
            + self.picture.footprint()
            + stage
            + exit
            + key
    }
}
