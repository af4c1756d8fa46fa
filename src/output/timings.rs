//! How long the server took over each step of a replay, in one run and over several.

use std::time::Duration;

use serde_json::{Value, json};

use super::test_name::TestName;
use super::text::seconds;
use crate::base::percentile;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::replay::{StepDescription, TimedStep};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

/// The runs of one test.
#[derive(Default)]
pub struct Timings {
    runs: u64,
    /// Each as the first run that came to it had it, and with its live time in every run.
    steps: Vec<(TimedStep, Vec<Duration>)>,
}

impl Timings {
    pub fn add(&mut self, run: &[TimedStep]) {
        self.runs += 1;
        let new_steps = run.iter().skip(self.steps.len());
        self.steps
            .extend(new_steps.map(|step| (step.clone(), Vec::new())));
        for (step, (_, times)) in run.iter().zip(&mut self.steps) {
            times.extend(step.live);
        }
    }

    /// Each step with its recorded time, its median and its 95th percentile.
    fn rows(&self) -> impl Iterator<Item = (&StepDescription, [Option<Duration>; 3])> {
        self.steps.iter().map(|(step, times)| {
            let mut times = times.clone();
            times.sort();
            let figures = [
                step.recorded,
                percentile(&times, 50),
                percentile(&times, 95),
            ];
            (&step.description, figures)
        })
    }

    pub fn put_text(&self, out: &mut Vec<u8>, name: &TestName) {
        let name = name.to_string();
        out.put(&format!(
            "{}, in seconds over {} runs:\n",
            printable(&name),
            self.runs
        ));
        put_table(out, ["recorded", "median", "95%"], self.rows());
    }

    pub fn put_json(&self, out: &mut Vec<u8>, name: &TestName) {
        let step = |(step, times)| json_of_step(step, ["recorded_seconds", "p50", "p95"], times);
        JsonFields::line(out, |json| {
            name.put_keys(json);
            json.number("runs", self.runs);
            json.value("steps", &self.rows().map(step).collect());
        });
    }
}

pub fn put_steps(out: &mut Vec<u8>, steps: &[TimedStep]) {
    let rows = steps
        .iter()
        .map(|step| (&step.description, [step.recorded, step.live]));
    if !steps.is_empty() {
        put_table(out, ["recorded", "live"], rows);
    }
}

pub fn json_of_steps(steps: &[TimedStep]) -> Value {
    let keys = ["recorded_seconds", "seconds"];
    let step = |step: &TimedStep| json_of_step(&step.description, keys, [step.recorded, step.live]);
    steps.iter().map(step).collect()
}

fn put_table<'a, const N: usize>(
    out: &mut Vec<u8>,
    headings: [&str; N],
    rows: impl Iterator<Item = (&'a StepDescription, [Option<Duration>; N])>,
) {
    let cells = |texts: [String; N]| texts.map(|text| format!("{text:>10}")).concat();
    out.put(&format!(
        "step{}  input\n",
        cells(headings.map(String::from))
    ));
    for (number, (step, times)) in (1..).zip(rows) {
        let times =
            times.map(|time| time.map_or("-".into(), |time| format!("{:.3}", time.as_secs_f64())));
        out.put(&format!(
            "{number:>4}{}  {}\n",
            cells(times),
            printable(&step.to_string())
        ));
    }
    out.push(b'\n');
}

fn json_of_step<const N: usize>(
    step: &StepDescription,
    keys: [&str; N],
    times: [Option<Duration>; N],
) -> Value {
    let mut object = json!({"screen": step.screen, "key": step.key});
    for (key, time) in keys.into_iter().zip(times) {
        object[key] = time.map(seconds).into();
    }
    object
}
