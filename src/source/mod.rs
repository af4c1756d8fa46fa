//! Drives the pipeline: takes files, pipes or a tap, and feeds their packets to the sessions in
//! time order.

mod channel;
mod feed;
mod folder;
mod key_file;
mod merge;
mod problem;
mod read;

pub use folder::{COMPRESSED_EXTENSIONS, expand_folders};
pub use key_file::KeyFile;
pub use merge::{Merge, is_capture};
pub use problem::Problem;
pub use read::{Outcome, ReadOptions, read};
