//! Reads a file that a person has written, as any editor saves it.

use std::path::Path;

use anyhow::{Context, Result, bail};

/// In UTF-8, or in what its byte-order mark says. Each line comes to end in LF, also from CR alone.
pub fn read(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let (text, _, is_malformed) = encoding_rs::UTF_8.decode(&bytes);
    if is_malformed {
        bail!("{} is not UTF-8; save it as UTF-8", path.display());
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
