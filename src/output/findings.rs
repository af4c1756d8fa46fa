//! The report of `check`.

use super::timeline::Timeline;
use super::{Out, Report};
use crate::base::counted;
use crate::check::{Finding, Rule, Severity};
use crate::sink::{Needs, Sink, Summary};
use crate::trace::TraceWriter;

pub struct Findings {
    out: Out,
    /// `None` for JSON.
    timeline: Option<Timeline>,
    least: Severity,
    ignored: Vec<Rule>,
    counts: [u64; 3],
    sessions: u64,
}

impl Findings {
    pub fn new(out: Out, is_json: bool, least: Severity, ignored: Vec<Rule>) -> Findings {
        let timeline = (!is_json)
            .then(|| Timeline::new(out.has_color, false).with_name_columns("warning".len()));
        Findings {
            out,
            timeline,
            least,
            ignored,
            counts: [0; 3],
            sessions: 0,
        }
    }

    pub fn has_errors(&self) -> bool {
        self.counts[Severity::Error as usize] > 0
    }
}

impl Sink for Findings {
    fn needs(&self) -> Needs {
        Needs {
            findings: true,
            ..Needs::default()
        }
    }

    fn finding(&mut self, finding: &Finding) {
        if finding.severity() > self.least || self.ignored.contains(&finding.rule) {
            return;
        }
        self.counts[finding.severity() as usize] += 1;
        match &mut self.timeline {
            Some(timeline) => timeline.finding(&mut self.out.buffer, finding),
            None => TraceWriter::finding(&mut self.out.buffer, finding),
        }
        self.out.send_if_full();
    }

    fn end(&mut self, _: &Summary) {
        self.sessions += 1;
    }
}

impl Report for Findings {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn lists_findings(&self) -> bool {
        true
    }

    fn conclude(&mut self) -> Option<String> {
        if self.timeline.is_some() && self.sessions > 0 {
            let counts: Vec<_> = Severity::ALL
                .map(Severity::name)
                .iter()
                .zip(self.counts)
                .map(|(noun, count)| counted(count, noun))
                .collect();
            self.out.line(format_args!(
                "{} in {}",
                counts.join(", "),
                counted(self.sessions, "session")
            ));
        }
        None
    }
}
