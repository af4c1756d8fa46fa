//! The file of `-w`. It is made at the first packet, so a run that records nothing leaves no file,
//! and an earlier one as it was.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::console::Console;
use super::error_text::message_with_causes;
use super::output_file::{OutputFile, Readers};

pub struct RecordingFile {
    path: PathBuf,
    force: bool,
    /// `None` until the first write.
    file: Option<File>,
    is_unused: bool,
    console: Console,
}

impl RecordingFile {
    /// Fails now if the file could not be made later. It may not be one of `inputs`.
    pub fn new(
        path: &Path,
        inputs: &[PathBuf],
        force: bool,
        console: &Console,
    ) -> Result<RecordingFile> {
        let trial = OutputFile::sparing_traffic(path, inputs, Readers::Owner, force)?;
        // A pipe's reader waits for it to be opened.
        let file = trial.is_in_place().then(|| trial.writer()).transpose()?;
        Ok(RecordingFile {
            path: path.into(),
            force,
            is_unused: file.is_none(),
            file,
            console: console.clone(),
        })
    }

    /// It has its name from the start, so that it can be read while it grows, and after a kill.
    fn make(&self) -> Result<File> {
        // Another run may have begun to record there in the meantime.
        let output = OutputFile::sparing_traffic(&self.path, &[], Readers::Owner, self.force)?;
        let file = output.writer()?;
        output.persist()?;
        Ok(file)
    }
}

impl Write for RecordingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_unused = false;
        if let Some(file) = &mut self.file {
            return file.write(bytes);
        }
        let file = self
            .make()
            .map_err(|error| io::Error::other(message_with_causes(&error)))?;
        self.file.insert(file).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or(Ok(()), File::flush)
    }
}

impl Drop for RecordingFile {
    fn drop(&mut self) {
        if self.is_unused {
            let path = self.path.display();
            self.console.remark(format_args!(
                "nothing was recorded, so {path} is not written"
            ));
        }
    }
}
