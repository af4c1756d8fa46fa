//! Logins in ordinary sessions.

use serde_json::json;

use super::*;
use crate::secrets::assert_kept_with;

const LOGGED_IN: &str = "login: «kim»Password: ‹Tulip-77›";

/// Whether typed key by key or sent a line at a time. `@` stands for `LOGGED_IN`, whose attempt is
/// left out of what is expected.
#[track_caller]
fn assert_attempts(cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (script, expected) in cases {
        let (script, expected) = match script.strip_prefix('@') {
            Some(rest) => (
                format!("{LOGGED_IN}{rest}"),
                format!("login kim ok, {expected}"),
            ),
            None => (script.to_string(), expected.to_string()),
        };
        for is_by_key in [true, false] {
            let found = attempts(&Input::new(dialogue(&script, is_by_key)));
            if found != expected.trim_end_matches(", ") {
                wrong.push(format!(
                    "{script:?} (by key: {is_by_key})\n  gives {found:?}"
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[rustfmt::skip]
fn a_login_is_judged_by_what_the_host_does_in_any_language() {
    assert_attempts(&[
        ("Tunnus: «kim»Salasana: ‹Tulip-76›Virhe\nTunnus: «kim»Salasana: ‹Tulip-77›Tervetuloa\n$ ", "login kim failed, login kim ok"),
        ("Cuenta: «kim»Llave: ‹Tulip-76›No.\nCuenta: «lee»Llave: ‹Tulip-77›Hola\n$ «id»$ ", "login kim failed, login lee ok"),
        ("login: «kim»Password: ‹Tulip-77›Virhe\n⏹", "login kim failed"),
        ("login: «kim»Password: ‹Tulip-77›⏹", "login kim failed"),
        ("login: «kim»Password: ‹Tulip-77›Virhe\n", "login kim unknown"),
        ("login: «kim»Password: ‹Tulip-77›Virhe. Uudelleen (k/e)? «k»login: ", "login kim failed"),
        ("gw login: «kim»Password: ‹Tulip-77›login: ", "login kim failed"),
        ("login: «kim»Password: ‹Tulip-76›Password: ‹Tulip-77›# ", "login kim failed, login kim ok"),
        ("Password: ‹Tulip-76›Password: ‹Tulip-77›sw>", "login - failed, login - ok"),
        ("login: «root»Password: ‹›# ", "login root ok"),
        ("login: «root»# «id»# ", "login root ok"),
        ("login: «eve»login: «kim»Password: ", "login eve failed, login kim unknown"),
        ("login: «»login: «»login: ", ""),
        ("$ «id»uid=0\n$ ", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn words_count_only_where_the_acts_leave_a_doubt() {
    assert_attempts(&[
        ("@Unauthorized access is denied.\n$ ", ""),
        ("@Last login: Monday\nThis account is currently not available.\n⏹", ""),
        ("login: «kim»Password: ‹Tulip-77›Welcome\nlogin: ", "login kim failed"),
        ("login: «kim»Password: ‹Tulip-77›Login incorrect\n", "login kim failed"),
        ("Say connect NAME PASSWORD.\n«connect kim Tulip-76»Ei.\n«connect kim Tulip-77»Aula\n«look»Aula\n«north»Piha\n", "login kim failed, login kim ok"),
        ("< «ACT-USER:N1:kim:1::Tulip-76;»N1 24-03-01\nM  1 DENY\n< «ACT-USER:N1:kim:2::Tulip-77;»N1 24-03-01\nM  2 COMPLD\n< ", "login kim failed, login kim ok"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_login_that_worked_is_not_undone_by_what_follows() {
    assert_attempts(&[
        ("@$ ␄logout\n\nlogin: «lee»Password: ‹Aster-12›$ ", "login lee ok"),
        ("@$ ⌛\ntimed out\nlogin: ", ""),
        ("@$ «exit»login: «lee»Password: ‹Aster-12›No\nlogin: ", "login lee failed"),
        ("@$ «sudo reboot»Going down\nlogin: «lee»Password: ‹Aster-12›$ ", "login lee ok"),
        ("@MENU\n1 Orders\n2 Stock\n3 Mail\n0 Leave\nChoice: «0»login: ", ""),
        ("@1) Status\n0) Leave\nChoice: «0»login: ", ""),
        ("@> «1»User Name : «lee»> «2»Password : ‹Aster-12›> ", ""),
        ("@Verification code: ‹482913›$ ", ""),
        ("@Your password has expired.\nNew password: ‹Aster-12›Retype new password: ‹Aster-12›$ ", ""),
        ("@$ «passwd»Password: ‹Tulip-77›New password: ‹Aster-12›$ ", ""),
        ("@$ «ssh-keygen»Enter passphrase: ‹Aster-12›$ ", ""),
        ("@News\n--More--« »$ ", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn more_rights_are_an_elevation() {
    assert_attempts(&[
        ("@sw>«enable»Password: ‹Aster-11›Password: ‹Aster-12›sw#", "elevation - failed, elevation - ok"),
        ("@sw>«en»Password: ‹Aster-11›% Kielletty\nsw>", "elevation - failed"),
        ("@sw>«enable»sw#", "elevation - ok"),
        ("@# «enable»not found\n# «sh»# ", ""),
        ("@$ «su - lee»Password: ‹Aster-12›$ «id»$ ", "elevation lee ok"),
        ("@[7]$ «su»Password: ‹Aster-12›su: Fehler\n[8]$ ", "elevation - failed"),
        ("@$ «sudo id»[sudo] password for kim: ‹Tulip-76›Sorry, try again.\n[sudo] password for kim: ‹Tulip-77›uid=0\n$ ", "elevation kim failed, elevation kim ok"),
        ("@$ «sudo id»[sudo] Passwort für kim: ‹Tulip-76›Nein.\n[sudo] Passwort für kim: ‹Tulip-75›sudo: 2 Fehlversuche\n$ ", "elevation kim failed, elevation kim failed"),
        ("@$ «sudo id»[sudo] password for kim: ‹Tulip-77›kim is not in the sudoers file.\n$ ", "elevation kim failed"),
        ("@$ «sudo cat x»[sudo] password for kim: ‹Tulip-77›cat: x: Permission denied\n$ ", "elevation kim ok"),
        ("@$ «sudo id»[sudo] password for kim: ‹Tulip-76›Nein.\n[sudo] password for kim: ␃\n$ ", "elevation kim failed"),
        ("@$ «sudo ssh db2»[sudo] password for kim: ‹Tulip-77›lee@db2's password: ‹Aster-12›db2$ ", "elevation kim ok, hop lee ok"),
        ("@$ «su - lee»Password: ‹Aster-12›SunOS 5.10\n$ ", "elevation lee ok"),
        ("@sw>«enable»% No password set\nsw>", "elevation - failed"),
        ("@$ «sudo id»uid=0\n$ ", ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn another_host_is_a_hop() {
    assert_attempts(&[
        ("@$ «ssh db2»lee@db2's password: ‹Aster-11›Permission denied, please try again.\nlee@db2's password: ‹Aster-12›db2$ ", "hop lee failed, hop lee ok"),
        ("@$ «ssh lee@db2»db2$ «exit»$ «ssh db3»ssh: no route\n$ ", "hop lee ok"),
        ("@$ «telnet db2»login: «lee»Password: ‹Aster-12›db2$ «exit»login: «ann»Password: ‹Aster-13›db2$ ", "hop lee ok, hop ann ok"),
        ("@$ «telnet db2»login: «lee»Password: ‹Aster-12›db2$ «exit»$ «exit»login: «ann»Password: ‹Aster-13›$ ", "hop lee ok, login ann ok"),
        ("@$ «set host db2»login: «lee»Password: ‹Aster-12›db2$ ", "hop lee ok"),
        ("@$ «nc db2 4201»Say connect NAME PASSWORD.\n«connect lee Aster-12»Welcome\n", "hop lee ok"),
        ("@r1>«r2»Trying r2 (192.0.2.2)... Open\nlogin: «lee»Password: ‹Aster-12›r2>", "hop lee ok"),
        ("@$ «ftp db2»Name (db2:kim): «lee»331 Go on.\nPassword: ‹Aster-12›530 Login incorrect.\nftp> ", "hop lee failed"),
    ]);
}

#[test]
fn a_refused_scripts_commands_are_no_users() {
    let lines = [("root", "Aster-12"), ("enable", "system"), ("shell", "sh")];
    let turn = |(name, password)| format!("login: «{name}»Password: ‹{password}›Login incorrect\n");
    assert_attempts(&[(&lines.map(turn).concat(), "login root failed")]);
}

#[test]
fn a_script_may_send_everything_ahead() {
    let ahead = |answers: &[&str]| {
        let talk = Talk::echoing().client().say("kim\r\nTulip-77\r\nid\r\n");
        let talk = answers
            .iter()
            .fold(talk, |talk, text| talk.server().say(text));
        attempts(&Input::of(&talk))
    };
    let start = "login: kim\r\nPassword: ";
    assert_eq!(
        ahead(&[start, "\r\n$ ", "id\r\nuid=7\r\n$ "]),
        "login kim ok"
    );
    assert_eq!(
        ahead(&[start, "\r\nNo\r\nlogin: ", "id\r\nPassword: "]),
        "login kim failed"
    );
    assert_eq!(
        ahead(&[start, "\r\nLogin incorrect\r\n"]),
        "login kim failed"
    );
    assert_eq!(ahead(&[]), "login kim unknown");
}

#[test]
fn a_row_has_its_place_its_evidence_and_on_request_its_password() {
    let script = "login: «kim»Password: ‹Tulip-76›Login incorrect\nlogin: ";
    let input = Input::new(dialogue(script, false));
    let events = input.rows("decode --reveal");
    let sent = events.iter().find(|event| event["text"] == "Tulip-76\r\n");
    let mut row = json!({
        "session": 1, "time": sent.unwrap()["time"], "file": "input", "packet": sent.unwrap()["packet"],
        "client": "192.0.2.10:40001", "server": "192.0.2.20:23", "kind": "login", "user": "kim",
        "password": null, "via": null, "result": "failed", "evidence": "asked again: Login incorrect",
    });
    assert_eq!(input.rows("logins"), [row.clone()]);
    row["password"] = json!("Tulip-76");
    assert_eq!(input.rows("logins --reveal"), [row]);
    let csv = input.run("logins --csv --reveal").exits(0);
    csv.says(",login,kim,Tulip-76,,failed,asked again: Login incorrect\n");
    input
        .run("logins")
        .exits(0)
        .says("kim   failed")
        .never_says("Password");
}

#[test]
fn a_password_does_not_show_as_a_name_a_command_or_evidence() {
    for script in [
        "login: «Tulip-77»Password: ‹›No\nlogin: «kim»Password: ‹Tulip-77›$ ",
        "login: «kim»Password: ‹Tulip-77›No\nlogin: «Tulip-77»Password: ‹x›No\nlogin: ",
        "login: «kim»Password: ‹Tulip-77›Wrong password Tulip-77 given\nlogin: ",
        "login: «kim Tulip-77»Password: ‹›No\nlogin: «kim»Password: ‹Tulip-77›$ ",
        "$ «mysql -u app -pTulip-77 shop»Enter password: ‹Aster-12›mysql> ",
    ] {
        assert_kept_with(&Input::new(dialogue(script, true)), "", "Tulip-77");
    }
    // This one is too short to be masked where it comes again.
    let echoed = dialogue(
        "login: «kim»Password: ‹zq7›Sorry, zq7 is wrong\nlogin: ",
        true,
    );
    Input::new(echoed).run("logins").exits(0).never_says("zq7");
}

#[test]
fn input_that_the_capture_missed_does_not_make_a_refusal_a_success() {
    let talk = Talk::echoing().server().say("login: ").types("kim");
    let talk = talk.server().say("\r\nPassword: ").types_unseen("Tulip-76");
    let talk = talk.server().say("\r\nlogin: ").client().say("lee\r\n");
    let talk = talk
        .server()
        .say("lee\r\nPassword: ")
        .client()
        .say("Aster-12\r\n");
    let mut segments = talk.server().say("\r\n$ ").types("id").plain_segments();
    segments.retain(|segment| segment.who == Server || !segment.payload.ends_with(b"\r\n"));
    assert_eq!(
        attempts(&Input::new(capture_of(&segments))),
        "login kim failed"
    );
}
