//! The `serve` command.

mod any_order;
mod arguments;
mod clients;
mod in_order;

use anyhow::Result;

use super::console::Console;
use super::status::Status;
pub use arguments::Arguments;

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    if arguments.any_order {
        any_order::run(&arguments, console)
    } else {
        in_order::run(&arguments, console)
    }
}
