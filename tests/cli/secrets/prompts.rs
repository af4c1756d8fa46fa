//! Passwords that are typed at their prompts.

use super::*;

#[test]
fn a_password_is_found_by_its_prompt_or_by_its_missing_echo() {
    let after = |talk: Talk| talk.server().say("\r\n$ ").types("ls").server().say("\r\n");
    let starred = "hunter2"
        .bytes()
        .fold(Talk::echoing().server().say("Code "), |talk, key| {
            talk.client().say([key]).server().say("*")
        })
        .client()
        .say("\r\n");
    for talk in [
        Talk::echoing()
            .server()
            .say("Password: ")
            .types_unseen("hunter2"),
        Talk::echoing()
            .server()
            .say("Magic word ")
            .types_unseen("hunter2"),
        Talk::echoing()
            .server()
            .say("login: ")
            .client()
            .say("op\r\nhunter2\r\n")
            .server()
            .say("op\r\nPassword: "),
        Talk::default()
            .server()
            .say("\x1b[1mEnter passphrase:\x1b[m ")
            .client()
            .say("hunter2\r\n"),
        Talk::echoing()
            .server()
            .say("Password: \x1b[8m")
            .types("hunter2")
            .server()
            .say("\x1b[0m"),
        starred,
        Talk::echoing()
            .client()
            .say("h")
            .server()
            .say("Password: ")
            .types_unseen("unter2"),
        Talk::echoing()
            .server()
            .say("User")
            .client()
            .say("o")
            .server()
            .say("o")
            .client()
            .say("\t")
            .server()
            .say("\x1b[5;9H")
            .types_unseen("hunter2"),
        Talk::echoing()
            .server()
            .say("Code ")
            .client()
            .say("\x7fhun")
            .server()
            .say("\r\nlink is up\r\n")
            .types_unseen("ter2"),
        Talk::echoing()
            .server()
            .say("Code ")
            .client()
            .say("h")
            .server()
            .say("•")
            .types_unseen("unter2"),
        Talk::echoing()
            .server()
            .say("Password: ")
            .client()
            .say("hunter2\r\n")
            .server()
            .say("\x1b[8mhunter2\x1b[m"),
    ] {
        let input = Input::of(&after(talk));
        assert_kept(&input, "hunter2");
        input.run("screens --reveal").exits(0).says("hunter2");
        assert!(contains(&stream(&input.rows("decode"), "client"), "ls\r"));
    }
}

#[test]
fn revealing_does_not_change_the_frames_numbers() {
    let input = Input::of(
        &Talk::echoing()
            .server()
            .say("Password: ")
            .types_unseen("hunter2")
            .server()
            .say("\r\n")
            .server()
            .after_ms(2000)
            .say("$ "),
    );
    assert_eq!(input.screens("--reveal"), input.screens(""));
}

#[test]
fn ordinary_input_is_not_taken_for_a_password() {
    for prompt in [
        "secret-lab> ",
        "You found a secret door. Open it? ",
        "password-reset> ",
    ] {
        Input::of(
            &Talk::default()
                .server()
                .say(prompt)
                .client()
                .say("look\r\n"),
        )
        .run("screens")
        .exits(0)
        .says("look");
    }
    let editor = Talk::echoing()
        .client()
        .say("j")
        .server()
        .say("\x1b[2H")
        .client()
        .say("\r")
        .server()
        .say("\x1b[3H")
        .types(":wq");
    Input::of(&editor).assert_streams("--redact", &editor);
}

#[test]
fn a_password_stays_secret_without_the_servers_prompt() {
    let talk = Talk::default()
        .server()
        .say("$ ")
        .client()
        .say("ls -l\r\n")
        .server()
        .option(WILL, ECHO)
        .say("Password: ");
    let segments = talk
        .client()
        .option(DO, ECHO)
        .client()
        .say("hunter2\r\n")
        .server()
        .say("\r\n# ")
        .plain_segments();
    assert_kept(
        &Input::new(capture_of(&[&segments[..5], &segments[6..]].concat())),
        "hunter2",
    );
    let only_client = |segments: Vec<Segment>| {
        Input::new(capture_of(&Vec::from_iter(
            segments.into_iter().filter(|segment| segment.who == Client),
        )))
    };
    assert_kept(&only_client(segments), "hunter2");
    assert_kept(
        &only_client(
            Talk::echoing()
                .types("su -")
                .types_unseen("hunter2")
                .plain_segments(),
        ),
        "hunter2",
    );
    let form = only_client(
        login(1043)
            .ga()
            .client()
            .say("hunter2")
            .separator()
            .ga()
            .plain_segments(),
    );
    assert_kept(&form, "hunter2");
    assert_eq!(form.forms("--reveal"), ["=hunter2"]);
}
