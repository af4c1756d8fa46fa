//! The rules on DET subcommands and data.

use super::discipline::Turn;
use crate::base::{Both, Position, Side};
use crate::check::Finding;
use crate::check::Rule;
use crate::det::{
    Agreement, Attributes, Dialect, Facility, Fault, Flag, KeyMap, KeyMode, Op, Parameters,
    Protection, Subcommand,
};
use crate::screen::DetScreen;
use crate::session::context::Context;
use crate::session::det_mode::Doubts;
use crate::session::response::Response;
use crate::telnet::Command;

const BEL: u8 = 7;
const REMEMBERED_FAULTS: usize = 16;

/// How things stand before the event.
pub struct Standing<'a> {
    pub screen: &'a DetScreen,
    pub agreement: &'a Agreement,
    pub doubts: Doubts,
    pub is_out_of_context: bool,
}

#[derive(Clone, Debug)]
struct PastFault {
    from: Side,
    code: u8,
    det_error: u8,
    packet: u64,
}

#[derive(Clone, Debug, Default)]
pub struct DetChecks {
    turn: Turn,
    /// The map of ENABLE-FUNCTION-KEYS, if it is known.
    keys: Option<Vec<u8>>,
    /// What the application has asked of this response.
    awaits_cursor: bool,
    request: Option<Op>,
    is_response_judged: bool,
    has_reported_characters: bool,
    /// The packet in which each side last sent each subcommand, for an ERROR to be traced back to.
    last_sent: Both<Vec<u64>>,
    faults: Vec<PastFault>,
}

impl DetChecks {
    pub fn begin(&mut self, is_in_doubt: bool) {
        if !is_in_doubt {
            (self.turn, self.keys) = (Turn::held_by(Some(Side::Server)), Some(Vec::new()));
        }
    }

    /// Forgets what missed bytes could have changed.
    pub fn forget(&mut self) {
        (self.turn, self.keys, self.is_response_judged) = (Turn::default(), None, false);
    }

    #[inline(always)]
    pub fn subcommand(
        &mut self,
        subcommand: &Subcommand<'_>,
        standing: &Standing<'_>,
        context: &mut Context<'_>,
    ) {
        let (from, dialect, known_findings) = (
            context.head.from,
            subcommand.dialect,
            context.notes.reporter.findings().len(),
        );
        if subcommand.fault.is_some() {
            malformed(subcommand, context);
        }
        if let Some(op) = subcommand.op {
            if let Some(packet) = self.last_sent[from].get_mut(op as usize) {
                *packet = context.head.at.packet;
            } else {
                self.last_sent[from] = Op::ALL
                    .iter()
                    .map(|&other| {
                        if other == op {
                            context.head.at.packet
                        } else {
                            0
                        }
                    })
                    .collect();
            }
            match op.facility(dialect) {
                _ if !op.is_in(dialect) => context.report(
                    Rule::UnknownSubcommand,
                    format_args!("{dialect} has no {op}"),
                ),
                _ if op.sender() == Some(from.peer()) => context.report(
                    Rule::WrongSide,
                    format_args!("{op} is for the {} to send", from.peer()),
                ),
                Some(facility) if !standing.agreement.has(facility, dialect) => {
                    missing_facility(op, facility, standing, context)
                }
                _ => {}
            }
            match subcommand.parameters {
                Parameters::Position(position)
                    if op != Op::SelectedField && standing.screen.size().contains(position) => {}
                Parameters::Format { attributes, count } => {
                    format(attributes, count, subcommand, standing, context)
                }
                Parameters::None if op != Op::ReadCursor && !op.is_transmit_request() => {}
                _ => self.parameters(op, subcommand, standing, context),
            }
            if dialect == Dialect::Rfc1043
                && (self.turn.is_against(from)
                    || standing.is_out_of_context
                    || op == Op::EndOutOfContext)
            {
                self.timing(op, subcommand.parameters, standing, context);
            }
        }
        if context.notes.reporter.findings().len() > known_findings {
            self.remember_faults(subcommand, known_findings, context);
        }
    }

    #[cold]
    fn remember_faults(
        &mut self,
        subcommand: &Subcommand<'_>,
        first: usize,
        context: &Context<'_>,
    ) {
        let (from, packet) = (context.head.from, context.head.at.packet);
        for finding in context.notes.reporter.findings()[first..]
            .iter()
            .filter(|finding| finding.rule != Rule::PeerError)
        {
            self.faults
                .extend(
                    subcommand
                        .code
                        .zip(finding.det_error)
                        .map(|(code, error)| PastFault {
                            from,
                            code,
                            det_error: error.0,
                            packet,
                        }),
                );
        }
        self.faults
            .drain(..self.faults.len().saturating_sub(REMEMBERED_FAULTS));
    }

    #[inline(never)]
    fn parameters(
        &mut self,
        op: Op,
        subcommand: &Subcommand<'_>,
        standing: &Standing<'_>,
        context: &mut Context<'_>,
    ) {
        let is_1043 = subcommand.dialect == Dialect::Rfc1043;
        match subcommand.parameters {
            Parameters::None if op == Op::ReadCursor => self.awaits_cursor = true,
            Parameters::None => self.request = Some(op),
            Parameters::Position(position) => address(op, position, standing, context),
            Parameters::Facilities(_) => reserved_bits(subcommand, context),
            Parameters::Repeat { count: 0, .. } => {
                context.report(Rule::IllegalCount, format_args!("REPEAT has a count of 0"))
            }
            Parameters::Repeat { byte, .. } if is_1043 && !standing.is_out_of_context => {
                self.characters(&[byte], context)
            }
            Parameters::Verb(verb) if verb.name().is_none() => {
                context.report(
                    Rule::UndefinedValue,
                    format_args!("{op} has {verb}, where WILL, WONT, DO or DONT is due"),
                );
            }
            Parameters::KeyMap(map) => {
                self.keys = Some(map.0.iter().take(KeyMap::USEFUL_BYTES).copied().collect());
                if let Some(key) = map.first_undefined() {
                    context.report(
                        Rule::UndefinedValue,
                        format_args!("function key {key} is given the undefined mode 3"),
                    );
                }
            }
            Parameters::Key(key)
                if is_1043
                    && self
                        .keys
                        .as_ref()
                        .is_some_and(|map| KeyMap(map).mode(key).is_none()) =>
            {
                context.report(
                    Rule::FunctionKeyNotEnabled,
                    format_args!("function key {key} is not enabled"),
                );
            }
            Parameters::Error { command, code } => {
                self.peer_error(command, code, subcommand, context)
            }
            _ => {}
        }
    }

    fn peer_error(
        &mut self,
        command: u8,
        code: u8,
        subcommand: &Subcommand<'_>,
        context: &mut Context<'_>,
    ) {
        let (from, (about, error)) = (
            context.head.from,
            subcommand.reported_error().unwrap_or_default(),
        );
        if error.is_none() {
            context.report(
                Rule::UndefinedValue,
                format_args!("{} has no error code {code}", subcommand.dialect),
            );
        }
        // Errors come in the order of their causes, so the oldest fault of that kind is the one.
        let matches = |fault: &PastFault| {
            (fault.from, fault.code, Some(fault.det_error))
                == (from.peer(), command, error.map(|error| error.0))
        };
        let confirmed = self
            .faults
            .iter()
            .position(matches)
            .map(|at| self.faults.remove(at).packet);
        let latest = about
            .and_then(|op| self.last_sent[from.peer()].get(op as usize).copied())
            .filter(|&packet| packet > 0);
        let name = about.map_or(format!("subcommand {command}"), |op| op.to_string());
        let cause = match (confirmed, latest) {
            (Some(packet), _) => format!("{name} in packet {packet}"),
            (None, Some(packet)) => format!("{name}, last sent in packet {packet}"),
            (None, None) => format!("{name}, which was not seen"),
        };
        let message = format_args!(
            "the {from} reports \"{}\" about {cause}",
            error.map_or("an undefined error", |error| error.meaning())
        );
        let finding = Finding::new(context.head, Rule::PeerError, message);
        context.notes.reporter.add(Finding {
            from: Some(from.peer()),
            det_error: error,
            cause_packet: confirmed.or(latest),
            ..finding
        });
    }

    #[inline(never)]
    fn timing(
        &mut self,
        op: Op,
        parameters: Parameters<'_>,
        standing: &Standing<'_>,
        context: &mut Context<'_>,
    ) {
        let from = context.head.from;
        let is_timeless = op == Op::Error || matches!(parameters, Parameters::Facilities(_));
        match (op, standing.is_out_of_context) {
            _ if is_timeless || from == Side::Client => {}
            (Op::EndOutOfContext, false) if !standing.doubts.screen => {
                context.report(
                    Rule::OutOfContextUnbalanced,
                    format_args!("{op} ends no out-of-context data"),
                );
            }
            (Op::EndOutOfContext | Op::Repeat, _) | (_, false) => {}
            (_, true) => context.report(
                Rule::OutOfContextUnbalanced,
                format_args!("{op} comes inside out-of-context data"),
            ),
        }
        let is_update = match (from, op, parameters) {
            (Side::Client, ..) => false,
            (_, Op::StartOutOfContext | Op::EndOutOfContext | Op::MoveCursor, _) => true,
            (.., Parameters::Format { attributes, .. }) => attributes.is_protected(),
            (.., Parameters::Repeat { count, .. }) => updates_protected(count.into(), standing),
            _ => false,
        };
        if self.turn.is_against(from) && !is_timeless && !is_update {
            self.turn.breach(op, context);
        }
    }

    #[inline]
    pub fn data(
        &mut self,
        bytes: &[u8],
        is_printable: bool,
        standing: &Standing<'_>,
        context: &mut Context<'_>,
    ) {
        let from = context.head.from;
        if context.head.dialect != Dialect::Rfc1043
            || bytes.is_empty()
            || (from == Side::Server && standing.is_out_of_context)
        {
            return;
        }
        if self.turn.is_against(from)
            && (from == Side::Client || !updates_protected(bytes.len(), standing))
        {
            self.turn.breach("data", context);
        }
        // After a gap, this may be the rest of a subcommand or of a message.
        if !is_printable && !standing.doubts.screen {
            self.characters(bytes, context);
        }
    }

    fn characters(&mut self, bytes: &[u8], context: &mut Context<'_>) {
        let Some(&byte) = bytes
            .iter()
            .find(|byte| !matches!(**byte, b' '..=b'~' | BEL))
        else {
            return;
        };
        if !std::mem::replace(&mut self.has_reported_characters, true) {
            let kind = if byte.is_ascii() {
                "a control character"
            } else {
                "a character outside ASCII"
            };
            context.report(
                Rule::CharacterSet,
                format_args!("field data holds {kind}; only printable ASCII and BEL are allowed"),
            );
        }
    }

    pub fn command(
        &mut self,
        command: Command,
        standing: &Standing<'_>,
        context: &mut Context<'_>,
    ) {
        let (from, is_1043) = (context.head.from, context.head.dialect == Dialect::Rfc1043);
        match command {
            Command::GA => {
                if is_1043 && self.turn.is_against(from) {
                    self.turn.breach(command, context);
                }
                if from == Side::Server && standing.is_out_of_context {
                    context.report(
                        Rule::OutOfContextUnbalanced,
                        format_args!("GA comes inside out-of-context data"),
                    );
                }
                // With one direction missing, the other side's go-ahead is never seen.
                let is_peer_seen =
                    !standing.doubts.agreement || !self.last_sent[from.peer()].is_empty();
                (self.turn, self.has_reported_characters) =
                    (Turn::held_by(is_peer_seen.then_some(from.peer())), false);
                self.is_response_judged |= from == Side::Server && !standing.doubts.screen;
            }
            Command::EC | Command::EL if is_1043 => context.report(
                Rule::EraseCommand,
                format_args!("{command} should not be sent in DET mode"),
            ),
            _ => {}
        }
    }

    /// Judges a whole response by what was asked of it.
    pub fn response(
        &mut self,
        response: &Response,
        standing: &Standing<'_>,
        context: &mut Context<'_>,
    ) {
        let (awaited_cursor, request) =
            (std::mem::take(&mut self.awaits_cursor), self.request.take());
        let dialect = context.head.dialect;
        if !std::mem::take(&mut self.is_response_judged)
            || dialect != Dialect::Rfc1043
            || context.head.from != Side::Client
        {
            return;
        }
        let mode = response
            .function_key
            .map(|key| self.keys.as_ref().and_then(|map| KeyMap(map).mode(key)));
        if let (Some(Some(KeyMode::KeyOnly)), Some(key), true) =
            (mode, response.function_key, response.has_data)
        {
            context.report(
                Rule::KeyOnlyWithData,
                format_args!(
                    "field data comes with function key {key}, which was enabled without it"
                ),
            );
        }
        if mode.is_some_and(|mode| mode != Some(KeyMode::WithData)) {
            return;
        }
        if awaited_cursor && !response.has_cursor {
            context.report(
                Rule::ResponseIncomplete,
                format_args!("READ-CURSOR is not answered with CURSOR-POSITION"),
            );
        }
        if request.map_or(standing.agreement.has(Facility::Modified, dialect), |op| {
            op == Op::TransmitModified
        }) {
            let mut due = standing
                .screen
                .fields()
                .iter()
                .filter(|field| field.attributes.has(Flag::Modified));
            let has_text = |field: &&crate::screen::Field| {
                field.cells().any(|cell| standing.screen.get(cell).0 != ' ')
            };
            if let Some(field) = due.find(|field| {
                has_text(field) && !response.returned_modified.contains(&field.start())
            }) {
                let position = standing.screen.size().position(field.start());
                context.report(
                    Rule::ResponseIncomplete,
                    format_args!(
                        "the field at {position} is marked as modified, but is not returned"
                    ),
                );
            }
        }
    }
}

fn updates_protected(length: usize, standing: &Standing<'_>) -> bool {
    let (cursor, slot) = (
        standing.screen.cursor(),
        standing.screen.slot_at(standing.screen.cursor()),
    );
    standing.is_out_of_context
        || standing.doubts.screen
        || (slot.field.attributes.is_protected() && cursor + length <= slot.field.end())
}

#[cold]
fn malformed(subcommand: &Subcommand<'_>, context: &mut Context<'_>) {
    let (name, given, dialect) = (
        subcommand.name(),
        subcommand.bytes.len(),
        subcommand.dialect,
    );
    let due = subcommand.op.map_or(0, |op| op.parameter_count(dialect));
    let count = format_args!("{name} takes {due} bytes of parameters in {dialect}, not {given}");
    match subcommand.fault {
        Some(Fault::Empty) => context.report(
            Rule::SubcommandSyntax,
            format_args!("the DET subnegotiation has no subcommand"),
        ),
        Some(Fault::UnknownCode) => context.report(
            Rule::UnknownSubcommand,
            format_args!(
                "{dialect} has no subcommand {}",
                subcommand.code.unwrap_or(0)
            ),
        ),
        Some(Fault::TooFew) => context.report(Rule::TooFewParameters, count),
        Some(Fault::TooMany) => context.report(Rule::TooManyParameters, count),
        None => {}
    }
}

#[cold]
fn missing_facility(
    op: Op,
    facility: Facility,
    standing: &Standing<'_>,
    context: &mut Context<'_>,
) {
    let dialect = context.head.dialect;
    let comes_with_protection = (op, dialect) == (Op::DataTransmit, Dialect::Rfc732)
        && standing.agreement.has(Facility::Protection, dialect);
    if !standing.doubts.agreement && !comes_with_protection {
        context.report(
            Rule::FacilityNotAgreed,
            format_args!(
                "{op} needs the {} facility, which is not agreed",
                facility.name(dialect)
            ),
        );
    }
}

fn reserved_bits(subcommand: &Subcommand<'_>, context: &mut Context<'_>) {
    let bits = subcommand.reserved_bits();
    if bits != 0 {
        context.report(
            Rule::ReservedBits,
            format_args!(
                "{} sets the bits {bits:#04x}, which {} does not define",
                subcommand.name(),
                subcommand.dialect
            ),
        );
    }
}

fn address(op: Op, position: Position, standing: &Standing<'_>, context: &mut Context<'_>) {
    let size = standing.screen.size();
    if !size.contains(position) {
        context.report(
            Rule::CursorOutOfRange,
            format_args!("{op} to {position} is outside the screen of {size}"),
        );
    } else if !standing.doubts.screen
        && !standing
            .screen
            .slot_at(size.index(position))
            .field
            .attributes
            .has(Flag::Selectable)
    {
        context.report(
            Rule::NotSelectable,
            format_args!("{position} is selected, but is in no selectable field"),
        );
    }
}

#[inline(always)]
fn format(
    attributes: Attributes,
    count: u16,
    subcommand: &Subcommand<'_>,
    standing: &Standing<'_>,
    context: &mut Context<'_>,
) {
    let (dialect, screen) = (subcommand.dialect, standing.screen);
    let room = screen.size().cells() - screen.cursor();
    if count == 0 {
        context.report(
            Rule::IllegalCount,
            format_args!("a field has at least 1 cell, not 0"),
        );
    } else if usize::from(count) > room && !standing.doubts.size && !standing.doubts.screen {
        context.report(
            Rule::IllegalCount,
            format_args!(
                "the field of {count} cells runs past the last cell, and is cut to {room}"
            ),
        );
    }
    if subcommand.reserved_bits() != 0 {
        reserved_bits(subcommand, context);
    }
    if (attributes.has(Flag::Blinking) || attributes.has(Flag::ReverseVideo))
        && attributes.is_hidden(dialect)
    {
        context.report(
            Rule::AttributeCombination,
            format_args!("a hidden field cannot also blink or be in reverse video"),
        );
    }
    if standing.doubts.agreement {
        return;
    }
    // Before RFC 1043, protection and intensity belong to the minimal set.
    let is_1043 = dialect == Dialect::Rfc1043;
    let mut need = |facility: Facility, is_used: bool| {
        if is_used && !standing.agreement.has(facility, dialect) {
            context.report(
                Rule::FacilityNotAgreed,
                format_args!(
                    "FORMAT-DATA uses the {} attribute, which is not agreed",
                    facility.name(dialect)
                ),
            );
        }
    };
    need(Facility::Blinking, attributes.has(Flag::Blinking));
    need(Facility::ReverseVideo, attributes.has(Flag::ReverseVideo));
    need(
        Facility::RightJustification,
        attributes.has(Flag::RightJustified),
    );
    need(Facility::Protection, is_1043 && attributes.is_protected());
    need(
        Facility::AlphabeticOnly,
        attributes.protection() == Protection::Alphabetic,
    );
    need(
        Facility::NumericOnly,
        attributes.protection() == Protection::Numeric,
    );
    need(Facility::Modified, attributes.has(Flag::Modified));
    need(Facility::FieldSelection, attributes.has(Flag::Selectable));
    if is_1043 && attributes.intensity() != 1 && standing.agreement.intensity_levels(dialect) == 0 {
        context.report(
            Rule::FacilityNotAgreed,
            format_args!(
                "FORMAT-DATA uses intensity {}, but no levels are agreed",
                attributes.intensity()
            ),
        );
    }
}
