//! The interactive browser.

mod app;
mod draw;
mod input;
mod library;
mod panes;
mod scene;
mod screen_pane;
mod spool;
#[cfg(test)]
mod tests;

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub use app::App;
pub use library::{Loader, Shared};
use ratatui::crossterm::event::{self, DisableMouseCapture, EnableMouseCapture};
use ratatui::crossterm::execute;

/// Gives the terminal back however the browser ends. On a panic, ratatui's own hook comes first.
struct Restore;

impl Drop for Restore {
    fn drop(&mut self) {
        let _ = execute!(io::stdout(), DisableMouseCapture, ratatui::crossterm::cursor::Show);
        let _ = ratatui::try_restore();
    }
}

pub fn browse(mut app: App, stop: &AtomicBool) -> io::Result<()> {
    let _restore = Restore;
    let mut terminal = ratatui::try_init()?;
    execute!(io::stdout(), EnableMouseCapture)?;
    let mut ticked = Instant::now();
    while !app.is_over && !stop.load(Ordering::Relaxed) {
        app.tick(std::mem::replace(&mut ticked, Instant::now()).elapsed())?;
        terminal.draw(|frame| draw::draw(&mut app, frame))?;
        let mut patience = app.patience();
        // Keys that have piled up are all handled before the next drawing.
        while !app.is_over && event::poll(patience)? {
            input::handle(&mut app, event::read()?)?;
            patience = Duration::ZERO;
        }
    }
    Ok(())
}
