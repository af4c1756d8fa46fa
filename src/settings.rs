//! How the user wants sessions read.

use std::sync::Arc;

use regex::Regex;

use crate::base::Size;
use crate::base::encoding::Encoding;
use crate::det::Dialect;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// `None` lets the subcommands tell.
    pub dialect: Option<Dialect>,
    /// `None` takes the negotiated size.
    pub size: Option<Size>,
    pub encoding: Encoding,
    /// Whether secrets are shown.
    pub reveal: bool,
    /// A line typed at a prompt that matches one of these is secret.
    pub secret_prompts: Arc<[Regex]>,
    /// Text that matches one of these, or its first group, is secret.
    pub secret_patterns: Arc<[Regex]>,
}
