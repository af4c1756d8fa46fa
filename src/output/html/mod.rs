//! The report: one page that needs nothing else. The capture goes in as records of JSON, and the
//! script only ever sets their contents as text.
//!
//! | File | Its part |
//! |---|---|
//! | `record` | how a record is written; `script/records.js` reads them, and has their types |
//! | `printer`, `frames` | a session's records |
//! | `sources`, `map` | the records on the inputs, and on all sessions together |
//! | `page.html`, `page.css`, `script/` | the page around them |

mod frames;
mod map;
mod printer;
mod record;
mod sources;

use std::path::PathBuf;

use serde_json::json;

use super::out::Out;
use super::report::Report;
use super::shared_names::SharedNames;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::map::SharedTally;
use crate::sink::{Frames, Needs, PrintedText, Printer, Secrets, Sink, Steps};
use crate::source::ReadOutcome;
use printer::RecordPrinter;
use record::{NO_SESSION, RecordKind, put_record};

const PAGE: &str = include_str!("page.html");
const STYLE_SHEET: &str = include_str!("page.css");
/// Each after those that it imports.
const MODULES: [&str; 15] = [
    include_str!("script/dom.js"),
    include_str!("script/records.js"),
    include_str!("script/address.js"),
    include_str!("script/cells.js"),
    include_str!("script/search.js"),
    include_str!("script/steps.js"),
    include_str!("script/screen.js"),
    include_str!("script/timeline.js"),
    include_str!("script/table.js"),
    include_str!("script/overview.js"),
    include_str!("script/arrows.js"),
    include_str!("script/map.js"),
    include_str!("script/side.js"),
    include_str!("script/player.js"),
    include_str!("script/main.js"),
];

/// What the page says of itself.
pub struct Cover {
    pub title: String,
    pub reveal: bool,
    /// Whether it has only some of its sources' sessions.
    pub is_extract: bool,
}

pub struct Html {
    out: Out,
    reveal: bool,
    paths: Vec<PathBuf>,
    names: SharedNames,
    tally: SharedTally,
}

impl Html {
    pub fn new(mut out: Out, cover: &Cover, paths: &[PathBuf]) -> Html {
        let (before_records, _) = split_page();
        out.buffer
            .put(&before_records.replace("{style}", STYLE_SHEET));
        let record = json!({
            "title": printable(&cover.title),
            "reveal": cover.reveal,
            "extract": cover.is_extract,
            "version": env!("CARGO_PKG_VERSION"),
        });
        put_record(&mut out.buffer, RecordKind::Page, NO_SESSION, &record);
        Html {
            out,
            reveal: cover.reveal,
            paths: paths.into(),
            names: SharedNames::new(paths),
            tally: SharedTally::default(),
        }
    }
}

/// What comes before the records, and what comes after.
fn split_page() -> (&'static str, &'static str) {
    PAGE.split_once("{records}")
        .expect("the page has a place for the records")
}

/// The modules as one. They then share a scope, and so need no imports.
fn script() -> String {
    let mut script = String::new();
    let mut is_in_import = false;
    for line in MODULES.iter().flat_map(|module| module.lines()) {
        if is_in_import || line.starts_with("import ") {
            is_in_import = !line.ends_with(';');
        } else {
            script.push_str(line);
            script.push('\n');
        }
    }
    script
}

impl Sink for Html {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            findings: true,
            frames: Frames::All,
            steps: Steps::Entered,
            transcript: false,
            entered: true,
            logins: true,
            visits: true,
            secrets: Secrets::masked_if(!self.reveal),
            summary: true,
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(RecordPrinter::new(
            self.names.clone(),
            self.tally.mapper(),
        )))
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        self.out.put_texts(texts);
    }
}

impl Report for Html {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn take_outcome(&mut self, outcome: &ReadOutcome) {
        let record = sources::record(&self.paths, &self.names, outcome);
        put_record(
            &mut self.out.buffer,
            RecordKind::Sources,
            NO_SESSION,
            &record,
        );
    }

    fn conclude(&mut self) -> Option<String> {
        let record = map::record(&self.tally);
        put_record(&mut self.out.buffer, RecordKind::Map, NO_SESSION, &record);
        let (_, after_records) = split_page();
        self.out
            .buffer
            .put(&after_records.replace("{script}", &script()));
        None
    }
}
