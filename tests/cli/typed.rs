//! `typed` lists lines as the server took them.

use serde_json::json;

use crate::harness::*;
use crate::transcript::session;
use crate::wire::*;

/// Each line as its prompt and its text, with `?` after one that is uncertain.
fn typed(talk: &Talk, options: &str) -> Vec<String> {
    let describe = |row: &serde_json::Value| {
        let doubt = if row["uncertain"] == true { " ?" } else { "" };
        format!(
            "{} {}{doubt}",
            text(&row["prompt"]),
            row["text"].as_str().unwrap_or("null")
        )
    };
    Input::of(talk)
        .rows(&format!("typed {options}"))
        .iter()
        .map(describe)
        .collect()
}

fn echoed(talk: Talk, keys: &str) -> Talk {
    keys.bytes().fold(talk, |talk, key| {
        talk.client().say([key]).server().say([key])
    })
}

fn login() -> Talk {
    let talk = Talk::echoing().server().say("login: ").types("mira");
    let talk = talk.server().say("\r\nPassword: ").types_unseen("tulip77");
    talk.server()
        .say("\r\n$ ")
        .types("=1+2")
        .server()
        .say("\r\n$ ")
}

#[test]
fn a_login_is_listed_in_each_format() {
    assert_eq!(
        typed(&login(), ""),
        ["login: mira", "Password: null", "$ =1+2"]
    );
    assert_eq!(typed(&login(), "--reveal")[1], "Password: tulip77");
    let input = Input::of(&login());
    let events = input.rows("decode");
    let enter = events
        .iter()
        .filter(|event| event["text"] == "\r\0")
        .nth(1)
        .unwrap();
    assert_eq!(
        input.rows("typed")[1],
        json!({"session": 1, "time": enter["time"], "packet": enter["packet"], "prompt": "Password:",
               "text": null, "hidden": true, "uncertain": false, "file": "input", "user": null,
               "client": "192.0.2.10:40001", "server": "192.0.2.20:23"})
    );
    input
        .run("typed")
        .exits(0)
        .says("--reveal shows it")
        .never_says("tulip");
    input
        .run("typed --csv")
        .exits(0)
        .says(",Password:,,true,false,")
        .says(",$,'=1+2,false");
    input
        .run("export -o - --format html")
        .exits(0)
        .says(r#""place":"login:","text":"mira""#)
        .never_says("tulip");
}

#[test]
fn a_line_is_completed_corrected_and_recalled() {
    let end = ("\r", "\r\nok\r\nr1#");
    let talk = session(
        "r1#",
        &[
            ("s", "s"),
            ("\t", "\r\nr1#show "),
            ("?", "?\r\n  clock\r\nr1#show "),
            ("x", "x"),
            ("\x7f", "\x08 \x08"),
            ("c", "c"),
            end,
            ("^[A", "show c"),
            ("\x01", "\x08\x08\x08\x08\x08\x08"),
            ("do ", "^[3@do "),
            end,
            ("\x12", "\r(search): "),
            ("d", "d: do show c"),
            ("\r", "\r^[Kr1#do show c\r\nr1#"),
            ("c", "c"),
            (" ", "onfigure "),
            ("t", "t"),
            end,
            ("^[A\r", "configure t\r\nr1#"),
        ],
    );
    assert_eq!(
        typed(&talk, ""),
        [
            "r1# show c",
            "r1# do show c",
            "r1# do show c",
            "r1# configure t",
            "r1# configure t"
        ]
    );
}

#[test]
fn a_log_line_in_the_echo_changes_nothing_but_may_leave_doubt() {
    let log = "\r\n%LINK-3-UPDOWN: up\r\n";
    let end = ("\r", "\r\nr1#");
    let talk = session(
        "r1#",
        &[
            ("sh", &format!("sh{log}")),
            ("ow", "ow"),
            end,
            ("sh", &format!("sh{log}")),
            ("\t", "ow"),
            end,
        ],
    );
    assert_eq!(typed(&talk, ""), ["r1# show", "r1# sh ?"]);
    let talk = session(
        "r1#",
        &[("show clock\r", &format!("show cl{log}ock\r\nr1#"))],
    );
    assert_eq!(typed(&talk, ""), ["r1# show clock"]);
}

#[test]
fn a_line_that_scrolls_sideways_is_whole_even_when_completed_or_recalled() {
    let line =
        "access-list 140 permit tcp host 198.51.100.14 host 203.0.113.77 eq 8443 established";
    let view = |end: usize| match end.checked_sub(40) {
        None => format!("\r\x1b[Kr1#{}", &line[..end]),
        Some(start) => format!("\r\x1b[Kr1#${}", &line[start / 10 * 10 + 10..end]),
    };
    let mut talk = Talk::echoing().server().say("r1#");
    for end in 1..line.len() - 5 {
        talk = talk
            .client()
            .say(&line[end - 1..end])
            .server()
            .say(view(end));
    }
    for key in ["\t", "\x1b[A"] {
        talk = talk.client().say(key).server().say(view(line.len()));
        talk = talk.client().say("\r").server().say("\r\nr1#");
    }
    assert_eq!(
        typed(&talk, ""),
        [format!("r1# {line}"), format!("r1# {line}")]
    );
}

#[test]
fn abandoned_lines_and_keys_for_a_pager_or_an_editor_are_not_listed() {
    let talk = session(
        "$ ",
        &[
            ("rm", "rm"),
            ("\x03", "^C\r\n$ "),
            ("\r", "\r\n$ "),
            ("man\r", "man\r\na\r\n--More--"),
            ("\r", "\r^[Kb\r\n--More--"),
            ("/x", "\r^[K/x"),
            ("\r", "\r^[K--More--"),
            ("q", "\r^[K$ "),
        ],
    );
    for (start, end) in [("\x1b[?1049h", "\x1b[?1049l"), ("", "\r\n")] {
        let talk = talk
            .clone()
            .types("vi")
            .server()
            .say(format!("\r\n{start}\x1b[H\x1b[2J\r\n~\r\n~\x1b[H"));
        let talk = talk
            .client()
            .say("i")
            .types("name: x")
            .server()
            .say("\r\n")
            .types("more")
            .server()
            .say("\r\n");
        let talk = talk
            .client()
            .say("\x1b")
            .client()
            .say(":")
            .server()
            .say("\x1b[24H:")
            .types("wq");
        let talk = echoed(
            talk.server()
                .say(format!("{end}$ "))
                .types("id")
                .server()
                .say("\r\n$ "),
            "unfinished",
        );
        assert_eq!(typed(&talk, ""), ["$ man", "$ vi", "$ id"]);
    }
}

#[test]
fn fields_that_are_placed_by_address_are_lines() {
    let talk = session(
        "^[2J^[3;1H| Bin: ____   Qty: __ |^[3;8H",
        &[
            ("7", "7"),
            ("\r", "^[3;20H"),
            ("2", "2"),
            ("^[D", "\x08"),
            ("3", "3"),
            ("\r", "^[2J^[HSave? "),
            ("\r", "\r\n"),
        ],
    );
    assert_eq!(typed(&talk, ""), ["Bin: 7", "Qty: 3", "Save? "]);
}

#[test]
fn lines_that_are_typed_ahead_get_the_prompts_that_take_them() {
    let talk = session(
        "login: ",
        &[(
            "mira\r\ntulip77\r\nuptime\r\n",
            "mira\r\nPassword: \r\n$ uptime\r\nup\r\n$ ",
        )],
    );
    assert_eq!(
        typed(&talk, ""),
        ["login: mira", "Password: null", "$ uptime"]
    );
}

#[test]
fn a_secret_within_a_line_or_its_prompt_is_masked() {
    let mud = Talk::default()
        .server()
        .option(DO, 3)
        .say("Welcome\r\n")
        .client()
        .say("connect mira tulip77\r\n");
    let mud = mud
        .server()
        .say("Hello\r\n[tulip77]> ")
        .client()
        .say("say tulip77 key9\r\n")
        .server()
        .say("ok\r\n");
    assert_eq!(
        typed(&mud, "--secret-pattern key."),
        [" connect mira *******", "[*******]> say ******* ****"]
    );
    assert_eq!(typed(&mud, "--reveal")[0], " connect mira tulip77");
}

#[test]
fn lines_for_a_program_without_prompts_are_neither_secret_nor_the_shells() {
    let talk = Talk::echoing()
        .server()
        .say("$ ")
        .types("cat > f")
        .server()
        .say("\r\n");
    let talk = talk
        .types("hello")
        .server()
        .say("\r\n")
        .client()
        .say("\x04")
        .server()
        .say("$ ");
    assert_eq!(
        typed(&talk.types("id").server().say("\r\n"), ""),
        ["$ cat > f", " hello", "$ id"]
    );
}

#[test]
fn a_line_is_whole_around_a_pager() {
    let more = "\r\n  aaa\r\n --More-- ";
    let erased = "\r^[K\r\nr1#";
    let paged = |answers: &[(&str, &str)]| {
        let start = [("v", "v"), ("\r", "\r\nr1#"), ("w", "w"), ("\r", more)];
        let talk = session("r1#", &[&start, answers, &[("\r", "\r\nr1#")]].concat());
        typed(&talk, "")[2..].join("|")
    };
    assert_eq!(
        paged(&[("q", ""), ("s", &format!("{erased}s")), ("how", "how")]),
        "r1# show"
    );
    assert_eq!(
        paged(&[("q", ""), ("show\r", &format!("{erased}show\r\nr1#"))]),
        "r1# show"
    );
    assert_eq!(paged(&[("/", "\r^[K\r\n/"), ("ntp", "ntp")]), "");
    let help = [
        ("q", erased),
        ("show ", "show "),
        ("?", more),
        ("q", &format!("{erased}show ")),
        ("aaa", "aaa"),
    ];
    assert_eq!(paged(&help), "r1# show aaa");
}

#[test]
fn a_line_that_is_cut_off_at_its_end_is_not_taken_for_a_prompt() {
    let line = "access-list 140 permit tcp host 198.51.100.14 host 203.0.113.77";
    let home = format!("\r^[Kr1#{}$\rr1#", &line[..40]);
    let talk = session(
        "r1#",
        &[
            (line, line),
            ("\x01", &format!("{home}^[40C^[40D")),
            ("\r", "\r\nr1#"),
        ],
    );
    assert_eq!(typed(&talk, ""), [format!("r1# {line}")]);
}

#[test]
fn a_field_below_its_label_is_a_line() {
    let talk = session(
        "^[2J^[3;1HScan item:^[4;1H",
        &[("4006381\r", "4006381^[2J^[HQty: ")],
    );
    assert_eq!(typed(&talk, ""), ["Scan item: 4006381"]);
}

#[test]
fn ctrl_z_enters_a_line_only_in_a_routers_configuration() {
    for (prompt, expected) in [("r1(config)#", 1), ("$ ", 0)] {
        let talk = session(prompt, &[("hostname x", "hostname x")]);
        let talk = talk.client().say("\x1a").server().say("^Z\r\nx#");
        assert_eq!(typed(&talk, ""), ["r1(config)# hostname x"][..expected]);
    }
}

#[test]
fn a_line_is_whole_when_its_first_key_crosses_the_drawing_of_its_prompt() {
    let drawings = [
        ("^[?1049h^[2J^[H", "$ "),
        ("^[?1049h^[2J^[H$ ", "^[24;1H[0] 0:sh^[1;3H"),
        ("^[?1049h^[2J^[H$ ^[H", "^[23;1H\r\n[0] 0:sh^[1;3H"),
    ];
    for (before, after) in drawings {
        for line in ["pwd", "ssh lab", "echo right"] {
            let mut talk = session("$ ", &[("tmux\r", &format!("tmux\r\n{before}"))]);
            // Each key is sent before the echo of the one before it has come.
            let mut echo = after.replace('^', "\x1b");
            for key in line.chars().chain(['\r']) {
                talk = talk.client().say(key.to_string()).server().say(&echo);
                echo = key.into();
            }
            let lines = typed(&talk.say("\r\n$ "), "");
            assert_eq!(lines, ["$ tmux".into(), format!("$ {line}")], "{after:?}");
        }
    }
}
