//! Records in the timeline and the trace, and malformed ones.

use serde_json::{Value, json};

use super::*;
use crate::wire::tn5250_sample::stock;
use crate::wire::{ends, ethernet, pcap};

/// The `tn5250` lines.
fn records(talk: &Talk) -> Vec<Value> {
    of_type(&Input::of(talk).rows("decode"), "tn5250")
        .into_iter()
        .cloned()
        .collect()
}

#[test]
fn the_examples_of_rfc_1205_have_their_names() {
    let reply = "004712a0000004000000000088003ad97080060001030000000000000000000000000000000000\
                 01f3f1f8f0f0f0f202000000615000010000000018110000000000000000000000ffef";
    let talk = Talk::tn5250()
        .server()
        .say(unhex("001112a000000400000304f30005d97000ffef"));
    let talk = talk
        .client()
        .say(unhex(reply))
        .server()
        .say(unhex("000a12a000000400000bffef"));
    let lines = records(&talk.client().say(unhex("000a12a0000004040000ffef")));
    let names: Vec<_> = lines.iter().map(|line| text(&line["name"])).collect();
    assert_eq!(
        names,
        [
            "WRITE-STRUCTURED-FIELD",
            "STRUCTURED-FIELD",
            "MESSAGE-LIGHT-ON",
            "SYSREQ"
        ]
    );
    assert_eq!(
        lines[0]["fields"]["commands"][0]["structured_fields"],
        json!([{"name": "QUERY"}])
    );
    assert_eq!(lines[1]["fields"]["reply_to"], "QUERY");
    assert_eq!(
        lines[1]["fields"]["structured_fields"][0],
        json!({"name": "QUERY-REPLY", "device_type": "3180", "model": "002", "input_fields": 256, "wide": false, "color": true})
    );
}

#[test]
fn a_write_has_its_commands_orders_and_words() {
    let write = Record::commands()
        .bytes([4, 0x40])
        .write(0xc0)
        .header(24, 0b101);
    let write = write.field(3, 1, 9, &[SIGNED | MODIFIED | 0x88, 0x8601], 0x2e);
    let line = records(&Talk::tn5250().asks(write)).remove(0);
    assert_eq!(
        [&line["name"], &line["fields"]["opcode"]],
        ["WRITE-TO-DISPLAY", "PUT-GET"]
    );
    let commands = line["fields"]["commands"].as_array().unwrap();
    let names: Vec<_> = commands
        .iter()
        .map(|command| text(&command["name"]))
        .collect();
    assert_eq!(names, ["CLEAR-UNIT", "WRITE-TO-DISPLAY", "READ-MDT-FIELDS"]);
    assert_eq!(
        [&commands[1]["reset_modified"], &commands[1]["empty_fields"]],
        ["inputs", "modified"]
    );
    assert_eq!(
        commands[1]["orders"],
        json!([
            {"name": "SOH", "error_y": 23, "keys_without_fields": "PF1,PF3"},
            {"name": "SBA", "x": 2, "y": 1},
            {"name": "SF", "length": 9, "output_only": false, "color": "red", "hidden": false, "reverse": false,
             "underlined": true, "blinking": true, "shift": "signed-numeric", "bypass": false, "modified": true,
             "duplicate": false, "auto_enter": true, "exit_required": false, "monocase": false, "mandatory": true,
             "control_words": [{"name": "CONTINUED-FIRST", "word": 0x8601}]},
        ])
    );
}

#[test]
fn neither_segments_nor_a_trace_change_the_screens() {
    let talk = stock();
    // A record in single bytes takes so long that the screen before it pauses.
    let screens_of = |input: &Input| -> Vec<_> {
        let frames = input.rows("screens");
        frames
            .iter()
            .filter(|frame| frame["cause"] != "pause")
            .map(screen)
            .collect()
    };
    let screens = screens_of(&Input::of(&talk));
    for size in [1, 7] {
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        assert_eq!(screens_of(&input), screens);
        input.assert_streams("", &talk);
        let trace = input.run("decode --json").exits(0).out;
        // Earlier releases wrote no such lines.
        let old_lines: Vec<_> = trace
            .lines()
            .filter(|line| !line.contains(r#""type":"tn5250""#))
            .collect();
        assert!(old_lines.len() < trace.lines().count());
        assert_eq!(screens_of(&Input::new(old_lines.join("\n"))), screens);
    }
}

#[test]
fn a_late_start_is_recognised_on_any_port_and_from_either_side() {
    let asking = Talk::default()
        .asks(says("One"))
        .answers(enter())
        .asks(says("Two"));
    let answering = Talk::default().answers(enter()).asks(says("Two"));
    for talk in [asking, answering] {
        let segments = talk.plain_segments();
        let packets = segments[3..]
            .iter()
            .map(|segment| ethernet(&segment.packet(ends("192.0.2.1:4000", "192.0.2.2:50023"))));
        let input = Input::new(pcap(1, packets));
        assert_eq!(input.rows("sessions")[0]["server"], "192.0.2.2:50023");
        assert_eq!(input.screens("--last"), [" Two"]);
    }
}

#[test]
fn a_malformed_record_is_one_finding_and_decoding_goes_on() {
    let with_byte = |index: usize, byte| {
        let mut record = says("Kept").whole();
        record.0[index] = byte;
        record.on_wire()
    };
    let ending_in = |bytes: &[u8]| says("Kept").bytes(bytes).on_wire();
    for (record, message) in [
        (with_byte(1, 99), "states 99 bytes"),
        (with_byte(3, 0), "no 5250 header"),
        (with_byte(9, 0x77), "unknown opcode"),
        (ending_in(&[4, 0x99, 1, 2]), "begins no command"),
        (
            ending_in(&[4, 0x23, 1]),
            "ROLL at byte 25 of the record is cut short",
        ),
        (ending_in(&[0x07]), "neither an order nor a character"),
        (ending_in(&[0x1d, 0x40]), "within the order SF"),
        (
            ending_in(&[0x15, 0, 5, 0xd9, 0x51, 0]),
            "CREATE-WINDOW at byte 25 of the record is too short",
        ),
        (ending_in(&[0x11, 25, 1]), "row 25, column 1"),
        (ending_in(&[0x02, 1, 1, 0x5c]), "RA ends before it begins"),
        (ending_in(&[4, 0x23, 1, 9, 30]), "rows 9 to 30"),
        (says("Kept").entry(70, 23, 11).on_wire(), "room for 1 to 10"),
    ] {
        let talk = Talk::tn5250().asks(says("First")).server().say(record);
        let input = Input::of(&talk.asks(sign_on()).answers(signed_on()));
        assert_eq!(input.faults("").len(), 1, "{message}");
        input.run("check").exits(1).says(message);
        assert_eq!(
            input.screens("").contains(&" Kept".into()),
            message != "no 5250 header"
        );
        assert_eq!(input.forms(""), ["User=ALICE|Password=null"]);
    }
    assert_eq!(
        drawn([says("One").bytes([4, 0x99, 7]).write(0).label(1, 1, "Two")]),
        " One| Two"
    );
}
