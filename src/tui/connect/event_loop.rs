//! Passes keys to the client and draws its screen, until either side ends the session.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ratatui::crossterm::event::{DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use ratatui::crossterm::{execute, terminal};

use super::draw::draw;
use super::input;
use super::state::ConnectState;
use crate::base::Size;
use crate::live::{Call, Hangup, Recorder};
use crate::tui::user_terminal::UserTerminal;

/// How long a key waits at most while we listen to the server.
const POLL_INTERVAL: Duration = Duration::from_millis(8);
/// While output keeps coming, it is drawn this often.
const DRAWING_INTERVAL: Duration = Duration::from_millis(25);
/// After this long without a byte, we say that the server is silent.
const SILENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConnectEnding {
    Quit,
    Signal,
    Server(Hangup),
}

/// 80x24 for a terminal that does not know its size.
pub fn window_size() -> Size {
    match terminal::size() {
        Ok((width, height)) if width > 0 && height > 0 => Size { width, height },
        _ => Size::default(),
    }
}

pub fn converse(
    call: &mut Call<'_>,
    server: &str,
    recorder: &Recorder,
    stop: &AtomicBool,
) -> io::Result<ConnectEnding> {
    let mut display = ConnectDisplay::new(server)?;
    let mut has_warned_of_recording = false;
    loop {
        display.draw_if_due(call)?;
        let timeout = if display.is_stale {
            Duration::ZERO
        } else {
            POLL_INTERVAL
        };
        match call.exchange(timeout) {
            Ok(true) => display.note_output(),
            Ok(false) => display.note_pause(),
            Err(hangup) => return Ok(ConnectEnding::Server(hangup)),
        }
        display.state.add_messages(call.client.take_messages());
        if recorder.failure().is_some() && !has_warned_of_recording {
            has_warned_of_recording = true;
            display.state.notice = Some("The recording has failed; the session goes on".into());
        }
        display.take_input(call)?;
        if display.state.should_quit {
            return Ok(ConnectEnding::Quit);
        }
        if stop.load(Ordering::Relaxed) {
            return Ok(ConnectEnding::Signal);
        }
    }
}

struct ConnectDisplay<'a> {
    terminal: UserTerminal,
    server: &'a str,
    state: ConnectState,
    started: Instant,
    has_output: bool,
    is_silent: bool,
    is_stale: bool,
    /// Not before this is the next drawing due.
    next_drawing: Instant,
    /// Only a form takes clicks. Elsewhere the mouse selects text, as the user expects.
    has_mouse: bool,
}

impl<'a> ConnectDisplay<'a> {
    fn new(server: &'a str) -> io::Result<ConnectDisplay<'a>> {
        let terminal = UserTerminal::take_over()?;
        // A terminal without it pastes as if keys were pressed.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        Ok(ConnectDisplay {
            terminal,
            server,
            state: ConnectState::default(),
            started: Instant::now(),
            has_output: false,
            is_silent: false,
            is_stale: true,
            next_drawing: Instant::now(),
            has_mouse: false,
        })
    }

    fn note_output(&mut self) {
        self.has_output = true;
        self.is_silent = false;
        self.is_stale = true;
    }

    fn note_pause(&mut self) {
        self.next_drawing = Instant::now();
        if !self.has_output && !self.is_silent && self.started.elapsed() >= SILENCE {
            self.is_silent = true;
            self.is_stale = true;
        }
    }

    fn take_input(&mut self, call: &mut Call<'_>) -> io::Result<()> {
        for event in self.terminal.events.try_iter() {
            input::handle(event?, &mut self.state, &mut call.client);
            self.is_stale = true;
            if self.state.should_quit {
                break;
            }
        }
        Ok(())
    }

    fn draw_if_due(&mut self, call: &mut Call<'_>) -> io::Result<()> {
        if !self.is_stale || Instant::now() < self.next_drawing {
            return Ok(());
        }
        let view = call.client.view();
        if view.form.is_some() != self.has_mouse {
            self.has_mouse = !self.has_mouse;
            if self.has_mouse {
                execute!(io::stdout(), EnableMouseCapture)?;
            } else {
                execute!(io::stdout(), DisableMouseCapture)?;
            }
        }
        let greeting = if self.is_silent {
            Some(format!(
                "Connected to {}, which is silent: it has sent nothing yet",
                self.server
            ))
        } else {
            (!self.state.has_typed).then(|| format!("Connected to {}", self.server))
        };
        self.terminal
            .screen
            .draw(|frame| draw(&view, &mut self.state, greeting, frame))?;
        self.is_stale = false;
        self.next_drawing = Instant::now() + DRAWING_INTERVAL;
        Ok(())
    }
}
