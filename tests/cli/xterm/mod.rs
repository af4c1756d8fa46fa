//! Screens as xterm draws them. The ignored tests ask xterm itself.

mod known;
#[cfg(target_os = "linux")]
mod oracle;
#[cfg(target_os = "linux")]
mod random;

use crate::harness::*;
use crate::wire::*;

/// Small, so that random text reaches every edge.
const WIDTH: usize = 20;
const ROWS: usize = 6;

/// The screen that detscope draws for each output, with its rows joined by `|`.
fn our_screens(width: usize, outputs: &[String]) -> Vec<String> {
    let mut frames = Vec::new();
    for (number, output) in outputs.iter().enumerate() {
        let ends = ends(&format!("192.0.2.1:{}", 1024 + number), "192.0.2.2:23");
        // Odd segments cut the sequences at every place.
        let segments = Talk::echoing().server().say(output).segments(7, [1, 1]);
        frames.extend(
            segments
                .iter()
                .map(|segment| ethernet(&segment.packet(ends))),
        );
    }
    let mut screens = vec![String::new(); outputs.len()];
    for frame in Input::new(pcap(1, frames)).rows(&format!("screens --last --size {width}x{ROWS}"))
    {
        screens[frame["session"].as_u64().unwrap() as usize - 1] = screen(&frame);
    }
    screens
}
