//! What a field lets the user type.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Protection {
    #[default]
    None,
    Protected,
    Alphabetic,
    Numeric,
}

impl Protection {
    pub fn name(self) -> &'static str {
        match self {
            Protection::None => "none",
            Protection::Protected => "protected",
            Protection::Alphabetic => "alphabetic",
            Protection::Numeric => "numeric",
        }
    }

    /// Whether the field's kind lets the user type `character`. A space is what an untouched cell
    /// holds, so it always passes.
    pub fn admits(self, character: char) -> bool {
        match self {
            Protection::None => true,
            Protection::Protected => false,
            Protection::Alphabetic => character.is_ascii_alphabetic() || character == ' ',
            Protection::Numeric => matches!(character, '0'..='9' | '+' | '-' | '.' | ' '),
        }
    }
}
