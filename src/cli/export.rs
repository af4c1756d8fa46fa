use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;

use super::console::Console;
use super::options::{FrameChoice, Source};
use super::output_file::OutputFile;
use super::reading::{self, Destination};
use super::status::Status;
use crate::output::cast::Cast;
use crate::output::html::Html;
use crate::output::pcapng::Pcapng;
use crate::output::screens::{Layout, Screens};
use crate::output::svg::Svg;
use crate::output::transcript::Transcript;
use crate::output::{Out, Report};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    #[value(alias = "htm")]
    Html,
    Svg,
    Cast,
    Txt,
    Pcapng,
}

/// Write a page, picture, recording, text or capture to share
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope export capture.pcap -o report.html
  detscope export capture.pcap --session 2 --frame 3 -o form.svg
  detscope export capture.pcap --session 2 -o session.cast
  detscope export capture.pcap --transcript -o session.txt
  detscope export capture.pcap --session 2 --redact -o bug.pcapng")]
pub struct Arguments {
    /// The file to write; `-` is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The format, if FILE's extension does not tell
    #[arg(long)]
    format: Option<Format>,
    /// For txt: ordinary sessions as plain lines, in place of screens
    #[arg(long, conflicts_with = "FrameChoice")]
    transcript: bool,
    /// Include passwords and the contents of hidden fields, which only pcapng holds otherwise
    #[arg(long)]
    reveal: bool,
    /// Mask them in pcapng too
    #[arg(long, conflicts_with = "reveal")]
    redact: bool,
    #[command(flatten)]
    choice: FrameChoice,
    #[command(flatten)]
    source: Source,
}

pub fn run(
    Arguments {
        output,
        format,
        transcript,
        reveal,
        redact,
        choice,
        mut source,
    }: Arguments,
    console: &Console,
) -> Result<Status> {
    let by_extension = || Format::from_str(output.extension()?.to_str()?, true).ok();
    let format = format.or_else(by_extension).context(
        "give FILE the extension .html, .svg, .cast, .txt or .pcapng, or name one with --format",
    )?;
    let (selection, settings) = (
        choice.selection(),
        source.files.interpretation.settings_with_reveal(reveal),
    );
    if (transcript && format != Format::Txt)
        || ((selection.is_narrowed() || selection.only_last)
            && !matches!(format, Format::Svg | Format::Txt))
    {
        bail!("--transcript is for txt, and --frame, --last, --at and --grep are for svg and txt");
    }
    let holds_one_session = matches!(format, Format::Svg | Format::Cast);
    if holds_one_session && source.files.sessions.len() > 1 {
        bail!("this format holds one session; give --session once");
    }
    let takes_first = holds_one_session && source.files.sessions.is_empty();
    source.files.sessions.extend(takes_first.then_some(1));
    let uses_stdout = output == Path::new("-");
    let draft = (!uses_stdout)
        .then(|| OutputFile::new(&output, &source.files.paths))
        .transpose()?;
    draft
        .iter()
        .filter(|_| reveal || (format == Format::Pcapng && !redact))
        .try_for_each(OutputFile::restrict_to_owner)?;
    let out = match &draft {
        Some(draft) => Out::new(draft.writer()?, false),
        None => Out::new(std::io::stdout(), false),
    };
    let mut report: Box<dyn Report> = match format {
        Format::Html => Box::new(Html::new(out, &title(&source), reveal)),
        Format::Svg => Box::new(Svg::new(out, selection)),
        Format::Cast => Box::new(Cast::new(out, settings)),
        Format::Txt if transcript => Box::new(Transcript::new(out, false)),
        Format::Txt => Box::new(Screens::new(out, selection, Layout::default())),
        Format::Pcapng => Box::new(Pcapng::new(out, redact)?),
    };
    let (status, outcome) = reading::run_to(
        if uses_stdout {
            Destination::Stdout
        } else {
            Destination::File
        },
        &source,
        settings,
        &mut *report,
        console,
    )?;
    if takes_first && (outcome.sessions > 1 || !outcome.is_complete) {
        console.remark("this is session 1; --session chooses another");
    }
    let is_empty = outcome.sessions == 0 || report.out().is_unused();
    if status == Status::Done && is_empty {
        bail!(
            "there is nothing to export, so {} is not written",
            output.display()
        );
    }
    // What came before damage in the input is whole, and worth keeping.
    if let Some(draft) = draft.filter(|_| status != Status::Interrupted && !is_empty) {
        draft.persist()?;
    }
    Ok(status)
}

/// Folders are left out, since the page is for other people.
fn title(source: &Source) -> String {
    let names: Vec<_> = source
        .files
        .paths
        .iter()
        .filter_map(|path| path.file_name())
        .map(|name| name.to_string_lossy())
        .collect();
    match (&source.interface, &names[..]) {
        (Some(interface), _) => format!("Capture on {interface}"),
        (_, [name]) if name != "-" => name.to_string(),
        (_, [first, _, ..]) => format!("{first} and {} more", names.len() - 1),
        _ => "Telnet capture".into(),
    }
}
