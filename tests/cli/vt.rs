//! The screens of ordinary sessions. What the escapes do is as in ECMA-48 and the VT100's manual.

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

fn shown(output: impl AsRef<[u8]>, options: &str) -> Vec<String> {
    Input::of(&Talk::echoing().server().say(output)).screens(options)
}

fn shell() -> Talk {
    Talk::echoing()
        .server()
        .say("$ ")
        .types("date")
        .server()
        .say("\r\nFriday\r\n$ ")
        .types("id")
        .server()
        .say("\r\nuid=7\r\n$ ")
}

#[test]
fn addressing_line_drawing_and_wide_characters_are_drawn() {
    assert_eq!(
        shown("abc\x1b[2;3H\x1b(0lqk\x1b(B\x1b[1;2H\x1b[K日本x", ""),
        ["a日本x|  ┌─┐"]
    );
}

#[test]
fn a_combining_mark_takes_no_cell() {
    assert_eq!(
        shown("e\u{301}\u{323}xo\u{308}y\x1b[1;2HX", "--size 3x2"),
        ["e\u{301}\u{323}Xo\u{308}|y"]
    );
}

#[test]
fn text_is_utf_8_where_valid_even_if_split_else_latin_1() {
    assert_eq!(
        Input::new(capture_of(
            &Talk::echoing().server().say("né ✓").segments(1, [1, 1])
        ))
        .screens(""),
        ["né ✓"]
    );
    assert_eq!(shown(b"caf\xe9 \xc3\xa9 \xe9", ""), ["café é é"]);
    assert_eq!(shown(b"\xc9\xcd\xbb", "--encoding cp437"), ["╔═╗"]);
}

#[test]
fn typed_text_appears_once() {
    assert_eq!(
        Input::of(&shell()).screens("--last"),
        ["$ date|Friday|$ id|uid=7|$"]
    );
    let local = Talk::default()
        .server()
        .option(DO, 34)
        .say("> ")
        .client()
        .say("lx\x7fs\r\n")
        .server()
        .say("file\r\n");
    assert_eq!(Input::of(&local).screens("--last"), ["> ls|file"]);
    let alike = Talk::default()
        .server()
        .say("> ")
        .client()
        .say("n\r\n")
        .server()
        .say("n")
        .server()
        .say("ope");
    assert_eq!(Input::of(&alike).screens("--last"), ["> n|nope"]);
    let unannounced = Talk::default()
        .server()
        .say("> ")
        .types("ls")
        .server()
        .say("\r\nfile");
    assert_eq!(Input::of(&unannounced).screens("--last"), ["> ls|file"]);
}

#[test]
fn frames_come_after_output_and_not_at_each_key() {
    assert_eq!(
        Input::of(&shell()).screens(""),
        ["$ date|Friday|$", "$ date|Friday|$ id|uid=7|$"]
    );
}

#[test]
fn a_pause_cuts_a_frame_but_not_in_mid_typing() {
    let talk = Talk::echoing()
        .server()
        .say("1")
        .server()
        .after_ms(1000)
        .say("2")
        .client()
        .say("a")
        .server()
        .say("a")
        .client()
        .after_ms(5000)
        .say("b")
        .server()
        .say("b");
    assert_eq!(Input::of(&talk).screens(""), ["1", "12ab"]);
}

#[test]
fn a_screen_that_stands_after_a_pagers_key_is_a_frame() {
    for (page, leave) in [
        ("\x1b[?1049h\x1b[Hpage\r\n:", "\x1b[?1049l$ "),
        (":", "\r\x1b[K$ "),
    ] {
        let talk = Talk::echoing()
            .server()
            .say(page)
            .client()
            .after_ms(1000)
            .say("q")
            .server()
            .say(leave);
        let talk = talk.client().after_ms(3000).say("w").server().say("w");
        assert_eq!(Input::of(&talk).screens("--frame 2-"), ["$", "$ w"]);
    }
}

#[test]
fn a_screen_is_kept_before_it_is_cleared_or_left() {
    assert_eq!(
        shown("one\x1b[H\x1b[2Jtwo\x1b[?1049h\x1b[Heditor\x1b[?1049l!", ""),
        ["one", "two", "editor", "two!"]
    );
}

#[test]
fn every_line_is_in_some_frame() {
    let lines: Vec<_> = (0..100).map(|n| format!("line{n:03}")).collect();
    for output in [
        lines.join("\r\n"),
        lines.iter().map(|line| format!("{line:20}")).collect(),
        format!("\x1b[2;4r\x1b[2H{}", lines.join("\r\n")),
    ] {
        let frames = shown(output, "--size 20x5");
        assert!(
            lines
                .iter()
                .all(|line| frames.iter().any(|frame| frame.contains(line)))
                && frames.len() <= 35,
            "{frames:?}"
        );
    }
}

#[test]
fn naws_resizes_the_screen() {
    let talk = Talk::echoing()
        .server()
        .option(DO, NAWS)
        .say("0123456789")
        .client()
        .option(WILL, NAWS)
        .sub(NAWS, &[0, 12, 0, 3])
        .server()
        .say("abcd");
    let frame = Input::of(&talk).rows("screens --last").remove(0);
    assert_eq!(
        (&frame["width"], &frame["lines"]),
        (&json!(12), &json!(["0123456789ab", "cd", ""]))
    );
}

#[test]
fn frames_can_be_chosen() {
    let input = Input::of(
        &Talk::echoing()
            .server()
            .say("red")
            .server()
            .after_ms(10_000)
            .say("\rtan")
            .server()
            .after_ms(10_000)
            .say("\rsky"),
    );
    for (options, expected) in [
        ("--frame 2", "tan"),
        ("--frame 2-", "tan sky"),
        ("--last", "sky"),
        ("--at 15", "tan"),
        ("--at 09:30:05", "red"),
        ("--at 2024-03-01T10:30:11+01:00", "tan"),
        ("--grep SKY", ""),
        ("--grep sk", "sky"),
    ] {
        assert_eq!(input.screens(options).join(" "), expected, "{options}");
    }
    input
        .run("screens --diff --frame 2")
        .exits(0)
        .says("0 - red\n  0 + tan");
    input
        .run("screens --frame 9")
        .exits(0)
        .says("no frame matches");
}

#[test]
fn a_frame_after_a_gap_says_so_until_the_screen_is_cleared() {
    let mut segments = Talk::echoing()
        .server()
        .say("a")
        .server()
        .say("lost")
        .server()
        .say("b")
        .server()
        .say("\x1b[H\x1b[2Jc")
        .plain_segments();
    segments.remove(6);
    let input = Input::new(capture_of(&segments));
    assert_eq!(
        input
            .rows("screens")
            .iter()
            .map(|frame| frame["incomplete"].clone())
            .collect::<Vec<_>>(),
        [true, false]
    );
    input.run("screens").exits(0).says("may be incomplete");
}

#[test]
fn the_transcript_has_backspaces_applied_and_long_lines_whole() {
    let long = "x".repeat(100);
    let talk = Talk::echoing().server().say(format!(
        "$ lx\x08 \x08s\r\n\x1b[34mdir\x1b[m\r\n{long}\r\n$ "
    ));
    let transcript = Input::of(&talk)
        .run("screens --transcript --size 20x3")
        .exits(0)
        .out;
    assert_eq!(
        transcript.lines().skip(1).collect::<Vec<_>>(),
        ["$ ls", "dir", &long, "$"]
    );
}

#[test]
fn with_only_the_clients_side_the_typing_still_shows() {
    let segments: Vec<_> = Talk::echoing()
        .types("op")
        .types_unseen("hunter2")
        .types("ls -l")
        .plain_segments()
        .into_iter()
        .filter(|segment| segment.who == Client)
        .collect();
    assert_eq!(
        Input::new(capture_of(&segments)).screens("--last"),
        ["op||ls -l"]
    );
}

#[test]
fn the_real_telnetd_sample_shows_its_commands() {
    run(detscope("screens --transcript").arg(project_file("samples/telnetd-login.pcap")))
        .exits(0)
        .says("$ seq 3\n1\n2\n3\n")
        .never_says("open-sesame");
}
