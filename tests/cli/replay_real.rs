//! Recordings of a real client with real servers, replayed again and again on a busy machine.
//!
//! `ROUNDS` in the environment makes the run longer. For each server, a round replays every
//! recording four times unchanged, and once with a line of output changed, added or removed.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use crate::harness::*;
use crate::peers::Listening;
use crate::telnetd::Telnetd;
use crate::tmux::Tmux;

const LINES: usize = 40;
const REPLAY: &str = "replay --each recordings --skip-ending --jobs 6 --json";

type Session = fn(&Tmux);

/// Each shows all of the file `lines`, and ends at the shell's prompt.
const SESSIONS: [(&str, Session); 6] = [
    ("commands", |terminal| {
        terminal.enter("echo one").shows("\none\n$");
        terminal.enter("cat lines; seq 30").shows("\n30\n$");
    }),
    ("interrupt", |terminal| {
        terminal.enter("sleep 100").shows("sleep 100");
        thread::sleep(Duration::from_millis(700));
        terminal.keys(&["C-c"]).shows("\n$\n");
        terminal.enter("cat lines").shows("end\n$");
    }),
    ("type-ahead", |terminal| {
        terminal.enter("sleep 2").shows("sleep 2");
        thread::sleep(Duration::from_millis(400));
        terminal.enter("cat lines").shows("end\n$");
    }),
    ("pager", |terminal| {
        terminal.enter("less lines").shows("\nlines\n");
        terminal.keys(&["Space"]).shows("(END)");
        terminal.keys(&["q"]).shows("less lines\n$");
    }),
    ("vim", |terminal| {
        terminal
            .enter("vim -u NONE -N -n -i NONE lines")
            .shows("\"lines\"");
        terminal.keys(&["G"]).shows("end\n");
        terminal.keys(&["o"]).shows("INSERT");
        terminal
            .keys(&["more"])
            .shows("end\nmore")
            .keys(&["Escape"]);
        thread::sleep(Duration::from_millis(1300));
        terminal.enter(":q!").shows("NONE lines\n$");
    }),
    ("date", |terminal| {
        terminal.enter("cat lines").shows("end\n$");
        terminal.enter("date; echo done").shows("\ndone\n$");
    }),
];

/// Some lines repeat, as in a listing.
fn lines() -> Vec<String> {
    let mut lines: Vec<_> = (1..LINES)
        .map(|number| format!("port {} is up", number / 3))
        .collect();
    lines.push("end".into());
    lines
}

fn mutated(round: usize) -> Vec<String> {
    let mut lines = lines();
    let at = round * 17 % LINES;
    match round % 3 {
        0 => lines[at] = "port 99 is up".into(),
        1 => lines.insert(at, lines[at].clone()),
        _ => drop(lines.remove(at)),
    }
    lines
}

struct Host {
    folder: Input,
    server: Listening,
}

impl Host {
    fn start(telnetd: Telnetd) -> Host {
        let folder = Input::new("");
        std::fs::create_dir(folder.path("recordings")).unwrap();
        let script = format!(
            "#!/bin/sh\nsleep 0.3\ncd {}\n\
             exec env -i PATH=/usr/bin:/bin TERM=xterm LESSHISTFILE=- PS1='$ ' /bin/sh\n",
            folder.path("").display()
        );
        let server = telnetd.start(&folder, "login", &script);
        server.discard_messages();
        let host = Host { folder, server };
        host.show(&lines());
        host
    }

    fn show(&self, lines: &[String]) {
        std::fs::write(self.folder.path("lines"), lines.join("\n") + "\n").unwrap();
    }

    fn command(&self, words: &str) -> std::process::Command {
        let mut command = detscope(&format!("{words} --to 127.0.0.1:{}", self.server.port()));
        command.current_dir(self.folder.path(""));
        command
    }

    fn record(&self, name: &str, session: Session) {
        let words = format!("proxy --listen 0 --once -w recordings/{name}.pcapng");
        let proxy = Listening::start(&mut self.command(&words));
        let terminal = Tmux::start(&format!("inetutils-telnet 127.0.0.1 {}", proxy.port()));
        session(terminal.shows("\n$"));
        terminal.enter("exit").shows("ended with");
        proxy.wait().exits(0);
    }

    /// The reports whose result is `matched`, and the others.
    fn replay_all(&self, options: &str) -> (Vec<String>, Vec<String>) {
        let has_failed = |ran: &Ran| ran.rows().iter().any(|row| row["result"] != "matched");
        let ran = run(&mut self.command(&format!("{REPLAY} {options}")))
            .exits_as(|ran| has_failed(ran).into());
        assert_eq!(ran.rows().len(), SESSIONS.len(), "{}", ran.err);
        let reports = ran.rows().into_iter().map(|report| report.to_string());
        reports.partition(|report| report.contains(r#""result":"matched""#))
    }
}

/// Runs `work` while every core has something else to do.
fn on_a_busy_machine(work: impl FnOnce() + Send) {
    let is_done = AtomicBool::new(false);
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(2, usize::from) {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    std::hint::spin_loop();
                }
            });
        }
        let result = scope.spawn(work).join();
        is_done.store(true, Ordering::Relaxed);
        result.unwrap();
    });
}

fn assert_true_verdicts(telnetd: Telnetd) {
    let rounds = std::env::var("ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let host = Host::start(telnetd);
    for (name, session) in SESSIONS {
        host.record(name, session);
    }
    let learn = "replay recordings/date.pcapng --skip-ending --learn recordings/date.ignore";
    run(&mut host.command(learn))
        .exits(0)
        .says("1 rule learned");

    let (mut false_failures, mut false_passes) = (Vec::new(), Vec::new());
    on_a_busy_machine(|| {
        for round in 0..rounds {
            host.show(&lines());
            for _ in 0..4 {
                false_failures.extend(host.replay_all("").1);
            }
            host.show(&mutated(round + telnetd as usize));
            false_passes.extend(host.replay_all("--timeout 3").0);
        }
    });
    assert!(
        false_failures.is_empty() && false_passes.is_empty(),
        "false failures:\n{}\nfalse passes:\n{}",
        false_failures.join("\n"),
        false_passes.join("\n")
    );
}

#[test]
#[ignore = "needs inetutils-telnet, inetutils-telnetd, socat, tmux, less and vim"]
fn inetutils_telnetd_gets_no_false_verdict() {
    assert_true_verdicts(Telnetd::Inetutils);
}

#[test]
#[ignore = "needs inetutils-telnet, busybox-static, socat, tmux, less and vim"]
fn busybox_telnetd_gets_no_false_verdict() {
    assert_true_verdicts(Telnetd::Busybox);
}
