//! Telnet as peers really speak it.

use std::io::Write;

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

pub fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
    encoder
        .write_all(bytes)
        .and_then(|()| encoder.finish())
        .unwrap()
}

pub fn compressing() -> Talk {
    Talk::default()
        .server()
        .option(WILL, 86)
        .client()
        .option(DO, 86)
        .server()
}

#[test]
fn a_subnegotiation_without_se_ends_at_the_next_command() {
    let talk = Talk::echoing()
        .server()
        .say([255, 250, TTYPE, 1])
        .option(DO, NAWS)
        .say("alive");
    assert_eq!(Input::of(&talk).screens(""), ["alive"]);
    Input::of(&talk).assert_streams("", &talk);
}

#[test]
fn a_naws_of_255_is_read_whether_doubled_or_not() {
    for (bytes, size) in [
        (&[0, 255, 255, 0, 24][..], [255, 24]),
        (&[0, 255, 0, 24], [255, 24]),
        (&[0, 80, 0, 255], [80, 255]),
        (&[0, 80, 0, 255, 255], [80, 255]),
    ] {
        let talk = Talk::echoing()
            .client()
            .say([255, 250, NAWS])
            .say(bytes)
            .say([255, 240])
            .say("x");
        let events = Input::of(&talk).rows("decode --reveal --type subnegotiation,data");
        assert_eq!(
            (&events[0]["fields"], &events[1]["text"]),
            (&json!({"width": size[0], "height": size[1]}), &json!("x")),
            "{bytes:?}"
        );
    }
}

#[test]
fn mccp_is_inflated_from_the_middle_of_a_segment_and_may_end() {
    let talk = compressing()
        .say("plain ")
        .sub(86, &[])
        .say(deflated(b"packed \xff\xf9"))
        .say("plain");
    for size in [1, 1400] {
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        input.assert_streams(
            "",
            &compressing()
                .say("plain ")
                .sub(86, &[])
                .say("packed ")
                .ga()
                .say("plain"),
        );
        assert_eq!(
            Input::new(input.run("decode --json").exits(0).out).screens(""),
            ["plain packed plain"]
        );
        input.run("export -o again.pcapng").exits(0);
        assert_eq!(
            Input::new(input.read("again.pcapng")).screens(""),
            ["plain packed plain"]
        );
    }
}

#[test]
fn what_follows_start_tls_or_encrypt_is_marked_and_not_drawn() {
    for (option, start) in [(46, &[1][..]), (38, &[3, 0])] {
        let talk = Talk::echoing()
            .server()
            .say("clear")
            .sub(option, start)
            .say(b"\x16\x03noise\xff\xfd\x01");
        let input = Input::of(&talk);
        assert_eq!(input.screens(""), ["clear"]);
        assert_eq!(input.rows("decode --type data")[1]["content"], "encrypted");
        input.assert_streams("", &talk);
    }
}

#[test]
fn a_3270_record_is_recognised_in_mid_session_even_behind_a_negotiation() {
    let talk = Talk::default()
        .server()
        .option(DO, 0)
        .say([0xf1, 0xc2, 0x11, 0x40, 0x40])
        .say(tn3270::ebcdic("LOGON"))
        .say([255, 239]);
    assert_eq!(
        Input::new(capture_of(&talk.plain_segments()[3..])).rows("sessions")[0]["kind"],
        "tn3270"
    );
}

#[test]
fn a_macro_acts_as_its_replacement_from_its_accept_until_it_is_ended() {
    let talk = Talk::echoing()
        .server()
        .option(WILL, BM)
        .client()
        .option(DO, BM)
        .server()
        .sub(BM, &[1, b'@', 4, b'<', b'@', 255, 249])
        .say("@");
    let talk = talk
        .client()
        .sub(BM, &[2, b'@'])
        .server()
        .say("@")
        .sub(BM, &[4, b'@'])
        .sub(BM, &[3, b'@'])
        .option(WONT, BM)
        .say("@");
    let input = Input::of(&talk);
    assert_eq!(input.screens(""), ["@<@@@@"]);
    let events = input.rows("decode --type data,command");
    assert_eq!(
        [&events[1]["raw"], &events[2]["raw"], &events[2]["name"]],
        [&json!("40"), &json!(""), &json!("GA")]
    );
    input.assert_streams("", &talk);
}

/// The codes are 0 for VAR, 1 for VALUE and 3 for USERVAR. BSD had the first two swapped.
#[test]
fn swapped_environ_codes_are_told_by_the_tests_of_rfc_1571() {
    const ENVIRON: u8 = 36;
    let cases: [(&[u8], &str); 5] = [
        (b"\0\0USER\x01mira", "USER=mira"),
        (b"\0\x01USER\0mira", "USER=mira"),
        (b"\0\x03SHELL\x01sh\0USER\x01mira", "SHELL=sh USER=mira"),
        (b"\0\x03SHELL\0sh\x01USER\0mira", "SHELL=sh USER=mira"),
        (b"\x01\x03SHELL\x01USER", "SHELL= USER="),
    ];
    for (parameters, expected) in cases {
        let events = Input::of(&Talk::default().client().sub(ENVIRON, parameters)).rows("decode");
        let variables = of_type(&events, "subnegotiation")[0]["fields"]["variables"].as_array();
        let assignment = |variable: &serde_json::Value| {
            let value = variable["value"].as_str().unwrap_or_default();
            format!("{}={value}", text(&variable["name"]))
        };
        let assignments: Vec<_> = variables.unwrap().iter().map(assignment).collect();
        assert_eq!(assignments.join(" "), expected);
    }
}

#[test]
fn rarer_forms_of_subnegotiations_are_read() {
    let variable = |kind, name| json!({"kind": kind, "name": name});
    for (option, body, key, expected) in [
        (
            42,
            &b"\x01[TTABLE ]\x01;UTF-8;KOI8-R"[..],
            "charsets",
            json!(["UTF-8", "KOI8-R"]),
        ),
        (44, &[7], "command", json!("NOTIFY-MODEMSTATE")),
        (44, &[6], "command", json!("NOTIFY-LINESTATE")),
        // RFC 1571: VAR and VALUE are swapped.
        (
            36,
            b"\x01\x03TERM\x01USER",
            "variables",
            json!([variable("USERVAR", "TERM"), variable("VAR", "USER")]),
        ),
        (
            36,
            b"\x00\x03TERM\x00vt100\x01USER\x00joe",
            "variables",
            json!([
                {"kind": "USERVAR", "name": "TERM", "value": "vt100"},
                {"kind": "VAR", "name": "USER", "value": "joe"},
            ]),
        ),
    ] {
        let talk = Talk::default()
            .server()
            .option(DO, option)
            .client()
            .option(WILL, option)
            .sub(option, body);
        let input = Input::of(&talk);
        assert_eq!(
            input.rows("decode --type subnegotiation")[0]["fields"][key],
            expected
        );
        assert_eq!(input.faults(""), [""; 0]);
        Input::new(input.run("decode --json").exits(0).out).assert_streams("", &talk);
    }
}

#[test]
fn mccp_1_begins_with_an_se_alone() {
    let start = || {
        Talk::default()
            .server()
            .option(WILL, 85)
            .client()
            .option(DO, 85)
            .server()
            .say([255, 250, 85, WILL, 240])
    };
    let talk = start()
        .say(deflated(b"packed "))
        .say("plain")
        .sub(TTYPE, &[1]);
    for size in [1, 1400] {
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        input.assert_streams("", &start().say("packed plain").sub(TTYPE, &[1]));
        input.run("export -o again.pcapng").exits(0);
        for copy in [
            input.run("decode --json").exits(0).out.into(),
            input.read("again.pcapng"),
        ] {
            assert_eq!(Input::new(copy).screens(""), ["packed plain"]);
        }
    }

    // Release 0.1.0 took the compressed bytes for the subnegotiation's.
    let packed: String = deflated(b"packed")
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    let stored = Input::new(
        json!({
            "type": "subnegotiation", "from": "server", "option": 85, "ending": "cut",
            "fields": {"parameters": format!("fbf0{packed}")}, "raw": format!("fffa55fbf0{packed}"),
        })
        .to_string(),
    );
    assert_eq!(stored.screens(""), [""; 0]);
    stored
        .run("export -o again.pcapng")
        .exits(0)
        .says("can be inflated");
    assert_eq!(
        Input::new(stored.read("again.pcapng")).screens(""),
        ["packed"]
    );
}

#[test]
fn plain_text_resumes_once_a_broken_compression_ends() {
    let broken = || {
        compressing()
            .say("one ")
            .sub(86, &[])
            .say(b"\x78\x9c\x07broken")
            .server()
            .say("more")
    };
    let refused = || broken().client().option(DONT, 86).server();
    for talk in [
        refused().option(WONT, 86).say("two"),
        refused()
            .say([3, 0, 1, 2, 3, 4])
            .option(WONT, 86)
            .say("two"),
        refused().say([3, 0, 1, 2, 3, 4]).server().say("two\r\n"),
        broken().sub(86, &[]).say(deflated(b"two")),
    ] {
        let input = Input::of(&talk);
        assert_eq!(input.faults(""), ["server:compression-broken"]);
        input.run("export -o again.pcapng").exits(0);
        for copy in [
            talk.capture(),
            input.run("decode --json").exits(0).out.into(),
            input.read("again.pcapng"),
        ] {
            assert_eq!(Input::new(copy).screens("--last"), ["one two"]);
        }
    }
}
