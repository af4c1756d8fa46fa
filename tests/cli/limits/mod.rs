//! Past each limit in `docs/inputs.md`: a clear word, and the rest still decoded.

mod files;
mod network;
mod sessions;

use crate::harness::*;

const NOP: [u8; 2] = [255, 241];

#[track_caller]
fn assert_one_limit(input: &Input, phrase: &str) {
    let findings: Vec<_> = input
        .findings("")
        .into_iter()
        .filter(|finding| finding["rule"] == "limit-reached")
        .collect();
    assert!(
        findings.len() == 1 && text(&findings[0]["message"]).contains(phrase),
        "{findings:?}"
    );
}

/// For a limit on work that `check` does not do.
#[track_caller]
fn assert_one_warning(input: &Input, command: &str, phrase: &str) -> Ran {
    let ran = input.run(command).exits(0);
    assert_eq!(ran.err.matches(phrase).count(), 1, "{}", ran.err);
    ran
}
