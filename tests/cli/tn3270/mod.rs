//! 3270 sessions. Expected values are from IBM's manual and RFC 2355, or from s3270.

mod decode;
#[cfg(target_os = "linux")]
pub mod emulator;
mod forms;
mod missed;
#[cfg(target_os = "linux")]
pub mod real_peers;
#[cfg(unix)]
mod replay;
#[cfg(target_os = "linux")]
mod s3270;
mod screens;
mod secrets;

use crate::harness::*;
use crate::wire::Talk;
use crate::wire::tn3270::*;

const PASSWORD: &str = "s3cret-Word";

fn plain() -> Talk {
    Talk::tn3270("IBM-3278-2")
}

fn extended() -> Talk {
    Talk::tn3270e("IBM-3278-2-E")
}

fn sign_on() -> Rec {
    let record = Rec::erase_write()
        .label(1, 0, "User ===>")
        .entry(12, 0, 8, INPUT);
    record.label(1, 1, "Password:").entry(12, 1, 16, HIDDEN)
}

fn signed_on() -> Rec {
    Rec::input(ENTER, 0, 0)
        .value(12, 0, "alice")
        .value(12, 1, PASSWORD)
}

fn says(text: &str) -> Rec {
    Rec::erase_write().label(1, 0, text)
}

fn text_record(text: &str) -> Rec {
    Rec::default().text(text)
}

/// In no output, as text or in EBCDIC. The redacted streams are as long as the true ones.
#[track_caller]
pub fn assert_kept(input: &Input, options: &str, secret: &str) {
    crate::secrets::assert_kept_with(input, options, secret);
    input
        .run(&format!("decode --json {options}"))
        .exits(0)
        .never_says(secret);
    input
        .run(&format!("export -o out.pcapng --force {options}"))
        .exits(0);
    assert!(!contains(&input.read("out.pcapng"), ebcdic(secret)));
    let redacted = input.rows(&format!("decode {options}"));
    let whole = input.rows("decode --reveal");
    let sides = ["client", "server"];
    assert!(
        sides
            .iter()
            .any(|side| contains(&stream(&whole, side), ebcdic(secret)))
    );
    for side in sides {
        assert!(
            !contains(&stream(&redacted, side), ebcdic(secret)),
            "in the {side}'s stream"
        );
        assert_eq!(stream(&redacted, side).len(), stream(&whole, side).len());
    }
}
