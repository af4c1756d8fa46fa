//! How the user wants sessions read.

use std::sync::Arc;

use regex::Regex;

use crate::base::ebcdic::CodePage;
use crate::base::encoding::Encoding;
use crate::base::text_set::TextSet;
use crate::base::{Emulation, Size};
use crate::wire::det::Dialect;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// `None` lets the subcommands tell.
    pub dialect: Option<Dialect>,
    /// `None` takes the negotiated size.
    pub size: Option<Size>,
    /// `None` takes the terminal type's.
    pub emulation: Option<Emulation>,
    pub encoding: Encoding,
    /// Whether the user has named it. If not, the session may agree on another.
    pub is_encoding_forced: bool,
    /// Of block-mode records. `None` takes the one that the terminal states.
    pub code_page: Option<CodePage>,
    /// Whether secrets are shown.
    pub reveal: bool,
    /// A line typed at a prompt that matches one of these is secret.
    pub secret_prompts: Arc<[Regex]>,
    /// Text that matches one of these, or its first group, is secret.
    pub secret_patterns: Arc<[Regex]>,
    /// Those that an earlier reading has found in any session. They are secret in all.
    pub passwords: Option<Arc<TextSet>>,
}

impl Settings {
    /// For the terminal and the encoding that the user has named, if any.
    pub fn for_text(emulation: Option<Emulation>, encoding: Option<Encoding>) -> Settings {
        let usual_encoding = match emulation {
            Some(Emulation::AnsiBbs) => Encoding::Cp437,
            _ => Encoding::Utf8,
        };
        // A session may have ordinary text beside its records.
        let (encoding, code_page) = match encoding {
            Some(Encoding::Ebcdic(page)) => (None, Some(page)),
            other => (other, None),
        };
        Settings {
            emulation,
            encoding: encoding.unwrap_or(usual_encoding),
            is_encoding_forced: encoding.is_some(),
            code_page,
            ..Settings::default()
        }
    }
}
