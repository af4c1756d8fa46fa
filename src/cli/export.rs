//! The `export` command.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use anyhow::{Result, bail};
use clap::ValueEnum;

use super::console::Console;
use super::first_reading;
use super::matching_sessions::{self, Criteria};
use super::options::{FrameChoice, SourceArguments, UserChoice};
use super::output_file::{OutputFile, Readers};
use super::reading::{self, Destination};
use super::signals::stop_flag;
use super::status::Status;
use crate::base::counted;
use crate::base::paths::is_standard_stream;
use crate::output::cast::Cast;
use crate::output::html::{Cover, Html};
use crate::output::pcapng::PcapngExport;
use crate::output::screens::{Screens, ScreensLayout};
use crate::output::svg::Svg;
use crate::output::transcript::{LineFormat, Transcript};
use crate::output::{Out, Report, SharedNames};
use crate::settings::Settings;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ExportFormat {
    #[value(alias = "htm")]
    Html,
    Svg,
    Cast,
    Txt,
    Pcapng,
}

impl ExportFormat {
    fn of_path(path: &Path) -> Option<ExportFormat> {
        let extension = path.extension()?.to_str()?;
        let ignores_case = true;
        ExportFormat::from_str(extension, ignores_case).ok()
    }

    fn holds_one_session(self) -> bool {
        matches!(self, ExportFormat::Svg | ExportFormat::Cast)
    }

    fn can_choose_frames(self) -> bool {
        matches!(self, ExportFormat::Svg | ExportFormat::Txt)
    }
}

/// Write a page, picture, recording, text or capture to share
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope export capture.pcap -o report.html
  detscope export capture.pcap --session 2 --frame 3 -o form.svg
  detscope export capture.pcap --session 2 -o session.cast
  detscope export capture.pcap --transcript -o session.txt
  detscope export capture.pcap --session 2 -o bug.pcapng
  detscope export big.pcap --grep wget -o hits.pcapng")]
#[command(mut_args = describe_grep)]
pub struct Arguments {
    /// The file to write; `-` is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The format, if FILE's extension does not tell
    #[arg(long)]
    format: Option<ExportFormat>,
    /// For txt: ordinary sessions as plain lines, in place of screens
    #[arg(long, conflicts_with_all = ["frame", "last", "at"])]
    transcript: bool,
    /// Put its time before each line of the transcript
    #[arg(long, requires = "transcript")]
    timestamps: bool,
    #[command(flatten)]
    frames: FrameChoice,
    #[command(flatten)]
    users: UserChoice,
    #[command(flatten)]
    source: SourceArguments,
}

/// `mut_arg` would move the flag to the end of the help.
fn describe_grep(argument: clap::Arg) -> clap::Arg {
    if argument.get_id() == "grep" {
        argument.help(
            "Only sessions in which this text was shown or entered; for svg and txt, only frames or \
             lines that show it. Case counts only if it has a capital",
        )
    } else {
        argument
    }
}

impl Arguments {
    /// The format that is asked for, provided that the other options suit it.
    fn checked_format(&self) -> Result<ExportFormat> {
        let Some(format) = self.format.or_else(|| ExportFormat::of_path(&self.output)) else {
            bail!(
                "give FILE the extension .html, .svg, .cast, .txt or .pcapng, \
                 or name one with --format"
            );
        };

        if (self.transcript && format != ExportFormat::Txt)
            || (self.frames.picks_by_place() && !format.can_choose_frames())
        {
            bail!("--transcript is for txt, and --frame, --last and --at are for svg and txt");
        }
        let chosen = self.source.files.chosen();
        if format.holds_one_session() && !chosen.is_all() && chosen.first() != chosen.last() {
            bail!("this format holds one session; give --session once");
        }
        Ok(format)
    }

    /// `None` for standard output.
    fn output_file(&self) -> Result<Option<OutputFile>> {
        if is_standard_stream(&self.output) {
            return Ok(None);
        }
        let files = &self.source.files;
        let readers = if files.interpretation.reveal {
            Readers::Owner
        } else {
            Readers::Usual
        };
        let force = self.source.live.recording.force;
        OutputFile::sparing_traffic(&self.output, &files.inputs(), readers, force).map(Some)
    }

    fn criteria(&self, format: ExportFormat) -> Criteria {
        Criteria {
            users: self.users.users(),
            text: self.frames.search().filter(|_| !format.can_choose_frames()),
        }
    }

    fn report(
        &self,
        format: ExportFormat,
        settings: Settings,
        out: Out,
    ) -> Result<Box<dyn Report>> {
        let paths = self.source.files.paths()?;
        let selection = self.frames.selection();
        Ok(match format {
            ExportFormat::Html => {
                let files = &self.source.files;
                let cover = Cover {
                    title: title(&self.source),
                    reveal: settings.reveal,
                    is_extract: !files.sessions.is_empty() || !files.hosts.is_empty(),
                };
                Box::new(Html::new(out, &cover, paths))
            }
            ExportFormat::Svg => Box::new(Svg::new(out, selection)),
            ExportFormat::Cast => Box::new(Cast::new(out, settings)),
            ExportFormat::Txt if self.transcript => {
                let format = if self.timestamps {
                    LineFormat::Timestamped
                } else {
                    LineFormat::Plain
                };
                Box::new(Transcript::new(out, format, self.frames.search()))
            }
            ExportFormat::Txt => Box::new(Screens::new(out, selection, ScreensLayout::default())),
            ExportFormat::Pcapng => Box::new(PcapngExport::new(
                out,
                !settings.reveal,
                Some(SharedNames::new(paths)),
            )),
        })
    }
}

pub fn run(mut arguments: Arguments, console: &Console) -> Result<Status> {
    let format = arguments.checked_format()?;
    // From here on a signal must not end us at once, which would leave the temporary file.
    let stop = stop_flag()?;
    let file = arguments.output_file()?;
    let has_color = false;
    let (destination, out) = match &file {
        Some(file) => (Destination::File, Out::new(file.writer()?, has_color)),
        None => (Destination::Stdout, Out::new(io::stdout(), has_color)),
    };
    let files = &arguments.source.files;
    let mut settings = files.interpretation.settings();
    if !settings.reveal {
        settings.passwords = first_reading::passwords_in(files, &settings, &stop, console)?;
    }
    let takes_first_session = format.holds_one_session() && files.sessions.is_empty();
    let criteria = arguments.criteria(format);
    if !criteria.chooses_all() {
        let found =
            matching_sessions::find(criteria, &arguments.source, &settings, &stop, console)?;
        if stop.load(Ordering::Relaxed) {
            return Ok(Status::Interrupted);
        }
        if found.is_empty() {
            bail!(
                "no session matches, so {} is not written",
                arguments.output.display()
            );
        }
        console.remark(format_args!(
            "found {}",
            counted(found.len() as u64, "matching session")
        ));
        arguments.source.files.sessions = found.iter().map(|&number| number..=number).collect();
    }
    let first_session = arguments.source.files.chosen().first();
    if takes_first_session {
        arguments.source.files.sessions = vec![first_session..=first_session];
    }

    let source = &arguments.source;
    let mut report = arguments.report(format, settings.clone(), out)?;
    let (status, outcome) =
        reading::run_to(destination, source, settings, &mut *report, stop, console)?;

    let may_have_more_sessions = outcome.sessions > 1 || !outcome.is_complete;
    if takes_first_session && may_have_more_sessions {
        console.remark(format_args!(
            "this is session {first_session}; --session chooses another"
        ));
    }
    let is_empty = outcome.sessions == 0 || report.out().is_unused();
    if status == Status::Done && is_empty {
        let path = arguments.output.display();
        bail!("there is nothing to export, so {path} is not written");
    }
    // What came before damage in the input is whole, and worth keeping.
    let is_worth_keeping = !is_empty && status != Status::Interrupted;
    if is_worth_keeping && let Some(file) = file {
        file.persist()?;
    }
    Ok(status)
}

/// Folders are left out, since the page is for other people.
fn title(source: &SourceArguments) -> String {
    if let Some(interface) = &source.interface {
        return format!("Capture on {interface}");
    }
    let paths = source.files.names.iter();
    let names: Vec<_> = paths
        .filter_map(|path| path.file_name())
        .map(|name| name.to_string_lossy())
        .collect();
    match &names[..] {
        [name] if name != "-" => name.to_string(),
        [first, _, ..] => format!("{first} and {} more", names.len() - 1),
        _ => "Telnet capture".into(),
    }
}
