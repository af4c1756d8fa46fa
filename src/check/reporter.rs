//! Collects the findings about one event, which are handed on after the event itself.

use std::fmt;

use super::finding::Finding;
use super::rules::Rule;
use crate::base::Side;
use crate::event::Head;

#[derive(Clone, Debug)]
pub struct Reporter {
    /// If not, only the findings that affect the reading are kept.
    keeps_all: bool,
    findings: Vec<Finding>,
}

impl Reporter {
    pub fn new(keeps_all: bool) -> Reporter {
        Reporter {
            keeps_all,
            findings: Vec::new(),
        }
    }

    fn keeps(&self, rule: Rule) -> bool {
        self.keeps_all || rule.affects_reading()
    }

    /// Blames the sender of the event.
    pub fn report(&mut self, head: &Head, rule: Rule, message: fmt::Arguments<'_>) {
        self.report_on(head.from, head, rule, message);
    }

    #[cold]
    pub fn report_on(&mut self, side: Side, head: &Head, rule: Rule, message: fmt::Arguments<'_>) {
        if self.keeps(rule) {
            self.findings.push(Finding {
                from: Some(side),
                ..Finding::new(head, rule, message)
            });
        }
    }

    pub fn add(&mut self, finding: Finding) {
        if self.keeps(finding.rule) {
            self.findings.push(finding);
        }
    }

    /// Those that have not been taken yet.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub fn take(&mut self) -> impl Iterator<Item = Finding> {
        self.findings.drain(..)
    }
}
