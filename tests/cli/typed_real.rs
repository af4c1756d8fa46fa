//! What `typed` makes of real programs, behind a real server and a real client.

use std::thread::sleep;
use std::time::Duration;

use crate::harness::*;
use crate::peers::Listening;
use crate::telnetd::Telnetd;
use crate::tmux::Tmux;

struct Recording {
    folder: Input,
    server: Listening,
}

impl Recording {
    /// `session` begins and ends at the prompt `$`.
    fn of(shell: &str, session: impl FnOnce(&Tmux)) -> Recording {
        let folder = Input::new("");
        let home = folder.path("");
        let script = format!(
            "#!/bin/sh\nsleep 0.3\ncd {0}\n\
             exec env -i PATH=/usr/bin:/bin HOME={0} TMUX_TMPDIR={0} TERM=xterm LANG=C.UTF-8 PS1='$ ' {shell}\n",
            home.display()
        );
        let server = Telnetd::Inetutils.start(&folder, "login", &script);
        server.discard_messages();
        let words = format!("proxy --listen 0 --to {} --once --force -w", server.port());
        let proxy = Listening::start(&mut folder.command(&words));
        let terminal = Tmux::start(&format!("inetutils-telnet 127.0.0.1 {}", proxy.port()));
        session(terminal.shows("\n$"));
        terminal.enter("exit").shows("ended with");
        proxy.wait().exits(0);
        Recording { folder, server }
    }

    /// Each as its prompt and its text, without the last.
    fn lines(&self) -> Vec<String> {
        let describe = |row: &serde_json::Value| {
            assert_eq!(row["uncertain"], false, "{row}");
            format!(
                "{} {}",
                text(&row["prompt"]),
                row["text"].as_str().unwrap_or("null")
            )
        };
        let mut lines: Vec<_> = self.folder.rows("typed").iter().map(describe).collect();
        assert_eq!(lines.pop().unwrap(), "$ exit");
        lines
    }
}

#[test]
#[ignore = "needs telnetd, socat and tmux"]
fn bash_recalls_a_line_and_drops_a_paste() {
    let recording = Recording::of("bash --norc", |terminal| {
        terminal.enter("echo one").shows("\none\n$");
        terminal.keys(&["Up"]).enter(" two").shows("\none two\n$");
        terminal.run(&["set-buffer", "echo never\necho ever"]);
        terminal.run(&["paste-buffer", "-p"]);
        terminal.shows("echo ever").keys(&["C-c"]).shows("^C\n$");
    });
    assert_eq!(recording.lines(), ["$ echo one", "$ echo one two"]);
}

#[test]
#[ignore = "needs telnetd, socat, tmux and BusyBox"]
fn busybox_wraps_a_line() {
    let line = format!("true {}; echo end", "word ".repeat(20));
    let recording = Recording::of("busybox ash", |terminal| {
        terminal.enter(&line).shows("\nend\n$");
    });
    assert_eq!(recording.lines(), [format!("$ {line}")]);
    assert!(
        recording
            .folder
            .transcript("")
            .contains(&format!("$ {line}"))
    );
}

#[test]
#[ignore = "needs telnetd, socat, tmux and fish"]
fn fish_suggests_more_than_is_run() {
    let fish = "fish -C 'function fish_prompt; printf \"\\$ \"; end'";
    let recording = Recording::of(fish, |terminal| {
        terminal
            .enter("echo drain every tank")
            .shows("tank\ndrain every tank\n$");
        terminal
            .keys(&["echo drain"])
            .shows("tank\n$ echo drain every tank");
        terminal.keys(&["Enter"]).shows("\ndrain\n$");
    });
    assert_eq!(
        recording.lines(),
        ["$ echo drain every tank", "$ echo drain"]
    );
    let transcript = recording.folder.transcript("").join("|");
    assert_eq!(transcript.matches("echo drain every").count(), 1);
}

#[test]
#[ignore = "needs telnetd, socat and tmux"]
fn tmux_has_a_line_in_each_pane() {
    let start = r#"s="PS1='$ ' sh"; tmux -f /dev/null new "$s" \; splitw -h "$s""#;
    let recording = Recording::of("sh", |terminal| {
        terminal.enter(start).shows("│$");
        terminal
            .enter("echo right")
            .shows("│right")
            .keys(&["C-b"])
            .keys(&["o"]);
        sleep(Duration::from_millis(500));
        terminal.enter("echo left").shows("\nleft");
        terminal.enter("tmux kill-server").shows("]\n$");
    });
    let expected = [start, "echo right", "echo left", "tmux kill-server"];
    assert_eq!(recording.lines(), expected.map(|line| format!("$ {line}")));
}

#[test]
#[ignore = "needs telnetd, socat, tmux and dialog"]
fn the_password_box_of_dialog_has_its_label() {
    let ask = "2>got dialog --insecure --passwordbox Password 9 40; clear";
    let recording = Recording::of("sh", |terminal| {
        terminal.enter(ask).shows("Cancel");
        sleep(Duration::from_millis(300));
        terminal.keys(&["Orchid-5"]).shows("********");
        terminal.keys(&["Enter"]).shows("$\n");
    });
    assert_eq!(recording.lines(), [&format!("$ {ask}"), "Password null"]);
    let port = recording.server.port();
    let replay = format!("replay --to {port} --set Password=Aster-33 --stop-before ^exit$");
    recording.folder.run(&replay).exits(0);
    assert_eq!(recording.folder.read("got"), b"Aster-33");
}
