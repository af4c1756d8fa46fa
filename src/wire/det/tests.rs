//! Tests of the table of subcommands, and of parsing and encoding by it.

use proptest::prelude::*;

use super::*;
use crate::fuzz::seeded;

#[test]
fn each_dialect_has_as_many_subcommands_as_its_rfc() {
    assert_eq!(
        Dialect::ALL.map(|dialect| Op::ALL.iter().filter(|op| op.is_in(dialect)).count()),
        [41, 42, 23]
    );
}

#[test]
fn the_docs_table_follows_the_code() {
    for op in Op::ALL {
        let codes = Dialect::ALL.map(|dialect| match op.code(dialect) {
            Some(code) if op.is_in(dialect) => code.to_string(),
            _ => String::new(),
        });
        let facility = op
            .facility(Dialect::Rfc1043)
            .map_or("", |facility| facility.name(Dialect::Rfc1043));
        let row = format!(
            "| {op} | {} | {} | {facility} |",
            codes.join(" | "),
            op.sender().map_or("either", |side| side.name())
        );
        assert!(
            include_str!("../../../docs/dialects.md").contains(&row),
            "docs/dialects.md lacks:\n{row}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn encoding_undoes_parsing(
        op in prop::sample::select(Op::ALL),
        dialect in prop::sample::select(&Dialect::ALL[..]),
        bytes: [u8; 4],
    ) {
        let Some(code) = op.code(dialect) else { return Ok(()) };
        let count = match op.shape() {
            Shape::KeyMap => bytes.len(),
            _ => op.parameter_count(dialect),
        };
        let mut body = [&[code], &bytes[..count]].concat();
        if op == Op::FormatData && dialect != Dialect::Rfc731 {
            body[2] &= !Attributes::RESERVED;
        }
        let subcommand = Subcommand::parse(&body, dialect);
        let mut encoded = vec![code];
        subcommand.parameters.encode(dialect, &mut encoded);
        prop_assert_eq!((subcommand.op, subcommand.fault, &encoded), (Some(op), None, &body));
    }
}
