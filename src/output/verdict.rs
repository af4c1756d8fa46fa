//! The report of a replay: as text, JSON or JUnit XML.

use std::net::SocketAddr;

use serde_json::json;

use super::ansi::Tint;
use super::diff::put_row_pair;
use super::xml::escaped;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::base::{Side, counted};
use crate::replay::{Difference, Outcome, Verdict};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

/// A session that has been played to one peer.
pub struct Played<'a> {
    pub session: u64,
    pub peer_side: Side,
    pub peer_address: SocketAddr,
    pub verdict: &'a Verdict,
}

impl Played<'_> {
    pub fn put_text(&self, out: &mut Vec<u8>, has_color: bool) {
        for difference in &self.verdict.differences {
            put_difference(out, difference, has_color);
        }
        let tint = if self.has_matched() {
            Tint::GREEN
        } else {
            Tint::RED
        };
        tint.put(out, has_color, &self.summary());
        out.push(b'\n');
    }

    pub fn put_json(&self, out: &mut Vec<u8>) {
        let verdict = self.verdict;
        let seconds = verdict.duration.as_millis() as f64 / 1000.0;
        JsonFields::line(out, |json| {
            json.number("session", self.session);
            json.text("peer", &self.peer_address.to_string());
            json.value("result", &json!(verdict.outcome));
            json.number("turns", verdict.checkpoints);
            json.number("turns_reached", verdict.reached);
            json.flag("negotiated_differently", verdict.has_negotiated_differently);
            json.value("seconds", &seconds.into());
            json.value("differences", &json!(verdict.differences));
        });
    }

    /// A suite of one test.
    pub fn junit(&self) -> String {
        let session = self.session;
        let seconds = self.verdict.duration.as_secs_f64();
        let failures = usize::from(!self.has_matched());
        let failure = self.junit_failure().unwrap_or_default();
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="detscope replay" tests="1" failures="{failures}" errors="0" time="{seconds:.3}">
    <testcase classname="detscope.replay" name="session {session}" time="{seconds:.3}">{failure}</testcase>
  </testsuite>
</testsuites>
"#
        )
    }

    /// The element holds the whole report as text.
    fn junit_failure(&self) -> Option<String> {
        if self.has_matched() {
            return None;
        }
        let mut report = Vec::new();
        let has_color = false;
        self.put_text(&mut report, has_color);
        // Line by line, since `escaped` lets no line break through.
        let report = String::from_utf8_lossy(&report);
        let lines: Vec<_> = report.lines().map(escaped).collect();
        let details = lines.join("\n");
        let message = escaped(&self.summary());
        Some(format!(
            "\n      <failure message=\"{message}\">{details}</failure>\n    "
        ))
    }

    fn has_matched(&self) -> bool {
        self.verdict.outcome == Outcome::Matched
    }

    fn summary(&self) -> String {
        let session = self.session;
        let peer = format!("the {} at {}", self.peer_side, self.peer_address);
        let outcome = self.outcome_text();
        let reached = self.verdict.reached;
        let turns = counted(self.verdict.checkpoints, "turn");
        let seconds = self.verdict.duration.as_secs_f64();
        format!("session {session}: {peer} {outcome} ({reached} of {turns} in {seconds:.2}s)")
    }

    fn outcome_text(&self) -> String {
        match self.verdict.outcome {
            Outcome::Matched => "behaved as recorded".into(),
            Outcome::Diverged => {
                let count = self.verdict.differences.len() as u64;
                format!("diverged, with {}", counted(count, "difference"))
            }
            Outcome::TimedOut => "timed out".into(),
            Outcome::Disconnected => "disconnected early".into(),
            Outcome::Interrupted => "was not played to the end".into(),
        }
    }
}

fn put_difference(out: &mut Vec<u8>, difference: &Difference, has_color: bool) {
    let packet = difference.packet;
    let message = &difference.message;
    let heading = match difference.frame {
        Some(frame) => format!("frame {frame}, packet {packet}: {message}"),
        None => format!("packet {packet}: {message}"),
    };
    Tint::BOLD.put(out, has_color, &heading);
    out.push(b'\n');
    if !difference.rows.is_empty() {
        let recorded = Tint::RED.paint("- recorded", has_color);
        let live = Tint::GREEN.paint("+ live", has_color);
        out.put(&format!("row {recorded}, {live}\n"));
    }
    for row in &difference.rows {
        let recorded = printable(&row.recorded);
        let live = printable(&row.live);
        put_row_pair(out, row.y, &recorded, &live, has_color);
    }
    out.push(b'\n');
}
