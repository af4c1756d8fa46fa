//! Secrets that no known prompt asked for. The table of them has its own examples, as unit tests.

use super::*;

fn printing(text: &str) -> Talk {
    let asked = logged_in("r1#").types("show all").server();
    asked.say(format!("\r\n{}\r\nr1#", text.replace('\n', "\r\n")))
}

#[test]
fn a_printed_configuration_is_masked_however_it_is_cut_paged_or_coloured() {
    let talk = printing(
        "service password-encryption\nenable secret 5 $1$mERr$hx5rVt7rPNoS4wqbXKX7m0\n\
         username ops privilege 15 password 7 0822455D0A16\n \
         --More-- \x08\x08\x08\x08\x08\x08\x08\x08\x08\x08snmp-server community greenhouse RO 10\n \
         neighbor 192.0.2.1 password Violet-9\n set community 65000:100\nkey chain CORE\n\
         http_\x1b[01;31mpass\x1b[m\x1b[Kwd=Lilac-8\nPassword: Aster-33\n\
         -----BEGIN PRIVATE KEY-----\nMIIEvQIBADANBgkqhkiG9w0B\n--More--\r        \rZm9yIGE=\n\
         -----END PRIVATE KEY-----\ndone",
    );
    let secrets = [
        "Tulip-77",
        "$1$mERr$hx5rVt7rPNoS4wqbXKX7m0",
        "0822455D0A16",
        "greenhouse",
        "Violet-9",
        "Lilac-8",
        "Aster-33",
        "MIIEvQIBADANBgkqhkiG9w0B",
        "Zm9yIGE=",
    ];
    assert_secrets(&talk, &secrets);
    for size in [1, 2, 7] {
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        assert_masks_only(&input, "", &talk, &secrets);
    }
    let revealed = Input::of(&talk)
        .run("screens --transcript --reveal")
        .exits(0);
    revealed.says("snmp-server community greenhouse RO 10");
}

#[test]
fn a_typed_credential_is_masked_in_its_keys_and_in_any_echo() {
    let line = "echo kim:Orchid-5 | chpasswd";
    let whole = format!("{line}\r\n");
    let by_key = logged_in("$ ").types(line).server().say("\r\n$ ");
    let at_once = logged_in("$ ")
        .client()
        .say(&whole)
        .server()
        .say(&whole)
        .say("$ ");
    let local = Talk::default()
        .server()
        .say("$ ")
        .client()
        .say(&whole)
        .server()
        .say("$ ");
    for talk in [by_key, at_once, local] {
        assert_secrets(&talk, &["Tulip-77", "Orchid-5"]);
        let typed = Input::of(&talk).run("typed").exits(0);
        typed
            .says("echo kim:******** | chpasswd")
            .says("1 credential;");
    }
}

#[test]
fn a_credential_after_a_completed_keyword_is_masked_in_its_keys() {
    let mut talk = logged_in("r1#");
    for (keys, echo) in [
        ("snmp-s", "snmp-s"),
        ("\t", "erver "),
        ("co", "co"),
        ("\t", "mmunity "),
    ] {
        talk = talk.client().say(keys).server().say(echo);
    }
    let talk = talk.types("greenhouse RO").server().say("\r\nr1#");
    assert_secrets(&talk, &["Tulip-77", "greenhouse"]);
}

#[test]
fn keys_are_masked_if_only_their_row_on_the_screen_makes_them_a_credential() {
    let mut completed = logged_in("r1# ");
    for (keys, echo) in [("set", "set"), (" ", " "), ("se", "se"), (" ", "cret ")] {
        completed = completed.client().say(keys).server().say(echo);
    }
    let by_key = logged_in("ftp> ").types("user kim orchid");
    let whole = logged_in("ftp> ")
        .client()
        .say("user kim orchid\r\n")
        .server()
        .say("user kim orchid");
    for talk in [completed.types("orchid"), by_key, whole] {
        assert_secrets(&talk.server().say("\r\n> "), &["Tulip-77", "orchid"]);
    }
}

#[test]
fn a_routers_key_for_help_is_no_part_of_a_secret() {
    let mut talk = logged_in("r1#");
    for key in "enable secret ?".bytes() {
        talk = talk.client().say([key]).server().say([key]);
    }
    let talk = talk
        .say("\r\n  LINE  The secret\r\nr1#enable secret ")
        .types("Orchid-5");
    assert_secrets(&talk.server().say("\r\nr1#"), &["Tulip-77", "Orchid-5"]);
}

#[test]
fn keys_that_change_the_credential_in_a_recalled_line_are_masked() {
    let recalled = logged_in("$ ")
        .client()
        .say("\x1b[A")
        .server()
        .say("mysql -pOld shop");
    let erased = (0..8).fold(recalled, |talk, _| {
        talk.client().say("\x7f").server().say("\x08\x1b[K")
    });
    for pause_ms in [0, 50_000] {
        let mut talk = erased.clone();
        for key in "orchid".bytes() {
            talk = talk
                .client()
                .after_ms(pause_ms)
                .say([key])
                .server()
                .say([key]);
        }
        let talk = talk.types(" db").server().say("\r\n$ ");
        assert_secrets(&talk, &["Tulip-77", "Old", "orchid"]);
        let typed = Input::of(&talk).run("typed").exits(0);
        typed.says("mysql -p****** db").never_says("uncertain");
    }
}

#[test]
fn a_credential_is_masked_at_the_end_of_a_long_line_and_where_it_was_erased() {
    let long = format!("mysql {}-pOrchid-5", "--silent ".repeat(30));
    let erased = format!("enable secret Orchid-5{}", "\x08".repeat(8));
    for line in [long, erased] {
        let talk = logged_in("$ ").types(&line).server().say("\r\n$ ");
        assert_secrets(&talk, &["Tulip-77", "Orchid-5"]);
    }
}

#[test]
fn a_pasted_private_key_is_masked() {
    let row = "MIIEvQIBADANBgkqhkiG9w0B";
    let mut talk = logged_in("$ ").types("cat > key").server().say("\r\n");
    for line in [
        "-----BEGIN PRIVATE KEY-----",
        row,
        "-----END PRIVATE KEY-----",
    ] {
        talk = talk.types(line).server().say("\r\n");
    }
    assert_secrets(&talk, &["Tulip-77", row]);
}

#[test]
fn a_credential_that_is_typed_too_slowly_to_be_waited_for_is_masked_all_the_same() {
    let mut talk = logged_in("$ ");
    for key in "curl ftp://kim:orchid@depot".bytes() {
        talk = talk
            .client()
            .after_ms(50_000)
            .say([key])
            .server()
            .say([key]);
    }
    let talk = talk.client().say("\r").server().say("\r\n$ ");
    assert_secrets(&talk, &["Tulip-77", "orchid"]);
}

#[test]
fn what_follows_a_prompt_on_its_row_is_not_taken_for_its_value() {
    let named = Talk::default()
        .server()
        .say("login: ")
        .client()
        .say("mira\r\n");
    let asked = named
        .server()
        .say("Password: ")
        .client()
        .say("Tulip-77\r\n");
    assert_secrets(&asked.server().say("Welcome\r\n$ "), &["Tulip-77"]);
}

#[test]
fn a_sign_that_stands_for_each_key_of_a_password_is_not_its_value() {
    let key = |talk: Talk, key| talk.client().say([key]).server().say("#");
    let talk = "Tulip-77".bytes().fold(at_password_prompt(), key);
    assert_secrets(
        &talk.client().say("\r").server().say("\r\n$ "),
        &["Tulip-77"],
    );
}

#[test]
fn rarer_prompts_and_those_in_other_code_pages_are_known_where_the_client_echoes() {
    // The bytes are iconv's.
    let prompts: [&[u8]; 11] = [
        b"334 UGFzc3dvcmQ6\r\n",
        b"PW: ",
        b"Clave: ",
        b"Enter WPA pre-shared key: ",
        b"Community string [public]: ",
        b"\xc7\xeb\xca\xe4\xc8\xeb\xc3\xdc\xc2\xeb\xa3\xba", // GBK
        b"\xb1\x4b\xbd\x58\xa1\x47",                         // Big5
        b"\x83\x70\x83\x58\x83\x8f\x81\x5b\x83\x68\x81\x46", // Shift JIS
        b"\xcf\xe0\xf0\xee\xeb\xfc: ",                       // Windows-1251
        b"\xf0\xc1\xd2\xcf\xcc\xd8: ",                       // KOI8-R
        b"\x8f\xa0\xe0\xae\xab\xec: ",                       // CP866
    ];
    for prompt in prompts {
        let talk = Talk::default().server().say("> ").client().say("setup\r\n");
        let talk = talk.server().say(prompt).client().say("orchid\r\n");
        let talk = talk.server().say("\r\n> ").client().say("look\r\n");
        assert_secrets(&talk.server().say("> "), &["orchid"]);
    }
}

#[test]
fn concealed_text_is_masked_and_a_colour_with_an_8_in_it_is_not() {
    let talk = printing(
        "Word \x1b[1;8mOrchid-5\x1b[38;5;0mAster-33\x1b[28m shown \x1b[38;5;8mgrey\x1b[48;2;8;8;8m too",
    );
    let secrets = ["Tulip-77", "Orchid-5", "Aster-33"];
    assert_secrets(&talk, &secrets);
    let by_byte = Input::new(capture_of(&talk.segments(1, [1, 1])));
    assert_masks_only(&by_byte, "", &talk, &secrets);
}

#[test]
fn a_line_that_is_typed_while_text_is_concealed_is_secret() {
    let echoed = logged_in("Override \x1b[8m").types("orchid");
    let local = Talk::default()
        .server()
        .say("Override \x1b[8m")
        .client()
        .say("orchid\r\n");
    for talk in [echoed, local] {
        let talk = talk.server().say("\x1b[m\r\n$ ").client().say("ls\r\n");
        assert_secrets(&talk.server().say("ls\r\n$ "), &["Tulip-77", "orchid"]);
    }
}

#[test]
fn a_visible_field_is_secret_if_it_is_labelled_as_a_password() {
    let form = Talk::agreed(1043).label(0, 0, "Token:").field(20, 0, 10, 0);
    let form = form.label(0, 1, "New PIN:").field(20, 1, 10, 0);
    let form = form.label(0, 2, "Change password:").field(20, 2, 1, 0);
    let form = form
        .label(0, 3, "Old password:")
        .field(20, 3, 10, 0)
        .say("Aster-33");
    let form = form
        .label(0, 4, "Link:")
        .field(20, 4, 40, 0)
        .op("TRANSMIT-UNPROTECTED")
        .ga();
    let mut talk = form.client().say("7C41");
    for value in ["90417", "Y", "Aster-33", "ftp://kim:orchid@depot"] {
        talk = talk.separator().say(value);
    }
    let talk = talk.ga();
    assert_secrets(&talk, &["90417", "Aster-33", "orchid"]);
    assert_eq!(
        Input::of(&talk).forms(""),
        ["Token=7C41|New PIN=null|Change password=Y|Old password=null|Link=ftp://kim:******@depot"]
    );
}

#[test]
fn an_export_masks_the_password_of_any_session_in_all() {
    let earlier = Talk::echoing().server().say("login: ").types("Tulip-77");
    let earlier = earlier.server().say("\r\nTulip-77? mira is not here\r\n");
    let mut packets = Vec::new();
    for (port, talk) in (40_000..).zip([&earlier, &logged_in("$ ")]) {
        let ends = ends(&format!("192.0.2.10:{port}"), "192.0.2.20:23");
        let segments = talk.plain_segments();
        packets.extend(
            segments
                .iter()
                .map(|segment| ethernet(&segment.packet(ends))),
        );
    }
    let input = Input::new(pcap(1, packets));
    for format in ["html", "svg", "cast", "txt"] {
        let words = format!("export --session 1 --format {format} -o -");
        let exported = input.run(&words).exits(0);
        exported
            .says("********? mira is not here")
            .never_says("Tulip");
    }
    input.run("export --session 1 -o one.pcapng").exits(0);
    Input::new(input.read("one.pcapng")).assert_streams("", &masked_talk(&earlier, &["Tulip-77"]));
}

#[test]
fn a_forms_text_is_cut_into_rows_wherever_its_packets_end() {
    let talk = Talk::agreed(731)
        .server()
        .say("line vty 0\r\n password orchid\r\n")
        .ga();
    for size in [1, 6, 1400] {
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        assert_masks_only(&input, "", &talk, &["orchid"]);
    }
}
