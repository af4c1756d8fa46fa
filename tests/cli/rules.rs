//! For each rule, a session that trips it and a near miss that does not.

use std::collections::BTreeSet;

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

struct Case {
    rule: &'static str,
    /// In RFC 1043's appendix 2.
    det_error: Option<u8>,
    options: &'static str,
    /// Given whether to trip the rule.
    capture: Box<dyn Fn(bool) -> Vec<u8>>,
}

fn case(rule: &'static str, det_error: u8, talk: impl Fn(bool) -> Talk + 'static) -> Case {
    Case {
        rule,
        det_error: Some(det_error).filter(|&code| code > 0),
        options: "",
        capture: Box::new(move |trips| talk(trips).capture()),
    }
}

fn either<T>(trips: bool, faulty: T, sound: T) -> T {
    if trips { faulty } else { sound }
}

fn form(bits: u8) -> Talk {
    Talk::agreed(1043)
        .op("ERASE-SCREEN")
        .label(0, 0, "A:")
        .field(3, 0, 4, bits)
}

fn plain() -> Talk {
    Talk::echoing().server()
}

#[rustfmt::skip]
fn det_cases() -> Vec<Case> {
    let format_facilities = |rfc, first: u8, second: u8| {
        let offer = |talk: Talk, map| talk.server().det("FORMAT-FACILITIES", &[map, 0x21]).client().det("FORMAT-FACILITIES", &[0x18, 0x21]);
        offer(offer(Talk::bare(rfc), first), second).server()
    };
    vec![
        case("facility-not-agreed", 1, |trips| either(trips, Talk::bare(732).server(), Talk::agreed(732)).op("UP")),
        case("facility-not-agreed", 1, move |trips| format_facilities(either(trips, 1043, 732), 0x10, 0x08).det("REPEAT", &[1, b'x'])),
        case("facility-not-agreed", 1, move |trips| format_facilities(1043, 0, 0x08).field(0, 0, 1, either(trips, REVERSE, BLINK))),
        case("facility-not-agreed", 1, |trips| Talk::bare(either(trips, 1043, 732)).server().label(0, 0, "x")),
        case("unknown-subcommand", 2, |trips| Talk::agreed(1043).sub(DET, &[either(trips, 46, 29)])),
        Case { options: "--dialect rfc1043", ..case("unknown-subcommand", 2, |trips| Talk::agreed(1043).op(either(trips, "UP", "HOME-CURSOR"))) },
        case("cursor-out-of-range", 3, |trips| Talk::agreed(1043).at(either(trips, 80, 79), 23)),
        case("function-key-not-enabled", 4, |trips| form(0).det("ENABLE-FUNCTION-KEYS", &[0x10]).ga().client().det("FUNCTION-KEY", &[either(trips, 2, 1)]).ga()),
        case("line-width", 5, |trips| Talk::agreed(732).option(DO, NAOL).client().option(either(trips, WONT, WILL), NAOL)),
        case("page-size", 6, |trips| Talk::agreed(732).option(DO, NAOP).client().option(WILL, NAOP).sub(NAOP, &[0, 24]).server().sub(NAOP, &[1, either(trips, 25, 24)])),
        case("illegal-count", 7, |trips| Talk::agreed(1043).field(70, 23, either(trips, 11, 10), 0)),
        case("illegal-count", 7, |trips| Talk::agreed(1043).field(0, 0, either(trips, 0, 1), 0)),
        case("subcommand-syntax", 8, |trips| Talk::agreed(1043).say([255, 250, DET, 12]).say(either(trips, &[][..], &[255, 240])).ga()),
        case("too-many-parameters", 9, |trips| Talk::agreed(1043).det("MOVE-CURSOR", &[1; 3][..either(trips, 3, 2)])),
        case("too-few-parameters", 10, |trips| Talk::agreed(1043).det("MOVE-CURSOR", &[1; 2][..either(trips, 1, 2)])),
        case("undefined-value", 11, |trips| Talk::agreed(1043).det("ENABLE-FUNCTION-KEYS", &[either(trips, 3, 2)])),
        case("undefined-value", 11, |trips| Talk::agreed(732).det("SUPPRESS-PROTECTION", &[either(trips, 250, DO)])),
        case("attribute-combination", 12, |trips| Talk::agreed(1043).format(1, [BLINK | either(trips, 0, 1), 0])),
        case("field-overlap", 13, |trips| form(0).field(3, 0, either(trips, 3, 4), NUMERIC)),
        case("reserved-bits", 11, |trips| Talk::bare(1043).server().det("EDIT-FACILITIES", &[either(trips, 0x90, 0x10)])),
        case("wrong-side", 2, |trips| Talk::agreed(732).turn(either(trips, Client, Server)).op("ERASE-SCREEN")),
        case("det-not-negotiated", 0, |trips| Talk::new(732).server().option(DO, DET).client().option(either(trips, WONT, WILL), DET).server().op("ERASE-SCREEN")),
        Case { options: "--dialect rfc1043", ..case("det-one-direction", 0, |trips| Talk::bare(either(trips, 732, 1043)).server().ga()) },
        case("conflicting-option", 0, |trips| Talk::agreed(1043).option(WILL, ECHO).client().option(either(trips, DO, DONT), ECHO).server().ga()),
        case("out-of-turn", 0, |trips| form(0).say(either(trips, &[][..], &GA)).client().say("x")),
        case("out-of-turn", 0, |trips| form(0).ga().field(0, 5, 2, either(trips, 0, PROTECTED)).say("hi")),
        case("character-set", 0, |trips| form(0).say(either(trips, "a\r", "a\x07"))),
        case("erase-command", 0, |trips| form(0).client().say([255, either(trips, 247, 246)])),
        case("out-of-context-unbalanced", 0, |trips| form(0).op(either(trips, "HOME-CURSOR", "START-OUT-OF-CONTEXT-DATA")).op("END-OUT-OF-CONTEXT-DATA")),
        case("not-selectable", 0, |trips| form(0).at(0, 1).format(2, [1, 1]).ga().client().det("SELECTED-FIELD", &[either(trips, 2, 1), 1]).ga()),
        case("response-incomplete", 0, |trips| form(0).op("READ-CURSOR").ga().client().det(either(trips, "DATA-TRANSMIT", "CURSOR-POSITION"), &[3, 0]).ga()),
        case("response-incomplete", 0, |trips| Talk::agreed(1043).format(2, [1, 2]).say("ab").ga().client().say(either(trips, "", "ab")).ga()),
        case("request-unanswered", 0, |trips| Talk::agreed(732).op("TRANSMIT-LINE").client().say(either(trips, "", "x")).ga()),
        case("function-key-repeated", 0, |trips| form(0).det("ENABLE-FUNCTION-KEYS", &[0x50]).ga().client().det(either(trips, "FUNCTION-KEY", "EDIT-FACILITIES"), &[0]).det("FUNCTION-KEY", &[1]).ga()),
        case("key-only-with-data", 0, |trips| form(0).det("ENABLE-FUNCTION-KEYS", &[either(trips, 0x40, 0x80)]).ga().client().say("x").det("FUNCTION-KEY", &[0]).ga()),
        case("input-not-numeric", 0, |trips| form(NUMERIC).ga().client().say(either(trips, "1e3", "-1.5")).ga()),
        case("input-not-alphabetic", 0, |trips| form(ALPHABETIC).ga().client().say(either(trips, "a1", "a B")).ga()),
        case("input-protected", 0, |trips| form(0).ga().client().det("DATA-TRANSMIT", &[either(trips, 1, 3), 0]).say("x").ga()),
        case("input-protected", 0, |trips| {
            let talk = Talk::agreed(732).label(0, 0, "A:").det("SUPPRESS-PROTECTION", &[DO]).client().det("SUPPRESS-PROTECTION", &[either(trips, WONT, WILL)]);
            talk.det("DATA-TRANSMIT", &[0, 0]).say("B").ga()
        }),
        case("input-overrun", 0, |trips| form(0).ga().client().say(either(trips, "abcde", "abcd")).ga()),
        case("input-without-field", 0, |trips| form(0).ga().client().say("a").separator().say(either(trips, "b", "")).ga()),
        case("synch-in-data", 0, |trips| form(0).say(either(trips, "abc", "abcd")).say([255, 242])),
        case("peer-error", 3, |trips| form(0).ga().client().det(either(trips, "ERROR", "CURSOR-POSITION"), &[5, 3])),
        case("dialect-changed", 0, |trips| Talk::bare(732).server().sub(DET, &[either(trips, 30, 12)]).sub(DET, &[28])),
        case("dialect-uncertain", 0, |trips| Talk::bare(1043).server().format(1, [either(trips, 7, 1), 0])),
    ]
}

#[rustfmt::skip]
fn telnet_cases() -> Vec<Case> {
    let rearranged = |rule, change: fn(&mut Vec<Segment>)| {
        let capture = move |trips| {
            let mut segments = (0..40).fold(plain(), |talk, _| talk.server().after_ms(5000).say("line\r\n").client().say("k")).plain_segments();
            if trips {
                change(&mut segments);
            }
            capture_of(&segments)
        };
        Case { rule, det_error: None, options: "", capture: Box::new(capture) }
    };
    vec![
        case("macro-not-agreed", 0, |trips| Talk::with_macros().turn(either(trips, Client, Server)).sub(BM, &[1, 200, 1, b'x'])),
        case("macro-bad-byte", 0, |trips| Talk::with_macros().sub(BM, &[1, either(trips, 255, 254), 1, b'x'])),
        case("macro-wrong-length", 0, |trips| Talk::with_macros().sub(BM, &[1, 200, either(trips, 2, 1), 255])),
        case("macro-unsolicited", 0, |trips| Talk::with_macros().sub(BM, &[1, 200, 0]).client().sub(BM, &[2, either(trips, 201, 200)])),
        case("macro-used-early", 0, |trips| Talk::with_macros().sub(BM, &[1, b'@', 0]).say(either(trips, "@", "")).client().sub(BM, &[2, b'@']).server().say("@")),
        case("macro-redefined-early", 0, |trips| Talk::with_macros().sub(BM, &[1, 200, 0]).sub(BM, &[1, either(trips, 200, 201), 0])),
        case("negotiation-loop", 0, |trips| (0..9).fold(plain(), |talk, _| talk.server().option(DO, 3).client().option(WILL, 3).say(either(trips, "", "x")))),
        case("option-not-agreed", 0, |trips| plain().option(DO, TTYPE).client().option(either(trips, WONT, WILL), TTYPE).server().sub(TTYPE, &[1])),
        case("subnegotiation-unterminated", 0, |trips| plain().option(DO, TTYPE).say([255, 250, TTYPE, 1]).say(either(trips, &[][..], &[255, 240])).ga()),
        case("subnegotiation-malformed", 0, |trips| plain().client().option(WILL, NAWS).sub(NAWS, &[0, 80, 0, 24][..either(trips, 3, 4)])),
        case("user-is-option", 0, |trips| plain().client().option(WILL, 39).sub(39, either(trips, b"\0\0USER\x01-f root", b"\0\0USER\x01ann-lee"))),
        case("iac-not-doubled", 0, |trips| plain().client().option(WILL, NAWS).say([255, 250, NAWS, 0]).say(either(trips, &[255][..], &[255, 255])).say([0, 24, 255, 240])),
        case("unknown-command", 0, |trips| plain().say([255, either(trips, 235, 241)])),
        case("command-unfinished", 0, |trips| plain().say(&[255, DO, 3][..either(trips, 2, 3)])),
        case("roles-reversed", 0, |trips| Talk::default().turn(either(trips, Client, Server)).option(DO, TTYPE).turn(either(trips, Server, Client)).option(WILL, TTYPE)),
        case("roles-doubtful", 0, |trips| plain().say("$ ").turn(either(trips, Client, Server)).option(DO, TTYPE).turn(either(trips, Server, Client)).option(WILL, TTYPE).sub(TTYPE, b"\0xterm")),
        case("encrypted", 0, |trips| plain().option(WILL, 38).client().option(DO, 38).server().sub(38, &[either(trips, 3, 5), 0])),
        case("compression-broken", 0, |trips| plain().option(WILL, 86).client().option(DO, 86).server().sub(86, &[]).say([0x78, either(trips, 0, 0x9c)])),
        case("limit-reached", 0, |trips| plain().client().option(WILL, NAWS).sub(NAWS, &[3, either(trips, 233, 232), 0, 24])),
        case("naws-from-server", 0, |trips| plain().option(DO, NAWS).client().option(WILL, NAWS).turn(either(trips, Server, Client)).sub(NAWS, &[0, 80, 0, 24])),
        case("terminal-not-emulated", 0, |trips| plain().client().option(WILL, TTYPE).sub(TTYPE, either(trips, b"\0hp2392", b"\0mudlet")).server().say("x")),
        case("encoding-doubtful", 0, |trips| plain().say([either(trips, 0xcd, b'='); 8])),
        rearranged("capture-gap", |segments| _ = segments.remove(9)),
        rearranged("late-bytes", |segments| segments[9..80].rotate_left(1)),
        rearranged("copies-differ", |segments| segments.insert(10, Segment { payload: b"??".into(), ..segments[9].clone() })),
        rearranged("directions-skewed", |segments| segments.swap(3, 4)),
        case("not-telnet", 0, |trips| Talk::default().client().say(either(trips, b"\0\0\0\x01", b"\0\0\0\0"))),
    ]
}

#[rustfmt::skip]
fn tn3270_cases() -> Vec<Case> {
    use crate::wire::tn3270::{ENTER, FREE, INPUT, RESPONSE, Rec};
    let form = || Talk::tn3270e("IBM-3278-2").host(Rec::erase_write().entry(5, 0, 4, INPUT));
    vec![
        case("record-malformed", 0, move |trips| form().host(Rec::write(FREE).bytes(&[0x11, 0x40, 0x40][..either(trips, 2, 3)]))),
        case("address-off-screen", 0, move |trips| form().host(Rec::write(FREE).to(either(trips, 1920, 1919)))),
        case("input-misplaced", 0, move |trips| form().terminal(Rec::input(ENTER, 0, 0).value(5, 0, either(trips, "12345", "1234")))),
        case("record-rejected", 0, move |trips| form().client().message([RESPONSE, 0, either(trips, 1, 0), 0, 0], Rec(vec![0]))),
        case("not-drawn", 0, move |trips| form().host(Rec::write(FREE).bytes([0x28, 0x43, either(trips, 0xf8, 0xf1)]))),
        case("size-guessed", 0, |trips| Talk::tn3270e(either(trips, "IBM-DYNAMIC", "IBM-3278-5")).host(Rec::erase_write_alternate())),
    ]
}

#[test]
fn each_rule_has_a_session_that_trips_it_and_a_near_miss() {
    let cases: Vec<_> = det_cases()
        .into_iter()
        .chain(telnet_cases())
        .chain(tn3270_cases())
        .collect();
    for Case {
        rule,
        det_error,
        options,
        capture,
    } in &cases
    {
        let tripped = Input::new(capture(true)).findings(options);
        let finding = tripped
            .iter()
            .find(|finding| finding["rule"] == *rule)
            .unwrap_or_else(|| panic!("{rule} is not among {tripped:?}"));
        assert_eq!(finding["det_error"], json!(det_error), "{rule}");
        let missed = Input::new(capture(false)).findings(options);
        assert!(
            missed
                .iter()
                .all(|finding| finding["rule"] != *rule && finding["severity"] != "error"),
            "the near miss of {rule} has {missed:?}"
        );
    }
    let listing = run(&mut detscope("check --list-rules")).exits(0).out;
    let listed: BTreeSet<_> = listing
        .lines()
        .skip(3)
        .filter_map(|line| line.split_whitespace().nth(1))
        .collect();
    assert_eq!(listed, cases.iter().map(|case| case.rule).collect());
}

#[test]
fn an_error_on_the_wire_names_the_packet_that_caused_it() {
    let talk = Talk::agreed(1043)
        .at(90, 0)
        .server()
        .at(1, 1)
        .client()
        .det("ERROR", &[5, 3]);
    let findings = Input::of(&talk).findings("");
    // Three packets of handshake and four of negotiation come first.
    assert_eq!(
        (
            &findings[1]["rule"],
            &findings[1]["packet"],
            &findings[1]["cause_packet"]
        ),
        (&json!("peer-error"), &json!(10), &json!(8))
    );
}

#[test]
fn only_errors_give_status_1() {
    Input::of(&samples::faulty())
        .run("check")
        .exits(1)
        .says("input-not-numeric")
        .says("RFC 1043 §2");
    Input::of(&form(0).at(99, 0))
        .run("check --ignore cursor-out-of-range")
        .exits(0);
    Input::of(&samples::editing())
        .run("check")
        .exits(0)
        .says("0 errors, 0 warnings");
}

#[test]
fn a_late_start_a_gap_or_a_missing_direction_causes_no_false_error() {
    for talk in [samples::library(), samples::editing()] {
        let segments = talk.segments(48, [1, 1]);
        let mut partial: Vec<Vec<_>> = [Client, Server]
            .map(|who| {
                segments
                    .iter()
                    .filter(|segment| segment.who == who)
                    .cloned()
                    .collect()
            })
            .into();
        for cut in 3..segments.len() - 3 {
            partial.extend([
                segments[cut..].to_vec(),
                [&segments[..cut], &segments[cut + 1..]].concat(),
            ]);
        }
        for (n, segments) in partial.iter().enumerate() {
            let findings = Input::new(capture_of(segments)).findings("--severity error");
            assert!(
                findings.is_empty(),
                "case {n} of RFC {}: {findings:?}",
                talk.rfc
            );
        }
    }
}
