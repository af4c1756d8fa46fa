//! The options that give other values to enter.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};

use super::text_file;
use crate::replay::Setting;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Values {
    /// Enter another value in the field, or at the prompt, with this label; LABEL#2 is only the
    /// second of them; may repeat
    #[arg(long, value_name = "LABEL=VALUE", value_parser = parse_assignment)]
    set: Vec<Assignment>,
    /// The same, with the value of an environment variable
    #[arg(long, value_name = "LABEL=VARIABLE", value_parser = parse_assignment)]
    set_env: Vec<Assignment>,
    /// The same, with the first line of a file
    #[arg(long, value_name = "LABEL=FILE", value_parser = parse_assignment)]
    set_file: Vec<Assignment>,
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
    /// The values to enter in place of the recorded ones.
    pub fn settings(&self) -> Result<Vec<Setting>> {
        let mut values = Vec::new();
        for assignment in &self.set {
            values.push(Setting {
                label: assignment.label.clone(),
                value: assignment.operand.clone(),
                is_secret: false,
            });
        }
        for assignment in &self.set_env {
            values.push(Setting {
                label: assignment.label.clone(),
                value: read_variable(&assignment.operand)?,
                is_secret: true,
            });
        }
        for assignment in &self.set_file {
            values.push(Setting {
                label: assignment.label.clone(),
                value: read_first_line(&assignment.operand)?,
                is_secret: true,
            });
        }
        Ok(values)
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.set_file
            .iter()
            .map(|assignment| PathBuf::from(&assignment.operand))
    }
}

fn read_variable(name: &str) -> Result<String> {
    std::env::var(name).map_err(|_| anyhow!("the environment has no variable {name}"))
}

fn read_first_line(path: &str) -> Result<String> {
    let text = text_file::read(Path::new(path))?;
    match text.lines().next() {
        Some(line) if !line.is_empty() => Ok(line.into()),
        _ => bail!("{path} has no value on its first line; for an empty one, use --set LABEL="),
    }
}
