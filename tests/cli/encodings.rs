//! Text in encodings other than UTF-8. The bytes are those that iconv gives.

use crate::harness::*;
use crate::wire::*;

#[rustfmt::skip]
const TEXTS: &[(&str, &str, &[u8])] = &[
    ("GBK", "三楼机房上联端口已经关闭，请检查配置", b"\xc8\xfd\xc2\xa5\xbb\xfa\xb7\xbf\xc9\xcf\xc1\xaa\xb6\xcb\xbf\xda\xd2\xd1\xbe\xad\xb9\xd8\xb1\xd5\xa3\xac\xc7\xeb\xbc\xec\xb2\xe9\xc5\xe4\xd6\xc3"),
    ("big5", "歡迎光臨本站，請輸入您的帳號", b"\xc5\x77\xaa\xef\xa5\xfa\xc1\x7b\xa5\xbb\xaf\xb8\xa1\x41\xbd\xd0\xbf\xe9\xa4\x4a\xb1\x7a\xaa\xba\xb1\x62\xb8\xb9"),
    ("shift_jis", "パスワードの表示を設定してください", b"\x83\x70\x83\x58\x83\x8f\x81\x5b\x83\x68\x82\xcc\x95\x5c\x8e\xa6\x82\xf0\x90\xdd\x92\xe8\x82\xb5\x82\xc4\x82\xad\x82\xbe\x82\xb3\x82\xa2"),
    ("euc-kr", "시스템에 오신 것을 환영합니다", b"\xbd\xc3\xbd\xba\xc5\xdb\xbf\xa1\x20\xbf\xc0\xbd\xc5\x20\xb0\xcd\xc0\xbb\x20\xc8\xaf\xbf\xb5\xc7\xd5\xb4\xcf\xb4\xd9"),
    ("koi8-u", "Добро пожаловать в систему", b"\xe4\xcf\xc2\xd2\xcf\x20\xd0\xcf\xd6\xc1\xcc\xcf\xd7\xc1\xd4\xd8\x20\xd7\x20\xd3\xc9\xd3\xd4\xc5\xcd\xd5"),
    ("x-euc-jp", "設定ｱ丂", b"\xc0\xdf\xc4\xea\x8e\xb1\x8f\xb0\xa1"),
    ("gb18030", "a𠀀三", b"\x61\x95\x32\x82\x36\xc8\xfd"),
    ("greek", "Καλημέρα", b"\xca\xe1\xeb\xe7\xec\xdd\xf1\xe1"),
];
const CHARSET: u8 = 42;

fn shown(bytes: &[u8]) -> Talk {
    Talk::echoing().server().say(bytes)
}

fn with_parity(text: &str) -> Vec<u8> {
    text.bytes()
        .map(|byte| byte | (byte.count_ones() as u8 & 1) << 7)
        .collect()
}

#[test]
fn text_is_drawn_and_traced_however_it_is_cut() {
    for &(label, expected, bytes) in TEXTS {
        for size in [1, 3, 1000] {
            let input = Input::new(capture_of(&shown(bytes).segments(size, [1, 1])));
            let options = format!("--encoding {label}");
            assert_eq!(input.screens(&options), [expected], "{label}");
            let events = input.rows(&format!("decode {options}"));
            let texts = of_type(&events, "data")
                .into_iter()
                .map(|event| text(&event["text"]));
            assert_eq!(texts.collect::<String>(), expected, "{label}");
            assert_eq!(of_type(&events, "finding").len(), 0, "{label}");
        }
    }
}

#[test]
fn iso_2022_jp_is_drawn() {
    let input = Input::of(&shown(b"\x1b$BF|K\\\x1b(B ok"));
    assert_eq!(input.screens("--encoding ISO-2022-JP"), ["日本 ok"]);
}

#[test]
fn a_colour_change_may_come_inside_a_character() {
    for size in [1, 1000] {
        let talk = shown(b"\xc5\x1b[1;31m\x1b[44mw\xaa\x1b[m\xef!");
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        assert_eq!(input.screens("--encoding big5"), ["歡迎!"]);
    }
}

#[test]
fn a_trace_of_any_bytes_is_lossless_and_opens() {
    let bytes: Vec<u8> = (0..2000u32).map(|n| (n * n / 7 % 255) as u8).collect();
    let talk = shown(&bytes).say(b"\x81\xff\xff\xa4");
    for label in [
        "gbk",
        "big5",
        "shift_jis",
        "euc-jp",
        "euc-kr",
        "iso-8859-8",
        "7bit",
    ] {
        let input = Input::new(capture_of(&talk.segments(5, [1, 1])));
        let trace = input
            .run(&format!("decode --json --encoding {label}"))
            .exits(0)
            .out;
        Input::new(trace).assert_streams("", &talk);
    }
    let trace = Input::of(&shown(b"\xc8\xfd"))
        .run("decode --json --encoding gbk")
        .exits(0)
        .out;
    Input::new(trace.replace('三', "四"))
        .run("decode")
        .exits(2)
        .says("disagrees");
}

#[test]
fn an_agreed_charset_is_followed_unless_the_user_names_another() {
    let agreed = |name: &str| {
        let talk = Talk::echoing()
            .server()
            .option(DO, CHARSET)
            .client()
            .option(WILL, CHARSET);
        let talk = talk
            .server()
            .sub(CHARSET, format!("\x01;{name}").as_bytes());
        Input::of(
            &talk
                .client()
                .sub(CHARSET, format!("\x02{name}").as_bytes())
                .server()
                .say(b"\xcd\xbb"),
        )
    };
    assert_eq!(agreed("IBM437").screens(""), ["═╗"]);
    assert_eq!(agreed("GB2312").screens(""), ["突"]);
    assert_eq!(agreed("IBM437").screens("--encoding utf-8"), ["ͻ"]);
    agreed("X-OWN")
        .run("screens")
        .exits(0)
        .says("\"X-OWN\"")
        .says("--encoding");
}

#[test]
fn a_login_with_parity_is_read_as_any_other() {
    let talk = shown(&with_parity("Elder system\r\nlogin: "))
        .client()
        .say(with_parity("nora\r"));
    let talk = talk
        .server()
        .say(with_parity("nora\r\nPassword:"))
        .client()
        .say(with_parity("Maple-58\r"));
    let input = Input::of(&talk.server().say(with_parity("\r\nnot Maple-58\r\n$ ")));
    assert_eq!(
        input.transcript("--encoding 7bit"),
        [
            "Elder system",
            "login: nora",
            "Password:",
            "not ********",
            "$"
        ]
    );
    assert_eq!(input.rows("sessions --encoding 7bit")[0]["user"], "nora");
    input.run("screens").exits(0).says("try --encoding 7bit");
}

#[test]
fn text_that_looks_like_another_encoding_names_the_flag() {
    for &(label, _, bytes) in &TEXTS[..5] {
        let flag = format!("try --encoding {}", label.to_lowercase());
        Input::of(&shown(bytes)).run("screens").exits(0).says(&flag);
    }
    Input::of(&shown(b"\xc9\xcd\xcd\xcd\xbb"))
        .run("screens")
        .exits(0)
        .says("try --encoding cp437");
    Input::of(&shown("三楼机房".as_bytes()))
        .run("screens --encoding gbk")
        .exits(0)
        .says("try --encoding utf-8");
    for fine in [
        &b"Gr\xf6\xdfe ge\xe4ndert f\xfcr B\xfcro"[..],
        b"\x9b2J\x9bH\x9b1mx\x9bm",
        b"\xe9 \xe2\x9c\x93\xe2\x9c\x93",
    ] {
        Input::of(&shown(fine))
            .run("screens")
            .exits(0)
            .never_says("--encoding");
    }
}

#[test]
fn a_pattern_masks_the_right_characters() {
    let input = Input::of(&shown(b"\xc8\xfd\xc2\xa5 key \xbb\xfa1 end\r\n"));
    assert_eq!(
        input.screens(r"--encoding gbk --secret-pattern key~(\S+)"),
        ["三楼 key *** end"]
    );
}

#[test]
fn a_name_that_cannot_be_used_is_refused() {
    let input = Input::of(&shown(b"x"));
    input
        .run("screens --encoding klingon")
        .exits(2)
        .says("WHATWG");
    input
        .run("screens --encoding utf-16le")
        .exits(2)
        .says("ASCII");
}
