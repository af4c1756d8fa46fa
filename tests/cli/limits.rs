//! Past a limit: one clear finding, and the rest still decoded.

use crate::harness::*;
use crate::wild_telnet::{compressing, deflated};
use crate::wire::*;

#[track_caller]
fn assert_one_limit(input: &Input, phrase: &str) {
    let findings: Vec<_> = input
        .findings("")
        .into_iter()
        .filter(|finding| finding["rule"] == "limit-reached")
        .collect();
    assert!(
        findings.len() == 1 && text(&findings[0]["message"]).contains(phrase),
        "{findings:?}"
    );
}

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
fn a_hole_with_too_much_behind_it() {
    let mut segments = Talk::echoing()
        .server()
        .say(vec![b'x'; 5 << 20])
        .segments(60_000, [1, 1]);
    segments.remove(6);
    let input = Input::new(pcap_paced(
        101,
        segments
            .iter()
            .map(|segment| (1, segment.packet(usual_ends()))),
    ));
    assert_one_limit(&input, "waiting behind a hole");
    assert_eq!(
        input.rows("sessions")[0]["server_bytes"],
        (5 << 20) + 3 - 60_000
    );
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
fn a_packet_or_a_line_that_is_too_long() {
    Input::new([pcap(1, []), Order::Little.u32s(&[1, 1, u32::MAX, u32::MAX])].concat())
        .run("decode")
        .exits(2)
        .says("at byte 24")
        .says("limit");
    Input::new(format!("{{\"text\":\"{}\"}}", "x".repeat(5 << 20)))
        .run("decode")
        .exits(2)
        .says("line 1")
        .says("limit");
}

#[test]
fn a_flood_of_syns_does_not_push_a_session_out() {
    let segments = Talk::echoing()
        .server()
        .say("still ")
        .server()
        .say("here")
        .plain_segments();
    let packets: Vec<_> = segments
        .iter()
        .map(|segment| segment.packet(usual_ends()))
        .collect();
    let flood = (0..110_000u32).map(|n| {
        [
            &packets[0][..12],
            &(0x0a00_0000 + n).to_be_bytes(),
            &packets[0][16..],
        ]
        .concat()
    });
    let all = packets[..6]
        .iter()
        .cloned()
        .chain(flood)
        .chain(packets[6..].iter().cloned());
    assert_eq!(
        Input::new(pcap_paced(101, all.map(|packet| (1, packet)))).screens(""),
        ["still here"]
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
