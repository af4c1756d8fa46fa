//! The `connect` command.

use std::io::IsTerminal;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::addresses::target_addresses;
use super::console::Console;
use super::options::{Drawing, Recording, TlsToServer, parse_seconds};
use super::signals::gentle_stop_flag;
use super::status::Status;
use crate::base::Emulation;
use crate::client::{ClientOptions, Duplex};
use crate::live::{Call, Hangup, LiveConnection, Recorder};
use crate::screen::Picture;
use crate::tui::connect::{ConnectEnding, converse, window_size};
use crate::wire::det::FacilityOffer;

/// Be a terminal: fill in DET forms, and use ordinary Telnet around them; Ctrl-] opens a menu
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope connect host:23 -w session.pcapng
  detscope connect 2323 --dialect rfc731 --facilities protection,repeat")]
pub struct Arguments {
    /// The server, as HOST:PORT; a bare port is on loopback
    #[arg(value_name = "ADDR")]
    address: String,
    /// Offer only these DET facilities: names such as protection or repeat with commas between
    /// them, or none [default: all]
    #[arg(long, value_name = "LIST")]
    facilities: Option<FacilityOffer>,
    /// Let an RFC 731 or 732 application echo, and send it each key
    #[arg(long)]
    full_duplex: bool,
    /// The terminal type to state [default: that of --terminal]
    #[arg(long, value_name = "NAME")]
    terminal_type: Option<String>,
    /// How long to wait for the connection, and for the server to take what is sent
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    #[command(flatten)]
    recording: Recording,
    #[command(flatten)]
    drawing: Drawing,
    #[command(flatten)]
    tls: TlsToServer,
}

impl Arguments {
    fn client_options(&self) -> ClientOptions {
        let mut settings = self.drawing.settings();
        // Whatever type we state, the screen and the keys are those of our own terminal.
        let emulation = *settings.emulation.get_or_insert(Emulation::Xterm);
        let own_type = match emulation {
            Emulation::Xterm => "xterm",
            Emulation::Vt52 => "vt52",
            Emulation::AnsiBbs => "ansi",
        };
        ClientOptions {
            settings,
            offer: self.facilities.clone().unwrap_or_default(),
            duplex: if self.full_duplex {
                Duplex::Full
            } else {
                Duplex::Half
            },
            terminal_type: self.terminal_type.clone().unwrap_or(own_type.into()),
        }
    }
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    if !std::io::stdout().is_terminal() || !std::io::stdin().is_terminal() {
        bail!("connect needs a terminal; `detscope replay` plays a recorded session without one");
    }
    let address = &arguments.address;
    let tls = arguments.tls.setup(address)?;
    let recorder = Recorder::new(
        arguments
            .recording
            .create(&arguments.tls.files(), console)?,
    );
    let connection = LiveConnection::connect(&target_addresses(address)?, arguments.timeout)
        .with_context(|| format!("cannot connect to {address}"))?;
    let server = &connection.peer.to_string();
    connection.set_send_timeout(arguments.timeout)?;
    if let Some(setup) = &tls {
        connection
            .start_tls(setup, arguments.timeout, &|| false)
            .with_context(|| format!("cannot connect to {address}"))?;
    }
    arguments.recording.announce(console);
    let stop = gentle_stop_flag()?;

    let mut call = Call::new(
        &connection,
        &recorder,
        arguments.client_options(),
        window_size(),
    );
    let ending = converse(&mut call, server, &recorder, &stop);
    let last_screen = call.client.view().picture;
    let advice = call.client.advice();
    call.close();
    let recorded = recorder.finish();

    let ending = ending.context("the terminal failed")?;
    if let ConnectEnding::Server(_) = ending {
        print_screen(&last_screen, console)?;
    }
    if let Some(advice) = advice {
        console.remark(advice);
    }
    if let Some(failure) = connection.tls_failure() {
        console.error(failure);
    }
    let status = report(ending, server, console);
    recorded.context("cannot write the recording")?;
    Ok(status)
}

/// The window's own contents are back by now, and the server's last words would be gone.
fn print_screen(picture: &Picture, console: &Console) -> Result<()> {
    let text = picture.lines().collect::<Vec<_>>().join("\n");
    let mut out = console.out();
    for line in text.trim_matches('\n').lines() {
        out.buffer.extend(line.bytes().chain([b'\n']));
    }
    console.finish(&mut out)
}

fn report(ending: ConnectEnding, server: &str, console: &Console) -> Status {
    let trouble = match ending {
        ConnectEnding::Quit => return Status::Done,
        ConnectEnding::Signal => return Status::Interrupted,
        ConnectEnding::Server(Hangup::Closed) => {
            console.remark(format_args!("{server} closed the connection"));
            return Status::Done;
        }
        ConnectEnding::Server(Hangup::Reset) => "reset the connection",
        ConnectEnding::Server(Hangup::StoppedReading) => "stopped reading what is sent",
    };
    console.error(format_args!("{server} {trouble}"));
    Status::Trouble
}
