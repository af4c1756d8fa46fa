//! The `screens` command.

use anyhow::Result;

use super::console::Console;
use super::options::{FrameChoice, SourceArguments};
use super::reading;
use super::status::Status;
use crate::output::screens::{Screens, ScreensLayout};
use crate::output::transcript::{LineFormat, Transcript};

/// Rebuild the screen over time, frame by frame
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope screens capture.pcap
  detscope screens capture.pcap --session 2 --frame 3 --fields
  detscope screens capture.pcap --grep 'access denied'
  detscope screens capture.pcap --transcript --timestamps --grep error")]
pub struct Arguments {
    /// Write JSON Lines
    #[arg(long)]
    json: bool,
    /// List each frame's fields
    #[arg(long)]
    fields: bool,
    /// Show only what changed since the frame before
    #[arg(long)]
    diff: bool,
    /// Show ordinary sessions as plain lines, with backspaces applied and no escape codes
    #[arg(long, conflicts_with_all = ["fields", "diff", "frame", "last", "at"])]
    transcript: bool,
    /// Put its time before each line of the transcript
    #[arg(long, requires = "transcript")]
    timestamps: bool,
    #[command(flatten)]
    frames: FrameChoice,
    #[command(flatten)]
    source: SourceArguments,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let source = &arguments.source;
    let settings = source.files.interpretation.settings();
    if arguments.transcript {
        let format = if arguments.json {
            LineFormat::Json
        } else if arguments.timestamps {
            LineFormat::Timestamped
        } else {
            LineFormat::Plain
        };
        let mut report = Transcript::new(console.out(), format, arguments.frames.search());
        return reading::run(source, settings, &mut report, console);
    }
    let layout = ScreensLayout {
        is_json: arguments.json,
        shows_fields: arguments.fields,
        shows_changes: arguments.diff,
    };
    let mut report = Screens::new(console.out(), arguments.frames.selection(), layout);
    reading::run(source, settings, &mut report, console)
}
