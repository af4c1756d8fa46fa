//! How text names the file of a result, when several are read.

use std::path::PathBuf;

use super::ansi::Tint;
use crate::base::put::Put;
use crate::base::{FileName, Stamp};
use crate::screen::width_of;

const HEADING: &str = "File";
const GAP: usize = 2;

/// The first column of rows that are written as they come. With one input it has no width.
#[derive(Clone, Copy, Default)]
pub struct FileColumn {
    width: usize,
}

impl FileColumn {
    pub fn for_inputs(paths: &[PathBuf]) -> FileColumn {
        if paths.len() < 2 {
            return FileColumn::default();
        }
        let width_of_path = |path: &PathBuf| width_of(&FileName::new(path).to_string());
        let width = paths
            .iter()
            .map(width_of_path)
            .fold(HEADING.len(), usize::max);
        FileColumn { width }
    }

    fn is_shown(self) -> bool {
        self.width > 0
    }

    pub fn heading(self) -> String {
        if self.is_shown() {
            format!("{HEADING:0$}", self.width + GAP)
        } else {
            String::new()
        }
    }

    /// For a table with headings. A trace names files even when it is the only input.
    pub fn put_under_heading(self, out: &mut Vec<u8>, at: Stamp, has_color: bool) {
        if self.is_shown() {
            self.put(out, at, has_color);
        }
    }

    pub fn put(self, out: &mut Vec<u8>, at: Stamp, has_color: bool) {
        if let Some(file) = at.packet.file {
            let name = file.to_string();
            Tint::DIM.put(out, has_color, &name);
            out.put_spaces(self.width.saturating_sub(width_of(&name)) + GAP);
        }
    }
}

/// The last part of the heading of a frame, a form or a transcript.
pub fn in_heading(at: Stamp) -> String {
    let part = at.packet.file.map(|file| format!(" · {file}"));
    part.unwrap_or_default()
}
