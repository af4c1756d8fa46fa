//! The library's DET codec, against the RFCs.

use detscope::{Dialect, Fields, Subcommand, Value};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::wire::*;

const DIALECTS: [(Dialect, u16); 3] = [
    (Dialect::Rfc731, 731),
    (Dialect::Rfc732, 732),
    (Dialect::Rfc1043, 1043),
];

fn new(name: &str, dialect: Dialect) -> Subcommand {
    Subcommand::new(name, dialect).unwrap()
}

#[test]
fn each_dialect_has_its_own_codes_and_its_own_hidden_fields() {
    for (dialect, rfc) in DIALECTS {
        let talk = || Talk::new(rfc).server();
        let moved = new("MOVE-CURSOR", dialect).with("x", 255).with("y", 3);
        assert_eq!(moved.to_wire().unwrap(), talk().at(255, 3).stream(Server));
        let erased = new("ERASE-SCREEN", dialect);
        assert_eq!(
            erased.to_wire().unwrap(),
            talk().op("ERASE-SCREEN").stream(Server)
        );
        let hidden = new("FORMAT-DATA", dialect)
            .with("count", 300)
            .with("hidden", true);
        let wire = [moved.to_wire().unwrap(), hidden.to_wire().unwrap()].concat();
        assert_eq!(wire, talk().hidden(255, 3, 300).stream(Server));
    }
}

#[test]
fn lists_and_nested_fields() {
    // RFC 1043: two bits for each key, from key 0 on.
    let key = Fields::default().with("key", 1).with("mode", "key-only");
    let enabled = new("ENABLE-FUNCTION-KEYS", Dialect::Rfc1043).with("keys", vec![key.clone()]);
    assert_eq!(enabled.encode().unwrap(), [44, 0b00_01_00_00]);
    let parsed = Subcommand::parse(&[44, 0b00_01_00_00], Dialect::Rfc1043);
    assert_eq!(parsed.fields().get("keys"), Some(&Value::from(vec![key])));
}

#[test]
fn what_cannot_be_encoded_is_named() {
    let error = |subcommand: Subcommand| subcommand.encode().unwrap_err().to_string();
    let moved = || new("MOVE-CURSOR", Dialect::Rfc732).with("x", 1);
    assert!(error(moved()).contains("\"y\""));
    assert!(error(moved().with("y", 256)).contains("256"));
    assert!(error(moved().with("y", 1).with("count", 2)).contains("no field \"count\""));
    let unknown = Subcommand::new("LINE-INSERT", Dialect::Rfc1043).unwrap_err();
    assert!(unknown.to_string().contains("RFC 1043 has no"));
}

#[test]
fn what_is_malformed_has_a_fault() {
    for (body, fault) in [
        (&[][..], "no code"),
        (&[200], "no such code"),
        (&[5, 1], "too few"),
        (&[5, 1, 2, 3], "too many"),
    ] {
        assert!(
            Subcommand::parse(body, Dialect::Rfc732)
                .fault()
                .unwrap()
                .contains(fault)
        );
    }
    assert_eq!(Subcommand::parse(&[5, 1, 2], Dialect::Rfc732).fault(), None);
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(731), failure_persistence: None, ..Config::default() })]

    #[test]
    fn whatever_is_parsed_encodes_to_the_same_bytes(code in prop_oneof![0..48u8, any::<u8>()], parameters in prop::collection::vec(any::<u8>(), 0..6)) {
        let body = [vec![code], parameters].concat();
        for (dialect, _) in DIALECTS {
            prop_assert_eq!(&Subcommand::parse(&body, dialect).encode().unwrap(), &body);
        }
    }
}
