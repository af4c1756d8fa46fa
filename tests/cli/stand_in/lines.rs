//! At the prompts of an ordinary session.

use super::*;
use crate::logins::dialogue;
use crate::wire::*;

const AGREE: [u8; 3] = [255, DO, ECHO];
const LOGIN: &str = "Username: «kim»Password: ‹Tulip-77›R1#";

/// A folder's worth of sessions with one router.
pub fn router(is_by_key: bool) -> Input {
    let scripts = [
        "«terminal length 0»R1#«terminal width 511»R1#«show clock»09:30:07\nR1#«exit»⏹",
        "«show users»kim on vty 0\nR1#«configure terminal»R1(config)#«no ip http server»R1(config)#«end»R1#«exit»⏹",
    ];
    let captures = scripts.map(|script| dialogue(&format!("{LOGIN}{script}"), is_by_key));
    let input = Input::new(&captures[0]);
    input.write("second", &captures[1]);
    input
}

pub fn stand_in_for_router(input: &Input, options: &str) -> Listening {
    stand_in(
        input,
        &format!("{options} {}", input.path("second").display()),
    )
}

impl Caller {
    #[track_caller]
    fn types(&mut self, keys: &str, shown: &str) -> &mut Caller {
        assert_eq!(String::from_utf8_lossy(&self.exchange(keys, shown)), shown);
        self
    }

    fn greeted(server: &Listening, prompt: &str) -> Caller {
        let mut caller = Caller::of(server);
        caller.exchange(AGREE, prompt);
        caller
    }

    fn logged_in(server: &Listening) -> Caller {
        let mut caller = Caller::greeted(server, "Username: ");
        caller
            .types("kim\r\n", "kim\r\nPassword: ")
            .types("Tulip-77\r\0", "\r\nR1#");
        caller
    }
}

#[test]
fn commands_come_in_any_order_however_they_were_typed() {
    for is_by_key in [true, false] {
        let server = stand_in_for_router(&router(is_by_key), "");
        let mut caller = Caller::logged_in(&server);
        caller
            .types("show users\n", "show users\r\nkim on vty 0\r\nR1#")
            .types("\r\n", "\r\nR1#")
            .types("SHOW CLOCK \r", "SHOW CLOCK \r\n09:30:07\r\nR1#")
            .types(
                "configure terminal\rend\r",
                "configure terminal\r\nR1(config)#end\r\nR1#",
            );
        assert_eq!(caller.last_words("exit\r"), b"exit\r\n");
        server.wait().exits(0);
    }
}

#[test]
fn typing_is_echoed_and_can_be_corrected() {
    let server = stand_in_for_router(&router(true), "");
    Caller::logged_in(&server)
        .types("s", "s")
        .types("x\x7f", "x\x08 \x08")
        .types("how usé\x17", &format!("how usé{}", "\x08 \x08".repeat(3)))
        .types("\x1b[Aclock\r", "clock\r\n09:30:07\r\nR1#")
        .types("\x7fno\x03", "no\r\nR1#");
    server.wait().exits(0);
}

#[test]
fn an_unknown_line_gives_the_prompt_again_and_no_password_is_reported() {
    let server = stand_in_for_router(&router(true), "");
    let mut caller = Caller::greeted(&server, "Username: ");
    caller
        .types("Wren-4410\r", "Wren-4410\r\nUsername: ")
        .types("kim\rWren-4411\r", "kim\r\nPassword: \r\nPassword: ")
        .types("Tulip-77\r", "\r\nR1#")
        // It is recorded at another prompt.
        .types("no ip http server\r", "no ip http server\r\nR1#")
        .types("enable\rWren-4412\r", "enable\r\nR1#Wren-4412\r\nR1#")
        .types(
            "snmp-server community Wren-4413\r",
            "snmp-server community Wren-4413\r\nR1#",
        )
        .types("show clock\r", "show clock\r\n09:30:07\r\nR1#");
    drop(caller);
    let ran = server
        .wait()
        .exits(1)
        .never_says("Wren")
        .never_says("Tulip");
    ran.says("unknown input at R1#\n  entered  no ip http server\n  known    configure terminal\n")
        .says("3 inputs answered and 6 unknown");
}

#[test]
fn any_line_will_do_at_a_named_prompt_and_for_a_masked_one() {
    let trace = Input::new(router(true).run("decode --json").exits(0).out);
    let server = stand_in(&trace, "--any username");
    let mut caller = Caller::greeted(&server, "Username: ");
    caller
        .types("\r", "\r\nUsername: ")
        .types("lee\rother\r", "lee\r\nPassword: \r\nR1#");
    drop(caller);
    server.wait().exits(0);
}

#[test]
fn a_pagers_pages_follow_their_keys() {
    const MORE: &str = " --More-- ";
    const ERASE: &str = "\r          \r";
    let page = |talk: Talk, key: &str, text: &str| {
        talk.client()
            .say(key)
            .server()
            .say(format!("{ERASE}{text}"))
    };
    let list = |talk: Talk, name: &str| {
        talk.types(name)
            .server()
            .say(format!("\r\n{name} 1\r\n{MORE}"))
    };
    let talk = list(Talk::echoing().server().say("R1#"), "routes");
    let talk = page(
        page(talk, " ", &format!("routes 2\r\n{MORE}")),
        " ",
        "routes 3\r\nR1#",
    );
    let talk = page(list(talk, "ports"), "q", "R1#");
    let server = stand_in(&Input::of(&talk), "");
    Caller::greeted(&server, "R1#")
        .types("ports\r", &format!("ports\r\nports 1\r\n{MORE}"))
        // Another listing's second page must not follow.
        .types(" q", &format!("{ERASE}R1#"))
        .types("\r", "\r\nR1#")
        .types(
            "routes\r ",
            &format!("routes\r\nroutes 1\r\n{MORE}{ERASE}routes 2\r\n{MORE}"),
        )
        .types("q", &format!("{ERASE}R1#"));
    server
        .wait()
        .exits(1)
        .says("entered  SPACE")
        .says("1 unknown");
}

#[test]
fn lines_that_were_typed_ahead_get_their_own_answers() {
    let talk = Talk::echoing()
        .server()
        .say("$ ")
        .client()
        .say("date\r\nid\r\npwd\r\n");
    let talk = talk
        .server()
        .say("date\r\nnoon\r\n$ id\r\nkim\r\n$ pwd\r\n/srv\r\n$ ");
    let server = stand_in(&Input::of(&talk), "");
    Caller::greeted(&server, "$ ")
        .types("pwd\r", "pwd\r\n/srv\r\n$ ")
        .types("id\r", "id\r\nkim\r\n$ ")
        .types("date\r", "date\r\nnoon\r\n$ ");
    server.wait().exits(0);
}

#[test]
fn a_host_that_does_not_echo_is_stood_in_for_without_echo() {
    let talk = Talk::default()
        .server()
        .say("> ")
        .ga()
        .client()
        .say("look\r\n");
    let server = stand_in(&Input::of(&talk.server().say("a hall\r\n> ").ga()), "");
    let mut caller = Caller::of(&server);
    assert_eq!(caller.exchange([], GA), b"> \xff\xf9");
    assert_eq!(caller.exchange("\r\n", GA), b"> \xff\xf9");
    assert_eq!(caller.exchange("look\r\n", GA), b"a hall\r\n> \xff\xf9");
    drop(caller);
    server.wait().exits(0);
}

#[test]
fn a_full_screen_is_drawn_anew_before_it_is_patched() {
    let ask = "\x1b[10;1HSelection: ";
    let menu = |talk: Talk, stock: &str| {
        talk.say(format!(
            "\x1b[2J\x1b[1;1HSTORE\x1b[3;1HBolts {stock}\x1b[4;1HNuts {stock}{ask}"
        ))
    };
    let talk = menu(Talk::echoing().server(), "many").types("1").server();
    let talk = menu(talk, "few")
        .types("2")
        .server()
        .say(format!("\x1b[6;1HOrdered{ask}\x1b[K"));
    let server = stand_in(&Input::of(&talk), "");
    let mut caller = Caller::greeted(&server, ask);
    caller.types("7\r", "7\x08 \x08");
    let heard = caller.exchange("2\r", "Ordered");
    assert!(
        contains(&heard, "\x1b[2J") && contains(&heard, "Bolts few"),
        "{}",
        heard.escape_ascii()
    );
    drop(caller);
    server.wait().exits(1);
}

#[test]
fn a_client_may_refuse_every_option_stay_idle_or_leave_at_once() {
    let input = router(true);
    let server = stand_in_for_router(&input, "--timeout 0.3");
    let words = Caller::of(&server)
        .last_words([&[255, DONT, ECHO, 255, WILL, NAWS][..], b"kim\r\n"].concat());
    assert!(contains(&words, [255, DONT, NAWS]) && words.ends_with(b"Password: "));
    server.wait().exits(0);

    let server = stand_in_for_router(&input, "");
    let mut caller = Caller::greeted(&server, "Username: ");
    caller.types("ki", "ki");
    reset(caller.0);
    server.wait().exits(0);
}

#[test]
fn a_password_counts_only_behind_the_name_or_command_that_it_followed() {
    let script =
        format!("{LOGIN}«disable»R1>«enable»Password: ‹Wren-4410›Password: ‹Wren-4411›R1#");
    let server = stand_in(&Input::new(dialogue(&script, true)), "");
    Caller::greeted(&server, "Username: ")
        .types("kim\rWren-4411\r", "kim\r\nPassword: \r\nPassword: ")
        .types("Tulip-77\rdisable\r", "\r\nR1#disable\r\nR1>")
        // It was recorded at the second try.
        .types("enable\rWren-4411\r", "enable\r\nPassword: \r\nR1#");
    server.wait().exits(1).says("1 unknown");
}

#[test]
fn the_hosts_secrets_go_out_only_with_reveal() {
    let script = "R1#«show run»enable password Wren-4410\nR1#«snmp-server community Wren-4411»R1#";
    let input = Input::new(dialogue(script, false));
    for (options, shown) in [("", "*********"), ("--reveal", "Wren-4410")] {
        let server = stand_in(&input, options);
        Caller::greeted(&server, "R1#")
            .types(
                "snmp-server community Wren-4411\r",
                "snmp-server community Wren-4411\r\nR1#",
            )
            .types(
                "show run\r",
                &format!("show run\r\nenable password {shown}\r\nR1#"),
            );
        server.wait().exits(0);
    }
}

#[test]
fn a_secret_in_a_prompt_stays_masked_when_that_is_given_again() {
    let input = Input::new(dialogue("vault7#«date»noon\nvault7#", true));
    let server = stand_in(&input, "--secret-pattern vault7");
    Caller::greeted(&server, "#")
        .types("\r", "\r\n******#")
        .types("id\r", "id\r\n******#");
    server.wait().exits(1).never_says("vault7");
}

#[test]
fn a_secret_that_was_read_without_a_prompt_is_not_echoed() {
    let script = "$ «cat > note»«one two»«three four»␄$ «read -s PW»‹Wren-4410›$ ";
    let server = stand_in(&Input::new(dialogue(script, true)), "");
    Caller::greeted(&server, "$ ").types("read -s PW\rWren-4410\r", "read -s PW\r\n\r\n$ ");
    server.wait().exits(0);
}

#[test]
fn a_command_that_the_host_completed_is_known_in_both_spellings() {
    let talk = Talk::echoing()
        .server()
        .say("A:pe1# ")
        .client()
        .say("show ver\r\n");
    let server = stand_in(
        &Input::of(&talk.server().say("show version\r\n7.1\r\nA:pe1# ")),
        "",
    );
    Caller::greeted(&server, "# ")
        .types("show ver\r", "show ver\r\n7.1\r\nA:pe1# ")
        .types("show version\r", "show version\r\n7.1\r\nA:pe1# ");
    server.wait().exits(0);
}

#[test]
fn a_program_that_shows_a_page_again_takes_its_keys_again() {
    let page = |talk: Talk, number: u8| {
        talk.server()
            .say(format!("\x1b[H\x1b[2Jpage {number}\x1b[24;1H:"))
    };
    let talk = page(
        Talk::echoing()
            .server()
            .say("$ ")
            .types("less a")
            .server()
            .say("\r\n\x1b[?1049h"),
        1,
    );
    let talk = page(page(talk.client().say(" "), 2).client().say("b"), 1);
    let talk = talk.client().say("q").server().say("\x1b[?1049l$ ");
    let server = stand_in(&Input::of(&talk), "");
    let mut caller = Caller::greeted(&server, "$ ");
    for (keys, answer) in [
        ("less a\r", "page 1"),
        (" ", "page 2"),
        ("b", "page 1"),
        (" ", "page 2"),
        ("q", "$ "),
    ] {
        caller.exchange(keys, answer);
    }
    drop(caller);
    server.wait().exits(0);
}
