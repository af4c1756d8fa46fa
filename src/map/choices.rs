//! The values that choose the way, as an option does in a menu.

use std::collections::BTreeMap;

use crate::form::{FieldValue, Naming, Outline};

/// A step keeps the counts of so many values. They are the first in the alphabet, so that the order
/// of the sessions does not count.
const KEPT_VALUES: usize = 64;
/// A longer value is data.
const VALUE_BYTES: usize = 80;
/// The words of a label that asks which way to go.
const MENU_WORDS: [&str; 12] = [
    "action",
    "application",
    "choice",
    "cmd",
    "command",
    "function",
    "opt",
    "option",
    "sel",
    "select",
    "selection",
    "transaction",
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    /// Empty at a prompt and in a list.
    pub label: String,
    pub value: String,
}

impl Choice {
    fn is_of_menu(&self) -> bool {
        let is_menu_word = |word: &str| MENU_WORDS.iter().any(|own| own.eq_ignore_ascii_case(word));
        let mut words = self.label.split(|c: char| !c.is_alphabetic());
        !self.label.contains(char::is_alphabetic) || words.any(is_menu_word)
    }

    /// Those of a form's values that could choose the way: its only one, or those that a menu's
    /// labels ask for. A sign-on has none.
    pub fn all_in(screen: &Outline, values: &[FieldValue]) -> Vec<Choice> {
        let typed = || values.iter().filter(|value| is_typed(value));
        if typed().any(FieldValue::is_secret)
            || (screen.is_prompt && typed().any(FieldValue::is_name))
        {
            return Vec::new();
        }
        let is_alone = typed().count() == 1;
        let choice = |value: &FieldValue| {
            let input = value
                .position
                .and_then(|position| screen.input_at(position));
            let has_label = input.is_some_and(|input| input.naming == Naming::Own);
            let is_listed = input.is_some_and(|input| input.naming == Naming::Listed);
            let label = if has_label { value.label.name() } else { "" };
            let is_asked = has_label
                && MENU_WORDS
                    .iter()
                    .any(|word| label.eq_ignore_ascii_case(word));
            let text = value.entered().filter(|text| text.len() <= VALUE_BYTES)?;
            (is_alone || is_asked || (is_listed && text.len() <= 2)).then(|| Choice {
                label: label.into(),
                value: text.into(),
            })
        };
        typed().filter_map(choice).collect()
    }
}

/// Whether the user has put something there.
pub fn is_typed(value: &FieldValue) -> bool {
    !value.is_preset && value.text.as_ref().is_none_or(|text| !text.is_empty())
}

/// Those that one step was taken with.
#[derive(Clone, Default)]
pub struct ChoiceCounts {
    counts: BTreeMap<Choice, u64>,
    has_more: bool,
}

impl ChoiceCounts {
    pub fn add(&mut self, choice: Choice, count: u64) {
        *self.counts.entry(choice).or_default() += count;
        if self.counts.len() > KEPT_VALUES {
            self.counts.pop_last();
            self.has_more = true;
        }
    }

    pub fn add_all(&mut self, other: &ChoiceCounts) {
        self.has_more |= other.has_more;
        for (choice, &count) in &other.counts {
            self.add(choice.clone(), count);
        }
    }

    /// Whether there were more than are kept.
    pub fn has_more(&self) -> bool {
        self.has_more
    }

    /// Those that have chosen this step, the commonest first. `rivals` are those of the steps that
    /// lead elsewhere from the same screen by the same key.
    pub fn decisive(&self, rivals: &[&ChoiceCounts]) -> Vec<(Choice, u64)> {
        let is_shared = |rival: &&ChoiceCounts| {
            rival.has_more
                || rival
                    .counts
                    .keys()
                    .any(|choice| self.counts.contains_key(choice))
        };
        let has_rival = rivals.iter().any(|rival| !rival.counts.is_empty());
        let parts_ways = has_rival && !self.has_more && !rivals.iter().any(is_shared);
        let mut choices: Vec<_> = self.counts.clone().into_iter().collect();
        choices.retain(|(choice, _)| parts_ways || choice.is_of_menu());
        choices.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        choices
    }

    pub fn footprint(&self) -> usize {
        self.counts.len() * (2 * size_of::<(Choice, u64)>() + VALUE_BYTES)
    }
}
