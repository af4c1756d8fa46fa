//! The `interfaces` command.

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

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let interfaces = interfaces()?;
    let mut out = console.out();
    if arguments.json {
        for interface in &interfaces {
            out.line(json_object(interface));
        }
    } else {
        let rows = interfaces.into_iter().map(table_row);
        out.line(table(["Interface", "State", "Addresses"], rows));
    }
    console.finish(&mut out)?;
    Ok(Status::Done)
}

fn json_object(interface: &InterfaceInfo) -> serde_json::Value {
    serde_json::json!({
        "name": interface.name,
        "up": interface.up,
        "addresses": interface.addresses,
    })
}

fn table_row(interface: InterfaceInfo) -> [String; 3] {
    let state = if interface.up { "up" } else { "down" };
    let addresses: Vec<_> = interface
        .addresses
        .iter()
        .map(ToString::to_string)
        .collect();
    [interface.name, state.into(), addresses.join(", ")]
}
