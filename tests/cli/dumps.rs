//! Packets as tcpdump and a FortiGate print them.

use crate::harness::*;
use crate::text_files::with_marks;
use crate::wire::*;

fn talk() -> Talk {
    samples::rfc731_example()
}

/// As `diagnose sniffer packet` prints them. The time of each packet is `time` of its number.
fn fortigate(frames: impl Iterator<Item = Vec<u8>>, time: fn(usize) -> String) -> String {
    let mut text =
        "fw # diagnose sniffer packet any 'port 23' 6\ninterfaces=[any]\nfilters=[port 23]\n"
            .to_owned();
    for (number, frame) in frames.enumerate() {
        text += &format!(
            "{} port1 in 192.0.2.10.40001 -> 192.0.2.20.23: psh 1 ack 1\n",
            time(number)
        );
        for (index, line) in frame.chunks(16).enumerate() {
            let group = |pair: &[u8]| {
                pair.iter()
                    .map(|byte| format!("{byte:02x}"))
                    .collect::<String>()
            };
            let groups: Vec<_> = line.chunks(2).map(group).collect();
            // Text that could be taken for more bytes.
            let as_text = "ab".repeat(line.len().div_ceil(2));
            text += &format!(
                "0x{:04x}\t {:39}\t{as_text}\n",
                index * 16,
                groups.join(" ")
            );
        }
        text += "\n";
    }
    text + "^C\n12 packets received by filter\n"
}

fn start_and_end(input: &Input) -> [String; 2] {
    let session = &input.rows("sessions")[0];
    ["start", "end"].map(|key| text(&session[key]).into())
}

#[test]
fn a_fortigates_dump_is_read_with_its_times() {
    let frames = || {
        talk()
            .plain_packets()
            .into_iter()
            .map(|packet| ethernet(&packet))
    };
    let relative = fortigate(frames(), |number| format!("{}.000250", 7 + number));
    let absolute = fortigate(talk().plain_packets().into_iter(), |number| {
        format!("2024-03-01 09:30:{number:02}.500000")
    });
    for (dump, start) in [
        (relative, "1970-01-01T00:00:07.000250Z"),
        (absolute, "2024-03-01T09:30:00.500000Z"),
    ] {
        let [utf16, ..] = with_marks(&dump);
        let prefixed = |prefix: &str| -> String {
            dump.lines()
                .map(|line| format!("{prefix}{line}\n"))
                .collect()
        };
        for saved in [
            dump.clone().into_bytes(),
            dump.replace('\n', "\r\n\r\n").into(),
            dump.replace('\t', "   ").into(),
            ("Authorized use only\n".repeat(200) + &dump).into(),
            prefixed("[FPC01] ").into(),
            prefixed("10:11:12.123: ").into(),
            prefixed("> ").into(),
            dump.replace('\n', "\r").into(),
            dump.replace(' ', "\u{a0}").into(),
            dump.replace('\n', "\r\0\n\0").into(),
            utf16,
        ] {
            let input = Input::new(saved);
            input.assert_streams("", &talk());
            assert_eq!(start_and_end(&input)[0], start);
        }
    }
}

#[test]
fn an_unknown_header_is_stepped_over() {
    // It ends like the start of an IPv6 header, and the IPv4 one has no checksum.
    let header = b"MGC\x80\0\0\0\x11\x22\x33\x44\x55\0\x11\x22\x33\x44\x66\x08\0";
    let frame = |packet: Vec<u8>| [header, &packet[..10], &[0, 0], &packet[12..], &[0; 3]].concat();
    Input::new(fortigate(
        talk().plain_packets().into_iter().map(frame),
        |_| "1.0".into(),
    ))
    .assert_streams("", &talk());
}

#[test]
fn a_time_of_day_goes_on_past_midnight() {
    let time = |number| {
        if number == 0 {
            "23:59:59.9"
        } else {
            "00:00:01.5"
        }
        .into()
    };
    let input = Input::new(fortigate(talk().plain_packets().into_iter(), time));
    assert_eq!(
        start_and_end(&input),
        ["1970-01-01T23:59:59.9Z", "1970-01-02T00:00:01.5Z"]
    );
}

#[test]
fn a_line_that_the_console_lost_is_a_gap() {
    let talk = Talk::echoing()
        .server()
        .say("x".repeat(80))
        .server()
        .say("after");
    let segments = talk.plain_segments();
    let dump = fortigate(
        segments.iter().map(|segment| segment.packet(usual_ends())),
        |_| "1.0".into(),
    );
    let kept: Vec<_> = dump
        .lines()
        .filter(|line| !line.starts_with("0x0040"))
        .collect();
    let events = Input::new(kept.join("\n")).rows("decode --type data,gap");
    assert_eq!(events[0]["text"], "x".repeat(64 - 40));
    assert_eq!(events[1]["bytes"], 80 - 24);
    assert_eq!(events[2]["text"], "after");
}

#[test]
fn lost_lines_do_not_join_two_packets() {
    let talk = Talk::echoing()
        .server()
        .say("x".repeat(80))
        .server()
        .say("Password, please: ")
        .client()
        .say("Maple-58\r\n")
        .server()
        .say("$ ");
    let segments = talk.plain_segments();
    let dump = fortigate(
        segments
            .iter()
            .map(|segment| ethernet(&segment.packet(usual_ends()))),
        |_| "1.0".into(),
    );
    let mut lines: Vec<_> = dump.lines().collect();
    let line_with = |hex: &str| lines.iter().position(|line| line.contains(hex)).unwrap();
    lines.drain(line_with("5061 7373")..line_with("4d61 706c"));
    let input = Input::new(lines.join("\n"));
    input
        .run("decode")
        .exits(0)
        .says("gap")
        .says("cut or malformed")
        .never_says("Maple");
}

#[test]
#[ignore = "needs tcpdump"]
fn what_tcpdump_prints_is_read_with_its_times() {
    let dumped = |capture: &Input, flags: &str| {
        Input::new(
            capture
                .shell(&format!("TZ=UTC tcpdump -n {flags} -r - < input"))
                .exits(0)
                .out,
        )
    };
    let capture = Input::of(&talk());
    let [start, end] = start_and_end(&capture);
    for (flags, start_becomes) in [
        ("-tt -xx", "2024-03-01T09:30"),
        ("-tttt -XX -e", "2024-03-01T09:30"),
        ("-tttt -x -vv --number", "2024-03-01T09:30"),
        ("-tt -vvv -X", "2024-03-01T09:30"),
        ("-xx", "1970-01-01T09:30"),
        ("-ttt -X", "1970-01-01T00:00"),
        ("-ttttt -xx", "1970-01-01T00:00"),
    ] {
        let dump = dumped(&capture, flags);
        dump.assert_streams("", &talk());
        dump.run("sessions").exits(0).never_says("skipped");
        let times = [&start, &end].map(|time| time.replace("2024-03-01T09:30", start_becomes));
        assert_eq!(start_and_end(&dump), times, "{flags}");
    }
    let v6 = ends("[2001:db8::1]:4000", "[2001:db8::2]:23");
    for (link, header) in [
        (0, &[28, 0, 0, 0][..]),
        (101, &[]),
        (192, &[0, 0, 8, 0, 101, 0, 0, 0]),
        (113, &[0, 0, 3, 4, 0, 6, 0, 0, 0, 0, 0, 0, 0, 0, 0x86, 0xdd]),
        (
            276,
            &[
                0x86, 0xdd, 0, 0, 0, 0, 0, 1, 0, 1, 0, 6, 0, 0, 0, 0, 0, 0, 0, 0,
            ],
        ),
    ] {
        let frames = talk()
            .plain_segments()
            .into_iter()
            .map(|segment| [header, &segment.packet(v6)].concat());
        dumped(&Input::new(pcap(link, frames)), "-t -xx").assert_streams("", &talk());
    }
}

#[test]
fn the_commands_that_tcpdump_lists_in_hex_are_no_packets() {
    let frames = talk()
        .plain_packets()
        .into_iter()
        .map(|packet| ethernet(&packet));
    let listing = "ack 1\nTelnet:\n0x0000:  fffd 18               \tDO TERMINAL TYPE\n\
        0x0003:  fffa 1800 7874 6572 6dff f0\n\t\t\t\tSB TERMINAL TYPE IS\n\n";
    let plain = fortigate(frames, |number| format!("{number}.5"));
    let listed = Input::new(plain.replace("ack 1\n", listing));
    listed.run("sessions").exits(0).never_says("skipped");
    assert_eq!(listed.rows("decode"), Input::new(plain).rows("decode"));
}
