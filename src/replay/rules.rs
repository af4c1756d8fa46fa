//! The rules of an ignore file: which text of a row may differ, and where.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::LazyLock;

use anyhow::anyhow;
use foldhash::HashMap;
use regex::Regex;

use super::survey::{ShownRow, Survey};
use crate::base::printable::printable;
use crate::source::{beside, text_file};

pub const RULES_EXTENSION: &str = "ignore";
/// Stands for text that may differ.
const PLACEHOLDER: &str = "\u{fffc}";

/// No regular expression can begin with a brace, so no rule without a scope is mistaken for one.
static SCOPE: LazyLock<Regex> = LazyLock::new(|| {
    let step =
        r"step (?<step>\d+)(?:, match (?<nth>\d+))?(?:, session (?<session>\d+) of (?<file>.+?))?";
    Regex::new(&format!(r"^\{{(?:row (?<row>\d+)|{step})\}} +")).expect("a valid pattern")
});

/// One session of one recording.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuledTest {
    /// Without its folder.
    file: String,
    session: u64,
}

impl RuledTest {
    pub fn new(recording: &Path, session: u64) -> RuledTest {
        let file = recording.file_name().unwrap_or_default().to_string_lossy();
        let file = printable(&file).into();
        RuledTest { file, session }
    }
}

/// The rows that a rule is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    Anywhere,
    /// This row of any screen.
    Row(u16),
    /// Those that a step draws, or only the nth of them that the rule matches.
    Step {
        step: usize,
        nth: Option<usize>,
        test: Option<RuledTest>,
    },
}

impl Scope {
    /// Also gives the rest of the line. `None` if it begins with a brace, and has no scope.
    fn at_start_of(line: &str) -> Option<(Scope, &str)> {
        if !line.starts_with('{') {
            return Some((Scope::Anywhere, line));
        }
        let found = SCOPE.captures(line)?;
        let number = |name| found.name(name)?.as_str().parse::<usize>().ok();
        let test = found
            .name("file")
            .zip(number("session"))
            .map(|(file, session)| RuledTest {
                file: file.as_str().into(),
                session: session as u64,
            });
        let scope = match number("step") {
            Some(step) => Scope::Step {
                step,
                nth: number("nth"),
                test,
            },
            None => Scope::Row(number("row")?.try_into().ok()?),
        };
        Some((scope, &line[found.get_match().end()..]))
    }
}

/// As it stands before a rule's pattern.
impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Scope::Anywhere => Ok(()),
            Scope::Row(y) => write!(f, "{{row {y}}} "),
            Scope::Step { step, nth, test } => {
                write!(f, "{{step {step}")?;
                if let Some(nth) = nth {
                    write!(f, ", match {nth}")?;
                }
                if let Some(RuledTest { file, session }) = test {
                    write!(f, ", session {session} of {file}")?;
                }
                write!(f, "}} ")
            }
        }
    }
}

/// Each has a regular expression. Its groups may differ, or all that it matches if it has none. Unlike
/// `--ignore`, it must match on both sides, so a row that has gone is still a difference.
#[derive(Clone, Debug, Default)]
pub struct Rules(Vec<(Scope, Regex)>);

impl Rules {
    pub fn read(&mut self, path: &Path) -> anyhow::Result<()> {
        self.add(&text_file::read(path)?)
            .map_err(|cause| anyhow!("{}: {cause}", path.display()))
    }

    /// A rule a line, but for blank lines and those that start with `#`.
    fn add(&mut self, text: &str) -> Result<(), String> {
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if !line.is_empty() && !line.starts_with('#') {
                let rule = parse_rule(line).map_err(|cause| format!("line {number}: {cause}"))?;
                self.0.push(rule);
            }
        }
        Ok(())
    }

    /// With those of `NAME.ignore` beside the recording, and without those for other tests.
    pub fn for_test(&self, recording: &Path, session: u64) -> anyhow::Result<Rules> {
        let mut rules = self.clone();
        if let Some(path) = beside(recording, RULES_EXTENSION) {
            rules.read(&path)?;
        }
        let own = RuledTest::new(recording, session);
        rules.0.retain(
            |(scope, _)| !matches!(scope, Scope::Step { test: Some(test), .. } if *test != own),
        );
        Ok(rules)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Finds the recorded rows that the rules of steps are for.
    pub fn placed_in(&self, survey: &Survey) -> PlacedRules<'_> {
        let mut placed = PlacedRules::default();
        let mut matches: HashMap<(usize, &str), Vec<usize>> = HashMap::default();
        for (scope, pattern) in &self.0 {
            match *scope {
                Scope::Anywhere => placed.on_screen.push((None, pattern)),
                Scope::Row(y) => placed.on_screen.push((Some(y), pattern)),
                Scope::Step { step, nth, .. } => {
                    let ids = matches
                        .entry((step, pattern.as_str()))
                        .or_insert_with(|| matching_rows(pattern, step, survey));
                    let chosen = match nth {
                        Some(nth) => ids.get(nth.wrapping_sub(1)..nth).unwrap_or_default(),
                        None => ids,
                    };
                    for &id in chosen {
                        placed.by_origin.entry(id).or_default().push(pattern);
                    }
                }
            }
        }
        placed
    }
}

/// The patterns of the rules, by where they hold in one recording.
#[derive(Default)]
pub struct PlacedRules<'a> {
    /// Each for one row of any screen, or for all rows.
    on_screen: Vec<(Option<u16>, &'a Regex)>,
    /// By the id of a row in the survey.
    by_origin: HashMap<usize, Vec<&'a Regex>>,
}

impl<'a> PlacedRules<'a> {
    pub fn for_row(&self, y: Option<u16>, origin: Option<&ShownRow>) -> Vec<&'a Regex> {
        let on_screen = self
            .on_screen
            .iter()
            .filter(|(row, _)| row.is_none() || *row == y);
        let own = origin.and_then(|origin| self.by_origin.get(&origin.id));
        on_screen
            .map(|&(_, pattern)| pattern)
            .chain(own.into_iter().flatten().copied())
            .collect()
    }
}

fn parse_rule(line: &str) -> Result<(Scope, Regex), String> {
    let (scope, pattern) = Scope::at_start_of(line)
        .ok_or("expected {step N}, {step N, match N} or {row N}, and then a regular expression")?;
    let pattern = Regex::new(pattern).map_err(|error| {
        // Its last line says what is wrong, and the others point at the place.
        let message = error.to_string();
        let cause = message.lines().last().unwrap_or_default();
        cause.trim_start_matches("error: ").to_owned()
    })?;
    Ok((scope, pattern))
}

/// The ids of the rows that a step has drawn, and that the pattern matches.
pub fn matching_rows(pattern: &Regex, step: usize, survey: &Survey) -> Vec<usize> {
    let rows = survey.rows_of(step).iter();
    rows.filter(|row| pattern.is_match(&row.text))
        .map(|row| row.id)
        .collect()
}

/// The parts of a row that these rules let differ, in the order of their starts.
pub fn free_ranges(rules: &[&Regex], row: &str) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for found in rules.iter().flat_map(|rule| rule.captures_iter(row)) {
        let groups = found.iter().skip(usize::from(found.len() > 1));
        ranges.extend(
            groups
                .flatten()
                .map(|group| group.range())
                .filter(|range| !range.is_empty()),
        );
    }
    ranges.sort_by_key(|range| range.start);
    ranges
}

/// The row with a placeholder for each part that may differ. A value of another width moves what is
/// around it, so there the blanks are evened out too.
pub fn masked(rules: &[&Regex], row: &str) -> String {
    let ranges = free_ranges(rules, row);
    if ranges.is_empty() {
        return row.into();
    }
    let mut pieces = Vec::new();
    let mut copied = 0;
    for range in ranges {
        if range.start >= copied {
            pieces.push(evened(&row[copied..range.start]));
        }
        copied = copied.max(range.end);
    }
    pieces.push(evened(&row[copied..]));
    pieces.join(PLACEHOLDER)
}

fn evened(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
