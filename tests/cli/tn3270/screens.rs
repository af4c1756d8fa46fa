//! Sizes, fields, colours, characters, and when a frame is cut. `s3270.rs` has the orders.

use serde_json::json;

use super::*;
use crate::wire::capture_of;

fn last_size(talk: &Talk, options: &str) -> String {
    let frame = &Input::of(talk).rows(&format!("screens --last {options}"))[0];
    format!("{}x{}", frame["width"], frame["height"])
}

fn alternate() -> Rec {
    Rec::erase_write_alternate().text("A")
}

fn causes(talk: &Talk) -> Vec<String> {
    let frames = Input::of(talk).rows("screens");
    frames
        .iter()
        .map(|frame| format!("{}:{}", text(&frame["cause"]), screen(frame)))
        .collect()
}

#[test]
fn the_model_gives_the_alternate_size() {
    for (model, size) in [
        ("2", "80x24"),
        ("3-E", "80x32"),
        ("4@LU1", "80x43"),
        ("5", "132x27"),
    ] {
        let talk = Talk::tn3270(&format!("IBM-3279-{model}")).host(alternate());
        assert_eq!(last_size(&talk, ""), size);
        assert_eq!(last_size(&talk, "--size 100x30"), "100x30");
        assert_eq!(last_size(&talk.host(says("B")), ""), "80x24");
    }
}

#[test]
fn a_bind_outranks_a_query_reply_and_that_the_model() {
    let queried = extended()
        .host(Rec::query())
        .terminal(Rec::query_reply(160, 62));
    assert_eq!(last_size(&queried.clone().host(alternate()), ""), "160x62");
    let bound = |sizes| {
        queried
            .clone()
            .server()
            .typed_message(BIND, Rec::bind(sizes))
    };
    for (sizes, default, other) in [
        ([32, 80, 50, 132, 0x7f], "80x32", "132x50"),
        ([43, 80, 0, 0, 0x7e], "80x43", "80x43"),
        ([0, 0, 0, 0, 0x03], "80x24", "160x62"),
        ([0, 0, 0, 0, 0x02], "80x24", "80x24"),
    ] {
        assert_eq!(last_size(&bound(sizes).host(says("B")), ""), default);
        assert_eq!(last_size(&bound(sizes).host(alternate()), ""), other);
    }
    let unbound = bound([43, 80, 0, 0, 0x7e]).typed_message(UNBIND, Rec(vec![1]));
    assert_eq!(last_size(&unbound.host(says("B")), ""), "80x24");

    let huge = bound([255, 255, 0, 0, 0x7e]).host(says("B"));
    assert_eq!(last_size(&huge, ""), "80x24");
    assert_eq!(Input::of(&huge).faults(""), ["server:limit-reached"]);
}

#[test]
fn structured_fields_erase_and_write() {
    let write = |text: &str| Rec(vec![0x40, 0, 0xf1, FREE]).text(text).0;
    let talk = Talk::tn3270("IBM-3278-4-E").host(says("Old"));
    let large = talk.host(
        Rec(vec![0xf3])
            .structured([0x03, 0x80])
            .structured(write("New")),
    );
    assert_eq!(last_size(&large, ""), "80x43");
    // A length of 0 stands for the rest of the record.
    let small = large.host(
        Rec(vec![0x11])
            .structured([0x03, 0])
            .bytes([0, 0])
            .bytes(write("Small")),
    );
    assert_eq!(last_size(&small, ""), "80x24");
    assert_eq!(Input::of(&small).screens(""), [" Old", "New", "Small"]);
}

#[test]
fn a_size_that_nothing_states_is_guessed_and_said_to_be() {
    for (width, height) in [
        (80, 32),
        (80, 43),
        (132, 27),
        (132, 40),
        (160, 62),
        (140, 50),
    ] {
        let mut record = Rec::erase_write_alternate();
        for y in [0, 1, 2, 3, height - 1] {
            record = record
                .to(y * width)
                .field(LABEL)
                .text("Row")
                .to(y * width + 30)
                .field(INPUT);
        }
        let talk = Talk::tn3270e("IBM-DYNAMIC").host(record);
        assert_eq!(last_size(&talk, ""), format!("{width}x{height}"));
        assert_eq!(Input::of(&talk).rules(""), ["size-guessed"]);
    }
}

#[test]
fn a_field_starts_after_its_attribute_and_may_go_round_the_end() {
    let record = Rec::erase_write()
        .at(75, 23)
        .extended(NUMBER | MODIFIED, &[[0x42, 0xf3], [0x41, 0xf4]])
        .text("1234567");
    let input = Input::of(&plain().host(record.field(BRIGHT_LABEL)));
    let frame = &input.rows("screens")[0];
    let field = |index: usize, keys: [&str; 5]| json!(keys.map(|key| &frame["fields"][index][key]));
    assert_eq!(
        field(0, ["x", "y", "length", "protection", "intensity"]),
        json!([4, 0, 1911, "protected", 2])
    );
    assert_eq!(
        field(1, ["x", "y", "length", "protection", "modified"]),
        json!([76, 23, 7, "numeric", true])
    );
    assert_eq!(
        (
            &frame["fields"][1]["color"],
            &frame["fields"][1]["underlined"]
        ),
        (&json!("pink"), &json!(true))
    );
    assert_eq!(frame["lines"][0], "567");
    input.run("screens --fields").exits(0).says("1234567");
}

#[test]
fn characters_have_their_fields_colour_unless_they_have_their_own() {
    let record = Rec::erase_write()
        .extended(LABEL, &[[0x42, 0xf6]])
        .text("yellow");
    let record = record
        .bytes([0x28, 0x42, 0xf2, 0x28, 0x41, 0xf2])
        .text("red")
        .bytes([0x28, 0, 0])
        .text("again");
    let record = record
        .field(LABEL)
        .text("blue")
        .field(BRIGHT_LABEL)
        .text("white");
    Input::of(&plain().host(record))
        .run("screens --color always")
        .exits(0)
        .says("\x1b[0;33myellow\x1b[0;7;91mred\x1b[0;33magain")
        .says("\x1b[0;94mblue")
        .says("\x1b[0;1mwhite");
}

#[test]
fn the_code_page_is_037_unless_another_is_named() {
    let talk = plain()
        .host(Rec::erase_write().bytes([0x4a, 0xc0, 0x9f, 0x08, 0xc5, 0x28, 0x43, 0xf1, 0xa2]));
    let input = Input::of(&talk);
    assert_eq!(input.screens(""), ["¢{¤┌─"]);
    assert_eq!(input.screens("--encoding CP273"), ["Ää¤┌─"]);
    assert_eq!(input.screens("--encoding ibm-1141"), ["Ää€┌─"]);
    let trace = input
        .run("decode --json --encoding cp273")
        .exits(0)
        .says("\"cp273\"")
        .out;
    Input::new(trace).assert_streams("", &talk);
}

#[test]
fn the_code_page_of_a_query_reply_is_followed_unless_another_is_named() {
    let session = |talk: Talk, page: u16| {
        let sets = [
            0x81, 0x85, 0x82, 0, 9, 12, 0, 0, 0, 0, 7, 0, 0x10, 0, 0x02, 0xb9,
        ];
        let reply = Rec(vec![0x88]).structured([&sets[..], &page.to_be_bytes()].concat());
        let talk = talk.host(Rec::query()).terminal(reply);
        talk.host(Rec::erase_write().text("M").bytes([0xd0]).text("hle"))
    };
    for talk in [plain(), extended()] {
        let input = Input::new(capture_of(&session(talk, 273).segments(3, [1, 1])));
        assert_eq!(input.screens(""), ["Mühle"]);
        assert_eq!(input.screens("--encoding cp037"), ["M}hle"]);
        assert_eq!(input.rules(""), [""; 0]);
        let trace = Input::new(input.run("decode --json").exits(0).out);
        assert_eq!(trace.screens(""), ["Mühle"]);
    }
    Input::of(&session(plain(), 290))
        .run("screens")
        .exits(0)
        .says("code page 290 is not known");
}

#[test]
fn a_display_is_drawn_though_its_first_write_starts_a_printer() {
    let mut logon = sign_on();
    logon.0[1] = 0x7a;
    for talk in [Talk::tn3270("IBM-DYNAMIC"), Talk::new(1576)] {
        let input = Input::of(&talk.host(logon.clone()).terminal(signed_on()));
        assert_eq!(input.forms(""), ["User=alice|Password=null"]);
    }
}

#[test]
fn the_size_code_0_of_a_bind_is_80x24_on_any_model() {
    let talk = Talk::tn3270e("IBM-3278-5-E")
        .server()
        .typed_message(BIND, Rec::bind([0; 5]));
    let input = Input::of(&talk.host(Rec::erase_write_alternate().label(1, 1, "Here")));
    let frame = &input.rows("screens")[0];
    assert_eq!(
        (&frame["width"], &frame["lines"][1]),
        (&80.into(), &" Here".into())
    );
}

#[test]
fn records_under_the_name_of_a_5250_are_drawn_as_what_they_are() {
    let talk = Talk::tn3270("IBM-3477-FC")
        .host(sign_on())
        .terminal(signed_on());
    for size in [1400, 1] {
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        assert_eq!(input.rows("sessions")[0]["kind"], "tn3270");
        assert_eq!(input.forms(""), ["User=alice|Password=null"]);
        assert_kept(&input, "", PASSWORD);
    }
}

#[test]
fn headings_name_the_key_and_the_transcript_has_each_new_row() {
    let refused = Rec::write(FREE).label(1, 3, "Try again");
    let talk = plain().host(sign_on()).terminal(signed_on()).host(refused);
    let input = Input::of(&talk.terminal(Rec::input(PF3, 0, 0)).host(sign_on()));
    let ran = input.run("screens").exits(0).says("· keyboard unlocked");
    ran.says("· after ENTER")
        .says("· after PF3")
        .never_says("go-ahead")
        .never_says("response");
    let lines = input.transcript("");
    assert_eq!(lines[..2], [" User ===>", " Password:"]);
    assert!(lines[2].starts_with("[form: User: alice;"), "{lines:?}");
    assert_eq!(lines[3..], [" Try again", "[form: PF3]"]);
}

#[test]
fn frames_are_cut_when_the_keyboard_is_freed_and_before_anything_is_lost() {
    let locked = |x, text| Rec::write(STAY_LOCKED).at(x, 0).text(text);
    let talk = plain()
        .host(locked(0, "a"))
        .host(locked(1, "b"))
        .host(Rec::write(FREE))
        .host(Rec::write(FREE));
    let talk = talk.host(locked(2, "c")).terminal(Rec(vec![PA1]));
    let talk = talk
        .host(locked(3, "d"))
        .host(locked(4, "e"))
        .after_ms(2000);
    let talk = talk.host(Rec(vec![0xf5, STAY_LOCKED]).text("f"));
    let expected = [
        "go-ahead:ab",
        "output:abc",
        "response:abc",
        "pause:abcd",
        "erase:abcde",
        "end:f",
    ];
    assert_eq!(causes(&talk), expected);
}

#[test]
fn vtams_lines_follow_each_other_and_end_with_the_bind() {
    let talk = extended()
        .server()
        .typed_message(SSCP_LU, text_record("Menu\n==> "));
    let talk = talk.client().typed_message(SSCP_LU, text_record("what"));
    let talk = talk
        .server()
        .typed_message(SSCP_LU, text_record("\nUnknown\n"));
    let talk = talk
        .typed_message(BIND, Rec::bind([0; 5]))
        .host(Rec::write(FREE).text("In"));
    assert_eq!(
        Input::of(&talk).screens(""),
        ["Menu|==>", "Menu|==> what", "Menu|==> what|Unknown", "In"]
    );
}

#[test]
fn a_file_transfer_leaves_the_screen_alone() {
    let transfer = |parameters: &[u8]| Rec(vec![0xf3]).structured([&[0xd0], parameters].concat());
    let acknowledged = || Rec(vec![0x88]).structured([0xd0, 0x00, 0x09]);
    let by_fields = plain()
        .host(says("READY"))
        .host(transfer(b"\x00\x12\x01\x06\x03\x09FT:DATA"))
        .terminal(acknowledged());
    let by_fields = by_fields
        .host(transfer(
            b"\x47\x04\xc0\x80\x61\x00\x0b\xf5\xc3\x11\x1d\x4c\xc1",
        ))
        .terminal(acknowledged());

    // Without structured fields, the data goes through the screen.
    let frame = |bytes: &[u8]| Rec::erase_write().bytes(bytes).to(1919).field(0x7c);
    let by_screens = plain()
        .host(says("READY"))
        .host(frame(b"\xc3\x81\x81\x81"))
        .terminal(Rec::input(ENTER, 0, 0));
    let by_screens = by_screens
        .host(frame(b"\xc2\x1d\xc1\xc1\x82"))
        .terminal(Rec::input(ENTER, 0, 0).value(2, 0, "AbP,Y=data"));

    for talk in [by_fields, by_screens] {
        let input = Input::of(&talk.host(says("DONE")));
        let mut screens = input.screens("");
        screens.dedup();
        assert_eq!(screens, [" READY", " DONE"]);
        assert_eq!(input.forms(""), [""; 0]);
        assert_eq!(input.faults(""), [""; 0]);
        input.run("screens").exits(0).says("a file is transferred");
    }
}

#[test]
fn a_printer_has_no_screen() {
    let printer = Talk::tn3270e("IBM-3287-1").server();
    let scs = printer
        .clone()
        .typed_message(1, text_record("INVOICE\n"))
        .typed_message(8, Rec::default());
    let data_stream = printer.record(Rec(vec![0xf5, 0xc8]).text("INVOICE"));
    for talk in [scs, data_stream] {
        let input = Input::of(&talk);
        assert_eq!(input.screens(""), [""; 0]);
        assert_eq!(input.rules(""), ["not-drawn"]);
        input.run("decode").exits(0).says("INVOICE");
    }
}

#[test]
fn what_is_not_drawn_is_said_once() {
    let structured = |field: &[u8]| Rec(vec![0xf3]).structured(field);
    for (record, word) in [
        (Rec::write(FREE).bytes([0x0e, 0x45, 0x62, 0x0f]), "DBCS"),
        (Rec::write(FREE).extended(LABEL, &[[0x43, 0xf8]]), "DBCS"),
        (
            Rec::write(FREE).bytes([0x28, 0x43, 0x41]),
            "programmed symbols",
        ),
        (structured(&[0x0f, 0x10, 0, 0]), "graphics"),
        (structured(&[0x0c, 1]), "partitions"),
        (structured(&[0x40, 1, 0xf1, FREE, 0xc1]), "partitions"),
    ] {
        let input = Input::of(&plain().host(says("A")).host(record.clone()).host(record));
        assert_eq!(input.rules(""), ["not-drawn"]);
        input.run("screens").exits(0).says(word);
    }
    let mixed = Rec::erase_write()
        .text("a")
        .bytes([0x0e, 0x45, 0x62, 0x0f])
        .text("b");
    assert_eq!(
        Input::of(&plain().host(mixed)).screens(""),
        ["a \u{fffd}\u{fffd} b"]
    );
}
