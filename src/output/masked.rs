//! Says what `--redact` has masked.

use crate::base::counted;
use crate::sink::{SecretCounts, SecretKind};

pub fn masked_text(counts: &SecretCounts) -> String {
    let total = counts.total();
    if total == 0 {
        return "masked 0 secrets".into();
    }
    let kinds = counts.0.iter();
    let kinds: Vec<_> = kinds
        .map(|(&kind, &count)| counted(count, noun(kind)))
        .collect();
    format!("masked {}: {}", counted(total, "secret"), kinds.join(", "))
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
