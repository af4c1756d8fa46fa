//! Editing a form, completing it, function keys and selection.

use super::wire::{ALPHABETIC, NUMERIC, PROTECTED, RIGHT};
use super::*;
use Key::*;

fn ready(rfc: u16, bits: [u8; 3]) -> Bench {
    let mut bench = Bench::agreed(rfc).with_form(bits);
    bench.gets(|t| t.ga());
    bench
}

/// With protection and these further bits in the first byte of FORMAT-FACILITIES, and no addresses.
fn without_addresses(rfc: u16, facilities: u8) -> Bench {
    let mut bench = Bench::bare(rfc);
    bench.gets(|t| t.det("FORMAT-FACILITIES", &[facilities, 0x21]));
    bench.with_form([0; 3])
}

#[test]
fn each_field_takes_only_its_kind_of_character() {
    for rfc in [731, 732, 1043] {
        let mut bench = ready(rfc, [NUMERIC, ALPHABETIC, 0]);
        assert_eq!(bench.press(Character('x')), Err(Refusal::NotNumeric));
        bench.types("-.7");
        assert_eq!(bench.press(Character(' ')).is_ok(), rfc == 1043);
        bench.types("\ta");
        assert_eq!(bench.press(Character('1')), Err(Refusal::NotAlphabetic));
        bench.types("\t~");
        assert_eq!(bench.press(Character('é')), Err(Refusal::NotInCharacterSet));
        assert_eq!(bench.press(Character('\x07')).is_ok(), rfc == 1043);
        assert_eq!(bench.screen(), "A:-.7|B:a|C:~");
    }
}

#[test]
fn a_hidden_field_shows_nothing_and_does_not_spill() {
    for rfc in [731, 732, 1043] {
        let mut bench = Bench::agreed(rfc);
        bench.gets(|t| {
            t.hidden(0, 0, 2)
                .field(2, 0, 22, 0)
                .at(0, 0)
                .op("TRANSMIT-UNPROTECTED")
                .ga()
        });
        bench.types("pw");
        assert_eq!(bench.press(Character('x')), Err(Refusal::FieldFull));
        bench.types("\tb");
        assert_eq!(bench.screen(), "  b");
        let sent = bench.press(Enter).unwrap();
        assert!(sent.ends_with(&bench.bytes(|t| t.say("pw").separator().say("b").ga())));
        assert_eq!(bench.screen(), "  b");
    }
}

#[test]
fn a_right_justified_field_fills_from_the_right() {
    let mut bench = ready(1043, [RIGHT | NUMERIC, 0, 0]);
    bench.types("123");
    assert_eq!(bench.screen(), "A: 123|B:|C:");
    bench.edits(&[Backspace, Home, Character('9')]);
    assert_eq!(bench.screen(), "A:  92|B:|C:");
    bench.edits(&[End, Character('3'), Character('4')]);
    assert_eq!(bench.press(Character('5')), Err(Refusal::FieldFull));
    assert_eq!(bench.screen(), "A:9234|B:|C:");
}

#[test]
fn the_editing_keys_keep_to_their_field() {
    let mut bench = ready(1043, [0; 3]);
    bench.types("abc");
    let steps: [(&[Key], _, _); 10] = [
        (&[Left, Left, Character('X')], "A:aXc", (4, 0)),
        (&[Insert, Character('y')], "A:aXyc", (5, 0)),
        (&[Home, Delete], "A:Xyc", (2, 0)),
        (&[Backspace, End], "A:Xyc", (5, 0)),
        (&[Left, Backspace], "A:Xc", (3, 0)),
        (&[BackTab, BackTab], "A:Xc", (2, 2)),
        (&[Tab, Tab], "A:Xc", (2, 1)),
        (&[Home, Up, Right], "A:Xc", (3, 2)),
        (&[Down, Character('\x15')], "A:", (2, 0)),
        (&[Click(Position { x: 7, y: 1 }), Right], "A:", (0, 2)),
    ];
    for (keys, row, cursor) in steps {
        bench.edits(keys);
        assert_eq!(
            (bench.screen(), bench.cursor()),
            (format!("{row}|B:|C:"), cursor),
            "{keys:?}"
        );
    }
    assert_eq!(bench.press(Delete), Err(Refusal::Protected));
}

#[test]
fn a_paste_fills_fields_and_never_completes_the_form() {
    let mut bench = ready(1043, [0, NUMERIC, 0]);
    assert_eq!(
        bench.client.paste("toolong\t1x2\r\n\x03c\n"),
        Err(Refusal::FieldFull)
    );
    assert_eq!(
        (&*bench.screen(), bench.sent()),
        ("A:tool|B:12|C:c", Vec::new())
    );
}

/// RFC 1043, section 5, "Form response".
#[test]
fn without_a_request_the_facilities_say_what_is_sent() {
    let completed = |mut bench: Bench, expected: fn(Talk) -> Talk| {
        bench.gets(|t| t.at(2, 0).say("old").at(2, 2).ga());
        bench.types("new");
        bench.sends(Enter, |t| expected(t).ga());
        assert!(bench.screen().ends_with("new"), "the form stays");
    };
    completed(Bench::agreed(1043).with_form([0; 3]), |t| {
        t.det("DATA-TRANSMIT", &[2, 2]).say("new")
    });
    completed(without_addresses(1043, 0x40), |t| {
        t.separator().separator().say("new")
    });
    completed(without_addresses(1043, 0), |t| {
        t.say("old").separator().separator().say("new")
    });
    completed(Bench::bare(1043), |t| t.say("  old             new   "));
    completed(without_addresses(731, 0), |t| {
        t.say("old").separator().separator().say("new")
    });
    completed(Bench::agreed(731).with_form([0; 3]), |t| {
        t.det("DATA-TRANSMIT", &[2, 0])
            .say("old")
            .separator()
            .separator()
            .say("new")
    });
    // Nothing could tell the fields apart, so the application has to ask for the screen.
    completed(Bench::bare(731).with_form([0; 3]), |t| t);
}

#[test]
fn a_field_stays_modified_until_the_application_writes_or_defines_it() {
    let mut bench = ready(1043, [0; 3]);
    let value = |t: Talk, y, text| t.det("DATA-TRANSMIT", &[2, y]).say(text);
    bench.types("a\tb");
    bench.edits(&[Backspace]);
    bench.sends(Enter, |t| value(value(t, 0, "a"), 1, " ").ga());
    bench.gets(|t| t.field(2, 1, 4, 0).ga());
    bench.sends(Enter, |t| value(t, 0, "a").ga());
    bench.gets(|t| t.op("ERASE-UNPROTECTED").ga());
    bench.sends(Enter, |t| t.ga());
}

#[test]
fn a_function_key_comes_as_it_was_enabled() {
    let pressed = |key| {
        // Key 0 is locked, key 1 comes alone, and keys 2 and 63 come with the form.
        let map = [&[0b00_01_10_00][..], &[0; 14], &[0b10]].concat();
        let mut bench = Bench::agreed(1043).with_form([0; 3]);
        bench.gets(|t| t.det("ENABLE-FUNCTION-KEYS", &map).op("READ-CURSOR").ga());
        bench.types("a");
        assert_eq!(bench.client.view().form.unwrap().keys, [1, 2, 63]);
        let sent = bench.press(Function(key))?;
        assert_eq!(bench.press(Function(1)), Err(Refusal::Locked));
        Ok(sent)
    };
    let talk = || Talk::new(1043).server();
    let form = || {
        talk()
            .det("DATA-TRANSMIT", &[2, 0])
            .say("a")
            .det("CURSOR-POSITION", &[3, 0])
    };
    let with = |t: Talk, key| Ok(t.det("FUNCTION-KEY", &[key]).ga().stream(Server));
    assert_eq!(pressed(0), Err(Refusal::KeyNotEnabled(0)));
    assert_eq!(pressed(64), Err(Refusal::KeyNotEnabled(64)));
    assert_eq!(pressed(1), with(talk(), 1));
    assert_eq!(pressed(2), with(form(), 2));
    assert_eq!(pressed(63), with(form(), 63));
}

#[test]
fn before_rfc_1043_a_function_key_comes_alone() {
    let mut bench = Bench::bare(731);
    bench.types("a");
    bench.sends(Function(255), |t| t.det("FUNCTION-KEY", &[255]));
    bench.sends(Function(1), |t| t.det("FUNCTION-KEY", &[1]));
    assert_eq!(
        Bench::bare(732).press(Function(1)),
        Err(Refusal::KeyNotEnabled(1))
    );
    Bench::agreed(732).sends(Function(1), |t| t.det("FUNCTION-KEY", &[1]));
}

#[test]
fn only_a_selectable_field_is_selected_and_the_turn_stays() {
    let mut bench = Bench::agreed(1043).with_form([0; 3]);
    bench.gets(|t| {
        t.at(0, 1)
            .format(2, [PROTECTED | 1, SELECTABLE])
            .at(2, 0)
            .ga()
    });
    assert_eq!(bench.press(Select), Err(Refusal::NotSelectable));
    bench.sends(Click(Position { x: 1, y: 1 }), |t| {
        t.det("SELECTED-FIELD", &[1, 1])
    });
    bench.types("a");
    bench.edits(&[Down, Left, Left, Left]);
    for key in [Select, Character(' ')] {
        bench.sends(key, |t| t.det("SELECTED-FIELD", &[0, 1]));
    }
    bench.sends(Enter, |t| t.det("DATA-TRANSMIT", &[2, 0]).say("a").ga());
}

#[test]
fn a_paste_stops_at_the_last_field() {
    let mut bench = ready(1043, [0; 3]);
    assert_eq!(bench.client.paste("a\nb\nc\nd"), Err(Refusal::NoMoreFields));
    assert_eq!(bench.screen(), "A:a|B:b|C:c");
}

#[test]
fn completing_the_form_leaves_the_cursor_where_it_is() {
    for rfc in [732, 1043] {
        let mut bench = ready(rfc, [0; 3]);
        bench.types("a\tb\t\t");
        bench.press(Enter).unwrap();
        bench.gets(|t| t.ga());
        assert_eq!(bench.cursor(), (2, 0));
    }
}

#[test]
fn input_that_rfc_732_would_hide_is_stars_until_rfc_1043_is_certain() {
    let mut bench = Bench::new(1043, options(None, None));
    bench.hears(&Talk::agreed(1043).format(4, [7, 0]).ga().stream(Server));
    bench.types("pw");
    assert_eq!(bench.screen(), "**");
    bench.gets(|t| {
        t.op("START-OUT-OF-CONTEXT-DATA")
            .op("END-OUT-OF-CONTEXT-DATA")
    });
    assert_eq!(bench.screen(), "pw");
}
