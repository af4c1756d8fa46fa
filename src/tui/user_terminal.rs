//! Takes over the user's terminal, reads its input, and gives it back.

use std::io;
use std::mem::ManuallyDrop;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, Event};
use ratatui::crossterm::{cursor, execute};

/// How soon the input thread notices that it is no longer wanted.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub struct UserTerminal {
    /// `Restore` shows the cursor again. ratatui's own drop would panic if the terminal were gone.
    pub screen: ManuallyDrop<DefaultTerminal>,
    /// Read on a thread, since crossterm never returns once the terminal has hung up.
    pub events: Receiver<io::Result<Event>>,
    /// That thread ends when this is dropped.
    _is_wanted: Arc<()>,
    _restore: Restore,
}

impl UserTerminal {
    pub fn take_over() -> io::Result<UserTerminal> {
        let restore = Restore;
        let screen = ManuallyDrop::new(ratatui::try_init()?);
        let (sender, events) = channel();
        let is_wanted = Arc::new(());
        let weak = Arc::downgrade(&is_wanted);
        thread::spawn(move || read_input(&sender, &weak));
        Ok(UserTerminal {
            screen,
            events,
            _is_wanted: is_wanted,
            _restore: restore,
        })
    }
}

/// Gives the terminal back however we end. On a panic, ratatui's own hook comes first.
struct Restore;

impl Drop for Restore {
    fn drop(&mut self) {
        let _ = execute!(io::stdout(), DisableMouseCapture, cursor::Show);
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = ratatui::try_restore();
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
