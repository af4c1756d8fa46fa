//! The limits on a session's events and screens.

use super::{NOP, assert_one_limit, assert_one_warning};
use crate::harness::*;
use crate::wild_telnet::{compressing, deflated};
use crate::wire::tn3270::Rec;
use crate::wire::*;

#[test]
fn a_subnegotiation_that_never_ends() {
    let talk = Talk::echoing()
        .server()
        .say([255, 250, TTYPE])
        .say(vec![0; 70_000])
        .say("after");
    let input = Input::of(&talk);
    assert_one_limit(&input, "limit on length");
    assert_eq!(input.screens(""), ["after"]);
    input.assert_streams("", &talk);
}

#[test]
fn a_screen_that_is_too_large() {
    let input = Input::of(
        &Talk::echoing()
            .client()
            .sub(NAWS, &[255; 4])
            .server()
            .say("hello"),
    );
    assert_one_limit(&input, "drawn as 1000x100");
    assert_eq!(input.screens(""), ["hello"]);
}

#[test]
fn a_huge_screen_that_becomes_very_narrow_is_cropped_and_not_reflowed() {
    let talk = Talk::echoing()
        .client()
        .sub(NAWS, &[3, 232, 0, 100])
        .server()
        .say("first line\r\nsecond line");
    assert_eq!(
        Input::of(&talk.client().sub(NAWS, &[0, 3, 0, 9])).screens("--last"),
        ["fir|sec"]
    );
}

#[test]
fn mccp_that_expands_without_end() {
    assert_one_limit(
        &Input::of(
            &compressing()
                .sub(86, &[])
                .say(deflated(&vec![b'x'; 80 << 20])),
        ),
        "MCCP expands",
    );
}

#[test]
fn screens_that_are_packed_away_come_back_whole() {
    let talk = Talk::echoing()
        .client()
        .sub(NAWS, &[1, 0, 1, 0])
        .server()
        .say("\x1b[3;3H\x1b(0lq\x1b[")
        .server()
        .say("Cqk");
    let packets = talk.plain_segments().into_iter().flat_map(|segment| {
        (1..=40).map(move |n| segment.packet(ends(&format!("10.0.0.{n}:4000"), "10.1.1.1:23")))
    });
    assert_eq!(
        Input::new(pcap_paced(101, packets.map(|packet| (1, packet)))).screens(""),
        ["||  ┌─ ─┐"; 40]
    );
}

#[test]
fn cropping_is_said_once_and_only_if_text_is_lost() {
    let narrowed = |text: &str| {
        let talk = Talk::echoing().server().say(text).client();
        Input::of(&talk.sub(NAWS, &[0, 10, 0, 24]).sub(NAWS, &[0, 8, 0, 24]))
    };
    assert_one_warning(
        &narrowed("more than ten columns"),
        "screens",
        "its text is cropped",
    )
    .says("ten columns");
    narrowed("short")
        .run("screens")
        .exits(0)
        .never_says("cropped");
}

#[test]
fn a_size_in_the_output_that_is_too_large() {
    let input = Input::of(&Talk::echoing().server().say("\x1b[8;500;500thello"));
    assert_one_warning(&input, "screens --json", "500x500 is past the limit").says("hello");
}

#[test]
fn a_3270_screen_that_is_too_large() {
    let talk = Talk::tn3270("IBM-3278-2")
        .host(Rec::query())
        .terminal(Rec::query_reply(200, 100));
    let input = Input::of(&talk.host(Rec::erase_write_alternate().label(1, 0, "hello")));
    input
        .run("screens")
        .exits(0)
        .says("3270 screen of 200x100 is past the limit")
        .says("hello");
}

#[test]
fn macros_that_expand_without_end() {
    const BYTE_MACRO: u8 = 19;
    const DEFINE: u8 = 1;
    const ACCEPT: u8 = 2;
    let definition = [&[DEFINE, 200, 250][..], &[b'x'; 250]].concat();
    let talk = Talk::new(732)
        .server()
        .option(WILL, BYTE_MACRO)
        .client()
        .option(DO, BYTE_MACRO);
    let talk = talk
        .server()
        .sub(BYTE_MACRO, &definition)
        .client()
        .sub(BYTE_MACRO, &[ACCEPT, 200]);
    assert_one_limit(
        &Input::of(&talk.server().say(vec![200; 460_000])),
        "macros expand",
    );
}

#[test]
fn a_response_with_too_much_text() {
    let talk = Talk::agreed(1043).field(0, 0, 10, 0).ga();
    let input = Input::of(&talk.client().say(vec![b'x'; 1_200_000]).ga());
    let ran = assert_one_warning(&input, "forms --csv", "the response is past the limit");
    assert!((1 << 20..1_100_000).contains(&ran.out.len()));
}

#[test]
fn a_frame_with_too_many_messages() {
    for (count, length) in [(1, 1_200_000), (1200, 1000)] {
        let mut talk = Talk::agreed(1043);
        for _ in 0..count {
            talk = talk
                .op("START-OUT-OF-CONTEXT-DATA")
                .say(vec![b'x'; length])
                .op("END-OUT-OF-CONTEXT-DATA");
        }
        let input = Input::of(&talk.label(0, 0, "after").ga());
        let ran = assert_one_warning(&input, "screens", "messages of a frame are past the limit");
        assert!(ran.says("after").out.len() < 1_100_000);
    }
}

#[test]
fn too_many_lines_ahead_of_their_echo() {
    for (count, is_past) in [(10_000, false), (21_000, true)] {
        let lines = Vec::from_iter((0..count).map(|number| format!("vlan {number}\r\n")));
        let talk = Talk::echoing()
            .server()
            .say("r1#")
            .client()
            .say(lines.concat());
        let input = Input::of(&talk.server().say(lines.join("r1#")));
        let typed = input.run("typed").exits(0);
        assert!(is_past || typed.out.matches("vlan").count() == count);
        assert_eq!(typed.err.contains("past the limit"), is_past);
    }
}

#[test]
fn a_large_screen_that_is_written_over_again_and_again() {
    let talk = Talk::echoing()
        .client()
        .sub(NAWS, &[0, 250, 0, 200])
        .server();
    let talk = talk.say(format!("{}\r\n", "x".repeat(240)).repeat(190));
    let overwriting: String = (0..50)
        .map(|number| format!("\x1b[Hword {number}"))
        .collect();
    let input = Input::of(&talk.say(overwriting));
    assert_one_warning(&input, "screens --transcript", "the transcript skips").says("word 49");
}

#[test]
fn too_long_a_wait_to_learn_whether_a_line_is_secret() {
    let typed_blind = || {
        Talk::echoing()
            .server()
            .say("working")
            .client()
            .say("made-up-42\r\n")
            .server()
    };
    for talk in [
        typed_blind().say("\r\nmore".repeat(200_000)),
        typed_blind().after_ms(200_000).say("..."),
    ] {
        let input = Input::of(&talk);
        input
            .run("decode --type finding")
            .exits(0)
            .says("what is in doubt is masked");
        input.run("decode").exits(0).never_says("made-up-42");
    }
}

#[test]
fn too_long_a_wait_for_a_macro_to_be_used() {
    for (pause_ms, is_past) in [(100_000, false), (200_000, true)] {
        let talk = Talk::with_macros()
            .sub(BM, b"\x01\xc8\x07welcome")
            .client()
            .sub(BM, &[2, 200])
            .client()
            .after_ms(pause_ms)
            .option(DO, ECHO)
            .server()
            .say([200]);
        let ran = Input::of(&talk).run("decode").exits(0);
        let limits = ran.out.matches("what is in doubt is masked").count();
        assert_eq!(limits, usize::from(is_past), "{}", ran.out);
        assert_eq!(ran.out.contains("welcome"), !is_past);
    }
}

#[test]
fn a_session_that_is_too_large_to_play() {
    let input = Input::of(
        &compressing()
            .sub(86, &[])
            .say(deflated(&NOP.repeat(2_000_000))),
    );
    input
        .run("replay --dry-run")
        .exits(2)
        .says("more than the limit of 256 MiB");
}
