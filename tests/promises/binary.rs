//! Runs a detscope binary of any release, in the project's folder.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, ChildStderr, Command, Output, Stdio};

use serde_json::Value;

pub struct Binary(pub PathBuf);

/// A `serve` or `proxy` that ends after its first client.
pub struct Listener {
    pub port: u16,
    child: Child,
    /// Kept open, so that the child can go on writing to it.
    _errors: BufReader<ChildStderr>,
}

impl Binary {
    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.0);
        command
            .args(arguments)
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The standard output of a command that must succeed.
    pub fn text(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{arguments:?} failed: {errors}");
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn listen(&self, arguments: &[&str]) -> Listener {
        let mut command = self.command(arguments);
        command.args(["--listen", "0", "--once", "--duration", "60"]);
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut errors = BufReader::new(child.stderr.take().unwrap());
        let mut announcement = String::new();
        while !announcement.contains("listening") {
            announcement.clear();
            assert!(
                errors.read_line(&mut announcement).unwrap() > 0,
                "{arguments:?} never listened"
            );
        }
        let port = announcement
            .trim()
            .rsplit(':')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        Listener {
            port,
            child,
            _errors: errors,
        }
    }
}

impl Listener {
    pub fn wait(self) -> Output {
        self.child.wait_with_output().unwrap()
    }
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}
