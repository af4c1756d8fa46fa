//! All that is known about a session's secrets.

use std::ops::Range;
use std::sync::Arc;

use regex::Regex;

use super::known::{Confidence, KnownSecrets, Medium};
use super::login_log::LoginLog;
use super::patterns::{pattern_matches, pattern_matches_in};
use crate::base::SecretKind;
use crate::base::encoding::Encoding;
use crate::credentials::{CredentialSearch, Cues, RowExtent};
use crate::form::Form;
use crate::settings::Settings;
use crate::sink::{Login, SecretCounts};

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
    pub fn new(settings: &Settings) -> SecretStore {
        SecretStore {
            known: KnownSecrets::new(settings),
            patterns: settings.secret_patterns.clone(),
            prompts: settings.secret_prompts.clone(),
            counts: SecretCounts::default(),
            login: LoginLog::default(),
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

    /// Learns the form's passwords, and who logs in with them.
    pub fn take_form(&mut self, form: &Form) {
        for password in form.passwords() {
            self.learn(password.as_bytes(), Confidence::Sure);
        }
        self.login.take_form(form);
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
        let is_public = |name: &&str| {
            pattern_matches(&self.patterns, name).is_empty()
                && !self.known.is_of_any_session(name.as_bytes())
        };
        Login {
            user: self.login.best_user().filter(is_public).map(String::from),
            has_password: self.login.has_password(),
            passwords: Vec::new(),
        }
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
        self.known.footprint()
    }
}
