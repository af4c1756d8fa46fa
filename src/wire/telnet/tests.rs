//! Tests of the parser, of named parameters and of option state.

use proptest::prelude::*;
use serde_json::json;

use super::parameters::Parameters;
use super::*;
use crate::base::Side::{Client, Server};
use crate::base::hex;
use crate::fuzz::seeded;

#[derive(Debug, PartialEq)]
struct Found {
    /// `None` for data, in whatever encoding.
    kind: Option<TokenKind>,
    /// Data as text, and any other body as hex.
    body: String,
    raw: Vec<u8>,
}

/// The tokens of a stream that comes in pieces of `size`, with data that follows data joined.
fn tokens(stream: &[u8], size: usize) -> Vec<Found> {
    let mut parser = Parser::default();
    parser.macros.define(200, &[b'm', IAC, SB, 20]);
    parser.macros.define(201, &[]);
    let mut found = Vec::<Found>::new();
    let mut add = |token: Token<'_>| {
        let (kind, body) = match token.kind {
            TokenKind::Data(encoding) => (None, encoding.decode(token.body).into()),
            kind => (Some(kind), hex::encode(token.body)),
        };
        match found.last_mut() {
            Some(last) if last.kind.is_none() && kind.is_none() => {
                last.body.push_str(&body);
                last.raw.extend(token.raw);
            }
            _ => found.push(Found {
                kind,
                body,
                raw: token.raw.into(),
            }),
        }
    };
    for mut piece in stream.chunks(size) {
        while let Some(token) = parser.next(&mut piece) {
            add(token);
        }
    }
    if let Some(token) = parser.flush() {
        add(token);
    }
    found
}

fn streams() -> impl Strategy<Value = Vec<u8>> {
    let telling = prop::sample::select(vec![
        IAC, IAC, IAC, SB, SE, 249, 253, 31, 0, b'a', 200, 201, 0xc3, 0xa9, 0xe2, 0x9c, 0x93,
    ]);
    prop::collection::vec(prop_oneof![9 => telling, 1 => any::<u8>()], 1..60)
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn splitting_changes_nothing_and_no_byte_is_lost(stream in streams(), size in 1..8usize) {
        let whole = tokens(&stream, stream.len());
        prop_assert_eq!(&tokens(&stream, size), &whole);
        let raw: Vec<u8> = whole.into_iter().flat_map(|found| found.raw).collect();
        prop_assert_eq!(raw, stream);
    }

    #[test]
    fn parsing_undoes_encoding(option in 0..255u8, body in streams()) {
        let bytes = subnegotiation(TelnetOption(option), &body);
        prop_assume!(TelnetOption(option) != TelnetOption::NAWS);
        let expected = Found {
            kind: Some(TokenKind::Subnegotiation(TelnetOption(option), Ending::Proper)),
            body: hex::encode(&body),
            raw: bytes.clone(),
        };
        prop_assert_eq!(tokens(&bytes, 3), vec![expected]);
    }

    #[test]
    fn named_parameters_survive_encoding_and_json(
        option in prop_oneof![4 => 0..48u8, 1 => Just(69), 1 => Just(201)],
        body in prop::collection::vec(prop_oneof![0..9u8, any::<u8>()], 0..8),
    ) {
        let option = TelnetOption(option);
        if let Some(parameters) = Parameters::parse(option, &body) {
            let read = Parameters::from_fields(option, json!(parameters)).unwrap();
            prop_assert_eq!(read.map(|read| read.encode()), Some(parameters.encode()));
        }
    }
}

/// The bytes follow the examples and tables of each option's RFC or specification.
#[test]
fn subnegotiations_have_named_fields() {
    #[rustfmt::skip]
    let cases: [(u8, &[u8], _); 20] = [
        (8, &[0, 80], json!({"role": "DR", "value": 80})),
        (31, &[1, 44, 0, 24], json!({"width": 300, "height": 24})),
        (24, b"\0IBM-3278-2", json!({"command": "IS", "terminal_type": "IBM-3278-2"})),
        (32, b"\x001200,1200", json!({"command": "IS", "transmit": 1200, "receive": 1200})),
        (35, b"\0SRI-NIC.ARPA:0.0", json!({"command": "IS", "display": "SRI-NIC.ARPA:0.0"})),
        (39, b"\0\0USER\x01joe\x03A\x02\x01", json!({"command": "IS", "variables": [{"kind": "VAR", "name": "USER", "value": "joe"}, {"kind": "USERVAR", "name": "A\u{1}"}]})),
        (36, b"\x01\0ACCT", json!({"command": "SEND", "variables": [{"kind": "VAR", "name": "ACCT"}]})),
        (5, &[0, 251, 1, 253, 3, 250, 8, 240, 240, 240], json!({"command": "IS", "options": [{"verb": "WILL", "option": "ECHO"}, {"verb": "DO", "option": "SUPPRESS-GO-AHEAD"}, {"option": "NAOL", "parameters": "f0"}]})),
        (34, &[1, 3], json!({"command": "MODE", "mode": ["EDIT", "TRAPSIG"]})),
        (34, &[3, 3, 0x62, 3], json!({"command": "SLC", "characters": [{"function": "IP", "level": "VALUE", "flags": ["FLUSHOUT", "FLUSHIN"], "value": 3}]})),
        (33, &[3], json!({"command": "RESTART-XON"})),
        (42, b"\x01;Cyrillic;EBCDIC-Cyrillic", json!({"command": "REQUEST", "separator": ";", "charsets": ["Cyrillic", "EBCDIC-Cyrillic"]})),
        (44, &[101, 0, 0, 0x25, 0x80], json!({"command": "SET-BAUDRATE", "baud": 9600, "reply": true})),
        (37, &[1, 2, 2], json!({"command": "SEND", "methods": [{"mechanism": "KERBEROS-V5", "modifiers": ["mutual"]}]})),
        (38, &[1, 1, 2], json!({"command": "SUPPORT", "ciphers": ["DES-CFB64", "DES-OFB64"]})),
        (40, b"\x02\x04IBM-3278-2\x01anyterm", json!({"command": "DEVICE-TYPE", "action": "IS", "device_type": "IBM-3278-2", "connect": "anyterm"})),
        (19, &[1, 166, 2, 255, 249], json!({"command": "DEFINE", "byte": 166, "count": 2, "replacement": "fff9"})),
        (201, b"Char.Vitals {\"hp\": 41}", json!({"package": "Char.Vitals", "payload": "{\"hp\": 41}"})),
        (70, b"\x01PORT\x0223\x024000", json!({"variables": [{"name": "PORT", "values": ["23", "4000"]}]})),
        (69, b"\x01ROOM\x02\x03\x01EXITS\x02\x05\x02n\x02e\x06\x04", json!({"variables": [{"name": "ROOM", "values": [{"table": [{"name": "EXITS", "values": [["n", "e"]]}]}]}]})),
    ];
    for (option, body, fields) in cases {
        let parameters = Parameters::parse(TelnetOption(option), body).unwrap();
        assert_eq!(
            (json!(parameters), &parameters.encode()[..]),
            (fields, body)
        );
    }
}

#[test]
fn an_option_is_on_once_both_sides_have_said_so() {
    let mut options = Options::default();
    for (from, verb, role, is_on) in [
        (Server, Verb::WILL, Role::Request, false),
        (Client, Verb::DO, Role::Answer, true),
        (Client, Verb::DO, Role::Redundant, true),
        (Client, Verb::DONT, Role::Request, false),
        (Server, Verb::WONT, Role::Answer, false),
        (Server, Verb::WILL, Role::Request, false),
        (Client, Verb::DO, Role::Answer, true),
        // Two requests sent together each get their own answer.
        (Server, Verb::WONT, Role::Request, false),
        (Server, Verb::WILL, Role::Request, false),
        (Client, Verb::DONT, Role::Answer, false),
        (Client, Verb::DO, Role::Answer, true),
    ] {
        assert_eq!(
            (
                options.apply(from, verb, TelnetOption::ECHO),
                options.get(TelnetOption::ECHO)[Server].is_on()
            ),
            (role, is_on)
        );
    }
    assert!(!options.get(TelnetOption::ECHO)[Client].is_mentioned());
}
