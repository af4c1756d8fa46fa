//! Has a real xterm, under Xvfb, print its screen.

use std::process::Command;
use std::time::{Duration, Instant};

use super::ROWS;
use crate::harness::*;
use crate::peers::PATIENCE;

/// Prints an empty line. Otherwise xterm opens the printer anew for each screen, and can hang.
const OPEN_PRINTER: &str = "\x1b[5i\n\x1b[4i";
/// A full reset alone keeps what the alternate screen has.
const RESET: &str = "\x1b[?47h\x1b[H\x1b[!p\x1b[2J\x1b[?47l\x1bc\x1b[!p";
/// Ends any unfinished sequence, and prints the screen.
const PRINT: &str = "\x18\x1b<\x1b[i";

/// The screen that xterm draws for each output, with its rows joined by `|`.
pub fn xterm_screens(width: usize, outputs: &[String]) -> Vec<String> {
    let script: String = outputs
        .iter()
        .map(|output| format!("{RESET}{output}{PRINT}"))
        .collect();
    let folder = Input::new(format!("{OPEN_PRINTER}{script}"));
    let mut xterm = Command::new("xvfb-run");
    xterm.args([
        "-a",
        "timeout",
        "20",
        "xterm",
        "-u8",
        "-geometry",
        &format!("{width}x{ROWS}"),
    ]);
    for resource in [
        "printerCommand: cat > printed.part; mv printed.part printed",
        "printerAutoClose: false",
        "printerExtent: true",
        "printAttributes: 0",
        "printerFormFeed: false",
        "printerNewLine: true",
        // While it puts off scrolling, xterm skips some of its own bookkeeping.
        "jumpScroll: false",
    ] {
        xterm.args(["-xrm", &format!("*{resource}")]);
    }
    // The answer to the last request shows that xterm has read everything.
    let shell = r"stty raw -echo; cat input; printf '\033[5n'; head -c 4 > /dev/null";
    xterm.args(["-e", "sh", "-c", shell]);
    run(xterm.env("LC_ALL", "C.UTF-8").current_dir(folder.path(""))).exits(0);

    let started = Instant::now();
    while !folder.path("printed").exists() {
        assert!(started.elapsed() < PATIENCE, "xterm printed nothing");
        std::thread::sleep(Duration::from_millis(20));
    }
    // U+FFFF stands in the second cell of a wide character.
    let printed = String::from_utf8_lossy(&folder.read("printed")).replace('\u{ffff}', "");
    let rows: Vec<&str> = printed.lines().skip(1).map(str::trim_end).collect();
    assert_eq!(rows.len(), outputs.len() * ROWS);
    let join = |rows: &[&str]| rows.join("|").trim_end_matches('|').to_owned();
    rows.chunks(ROWS).map(join).collect()
}
