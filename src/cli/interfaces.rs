use anyhow::Result;

use super::console::Console;
use super::status::Status;
use crate::capture::tap::{InterfaceInfo, interfaces};
use crate::output::table::table;

/// List the interfaces that -i can capture from
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  detscope interfaces")]
pub struct Arguments {
    /// Write JSON Lines
    #[arg(long)]
    json: bool,
}

pub fn run(Arguments { json }: Arguments, console: &Console) -> Result<Status> {
    let (found, mut out) = (interfaces()?, console.out());
    let row = |InterfaceInfo {
                   name,
                   up,
                   addresses,
               }| {
        let addresses: Vec<_> = addresses.iter().map(ToString::to_string).collect();
        [
            name,
            if up { "up" } else { "down" }.into(),
            addresses.join(", "),
        ]
    };
    if json {
        found.iter().for_each(
            |InterfaceInfo {
                 name,
                 up,
                 addresses,
             }| {
                out.line(serde_json::json!({"name": name, "up": up, "addresses": addresses}))
            },
        );
    } else {
        out.line(table(
            ["Interface", "State", "Addresses"],
            found.into_iter().map(row),
        ));
    }
    console.finish(&mut out).map(|()| Status::Done)
}
