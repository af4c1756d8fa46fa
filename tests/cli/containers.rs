//! File formats, compression, pipes and damage. The layouts are those of the IETF's pcap and pcapng drafts.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::harness::*;
use crate::wire::Order::{Big, Little};
use crate::wire::*;

fn talk() -> Talk {
    samples::editing()
}

fn frames() -> Vec<Vec<u8>> {
    talk()
        .segments(50, [1, 1])
        .iter()
        .map(|segment| ethernet(&segment.packet(usual_ends())))
        .collect()
}

#[track_caller]
fn assert_reads(file: Vec<u8>, start: &str) {
    let input = Input::new(file);
    input.assert_streams("", &talk());
    assert_eq!(input.rows("sessions")[0]["start"], start);
}

#[test]
fn pcap_in_either_byte_order_and_precision_and_modified() {
    for order in [Little, Big] {
        for (magic, extra, start) in [
            (0xa1b2_c3d4, 0, "2024-03-01T09:30:00.000007Z"),
            (0xa1b2_3c4d, 0, "2024-03-01T09:30:00.000000007Z"),
            (0xa1b2_cd34, 8, "2024-03-01T09:30:00.000007Z"),
            // Nokia's, Red Hat's and SuSE's.
            (0xa1b2_c3d4, 4, "2024-03-01T09:30:00.000007Z"),
            (0xa1b2_c3d4, 8, "2024-03-01T09:30:00.000007Z"),
            (0xa1b2_cd34, 12, "2024-03-01T09:30:00.000007Z"),
        ] {
            let record = |frame: Vec<u8>| {
                [
                    order.u32s(&[
                        START_SECONDS as u32,
                        7,
                        frame.len() as u32,
                        frame.len() as u32,
                    ]),
                    vec![0; extra],
                    frame,
                ]
                .concat()
            };
            assert_reads(
                order
                    .pcap_header(magic, 1)
                    .into_iter()
                    .chain(frames().into_iter().flat_map(record))
                    .collect(),
                start,
            );
        }
    }
}

#[test]
#[ignore = "needs editcap"]
fn the_vendors_variants_as_editcap_writes_them() {
    for variant in ["nokiapcap", "rh6_1pcap", "suse6_3pcap", "modpcap"] {
        for read in [
            "detscope decode --json old",
            "cat old | detscope decode --json -",
        ] {
            let line = format!("editcap -F {variant} input old && {read}");
            Input::of(&talk())
                .shell(&line)
                .exits(0)
                .assert_streams(&talk());
        }
    }
}

#[test]
fn old_pcap_may_have_its_two_lengths_swapped() {
    for (minor, is_swapped) in [(2, true), (3, true), (3, false)] {
        let mut file = Little.pcap_header(0xa1b2_c3d4, 1);
        file[6] = minor;
        for frame in frames() {
            // As if the capture had left out a long trailer.
            let mut record = record(0, &frame, frame.len() + 100);
            if is_swapped {
                record[8..16].rotate_left(4);
            }
            file.extend(record);
        }
        assert_reads(file, "2024-03-01T09:30:00.000000Z");
    }
}

#[test]
fn what_follows_the_end_of_pcapng_options_is_no_option() {
    let nanoseconds = [9, 0, 1, 0, 9, 0, 0, 0];
    for after_end in [nanoseconds, [0xff; 8]] {
        let interface = Little.block(
            1,
            &[&[1, 0, 0, 0, 0, 0, 0, 0][..], &[0; 4], &after_end].concat(),
        );
        let packets = frames()
            .into_iter()
            .flat_map(|frame| Little.packet_block(0, START_SECONDS * 1_000_000, &frame));
        assert_reads(
            [Little.section(), interface, packets.collect()].concat(),
            "2024-03-01T09:30:00.000000Z",
        );
    }
}

#[test]
fn pcapng_with_any_resolution_and_offset() {
    for order in [Little, Big] {
        for (resolution, ticks, start) in [
            (3, 250, "2024-03-01T09:30:00.250Z"),
            (12, 5_000, "2024-03-01T09:30:00.000000005Z"),
            (0x80 | 3, 4, "2024-03-01T09:30:00.5"),
        ] {
            let packets = frames()
                .into_iter()
                .flat_map(|frame| order.packet_block(0, ticks, &frame));
            let input = Input::new(
                [
                    order.section(),
                    order.interface(1, resolution, START_SECONDS),
                    packets.collect(),
                ]
                .concat(),
            );
            assert!(
                text(&input.rows("sessions")[0]["start"]).starts_with(start),
                "{resolution}"
            );
        }
    }
}

#[test]
fn pcapng_with_several_sections_interfaces_and_every_block_type() {
    let mut file = Vec::new();
    for (part, order) in frames().chunks(9).zip([Little, Big].into_iter().cycle()) {
        file.extend(
            [
                order.section(),
                order.interface(1, 6, START_SECONDS),
                order.interface(101, 6, START_SECONDS),
            ]
            .concat(),
        );
        for (n, frame) in part.iter().enumerate() {
            let length = frame.len() as u32;
            file.extend(match n % 4 {
                0 => order.packet_block(1, 0, &frame[14..]),
                1 => order.block(3, &[order.u32s(&[length]), frame.clone()].concat()),
                2 => order.block(
                    2,
                    &[order.u32s(&[0, 0, 0, length, length]), frame.clone()].concat(),
                ),
                _ => order.packet_block(0, 0, frame),
            });
            file.extend(order.block([4, 5, 9, 10, 0xbad, 0x1234][n % 6], &[0; 12]));
        }
    }
    assert_reads(file, "2024-03-01T09:30:00.000000Z");
}

#[test]
fn compression_is_told_by_content_and_read_past_its_first_frame() {
    let compressors: [fn(&[u8]) -> _; 3] = [
        |bytes| {
            let mut encoder =
                flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            encoder
                .write_all(bytes)
                .and_then(|()| encoder.finish())
                .unwrap()
        },
        |bytes| {
            ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
        },
        |bytes| {
            let mut encoder = lz4_flex::frame::FrameEncoder::new(Vec::new());
            encoder.write_all(bytes).unwrap();
            encoder.finish().unwrap()
        },
    ];
    for compress in compressors {
        assert_reads(
            pcap(1, frames()).chunks(700).flat_map(compress).collect(),
            "2024-03-01T09:30:00.000000Z",
        );
    }
}

#[test]
fn a_pipe_is_decoded_as_its_bytes_trickle_in() {
    let mut child = detscope("decode --json -")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut pipe, mut lines) = (
        child.stdin.take().unwrap(),
        BufReader::new(child.stdout.take().unwrap()).lines(),
    );
    pcap(1, frames().into_iter().take(4))
        .chunks(3)
        .for_each(|bytes| pipe.write_all(bytes).unwrap());
    assert!(
        lines.nth(1).unwrap().unwrap().contains(r#""verb":"DO""#),
        "the event comes while the pipe is still open"
    );
    drop(pipe);
    assert!(
        lines.last().unwrap().unwrap().contains("end-of-capture")
            && child.wait().unwrap().success()
    );
}

#[test]
fn a_last_packet_cut_short_is_a_warning() {
    let file = pcap(1, frames());
    Input::new(&file[..file.len() - 9])
        .run("screens")
        .exits(0)
        .says("cut short")
        .says("4 items");
}

#[test]
fn damage_gives_what_came_before_and_then_its_offset() {
    let sound = pcap(1, frames().into_iter().take(frames().len() - 3));
    let damaged = [sound.clone(), vec![0xee; 200]].concat();
    Input::new(damaged)
        .run("screens")
        .exits(2)
        .says("4 items")
        .says(&format!("damaged at byte {}", sound.len()));
}

#[test]
fn a_folder_is_the_captures_in_and_below_it() {
    let folder = Input::new("");
    let files = [
        ("day/b", samples::library().capture()),
        (
            "day/night/a.jsonl",
            Input::of(&Talk::echoing())
                .run("decode --json")
                .exits(0)
                .out
                .into(),
        ),
        ("day/notes.txt", b"no capture".into()),
        ("day/report.json", br#"{"result": "matched"}"#.into()),
        ("day/.hidden.pcap", b"no capture".into()),
        ("damaged/c.pcap", b"no capture".into()),
        ("empty/notes.txt", Vec::new()),
    ];
    for (name, bytes) in files {
        std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
        std::fs::write(folder.path(name), bytes).unwrap();
    }
    let ran = |words: &str| run(detscope(words).current_dir(folder.path("")));
    assert_eq!(ran("sessions --json day").exits(0).rows().len(), 2);
    ran("sessions damaged")
        .exits(2)
        .says("c.pcap: is not a capture");
    ran("sessions empty").exits(2).says("empty: has no capture");
    ran("export day -o day/b --format pcapng")
        .exits(2)
        .says("is an input");
}

#[test]
fn a_session_names_the_file_in_which_it_starts() {
    let mut frames = frames();
    let folder = Input::new(
        Input::of(&Talk::echoing())
            .run("decode --json")
            .exits(0)
            .out,
    );
    let later = frames.split_off(2);
    let records = |micros: u64, frames: Vec<Vec<u8>>| {
        let records = frames
            .into_iter()
            .flat_map(|frame| record(micros, &frame, frame.len()));
        pcap(1, []).into_iter().chain(records).collect::<Vec<u8>>()
    };
    folder.write("handshake", records(5_000_000, frames));
    folder.write("data", records(6_000_000, later));
    let sessions = folder.rows("sessions data handshake");
    let files: Vec<_> = sessions
        .iter()
        .map(|session| text(&session["file"]))
        .collect();
    assert_eq!(files, ["input", "handshake"]);
}
