//! The files that the packet numbers of a trace refer to.

use std::path::Path;

use foldhash::HashMap;

use crate::base::{FileName, limits};

/// What a name is taken to cost beside its text, so that short ones are bounded too.
const OVERHEAD: usize = 64;

pub struct FileNames {
    /// The trace itself, if it is one of several inputs.
    own: Option<FileName>,
    /// Those that its lines have named.
    named: HashMap<String, FileName>,
    bytes: usize,
}

impl FileNames {
    pub fn new(own: Option<FileName>) -> FileNames {
        FileNames {
            own,
            named: HashMap::default(),
            bytes: 0,
        }
    }

    /// For a line whose `file` is `name`.
    pub fn of_line(&mut self, name: Option<&str>) -> Result<Option<FileName>, String> {
        let Some(name) = name else {
            return Ok(self.own);
        };
        if let Some(&known) = self.named.get(name) {
            return Ok(Some(known));
        }
        self.bytes += name.len() + OVERHEAD;
        if self.bytes > limits::TRACE_FILE_NAME_BYTES {
            let mebibytes = limits::TRACE_FILE_NAME_BYTES >> 20;
            return Err(format!(
                "the names of its files are past the limit of {mebibytes} MiB"
            ));
        }
        let file = FileName::new(Path::new(name));
        self.named.insert(name.into(), file);
        Ok(Some(file))
    }
}
