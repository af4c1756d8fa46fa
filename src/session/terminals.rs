//! Which terminal is live. This is the one place that names the kinds.

use crate::decode::Protocol;
use crate::screen::TypedLine;
use crate::secrets::Typing;
use crate::settings::Settings;
use crate::telnet::Kind;
use crate::terminal::det::{self, DetTerminal};
use crate::terminal::vt::VtTerminal;
use crate::terminal::{Context, Input, SessionState, Terminal};

#[derive(Clone)]
enum Live {
    /// The ordinary terminal, while the others wait to be turned on.
    Vt(det::Standby),
    Det(Box<DetTerminal>),
}

#[derive(Clone)]
pub struct Terminals {
    /// Every session starts on this one, and finds it as it was when another is turned off.
    vt: VtTerminal,
    live: Live,
    /// Of the latest terminal that took the ordinary one's place.
    protocol: Option<Protocol>,
}

impl Terminals {
    pub fn new(state: &SessionState, settings: &Settings) -> Terminals {
        Terminals {
            vt: VtTerminal::new(&state.telnet, settings.emulation),
            live: Live::Vt(det::Standby::default()),
            protocol: None,
        }
    }

    pub fn live(&self) -> &dyn Terminal {
        match &self.live {
            Live::Vt(_) => &self.vt,
            Live::Det(terminal) => &**terminal,
        }
    }

    pub fn live_mut(&mut self) -> &mut dyn Terminal {
        match &mut self.live {
            Live::Vt(_) => &mut self.vt,
            Live::Det(terminal) => &mut **terminal,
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
        }
    }

    /// `handle`, for a caller that need not have it inlined.
    #[inline(never)]
    pub fn handle_rare(&mut self, input: Input<'_>, context: &mut Context<'_>) {
        self.handle(input, context);
    }

    /// Lines are typed only on the ordinary terminal.
    pub fn take_line(&mut self, line: &TypedLine, context: &mut Context<'_>) {
        self.vt.take_line(line, context);
    }

    /// Whether an event of this kind may change which terminal is live.
    #[inline(always)]
    pub fn may_switch(&self, kind: Kind) -> bool {
        det::Standby::may_switch(kind, matches!(self.live, Live::Det(_)))
    }

    #[inline(always)]
    pub fn typing(&self) -> Typing {
        match self.live {
            Live::Vt(_) => Typing::Lines,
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
                }
            }
            Live::Det(terminal) => {
                if DetTerminal::is_turned_off_by(input, context) {
                    self.live = Live::Vt(terminal.turn_off(context));
                }
            }
        }
    }

    /// `None` if only the ordinary terminal has been live.
    pub fn protocol(&self) -> Option<Protocol> {
        self.protocol
    }

    pub fn footprint(&self) -> usize {
        match &self.live {
            Live::Vt(standby) => self.vt.footprint() + standby.footprint(),
            _ => self.vt.footprint() + self.live().footprint(),
        }
    }

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        self.vt.pack();
    }

    /// Forgets every screen, after a last frame of the live one.
    pub fn drop_screens(&mut self, context: &mut Context<'_>) {
        self.live_mut().drop_screen(context);
        match &mut self.live {
            Live::Vt(standby) => standby.forget_screen(),
            _ => self.vt.forget_screen(),
        }
    }
}
