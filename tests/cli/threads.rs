//! The output is the same with any number of threads.

use crate::harness::*;
use crate::wire::*;

/// Each talk in `copies` sessions, which take turns packet by packet.
fn interleaved(talks: &[Talk], copies: usize) -> Input {
    let sessions: Vec<_> = (0..copies)
        .flat_map(|_| talks.iter().map(Talk::plain_segments))
        .collect();
    let longest = sessions.iter().map(Vec::len).max().unwrap();
    let mut packets = Vec::new();
    for step in 0..longest {
        for (number, segments) in sessions.iter().enumerate() {
            let ends = ends(&format!("10.0.0.1:{}", 4000 + number), "10.1.1.1:23");
            packets.extend(segments.get(step).map(|segment| (1, segment.packet(ends))));
        }
    }
    Input::new(pcap_paced(101, packets))
}

/// Returns what one thread writes.
#[track_caller]
fn assert_same_with_any_threads(input: &Input, command: &str, status: i32) -> Ran {
    let run_with = |threads| {
        input
            .run(&format!("{command} --threads {threads}"))
            .exits(status)
    };
    let alone = run_with(1);
    for threads in [2, 3, 5, 64] {
        let spread = run_with(threads);
        assert!(spread.out == alone.out, "{command} with {threads} threads");
        assert_eq!(spread.err, alone.err);
    }
    alone
}

fn shell(commands: usize) -> Talk {
    let mut talk = Talk::echoing().server().say("$ ");
    for number in 0..commands {
        talk = talk.client().say("ls\r\n").server().say("ls\r\n");
        talk = talk.say(format!("file {number} \x1b[1m{}\x1b[m\r\n", "x".repeat(60)).repeat(30));
        talk = talk.say("$ ");
    }
    talk
}

#[test]
fn every_command_writes_the_same() {
    let talks = [
        shell(12),
        samples::library(),
        shell(1),
        samples::faulty(),
        tn3270_sample::orders(),
    ];
    let input = interleaved(&talks, 9);
    for command in [
        "decode",
        "decode --json",
        "decode --since 0.0001 --session 7,12",
        "sessions",
        "check",
        "typed",
        "map",
        "forms",
        "forms --csv",
        "screens --diff",
        "screens --last --json",
        "screens --transcript",
        "export --format html -o -",
    ] {
        let alone = assert_same_with_any_threads(&input, command, (command == "check").into());
        assert!(alone.out.lines().count() > 20, "{command}: {}", alone.err);
    }
}

#[test]
fn events_come_in_the_order_of_their_packets() {
    let events = interleaved(&[shell(3)], 20).rows("decode --reveal --type data --threads 4");
    let packets: Vec<_> = events
        .iter()
        .map(|event| event["packet"].as_u64())
        .collect();
    assert!(packets.len() > 100 && packets.is_sorted());
}

#[test]
fn the_same_screens_are_dropped_for_want_of_memory() {
    let small = Talk::echoing();
    let huge = Talk::agreed(732).client().sub(NAWS, &[0, 250, 0, 250]);
    let huge = huge
        .server()
        .det("MOVE-CURSOR", &[249, 249])
        .say("x")
        .client()
        .say("y");
    // Sessions with the same number modulo 8 share their part of the limit.
    let mut talks = vec![huge.clone(), huge];
    talks.resize(8, small);
    let input = interleaved(&talks, 160);
    assert_same_with_any_threads(&input, "forms", 0).says("this idle one was dropped");
}

#[test]
fn damage_after_the_chosen_session_is_found_with_all_numbers_of_threads_or_with_none() {
    for (keys, status) in [(3000, 2), (10_000, 0)] {
        let chosen = Talk::echoing().server().say("chosen").plain_packets();
        let other = Talk::echoing()
            .server()
            .say(vec![b'x'; keys])
            .segments(1, [1, 1]);
        let other = other
            .iter()
            .map(|segment| segment.packet(ends("10.0.0.1:4000", "10.1.1.1:23")));
        let capture = pcap(101, chosen.into_iter().chain(other));
        let input = Input::new([capture, Order::Little.u32s(&[1, 1, u32::MAX, u32::MAX])].concat());
        assert_same_with_any_threads(&input, "screens --session 1", status).says("chosen");
    }
}

#[test]
fn no_threads_at_all_is_refused() {
    Input::of(&shell(1))
        .run("decode --threads 0")
        .exits(2)
        .says("--threads");
}
