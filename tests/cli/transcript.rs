//! The transcript has all that the person saw, once and in order, however it was drawn.

use crate::harness::*;
use crate::wire::*;

/// The server's first output, and then each key with the output that answers it. `^` is ESC.
pub fn session(first: &str, answers: &[(&str, &str)]) -> Talk {
    let escaped = |text: &str| text.replace('^', "\x1b");
    let mut talk = Talk::echoing().server().say(escaped(first));
    for (keys, output) in answers {
        talk = talk
            .client()
            .say(escaped(keys))
            .server()
            .say(escaped(output));
    }
    talk
}

fn lines(talk: &Talk) -> String {
    Input::of(talk).transcript("--size 40x8").join("|")
}

#[test]
fn a_switch_that_scrolls_by_deleting_its_first_row_loses_nothing() {
    let next = |text: &str| format!("^[1;0H^[1M^[8;1H^[1L^[8;1H^[2K{text}");
    let ports: Vec<_> = (0..20).map(|n| format!("port {}", n / 2)).collect();
    let answer: String = ports.iter().map(|port| next(port)).collect();
    let more = answer + &next("-- MORE --, next page: Space");
    let talk = session(
        "^[8;1Hsw# ",
        &[
            ("s", "^[8;5Hs^[8;6H"),
            ("h", "^[8;6Hh^[8;7H"),
            ("\r", &more),
            (" ", "^[8;1H^[2Klast^[1;8r^[8;1Hsw# "),
        ],
    );
    assert_eq!(lines(&talk), format!("sw# sh|{}|last|sw#", ports.join("|")));
}

#[test]
fn a_form_is_listed_in_screen_order_with_what_was_typed() {
    let form = "^[2J^[1;1HPICK^[8;1HF1 Help^[3;1HBin: ____^[4;1HQty: __^[3;6H";
    let talk = session(
        form,
        &[
            ("7", "7"),
            ("\r", "^[4;6H"),
            ("2", "2"),
            ("\r", form),
            ("9", "9"),
        ],
    );
    assert_eq!(
        lines(&talk),
        "PICK|Bin: 7___|Qty: 2_|F1 Help|PICK|Bin: 9___|Qty: __|F1 Help"
    );
}

#[test]
fn a_field_that_is_emptied_in_place_is_listed_first() {
    let talk = session(
        "Scan: ",
        &[("4", "4"), ("\r", "\x08^[K"), ("5\r", "5\r^[KScan: ")],
    );
    assert_eq!(lines(&talk), "Scan: 4|Scan: 5|Scan:");
}

#[test]
fn pages_that_are_written_over_each_other_are_all_there() {
    let page = |first: usize| -> String {
        (0..5)
            .map(|n| format!("^[{};1HItem {}", n + 2, first + n))
            .collect()
    };
    let talk = session(
        &format!("^[HList{}", page(10)),
        &[("^[6~", &(page(20) + &page(30)))],
    );
    let items = (10..15)
        .chain(20..25)
        .chain(30..35)
        .map(|n| format!("|Item {n}"));
    assert_eq!(lines(&talk), format!("List{}", items.collect::<String>()));
}

#[test]
fn a_console_that_scrolls_by_repainting_has_each_line_once() {
    let all: Vec<_> = (0..20).map(|n| format!("file {}", n % 9)).collect();
    let mut talk = Talk::echoing();
    for window in all.windows(8).step_by(3) {
        talk = talk.server();
        for (y, line) in window.iter().enumerate() {
            talk = talk.say(format!("\x1b[{};1H{line}\x1b[K", y + 1));
        }
    }
    assert_eq!(lines(&talk), all.join("|"));
}

#[test]
fn a_pagers_prompts_and_a_progress_bar_are_left_out() {
    let talk = session(
        "a\r\n --More-- ",
        &[
            (" ", "\r          \rb\r\n --More-- "),
            ("\r", "\r^[Kc\r\n--More--(80%)"),
            (" ", "^[H^[2J10%\r"),
        ],
    );
    let talk = talk
        .server()
        .after_ms(2000)
        .say("55%\r")
        .server()
        .after_ms(2000)
        .say("100%\r\n");
    assert_eq!(lines(&talk), "a|b|c|100%");
}

#[test]
fn a_message_that_stood_is_kept_when_it_is_replaced() {
    let talk = session("Please wait", &[])
        .server()
        .after_ms(2000)
        .say("\r\x1b[KDone");
    assert_eq!(lines(&talk), "Please wait|Done");
}

#[test]
fn an_editors_redraws_are_listed_once() {
    for (start, redraw) in [
        ("^[?1049h", "^[H"),
        ("^[?1049h", "^[H^[2J"),
        ("", "^[H^[2J"),
    ] {
        let screen = |text: &str| {
            let column = text.len() + 1;
            format!("{redraw}first^[K\r\n{text}^[K\r\nlast^[K^[8;1Hnotes 2,{column}^[2;{column}H")
        };
        let screens = ["h", "he", "hey"].map(screen);
        let talk = session(
            &format!("{start}{}", screen("")),
            &[
                ("h", &screens[0]),
                ("e", &screens[1]),
                ("y", &screens[2]),
                ("\x0c", &screens[2]),
            ],
        );
        let listed = lines(&talk);
        let listed = listed.trim_start_matches("[a full-screen program runs]|");
        assert_eq!(listed, "first|hey|last|notes 2,4", "{start}{redraw}");
    }
}

#[test]
fn equal_and_empty_lines_stay() {
    let output = "\r\n^[H^[2Jy\r\ny\r\n\r\ny\r\n$ ";
    let talk = session(
        "$ ",
        &[("x", "x"), ("\r", output), ("x", "x"), ("\r", output)],
    );
    assert_eq!(lines(&talk), "$ x|y|y||y|$ x|y|y||y|$");
}

#[test]
fn a_line_has_its_own_time_however_late_it_is_listed() {
    let talk = session("^[2;1Hearly", &[])
        .server()
        .after_ms(60_000)
        .say("\x1b[3;1Hlate");
    let input = Input::of(&talk);
    let events = input.rows("decode");
    let times: Vec<_> = of_type(&events, "data")
        .iter()
        .map(|event| text(&event["time"]))
        .collect();
    let rows = input.rows("screens --transcript");
    assert_eq!(
        rows.iter()
            .map(|row| text(&row["time"]))
            .collect::<Vec<_>>(),
        times
    );
    for command in ["screens", "export -o - --format txt"] {
        input
            .run(&format!("{command} --transcript --timestamps --grep lat"))
            .exits(0)
            .says(&format!("\n{} late\n", times[1]))
            .never_says("early");
    }
    input
        .run("screens --transcript --grep absent")
        .exits(0)
        .says("no line matches");
}

#[test]
fn a_revealed_password_follows_its_prompt() {
    for (prompt, next) in [
        ("Password: ", "\r\n$ "),
        ("\x1b[4;1HPassword: ", "\x1b[2J\x1b[H$ "),
    ] {
        let talk = Talk::echoing()
            .server()
            .say(prompt)
            .types_unseen("tulip77")
            .server()
            .say(next);
        assert_eq!(
            Input::of(&talk).transcript("--reveal"),
            ["Password:", "[typed unseen: tulip77]", "$"]
        );
    }
}

#[test]
fn a_correction_that_is_echoed_after_enter_is_no_line_of_its_own() {
    let talk = session("$ ", &[("datex", "datex")])
        .client()
        .say("\x7f")
        .client()
        .say("\r");
    assert_eq!(lines(&talk.server().say("\x08\x1b[K\r\n$ ")), "$ date|$");
}

#[test]
fn a_page_that_is_scrolled_in_from_above_is_listed_from_its_top() {
    let back: String = ["c", "b", "a"]
        .map(|line| format!("^[H^M{line}\r\n"))
        .concat();
    assert_eq!(lines(&session("d\r\n", &[("b", &back)])), "d|a|b|c");
}

#[test]
fn a_pagers_prompt_is_no_part_of_the_long_line_above_it() {
    let long = "x".repeat(40);
    let talk = session(
        &format!("{long} \x08:"),
        &[("/", "\r^[K/"), ("y", "y"), ("\r", "\r^[Kend\r\n")],
    );
    assert!(lines(&talk).starts_with(&format!("{long}|")));
    assert!(Input::of(&talk).rows("typed --size 40x8").is_empty());
}

#[test]
fn a_message_that_a_key_dismisses_is_kept() {
    for next in [
        "^[2J^[HScan item:",
        "^[2J^[3HScan item:",
        "^[HScan item:^[K",
    ] {
        assert_eq!(
            lines(&session("^[HSaved", &[(" ", next)])),
            "Saved|Scan item:"
        );
    }
}

#[test]
fn a_command_that_scrolls_sideways_is_whole() {
    let line = "access-list 140 permit tcp host 198.51.100.14 eq 8443";
    let views = [
        &line[..34],
        &format!("${}", &line[11..44]),
        &format!("${}", &line[21..]),
    ];
    let views = views.map(|view| format!("\r^[Kr1#{view}"));
    let talk = session(
        "r1#",
        &[
            ("a", &views[0]),
            ("b", &views[1]),
            ("c", &views[2]),
            ("\r", "\r\n"),
        ],
    );
    assert_eq!(lines(&talk), format!("r1#{line}"));
}

#[test]
fn an_editors_empty_rows_are_left_out_on_the_normal_screen_too() {
    assert_eq!(lines(&session("text^[2H~^[3H~^[4H~^[H", &[])), "text");
}

#[test]
fn a_row_that_busybox_has_wrapped_goes_on_unless_all_rows_end_so() {
    let full = "x".repeat(38);
    for returns in ["\r\r", "\r\0\r"] {
        let wrapped = session("hi\r\n# ", &[("x\r", &format!("{full}{returns}\nyz\r\n"))]);
        assert_eq!(lines(&wrapped), format!("hi|# {full}yz"));
        let found = Input::of(&wrapped).rows("screens --size 40x8 --grep xxyz");
        assert_eq!(found.len(), 1);
    }
    let doubled = session(&format!("hi\r\r\n# {full}\r\r\nyz\r\r\n"), &[]);
    assert_eq!(lines(&doubled), format!("hi|# {full}|yz"));
}

#[test]
fn a_line_whose_brackets_are_drawn_again_is_listed_once() {
    let talk = session(
        "^[?1049h",
        &[("go()", "go()"), ("\r", "\r\n^[1;3H()^[2;1H")],
    );
    assert_eq!(lines(&talk), "[a full-screen program runs]|go()");
}

#[test]
fn a_suggestion_that_is_not_taken_is_no_line() {
    let suggested = "ls^[90m -l old^[m^[7D";
    let talk = session(
        "> ",
        &[("ls", suggested), ("\r", "^[K\r\na\r\nb\r\nc\r\nd\r\n> ")],
    );
    assert_eq!(lines(&talk), "> ls|a|b|c|d|>");
}

#[test]
fn a_command_that_is_not_echoed_is_a_remark() {
    let talk = session("# ", &[("mysql -pOrchid-5\r", "\r\nok\r\n")]);
    assert_eq!(lines(&talk), "[typed unseen: # mysql -p********]|#|ok");
    let found = Input::of(&talk).run("screens --transcript --grep mysql");
    found.exits(0).says("mysql -p*");
}

#[test]
fn a_suggestion_is_not_listed_when_the_last_keys_are_echoed_after_the_enter() {
    let talk = session(
        "$ ",
        &[("cd ta", "cd target/^[5D"), ("nk\r", "nk^[K\r\n$ ")],
    );
    assert_eq!(Input::of(&talk).transcript(""), ["$ cd tank", "$"]);
}
