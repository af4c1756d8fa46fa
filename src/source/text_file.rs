//! Reads a file that a person has written, as any editor saves it.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result};

use crate::capture::text;

/// Each line comes to end in LF, also from CR alone.
pub fn read(path: &Path) -> Result<String> {
    let bytes = File::open(path)
        .and_then(text::read_all)
        .with_context(|| format!("cannot read {}", path.display()))?;
    let text = text::checked(&bytes, 1).with_context(|| path.display().to_string())?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
