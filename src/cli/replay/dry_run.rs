//! `--dry-run`: what would be played.

use anyhow::Result;

use super::arguments::Arguments;
use super::planner::Planner;
use super::recordings::read_one;
use crate::base::printable::printable;
use crate::base::{Side, counted};
use crate::cli::console::Console;
use crate::cli::status::Status;
use crate::output::Out;
use crate::output::decode::{DecodeLayout, EventFilter, EventPrinter};
use crate::output::masked::masked_text;
use crate::replay::{FormReader, Prepared};
use crate::secrets::Redactor;
use crate::sink::{Decoded, Printer};

pub fn run(arguments: &Arguments, console: &Console) -> Result<Status> {
    let is_exposed = false;
    let mut planner = Planner::new(arguments, is_exposed)?;
    let mut jobs = Vec::new();
    planner.add(read_one(arguments, console)?, &mut |job| jobs.push(job));
    planner.finish()?;
    for job in jobs {
        job.cautions
            .iter()
            .for_each(|caution| console.warning(caution));
        let prepared = &job.test?.prepared;
        let mut out = console.out();
        if arguments.playing.json {
            put_trace(prepared, &mut out);
        } else {
            put_steps(prepared, &mut out);
        }
        console.finish(&mut out)?;
        let script = &prepared.script;
        if let Some(text) = masked_text(&script.secrets).filter(|_| !script.settings.reveal) {
            console.remark(text);
        }
    }
    Ok(Status::Done)
}

fn put_steps(prepared: &Prepared, out: &mut Out) {
    let steps = prepared.steps();
    for (number, step) in (1..).zip(&steps) {
        out.line(format_args!(
            "{number:>4}  {}",
            printable(&step.to_string())
        ));
    }
    match prepared.script.left_out.steps {
        0 if steps.is_empty() => out.line("the client enters nothing"),
        0 => {}
        count => out.line(format_args!(
            "{} left out",
            counted(count as u64, "further step")
        )),
    }
}

/// The client's events, as `decode --json` would write them.
fn put_trace(prepared: &Prepared, out: &mut Out) {
    let script = &prepared.script;
    let reveal = script.settings.reveal;
    let has_color = false;
    let mut printer = EventPrinter::new(
        DecodeLayout::Trace,
        has_color,
        !reveal,
        &EventFilter::default(),
    );
    let redactor = Redactor::new(reveal);
    let mut reader = FormReader::new(script.start.opening.handshake, &script.settings);
    for mut event in prepared.events() {
        let record = reader.read(&event).record;
        if event.head.from == Side::Client {
            redactor.event(&mut event);
            printer.print(&mut out.buffer, Decoded::Event(&event.borrow()));
            if let Some(mut record) = record {
                redactor.record(&mut record.record);
                printer.print(&mut out.buffer, Decoded::Record(&record));
            }
            out.send_if_full();
        }
    }
}
