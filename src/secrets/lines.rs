//! Acts on the verdicts on typed lines: masks their secrets, and hands the lines on.

use std::collections::VecDeque;
use std::ops::Range;

use super::found::Found;
use super::known::{Confidence, is_common};
use super::patterns::pattern_matches_in;
use super::store::SecretStore;
use super::typed_line::{entry, text_of, typed_line};
use crate::base::SecretKind;
use crate::base::encoding::Encoding;
use crate::credentials::{CredentialSearch, Cues, RowExtent, joined};
use crate::line::{
    JudgedLine, KeyFate, Line, LineFacts, LineReading, PromptKind, SecretKeys, Suspicion,
    parts_of_secret,
};
use crate::login::LineSecret;
use crate::screen::TypedLine;
use crate::sink::Needs;

/// A line is kept back for so many more, any of which may show that it was a password.
const LOOKBACK_LINES: u64 = 4;
/// The same for a name, which each further try puts two lines behind.
const LOOKBACK_LOGIN_LINES: u64 = 8;
/// A complaint about an unknown command is shorter.
const COMPLAINT_BYTES: usize = 1024;

/// A line that was no secret, and that is still kept back.
#[derive(Clone)]
struct RecentLine {
    line: Line,
    number: u64,
}

#[derive(Clone)]
pub struct LineSecrets {
    /// Whether anything is wanted of the lines but who logged in.
    wants_lines: bool,
    /// Whether their text is wanted too.
    wants_entries: bool,
    wants_logins: bool,
    /// It has read the lines so far.
    credentials: CredentialSearch,
    recent: VecDeque<RecentLine>,
    /// How many lines with text there have been.
    count: u64,
    /// How much output has come since the latest.
    answer_bytes: usize,
    /// The name that the next password belongs to.
    name: Option<String>,
    latest_user: String,
}

impl LineSecrets {
    pub fn new(needs: Needs) -> LineSecrets {
        LineSecrets {
            wants_lines: needs.depends_on_secrets(),
            wants_entries: needs.entered || needs.visits,
            wants_logins: needs.reads_values(),
            credentials: CredentialSearch::default(),
            recent: VecDeque::new(),
            count: 0,
            answer_bytes: 0,
            name: None,
            latest_user: String::new(),
        }
    }

    /// The index of the first event of a line that is kept back.
    pub fn undecided_from(&self) -> Option<u64> {
        Some(self.recent.front()?.line.input.first_event)
    }

    /// A command with a long answer was a real one, and that answer need not be kept back.
    pub fn note_output(&mut self, bytes: usize) {
        self.answer_bytes += bytes;
        if self.answer_bytes > COMPLAINT_BYTES {
            self.recent.pop_back_if(|recent| {
                recent.number == self.count && recent.line.prompt_kind() != PromptKind::User
            });
        }
    }

    pub fn pack(&mut self) {
        self.recent.shrink_to_fit();
    }

    pub fn footprint(&self) -> usize {
        self.recent
            .iter()
            .map(|recent| recent.line.footprint())
            .sum()
    }

    /// Lets the lines go that begin by this event.
    pub fn release(&mut self, event: u64) {
        self.recent
            .retain(|recent| recent.line.input.first_event > event);
    }

    pub fn take(
        &mut self,
        judged: JudgedLine,
        encoding: Encoding,
        store: &mut SecretStore,
        found: &mut Found,
    ) {
        let JudgedLine {
            line,
            verdict,
            released,
        } = judged;
        let mut secrets = verdict.secrets;
        let is_whole = |secret: &SecretKeys| secret.kind != SecretKind::Unechoed;
        if !secrets.iter().any(is_whole) {
            secrets.extend(self.secrets_by_text(&line, encoding, store));
        }
        for secret in &secrets {
            mask(&line, secret.keys.clone(), found);
        }
        if self.wants_lines && line.suspicion != Suspicion::Password {
            tie_keys_to_echoes(&line, released, store, found);
        }
        if line.is_open() {
            return;
        }
        if self.wants_logins {
            note_login(&line, verdict.user.as_deref(), &secrets, encoding, store);
        }
        if let Some(user) = verdict.user {
            self.latest_user.clone_from(&user);
            self.name = Some(user);
        }
        for secret in &secrets {
            self.record(&line, secret, store, found);
        }
        if line.suspicion == Suspicion::Password {
            self.name = None;
        }
        if self.wants_lines {
            let text = line.text.as_bytes();
            self.credentials.end_row(text, Cues::of(text));
            let mut typed = typed_line(&line, &secrets, encoding);
            typed.user = store.user();
            typed.is_unechoed = verdict.is_unechoed;
            if (self.wants_entries || typed.is_unechoed) && line.is_listed() {
                typed.entry = Some(entry(&line, &secrets, encoding));
            }
            found.lines.push_back(typed);
        }
        self.keep_back(line, secrets.is_empty() && released == 0);
    }

    /// The scrubber searches the keys and the output too, but each by itself. Here a key is tied to
    /// its echo, which may be cut up or have scrolled sideways.
    fn secrets_by_text(
        &self,
        line: &Line,
        encoding: Encoding,
        store: &SecretStore,
    ) -> Vec<SecretKeys> {
        let cues = Cues::of(line.text.as_bytes());
        if store.patterns().is_empty() && !(self.wants_lines && self.credentials.may_find(cues)) {
            return Vec::new();
        }
        let kept = line.keys.kept(0..line.keys.len());
        let text = line.keys.bytes_of(kept.iter().copied());
        let of_each_byte =
            |&key: &usize| std::iter::repeat_n(key, line.keys.all()[key].bytes().len());
        let key_at: Vec<usize> = kept.iter().flat_map(of_each_byte).collect();
        // Erased keys among those of a secret are as secret.
        let secret = |bytes: Range<usize>, kind| SecretKeys {
            kind,
            keys: key_at[bytes.start]..key_at[bytes.end - 1] + 1,
            is_password: false,
        };
        let extent = if line.is_open() {
            RowExtent::Unfinished
        } else {
            RowExtent::Whole
        };
        let matches = joined(pattern_matches_in(store.patterns(), &text, encoding)).into_iter();
        let credentials = self.credentials.find(&text, cues, extent).into_iter();
        matches
            .map(|bytes| secret(bytes, SecretKind::Pattern))
            .chain(credentials.map(|bytes| secret(bytes, SecretKind::Credential)))
            .collect()
    }

    /// Counts the secret, and keeps its text so that it is known if it comes again.
    fn record(
        &mut self,
        line: &Line,
        secret: &SecretKeys,
        store: &mut SecretStore,
        found: &mut Found,
    ) {
        store.count(secret.kind, 1);
        if matches!(secret.kind, SecretKind::Pattern | SecretKind::Credential) {
            return;
        }
        let kept = line.keys.kept(secret.keys.clone());
        let text = line.keys.text_of(kept.iter().copied());
        let bytes = line.keys.bytes_of(kept);
        // Every prompt of a shell may have the user's name in it.
        let is_name = text.trim() == self.latest_user.trim();
        if secret.is_password {
            store.login_log().note_password();
            self.mask_earlier(&text, store, found);
            if !is_name {
                found.add_password(&bytes, Confidence::Sure);
            }
        } else if LineReading::of(&text) == LineReading::Other && !is_name {
            found.add_password(&bytes, Confidence::Doubtful);
        }
    }

    /// The password may have been typed a moment earlier, as the name or as a command.
    fn mask_earlier(&mut self, password: &str, store: &mut SecretStore, found: &mut Found) {
        let password = password.trim();
        if self.name.take().as_deref() == Some(password) || is_common(password.as_bytes()) {
            return;
        }
        let is_password = |recent: &RecentLine| recent.line.text.trim() == password;
        let (same, other): (VecDeque<_>, _) = self.recent.drain(..).partition(is_password);
        self.recent = other;
        for RecentLine { line, .. } in same {
            mask(&line, 0..line.keys.len(), found);
            store.count(SecretKind::Repeated, 1);
            store.login_log().forget_user(password);
            let places = line.keys.places(0..line.keys.len());
            let is_same = |typed: &&mut TypedLine| typed.places == places;
            if let Some(entry) = found
                .lines
                .iter_mut()
                .find(is_same)
                .and_then(|typed| typed.entry.as_mut())
            {
                entry.is_hidden = true;
            }
        }
    }

    fn keep_back(&mut self, line: Line, is_in_the_open: bool) {
        self.count += u64::from(!line.keys.is_empty());
        self.answer_bytes = 0;
        self.recent
            .retain(|recent| match recent.line.prompt_kind() {
                // A name is in no doubt once a shell has let its user in.
                PromptKind::User => {
                    line.prompt_kind() != PromptKind::Shell
                        && recent.number + LOOKBACK_LOGIN_LINES > self.count
                }
                _ => recent.number + LOOKBACK_LINES > self.count,
            });
        let is_line = match line.prompt_kind() {
            PromptKind::User => true,
            // People do not paste a password among other lines by mistake.
            kind => !kind.takes_single_keys() && !line.is(LineFacts::IN_BURST),
        };
        // The scrubber finds one that was erased, if that is still held.
        if is_in_the_open && is_line && (!line.reading.is_known() || line.keys.has_erasure()) {
            let number = self.count;
            self.recent.push_back(RecentLine { line, number });
        }
    }
}

fn note_login(
    line: &Line,
    user: Option<&str>,
    secrets: &[SecretKeys],
    encoding: Encoding,
    store: &mut SecretStore,
) {
    let secret = match secrets.iter().find(|secret| secret.is_password) {
        Some(secret) if secret.kind == SecretKind::LoginCommand => {
            LineSecret::InCommand(text_of(secret, line, encoding))
        }
        Some(secret) => LineSecret::Password(text_of(secret, line, encoding)),
        None if line.suspicion == Suspicion::Password => LineSecret::Password(String::new()),
        None if secrets.is_empty() => LineSecret::None,
        None => LineSecret::Other,
    };
    store.login_log().take_line(line, user, secret);
}

/// Masks these keys, and wherever they were drawn.
fn mask(line: &Line, keys: Range<usize>, found: &mut Found) {
    found.places.extend(line.keys.places(keys.clone()));
    for key in &line.keys.all()[keys.clone()] {
        if let KeyFate::Shown(Some(echo)) = key.fate {
            echo.place().add_to(&mut found.places);
        }
    }
    if line.drawn.is_empty() {
        return;
    }
    let character_of = |key: usize| line.keys.all()[key].character;
    let key_before = line
        .keys
        .visible(0..keys.start)
        .next_back()
        .map(character_of);
    let prompt = line
        .prompt
        .as_ref()
        .filter(|_| line.is(LineFacts::SHOWN_AT_PROMPT));
    let lead = key_before.or_else(|| prompt?.text.chars().next_back());
    let typed: Vec<char> = line.keys.visible(keys.clone()).map(character_of).collect();
    let kept = line.keys.kept(keys).into_iter().map(character_of);
    let kept: Vec<char> = kept.filter(|&c| c != ' ').collect();
    found
        .places
        .extend(parts_of_secret(&line.drawn, &typed, lead));
    if kept != typed {
        found
            .places
            .extend(parts_of_secret(&line.drawn, &kept, lead));
    }
}

/// The row on the screen may say that keys are secret, which only the scrubber can see. It
/// has the prompt, and what was completed or recalled.
fn tie_keys_to_echoes(line: &Line, first: usize, store: &SecretStore, found: &mut Found) {
    let mut cues = Cues::default();
    if let Some(prompt) = &line.prompt {
        cues.add(prompt.text.as_bytes());
        cues.add(b" ");
    }
    cues.add(line.taken_text().as_bytes());
    let is_plain = !line.is_edited() && line.drawn.is_empty();
    if is_plain && !cues.may_have_credential() && store.patterns().is_empty() {
        return;
    }
    let kept = line.keys.kept(0..line.keys.len());
    for (index, key) in line.keys.all().iter().enumerate().skip(first) {
        if let KeyFate::Shown(Some(echo)) = key.fate {
            let is_erased = kept.binary_search(&index).is_err();
            found
                .tied_keys
                .add(key.origin.place(), echo.into(), is_erased);
        }
    }
}
