//! The names and fields of subcommands, and how the dialect is told.

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

fn dialect(talk: Talk, options: &str) -> String {
    Input::of(&talk).rows(&format!("sessions {options}"))[0]["dialect"]
        .as_str()
        .unwrap_or("none")
        .into()
}

#[test]
fn parameters_have_their_names() {
    let talk = Talk::bare(1043)
        .server()
        .det("ENABLE-FUNCTION-KEYS", &[0b01_00_00_00, 0b00_00_00_10])
        .det("FORMAT-FACILITIES", &[0x90, 0x23]);
    let talk = talk
        .format(0x1ff, [0xf8, 2])
        .det("REPEAT", &[255, b'*'])
        .client()
        .det("ERROR", &[36, 13])
        .det("FUNCTION-KEY", &[240])
        .det("SELECTED-FIELD", &[7, 3]);
    let fields: Vec<_> = Input::of(&talk)
        .rows("decode --type det")
        .into_iter()
        .map(|event| event["fields"].clone())
        .collect();
    let expected = json!([
        {"keys": [{"key": 0, "mode": "key-only"}, {"key": 7, "mode": "with-data"}]},
        {"facilities": ["function-keys", "repeat", "protection"], "intensity_levels": 3},
        {"count": 511, "blinking": true, "reverse_video": true, "right_justified": true, "protection": "numeric", "intensity": 0, "hidden": true, "modified": true, "selectable": false},
        {"count": 255, "char": "*"},
        {"command": "FORMAT-DATA", "error_code": 13, "error": "fields overlap"},
        {"key": 240},
        {"x": 7, "y": 3},
    ]);
    assert_eq!(json!(fields), expected);
}

#[test]
fn every_code_has_the_name_that_its_rfc_gives_it() {
    for (rfc, count) in [(731, 40), (732, 41), (1043, 45)] {
        let names: Vec<_> = SUBCOMMANDS
            .split(' ')
            .filter(|&name| rfc != 731 || name != "TRANSMIT-MODIFIED")
            .take(count)
            .collect();
        let talk = (1..=count as u8).fold(Talk::bare(rfc).server(), |talk, code| {
            talk.sub(DET, &[code])
        });
        let events = Input::of(&talk).rows(&format!("decode --type det --dialect rfc{rfc}"));
        assert_eq!(
            events
                .iter()
                .map(|event| text(&event["name"]))
                .collect::<Vec<_>>(),
            names
        );
    }
}

#[test]
fn rfc_731_lists_error_4_twice() {
    let talk = Talk::bare(731)
        .server()
        .op("ERASE-SCREEN")
        .client()
        .det("ERROR", &[39, 4])
        .det("ERROR", &[5, 4])
        .det("ERROR", &[5, 9]);
    let errors: Vec<_> = Input::of(&talk)
        .rows("decode --name ERROR --type det")
        .iter()
        .map(|event| text(&event["fields"]["error"]).to_owned())
        .collect();
    assert_eq!(
        errors,
        [
            "undefined function key",
            "no acceptable line width",
            "too few parameters"
        ]
    );
}

#[test]
fn the_dialect_follows_the_evidence() {
    assert_eq!(dialect(Talk::bare(732), ""), "rfc732");
    assert_eq!(dialect(Talk::bare(1043), ""), "rfc1043");
    assert_eq!(
        dialect(Talk::bare(1043).server().sub(DET, &[28]), ""),
        "rfc731",
        "code 28 without parameters"
    );
    assert_eq!(
        dialect(
            Talk::bare(1043)
                .server()
                .sub(DET, &[36, 1, 0, 0, 1])
                .sub(DET, &[28]),
            ""
        ),
        "rfc1043",
        "the numbering was confirmed"
    );
    assert_eq!(dialect(Talk::bare(1043).server().op("UP"), ""), "rfc732");
    assert_eq!(
        dialect(Talk::bare(1043).server().det("ERASE-FACILITIES", &[1]), ""),
        "rfc732"
    );
    assert_eq!(
        dialect(
            Talk::bare(732)
                .server()
                .op("UP")
                .det("ENABLE-FUNCTION-KEYS", &[0]),
            ""
        ),
        "rfc1043"
    );
    assert_eq!(
        dialect(Talk::bare(732).client().det("ERROR", &[36, 13]), ""),
        "rfc1043"
    );
    assert_eq!(dialect(Talk::bare(1043), "--dialect rfc731"), "rfc731");
}

#[test]
fn an_offer_alone_makes_no_det_session() {
    assert_eq!(
        dialect(
            Talk::new(732)
                .server()
                .option(DO, DET)
                .client()
                .option(WONT, DET)
                .server()
                .say("plain"),
            ""
        ),
        "none"
    );
    assert_eq!(
        dialect(
            Talk::new(732)
                .server()
                .option(DO, DET)
                .say("plain")
                .client()
                .say("x"),
            ""
        ),
        "none"
    );
}

#[test]
fn refusing_the_second_direction_leaves_det_on() {
    let talk = Talk::new(732)
        .server()
        .option(DO, DET)
        .option(WILL, DET)
        .client()
        .option(WILL, DET)
        .option(DONT, DET)
        .server()
        .at(2, 0)
        .say("x");
    assert_eq!(Input::of(&talk).screens(""), ["  x"]);
}

#[test]
fn a_session_moves_between_the_two_screens() {
    let talk = Talk::new(732)
        .server()
        .say("hello\r\n")
        .option(DO, DET)
        .client()
        .option(WILL, DET)
        .server()
        .label(1, 0, "form")
        .ga();
    let talk = talk
        .server()
        .option(DONT, DET)
        .client()
        .option(WONT, DET)
        .server()
        .say("bye");
    assert_eq!(
        Input::of(&talk).screens(""),
        ["hello", " form", "hello|bye"]
    );
}

#[test]
fn late_evidence_is_told_to_those_who_only_look_at_screens() {
    let talk = Talk::bare(732)
        .server()
        .hidden(0, 0, 3)
        .say("abc")
        .ga()
        .det("ENABLE-FUNCTION-KEYS", &[0]);
    Input::of(&talk)
        .run("screens")
        .exits(0)
        .says("--dialect rfc1043");
}

#[test]
fn det_macro_stands_for_subcommands_in_the_direction_that_said_will() {
    let talk = Talk::agreed(731)
        .op("ERASE-SCREEN")
        .det("DET-MACRO", &[WILL])
        .client()
        .det("DET-MACRO", &[DO]);
    let talk = talk
        .server()
        .say("junk")
        .say([128 + 28, 128 + 5, 2, 1, 255, 240])
        .say("x")
        .ga()
        .client()
        .say([128 + 38]);
    let input = Input::of(&talk);
    assert_eq!(input.screens("--frame 2"), ["|  x"]);
    input.run("decode").exits(0).never_says("FIELD-SEPARATOR");
    input.assert_streams("", &talk);
}
