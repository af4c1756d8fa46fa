//! Ticks, draws and reads input until the user quits.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Instant;

use ratatui::crossterm::event::{EnableMouseCapture, Event, KeyEventKind};
use ratatui::crossterm::execute;

use super::app::App;
use super::draw::draw;
use super::user_terminal::UserTerminal;
use super::{keys, mouse};

pub fn browse(mut app: App, stop: &AtomicBool) -> io::Result<()> {
    let mut terminal = UserTerminal::take_over()?;
    execute!(io::stdout(), EnableMouseCapture)?;
    let mut last_tick = Instant::now();
    while !app.should_quit && !stop.load(Ordering::Relaxed) {
        let now = Instant::now();
        app.tick(now - last_tick)?;
        last_tick = now;
        terminal.screen.draw(|frame| draw(&mut app, frame))?;
        match terminal.events.recv_timeout(app.input_timeout()) {
            Ok(event) => handle(&mut app, event?)?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        // Keys that have piled up are all handled before the next drawing.
        for event in terminal.events.try_iter() {
            handle(&mut app, event?)?;
        }
    }
    Ok(())
}

pub fn handle(app: &mut App, event: Event) -> io::Result<()> {
    match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => keys::handle(app, key),
        Event::Mouse(mouse) => mouse::handle(app, mouse),
        _ => Ok(()),
    }
}
