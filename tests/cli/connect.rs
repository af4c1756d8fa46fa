//! `connect` in a real terminal. What it sends for each subcommand and key is tested in `src/client`.

#[path = "../../examples/parts_desk"]
mod parts_desk {
    pub mod desk;
    mod terminal;
    mod wire;
}

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::mpsc::channel;

use crate::harness::*;
use crate::peers::*;
use crate::telnetd::{log_in_and_out, telnetd};
use crate::tmux::Tmux;
use crate::wire::*;

pub const MENU: &str = "C-]";

/// The recording is the input's file.
pub fn terminal(port: u16, recording: &Input, options: &str) -> Tmux {
    let path = recording.path("input");
    Tmux::start(&format!(
        "{BINARY} connect {port} -w {} {options}",
        path.display()
    ))
}

pub fn parts_desk() -> u16 {
    server_with(parts_desk::desk::serve).0
}

pub fn order_hinges(terminal: &Tmux) {
    terminal
        .shows("Ready")
        .keys(&["ann1"])
        .shows("only letters")
        .keys(&["Tab", "spanner"]);
    terminal.keys(&["F2"]).shows("key 2 is not enabled");
    assert!(!terminal.run(&["capture-pane", "-p"]).contains("spanner"));
    terminal
        .keys(&["Enter"])
        .shows("Order for ann")
        .shows("Ready");
    // A click on the third part, as an xterm reports it.
    terminal
        .keys(&["-l", "\x1b[<0;6;12M\x1b[<0;6;12m"])
        .shows("1 selected");
    terminal
        .keys(&["Tab", "9", "Enter"])
        .shows("must be from 1 to 8")
        .shows("Ready");
    terminal
        .keys(&["8", "Enter"])
        .shows("8 x hinge")
        .shows("Ready");
    terminal.run(&["set-buffer", "by Friday\n", ";", "paste-buffer", "-p"]);
    terminal
        .shows("by Friday")
        .keys(&["Enter"])
        .shows("Order 1 is placed");
    terminal.shows("Ready").keys(&[MENU, "f", "3", "Enter"]);
    terminal.shows("ended with 0").shows("Orders placed: 1");
}

#[test]
#[ignore = "needs tmux"]
fn a_session_with_the_example_is_recorded_checked_replayed_and_served() {
    let recording = Input::new("");
    order_hinges(&terminal(parts_desk(), &recording, ""));
    assert_eq!(
        recording.forms(""),
        [
            "User=ann|Password=null",
            "Quantity=9",
            "Part=hinge|Quantity=8",
            "Note=by Friday",
            ""
        ]
    );
    assert_eq!(recording.faults(""), [""; 0]);
    recording
        .run(&format!("replay --to {}", parts_desk()))
        .exits(0);

    let server = Listening::start(&mut recording.command("serve --listen 127.0.0.1:0 --once"));
    order_hinges(&terminal(server.port(), &Input::new(""), ""));
    server.wait().exits(0);
}

#[test]
#[ignore = "needs tmux"]
fn the_example_works_on_a_minimal_terminal() {
    let recording = Input::new("");
    let terminal = terminal(parts_desk(), &recording, "--facilities none");
    terminal
        .shows("Keys: none")
        .keys(&["ann"])
        .keys(&["Down", "Down", "Left", "Left", "Left"]);
    terminal.keys(&["spanner", "Enter"]).shows("Order for ann");
    terminal
        .keys(&[MENU, "a"])
        .shows("desk is here")
        .keys(&[MENU, "q"])
        .shows("ended with 0");
    assert_eq!(recording.faults(""), [""; 0]);
}

#[test]
#[ignore = "needs root, inetutils-telnetd, socat and tmux"]
fn a_real_login_is_recorded() {
    let recording = Input::new("");
    let server = telnetd(&recording, "Sample host");
    log_in_and_out(&terminal(server.port(), &recording, ""));
    let session = recording.rows("sessions").remove(0);
    assert_eq!(
        (text(&session["user"]), session["width"].as_u64()),
        ("guest", Some(80))
    );
    assert_eq!(recording.faults(""), [""; 0]);
}

#[test]
#[ignore = "needs tmux"]
fn a_refused_silent_or_resetting_server_is_named_and_the_recording_is_whole() {
    let recording = Input::new("an earlier recording");
    let (port, _socket) = closed_port();
    terminal(port, &recording, "")
        .shows("refused")
        .shows("ended with 2");
    assert_eq!(recording.read("input"), b"an earlier recording");

    let (port, _server) = server_with(|mut stream| stream.read_to_end(&mut Vec::new()));
    terminal(port, &recording, "")
        .shows("has sent nothing yet")
        .keys(&[MENU, "q"])
        .shows("ended with 0");
    recording
        .run("sessions")
        .exits(0)
        .never_says("error")
        .never_says("warning");

    let (port, _server) = server_with(|mut stream| {
        stream.write_all(b"\xff\xfb\x01last words").unwrap();
        stream.read_exact(&mut [0; 4]).unwrap();
        reset(stream);
    });
    terminal(port, &recording, "")
        .shows("--force")
        .shows("ended with 2");
    let terminal = terminal(port, &recording, "--force");
    terminal
        .shows("last words")
        .keys(&["x"])
        .shows("ended with 2");
    terminal.shows("reset the connection").shows("last words");
    assert_eq!(recording.screens(""), ["last words"]);
}

/// Runs until the client has gone.
fn holding(talk: Talk) -> u16 {
    let serve = move |mut stream: TcpStream| {
        stream.write_all(&talk.stream(Server)).unwrap();
        stream.read_to_end(&mut Vec::new())
    };
    server_with(serve).0
}

#[test]
#[ignore = "needs tmux"]
fn the_terminal_is_restored_after_any_signal_and_gets_no_raw_bytes() {
    let hostile = "\x1b]2;taken\x07\x1b[?1049l";
    for signal in ["INT", "TERM", "HUP", "QUIT"] {
        let talk = Talk::new(1043)
            .server()
            .say(hostile)
            .option(DO, DET)
            .option(WILL, DET)
            .op("START-OUT-OF-CONTEXT-DATA")
            .say(hostile)
            .op("END-OUT-OF-CONTEXT-DATA")
            .say(hostile)
            .ga();
        let folder = Input::new("");
        let pid = folder.path("input");
        let command = format!(
            "sh -c 'echo $$ > {}; exec {BINARY} connect {}'",
            pid.display(),
            holding(talk)
        );
        let terminal = Tmux::start(&format!(
            "before=$(stty -g); {command}; [ $before = $(stty -g) ]"
        ));
        let modes = "#{alternate_on}#{mouse_any_flag}#{cursor_flag} #{==:#{pane_title},taken}";
        assert_eq!(
            terminal.shows("Ready").run(&["display", "-p", modes]),
            "111 0\n"
        );
        // The first signal may have ended it by the time of the second.
        let kill = format!(
            "kill -{signal} $(cat {0}) && (kill -{signal} $(cat {0}) || true)",
            pid.display()
        );
        run(std::process::Command::new("sh").args(["-c", &kill])).exits(0);
        assert_eq!(
            terminal
                .shows("ended with 0")
                .run(&["display", "-p", modes]),
            "001 0\n"
        );
    }
}

#[test]
#[ignore = "needs tmux"]
fn urgent_data_discards_what_is_before_its_mark() {
    let (sender, is_shown) = channel();
    let (port, _server) = server_with(move |mut stream| {
        stream.write_all(b"kept ").unwrap();
        is_shown.recv_timeout(PATIENCE).unwrap();
        socket2::SockRef::from(&stream)
            .send_out_of_band(b"flushed \xff\xf2")
            .unwrap();
        stream.write_all(b"after").unwrap();
    });
    let recording = Input::new("");
    let terminal = terminal(port, &recording, "");
    terminal.shows("kept");
    sender.send(()).unwrap();
    terminal.shows("ended with 0").shows("kept after");
    assert!(contains(
        &stream(&recording.rows("decode"), "server"),
        "flushed"
    ));
}

#[test]
fn without_a_terminal_it_says_so() {
    let (port, _socket) = closed_port();
    run(&mut detscope(&format!("connect {port}")))
        .exits(2)
        .says("needs a terminal");
}

#[test]
#[ignore = "needs tmux"]
fn a_wide_form_and_a_long_message_can_be_read_in_a_small_window() {
    let lines: String = (0..60).map(|n| format!("line {n} of many\r\n")).collect();
    let talk = Talk::agreed(1043)
        .label(0, 0, "Near:")
        .field(6, 0, 4, 0)
        .field(65, 0, 9, 0)
        .say("far right")
        .op("START-OUT-OF-CONTEXT-DATA")
        .say(lines)
        .op("END-OUT-OF-CONTEXT-DATA")
        .at(6, 0)
        .ga();
    let recording = Input::new("");
    let terminal = terminal(holding(talk), &recording, "");
    terminal
        .shows("Ready")
        .run(&["resize-window", "-x", "40", "-y", "10"]);
    terminal
        .keys(&["Tab"])
        .shows("      far right\n")
        .keys(&["Tab"])
        .shows("Near:")
        .shows("… Ctrl-] m");
    terminal
        .keys(&[MENU, "m"])
        .shows("line 59 of")
        .keys(&["PageUp", "PageUp", "Up"])
        .shows("line 31 of");
}

#[test]
#[ignore = "needs tmux"]
fn a_host_that_wants_a_3270_is_said_to() {
    let refused = Talk::default()
        .server()
        .option(DO, 40)
        .client()
        .option(WONT, 40);
    let recording = Input::new("");
    let terminal = terminal(server(refused).0, &recording, "");
    terminal.shows("ended with 0").shows("c3270");
}
