//! Standard output, standard error and signals.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::base::encoding::printable;
use crate::output::Out;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum ColorChoice {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy)]
pub struct Terminal {
    pub has_color: bool,
    pub is_quiet: bool,
}

impl Terminal {
    pub fn new(color: ColorChoice, is_quiet: bool) -> Terminal {
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        let suits_color = io::stdout().is_terminal()
            && variable("NO_COLOR").is_empty()
            && variable("TERM") != "dumb";
        Terminal {
            has_color: color == ColorChoice::Always || (color == ColorChoice::Auto && suits_color),
            is_quiet,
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
        let _ = io::stderr()
            .write_all(format!("detscope: {}\n", printable(&text.to_string())).as_bytes());
    }

    pub fn error(&self, text: impl Display) {
        self.say(format_args!("error: {text}"));
    }

    pub fn warning(&self, text: impl Display) {
        self.say(format_args!("warning: {text}"));
    }

    pub fn remark(&self, text: impl Display) {
        if !self.is_quiet {
            self.say(text);
        }
    }
}

/// The first Ctrl-C or SIGTERM sets the flag, for a clean end. A second one ends the process at once.
pub fn stop_flag() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_shutdown(signal, 128 + signal, stop.clone())?;
        signal_hook::flag::register(signal, stop.clone())?;
    }
    Ok(stop)
}
