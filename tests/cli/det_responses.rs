//! How the terminal's response is placed into the form.

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

fn form(rfc: u16) -> Talk {
    let talk = Talk::agreed(rfc)
        .op("ERASE-SCREEN")
        .label(0, 0, "A:")
        .field(2, 0, 4, 0)
        .say("old");
    talk.label(0, 1, "B:")
        .field(2, 1, 4, 0)
        .say("kept")
        .label(0, 2, "C:")
        .field(2, 2, 4, RIGHT)
}

#[track_caller]
fn assert_placed(talk: Talk, values: &str, lines: &str) {
    let input = Input::of(&talk.ga());
    assert_eq!(
        (
            input.forms("--size 6x3"),
            input.screens("--size 6x3 --last")
        ),
        (vec![values.into()], vec![lines.into()])
    );
}

#[test]
fn separators_go_from_field_to_field_and_two_skip_one() {
    for rfc in [731, 732, 1043] {
        assert_placed(
            form(rfc)
                .ga()
                .client()
                .say("x")
                .separator()
                .separator()
                .say("7")
                .separator(),
            "A=x|C=7",
            "A:x|B:kept|C:   7",
        );
    }
}

#[test]
fn data_transmit_replaces_from_its_address_to_the_fields_end() {
    assert_placed(
        form(1043)
            .ga()
            .client()
            .det("DATA-TRANSMIT", &[3, 1])
            .say("o")
            .det("DATA-TRANSMIT", &[2, 0])
            .say("n"),
        "B=o|A=n",
        "A:n|B:ko|C:",
    );
}

#[test]
fn a_value_with_no_field_is_still_reported() {
    assert_placed(
        form(1043)
            .ga()
            .client()
            .separator()
            .separator()
            .separator()
            .say("stray"),
        "=stray",
        "A:old|B:kept|C:",
    );
}

#[test]
fn the_terminal_may_use_repeat() {
    assert_placed(
        form(1043).ga().client().say("a").det("REPEAT", &[2, b'z']),
        "A=azz",
        "A:azz|B:kept|C:",
    );
}

#[test]
fn the_answer_to_a_request_fills_the_range_that_was_asked_for() {
    assert_placed(
        form(1043)
            .op("TRANSMIT-SCREEN")
            .ga()
            .client()
            .say("A:new B:keptC:  12"),
        "A=new|B=kept|C=12",
        "A:new|B:kept|C:  12",
    );
    assert_placed(
        form(732)
            .at(3, 1)
            .op("TRANSMIT-LINE")
            .client()
            .say("B:new "),
        "B=new",
        "A:old|B:new|C:",
    );
    assert_placed(
        form(732).at(3, 1).op("TRANSMIT-FIELD").client().say("al"),
        "B=al",
        "A:old|B:al|C:",
    );
    assert_placed(
        form(731)
            .at(4, 1)
            .op("TRANSMIT-REST-OF-FIELD")
            .client()
            .say("y!"),
        "B=y!",
        "A:old|B:key!|C:",
    );
}

#[test]
fn without_field_facilities_rfc_1043_implies_the_whole_screen() {
    assert_placed(
        Talk::bare(1043)
            .server()
            .at(0, 1)
            .say("ab")
            .ga()
            .client()
            .say("      cd"),
        "=cd",
        "|cd",
    );
}

#[test]
fn a_label_is_the_text_before_the_field_else_the_text_above() {
    let talk = Talk::agreed(1043)
        .label(0, 0, "Qty")
        .label(5, 0, "Price:")
        .field(0, 1, 3, 0)
        .field(5, 1, 6, 0)
        .label(0, 2, "far")
        .label(4, 2, " Near : ")
        .field(13, 2, 2, 0);
    assert_eq!(
        Input::of(
            &talk
                .ga()
                .client()
                .say("1")
                .separator()
                .say("2")
                .separator()
                .say("3")
                .ga()
        )
        .forms(""),
        ["Qty=1|Price=2|Near=3"]
    );
}

#[test]
fn keys_selections_and_the_cursor_are_part_of_the_response() {
    let input = Input::of(&samples::library());
    let form = input.rows("forms").remove(1);
    assert_eq!(
        (&form["function_key"], &form["selected"]),
        (&json!(3), &json!([{"x": 4, "y": 8}]))
    );
    assert_eq!(
        input.rows("screens --frame 4")[0]["cursor"],
        json!({"x": 45, "y": 6})
    );
}

#[test]
fn no_csv_cell_is_a_formula() {
    let talk = Talk::agreed(1043)
        .label(0, 0, "@x:")
        .field(5, 0, 30, 0)
        .ga()
        .client()
        .say("=1+2;-3,\"q\"")
        .ga();
    let csv = Input::of(&talk).run("forms --csv").exits(0).out;
    assert!(
        csv.lines().nth(1).unwrap().contains(
            r#",,,'@x,5,0,false,"'=1+2;'-3,""q""",,input,192.0.2.10:40001,192.0.2.20:23,,'@x,"#
        ),
        "{csv}"
    );
}
