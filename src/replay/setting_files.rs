//! The files that give a replay its values: `NAME.set` beside a recording, and a table of rows.

use std::path::Path;
use std::sync::LazyLock;

use anyhow::{Context, Result, anyhow, bail};
use regex::Regex;

use super::setting::{Setting, SettingRole};
use crate::source::{beside, text_file};

pub const SETTINGS_EXTENSION: &str = "set";

static VARIABLE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^\$(?:([A-Za-z_][A-Za-z0-9_]*)|\{([A-Za-z_][A-Za-z0-9_]*)\})$")
        .expect("a valid pattern")
});

/// One test of a table.
#[derive(Clone, Default)]
pub struct DataRow {
    /// In the table's file. `None` without a table.
    pub line: Option<u64>,
    pub settings: Vec<Setting>,
}

pub fn variable(name: &str) -> Result<String> {
    std::env::var(name).map_err(|_| anyhow!("the environment has no variable {name}"))
}

/// `$NAME` and `${NAME}` stand for a variable of the environment, and `$$` at the start for a dollar.
fn setting(label: &str, text: &str, role: SettingRole) -> Result<Setting> {
    let name = VARIABLE
        .captures(text)
        .map(|found| found.extract::<1>().1[0]);
    let value = match name {
        Some(name) => variable(name)?,
        None if text.starts_with("$$") => text[1..].into(),
        None => text.into(),
    };
    Ok(Setting {
        label: label.into(),
        value,
        role,
        is_secret: name.is_some(),
        must_be_used: false,
    })
}

/// Those of `NAME.set`, which has a `LABEL=VALUE` on each line, but for blank lines and comments.
pub fn settings_beside(recording: &Path) -> Result<Vec<Setting>> {
    let Some(path) = beside(recording, SETTINGS_EXTENSION) else {
        return Ok(Vec::new());
    };
    let mut settings = Vec::new();
    for (number, line) in (1..).zip(text_file::read(&path)?.lines().map(str::trim)) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let place = || format!("{}: line {number}", path.display());
        let (label, text) = line
            .split_once('=')
            .context("expected LABEL=VALUE")
            .with_context(place)?;
        settings.push(Setting {
            must_be_used: true,
            ..setting(label.trim(), text.trim(), SettingRole::Entered).with_context(place)?
        });
    }
    Ok(settings)
}

/// A CSV table whose first row has the labels. Rows and columns without any text are passed over.
pub fn read_table(path: &Path) -> Result<Vec<DataRow>> {
    let text = text_file::read(path)?;
    rows_of(&text).with_context(|| path.display().to_string())
}

fn rows_of(text: &str) -> Result<Vec<DataRow>> {
    // Spreadsheets save with semicolons where the comma is the decimal sign.
    let labels = text.trim_start().lines().next().unwrap_or_default();
    let delimiter = labels.bytes().find(|byte| b",;\t".contains(byte));
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter.unwrap_or(b','))
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let mut records = reader.into_records().collect::<Result<Vec<_>, _>>()?;
    records.retain(|record| record.iter().any(|cell| !cell.is_empty()));
    let Some((labels, records)) = records
        .split_first()
        .filter(|(_, records)| !records.is_empty())
    else {
        bail!("expected a row of labels, and below it a row for each test");
    };
    let columns: Vec<_> = labels
        .iter()
        .enumerate()
        .filter(|(_, label)| !label.is_empty())
        .collect();
    for (index, (_, label)) in columns.iter().enumerate() {
        if columns[..index]
            .iter()
            .any(|(_, other)| other.eq_ignore_ascii_case(label))
        {
            bail!(
                "two columns are labelled {label:?}; write {label}#1 and {label}#2 for two inputs"
            );
        }
    }
    let row_of = |record: &csv::StringRecord| {
        // A record's own position is that of any blank lines before it.
        let position = record
            .position()
            .expect("a record that was read has a position");
        let blank_lines = text[position.byte() as usize..]
            .bytes()
            .take_while(|&byte| byte == b'\n')
            .count();
        let line = position.line() + blank_lines as u64;
        let has_no_label = |&(index, cell): &(usize, &str)| {
            !cell.is_empty() && labels.get(index).is_none_or(str::is_empty)
        };
        if let Some((index, _)) = record.iter().enumerate().find(has_no_label) {
            bail!(
                "line {line}: column {} has no label; the labels must be in the first row",
                index + 1
            );
        }
        let mut settings = Vec::new();
        for &(index, label) in &columns {
            let cell = record
                .get(index)
                .with_context(|| format!("line {line} has no cell for {label:?}"))?;
            settings.push(
                setting(label, cell, SettingRole::Either)
                    .with_context(|| format!("line {line}"))?,
            );
        }
        Ok(DataRow {
            line: Some(line),
            settings,
        })
    };
    records.iter().map(row_of).collect()
}
