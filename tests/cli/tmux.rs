//! A real terminal to run a command in.

use std::process::Command;
use std::time::{Duration, Instant};

use crate::harness::{Input, run};
use crate::peers::PATIENCE;

/// A terminal of 80x24, on a tmux server of its own.
pub struct Tmux(Input);

impl Tmux {
    pub fn start(command: &str) -> Tmux {
        let tmux = Tmux(Input::new(""));
        tmux.run(&[
            "-f",
            "/dev/null",
            "new-session",
            "-d",
            "-x",
            "80",
            "-y",
            "24",
            &format!("{command}; echo ended with $?; sleep 60"),
        ]);
        tmux
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("tmux");
        command
            .args(["-u", "-S"])
            .arg(self.0.path("socket"))
            .args(arguments)
            .env("LANG", "C.UTF-8");
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &[&str]) -> String {
        run(&mut self.command(arguments)).exits(0).out
    }

    #[track_caller]
    pub fn shows(&self, text: &str) -> &Tmux {
        self.await_screen(
            |screen| screen.contains(text),
            &format!("{text:?} never came"),
        )
    }

    #[track_caller]
    pub fn lacks(&self, text: &str) -> &Tmux {
        self.await_screen(
            |screen| !screen.contains(text),
            &format!("{text:?} never went"),
        )
    }

    #[track_caller]
    fn await_screen(&self, is_right: impl Fn(&str) -> bool, complaint: &str) -> &Tmux {
        let started = Instant::now();
        loop {
            let screen = self.run(&["capture-pane", "-p"]);
            if is_right(&screen) {
                return self;
            }
            assert!(started.elapsed() < PATIENCE, "{complaint}:\n{screen}");
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    /// Types a key at a time, and then Enter.
    pub fn enter(&self, line: &str) -> &Tmux {
        for key in line.chars() {
            self.keys(&["-H", &format!("{:x}", key as u32)]);
        }
        self.keys(&["Enter"])
    }

    pub fn keys(&self, keys: &[&str]) -> &Tmux {
        self.run(&[&["send-keys"], keys].concat());
        self
    }
}

impl Drop for Tmux {
    fn drop(&mut self) {
        let _ = self.command(&["kill-server"]).output();
    }
}
