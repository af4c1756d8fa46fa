//! The trace files of x3270 and its family. Their layout is that which s3270 4.1 writes, and the
//! older one of version 3.3.

use serde_json::{Value, json};

use crate::harness::*;
use crate::text_files::with_marks;
use crate::wire::tn3270::*;
use crate::wire::tn3270_sample::{ORDERS_PASSWORD, orders};
use crate::wire::*;

const HEADER: &str = "20240301.093000.000 Trace started\n Version: s3270 v4.1ga10\n Data stream:\n";
const HELLO: &str = "< 0x0   68656c6c6f\n";
const START_TLS: u8 = 46;

/// One read or write.
fn transfer(who: Who, bytes: &[u8]) -> String {
    let arrow = if who == Server { '<' } else { '>' };
    let line = |(number, bytes): (usize, &[u8])| {
        let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        format!("{arrow} 0x{:<3x} {digits}\n", number * 32)
    };
    bytes.chunks(32).enumerate().map(line).collect()
}

/// With commentary of the kinds that look like bytes, or like remarks on the connection.
fn body(talk: &Talk) -> String {
    let commentary = format!(
        "< EraseWrite(reset) 'a' ...\n... Trying 10.0.0.1, port 1...\n<.. RCVD disconnect\n\
         > Enter(1,2) '{ORDERS_PASSWORD}'\n> 0 x 0 ^M\n// SENT disconnect\n\n"
    );
    let turn = |turn: &Turn| transfer(turn.who, &turn.bytes) + &commentary;
    talk.turns.iter().map(turn).collect()
}

fn session_values(input: &Input, key: &str) -> Value {
    let rows = input.rows("sessions");
    rows.iter().map(|row| row[key].clone()).collect()
}

fn host_bytes(ended: Ended, status: i32, message: &str) -> Vec<u8> {
    stream(&ended.exits(status).says(message).rows(), "server")
}

#[test]
fn a_trace_gives_what_the_capture_does_and_keeps_its_password() {
    let talk = orders();
    let capture = Input::of(&talk);
    let trace = Input::new(format!("{HEADER}{}", body(&talk)));
    trace.assert_streams("--reveal", &talk);
    assert_eq!(trace.screens(""), capture.screens(""));
    assert_eq!(trace.forms("--reveal"), capture.forms("--reveal"));
    assert_eq!(trace.rules(""), capture.rules(""));
    crate::secrets::assert_kept_with(&trace, "", ORDERS_PASSWORD);
}

#[test]
fn it_is_read_however_it_was_saved() {
    let talk = orders();
    let text = body(&talk) + HELLO;
    let expected = [talk.stream(Server), b"hello".into()].concat();
    let plain = [
        text.replace('\n', " \t\n"),
        text.replace('\n', "\r"),
        text.trim_end().into(),
    ];
    for saved in with_marks(&text).into_iter().chain(plain.map(Vec::from)) {
        let input = Input::new(saved);
        for line in [
            "detscope decode --json --reveal .",
            "gzip -c input | detscope decode --json --reveal -",
        ] {
            let events = input.shell(line).exits(0).rows();
            assert!(stream(&events, "server") == expected, "{line}");
        }
    }
}

#[test]
fn lines_that_were_edited_are_read_without_a_gap() {
    let long = "2e".repeat(40_000);
    let input = Input::new(format!(
        "// by hand\n  < 0x0 61 62 // two\n< 0x20\t6C6c # shortened\n< 0x0 {long}\n"
    ));
    let events = input.rows("decode");
    assert!(stream(&events, "server") == [&b"abll"[..], &[b'.'; 40_000]].concat());
    assert_eq!(session_values(&input, "missed_bytes"), json!([0]));
}

#[test]
fn a_lost_line_is_a_gap() {
    let whole = transfer(Server, &[b'a'; 70]);
    for lost in [0, 1] {
        let mut lines: Vec<_> = whole.lines().collect();
        lines.remove(lost);
        let input = Input::new(format!("{HELLO}RCVD\n{}\n> 0x0   62\n", lines.join("\n")));
        assert_eq!(session_values(&input, "missed_bytes"), json!([32]));
    }
}

fn data_times(text: &str) -> Value {
    let events = Input::new(text).rows("decode --reveal");
    let times = of_type(&events, "data").into_iter();
    times.map(|event| event["time"].clone()).collect()
}

#[test]
fn bytes_have_the_time_of_the_stamp_before_them() {
    let text = format!("{HEADER}{HELLO}20240302.000001.250 Got 1 event\n> +9s\n> 0x0   61\n");
    assert_eq!(
        data_times(&text),
        json!(["2024-03-01T09:30:00.000Z", "2024-03-02T00:00:01.250Z"])
    );
}

#[test]
fn the_intervals_of_old_versions_are_added_to_the_start() {
    let text = format!(
        "Trace started Fri Mar  1 09:30:00 2024\n< +1.5s\n{HELLO}> +2.5e-05s\n> 0x0   61\n"
    );
    assert_eq!(
        data_times(&text),
        json!(["2024-03-01T09:30:01.500000Z", "2024-03-01T09:30:01.500025Z"])
    );
}

#[test]
fn each_connection_is_a_session_with_its_host_and_its_end() {
    let stamp = "20240301.093001.000";
    let input = Input::new(format!(
        "{HEADER}Trying 198.51.100.1, port 23...\nRCVD socket error 111 (Connection refused)\n\
         Trying 198.51.100.2, port 3270...\nConnected to mainframe, port 3270.\n\
         {HELLO}RCVD disconnect\nSENT disconnect\n\
         {stamp} socket Trying 2001:db8::7, port 992...\n{HELLO}{stamp} socket SENT disconnect\n\
         Connected to localhost, port 2323.\n\
         {HELLO}RCVD socket error 104 (Connection reset by peer)\nSENT disconnect\n\
         {HELLO}{HEADER}{HELLO}"
    ));
    let unknown = "192.0.2.2:23";
    assert_eq!(
        session_values(&input, "server"),
        json!([
            "198.51.100.2:3270",
            "[2001:db8::7]:992",
            "192.0.2.2:2323",
            unknown,
            unknown
        ])
    );
    assert_eq!(
        session_values(&input, "reason"),
        json!([
            "closed",
            "closed",
            "reset",
            "end-of-capture",
            "end-of-capture"
        ])
    );
    let events = input.rows("decode --session 1-3");
    let closers: Vec<_> = of_type(&events, "end")
        .iter()
        .map(|end| &end["closed_by"])
        .collect();
    assert_eq!(closers, ["server", "client", "server"]);
}

#[test]
fn traces_that_are_alike_stay_apart() {
    let text = format!(" TELNET state:\n{HELLO}");
    let input = Input::new(&text);
    input.write("same", &text);
    input.write("longer", text + HELLO);
    let rows = input.shell("detscope sessions --json .").exits(0).rows();
    assert_eq!(rows.len(), 3);
}

#[test]
fn a_header_rebuilds_a_session_that_was_under_way() {
    let form = Rec::erase_write().label(1, 0, "Name").entry(7, 0, 8, INPUT);
    let answer = Rec::input(ENTER, 0, 0).value(7, 0, "alice");
    let input = Input::new(format!(
        "20240301.093000.000 Trace started\n Connected to 198.51.100.2, port 992\n\
         \x20TELNET state:\n< 0x0   fffd18fffa1801fff0fffb00fffd00fffb19fffd19\n\
         \x20Screen contents (3270) formatted:\n{} Data stream:\n{}\
         20240301.093001.000 Reading host socket via TLS\n",
        transfer(Server, &form.on_wire()),
        transfer(Client, &answer.on_wire()),
    ));
    assert_eq!(input.forms(""), ["Name=alice"]);
    assert_eq!(input.faults(""), [""; 0]);
    assert_eq!(session_values(&input, "decrypted"), json!([true]));
    input.run("decode").exits(0).says("joined in mid-session");
}

#[test]
fn a_record_straight_after_start_tls_is_plain() {
    let talk = Talk::tn3270("IBM-3278-2").server().option(DO, START_TLS);
    let talk = talk.client().option(WILL, START_TLS).sub(START_TLS, &[1]);
    let input = Input::new(format!(
        "{}TLS negotiated connection complete. Connection is now secure.\n{}",
        body(&talk.server().sub(START_TLS, &[1])),
        transfer(Server, &Rec::erase_write().label(1, 0, "Ready").on_wire()),
    ));
    input.run("screens").exits(0).says("Ready");
    assert_eq!(session_values(&input, "decrypted"), json!([true]));
    assert_eq!(session_values(&input, "encrypted"), json!([false]));
}

#[test]
fn the_exchange_with_a_proxy_is_not_taken_for_the_session() {
    let start = "Trying 198.51.100.9, port 1080...\nConnected to mainframe, port 23.\n\
                 Connected to proxy server gate, port 1080.\n";
    let socks = "> 0x0   04010017c633640200\n< 0x0   005a000000000000\n";
    let command = b"connect mainframe.department.example.com 23\r\n";
    let telnet = format!("TELNET Proxy: xmit 'connect'{}", transfer(Client, command));
    for exchange in [socks, &telnet] {
        let input = Input::new(format!("{HEADER}{start}{exchange}{HELLO}"));
        assert_eq!(
            session_values(&input, "server"),
            json!(["198.51.100.9:1080"])
        );
        let events = input.rows("decode --reveal");
        let data = of_type(&events, "data");
        let texts: String = data.iter().map(|event| text(&event["text"])).collect();
        assert_eq!(texts, "hello");
    }
}

#[test]
fn a_bad_line_is_named_and_not_quoted_and_loses_nothing_before_it() {
    let too_long = format!("< 0x5   {}", "61".repeat(600_000));
    for (line, cause) in [
        (
            "< 0x5   61tulip",
            "its bytes have a character that is not a hex digit",
        ),
        ("< 0x5   616", "its bytes have an odd number of hex digits"),
        ("< 0xtulip 61", "its offset is not a hex number"),
        (&too_long, "it is longer than 1 MiB"),
    ] {
        let text = format!("{HEADER}\n{HELLO}{line}\n{HELLO}");
        for line_end in ["\n", "\r\n"] {
            let input = Input::new(text.replace('\n', line_end));
            let message = format!("input: line 6: {cause}");
            assert_eq!(
                host_bytes(input.run("decode --json"), 2, &message),
                b"hello"
            );
            input.run("decode").exits(2).never_says("tulip");
        }
    }
}

#[test]
fn a_last_line_that_is_cut_short_is_a_warning() {
    for (rest, expected) in [("< 0x5   216", &b"hello!"[..]), ("< 0x", b"hello")] {
        let input = Input::new(format!("{HELLO}{rest}"));
        let ended = input.run("decode --json");
        assert_eq!(host_bytes(ended, 0, "on line 2, are cut short"), expected);
    }
}

#[test]
fn commentary_may_be_of_any_length() {
    let many_lines = "20240301.093000.000 Waiting for 3 events\n".repeat(8000);
    // What follows its first MiB looks like a line of bytes.
    let long_line = ".".repeat(1 << 20) + "< 0x0 21\n";
    let input = Input::new(format!("{HEADER}{many_lines}{long_line}{HELLO}"));
    assert_eq!(stream(&input.rows("decode"), "server"), b"hello");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs s3270"]
fn a_trace_that_s3270_wrote_gives_the_screens_of_the_capture() {
    use crate::peers::Listening;
    use crate::tn3270::emulator::Emulator;

    let sample = Input::of(&orders());
    let serving = Listening::start(&mut sample.command("serve --listen 0"));
    let capture = Input::new("");
    let proxy = Listening::start(&mut detscope(&format!(
        "proxy --listen 0 --once --to {} -w {}",
        serving.port(),
        capture.path("input").display()
    )));
    let host = format!("127.0.0.1:{}", proxy.port());

    // The trace begins within a first session, and has all of a second.
    let trace = Input::new("");
    let mut emulator = Emulator::connected(serving.port(), "3279-2");
    emulator.shows("Application");
    emulator.act(&format!("Trace(on,\"{}\")", trace.path("input").display()));
    emulator.act("Disconnect()");
    emulator.act(&format!("Connect(C:{host})"));
    for (awaited, keys, key) in [
        ("Application", "orders", "Enter"),
        ("Userid", &format!("clerk1\\t{ORDERS_PASSWORD}"), "Enter"),
        ("Customer", "Harbour Tools\\t104477900", "Enter"),
        ("in stock", "250", "Enter"),
        ("is placed", "", "PF(3)"),
    ] {
        emulator.shows(awaited);
        emulator.act(&format!("String(\"{keys}\")"));
        emulator.act(key);
    }
    emulator.shows("SESSION ENDED");
    drop(emulator);
    proxy.wait().exits(0);
    serving.kill();

    assert!(trace.screens("--session 1")[0].contains("Application ==>"));
    assert_eq!(trace.screens("--session 2"), capture.screens(""));
    assert_eq!(trace.forms("--reveal"), sample.forms("--reveal"));
    assert_eq!(session_values(&trace, "server")[1], host);
    crate::secrets::assert_kept_with(&trace, "--session 2", ORDERS_PASSWORD);
}
