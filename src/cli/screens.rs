use anyhow::Result;

use super::console::Console;
use super::options::{FrameChoice, Source};
use super::reading;
use super::status::Status;
use crate::output::screens::{Layout, Screens};
use crate::output::transcript::Transcript;

/// Rebuild the screen over time, frame by frame
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope screens capture.pcap
  detscope screens capture.pcap --session 2 --frame 3 --fields
  detscope screens capture.pcap --grep 'access denied'
  detscope screens capture.pcap --transcript")]
pub struct Arguments {
    /// Write JSON Lines
    #[arg(long)]
    json: bool,
    /// List each frame's DET fields
    #[arg(long)]
    fields: bool,
    /// Show only what changed since the frame before
    #[arg(long)]
    diff: bool,
    /// Show ordinary sessions as plain lines, with backspaces applied and no escape codes
    #[arg(long, conflicts_with_all = ["fields", "diff", "FrameChoice"])]
    transcript: bool,
    /// Show passwords and the contents of hidden fields
    #[arg(long)]
    reveal: bool,
    #[command(flatten)]
    choice: FrameChoice,
    #[command(flatten)]
    source: Source,
}

pub fn run(
    Arguments {
        json,
        fields,
        diff,
        transcript,
        reveal,
        choice,
        source,
    }: Arguments,
    console: &Console,
) -> Result<Status> {
    let settings = source.files.interpretation.settings_with_reveal(reveal);
    if transcript {
        return reading::run(
            &source,
            settings,
            &mut Transcript::new(console.out(), json),
            console,
        );
    }
    let layout = Layout {
        is_json: json,
        shows_fields: fields,
        shows_changes: diff,
    };
    reading::run(
        &source,
        settings,
        &mut Screens::new(console.out(), choice.selection(), layout),
        console,
    )
}
