//! What the page says of its inputs: which they were, and what was wrong with them.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use aws_lc_rs::digest::{Context, SHA256};
use foldhash::HashMap;
use serde_json::{Value, json};

use crate::base::paths::can_be_read_again;
use crate::base::printable::printable;
use crate::output::shared_names::SharedNames;
use crate::source::ReadOutcome;

pub fn record(paths: &[PathBuf], names: &SharedNames, outcome: &ReadOutcome) -> Value {
    let mut problems: HashMap<&str, Vec<String>> = HashMap::default();
    for problem in &outcome.problems {
        let text = printable(&problem.error.to_string()).into();
        problems.entry(&problem.name).or_default().push(text);
    }
    let mut files = Vec::new();
    for (place, path) in paths.iter().enumerate() {
        let digest = can_be_read_again(path)
            .then(|| length_and_digest(path).ok())
            .flatten();
        let (bytes, sha256) = digest.unzip();
        files.push(json!({
            "name": names.of_input(place),
            "bytes": bytes,
            "sha256": sha256,
            "warnings": problems.remove(&*path.to_string_lossy()).unwrap_or_default(),
        }));
    }
    let mut warnings: Vec<String> = problems.into_values().flatten().collect();
    warnings.sort();
    warnings.extend(outcome.losses());
    if let Some(dropped) = outcome.dropped.filter(|&dropped| dropped > 0) {
        warnings.push(format!("the kernel dropped {dropped} of the packets"));
    }
    json!({
        "files": files,
        "warnings": warnings,
        "skipped": outcome.counts.skipped().join(", "),
        "mayHideTelnet": outcome.counts.may_hide_telnet(),
    })
}

/// Of the file as it is stored, so that `sha256sum` gives the same.
fn length_and_digest(path: &Path) -> io::Result<(u64, String)> {
    let mut file = BufReader::new(File::open(path)?);
    let mut digest = Context::new(&SHA256);
    let mut length = 0;
    while let bytes @ [_, ..] = file.fill_buf()? {
        digest.update(bytes);
        let count = bytes.len();
        length += count as u64;
        file.consume(count);
    }
    Ok((length, const_hex::encode(digest.finish())))
}
