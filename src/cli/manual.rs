//! The completions and the manual page, both made from the arguments.

use anyhow::Result;
use clap::CommandFactory;
use clap_mangen::Man;

use super::{Cli, Status, Terminal};

pub fn completions(shell: clap_complete::Shell, terminal: &Terminal) -> Result<Status> {
    let mut out = terminal.out();
    clap_complete::generate(shell, &mut Cli::command(), "detscope", &mut out);
    terminal.finish(&mut out).map(|()| Status::Done)
}

/// One page, with a section for each command.
pub fn page(terminal: &Terminal) -> Result<Status> {
    let (mut out, mut cli) = (terminal.out(), Cli::command().disable_help_subcommand(true));
    cli.build();
    let front = Man::new(cli.clone());
    front.render_title(&mut out)?;
    front.render_name_section(&mut out)?;
    front.render_synopsis_section(&mut out)?;
    for command in std::iter::once(&cli).chain(cli.get_subcommands()) {
        let title = if command.has_subcommands() {
            "description".into()
        } else {
            format!("detscope {}", command.get_name())
        };
        out.line(format_args!(".SH \"{}\"\n.nf", title.to_uppercase()));
        // The help is laid out already, to a width that does not depend on the terminal.
        for line in command
            .clone()
            .term_width(100)
            .render_help()
            .to_string()
            .lines()
        {
            out.line(format_args!(
                "\\&{}",
                line.trim_end()
                    .replace('\\', "\\e")
                    .replace('-', "\\-")
                    .replace('\'', "\\(aq")
                    .replace('`', "\\(ga")
            ));
        }
        out.line(".fi");
    }
    terminal.finish(&mut out).map(|()| Status::Done)
}
