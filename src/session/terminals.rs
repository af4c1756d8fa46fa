//! Which terminal is live. This is the one place that names the kinds.

use crate::decode::Protocol;
use crate::event::{Event, FormPart};
use crate::record::Record;
use crate::screen::{Cause, TypedLine};
use crate::secrets::Typing;
use crate::settings::Settings;
use crate::terminal::det::{self, DetTerminal};
use crate::terminal::tn3270::Tn3270Terminal;
use crate::terminal::vt::VtTerminal;
use crate::terminal::{Context, Input, SessionState, Terminal};

#[derive(Clone)]
// It is tested for every event, which takes longer with a tag that hides in a field.
#[repr(u8)]
enum Live {
    /// The ordinary terminal, while the others wait to be turned on.
    Vt(det::Standby),
    Det(Box<DetTerminal>),
    Tn3270(Box<Tn3270Terminal>),
}

#[derive(Clone)]
pub struct Terminals {
    /// Every session starts on this one, and finds it as it was when another is turned off.
    vt: VtTerminal,
    live: Live,
    /// While it is not live. It keeps what the terminal's type and the host have said of its size.
    tn3270: Option<Box<Tn3270Terminal>>,
    /// Of the latest terminal that took the ordinary one's place.
    protocol: Option<Protocol>,
}

impl Terminals {
    pub fn new(state: &SessionState, settings: &Settings) -> Terminals {
        Terminals {
            vt: VtTerminal::new(&state.telnet, settings.emulation),
            live: Live::Vt(det::Standby::default()),
            tn3270: None,
            protocol: None,
        }
    }

    pub fn live(&self) -> &dyn Terminal {
        match &self.live {
            Live::Vt(_) => &self.vt,
            Live::Det(terminal) => &**terminal,
            Live::Tn3270(terminal) => &**terminal,
        }
    }

    pub fn live_mut(&mut self) -> &mut dyn Terminal {
        match &mut self.live {
            Live::Vt(_) => &mut self.vt,
            Live::Det(terminal) => &mut **terminal,
            Live::Tn3270(terminal) => &mut **terminal,
        }
    }

    #[inline(always)]
    pub fn handle(&mut self, input: Input<'_>, context: &mut Context<'_>) {
        self.choose(input, context);
        // Not through `live_mut`: a direct call can be inlined, and this runs for every event.
        match &mut self.live {
            Live::Vt(_) => self.vt.handle(input, context),
            Live::Det(terminal) => {
                terminal.handle(input, context);
                self.vt.keep_up(input, context);
            }
            Live::Tn3270(terminal) => {
                terminal.handle(input, context);
                self.vt.keep_up(input, context);
            }
        }
    }

    /// `handle`, for a caller that need not have it inlined.
    #[inline(never)]
    pub fn handle_rare(&mut self, input: Input<'_>, context: &mut Context<'_>) {
        self.handle(input, context);
    }

    /// `handle`, while DET is live. No part of a form switches terminals, or bears on the size.
    #[inline(always)]
    pub fn handle_form_part(&mut self, body: &[u8], part: FormPart<'_>, context: &mut Context<'_>) {
        if let Live::Det(terminal) = &mut self.live {
            terminal.handle_form_part(body, part, context);
        }
    }

    /// Lines are typed only on the ordinary terminal.
    pub fn take_line(&mut self, line: &TypedLine, context: &mut Context<'_>) {
        self.vt.take_line(line, context);
    }

    /// Whether the event may bring a terminal with forms in, or take DET out.
    #[inline(always)]
    pub fn may_switch(&self, event: &Event<'_>) -> bool {
        det::Standby::may_switch(event.token.kind, matches!(self.live, Live::Det(_)))
            || (event.head.framing.carries_forms() && !matches!(self.live, Live::Tn3270(_)))
    }

    #[inline(always)]
    pub fn typing(&self) -> Typing {
        match self.live {
            // Any text between a 3270's records is for the ordinary terminal.
            Live::Vt(_) | Live::Tn3270(_) => Typing::Lines,
            Live::Det(_) => Typing::Forms,
        }
    }

    /// Changes terminals, if this input does that.
    #[inline(always)]
    fn choose(&mut self, input: Input<'_>, context: &mut Context<'_>) {
        match &mut self.live {
            Live::Vt(standby) => {
                if let Some(takeover) = standby.watch(input, context) {
                    let early_keys = self.vt.hand_over(takeover, context);
                    let standby = std::mem::take(standby);
                    let terminal = DetTerminal::turn_on(standby, takeover, &early_keys, context);
                    self.live = Live::Det(Box::new(terminal));
                    self.protocol = Some(Protocol::Det);
                } else if let Some(device) = Tn3270Terminal::device_in(input, context.head.from) {
                    self.tn3270.get_or_insert_default().take_device(device);
                } else if let Input::Record(record) = input {
                    self.offer_record(record, context);
                }
            }
            Live::Det(terminal) => {
                if DetTerminal::is_turned_off_by(input, context) {
                    self.live = Live::Vt(terminal.turn_off(context));
                } else if let Input::Record(record) = input {
                    self.offer_record(record, context);
                }
            }
            Live::Tn3270(terminal) => {
                if let Some(device) = Tn3270Terminal::device_in(input, context.head.from) {
                    terminal.take_device(device);
                } else if Tn3270Terminal::is_turned_off_by(input) {
                    terminal.leave(Cause::Switch, context);
                    self.tn3270 = Some(std::mem::take(terminal));
                    self.live = Live::Vt(det::Standby::default());
                }
            }
        }
    }

    /// Makes the 3270 live, if the record is for its screen.
    #[inline(never)]
    fn offer_record(&mut self, record: &Record, context: &mut Context<'_>) {
        let mut terminal = self.tn3270.take().unwrap_or_default();
        let Some(takeover) = terminal.watch(record, context) else {
            self.tn3270 = Some(terminal);
            return;
        };
        if let Live::Det(det) = &mut self.live {
            det.turn_off(context);
        }
        self.vt.hand_over(takeover, context);
        terminal.turn_on(takeover, context);
        self.live = Live::Tn3270(terminal);
        self.protocol = Some(Protocol::Tn3270);
    }

    /// `None` if only the ordinary terminal has been live.
    pub fn protocol(&self) -> Option<Protocol> {
        self.protocol
    }

    pub fn footprint(&self) -> usize {
        let other = match &self.live {
            Live::Vt(standby) => standby.footprint(),
            _ => self.live().footprint(),
        };
        self.vt.footprint() + other + self.tn3270.as_deref().map_or(0, Terminal::footprint)
    }

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        self.vt.pack();
    }

    /// Forgets every screen, after a last frame of the live one.
    pub fn drop_screens(&mut self, context: &mut Context<'_>) {
        self.live_mut().drop_screen(context);
        if let Some(terminal) = &mut self.tn3270 {
            terminal.forget_screen();
        }
        match &mut self.live {
            Live::Vt(standby) => standby.forget_screen(),
            _ => self.vt.forget_screen(),
        }
    }
}
