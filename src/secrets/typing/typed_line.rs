//! A decided line, as the rest of the program gets it.

use super::dialogue::Dialogue;
use super::line::{Line, LineEnding, Suspicion};
use super::secret_keys::SecretKeys;
use crate::base::SecretKind;
use crate::event::Stretch;
use crate::screen::{EnteredKeys, TypedLine};

impl Dialogue {
    pub(super) fn typed_line(&self, line: Line, secrets: &[SecretKeys]) -> TypedLine {
        let mut unseen = Vec::new();
        let mut password = Vec::new();
        for secret in secrets
            .iter()
            .filter(|secret| !matches!(secret.kind, SecretKind::Pattern | SecretKind::Credential))
        {
            if secret.kind == SecretKind::LoginCommand {
                password = line.places(secret.keys.clone());
            } else if secret.kind != SecretKind::Doubted || line.ending == Some(LineEnding::Entered)
            {
                let text = line.bytes_of(line.kept(secret.keys.clone()));
                unseen.push(self.encoding.decode(&text).into_owned());
            }
        }
        let is_wanted = self.wants_entries && line.ending == Some(LineEnding::Entered);
        TypedLine {
            entry: is_wanted.then(|| Box::new(self.entry(&line, secrets))),
            input: Stretch {
                first_event: line.first_event,
                last_event: line.end.0,
                at: line.end.1,
            },
            event: line.event,
            places: line.places(0..line.keys.len()),
            is_ahead: is_surely_ahead(&line),
            is_password: line.suspicion == Suspicion::Password,
            prompt: line.prompt.map(|prompt| prompt.text).unwrap_or_default(),
            password,
            unseen,
        }
    }

    fn entry(&self, line: &Line, secrets: &[SecretKeys]) -> EnteredKeys {
        let kept = line.kept(0..line.keys.len());
        let is_secret = |&at: &usize| secrets.iter().any(|secret| secret.keys.contains(&kept[at]));
        let secret: Vec<_> = (0..kept.len())
            .filter(is_secret)
            .map(|at| at..at + 1)
            .collect();
        let is_all_secret =
            (0..kept.len()).all(|at| is_secret(&at) || !line.keys[kept[at]].is_visible());
        let is_password = line.suspicion == Suspicion::Password;
        let (enter_event, at) = line.end;
        EnteredKeys {
            first_event: line.first_event,
            enter_event,
            at,
            is_enter_alone: line.keys.last().is_none_or(|key| key.event != enter_event),
            is_ahead: is_surely_ahead(line),
            is_in_burst: line.is_in_burst,
            keys: line.bytes_of(kept.iter().copied()),
            secret,
            encoding: self.encoding,
            is_edited: line.is_edited(),
            is_password,
            is_hidden: is_password || (!secrets.is_empty() && is_all_secret),
            prompt: line
                .prompt
                .as_ref()
                .map_or("", |prompt| &prompt.text)
                .into(),
            prompt_secret: Vec::new(),
        }
    }
}

/// A line without a prompt may only have been typed at one that is not known for one.
fn is_surely_ahead(line: &Line) -> bool {
    line.is_ahead && (line.is_in_burst || line.prompt.is_some())
}
