//! What is and what is not a fault in an RFC 1043 session, and that each fault is reported once.

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

const MODIFIED: u8 = 2;
const NONE: [&str; 0] = [];

fn form() -> Talk {
    Talk::agreed(1043)
        .op("ERASE-SCREEN")
        .label(0, 0, "A:")
        .field(2, 0, 4, 0)
        .label(0, 1, "B:")
        .field(2, 1, 4, 0)
}

fn faults(talk: Talk) -> Vec<String> {
    Input::of(&talk).faults("--size 6x3")
}

#[test]
fn bell_is_field_data_and_takes_a_cell() {
    let talk = Talk::agreed(1043)
        .label(0, 0, "a\x07b")
        .format(3, [1, 0])
        .ga();
    let input = Input::of(&talk.client().say("c\x07d").ga());
    assert_eq!(input.screens("--last"), ["a bc d"]);
    assert_eq!(input.forms(""), ["a b=c\x07d"]);
    assert_eq!(input.faults(""), NONE);
}

#[test]
fn bare_data_may_not_run_into_a_field() {
    let labelled = || Talk::agreed(1043).label(3, 0, "x").label(5, 0, "y");
    assert_eq!(
        faults(labelled().at(1, 0).say("abcdef")),
        ["server:field-overlap"]
    );
    assert_eq!(
        faults(labelled().at(1, 0).say("ab").det("REPEAT", &[1, b'c'])),
        ["server:field-overlap"]
    );
    assert_eq!(
        faults(labelled().at(1, 0).say("ab").at(3, 0).say("c")),
        NONE
    );
}

#[test]
fn only_the_cells_that_a_response_changes_are_judged() {
    let answered = |text| {
        faults(
            Talk::agreed(1043)
                .field(0, 0, 5, NUMERIC)
                .say("__/__")
                .ga()
                .client()
                .say(text)
                .ga(),
        )
    };
    for text in ["__/__", "12/3_", "_/__"] {
        assert_eq!(answered(text), NONE, "{text}");
    }
    for text in ["12/3x", "1//__"] {
        assert_eq!(answered(text), ["client:input-not-numeric"], "{text}");
    }
    assert_eq!(answered("12\t"), ["client:character-set"]);
}

#[test]
fn a_protected_field_that_is_marked_modified_is_returned_unchanged() {
    for rfc in [732, 1043] {
        let answered = |key: &str| {
            let talk = Talk::agreed(rfc)
                .field(0, 0, 6, 0)
                .at(0, 1)
                .format(6, [PROTECTED | 1, MODIFIED])
                .say("ID42")
                .hidden(0, 2, 6)
                .op("TRANSMIT-MODIFIED")
                .ga();
            Input::of(&talk.client().say("x").separator().say(key).separator().ga())
        };
        assert_eq!(answered("ID42").forms("--size 6x3"), ["=x|=ID42"]);
        assert_eq!(answered("ID42").faults("--size 6x3"), NONE);
        for changed in ["ID43", "ID"] {
            assert_eq!(
                answered(changed).faults("--size 6x3"),
                ["client:input-protected"]
            );
        }
        // A terminal that gives it no place sends the hidden field's value there.
        assert_eq!(answered("s3cret").forms("--size 6x3"), ["=x|=null"]);
    }
}

#[test]
fn the_cursor_position_holds_wherever_it_comes() {
    for place in 0..3 {
        let mut talk = form().op("READ-CURSOR").ga().client();
        for step in 0..3 {
            if step == place {
                talk = talk.det("CURSOR-POSITION", &[5, 2]);
            }
            talk = [
                talk.clone().say("a"),
                talk.clone().separator().say("b"),
                talk.ga(),
            ][step]
                .clone();
        }
        let input = Input::of(&talk);
        assert_eq!(
            input.rows("screens --last")[0]["cursor"],
            json!({"x": 5, "y": 2})
        );
        assert_eq!(input.forms(""), ["A=a|B=b"]);
    }
}

#[test]
fn the_answer_to_transmit_screen_has_every_cell() {
    let answered = |text| faults(form().op("TRANSMIT-SCREEN").ga().client().say(text).ga());
    assert_eq!(answered("A:one B:          "), NONE);
    for text in ["A:one B:", ""] {
        assert_eq!(answered(text), ["client:response-incomplete"]);
    }
    assert_eq!(
        answered("A:one B:            "),
        ["client:input-without-field"]
    );
    let delimited = form()
        .op("TRANSMIT-SCREEN")
        .ga()
        .client()
        .say("A:")
        .separator()
        .say("one ")
        .separator();
    assert_eq!(faults(delimited.say("B:          ").ga()), NONE);
}

#[test]
fn a_function_key_comes_once_and_as_it_was_enabled() {
    // Key 0 comes alone, and key 1 with the form.
    let asked = |request| {
        form()
            .at(0, 2)
            .format(2, [PROTECTED | 1, 1])
            .det("ENABLE-FUNCTION-KEYS", &[0x60])
            .op(request)
            .ga()
            .client()
    };
    let key = |talk: Talk, key| faults(talk.det("FUNCTION-KEY", &[key]).ga());
    for request in ["TRANSMIT-SCREEN", "TRANSMIT-UNPROTECTED", "READ-CURSOR"] {
        assert_eq!(
            key(asked(request), 1),
            ["client:response-incomplete"],
            "{request}"
        );
        assert_eq!(key(asked(request), 0), NONE, "{request}");
    }
    assert_eq!(key(asked("TRANSMIT-MODIFIED"), 1), NONE);
    assert_eq!(
        key(asked("READ-CURSOR").det("CURSOR-POSITION", &[0, 0]), 0),
        ["client:key-only-with-data"]
    );
    assert_eq!(
        key(asked("READ-CURSOR").det("SELECTED-FIELD", &[0, 2]), 0),
        NONE
    );
    assert_eq!(
        key(asked("READ-CURSOR").det("FUNCTION-KEY", &[0]), 0),
        ["client:function-key-repeated"]
    );
}

#[test]
fn out_of_turn_an_input_field_may_not_become_protected() {
    assert_eq!(
        faults(form().ga().label(2, 0, "gone")),
        ["server:out-of-turn"]
    );
    assert_eq!(
        faults(form().ga().label(0, 0, "X:").label(0, 2, "new")),
        NONE
    );
}

#[test]
fn facilities_are_answered_once() {
    let edit = |talk: Talk| talk.det("EDIT-FACILITIES", &[0x10]);
    assert_eq!(
        faults(edit(form()).ga().client().ga().server().ga().client().ga()),
        ["client:request-unanswered"]
    );
    assert_eq!(
        faults(edit(form().client()).server().ga()),
        ["server:request-unanswered"]
    );
    assert_eq!(faults(edit(form()).ga()), NONE);
    // The response may have been on its way already.
    assert_eq!(faults(edit(edit(form().ga()).client().say("a").ga())), NONE);
    let round = |talk: Talk, _| edit(edit(talk.server()).client());
    let looping = edit((0..20).fold(form(), round).server())
        .ga()
        .client()
        .ga();
    assert_eq!(faults(looping), ["client:negotiation-loop"]);
    let before_each_form =
        (0..20).fold(form(), |talk, n| round(talk, n).server().ga().client().ga());
    assert_eq!(faults(before_each_form), NONE);
}

#[test]
fn out_of_context_data_is_ended_before_the_close() {
    let open = || form().op("START-OUT-OF-CONTEXT-DATA").say("going down");
    assert_eq!(faults(open()), ["server:out-of-context-unbalanced"]);
    assert_eq!(
        faults(open().at(0, 0).at(1, 1).ga()),
        ["server:out-of-context-unbalanced"]
    );
    let mut cut_short = open().plain_segments();
    while cut_short
        .last()
        .is_some_and(|segment| segment.payload.is_empty())
    {
        cut_short.pop();
    }
    assert_eq!(Input::new(capture_of(&cut_short)).faults(""), NONE);
}

#[test]
fn one_fault_gives_one_error_or_warning() {
    let reported = form().at(9, 0).client().det("ERROR", &[5, 3]);
    assert_eq!(faults(reported), ["server:cursor-out-of-range"]);
    assert_eq!(
        faults(form().client().op("ERASE-SCREEN")),
        ["client:wrong-side"]
    );
    let off_screen = form()
        .ga()
        .client()
        .det("DATA-TRANSMIT", &[9, 9])
        .say("x")
        .ga();
    assert_eq!(faults(off_screen), ["client:cursor-out-of-range"]);
    let blank = || Talk::bare(1043).server();
    let key = blank().ga().client().det("FUNCTION-KEY", &[1]).ga();
    assert_eq!(faults(key), ["client:facility-not-agreed"]);
    let cursor = blank()
        .op("READ-CURSOR")
        .ga()
        .client()
        .say([b' '; 18])
        .det("CURSOR-POSITION", &[0, 0])
        .ga();
    assert_eq!(faults(cursor), ["server:facility-not-agreed"]);
}

#[test]
fn a_marked_field_may_come_first_or_be_left_out_and_no_secret_slips() {
    let answered = |marked_row: u8, values: &[&str]| {
        let mut talk = Talk::agreed(1043)
            .field(0, 1, 6, 0)
            .field(0, 3, 6, 0)
            .hidden(0, 4, 6);
        talk = talk
            .at(0, marked_row)
            .format(3, [PROTECTED | 1, MODIFIED])
            .say("ID7")
            .ga()
            .client();
        Input::of(
            &values
                .iter()
                .fold(talk, |talk, value| talk.say(value).separator())
                .ga(),
        )
    };
    let first = answered(0, &["ID7", "a", "b", "s3cret"]);
    assert_eq!(
        (first.forms(""), first.faults("")),
        (vec!["=ID7|ID7=a|ID7=b|ID7=null".into()], vec![])
    );
    assert_eq!(
        answered(0, &["Ivan", "b", "s3cret"]).forms(""),
        ["ID7=Ivan|ID7=b|ID7=null"]
    );
    answered(2, &["a", "b", "s3cret"])
        .run("forms")
        .exits(0)
        .never_says("s3cret");
}

#[test]
fn a_response_may_come_in_the_middle_of_an_update() {
    for rfc in [732, 1043] {
        let begun = || {
            Talk::agreed(rfc)
                .label(0, 0, "A:")
                .field(2, 0, 4, 0)
                .ga()
                .at(0, 2)
        };
        let response = |talk: Talk| talk.client().say("ab").ga().server();
        let clock = |talk: Talk| talk.format(5, [PROTECTED | 1, 0]).say("12:");
        for talk in [response(clock(begun())), clock(response(begun()))] {
            let input = Input::of(&talk.say("00").ga());
            assert_eq!(input.screens("--last"), ["A:ab||12:00"]);
            assert_eq!(input.faults(""), NONE);
        }
    }
}

#[test]
fn an_error_about_an_overlap_or_a_size_repeats_no_fault_and_a_granted_size_is_none() {
    let overlap = form().field(3, 0, 2, 0).client().det("ERROR", &[36, 13]);
    assert_eq!(faults(overlap), ["server:field-overlap"]);
    let wish = || {
        form()
            .option(DO, NAOP)
            .client()
            .option(WILL, NAOP)
            .sub(NAOP, &[0, 24])
            .server()
            .sub(NAOP, &[1, 48])
            .client()
    };
    assert_eq!(faults(wish().sub(NAOP, &[0, 48])), NONE);
    assert_eq!(
        faults(wish().det("ERROR", &[0, 6]).sub(NAOP, &[0, 24])),
        ["server:page-size"]
    );
}
