//! Screens and steps in words, as the tables, the graph and the page have them.

use crate::base::Protection;
use crate::form::Naming;
use crate::map::{Choice, MappedInput, MappedScreen, MappedStep};
use crate::output::text::shortened;

/// A step is shown with so many of the values that chose it.
const SHOWN_CHOICES: usize = 4;
const NAME_CHARACTERS: usize = 60;

pub fn name_of(screen: &MappedScreen) -> String {
    match (screen.title.as_str(), screen.is_prompt) {
        ("", true) => "(no prompt)".into(),
        ("", false) => "(no text)".into(),
        (title, _) => shortened(title.into(), NAME_CHARACTERS),
    }
}

pub fn key_of(step: &MappedStep) -> String {
    shortened(step.key.clone(), NAME_CHARACTERS)
}

/// Such as `Option=1 (4×), 2 (1×)`. Empty if no value chose the step.
pub fn choices_of(step: &MappedStep) -> String {
    let mut texts = Vec::new();
    let mut latest_label = "";
    for (Choice { label, value }, count) in step.choices.iter().take(SHOWN_CHOICES) {
        let mut text = value.clone();
        if !label.is_empty() && label != latest_label {
            text = format!("{label}={value}");
        }
        if *count < step.count {
            text += &format!(" ({count}×)");
        }
        texts.push(text);
        latest_label = label;
    }
    if step.has_more_choices || step.choices.len() > SHOWN_CHOICES {
        texts.push("…".into());
    }
    texts.join(", ")
}

/// One input, or those that stand in a column of a list.
pub struct InputRow {
    pub label: String,
    pub kind: &'static str,
    pub length: usize,
    pub filled: u64,
}

/// A prompt has none, since it only takes a line.
pub fn input_rows(screen: &MappedScreen) -> Vec<InputRow> {
    let is_in_column = |first: &MappedInput, other: &MappedInput| {
        let (first, other) = (&first.input, &other.input);
        let is_alike = other.naming != Naming::Own || other.label.name() == first.label.name();
        let is_listed = |naming| naming == Naming::Listed;
        is_alike
            && is_listed(first.naming) == is_listed(other.naming)
            && first.position.x == other.position.x
            && first.field.cells().len() == other.field.cells().len()
    };
    let mut columns: Vec<Vec<&MappedInput>> = Vec::new();
    for input in screen.inputs.iter().filter(|_| !screen.is_prompt) {
        match columns
            .iter_mut()
            .rfind(|column| is_in_column(column[0], input))
        {
            Some(column) => column.push(input),
            None => columns.push(vec![input]),
        }
    }
    columns.iter().map(|column| row_of(column)).collect()
}

fn row_of(column: &[&MappedInput]) -> InputRow {
    let first = &column[0].input;
    let name = match first.label.name() {
        "" => "(no label)".into(),
        name if first.naming == Naming::Borrowed => {
            format!("(below {})", shortened(name.into(), NAME_CHARACTERS / 2))
        }
        name => name.into(),
    };
    let has_one_label = column
        .iter()
        .all(|other| other.input.label.name() == first.label.name());
    let rest = if has_one_label { "" } else { ", …" };
    InputRow {
        label: match column.len() {
            1 => name,
            rows => format!("{name}{rest} ({rows} rows)"),
        },
        kind: kind_of(column[0]),
        length: first.field.cells().len(),
        filled: column.iter().map(|input| input.filled).sum(),
    }
}

pub fn kind_of(input: &MappedInput) -> &'static str {
    let field = input.input.field;
    match field.protection {
        _ if field.is_hidden() => "hidden",
        Protection::None => "text",
        kind => kind.name(),
    }
}
