//! What a host may send that is not drawn. Each kind is reported once a session.

use crate::check::Rule;
use crate::terminal::context::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undrawn {
    DoubleByte,
    ProgrammedSymbols,
    Graphics,
    Ornaments,
    Partitions,
    StoredFormats,
    Printer,
    MissedStart,
}

impl Undrawn {
    fn explanation(self) -> &'static str {
        match self {
            Undrawn::DoubleByte => "double-byte text (DBCS) is not decoded, and shows as \u{fffd}",
            Undrawn::ProgrammedSymbols => {
                "the host's programmed symbols are not drawn, and show as \u{fffd}"
            }
            Undrawn::Graphics => "the host's graphics are not drawn",
            Undrawn::Ornaments => "grid lines and scroll bars are not drawn",
            Undrawn::Partitions => {
                "the host divides the screen into partitions, which are not drawn"
            }
            Undrawn::StoredFormats => {
                "the host shows forms that the controller has stored, which are not drawn"
            }
            Undrawn::Printer => {
                "what goes to a printer is not drawn; `detscope decode` shows its text"
            }
            Undrawn::MissedStart => {
                "the screen was begun before the capture was; it is drawn once the host next clears it"
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct Reported(Vec<Undrawn>);

impl Reported {
    pub fn add(&mut self, undrawn: Undrawn, context: &mut Context<'_>) {
        if !self.0.contains(&undrawn) {
            self.0.push(undrawn);
            context.report(Rule::NotDrawn, format_args!("{}", undrawn.explanation()));
        }
    }
}
