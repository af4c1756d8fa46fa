//! Standard output, for results, and standard error, for messages.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result};

use super::spool::Spool;
use crate::base::printable::printable;
use crate::output::Out;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum ColorChoice {
    Auto,
    Always,
    Never,
}

#[derive(Clone)]
pub struct Console {
    pub has_color: bool,
    pub is_quiet: bool,
    /// In place of standard error, for a command that must not wait for it.
    pub spooled_messages: Option<Spool>,
}

impl Console {
    pub fn new(color: ColorChoice, is_quiet: bool) -> Console {
        let has_color = match color {
            ColorChoice::Auto => stdout_suits_color(),
            ColorChoice::Always => true,
            ColorChoice::Never => false,
        };
        Console {
            has_color,
            is_quiet,
            spooled_messages: None,
        }
    }

    pub fn out(&self) -> Out {
        Out::new(io::stdout(), self.has_color)
    }

    /// A reader that has gone, such as `head`, is no error.
    pub fn finish(&self, out: &mut Out) -> Result<()> {
        match out.finish() {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result.context("cannot write the output"),
        }
    }

    /// Shown even with `--quiet`.
    pub fn say(&self, text: impl Display) {
        let line = format!("detscope: {}\n", printable(&text.to_string()));
        let _ = match self.spooled_messages.clone() {
            Some(mut spool) => spool.write_all(line.as_bytes()),
            None => io::stderr().write_all(line.as_bytes()),
        };
    }

    pub fn error(&self, text: impl Display) {
        self.say(format_args!("error: {text}"));
    }

    pub fn warning(&self, text: impl Display) {
        self.say(format_args!("warning: {text}"));
    }

    /// Left out with `--quiet`.
    pub fn remark(&self, text: impl Display) {
        if !self.is_quiet {
            self.say(text);
        }
    }
}

fn stdout_suits_color() -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    io::stdout().is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}
