//! The command line: arguments, and a file a command.

mod addresses;
mod check;
mod connect;
mod console;
mod console_sink;
mod decode;
mod error_text;
mod export;
mod first_reading;
mod forms;
mod input_summary;
mod inputs;
mod interfaces;
mod logins;
mod manual;
mod map;
mod matching_sessions;
mod options;
mod output_file;
mod paths;
mod playing;
mod progress;
mod proxy;
mod reading;
mod recording_file;
mod replay;
mod screens;
mod serve;
mod sessions;
mod signals;
mod spool;
mod status;
mod typed;
mod view;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use console::{ColorChoice, Console};
use error_text::message_with_causes;
use status::Status;

#[derive(Parser)]
#[command(
    name = "detscope",
    version,
    about = "Decode, inspect and replay Telnet sessions: ordinary ones, and DET, 3270 and 5250 forms",
    max_term_width = 110,
    after_help = "\
Examples:
  detscope sessions capture.pcap             List the Telnet sessions
  detscope screens capture.pcap              See what the person saw
  detscope logins captures/                  Find who logged in, and who failed to
  detscope map captures/                     List an application's screens
  detscope decode capture.pcap --json        Dump a trace
  detscope view capture.pcap                 Step through it screen by screen
  detscope replay capture.pcap --to HOST:23  Play it against a server
  detscope connect HOST:23 -w new.pcapng     Type a session, and record it

Exit status:
  0  done
  1  check found an error, or a replay diverged or timed out
  2  bad usage, or input or a connection that could not be had"
)]
struct Cli {
    #[command(subcommand)]
    command: CliCommand,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "General"
    )]
    color: ColorChoice,
    /// Leave out remarks and progress on standard error
    #[arg(short, long, global = true, help_heading = "General")]
    quiet: bool,
}

#[derive(Subcommand)]
enum CliCommand {
    Sessions(sessions::Arguments),
    Decode(decode::Arguments),
    Screens(screens::Arguments),
    Forms(forms::Arguments),
    Typed(typed::Arguments),
    Logins(logins::Arguments),
    Map(map::Arguments),
    Check(check::Arguments),
    View(view::Arguments),
    Export(export::Arguments),
    Connect(connect::Arguments),
    Proxy(proxy::Arguments),
    Replay(Box<replay::Arguments>),
    Serve(serve::Arguments),
    Interfaces(interfaces::Arguments),
    /// Print a shell's completion script
    #[command(
        after_help = "Examples:\n  detscope completions bash > ~/.local/share/bash-completion/completions/detscope"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Examples:\n  detscope man | man -l -")]
    Man,
}

impl CliCommand {
    fn run(self, console: &Console) -> Result<Status> {
        match self {
            CliCommand::Sessions(arguments) => sessions::run(arguments, console),
            CliCommand::Decode(arguments) => decode::run(arguments, console),
            CliCommand::Screens(arguments) => screens::run(arguments, console),
            CliCommand::Typed(arguments) => typed::run(arguments, console),
            CliCommand::Forms(arguments) => forms::run(arguments, console),
            CliCommand::Logins(arguments) => logins::run(arguments, console),
            CliCommand::Map(arguments) => map::run(arguments, console),
            CliCommand::Check(arguments) => check::run(arguments, console),
            CliCommand::View(arguments) => view::run(arguments, console),
            CliCommand::Export(arguments) => export::run(arguments, console),
            CliCommand::Connect(arguments) => connect::run(arguments, console),
            CliCommand::Proxy(arguments) => proxy::run(arguments, console),
            CliCommand::Replay(arguments) => replay::run(*arguments, console),
            CliCommand::Serve(arguments) => serve::run(arguments, console),
            CliCommand::Interfaces(arguments) => interfaces::run(arguments, console),
            CliCommand::Completions { shell } => {
                manual::completions(Cli::command(), shell, console)
            }
            CliCommand::Man => manual::page(Cli::command(), console),
        }
    }
}

pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments: Vec<_> = arguments.into_iter().collect();
    let cli = match Cli::try_parse_from(&arguments) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            // The whole message may quote any word, such as a password.
            if error.use_stderr() {
                replay::report_bad_usage(&arguments, &format!("bad usage: {}", error.kind()));
            }
            return ExitCode::from(error.exit_code() as u8);
        }
    };
    let console = Console::new(cli.color, cli.quiet);
    match cli.command.run(&console) {
        Ok(status) => status.exit_code(),
        Err(error) => {
            console.error(message_with_causes(&error));
            Status::Trouble.exit_code()
        }
    }
}
