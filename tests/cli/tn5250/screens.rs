//! What each command and order draws.

use serde_json::json;

use super::*;

#[test]
fn attributes_take_a_cell_and_hide_the_text_behind_them() {
    let text = |attribute| {
        Record::clear()
            .text("a")
            .bytes([attribute])
            .text("b")
            .bytes([GREEN])
            .text("c")
    };
    assert_eq!(drawn([text(RED)]), "a b c");
    for attribute in [0x27, 0x2f, 0x37, 0x3f] {
        assert_eq!(drawn([text(attribute)]), "a   c");
    }
    let unhidden = Record::patch().at(1, 0).bytes([GREEN]);
    assert_eq!(drawn([text(HIDDEN), unhidden]), "a b c");
}

#[test]
fn ra_and_ea_include_their_last_cell_and_wea_takes_none() {
    let stars = Record::clear().at(78, 0).bytes([2, 2, 5, 0x5c]).text("x");
    assert_eq!(drawn([stars.clone()]), format!("{:>80}|*****x", "**"));
    let erased = Record::patch()
        .at(79, 0)
        .bytes([3, 2, 2, 2, 0xff])
        .text("y");
    assert_eq!(drawn([stars, erased]), format!("{:>79}|  y**x", "*"));
    let colored = Record::clear()
        .text("a")
        .bytes([0x12, 3, 0x88])
        .text("b")
        .bytes([0x10, 0, 1])
        .text("c");
    assert_eq!(drawn([colored.clone()]), "abc");
    let input = Input::of(&Talk::tn5250().asks(colored));
    let ran = input.run("screens --color always").exits(0);
    assert!(ran.out.contains("91mbc"), "{:?}", ran.out);
}

#[test]
fn fields_have_their_lengths_and_their_looks() {
    let form = Record::clear()
        .field(0, 0, 3, &[INPUT], 0x29)
        .field(70, 1, 153, &[MODIFIED], 0x3e)
        .field(5, 5, 4, &[BYPASS], 0x2a)
        .field(5, 6, 4, &[SIGNED], HIDDEN)
        .field(5, 7, 4, &[], WHITE);
    let frame = Input::of(&Talk::tn5250().asks(form))
        .rows("screens")
        .remove(0);
    let keys = [
        "x",
        "y",
        "length",
        "protection",
        "color",
        "hidden",
        "reverse_video",
        "blinking",
        "modified",
    ];
    let fields = frame["fields"].as_array().unwrap().iter();
    let fields: Vec<_> = fields
        .map(|field| keys.map(|key| field[key].clone()))
        .collect();
    assert_eq!(
        json!(fields),
        json!([
            [0, 0, 3, "none", "red", false, true, false, false],
            [70, 1, 153, "none", "blue", false, false, false, true],
            [5, 5, 4, "protected", "red", false, false, true, false],
            [5, 6, 4, "numeric", null, true, false, false, false],
        ])
    );
}

#[test]
fn the_cursor_goes_to_ic_or_mc_and_else_to_the_first_input() {
    let form = || {
        Record::clear()
            .field(5, 1, 4, &[BYPASS], GREEN)
            .entry(5, 2, 4)
    };
    for (record, [x, y]) in [
        (form(), [5, 2]),
        (form().cursor(7, 9), [7, 9]),
        (form().cursor(7, 9).bytes([0x14, 4, 3]), [2, 3]),
        (form().cursor(7, 9).write(0), [7, 9]),
    ] {
        let frames = Input::of(&Talk::tn5250().asks(record)).rows("screens");
        assert_eq!(frames[0]["cursor"], json!({"x": x, "y": y}));
    }
}

#[test]
fn a_wide_screen_lasts_from_clear_unit_alternate_to_clear_unit() {
    let talk = Talk::tn5250()
        .asks(says("One"))
        .asks(Record::clear_wide().label(120, 26, "Two"));
    let frames = Input::of(&talk.asks(says("Three"))).rows("screens");
    let sizes: Vec<_> = frames
        .iter()
        .map(|frame| [&frame["width"], &frame["height"]])
        .collect();
    assert_eq!(json!(sizes), json!([[80, 24], [132, 27], [80, 24]]));
    assert_eq!(frames[1]["lines"][26], format!("{:>123}", "Two"));
}

#[test]
fn the_first_control_character_empties_the_fields_that_it_names() {
    let form = Record::clear()
        .field(1, 0, 1, &[INPUT], GREEN)
        .text("a")
        .field(3, 0, 1, &[MODIFIED], GREEN)
        .text("b")
        .field(5, 0, 1, &[BYPASS | MODIFIED], GREEN)
        .text("c");
    for (control, row) in [
        (0x60, " a b c"),
        (0x80, " a   c"),
        (0xa0, "     c"),
        (0xc0, " a   c"),
        (0xe0, "     c"),
    ] {
        assert_eq!(
            drawn([form.clone(), Record::commands().write(control)]),
            row,
            "{control:#x}"
        );
    }
}

#[test]
fn roll_moves_the_rows_of_its_area() {
    let rows = (0..).zip(["a", "b", "c", "d", "e"]);
    let rows = rows.fold(Record::clear(), |record, (y, text)| {
        record.value(0, y, text)
    });
    let roll = |amount| Record::commands().bytes([4, 0x23, amount, 2, 4]);
    assert_eq!(drawn([rows.clone(), roll(0x01)]), "a|c|d|d|e");
    assert_eq!(drawn([rows, roll(0x82)]), "a|b|c|b|e");
}

#[test]
fn an_error_covers_its_row_until_the_next_input() {
    for (error_row, y) in [(3, 2), (25, 23), (0, 23)] {
        let form = Record::clear()
            .header(error_row, 0)
            .label(1, y, "Keys and more keys");
        let error = Record::commands().bytes([4, 0x21, WHITE]).text("Wrong");
        let talk = Talk::tn5250().asks(form).answers(enter()).asks(error);
        let talk = talk
            .asks(Record::patch().label(1, 0, "Clock"))
            .answers(enter());
        let frames = Input::of(&talk).rows("screens");
        let rows: Vec<_> = frames
            .iter()
            .map(|frame| text(&frame["lines"][usize::from(y)]))
            .collect();
        let keys = " Keys and more keys";
        assert_eq!(rows, [keys, keys, " Wrong", " Wrong", keys]);
    }
}

#[test]
fn a_window_has_a_border_and_covers_what_is_beneath() {
    let beneath = (0..4).fold(Record::clear(), |record, y| {
        record.value(0, y, "0123456789abcdef")
    });
    let window = Record::patch()
        .window([2, 0], [6, 1], "Hi")
        .label(5, 1, "in");
    assert_eq!(
        drawn([beneath, window]),
        "0 ....Hi.... def|0 :  in    : def|0 :........: def|0123456789abcdef"
    );
}

#[test]
fn saves_nest_and_are_told_apart_by_their_images() {
    let restore = |talk: Talk, image| talk.asks(Record::restore(image));
    let nested = |first, second| {
        let talk = Talk::tn5250().asks(says("One")).saves(first);
        talk.asks(says("Two")).saves(second).asks(says("Three"))
    };
    let in_turn = restore(
        restore(nested(b"\x11\xff\x04", b"\x12\xff\x04"), b"\x12\xff\x04"),
        b"\x11\xff\x04",
    );
    let input = Input::of(&in_turn);
    let masked = Input::new(input.run("decode --json").exits(0).out);
    for input in [input, masked] {
        assert_eq!(
            input.screens(""),
            [" One", " Two", " Three", " Two", " One"]
        );
        assert_eq!(input.rules(""), [""; 0]);
    }
    let skipping = restore(nested(b"\x11", b"\x12"), b"\x11");
    assert_eq!(Input::of(&skipping).screens("--last"), [" One"]);
}

#[test]
fn an_image_may_lack_its_command_or_be_missing_from_the_capture() {
    let image = says("What this terminal keeps").data;
    let saved = Talk::tn5250().asks(says("One")).writes(Record::save());
    let bare = saved
        .clone()
        .answers(Record::commands().bytes(&image))
        .asks(says("Two"));
    assert_eq!(
        Input::of(&bare.asks(Record::commands().bytes(&image))).screens("--last"),
        [" One"]
    );
    let unanswered = saved.asks(says("Two")).writes(Record::restore(&image));
    assert_eq!(Input::of(&unanswered).screens("--last"), [" One"]);
}

#[test]
fn a_late_start_is_drawn_from_the_next_clear() {
    let talk = Talk::default()
        .asks(Record::patch().label(1, 3, "Unseen"))
        .answers(signed_on());
    let input = joined_late(&talk.asks(says("Welcome")));
    assert_eq!(input.screens(""), [" Welcome"]);
    assert_eq!(input.forms(""), ["=null|=null"]);
    assert_eq!(input.rules(""), ["not-drawn"]);
}

#[test]
fn double_bytes_and_printers_get_a_note() {
    let kanji = Record::clear()
        .text("a")
        .bytes([0x0e, 0x45, 0x62, 0x0f])
        .text("b");
    let input = Input::of(&Talk::tn5250().asks(kanji));
    assert_eq!(input.screens(""), ["a \u{fffd}\u{fffd} b"]);
    assert_eq!(input.rules(""), ["not-drawn"]);

    // RFC 4777, section 11.
    let print = unhex("001412a001010a180001000000000000c8c9c7c8ffef");
    let input = Input::of(&Talk::tn3270("IBM-3812-1").server().say(print));
    assert_eq!(input.rules(""), ["not-drawn"]);
    input
        .run("screens")
        .exits(0)
        .says("printer")
        .never_says("┌");
    input.run("decode").exits(0).says("HIGH");
}

#[test]
fn the_code_page_in_new_environ_is_followed_unless_another_is_named() {
    let street = Record::clear()
        .text("M")
        .bytes([0xd0])
        .text("hle")
        .bytes([0x9f]);
    let session = |variables| Input::of(&Talk::tn5250_with(variables).asks(street.clone()));
    let german = session(&[("CODEPAGE", "273")]);
    assert_eq!(german.screens(""), ["Mühle¤"]);
    assert_eq!(german.screens("--encoding cp037"), ["M}hle¤"]);
    assert_eq!(
        session(&[("CODEPAGE", "273"), ("CHARSET", "695")]).screens(""),
        ["Mühle€"]
    );
}
