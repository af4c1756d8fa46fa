//! The layout that `docs/architecture.md` describes, checked on the source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

/// Each may use only those before it.
const MODULES: &[&str] = &[
    "base",
    "capture",
    "wire",
    "net",
    "event",
    "record",
    "settings",
    "check",
    "decode",
    "credentials",
    "form",
    "screen",
    "emulator",
    "line",
    "login",
    "step",
    "visit",
    "sink",
    "secrets",
    "terminal",
    "session",
    "client",
    "trace",
    "source",
    "map",
    "replay",
    "stand_in",
    "live",
    "output",
    "tui",
    "cli",
    "library",
    "fuzz",
    "lib",
    "main",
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
    // That folder is no terminal, but what some of them share.
    let kinds = folders
        .filter_map(|folder| folder.to_str())
        .filter(|&name| name != "block");
    for kind in kinds {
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

/// Such as `terminal::det::reader`. That of `lib.rs` is empty.
type Module = Vec<String>;

fn module_of(path: &Path) -> Module {
    let path = path.with_extension("");
    let names = path.iter().map(|name| name.to_str().unwrap().to_owned());
    names
        .filter(|name| name != "mod" && name != "lib")
        .collect()
}

/// The paths that a tree such as `a::{b, c::{d, e as f}}` stands for.
fn paths_in(tree: &str) -> Vec<Vec<String>> {
    static TOKENS: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\bas \w+|\w+|[{},]").unwrap());
    let mut paths = Vec::new();
    let mut prefixes = vec![Vec::new()];
    let mut path = Vec::new();
    for token in TOKENS.find_iter(tree).map(|token| token.as_str()) {
        match token {
            "{" => prefixes.push(path.clone()),
            "," | "}" => {
                paths.push(path);
                if token == "}" {
                    prefixes.pop();
                }
                path = prefixes.last().unwrap().clone();
            }
            _ if token.starts_with("as ") => {}
            name => path.push(name.to_owned()),
        }
    }
    paths.push(path);
    // What is left of a path when its braces have closed names nothing.
    paths.retain(|path| !tree.contains(&format!("{}::{{", path.join("::"))));
    paths.retain(|path| !path.is_empty());
    paths
}

/// The paths that each file names, without those in its comments and its unit tests.
struct Imports {
    used: BTreeMap<Module, Vec<Vec<String>>>,
    exported: BTreeMap<Module, Vec<Vec<String>>>,
}

impl Imports {
    fn new(sources: &[(PathBuf, String)]) -> Imports {
        let comment = Regex::new(r"//.*").unwrap();
        let path = Regex::new(r"(pub\S* )?\buse ([^;]+);|\b\w+(?:::\w+)+").unwrap();
        let mut imports = Imports {
            used: BTreeMap::new(),
            exported: BTreeMap::new(),
        };
        for (file, text) in sources {
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let code = comment.replace_all(code, "");
            let used = imports.used.entry(module_of(file)).or_default();
            let exported = imports.exported.entry(module_of(file)).or_default();
            for found in path.captures_iter(&code) {
                let tree = found.get(2).unwrap_or(found.get_match()).as_str();
                if found.get(1).is_some() {
                    exported.extend(paths_in(tree));
                } else {
                    used.extend(paths_in(tree));
                }
            }
        }
        imports
    }

    /// The file that defines what `path` names in the file `from`. For another crate's, `from`.
    fn resolve(&self, from: &Module, path: &[String]) -> Module {
        let mut module = from.clone();
        for name in path {
            let child = [module.clone(), vec![name.clone()]].concat();
            match name.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.used.contains_key(&child) => module = child,
                _ => {
                    // A macro is exported by its name alone.
                    let mut exports = self.exported[&module].iter().filter(|path| path.len() > 1);
                    return match exports.find(|export| export.last() == Some(name)) {
                        Some(export) => self.resolve(&module, export),
                        None => module,
                    };
                }
            }
        }
        module
    }

    /// For each circle, its files in order, with the first one again at the end.
    fn circles(&self) -> Vec<String> {
        let mut circles = Vec::new();
        let mut visited = BTreeSet::new();
        for module in self.used.keys() {
            self.visit(module, &mut Vec::new(), &mut visited, &mut circles);
        }
        circles
    }

    fn visit(
        &self,
        module: &Module,
        way: &mut Vec<Module>,
        visited: &mut BTreeSet<Module>,
        circles: &mut Vec<String>,
    ) {
        if let Some(first) = way.iter().position(|earlier| earlier == module) {
            let circle = way[first..].iter().chain([module]);
            let names: Vec<_> = circle.map(|module| module.join("/")).collect();
            circles.push(names.join(" > "));
        } else if visited.insert(module.clone()) {
            let paths = self.used[module].iter();
            let mut used: BTreeSet<_> = paths.map(|path| self.resolve(module, path)).collect();
            used.remove(module);
            way.push(module.clone());
            for next in &used {
                self.visit(next, way, visited, circles);
            }
            way.pop();
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = Imports::new(&sources()).circles();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let files = [
        ("lib.rs", "mod a;"),
        ("a/mod.rs", "pub use one::{One, Other};"),
        ("a/one.rs", "use super::{two::Two, three};"),
        ("a/two.rs", "fn new() -> crate::a::Other {}"),
        ("a/three.rs", "// Unlike `super::one::One`."),
    ];
    let sources = files.map(|(path, text)| (PathBuf::from(path), text.to_owned()));
    assert_eq!(Imports::new(&sources).circles(), ["a/one > a/two > a/one"]);
}
