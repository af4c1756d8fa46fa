//! Requests and their answers under RFC 731 and 732, and full duplex.

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

const SIZE: &str = "--size 8x3";

/// Three rows of a caption, a field of four cells, and two protected cells.
fn form(rfc: u16) -> Talk {
    let mut talk = Talk::agreed(rfc).op("ERASE-SCREEN");
    for (y, caption) in (0..).zip(["A:", "B:", "C:"]) {
        talk = talk
            .label(0, y, caption)
            .field(2, y, 4, 0)
            .field(6, y, 2, PROTECTED);
    }
    talk
}

/// The last screen and the forms of a session without a fault.
#[track_caller]
fn outcome(talk: Talk) -> (String, Vec<String>) {
    let input = Input::of(&talk);
    assert_eq!(input.faults(SIZE), [""; 0]);
    (input.screens(SIZE).pop().unwrap(), input.forms(SIZE))
}

fn fields(talk: Talk, values: &[&str]) -> Talk {
    let first = talk.say(values[0]);
    values[1..]
        .iter()
        .fold(first, |talk, value| talk.separator().say(value))
}

/// RFC 731, section 2, "Transmit Functions". The `#` is written where the cursor stands.
#[test]
fn the_cursor_after_an_answer_is_where_the_request_puts_it() {
    let cases: [(_, &[&str], _); 7] = [
        (
            "TRANSMIT-SCREEN",
            &["A:      B:xy    C:      "],
            "#:|B:xy|C:",
        ),
        ("TRANSMIT-UNPROTECTED", &["a", "b", "c"], "A:#|B:b|C:c"),
        ("TRANSMIT-LINE", &["B:xy"], "A:|B:xy|#:"),
        ("TRANSMIT-FIELD", &["xy"], "A:|B:xy|C:#"),
        ("TRANSMIT-REST-OF-SCREEN", &["xy   C:z"], "A:|B: xy|C:z#"),
        ("TRANSMIT-REST-OF-LINE", &["xy"], "A:|B: xy|#:"),
        ("TRANSMIT-REST-OF-FIELD", &["xy"], "A:|B: xy #|C:"),
    ];
    for rfc in [731, 732] {
        for (name, answer, expected) in cases {
            let asked = || form(rfc).at(3, 1).op(name);
            let at_once = fields(asked().client(), answer).server().say("#");
            let after_go_ahead = fields(asked().ga().client(), answer).ga().server().say("#");
            let without_waiting = fields(asked().say("#").client(), answer);
            for talk in [at_once, after_go_ahead, without_waiting] {
                assert_eq!(outcome(talk).0, expected, "{name} in RFC {rfc}");
            }
        }
    }
    let modified = form(732).at(3, 1).op("TRANSMIT-MODIFIED").client().say("a");
    assert_eq!(outcome(modified.server().say("#")).0, "A:a|B: #|C:");
}

#[test]
fn an_address_shows_that_the_user_has_moved_the_cursor() {
    let talk = form(731)
        .at(2, 0)
        .ga()
        .server()
        .op("TRANSMIT-LINE")
        .client()
        .det("DATA-TRANSMIT", &[0, 1])
        .say("B:x")
        .server()
        .say("#");
    assert_eq!(outcome(talk), ("A:|B:x|#:".into(), vec!["B=x".into()]));
}

#[test]
fn requests_sent_one_after_another_are_answered_in_order() {
    let asked = || {
        form(731)
            .at(2, 0)
            .op("READ-CURSOR")
            .op("TRANSMIT-FIELD")
            .op("LINE-DELETE")
            .op("TRANSMIT-FIELD")
            .client()
            .det("CURSOR-POSITION", &[2, 0])
    };
    let joined = asked().say("one three");
    assert_eq!(
        Input::of(&asked().say("one six ")).forms(SIZE),
        ["A=one|C=six"]
    );
    assert_eq!(
        Input::of(&joined).faults(SIZE),
        ["client:input-without-field"]
    );
    let parted = asked().ga().say("one").ga().say("six").ga();
    assert_eq!(
        outcome(parted),
        ("A:one|C:six".into(), vec!["A=one".into(), "C=six".into()])
    );
}

/// RFC 731, section 5, "Transmit Subcommands".
#[test]
fn addressed_data_runs_on_across_fields_and_lines() {
    for rfc in [731, 732] {
        let sent = |x, y, text| {
            form(rfc)
                .ga()
                .client()
                .det("DATA-TRANSMIT", &[x, y])
                .say(text)
                .ga()
        };
        let expected = (
            "A:one|B:two|C:".to_string(),
            vec!["A=one|B=two".to_string()],
        );
        assert_eq!(outcome(sent(0, 0, "A:one   B:two   C:      ")), expected);
        assert_eq!(outcome(sent(2, 0, "one\r\nB:two")), expected);
        assert_eq!(
            Input::of(&sent(2, 0, "overflowing")).faults(SIZE),
            ["client:input-protected"]
        );
    }
}

#[test]
fn text_outside_every_field_changes_only_the_cells_that_it_covers() {
    let page = || Talk::agreed(731).say("first   second  third").ga().client();
    assert_eq!(
        outcome(page().det("DATA-TRANSMIT", &[0, 1]).say("SE")).0,
        "first|SEcond|third"
    );
    assert_eq!(outcome(page().say("FI")).0, "FIrst|second|third");
}

#[test]
fn data_without_an_address_goes_on_where_addressed_data_ended() {
    let first = || {
        form(731)
            .ga()
            .client()
            .det("DATA-TRANSMIT", &[2, 1])
            .say("a")
            .ga()
            .server()
    };
    let chained = first()
        .ga()
        .client()
        .say("b")
        .ga()
        .server()
        .ga()
        .client()
        .say("c")
        .ga();
    assert_eq!(outcome(chained).0, "A:|B:abc|C:");
    assert_eq!(
        outcome(first().op("ERASE-UNPROTECTED").ga().client().say("b")).0,
        "A:b|B:|C:"
    );
    assert_eq!(
        outcome(first().op("TRANSMIT-UNPROTECTED").client().say("b")).0,
        "A:b|B:a|C:"
    );
}

#[test]
fn the_unprotected_fields_start_at_the_first_one_after_their_address() {
    let talk = form(731)
        .op("TRANSMIT-UNPROTECTED")
        .client()
        .det("DATA-TRANSMIT", &[0, 1]);
    assert_eq!(outcome(fields(talk, &["b", "c"])).1, ["B=b|C=c"]);
}

#[test]
fn a_secret_that_runs_on_stays_secret() {
    let talk = Talk::agreed(731)
        .hidden(0, 0, 4)
        .field(4, 0, 6, 0)
        .label(10, 0, "caption")
        .ga();
    let input = Input::of(
        &talk
            .client()
            .det("DATA-TRANSMIT", &[0, 0])
            .say("fourQQQQQQZZZ")
            .ga(),
    );
    for words in ["screens", "forms", "decode"] {
        input
            .run(words)
            .exits(0)
            .never_says("four")
            .never_says("QQ")
            .never_says("ZZ");
    }
}

#[test]
fn each_function_key_ends_a_form() {
    let key = |talk: Talk, key| talk.det("FUNCTION-KEY", &[key]);
    for rfc in [731, 732] {
        let talk = key(key(form(rfc).ga().client().say("a"), 1), 2).ga();
        let forms = Input::of(&talk).rows("forms");
        let keys: Vec<_> = forms.iter().map(|form| &form["function_key"]).collect();
        assert_eq!(keys, [&json!(1), &json!(2)]);
        assert_eq!(forms[0]["values"][0]["value"], "a");
    }
}

#[test]
fn a_request_that_is_passed_over_is_one_finding() {
    const UNANSWERED: [&str; 1] = ["client:request-unanswered"];
    let requests = SUBCOMMANDS.split_whitespace().filter(|name| {
        *name == "READ-CURSOR" || (name.starts_with("TRANSMIT-") && !name.ends_with("FACILITIES"))
    });
    for name in requests {
        let asked = || form(732).at(2, 0).format(4, [1, 2]).op(name).ga();
        let faults = |talk: Talk| Input::of(&talk).faults(SIZE);
        assert_eq!(
            faults(asked().client().ga().server().say("x")),
            UNANSWERED,
            "{name}"
        );
        assert_eq!(
            faults(asked().client().det("FUNCTION-KEY", &[1])),
            UNANSWERED,
            "{name}"
        );
        assert_eq!(faults(asked().say("the end")), [""; 0], "{name}");
    }
    let data_for_cursor = form(731)
        .op("READ-CURSOR")
        .client()
        .say("a")
        .server()
        .say("x");
    assert_eq!(Input::of(&data_for_cursor).faults(SIZE), UNANSWERED);
}

#[test]
fn an_answer_that_is_late_brief_or_lost_is_no_finding() {
    let asked = || form(732).op("TRANSMIT-UNPROTECTED");
    outcome(asked().client().det("FUNCTION-KEY", &[1]).say("a"));
    outcome(asked().client().say("a").ga());
    outcome(form(732).op("TRANSMIT-MODIFIED").client().ga());
    let mut segments = asked().client().say("lost").client().ga().plain_segments();
    segments.retain(|segment| segment.payload != b"lost");
    assert_eq!(Input::new(capture_of(&segments)).faults(SIZE), [""; 0]);
}

#[test]
fn an_answer_to_transmit_screen_may_leave_out_only_blanks() {
    let answered = |text| Input::of(&form(731).op("TRANSMIT-SCREEN").client().say(text).ga());
    assert_eq!(answered("A:      B:      C:").faults(SIZE), [""; 0]);
    assert_eq!(
        answered("A:      B:").faults(SIZE),
        ["client:response-incomplete"]
    );
}

#[test]
fn output_behind_an_unanswered_request_has_a_limit() {
    let talk = form(731).op("TRANSMIT-SCREEN").say("x".repeat(70_000));
    assert_eq!(Input::of(&talk).faults(SIZE), ["server:limit-reached"]);
}

fn full_duplex() -> Talk {
    let talk = form(731).hidden(2, 1, 4).at(2, 0).option(WILL, ECHO);
    talk.client().option(DO, ECHO)
}

fn echoed(talk: Talk, keys: &str) -> Talk {
    keys.bytes().fold(talk, |talk, key| {
        talk.client().say([key]).server().say([key])
    })
}

#[test]
fn in_full_duplex_the_echo_draws_the_keys() {
    let name = echoed(full_duplex(), "bx")
        .client()
        .say("\x7f")
        .server()
        .say("\x08 \x08");
    let tab = echoed(name, "o").client().say("\t").server().at(2, 1);
    let talk = tab.types_unseen("q7z").server().at(2, 2);
    let talk = talk.types_unseen("w9w").server().op("ERASE-UNPROTECTED");
    let input = Input::of(&talk);
    assert_eq!(input.screens(SIZE)[0], "A:bo|B:|C:");
    assert_eq!(input.forms(SIZE), ["A=bo|B=null", "C=null"]);
    assert_eq!(input.forms("--size 8x3 --reveal"), ["A=bo|B=q7z", "C=w9w"]);
    let redacted = stream(&input.rows("decode"), "client");
    assert!(!contains(&redacted, "q7z") && !contains(&redacted, "w9w"));
}

#[test]
fn a_terminal_may_send_whole_forms_although_echo_is_on() {
    let talk = fields(full_duplex().server().ga().client(), &["a", "q7z", "c"]).ga();
    assert_eq!(
        outcome(talk),
        ("A:a|B:|C:c".into(), vec!["A=a|B=null|C=c".into()])
    );
}
