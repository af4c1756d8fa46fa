//! Drives s3270, the scripted x3270.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Emulator {
    child: Child,
    output: BufReader<ChildStdout>,
    /// The words of the latest status line.
    status: Vec<String>,
}

impl Emulator {
    /// Read the answer to its Connect with `answer`, once the host has been able to speak.
    pub fn calling(port: u16, model: &str) -> Emulator {
        Emulator::calling_with("", port, model)
    }

    /// `prefixes` are s3270's for a host, such as `L:` for TLS.
    pub fn calling_with(prefixes: &str, port: u16, model: &str) -> Emulator {
        let mut child = Command::new("timeout")
            .args([
                "60",
                "s3270",
                "-utf8",
                "-codepage",
                "cp037",
                "-model",
                model,
            ])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut emulator = Emulator {
            output: BufReader::new(child.stdout.take().unwrap()),
            child,
            status: Vec::new(),
        };
        // `C:` keeps it from waiting for an input field, which a logo lacks.
        emulator.ask(&format!("Connect(C:{prefixes}127.0.0.1:{port})"));
        emulator
    }

    pub fn connected(port: u16, model: &str) -> Emulator {
        let mut emulator = Emulator::calling(port, model);
        emulator.answer();
        emulator
    }

    fn ask(&mut self, action: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{action}").unwrap();
    }

    #[track_caller]
    pub fn answer(&mut self) -> Vec<String> {
        let mut data = Vec::new();
        for line in self.output.by_ref().lines().map(Result::unwrap) {
            match line.strip_prefix("data: ") {
                Some(text) => data.push(text.trim_end_matches(' ').into()),
                None if line == "ok" => return data,
                None if line == "error" => break,
                None => self.status = line.split(' ').map(String::from).collect(),
            }
        }
        panic!("s3270 failed: {data:?} {:?}", self.status);
    }

    #[track_caller]
    pub fn act(&mut self, action: &str) -> Vec<String> {
        self.ask(action);
        self.answer()
    }

    /// Waits until the screen has the text, and returns its rows.
    #[track_caller]
    pub fn shows(&mut self, text: &str) -> Vec<String> {
        loop {
            let rows = self.act("Ascii()");
            if rows.iter().any(|row| row.contains(text)) {
                return rows;
            }
            self.act("Wait(20,Output)");
        }
    }

    /// The column and the row.
    pub fn cursor(&self) -> [u64; 2] {
        [9, 8].map(|word| self.status[word].parse().unwrap())
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        // It ends when its input does.
        self.child.stdin = None;
        let _ = self.child.wait();
    }
}
