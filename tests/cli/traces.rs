//! The trace: its schema, and reading it back however it was saved or edited.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::harness::*;
use crate::wire::*;

fn lines(events: &[Value]) -> String {
    events.iter().map(|event| format!("{event}\n")).collect()
}

fn without_raw(mut events: Vec<Value>) -> Vec<Value> {
    events
        .iter_mut()
        .for_each(|event| _ = event.as_object_mut().unwrap().remove("raw"));
    events
}

fn assert_fits_schema(events: &[Value]) {
    let schema =
        serde_json::from_slice(&std::fs::read(project_file("docs/trace.schema.json")).unwrap())
            .unwrap();
    let validator = jsonschema::validator_for(&schema).unwrap();
    events.iter().for_each(|event| {
        validator
            .validate(event)
            .unwrap_or_else(|error| panic!("{event}: {error}"))
    });
    assert!(
        !validator.is_valid(&json!({"type": "data", "session": 1, "time": "2024-03-01T09:30:00Z"}))
    );
}

#[test]
fn a_trace_fits_the_schema_and_decodes_to_itself() {
    for (name, talk) in samples::all() {
        assert_fits_schema(&Input::of(&talk).rows("decode"));
        let events = Input::of(&talk).rows("decode --reveal");
        assert_fits_schema(&events);
        assert_eq!(
            Input::new(lines(&events)).rows("decode --reveal"),
            events,
            "{name}"
        );
        assert_eq!(
            Input::new(lines(&without_raw(events))).screens("--reveal"),
            Input::of(&talk).screens("--reveal"),
            "{name}"
        );
    }
}

#[test]
fn a_trace_reads_the_same_however_it_was_saved() {
    let events = Input::of(&Talk::echoing().server().say("é 🦀 \"{[")).rows("decode");
    let (plain, pretty) = (lines(&events), |value: &Value| {
        serde_json::to_string_pretty(value).unwrap()
    });
    let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()
    };
    for saved in [
        format!("\u{feff}{plain}").into_bytes(),
        format!("\n\n{}", plain.replace('\n', "\r\n\r\n")).into(),
        plain.trim_end().into(),
        utf16(
            &format!("\u{feff}{}", plain.replace('\n', "\r\n")),
            u16::to_le_bytes,
        ),
        utf16(&format!("\u{feff}{plain}"), u16::to_be_bytes),
        events
            .iter()
            .map(pretty)
            .collect::<Vec<_>>()
            .join("\n")
            .into(),
        pretty(&json!(events)).into(),
    ] {
        assert_eq!(Input::new(saved).rows("decode"), events);
    }
}

#[test]
fn a_session_can_be_written_by_hand() {
    let trace = r#"{"type": "negotiation", "from": "server", "verb": "DO", "name": "DET"}
        {"type": "negotiation", "from": "client", "verb": "WILL", "option": 20}
        {"type": "subnegotiation", "from": "client", "name": "NAWS", "fields": {"width": 255, "height": 2}}
        {"type": "det", "from": "server", "name": "FORMAT-DATA", "fields": {"count": 3, "hidden": true}}
        {"type": "data", "from": "server", "text": "Hi"}
        {"type": "command", "from": "server", "name": "GA"}"#;
    Input::new(trace).assert_streams(
        "",
        &Talk::bare(732)
            .client()
            .sub(NAWS, &[0, 255, 0, 2])
            .server()
            .format(3, [7, 0])
            .say("Hi")
            .ga(),
    );
}

#[test]
fn a_mistake_names_its_line_and_loses_nothing_before_it() {
    for (line, cause) in [
        (
            r#"{"type":"data","from":"server","text":"new","raw":"6f6c64"}"#,
            "\"raw\" disagrees",
        ),
        (r#"{"type":"data","text":"x"}"#, "missing key \"from\""),
        (
            r#"{"type":"det","from":"server","name":"MOVE-CURSOR","fields":{"x":1}}"#,
            "missing key \"y\"",
        ),
        (
            r#"{"type":"det","from":"server","name":"MOVE-CURSOR","fields":{"x":1,"y":2,"z":3}}"#,
            "in \"fields\": unknown field `z`",
        ),
        (
            r#"{"type":"det","from":"server","name":"UP","code":9}"#,
            "UP is 8, not 9",
        ),
        (
            r#"{"type":"command","from":"server","name":"GO"}"#,
            "unknown name",
        ),
        (r#"{"type":"session","schema":2}"#, "the trace has schema 2"),
        (
            r#"{"type":"data","from":"server","text":"x""#,
            "the object is not closed",
        ),
        (r#"{"type":"data",}"#, "trailing comma"),
    ] {
        let trace = format!(
            "{0}\n\n{line}\n{0}\n",
            r#"{"type":"data","from":"server","text":"before"}"#
        );
        Input::new(trace)
            .run("screens")
            .exits(2)
            .says(&format!("line 3: {cause}"))
            .says("before");
    }
}

#[test]
fn a_stored_line_opens_although_its_environ_codes_are_now_read_as_swapped() {
    // As release 62ee9ae wrote it.
    let line = r#"{"type":"subnegotiation","from":"client","option":36,"name":"ENVIRON","fields":
        {"command":"IS","variables":[{"kind":"USERVAR","name":"A"},
        {"kind":"VAR","name":"x","value":"C"}],"parameters":"000341007801420143"},
        "raw":"fffa24000341007801420143fff0"}"#
        .replace('\n', "");
    let events = Input::new(&line).rows("decode");
    assert_eq!(
        stream(&events, "client"),
        unhex("fffa24000341007801420143fff0")
    );
    let edited = Input::new(line.replace(r#""C""#, r#""D""#));
    edited.run("decode").exits(2).says("disagrees");
}

#[test]
fn an_edited_line_that_came_from_a_macro_is_caught_too() {
    let trace = Input::of(&samples::rfc731_example())
        .run("decode --json")
        .exits(0)
        .out;
    Input::new(trace.replacen(r#""code":38,"name":"FIELD-SEPARATOR""#, r#""name":"UP""#, 1))
        .run("screens")
        .exits(2)
        .says("disagrees");
}

/// Bytes among which commands, subnegotiations, macros and characters are common.
fn telnet_bytes() -> impl Strategy<Value = Vec<u8>> {
    let pieces: [&[u8]; 12] = [
        &[255],
        &[255, 255],
        &[255, 240],
        &[255, 250, DET],
        &[255, 250, NAWS],
        &[255, 250, 39, 0],
        &GA,
        &[255, DO],
        "é".as_bytes(),
        &[255, 250, BM, 1, 200, 4, b'a', 255, 255, 250, DET, 255, 240],
        &[255, 250, BM, 2, 200, 255, 240],
        &[200],
    ];
    let piece = prop_oneof![
        prop::sample::select(pieces.to_vec()).prop_map(Vec::from),
        (0..46u8).prop_map(|byte| vec![byte])
    ];
    prop::collection::vec(piece, 1..30).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(731), failure_persistence: None, ..Config::default() })]

    #[test]
    fn raw_is_the_stream_and_any_trace_reads_back(turns in prop::collection::vec(telnet_bytes(), 1..6), size in 1..40usize) {
        let talk = turns.iter().zip([Server, Client].into_iter().cycle()).fold(Talk::default(), |talk, (bytes, who)| talk.turn(who).say(bytes));
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        input.assert_streams("", &talk);
        let events = input.rows("decode --reveal");
        assert_fits_schema(&events);
        Input::new(lines(&events)).assert_streams("", &talk);
        let masked = input.rows("decode");
        assert_fits_schema(&masked);
        let read_back = Input::new(lines(&masked)).rows("decode --reveal");
        for side in ["client", "server"] {
            assert_eq!(stream(&read_back, side), stream(&masked, side));
        }
    }
}

#[test]
fn a_line_by_hand_may_spell_names_and_numbers_loosely() {
    let trace = r#"
{"type": "Negotiation", "from": "SERVER", "verb": " do ", "name": " DET "}
{"type": " negotiation", "from": " Client ", "verb": "WILL", "option": "20", "session": 1.0}
{"type": "DET", "from": "server", "name": "move-cursor ", "dialect": "RFC731", "fields": {"x": 6.0, "y": "6"}}
{"type": "subnegotiation", "from": "client", "name": "NAWS", "fields": {"width": "80", "height": 24.0}}
{"type": "subnegotiation", "from": "CLIENT", "name": "NEW-ENVIRON", "fields": {"command": "is", "variables": [{"kind": "VAR", "name": " A", "value": "6"}]}}
{"type": "data", "from": "SERVER", "text": " 6 "}
"#;
    let meant = Talk::bare(731)
        .server()
        .at(6, 6)
        .client()
        .sub(NAWS, &[0, 80, 0, 24])
        .sub(39, b"\0\0 A\x016")
        .server()
        .say(" 6 ");
    Input::new(trace).assert_streams("", &meant);
    Input::new(trace.replace("6.0", "6.5"))
        .run("decode")
        .exits(2)
        .says("line 4")
        .says("6.5");
}

#[test]
fn a_comment_or_a_code_fence_is_named() {
    let line = r#"{"type": "data", "from": "server", "text": "hello"}"#;
    for (trace, phrase) in [
        (format!("# a greeting\n{line}\n"), "line 1: a comment"),
        (
            format!("\n/* a\n greeting */\n[{line}]\n"),
            "line 2: a comment",
        ),
        (
            format!("```json\n{line}\n```\n"),
            "line 1: a Markdown code fence",
        ),
        (format!("{line}\n// the end\n"), "line 2: this is a comment"),
        (
            format!("{line}\n```\n"),
            "line 2: this is a Markdown code fence",
        ),
    ] {
        Input::new(trace).run("decode").exits(2).says(phrase);
    }
}
