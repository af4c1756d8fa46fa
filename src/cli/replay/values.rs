//! The options that give other values to enter, and to expect.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::replay::{DataRow, Setting, SettingRole, read_table, variable};
use crate::source::text_file;

#[derive(clap::Args)]
pub struct Values {
    /// Enter another value at a label
    ///
    /// It is for every field with that label, and every prompt that ends with it. LABEL#2 is only the
    /// second of them. It may repeat. NAME.set beside a recording is read too, with such a setting on
    /// each line.
    #[arg(long, value_name = "LABEL=VALUE", value_parser = parse_assignment, help_heading = None)]
    set: Vec<Assignment>,
    /// The same, from the environment
    #[arg(long, value_name = "LABEL=VAR", value_parser = parse_assignment, help_heading = None)]
    set_env: Vec<Assignment>,
    /// As --set, with the first line of a file
    #[arg(long, value_name = "LABEL=FILE", value_parser = parse_assignment, help_heading = "Input")]
    set_file: Vec<Assignment>,
    /// Require this value after a label
    ///
    /// It counts wherever the recording shows a value after the label. LABEL#2 is only the second of
    /// those places. It may repeat.
    #[arg(long, value_name = "LABEL=VALUE", value_parser = parse_assignment, help_heading = None)]
    expect: Vec<Assignment>,
    /// Play a test for each row of a CSV table
    ///
    /// The first row has labels. A column is a --set if an input has its label, and else an --expect.
    /// A cell of the form $NAME is read from the environment.
    #[arg(long, value_name = "FILE", conflicts_with = "dry_run", help_heading = None)]
    pub data: Option<PathBuf>,
}

/// What an option gives as `LABEL=...`.
#[derive(Clone)]
struct Assignment {
    label: String,
    /// The value itself, or the name of the variable or the file that has it.
    operand: String,
}

fn parse_assignment(text: &str) -> Result<Assignment, &'static str> {
    let Some((label, operand)) = text.split_once('=') else {
        return Err("expected a label, then =, then the rest");
    };
    Ok(Assignment {
        label: label.into(),
        operand: operand.into(),
    })
}

impl Values {
    /// Those that hold for every test.
    fn settings(&self) -> Result<Vec<Setting>> {
        use SettingRole::{Entered, Expected};
        let mut settings = Vec::new();
        let mut add = |given: &Assignment, value, role, is_secret| {
            settings.push(Setting {
                label: given.label.clone(),
                value,
                role,
                is_secret,
                must_be_used: false,
            })
        };
        for given in &self.set {
            add(given, given.operand.clone(), Entered, false);
        }
        for given in &self.set_env {
            add(given, variable(&given.operand)?, Entered, true);
        }
        for given in &self.set_file {
            add(given, read_first_line(&given.operand)?, Entered, true);
        }
        for given in &self.expect {
            add(given, given.operand.clone(), Expected, false);
        }
        Ok(settings)
    }

    /// The settings of each test that is made of a recording. Without a table, there is one.
    pub fn rows(&self) -> Result<Vec<DataRow>> {
        let common = self.settings()?;
        let mut rows = match &self.data {
            Some(path) => read_table(path)?,
            None => vec![DataRow::default()],
        };
        for row in &mut rows {
            row.settings.splice(0..0, common.clone());
        }
        Ok(rows)
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let paths = self
            .set_file
            .iter()
            .map(|assignment| PathBuf::from(&assignment.operand));
        paths.chain(self.data.clone())
    }
}

fn read_first_line(path: &str) -> Result<String> {
    let text = text_file::read(Path::new(path))?;
    match text.lines().next() {
        Some(line) if !line.is_empty() => Ok(line.into()),
        _ => bail!("{path} has no value on its first line; for an empty one, use --set LABEL="),
    }
}
