//! Secrets stay out of every output that promises so, and nothing else does.

mod fields;
mod logins;
mod prompts;
mod random;
mod subnegotiations;

use crate::harness::*;
use crate::wire::*;

#[track_caller]
fn assert_kept(input: &Input, secret: &str) {
    let exports =
        ["html", "svg", "cast", "txt"].map(|format| format!("export -o - --format {format}"));
    for command in [
        "screens",
        "screens --json",
        "screens --transcript",
        "screens --fields",
        "forms",
        "forms --csv",
        "check",
        "decode --redact",
    ]
    .into_iter()
    .chain(exports.iter().map(String::as_str))
    {
        input.run(command).never_says(secret);
    }
    let events = input.rows("decode --redact");
    assert!(
        !contains(&stream(&events, "client"), secret)
            && !contains(&stream(&events, "server"), secret)
    );
    assert_eq!(
        stream(&events, "client").len(),
        stream(&input.rows("decode"), "client").len()
    );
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
