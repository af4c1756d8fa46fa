//! Who tried to log in, and whether it worked.

mod forms;
mod lines;
mod negotiation;

use crate::harness::*;
use crate::wire::*;

/// A dialogue as it reads on the screen. `«text»` is a line that is echoed, and `‹text›` one that is
/// not. `⌛` is a minute's silence, `␃` and `␄` are Ctrl-C and Ctrl-D, and a last `⏹` has the
/// server close first.
pub fn dialogue(script: &str, is_by_key: bool) -> Vec<u8> {
    let mut talk = Talk::echoing().server();
    let mut characters = script.chars();
    while let Some(character) = characters.next() {
        talk = match character {
            '«' | '‹' => {
                let rest = characters.by_ref();
                let line: String = rest.take_while(|c| !matches!(c, '»' | '›')).collect();
                enter(talk, &line, character == '«', is_by_key)
            }
            '⌛' => talk.server().after_ms(60_000),
            '␄' => talk.client().say([4]).server(),
            '␃' => talk.client().say([3]).server(),
            '⏹' => return talk.capture_closed_by(Server, 0),
            '\n' => talk.say("\r\n"),
            _ => talk.say(character.to_string()),
        };
    }
    talk.capture()
}

fn enter(talk: Talk, line: &str, is_echoed: bool, is_by_key: bool) -> Talk {
    let talk = match (is_by_key, is_echoed) {
        (true, true) => talk.types(line).server(),
        (true, false) => talk.types_unseen(line).server(),
        (false, true) => talk.client().say(line).say("\r\n").server().say(line),
        (false, false) => talk.client().say(line).say("\r\n").server(),
    };
    talk.say("\r\n")
}

/// Each as its kind, user and result. `sessions` must have the user and result that follow from them.
#[track_caller]
fn attempts(input: &Input) -> String {
    let rows = input.rows("logins");
    let logins = rows.iter().filter(|row| row["kind"] == "login");
    let accepted = logins.clone().rfind(|row| row["result"] == "ok");
    let telling = accepted.or(logins.clone().next_back());
    let session = &input.rows("sessions")[0];
    assert_eq!(
        [&session["user"], &session["login"]].map(|value| value.as_str()),
        ["user", "result"].map(|key| telling.and_then(|row| row[key].as_str())),
    );
    let in_words = |row: &serde_json::Value| {
        let parts = ["kind", "user", "result"].map(|key| row[key].as_str().unwrap_or("-"));
        parts.join(" ")
    };
    Vec::from_iter(rows.iter().map(in_words)).join(", ")
}
