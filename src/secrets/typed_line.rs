//! A decided line as the rest of the program gets it, with the parts that are secret.

use super::store::SecretStore;
use super::tied_keys::TiedKeys;
use crate::base::SecretKind;
use crate::base::encoding::Encoding;
use crate::line::{Line, LineFacts, PromptKind, SecretKeys, Suspicion};
use crate::screen::{KeyTaker, LineEntry, TypedLine};

pub fn typed_line(line: &Line, secrets: &[SecretKeys], encoding: Encoding) -> TypedLine {
    let mut unseen = Vec::new();
    let mut password = Vec::new();
    for secret in secrets {
        match secret.kind {
            SecretKind::Pattern | SecretKind::Credential => {}
            SecretKind::LoginCommand => password = line.keys.places(secret.keys.clone()),
            SecretKind::Doubted if !line.is_entered() => {}
            _ => unseen.push(text_of(secret, line, encoding)),
        }
    }
    // A line without a prompt may only have been typed at one that is not known for one.
    let may_be_ahead = line.is(LineFacts::IN_BURST) || line.prompt_kind() != PromptKind::None;
    TypedLine {
        input: line.input,
        event: line.event,
        prompt: match (line.prompt_text(), &line.buried_prompt) {
            ("", Some(buried)) => buried.clone(),
            (text, _) => text.into(),
        },
        single_key: match line.keys.all() {
            [key] if secrets.is_empty() => Some(key.character),
            _ => None,
        },
        taker: taker_of(line),
        is_entered: line.is_entered(),
        is_ahead: may_be_ahead && !line.is(LineFacts::PROMPTED),
        user: None,
        is_unechoed: false,
        places: line.keys.places(0..line.keys.len()),
        password,
        unseen,
        entry: None,
    }
}

fn taker_of(line: &Line) -> KeyTaker {
    match line.prompt_kind() {
        PromptKind::Key => KeyTaker::Pager,
        PromptKind::Program => KeyTaker::Program,
        _ if line.is_field() => KeyTaker::Field,
        _ => KeyTaker::Prompt,
    }
}

/// Without the keys that were erased.
pub fn text_of(secret: &SecretKeys, line: &Line, encoding: Encoding) -> String {
    let bytes = line.keys.bytes_of(line.keys.kept(secret.keys.clone()));
    encoding.decode(&bytes).into_owned()
}

pub fn entry(line: &Line, secrets: &[SecretKeys], encoding: Encoding) -> LineEntry {
    let is_secret = |key: usize| secrets.iter().any(|secret| secret.keys.contains(&key));
    let is_all_secret = || line.keys.visible(0..line.keys.len()).all(is_secret);
    let is_password = line.suspicion == Suspicion::Password && line.password_start == 0;
    let is_hidden = is_password || (!secrets.is_empty() && is_all_secret());
    let (shown, is_certain) = line.text_by_screen();
    let mut entry = LineEntry {
        text: Vec::new(),
        encoding,
        secret: Vec::new(),
        prompt_secret: Vec::new(),
        is_hidden,
        is_certain,
        is_from_screen: false,
    };
    let texts: Vec<String> = secrets
        .iter()
        .map(|secret| line.keys.text_of(line.keys.kept(secret.keys.clone())))
        .collect();
    // The screen's text can be masked only where it has a secret whole.
    let has_secrets = |shown: &&str| {
        texts
            .iter()
            .all(|text| !text.is_empty() && shown.contains(text))
    };
    let Some(shown) = shown.filter(|_| !is_hidden).filter(has_secrets) else {
        entry.is_certain = !line.is_edited();
        for key in line.keys.kept(0..line.keys.len()) {
            let start = entry.text.len();
            entry.text.extend(line.keys.all()[key].bytes());
            if is_secret(key) {
                entry.secret.push(start..entry.text.len());
            }
        }
        return entry;
    };
    entry.encoding = Encoding::Utf8;
    entry.text = shown.into();
    entry.is_from_screen = true;
    let matches = texts.iter().flat_map(|text| shown.match_indices(text));
    entry.secret = matches.map(|(at, text)| at..at + text.len()).collect();
    entry
}

/// Call once the scrubber has had the line's events, so that all is known that they make secret.
pub fn find_in_entry(line: &mut TypedLine, tied_keys: &TiedKeys, store: &SecretStore) {
    let Some(entry) = &mut line.entry else {
        return;
    };
    entry.prompt_secret = store.find_in_line(line.prompt.as_bytes(), Encoding::Utf8);
    if entry.is_hidden {
        return;
    }
    entry
        .secret
        .extend(store.find_in_line(&entry.text, entry.encoding));
    let is_tied = tied_keys.has_marked_in(&line.places);
    if is_tied || entry.is_from_screen {
        // The prompt may make a credential of the text, as `ftp>` does.
        let row = [line.prompt.as_bytes(), b" ", &entry.text].concat();
        let start = line.prompt.len() + 1;
        for bytes in store.find_in_line(&row, entry.encoding) {
            entry
                .secret
                .push(bytes.start.saturating_sub(start)..bytes.end.saturating_sub(start));
        }
        entry.secret.retain(|bytes| !bytes.is_empty());
    }
    // Which of its keys were secret by their echo is not known here.
    if entry.secret.is_empty() && is_tied {
        entry.secret.push(0..entry.text.len());
    }
}
