//! A session runs on into another file where that really continues it.

use super::*;

fn set_back(packets: &mut [Captured], seconds: u64) {
    for packet in packets {
        packet.micros -= seconds * 1_000_000;
    }
}

#[test]
fn a_rotation_may_fall_anywhere_and_the_names_may_be_in_any_order() {
    let talk = shell("nora", &["id"]);
    let packets = usual(&talk, 10);
    for cut in [1, 2, 3, 4, 17, packets.len() - 2, packets.len() - 1] {
        let (first, second) = packets.split_at(cut);
        for names in [["a.pcap", "b.pcap"], ["b.pcap", "a.pcap"]] {
            Folder::new(names.into_iter().zip([first, second].map(file_of))).assert_streams(&talk);
        }
    }
}

#[test]
fn the_clock_may_step_back_between_files() {
    let talk = shell("nora", &["id", "reboot"]);
    for seconds in [1, 3600] {
        let mut packets = usual(&talk, 10_000);
        for packet in &mut packets[10..] {
            packet.micros += 5_000_000;
        }
        set_back(&mut packets[20..], seconds);
        let files = [&packets[..20], &packets[20..35], &packets[35..]].map(file_of);
        for names in [
            ["a.pcap", "b.pcap", "c.pcap"],
            ["c.pcap", "b.pcap", "a.pcap"],
        ] {
            let folder = Folder::new(names.into_iter().zip(files.clone()));
            folder.assert_streams(&talk);
            folder.run("check").exits(0).says("0 notes in 1 session");
        }
    }
}

/// Such files are surveyed only where their times or their names raise a doubt.
#[test]
fn so_it_may_between_large_files() {
    let talk = shell("nora", &["id", "reboot"]);
    let other_traffic = record(10_000_000_000, &[0; 100_000], 100_000).repeat(170);
    for (seconds, names) in [(3600, ["a.pcap", "b.pcap"]), (5, ["b.pcap", "a.pcap"])] {
        let mut packets = usual(&talk, 9990);
        for packet in &mut packets[10..] {
            packet.micros += 8_000_000;
        }
        set_back(&mut packets[20..], seconds);
        let first = [file_of(&packets[..20]), other_traffic.clone()].concat();
        Folder::new(names.into_iter().zip([first, file_of(&packets[20..])])).assert_streams(&talk);
    }
}

#[test]
fn a_packet_that_is_lost_or_repeated_at_the_rotation_does_not_split_the_session() {
    let talk = shell("nora", &["id", "reboot"]);
    let packets = usual(&talk, 10);
    let rotated = |resume: usize| {
        Folder::new([
            ("a.pcap", file_of(&packets[..30])),
            ("b.pcap", file_of(&packets[resume..])),
        ])
    };
    rotated(29).assert_streams(&talk);
    let mut repeating = packets[29..].to_vec();
    set_back(&mut repeating, 5);
    Folder::new([
        ("a.pcap", file_of(&packets[..30])),
        ("b.pcap", file_of(&repeating)),
    ])
    .assert_streams(&talk);
    let sessions = rotated(32).rows("sessions");
    let lost = &talk.plain_segments()[30..32];
    assert_eq!(sessions.len(), 1);
    assert_eq!(
        sessions[0]["missed_bytes"],
        lost[0].payload.len() + lost[1].payload.len()
    );
}

#[test]
fn each_of_two_like_sessions_gets_its_own_second_half() {
    let [nora, omar] = [("nora", "id", 10), ("omar", "ls", 100)]
        .map(|(user, command, seconds)| usual(&shell(user, &[command]), seconds));
    let halves = [&nora[..20], &nora[20..], &omar[..20], &omar[20..]].map(file_of);
    let folder = Folder::new(
        ["d.pcap", "a.pcap", "b.pcap", "c.pcap"]
            .into_iter()
            .zip(halves),
    );
    let lines = |session| typed_lines(&folder.rows(&format!("typed --session {session}")));
    assert_eq!(lines(1), ["login: nora", "Password: null", "$ id"]);
    assert_eq!(lines(2), ["login: omar", "Password: null", "$ ls"]);
}

#[test]
fn two_taps_with_one_direction_each_are_one_session() {
    let talk = shell("nora", &["id"]);
    for (early, millis) in [
        (Client, 0),
        (Client, 40_000),
        (Server, 300),
        (Server, 40_000),
    ] {
        let packets = early_by(&usual(&talk, 100), early, millis);
        let [client, server] = [Client, Server].map(|side| only_from(&packets, side));
        let folder = Folder::new([
            ("client-1.pcap", file_of(&client[..9])),
            ("client-2.pcap", file_of(&client[9..])),
            ("server.pcap", file_of(&server)),
        ]);
        folder.assert_streams(&talk);
        assert_eq!(
            typed_lines(&folder.rows("typed")),
            ["login: nora", "Password: null", "$ id"]
        );
    }
}

#[test]
fn a_session_is_followed_through_many_files_and_pipes() {
    let talk = shell(
        "nora",
        &["make a long session of it, with a file for each packet"],
    );
    let packets = usual(&talk, 10);
    let files = packets.chunks(1).map(file_of).enumerate();
    Folder::new(files.map(|(n, file)| (format!("{n}.pcap"), file))).assert_streams(&talk);

    let input = Input::new(file_of(&packets[..30]));
    input.write("rest", file_of(&packets[30..]));
    input
        .shell("cat input | detscope decode --json --reveal rest -")
        .exits(0)
        .assert_streams(&talk);
}

#[test]
fn keep_alives_and_retransmissions_do_not_put_files_out_of_order() {
    let segments = Talk::default()
        .client()
        .say("x")
        .server()
        .say("x")
        .plain_segments();
    let [key, echo] = [&segments[3], &segments[4]];
    let empty = |segment: &Segment, seq| Segment {
        seq,
        payload: Vec::new(),
        ..segment.clone()
    };
    let keep_alive = [empty(key, key.seq), empty(echo, echo.seq + 1)];
    let others = ends("192.0.2.11:40002", "192.0.2.20:23");
    let talk = shell("nora", &["id"]);
    for later in [&keep_alive[..], &segments[3..5]] {
        let first = [captured(&segments[3..5], others, 10), usual(&talk, 11)];
        let second = [captured(later, others, 20), usual(&shell("omar", &[]), 21)];
        let folder = Folder::new([
            ("a.pcap", file_of(&first.concat())),
            ("b.pcap", file_of(&second.concat())),
        ]);
        assert_eq!(folder.users(), ["null", "nora", "omar"]);
    }
}
