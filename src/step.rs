//! A step: where the person was, what they entered, and what the host answered.

use std::sync::Arc;

use crate::event::Stretch;
use crate::form::{Form, Offer};
use crate::screen::TypedLine;

#[derive(Clone, Debug)]
pub struct Step {
    pub session: u64,
    /// Who was logged in.
    pub user: Option<Arc<str>>,
    pub action: Action,
    /// The client's events that carried the action.
    pub input: Stretch,
    /// What the host sent from then until the next input. `None` if it sent nothing, and for a sink
    /// that does not wait for answers.
    pub answer: Option<Stretch>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// The person was on a form, and sent it.
    Submit {
        /// `None` for a sink that does not wait for answers.
        offer: Option<Offer>,
        form: Form,
    },
    /// The person was at a prompt, and typed a line, which they may have abandoned.
    Type(TypedLine),
}

impl Step {
    pub fn form(&self) -> Option<&Form> {
        match &self.action {
            Action::Submit { form, .. } => Some(form),
            Action::Type(_) => None,
        }
    }

    pub fn line(&self) -> Option<&TypedLine> {
        match &self.action {
            Action::Submit { .. } => None,
            Action::Type(line) => Some(line),
        }
    }

    /// About how many bytes of memory it takes.
    pub fn footprint(&self) -> usize {
        let own = match &self.action {
            Action::Submit { offer, form } => {
                let inputs = offer
                    .as_ref()
                    .map_or(0, |offer| size_of_val(&offer.fields[..]));
                inputs + size_of_val(&form.values[..])
            }
            Action::Type(line) => {
                line.prompt.len() + line.entry.as_ref().map_or(0, |entry| entry.text.len())
            }
        };
        size_of::<Step>() + own
    }
}
