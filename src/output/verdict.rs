//! The report of a replay: as text or JSON.

use std::net::SocketAddr;

use serde_json::{Value, json};

use super::ansi::Tint;
use super::test_name::TestName;
use super::timings::json_of_steps;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::base::{Side, counted};
use crate::live::Tested;
use crate::replay::{Carried, DiffLine, Difference, Outcome, RowPair, Verdict};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

/// A session that has been played to one peer.
pub struct Played<'a> {
    pub name: &'a TestName,
    pub peer_side: Side,
    pub peer_address: SocketAddr,
    pub verdict: &'a Verdict,
}

impl<'a> Played<'a> {
    pub fn of(tested: &'a Tested, name: &'a TestName) -> Played<'a> {
        Played {
            name,
            peer_side: Side::Server,
            peer_address: tested.server,
            verdict: &tested.verdict,
        }
    }

    pub fn put_text(&self, out: &mut Vec<u8>, has_color: bool) {
        // In a suite, what is said could else be taken to be of the test before it.
        let lead = match &self.name.file {
            Some(_) if self.name.data_line.or(self.name.run).is_some() => {
                format!("{}: ", printable(&self.name.to_string()))
            }
            Some(file) => format!("{}: ", printable(file)),
            None => String::new(),
        };
        for Carried {
            step,
            recorded,
            live,
        } in &self.verdict.carried
        {
            let text =
                format!("step {step} types the live server's {live} for the recorded {recorded}");
            out.put(&format!("{lead}{}\n", printable(&text)));
        }
        for difference in &self.verdict.differences {
            out.put(&lead);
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
            self.name.put_keys(json);
            json.text("peer", &self.peer_address.to_string());
            json.value("result", &json!(verdict.outcome));
            json.number("turns", verdict.checkpoints);
            json.number("turns_reached", verdict.reached);
            json.flag("negotiated_differently", verdict.has_negotiated_differently);
            json.value("seconds", &seconds.into());
            json.value(
                "differences",
                &verdict.differences.iter().map(json_of).collect(),
            );
            if self.peer_side == Side::Server {
                let carried = verdict.carried.iter().map(|carried| json!(carried));
                json.value("carried", &carried.collect());
                json.value("steps", &json_of_steps(&verdict.steps));
                json.number("steps_not_played", verdict.unplayed_steps as u64);
            }
        });
    }

    fn has_matched(&self) -> bool {
        self.verdict.outcome == Outcome::Matched
    }

    pub fn summary(&self) -> String {
        let name = printable(&self.name.to_string()).into_owned();
        let peer = format!("the {} at {}", self.peer_side, self.peer_address);
        let outcome = self.outcome_text();
        let reached = self.verdict.reached;
        let turns = counted(self.verdict.checkpoints, "turn");
        let seconds = self.verdict.duration.as_secs_f64();
        let unplayed = match self.verdict.unplayed_steps {
            0 => String::new(),
            count => {
                let steps = counted((count + self.verdict.steps.len()) as u64, "step");
                format!("; {count} of {steps} not played")
            }
        };
        format!("{name}: {peer} {outcome} ({reached} of {turns} in {seconds:.2}s{unplayed})")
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
    if !difference.lines.is_empty() {
        let recorded = Tint::RED.paint("- recorded", has_color);
        let live = Tint::GREEN.paint("+ live", has_color);
        out.put(&format!("row {recorded}, {live}\n"));
    }
    for line in &difference.lines {
        match line {
            DiffLine::Same { y, text } => {
                put_row(out, *y, format!("  {}", printable(text)).trim_end())
            }
            DiffLine::Changed(pair) => put_pair(out, pair, has_color),
            DiffLine::Gap => put_row(out, None, "  ..."),
        }
    }
    out.push(b'\n');
}

/// A blank row is shown only where the other side has no row at all.
fn put_pair(out: &mut Vec<u8>, pair: &RowPair, has_color: bool) {
    let is_replacement = pair.recorded.is_some() && pair.live.is_some();
    for (sign, text, tint) in [
        ('-', &pair.recorded, Tint::RED),
        ('+', &pair.live, Tint::GREEN),
    ] {
        if let Some(text) = text
            .as_ref()
            .filter(|text| !(text.is_empty() && is_replacement))
        {
            let row = format!("{sign} {}", printable(text));
            put_row(out, pair.y, &tint.paint(row.trim_end(), has_color));
        }
    }
}

fn put_row(out: &mut Vec<u8>, y: Option<u16>, text: &str) {
    let number = y.map(|y| y.to_string()).unwrap_or_default();
    out.put(format!("{number:>3} {text}").trim_end());
    out.push(b'\n');
}

/// With only the rows that differ.
fn json_of(difference: &Difference) -> Value {
    let mut rows = Vec::new();
    for line in &difference.lines {
        if let DiffLine::Changed(RowPair { y, recorded, live }) = line {
            let [recorded, live] = [recorded, live].map(|text| text.as_deref().unwrap_or_default());
            rows.push(json!({"y": y, "recorded": recorded, "live": live}));
        }
    }
    let packet = difference.packet;
    let mut object = json!({"frame": difference.frame, "packet": packet.number, "message": difference.message, "rows": rows});
    if let Some(file) = packet.file {
        object["file"] = file.path().to_string_lossy().into();
    }
    object
}

/// For a test of a suite that could not be played.
pub fn put_json_error(out: &mut Vec<u8>, name: &TestName, message: &str) {
    JsonFields::line(out, |json| {
        name.put_keys(json);
        json.text("result", "error");
        json.text("message", message);
    });
}
