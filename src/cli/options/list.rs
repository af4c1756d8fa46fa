//! The options that choose how a list is written.

use clap::Args;

use crate::output::ListFormat;

#[derive(Args)]
pub struct ListChoice {
    /// Write JSON Lines
    #[arg(long)]
    json: bool,
    /// Write CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl ListChoice {
    pub fn format(&self) -> ListFormat {
        if self.json {
            ListFormat::Json
        } else if self.csv {
            ListFormat::Csv
        } else {
            ListFormat::Text
        }
    }
}
