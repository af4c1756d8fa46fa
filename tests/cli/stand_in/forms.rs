//! On a 3270, and on a DET terminal.

use super::*;
use crate::wire::depot_sample::*;
use crate::wire::tn3270::*;
use crate::wire::*;

const BLOCK_MODE: [u8; 12] = [255, WILL, 25, 255, DO, 25, 255, WILL, 0, 255, DO, 0];

/// One that declines TN3270E, which the depot's recordings have.
struct Terminal {
    caller: Caller,
    /// The host's latest.
    record: Vec<u8>,
}

impl Terminal {
    fn introduced_as(server: &Listening, name: &str) -> Caller {
        let mut caller = Caller::of(server);
        caller.exchange([], [255, DO]);
        caller.exchange(
            [255, WONT, TN3270E, 255, WILL, TTYPE],
            [255, 250, TTYPE, 1, 255, 240],
        );
        caller
            .0
            .write_all(&[&[255, 250, TTYPE, 0], name.as_bytes(), &[255, 240]].concat())
            .unwrap();
        caller
    }

    fn at(server: &Listening) -> Terminal {
        let mut caller = Terminal::introduced_as(server, "IBM-3278-2");
        caller.exchange([], [255, WILL, BINARY_OPTION]);
        let record = caller.exchange(BLOCK_MODE, EOR);
        Terminal { caller, record }
    }

    #[track_caller]
    fn send(&mut self, input: Rec) -> &mut Terminal {
        self.record = self.caller.exchange(input.on_wire(), EOR);
        self
    }

    /// Each value with the row of its field.
    #[track_caller]
    fn enter(&mut self, values: &[(usize, &str)]) -> &mut Terminal {
        let add = |input: Rec, &(y, value): &(usize, &str)| input.value(18, y, value);
        self.send(values.iter().fold(Rec::input(ENTER, 0, 0), add))
    }

    fn sign_on(&mut self, user: &str) -> &mut Terminal {
        self.enter(&[(5, user), (6, PASSWORD)]).gets("MAIN MENU")
    }

    fn choose(&mut self, option: &str) -> &mut Terminal {
        self.enter(&[(11, option)])
    }

    fn press(&mut self, aid: u8) -> &mut Terminal {
        self.send(Rec::input(aid, 0, 0))
    }

    #[track_caller]
    fn gets(&mut self, text: &str) -> &mut Terminal {
        assert!(
            contains(&self.record, ebcdic(text)),
            "no {text} in {:02x?}",
            self.record
        );
        self
    }
}

#[test]
fn a_terminal_without_tn3270e_takes_the_steps_in_another_order() {
    let server = stand_in(&Input::new(depot()), "");
    let mut terminal = Terminal::at(&server);
    assert_eq!(terminal.record[0], 0xf5, "it has a header");
    terminal
        .gets("SIGN ON")
        .sign_on("clerk3")
        .gets("User: CLERK3");
    terminal
        .choose("2")
        .enter(&[(5, "P007"), (6, "5")])
        .gets("Part: P007");
    terminal
        .press(PF3)
        .choose("1")
        .gets("Page 1")
        .press(PF8)
        .gets("Page 2")
        .press(PF7)
        .gets("Page 1");
    terminal
        .send(Rec::input(ENTER, 0, 0).value(4, 9, "s"))
        .gets("PART P004");
    terminal
        .press(PF3)
        .press(PF3)
        .choose("3")
        .gets("REPORTS")
        .press(PF3);
    assert_eq!(
        terminal.caller.last_words(Rec::input(PF3, 0, 0).on_wire()),
        b""
    );
    server
        .wait()
        .exits(0)
        .says("13 inputs answered and 0 unknown");
}

#[test]
fn a_patch_goes_out_as_recorded_only_onto_the_screen_that_it_was_for() {
    let server = stand_in(&Input::new(depot()), "");
    let mut terminal = Terminal::at(&server);
    // It was recorded on another user's menu, at another time.
    terminal
        .sign_on("CLERK3")
        .choose("9")
        .gets("E003")
        .gets("MAIN MENU")
        .gets("09:20:07");
    terminal.choose("9").gets("E003");
    assert_eq!(terminal.record[0], 0xf1, "it is no plain Write");
    drop(terminal);
    server.wait().exits(0);
}

#[test]
fn a_screen_that_is_drawn_anew_lacks_the_recorded_password() {
    let server = stand_in(&Input::new(depot()), "");
    let mut terminal = Terminal::at(&server);
    terminal
        .enter(&[(5, "CLERK2"), (6, "Heron-14")])
        .gets("SIGN ON")
        .gets("E001")
        .gets("CLERK2");
    assert!(!contains(&terminal.record, ebcdic("Heron")));
    terminal.sign_on("CLERK2");
    drop(terminal);
    server.wait().exits(0);
}

#[test]
fn an_unknown_input_is_reported_and_the_client_goes_on() {
    let server = stand_in(&Input::new(depot()), "--json");
    let mut terminal = Terminal::at(&server);
    terminal
        .enter(&[(5, "CLERK1"), (6, "Tulip-77")])
        .gets("SIGN ON")
        .sign_on("CLERK1");
    terminal
        .choose("7")
        .gets("MAIN MENU")
        .send(Rec(vec![CLEAR]))
        .gets("MAIN MENU");
    // The same row of the other page was recorded, and is another part.
    terminal
        .choose("1")
        .send(Rec::input(ENTER, 0, 0).value(4, 7, "S"))
        .gets("PARTS LIST");
    drop(terminal);
    let ran = server
        .wait()
        .exits(1)
        .never_says("Tulip")
        .never_says("Heron");
    let rows = ran.rows();
    let inputs = of_type(&rows, "unknown")
        .into_iter()
        .map(|row| text(&row["input"]));
    assert_eq!(
        Vec::from_iter(inputs),
        [
            "Userid=CLERK1 Password=<secret> ENTER",
            "Option=7 ENTER",
            "CLEAR",
            r#"S beside "P002 Hex nut M8 950" ENTER"#
        ]
    );
    assert_eq!(rows[1]["screen"], "PARTS DEPOT - MAIN MENU");
    assert_eq!(
        rows[1]["known"],
        serde_json::json!([
            "Option=1 ENTER",
            "Option=2 ENTER",
            "Option=3 ENTER",
            "Option=9 ENTER",
            "PF3"
        ])
    );
}

#[test]
fn any_value_will_do_for_a_masked_secret_and_under_a_named_label() {
    let trace = Input::new(Input::new(depot()).run("decode --json").exits(0).out);
    let server = stand_in(&trace, "--any quantity");
    let mut terminal = Terminal::at(&server);
    terminal
        .enter(&[(5, "CLERK3"), (6, "other")])
        .gets("User: CLERK3");
    terminal
        .choose("2")
        .enter(&[(5, "P007"), (6, "77")])
        .gets("Part: P007");
    drop(terminal);
    server.wait().exits(0);
    trace
        .run("serve --any-order --any Colour --listen 0")
        .exits(2)
        .says("the label \"Colour\"");
    trace
        .run("serve --any Part --listen 0")
        .exits(2)
        .says("--any-order");
}

#[test]
fn the_recording_that_is_being_followed_is_preferred() {
    for (user, clock) in [("CLERK2", "09:10:21"), ("CLERK3", "09:30:28")] {
        let server = stand_in(&Input::new(depot()), "");
        Terminal::at(&server).sign_on(user).choose("2").gets(clock);
        server.wait().exits(0);
    }
}

#[test]
fn replay_finds_each_recording_as_it_was() {
    let talks = [
        samples::library(),
        samples::editing(),
        samples::rfc731_example(),
        tn3270_sample::orders(),
    ];
    for talk in talks.iter().chain(&depot_sessions()) {
        let input = Input::of(talk);
        let server = stand_in(&input, "");
        input
            .run(&format!("replay --max-idle 0 --to {}", server.port()))
            .exits(0);
        server.wait().exits(0);
    }
}

#[test]
fn vtams_own_text_becomes_a_screen_without_tn3270e() {
    let server = stand_in(&Input::of(&tn3270_sample::orders()), "");
    let mut terminal = Terminal::at(&server);
    terminal.gets("EXAMPLE NETWORK");
    let screen = Rec::input(ENTER, 22, 2).text("EXAMPLE NETWORKApplication ==> orders");
    terminal.send(screen).gets("SIGN ON");
    drop(terminal);
    server.wait().exits(0);
}

#[test]
fn a_client_that_cannot_show_the_forms_is_told_why() {
    let told = |server: Listening, words: Vec<u8>, reason: &str| {
        assert!(contains(&words, reason), "{}", words.escape_ascii());
        server.wait().exits(1).says(reason);
    };
    let server = stand_in(&Input::new(depot()), "");
    let words = Terminal::introduced_as(&server, "XTERM").last_words([]);
    told(
        server,
        words,
        "need a TN3270 terminal, and this one is XTERM",
    );

    let tall = Talk::tn3270("IBM-3278-4").host(Rec::erase_write_alternate().label(1, 40, "LOW"));
    let server = stand_in(&Input::of(&tall), "");
    let words = Terminal::introduced_as(&server, "IBM-3278-2").last_words(BLOCK_MODE);
    told(server, words, "is 80x43, and this terminal has only 80x24");

    let server = stand_in(&Input::of(&samples::library()), "");
    let words = Caller::of(&server).last_words([255, WONT, DET, 255, DONT, DET]);
    told(server, words, "need a DET terminal");
}

#[test]
fn a_det_form_is_drawn_anew_by_the_rules() {
    let form = |talk: Talk, title: &str| {
        let talk = talk
            .op("ERASE-SCREEN")
            .label(0, 0, title)
            .label(0, 2, "Code:")
            .field(6, 2, 4, NUMERIC);
        talk.at(6, 2).op("TRANSMIT-UNPROTECTED").ga()
    };
    let start = form(Talk::agreed(1043), "STOCK");
    let recorded = form(start.clone().client().say("1").ga().server(), "FOUND");
    let input = Input::of(&recorded);
    let live = input.path("live.pcapng");
    let server = stand_in(&input, &format!("-w {}", live.display()));
    let mut caller = Caller::of(&server);
    assert!(contains(
        &caller.exchange(start.stream(Client), GA),
        "STOCK"
    ));
    assert!(contains(&caller.exchange([b'2', 255, 249], GA), "STOCK"));
    assert!(contains(&caller.exchange([b'1', 255, 249], GA), "FOUND"));
    drop(caller);
    server.wait().exits(1).says("Code=2 ENTER");
    let live = Input::new(input.read("live.pcapng"));
    assert_eq!(live.forms(""), ["Code=2", "Code=1"]);
    let mut faults = live
        .findings("")
        .into_iter()
        .filter(|finding| finding["from"] == "server");
    assert_eq!(faults.next(), None);
}

#[test]
fn a_session_that_cannot_be_used_is_left_out() {
    let [mut holed, whole] = [0, 1].map(|index| depot_sessions()[index].plain_segments());
    let screen = holed.iter().position(|segment| {
        contains(
            &segment.packet(ends("192.0.2.1:1", "192.0.2.2:23")),
            ebcdic("MAIN MENU"),
        )
    });
    holed.remove(screen.unwrap());
    let frames = |client, segments: Vec<Segment>| {
        segments
            .into_iter()
            .map(move |segment| ethernet(&segment.packet(ends(client, "192.0.2.20:23"))))
    };
    let input = Input::new(pcap(
        1,
        frames("192.0.2.1:4000", holed).chain(frames("192.0.2.2:4000", whole)),
    ));
    let ran = input
        .run("serve --any-order --listen 0 --duration 0.1")
        .exits(0);
    ran.says("session 1 is left out: the capture missed")
        .says("clients begin as session 2");
    input
        .run("serve --any-order --listen 0 --session 1")
        .exits(2)
        .says("no session to answer from");
}

#[test]
fn a_password_that_the_host_writes_back_is_not_sent() {
    let form = |password: &str| {
        let form = Rec::erase_write()
            .label(1, 0, "SIGN ON")
            .label(1, 6, "Password");
        form.entry(18, 6, 8, HIDDEN).value(18, 6, password)
    };
    let talk = Talk::tn3270("IBM-3278-2").host(form(""));
    let talk = talk.terminal(Rec::input(ENTER, 0, 0).value(18, 6, PASSWORD));
    let server = stand_in(
        &Input::of(&talk.host(form(PASSWORD).label(1, 9, "WAIT"))),
        "--any Password",
    );
    let mut terminal = Terminal::at(&server);
    terminal
        .enter(&[(6, "guess")])
        .gets("WAIT")
        .gets("********");
    drop(terminal);
    server.wait().exits(0);
}

#[test]
fn a_report_quotes_nothing_hidden_from_the_row_of_a_list() {
    const DARK_LABEL: u8 = 0x6c;
    let list = Rec::erase_write()
        .label(1, 0, "KEYS")
        .entry(2, 4, 1, INPUT)
        .label(6, 4, "K1");
    let list = list
        .field(DARK_LABEL)
        .text("Wren-4410")
        .field(LABEL)
        .text("valid");
    let server = stand_in(&Input::of(&Talk::tn3270("IBM-3278-2").host(list)), "");
    Terminal::at(&server).send(Rec::input(ENTER, 0, 0).value(2, 4, "S"));
    server.wait().exits(1).says(r#"S beside "K1 valid""#);
}
