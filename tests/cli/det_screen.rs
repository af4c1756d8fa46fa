//! What each subcommand does to the screen, by RFC 731 section 2 and RFC 1043 sections 2 and 5.

use serde_json::{Value, json};

use crate::harness::*;
use crate::wire::*;

/// Six by three: `abcdef`, then the label `L:` and the field `ghi`, then `mnopqr`. The cursor is on the `h`.
fn small(rfc: u16) -> Talk {
    Talk::agreed(rfc)
        .op("ERASE-SCREEN")
        .say("abcdef")
        .label(0, 1, "L:")
        .field(2, 1, 3, 0)
        .say("ghi")
        .at(0, 2)
        .say("mnopqr")
        .at(3, 1)
}

fn last_frame(talk: Talk) -> Value {
    Input::of(&talk.ga())
        .rows("screens --last --size 6x3")
        .remove(0)
}

fn field_starts(frame: &Value) -> String {
    frame["fields"]
        .as_array()
        .unwrap()
        .iter()
        .map(|field| format!("{},{}+{}", field["x"], field["y"], field["length"]))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn each_cursor_edit_erase_and_transmit_subcommand_has_its_effect() {
    let (same, fields) = ("abcdef|L:ghi|mnopqr", "0,1+2 2,1+3");
    #[rustfmt::skip]
    let cases: &[(_, &[u8], _, [u8; 2], _)] = &[
        ("MOVE-CURSOR", &[4, 2], same, [4, 2], fields),
        ("MOVE-CURSOR", &[9, 9], same, [5, 2], fields),
        ("SKIP-TO-LINE", &[5], same, [3, 2], fields),
        ("SKIP-TO-CHAR", &[13], same, [1, 0], fields),
        ("UP", &[], same, [3, 0], fields),
        ("DOWN", &[], same, [3, 2], fields),
        ("LEFT", &[], same, [2, 1], fields),
        ("RIGHT", &[], same, [4, 1], fields),
        ("HOME-CURSOR", &[], same, [0, 0], fields),
        ("REVERSE-TAB", &[], same, [2, 1], fields),
        ("READ-CURSOR", &[], same, [3, 1], fields),
        ("LINE-INSERT", &[], "abcdef||L:ghi", [3, 1], "0,2+2 2,2+3"),
        ("LINE-DELETE", &[], "abcdef|mnopqr", [3, 1], ""),
        ("CHAR-DELETE", &[], "abcdef|L:gi|mnopqr", [3, 1], "0,1+2 2,1+2"),
        ("ERASE-SCREEN", &[], "", [0, 0], ""),
        ("ERASE-LINE", &[], "abcdef||mnopqr", [0, 1], ""),
        ("ERASE-FIELD", &[], "abcdef|L:|mnopqr", [2, 1], fields),
        ("ERASE-REST-OF-SCREEN", &[], "abcdef|L:g", [3, 1], "0,1+2 2,1+1"),
        ("ERASE-REST-OF-LINE", &[], "abcdef|L:g|mnopqr", [3, 1], "0,1+2 2,1+1"),
        ("ERASE-REST-OF-FIELD", &[], "abcdef|L:g|mnopqr", [3, 1], fields),
        ("ERASE-UNPROTECTED", &[], "|L:", [0, 0], fields),
        ("REPEAT", &[4, b'='], "abcdef|L:g===|=nopqr", [1, 2], fields),
        ("TRANSMIT-SCREEN", &[], same, [0, 0], fields),
        ("TRANSMIT-UNPROTECTED", &[], same, [0, 0], fields),
        ("TRANSMIT-LINE", &[], same, [0, 2], fields),
        ("TRANSMIT-FIELD", &[], same, [5, 1], fields),
        ("TRANSMIT-REST-OF-SCREEN", &[], same, [0, 0], fields),
        ("TRANSMIT-REST-OF-LINE", &[], same, [0, 2], fields),
        ("TRANSMIT-REST-OF-FIELD", &[], same, [5, 1], fields),
    ];
    for rfc in [731, 732] {
        for &(name, parameters, lines, [x, y], fields) in cases {
            let frame = last_frame(small(rfc).det(name, parameters));
            assert_eq!(
                (&*screen(&frame), &frame["cursor"], &*field_starts(&frame)),
                (lines, &json!({"x": x, "y": y}), fields),
                "{name} in RFC {rfc}"
            );
        }
    }
}

#[test]
fn char_insert_shifts_the_line_and_leaves_the_cursor() {
    let frame = last_frame(small(732).at(1, 0).op("CHAR-INSERT").say("X"));
    assert_eq!(
        (&*screen(&frame), &frame["cursor"]),
        ("aXbcde|L:ghi|mnopqr", &json!({"x": 1, "y": 0}))
    );
    assert_eq!(
        field_starts(&last_frame(small(732).at(0, 1).op("CHAR-INSERT").say("X"))),
        "1,1+2 3,1+3"
    );
}

#[test]
fn line_insert_parts_a_field_that_spans_the_place() {
    assert_eq!(
        field_starts(&last_frame(
            Talk::agreed(732)
                .field(4, 0, 4, 0)
                .at(0, 1)
                .op("LINE-INSERT")
        )),
        "4,0+2 0,2+2"
    );
}

#[test]
fn the_cursor_wraps_at_the_edges_but_left_stops() {
    for (x, y, name, expected) in [
        (0, 0, "UP", [0, 2]),
        (0, 2, "DOWN", [0, 0]),
        (0, 1, "LEFT", [0, 1]),
        (5, 2, "RIGHT", [0, 0]),
    ] {
        assert_eq!(
            last_frame(small(732).at(x, y).op(name))["cursor"],
            json!({"x": expected[0], "y": expected[1]}),
            "{name}"
        );
    }
    assert_eq!(
        screen(&last_frame(small(732).at(5, 2).say("12"))),
        "2bcdef|L:ghi|mnopq1"
    );
}

#[test]
fn format_effectors_move_the_cursor_and_bells_take_no_cell() {
    assert_eq!(
        screen(&last_frame(Talk::agreed(732).say("ab\x07\0c\x08X\r\nd\te"))),
        "abX|d    e"
    );
}

#[test]
fn format_data_keeps_the_characters_takes_the_cells_and_is_cut_at_the_end() {
    let frame = last_frame(
        small(732)
            .field(1, 1, 2, NUMERIC | RIGHT | BLINK | REVERSE)
            .field(4, 2, 9, 0),
    );
    assert_eq!(
        (&*screen(&frame), &*field_starts(&frame)),
        ("abcdef|L:ghi|mnopqr", "0,1+1 1,1+2 3,1+2 4,2+2")
    );
    let expected = json!({"x": 1, "y": 1, "length": 2, "blinking": true, "reverse_video": true, "right_justified": true,
        "protection": "numeric", "intensity": 1, "hidden": false, "modified": false, "selectable": false});
    assert_eq!(frame["fields"][1], expected);
}

#[test]
fn under_rfc_1043_loose_data_defines_a_field_that_only_repeat_continues() {
    let frame = last_frame(
        Talk::agreed(1043)
            .say("ab")
            .det("REPEAT", &[2, b'c'])
            .at(4, 0)
            .say("d"),
    );
    assert_eq!(field_starts(&frame), "0,0+4 4,0+1");
}

#[test]
fn under_rfc_1043_a_transmit_request_moves_nothing() {
    for request in [
        "TRANSMIT-SCREEN",
        "TRANSMIT-UNPROTECTED",
        "TRANSMIT-MODIFIED",
    ] {
        assert_eq!(
            last_frame(small(1043).op(request))["cursor"],
            json!({"x": 3, "y": 1})
        );
    }
}

#[test]
fn out_of_context_data_is_a_message_beside_the_screen() {
    let frame = last_frame(
        small(1043)
            .op("START-OUT-OF-CONTEXT-DATA")
            .say("back\r\nsoon\r\n")
            .op("END-OUT-OF-CONTEXT-DATA"),
    );
    assert_eq!(
        (&*screen(&frame), &frame["messages"]),
        ("abcdef|L:ghi|mnopqr", &json!(["back\nsoon"]))
    );
}

#[test]
fn frames_are_cut_at_go_ahead_response_erase_and_end() {
    let talk = Talk::agreed(1043)
        .field(0, 0, 4, 0)
        .ga()
        .client()
        .say("in")
        .ga()
        .server()
        .label(0, 1, "wait")
        .op("ERASE-SCREEN")
        .op("ERASE-SCREEN")
        .say("bye");
    let frames: Vec<_> = Input::of(&talk)
        .rows("screens")
        .iter()
        .map(|frame| format!("{} {}", text(&frame["cause"]), screen(frame)))
        .collect();
    assert_eq!(
        frames,
        ["go-ahead ", "response in", "erase in|wait", "end bye"]
    );
}

#[test]
fn naol_and_naop_outrank_naws_and_some_values_are_no_sizes() {
    let talk = Talk::bare(732)
        .client()
        .sub(NAOL, &[0, 40])
        .sub(NAWS, &[0, 100, 0, 30])
        .sub(NAOP, &[0, 254])
        .server()
        .sub(NAOL, &[1, 0]);
    let session = Input::of(&talk).rows("sessions").remove(0);
    assert_eq!(
        (&session["width"], &session["height"]),
        (&json!(40), &json!(30))
    );
}

#[test]
fn rfc_731s_example_gives_the_form_that_it_prints() {
    let input = Input::of(&samples::rfc731_example());
    let note = format!("{:32}Your SSN will not be printed.", "");
    assert_eq!(
        input.screens("--frame 1"),
        [format!(
            "Name:|Address:|||{:32}Social Security Number:|{note}",
            "Telephone number:"
        )]
    );
    assert_eq!(input.screens("--last"), ["Thank you."]);
    assert_eq!(
        input.forms("--reveal"),
        [
            "Name=John Doe|Address=1515 Elm St., Urbana, Il 61801|Telephone number=217-333-9999|Social Security Number=123-45-6789"
        ]
    );
}

/// RFC 731, section 2: "format the screen as if the bit had not been set".
#[test]
fn before_rfc_1043_an_attribute_that_is_not_agreed_is_dropped() {
    for (rfc, is_kept) in [(731, false), (732, false), (1043, true)] {
        let talk = Talk::bare(rfc)
            .server()
            .field(0, 0, 3, BLINK | REVERSE | RIGHT | NUMERIC);
        let input = Input::of(&talk.ga().client().say("x").ga());
        let frame = input.rows("screens --last --size 3x1").remove(0);
        for name in ["blinking", "reverse_video", "right_justified"] {
            assert_eq!(frame["fields"][0][name], is_kept, "{name} in RFC {rfc}");
        }
        if !is_kept {
            assert_eq!(screen(&frame), "x");
            assert_eq!(input.faults(""), ["server:facility-not-agreed"]);
        }
    }
}
