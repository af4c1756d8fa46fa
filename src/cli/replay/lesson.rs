//! Writes the rules that `--learn` has found.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::base::printable::printable;
use crate::cli::output_file::{OutputFile, Readers};
use crate::cli::paths::cannot_write;
use crate::replay::LearnedRule;
use crate::source::{holds_traffic, text_file};

const HEADING: &str = "\
# What may differ in a replay. Each line is a regular expression for a row of the screen.
# The text in its groups may differ, or all that it matches if it has none.
# Braces before it say where it holds: {step 3, match 1} is the first such row that step 3 draws.
";

/// The file that `--learn` writes.
pub struct Lesson {
    file: OutputFile,
    path: PathBuf,
    /// What it has so far. Someone may have written that, so it is kept.
    earlier: String,
}

impl Lesson {
    /// `inputs` may not be written.
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<Lesson> {
        let file = OutputFile::new(path, inputs, Readers::Usual)?;
        let mut earlier = String::new();
        if path.is_file() {
            if holds_traffic(path) {
                bail!(
                    "{} is a capture or a trace, and no file of rules",
                    path.display()
                );
            }
            earlier = text_file::read(path)?;
        }
        if earlier.trim().is_empty() {
            earlier = HEADING.into();
        }
        Ok(Lesson {
            file,
            path: path.into(),
            earlier,
        })
    }

    /// Returns how many rules were new.
    pub fn write(self, rules: &[LearnedRule]) -> Result<u64> {
        let mut text = self.earlier;
        let mut count = 0;
        for rule in rules {
            let line = format!("{}{}", rule.scope, rule.pattern);
            if !text.lines().any(|earlier| earlier == line) {
                text = format!(
                    "{}\n\n# recorded: {}\n# live:     {}\n{line}\n",
                    text.trim_end(),
                    printable(rule.recorded.trim()),
                    printable(rule.live.trim()),
                );
                count += 1;
            }
        }
        self.file
            .writer()?
            .write_all(text.as_bytes())
            .with_context(|| cannot_write(&self.path))?;
        self.file.persist()?;
        Ok(count)
    }
}
