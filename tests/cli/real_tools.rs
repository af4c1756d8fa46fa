//! Tests against other people's programs, and tests that need root. `.ci/run` installs the programs and runs these.

use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::harness::*;
use crate::peers::*;
use crate::telnetd::{log_in_and_out, telnetd};
use crate::tmux::Tmux;
use crate::wire::*;

#[test]
#[ignore = "needs root, inetutils-telnetd, inetutils-telnet, socat and tmux"]
fn a_real_session_is_proxied_replayed_20_times_and_served() {
    let recording = Input::new("");
    let server = telnetd(&recording, "Sample host");
    let proxy = Listening::start(
        detscope(&format!(
            "proxy --listen 0 --once --duration 40 --to {} -w",
            server.port()
        ))
        .arg(recording.path("input")),
    );
    log_in_and_out(&Tmux::start(&format!(
        "telnet -- 127.0.0.1 -{}",
        proxy.port()
    )));
    proxy.wait().exits(0).says("TERMINAL-TYPE");
    for _ in 0..20 {
        recording
            .run(&format!("replay --to {}", server.port()))
            .exits(0);
    }
    let changed = telnetd(&recording, "Another sample host");
    recording
        .run(&format!("replay --to {}", changed.port()))
        .exits(1)
        .says("+ Another sample host");

    // Told nothing of the port, the client negotiates differently than it did in the recording.
    let serving = Listening::start(&mut recording.command("serve --listen 0 --once --duration 40"));
    log_in_and_out(&Tmux::start(&format!(
        "telnet 127.0.0.1 {}",
        serving.port()
    )));
    serving.wait().exits(0);
}

#[test]
#[ignore = "needs root, inetutils-telnetd and socat"]
fn a_script_that_sends_its_login_at_once_gives_a_redacted_trace_that_replays() {
    let recording = Input::new("");
    let server = telnetd(&recording, "Sample host");
    let words = format!(
        "proxy --listen 0 --once --duration 40 --to {} -w",
        server.port()
    );
    let proxy = Listening::start(detscope(&words).arg(recording.path("input")));
    run_script(proxy.port(), "guest\r\nopen-sesame\r\nseq 3\r\n", "3\r\n$ ");
    proxy.wait().exits(0).never_says("open-sesame");

    let redacted = recording.run("decode --json").exits(0);
    for side in ["client", "server"] {
        let bytes = stream(&redacted.rows(), side);
        assert!(!contains(&bytes, "sesame") && contains(&bytes, "seq 3"));
    }
    let trace = Input::new(redacted.out);
    let words = format!("replay --to {} --set-env Password=SECRET", server.port());
    let replayed = run(trace.command(&words).env("SECRET", "open-sesame"));
    replayed.exits(0).never_says("sesame");
}

/// Sends all of the script first. Then agrees only to the server's echo, and leaves at `ending`.
fn run_script(port: u16, script: &str, ending: &str) {
    let mut client = &connect(port);
    client.set_read_timeout(Some(PATIENCE)).unwrap();
    client.write_all(script.as_bytes()).unwrap();
    let mut heard = Vec::new();
    while !heard.ends_with(ending.as_bytes()) {
        let mut byte = [0];
        client.read_exact(&mut byte).unwrap();
        heard.extend(byte);
        let answer = match heard[..] {
            [.., 255, WILL, ECHO] => [255, DO, ECHO],
            [.., 255, WILL, option] => [255, DONT, option],
            [.., 255, DO, option] => [255, WONT, option],
            _ => continue,
        };
        client.write_all(&answer).unwrap();
    }
}

#[test]
#[ignore = "needs tmux"]
fn the_browser_works_in_a_real_terminal_and_gives_it_back() {
    let input = Input::of(&samples::library());
    let terminal = Tmux::start(&format!(
        "echo before; {BINARY} view {}",
        input.path("input").display()
    ));
    terminal
        .shows("Frame 1 of")
        .keys(&["Right"])
        .shows("north")
        .keys(&["r"])
        .shows(samples::LIBRARY_PASSWORD)
        .keys(&["/", "due", "Enter"])
        .shows("2024-03-22");
    terminal.run(&["resize-window", "-x", "140", "-y", "40"]);
    terminal
        .shows("Sessions")
        .keys(&["q"])
        .shows("before\nended with 0");
    assert_eq!(
        terminal
            .run(&[
                "display-message",
                "-p",
                "#{alternate_on}#{mouse_any_flag}#{cursor_flag}"
            ])
            .trim(),
        "001"
    );
}

#[test]
#[ignore = "needs tmux"]
fn the_browser_ends_when_its_terminal_hangs_up() {
    let input = Input::of(&samples::library());
    let terminal = Tmux::start(&format!(
        "exec {BINARY} view {}",
        input.path("input").display()
    ));
    let process = terminal
        .shows("Frame 1 of")
        .run(&["display-message", "-p", "#{pane_pid}"]);
    drop(terminal);
    let started = Instant::now();
    // A process that has ended has no command line, even before it is reaped.
    while std::fs::read(format!("/proc/{}/cmdline", process.trim()))
        .is_ok_and(|line| !line.is_empty())
    {
        assert!(started.elapsed() < PATIENCE, "the browser is still running");
        std::thread::sleep(Duration::from_millis(30));
    }
}

#[test]
#[ignore = "needs tmux"]
fn no_color_is_honoured_on_a_terminal() {
    let input = Input::of(&samples::editing());
    for (variable, has_color) in [("NO_COLOR=", true), ("NO_COLOR=1", false)] {
        let terminal = Tmux::start(&format!(
            "{variable} {BINARY} decode {}",
            input.path("input").display()
        ));
        assert_eq!(
            terminal
                .shows("ended with 0")
                .run(&["capture-pane", "-p", "-e"])
                .contains('\x1b'),
            has_color
        );
    }
}

#[test]
#[ignore = "needs asciinema and tmux"]
fn asciinema_plays_a_cast() {
    let input = Input::of(&samples::editing());
    input.run("export -o session.cast").exits(0);
    Tmux::start(&format!(
        "HOME={} asciinema play -s 20 {}",
        input.path("").display(),
        input.path("session.cast").display()
    ))
    .shows("  boots\n  tent\n  stove\n  map")
    .shows("ended with 0");
}

/// The payloads that tshark finds, from the server's port.
fn tshark_server_stream(path: std::path::PathBuf, port: u16) -> Vec<u8> {
    let filter = format!(
        "tcp.srcport == {port} && !tcp.analysis.retransmission && !tcp.analysis.out_of_order && !tcp.analysis.keep_alive"
    );
    run(Command::new("tshark")
        .args(["-T", "fields", "-e", "tcp.payload", "-Y", &filter, "-r"])
        .arg(path))
    .exits(0)
    .out
    .lines()
    .flat_map(unhex)
    .collect()
}

#[test]
#[ignore = "needs tshark"]
fn tshark_opens_an_export_and_agrees_on_a_real_capture() {
    let input = Input::of(&samples::library());
    input.run("export -o out.pcapng").exits(0);
    assert_eq!(
        tshark_server_stream(input.path("out.pcapng"), 23),
        samples::library().stream(Server)
    );
    let real = project_file("samples/telnetd-login.pcap");
    assert_eq!(
        tshark_server_stream(real.clone(), 2323),
        stream(
            &run(detscope("decode --json").arg(real)).exits(0).rows(),
            "server"
        )
    );
}

#[test]
#[ignore = "needs root and tshark"]
fn the_tap_shows_its_port_live_and_its_recording_survives_a_kill() {
    for (interface, address) in [("lo", "127.0.0.1:0"), ("any", "[::1]:0")] {
        // Not every machine has IPv6, even on loopback.
        let listener = std::net::TcpListener::bind(address)
            .or_else(|_| std::net::TcpListener::bind("127.0.0.1:0"))
            .unwrap();
        let (recording, own, talk) = (
            Input::new(""),
            listener.local_addr().unwrap(),
            &samples::library(),
        );
        let mut tap = Listening::start(
            detscope(&format!(
                "decode -i {interface} --port {} --host {} --duration 30 -w",
                own.port(),
                own.ip()
            ))
            .arg(recording.path("input")),
        );
        let (other_port, _) = server(Talk::echoing());
        act(connect(other_port), &Talk::echoing(), Client, false);
        std::thread::scope(|scope| {
            scope.spawn(|| act(listener.accept().unwrap().0, talk, Server, false));
            act(
                std::net::TcpStream::connect(own).unwrap(),
                talk,
                Client,
                false,
            );
        });
        tap.await_output("Signed off.");
        tap.kill();
        recording.assert_streams("", talk);
        assert_eq!(
            tshark_server_stream(recording.path("input"), own.port()),
            talk.stream(Server)
        );
    }
}

#[test]
#[ignore = "needs root"]
fn an_idle_tap_ends_cleanly_on_a_signal_or_after_its_duration() {
    let (port, _socket) = closed_port();
    for (signal, duration) in [(libc::SIGINT, 60.0), (libc::SIGTERM, 60.0), (0, 0.2)] {
        Listening::start(&mut detscope(&format!(
            "screens -i lo --port {port} --duration {duration}"
        )))
        .signal(signal)
        .wait()
        .exits(0)
        .says("0 packets seen, 0 dropped");
    }
}

#[test]
#[ignore = "needs root, to give it up"]
fn without_privileges_the_tap_says_how_to_get_them() {
    let (folder, (port, _socket)) = (Input::new(""), closed_port());
    run(Command::new("cp").arg(BINARY).arg(folder.path("detscope"))).exits(0);
    std::fs::set_permissions(folder.path(""), PermissionsExt::from_mode(0o755)).unwrap();
    run(Command::new(folder.path("detscope"))
        .args([
            "decode",
            "-i",
            "lo",
            "--duration",
            "1",
            "--port",
            &port.to_string(),
        ])
        .uid(65534))
    .exits(2)
    .says("setcap")
    .says("proxy");
}

#[test]
#[ignore = "needs tmux"]
fn the_browser_follows_a_proxy_and_offers_a_new_session() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let folder = Input::new("");
    let messages = folder.path("input");
    let terminal = Tmux::start(&format!(
        "{BINARY} proxy --listen 0 --to {} --json --duration 60 2> {} | (sleep 0.5; {BINARY} view -; echo left)",
        listener.local_addr().unwrap(),
        messages.display()
    ));
    let started = Instant::now();
    while !contains(&folder.read("input"), "\n") && started.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_millis(10));
    }
    let announcement = String::from_utf8(folder.read("input")).unwrap();
    let port = announced_port(&announcement);
    let call = |text: &str| {
        let client = connect(port);
        let mut server = listener.accept().unwrap().0;
        server.write_all(text.as_bytes()).unwrap();
        (client, server)
    };
    // This one is there before the browser is.
    let (mut client, mut first) = call("first screen");
    terminal.shows("following").shows("first screen");
    first.write_all(b"\x1b[2J\x1b[Hlater screen").unwrap();
    terminal.shows("\nlater screen");
    let _second = call("second caller");
    terminal
        .shows("is active: a goes to it")
        .keys(&["a"])
        .shows("\nsecond caller");
    terminal.keys(&["q"]).shows("left");
    first
        .write_all(b"still there")
        .and_then(|()| first.shutdown(std::net::Shutdown::Write))
        .unwrap();
    let mut heard = String::new();
    client.read_to_string(&mut heard).unwrap();
    assert!(heard.ends_with("still there"));
}
