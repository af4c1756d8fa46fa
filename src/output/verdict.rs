//! The report of a replay: as text, JSON or JUnit XML.

use super::ansi::Tint;
use super::svg::escaped;
use crate::base::encoding::printable;
use crate::base::put::Put;
use crate::base::{Side, counted};
use crate::replay::{Difference, Outcome, Verdict};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

pub struct Played<'a> {
    pub session: u64,
    /// Who was on the other end, and where.
    pub peer: (Side, std::net::SocketAddr),
    pub verdict: &'a Verdict,
}

impl Played<'_> {
    fn summary(&self) -> String {
        let Verdict {
            outcome,
            differences,
            checkpoints,
            reached,
            duration,
            ..
        } = self.verdict;
        let what = match outcome {
            Outcome::Matched => "behaved as recorded".into(),
            Outcome::Diverged => format!(
                "diverged, with {}",
                counted(differences.len() as u64, "difference")
            ),
            Outcome::TimedOut => "timed out".into(),
            Outcome::Disconnected => "disconnected early".into(),
            Outcome::Interrupted => "was not played to the end".into(),
        };
        let (side, address) = self.peer;
        format!(
            "session {}: the {side} at {address} {what} ({reached} of {} in {:.2}s)",
            self.session,
            counted(*checkpoints, "turn"),
            duration.as_secs_f64()
        )
    }

    pub fn put_text(&self, out: &mut Vec<u8>, has_color: bool) {
        self.verdict
            .differences
            .iter()
            .for_each(|difference| put_difference(out, difference, has_color));
        let tint = if self.verdict.outcome == Outcome::Matched {
            Tint::GREEN
        } else {
            Tint::RED
        };
        out.put(&format!("{}\n", tint.paint(self.summary(), has_color)));
    }

    pub fn put_json(&self, out: &mut Vec<u8>) {
        JsonFields::line(out, |json| {
            json.number("session", self.session);
            json.text("peer", &self.peer.1.to_string());
            json.value("result", &serde_json::json!(self.verdict.outcome));
            json.number("turns", self.verdict.checkpoints);
            json.number("turns_reached", self.verdict.reached);
            json.flag(
                "negotiated_differently",
                self.verdict.has_negotiated_differently,
            );
            json.value(
                "seconds",
                &(self.verdict.duration.as_millis() as f64 / 1000.0).into(),
            );
            json.value("differences", &serde_json::json!(self.verdict.differences));
        });
    }

    pub fn junit(&self) -> String {
        let (seconds, failures) = (
            self.verdict.duration.as_secs_f64(),
            usize::from(self.verdict.outcome != Outcome::Matched),
        );
        let mut details = Vec::new();
        self.put_text(&mut details, false);
        let details: Vec<_> = String::from_utf8_lossy(&details)
            .lines()
            .map(escaped)
            .collect();
        let failure = format!(
            "\n      <failure message=\"{}\">{}</failure>\n    ",
            escaped(&self.summary()),
            details.join("\n")
        );
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="detscope replay" tests="1" failures="{failures}" errors="0" time="{seconds:.3}">
    <testcase classname="detscope.replay" name="session {}" time="{seconds:.3}">{}</testcase>
  </testsuite>
</testsuites>
"#,
            self.session,
            failure.repeat(failures)
        )
    }
}

fn put_difference(out: &mut Vec<u8>, difference: &Difference, has_color: bool) {
    let frame = difference
        .frame
        .map(|number| format!("frame {number}, "))
        .unwrap_or_default();
    out.put(&format!(
        "{}\n",
        Tint::BOLD.paint(
            format_args!(
                "{frame}packet {}: {}",
                difference.packet, difference.message
            ),
            has_color
        )
    ));
    if !difference.rows.is_empty() {
        out.put(&format!(
            "row {}, {}\n",
            Tint::RED.paint("- recorded", has_color),
            Tint::GREEN.paint("+ live", has_color)
        ));
    }
    for row in &difference.rows {
        super::diff::put_rows(
            out,
            row.y,
            &printable(&row.recorded),
            &printable(&row.live),
            has_color,
        );
    }
    out.push(b'\n');
}
