//! Records in the timeline and the trace, and when a session has them.

use serde_json::{Value, json};

use super::*;
use crate::wire::tn3270_sample::orders;
use crate::wire::{DONT, ECHO, WILL, WONT, capture_of};

fn records(input: &Input) -> Vec<Value> {
    input.rows("decode --type tn3270")
}

fn names(input: &Input) -> Vec<String> {
    records(input)
        .iter()
        .map(|record| text(&record["name"]).into())
        .collect()
}

#[test]
fn every_command_has_its_name_under_both_codes() {
    for (codes, name) in [
        ([0x01, 0xf1], "WRITE"),
        ([0x05, 0xf5], "ERASE-WRITE"),
        ([0x0d, 0x7e], "ERASE-WRITE-ALTERNATE"),
        ([0x0f, 0x6f], "ERASE-ALL-UNPROTECTED"),
        ([0x02, 0xf2], "READ-BUFFER"),
        ([0x06, 0xf6], "READ-MODIFIED"),
        ([0x0e, 0x6e], "READ-MODIFIED-ALL"),
        ([0x11, 0xf3], "WRITE-STRUCTURED-FIELD"),
    ] {
        let talk = plain().host(Rec(vec![codes[0]])).host(Rec(vec![codes[1]]));
        assert_eq!(names(&Input::of(&talk)), [name, name]);
    }
}

#[test]
fn every_order_has_its_named_fields() {
    let write = Rec::write(0xc6)
        .bytes([0x11, 0x00, 0x51])
        .field(0xe9)
        .extended(0x50, &[[0x42, 0xf2], [0x41, 0xf4]])
        .bytes([
            0x28, 0x45, 0xf1, 0x2c, 1, 0x41, 0xf1, 0x13, 0x05, 0x08, 0xc5,
        ])
        .bytes([0x3c, 0xc2, 0x60, 0x5c, 0x12, 0xc3, 0xf0])
        .text("Hi");
    let input = Input::of(&extended().server().message([0, 0, 2, 1, 255], write));
    let record = &records(&input)[0];
    assert_eq!(
        (&record["from"], &record["raw"]),
        (&json!("server"), &Value::Null)
    );
    let expected = json!({
        "data_type": "3270-DATA", "sequence": 511, "response": "ALWAYS-RESPONSE",
        "reset": true, "start_printer": false, "alarm": true, "keyboard_restore": true,
        "reset_modified": false,
        "orders": [
            {"name": "SBA", "x": 1, "y": 1, "address": 81},
            {"name": "SF", "protection": "protected", "skip": false, "hidden": false,
                "intensified": true, "selectable": true, "modified": true},
            {"name": "SFE", "protection": "numeric", "skip": false, "hidden": false,
                "intensified": false, "selectable": false, "modified": false,
                "color": "red", "highlight": "underscore"},
            {"name": "SA", "background": "blue"},
            {"name": "MF", "highlight": "blink"},
            {"name": "IC"},
            {"name": "PT"},
            {"name": "GE", "char": "┌"},
            {"name": "RA", "x": 0, "y": 2, "address": 160, "char": "*"},
            {"name": "EUA", "x": 0, "y": 3, "address": 240},
            {"name": "TEXT", "text": "Hi"},
        ],
    });
    assert_eq!(record["fields"], expected);
    input
        .run("decode")
        .exits(0)
        .says("WRITE ")
        .says("x=1 y=1 address=81")
        .says("\"Hi\"");
    input.run("decode --hex").exits(0).says("Hi\n");
    assert_eq!(input.rows("decode --name write").len(), 1);
}

#[test]
fn the_messages_around_an_sna_session_are_named() {
    let input = Input::of(&orders());
    let expected = [
        "SSCP-LU-DATA",
        "SSCP-LU-DATA",
        "BIND-IMAGE",
        "WRITE-STRUCTURED-FIELD",
        "STRUCTURED-FIELD",
        "ERASE-WRITE",
        "RESPONSE",
        "ENTER",
    ];
    assert_eq!(names(&input)[..8], expected);
    input
        .run("decode")
        .exits(0)
        .says("application=ORDERS lu_type=2 width=80 height=24")
        .says("operation=QUERY")
        .says("reply=IMPLICIT-PARTITION")
        .says("response=POSITIVE-RESPONSE")
        .says("reason=NORMAL");
    assert_eq!(input.rules(""), [""; 0]);
    assert_eq!(input.rows("sessions")[0]["terminal_type"], "IBM-3278-2-E");
}

#[test]
fn a_trace_is_lossless_and_its_records_are_made_anew() {
    let input = Input::of(&orders());
    input.assert_streams("", &orders());
    let trace = input.run("decode --json").exits(0).out;
    assert_eq!(Input::new(&trace).run("decode --json").exits(0).out, trace);
    let without: Vec<_> = trace
        .lines()
        .filter(|line| !line.contains("\"tn3270\""))
        .collect();
    assert_eq!(
        Input::new(without.join("\n"))
            .run("decode --json")
            .exits(0)
            .out,
        trace
    );
}

#[test]
fn segments_change_nothing() {
    let talk = orders().host(says("A").bytes([0xff]).text("B"));
    let whole = Input::of(&talk);
    for size in [1, 2, 7] {
        let cut = Input::new(capture_of(&talk.segments(size, [1, 1])));
        assert_eq!(cut.forms(""), whole.forms(""));
        assert_eq!(cut.screens("--last"), whole.screens("--last"));
        assert_eq!(names(&cut), names(&whole));
    }
}

#[test]
fn traces_of_the_first_release_give_screens() {
    let stored = "tests/promises/releases/62ee9ae/stored";
    for (name, forms) in [
        ("tn3270.jsonl", &["PIN=1234"][..]),
        ("tn3270-redacted.jsonl", &[]),
    ] {
        let input = Input::new(std::fs::read(project_file(stored).join(name)).unwrap());
        assert_eq!(input.screens("")[0], " PIN");
        assert_eq!(input.forms("--reveal"), forms);
        assert_eq!(input.rules(""), [""; 0]);
    }
}

#[test]
fn text_before_the_functions_and_after_the_option_is_ordinary() {
    let talk = Talk::tn3270e_device("IBM-3278-2")
        .say("Before\r\n")
        .agree_on_functions(&[]);
    let talk = talk
        .host(says("Form"))
        .server()
        .option(DONT, TN3270E)
        .client()
        .option(WONT, TN3270E);
    let talk = talk
        .server()
        .say("After\r\n")
        .agree_on_tn3270("IBM-3278-2")
        .host(says("Again"));
    let input = Input::of(&talk);
    assert_eq!(
        input.screens(""),
        ["Before", " Form", "Before|After", " Again"]
    );
    assert_eq!(input.faults(""), [""; 0]);
}

#[test]
fn a_host_may_write_before_the_client_has_answered() {
    let mut talk = plain();
    let answer = talk.turns.pop().unwrap();
    talk = talk.record(says("Early").label(1, 1, "bird"));
    talk.turns.push(answer);
    assert_eq!(Input::of(&talk).screens(""), [" Early| bird"]);

    let talk = Talk::tn3270e_device("IBM-3278-2")
        .sub(TN3270E, &[3, 7])
        .record(says("Early"));
    assert_eq!(
        Input::of(&talk.client().sub(TN3270E, &[3, 4])).screens(""),
        [" Early"]
    );
}

#[test]
fn nvt_mode_is_an_ordinary_session_with_its_secrets() {
    let nvt = |talk: Talk, text: &str| talk.typed_message(NVT_DATA, Rec(text.into()));
    let talk = extended().host(says("First")).server().option(WILL, ECHO);
    let talk = nvt(talk.server(), "Gateway\r\nPassword: ");
    let talk = nvt(talk.client(), "tiger-lily\r\n");
    let talk = nvt(talk.server(), "\r\nOK\r\n")
        .host(sign_on())
        .terminal(signed_on());
    for size in [1400, 1] {
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        assert_eq!(
            input.transcript("")[..4],
            [" First", "Gateway", "Password:", "OK"]
        );
        assert_eq!(input.screens("")[0], " First");
        assert_eq!(input.forms(""), ["User=alice|Password=null"]);
        crate::secrets::assert_kept_with(&input, "", "tiger-lily");
        input.assert_streams("", &talk);
    }
}

#[test]
fn a_malformed_record_is_a_finding_and_decoding_goes_on() {
    let unfinished: [&[u8]; 8] = [
        &[0x11, 0x40],
        &[0x1d],
        &[0x29, 2, 0xc0, 0x60],
        &[0x2c],
        &[0x28, 0x41],
        &[0x3c, 0x40, 0x40],
        &[0x3c, 0x40, 0x40, 0x08],
        &[0x08],
    ];
    let mut faulty = Vec::from(unfinished.map(|order| Rec::write(FREE).bytes(order)));
    faulty.extend([
        Rec(vec![0x99, 0x40]),
        Rec::write(FREE).bytes([0x07]),
        Rec(vec![0xf3, 0, 9, 1]),
        Rec(vec![0xf3, 0, 1]),
    ]);
    for record in faulty {
        let input = Input::of(&plain().host(record.clone()).host(says("Next")));
        assert_eq!(input.faults(""), ["server:record-malformed"], "{record:x?}");
        assert_eq!(input.screens("--last"), [" Next"]);
    }
    let talk = extended()
        .server()
        .say([0, 0])
        .say(EOR)
        .typed_message(99, says("Lost"));
    let talk = talk
        .terminal(Rec(vec![0x99]))
        .terminal(Rec(vec![ENTER, 0x40]));
    let faults = Input::of(&talk).faults("");
    assert_eq!(
        faults,
        ["server", "server", "client", "client"].map(|side| format!("{side}:record-malformed"))
    );
}

#[test]
fn a_write_stops_at_an_address_off_the_screen() {
    let input = Input::of(&plain().host(says("Kept").to(1920).text("Lost")));
    assert_eq!(input.faults(""), ["server:address-off-screen"]);
    assert_eq!(input.screens(""), [" Kept"]);
    input
        .run("screens")
        .exits(0)
        .says("the rest of the write is not drawn");
}

#[test]
fn a_negative_response_is_a_finding() {
    let talk = extended()
        .host(says("A"))
        .client()
        .message([RESPONSE, 0, 1, 0, 7], Rec(vec![2]));
    let input = Input::of(&talk);
    assert_eq!(input.faults(""), ["client:record-rejected"]);
    input.run("decode").exits(0).says("reason=OPERATION-CHECK");
}

#[test]
fn a_record_past_the_limit_is_reported_and_the_next_is_read() {
    let talk = plain()
        .host(says("Long").bytes(vec![0x40; 300_000]))
        .host(says("Next"));
    let input = Input::of(&talk);
    assert_eq!(input.faults(""), ["server:limit-reached"]);
    assert_eq!(input.screens(""), [" Next"]);
}
