use anyhow::Result;

use super::console::Console;
use super::options::Source;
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
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = rule)]
    ignore: Vec<Rule>,
    /// List the rules, and read nothing
    #[arg(long, conflicts_with = "json")]
    list_rules: bool,
    #[command(flatten)]
    source: Source,
}

fn rule(id: &str) -> Result<Rule, &'static str> {
    Rule::ALL
        .iter()
        .copied()
        .find(|rule| rule.id() == id)
        .ok_or("no such rule; --list-rules lists them")
}

pub fn run(
    Arguments {
        json,
        severity,
        ignore,
        list_rules,
        source,
    }: Arguments,
    console: &Console,
) -> Result<Status> {
    let mut out = console.out();
    if list_rules {
        let row =
            |rule: &Rule| [rule.id(), rule.severity().name(), rule.summary()].map(String::from);
        out.line(table(
            ["Rule", "Severity", "Meaning"],
            Rule::ALL.iter().map(row),
        ));
        return console.finish(&mut out).map(|()| Status::Done);
    }
    let mut findings = Findings::new(out, json, severity, ignore);
    let status = reading::run(
        &source,
        source.files.interpretation.settings(),
        &mut findings,
        console,
    )?;
    if status == Status::Done && findings.has_errors() {
        return Ok(Status::Failed);
    }
    Ok(status)
}
