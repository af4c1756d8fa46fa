//! Names that the client's program gives, and the name of a 3270's logical unit.

use super::*;

const AUTHENTICATION: u8 = 37;
const NEW_ENVIRON: u8 = 39;

fn offering(user: &str) -> Talk {
    let talk = Talk::echoing().server().option(DO, NEW_ENVIRON);
    let talk = talk.client().option(WILL, NEW_ENVIRON);
    talk.sub(NEW_ENVIRON, &[b"\0\0USER\x01", user.as_bytes()].concat())
        .server()
}

#[test]
fn a_name_in_new_environ_counts_unless_the_host_asks_for_another() {
    let with_password = |talk: Talk| {
        let talk = talk.say("Password: ").types_unseen("Tulip-77");
        attempts(&Input::of(&talk.server().say("\r\n$ ")))
    };
    assert_eq!(with_password(offering("kim")), "login kim ok");
    let asked = offering("kim").say("login: ").types("lee");
    assert_eq!(with_password(asked.server().say("\r\n")), "login lee ok");
}

#[test]
fn a_name_that_is_an_option_is_a_finding_and_an_attempt() {
    for (answer, result) in [("# ", "ok"), ("login: ", "failed")] {
        let input = Input::of(&offering("-f root").say(answer));
        assert_eq!(attempts(&input), format!("login -f root {result}"));
        assert_eq!(input.rules(""), ["user-is-option"]);
    }
}

/// MS-TNAP's IS, with MS-NLMP's AUTHENTICATE_MESSAGE in it.
fn ntlm_authenticate(domain: &str, user: &str) -> Vec<u8> {
    const PAYLOAD: usize = 64;
    let in_utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let parts = [
        vec![7; 24],
        vec![9; 24],
        in_utf16(domain),
        in_utf16(user),
        vec![],
        vec![],
    ];
    let mut message = b"NTLMSSP\0\x03\0\0\0".to_vec();
    let mut offset = PAYLOAD;
    for part in &parts {
        message.extend([(part.len() as u16).to_le_bytes(); 2].concat());
        message.extend((offset as u32).to_le_bytes());
        offset += part.len();
    }
    message.extend([1, 0, 0, 0]);
    message.extend(parts.concat());
    let length = (message.len() as u32).to_le_bytes();
    [&[0, 15, 0, 2], &length[..], &[2, 0, 0, 0], &message].concat()
}

#[test]
fn ntlm_gives_the_user_and_the_reply_the_result() {
    for (code, result) in [(3, "ok"), (4, "failed")] {
        let talk = Talk::default().server().option(DO, AUTHENTICATION);
        let talk = talk.client().option(WILL, AUTHENTICATION);
        let talk = talk.sub(AUTHENTICATION, &ntlm_authenticate("SHOP", "Zoë"));
        let input = Input::of(&talk.server().sub(AUTHENTICATION, &[2, 15, 0, code]));
        assert_eq!(attempts(&input), format!("login Zoë {result}"));
        assert_eq!(input.rows("logins")[0]["via"], "NTLM, domain SHOP");
    }
}

#[test]
fn sessions_has_only_the_columns_that_say_something() {
    let headings = |talk: &Talk| {
        let table = Input::of(talk).run("sessions").exits(0).out;
        let words = table.lines().next().unwrap().split_whitespace();
        Vec::from_iter(words.skip_while(|&word| word != "Kind")).join(" ")
    };
    assert_eq!(headings(&Talk::echoing()), "Kind Screen");
    assert_eq!(headings(&Talk::tn3270e("IBM-3278-2-E")), "Kind LU Screen");
    assert_eq!(
        headings(&samples::library()),
        "Kind Dialect Screen User Login Password"
    );
}

#[test]
fn a_3270_has_its_logical_unit() {
    for (talk, name) in [
        (Talk::tn3270e("IBM-3278-2-E"), "TERM0001"),
        (Talk::tn3270("IBM-3278-2@LU42"), "LU42"),
    ] {
        let input = Input::of(&talk);
        assert_eq!(input.rows("sessions")[0]["lu"], name);
        let csv = input.run("sessions --csv").exits(0).out;
        let mut reader = csv::Reader::from_reader(csv.as_bytes());
        let column = reader
            .headers()
            .unwrap()
            .iter()
            .position(|heading| heading == "lu");
        assert_eq!(
            &reader.records().next().unwrap().unwrap()[column.unwrap()],
            name
        );
    }
}
