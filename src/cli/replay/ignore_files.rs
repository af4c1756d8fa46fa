//! Reads and writes the files of rules on what may differ.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use super::text_file;
use crate::base::printable::printable;
use crate::cli::output_file::{OutputFile, Readers};
use crate::cli::paths::cannot_write;
use crate::replay::{LearnedRule, Rules};
use crate::source::{COMPRESSED_EXTENSIONS, holds_traffic};

const HEADING: &str = "\
# What may differ in a replay. Each line is a regular expression for a row of the screen.
# The text in its groups may differ, or all that it matches if it has none.
";

pub fn add_to(rules: &mut Rules, path: &Path) -> Result<()> {
    rules
        .add_file(&text_file::read(path)?)
        .map_err(|cause| anyhow!("{}: {cause}", path.display()))
}

/// `NAME.ignore` beside `NAME.pcapng` or `NAME.pcapng.gz`, if there is one.
pub fn beside(capture: &Path) -> Option<PathBuf> {
    let is_compressed = capture.extension().is_some_and(|extension| {
        COMPRESSED_EXTENSIONS
            .iter()
            .any(|known| extension == *known)
    });
    let plain = if is_compressed {
        capture.with_extension("")
    } else {
        capture.into()
    };
    Some(plain.with_extension("ignore")).filter(|path| path.is_file())
}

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
            if !text.lines().any(|line| line == rule.pattern) {
                text = format!(
                    "{}\n\n# {}\n{}\n",
                    text.trim_end(),
                    printable(rule.example.trim()),
                    rule.pattern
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
