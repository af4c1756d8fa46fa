//! 5250 sessions. Expected values are from IBM's manual and RFC 1205, or from PyPI's `ibm5250`.

mod decode;
mod forms;
#[cfg(target_os = "linux")]
mod ibm5250;
#[cfg(unix)]
mod replay;
mod screens;
mod secrets;
#[cfg(unix)]
mod serve;

use crate::harness::*;
use crate::wire::tn5250::*;
use crate::wire::{Talk, capture_of};

const PASSWORD: &str = "s3cret-Word";

fn sign_on() -> Record {
    let record = Record::clear().label(30, 0, "Sign On");
    let record = record.label(1, 1, "User . . .").entry(13, 1, 8);
    record
        .label(1, 2, "Password .")
        .field(13, 2, 16, &[INPUT], HIDDEN)
}

fn enter() -> Record {
    Record::input(ENTER, 0, 0)
}

fn signed_on() -> Record {
    enter().value(13, 1, "ALICE").value(13, 2, PASSWORD)
}

fn says(text: &str) -> Record {
    Record::clear().label(1, 0, text)
}

/// The last screen after these records.
#[track_caller]
fn drawn(records: impl IntoIterator<Item = Record>) -> String {
    let talk = records.into_iter().fold(Talk::tn5250(), Talk::asks);
    Input::of(&talk).screens("--last").remove(0)
}

/// A capture that begins with the first of these turns.
fn joined_late(talk: &Talk) -> Input {
    Input::new(capture_of(&talk.plain_segments()[3..]))
}
