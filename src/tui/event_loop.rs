//! Takes over the terminal, and ticks, draws and reads input until the user quits.

use std::io;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, Instant};

use ratatui::crossterm::event::{
    self, DisableMouseCapture, EnableMouseCapture, Event, KeyEventKind,
};
use ratatui::crossterm::{cursor, execute};

use super::app::App;
use super::draw::draw;
use super::{keys, mouse};

/// How soon the input thread notices that it is no longer wanted.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub fn browse(mut app: App, stop: &AtomicBool) -> io::Result<()> {
    let _restore = RestoreTerminal;
    // `RestoreTerminal` shows the cursor again. ratatui's own drop would panic if the terminal were
    // gone.
    let mut terminal = ManuallyDrop::new(ratatui::try_init()?);
    execute!(io::stdout(), EnableMouseCapture)?;
    let mut last_tick = Instant::now();
    let input = Input::start();
    while !app.should_quit && !stop.load(Ordering::Relaxed) {
        let now = Instant::now();
        app.tick(now - last_tick)?;
        last_tick = now;
        terminal.draw(|frame| draw(&mut app, frame))?;
        match input.events.recv_timeout(app.input_timeout()) {
            Ok(event) => handle(&mut app, event?)?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        // Keys that have piled up are all handled before the next drawing.
        for event in input.events.try_iter() {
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

/// Gives the terminal back however the browser ends. On a panic, ratatui's own hook comes first.
struct RestoreTerminal;

impl Drop for RestoreTerminal {
    fn drop(&mut self) {
        let _ = execute!(io::stdout(), DisableMouseCapture, cursor::Show);
        let _ = ratatui::try_restore();
    }
}

/// The terminal's input. It is read on a thread, since crossterm never returns once the terminal
/// has hung up.
struct Input {
    events: Receiver<io::Result<Event>>,
    /// The thread ends when this is dropped.
    _is_wanted: Arc<()>,
}

impl Input {
    fn start() -> Input {
        let (sender, events) = channel();
        let is_wanted = Arc::new(());
        let weak = Arc::downgrade(&is_wanted);
        thread::spawn(move || read_input(&sender, &weak));
        Input {
            events,
            _is_wanted: is_wanted,
        }
    }
}

fn read_input(sender: &Sender<io::Result<Event>>, is_wanted: &Weak<()>) {
    while is_wanted.strong_count() > 0 {
        match event::poll(POLL_INTERVAL) {
            Ok(false) => {}
            Ok(true) => {
                let _ = sender.send(event::read());
            }
            Err(error) => {
                let _ = sender.send(Err(error));
                return;
            }
        }
    }
}
