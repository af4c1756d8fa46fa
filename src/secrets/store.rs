//! All that is known about a session's secrets.

use std::ops::Range;
use std::sync::Arc;

use regex::Regex;

use super::known::{Confidence, KnownSecrets, Medium};
use super::patterns::{pattern_matches, pattern_matches_in};
use super::redactor::Redactor;
use crate::base::SecretKind;
use crate::base::encoding::Encoding;
use crate::credentials::{CredentialSearch, Cues, RowExtent};
use crate::form::Form;
use crate::login::{Attempt, Login, LoginLog};
use crate::settings::Settings;
use crate::sink::{Needs, SecretCounts};

/// Some bytes of a text, and why they are secret.
pub type SecretPart = (Range<usize>, SecretKind);

/// A session has one, which its `Conversation` owns and lends to the marker and to the terminals.
///
/// Whoever finds a secret has it counted, and has it learned if it may come again. From then on
/// every search finds it, in a stream or on a screen. The session's summary is read off at the end.
#[derive(Clone)]
pub struct SecretStore {
    known: KnownSecrets,
    patterns: Arc<[Regex]>,
    prompts: Arc<[Regex]>,
    counts: SecretCounts,
    login: LoginLog,
}

impl SecretStore {
    pub fn new(settings: &Settings, needs: Needs) -> SecretStore {
        SecretStore {
            known: KnownSecrets::new(settings),
            patterns: settings.secret_patterns.clone(),
            prompts: settings.secret_prompts.clone(),
            counts: SecretCounts::default(),
            login: LoginLog::new(needs.logins),
        }
    }

    /// Those of `--secret-prompt`.
    pub fn prompts(&self) -> &[Regex] {
        &self.prompts
    }

    pub(super) fn patterns(&self) -> &[Regex] {
        &self.patterns
    }

    pub(super) fn known(&self) -> &KnownSecrets {
        &self.known
    }

    /// Whether a search can find nothing but credentials.
    pub fn is_idle(&self) -> bool {
        self.known.is_empty() && self.patterns.is_empty()
    }

    pub(super) fn learn(&mut self, secret: &[u8], confidence: Confidence) {
        self.known.add(secret, confidence);
    }

    /// `is_shown` says that the screen has the same text in plain view, perhaps as the user's name.
    /// Masks there would give the password away.
    pub fn learn_from_screen(&mut self, password: &str, is_shown: bool) {
        self.known.add_from_screen(password.as_bytes(), is_shown);
    }

    pub fn learn_from_form(&mut self, form: &Form) {
        for password in form.passwords() {
            // Masks on the name would give the password away.
            if form.user() == Some(password) {
                self.learn_from_screen(password, true);
            } else {
                self.learn(password.as_bytes(), Confidence::Sure);
            }
        }
    }

    pub fn count(&mut self, kind: SecretKind, count: u64) {
        self.counts.add(kind, count);
    }

    pub fn counts(&self) -> &SecretCounts {
        &self.counts
    }

    pub fn login_log(&mut self) -> &mut LoginLog {
        &mut self.login
    }

    /// Without its passwords, and without a name that is itself secret.
    pub fn login(&self) -> Login {
        let mut login = self.login.summary().clone();
        login.user.take_if(|name| self.is_secret_name(name));
        login
    }

    /// Who is logged in now, unless that name is secret.
    pub fn user(&self) -> Option<Arc<str>> {
        self.login.user().filter(|name| !self.is_secret_name(name))
    }

    /// People type their password where the name belongs, or right behind it.
    fn is_secret_name(&self, name: &str) -> bool {
        let mut is_known = false;
        self.known
            .find(name.as_bytes(), Medium::Screen, |_| is_known = true);
        is_known || !pattern_matches(&self.patterns, name).is_empty()
    }

    /// The next attempt that was made by this event, as it may be shown.
    pub fn next_attempt(&mut self, event: u64, redactor: Redactor) -> Option<Attempt> {
        let mut attempt = self.login.next_attempt(event)?;
        let password = attempt.password.take();
        if redactor != Redactor::Revealing {
            attempt.user.take_if(|name| self.is_secret_name(name));
            // A password that is too short or too common to be masked may still be echoed.
            let has_password = |text: &str| {
                let password = password.as_deref().unwrap_or_default().to_lowercase();
                let is_name = attempt
                    .user
                    .as_ref()
                    .is_some_and(|name| name.to_lowercase() == password);
                !password.is_empty() && !is_name && text.to_lowercase().contains(&password)
            };
            for text in [&mut attempt.via, &mut attempt.evidence.quote] {
                text.take_if(|text| {
                    has_password(text)
                        || !self
                            .find_in_line(text.as_bytes(), Encoding::Utf8)
                            .is_empty()
                });
            }
        }
        attempt.password = redactor.standalone(password).flatten();
        Some(attempt)
    }

    /// Those that are worth masking in other sessions.
    pub fn passwords(&self) -> Vec<Vec<u8>> {
        self.known.passwords().collect()
    }

    /// In a line of a stream that stands by itself.
    pub(super) fn find_in_line(&self, line: &[u8], encoding: Encoding) -> Vec<Range<usize>> {
        let mut ranges = CredentialSearch::default().find_in_whole(line);
        self.find_texts(line, encoding, Medium::Stream, |bytes, _| {
            ranges.push(bytes)
        });
        ranges
    }

    /// In rows of a screen, from the top. A value is a row by itself.
    pub fn find_in_rows(&self, rows: &[String]) -> Vec<Vec<SecretPart>> {
        let mut credentials = CredentialSearch::default();
        let find_in_row = |row: &String| {
            let row = row.trim_end().as_bytes();
            let cues = Cues::of(row);
            let found = credentials.find(row, cues, RowExtent::Whole).into_iter();
            let mut parts: Vec<_> = found.map(|bytes| (bytes, SecretKind::Credential)).collect();
            credentials.end_row(row, cues);
            self.find_texts(row, Encoding::Utf8, Medium::Screen, |bytes, kind| {
                parts.push((bytes, kind))
            });
            parts
        };
        rows.iter().map(find_in_row).collect()
    }

    /// The matches of the user's patterns, and then the known secrets.
    pub(super) fn find_texts(
        &self,
        row: &[u8],
        encoding: Encoding,
        medium: Medium,
        mut each: impl FnMut(Range<usize>, SecretKind),
    ) {
        for bytes in pattern_matches_in(&self.patterns, row, encoding) {
            each(bytes, SecretKind::Pattern);
        }
        self.known
            .find(row, medium, |bytes| each(bytes, SecretKind::Repeated));
    }

    pub fn footprint(&self) -> usize {
        self.known.footprint() + self.login.footprint()
    }
}
