//! What the terminal does about each subcommand, and which errors it reports.

use super::wire::{BLINK, DET, DO, DONT, NUMERIC, PROTECTED, REVERSE, WILL, WONT};
use super::*;
use crate::screen::StyleFlags;

/// The cursor is on the `c`.
fn filled(rfc: u16) -> Bench {
    let mut bench = Bench::agreed(rfc).with_form([0; 3]);
    bench.gets(|t| t.say("a").at(2, 1).say("bcd").at(2, 2).say("e").at(3, 1));
    bench
}

#[test]
fn each_subcommand_that_moves_edits_or_erases_has_its_effect() {
    let same = "A:a|B:bcd|C:e";
    #[rustfmt::skip]
    let cases: &[(_, &[u8], _, _, &[u16])] = &[
        ("MOVE-CURSOR", &[4, 2], same, (4, 2), &[731, 732, 1043]),
        ("HOME-CURSOR", &[], same, (0, 0), &[731, 732, 1043]),
        ("SKIP-TO-LINE", &[5], same, (3, 2), &[731, 732]),
        ("SKIP-TO-CHAR", &[9], same, (1, 2), &[731, 732]),
        ("UP", &[], same, (3, 0), &[731, 732]),
        ("DOWN", &[], same, (3, 2), &[731, 732]),
        ("LEFT", &[], same, (2, 1), &[731, 732]),
        ("RIGHT", &[], same, (4, 1), &[731, 732]),
        ("LINE-INSERT", &[], "A:a||B:bcd", (3, 1), &[731, 732]),
        ("LINE-DELETE", &[], "A:a|C:e", (3, 1), &[731, 732]),
        ("CHAR-DELETE", &[], "A:a|B:bd|C:e", (3, 1), &[731, 732]),
        ("REVERSE-TAB", &[], same, (2, 1), &[731, 732]),
        ("ERASE-SCREEN", &[], "", (0, 0), &[731, 732, 1043]),
        ("ERASE-UNPROTECTED", &[], "A:|B:|C:", (2, 0), &[731, 732, 1043]),
        ("ERASE-LINE", &[], "A:a||C:e", (0, 1), &[731, 732]),
        ("ERASE-FIELD", &[], "A:a|B:|C:e", (2, 1), &[731, 732]),
        ("ERASE-REST-OF-SCREEN", &[], "A:a|B:b", (3, 1), &[731, 732]),
        ("ERASE-REST-OF-LINE", &[], "A:a|B:b|C:e", (3, 1), &[731, 732]),
        ("ERASE-REST-OF-FIELD", &[], "A:a|B:b|C:e", (3, 1), &[731, 732]),
        ("REPEAT", &[2, b'='], "A:a|B:b==|C:e", (5, 1), &[731, 732, 1043]),
        ("ERROR", &[18, 3], same, (3, 1), &[731, 732, 1043]),
    ];
    for &(name, parameters, screen, cursor, rfcs) in cases {
        for &rfc in rfcs {
            let mut bench = filled(rfc);
            assert_eq!(bench.gets(|t| t.det(name, parameters)), NOTHING, "{name}");
            assert_eq!(
                (&*bench.screen(), bench.cursor()),
                (screen, cursor),
                "{name} in RFC {rfc}"
            );
        }
    }
    let mut bench = filled(731);
    bench.gets(|t| t.op("CHAR-INSERT").say("X"));
    assert_eq!(
        (&*bench.screen(), bench.cursor()),
        ("A:a|B:bXcd|C:e", (3, 1))
    );
}

#[test]
fn data_outside_the_count_can_be_typed_over() {
    for (rfc, beyond) in [(731, Ok(Vec::new())), (1043, Err(Refusal::Protected))] {
        let mut bench = Bench::agreed(rfc);
        bench.gets(|t| {
            t.op("ERASE-SCREEN")
                .format(2, [PROTECTED | 1, 0])
                .say("A:old")
                .at(1, 0)
                .ga()
        });
        assert_eq!(bench.press(Key::Character('x')), Err(Refusal::Protected));
        bench.types("\tne");
        assert_eq!(bench.screen(), "A:ned");
        // Under RFC 1043 the erased screen is protected.
        bench.edits(&[Key::Down]);
        assert_eq!(bench.press(Key::Character('x')), beyond);
    }
}

#[test]
fn before_rfc_1043_a_request_is_answered_at_once() {
    let cases = [
        (
            "TRANSMIT-SCREEN",
            [0, 0],
            "A:a     B:bcd   C:e     ",
            (0, 0),
        ),
        ("TRANSMIT-LINE", [0, 1], "B:bcd   ", (0, 2)),
        ("TRANSMIT-FIELD", [2, 1], "bcd ", (2, 2)),
        ("TRANSMIT-REST-OF-SCREEN", [3, 1], "cd   C:e", (3, 2)),
        ("TRANSMIT-REST-OF-LINE", [3, 1], "cd   ", (0, 2)),
        ("TRANSMIT-REST-OF-FIELD", [3, 1], "cd ", (6, 1)),
    ];
    for rfc in [731, 732] {
        for (name, address, text, cursor) in cases {
            let mut bench = filled(rfc);
            bench.answers(
                |t| t.op(name),
                |t| t.det("DATA-TRANSMIT", &address).say(text).ga(),
            );
            assert_eq!(bench.cursor(), cursor, "{name}");
        }
        let mut bench = filled(rfc);
        bench.answers(
            |t| t.op("READ-CURSOR"),
            |t| t.det("CURSOR-POSITION", &[3, 1]),
        );
        bench.answers(
            |t| t.op("TRANSMIT-UNPROTECTED"),
            |t| {
                t.det("DATA-TRANSMIT", &[2, 0])
                    .say("a")
                    .separator()
                    .say("bcd")
                    .separator()
                    .say("e")
                    .ga()
            },
        );
        assert_eq!(bench.cursor(), (2, 0));
    }
    let mut bench = filled(732);
    bench.types("X");
    bench.answers(
        |t| t.op("TRANSMIT-MODIFIED"),
        |t| t.det("DATA-TRANSMIT", &[2, 1]).say("bXd").ga(),
    );
    assert_eq!(bench.cursor(), (4, 1));
}

#[test]
fn under_rfc_1043_a_request_says_what_the_next_response_holds() {
    let completed = |request: &str, expected: fn(Talk) -> Talk| {
        let mut bench = filled(1043);
        bench.answers(
            |t| {
                t.at(6, 0)
                    .format(2, [PROTECTED | 1, MODIFIED])
                    .say("id")
                    .at(3, 1)
                    .op(request)
                    .ga()
            },
            |t| t,
        );
        bench.types("X");
        bench.sends(Key::Enter, |t| expected(t).ga());
    };
    fn modified(talk: Talk) -> Talk {
        talk.det("DATA-TRANSMIT", &[6, 0])
            .say("id")
            .det("DATA-TRANSMIT", &[2, 1])
            .say("bXd")
    }
    completed("TRANSMIT-SCREEN", |t| t.say("A:a   idB:bXd   C:e     "));
    completed("TRANSMIT-UNPROTECTED", |t| {
        t.say("a").separator().say("bXd").separator().say("e")
    });
    completed("TRANSMIT-MODIFIED", modified);
    completed("READ-CURSOR", |t| {
        modified(t).det("CURSOR-POSITION", &[4, 1])
    });
}

#[test]
fn a_field_shows_its_attributes_and_an_odd_combination_is_no_trouble() {
    let mut bench = Bench::agreed(1043);
    bench.answers(
        |t| {
            t.field(0, 1, 2, BLINK | REVERSE)
                .say("ab")
                .at(0, 0)
                .format(2, [BLINK, 0])
                .say("cd")
        },
        |t| t,
    );
    let picture = bench.client.view().picture;
    let style = picture.spans(1).next().unwrap().style;
    assert!(style.has(StyleFlags::BLINK) && style.has(StyleFlags::INVERSE));
    assert_eq!(bench.screen(), "|ab");

    let mut bench = Bench::bare(731);
    bench.answers(|t| t.field(0, 0, 2, NUMERIC), |t| t.det("ERROR", &[35, 1]));
    bench.types("x");
}

#[test]
fn protection_is_suppressed_on_request_and_the_form_is_kept() {
    let mut bench = Bench::agreed(731).with_form([0; 3]);
    bench.gets(|t| t.at(0, 0));
    assert_eq!(bench.press(Key::Character('x')), Err(Refusal::Protected));
    bench.answers(
        |t| t.det("SUPPRESS-PROTECTION", &[DO]),
        |t| t.det("SUPPRESS-PROTECTION", &[WILL]),
    );
    bench.answers(|t| t.det("SUPPRESS-PROTECTION", &[DO]), |t| t);
    bench.types("x");
    let sent = bench.press(Key::Enter).unwrap();
    assert!(sent.ends_with(&bench.bytes(|t| t.det("DATA-TRANSMIT", &[0, 0]).say("x:").ga())));
    bench.answers(
        |t| t.det("SUPPRESS-PROTECTION", &[DONT]),
        |t| t.det("SUPPRESS-PROTECTION", &[WONT]),
    );
    assert_eq!(bench.press(Key::Character('y')), Err(Refusal::Protected));
    assert_eq!(bench.screen(), "x:|B:|C:");
    Bench::bare(731).answers(
        |t| t.det("SUPPRESS-PROTECTION", &[DO]),
        |t| t.det("ERROR", &[37, 1]).det("SUPPRESS-PROTECTION", &[WONT]),
    );
}

#[test]
fn out_of_context_data_is_a_message_and_leaves_the_form() {
    let mut bench = filled(1043);
    let message = |t: Talk| {
        t.op("START-OUT-OF-CONTEXT-DATA")
            .say("one\r\ntwo\r\n")
            .op("END-OUT-OF-CONTEXT-DATA")
    };
    bench.answers(|t| message(message(t).ga()), |t| t);
    assert_eq!(bench.client.take_messages(), ["one\ntwo"; 2]);
    assert_eq!(
        (&*bench.screen(), bench.cursor()),
        ("A:a|B:bcd|C:e", (3, 1))
    );
}

#[test]
fn det_macro_is_agreed_and_its_bytes_stand_for_subcommands() {
    let mut bench = filled(731);
    bench.answers(
        |t| t.det("DET-MACRO", &[WILL]),
        |t| t.det("DET-MACRO", &[DO]),
    );
    bench.answers(
        |t| t.say([128 + 5, 1, 2, 255, 240, 128 + 17]),
        |t| t.det("CURSOR-POSITION", &[1, 2]),
    );
    bench.answers(
        |t| t.det("DET-MACRO", &[WONT]),
        |t| t.det("DET-MACRO", &[DONT]),
    );
}

/// RFC 731 and RFC 1043, appendix 2.
#[test]
fn each_fault_gets_its_error_in_the_numbering_of_the_dialect() {
    type Fault = fn(Talk) -> Talk;
    let cases: [(Fault, &str, u8, u8); 6] = [
        (|t| t.det("REPEAT", &[1, b'x']), "REPEAT", 1, 1),
        (|t| t.at(8, 0), "MOVE-CURSOR", 3, 3),
        (|t| t.format(0, [1, 0]), "FORMAT-DATA", 6, 7),
        (
            |t| t.say([255, 250, DET, 12, 255, 241]),
            "HOME-CURSOR",
            7,
            8,
        ),
        (|t| t.det("HOME-CURSOR", &[1]), "HOME-CURSOR", 8, 9),
        (|t| t.det("MOVE-CURSOR", &[1]), "MOVE-CURSOR", 9, 10),
    ];
    for (fault, name, code_731, code_1043) in cases {
        for (rfc, code) in [(731, code_731), (732, code_1043), (1043, code_1043)] {
            let mut bench = Bench::bare(rfc);
            let command = bench.talk.code(name);
            bench.answers(fault, |t| t.det("ERROR", &[command, code]));
            bench.answers(|t| t.sub(DET, &[99]), |t| t.det("ERROR", &[99, 2]));
        }
    }
    Bench::agreed(731).answers(|t| t.det("DET-MACRO", &[7]), |t| t.det("ERROR", &[254, 10]));
    let mut bench = filled(1043);
    bench.answers(
        |t| t.det("ENABLE-FUNCTION-KEYS", &[3]),
        |t| t.det("ERROR", &[44, 11]),
    );
    bench.answers(|t| t.field(2, 0, 4, NUMERIC), |t| t);
    bench.answers(|t| t.field(3, 0, 4, 0), |t| t.det("ERROR", &[36, 13]));
    bench.answers(
        |t| t.op("ERASE-SCREEN").label(1, 0, "x").at(0, 0).say("ab"),
        |t| t.det("ERROR", &[36, 13]),
    );
    bench.answers(|t| t.det("ERROR", &[1]), |t| t);
}

#[test]
fn after_an_error_the_terminal_does_what_was_most_likely_meant() {
    let mut bench = Bench::bare(731);
    bench.answers(
        |t| t.at(200, 200).op("READ-CURSOR"),
        |t| {
            t.det("ERROR", &[5, 3])
                .det("ERROR", &[17, 1])
                .det("CURSOR-POSITION", &[7, 2])
        },
    );
}
