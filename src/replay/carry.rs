//! Values that the server makes and the user types back, such as the number of an order.

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::inputs::RecordedInput;
use super::plan::Plan;
use super::script::Script;
use super::substitutions::{Demand, Substitution, Substitutions};
use super::verdict::Carried;
use super::words::{find_value, has_digit, has_value, is_distinctive, without_lead};

/// So short a value is carried from a screen into the input that answers that screen.
const SHORTEST_ANSWER: usize = 2;

/// A value that differs between a recorded row and the live one.
pub struct MadeValue<'a> {
    old: &'a str,
    new: &'a str,
    /// The word before it, in lower case.
    label: String,
}

/// Each whole word that differs, and then the part of it that does.
pub fn made_values<'a>(recorded: &'a str, live: &'a str) -> Vec<MadeValue<'a>> {
    let words = |row: &'a str| -> Vec<&'a str> { row.split_whitespace().collect() };
    let (old_words, new_words) = (words(recorded), words(live));
    let mut values = Vec::new();
    for operation in capture_diff_slices(Algorithm::Myers, &old_words, &new_words) {
        if !matches!(operation, DiffOp::Replace { old_len, new_len, .. } if old_len == new_len) {
            continue;
        }
        for (old, new) in operation.old_range().zip(operation.new_range()) {
            let is_sign = |c: char| !c.is_alphanumeric();
            let (old, new) = (old_words[old], new_words[new]);
            let parts = old.split(is_sign).zip(new.split(is_sign));
            let whole = (old.trim_matches(is_sign), new.trim_matches(is_sign));
            for (old, new) in [whole]
                .into_iter()
                .chain(parts)
                .filter(|(old, new)| old != new)
            {
                let at = find_value(recorded, old).next();
                values.extend(at.map(|at| MadeValue {
                    old,
                    new,
                    label: last_word(&recorded[..at]),
                }));
            }
        }
    }
    values
}

fn last_word(text: &str) -> String {
    let text = without_lead(text);
    let mut words = text.rsplit(|c: char| !c.is_alphabetic());
    words
        .find(|word| !word.is_empty())
        .unwrap_or_default()
        .into()
}

impl MadeValue<'_> {
    /// Puts it into the inputs after this step that have the old value, and demands it of the
    /// screens after this step. `None` if it is not typed back.
    pub fn carry(
        &self,
        step: usize,
        script: &Script,
        plan: &mut Plan,
        substitutions: &mut Substitutions,
    ) -> Option<Carried> {
        let (earlier, later) = plan.inputs().split_at(plan.indices_of(step).end);
        let typed: Vec<_> = (earlier.len()..)
            .zip(later)
            .filter(|(_, input)| self.is_typed_into(input, step, plan))
            .map(|(index, _)| index)
            .collect();
        let is_users = |input: &RecordedInput| !input.is_preset && has_value(&input.text, self.old);
        if typed.is_empty()
            || substitutions.replaces(self.old)
            || (is_distinctive(self.old) && earlier.iter().any(is_users))
        {
            return None;
        }
        let mut labels = vec![self.label.clone()];
        let mut steps = Vec::new();
        for index in typed {
            if plan.carry(script, index, self.old, self.new).is_ok() {
                let input = &plan.inputs()[index];
                if input.text == self.old {
                    labels.push(input.label.name().into());
                }
                steps.push(input.step);
            }
        }
        let first_step = *steps.first()?;
        substitutions.add(Substitution {
            old: self.old.into(),
            new: self.new.into(),
            demand: Some(Demand {
                steps: step + 1..usize::MAX,
                first_entered: 0,
                labels,
                position: None,
                is_distinctive: is_distinctive(self.old),
                is_carried: true,
            }),
        });
        Some(Carried {
            step: first_step,
            recorded: self.old.into(),
            live: self.new.into(),
        })
    }

    /// Whether the user has typed the old value into this input, after the step that showed it.
    fn is_typed_into(&self, input: &RecordedInput, shown_in: usize, plan: &Plan) -> bool {
        let text = &input.text;
        let Some(at) = find_value(text, self.old).next() else {
            return false;
        };
        let is_set = plan.touches(input) && input.carried.is_empty();
        if input.is_part || input.is_preset || is_set {
            return false;
        }
        // A small number is as likely to be a choice from a menu, unless the words around it agree.
        let is_labelled = !self.label.is_empty()
            && (has_value(input.label.name(), &self.label) || last_word(&text[..at]) == self.label);
        let is_answer =
            input.step == shown_in + 1 && self.old.len() >= SHORTEST_ANSWER && has_digit(self.old);
        is_distinctive(self.old) || is_labelled || is_answer
    }
}
