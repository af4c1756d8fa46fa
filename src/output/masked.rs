//! Says what has been masked.

use crate::base::{SecretKind, counted};
use crate::sink::SecretCounts;

/// `None` if nothing was.
pub fn masked_text(counts: &SecretCounts) -> Option<String> {
    let kinds = counts.0.iter();
    let kinds: Vec<_> = kinds
        .map(|(&kind, &count)| counted(count, noun(kind)))
        .collect();
    sentence(counts.total(), &format!(": {}", kinds.join(", ")))
}

/// For the reports of `replay` and `serve`, which know no kinds.
pub fn masked_in_report(count: u64) -> Option<String> {
    sentence(count, " in the report")
}

fn sentence(count: u64, details: &str) -> Option<String> {
    let secrets = counted(count, "secret");
    let them = if count == 1 { "it" } else { "them" };
    (count > 0).then(|| format!("masked {secrets}{details}; --reveal shows {them}"))
}

fn noun(kind: SecretKind) -> &'static str {
    match kind {
        SecretKind::Password => "password",
        SecretKind::LoginCommand => "login argument",
        SecretKind::Unechoed => "unechoed input",
        SecretKind::Doubted => "doubtful line",
        SecretKind::HiddenField => "hidden value",
        SecretKind::SavedImage => "saved screen",
        SecretKind::Credential => "credential",
        SecretKind::Macro => "macro definition",
        SecretKind::Pattern => "pattern hit",
        SecretKind::Repeated => "repeat",
        SecretKind::Unreadable => "unreadable piece",
    }
}
