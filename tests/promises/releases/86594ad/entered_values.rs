//! Prints what was entered on each form, up to the first error in the protocol:
//! `cargo run --example entered_values samples/rfc1043-library.pcap`.

use std::ops::ControlFlow;

use detscope::{Analyzer, Item, Kind, Severity};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("name a capture")?;
    let reading = Analyzer::new().read(path, &[Kind::Forms, Kind::Findings], |item| {
        match item {
            Item::Form(form) => {
                for value in form.values {
                    let text = value.text.as_deref().unwrap_or("(secret)");
                    // Captured text may hold control characters, which `{:?}` spells out.
                    println!("session {}: {:?} = {text:?}", form.session, value.label);
                }
            }
            Item::Finding(finding) if finding.severity == Severity::Error => {
                println!("packet {}: {}", finding.packet, finding.message);
                return ControlFlow::Break(());
            }
            _ => {}
        }
        ControlFlow::Continue(())
    })?;
    for warning in reading.warnings {
        eprintln!("{warning}");
    }
    Ok(())
}
