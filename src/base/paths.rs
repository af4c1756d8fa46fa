//! The meaning of `-` as a path.

use std::path::Path;

/// Whether the path stands for standard input or standard output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// A pipe, be it standard input or one with a name, can be read only once.
pub fn can_be_read_again(path: &Path) -> bool {
    !is_standard_stream(path) && path.is_file()
}
