//! Warnings that a session's results may be wrong, for whoever is not shown its findings.

use crate::base::Stamp;
use crate::check::Finding;

/// After this many, they are only counted.
const SHOWN: u64 = 20;

#[derive(Default)]
pub struct SessionWarnings {
    count: u64,
}

impl SessionWarnings {
    pub fn on_finding(&mut self, finding: &Finding) -> Option<String> {
        if !finding.rule.affects_reading() {
            return None;
        }
        self.warn(finding.session, finding.at, &finding.message)
    }

    pub fn on_the_rest(&self) -> Option<String> {
        let unshown = self.count.saturating_sub(SHOWN);
        (unshown > 0).then(|| format!("and {unshown} more like these; `detscope check` lists them"))
    }

    fn warn(&mut self, session: u64, at: Stamp, text: &str) -> Option<String> {
        self.count += 1;
        (self.count <= SHOWN).then(|| match at.packet.file {
            Some(file) => format!("{file}: session {session}: {text}"),
            None => format!("session {session}: {text}"),
        })
    }
}
