//! The completions and the manual page, both made from the definition of the command line.

use anyhow::Result;
use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::console::Console;
use super::status::Status;
use crate::output::Out;

/// The page's help is laid out to a width that does not depend on the terminal.
const HELP_COLUMNS: usize = 100;

pub fn completions(mut program: Command, shell: Shell, console: &Console) -> Result<Status> {
    let mut out = console.out();
    clap_complete::generate(shell, &mut program, "detscope", &mut out);
    console.finish(&mut out)?;
    Ok(Status::Done)
}

/// One page, with a section for each command.
pub fn page(program: Command, console: &Console) -> Result<Status> {
    let mut program = program.disable_help_subcommand(true);
    program.build();

    let mut out = console.out();
    let front = Man::new(program.clone());
    front.render_title(&mut out)?;
    front.render_name_section(&mut out)?;
    front.render_synopsis_section(&mut out)?;
    write_help_section(&mut out, "description", &program);
    for command in program.get_subcommands() {
        let title = format!("detscope {}", command.get_name());
        write_help_section(&mut out, &title, command);
    }
    console.finish(&mut out)?;
    Ok(Status::Done)
}

/// The help is laid out already, so it goes between `.nf` and `.fi`, where roff fills no lines.
fn write_help_section(out: &mut Out, title: &str, command: &Command) {
    let help = command.clone().term_width(HELP_COLUMNS).render_help();
    out.line(format_args!(".SH \"{}\"", title.to_uppercase()));
    out.line(".nf");
    for line in help.to_string().lines() {
        out.line(roff_text_line(line.trim_end()));
    }
    out.line(".fi");
}

/// The `\&` in front keeps a line that starts with a dot from being taken for a request.
fn roff_text_line(text: &str) -> String {
    let escaped = text
        .replace('\\', "\\e")
        .replace('-', "\\-")
        .replace('\'', "\\(aq")
        .replace('`', "\\(ga");
    format!("\\&{escaped}")
}
