//! Stands between the sessions and a report, and puts warnings and progress on standard error.

use anyhow::{Result, anyhow};

use super::console::Console;
use super::progress::Progress;
use crate::base::{Time, TimeSpan};
use crate::output::Report;
use crate::output::masked::masked_text;
use crate::output::warnings::SessionWarnings;
use crate::settings::Settings;
use crate::sink::{Decoded, Needs, PrintedText, Printer, SecretCounts, Sink};

pub struct ConsoleSink<'a> {
    pub report: &'a mut dyn Report,
    console: &'a Console,
    pub progress: Option<Progress>,
    warnings: SessionWarnings,
    /// That of the first session, once there is one.
    start: Option<Time>,
    reveals: bool,
    secrets: SecretCounts,
}

impl<'a> ConsoleSink<'a> {
    pub fn new(report: &'a mut dyn Report, settings: &Settings, console: &'a Console) -> Self {
        ConsoleSink {
            report,
            console,
            progress: None,
            warnings: SessionWarnings::default(),
            start: None,
            reveals: settings.reveal,
            secrets: SecretCounts::default(),
        }
    }

    /// Fails if a time that the user has chosen is outside the capture.
    pub fn check_moments(&mut self, span: TimeSpan) -> Result<()> {
        self.clear_progress();
        let start = self.start.unwrap_or(span.first);
        for (option, moment) in self.report.moments() {
            moment
                .check_within(option, start, span)
                .map_err(|cause| anyhow!(cause))?;
        }
        Ok(())
    }

    fn clear_progress(&mut self) {
        if let Some(progress) = self.progress.take() {
            progress.clear();
        }
    }

    /// Ends the report, and makes the remarks that had to wait for that.
    pub fn conclude(&mut self) -> Result<()> {
        self.clear_progress();
        let remark = self.report.conclude();
        self.console.finish(self.report.out())?;
        if let Some(rest) = self.warnings.on_the_rest() {
            self.console.remark(rest);
        }
        if self.start.is_some()
            && let Some(remark) = remark
        {
            self.console.remark(remark);
        }
        let has_masked = !self.reveals && self.needs().depends_on_secrets();
        if has_masked
            && !self.report.out().is_unused()
            && let Some(text) = masked_text(&self.secrets)
        {
            self.console.remark(text);
        }
        Ok(())
    }

    fn warn(&self, text: &str) {
        let say = || self.console.remark(text);
        match &self.progress {
            Some(progress) => progress.suspend(say),
            None => say(),
        }
    }
}

impl Sink for ConsoleSink<'_> {
    fn needs(&self) -> Needs {
        self.report.needs()
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        self.report.printer()
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        self.report.texts(texts);
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        let mut warning = None;
        match decoded {
            Decoded::Start(start) => {
                self.start.get_or_insert(start.at.time);
            }
            Decoded::Finding(finding) if !self.report.lists_findings() => {
                warning = self.warnings.on_finding(finding);
            }
            Decoded::End(summary) => self.secrets.add_all(&summary.secrets),
            _ => {}
        }
        if let Some(text) = warning {
            self.warn(&text);
        }
        self.report.take(decoded);
    }

    fn flush(&mut self) {
        self.report.flush();
        self.report.out().send();
    }

    fn is_done(&mut self) -> bool {
        // This is asked all through the reading, even while no session has anything to report.
        if let Some(progress) = &self.progress {
            progress.update();
        }
        self.report.out().has_failed() || self.report.is_done()
    }
}
