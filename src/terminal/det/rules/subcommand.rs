//! The rules on one subcommand: its syntax, its sender, its facility and its parameters.

use std::fmt;

use crate::base::Position;
use crate::check::Rule;
use crate::form::{Field, FieldFlags};
use crate::terminal::context::Context;
use crate::terminal::det::state::DetState;
use crate::wire::det::{Attributes, Dialect, Facility, Fault, Flag, Op, Parameters, Subcommand};

/// Returns whether its sender may use it at all. If not, nothing more is said of it.
#[inline(always)]
pub fn check(subcommand: &Subcommand<'_>, state: &DetState, context: &mut Context<'_>) -> bool {
    if let Some(fault) = subcommand.fault {
        report_fault(fault, subcommand, context);
    }
    let Some(op) = subcommand.op else {
        return false;
    };
    let is_usable = check_use(op, subcommand, state, context);
    if is_usable {
        check_parameters(op, subcommand, state, context);
    }
    is_usable
}

#[inline(always)]
fn check_parameters(
    op: Op,
    subcommand: &Subcommand<'_>,
    state: &DetState,
    context: &mut Context<'_>,
) {
    match subcommand.parameters {
        Parameters::Position(position) => check_address(op, position, state, context),
        Parameters::Format { attributes, count } => {
            check_count(count, state, context);
            check_reserved_bits(subcommand, context);
            check_attributes(attributes, state, context);
        }
        Parameters::Facilities(_) => check_reserved_bits(subcommand, context),
        Parameters::Repeat { count: 0, .. } => {
            context.report(Rule::IllegalCount, format_args!("REPEAT has a count of 0"));
        }
        Parameters::Verb(verb) if verb.name().is_none() => context.report(
            Rule::UndefinedValue,
            format_args!("{op} has {verb}, where WILL, WONT, DO or DONT is due"),
        ),
        Parameters::KeyMap(map) => {
            if let Some(key) = map.first_undefined() {
                context.report(
                    Rule::UndefinedValue,
                    format_args!("function key {key} is given the undefined mode 3"),
                );
            }
        }
        Parameters::Key(key) if state.is_key_disabled(key) => {
            context.report(
                Rule::FunctionKeyNotEnabled,
                format_args!("function key {key} is not enabled"),
            );
        }
        _ => {}
    }
}

#[cold]
fn report_fault(fault: Fault, subcommand: &Subcommand<'_>, context: &mut Context<'_>) {
    let dialect = subcommand.dialect;
    let name = subcommand.name();
    let given = subcommand.bytes.len();
    let due = subcommand.op.map_or(0, |op| op.parameter_count(dialect));
    let wrong_count =
        format_args!("{name} takes {due} bytes of parameters in {dialect}, not {given}");
    match fault {
        Fault::Empty => {
            context.report(
                Rule::SubcommandSyntax,
                format_args!("the DET subnegotiation has no subcommand"),
            );
        }
        Fault::UnknownCode => {
            let code = subcommand.code.unwrap_or(0);
            context.report(
                Rule::UnknownSubcommand,
                format_args!("{dialect} has no subcommand {code}"),
            );
        }
        Fault::TooFew => context.report(Rule::TooFewParameters, wrong_count),
        Fault::TooMany => context.report(Rule::TooManyParameters, wrong_count),
    }
}

#[inline(always)]
fn check_use(
    op: Op,
    subcommand: &Subcommand<'_>,
    state: &DetState,
    context: &mut Context<'_>,
) -> bool {
    let dialect = context.head.dialect;
    let peer = context.head.from.peer();
    if !op.is_in(dialect) {
        context.report(
            Rule::UnknownSubcommand,
            format_args!("{dialect} has no {op}"),
        );
    } else if op.sender() == Some(peer) {
        context.report(
            Rule::WrongSide,
            format_args!("{op} is for the {peer} to send"),
        );
    } else if let Some(facility) = state.missing_facility(op)
        && !is_asked_for(op, subcommand, state, context)
    {
        let name = facility.name(dialect);
        context.report(
            Rule::FacilityNotAgreed,
            format_args!("{op} needs the {name} facility, which is not agreed"),
        );
    } else {
        return true;
    }
    false
}

/// A terminal does its best with a request whose facility is missing, and the fault is the asker's.
#[inline(always)]
fn is_asked_for(
    op: Op,
    subcommand: &Subcommand<'_>,
    state: &DetState,
    context: &Context<'_>,
) -> bool {
    match (op, subcommand.parameters) {
        (Op::CursorPosition, _) => state.was_ever_asked.cursor,
        (Op::FieldSeparator, _) => {
            let is_implied =
                state.dialect == Dialect::Rfc1043 && state.due_transmit() == Op::TransmitModified;
            state.was_ever_asked.fields || is_implied
        }
        (Op::SuppressProtection, Parameters::Verb(verb)) => {
            let from = context.head.from;
            state.suppression[verb.performer(from)].is_wanted_by(from.peer())
        }
        _ => false,
    }
}

#[inline(always)]
fn check_address(op: Op, position: Position, state: &DetState, context: &mut Context<'_>) {
    let size = state.screen.size();
    if !size.contains(position) {
        context.report(
            Rule::CursorOutOfRange,
            format_args!("{op} to {position} is outside the screen of {size}"),
        );
    } else if op == Op::SelectedField && !state.unknown.screen {
        let field = state.screen.slot_at(size.index(position)).field;
        if !field.has(FieldFlags::SELECTABLE) {
            context.report(
                Rule::NotSelectable,
                format_args!("{position} is selected, but is in no selectable field"),
            );
        }
    }
}

#[inline(always)]
fn check_reserved_bits(subcommand: &Subcommand<'_>, context: &mut Context<'_>) {
    let bits = subcommand.reserved_bits();
    if bits != 0 {
        let name = subcommand.name();
        let dialect = subcommand.dialect;
        context.report(
            Rule::ReservedBits,
            format_args!("{name} sets the bits {bits:#04x}, which {dialect} does not define"),
        );
    }
}

#[inline(always)]
fn check_count(count: u16, state: &DetState, context: &mut Context<'_>) {
    let room = state.screen.size().cells() - state.screen.cursor;
    if count == 0 {
        context.report(
            Rule::IllegalCount,
            format_args!("a field has at least 1 cell, not 0"),
        );
    } else if usize::from(count) > room && !state.unknown.size && !state.unknown.screen {
        context.report(
            Rule::IllegalCount,
            format_args!(
                "the field of {count} cells runs past the last cell, and is cut to {room}"
            ),
        );
    }
}

#[inline(always)]
fn check_attributes(attributes: Attributes, state: &DetState, context: &mut Context<'_>) {
    let dialect = context.head.dialect;
    let stands_out = attributes.has(Flag::Blinking) || attributes.has(Flag::ReverseVideo);
    if stands_out && attributes.is_hidden(dialect) {
        context.report(
            Rule::AttributeCombination,
            format_args!("a hidden field cannot also blink or be in reverse video"),
        );
    }
    let is_missing = |facility: Facility| !state.agreement.has(facility, dialect);
    // Before RFC 1043, intensities belong to the minimal set.
    let lacks_levels = dialect == Dialect::Rfc1043
        && attributes.intensity() != 1
        && state.agreement.intensity_levels(dialect) == 0;
    if (lacks_levels || attributes.facilities(dialect).any(is_missing)) && !state.unknown.agreement
    {
        let missing = attributes
            .facilities(dialect)
            .filter(|&facility| is_missing(facility));
        report_unagreed(missing, lacks_levels, context);
    }
}

#[cold]
fn report_unagreed(
    facilities: impl Iterator<Item = Facility>,
    lacks_levels: bool,
    context: &mut Context<'_>,
) {
    let dialect = context.head.dialect;
    let mut names: Vec<_> = facilities.map(|facility| facility.name(dialect)).collect();
    if lacks_levels {
        names.push("levels of intensity");
    }
    context.report(
        Rule::FacilityNotAgreed,
        format_args!("FORMAT-DATA uses what is not agreed: {}", names.join(", ")),
    );
}

/// Only RFC 1043 forbids it (section 5).
pub fn check_overlap(
    what: fmt::Arguments<'_>,
    start: usize,
    overlapped: Field,
    state: &DetState,
    context: &mut Context<'_>,
) {
    if context.head.dialect == Dialect::Rfc1043 && !state.unknown.screen {
        let new = state.screen.size().position(start);
        let old = state.screen.size().position(overlapped.start());
        context.report(
            Rule::FieldOverlap,
            format_args!("{what} at {new} overlaps the field at {old}"),
        );
    }
}

/// A Synch discards the data, but not the subcommand before it (RFC 731, section 5).
pub fn report_data_mark(interrupted: Op, context: &mut Context<'_>) {
    context.report(
        Rule::SynchInData,
        format_args!(
            "the data mark falls inside the data of {interrupted}, \
             which would then act on other data"
        ),
    );
}
