//! The file of `--junit`. However a run ends, it does not leave an earlier run's report behind.

use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::cli::output_file::{OutputFile, Readers};
use crate::output::TestName;
use crate::output::junit::{self, TestCase};
use crate::source::holds_traffic;

pub struct JunitFile {
    path: PathBuf,
    inputs: Vec<PathBuf>,
}

impl JunitFile {
    /// Until `write` is called, the report has an error, in case we are killed.
    pub fn begin(path: &Path, name: &str, inputs: Vec<PathBuf>) -> Result<JunitFile> {
        // Such as the first of `--junit tests/*.pcapng`.
        if holds_traffic(path) {
            bail!(
                "{} is a capture or a trace, so the report is not written over it",
                path.display()
            );
        }
        let file = JunitFile {
            path: path.into(),
            inputs,
        };
        // A device or a pipe can be written only once.
        if path.is_file() || !path.exists() {
            file.write(&[TestCase::error(
                TestName::of_file(name),
                "the run did not come to its end".into(),
            )])?;
        }
        Ok(file)
    }

    pub fn write(&self, cases: &[TestCase]) -> Result<()> {
        let file = OutputFile::new(&self.path, &self.inputs, Readers::Usual)?;
        file.writer()?
            .write_all(junit::report(cases).as_bytes())
            .context("cannot write the JUnit report")?;
        file.persist()
    }
}

/// For a command line that could not be parsed. Its words may be out of place, so no file is
/// replaced but a report of ours.
pub fn report_bad_usage(words: &[OsString], message: &str) {
    let Some(path) = junit_path(words).filter(|_| words.iter().any(|word| word == "replay")) else {
        return;
    };
    let mut beginning = vec![0; junit::BEGINNING.len()];
    let is_report = path.is_file()
        && std::fs::File::open(path)
            .and_then(|mut file| file.read_exact(&mut beginning))
            .is_ok()
        && beginning == junit::BEGINNING.as_bytes();
    if is_report || !path.exists() {
        let file = JunitFile {
            path: path.into(),
            inputs: Vec::new(),
        };
        let _ = file.write(&[TestCase::error(
            TestName::of_file("detscope replay"),
            message.into(),
        )]);
    }
}

fn junit_path(words: &[OsString]) -> Option<&Path> {
    let separate = words
        .windows(2)
        .find(|pair| pair[0] == "--junit")
        .map(|pair| Path::new(&pair[1]));
    let joined = || {
        words
            .iter()
            .find_map(|word| word.to_str()?.strip_prefix("--junit=").map(Path::new))
    };
    separate
        .or_else(joined)
        .filter(|path| !path.to_string_lossy().starts_with('-'))
}
