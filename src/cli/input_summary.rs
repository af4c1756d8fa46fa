//! Tells the user what there is to know about the input, once it has been read.

use anyhow::{Result, bail};

use super::console::Console;
use super::status::Status;
use crate::base::counted;
use crate::net::TrafficCounts;
use crate::session::SessionChoice;
use crate::source::ReadOutcome;

/// Returns the status that the input calls for. Fails if a chosen session is not in it.
pub fn print(
    outcome: &ReadOutcome,
    chosen_sessions: &SessionChoice,
    console: &Console,
) -> Result<Status> {
    let counts = &outcome.counts;
    let is_all_read = outcome.is_all_read();

    if outcome.sessions > 0 {
        print_skipped(counts, console);
    } else if counts.packets > 0 {
        print_no_telnet(counts, console);
    } else if is_all_read {
        console.say("the input holds no packets");
    }
    print_losses(outcome, console);
    for problem in &outcome.problems {
        if problem.is_warning() {
            console.warning(problem);
        } else {
            console.error(problem);
        }
    }

    if is_all_read && let Some(cause) = outcome.missing_session(chosen_sessions) {
        bail!(cause);
    }
    if outcome.has_failed() {
        return Ok(Status::Trouble);
    }
    Ok(Status::Done)
}

fn print_skipped(counts: &TrafficCounts, console: &Console) {
    let skipped = counts.skipped().join(", ");
    if counts.may_hide_telnet() {
        console.warning(format_args!("skipped {skipped}"));
    } else if !skipped.is_empty() {
        console.remark(format_args!("skipped {skipped}"));
    }
}

fn print_no_telnet(counts: &TrafficCounts, console: &Console) {
    let packets = counted(counts.packets, "packet");
    let skipped = counts.skipped().join(", ");
    let contents = if skipped.is_empty() {
        packets
    } else {
        format!("{packets}: {skipped}")
    };
    let advice = match counts.busiest_other_port() {
        Some(port) => format!(". If it runs on another port, name that with --port {port}"),
        None => String::new(),
    };
    console.say(format_args!("no Telnet in {contents}{advice}"));
}

/// What we, or the kernel, had no room for.
fn print_losses(outcome: &ReadOutcome, console: &Console) {
    for loss in outcome.losses() {
        console.warning(loss);
    }
    if let Some(dropped) = outcome.dropped {
        let packets = counted(outcome.counts.packets, "packet");
        console.say(format_args!("{packets} seen, {dropped} dropped"));
    }
}
