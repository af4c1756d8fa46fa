//! The results of replays, as JUnit XML.

use std::time::Duration;

use super::test_name::TestName;
use super::verdict::Played;
use super::xml::escaped;
use crate::replay::Outcome;

pub const BEGINNING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";

pub struct TestCase {
    name: TestName,
    duration: Duration,
    pub result: TestResult,
}

pub enum TestResult {
    Passed,
    /// The server did not behave as recorded.
    Failed {
        summary: String,
        details: String,
    },
    /// The test could not be played, or not to its end.
    Error(String),
}

impl TestCase {
    pub fn of(name: TestName, played: &Played<'_>) -> TestCase {
        let result = match played.verdict.outcome {
            Outcome::Matched => TestResult::Passed,
            Outcome::Interrupted => TestResult::Error(played.summary()),
            Outcome::Diverged | Outcome::TimedOut | Outcome::Disconnected => {
                let mut details = Vec::new();
                let has_color = false;
                played.put_text(&mut details, has_color);
                TestResult::Failed {
                    summary: played.summary(),
                    details: String::from_utf8_lossy(&details).into(),
                }
            }
        };
        TestCase {
            name,
            duration: played.verdict.duration,
            result,
        }
    }

    pub fn error(name: TestName, message: String) -> TestCase {
        TestCase {
            name,
            duration: Duration::ZERO,
            result: TestResult::Error(message),
        }
    }

    fn element(&self) -> String {
        let name = escaped(&self.name.to_string());
        let content = match &self.result {
            TestResult::Passed => String::new(),
            TestResult::Failed { summary, details } => problem("failure", summary, details),
            TestResult::Error(message) => {
                problem("error", message.lines().next().unwrap_or_default(), message)
            }
        };
        let seconds = self.duration.as_secs_f64();
        format!(
            "    <testcase classname=\"detscope.replay\" name=\"{name}\" time=\"{seconds:.3}\">{content}</testcase>\n"
        )
    }
}

fn problem(element: &str, message: &str, details: &str) -> String {
    // Line by line, since `escaped` lets no line break through.
    let lines: Vec<_> = details.lines().map(escaped).collect();
    format!(
        "\n      <{element} message=\"{}\">{}</{element}>\n    ",
        escaped(message),
        lines.join("\n")
    )
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub passed: u64,
    pub failed: u64,
    pub errors: u64,
}

impl Counts {
    pub fn of(cases: &[TestCase]) -> Counts {
        let mut counts = Counts::default();
        for case in cases {
            match case.result {
                TestResult::Passed => counts.passed += 1,
                TestResult::Failed { .. } => counts.failed += 1,
                TestResult::Error(_) => counts.errors += 1,
            }
        }
        counts
    }
}

/// The tests are listed by name, in whatever order they have ended.
pub fn report(cases: &[TestCase]) -> String {
    let Counts { failed, errors, .. } = Counts::of(cases);
    let tests = cases.len();
    let seconds = cases
        .iter()
        .map(|case| case.duration)
        .sum::<Duration>()
        .as_secs_f64();
    let mut sorted: Vec<_> = cases.iter().collect();
    sorted.sort_by_key(|case| &case.name);
    let elements: String = sorted.into_iter().map(TestCase::element).collect();
    format!(
        "{BEGINNING}  <testsuite name=\"detscope replay\" tests=\"{tests}\" failures=\"{failed}\" \
         errors=\"{errors}\" time=\"{seconds:.3}\">\n{elements}  </testsuite>\n</testsuites>\n"
    )
}
