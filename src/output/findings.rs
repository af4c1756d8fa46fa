//! The report of `check`.

use super::file_column::FileColumn;
use super::out::Out;
use super::report::Report;
use super::timeline::Timeline;
use crate::base::counted;
use crate::check::{Finding, FindingCounts, Rule, Severity};
use crate::sink::{Decoded, Needs, NoText, Printer, Sink};
use crate::trace::TraceWriter;

enum FindingsFormat {
    Text(Timeline),
    Json,
}

pub struct Findings {
    out: Out,
    format: FindingsFormat,
    /// The mildest severity that is reported.
    mildest: Severity,
    ignored: Vec<Rule>,
    /// Of the findings that were reported.
    counts: FindingCounts,
    sessions: u64,
}

impl Findings {
    pub fn new(
        out: Out,
        is_json: bool,
        mildest: Severity,
        ignored: Vec<Rule>,
        files: FileColumn,
    ) -> Findings {
        let format = if is_json {
            FindingsFormat::Json
        } else {
            FindingsFormat::Text(Timeline::of_findings(out.has_color, files))
        };
        Findings {
            out,
            format,
            mildest,
            ignored,
            counts: FindingCounts::default(),
            sessions: 0,
        }
    }

    pub fn has_errors(&self) -> bool {
        self.counts.errors > 0
    }

    fn write_totals(&mut self) {
        let counts =
            Severity::ALL.map(|severity| counted(self.counts.of(severity), severity.name()));
        let counts = counts.join(", ");
        let sessions = counted(self.sessions, "session");
        self.out.line(format_args!("{counts} in {sessions}"));
    }

    fn take_finding(&mut self, finding: &Finding) {
        let is_too_mild = finding.severity() > self.mildest;
        if is_too_mild || self.ignored.contains(&finding.rule) {
            return;
        }
        self.counts.add(finding.severity());
        match &mut self.format {
            FindingsFormat::Text(timeline) => timeline.finding(&mut self.out.buffer, finding),
            FindingsFormat::Json => TraceWriter::finding(&mut self.out.buffer, finding),
        }
        self.out.send_if_full();
    }
}

impl Sink for Findings {
    fn needs(&self) -> Needs {
        Needs {
            findings: true,
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(NoText))
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Finding(finding) => self.take_finding(finding),
            Decoded::End(_) => self.sessions += 1,
            _ => {}
        }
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
        if matches!(self.format, FindingsFormat::Text(_)) && self.sessions > 0 {
            self.write_totals();
        }
        None
    }
}
