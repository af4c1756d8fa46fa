//! Prints the last screen of each session: `cargo run --example last_screens samples/rfc731-example.pcap`.

use std::collections::BTreeMap;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("name a capture")?;
    let mut last = BTreeMap::new();
    detscope::Analyzer::new()
        .screens(path, |screen| _ = last.insert(screen.session, screen.lines))?;
    for (session, lines) in last {
        println!("session {session}:\n{}", lines.join("\n").trim_end());
    }
    Ok(())
}
