//! Terminals other than xterm, by their manuals, and output that is not for the screen.

use crate::harness::*;
use crate::wire::*;

fn of_types(types: &[&str]) -> Talk {
    let mut talk = Talk::echoing()
        .server()
        .option(DO, TTYPE)
        .client()
        .option(WILL, TTYPE);
    for name in types {
        let answer = [&[0], name.as_bytes()].concat();
        talk = talk.server().sub(TTYPE, &[1]).client().sub(TTYPE, &answer);
    }
    talk.server()
}

fn last_screen(talk: Talk, options: &str) -> String {
    Input::of(&talk)
        .screens(&format!("--last {options}"))
        .remove(0)
}

#[test]
fn a_vt52_is_drawn_by_type_by_flag_and_by_mode() {
    let output = "old\x1bH\x1bJA\x1bY\"#B\x1bA\x1bD\x1bDC";
    let screen = "A|  C|   B";
    assert_eq!(last_screen(of_types(&["DEC-VT52"]).say(output), ""), screen);
    assert_eq!(
        last_screen(of_types(&[]).say(output), "--terminal vt52"),
        screen
    );
    let by_mode = of_types(&["VT100"]).say("\x1b[?2l").say(output);
    assert_eq!(
        last_screen(by_mode.say("\x1b<\x1b[1;2HD"), ""),
        "AD|  C|   B"
    );
    assert_eq!(last_screen(of_types(&["vt520"]).say("\x1b[2Cx"), ""), "  x");
    assert_eq!(
        last_screen(of_types(&["VT52"]).say("\x1b[2Cx"), "--terminal xterm"),
        "  x"
    );
}

#[test]
fn a_bbs_client_homes_at_a_clear_wraps_at_once_and_has_low_glyphs() {
    let drawn =
        |output: &[u8]| last_screen(of_types(&[]).say(output), "--terminal ansi-bbs --size 4x3");
    assert_eq!(drawn(b"\r\n\r\nab\x1b[2Jc"), "c");
    assert_eq!(drawn(b"\r\nab\x0cc"), "c");
    assert_eq!(drawn(b"\xdb\xdb\xdb\xdb\r\n\x10\x04\x0f"), "████||►♦☼");
    assert_eq!(
        last_screen(of_types(&["syncterm"]).say(b"\xc9\x03"), ""),
        "╔♥"
    );
}

#[test]
fn only_the_clients_last_type_counts_and_an_mtts_mask_is_none() {
    let talk = of_types(&["VTNT", "VT52", "MTTS 137"])
        .sub(TTYPE, b"\0WY60")
        .say("\x1bY!!x");
    let input = Input::of(&talk);
    assert_eq!(input.screens(""), ["| x"]);
    assert_eq!(input.rows("sessions")[0]["terminal_type"], "VT52");
    input
        .run("check")
        .exits(0)
        .never_says("terminal-not-emulated");
}

#[test]
fn input_that_cannot_be_read_on_another_terminal_is_secret() {
    let mut wyse = of_types(&["WYSE-60"]).say("\x1b+\x1b= *ORDERS\x1b=$\"Code");
    for (key, column) in "jk9".chars().zip("012".chars()) {
        wyse = wyse
            .client()
            .say(key.to_string())
            .server()
            .say(format!("\x1b=${column}\x1bG0"));
    }
    // Each key is a record of Windows' console.
    let record = |key: u8| {
        [
            1, 0, 0, 0, 1, 0, 0, 0, 1, 0, key, 0, 30, 0, key, 0, 0, 0, 0, 0,
        ]
    };
    let vtnt = of_types(&["VTNT"])
        .say("$ ")
        .client()
        .say(b"jk9".map(record).concat());
    for talk in [wyse.client().say("\r"), vtnt.server().say("jjkk99")] {
        let input = Input::of(&talk);
        input.run("screens").exits(0).says("is not emulated");
        let events = input.rows("decode");
        let data = of_type(&events, "data")
            .into_iter()
            .filter(|event| event["from"] == "client");
        let keys: String = data.map(|event| text(&event["text"])).collect();
        assert!(
            keys.contains('*') && !keys.contains(['j', 'k', '9']),
            "{keys:?}"
        );
    }
}

/// In segments of every size, since a sequence may be cut anywhere.
fn transcripts(talk: &Talk) -> impl Iterator<Item = Vec<String>> {
    [3, 1000]
        .into_iter()
        .map(|size| Input::new(capture_of(&talk.segments(size, [1, 1]))).transcript(""))
}

#[test]
fn data_for_the_printer_is_one_message() {
    let talk = of_types(&[]).say("Pick\r\n\x1b[5i^XA\x1b[2J\r\n\x1b[4iDone");
    for lines in transcripts(&talk) {
        assert_eq!(
            lines,
            ["Pick", "[9 characters for the attached printer]", "Done"]
        );
    }
    let frames = Input::of(&talk).rows("screens");
    assert_eq!((frames.len(), screen(&frames[0])), (1, "Pick|Done".into()));
    assert_eq!(
        frames[0]["messages"][0],
        "9 characters for the attached printer"
    );
    let unended = of_types(&[]).say("Pick\r\n\x1b[5ilabel");
    Input::of(&unended)
        .run("screens")
        .exits(0)
        .says("5 characters for the attached printer");
}

const ZRQINIT: &[u8] = b"**\x18B00000000000000\r\x8a\x11";
const ZRINIT: &[u8] = b"**\x18B0100000023be50\r\x8a\x11";
const ZFIN: &[u8] = b"**\x18B0800000000022d\r\x8a";
/// ZFILE with a 32-bit checksum, its subpacket, and data that would clear a screen.
const FILE: &[u8] =
    b"*\x18C\x04\0\0\0\0\xdd\x51\xa2\x33notes.bin\x0020480 14 100644\0\x18k\x01\x02\x03\x04\
    *\x18C\n\0\0\0\0\xbc\xef\x92\x8cPassword: \x1b[2J\rnoise\r\n\x18h\x01\x02\x03\x04";

fn after_transfer(transfer: impl Fn(Talk) -> Talk) -> Talk {
    let talk = of_types(&[]).say("$ ").types("go").server().say("\r\n");
    transfer(talk).say("$ ").types("ls").server().say("\r\n")
}

#[test]
fn a_zmodem_transfer_is_one_message() {
    let download = after_transfer(|talk| {
        let talk = talk
            .say(ZRQINIT)
            .client()
            .say(ZRINIT)
            .server()
            .say(FILE)
            .say(ZFIN);
        talk.client().say(ZFIN).server().say("OO")
    });
    let upload = after_transfer(|talk| {
        let talk = talk
            .say(ZRINIT)
            .client()
            .say(FILE)
            .say(ZFIN)
            .server()
            .say(ZFIN);
        talk.client().say("OO").server()
    });
    for (talk, sender) in [(download, "server"), (upload, "client")] {
        let remark = format!("[ZMODEM transfer from the {sender}: notes.bin (20480 bytes)]");
        assert_eq!(Input::of(&talk).transcript(""), ["$ go", &remark, "$ ls"]);
        for lines in transcripts(&talk) {
            assert!(
                lines.contains(&remark) && !lines.concat().contains("noise"),
                "{lines:?}"
            );
        }
    }
}

#[test]
fn a_zmodem_transfer_may_have_telnets_nul_behind_each_cr() {
    let with_nul = |header: &[u8]| {
        let parts: Vec<_> = header.split(|&byte| byte == b'\r').collect();
        parts.join(&b"\r\0"[..])
    };
    let talk = after_transfer(|talk| {
        let talk = talk.say(with_nul(ZRQINIT)).client().say(ZRINIT).server();
        let talk = talk.say(FILE).say(with_nul(ZFIN));
        talk.client().say(ZFIN).server().say("OO")
    });
    let remark = "[ZMODEM transfer from the server: notes.bin (20480 bytes)]";
    assert_eq!(Input::of(&talk).transcript(""), ["$ go", remark, "$ ls"]);
}

/// Of 128 bytes, with a made-up CRC that ends as a character of UTF-8 begins.
fn block(number: u8, data: &[u8]) -> Vec<u8> {
    let mut block = [&[1, number, !number], data].concat();
    block.resize(3 + 128, 0);
    block.extend([0x31, 0xe1]);
    let doubled = |&byte: &u8| vec![byte; 1 + usize::from(byte == 255)];
    block.iter().flat_map(doubled).collect()
}

#[test]
fn an_xmodem_or_ymodem_transfer_is_one_message_and_no_typed_line() {
    const EOT: [u8; 1] = [4];
    let noise = b"noise\r\n\x04\x18\x18\r\0$ noise\r";
    // What the sender sends, each with the receiver's answer. The first block is sent twice.
    let xmodem = [
        (block(1, noise), "\x15"),
        (block(1, noise), "\x06"),
        (block(2, b"end"), "\x06"),
        (EOT.into(), "\x06"),
    ];
    let ymodem = [
        (block(0, b"boot.bin\x0020 1 644"), "\x06C"),
        (block(1, noise), "\x06"),
        (EOT.into(), "\x15"),
        (EOT.into(), "\x06C"),
        (block(0, b""), "\x06"),
    ];
    for (sender, receiver, name) in [(Client, Server, "client"), (Server, Client, "server")] {
        for (exchanges, remark) in [
            (
                &xmodem[..],
                format!("[XMODEM transfer from the {name} (256 bytes)]"),
            ),
            (
                &ymodem[..],
                format!("[YMODEM transfer from the {name}: boot.bin (20 bytes)]"),
            ),
        ] {
            let talk = after_transfer(|talk| {
                let mut talk = talk.turn(receiver).say("C");
                for (sent, answer) in exchanges {
                    talk = talk.turn(sender).say(sent).turn(receiver).say(answer);
                }
                talk.server().say("\r\x1b[K")
            });
            let input = Input::of(&talk);
            assert_eq!(input.transcript(""), ["$ go", &remark, "$ ls"]);
            let rows = input.rows("typed");
            let lines: Vec<_> = rows.iter().map(|row| text(&row["text"])).collect();
            assert_eq!(lines, ["go", "ls"]);
            let (port, heard) = crate::peers::server(talk.clone());
            input.run(&format!("replay --to {port}")).exits(0);
            assert_eq!(heard.join().unwrap(), talk.stream(Client));
        }
    }
}

#[test]
fn text_is_drawn_again_after_a_transfer_that_fails() {
    let cancelled = after_transfer(|talk| talk.say(ZRQINIT).say([0x18; 10]).say([8; 10]));
    let remark = "[ZMODEM transfer from the server, cancelled]";
    assert_eq!(
        Input::of(&cancelled).transcript(""),
        ["$ go", remark, "$ ls"]
    );
    let killed = after_transfer(|talk| talk.say(ZRQINIT).client().say("\x03").server());
    let remark = "[ZMODEM transfer from the server, not seen to end]";
    assert_eq!(Input::of(&killed).transcript(""), ["$ go", remark, "$ ls"]);
}

#[test]
fn an_upload_is_masked_under_7bit_too() {
    let talk = after_transfer(|talk| talk.say(ZRINIT).client().say(b"\xe9\r\nls -l\r\n").server());
    let events = Input::of(&talk).rows("decode --encoding 7bit");
    assert!(!contains(&stream(&events, "client"), "ls -l"));
}

#[test]
fn a_title_and_the_consoles_palette_are_not_drawn_and_hide_nothing() {
    for sequence in [
        "\x1bkmira@host\x1b\\",
        "\x1b]R",
        "\x1b]P7c0c0c0",
        "\x1b]0;Run\x07",
    ] {
        let talk = Talk::echoing().server().say(format!("a{sequence}b\r\nc"));
        for size in [1, 1400] {
            let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
            assert_eq!(input.transcript(""), ["ab", "c"], "{sequence:?}");
        }
    }
}
