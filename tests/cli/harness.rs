//! Runs the binary, and reads what it writes.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::wire::{Client, Server, Talk};

pub const BINARY: &str = env!("CARGO_BIN_EXE_detscope");

/// A process that has ended. What it wrote can be had only by saying how it must have exited.
#[must_use]
pub struct Ended {
    status: i32,
    ran: Ran,
}

/// What a process wrote.
pub struct Ran {
    pub out: String,
    pub err: String,
}

impl From<Output> for Ended {
    /// Fails if a panic or a signal has ended it. A thread's panic need not show in the status.
    #[track_caller]
    fn from(output: Output) -> Ended {
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains(" panicked at "), "{err}");
        let Some(status) = output.status.code() else {
            panic!("ended by {}:\n{out}\n{err}", output.status);
        };
        Ended {
            status,
            ran: Ran { out, err },
        }
    }
}

impl Ended {
    #[track_caller]
    pub fn exits(self, status: i32) -> Ran {
        self.exits_as(|_| status)
    }

    /// With 1 if it has listed an error as `check` does, in text or in JSON, and else with 0.
    #[track_caller]
    pub fn exits_by_findings(self) -> Ran {
        let errors = [r#""severity":"error""#, "  error   "];
        self.exits_as(|ran| errors.iter().any(|error| ran.out.contains(error)).into())
    }

    /// For a status that must agree with what was written.
    #[track_caller]
    pub fn exits_as(self, status_for: impl FnOnce(&Ran) -> i32) -> Ran {
        let Ended { status, ran } = self;
        assert_eq!(status, status_for(&ran), "{}\n{}", ran.out, ran.err);
        ran
    }
}

impl Ran {
    /// Checks standard output and standard error together.
    #[track_caller]
    pub fn says(self, text: &str) -> Ran {
        assert!(
            self.out.contains(text) || self.err.contains(text),
            "{text:?} is not in:\n{}\n{}",
            self.out,
            self.err
        );
        self
    }

    /// Fails too if it says nothing at all.
    #[track_caller]
    pub fn never_says(self, text: &str) -> Ran {
        self.assert_spoke();
        assert!(
            !self.out.contains(text) && !self.err.contains(text),
            "{text:?} is in:\n{}\n{}",
            self.out,
            self.err
        );
        self
    }

    /// A command that has no results says why, so silence shows that nothing was done.
    #[track_caller]
    fn assert_spoke(&self) {
        assert!(
            !self.out.is_empty() || !self.err.is_empty(),
            "nothing was written"
        );
    }

    /// The trace's raw bytes must be the two streams of its only session.
    #[track_caller]
    pub fn assert_streams(&self, talk: &Talk) {
        let events = self.rows();
        assert_eq!(of_type(&events, "session").len(), 1);
        assert_eq!(
            [stream(&events, "client"), stream(&events, "server")],
            [talk.stream(Client), talk.stream(Server)]
        );
    }

    pub fn rows(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

/// `words` is split at spaces; `~` stands for a space within a word.
pub fn detscope(words: &str) -> Command {
    let mut command = Command::new(BINARY);
    command
        .args(words.split_whitespace().map(|word| word.replace('~', " ")))
        .stdin(Stdio::null())
        .env_remove("NO_COLOR");
    command
}

#[track_caller]
pub fn run(command: &mut Command) -> Ended {
    command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
        .into()
}

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// An input file in a folder of its own, in which commands run.
pub struct Input(TempDir);

impl Input {
    pub fn new(bytes: impl AsRef<[u8]>) -> Input {
        let input = Input(tempfile::tempdir().unwrap());
        std::fs::write(input.path("input"), bytes).unwrap();
        input
    }

    pub fn of(talk: &Talk) -> Input {
        Input::new(talk.capture())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = detscope(words);
        command.arg("input").current_dir(self.0.path());
        command
    }

    #[track_caller]
    pub fn run(&self, words: &str) -> Ended {
        run(&mut self.command(words))
    }

    /// Runs a line of shell in the input's folder, with the binary in its path.
    #[track_caller]
    pub fn shell(&self, line: &str) -> Ended {
        let folder = Path::new(BINARY).parent().unwrap().display();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .env("PATH", path)
            .current_dir(self.0.path());
        run(&mut command)
    }

    #[track_caller]
    pub fn rows(&self, words: &str) -> Vec<Value> {
        let ran = self.run(&format!("{words} --json")).exits(0);
        ran.assert_spoke();
        ran.rows()
    }

    /// Each frame's rows, joined by `|`, without the empty ones at the end.
    #[track_caller]
    pub fn screens(&self, options: &str) -> Vec<String> {
        self.rows(&format!("screens {options}"))
            .iter()
            .map(screen)
            .collect()
    }

    /// Each response's values, as `label=value` joined by `|`.
    #[track_caller]
    pub fn forms(&self, options: &str) -> Vec<String> {
        let value = |value: &Value| {
            format!(
                "{}={}",
                text(&value["label"]),
                value["value"].as_str().unwrap_or("null")
            )
        };
        let form = |form: &Value| {
            form["values"]
                .as_array()
                .unwrap()
                .iter()
                .map(value)
                .collect::<Vec<_>>()
                .join("|")
        };
        self.rows(&format!("forms {options}"))
            .iter()
            .map(form)
            .collect()
    }

    #[track_caller]
    pub fn transcript(&self, options: &str) -> Vec<String> {
        let rows = self.rows(&format!("screens --transcript {options}"));
        rows.iter().map(|row| text(&row["text"]).into()).collect()
    }

    #[track_caller]
    pub fn findings(&self, options: &str) -> Vec<Value> {
        let findings = self
            .run(&format!("check --json {options}"))
            .exits_by_findings()
            .rows();
        if findings.is_empty() {
            // The JSON is silent then, and only the text shows that a session was checked.
            self.run(&format!("check {options}"))
                .exits(0)
                .says("0 errors, 0 warnings, 0 notes in ");
        }
        findings
    }

    /// Of every finding, notes included.
    #[track_caller]
    pub fn rules(&self, options: &str) -> Vec<String> {
        let findings = self.findings(options);
        findings
            .iter()
            .map(|finding| text(&finding["rule"]).into())
            .collect()
    }

    /// The errors and warnings, each as `side:rule`.
    #[track_caller]
    pub fn faults(&self, options: &str) -> Vec<String> {
        let findings = self.findings(&format!("--severity warning {options}"));
        let side = |finding: &Value| finding["from"].as_str().unwrap_or("").to_owned();
        findings
            .iter()
            .map(|finding| format!("{}:{}", side(finding), text(&finding["rule"])))
            .collect()
    }

    #[track_caller]
    pub fn assert_streams(&self, options: &str, talk: &Talk) {
        self.run(&format!("decode --json --reveal {options}"))
            .exits(0)
            .assert_streams(talk);
    }
}

pub fn text(value: &Value) -> &str {
    value
        .as_str()
        .unwrap_or_else(|| panic!("{value} is no string"))
}

pub fn screen(frame: &Value) -> String {
    frame["lines"]
        .as_array()
        .unwrap()
        .iter()
        .map(text)
        .collect::<Vec<_>>()
        .join("|")
        .trim_end_matches('|')
        .into()
}

pub fn of_type<'a>(events: &'a [Value], kind: &str) -> Vec<&'a Value> {
    events
        .iter()
        .filter(|event| event["type"] == kind)
        .collect()
}

pub fn unhex(digits: &str) -> Vec<u8> {
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}

pub fn stream(events: &[Value], side: &str) -> Vec<u8> {
    events
        .iter()
        .filter(|event| event["from"] == side)
        .filter_map(|event| event["raw"].as_str())
        .flat_map(unhex)
        .collect()
}

pub fn contains(bytes: &[u8], part: impl AsRef<[u8]>) -> bool {
    let part = part.as_ref();
    bytes.windows(part.len()).any(|window| window == part)
}
