//! When two screens are the same: they have the same title, and their inputs the same labels.

use std::borrow::Cow;

use crate::form::{Naming, Outline, Title, is_data};
use crate::visit::Visit;

/// Stands for a number in a prompt.
const ANY_NUMBER: char = 'N';

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ScreenKey {
    pub title: Title,
    /// Each on a line.
    labels: String,
}

impl ScreenKey {
    pub fn of_visit(visit: &Visit) -> ScreenKey {
        ScreenKey::of(&visit.screen, visit.user.as_deref())
    }

    /// `user` is who is logged in.
    pub fn of(screen: &Outline, user: Option<&str>) -> ScreenKey {
        let mut texts = screen.title.0.clone();
        if screen.is_prompt {
            texts = texts.iter().map(|text| without_numbers(text)).collect();
        } else if let Some(user) = user {
            texts = without_name(texts, user);
        }
        let mut labels = String::new();
        let mut latest = "";
        for input in &screen.inputs {
            // A screen may have as many inputs of one kind as it has data.
            if input.naming == Naming::Own && input.label.name() != latest {
                latest = input.label.name();
                labels += &without_data(latest);
                labels.push('\n');
            }
        }
        ScreenKey {
            title: Title(texts),
            labels,
        }
    }

    /// The key that it is grouped under. A part of a title is a message or data if the screen has
    /// also been seen without it.
    pub fn settled(&self, is_seen: impl Fn(&ScreenKey) -> bool) -> ScreenKey {
        let mut key = self.clone();
        while let Some(shorter) = key.shorter_keys().into_iter().find(&is_seen) {
            key = shorter;
        }
        key
    }

    /// Each lacks one of the title's texts, or the digit at the end of one. The last comes first.
    fn shorter_keys(&self) -> Vec<ScreenKey> {
        let without_part = |index: usize| {
            let mut texts = self.title.0.clone();
            match texts[index].rsplit_once(' ') {
                Some((name, digit)) if digit.parse::<u8>().is_ok() => texts[index] = name.into(),
                _ if texts.len() == 1 => return None,
                _ => _ = texts.remove(index),
            }
            Some(ScreenKey {
                title: Title(texts),
                labels: self.labels.clone(),
            })
        };
        (0..self.title.0.len())
            .rev()
            .filter_map(without_part)
            .collect()
    }

    pub fn footprint(&self) -> usize {
        let texts = self
            .title
            .0
            .iter()
            .map(|text| size_of::<String>() + text.len());
        size_of::<ScreenKey>() + self.labels.len() + texts.sum::<usize>()
    }
}

fn without_data(label: &str) -> Cow<'_, str> {
    if !label.contains(|c: char| c.is_ascii_digit()) {
        return label.into();
    }
    let words: Vec<_> = label.split(' ').filter(|word| !is_data(word)).collect();
    words.join(" ").into()
}

/// A screen may greet its user, or show the name at a side.
fn without_name(texts: Vec<String>, user: &str) -> Vec<String> {
    let shortened = |text: &String| {
        let (rest, last) = text.rsplit_once(' ').unwrap_or(("", text));
        let last = last.trim_end_matches(['!', '.']);
        let kept = if last.eq_ignore_ascii_case(user) {
            rest
        } else {
            text
        };
        Some(kept.trim_end_matches([',', ':', ' ', '-']).to_owned()).filter(|kept| !kept.is_empty())
    };
    let kept: Vec<_> = texts.iter().filter_map(shortened).collect();
    if kept.is_empty() { texts } else { kept }
}

/// A prompt may count commands, pages or the time. Digits that belong to a name stay, as those of
/// `R1#` and `gw-2>` do.
fn without_numbers(prompt: &str) -> String {
    let mut result = String::with_capacity(prompt.len());
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '.');
    for piece in prompt.split_inclusive(|c| !is_in_name(c)) {
        if piece.contains(char::is_alphabetic) {
            result += piece;
            continue;
        }
        for c in piece.chars() {
            if !c.is_ascii_digit() {
                result.push(c);
            } else if !result.ends_with(ANY_NUMBER) {
                result.push(ANY_NUMBER);
            }
        }
    }
    result
}

#[cfg(test)]
#[test]
fn a_prompt_keeps_its_names_and_loses_its_counts() {
    for (prompt, key) in [
        ("R1(config-if)#", "R1(config-if)#"),
        ("gw-2>", "gw-2>"),
        ("--More--(45%)", "--More--(N%)"),
        ("lines 1-23", "lines N-N"),
        ("[09:30:07] kim@lab2:~$", "[N:N:N] kim@lab2:~$"),
    ] {
        assert_eq!(without_numbers(prompt), key);
    }
}
