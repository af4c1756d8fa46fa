//! The layout that `docs/architecture.md` describes, checked on the source.

use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

/// Each may use only those before it.
const MODULES: &[&str] = &[
    "base", "capture", "wire", "net", "event", "record", "settings", "check", "decode", "screen",
    "sink", "secrets", "terminal", "session", "client", "trace", "source", "replay", "live",
    "output", "tui", "cli", "library", "fuzz", "lib", "main",
];

/// The files in `src`, each with its path from there. Those that hold only tests are left out.
fn sources() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut folders = vec![root.clone()];
    let mut sources = Vec::new();
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.ends_with("tests") || path.ends_with("tests.rs") {
                continue;
            }
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(&path).unwrap();
                sources.push((path.strip_prefix(&root).unwrap().to_owned(), text));
            }
        }
    }
    assert!(!sources.is_empty());
    sources
}

fn rank(module: &str) -> usize {
    let rank = MODULES.iter().position(|&known| known == module);
    rank.unwrap_or_else(|| panic!("{module} has no place in MODULES"))
}

#[test]
fn a_module_uses_only_those_before_it() {
    let used = Regex::new(r"\bcrate::(\w+)").unwrap();
    for (path, text) in sources() {
        let own = path.with_extension("");
        let own = own.iter().next().unwrap().to_str().unwrap();
        for found in used.captures_iter(&text) {
            assert!(
                rank(&found[1]) <= rank(own),
                "{} uses {}",
                path.display(),
                &found[0]
            );
        }
    }
}

#[test]
fn only_one_file_names_the_kinds_of_terminal() {
    let sources = sources();
    let folders = sources
        .iter()
        .filter_map(|(path, _)| path.strip_prefix("terminal").ok()?.parent()?.iter().next());
    for kind in folders.filter_map(|folder| folder.to_str()) {
        let own_folder = Path::new("terminal").join(kind);
        let mut users = Vec::new();
        for (path, text) in &sources {
            if !path.starts_with(&own_folder) && text.contains(&format!("terminal::{kind}")) {
                users.push(path);
            }
        }
        assert_eq!(users, [Path::new("session/terminals.rs")], "{kind}");
    }
}
