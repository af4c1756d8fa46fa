//! The files that are made from the code must not go stale. `UPDATE=1 cargo test generated` rewrites them.

use crate::harness::*;
use crate::wire::samples;

#[track_caller]
fn assert_current(path: &str, content: &[u8]) {
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(project_file(path), content).unwrap();
    }
    assert!(
        std::fs::read(project_file(path)).is_ok_and(|kept| kept == content),
        "{path} is stale; run: UPDATE=1 cargo test generated"
    );
}

#[test]
fn completions_and_the_manual_page() {
    for (command, path) in [
        ("completions bash", "completions/detscope.bash"),
        ("completions zsh", "completions/_detscope"),
        ("completions fish", "completions/detscope.fish"),
        ("completions powershell", "completions/_detscope.ps1"),
        ("man", "docs/detscope.1"),
    ] {
        assert_current(path, run(&mut detscope(command)).exits(0).out.as_bytes());
    }
}

#[test]
fn the_synthetic_samples() {
    for (name, capture) in samples::captures() {
        assert_current(&format!("samples/{name}"), &capture);
    }
}

#[test]
fn the_readmes_picture() {
    assert_current(
        "docs/form.svg",
        Input::of(&samples::library())
            .run("export --frame 4 --format svg -o -")
            .exits(0)
            .out
            .as_bytes(),
    );
}
