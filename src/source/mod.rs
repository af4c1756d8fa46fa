//! Drives the pipeline: takes files, pipes or a tap, and feeds their packets to the sessions in
//! time order. `docs/architecture.md` shows how the threads divide that.

mod batch;
mod feed;
mod file;
mod folder;
mod handover;
mod key_file;
mod merge;
mod options;
mod outcome;
mod printing;
mod problem;
mod read;
mod schedule;
mod spread;
pub mod text_file;
mod threads;
mod x3270;

pub use folder::{beside, expand_folders, holds_traffic};
pub use key_file::KeyFile;
pub use merge::Merge;
pub use options::ReadOptions;
pub use outcome::ReadOutcome;
pub use printing::Printing;
pub use problem::Problem;
pub use threads::{read, read_into};
