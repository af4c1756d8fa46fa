//! The client outside DET (RFC 854, 860, 1073 and 1091, and xterm's control sequences).

use super::wire::{DO, DONT, ECHO, NAWS, TTYPE, WILL, WONT};
use super::*;
use Key::*;

fn plain() -> Bench {
    Bench::new(0, options(None, None))
}

fn echoing() -> Bench {
    let mut bench = plain();
    bench.gets(|t| t.option(WILL, ECHO));
    bench
}

#[test]
fn it_states_its_type_and_its_window_and_refuses_the_rest() {
    let mut bench = plain();
    bench.answers(
        |t| t.option(DO, TTYPE).sub(TTYPE, &[1]),
        |t| t.option(WILL, TTYPE).sub(TTYPE, b"\0xterm"),
    );
    bench.answers(
        |t| t.option(DO, NAWS),
        |t| t.option(WILL, NAWS).sub(NAWS, &[0, 100, 0, 30]),
    );
    bench.client.resize(Size {
        width: 255,
        height: 20,
    });
    assert_eq!(bench.sent(), bench.bytes(|t| t.sub(NAWS, &[0, 255, 0, 20])));
    bench.answers(
        |t| t.option(DO, 39).option(WILL, 86),
        |t| t.option(WONT, 39).option(DONT, 86),
    );
    bench.answers(
        |t| t.option(DONT, 39).option(WONT, 5).option(DO, TTYPE),
        |t| t,
    );
    for _ in 0..20 {
        bench.answers(|t| t.option(DO, 6), |t| t.option(WILL, 6));
    }
}

#[test]
fn keys_are_sent_as_an_xterm_sends_them() {
    let mut bench = echoing();
    let cases = [
        (Character('é'), "é"),
        (Enter, "\r\0"),
        (Backspace, "\x7f"),
        (Up, "\x1b[A"),
        (Delete, "\x1b[3~"),
        (Function(1), "\x1bOP"),
        (Function(5), "\x1b[15~"),
        (Function(12), "\x1b[24~"),
    ];
    for (key, bytes) in cases {
        bench.sends(key, |t| t.say(bytes));
    }
    assert_eq!(bench.screen(), "");
    bench.gets(|t| t.say("\x1b[?1h\x1b[?2004h"));
    bench.sends(Up, |t| t.say("\x1bOA"));
    bench.client.paste("a\n\x1b[201~b").unwrap();
    assert_eq!(bench.sent(), b"\x1b[200~a\r\0[201~b\x1b[201~");
}

#[test]
fn it_reports_its_cursor_and_its_kind_and_nothing_that_the_server_has_chosen() {
    let mut bench = echoing();
    bench.answers(
        |t| t.say("\x1b[3;7H\x1b[6n\x1b[c"),
        |t| t.say("\x1b[3;7R\x1b[?1;2c"),
    );
    bench.answers(
        |t| t.say("\x1b]2;rm x\x07\x1b[21t\x1b]52;c;?\x07\x05"),
        |t| t,
    );
}

#[test]
fn a_server_that_does_not_echo_gets_whole_lines() {
    let mut bench = plain();
    bench.gets(|t| t.say("> "));
    bench.types("helx");
    bench.edits(&[Backspace, Character('o')]);
    assert_eq!(bench.client.view().line, "helo");
    bench.sends(Enter, |t| t.say("helo\r\n"));
    assert_eq!(bench.screen(), "> helo");
    bench.sends(Character('\x03'), |t| t.say([255, 244]));
    bench.types("ahead");
    bench.answers(
        |t| t.option(WILL, ECHO),
        |t| t.option(DO, ECHO).say("ahead"),
    );
}
