//! The interactive browser.

mod app;
mod areas;
mod details_pane;
mod draw;
mod help;
mod input;
mod jumping;
mod loader;
mod packing;
mod pane;
mod playback;
mod position;
mod reader;
mod screen_pane;
mod screen_style;
mod search;
mod sessions_pane;
mod snapshot;
mod status_lines;
mod stepping;
mod store;
mod stored_session;
#[cfg(test)]
mod tests;
mod timeline_pane;

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

pub use app::{App, Options};
pub use loader::Loader;
use ratatui::crossterm::event::{self, DisableMouseCapture, EnableMouseCapture, Event};
use ratatui::crossterm::execute;
pub use store::Shared;

/// Gives the terminal back however the browser ends. On a panic, ratatui's own hook comes first.
struct Restore;

impl Drop for Restore {
    fn drop(&mut self) {
        let _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            ratatui::crossterm::cursor::Show
        );
        let _ = ratatui::try_restore();
    }
}

/// Reads keys for as long as they are wanted. On a thread, since crossterm never returns once the terminal has hung up.
fn listen(is_wanted: Weak<()>) -> Receiver<io::Result<Event>> {
    let (sender, events) = channel();
    std::thread::spawn(move || {
        while is_wanted.strong_count() > 0 {
            match event::poll(Duration::from_millis(50)) {
                Ok(false) => {}
                Ok(true) => _ = sender.send(event::read()),
                Err(error) => return drop(sender.send(Err(error))),
            }
        }
    });
    events
}

pub fn browse(mut app: App, stop: &AtomicBool) -> io::Result<()> {
    let _restore = Restore;
    // `Restore` shows the cursor again. ratatui's own drop would panic if the terminal were gone.
    let mut terminal = std::mem::ManuallyDrop::new(ratatui::try_init()?);
    execute!(io::stdout(), EnableMouseCapture)?;
    let (mut ticked, is_wanted) = (Instant::now(), Arc::new(()));
    let events = listen(Arc::downgrade(&is_wanted));
    while !app.should_quit && !stop.load(Ordering::Relaxed) {
        app.tick(std::mem::replace(&mut ticked, Instant::now()).elapsed())?;
        terminal.draw(|frame| draw::draw(&mut app, frame))?;
        let first = match events.recv_timeout(app.input_timeout()) {
            Err(RecvTimeoutError::Disconnected) => break,
            received => received.ok(),
        };
        // Keys that have piled up are all handled before the next drawing.
        for event in first.into_iter().chain(events.try_iter()) {
            input::handle(&mut app, event?)?;
        }
    }
    Ok(())
}
