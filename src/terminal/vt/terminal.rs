//! Takes an ordinary session's events: has passwords found, and has the rest drawn.

use super::display::Display;
use crate::base::encoding::Encoding;
use crate::base::{Side, Size, Time};
use crate::screen::{Cause, Picture};
use crate::secrets::{self, Echo, Passwords};
use crate::telnet::{Command, TelnetOption, Verb};
use crate::terminal::context::Context;
use crate::terminal::interface::{Takeover, Terminal};
use crate::terminal::telnet_state::{Input, TelnetState};

/// The keys that Telnet's EC and EL stand for: Backspace and Ctrl-U.
const ERASE_CHARACTER: &str = "\x08";
const ERASE_LINE: &str = "\x15";

#[derive(Clone)]
pub struct VtTerminal {
    size: Size,
    passwords: Passwords,
    /// Made when there is first something to draw, and only if anyone wants it drawn.
    display: Option<Box<Display>>,
}

impl VtTerminal {
    pub fn new(telnet: &TelnetState) -> VtTerminal {
        VtTerminal {
            size: telnet.size.get(),
            passwords: Passwords::new(telnet.coverage.is_from_start()),
            display: None,
        }
    }

    fn data(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        let needs = context.needs;
        // A form needs the keys that came before its terminal was recognised.
        if !needs.draws() && !needs.forms && !needs.tracks_secrets() {
            return;
        }
        if encoding == Encoding::Ebcdic {
            if let Some(secret) = secrets::wire::in_record(context.head.from, bytes) {
                context.mark_secret(context.place(secret));
            }
            return;
        }
        if needs.draws() && self.display.is_none() {
            self.display = Some(Box::new(Display::new(self.size, context.redactor())));
        }
        match context.head.from {
            Side::Server => self.output(bytes, encoding, context),
            Side::Client => self.keys(bytes, encoding, context),
        }
        self.mark_secrets(context);
        self.show_passwords(context);
    }

    fn output(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        self.passwords.output(context.head.index, bytes);
        if let Some(display) = &mut self.display {
            display.output(&encoding.decode(bytes), context);
        }
    }

    fn keys(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        let echo = echo_of(context.telnet());
        let shown = self.passwords.typed(context.head.index, bytes, echo);
        if let Some(display) = &mut self.display {
            display.keys(bytes, &encoding.decode(&shown), echo, context);
        }
    }

    fn command(&mut self, command: Command, context: &mut Context<'_>) {
        let key = match command {
            Command::EC => ERASE_CHARACTER,
            Command::EL => ERASE_LINE,
            _ => return,
        };
        if let Some(display) = &mut self.display
            && context.head.from == Side::Client
        {
            display.keys(key.as_bytes(), key, echo_of(context.telnet()), context);
        }
    }

    fn mark_secrets(&mut self, context: &mut Context<'_>) {
        for place in self.passwords.take_places() {
            context.mark_secret(place);
        }
    }

    /// A password never was on the screen, so it is revealed as a message beside it.
    fn show_passwords(&mut self, context: &mut Context<'_>) {
        for password in self.passwords.take_passwords() {
            if let Some(password) = context.redactor().standalone(password) {
                let message = format!("typed unseen: {password}");
                context.add_line(&format!("[{message}]"));
                context.add_message(message);
            }
        }
    }

    fn leave(&mut self, cause: Cause, context: &mut Context<'_>) {
        if let Some(display) = &mut self.display {
            display.leave(cause, context);
        }
    }

    /// Makes way for another terminal, and keeps the screen for when that one is turned off.
    /// Returns the latest keys if they turn out to be the start of that terminal's first response.
    pub fn hand_over(&mut self, takeover: Takeover, context: &mut Context<'_>) -> Vec<u8> {
        let mut keys = Vec::new();
        if takeover == Takeover::Missed && context.head.from == Side::Client {
            keys.extend(self.passwords.pending_keys());
        }
        self.settle_secrets(context);
        if keys.is_empty() {
            self.show_passwords(context);
        } else {
            // Its form will show that value, under its label.
            self.passwords.take_passwords();
        }
        let coverage = context.telnet().coverage;
        let lacks_beginning = !coverage.is_from_start() || !coverage.has_heard(Side::Server);
        if takeover == Takeover::Missed && lacks_beginning && context.frames().count() == 0 {
            // What was drawn so far were pieces of a form.
            self.display = None;
        }
        self.leave(Cause::Switch, context);
        keys
    }

    /// Follows the connection without drawing, as is also due while another terminal is live.
    #[inline(always)]
    pub fn keep_up(&mut self, input: Input<'_>, context: &Context<'_>) {
        match input {
            Input::Negotiation(negotiation) => {
                let is_do_echo =
                    negotiation.verb == Verb::DO && negotiation.option == TelnetOption::ECHO;
                if is_do_echo && context.head.from == Side::Client {
                    self.passwords.client_gave_up_echo();
                }
            }
            Input::Size => {
                self.size = context.telnet().size.get();
                if let Some(display) = &mut self.display {
                    display.resize(self.size);
                }
            }
            _ => {}
        }
    }

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        if let Some(display) = &mut self.display {
            display.pack();
        }
    }

    /// Drops the screen without a frame.
    pub fn forget_screen(&mut self) {
        self.display = None;
    }
}

impl Terminal for VtTerminal {
    #[inline(always)]
    fn handle(&mut self, input: Input<'_>, context: &mut Context<'_>) {
        match input {
            Input::Data(bytes, encoding) => self.data(bytes, encoding, context),
            Input::Command(command) => self.command(command, context),
            Input::Negotiation(_) => self.keep_up(input, context),
            Input::Size => {
                if let Some(display) = &mut self.display {
                    display.before_resize(context.telnet().size.get(), context);
                }
                self.keep_up(input, context);
            }
            Input::Gap => {
                // Lost keys are on the screen all the same if the server echoes them.
                if context.head.from == Side::Server || echo_of(context.telnet()) != Echo::Remote {
                    context.frames().may_be_incomplete = true;
                }
            }
            Input::Subnegotiation(..) => {}
        }
    }

    fn pass_time(&mut self, now: Time, context: &mut Context<'_>) {
        if let Some(display) = &mut self.display {
            display.pass_time(now, context);
        }
    }

    fn finish(&mut self, context: &mut Context<'_>) {
        self.settle_secrets(context);
        self.show_passwords(context);
        self.leave(Cause::End, context);
    }

    fn picture(&mut self) -> Picture {
        match &mut self.display {
            Some(display) => display.picture(),
            None => Picture::blank(self.size),
        }
    }

    fn size(&self) -> Size {
        self.size
    }

    fn has_undecided_secrets(&self) -> bool {
        self.passwords.is_undecided()
    }

    fn settle_secrets(&mut self, context: &mut Context<'_>) {
        self.passwords.settle();
        self.mark_secrets(context);
    }

    fn footprint(&self) -> usize {
        self.display.as_deref().map_or(0, Display::footprint)
    }

    fn drop_screen(&mut self, context: &mut Context<'_>) {
        self.leave(Cause::Pause, context);
        self.forget_screen();
    }
}

fn echo_of(telnet: &TelnetState) -> Echo {
    let state = telnet.options.get(TelnetOption::ECHO)[Side::Server];
    if !telnet.coverage.has_heard(Side::Server) {
        Echo::Unheard
    } else if state.is_on() || state.is_wanted_by(Side::Server) {
        Echo::Remote
    } else if !telnet.coverage.has_missed_bytes() || state.is_declined() {
        Echo::Local
    } else if state.is_wanted_by(Side::Client) {
        // The server's offer may be among the missed bytes, and the client's DO its answer.
        Echo::Remote
    } else {
        Echo::Unknown
    }
}
