//! Credentials in subnegotiations, and bytes that cannot be read.

use super::*;

const AUTHENTICATION: u8 = 37;
const ENVIRON: u8 = 36;
const NEW_ENVIRON: u8 = 39;
const MSDP: u8 = 69;
const MCCP3: u8 = 87;
const GMCP: u8 = 201;

fn sending(option: u8, parameters: &[u8]) -> Talk {
    let agreed = Talk::default().server().option(DO, option).client();
    agreed.option(WILL, option).sub(option, parameters)
}

#[test]
fn only_the_secret_values_of_a_message_are_masked() {
    #[rustfmt::skip]
    let cases: [(u8, &[u8]); 14] = [
        (GMCP, br#"Char.Login {"account":"mira","password":"tulip77"}"#),
        (GMCP, b"Char.Login{ \"name\" : \"mira\" ,\n\t\"PassWord\"\r\n : \"tulip77\" }"),
        (GMCP, br#"Char.Login.Credentials {"accessToken":"tulip77","account":"mira"}"#),
        (GMCP, br#"A {"credentials":{"user":"mira","pass\u0077ord":"tulip77"}}"#),
        (GMCP, br#"A {"client_secret":[{"value":"tulip77"}],"who":"mira"}"#),
        (GMCP, br#"A {who: 'mira', pwd: 'tulip77'}"#),
        (GMCP, br#"A {"who":"\"mira\":","password":"tulip77"#),
        (GMCP, br#"Char.Password "tulip77""#),
        (MSDP, b"\x01NAME\x02mira\x01PASSWORD\x02tulip77"),
        (MSDP, b"\x01TOKEN\x02\x05\x02tulip77\x06\x01A\x02\x03\x01B\x02mira\x04"),
        (NEW_ENVIRON, b"\0\0USER\x01mira\x03IBMSUBSPW\x01tulip77\x03PWD\x01/tmp"),
        (ENVIRON, b"\0\x01USER\0mira\x01DB_PASS\0tulip77"),
        (ENVIRON, b"\0\x03API_KEY\0tulip77\x01USER\0mira"),
        (AUTHENTICATION, b"\0\x0f\0tulip77"),
    ];
    for (option, parameters) in cases {
        let talk = sending(option, parameters);
        let input = Input::of(&talk);
        assert_kept(&input, "tulip77");
        input.assert_streams("--redact", &talk.replacing("tulip77", "*******"));
    }
}

#[test]
fn a_message_that_is_cut_short_is_masked_too() {
    let talk = sending(GMCP, b"Core.Ping").say(b"\xff\xfa\xc9A {\"token\":\"tulip77");
    assert_kept(&Input::of(&talk), "tulip77");
}

#[test]
fn what_the_client_sends_unreadably_is_masked_whole() {
    let talk = sending(MCCP3, b"").client().say("no zlib: tulip77\r\n");
    assert_kept(&Input::of(&talk), "tulip77");
}

#[test]
fn the_password_of_an_automatic_sign_on_is_masked_whatever_seed_precedes_it() {
    let seeds: [&[u8]; 5] = [
        b"",
        b"\x02\0\0\0\0\0\0\0\0",
        b"\0\0\0\0\0\0\0\0",
        &b"\x02\0".repeat(8),
        b"\x7d\x01\x01\x48\x8f\x18\x04\x02",
    ];
    for seed in seeds {
        let start = b"\0\x03KBDTYPE\x01USB\0USER\x01MIRA\x03IBMRSEED\x01";
        let variables = [start, seed, b"\x03IBMSUBSPW\x01tulip77"].concat();
        let talk = sending(NEW_ENVIRON, &variables);
        assert_secrets(&talk, &["tulip77"]);
        let events = Input::of(&talk).rows("decode --type subnegotiation");
        let user = &events[0]["fields"]["variables"][1];
        assert_eq!([&user["name"], &user["value"]], ["USER", "MIRA"]);
    }
}
