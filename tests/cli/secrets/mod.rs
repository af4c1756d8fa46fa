//! Secrets stay out of every output that promises so, and nothing else does.

mod ahead;
mod commands;
mod credentials;
mod fields;
mod flags;
#[cfg(unix)]
mod live;
mod logins;
mod prompts;
mod random;
mod repeats;
mod subnegotiations;

use crate::harness::*;
use crate::wire::*;

#[track_caller]
fn assert_kept(input: &Input, secret: &str) {
    assert_kept_with(input, "", secret);
}

/// Every command that reads must do its work, and show the secret nowhere.
#[track_caller]
pub fn assert_kept_with(input: &Input, options: &str, secret: &str) {
    let run = |command: &str| input.run(&format!("{command} {options}"));
    for command in [
        "screens",
        "screens --json",
        "screens --transcript",
        "screens --fields",
        "forms",
        "forms --csv",
        "typed",
        "logins",
        "logins --json",
        "sessions",
        "sessions --json",
        "decode",
        "export -o - --format html",
        "export -o - --format pcapng",
    ] {
        run(command).exits(0).never_says(secret);
    }
    run("check").exits_by_findings().never_says(secret);
    for format in ["svg", "cast", "txt"] {
        let is_refused = |ran: &Ran| ran.err.contains("there is nothing to export");
        run(&format!("export -o - --format {format}"))
            .exits_as(|ran| if is_refused(ran) { 2 } else { 0 })
            .never_says(secret);
    }
    let events = input.rows(&format!("decode {options}"));
    assert!(
        !contains(&stream(&events, "client"), secret)
            && !contains(&stream(&events, "server"), secret)
    );
    assert_eq!(
        stream(&events, "client").len(),
        stream(&input.rows("decode --reveal"), "client").len()
    );
}

/// A turn for each side, with its stream, and with stars for these texts.
fn masked_talk(talk: &Talk, secrets: &[&str]) -> Talk {
    let whole = Talk::default().client().say(talk.stream(Client));
    let mut masked = whole.server().say(talk.stream(Server));
    for secret in secrets {
        masked = masked.replacing(secret, &"*".repeat(secret.len()));
    }
    masked
}

/// Both masked streams must be the talk's, with stars for these texts and for nothing else.
#[track_caller]
fn assert_masks_only(input: &Input, options: &str, talk: &Talk, secrets: &[&str]) {
    let events = input.rows(&format!("decode {options}"));
    let expected = masked_talk(talk, secrets);
    for (who, side) in [(Client, "client"), (Server, "server")] {
        assert_eq!(
            stream(&events, side).escape_ascii().to_string(),
            expected.stream(who).escape_ascii().to_string()
        );
    }
}

/// These texts are in no output, and nothing else is masked.
#[track_caller]
fn assert_secrets(talk: &Talk, secrets: &[&str]) {
    let input = Input::of(talk);
    assert_masks_only(&input, "", talk, secrets);
    for secret in secrets {
        assert_kept(&input, secret);
    }
}

/// An echoing server that has been given the user's name, and has asked for the password.
fn at_password_prompt() -> Talk {
    let named = Talk::echoing().server().say("login: ").types("mira");
    named.server().say("\r\nPassword: ")
}

/// The password is `Tulip-77`.
fn logged_in(prompt: &str) -> Talk {
    let talk = at_password_prompt().types_unseen("Tulip-77");
    talk.server().say("\r\n").say(prompt)
}

/// A form with a user name and a hidden password.
fn login(rfc: u16) -> Talk {
    Talk::agreed(rfc)
        .label(0, 0, "U:")
        .field(2, 0, 78, 0)
        .label(0, 1, "P:")
        .hidden(2, 1, 8)
        .field(10, 1, 1830, PROTECTED)
}
