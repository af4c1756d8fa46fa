//! Which terminal the session is drawn as.

use crate::base::{Emulation, TerminalFamily};
use crate::check::Rule;
use crate::terminal::context::Context;

#[derive(Clone, Debug, Default)]
pub struct Model {
    /// By `--terminal`.
    forced: Option<Emulation>,
    stated: Emulation,
    /// The client's latest type, if it is not emulated and that has yet to be said. A client may
    /// list several before the server settles on one, so that waits for output.
    foreign_type: Option<Box<str>>,
}

impl Model {
    pub fn new(forced: Option<Emulation>) -> Model {
        Model {
            forced,
            ..Model::default()
        }
    }

    pub fn emulation(&self) -> Emulation {
        self.forced.unwrap_or(self.stated)
    }

    pub fn take_type(&mut self, terminal_type: String) {
        self.stated = Emulation::default();
        self.foreign_type = None;
        match TerminalFamily::of(&terminal_type) {
            TerminalFamily::Emulated(emulation) => self.stated = emulation,
            _ if self.forced.is_some() => {}
            TerminalFamily::Foreign | TerminalFamily::Vtnt => {
                self.foreign_type = Some(terminal_type.into());
            }
        }
    }

    #[inline(always)]
    pub fn before_output(&mut self, context: &mut Context<'_>) {
        if let Some(name) = self.foreign_type.take() {
            let message = format_args!(
                "the terminal type {name:?} is not emulated, so the screens may be wrong, \
                 and input that is not plainly echoed counts as secret"
            );
            context.report(Rule::TerminalNotEmulated, message);
        }
    }
}
