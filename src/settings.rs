//! How the user wants sessions read.

use crate::base::Size;
use crate::base::encoding::Encoding;
use crate::det::Dialect;

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// `None` lets the subcommands tell.
    pub dialect: Option<Dialect>,
    /// `None` takes the negotiated size.
    pub size: Option<Size>,
    pub encoding: Encoding,
    /// Whether secrets are shown.
    pub reveal: bool,
}
