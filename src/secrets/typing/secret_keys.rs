//! Which keys of a decided line are secret, and which bytes of either side that makes secret.

use std::ops::Range;

use super::commands::{self, LineReading, LoginCommand};
use super::dialogue::{Dialogue, Follows};
use super::echo_search::{self, marks};
use super::line::{KeyFate, Line, LineEnding, SHORTEST_UNSEEN, Suspicion};
use super::prompts::{Prompt, PromptKind};
use crate::base::SecretKind;
use crate::secrets::found::Found;
use crate::secrets::known::Confidence;
use crate::secrets::store::SecretStore;

/// Some keys of a line that are secret.
pub struct SecretKeys {
    pub kind: SecretKind,
    pub keys: Range<usize>,
}

impl Dialogue {
    pub(super) fn secrets_of(&self, line: &Line) -> Vec<SecretKeys> {
        let end = line.keys.len();
        let is_known = !line.is_open() && line.reading.is_known();
        let login = self.login_in(line);
        let kind = match line.suspicion {
            Suspicion::Password => Some(SecretKind::Password),
            Suspicion::StrongDoubt | Suspicion::Doubt if !is_known && login.is_none() => {
                Some(SecretKind::Doubted)
            }
            _ => None,
        };
        if let Some(kind) = kind {
            let keys = line
                .password_start
                .min(line.echo.first_unseen.unwrap_or(end))..end;
            let has_text = line.keys[keys.clone()].iter().any(|key| key.is_text);
            return Vec::from_iter(has_text.then_some(SecretKeys { kind, keys }));
        }
        if let Some((_, keys)) = login {
            let kind = SecretKind::LoginCommand;
            return vec![SecretKeys { kind, keys }];
        }
        let mut secrets = unseen_runs(line);
        secrets.extend(self.secrets_by_text(line));
        secrets
    }

    /// The user's name and the keys of the password, if the line is a login.
    fn login_in(&self, line: &Line) -> Option<(Vec<u8>, Range<usize>)> {
        if !line.may_be_login {
            return None;
        }
        let kept = line.kept(0..line.keys.len());
        let text = line.bytes_of(kept.iter().copied());
        let LoginCommand {
            user,
            password,
            is_ambiguous,
        } = commands::login_in(&text)?;
        // A game's first prompt comes after the login, and so seems to have taken it.
        let is_placed = !line.is_ahead || line.echo.is_shown_at_prompt;
        let prompt = line.prompt.as_ref().filter(|_| is_placed);
        if is_ambiguous && self.is_other_command(prompt, &text, &text[password.clone()]) {
            return None;
        }
        // Erased keys among those of the password are as secret.
        let start = kept[password.start - 1] + 1;
        let end = kept.get(password.end).copied().unwrap_or(line.keys.len());
        Some((text[user].into(), start..end))
    }

    /// Routers have `connect HOST PORT` and `create vlan NAME`, and games have a `create` too.
    fn is_other_command(&self, prompt: Option<&Prompt>, text: &[u8], password: &[u8]) -> bool {
        let shell = prompt.filter(|prompt| prompt.kind == PromptKind::Shell);
        match shell.map(|prompt| prompt.text.as_str()) {
            None | Some(">") => false,
            Some(prompt) => {
                let is_create = text.trim_ascii_start().starts_with(b"cr");
                !prompt.ends_with('>') || is_create || password.iter().all(u8::is_ascii_digit)
            }
        }
    }

    pub(super) fn mask(&self, line: &Line, secret: &SecretKeys, found: &mut Found) {
        found.places.extend(line.places(secret.keys.clone()));
        let mut is_shown = false;
        for key in &line.keys[secret.keys.clone()] {
            if let KeyFate::Shown(spot) = key.fate {
                is_shown = true;
                if let Some(spot) = spot {
                    spot.place().add_to(&mut found.places);
                }
            }
        }
        if is_shown {
            self.mask_redrawn(line, secret, found);
            self.mask_scrolled(line, secret, found);
        } else if secret.kind != SecretKind::Unechoed {
            self.mask_unfinished_echo(line, secret, found);
        }
    }

    /// A line that is drawn anew for each key shows every start of the secret.
    fn mask_redrawn(&self, line: &Line, secret: &SecretKeys, found: &mut Found) {
        let text = &self.output.text;
        let last_of_prompt = line
            .prompt
            .as_ref()
            .and_then(|prompt| prompt.text.bytes().last());
        let key_before = line.keys[..secret.keys.start]
            .iter()
            .rfind(|key| key.is_visible());
        let Some(lead) = key_before.map(|key| key.byte).or(last_of_prompt) else {
            return;
        };
        let typed = line.visible_from(secret.keys.start);
        let typed = typed.take_while(|index| secret.keys.contains(index));
        let mut kept = line.kept(secret.keys.clone());
        kept.retain(|&index| line.keys[index].is_visible());
        let spellings = [line.bytes_of(typed), line.bytes_of(kept)];
        let start = line.echo.line_start.max(text.start());
        let output = text.since(start);
        for lead_at in memchr::memchr_iter(lead, output) {
            let after = &output[lead_at + 1..];
            for keys in &spellings {
                let count = echo_search::at_start(keys.iter().copied(), after);
                let indices: Vec<usize> = marks(after).take(count).collect();
                let Some(&last) = indices.last() else {
                    continue;
                };
                // A message that only begins as the secret does is left alone.
                let runs_on = after.get(last + 1).is_some_and(u8::is_ascii_graphic);
                if !runs_on || indices.len() >= SHORTEST_UNSEEN {
                    let from = start + lead_at + 1;
                    found
                        .places
                        .extend(text.places(from + indices[0]..from + last + 1));
                }
            }
        }
    }

    /// A line that has scrolled sideways may start within the secret, behind a `$`.
    fn mask_scrolled(&self, line: &Line, secret: &SecretKeys, found: &mut Found) {
        let text = &self.output.text;
        let keys = line.bytes_of(line.kept(secret.keys.clone()));
        let start = line.echo.line_start.max(text.start());
        for cut in memchr::memchr_iter(b'$', text.since(start)) {
            let from = start + cut + 1;
            let shown = text.since(from);
            let agreement = |at: usize| {
                keys[at..]
                    .iter()
                    .zip(shown)
                    .take_while(|(key, shown)| key == shown)
                    .count()
            };
            let length = (0..keys.len()).map(agreement).max().unwrap_or(0);
            if length >= SHORTEST_UNSEEN {
                found.places.extend(text.places(from..from + length));
            }
        }
    }

    /// The output so far may be the start of an echo.
    fn mask_unfinished_echo(&self, line: &Line, secret: &SecretKeys, found: &mut Found) {
        let text = &self.output.text;
        let start = line.echo.answer_start.max(text.start());
        let answer = text.since(start);
        let keys = line.bytes_of(line.visible_from(secret.keys.start));
        let count = echo_search::at_start(keys, answer);
        if count > 0 && marks(answer).nth(count).is_none() {
            found.places.extend(text.places(start..text.end()));
        }
    }

    /// Counts the secret, and keeps its text so that it is known if it comes again.
    pub(super) fn record(
        &self,
        line: &Line,
        secret: &SecretKeys,
        follows: Follows,
        store: &mut SecretStore,
        found: &mut Found,
    ) {
        store.count(secret.kind, 1);
        let text = line.bytes_of(line.kept(secret.keys.clone()));
        let reading = LineReading::of(&text);
        let is_asked = matches!(
            line.prompt_kind(),
            Some(PromptKind::Question | PromptKind::Shell)
        );
        let is_password = match secret.kind {
            SecretKind::Doubted => follows.expects_password(),
            SecretKind::Unechoed => {
                let is_answer = is_asked || follows.expects_password();
                is_answer && line.ending == Some(LineEnding::Entered) && !reading.is_command()
            }
            SecretKind::Pattern | SecretKind::Credential => return,
            _ => true,
        };
        if is_password {
            store.login_log().note_password();
        }
        if is_password {
            found.add_password(&text, Confidence::Sure);
        } else if reading == LineReading::Other {
            found.add_password(&text, Confidence::Doubtful);
        }
        if secret.kind == SecretKind::LoginCommand
            && let Some((user, _)) = self.login_in(line)
        {
            store
                .login_log()
                .add_user(self.encoding.decode(&user).trim_matches('"'));
        }
    }
}

fn unseen_runs(line: &Line) -> Vec<SecretKeys> {
    let mut runs: Vec<SecretKeys> = Vec::new();
    let Some(first) = line.echo.first_unseen else {
        return runs;
    };
    let mut is_in_run = false;
    for index in line.visible_from(first) {
        let is_unseen = line.keys[index].fate == KeyFate::Unseen;
        match runs.last_mut() {
            Some(run) if is_unseen && is_in_run => run.keys.end = index + 1,
            _ if is_unseen => runs.push(SecretKeys {
                kind: SecretKind::Unechoed,
                keys: index..index + 1,
            }),
            _ => {}
        }
        is_in_run = is_unseen;
    }
    runs
}
