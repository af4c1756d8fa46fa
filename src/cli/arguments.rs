//! The options that several commands share.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, ToSocketAddrs};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use clap::{Args, ValueHint};

use super::console::Console;
use super::signals::stop_flag;
use crate::base::Size;
use crate::base::encoding::Encoding;
use crate::det::Dialect;
use crate::live::Listener;
use crate::output::Moment;
use crate::output::screens::Selection;
use crate::settings::Settings;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum DialectChoice {
    #[default]
    Auto,
    Rfc731,
    Rfc732,
    Rfc1043,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Reading")]
pub struct Interpretation {
    /// The DET dialect
    #[arg(long, default_value = "auto")]
    dialect: DialectChoice,
    /// The screen's size, in place of the negotiated one
    #[arg(long, value_name = "COLSxROWS")]
    size: Option<Size>,
    /// The text's encoding; `utf-8` falls back to Latin-1 where it is not valid
    #[arg(long, default_value = "utf-8", ignore_case = true)]
    encoding: Encoding,
}

impl Interpretation {
    pub fn settings(&self, reveal: bool) -> Settings {
        let dialect = (self.dialect as usize)
            .checked_sub(1)
            .map(|index| Dialect::ALL[index]);
        Settings {
            dialect,
            size: self.size,
            encoding: self.encoding,
            reveal,
        }
    }
}

#[derive(Args, Clone, Default)]
pub struct Files {
    /// pcap, pcapng or JSON traces, plain or compressed, read as one capture; `-` is standard input
    #[arg(value_name = "SRC", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Only this session, counted from 1; may repeat
    #[arg(long = "session", value_name = "N", value_delimiter = ',', value_parser = clap::value_parser!(u64).range(1..), help_heading = "Reading")]
    pub sessions: Vec<u64>,
    /// Also take this TCP port for Telnet; may repeat. A tap then captures only these ports
    #[arg(
        long = "port",
        value_name = "P",
        value_delimiter = ',',
        help_heading = "Reading"
    )]
    pub ports: Vec<u16>,
    #[command(flatten)]
    pub interpretation: Interpretation,
}

#[derive(Args, Clone, Default)]
pub struct Source {
    #[command(flatten)]
    pub files: Files,
    /// Capture from this interface, or from `any`, in place of SRC
    #[arg(short, long, conflicts_with = "files", help_heading = "Live")]
    pub interface: Option<String>,
    /// Capture only what goes to or comes from this address; may repeat
    #[arg(
        long = "host",
        value_name = "ADDRESS",
        requires = "interface",
        conflicts_with = "files",
        help_heading = "Live"
    )]
    pub hosts: Vec<IpAddr>,
    #[command(flatten)]
    pub live: Live,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Live")]
pub struct Live {
    #[command(flatten)]
    pub recording: Recording,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub duration: Option<Duration>,
}

#[derive(Args)]
pub struct Listening {
    /// Where to listen, as ADDRESS:PORT; a bare port is on loopback only
    #[arg(long, value_name = "ADDR", help_heading = "Live")]
    listen: String,
    /// End after the first connection
    #[arg(long, help_heading = "Live")]
    once: bool,
    #[command(flatten)]
    pub live: Live,
}

impl Listening {
    pub fn bind(&self) -> Result<Listener> {
        let mut addresses = addresses(&self.listen, None)?;
        addresses.sort_by_key(SocketAddr::is_ipv6);
        let socket = TcpListener::bind(&addresses[..])
            .with_context(|| format!("cannot listen on {}", addresses[0]))?;
        Ok(Listener {
            socket,
            is_once: self.once,
        })
    }

    /// Says that we are ready. Returns a test for Ctrl-C and for the end of `--duration`.
    pub fn announce(
        &self,
        listener: &Listener,
        console: &Console,
    ) -> Result<impl Fn() -> bool + Sync + use<>> {
        let (stop, started, duration) = (stop_flag()?, Instant::now(), self.live.duration);
        console.say(format_args!("listening on {}", listener.address()?));
        Ok(move || {
            stop.load(Ordering::Relaxed)
                || duration.is_some_and(|duration| started.elapsed() >= duration)
        })
    }
}

#[derive(Args, Clone, Default)]
pub struct Recording {
    /// Record to this pcapng file, secrets included
    #[arg(
        short = 'w',
        long = "write",
        value_name = "FILE",
        help_heading = "Live"
    )]
    pub path: Option<PathBuf>,
}

impl Recording {
    pub fn create(&self, inputs: &[PathBuf]) -> Result<Option<Box<dyn Write + Send>>> {
        let Some(path) = &self.path else {
            return Ok(None);
        };
        if path == Path::new("-") {
            bail!("-w needs a file, since standard output has the results");
        }
        refuse_overwriting(path, inputs)?;
        let mut options = File::options();
        // Recordings hold passwords.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let file = options
            .write(true)
            .create(true)
            .truncate(true)
            .open(path)
            .with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Some(Box::new(BufWriter::with_capacity(256 * 1024, file))))
    }
}

pub fn refuse_overwriting(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        let path = if path == Path::new("-") {
            Path::new("/dev/stdin")
        } else {
            path
        };
        path.metadata()
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| (metadata.dev(), metadata.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    if identity(output).is_some()
        && inputs
            .iter()
            .any(|input| identity(input) == identity(output))
    {
        bail!(
            "{} is an input, and will not be overwritten",
            output.display()
        );
    }
    Ok(())
}

#[derive(Args, Default)]
#[command(next_help_heading = "Choosing frames")]
pub struct FrameChoice {
    /// Only this frame of each session, or a range such as 3-7
    #[arg(long, value_name = "N", value_parser = frame_range)]
    frame: Option<RangeInclusive<u64>>,
    /// Only the last frame of each session, or the last that matches
    #[arg(long)]
    last: bool,
    /// The frame on show at this time: RFC 3339, HH:MM:SS in UTC, or seconds from the first session's start
    #[arg(long, value_name = "TIME")]
    at: Option<Moment>,
    /// Only frames that show this text; case counts only if it has a capital
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    grep: Option<String>,
}

impl FrameChoice {
    pub fn selection(self) -> Selection {
        Selection::new(self.frame, self.last, self.at, self.grep)
    }
}

fn frame_range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range = first
        .parse()
        .ok()
        .zip(if last.is_empty() {
            Some(u64::MAX)
        } else {
            last.parse().ok()
        })
        .map(|(first, last)| first..=last);
    range
        .filter(|range| *range.start() > 0 && !range.is_empty())
        .ok_or("expected a frame's number, counted from 1, or a range such as 3-7")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    const YEAR: f64 = 365.0 * 86_400.0;
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.0..=YEAR).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("expected seconds, such as 2 or 0.5, up to a year")
}

/// A bare port means loopback, and a bare host means Telnet's port.
pub fn target_addresses(text: &str) -> Result<Vec<SocketAddr>> {
    addresses(text, Some(23))
}

fn addresses(text: &str, default_port: Option<u16>) -> Result<Vec<SocketAddr>> {
    if let Ok(port) = text
        .trim_start_matches(':')
        .parse::<u16>()
        .map(|port| (Ipv4Addr::LOCALHOST, port))
        && !text.starts_with("::")
    {
        return Ok(vec![port.into()]);
    }
    let host = text.trim_matches(['[', ']']);
    let found = match default_port.filter(|_| !text.contains(':') || host.parse::<IpAddr>().is_ok())
    {
        Some(port) => (host, port).to_socket_addrs(),
        None => text.to_socket_addrs(),
    };
    let found: Vec<_> = found
        .with_context(|| format!("cannot use the address {text:?} (expected HOST:PORT or PORT)"))?
        .collect();
    if found.is_empty() {
        bail!("{text} has no address");
    }
    Ok(found)
}
