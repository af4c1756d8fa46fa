//! The `check` command.

use anyhow::Result;

use super::console::Console;
use super::options::SourceArguments;
use super::reading;
use super::status::Status;
use crate::check::{Rule, Severity};
use crate::output::findings::Findings;
use crate::output::table::table;

/// Report where each side breaks the protocol; the exit status is 1 if there is an error
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope check capture.pcap
  detscope check capture.pcap --dialect rfc1043 --severity error --ignore out-of-turn
  detscope check --list-rules")]
pub struct Arguments {
    /// Write JSON Lines
    #[arg(long)]
    json: bool,
    /// The least severity to report
    #[arg(long, default_value = "note")]
    severity: Severity,
    /// Leave out this rule; may repeat
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = parse_rule)]
    ignore: Vec<Rule>,
    /// List the rules, and read nothing
    #[arg(long, conflicts_with = "json")]
    list_rules: bool,
    #[command(flatten)]
    source: SourceArguments,
}

fn parse_rule(id: &str) -> Result<Rule, &'static str> {
    Rule::ALL
        .iter()
        .copied()
        .find(|rule| rule.id() == id)
        .ok_or("no such rule; --list-rules lists them")
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    if arguments.list_rules {
        return list_rules(console);
    }
    let source = &arguments.source;
    let settings = source.files.interpretation.settings();
    let mut report = Findings::new(
        console.out(),
        arguments.json,
        arguments.severity,
        arguments.ignore,
        source.files.column()?,
    );
    let status = reading::run(source, settings, &mut report, console)?;
    if status == Status::Done && report.has_errors() {
        return Ok(Status::Failed);
    }
    Ok(status)
}

fn list_rules(console: &Console) -> Result<Status> {
    let rows = Rule::ALL
        .iter()
        .map(|rule| [rule.id(), rule.severity().name(), rule.summary()].map(String::from));
    let mut out = console.out();
    out.line(table(["Rule", "Severity", "Meaning"], rows));
    console.finish(&mut out)?;
    Ok(Status::Done)
}
