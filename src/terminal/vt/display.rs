//! Draws the server's output and the client's own echo.

use super::frames::FrameCutter;
use super::local_echo::LocalEcho;
use super::screen::VtScreen;
use super::transcript::{Occasion, TypedSoFar};
use crate::base::{Emulation, Size, Time};
use crate::decode::StatedSize;
use crate::line::EchoMode;
use crate::screen::{Cause, Picture, TerminalReport};
use crate::secrets::Redactor;
use crate::terminal::context::Context;

#[derive(Clone)]
pub struct Display {
    pub screen: VtScreen,
    local_echo: LocalEcho,
    cutter: FrameCutter,
    typing: TypedSoFar,
    latest_key: Option<char>,
}

impl Display {
    pub fn new(size: StatedSize, redactor: Redactor) -> Display {
        Display {
            screen: VtScreen::new(size, redactor),
            local_echo: LocalEcho::default(),
            cutter: FrameCutter::default(),
            typing: TypedSoFar::default(),
            latest_key: None,
        }
    }

    pub fn output(&mut self, text: &str, context: &mut Context<'_>) {
        self.pass_time(context.head.at.time, context);
        if self.cutter.has_paused(context.head.at.time) {
            self.rest(Occasion::Unprompted, context);
        }
        let mut text = self.local_echo.without_repetition(text);
        if context.telnet().is_plain_socket() {
            text = text.replace('\n', "\r\n").into();
        }
        let printed = self.draw(&text, context);
        self.cutter.note_output(printed);
    }

    /// `shown` is `keys` without any password.
    pub fn keys(&mut self, keys: &[u8], shown: &str, echo: EchoMode, context: &mut Context<'_>) {
        if self.local_echo.take_rest_of_enter(keys) {
            return;
        }
        let has_enter = keys.iter().any(|byte| matches!(byte, b'\r' | b'\n'));
        self.cutter.before_keys(&mut self.screen, context);
        self.cutter.note_keys(keys, has_enter);
        self.latest_key = shown.chars().next_back();
        self.screen.part_pager_prompt();
        let occasion = self.typing.take(keys);
        self.rest(occasion, context);
        let is_local = match echo {
            EchoMode::Local | EchoMode::Unheard => true,
            EchoMode::Remote => false,
            // Whole lines at once show a client that edits and echoes by itself.
            EchoMode::Unknown => has_enter && shown.trim_matches(char::is_control).len() > 1,
        };
        if is_local {
            let text = self.local_echo.echo(shown, self.screen.size().width.into());
            self.draw(&text, context);
        }
        self.local_echo.note_keys(keys);
    }

    fn rest(&mut self, occasion: Occasion, context: &mut Context<'_>) {
        self.screen
            .rest(occasion, &mut self.cutter.watcher(context));
    }

    /// See `VtScreen::before_remark`.
    pub fn before_remark(&mut self, prompt: &str, context: &mut Context<'_>) {
        self.screen
            .before_remark(prompt, &mut self.cutter.watcher(context));
    }

    /// Returns how many bytes of text were printed.
    fn draw(&mut self, text: &str, context: &mut Context<'_>) -> usize {
        let now = context.head.at.time;
        let row = self.screen.cursor_row();
        let printed = self
            .screen
            .write(text, now, &mut self.cutter.watcher(context));
        let stays_in_row = self.screen.cursor_row() == row && !text.contains('\n');
        let is_echo = stays_in_row && self.shows_latest_key();
        self.cutter.note_echo(is_echo);
        self.cutter.note_drawing(context);
        printed
    }

    /// A key that erases has nothing to show.
    fn shows_latest_key(&self) -> bool {
        let shown = self.screen.character_before_cursor();
        self.latest_key
            .is_none_or(|key| key.is_control() || shown == key || shown == '*')
    }

    pub fn pass_time(&mut self, now: Time, context: &mut Context<'_>) {
        self.cutter.pass_time(now, &mut self.screen, context);
    }

    pub fn leave(&mut self, cause: Cause, context: &mut Context<'_>) {
        self.screen.end_print_job(&mut self.cutter.watcher(context));
        self.cutter.cut(&mut self.screen, cause, context);
        self.screen
            .finish_transcript(&mut self.cutter.watcher(context));
    }

    pub fn emulate(&mut self, emulation: Emulation) {
        self.screen.emulate(emulation);
    }

    pub fn size(&self) -> Size {
        self.screen.size()
    }

    pub fn state_size(&mut self, stated: StatedSize, context: &mut Context<'_>) {
        self.screen
            .state_size(stated, &mut self.cutter.watcher(context));
    }

    pub fn take_report(&mut self, report: TerminalReport, context: &mut Context<'_>) {
        self.screen
            .take_report(report, &mut self.cutter.watcher(context));
    }

    pub fn picture(&mut self) -> Picture {
        self.screen.picture()
    }

    pub fn pack(&mut self) {
        self.screen.pack();
    }

    pub fn footprint(&self) -> usize {
        self.screen.footprint()
    }
}
