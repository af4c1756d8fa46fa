//! The command line: arguments, and a file a command.

mod arguments;
mod check;
mod decode;
mod draft;
mod export;
mod forms;
mod interfaces;
mod manual;
mod playing;
mod proxy;
mod reading;
mod replay;
mod screens;
mod serve;
mod sessions;
mod terminal;
mod view;

use std::ffi::OsString;
use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use terminal::{ColorChoice, Terminal};

#[derive(Parser)]
#[command(
    name = "detscope",
    version,
    about = "Decode, inspect and replay Telnet sessions, with or without the Data Entry Terminal option",
    max_term_width = 110,
    after_help = "\
Examples:
  detscope sessions capture.pcap             List the Telnet sessions
  detscope screens capture.pcap              See what the person saw
  detscope decode capture.pcap --json        Dump a trace
  detscope view capture.pcap                 Step through it screen by screen
  detscope replay capture.pcap --to HOST:23  Play it against a server

Exit status:
  0  done
  1  check found an error, or a replay diverged or timed out
  2  bad usage, or input or a connection that could not be had"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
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
enum Command {
    Sessions(sessions::Arguments),
    Decode(decode::Arguments),
    Screens(screens::Arguments),
    Forms(forms::Arguments),
    Check(check::Arguments),
    View(view::Arguments),
    Export(export::Arguments),
    Proxy(proxy::Arguments),
    Replay(replay::Arguments),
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

/// How a command that ran to its end went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done = 0,
    Failed = 1,
    /// The cause has been reported already.
    Trouble = 2,
    Interrupted = 130,
}

pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(error.exit_code() as u8);
        }
    };
    let terminal = Terminal::new(cli.color, cli.quiet);
    let result = match cli.command {
        Command::Sessions(arguments) => sessions::run(arguments, &terminal),
        Command::Decode(arguments) => decode::run(arguments, &terminal),
        Command::Screens(arguments) => screens::run(arguments, &terminal),
        Command::Forms(arguments) => forms::run(arguments, &terminal),
        Command::Check(arguments) => check::run(arguments, &terminal),
        Command::View(arguments) => view::run(arguments, &terminal),
        Command::Export(arguments) => export::run(arguments, &terminal),
        Command::Proxy(arguments) => proxy::run(arguments, &terminal),
        Command::Replay(arguments) => replay::run(arguments, &terminal),
        Command::Serve(arguments) => serve::run(arguments, &terminal),
        Command::Interfaces(arguments) => interfaces::run(arguments, &terminal),
        Command::Completions { shell } => manual::completions(shell, &terminal),
        Command::Man => manual::page(&terminal),
    };
    let status = result.unwrap_or_else(|error| {
        let cause = |cause: &(dyn std::error::Error + 'static)| {
            cause
                .downcast_ref::<io::Error>()
                .map_or(cause.to_string(), crate::capture::io_message)
        };
        terminal.error(error.chain().map(cause).collect::<Vec<_>>().join(": "));
        Status::Trouble
    });
    ExitCode::from(status as u8)
}
