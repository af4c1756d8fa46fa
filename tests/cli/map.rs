//! Which frames are the same screen, and the steps between the screens.

use serde_json::{Value, json};

use crate::harness::*;
use crate::logins::dialogue;
use crate::wire::depot_sample::*;
use crate::wire::tn3270::*;
use crate::wire::*;

fn in_words(row: &Value) -> String {
    let labels = row["inputs"]
        .as_array()
        .unwrap()
        .iter()
        .map(|input| text(&input["label"]));
    let mut labels = Vec::from_iter(labels);
    labels.dedup();
    format!(
        "{} [{}] {}",
        text(&row["title"]),
        labels.join(","),
        row["seen"]
    )
}

/// Each as its title, its labels and how often it was seen.
fn screens(input: &Input) -> Vec<String> {
    of_type(&input.rows("map"), "screen")
        .into_iter()
        .map(in_words)
        .collect()
}

/// Each as where it starts, its values, its key, where it leads and its count. In order.
fn steps(rows: &[Value]) -> Vec<String> {
    let title = |id: &Value| {
        let screen = rows.iter().find(|row| !id.is_null() && row["id"] == *id);
        screen.map_or("end", |screen| {
            text(&screen["title"]).trim_start_matches("PARTS DEPOT - ")
        })
    };
    let in_words = |step: &Value| {
        let values = step["values"].as_array().unwrap().iter();
        let values: String = values
            .map(|value| format!("{}={} ", text(&value["label"]), text(&value["value"])))
            .collect();
        format!(
            "{} / {values}{} / {} / {}",
            title(&step["from"]),
            text(&step["key"]),
            title(&step["to"]),
            step["count"]
        )
    };
    let mut steps: Vec<_> = of_type(rows, "step").into_iter().map(in_words).collect();
    steps.sort();
    steps
}

/// A session that is shown these screens, and answers each with Enter.
fn paging_through(screens: impl IntoIterator<Item = Rec>) -> Input {
    let answer = |talk: Talk, screen| talk.host(screen).terminal(Rec::input(ENTER, 0, 0));
    Input::of(&screens.into_iter().fold(Talk::tn3270("IBM-3278-2"), answer))
}

/// Each line is a row of captions, in which `_` begins an input of four cells.
fn panel(rows: &str) -> Rec {
    let mut screen = Rec::erase_write();
    for (y, row) in rows.lines().enumerate() {
        let mut x = 1;
        for (index, caption) in row.split("____").enumerate() {
            if index > 0 {
                screen = screen.entry(x, y, 4, INPUT);
                x += 4;
            }
            let blanks = caption.len() - caption.trim_start().len();
            if !caption.trim().is_empty() {
                screen = screen.label(x + blanks, y, caption.trim());
            }
            x += caption.len();
        }
    }
    screen
}

#[test]
fn the_depot_has_seven_screens_whatever_its_clock_pages_and_messages() {
    let input = Input::new(depot());
    assert_eq!(
        screens(&input),
        [
            "PARTS DEPOT - SIGN ON [Userid,Password] 5",
            "PARTS DEPOT - MAIN MENU [Option] 11",
            "PARTS DEPOT - NEW ORDER [Part,Quantity,Note] 4",
            "PARTS DEPOT - PARTS LIST [Sel] 7",
            "PARTS DEPOT - REPORTS [Option] 1",
            "PARTS DEPOT - ORDER PLACED [] 3",
            "PARTS DEPOT - PART [] 2",
        ]
    );
    let rows = input.rows("map");
    assert_eq!(
        steps(&rows),
        [
            "MAIN MENU / Option=1 ENTER / PARTS LIST / 2",
            "MAIN MENU / Option=2 ENTER / NEW ORDER / 3",
            "MAIN MENU / Option=3 ENTER / REPORTS / 1",
            "MAIN MENU / Option=9 ENTER / MAIN MENU / 1",
            "MAIN MENU / PF3 / end / 4",
            "NEW ORDER / ENTER / NEW ORDER / 1",
            "NEW ORDER / ENTER / ORDER PLACED / 3",
            "ORDER PLACED / PF3 / MAIN MENU / 3",
            "PART / PF3 / PARTS LIST / 2",
            "PARTS LIST / =S ENTER / PART / 2",
            "PARTS LIST / PF3 / MAIN MENU / 2",
            "PARTS LIST / PF7 / PARTS LIST / 1",
            "PARTS LIST / PF8 / PARTS LIST / 2",
            "REPORTS / PF3 / MAIN MENU / 1",
            "SIGN ON / ENTER / MAIN MENU / 4",
            "SIGN ON / ENTER / SIGN ON / 1",
        ]
    );
    // The orders take 420, 460 and 1380 ms, and each packet 20 more.
    let order = rows
        .iter()
        .find(|row| row["from"] == 3 && row["to"] == 6)
        .unwrap();
    assert_eq!([&order["p50"], &order["p95"]], [0.48, 1.4]);
    let kinds = |input: &Value| json!([input["kind"], input["length"], input["filled"]]);
    let inputs: Value = rows[2]["inputs"]
        .as_array()
        .unwrap()
        .iter()
        .map(kinds)
        .collect();
    assert_eq!(
        inputs,
        json!([["text", 4, 4], ["numeric", 5, 4], ["text", 30, 0]])
    );
    assert_eq!(rows[0]["inputs"][1]["hidden"], true);
}

#[test]
fn each_example_is_a_frame_of_its_screen() {
    let shell = dialogue("login: «kim»Password: ‹Tulip-77›$ «ftp»ftp> «bye»$ ", true);
    for input in [
        Input::new(depot()),
        Input::of(&samples::library()),
        Input::new(shell),
    ] {
        for screen in of_type(&input.rows("map"), "screen") {
            let (session, frame) = (&screen["session"], &screen["frame"]);
            let shown = &input.screens(&format!("--session {session} --frame {frame}"))[0];
            let name = text(&screen["title"]).rsplit(" - ").next().unwrap();
            assert!(shown.contains(name), "{name} is not in {shown}");
        }
    }
}

#[test]
fn frames_are_one_screen_where_a_person_would_say_so() {
    let centred = |text: &str| format!("{text:^78}");
    let bar = "  Menu  Options  Help\n";
    let cases: &[(&[&str], &[&str])] = &[
        (
            &[
                "ORDERS      09:30\n\nPart: ____",
                "ORDERS      17:45\n\nPart: ____\n\nNO SUCH PART",
            ],
            &["ORDERS [Part] 2"],
        ),
        (
            &["ORDERS\n\nPart: ____", "ORDERS\n\nName: ____"],
            &["ORDERS [Part] 1", "ORDERS [Name] 1"],
        ),
        (
            &["ORDERS\n\nPart: ____", "\n\nORDERS\n\n\n    Part: ____"],
            &["ORDERS [Part] 2"],
        ),
        // A message beside the title, and one below it.
        (
            &[
                "ORDERS\n\nPart: ____",
                "ORDERS          Not found\n\nPart: ____",
                "ORDERS\nTry again\n\nPart: ____",
            ],
            &["ORDERS [Part] 3"],
        ),
        (
            &[
                "ACME     Orders\n\nCode: ____",
                "ACME     Returns\n\nCode: ____",
            ],
            &["ACME - Orders [Code] 1", "ACME - Returns [Code] 1"],
        ),
        (
            &[
                &format!("{bar}{}\nOption: ____", centred("Main")),
                &format!("{bar}{}\nOption: ____", centred("Tools")),
            ],
            &["Main [Option] 1", "Tools [Option] 1"],
        ),
        (
            &[
                "\n\nORDERS\n\nPart: ____",
                "Not on file\n\nORDERS\n\nPart: ____",
            ],
            &["ORDERS [Part] 2"],
        ),
        (
            &["LINE\n\nUnit: box  ____", "LINE\n\nUnit: bag  ____"],
            &["LINE [Unit: box] 2"],
        ),
        // A full page of a list, its last, and an empty one.
        (
            &[
                "STOCK   Row 1 of 3\nOpt   Part   Name\n____  A1     Bolt\n____  A2     Nut",
                "STOCK   Row 3 of 3\nOpt   Part   Name\n____  B7     Hinge",
                "STOCK\nOpt   Part   Name",
            ],
            &["STOCK [Opt] 3"],
        ),
        (
            &[
                "COUNT\nPart   Name    Found\nA11    Bolt    ____\nA12    Nut     ____",
                "COUNT\nPart   Name    Found\nB17    Hinge   ____",
            ],
            &["COUNT [Found] 2"],
        ),
        // The nearest text is no label of a command line.
        (
            &[
                "HELP\n\nfirst page\nof the text\n===> ____",
                "HELP\n\nsecond page\nand its end\n===> ____",
            ],
            &["HELP [of the text] 2"],
        ),
        (
            &[
                "CUSTOMER 1042\n\nName: Acme",
                "CUSTOMER 7\n\nName: Birch",
                "CUSTOMER 88 (closed)\n\nName: Cole",
            ],
            &["CUSTOMER [] 3"],
        ),
    ];
    for (panels, expected) in cases {
        assert_eq!(
            screens(&paging_through(panels.iter().map(|rows| panel(rows)))),
            *expected
        );
    }
}

#[test]
fn a_greeting_does_not_make_a_screen_for_each_user() {
    let visit = |user: &str| {
        let talk = Talk::tn3270("IBM-3278-2");
        let form = Rec::erase_write()
            .label(1, 2, "User")
            .entry(12, 2, 8, INPUT)
            .label(1, 3, "Password")
            .entry(12, 3, 8, HIDDEN);
        let input = Rec::input(ENTER, 0, 0)
            .value(12, 2, user)
            .value(12, 3, PASSWORD);
        let menu = panel(&format!("Welcome, {}\n\nOption: ____", user.to_uppercase()));
        talk.host(form)
            .terminal(input)
            .host(menu)
            .terminal(Rec::input(PF3, 0, 0))
    };
    let input = Input::new(one_after_another([
        ("192.0.2.1:4000", visit("kim")),
        ("192.0.2.2:4000", visit("lee")),
    ]));
    assert_eq!(
        screens(&input),
        ["User [User,Password] 2", "Welcome [Option] 2"]
    );
}

#[test]
fn where_a_host_writes_line_after_line_its_prompt_is_the_screen() {
    let line = |screen: Rec, y, text: &str| screen.at(0, y).field(INPUT).text(text).field(INPUT);
    let ready = |screen, y| line(screen, y, "READY").at(0, y + 1).cursor();
    let command = |y, text| Rec::input(ENTER, 0, 0).value(7, y, text);
    let talk = Talk::tn3270("IBM-3278-2")
        .host(ready(Rec::erase_write(), 0))
        .terminal(command(0, "time"));
    let talk = talk
        .host(ready(line(Rec::write(FREE), 2, "IT IS NOON"), 3))
        .terminal(command(3, "list"));
    let full = line(line(Rec::erase_write(), 0, "A LONG LIST"), 23, "***").cursor();
    let talk = talk
        .host(full)
        .terminal(Rec::input(ENTER, 0, 0))
        .host(ready(Rec::erase_write(), 0));
    assert_eq!(
        steps(&Input::of(&talk).rows("map")),
        [
            "*** / ENTER / READY / 1",
            "READY / =list ENTER / *** / 1",
            "READY / =time ENTER / READY / 1"
        ]
    );
}

#[test]
fn in_an_ordinary_session_the_prompt_is_the_screen_and_the_command_the_key() {
    let script = "login: «kim»Password: ‹Tulip-77›[1] $ «ls»a b\n[2] $ «ls»a b\n[3] $ «ftp»ftp> «»ftp> «bye»[4] $ «exit»⏹";
    for is_by_key in [true, false] {
        assert_eq!(
            steps(&Input::new(dialogue(script, is_by_key)).rows("map")),
            [
                "Password: / <secret> / [N] $ / 1",
                "[N] $ / exit / end / 1",
                "[N] $ / ftp / ftp> / 1",
                "[N] $ / ls / [N] $ / 2",
                "ftp> / ENTER / ftp> / 1",
                "ftp> / bye / [N] $ / 1",
                "login: / kim / Password: / 1",
            ]
        );
    }
}

#[test]
fn det_forms_are_mapped_up_to_the_last_one_shown() {
    assert_eq!(
        screens(&Input::of(&samples::library())),
        [
            "TOWN LIBRARY - Sign on [Desk,Password] 1",
            "TOWN LIBRARY - New loan [Card number,Title,Branch,Weeks] 1",
            "TOWN LIBRARY - Receipt [] 1",
            "Signed off [] 1",
        ]
    );
}

#[test]
fn the_order_of_the_files_does_not_count() {
    let folder = Input::new("");
    for (index, talk) in depot_sessions().iter().enumerate() {
        folder.write(&format!("{index}.pcap"), talk.capture());
    }
    let map = |files: &str| {
        let mut rows = folder
            .shell(&format!("detscope map --json {files}"))
            .exits(0)
            .rows();
        for row in &mut rows {
            row["session"] = Value::Null;
            row["frame"] = Value::Null;
        }
        rows
    };
    let forwards = map("0.pcap 1.pcap 2.pcap 3.pcap");
    assert_eq!(of_type(&forwards, "screen").len(), 7);
    assert_eq!(forwards, map("3.pcap 2.pcap 1.pcap 0.pcap"));
}

#[test]
fn a_message_long_after_the_answer_is_not_the_hosts_time() {
    let median = |input: Input| {
        of_type(&input.rows("map"), "step")[0]["p50"]
            .as_f64()
            .unwrap()
    };
    assert!(
        median(Input::new(dialogue(
            "$ «date»noon\n$ ⌛\nlink is down\n$ «exit»",
            true
        ))) < 1.0
    );
    assert!(median(Input::new(dialogue("$ «date»⌛noon\n$ «exit»", true))) > 59.0);

    let form = || panel("ORDERS\n\nPart: ____");
    let asked = Talk::tn3270("IBM-3278-2")
        .host(form())
        .terminal(Rec::input(ENTER, 0, 0));
    let ticking = asked
        .clone()
        .host(form())
        .host(Rec::write(FREE).label(70, 0, "09:31"));
    assert!(median(Input::of(&ticking.after_ms(60_000))) < 1.0);
    let waiting = asked
        .host(panel("PLEASE WAIT"))
        .host(form())
        .after_ms(60_000);
    assert!(median(Input::of(&waiting)) > 59.0);
}

#[test]
fn single_keys_are_named_and_timed() {
    let page = |talk: Talk, key: &str, text: &str| {
        let talk = talk.client().say(key).after_ms(900);
        talk.server()
            .say(format!("\r        \r{text}"))
            .after_ms(100)
    };
    let talk = Talk::echoing()
        .server()
        .say("R1#")
        .types("list")
        .server()
        .say("\r\none\r\n--More--");
    let talk = page(
        page(page(talk, " ", "two\r\n--More--"), " ", "three\r\n--More--"),
        "q",
        "R1#",
    );
    let talk = talk.types("reload").server().say("\r\nProceed? [confirm]");
    let rows = Input::of(&talk.client().say("n").server().say("\r\nR1#")).rows("map");
    let timed = |step: &Value| format!("{} {}", text(&step["key"]), step["p95"]);
    let mut found: Vec<_> = of_type(&rows, "step").into_iter().map(timed).collect();
    found.sort();
    // Each packet takes 20 ms.
    assert_eq!(
        found,
        ["SPACE 0.12", "list 0.02", "n 0.02", "q 0.12", "reload 0.02"]
    );
}

#[test]
fn a_command_behind_a_log_line_was_typed_at_the_prompt_above() {
    let input = Input::new(dialogue(
        "R1#\n%SYS-5-CONFIG_I: Configured\n«show clock»noon\nR1#",
        true,
    ));
    assert_eq!(steps(&input.rows("map")), ["R1# / show clock / R1# / 1"]);
    assert_eq!(input.rows("typed")[0]["prompt"], "R1#");
}

#[test]
fn no_format_shows_a_secret() {
    let script = "login: «kim»Password: ‹Tulip-77›vault7# «»vault7# «snmp-server community Tulip-78 ro»vault7# «Tulip-77»vault7# ";
    for input in [Input::new(dialogue(script, true)), Input::new(depot())] {
        for format in ["", "--json", "--dot"] {
            let ran = input
                .run(&format!("map {format} --secret-pattern vault7"))
                .exits(0);
            ran.never_says("Tulip")
                .never_says("Heron")
                .never_says("vault7")
                .says("Password");
        }
    }
}

#[test]
#[ignore = "needs graphviz"]
fn graphviz_draws_captured_text_as_it_is() {
    let command = r#"echo "a\N" &lt; <b>"#;
    let input = Input::new(dialogue(&format!("$ «{command}»$ "), false));
    let drawn = input
        .shell("detscope -q map --dot input | dot -Tsvg")
        .exits(0);
    assert_eq!(drawn.err, "");
    drawn.says(r"echo &quot;a\N&quot; &amp;lt; &lt;b&gt;");
}
