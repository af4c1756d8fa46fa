//! The rules on what the terminal puts into a field.

use crate::base::Side;
use crate::check::Rule;
use crate::det::{Flag, Protection};
use crate::screen::{DetScreen, Slot};
use crate::session::context::Context;
use crate::session::response::{Circumstances, Entry};

/// The messages never quote the input, which may be secret.
#[cold]
pub fn judge_input(
    entry: &Entry,
    screen: &DetScreen,
    circumstances: Circumstances,
    context: &mut Context<'_>,
) {
    let mut report =
        |rule, message: std::fmt::Arguments<'_>| context.report_on(Side::Client, rule, message);
    if circumstances.is_agreement_in_doubt && !entry.slot.is_some_and(|slot| slot.is_defined) {
        return;
    }
    let Some(Slot { field, .. }) = entry.slot else {
        return report(
            Rule::InputWithoutField,
            format_args!("a value has no input field to go to"),
        );
    };
    let (position, length) = (screen.size().position(field.start()), field.cells().len());
    if entry.overruns {
        report(
            Rule::InputOverrun,
            format_args!(
                "the value runs past the end of the field at {position}, which has {length} cells"
            ),
        );
    }
    let is_returned_as_asked = field.attributes.has(Flag::Modified) && !entry.is_in_stretch;
    match field.attributes.protection() {
        // A masked value is not what was typed.
        _ if !entry.misfits
            || (entry.is_secret
                && (entry.start..entry.at).all(|cell| screen.get(cell).0 == '*')) => {}
        Protection::Numeric => report(
            Rule::InputNotNumeric,
            format_args!("the numeric field at {position} gets other characters"),
        ),
        Protection::Alphabetic => report(
            Rule::InputNotAlphabetic,
            format_args!("the alphabetic field at {position} gets other characters"),
        ),
        _ if circumstances.is_protection_suppressed || is_returned_as_asked => {}
        _ => report(
            Rule::InputProtected,
            format_args!(
                "input goes to protected cells at {}",
                screen.size().position(entry.start)
            ),
        ),
    }
}
