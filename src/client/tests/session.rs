//! Starting and ending DET, the other options, the size, facilities, macros, turns and the Synch.

use super::wire::{BM, DET, DO, DONT, ECHO, NAOL, NAOP, NAWS, PROTECTED, WILL, WONT};
use super::*;
use crate::wire::telnet::Command;

const BINARY: u8 = 0;
const SUPPRESS_GO_AHEAD: u8 = 3;
const RCTE: u8 = 7;

fn fresh(rfc: u16) -> Bench {
    Bench::new(rfc, options(None, None))
}

#[test]
fn det_begins_and_ends_as_the_server_asks() {
    let mut bench = fresh(1043);
    bench.gets(|t| t.say("login"));
    bench.answers(
        |t| t.option(DO, DET).option(WILL, DET),
        |t| t.option(WILL, DET).option(DO, DET),
    );
    assert_eq!(bench.press(Key::Character('a')), Err(Refusal::Locked));
    bench.answers(
        |t| t.option(DONT, DET),
        |t| t.option(WONT, DET).option(DONT, DET),
    );
    bench.answers(|t| t.option(WONT, DET), |t| t);
    assert_eq!(
        (bench.client.view().form, &*bench.screen()),
        (None, "login")
    );

    let mut bench = fresh(731);
    bench.answers(|t| t.option(DO, DET), |t| t.option(WILL, DET));
    bench.answers(|t| t.option(DO, DET), |t| t);
    bench.answers(
        |t| t.option(DONT, DET).option(DO, DET),
        |t| t.option(WONT, DET).option(WILL, DET),
    );
    bench.types("a");

    let mut bench = Bench::new(1043, options(Some(1043), None));
    bench.answers(
        |t| t.option(DO, DET),
        |t| t.option(WILL, DET).option(DO, DET),
    );
}

#[test]
fn conflicting_options_are_ended_for_a_form_and_asked_for_again_after_it() {
    for rfc in [731, 1043] {
        let mut bench = fresh(rfc);
        bench.answers(|t| t.option(WILL, ECHO), |t| t.option(DO, ECHO));
        let started = bench.hears(&Talk::bare(rfc).stream(Server));
        assert!(started.ends_with(&[255, DONT, ECHO]));
        bench.answers(|t| t.option(WONT, ECHO), |t| t);
        for option in [ECHO, SUPPRESS_GO_AHEAD, BINARY, RCTE] {
            bench.answers(|t| t.option(WILL, option), |t| t.option(DONT, option));
            bench.answers(|t| t.option(DO, option), |t| t.option(WONT, option));
        }
        // Erasing is local, and never Telnet's EC or EL.
        bench.gets(|t| t.ga());
        bench.edits(&[Key::Character('a'), Key::Backspace, Key::Character('\x15')]);
        assert!(
            bench
                .gets(|t| t.option(DONT, DET).option(WONT, DET))
                .ends_with(&[255, DO, ECHO])
        );
    }
}

#[test]
fn in_full_duplex_each_key_is_sent_and_the_echo_draws_it() {
    let mut bench = Bench::new(
        731,
        ClientOptions {
            duplex: Duplex::Full,
            ..options(Some(731), None)
        },
    );
    bench.gets(|t| t.option(DO, DET));
    bench.answers(|t| t.option(WILL, ECHO), |t| t.option(DO, ECHO));
    bench.sends(Key::Character('a'), |t| t.say("a"));
    assert_eq!(bench.screen(), "");
    bench.gets(|t| t.say("A"));
    bench.sends(Key::Enter, |t| t.say("\r\n"));
    assert_eq!(bench.screen(), "A");
}

#[test]
fn the_size_is_80x24_unless_naol_and_naop_agree_on_another() {
    for (rfc, page_error) in [(731, 5), (1043, 6)] {
        let mut bench = Bench::new(rfc, options(Some(rfc), None));
        bench.answers(
            |t| t.option(DO, NAWS),
            |t| t.option(WILL, NAWS).sub(NAWS, &[0, 100, 0, 30]),
        );
        let started = bench.hears(&Talk::bare(rfc).stream(Server));
        assert!(started.ends_with(&bench.bytes(|t| t.sub(NAWS, &[0, 80, 0, 24]))));
        assert_eq!(bench.client.view().picture.size, Size::default());
        bench.answers(
            |t| t.option(DO, NAOL),
            |t| t.option(WILL, NAOL).sub(NAOL, &[0, 80]),
        );
        bench.answers(
            |t| t.option(DO, NAOP),
            |t| t.option(WILL, NAOP).sub(NAOP, &[0, 24]),
        );
        bench.answers(
            |t| t.sub(NAOL, &[1, 0]).sub(NAOP, &[1, 48]),
            |t| t.sub(NAOP, &[0, 48]),
        );
        bench.answers(
            |t| t.sub(NAOP, &[1, 49]),
            |t| t.det("ERROR", &[0, page_error]).sub(NAOP, &[0, 48]),
        );
        bench.answers(|t| t.sub(NAOP, &[1, 49]), |t| t);
        bench.answers(
            |t| t.sub(NAOL, &[1, 132]),
            |t| t.det("ERROR", &[0, page_error - 1]).sub(NAOL, &[0, 80]),
        );
        assert_eq!(bench.client.view().picture.size.width, 80);
    }
}

#[test]
fn a_chosen_size_is_offered() {
    let mut bench = Bench::new(731, options(None, Some(SMALL)));
    bench.answers(
        |t| t.option(DO, DET),
        |t| t.option(WILL, DET).option(WILL, NAOL).option(WILL, NAOP),
    );
    bench.answers(
        |t| t.option(DO, NAOL).option(DO, NAOP),
        |t| t.sub(NAOL, &[0, 8]).sub(NAOP, &[0, 3]),
    );
}

#[test]
fn facilities_are_answered_at_once_with_all_that_the_dialect_has() {
    let maps: [(u16, [&[u8]; 4]); 3] = [
        (731, [&[0x7e], &[0x1f], &[0x3f], &[0x1e, 0x7f]]),
        (732, [&[0x7e], &[0x1f], &[0x3f], &[0xfe, 0x7f]]),
        (1043, [&[0x10], &[0], &[0x20], &[0xfe, 0x3f]]),
    ];
    for (rfc, maps) in maps {
        let mut bench = Bench::bare(rfc);
        for (class, map) in ["EDIT", "ERASE", "TRANSMIT", "FORMAT"]
            .into_iter()
            .zip(maps)
        {
            let name = &format!("{class}-FACILITIES");
            bench.answers(|t| t.det(name, &[0; 2][..map.len()]), |t| t.det(name, map));
        }
    }
}

#[test]
fn without_a_chosen_dialect_an_rfc_731_application_gets_no_bits_of_rfc_732() {
    let mut bench = fresh(731);
    bench.gets(|t| t.option(DO, DET));
    bench.answers(
        |t| t.det("FORMAT-FACILITIES", &[0x10, 0x23]),
        |t| t.det("FORMAT-FACILITIES", &[0x1e, 0x7f]),
    );
    bench.answers(
        |t| t.op("ERASE-SCREEN").at(99, 0),
        |t| t.det("ERROR", &[5, 3]),
    );
}

#[test]
fn a_later_exchange_adds_facilities_and_under_rfc_1043_replaces_them() {
    for (rfc, is_kept) in [(731, true), (1043, false)] {
        let mut bench = Bench::bare(rfc);
        bench.gets(|t| {
            t.det("FORMAT-FACILITIES", &[0x10, 1])
                .det("FORMAT-FACILITIES", &[0x08, 1])
        });
        assert_eq!(
            bench.gets(|t| t.det("REPEAT", &[2, b'='])).is_empty(),
            is_kept
        );
    }
}

#[test]
fn the_offer_can_be_narrowed() {
    let offered = |list: &str| {
        let offer = list.parse().unwrap();
        let mut bench = Bench::new(
            1043,
            ClientOptions {
                offer,
                ..options(Some(1043), None)
            },
        );
        bench.hears(&Talk::bare(1043).stream(Server));
        bench.gets(|t| t.det("FORMAT-FACILITIES", &[0xfe, 0x3f]))[4..6].to_vec()
    };
    assert_eq!(offered("none"), [0, 1]);
    assert_eq!(offered("Protection, repeat,intensity"), [0x10, 0x27]);
    assert!(
        "colour"
            .parse::<FacilityOffer>()
            .unwrap_err()
            .contains("reverse-video")
    );
}

#[test]
fn the_minimal_set_needs_no_facility() {
    for rfc in [731, 732, 1043] {
        let mut bench = Bench::bare(rfc);
        let minimal = |t: Talk| {
            t.op("ERASE-SCREEN")
                .at(1, 1)
                .format(1, [1, 0])
                .say("a")
                .op("HOME-CURSOR")
        };
        bench.answers(|t| minimal(t).det("ERROR", &[18, 3]), |t| t);
        let mut sent = bench.gets(|t| t.op("TRANSMIT-SCREEN").ga());
        if rfc == 1043 {
            sent = bench.press(Key::Enter).unwrap();
        }
        assert_eq!(
            sent,
            bench.bytes(|t| t.say(format!("{:24}", "         a")).ga())
        );
    }
}

#[test]
fn under_rfc_1043_the_keyboard_is_locked_until_the_go_ahead() {
    let mut bench = Bench::agreed(1043).with_form([0; 3]);
    bench.gets(|t| t.det("ENABLE-FUNCTION-KEYS", &[0x40]));
    for key in [
        Key::Character('a'),
        Key::Enter,
        Key::Function(0),
        Key::Select,
        Key::Tab,
    ] {
        assert_eq!(bench.press(key), Err(Refusal::Locked));
    }
    for (command, code) in [
        (Command::IP, 244),
        (Command::AO, 245),
        (Command::BRK, 243),
        (Command::AYT, 246),
    ] {
        bench.client.command(command);
        assert_eq!(bench.sent(), [255, code]);
    }
    bench.gets(|t| t.ga());
    bench.types("a");
    // An update is shown, and does not take the cursor from the user.
    bench.answers(|t| t.at(6, 2).format(2, [PROTECTED | 1, 0]), |t| t);
    bench.types("b");
    bench.gets(|t| t.say("ok"));
    bench.types("c");
    assert_eq!(bench.screen(), "A:abc|B:|C:    ok");
    bench.press(Key::Enter).unwrap();
    assert_eq!(bench.press(Key::Enter), Err(Refusal::Locked));
}

#[test]
fn a_synch_drops_a_subcommand_together_with_its_data() {
    const DATA_MARK: [u8; 2] = [255, 242];
    for (flushed, rest) in [("FORMAT-DATA", "cd"), ("CHAR-INSERT", "c")] {
        let mut bench = Bench::agreed(731);
        let before = bench.bytes(|t| match flushed {
            "FORMAT-DATA" => t
                .say("lost")
                .at(1, 1)
                .format(4, [PROTECTED | 1, 0])
                .say("ab"),
            _ => t.say("lost").at(1, 1).op(flushed),
        });
        bench
            .client
            .receive(&before, Urgency::BeforeMark, Time::default());
        bench.gets(|t| t.say(DATA_MARK).say(rest).say("kept"));
        assert_eq!(bench.screen(), "| kept");
        assert_eq!(bench.client.view().picture.fields, []);
    }
}

#[test]
fn byte_macros_are_accepted_unless_they_are_faulty() {
    let mut bench = Bench::agreed(1043);
    bench.answers(|t| t.option(WILL, BM), |t| t.option(DO, BM));
    bench.answers(
        |t| t.sub(BM, &[1, 200, 2, b'h', b'i']),
        |t| t.sub(BM, &[2, 200]),
    );
    bench.answers(|t| t.sub(BM, &[1, 255, 0]), |t| t.sub(BM, &[3, 255, 1]));
    bench.answers(
        |t| t.sub(BM, &[1, 200, 9, b'x']),
        |t| t.sub(BM, &[3, 200, 3]),
    );
    bench.gets(|t| t.say([200]));
    assert_eq!(bench.screen(), "hi");
}
