//! Says what has been masked.

use crate::base::counted;
use crate::sink::{SecretCounts, SecretKind};

/// `None` if nothing was.
pub fn masked_text(counts: &SecretCounts) -> Option<String> {
    let total = counts.total();
    if total == 0 {
        return None;
    }
    let kinds = counts.0.iter();
    let kinds: Vec<_> = kinds
        .map(|(&kind, &count)| counted(count, noun(kind)))
        .collect();
    let (secrets, kinds) = (counted(total, "secret"), kinds.join(", "));
    let them = if total == 1 { "it" } else { "them" };
    Some(format!("masked {secrets}: {kinds}; --reveal shows {them}"))
}

fn noun(kind: SecretKind) -> &'static str {
    match kind {
        SecretKind::Password => "password",
        SecretKind::LoginCommand => "login argument",
        SecretKind::Unechoed => "unechoed input",
        SecretKind::Doubted => "doubtful line",
        SecretKind::HiddenField => "hidden value",
        SecretKind::Credential => "credential",
        SecretKind::Macro => "macro definition",
        SecretKind::Pattern => "pattern hit",
        SecretKind::Repeated => "repeat",
        SecretKind::Unreadable => "unreadable piece",
    }
}
