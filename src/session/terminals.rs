//! Which terminal is live. This is the one place that names the kinds.

use std::any::Any;
use std::sync::Arc;

use crate::base::Side;
use crate::decode::{Protocol, TerminalInput};
use crate::event::Event;
use crate::record::{Describe, Record};
use crate::screen::{Cause, TypedLine};
use crate::secrets::ClientInput;
use crate::settings::Settings;
use crate::terminal::det::DetTerminal;
use crate::terminal::tn3270::Tn3270Terminal;
use crate::terminal::tn5250::Tn5250Terminal;
use crate::terminal::vt::VtTerminal;
use crate::terminal::{Context, FormTerminal, SessionState, Takeover, Terminal, prompt_in};

/// The terminals that can take the ordinary one's place.
const FORM_TERMINALS: &[Maker] = &[
    Maker::of::<DetTerminal>(),
    Maker::of::<Tn3270Terminal>(),
    Maker::of::<Tn5250Terminal>(),
];

/// What can be asked of a kind of terminal before there is one.
struct Maker {
    make: fn() -> Box<dyn FormTerminal>,
    is_needed_for: fn(TerminalInput<'_>, Side) -> bool,
    may_switch: fn(&Event<'_>, bool) -> bool,
}

impl Maker {
    const fn of<T: FormTerminal + Default>() -> Maker {
        Maker {
            make: || Box::<T>::default(),
            is_needed_for: T::is_needed_for,
            may_switch: T::may_switch,
        }
    }
}

/// The `Conversation` gives every input to `handle`, which first changes terminals if the input
/// does that. Whatever else it wants of a terminal, it asks of the `live` one.
#[derive(Clone)]
pub struct Terminals {
    /// Every session starts on this one, and finds it as it was when another is turned off.
    vt: VtTerminal,
    /// One for each of `FORM_TERMINALS`, from when it is first needed.
    others: [Option<Box<dyn FormTerminal>>; FORM_TERMINALS.len()],
    /// The index of the one that is on.
    live: Option<usize>,
    /// That of the live terminal, which is asked for at every event.
    typing: ClientInput,
    /// Of the latest terminal that took the ordinary one's place.
    protocol: Option<Protocol>,
}

impl Terminals {
    pub fn new(state: &SessionState, settings: &Settings) -> Terminals {
        Terminals {
            vt: VtTerminal::new(&state.telnet, settings.emulation),
            others: Default::default(),
            live: None,
            typing: ClientInput::Lines,
            protocol: None,
        }
    }

    /// `None` while the ordinary terminal is live.
    pub fn form(&self) -> Option<&dyn FormTerminal> {
        self.others[self.live?].as_deref()
    }

    fn form_mut(&mut self) -> Option<&mut dyn FormTerminal> {
        self.others[self.live?].as_deref_mut()
    }

    pub fn live(&self) -> &dyn Terminal {
        match self.form() {
            Some(terminal) => terminal,
            None => &self.vt,
        }
    }

    pub fn live_mut(&mut self) -> &mut dyn Terminal {
        match self
            .live
            .and_then(|index| self.others[index].as_deref_mut())
        {
            Some(terminal) => terminal,
            None => &mut self.vt,
        }
    }

    /// DET's terminal if it is live, for the quick way in `decode/form_parts.rs`.
    #[inline(always)]
    pub fn live_det(&mut self) -> Option<&mut DetTerminal> {
        let terminal: &mut dyn Any = self.form_mut()?;
        terminal.downcast_mut()
    }

    #[inline(always)]
    pub fn handle(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) {
        self.choose(input, context);
        match self.form_mut() {
            Some(terminal) => {
                terminal.handle(input, context);
                self.vt.keep_up(input, context);
            }
            None => self.vt.handle(input, context),
        }
    }

    /// `handle`, for a caller that need not have it inlined.
    #[inline(never)]
    pub fn handle_rare(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) {
        self.handle(input, context);
    }

    /// Lines are typed only on the ordinary terminal.
    pub fn take_line(&mut self, line: &TypedLine, context: &mut Context<'_>) {
        self.vt.take_line(line, context);
    }

    /// Whether the event may bring a terminal with forms in, or change `typing`.
    #[inline(always)]
    pub fn may_switch(&self, event: &Event<'_>) -> bool {
        let mut makers = FORM_TERMINALS.iter().enumerate();
        makers.any(|(index, maker)| (maker.may_switch)(event, self.live == Some(index)))
    }

    pub fn typing(&self) -> ClientInput {
        self.typing
    }

    /// Changes terminals, if this input does that.
    #[inline(always)]
    fn choose(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) {
        if self
            .form()
            .is_some_and(|terminal| terminal.is_turned_off_by(input, context))
        {
            return self.turn_off(context);
        }
        for (index, maker) in FORM_TERMINALS.iter().enumerate() {
            let terminal = &mut self.others[index];
            if terminal.is_none() && (maker.is_needed_for)(input, context.head.from) {
                *terminal = Some((maker.make)());
            }
            if let Some(terminal) = terminal
                && self.live != Some(index)
                && let Some(takeover) = terminal.watch(input, context)
            {
                return self.turn_on(index, takeover, context);
            }
        }
    }

    fn turn_on(&mut self, index: usize, takeover: Takeover, context: &mut Context<'_>) {
        self.turn_off(context);
        let early_keys = self.vt.hand_over(takeover, context);
        if let Some(terminal) = &mut self.others[index] {
            terminal.turn_on(takeover, &early_keys, context);
            self.live = Some(index);
            self.typing = terminal.typing();
            self.protocol = Some(terminal.protocol());
        }
    }

    fn turn_off(&mut self, context: &mut Context<'_>) {
        if let Some(terminal) = self.form_mut() {
            terminal.leave(Cause::Switch, context);
            context.note_last_form(terminal);
            terminal.turn_off();
        }
        self.live = None;
        self.typing = ClientInput::Lines;
    }

    /// Whether the screen asks for input. `has_turn_ended` says if a GA or an EOR came last.
    pub fn awaits_user(&mut self, has_turn_ended: bool) -> bool {
        match self.form() {
            Some(terminal) => {
                let has_input = || terminal.offer().inputs().next().is_some();
                has_turn_ended && terminal.has_been_given_turn() && has_input()
            }
            None => prompt_in(&self.vt.picture()).is_some(),
        }
    }

    /// Call once the live terminal has cut its last frame.
    pub fn finish_visits(&mut self, context: &mut Context<'_>) {
        match self.form() {
            Some(terminal) => {
                context.note_last_form(terminal);
                context.finish_visits(None);
            }
            None => context.finish_visits(Some(&mut self.vt)),
        }
    }

    /// For the record that has just been handled.
    pub fn describer(&self, record: &Record) -> Option<Arc<dyn Describe>> {
        let mut terminals = self.others.iter().flatten();
        terminals.find_map(|terminal| terminal.describer(record))
    }

    /// `None` if only the ordinary terminal has been live.
    pub fn protocol(&self) -> Option<Protocol> {
        self.protocol
    }

    pub fn footprint(&self) -> usize {
        let others = self.others.iter().flatten();
        self.vt.footprint() + others.map(|terminal| terminal.footprint()).sum::<usize>()
    }

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        self.vt.pack();
    }

    /// Forgets every screen, after a last frame of the live one.
    pub fn drop_screens(&mut self, context: &mut Context<'_>) {
        self.live_mut().leave(Cause::Pause, context);
        self.vt.forget_screen();
        for terminal in self.others.iter_mut().flatten() {
            terminal.forget_screen();
        }
    }
}
