//! A step in words, such as `NEW ORDER: Part=P007 Quantity=5 ENTER`.

use std::fmt;

use super::inputs::{RecordedInput, bytes_at};
use super::plan::Plan;
use super::script::Script;
use super::survey::Survey;
use crate::line::editor;
use crate::secrets::{PLACEHOLDER, Redactor, SecretTexts};
use crate::step::Action;
use crate::wire::telnet::TokenKind;

#[derive(Clone, Debug)]
pub struct StepDescription {
    /// A form's title, or a prompt.
    pub screen: String,
    /// Each with its label. `None` for a line.
    pub values: Option<Vec<(String, String)>>,
    /// The key that sent a form, or a line's text, or the key of a line without any.
    pub key: String,
}

impl StepDescription {
    /// Secret input is left out unless it is to be revealed. Call `redact` for secrets elsewhere.
    pub fn of(step: usize, script: &Script, plan: &Plan, survey: &Survey) -> StepDescription {
        let inputs = plan.inputs_of(step).iter();
        let mut entered = inputs
            .filter(|input| !input.is_part && (input.new.is_some() || !input.is_preset))
            .map(|input| (name_of(input), text_of(input, script, plan)))
            .filter(|(_, text)| !text.is_empty());
        match &script.step(step).action {
            Action::Submit { form, .. } => StepDescription {
                screen: survey.title_before(step).into(),
                values: Some(entered.collect()),
                key: form.key(),
            },
            Action::Type(line) => StepDescription {
                screen: line.prompt.clone(),
                values: None,
                key: match entered.next() {
                    Some((_, text)) => text,
                    // That is how a pager is turned.
                    None if bytes_at(&line.places, &script.events).starts_with(b" ") => {
                        "SPACE".into()
                    }
                    None => "ENTER".into(),
                },
            },
        }
    }

    pub fn redact(&mut self, secrets: &SecretTexts, redactor: Redactor) {
        let values = self.values.iter_mut().flatten();
        let texts = values.flat_map(|(label, value)| [label, value]);
        for text in texts.chain([&mut self.screen, &mut self.key]) {
            redactor.text(text, secrets);
        }
    }
}

fn name_of(input: &RecordedInput) -> String {
    match (input.label.name(), input.position) {
        ("", Some(position)) => position.to_string(),
        (label, _) => label.into(),
    }
}

/// As `forms` lists it, which for a negative number or a choice is not what its bytes say.
fn listed_text(input: &RecordedInput, script: &Script) -> Option<String> {
    let mut values = script.step(input.step).form()?.values.iter();
    values
        .find(|value| value.places == input.places)?
        .text
        .clone()
}

fn text_of(input: &RecordedInput, script: &Script, plan: &Plan) -> String {
    if input.is_sent()
        && !plan.touches(input)
        && !input.is_unseen(&script.events)
        && let Some(text) = listed_text(input, script)
    {
        return text;
    }
    let (mut text, mut plain) = (String::new(), Vec::new());
    let encoding = input.encoding(script);
    for event in plan.events_for(script, input) {
        let is_text = matches!(event.kind, TokenKind::Data(_));
        for (offset, &byte) in event.body.iter().enumerate().filter(|_| is_text) {
            if script.settings.reveal || !event.is_secret_at(offset) {
                plain.push(byte);
            } else if !plain.is_empty() || !text.ends_with(PLACEHOLDER) {
                text += &editor::edited(&encoding.decode(&std::mem::take(&mut plain)));
                text += PLACEHOLDER;
            }
        }
    }
    text += &editor::edited(&encoding.decode(&plain));
    text.trim().into()
}

impl fmt::Display for StepDescription {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = Vec::new();
        match (&self.values, self.screen.as_str()) {
            (_, "") => {}
            (Some(_), title) => words.push(format!("{title}:")),
            (None, prompt) => words.push(prompt.into()),
        }
        for (label, value) in self.values.iter().flatten() {
            let quote = if value.contains(' ') { "\"" } else { "" };
            words.push(format!("{label}={quote}{value}{quote}"));
        }
        words.push(self.key.clone());
        f.write_str(&words.join(" "))
    }
}
